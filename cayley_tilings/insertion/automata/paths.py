"""The words of an automaton, counted from each state for ranking and sampling."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cayley_tilings.insertion.automata.minimise import Transitions
from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.series.rational.walks import WalkCounts


class AutomatonPaths:
    """For a regular class, at any size."""

    start = 0

    def __init__(self, transitions: Transitions) -> None:
        self._transitions = transitions
        end = transitions.accepting
        self._counts = None if end is None else WalkCounts(transitions.targets, 0, end)

    def total(self, size: int) -> int:
        if self._counts is not None:
            self._counts.reach(size)
        return self.count([0], size)

    def edges(self, state: int, left: int) -> Iterable[tuple[Letter, int]]:
        return zip(self._transitions.letters[state], self._transitions.targets[state], strict=True)

    def count(self, states: Sequence[int], left: int) -> int:
        return 0 if self._counts is None else self._counts.count(states, left)
