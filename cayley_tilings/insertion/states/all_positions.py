"""The vertical step with one position in each slot, and all the positions there from the start.

The slots to the left of a point then get larger values, so its inversions are known at once. Each
size has a start of its own, but the states with fewer slots are shared.

>>> counter = AllPositionsCounter([(0, 1, 2)], "cayley", ["inversions"])
>>> [counter.next_term() for _ in range(3)]
[1, y + 2, y^3 + 4*y^2 + 4*y + 3]
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, cast

from cayley_tilings.insertion.encoding.letters import EncodingName, Letter
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.graph import StateGraph, shared_step
from cayley_tilings.insertion.states.letter_statistics import TrackedCounter, Tracker
from cayley_tilings.insertion.states.readers import OF_ALL_POSITIONS
from cayley_tilings.insertion.states.step import Kinds, Layout, State
from cayley_tilings.insertion.states.vertical import VerticalStep
from cayley_tilings.patterns.family import FAMILIES, Family

_RULES_WITHOUT_GAPS = (("flrm", "flrm"), ("fl", ""))
"""A new value may go anywhere, or only in the first empty position. Other rules need to know which
positions are neighbours."""


def has_all_positions(encoding: EncodingName, family: Family) -> bool:
    """Whether a class that has this encoding can be counted with `AllPositionsStep`."""
    rule = FAMILIES[family].vertical
    needs_no_gaps = (rule.first, rule.later) in _RULES_WITHOUT_GAPS and not rule.repeats_never_rise
    return ENCODINGS[encoding].by_value and ENCODINGS[encoding].is_in_paper and needs_no_gaps


class AllPositionsStep(VerticalStep):
    def start_with(self, basis: Iterable[Any], family: Family, size: int) -> State | None:
        every = (1 << size) - 1
        patterns = [*basis, *FAMILIES[family].implied]
        remainders = {self.remainders[(tuple(p), False), (every,) * len(p)] for p in patterns}
        if self.fatal in remainders:
            return None
        return self.settle(self.shapes[Layout(size, 0, every, family)], remainders)

    def kinds(self, layout: Layout, index: int) -> Kinds:
        repeat, new = super().kinds(layout, index)
        return "f" if repeat else "", "f" if new else ""

    def weaker(self, letter: Letter) -> Iterator[Letter]:
        yield from ()

    def detour(self, layout: Layout) -> None:
        return None

    def single_points(self, layout: Layout) -> int:
        return (1 << layout.size) - 1


class AllPositionsCounter(TrackedCounter):
    def __init__(self, basis: Iterable[Any], family: Family, statistics: Sequence[str]) -> None:
        self._step = cast(AllPositionsStep, shared_step(AllPositionsStep))
        self._basis, self._family, self._states = tuple(basis), family, StateGraph(self._step, None)
        super().__init__(self._states, Tracker([OF_ALL_POSITIONS[name] for name in statistics]))
        self._growths = ()

    def _start(self) -> int:
        return self._states.number(self._step.start_with(self._basis, self._family, self.size))
