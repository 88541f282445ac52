"""Disjoint unions of grids: what every algorithm that refines or restricts a grid returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.grid import Grid, simplify
from cayley_tilings.gridded.patterns import Cell, Gridded

CACHE_SIZE = 1024
"""How many recent results each algorithm keeps, for the maps that ask for them again."""

Pieces = Mapping[Cell, tuple[Cell, ...]]
"""For each cell of a grid, the cells of a finer grid that it becomes."""


class Child(NamedTuple):
    """A simplified grid, with the maps from its unsimplified cells and to its parent's cells."""

    grid: Grid
    from_fine: Mapping[Cell, Cell]
    to_parent: Mapping[Cell, Cell]

    def to_child(self, word: Gridded) -> Gridded:
        return word[0], tuple(map(self.from_fine.__getitem__, word[1]))

    def from_child(self, word: Gridded) -> Gridded:
        return word[0], tuple(map(self.to_parent.__getitem__, word[1]))


class Split(NamedTuple):
    """Children whose members are, together, in bijection with those of the parent."""

    children: tuple[Child, ...]
    locate: Callable[[Gridded], tuple[int, Sequence[Cell]]]
    """For a member of the parent: its child's index, and its cells before simplification."""

    def forward(self, word: Gridded) -> tuple[int, Gridded]:
        index, cells = self.locate(word)
        return index, self.children[index].to_child((word[0], tuple(cells)))


def child_of(fine: Grid, pieces: Pieces | None = None) -> Child:
    """Simplify a grid whose cells are those of its parent, or the given pieces of them."""
    grid, cell_map = simplify(fine)
    pieces = pieces or {cell: (cell,) for cell in cell_map}
    to_parent = {
        cell_map[piece]: cell for cell in pieces for piece in pieces[cell] if piece in cell_map
    }
    return Child(grid, cell_map, to_parent)


def refine(
    grid: Grid,
    pieces: Pieces,
    new_rows: Callable[[int], Iterable[int]],
    point_row: int | None = None,
) -> Grid:
    """The same conditions on a finer grid, in every way that they can be drawn on it.

    `new_rows` gives the rows that an old row becomes, and `point_row` is a new point row.
    """
    point_rows = frozenset(
        {new for row in grid.point_rows for new in new_rows(row)}
        | (set() if point_row is None else {point_row})
    )

    def drawn(group: Iterable[Gridded]) -> tuple[Gridded, ...]:
        found: list[Gridded] = []
        for pattern, cells in group:
            found += _griddings(pattern, tuple(map(pieces.__getitem__, cells)), point_rows)
        return tuple(found)

    return Grid(
        tuple(sorted(piece for cell in grid.cells for piece in pieces[cell])),
        point_rows,
        drawn(grid.obstructions),
        tuple(map(drawn, grid.requirements)),
        grid.family,
        frozenset(new for row in grid.family_rows for new in new_rows(row)),
    )


_griddings = lru_cache(maxsize=2**13)(patterns.griddings)


@lru_cache(maxsize=CACHE_SIZE)
def insert_requirement(grid: Grid, options: tuple[Gridded, ...]) -> Split:
    """A member avoids all of the patterns, or contains one of them."""
    children = child_of(grid.avoiding(options)), child_of(grid.containing(options))
    return Split(children, lambda word: (int(patterns.contains_any(word, options)), word[1]))
