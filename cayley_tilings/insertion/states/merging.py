"""Exact terms of any class, regular or not, by merging equal states size by size.

A configuration with p points and s slots can first matter at size p + s, its *weight*. No letter
lowers the weight, so the states are counted weight by weight: the term of size n comes as soon as
weight n is done, and no work is spent on later terms.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from itertools import compress
from typing import Any

from cayley_tilings.insertion.encoding.letters import counts_a_value
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.graph import DEAD, StateGraph
from cayley_tilings.insertion.states.packed_graph import PackedGraph
from cayley_tilings.support.progress import Progress

Graph = StateGraph | PackedGraph
"""Both number a state after the targets of its `fills`."""

_STATES_BETWEEN_CHECKS = 256


class TermCounter:
    """Counts the words of size 1, 2, 3, ... in turn.

    With `bits_per_value`, a word with k distinct values counts as 2^(k * bits_per_value), which
    packs a row of the triangle into one integer.
    """

    def __init__(self, graph: Graph, bits_per_value: int = 0) -> None:
        self.graph = graph
        self.size = 0
        self.work = 0
        """The number of (state, weight) pairs counted so far."""
        self._bits = bits_per_value
        self._ends: list[int] = []
        self._growths = ENCODINGS[graph.encoding].growths
        self._recent: deque[list[Any]] = deque(maxlen=len(self._growths))
        """Each state's count at the last weights."""

    def next_term(self) -> int:
        graph, seen = self.graph, len(self._recent[0]) if self._recent else 0
        self.size += 1
        start = self._start()
        current: list[Any] = [0] * len(graph)
        if start != DEAD:
            current[start] = self._first()
        with Progress(f"Counting size {self.size}", "states") as progress:
            for change, counts in zip(self._growths, self._recent, strict=False):
                reached = list(compress(range(len(counts)), counts))
                self._push(reached, counts, change, current, progress)
            self._push(range(len(graph))[::-1], current, -1, current, progress)
        self._recent.appendleft(current)
        self._ends += [state for state in range(seen, len(graph)) if not graph.slots(state)]
        finished = [current[state] for state in self._ends if current[state]]
        self.work += len(current) - current.count(0) - len(finished) + 1
        term: int = self._total(finished)
        return term

    def _start(self) -> int:
        """The state, if any, in which words begin with the present weight."""
        return self.graph.start if self.size == 1 else DEAD

    def _first(self) -> Any:
        return 1

    def _total(self, counts: list[Any]) -> Any:
        return sum(counts)

    def _push(
        self,
        states: Sequence[int],
        counts: list[Any],
        change: int,
        into: list[Any],
        progress: Progress,
    ) -> None:
        graph = self.graph
        progress.advance(0)
        for first in range(0, len(states), _STATES_BETWEEN_CHECKS):
            some = states[first : first + _STATES_BETWEEN_CHECKS]
            rows = [graph.targets(state, change) for state in some]
            into += [0] * (len(graph) - len(into))
            if self._reads_letters():
                for state in some:
                    if counts[state]:
                        self._push_letters(state, counts[state], change, into)
            else:
                for state, targets in zip(some, rows, strict=True):
                    if count := counts[state]:
                        for target in targets:
                            into[target] += count
            progress.advance(len(some))

    def _reads_letters(self) -> bool:
        return bool(self._bits)

    def _push_letters(self, state: int, count: Any, change: int, into: list[Any]) -> None:
        encoding, shifted = self.graph.encoding, count << self._bits
        for letter, target in self.graph.edges_of_growth(state, change):
            into[target] += shifted if letter and counts_a_value(letter, encoding) else count
