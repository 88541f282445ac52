"""Fusion: two neighbouring lines that are one line with a boundary drawn anywhere in it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.grid import FALL, LEVEL, RISE, Grid, occupied, simplify
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.gridded.split import CACHE_SIZE, Child, child_of, refine
from cayley_tilings.gridded.tracked_statistics import Axis, Statistic


class Fused(NamedTuple):
    """Lines `index` and `index + 1` of a grid as one. Its *units* are its points if it is a column,
    and its values if it is a row."""

    axis: Axis
    index: int  # type: ignore[assignment]
    child: Child
    least: tuple[int, int]
    """How many units each of the two lines must have: 0 or 1."""
    point_side: int | None
    """Which of the two is a point row."""
    required: int
    """How many units the child demands of the fused line."""

    def statistic(self, lines: Iterable[int]) -> Statistic:
        """The child's statistic on what some lines of the parent become."""
        merged = {line - (line > self.index) for line in lines}
        return Statistic(self.axis, tuple(merged)).moved(self.child.to_parent)

    def forward(self, word: Gridded) -> Gridded:
        cells = tuple([_merged(cell, self.axis, self.index) for cell in word[1]])
        return self.child.to_child((word[0], cells))

    def backward(self, word: Gridded, first: int) -> Gridded:
        """The word with so many units of the fused line before the boundary."""
        values, cells = self.child.from_child(word)
        rows = self.axis == "rows"
        keys = values if rows else range(len(values))
        inside = {key for key, cell in zip(keys, cells, strict=True) if cell[rows] == self.index}
        after = set(sorted(inside)[first:])
        return values, tuple(
            _shifted(cell, self.axis, cell[rows] > self.index or key in after)
            for key, cell in zip(keys, cells, strict=True)
        )


@lru_cache(maxsize=4 * CACHE_SIZE)
def fuse(grid: Grid, axis: Axis, index: int, as_slot: bool) -> Fused | None:
    """The fusion of two lines, if deleting one and dividing the other again gives the grid back.

    Either line may also be required to be occupied. If both are, the fused line must hold two
    units, or `as_slot` only one, which keeps it a slot of an insertion encoding.
    """
    rows = axis == "rows"
    lines = [(grid.row if rows else grid.column)(at) for at in (index, index + 1)]
    if not lines[0] or [c[not rows] for c in lines[0]] != [c[not rows] for c in lines[1]]:
        return None
    points = [side for side in (0, 1) if rows and index + side in grid.point_rows]
    if len(points) == 2 or (rows and not grid.family_rows.isdisjoint([index, index + 1])):
        return None
    point_side = points[0] if points else None
    own = [occupied(line) for line in lines]
    least = int(own[0] in grid.requirements), int(own[1] in grid.requirements)
    rest = grid._replace(requirements=tuple(x for x in grid.requirements if x not in own))
    coarse = _deleted(rest, axis, index, lines[1 if point_side is None else point_side])
    if not all(coarse.requirements):
        return None
    # A quick test that most pairs fail: deleting the other line must give the same.
    other = _deleted(rest, axis, index, lines[0]) if point_side is None else coarse
    if set(coarse.obstructions) != set(other.obstructions):
        return None
    again = _divided(coarse, axis, index, point_side)
    if simplify(again.containing(*(own[side] for side in (0, 1) if least[side]))).grid != grid:
        return None
    required = min(sum(least), 1) if as_slot else sum(least)
    if required:
        coarse = coarse.containing(own[0] if required == 1 else _two_units(lines[0], axis))
    return Fused(axis, index, child_of(coarse), least, point_side, required)


def _merged(cell: Cell, axis: Axis, index: int) -> Cell:
    return _shifted(cell, axis, -(cell[axis == "rows"] > index))


def _shifted(cell: Cell, axis: Axis, by: int) -> Cell:
    return (cell[0], cell[1] + by) if axis == "rows" else (cell[0] + by, cell[1])


def _deleted(grid: Grid, axis: Axis, index: int, line: tuple[Cell, ...]) -> Grid:
    moved = {cell: _merged(cell, axis, index) for cell in grid.cells if cell not in line}
    gone = set(line)
    rows = {old[1]: new[1] for old, new in moved.items()}

    def kept(group: Iterable[Gridded]) -> tuple[Gridded, ...]:
        return tuple([(p, tuple([moved[c] for c in at])) for p, at in group if gone.isdisjoint(at)])

    return Grid(
        tuple(sorted(moved.values())),
        frozenset(rows[row] for row in grid.point_rows if row in rows),
        kept(grid.obstructions),
        tuple(map(kept, grid.requirements)),
        grid.family,
        frozenset(rows[row] for row in grid.family_rows),
    )


def _divided(grid: Grid, axis: Axis, index: int, point_side: int | None) -> Grid:
    def shifts(line: int) -> range:
        return range(line > index, 1 + (line >= index))

    def new_rows(row: int) -> list[int]:
        return [row + by for by in shifts(row)] if axis == "rows" else [row]

    pieces = {
        cell: tuple(_shifted(cell, axis, by) for by in shifts(cell[axis == "rows"]))
        for cell in grid.cells
    }
    return refine(grid, pieces, new_rows, None if point_side is None else index + point_side)


def _two_units(line: tuple[Cell, ...], axis: Axis) -> list[Gridded]:
    pairs = (RISE, FALL) if axis == "rows" else (RISE, FALL, LEVEL)
    return list(filter(patterns.is_consistent, product(pairs, product(line, line))))
