"""The search for a counter automaton of the alphabet encoding."""

from __future__ import annotations

from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.variants import Variant, variants
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.proofs.alphabet import AlphabetProof
from cayley_tilings.patterns.basis import is_classical
from cayley_tilings.patterns.family import FAMILIES

_SHARE = 1 / 4
"""Of the work that slots get. An alphabet that closes does so early."""


class ByAlphabet(ByCounters):
    finds = AlphabetProof

    def entrants(self) -> list[Variant]:
        """Unless it is asked for, it leaves the classical Cayley classes alone: of those that were
        tried it closed none that slots do not, and only the empty basis gets a formula from it."""
        basis, family, encodings, *_ = self.subject
        if (
            FAMILIES[family].is_unrestricted
            and basis
            and is_classical(basis)
            and len(encodings) > 1
        ):
            return []
        return variants(basis, family, [x for x in encodings if not ENCODINGS[x].fills_slots])

    def comes_first(self) -> bool:
        return self.subject.prefers_an_alphabet

    def work_for_proof(self, search: float) -> float:
        return _SHARE * super().work_for_proof(search)

    def work_for_size(self, size: int, rival: float) -> float:
        return min(self.work_for_proof(0), super().work_for_size(size, rival))
