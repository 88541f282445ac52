"""The horizontal insertion step, which inserts a new rightmost point.

Slots run from bottom to top. The parts of a remainder are the distinct values of its pattern.

Points come in the order of their positions, so adjacency is local: a remainder whose first entry is
bonded to the last point goes on with the very next point, or not at all.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence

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
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.words import Bonded, Word, forced_occurrences, parts_of

THIRD_OCCURRENCE = (0, 0, 0)
_WITHOUT_LOWER = {"u": "f", "m": "d"}
_WITHOUT_UPPER = {"d": "f", "m": "u"}


class HorizontalStep(Step):
    """Here `old` marks the repeating slots, and a family restricts the top slot. A modified
    ascent sequence instead takes new values above the last point, and old ones elsewhere."""

    name = "horizontal"

    def start(self, basis: Iterable[Word | Bonded], family: Family) -> State | None:
        remainders = set()
        for word, bonds in map(parts_of, [*basis, *[THIRD_OCCURRENCE] * (family == "matching")]):
            if len(word) < 2:
                return None
            # A word that rises or falls somewhere does so between two neighbours.
            form = word, 0 if word in ((0, 1), (1, 0)) else bonds
            remainders.add(self.remainders[form, (1,) * (max(word) + 1)])
        return self.settle(self.shapes[Layout(1, 0, 1, family)], remainders)

    def kinds(self, layout: Layout, index: int) -> Kinds:
        if layout.family == "modified" and (layout.old ^ layout.low) >> index & 1:
            return "", ""
        if layout.old >> index & 1:
            return "f", "f"
        if layout.family in ("cayley", "modified") or index + 1 < layout.size:
            return "fdum", "fdum"
        return "fd" if layout.family == "rgf" else "", "fd"

    def next_layout(self, layout: Layout, letter: Letter) -> Layout:
        index, (below, above) = letter.slot - 1, sides(letter)
        pieces = below + letter.flag + above
        size = layout.size + pieces - 1
        old = divide(layout.old & ~(1 << index), index, pieces) | letter.flag << index + below
        new = (1 << size) - 1 & ~old
        if layout.family == "modified":
            return Layout(size, old, new, "modified", (1 << index + below + letter.flag) - 1)
        closes_top = letter.slot == layout.size and not above
        return Layout(size, old, new, "cayley" if closes_top else layout.family)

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
        (first, *rest), bonds = remainder.form
        if not bonds & 1:
            yield remainder.form, slots
        if remainder.slots[first] >> index & 1:
            point = 1 << index + below
            lower = [open_slots & point - 1 for open_slots in slots[:first]]
            upper = [open_slots & -point << letter.flag for open_slots in slots[first + 1 :]]
            if first in rest:
                slots = [*lower, point * letter.flag, *upper]
            else:
                slots = lower + upper
                rest = [value - (value > first) for value in rest]
            if len(rest) > 1 or bonds > 1:
                yield (tuple(rest), bonds >> 1), slots
            elif not rest or slots[0]:  # Every slot gets a point, so a lone point is sure to occur.
                yield self.fatal.form, ()

    def fit(self, remainder: Remainder, layout: Layout) -> Remainder | None:
        return self.intern(remainder.form, remainder.slots, layout.old)

    def embeddings(self, small: Form, large: Form) -> Iterator[tuple[int, ...]]:
        for indices in forced_occurrences(small, large):
            yield tuple(sorted({large[0][index] for index in indices}))

    def settle(self, shape: Shape, remainders: Collection[Remainder]) -> State | None:
        size, old, new, family, low = shape.layout
        # Only an old value leads below the last point, and only a new one above it.
        if family == "modified" and size and (new & low & 1 or (old & ~low) >> size - 1):
            return None
        return self.minimal(shape, remainders)

    def relaxed(self, state: State) -> State:
        shape, *remainders = state
        if shape.layout.family == "modified":
            shape = self.shapes[shape.layout._replace(family="cayley", low=0)]
        return (shape, *[remainder for remainder in remainders if not remainder.form[1]])
