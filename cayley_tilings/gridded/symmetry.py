"""Reverse and complement of gridded patterns and grids."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.patterns import Gridded
from cayley_tilings.gridded.tracked_statistics import Statistic

Symmetry = Literal["reverse", "complement", "reverse-complement"]
SYMMETRIES: tuple[Symmetry, ...] = ("reverse", "complement", "reverse-complement")


def reflect(gridded: Gridded, dimensions: tuple[int, int], symmetry: Symmetry) -> Gridded:
    pattern, cells = gridded
    width, height = dimensions
    if symmetry != "complement":
        pattern, cells = pattern[::-1], tuple([(width - 1 - x, y) for x, y in reversed(cells)])
    if symmetry != "reverse":
        top = max(pattern, default=0)
        pattern = tuple([top - value for value in pattern])
        cells = tuple([(x, height - 1 - y) for x, y in cells])
    return pattern, cells


def reflect_grid(grid: Grid, symmetry: Symmetry) -> Grid:
    """The image of a simplified grid without a family, which is simplified too."""
    dimensions = grid.dimensions

    def images(group: Iterable[Gridded]) -> tuple[Gridded, ...]:
        return tuple(sorted(reflect(gridded, dimensions, symmetry) for gridded in group))

    flips = symmetry != "reverse"
    return Grid(
        tuple(sorted(reflect(((), grid.cells), dimensions, symmetry)[1])),
        frozenset(dimensions[1] - 1 - row if flips else row for row in grid.point_rows),
        images(grid.obstructions),
        tuple(sorted(map(images, grid.requirements))),
    )


def reflect_statistic(
    statistic: Statistic, dimensions: tuple[int, int], symmetry: Symmetry
) -> Statistic:
    rows = statistic.axis == "rows"
    if symmetry == ("reverse" if rows else "complement"):
        return statistic
    return Statistic(statistic.axis, tuple(dimensions[rows] - 1 - i for i in statistic.lines[::-1]))
