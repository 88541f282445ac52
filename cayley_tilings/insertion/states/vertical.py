"""The vertical insertion step, which inserts a new maximum or repeats the current one.

Slots run from left to right. The parts of a remainder are the entries of its pattern.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, ClassVar

from cayley_tilings.insertion.encoding.letters import Letter, sides
from cayley_tilings.insertion.encoding.records import EncodingName
from cayley_tilings.insertion.states.step import (
    Form,
    Kinds,
    Layout,
    Remainder,
    Shape,
    State,
    Step,
    Table,
    divide,
)
from cayley_tilings.patterns.basis import require_classical
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family
from cayley_tilings.patterns.words import occurrences

_WEAKER = {"f": "", "l": "f", "r": "f", "m": "lr"}


class VerticalStep(Step):
    """Here `old` marks the slots that may repeat the maximum, `new` those that may exceed it. If
    the family's repeats never rise, `low` marks the slot that directly follows the last point."""

    name: ClassVar[EncodingName] = "vertical"

    def __init__(self) -> None:
        super().__init__()
        self._settled: Table[tuple[Shape, int, int], Shape | None] = Table(self._settled_shape)

    def start(self, basis: Iterable[Any], family: Family) -> State | None:
        patterns = require_classical(basis, UNRESTRICTED, "the vertical encoding")
        return self._first_state([*patterns, *FAMILIES[family].implied], family)

    def kinds(self, layout: Layout, index: int) -> Kinds:
        rule = FAMILIES[layout.family].vertical
        repeat = new = ""
        if layout.old >> index & 1:
            # What is left of the slot before a repeat gets larger values, so the repeat falls.
            must_fall = rule.repeats_never_rise and not layout.low >> index & 1
            repeat = "rm" if must_fall else "flrm"
        if layout.new >> index & 1:
            new = rule.later if index else rule.first
        return repeat, new

    def next_layout(self, layout: Layout, letter: Letter) -> Layout:
        index, (left, right) = letter.slot - 1, sides(letter)
        new = divide(layout.new, index, left + right)
        old = new if letter.flag else divide(layout.old, index, left + right)
        low = right << index + left if FAMILIES[layout.family].vertical.repeats_never_rise else 0
        size = layout.size + left + right - 1
        return Layout(size, old & -1 << index + left, new, layout.family, low)

    def weaker(self, letter: Letter) -> Iterator[Letter]:
        return (letter._replace(kind=kind) for kind in _WEAKER[letter.kind])

    def detour(self, layout: Layout) -> Letter | None:
        kind = FAMILIES[layout.family].vertical.detour
        return Letter(kind, 1, 1) if kind and layout.new & 1 else None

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
        return self.intern(remainder.form, slots, self.single_points(layout))

    def single_points(self, layout: Layout) -> int:
        """The bit set of the slots that take just one point."""
        return 0

    def embeddings(self, small: Form, large: Form) -> Iterator[tuple[int, ...]]:
        is_tied = [[tied and not value for value in pattern] for pattern, tied in (small, large)]
        return occurrences(small[0], large[0], (is_tied[0], is_tied[1]))

    def settle(self, shape: Shape, remainders: Collection[Remainder]) -> State | None:
        _, old, new, _, _ = shape.layout
        for remainder in remainders:
            if len(remainder.slots) == 1:  # A lone point closes cells, and then cannot occur.
                if remainder.form[1]:
                    old &= ~remainder.slots[0]
                else:
                    new &= ~remainder.slots[0]
        settled = self._settled[shape, old, new]
        return None if settled is None else self.minimal(settled, remainders)

    def _first_state(self, patterns: Iterable[Sequence[int]], family: Family) -> State | None:
        remainders = {self.remainders[(tuple(p), False), (1,) * len(p)] for p in patterns}
        if self.fatal in remainders:
            return None
        return self.settle(self.shapes[Layout(1, 0, 1, family)], remainders)

    def _settled_shape(self, key: tuple[Shape, int, int]) -> Shape | None:
        shape, old, new = key
        self.entries += 1
        layout = self._settled_layout(shape.layout._replace(old=old, new=new))
        return None if layout is None else self.shapes[layout]

    def _settled_layout(self, layout: Layout) -> Layout | None:
        """The layout without what no longer matters; None if some slot cannot be filled."""
        size, old, new, family, low = layout
        may_begin_old = old & low if FAMILIES[family].vertical.repeats_never_rise else old
        if may_begin_old | new != (1 << size) - 1:
            return None
        if not new:  # Then every slot can begin with a repeat, whatever the family.
            return Layout(size, old, 0, UNRESTRICTED)
        return Layout(size, old, new, family, low & old)
