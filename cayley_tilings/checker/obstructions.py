"""OBSTRUCTIONS. After some letters, the points still to come form a COMPLETION: a word with a slot
for each point, and a point in each slot. Vertically its value 0 stands for the current maximum. An
OBSTRUCTION is a word of the same sort that the completion must not contain, in those very slots. In
it 0 matches only the current maximum, and a positive value only a larger one.

A NODE has RUNS of consecutive slots. A run is one slot, or a COUNTER holds its length, which is
positive. The node's RULES give it obstructions for all values of the counters. The PARTS of a
pattern are its entries (vertical) or its distinct values (horizontal). A rule has a pattern and a
set of runs for each part. It forbids every way to put the parts, in order, in slots of their runs,
except that it may ask for neighbouring parts to lie APART, in different slots.

To treat all lengths at once, divide the slots into PIECES, each within a run. A piece is one slot,
or a stretch of unknown positive length. The SHAPE of a word with slots records the piece of each
point and which points share a slot, but not which slots of a stretch they use. Whether a rule
forbids a word depends only on its shape, and the shape of a word gives those of its subwords. So a
node forbids a finite set of shapes. If two such sets have the same minimal members, then they allow
the same completions WHATEVER THE LENGTHS OF THE STRETCHES. Nothing is inferred from small cases.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from cayley_tilings.checker.claim import ONE_SLOT, Node, Rule

Shape = tuple[tuple[int, int, int], ...]
"""From left to right, each point's value, its piece, and the rank of its slot among the slots of
that piece that the word uses."""
Shapes = frozenset[Shape]


class Piece(NamedTuple):
    run: int
    stretch: str  # The variable whose unknown remainder it is, or ONE_SLOT.
    repeating: bool


def standard(points: Sequence[tuple[int, int, int]]) -> Shape:
    """Close the gaps among the positive values, and among the ranks in each piece."""
    values = sorted({0} | {value for value, _, _ in points})
    slots = {(piece, rank) for _, piece, rank in points}
    return tuple(
        (values.index(value), piece, sum(p == piece and r < rank for p, r in slots))
        for value, piece, rank in points
    )


@lru_cache(1 << 17)
def subwords(shape: Shape) -> Shapes:
    """The shapes that it properly contains."""
    shorter = {standard(shape[:at] + shape[at + 1 :]) for at in range(len(shape))}
    return frozenset(shorter).union(*map(subwords, shorter))


def minimal(shapes: set[Shape]) -> Shapes:
    return frozenset([shape for shape in shapes if subwords(shape).isdisjoint(shapes)])


@lru_cache(1 << 13)
def spelt_out(rule: Rule, pieces: tuple[Piece, ...], vertical: bool) -> list[Shape]:
    """The shapes that a rule forbids."""
    ways: list[list[tuple[int, int]]] = [[]]
    for part, runs in enumerate(rule.runs):
        longer = []
        for way in ways:
            piece, rank = way[-1] if way else (-1, 0)
            slots = [(later, 0) for later in range(piece + 1, len(pieces))]
            if way and pieces[piece].stretch != ONE_SLOT:
                slots.append((piece, rank + 1))
            if way and part not in rule.apart and not pieces[piece].repeating:
                slots.append((piece, rank))
            longer += [[*way, slot] for slot in slots if pieces[slot[0]].run in runs]
        ways = longer
    parts = [(value, at if vertical else value - 1) for at, value in enumerate(rule.pattern)]
    return [tuple((value, *way[part]) for value, part in parts) for way in ways]


@lru_cache(1 << 12)
def forbidden(node: Node, pieces: tuple[Piece, ...], vertical: bool) -> Shapes:
    return minimal({shape for rule in node.rules for shape in spelt_out(rule, pieces, vertical)})
