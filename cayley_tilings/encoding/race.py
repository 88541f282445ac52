"""Choosing among the encodings and symmetries of a class by letting them compete.

The races count states and never seconds, so the winner is the same on every run.
"""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cayley_tilings.encoding.graph import DEAD, StateGraph
from cayley_tilings.encoding.letters import EncodingName
from cayley_tilings.encoding.merging import TermCounter
from cayley_tilings.encoding.minimise import NO_WORDS, Row, Transitions, minimise
from cayley_tilings.patterns.basis import Basis, symmetric_bases
from cayley_tilings.patterns.family import Family
from cayley_tilings.progress import Progress

_HEAD_START = 128
_STATES_PER_TURN = 8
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
    images = symmetric_bases(basis) if family == "cayley" else {"identity": basis}
    return [
        Variant(encoding, symmetry, image, family)
        for encoding in encodings
        for symmetry, image in images.items()
        # The complement only turns a horizontal automaton upside down.
        if encoding == "vertical" or "complement" not in symmetry
    ]


class _Exploration:
    def __init__(self, graph: StateGraph) -> None:
        self.graph = graph
        self.rows: list[Row] = []

    def advance(self, states: int) -> bool:
        """Expand some more states, and say whether none is left."""
        rows, graph = self.rows, self.graph
        goal = len(rows) + states
        while len(rows) < min(goal, len(graph.states)):
            rows.append(graph.row(len(rows)))
        return len(rows) == len(graph)

    def outlook(self) -> float:
        """Lower is more promising: the work done, weighted by how fast new states still appear."""
        done = len(self.rows)
        return done * (len(self.graph) / done) ** 3


def minimal_transitions(graph: StateGraph) -> Transitions:
    """The minimal automaton of a graph that is finite."""
    exploration = _Exploration(graph)
    with Progress("Building the automaton", "states") as progress:
        while not exploration.advance(_STATES_PER_TURN):
            progress.advance(_STATES_PER_TURN)
    return _minimal(exploration.rows, graph.start)


def _minimal(rows: list[Row], start: int) -> Transitions:
    return NO_WORDS if start == DEAD else minimise(rows, start)


class AutomatonRace:
    """Explores regular variants in turns until one is finished. An easy class is finished by the
    first variant before any other starts."""

    def __init__(self, entrants: Sequence[Variant]) -> None:
        self._entrants = entrants
        self._explorations: list[_Exploration] = []

    def run(self, seconds: float = float("inf")) -> tuple[Variant, Transitions] | None:
        """Go on for about so long, and return the winner and its automaton if there is one."""
        stop = time.monotonic() + seconds
        running = self._explorations
        with Progress("Building the automaton", "states") as progress:
            while True:
                if len(running) < len(self._entrants) and (
                    not running or len(running[0].rows) >= _HEAD_START
                ):
                    index = len(running)
                    running.append(_Exploration(self._entrants[index].graph()))
                else:
                    index = min(range(len(running)), key=lambda i: running[i].outlook())
                if running[index].advance(_STATES_PER_TURN):
                    break
                progress.advance(_STATES_PER_TURN)
                if time.monotonic() > stop:
                    return None
        rows, start = running[index].rows, running[index].graph.start
        running.clear()  # The states are no longer needed, and are most of the memory.
        return self._entrants[index], _minimal(rows, start)


class TermRace(Iterator[int]):
    """The terms of sizes 1, 2, ..., from several variants at first and then only from the best."""

    def __init__(self, entrants: Sequence[Variant], bits_per_value: int = 0) -> None:
        self._counters = [(v, TermCounter(v.graph(), bits_per_value)) for v in entrants]

    @property
    def leader(self) -> tuple[Variant, StateGraph]:
        variant, counter = self._counters[0]
        return variant, counter.graph

    def __next__(self) -> int:
        terms = {counter.next_term() for _, counter in self._counters}
        assert len(terms) == 1, "the variants of a class must agree"
        self._counters.sort(key=lambda pair: len(pair[1].graph))
        counter = self._counters[0][1]
        best = len(counter.graph)
        if best > _LAST_CULL or counter.work > 10 * _LAST_CULL:
            del self._counters[1:]
        elif counter.size > 5:
            self._counters = [
                pair for pair in self._counters if len(pair[1].graph) <= 1.2 * best + 40
            ]
        return terms.pop()
