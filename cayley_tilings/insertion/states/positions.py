"""The step of the positions encoding: the vertical step, with one position in each slot.

Values come from the largest, so the patterns are turned upside down. The first slot is the
*supply*, which stands for all the positions that are too early for the current value. An empty move
splits the next one off it. The last value, 0, takes the supply itself.

For example, take the inversion sequences that avoid 101. Two empty moves open two positions:

>>> step = PositionsStep()
>>> state = step.follow(step.start([(1, 0, 1)], "inversion"), [NEXT_VALUE, NEXT_VALUE])
>>> state[0].size
3

One value may take both. With a position between them it may not, since that would get less:

>>> step.follow(state, [Letter("f", 2, 1), Letter("f", 2, 0)])[0].size
1
>>> step.follow(state, [NEXT_VALUE, Letter("f", 2, 1), Letter("f", 3, 0)]) is None
True
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.encoding.positions import FIRST_ZERO, NEXT_VALUE
from cayley_tilings.insertion.encoding.records import EMPTY_KIND
from cayley_tilings.insertion.states.step import Form, Kinds, Layout, Remainder, State, divide
from cayley_tilings.insertion.states.vertical import VerticalStep
from cayley_tilings.patterns.basis import require_classical
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family

_SUPPLY = 1


class PositionsStep(VerticalStep):
    """The supply is there for as long as any slot is `new`. It is `low` from an empty move to the
    next point, which is the only time for a new value, unless the family has been given up."""

    name = "positions"

    def start(self, basis: Iterable[Any], family: Family) -> State | None:
        patterns = require_classical(basis, UNRESTRICTED, "the positions encoding")
        upside_down = [[max(pattern) - value for value in pattern] for pattern in patterns]
        return self._first_state(upside_down, family)

    def kinds(self, layout: Layout, index: int) -> Kinds:
        if index == 0 and layout.new:
            return EMPTY_KIND, "f"
        may_be_new = layout.low or FAMILIES[layout.family].is_unrestricted
        repeat = "f" if layout.old >> index & 1 else ""
        return repeat, "f" if may_be_new and layout.new >> index & 1 else ""

    def next_layout(self, layout: Layout, letter: Letter) -> Layout:
        if letter == NEXT_VALUE:
            return Layout(layout.size + 1, 0, divide(layout.new, 0, 2), layout.family, _SUPPLY)
        if letter == FIRST_ZERO:
            return Layout(layout.size - 1, layout.new >> 1, 0, layout.family)
        return super().next_layout(layout, letter)

    def borders(self, layout: Layout) -> int:
        return super().borders(layout) | layout.new & _SUPPLY

    def weaker(self, letter: Letter) -> Iterator[Letter]:
        yield from ()

    def images(self, remainder: Remainder, letter: Letter) -> Iterator[tuple[Form, Sequence[int]]]:
        if letter != NEXT_VALUE:
            yield from super().images(remainder, letter)
        elif not remainder.form[1]:  # One that is tied to the value before can no longer occur.
            yield remainder.form, [divide(slots, 0, 2) for slots in remainder.slots]

    def single_points(self, layout: Layout) -> int:
        return (1 << layout.size) - 1 & ~(layout.new & _SUPPLY)

    def _settled_layout(self, layout: Layout) -> Layout | None:
        size, old, new, _, _ = layout
        return layout if old | new == (1 << size) - 1 else None
