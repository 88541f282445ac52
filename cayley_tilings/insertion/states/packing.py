"""The states of one shape as integers, so that a step is a few bitwise operations.

A *code* has two bits for each remainder that the shape has met: its own, and above that a mark for
"redundant". The code of a remainder has its own bit, and marks all that it makes redundant. So the
union of the codes of some remainders, less what is marked, is their minimal state. The codes of the
images under a move are kept. All that is known of remainders comes from the step.

For example, a first letter of Av(321) gives the same state either way:

>>> from cayley_tilings.insertion.states.horizontal import HorizontalStep
>>> step = HorizontalStep()
>>> shape, *remainders = step.start([(2, 1, 0)], "cayley")
>>> move = shape.moves[1][-1]
>>> packing, code = Packings(step, Packing)[shape.after[move].layout].pack(move, remainders)
>>> expected = step.apply(shape, remainders, move)
>>> packing.shape is expected[0], set(packing.unpack(code)) == set(expected[1:])
(True, True)
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import reduce
from operator import or_

from cayley_tilings.insertion.states.step import (
    Layout,
    Move,
    Remainder,
    Shape,
    Step,
    Table,
)

Route = tuple[Move | None, int, "Packing"]
"""A move and its bit, and the packing that it leads to. None is a move that inserts no point."""


class Packing:
    """The codes of one shape, for the states of one class and for one thread."""

    def __init__(self, packings: Packings, shape: Shape) -> None:
        self.shape, self._step, self._packings = shape, packings.step, packings
        self.numbers: dict[int, int] = {}
        """For a graph to number the states, by their `telling` bits."""
        self.own = self.telling = 0
        """The own bits of the remainders, and the bits that tell two states apart."""
        self.routes: Table[int, list[Route]] = Table(self._routes)
        """The ways on that change the number of slots by a given amount."""
        # The lowest bit of a code is fatal. The next close slots to old values, and then to new.
        self._width = 2 * shape.size + 1
        self._closing = (1 << self._width) - 1
        self._closed: Table[int, Packing | None] = Table(self._close)
        self._by_length: dict[int, tuple[Remainder, int]] = {}
        """Each remainder and its own bit, by the length of that bit."""
        self._codes: dict[Remainder, int] = {}
        self._images: dict[Move | None, dict[Remainder, int]] = {}

    def pack(
        self, move: Move | None, remainders: Sequence[Remainder]
    ) -> tuple[Packing, int] | None:
        """The state that a move into this shape makes of some remainders, or None if it is plainly
        empty. It has another packing if it closes slots."""
        code = 0
        try:
            images = self._images[move]
            for remainder in remainders:
                code |= images[remainder]
        except KeyError:
            code = self._learn(move, remainders)
        if closing := code & self._closing:
            packing = self._closed[closing]
            return None if packing is None else packing.pack(move, remainders)
        return self, code ^ (code & code >> 1 & self.own)

    def unpack(self, code: int) -> list[Remainder]:
        """The remainders of a state."""
        remainders, by_length = [], self._by_length
        code &= self.own
        while code:
            remainder, bit = by_length[code.bit_length()]
            remainders.append(remainder)
            code ^= bit
        return remainders

    def open_routes(self, change: int, remainders: Sequence[Remainder]) -> list[Route]:
        """The routes of a state, less those that are known to complete a remainder."""
        fatal = reduce(or_, map(self._packings.fatal_moves.__getitem__, remainders), 0)
        return [route for route in self.routes[change] if not route[1] & fatal]

    def _ways(self, change: int) -> list[tuple[Move | None, Layout]]:
        """The moves of a growth, and the layouts after them."""
        return [(move, self.shape.after[move].layout) for move in self.shape.moves[change]]

    def _closes(self, remainder: Remainder) -> tuple[int, int]:
        """The slots in which a remainder rules out old values, and those where it rules out new."""
        return 0, 0

    def _meaning(self, remainder: Remainder, bit: int) -> int:
        """The bits by which a remainder tells states apart."""
        return bit

    def _new_bit(self, room: int) -> int:
        """The lowest of so many bits that are not yet in use."""
        self._width += room
        return 1 << self._width - room

    def _routes(self, change: int) -> list[Route]:
        ways = [(move, self._packings[layout]) for move, layout in self._ways(change)]
        return [(move, move.bit if move else 0, to) for move, to in ways if to is not None]

    def _close(self, closing: int) -> Packing | None:
        if closing & 1:
            return None
        size, old, new, family, low = self.shape.layout
        old, new = old & ~(closing >> 1), new & ~(closing >> size + 1)
        return self._packings[Layout(size, old, new, family, low)]

    def _learn(self, move: Move | None, remainders: Sequence[Remainder]) -> int:
        """The union of the codes of the images, of which some are not yet kept."""
        fitted, codes = self.shape.fitted, self._codes
        table = self._images.setdefault(move, {})
        pairs = []
        for remainder in remainders:
            if remainder not in table:
                table[remainder] = 0
                self._packings.images += 1
                for image in move.images[remainder] if move else [remainder]:
                    if move and image is self._step.fatal:
                        self._packings.fatal_moves[remainder] |= move.bit
                    if fit := fitted[image]:
                        pairs.append((remainder, fit))
        if unmet := {image: None for _, image in pairs if image not in codes}:
            self._meet(unmet)
        for remainder, image in pairs:
            table[remainder] |= codes[image]
        return reduce(or_, map(table.__getitem__, remainders), 0)

    def _meet(self, unmet: Collection[Remainder]) -> None:
        """Give codes to new remainders, and marks for them to the codes that are kept."""
        codes, known = self._codes, len(self._codes)
        for remainder in unmet:
            bit = self._new_bit(2)
            self._by_length[bit.bit_length()] = remainder, bit
            meaning, (old, new) = self._meaning(remainder, bit), self._closes(remainder)
            self.own |= bit
            self.telling |= meaning
            closing = (new << self.shape.size | old) << 1 | (remainder is self._step.fatal)
            codes[remainder] = bit | meaning | closing
        changed = 0
        for index, (remainder, bit) in enumerate(self._by_length.values()):
            for other in self._step.stronger_than(remainder, unmet if index < known else codes):
                if other is not remainder:
                    codes[other] |= bit << 1
                    changed |= codes[other] & self.own
        for table in self._images.values():
            for remainder, code in table.items():
                if code & changed:
                    for image in self.unpack(code & changed):
                        table[remainder] |= codes[image]


class Packings(dict[Layout, Packing | None]):
    """The packing of each layout, or None if the layout is plainly empty."""

    def __init__(self, step: Step, kind: type[Packing]) -> None:
        self.step, self._kind = step, kind
        self.images = 0
        """How many images they have learned."""
        self.fatal_moves: defaultdict[Remainder, int] = defaultdict(int)
        """As the remainders know them, but only from this count, so that its work is repeatable."""

    def __missing__(self, layout: Layout) -> Packing | None:
        shape = self.step.shapes[layout]
        bare = self.step.settle(shape, ())
        if bare is None:
            return self.setdefault(layout, None)
        packing = self._kind(self, shape) if bare[0] is shape else self[bare[0].layout]
        return self.setdefault(layout, packing)
