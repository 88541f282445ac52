"""The ways to count a class, by encoding and symmetry, and a race among them for its terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import all_encodings_of
from cayley_tilings.insertion.states.all_positions import AllPositionsCounter, has_all_positions
from cayley_tilings.insertion.states.alphabet_graph import AlphabetGraph
from cayley_tilings.insertion.states.alphabet_merging import WITHOUT_A_READER, WordCounter
from cayley_tilings.insertion.states.graph import StateGraph
from cayley_tilings.insertion.states.letter_statistics import TrackedCounter, Tracker, ring_of
from cayley_tilings.insertion.states.merging import Graph, TermCounter
from cayley_tilings.insertion.states.packed_graph import PackedGraph, is_worth_packing
from cayley_tilings.insertion.states.readers import OF_ALL_POSITIONS, readers_of
from cayley_tilings.patterns.basis import Basis, symmetric_bases
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.statistics import NAMES, image_of

_LAST_CULL = 1000
_MOST_PACKED_PER_STATE = 2.5
"""Closing slots one at a time can add so many states that its fewer moves do not pay."""


class Variant(NamedTuple):
    """A way to count a class: an encoding, applied to the image of the class under a symmetry."""

    encoding: EncodingName
    symmetry: str
    basis: Basis
    family: Family

    def graph(self) -> StateGraph | AlphabetGraph:
        if not ENCODINGS[self.encoding].fills_slots:
            return AlphabetGraph(self.basis, self.family)
        return StateGraph.of_class(self.basis, self.encoding, self.family)

    def images(self, statistics: Iterable[str]) -> list[str]:
        """What some statistics of the class itself are on the words that it reads."""
        return [image_of(name, self.symmetry) for name in statistics]

    def tracker(self, statistics: Iterable[str]) -> Tracker | None:
        """For statistics of the class itself, if its encoding has a reader for each."""
        readers, images = readers_of(self.encoding, self.family), self.images(statistics)
        return Tracker([readers[x] for x in images]) if readers.keys() >= set(images) else None

    def counts(self, statistics: Iterable[str]) -> bool:
        """Whether a `TermRace` can count by them in this variant."""
        names = set(readers_of(self.encoding, self.family))
        if not ENCODINGS[self.encoding].fills_slots:
            names.update(WITHOUT_A_READER)
        return names.issuperset(self.images(statistics)) or _needs_all_positions(self, statistics)

    def why_not_counted(self) -> str:
        names = ", ".join(name for name in NAMES if self.counts([name]))
        return f"the {self.encoding} encoding counts only by {names}"


def _needs_all_positions(variant: Variant, statistics: Iterable[str]) -> bool:
    readers = [OF_ALL_POSITIONS.get(name) for name in variant.images(statistics)]
    if None in readers or not has_all_positions(variant.encoding, variant.family):
        return False
    return not all(reader and reader.is_bounded for reader in readers)


def best_for(statistics: Sequence[str], entrants: Iterable[Variant]) -> list[Variant]:
    """Those that can count by some statistics. One that must remember every point is kept only if
    all must."""

    def is_forgetful(variant: Variant) -> bool:
        readers = readers_of(variant.encoding, variant.family)
        images = [name for name in variant.images(statistics) if name in readers]
        has_many_cuts = any(readers[name].has_many_cuts for name in images)
        return not has_many_cuts or _needs_all_positions(variant, statistics)

    able = [variant for variant in entrants if variant.counts(statistics)]
    return list(filter(is_forgetful, able)) or able


def variants(basis: Basis, family: Family, encodings: Sequence[EncodingName]) -> list[Variant]:
    """The ways, among those in the given encodings, that can express the class."""
    images = symmetric_bases(basis) if FAMILIES[family].is_unrestricted else {"identity": basis}
    return [
        Variant(encoding, symmetry, image, family)
        for encoding in encodings
        if encoding in all_encodings_of(family, basis)
        for symmetry, image in images.items()
        # The complement only turns the other automata upside down.
        if ENCODINGS[encoding].by_value or "complement" not in symmetry
    ]


class TermRace(Iterator[int]):
    """The terms of sizes 1, 2, ..., from several variants at first and then only from the best,
    whose states are packed once they are many. With `statistics` of the class itself, each term is
    a polynomial in their variables."""

    def __init__(
        self, entrants: Sequence[Variant], bits_per_value: int = 0, statistics: Sequence[str] = ()
    ) -> None:
        self._bits, self._statistics, self._may_pack = bits_per_value, statistics, True
        self._counters = [(v, self._counter(v, v.graph())) for v in entrants]

    @property
    def leader(self) -> tuple[Variant, Graph | AlphabetGraph]:
        variant, counter = self._counters[0]
        return variant, counter.graph

    def __next__(self) -> int:
        if self._may_pack and len(self._counters) == 1:
            self._pack()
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

    @classmethod
    def winner(
        cls, entrants: Sequence[Variant], size: int
    ) -> tuple[Variant, StateGraph | AlphabetGraph]:
        """The variant that leads at a size, and its graph so far, which is never packed."""
        race = cls(entrants)
        for _ in range(size):
            if len(race._counters) > 1:
                next(race)
        variant, graph = race.leader
        assert not isinstance(graph, PackedGraph)
        return variant, graph

    def _counter(self, variant: Variant, graph: Graph | AlphabetGraph) -> TermCounter | WordCounter:
        images = variant.images(self._statistics)
        if isinstance(graph, AlphabetGraph):
            marks = zip(images, ring_of(images).gens()[1:], strict=True)
            return WordCounter(graph, [("values", 1 << self._bits)] if self._bits else marks)
        if not images:
            return TermCounter(graph, self._bits)
        if _needs_all_positions(variant, self._statistics):
            self._may_pack = False
            return AllPositionsCounter(variant.basis, variant.family, images)
        tracker = variant.tracker(self._statistics)
        assert tracker is not None, "the variant must count these statistics"
        return TrackedCounter(graph, tracker)

    def _pack(self) -> None:
        variant, graph = self.leader
        if isinstance(graph, StateGraph) and is_worth_packing(graph):
            counter = self._counter(variant, PackedGraph(graph.step, graph.states[graph.start]))
            for _ in range(self._counters[0][1].size):
                counter.next_term()
            self._may_pack = False
            if len(counter.graph) <= _MOST_PACKED_PER_STATE * len(graph):
                self._counters = [(variant, counter)]
