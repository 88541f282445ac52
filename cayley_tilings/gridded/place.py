"""Placing an extreme point of a cell, row or column in a column and a point row of its own."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations_with_replacement
from typing import Literal

from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.grid import LEVEL, Grid
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.gridded.split import CACHE_SIZE, Child, Split, child_of, refine
from cayley_tilings.patterns.family import FAMILIES

Direction = Literal["up", "down", "left", "right"]
DIRECTIONS: tuple[Direction, ...] = ("up", "down", "left", "right")
Tie = Literal["left", "right"]
TIES: tuple[Tie, ...] = ("left", "right")


def can_place(grid: Grid, cells: Sequence[Cell], direction: Direction, tie: Tie) -> bool:
    """Whether the cells are in one row (up, down) or one column (left, right), and any family
    survives: it does if its row loses only the first occurrence of its least value."""
    axis = direction in ("up", "down")
    if not set(cells) <= set(grid.cells) or len({cell[axis] for cell in cells}) != 1:
        return False
    if all(row in grid.point_rows or row not in grid.family_rows for _, row in cells):
        return True
    return (direction, tie) == ("down", "left") and set(cells) == set(grid.row(cells[0][1]))


@lru_cache(maxsize=CACHE_SIZE)
def place(grid: Grid, cells: tuple[Cell, ...], direction: Direction, tie: Tie) -> Split:
    """The cells are all empty, or their furthest point in a direction lies in one of them.

    Of several highest or lowest points, `tie` says which is placed.
    """
    nowhere = child_of(grid.avoiding(map(patterns.point, cells)))
    placed = [_placed(grid, cells, cell, direction, tie) for cell in cells]

    def locate(word: Gridded) -> tuple[int, Sequence[Cell]]:
        values, at = word
        candidates = [index for index, cell in enumerate(at) if cell in cells]
        if not candidates:
            return 0, at
        chosen = max(candidates, key=lambda i: _reach(i, values[i], direction, tie))
        column, row = at[chosen]
        fine = []
        for index, (value, (x, y)) in enumerate(zip(values, at, strict=True)):
            if row not in grid.point_rows:
                y += _shift(value, values[chosen])
            fine.append((x + _shift(index, chosen), y))
        return 1 + cells.index((column, row)), fine

    return Split((nowhere, *placed), locate)


def _shift(own: int, placed: int) -> int:
    """How many lines a point moves when the placed point's line is cut into three."""
    if own < placed:
        return 0
    return 1 if own == placed else 2


def _reach(x: int, y: int, direction: Direction, tie: Tie) -> tuple[int, int]:
    """A key that is largest for the point to place."""
    if direction in ("left", "right"):
        return (x if direction == "right" else -x), 0
    return (y if direction == "up" else -y), (x if tie == "right" else -x)


def _placed(grid: Grid, cells: Sequence[Cell], cell: Cell, direction: Direction, tie: Tie) -> Child:
    column, row = cell
    extra = 0 if row in grid.point_rows else 2
    point = (column + 1, row + extra // 2)
    reach = _reach(*point, direction, tie)
    restricted = extra and row in grid.family_rows

    def new_rows(y: int) -> range:
        if y == row:
            return range(y, y + extra + 1)
        moved = y + extra if y > row else y
        return range(moved, moved + 1)

    def allowed(old: Cell, piece: Cell) -> bool:
        if restricted and old[1] == row and piece[0] < point[0]:
            return False  # The least value of the family's row comes first.
        return old not in cells or _reach(*piece, direction, tie) <= reach

    pieces = {}
    for old in grid.cells:
        x, y = old
        columns = (x, x + 2) if x == column else (x + _shift(x, column),)
        around = [(new_x, new_y) for new_x in columns for new_y in new_rows(y)]
        pieces[old] = (*(p for p in around if allowed(old, p)), *([point] if old == cell else []))
    fine = refine(grid, pieces, new_rows, point_row=point[1])
    fine = fine.avoiding([(LEVEL, (point, point))]).containing([patterns.point(point)])
    if restricted and FAMILIES[grid.family].pairs_values:
        fine = _with_one_partner(fine, point)
    return child_of(fine, pieces)


def _with_one_partner(grid: Grid, point: Cell) -> Grid:
    """Say by obstructions and a requirement that the placed value occurs exactly once more."""
    others = [cell for cell in grid.row(point[1]) if cell != point]
    grid = grid.avoiding((LEVEL, pair) for pair in combinations_with_replacement(others, 2))
    grid = grid.containing(map(patterns.point, others))
    return grid._replace(family_rows=grid.family_rows - {point[1]})
