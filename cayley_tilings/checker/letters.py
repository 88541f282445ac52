"""ONE LETTER. Let the letter's slot be a piece by itself. A completion that begins with the letter
is the letter's point together with a completion of the slots that are left. It contains an
obstruction, with or without the use of that point, exactly if the rest contains one of the
obstruction's `images`. The letter leaves all other pieces alone, so this too is a matter of shapes.
For example, let the only slot forbid 21. After the vertical m(1,1) the new point could be the 1, so
the left slot forbids any larger value. It cannot repeat the maximum either, as equal values go in
from left to right. So nothing can fill it: the letter is DEAD, which is to leave no completion.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product
from typing import NamedTuple

from cayley_tilings.checker.claim import AFTER, BEFORE, LEVEL
from cayley_tilings.checker.obstructions import Shape, Shapes, minimal, standard


class Letter(NamedTuple):
    vertical: bool
    piece: int
    flag: int
    fresh: tuple[int, ...]  # Where it leaves slots, beside its point. LEVEL is a repeating slot.


@lru_cache(1 << 12)
def letter_of(vertical: bool, piece: int, kind: str, flag: int) -> Letter:
    sides = {BEFORE: kind in "rum", LEVEL: flag and not vertical, AFTER: kind in "ldm"}
    return Letter(vertical, piece, flag, tuple(side for side in sides if sides[side]))


def exists(letter: Letter, repeating: bool, family: str) -> bool:
    """Whether words of the family use the letter. Those of a set partition are the ones in which no
    first occurrence leaves room for a later first occurrence to its left, or below it. A matching
    repeats each value, and avoids 111."""
    if repeating:
        return BEFORE not in letter.fresh and AFTER not in letter.fresh
    if family == "cayley" or (letter.vertical and not letter.flag):
        return True
    leaves_room = BEFORE in letter.fresh or (letter.vertical and letter.piece > 0)
    return not leaves_room and (family == "rgf" or letter.flag == 1)


@lru_cache(1 << 18)
def images(shape: Shape, letter: Letter) -> Shapes:
    """What the rest of a completion must avoid, so that with the letter it avoids a shape."""
    vertical, own, flag, fresh = letter

    def moved(piece: int, side: int) -> int:
        """The number of a piece, once the fresh slots have taken the place of the letter's."""
        if piece == own:
            return own + fresh.index(side)
        return piece if piece < own else piece + len(fresh) - 1

    words = [shape]
    if vertical and flag:
        # The old maximum never returns. The new one is below the least value, or equal to it.
        if any(value == 0 for value, _, _ in shape):
            return frozenset()
        words.append(tuple((value - 1, piece, rank) for value, piece, rank in shape))
    found = set()
    for word, cut in product(words, range(1, 2 * len(shape) + 2)):
        # The letter's point is level with a part, for an even cut, or lies between two parts.
        places = [2 * (at + 1 if vertical else value) for at, (value, _, _) in enumerate(word)]
        points = [(*point, (x > cut) - (x < cut)) for point, x in zip(word, places, strict=True)]
        rests = [points]  # An occurrence need not use the letter's point.
        for at, (value, piece, _, side) in enumerate(points):
            if piece == own and side == LEVEL and (value == 0 if vertical else at == 0):
                rests.append(points[:at] + points[at + 1 :])  # This is the letter's point.
        for rest in rests:
            if all(side in fresh for _, piece, _, side in rest if piece == own):
                found.add(standard([(v, moved(p, side), r) for v, p, r, side in rest]))
    return frozenset(found)


def after(shapes: Shapes, letter: Letter) -> Shapes:
    """The minimal shapes that are forbidden after a letter."""
    found: set[Shape] = set()
    for shape in shapes:
        found |= images(shape, letter)
    if letter.vertical:  # Equal values go in from left to right.
        found |= {((0, piece, 0),) for piece in range(letter.piece + (BEFORE in letter.fresh))}
    return frozenset([()]) if () in found else minimal(found)
