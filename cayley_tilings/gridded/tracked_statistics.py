"""Tracked statistics, and how those of a tiling follow from those of its parts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.gridded import factor
from cayley_tilings.gridded.grid import Grid, occupied, simplify
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.support.arguments import listed, one_of, shown, whole_number

Axis = Literal["columns", "rows"]
AXES: tuple[Axis, ...] = ("columns", "rows")
Vector = tuple[int, ...]
"""One number for each statistic of a tiling."""


class Statistic(NamedTuple):
    """The number of points in some whole columns, or of distinct values in some whole rows."""

    axis: Axis
    lines: tuple[int, ...]

    def covers(self, cell: Cell) -> bool:
        return cell[self.axis == "rows"] in self.lines

    def of(self, word: Gridded) -> int:
        values = [value for value, cell in zip(*word, strict=True) if self.covers(cell)]
        return len(set(values) if self.axis == "rows" else values)

    def without(self, lines: Iterable[int]) -> Statistic:
        return Statistic(self.axis, tuple(sorted(set(self.lines).difference(lines))))

    def moved(self, to_parent: Mapping[Cell, Cell]) -> Statistic:
        """The same count on a grid each of whose lines lies within one of this grid."""
        lines = {cell[self.axis == "rows"] for cell, old in to_parent.items() if self.covers(old)}
        return Statistic(self.axis, tuple(sorted(lines)))

    def __repr__(self) -> str:
        return repr(tuple(self))

    def __str__(self) -> str:
        counted = "points" if self.axis == "columns" else "values"
        lines = self.axis if len(self.lines) > 1 else self.axis[:-1]
        return f"the {counted} in {lines} {', '.join(map(str, self.lines))}"


Tracked = tuple[Statistic, ...]


def as_statistic(value: Any, dimensions: tuple[int, int] | None = None) -> Statistic:
    if not isinstance(value, (tuple, list)) or len(value) != 2:
        raise InvalidInputError(f"a statistic is like ('columns', [0, 1]), not {shown(value)}")
    axis = one_of(value[0], "the axis of a statistic", AXES)
    lines = {whole_number(line, f"a {axis[:-1]}") for line in listed(value[1], f"the {axis}")}
    if dimensions is not None and lines and max(lines) >= dimensions[axis == "rows"]:
        width, height = dimensions
        raise InvalidInputError(
            f"{axis[:-1]} {max(lines)} is outside the {width} by {height} tiling"
        )
    return Statistic(axis, tuple(sorted(lines)))


def canonical(statistics: Iterable[Statistic]) -> Tracked:
    """In order, each once, and none that counts nothing."""
    return tuple(sorted({statistic for statistic in statistics if statistic.lines}))


def images(tracked: Tracked, sums: Sequence[Sequence[Statistic]]) -> tuple[Vector, ...]:
    """For each statistic of a child, what it adds to each statistic of the parent, given those as
    sums of the child's."""
    return tuple(tuple(parts.count(own) for parts in sums) for own in tracked)


def is_occupied(grid: Grid, cells: Sequence[Cell]) -> bool:
    """Whether every member has a point in one of the cells."""
    return occupied(cells) in grid.requirements or factor.is_empty(
        simplify(grid.avoiding(occupied(cells))).grid
    )


def shared_out(grid: Grid, tracked: Tracked) -> tuple[list[list[Statistic]], Vector] | None:
    """Each statistic as a constant plus one statistic on each factor. None if it counts a point
    row that several factors share and that may be empty, since then it is no such sum."""
    parts = factor.factors(grid)
    constant = [0] * len(tracked)
    left = list(tracked)
    for row in sorted(grid.point_rows):
        counting = [i for i, s in enumerate(tracked) if s.axis == "rows" and row in s.lines]
        pieces = [(p.grid, [c for c, old in p.to_parent.items() if old[1] == row]) for p in parts]
        pieces = [(part, cells) for part, cells in pieces if cells]
        if counting and any(is_occupied(part, sorted(cells)) for part, cells in pieces):
            for index in counting:
                constant[index] += 1
                left[index] = left[index].without([row])
        elif counting and len(pieces) > 1:
            return None
    shares = []
    for part in parts:
        share = [statistic.moved(part.to_parent) for statistic in left]
        if len(part.grid.cells) == 1 and part.grid.point_cells():
            for index, statistic in enumerate(share):
                constant[index] += len(statistic.lines)
            share = [statistic.without([0]) for statistic in share]
        shares.append(share)
    return shares, tuple(constant)
