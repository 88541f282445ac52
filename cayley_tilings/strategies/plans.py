"""The plans of the directed search: which steps are forced, and which placements are tried."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from cayley_tilings.gridded.place import TIES, Direction, Tie
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.searching.directed import Plan
from cayley_tilings.strategies.factors import Factoring
from cayley_tilings.strategies.inferral import (
    BoundarySeparation,
    ObstructionInferral,
    ObstructionTransitivity,
    RowColumnSeparation,
)
from cayley_tilings.strategies.placements import Placement
from cayley_tilings.strategies.requirements import PartInsertionFactory
from cayley_tilings.strategies.tracking import atoms
from cayley_tilings.strategies.verification import RegularVerification

QUICK_STEPS = (
    Factoring(),
    *atoms(),
    RegularVerification(),
    ObstructionTransitivity(),
    RowColumnSeparation(),
    BoundarySeparation(),
    PartInsertionFactory(),
)
_SLOW_STEPS = (ObstructionInferral(),)
_WAYS: tuple[tuple[Direction, Tie], ...] = (
    ("up", "right"),
    ("up", "left"),
    ("down", "left"),
    ("down", "right"),
    ("left", "left"),
    ("right", "left"),
)


def one_way_plans(width: int) -> list[Plan]:
    """Always place the extreme point of the whole tiling, in one direction. There is no choice,
    so a wrong direction is found out in a few steps."""
    return [Plan(width, _SLOW_STEPS, partial(_extreme_point, *way)) for way in _WAYS]


def line_plan(width: int) -> Plan:
    """Place an extreme point of any row or column."""
    return Plan(width, _SLOW_STEPS, _in_lines)


def cell_plan(width: int) -> Plan:
    """Place an extreme point of any row, column or cell."""
    return Plan(width, _SLOW_STEPS, _in_lines_and_cells)


def _extreme_point(direction: Direction, tie: Tie, tiling: CayleyTiling) -> Iterator[Placement]:
    grid = grid_of(tiling)
    width, height = grid.dimensions
    if direction in TIES:
        yield Placement(grid.column(0 if direction == "left" else width - 1), direction)
    else:
        yield Placement(grid.row(0 if direction == "down" else height - 1), direction, tie)


def _in_lines(tiling: CayleyTiling) -> Iterator[Placement]:
    grid = grid_of(tiling)
    width, height = grid.dimensions
    for direction, tie in _WAYS:
        if direction in TIES:
            yield from (Placement(grid.column(x), direction) for x in range(width))
        elif direction == "up":
            yield from (Placement(grid.row(y), direction, tie) for y in reversed(range(height)))
        else:  # In a point row, down is the same as up.
            rows = (y for y in range(height) if y not in grid.point_rows)
            yield from (Placement(grid.row(y), direction, tie) for y in rows)


def _in_lines_and_cells(tiling: CayleyTiling) -> Iterator[Placement]:
    yield from _in_lines(tiling)
    grid = grid_of(tiling)
    for cell in grid.cells:
        shares_column = len(grid.column(cell[0])) > 1
        shares_row = len(grid.row(cell[1])) > 1
        for direction, tie in _WAYS:
            if direction in TIES:
                if shares_column:
                    yield Placement([cell], direction)
            elif shares_row and cell[1] not in grid.point_rows:
                yield Placement([cell], direction, tie)
