"""Exact terms of any class, regular or not, by merging equal states size by size.

A configuration with p points and s slots can first matter at size p + s, its *weight*. No letter
lowers the weight, so the states are counted weight by weight: the term of size n comes as soon as
weight n is done, and no work is spent on later terms.
"""

from __future__ import annotations

from collections import defaultdict, deque

from cayley_tilings.insertion.encoding.letters import counts_a_value
from cayley_tilings.insertion.states.graph import DEAD, StateGraph
from cayley_tilings.support.progress import Progress

_STATES_BETWEEN_CHECKS = 256


class TermCounter:
    """Counts the words of size 1, 2, 3, ... in turn.

    With `bits_per_value`, a word with k distinct values counts as 2^(k * bits_per_value), which
    packs a row of the triangle into one integer.
    """

    def __init__(self, graph: StateGraph, bits_per_value: int = 0) -> None:
        self.graph = graph
        self.size = 0
        self.work = 0
        """The number of (state, weight) pairs counted so far."""
        self._bits = bits_per_value
        self._recent: deque[dict[int, int]] = deque(maxlen=3)

    def next_term(self) -> int:
        self.size += 1
        with Progress(f"Counting size {self.size}", "states") as progress:
            by_slots: defaultdict[int, defaultdict[int, int]] = defaultdict(
                lambda: defaultdict(int)
            )
            arrivals: defaultdict[int, int] = defaultdict(int)
            if self.size == 1 and self.graph.start != DEAD:
                arrivals[self._first()] = 1
            for change, counts in enumerate(self._recent):
                self._push(counts, change, arrivals, progress)
            for state, count in arrivals.items():
                by_slots[self._slots(state)][state] = count
            current: dict[int, int] = {}
            for slots in range(max(by_slots, default=0), 0, -1):
                self._push(by_slots[slots], -1, by_slots[slots - 1], progress)
                current.update(by_slots.pop(slots))
        self._recent.appendleft(current)
        self.work += len(current) + 1
        return sum(by_slots[0].values())

    def _first(self) -> int:
        return self.graph.start

    def _slots(self, counted: int) -> int:
        return self.graph.slots(counted)

    def _push(
        self, counts: dict[int, int], change: int, into: dict[int, int], progress: Progress
    ) -> None:
        graph = self.graph
        progress.advance(0)
        for done, (state, count) in enumerate(counts.items(), start=1):
            if self._bits:
                for letter, target in graph.edges_of_growth(state, change):
                    into[target] += count << self._bits * counts_a_value(letter, graph.encoding)
            else:
                for target in graph.targets(state, change):
                    into[target] += count
            if not done % _STATES_BETWEEN_CHECKS:
                progress.advance(_STATES_BETWEEN_CHECKS)
