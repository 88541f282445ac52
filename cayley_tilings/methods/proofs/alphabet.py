"""A counter automaton of the alphabet encoding as a proof."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.sampling import SievedWords
from cayley_tilings.insertion.encoding.alphabet import using_every_value
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_merging import merged_triangle
from cayley_tilings.methods.decoding import as_member_of
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.methods.proofs.proof import Gives, Sampler
from cayley_tilings.series.integers import printable


class AlphabetProof(CounterProof):
    gives = (
        Gives.SAMPLES
        | Gives.TRIANGLE
        | Gives.FUNCTION_BY_VALUES
        | Gives.FEW_STATES
        | Gives.CERTIFICATE
        | Gives.COUNTER_AUTOMATON
        | Gives.EXPONENTIAL_FUNCTION
    )
    is_quick_to_induce = True

    def why_no_recursion(self) -> str:
        return "induction does not apply to inclusion and exclusion"

    def sampler(self, size: int) -> Sampler | None:
        if not self.table.is_sieved:
            return super().sampler(size)
        words = SievedWords(self.table, size)
        if not words.total:
            return None
        return lambda source: as_member_of(words.word(source), self.variant)

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        yield [self.subject.empty_words]
        if not self.table.is_sieved:  # Its states are as few as the configurations.
            yield from merged_triangle([self.variant], size)
            return
        most = size if most_values is None else min(size, most_values)
        counts = Counts(self.table, self.variant.encoding, size, most_values=most)
        for length, layer in enumerate(islice(counts.layers(), 1, None), start=1):
            yield list(map(printable, using_every_value(counts.words(layer)[: length + 1])))

    def variant_with_few_states(self) -> Variant:
        return self.variant
