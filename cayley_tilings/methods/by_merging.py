"""Merging equal states: terms and members of any class, with no proof to show."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.encoding.alphabet import spelt
from cayley_tilings.insertion.encoding.evolution import decode
from cayley_tilings.insertion.states import ranking
from cayley_tilings.insertion.states.packed_graph import PackedGraph
from cayley_tilings.insertion.states.ranking import MergedPaths, Paths
from cayley_tilings.insertion.states.variants import TermRace, Variant
from cayley_tilings.methods.known_terms import KnownTerms
from cayley_tilings.methods.method import SMALL_SIZE, Function, Method, Sampler, Subject
from cayley_tilings.patterns.basis import SYMMETRIES
from cayley_tilings.patterns.cayley_perm import trusted
from cayley_tilings.patterns.family import GROWING
from cayley_tilings.patterns.sequence import IntegerSequence, Member
from cayley_tilings.series.integers import printable

_STATES_PER_UNIT = 20
_PACKED_STATES_PER_UNIT, _PACKED_STEPS_PER_UNIT = 150, 500


class ByMerging(Method[None]):
    """What is left when no other method has succeeded. Its `work` is that spent on terms."""

    proof_name = None

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self.known = KnownTerms(self._merged_terms, subject.lock)

    def applies(self) -> bool:
        return False

    def advance(self, work: float) -> None:
        self.exhausted = True

    def work_for_proof(self, search: float) -> float:
        return 0

    def work_for_size(self, size: int, rival: float) -> float:
        return 0

    def function(self) -> Function:
        raise NoAnswerError("merging states gives terms only")

    def formula_for(self, size: int) -> None:
        return None

    def terms(self, size: int) -> Iterator[int]:
        return self.known.up_to(size)

    def sampler(self, size: int) -> Sampler | None:
        variant, graph = TermRace.winner(self.subject.variants(), min(size, 2 * SMALL_SIZE))
        return sampler_of(MergedPaths(graph), variant, size)

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        yield [self.subject.empty_words]
        yield from merged_triangle(self.subject.variants(), size)

    def record(self) -> dict[str, Any]:
        return {"method": "merged states"}

    def _merged_terms(self, size: int) -> Iterator[int]:
        yield self.subject.empty_words
        race, work, steps = TermRace(self.subject.variants()), 0.0, 0
        for term in race:
            _, graph = race.leader
            if isinstance(graph, PackedGraph):
                work += len(graph) / _PACKED_STATES_PER_UNIT
                work += (graph.steps - steps) / _PACKED_STEPS_PER_UNIT
                steps = graph.steps
            else:
                work += len(graph) / _STATES_PER_UNIT
            self.work = max(self.work, work)
            yield term


def merged_triangle(entrants: Sequence[Variant], size: int) -> Iterator[list[int]]:
    """Rows 1 to `size`."""
    bits = size * size.bit_length() + 1  # No count reaches size^size.
    for length, packed in enumerate(islice(TermRace(entrants, bits), size), start=1):
        yield unpacked(packed, bits, length)


def unpacked(packed: int, bits: int, most_values: int) -> list[int]:
    """A row of the triangle, from its value at y = 2^bits."""
    return [printable(packed >> bits * k & (1 << bits) - 1) for k in range(most_values + 1)]


def member_of(letters: Iterable[Any], variant: Variant) -> Member:
    is_placed = variant.encoding == "alphabet"
    return as_member_of(spelt(letters) if is_placed else decode(letters, variant.encoding), variant)


def as_member_of(word: Iterable[int], variant: Variant) -> Member:
    """The member of the class itself, from one of the variant's."""
    if variant.family in GROWING:
        return tuple.__new__(IntegerSequence, word)
    return SYMMETRIES[variant.symmetry](trusted(word))


def sampler_of(paths: Paths, variant: Variant, size: int) -> Sampler | None:
    total = paths.total(size)
    if not total:
        return None
    return lambda source: member_of(ranking.unrank(paths, size, source.randrange(total)), variant)
