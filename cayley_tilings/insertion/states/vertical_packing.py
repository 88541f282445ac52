"""Fewer vertical states and fewer moves, for when words are only counted.

Most states may repeat the maximum in many slots. Here such a state has only the repeats in the
first of them, and a move that closes that slot to repeats and inserts nothing. New values wait
until every slot is closed. A word still has exactly one path, and most states have five moves.
"""

from __future__ import annotations

from collections.abc import Sequence

from cayley_tilings.insertion.states.packing import Packing, Packings, Route
from cayley_tilings.insertion.states.step import Form, Layout, Move, Remainder, Shape, Table

_MOST_SLOTS_FOR_PAIRS = 20
"""Only a class with few states gets further, and it would pay for long codes."""


class VerticalPacking(Packing):
    def __init__(self, packings: Packings, shape: Shape) -> None:
        super().__init__(packings, shape)
        pairs = shape.size * (shape.size + 1) // 2
        self._first_pair: Table[Form, int] = Table(lambda _: self._new_bit(pairs))

    def open_routes(self, change: int, remainders: Sequence[Remainder]) -> list[Route]:
        return self.routes[change]  # A slot is closed before a remainder can be completed there.

    def _ways(self, change: int) -> list[tuple[Move | None, Layout]]:
        shape, old = self.shape, self.shape.layout.old
        if not old:
            return super()._ways(change)
        first = (old & -old).bit_length()
        ways: list[tuple[Move | None, Layout]] = [
            (move, shape.after[move].layout)
            for move in shape.moves[change]
            if move.letter.slot == first and not move.letter.flag
        ]
        if change < 0:
            ways.append((None, shape.layout._replace(old=old & old - 1)))
        return ways

    def _closes(self, remainder: Remainder) -> tuple[int, int]:
        (pattern, tied), slots = remainder.form, remainder.slots
        if len(pattern) == 1:
            return (slots[0], 0) if tied else (0, slots[0])
        old = self.shape.layout.old
        # A slot before the open ones is sure to get a larger value, which is the 2 of a 21.
        if tied and pattern == (1, 0) and slots[0] & _before(old):
            return slots[1] & _before(old & ~slots[1]), 0  # Closing later ones makes more shapes.
        return 0, 0

    def _meaning(self, remainder: Remainder, bit: int) -> int:
        """A remainder of two points means its pairs of slots, since different sets of remainders
        often forbid the same pairs."""
        if len(remainder.slots) != 2 or self.shape.size > _MOST_SLOTS_FOR_PAIRS:
            return bit
        (left, right), pairs = remainder.slots, 0
        for index in range(self.shape.size):
            if right >> index & 1:
                pairs |= (left & (2 << index) - 1) << index * (index + 1) // 2
        return pairs * self._first_pair[remainder.form]


def _before(slots: int) -> int:
    """The bit set of all slots before the first of these."""
    return (slots & -slots) - 1
