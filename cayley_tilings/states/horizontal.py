"""The horizontal insertion step, which inserts a new rightmost point.

Slots run from bottom to top. The parts of a remainder are the distinct values of its pattern.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence

from cayley_tilings.encoding.letters import Letter, sides
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.words import Word, occurrences
from cayley_tilings.states.step import Form, Kinds, Layout, Remainder, Shape, State, Step, divide

THIRD_OCCURRENCE = (0, 0, 0)
_WITHOUT_LOWER = {"u": "f", "m": "d"}
_WITHOUT_UPPER = {"d": "f", "m": "u"}


class HorizontalStep(Step):
    """Here `old` marks the repeating slots, and a family restricts the top slot."""

    name = "horizontal"

    def start(self, basis: Iterable[Word], family: Family) -> State | None:
        patterns = [*map(tuple, basis), *([THIRD_OCCURRENCE] if family == "matching" else [])]
        if any(len(pattern) < 2 for pattern in patterns):
            return None
        remainders = {self.remainders[(p, False), (1,) * (max(p) + 1)] for p in patterns}
        return self.settle(self.shapes[Layout(1, 0, 1, family)], remainders)

    def kinds(self, layout: Layout, index: int) -> Kinds:
        if layout.old >> index & 1:
            return "f", "f"
        if layout.family == "cayley" or index + 1 < layout.size:
            return "fdum", "fdum"
        return "fd" if layout.family == "rgf" else "", "fd"

    def next_layout(self, layout: Layout, letter: Letter) -> Layout:
        index, (below, above) = letter.slot - 1, sides(letter)
        pieces = below + letter.flag + above
        size = layout.size + pieces - 1
        old = divide(layout.old & ~(1 << index), index, pieces) | letter.flag << index + below
        closes_top = letter.slot == layout.size and not above
        return Layout(size, old, (1 << size) - 1 & ~old, "cayley" if closes_top else layout.family)

    def weaker(self, letter: Letter) -> Iterator[Letter]:
        kind, slot, flag = letter
        if flag:
            yield Letter(kind, slot, 0)
        for without in (_WITHOUT_LOWER, _WITHOUT_UPPER):
            if kind in without:
                yield Letter(without[kind], slot, flag)

    def detour(self, layout: Layout) -> Letter | None:
        return Letter("f", layout.size, 1) if layout.family == "matching" else None

    def images(self, remainder: Remainder, letter: Letter) -> Iterator[tuple[Form, Sequence[int]]]:
        index, (below, above) = letter.slot - 1, sides(letter)
        pieces = below + letter.flag + above
        slots = [divide(open_slots, index, pieces) for open_slots in remainder.slots]
        yield remainder.form, slots
        first, *rest = remainder.form[0]
        if remainder.slots[first] >> index & 1:
            point = 1 << index + below
            lower = [open_slots & point - 1 for open_slots in slots[:first]]
            upper = [open_slots & -point << letter.flag for open_slots in slots[first + 1 :]]
            if first in rest:
                slots = [*lower, point * letter.flag, *upper]
            else:
                slots = lower + upper
                rest = [value - (value > first) for value in rest]
            if len(rest) > 1:
                yield (tuple(rest), False), slots
            elif slots[0]:  # Every slot gets a point, so a lone point is sure to occur.
                yield self.fatal.form, ()

    def fit(self, remainder: Remainder, layout: Layout) -> Remainder | None:
        return self.intern(remainder.form, remainder.slots, layout.old)

    def embeddings(self, small: Form, large: Form) -> Iterator[tuple[int, ...]]:
        for indices in occurrences(small[0], large[0]):
            yield tuple(sorted({large[0][index] for index in indices}))

    def settle(self, shape: Shape, remainders: Collection[Remainder]) -> State | None:
        return self.minimal(shape, remainders)
