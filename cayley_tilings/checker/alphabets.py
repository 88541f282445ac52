"""ALPHABETS. This encoding writes a word from left to right. Its slots are the values that may be
written, from the least. They are narrow, and need not be used. The letter p writes the value of its
slot, which stays. So a letter is dead just if it leaves the empty obstruction, and a word may end
wherever that is not forbidden.

In three families the alphabet starts with one value and GROWS, each time by the next value. The
values that have yet to join it are the SUPPLY: one more run of the node, on top, which is a stretch
as long as we like, and has no letters. By the definitions of the families, the alphabet grows just
when a value is written that is not MARKED. At first none is marked, and later these are:
  Inversion sequences: none, as each entry allows one more value.
  Ascent sequences: those up to the last entry, as the first entry and each ascent allow one more.
  Set partitions: those that have been written, as each new maximum allows one more.

A move may drop slots, if no member could go on to use them. It "closes" whole runs, by their
numbers. There its own run stands for the letter's slot, and "before" and "after" for the rest of
it. Its flag is 1 if a value joins and is kept. Its target may have no supply, and then needs no
marks. Each slot that is dropped must be forbidden as an obstruction of one point. The supply may
also go if the alphabet can never grow again: if no value is left or, in a set partition, only
marked ones. For example, let ascent sequences avoid 010. After 01 the slots are 0, 1 and 2, of
which 2 has just joined and the others are marked. The slot of 0 is forbidden, and may be closed.

For Cayley permutations the alphabet never grows. State 0 has one counter, and the claim is that the
paths that start with its value k are the words over k letters that avoid the basis, for every k. If
W(n, k) of them have size n, the members with m values number the sum over k of
(-1)^(m - k) C(m, k) W(n, k), by inclusion and exclusion. With the empty pattern in the basis there
are no paths, and no counter is needed.
"""

from __future__ import annotations

from cayley_tilings.checker.claim import ONE_SLOT, SUPPLY, Move, Node
from cayley_tilings.checker.letters import Rest, after, letter_of
from cayley_tilings.checker.obstructions import Pieces, forbidden, lone_points


def after_value(family: str, node: Node, pieces: Pieces, own: int) -> Rest:
    """What is left when a value has been written, and no slot dropped."""
    top = pieces[-1]
    if top.stretch == SUPPLY and not pieces[own].marked:
        pieces = (*pieces[:-1], top._replace(stretch=ONE_SLOT), top)
    shapes = after(forbidden(node, pieces, False), letter_of(False, own, "f", 1))
    if family == "ascent":
        pieces = tuple(piece._replace(marked=at <= own) for at, piece in enumerate(pieces))
    if family == "rgf":
        pieces = (*pieces[:own], pieces[own]._replace(marked=True), *pieces[own + 1 :])
    return pieces, shapes


def after_closing(family: str, rest: Rest, own: int, move: Move, target: Node) -> Rest | None:
    """What is left when a move has dropped its slots; None if it may not, or has the wrong flag."""
    pieces, shapes = rest
    supply_run = pieces[-1].run if pieces[-1].stretch == SUPPLY else None
    supply = [at for at, piece in enumerate(pieces) if piece.run == supply_run]
    joined, still_out = supply[:-1], supply[-1:]  # Each is one piece or none.
    if move.flag and not joined:
        return None

    def name(at: int) -> int | str:
        if pieces[at].run != move.run or at == own:
            return pieces[at].run
        return "before" if at < own else "after"

    kept = [at for at in range(len(pieces) - len(supply)) if name(at) not in move.closes]
    kept += joined if move.flag else []
    may_grow = any(family != "rgf" or not pieces[at].marked for at in kept)
    has_supply = SUPPLY in target.runs
    kept += still_out if has_supply else []
    dropped = set(range(len(pieces))) - set(kept)
    within_reach = dropped if may_grow else dropped - set(still_out)
    if not lone_points(1, within_reach) <= shapes:
        return None
    left = tuple(pieces[at]._replace(marked=has_supply and pieces[at].marked) for at in kept)
    return left, frozenset(
        tuple((value, kept.index(piece), rank, follows) for value, piece, rank, follows in shape)
        for shape in shapes
        if all(piece in kept for _, piece, _, _ in shape)
    )
