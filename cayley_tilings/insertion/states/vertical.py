"""The vertical insertion step, which inserts a new maximum or repeats the current one.

Slots run from left to right. The parts of a remainder are the entries of its pattern.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from cayley_tilings.insertion.encoding.letters import Letter, sides
from cayley_tilings.insertion.states.step import (
    Form,
    Kinds,
    Layout,
    Remainder,
    Shape,
    State,
    Step,
    divide,
)
from cayley_tilings.patterns.basis import require_classical
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.words import occurrences

_WEAKER = {"f": "", "l": "f", "r": "f", "m": "lr"}


class VerticalStep(Step):
    """Here `old` marks the slots that may repeat the maximum, `new` those that may exceed it."""

    name = "vertical"

    def start(self, basis: Iterable[Any], family: Family) -> State | None:
        patterns = require_classical(basis, family, "the vertical encoding")
        remainders = {self.remainders[(tuple(p), False), (1,) * len(p)] for p in patterns}
        if self.fatal in remainders:
            return None
        return self.settle(self.shapes[Layout(1, 0, 1, family)], remainders)

    def kinds(self, layout: Layout, index: int) -> Kinds:
        new = "flrm" if layout.family == "cayley" else "fl" if index == 0 else ""
        return "flrm" if layout.old >> index & 1 else "", new if layout.new >> index & 1 else ""

    def next_layout(self, layout: Layout, letter: Letter) -> Layout:
        index, (left, right) = letter.slot - 1, sides(letter)
        new = divide(layout.new, index, left + right)
        old = new if letter.flag else divide(layout.old, index, left + right)
        return Layout(layout.size + left + right - 1, old & -1 << index + left, new, layout.family)

    def weaker(self, letter: Letter) -> Iterator[Letter]:
        return (letter._replace(kind=kind) for kind in _WEAKER[letter.kind])

    def detour(self, layout: Layout) -> Letter | None:
        return Letter("l", 1, 1) if layout.family == "rgf" and layout.new & 1 else None

    def images(self, remainder: Remainder, letter: Letter) -> Iterator[tuple[Form, Sequence[int]]]:
        pattern, tied = remainder.form
        if tied and letter.flag:
            return
        index, (left, right) = letter.slot - 1, sides(letter)
        slots = [divide(open_slots, index, left + right) for open_slots in remainder.slots]
        if not tied:
            yield remainder.form, slots
            if not letter.flag:
                return
        # From here on the least value of the pattern is that of the inserted point.
        after = -1 << index + left
        yield (
            (pattern, True),
            [s if value else s & after for value, s in zip(pattern, slots, strict=True)],
        )
        first = pattern.index(0)
        if remainder.slots[first] >> index & 1:
            rest = pattern[:first] + pattern[first + 1 :]
            form = (rest, True) if 0 in rest else (tuple([value - 1 for value in rest]), False)
            yield (
                form,
                [s & ~after for s in slots[:first]] + [s & after for s in slots[first + 1 :]],
            )

    def fit(self, remainder: Remainder, layout: Layout) -> Remainder | None:
        pattern, tied = remainder.form
        slots = [
            open_slots & (layout.old if tied and not value else layout.new)
            for value, open_slots in zip(pattern, remainder.slots, strict=True)
        ]
        return self.intern(remainder.form, slots)

    def embeddings(self, small: Form, large: Form) -> Iterator[tuple[int, ...]]:
        is_tied = [[tied and not value for value in pattern] for pattern, tied in (small, large)]
        return occurrences(small[0], large[0], (is_tied[0], is_tied[1]))

    def settle(self, shape: Shape, remainders: Collection[Remainder]) -> State | None:
        size, old, new, family, _ = layout = shape.layout
        for remainder in remainders:
            if len(remainder.slots) == 1:  # A lone point closes cells, and then cannot occur.
                if remainder.form[1]:
                    old &= ~remainder.slots[0]
                else:
                    new &= ~remainder.slots[0]
        if old | new != (1 << size) - 1:
            return None
        if old != layout.old or new != layout.new or not new:
            shape = self.shapes[Layout(size, old, new, family if new else "cayley")]
        return self.minimal(shape, remainders)
