"""POSITIONS. This encoding writes an inversion sequence of size n by value, but from the largest.
So its obstructions are upside down: it starts from the complement of the basis. The value v may
stand at positions v and later, counted from 0. The CURRENT value starts at n and falls to 0. The
positions before it are the SUPPLY, which a state counts as its first slot. To a node they are a
stretch, so that it speaks of all n at once. Every other slot is one empty position. All are narrow.
  s(1,0) is an EMPTY move, which writes nothing. It lowers the current value, but not to 0, and so
  makes the last position of the supply a slot. The value that was last written never returns.
  f(i,1), with i > 1, writes the current value for the first time. This happens directly after an
  empty move or not at all, so an empty move MARKS the supply, and any other letter clears the mark.
  f(i,0) writes it again, further right.
  f(1,1) lowers it from 1 to 0, and writes 0 in the one position that is left of the supply. No
  smaller value can follow.
For example, 0021 is s(1,0) s(1,0) f(2,1) s(1,0) f(3,1) f(1,1) f(1,0). Each non-empty inversion
sequence has one such encoding. Conversely, if such letters leave no slot, and m of them are empty,
then they are the encoding of one inversion sequence, of size m + 1.

Empty moves can open any number of positions, even if no member needs many. So if the states have no
counters, and each has fewer than K slots, we let a letter that leaves more than K have no move. Say
that the WIDTH of a member is the greatest number of slots in its encoding. The induction in EVERY
PATH still gives each member of width at most K a path that ends, and so passes only through states.
So no member has width K. It follows that none is wider, and so that those letters are dead.
  For let a member have r REPEATS: entries equal to an earlier one. When v becomes current, at most
  v + 1 + r entries are to come, and the supply has v of them. So the width is at most r + 2, and if
  it exceeds K there is a shortest prefix with K - 1 repeats. Close the gaps among its values, which
  gives a member too. If that is all zeros, its width is K. If not, delete its last entry. That
  leaves K - 2 repeats, and K slots when the largest value becomes current: again a width of K.
"""

from __future__ import annotations

from cayley_tilings.checker.claim import ONE_SLOT, SUPPLY, Claim, Node
from cayley_tilings.checker.letters import Rest, after, letter_of
from cayley_tilings.checker.obstructions import Pieces, Shapes, forbidden, lone_points, minimal


def after_filling(pieces: Pieces, shapes: Shapes, own: int, flag: int) -> Rest:
    """The letter f. No shape with two points in its piece survives, so the supply is one slot."""
    left = tuple(piece._replace(marked=False) for piece in pieces[:own] + pieces[own + 1 :])
    shapes = after(shapes, letter_of(True, own, "f", flag))
    if pieces[own].stretch == SUPPLY:
        shapes = minimal(lone_points(1, range(len(left))) | shapes)
    return left, shapes


def after_position(node: Node, pieces: Pieces, own: int, kind: str, flag: int) -> Rest | None:
    """None if there is no such letter."""
    first, is_supply = pieces[0], pieces[own].stretch == SUPPLY
    if kind == "f":
        is_allowed = flag == 1 if is_supply else flag == 0 or first.marked
        return (
            after_filling(pieces, forbidden(node, pieces, True), own, flag) if is_allowed else None
        )
    if flag or not is_supply:
        return None
    pieces = (
        first._replace(marked=True),
        first._replace(stretch=ONE_SLOT, marked=False),
        *pieces[1:],
    )
    return pieces, minimal(lone_points(0, range(len(pieces))) | forbidden(node, pieces, True))


def is_beyond_the_bound(claim: Claim, pieces: Pieces) -> bool:
    """Whether there are more than K slots."""
    return all(
        len(runs) + 1 < len(pieces) and all(name == ONE_SLOT for name in runs)
        for runs, _, _ in claim.states
    )
