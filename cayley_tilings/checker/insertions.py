"""INSERTIONS. These two encodings build a Cayley permutation, and keep a slot just where points are
still to come. They start with one slot and end with none, and each non-empty word has exactly one
sequence of letters. The kind says whether the point leaves a slot before it (r, u), after it (l,
d), both (m) or neither (f).
  Vertical: points go in by value. Slots are intervals of positions. The flag of a letter is 1 for a
  new maximum, and 0 for a repeat.
  Horizontal: points go in from left to right. Slots are intervals of values, from the bottom. The
  flag is 1 if the value comes again, which leaves a narrow REPEATING slot for that value alone.
For example, with _ for a slot, 2121 is built vertically as _, _1_, _1_1, 21_1, 2121. Its letters,
each as kind(slot, flag), are m(1,1) r(2,0) f(1,1) f(1,0).

A word is in a family exactly if each of its letters `exists` there, by these rules.
  Set partitions: no first occurrence leaves room for a later one to its left, or below it.
  Matchings: moreover each first occurrence comes again, and 111 is added to the basis.
  Modified ascent sequences, horizontally: a new value lies above the last entry, and an old one
  does not. So a node MARKS the slots at or below the last entry, of which there are none at first.
  Modified ascent sequences, vertically: if a point leaves a slot directly before it, the entry
  there will be larger. If not, that entry is absent or smaller, or else it is the last point and is
  repeated. So a new maximum leaves no slot before it. A repeat does leave one, unless it directly
  follows the last point. A node marks the slot that follows that point, if it allows a repeat.
"""

from __future__ import annotations

from cayley_tilings.checker.claim import ONE_SLOT
from cayley_tilings.checker.letters import AFTER, BEFORE, LEVEL, Letter, Rest, after
from cayley_tilings.checker.obstructions import Piece, Pieces, Shapes, lone_points


def exists(letter: Letter, slot: Piece, family: str) -> bool:
    is_new = letter.flag == 1 if letter.by_value else not slot.narrow
    leaves_before = BEFORE in letter.fresh
    if not letter.by_value and not is_new and (leaves_before or AFTER in letter.fresh):
        return False  # A repeating slot has no room for another value.
    if family == "modified" and letter.by_value:
        return not leaves_before if is_new else leaves_before or slot.marked
    if family == "modified":
        return is_new != slot.marked
    if family == "cayley" or not is_new:
        return True
    leaves_room = leaves_before or (letter.by_value and letter.piece > 0)
    return not leaves_room and (family == "rgf" or letter.flag == 1)


def after_insertion(family: str, pieces: Pieces, shapes: Shapes, letter: Letter) -> Rest:
    own, shapes = letter.piece, after(shapes, letter)
    fresh = [Piece(pieces[own].run, ONE_SLOT, side == LEVEL) for side in letter.fresh]
    left = (*pieces[:own], *fresh, *pieces[own + 1 :])
    if family != "modified":
        return left, shapes
    beyond = own + len(fresh) - (AFTER in letter.fresh)  # The first piece past the point.
    if not letter.by_value:
        marks = range(beyond)
    elif AFTER in letter.fresh and not lone_points(0, [beyond]) <= shapes:
        marks = range(beyond, beyond + 1)
    else:
        marks = range(0)
    return tuple(piece._replace(marked=at in marks) for at, piece in enumerate(left)), shapes
