"""The horizontal insertion step, which inserts a new rightmost point.

Slots run from bottom to top. The parts of a remainder are the distinct values of its pattern.

Points come in the order of their positions, so adjacency is local: a remainder whose first entry is
bonded to the last point goes on with the very next point, or not at all. Other shading is kept
as `cells.py` says.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, ClassVar

from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, sides
from cayley_tilings.insertion.states import cells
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
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family
from cayley_tilings.patterns.words import Bonded, Word, forced_occurrences, key_of, number_of_rows

_WITHOUT_LOWER = {"u": "f", "m": "d"}
_WITHOUT_UPPER = {"d": "f", "m": "u"}


class HorizontalStep(Step):
    """Here `old` marks the repeating slots, and a family restricts the top slot. If its new values
    rise, `low` marks the slots at or below the last point."""

    name: ClassVar[EncodingName] = "horizontal"
    fills_every_slot = True
    """Then a lone point is sure to occur, and so is one that spoils a finished occurrence."""

    def start(self, basis: Iterable[Word | Bonded], family: Family) -> State | None:
        patterns = [*basis, *FAMILIES[family].implied]
        remainders: set[Any] = {self._decided(self.whole(pattern, 1)) for pattern in patterns}
        if self.fatal in remainders:
            return None
        return self.settle(self.shapes[Layout(1, 0, 1, family)], remainders)

    def whole(self, pattern: Word | Bonded, slots: int) -> Remainder | None:
        """The remainder of a pattern of which nothing is matched, in so many slots."""
        word, bonds, mesh = key_of(pattern)
        if word in ((0, 1), (1, 0)) and not mesh:
            bonds = 0  # A word that rises or falls somewhere does so between two neighbours.
        free = cells.of_pattern(mesh, number_of_rows(word), slots)
        return self.intern((word, bonds), [(1 << slots) - 1] * len(set(word)), free=free)

    def kinds(self, layout: Layout, index: int) -> Kinds:
        rule = FAMILIES[layout.family].horizontal
        if rule.new_values_rise and (layout.old ^ layout.low) >> index & 1:
            return "", ""
        if layout.old >> index & 1:
            return "f", "f"
        return rule.top if index + 1 == layout.size else ("fdum", "fdum")

    def next_layout(self, layout: Layout, letter: Letter) -> Layout:
        index, (below, above) = letter.slot - 1, sides(letter)
        pieces = below + letter.flag + above
        size = layout.size + pieces - 1
        old = divide(layout.old & ~(1 << index), index, pieces) | letter.flag << index + below
        new = (1 << size) - 1 & ~old
        if FAMILIES[layout.family].horizontal.new_values_rise:
            return Layout(size, old, new, layout.family, (1 << index + below + letter.flag) - 1)
        closes_top = letter.slot == layout.size and not above
        return Layout(size, old, new, UNRESTRICTED if closes_top else layout.family)

    def weaker(self, letter: Letter) -> Iterator[Letter]:
        kind, slot, flag = letter
        if flag:
            yield Letter(kind, slot, 0)
        for without in (_WITHOUT_LOWER, _WITHOUT_UPPER):
            if kind in without:
                yield Letter(without[kind], slot, flag)

    def detour(self, layout: Layout) -> Letter | None:
        kind = FAMILIES[layout.family].horizontal.detour
        return Letter(kind, layout.size, 1) if kind else None

    def images(self, remainder: Remainder, letter: Letter) -> Iterator[tuple[Form, Sequence[int]]]:
        index, (below, above) = letter.slot - 1, sides(letter)
        pieces = below + letter.flag + above
        slots = [divide(open_slots, index, pieces) for open_slots in remainder.slots]
        if not remainder.form[1] & 1:
            yield remainder.form, slots
        if remainder.slots[remainder.form[0][0]] >> index & 1:
            form, slots = _matched(remainder.form, slots, 1 << index + below, letter.flag)
            is_sure = len(form[0]) == 1 and not form[1] and slots[0] and self.fills_every_slot
            yield (self.fatal.form, ()) if is_sure else (form, slots)

    def shaded_images(self, remainder: Remainder, letter: Letter) -> Iterator[Remainder | None]:
        index, (below, above) = letter.slot - 1, sides(letter)
        pieces, bit = below + letter.flag + above, 1 << index + below
        point = cells.Point(bit - 1, bit if letter.flag else 0, -bit << letter.flag)
        slots = [divide(open_slots, index, pieces) for open_slots in remainder.slots]
        free = cells.mapped(remainder.free, lambda some: divide(some, index, pieces))
        word, bonds = remainder.form
        if not bonds & 1:
            is_free = [some >> index & 1 for some in remainder.free[0]]
            for narrowed in cells.passed(slots, is_free, point):
                yield self._decided(self.intern(remainder.form, narrowed, free=free))
        if word and remainder.slots[word[0]] >> index & 1:
            form, left = _matched(remainder.form, slots, bit, letter.flag)
            free = cells.without_value(free, word[0], point) if len(left) < len(slots) else free
            yield self._decided(self.intern(form, left, free=free[1:]))

    def _decided(self, remainder: Remainder | None) -> Remainder | None:
        if remainder is None or not self.fills_every_slot:
            return remainder
        word, bonds = remainder.form
        if remainder.free:
            return remainder if word else None
        return remainder if len(word) > 1 or bonds else self.fatal

    def fit(self, remainder: Remainder, layout: Layout) -> Remainder | None:
        return self.intern(remainder.form, remainder.slots, layout.old, remainder.free)

    def embeddings(self, small: Form, large: Form) -> Iterator[tuple[int, ...]]:
        for indices in forced_occurrences(small, large):
            yield tuple(sorted({large[0][index] for index in indices}))

    def settle(self, shape: Shape, remainders: Collection[Remainder]) -> State | None:
        size, old, new, family, low = shape.layout
        # Only an old value leads below the last point, and only a new one above it.
        rises = size and FAMILIES[family].horizontal.new_values_rise
        if rises and (new & low & 1 or (old & ~low) >> size - 1):
            return None
        return self.minimal(shape, remainders)

    def relaxed(self, state: State) -> State:
        shape, *remainders = super().relaxed(state)
        return (shape, *[r for r in remainders if not r.form[1] and not r.free])


def _matched(form: Form, slots: list[int], point: int, repeats: int) -> tuple[Form, list[int]]:
    """What is missing after a point at this bit is taken for the first entry."""
    (first, *rest), bonds = form
    lower = [open_slots & point - 1 for open_slots in slots[:first]]
    upper = [open_slots & -point << repeats for open_slots in slots[first + 1 :]]
    if first in rest:
        return (tuple(rest), bonds >> 1), [*lower, point if repeats else 0, *upper]
    return (tuple([value - (value > first) for value in rest]), bonds >> 1), lower + upper
