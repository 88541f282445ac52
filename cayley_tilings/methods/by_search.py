"""The search for a specification by the schedule of general packs, which is imported late."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from cayley_tilings.insertion.encoding.regularity import all_encodings_of
from cayley_tilings.methods.method import BRIEF_SEARCH, Method
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.methods.proofs.specification import SpecificationProof
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.basis import is_classical
from cayley_tilings.support.arguments import LONGEST_ORDINARY_PATTERN
from cayley_tilings.support.budget import reserve_addresses

if TYPE_CHECKING:
    from cayley_tilings.methods.search import Schedule

_ADDRESSES_FOR_IMPORTS = 250 * 2**20
"""The searcher imports numpy if it is there, which ends the process if it cannot map so much."""
_WITHOUT_FUSION = 3000
"""The work for a second search, if fusion gave equations that are not solved."""
_WORK_TO_BEGIN = 100
"""About that of the first rules, which cannot be paused."""


class BySearch(Method):
    finds = SpecificationProof

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self._schedule: Schedule | None = None
        self._to_solve: CountingProof | None = None

    def applies(self) -> bool:
        basis, family, encodings, *_ = self.subject
        return encodings == all_encodings_of(family) and is_classical(basis, family)

    def advance(self, work: float) -> None:
        if "comb_spec_searcher" not in sys.modules:
            reserve_addresses(_ADDRESSES_FOR_IMPORTS)
        from cayley_tilings.methods.search import Schedule

        schedule = self._schedule = self._schedule or Schedule(*self.subject[:2])
        rules = schedule.advance(work)
        self.work, self.exhausted = schedule.work, schedule.exhausted
        if rules is not None:
            self.proof = SpecificationProof(self.subject, rules)
            self._schedule = None  # It holds every tiling that was seen.

    def work_for_proof(self, search: float) -> float:
        return self._affordable(search)

    def work_for_size(self, size: int, rival: float) -> float:
        return self._affordable(BRIEF_SEARCH) if rival > BRIEF_SEARCH else 0

    def _affordable(self, work: float) -> float:
        """A search is charged for each obstruction, however long. But a point splits a long one
        into many, which are then compared, and the time grows about as the cube of the length."""
        if not self.subject.has_a_long_pattern:
            return work
        work /= (self.subject.longest / LONGEST_ORDINARY_PATTERN) ** 3
        return work if work >= _WORK_TO_BEGIN else 0

    def failure(self) -> str | None:
        return None if self._schedule is None else self._schedule.tried()

    def proof_to_solve(self) -> CountingProof:
        from cayley_tilings.methods.search import Schedule

        if self._to_solve is None:
            first, rules = self.insist(), None
            if not first.is_solvable():
                rules = Schedule(*self.subject[:2], fusion=False).advance(_WITHOUT_FUSION)
            self._to_solve = first if rules is None else SpecificationProof(self.subject, rules)
        return self._to_solve
