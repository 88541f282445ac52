"""A counter automaton of the alphabet encoding."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.sampling import SievedWords, Words
from cayley_tilings.insertion.encoding.alphabet import using_every_value
from cayley_tilings.insertion.states.variants import Variant, variants
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.by_merging import as_member_of, member_of, merged_triangle
from cayley_tilings.methods.method import Sampler
from cayley_tilings.patterns.basis import is_classical
from cayley_tilings.series.integers import printable

_SHARE = 1 / 4
"""Of the work that slots get. An alphabet that closes does so early."""


class ByAlphabet(ByCounters):
    def entrants(self) -> list[Variant]:
        """Unless it is asked for, it leaves the classical Cayley classes alone: of those that were
        tried it closed none that slots do not, and it gives them no formula."""
        basis, family, encodings, _ = self.subject
        if family == "cayley" and is_classical(basis) and len(encodings) > 1:
            return []
        return variants(basis, family, [name for name in encodings if name == "alphabet"])

    def work_for_proof(self, search: float) -> float:
        return _SHARE * super().work_for_proof(search)

    def work_for_size(self, size: int, rival: float) -> float:
        return min(self.work_for_proof(0), super().work_for_size(size, rival))

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        variant, table = self._closed
        yield [self.subject.empty_words]
        if not table.is_sieved:  # Its states are as few as the configurations.
            yield from merged_triangle([variant], size)
            return
        most = size if most_values is None else min(size, most_values)
        counts = Counts(table, variant.encoding, size, most_values=most)
        for length, layer in enumerate(islice(counts.layers(), 1, None), start=1):
            yield list(map(printable, using_every_value(counts.words(layer)[: length + 1])))

    def sampler(self, size: int) -> Sampler | None:
        variant, table = self._closed
        if table.is_sieved:
            sieved = SievedWords(table, size)
            if sieved.total:
                return lambda source: as_member_of(sieved.word(source), variant)
        elif (words := Words(table, variant.encoding, size)).total:
            return lambda source: member_of(words.sample(source), variant)
        return None

    def record(self) -> dict[str, Any]:
        return {**super().record(), "method": f"alphabet {self.proof_name}"}
