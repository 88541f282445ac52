"""DEAD LETTERS. Deleting points from a completion never makes it contain an obstruction. So if
there is a completion, there is one in which each stretch is one slot, and each slot has kept only
the point that is inserted last. All its letters are f, and a finite search finds it. To stay in its
family, a matching also keeps the partners of those points, and a vertical set partition their first
occurrences. Each adds one more letter to the search. Shortening a stretch could lose such a first
occurrence, so there the family is given up, which only allows more completions.
"""

from __future__ import annotations

from cayley_tilings.checker.claim import LEVEL, ONE_SLOT, Claim
from cayley_tilings.checker.letters import after, exists, letter_of
from cayley_tilings.checker.obstructions import Piece, Shapes

Position = tuple[str, tuple[bool, ...], Shapes]
"""A family, for each of some single slots whether it is repeating, and what they must avoid."""


def is_dead(claim: Claim, pieces: list[Piece], shapes: Shapes, dead: set[Position]) -> bool:
    """True only if there is no completion, for any lengths. `dead` keeps what was shown before."""
    vertical, family = claim.vertical, claim.family
    if vertical and any(piece.stretch != ONE_SLOT for piece in pieces):
        family = "cayley"
    shapes = frozenset([shape for shape in shapes if not any(rank for _, _, rank in shape)])
    waiting = [(family, tuple(piece.repeating for piece in pieces), shapes)]
    seen = set()
    while waiting:
        position = _, slots, shapes = waiting.pop()
        if () in shapes or position in seen or position in dead:
            continue
        if not slots:
            return False
        seen.add(position)
        flags = (0, 1) if vertical or family == "matching" else (0,)
        letters = [letter_of(vertical, at, "f", flag) for at in range(len(slots)) for flag in flags]
        if vertical and family == "rgf":
            letters.append(letter_of(vertical, 0, "l", 1))
        for letter in letters:
            at, fresh = letter.piece, tuple(side == LEVEL for side in letter.fresh)
            if exists(letter, slots[at], family):
                waiting.append(
                    (family, slots[:at] + fresh + slots[at + 1 :], after(shapes, letter))
                )
    dead |= seen
    return True
