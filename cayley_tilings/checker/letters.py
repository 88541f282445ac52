"""ONE POINT. Points go in either BY VALUE, from the least and equal ones from left to right, or
from left to right. Let the slot of the next point be a piece by itself. The point may leave FRESH
slots in its place: before it, after it and, from left to right, one that is level with it.

A completion that begins with the point is that point together with a completion of the slots that
are left. It contains an obstruction, with or without the use of that point, exactly if the rest
contains one of the obstruction's `images`. The point leaves all other pieces alone, so this too is
a matter of shapes. An obstruction whose first entry is adjacent must use the point.

For example, let the only slot forbid 21, and put a new maximum in its middle. The new point could
be the 1, so the left slot forbids any larger value. It cannot repeat the maximum either, as equal
values go in from left to right. So nothing can fill it: that letter is DEAD.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product
from typing import NamedTuple

from cayley_tilings.checker.obstructions import (
    Pieces,
    Shape,
    Shapes,
    lone_points,
    minimal,
    standard,
)

BEFORE, LEVEL, AFTER = -1, 0, 1

Rest = tuple[Pieces, Shapes]
"""What a letter leaves: the pieces, and the minimal shapes that they must avoid."""


class Letter(NamedTuple):
    by_value: bool
    piece: int
    flag: int  # By value, whether it is a new maximum. Otherwise, whether it leaves a level slot.
    fresh: tuple[int, ...]


@lru_cache(1 << 12)
def letter_of(by_value: bool, piece: int, kind: str, flag: int) -> Letter:
    sides = {BEFORE: kind in "rum", LEVEL: flag and not by_value, AFTER: kind in "ldm"}
    return Letter(by_value, piece, flag, tuple(side for side in sides if sides[side]))


@lru_cache(1 << 18)
def images(shape: Shape, letter: Letter) -> Shapes:
    """What the rest of a completion must avoid, so that with the letter it avoids a shape."""
    by_value, own, flag, fresh = letter

    def moved(piece: int, side: int) -> int:
        """The number of a piece, once the fresh slots have taken the place of the letter's."""
        if piece == own:
            return own + fresh.index(side)
        return piece if piece < own else piece + len(fresh) - 1

    words = [shape]
    if by_value and flag:
        # The old maximum never returns. The new one is below the least value, or equal to it.
        if any(value == 0 for value, _, _, _ in shape):
            return frozenset()
        words.append(tuple((value - 1, p, rank, follows) for value, p, rank, follows in shape))
    found = set()
    for word, cut in product(words, range(1, 2 * len(shape) + 2)):
        # The letter's point is level with a part, for an even cut, or lies between two parts.
        places = [2 * (at + 1 if by_value else point[0]) for at, point in enumerate(word)]
        points = [(*point, (x > cut) - (x < cut)) for point, x in zip(word, places, strict=True)]
        must_use_the_point = bool(shape) and shape[0][3]
        rests = [] if must_use_the_point else [points]
        for at, (value, piece, _, _, side) in enumerate(points):
            if piece == own and side == LEVEL and (value == 0 if by_value else at == 0):
                rests.append(points[:at] + points[at + 1 :])  # This is the letter's point.
        for rest in rests:
            if all(side in fresh for _, piece, _, _, side in rest if piece == own):
                found.add(tuple([(v, moved(p, side), r, f) for v, p, r, f, side in rest]))
    return frozenset(map(standard, found))


def after(shapes: Shapes, letter: Letter) -> Shapes:
    """The minimal shapes that are forbidden after a letter."""
    found: set[Shape] = set()
    for shape in shapes:
        found |= images(shape, letter)
    if letter.by_value:  # Equal values go in from left to right.
        found |= lone_points(0, range(letter.piece + (BEFORE in letter.fresh)))
    return frozenset([()]) if () in found else minimal(found)
