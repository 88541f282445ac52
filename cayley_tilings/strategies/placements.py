"""Point, row and column placement."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from comb_spec_searcher import StrategyFactory

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.gridded_cayley_perm import as_cell
from cayley_tilings.gridded.patterns import Cell
from cayley_tilings.gridded.place import DIRECTIONS, TIES, Direction, Tie, can_place, place
from cayley_tilings.gridded.split import Split
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.strategies.base import Parameters, SplitStrategy, write_cells
from cayley_tilings.support.arguments import listed, one_of


class Placement(SplitStrategy):
    """The cells are empty, or their furthest point in a direction is placed in one of them.

    The cells share a row (up, down) or a column (left, right). Of several highest or lowest
    points, `tie` says which is placed.

    >>> Placement([(0, 0)], "up").formal_step()
    'place the leftmost highest point of cell (0, 0)'
    """

    parameters = ("cells", "direction", "tie")

    def __init__(self, cells: Iterable[Cell], direction: Direction, tie: Tie = "left") -> None:
        super().__init__()
        self.cells = tuple(sorted(set(map(as_cell, listed(cells, "cells")))))
        self.direction = one_of(direction, "direction", DIRECTIONS)
        self.tie = one_of(tie, "tie", TIES)

    def _split(self, grid: Grid) -> Split | None:
        how = self.cells, self.direction, self.tie
        return place(grid, *how) if can_place(grid, *how) else None

    def formal_step(self) -> str:
        extreme = {"up": f"{self.tie}most highest", "down": f"{self.tie}most lowest"}
        which = extreme.get(self.direction, f"{self.direction}most")
        return f"place the {which} point of {write_cells(self.cells)}"


class _PlacementFactory(Parameters, StrategyFactory[CayleyTiling]):
    parameters = ("directions", "ties")

    def __init__(
        self, directions: Iterable[Direction] = DIRECTIONS, ties: Iterable[Tie] = TIES
    ) -> None:
        directions, ties = listed(directions, "directions"), listed(ties, "ties")
        self.directions = tuple(one_of(way, "direction", DIRECTIONS) for way in directions)
        self.ties = tuple(one_of(tie, "tie", TIES) for tie in ties)
        if not self.directions or not self.ties:
            raise InvalidInputError("at least one direction and one tie are needed")

    def _placements(self, grid: Grid, cells: tuple[Cell, ...], way: Direction) -> list[Placement]:
        if set(cells) <= grid.point_cells() and len(cells) == len(grid.column(cells[0][0])) == 1:
            return []
        if way in ("left", "right"):
            return [Placement(cells, way)]
        return [Placement(cells, way, tie) for tie in self.ties]


class PointPlacementFactory(_PlacementFactory):
    """Place the furthest point of each occupied cell, in each of the directions.

    >>> len(list(PointPlacementFactory()(CayleyTiling().insert_cell((0, 0)))))
    6
    """

    def __call__(self, comb_class: CayleyTiling) -> Iterator[Placement]:
        grid = grid_of(comb_class)
        for cell in sorted(grid.positive_cells()):
            found = [p for way in self.directions for p in self._placements(grid, (cell,), way)]
            if cell[1] in grid.point_rows:  # All its points tie, so only the side matters.
                sides = (p.direction if p.direction in TIES else p.tie for p in found)
                found = [Placement((cell,), side) for side in dict.fromkeys(sides)]
            yield from found

    def __str__(self) -> str:
        return f"point placement ({', '.join(self.directions)})"


class RowAndColumnPlacementFactory(_PlacementFactory):
    """Place the furthest point of each row (up, down) and each column (left, right).

    >>> len(list(RowAndColumnPlacementFactory(["left", "up"])(CayleyTiling())))
    3
    """

    def __call__(self, comb_class: CayleyTiling) -> Iterator[Placement]:
        grid = grid_of(comb_class)
        width, height = grid.dimensions
        for way in self.directions:
            line, lines = (grid.column, width) if way in ("left", "right") else (grid.row, height)
            for index in range(lines):
                yield from self._placements(grid, line(index), way)

    def __str__(self) -> str:
        return f"row and column placement ({', '.join(self.directions)})"
