"""DEAD LETTERS. A letter is dead if no member's encoding goes on with it. Outside an alphabet every
slot needs a point, and this can fail although the empty obstruction is not forbidden.

Forget the obstructions that have adjacent entries, which only allows more completions. Deleting
points from a completion then never makes it contain an obstruction. So if there is a completion,
there is one in which each stretch is one slot, and each slot has kept only the point that is
inserted last. All its letters are f, and a finite search finds it.
  To stay in its family, a matching also keeps the partners of those points, and a vertical set
  partition their first occurrences. Each adds one more letter to the search. Shortening a stretch
  could lose such a first occurrence, so there the family is given up.
  An inversion sequence keeps the first position of its supply. That holds 0, which is a new value
  and the last. The rest of the family's rules are given up. POSITIONS has one more test.
  For modified ascent sequences the family is given up, after three tests. Horizontally, the least
  value of the completion cannot be new and lie below the last entry: its first occurrence would not
  follow a smaller entry. Nor can the greatest be old and lie above the last entry: it would first
  return after a smaller one. Vertically, a slot that takes no new value begins with a repeat, which
  must directly follow the last point. So that slot must be marked.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from cayley_tilings.checker.claim import ONE_SLOT, SUPPLY, Claim
from cayley_tilings.checker.insertions import after_insertion, exists
from cayley_tilings.checker.letters import Rest, letter_of
from cayley_tilings.checker.limits import MOST_SEARCHING, within
from cayley_tilings.checker.obstructions import Piece, lone_points
from cayley_tilings.checker.positions import after_filling, is_beyond_the_bound

KnownDead = set[tuple[str, Rest]]
"""Families, each with single slots that it has been shown unable to fill."""


def is_never_modified(rest: Rest, by_value: bool) -> bool:
    pieces, shapes = rest
    if by_value:
        unmarked = [at for at, piece in enumerate(pieces) if not piece.marked]
        return not lone_points(1, unmarked).isdisjoint(shapes)
    is_too_low = any(piece.marked and not piece.narrow for piece in pieces[:1])
    return is_too_low or any(piece.narrow and not piece.marked for piece in pieces[-1:])


def fillings(family: str, rest: Rest, by_value: bool) -> Iterator[Rest]:
    """What each letter of the search leaves."""
    pieces, shapes = rest
    flags = (0, 1) if by_value or family == "matching" else (0,)
    letters = [letter_of(by_value, at, "f", flag) for at in range(len(pieces)) for flag in flags]
    if by_value and family == "rgf":
        letters.append(letter_of(by_value, 0, "l", 1))
    for letter in letters:
        slot = pieces[letter.piece]
        if family == "inversion":
            if letter.flag or slot.stretch != SUPPLY:
                yield after_filling(pieces, shapes, letter.piece, letter.flag)
        elif exists(letter, slot, family):
            yield after_insertion(family, pieces, shapes, letter)


def is_dead(claim: Claim, rest: Rest, dead: KnownDead, tick: Callable[[], object]) -> bool:
    """True only if no member has such a completion, for any lengths."""
    (pieces, shapes), family, by_value = rest, claim.family, claim.by_value
    if () in shapes or claim.encoding == "alphabet":
        return () in shapes
    if family == "modified" and is_never_modified(rest, by_value):
        return True
    if claim.encoding == "positions" and is_beyond_the_bound(claim, pieces):
        return True
    has_stretch = any(piece.stretch != ONE_SLOT for piece in pieces)
    if family == "modified" or (family == "rgf" and by_value and has_stretch):
        family = "cayley"
    slots = tuple(Piece(0, SUPPLY if p.stretch == SUPPLY else ONE_SLOT, p.narrow) for p in pieces)
    kept = [shape for shape in shapes if not any(rank or follows for _, _, rank, follows in shape)]
    waiting: list[Rest] = [(slots, frozenset(kept))]
    seen: KnownDead = set()
    work = 0
    while waiting:
        slots, shapes = rest = waiting.pop()
        if () in shapes or (family, rest) in seen or (family, rest) in dead:
            continue
        if not slots:
            return False
        tick()
        work += len(slots) * (len(slots) + len(shapes))
        within(work, MOST_SEARCHING, "the search for a way to fill some slots")
        seen.add((family, rest))
        waiting += fillings(family, rest, by_value)
    dead |= seen
    return True
