"""The ways to count a class, by encoding and symmetry, and a race among them for its terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.regularity import encodings_of
from cayley_tilings.insertion.states.graph import StateGraph
from cayley_tilings.insertion.states.letter_statistics import TrackedCounter
from cayley_tilings.insertion.states.merging import TermCounter
from cayley_tilings.patterns.basis import Basis, symmetric_bases
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.statistics import image_of

_LAST_CULL = 1000


class Variant(NamedTuple):
    """A way to count a class: an encoding, applied to the image of the class under a symmetry."""

    encoding: EncodingName
    symmetry: str
    basis: Basis
    family: Family

    def graph(self) -> StateGraph:
        return StateGraph.of_class(self.basis, self.encoding, self.family)


def variants(basis: Basis, family: Family, encodings: Sequence[EncodingName]) -> list[Variant]:
    """The ways, among those in the given encodings, that can express the class."""
    images = symmetric_bases(basis) if family == "cayley" else {"identity": basis}
    return [
        Variant(encoding, symmetry, image, family)
        for encoding in encodings
        if encoding in encodings_of(family, basis)
        for symmetry, image in images.items()
        # The complement only turns a horizontal automaton upside down.
        if encoding == "vertical" or "complement" not in symmetry
    ]


class TermRace(Iterator[int]):
    """The terms of sizes 1, 2, ..., from several variants at first and then only from the best.
    With `statistics` of the class itself, each term is a polynomial in their variables."""

    def __init__(
        self, entrants: Sequence[Variant], bits_per_value: int = 0, statistics: Sequence[str] = ()
    ) -> None:
        self._counters: list[tuple[Variant, TermCounter]] = []
        for variant in entrants:
            graph, images = variant.graph(), [image_of(s, variant.symmetry) for s in statistics]
            counter = (
                TrackedCounter(graph, images) if images else TermCounter(graph, bits_per_value)
            )
            self._counters.append((variant, counter))

    @property
    def leader(self) -> tuple[Variant, StateGraph]:
        variant, counter = self._counters[0]
        return variant, counter.graph

    def __next__(self) -> int:
        term, *others = [counter.next_term() for _, counter in self._counters]
        assert all(other == term for other in others), "the variants of a class must agree"
        self._counters.sort(key=lambda pair: len(pair[1].graph))
        counter = self._counters[0][1]
        best = len(counter.graph)
        if best > _LAST_CULL or counter.work > 10 * _LAST_CULL:
            del self._counters[1:]
        elif counter.size > 5:
            self._counters = [
                pair for pair in self._counters if len(pair[1].graph) <= 1.2 * best + 40
            ]
        return term
