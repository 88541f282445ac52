"""Row and column separation: cells that cannot interleave get rows or columns of their own."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import lru_cache

from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.infer import comparisons
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.gridded.split import CACHE_SIZE, Child, Split, child_of, refine


@lru_cache(maxsize=CACHE_SIZE)
def separation(grid: Grid) -> Split | None:
    """Separate every row and column whose cells fall into strictly ordered groups."""
    width, height = grid.dimensions
    columns = [group for x in range(width) for group in _groups(grid, grid.column(x), {-1})]
    rows = [group for y in range(height) for group in _row_groups(grid, y)]
    if (len(columns), len(rows)) == (width, height):
        return None
    column_of = {cell: x for x, group in enumerate(columns) for cell in group}
    row_of = {cell: y for y, group in enumerate(rows) for cell in group}
    pieces = {cell: ((column_of[cell], row_of[cell]),) for cell in grid.cells}
    fine = refine(grid, pieces, lambda y: {row_of[cell] for cell in grid.row(y)})
    return Split((child_of(fine, pieces),), lambda word: (0, [pieces[c][0] for c in word[1]]))


@lru_cache(maxsize=CACHE_SIZE)
def boundary_separation(grid: Grid) -> Split | None:
    """Separate the first row whose lower cells are only weakly below its upper cells.

    Either the two groups share no value, or they share exactly one, the largest of the lower and
    the least of the upper, which then gets a point row between them.
    """
    for row in range(grid.dimensions[1]):
        if row not in grid.point_rows and row not in grid.family_rows:
            lower, *higher = _groups(grid, grid.row(row), {-1, 0})
            if higher:
                return _separate_at_boundary(grid, row, lower)
    return None


def _separate_at_boundary(grid: Grid, row: int, lower: Sequence[Cell]) -> Split:
    upper = [cell for cell in grid.row(row) if cell not in lower]

    def own_piece(cell: Cell) -> Cell:
        x, y = cell
        return (x, y + 2) if y > row or cell in upper else cell

    def new_rows(y: int) -> list[int]:
        return [y + 2 if y > row else y]

    def child(shared: bool) -> Child:
        pieces = {
            cell: (own_piece(cell), *([(cell[0], row + 1)] if shared and cell[1] == row else []))
            for cell in grid.cells
        }
        fine = refine(grid, pieces, new_rows, point_row=row + 1)
        for group in (lower, upper) if shared else ():
            fine = fine.containing(patterns.point((x, row + 1)) for x, _ in group)
        return child_of(fine, pieces)

    def locate(word: Gridded) -> tuple[int, Sequence[Cell]]:
        points = list(zip(*word, strict=True))
        shared = {v for v, c in points if c in lower} & {v for v, c in points if c in upper}
        return len(shared), [(c[0], row + 1) if v in shared else own_piece(c) for v, c in points]

    return Split((child(False), child(True)), locate)


def _row_groups(grid: Grid, row: int) -> list[list[Cell]]:
    cells = grid.row(row)
    if row in grid.point_rows:
        return [list(cells)]
    # A family's condition splits with the row only if the lower values also come first.
    return _groups(grid, cells, {-1}, operator.lt if row in grid.family_rows else None)


def _groups(
    grid: Grid,
    line: Sequence[Cell],
    signs: set[int],
    also: Callable[[Cell, Cell], bool] | None = None,
) -> list[list[Cell]]:
    """The finest ordered groups in which a cell compares with later groups' only by `signs`."""
    blocked = {
        cell: {
            other
            for other in line
            if other == cell
            or not comparisons(grid, cell, other).keys() <= signs
            or (also is not None and not also(cell, other))
        }
        for cell in line
    }
    for middle in line:
        for cell in line:
            if middle in blocked[cell]:
                blocked[cell] |= blocked[middle]
    # `blocked[cell]` now holds the cells that can come no later than it.
    groups, left = [], set(line)
    while left:
        group = min((sorted(blocked[cell] & left) for cell in left), key=lambda g: (len(g), g))
        groups.append(group)
        left -= set(group)
    return groups
