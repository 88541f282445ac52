"""OBSTRUCTIONS. After some letters, the points still to come form a COMPLETION: a word with a slot
for each point. If points go in by value, its value 0 stands for that of the last point. An
OBSTRUCTION is a word of the same sort that the completion must not contain, in those very slots. In
it 0 matches only 0, and a positive value only a positive one. Some of its entries may have to be
adjacent, and for its first entry this means that it is the first of the completion.

A node's RULES give it obstructions for all values of the counters. The PARTS of a pattern are its
entries if points go in by value, and otherwise its distinct values. A rule has a pattern and a set
of runs for each part. It forbids every way to put the parts, in order, in slots of their runs. Two
neighbouring parts may share a slot, unless the rule asks for them to lie APART or the slot is
NARROW, as is one that stands for a single value or position. In an alphabet the pattern may skip
one part, the GHOST, which takes a slot and no point. So the pattern 13, with three parts in one
run, forbids a rise that jumps over a slot of that run.

To treat all lengths at once, divide the slots into PIECES, each within a run. A piece is one slot,
or a STRETCH of unknown positive length. The SHAPE of an obstruction records the piece of each point
and which points share a slot, but not which slots of a stretch they use. A ghost in a piece with no
point is sure of its slot, and is left out. So a node forbids a finite set of shapes. A completion
that contains a shape also contains those that come from it by deleting a point, by giving up an
adjacency or a ghost, or by keeping a point's slot as a ghost. If two sets have the same minimal
members in that order, then they allow the same completions WHATEVER THE LENGTHS OF THE STRETCHES.
Nothing is inferred from small cases.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from cayley_tilings.checker.claim import ONE_SLOT, Node, Rule
from cayley_tilings.checker.limits import MOST_WEIGHT, within

GHOST = -1  # In place of a value.

Point = tuple[int, int, int, bool]
"""Its value, its piece, the rank of its slot among the slots of that piece that the shape uses, and
whether it must directly follow the point before."""
Shape = tuple[Point, ...]
"""The points from left to right, and then any ghost."""
Shapes = frozenset[Shape]


class Piece(NamedTuple):
    run: int
    stretch: str  # The variable whose unknown remainder it is, or SUPPLY, or ONE_SLOT.
    narrow: bool
    marked: bool = False


Pieces = tuple[Piece, ...]


def standard(points: Sequence[Point]) -> Shape:
    """Drop a needless ghost. Close the gaps among the positive values, and among the ranks."""
    used = {piece for value, piece, _, _ in points if value != GHOST}
    values = sorted({GHOST, 0} | {value for value, _, _, _ in points})
    slots = {(piece, rank) for _, piece, rank, _ in points}
    return tuple(
        (values.index(value) - 1, piece, sum(p == piece and r < rank for p, r in slots), follows)
        for value, piece, rank, follows in points
        if piece in used
    )


def loosened(points: Shape) -> Shape:
    """The first of these points need no longer follow another."""
    return ((*points[0][:3], False), *points[1:]) if points else ()


@lru_cache(1 << 17)
def one_step_down(shape: Shape) -> Shapes:
    found = set()
    for at, (_, piece, rank, follows) in enumerate(shape):
        rest = shape[:at] + loosened(shape[at + 1 :])
        found.add(standard(rest))
        if follows:
            found.add(shape[:at] + loosened(shape[at:]))
        beside = [r for _, p, r, _ in rest if p == piece]
        if beside and rank not in beside and shape[-1][0] != GHOST:
            found.add(standard([*rest, (GHOST, piece, rank, False)]))
    return frozenset(found)


@lru_cache(1 << 17)
def subwords(shape: Shape) -> Shapes:
    """The shapes that lie properly below it."""
    found: set[Shape] = set()
    latest = {shape}
    while latest := set().union(*map(one_step_down, latest)) - found:
        found |= latest
    return frozenset(found)


def minimal(shapes: set[Shape]) -> Shapes:
    return frozenset([shape for shape in shapes if subwords(shape).isdisjoint(shapes)])


def lone_points(value: int, pieces: Iterable[int]) -> set[Shape]:
    """The shapes that keep the value 0 out of some pieces or, with 1, every positive value."""
    return {((value, piece, 0, False),) for piece in pieces}


@lru_cache(1 << 13)
def spelt_out(rule: Rule, pieces: Pieces, by_value: bool) -> list[Shape]:
    """The shapes that a rule forbids."""
    word, adjacent = rule.pattern
    ways: list[list[tuple[int, int]]] = [[]]
    for part, runs in enumerate(rule.runs):
        longer = []
        for way in ways:
            piece, rank = way[-1] if way else (-1, 0)
            slots = [(later, 0) for later in range(piece + 1, len(pieces))]
            if way and pieces[piece].stretch != ONE_SLOT:
                slots.append((piece, rank + 1))
            if way and part not in rule.apart and not pieces[piece].narrow:
                slots.append((piece, rank))
            longer += [[*way, slot] for slot in slots if pieces[slot[0]].run in runs]
            within(len(longer) * 3 ** len(word), MOST_WEIGHT, "the weight of one obstruction")
        ways = longer
    parts = [(v, at if by_value else v - 1, at in adjacent) for at, v in enumerate(word)]
    ghosts = set(range(len(rule.runs))) - {part for _, part, _ in parts}
    parts += [(GHOST, part, False) for part in ghosts]
    shapes = [tuple((v, *way[part], follows) for v, part, follows in parts) for way in ways]
    return list(map(standard, shapes)) if ghosts else shapes


@lru_cache(1 << 12)
def forbidden(node: Node, pieces: Pieces, by_value: bool) -> Shapes:
    found: set[Shape] = set()
    weight = 0
    for rule in node.rules:
        shapes = spelt_out(rule, pieces, by_value)
        weight += len(shapes) * 3 ** len(rule.pattern.word)
        within(weight, MOST_WEIGHT, f"the weight of the obstructions of {node.name}")
        found.update(shapes)
    return minimal(found)
