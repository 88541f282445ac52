"""The plans of the directed search: which steps are forced, and which placements are tried."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from cayley_tilings.gridded import factor
from cayley_tilings.gridded.grid import occupied
from cayley_tilings.gridded.gridded_cayley_perm import wrap
from cayley_tilings.gridded.place import TIES, Direction, Tie
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of, tiling_of
from cayley_tilings.gridded.tracked_statistics import AXES
from cayley_tilings.searching.directed import Choices, Plan, Solution
from cayley_tilings.strategies.factors import Factoring
from cayley_tilings.strategies.fusion import Fusion
from cayley_tilings.strategies.inferral import (
    BoundarySeparation,
    ObstructionInferral,
    ObstructionTransitivity,
    RowColumnSeparation,
)
from cayley_tilings.strategies.placements import Placement
from cayley_tilings.strategies.requirements import PartInsertionFactory, RequirementInsertion
from cayley_tilings.strategies.tracking import MoveTracking, atoms
from cayley_tilings.strategies.verification import RegularVerification

_MOST_TRACKED = 4
_WAYS: tuple[tuple[Direction, Tie], ...] = (
    ("up", "right"),
    ("up", "left"),
    ("down", "left"),
    ("down", "right"),
    ("left", "left"),
    ("right", "left"),
)


class _Untracked(NamedTuple):
    """A fusion that leaves out its statistic. That is no rule, but it has the grids of one, and
    a search that ignores statistics meets each grid once."""

    fusion: Fusion
    possibly_empty: bool = False

    def decomposition_function(self, tiling: CayleyTiling) -> tuple[CayleyTiling] | None:
        children = self.fusion.decomposition_function(tiling)
        return None if children is None else (tiling_of(grid_of(children[0])),)


def _fusions(tiling: CayleyTiling) -> Iterator[Fusion]:
    for axis, lines in zip(AXES, tiling.dimensions, strict=True):
        yield from (Fusion(axis, index, as_slot=True) for index in range(lines - 1))


def _untracked_fusions(tiling: CayleyTiling) -> Iterator[_Untracked]:
    return map(_Untracked, _fusions(tiling))


def _shared_rows(tiling: CayleyTiling) -> Iterator[RequirementInsertion]:
    """Factors that share a tracked point row come apart once it is empty or occupied."""
    grid = grid_of(tiling)
    rows = {row for axis, lines in tiling.tracked if axis == "rows" for row in lines}
    for row in sorted(rows & grid.point_rows):
        parts = [[c for c in grid.row(row) if c in p.from_fine] for p in factor.factors(grid)]
        if len(parts := list(filter(None, parts))) > 1:
            yield RequirementInsertion(map(wrap, occupied(parts[0])))


_ENDS = (Factoring(), *atoms(), RegularVerification())
_SEPARATIONS = (ObstructionTransitivity(), RowColumnSeparation())
_CASES = (BoundarySeparation(), PartInsertionFactory())
_SLOW = (ObstructionInferral(),)

PLAIN = (*_ENDS, *_SEPARATIONS, *_CASES)
"""The forced steps that take a tiling apart as far as can be."""
FUSING = (*_ENDS, _untracked_fusions, *_SEPARATIONS)
"""Lines seldom fuse after a split into cases, so these make none."""
FUSING_BY_CASES = (*FUSING, *_CASES)


class Lane(NamedTuple):
    """Rounds of plans with the same forced steps, on ever wider tilings."""

    name: str
    forced: Sequence[Any]
    rounds: Sequence[tuple[Sequence[Choices], int]]
    """The choices of each plan of a round, and the most cells that an open tiling may have."""
    share: int
    """Its share of the work."""
    start: int
    """How much work a lane of share 1 does before this one starts."""

    def plan(self, choices: Choices, width: int) -> Plan:
        return Plan(self.forced, lambda tiling: len(grid_of(tiling).cells) <= width, _SLOW, choices)


def lanes(algebraic: bool, fusion: bool) -> list[Lane]:
    """The schedule. If the class may be `algebraic`, the lane that would prove so starts first."""
    one_way: list[Choices] = [partial(_extreme_point, *way) for way in _WAYS]
    by_lines: list[Choices] = [_in_lines]
    by_cells: list[Choices] = [_in_lines_and_cells]
    wider = [(plans, width) for width in range(5, 13) for plans in (by_lines, one_way, by_cells)]
    rounds = [(one_way, 3), (by_lines, 3), (by_lines, 4), (by_cells, 3), (by_cells, 4), *wider]
    found = [Lane("placements", PLAIN, rounds, 1, 0)] if algebraic else []
    if fusion:
        # Fused tilings tend to be rectangles, so a prime width seldom adds anything.
        lines = [(by_lines, width) for width in (4, 6, 8, 9, 10, 12)]
        found += [
            Lane("fusion", FUSING, [(one_way, 4), (one_way, 8), *lines], 4, 1000),
            Lane("fusion by cases", FUSING_BY_CASES, [(one_way, 6), *lines], 1, 2200),
        ]
    return found


def lacks_tracking(solution: Solution) -> bool:
    return any(isinstance(strategy, _Untracked) for strategy in solution.values())


def with_tracking(plan: Plan, outline: Solution) -> Plan:
    """The plan that follows a solution whose fusions left out their statistics, and tracks them."""

    def fits(tiling: CayleyTiling) -> bool:
        return len(tiling.tracked) <= _MOST_TRACKED and plan.fits(tiling)

    def choices(tiling: CayleyTiling) -> Iterator[Any]:
        known = outline.get(tiling_of(grid_of(tiling)))
        return iter(plan.choices(tiling) if known is None else [known])

    forced: list[Any] = [MoveTracking()]
    for step in plan.forced:
        forced += [_shared_rows, _fusions] if step is _untracked_fusions else [step]
    return Plan(forced, fits, plan.slow, choices)


def _extreme_point(direction: Direction, tie: Tie, tiling: CayleyTiling) -> Iterator[Placement]:
    """That of the whole tiling. With no choice, a wrong direction is found out in a few steps."""
    grid = grid_of(tiling)
    width, height = grid.dimensions
    if direction in TIES:
        yield Placement(grid.column(0 if direction == "left" else width - 1), direction)
    else:
        yield Placement(grid.row(0 if direction == "down" else height - 1), direction, tie)


def _in_lines(tiling: CayleyTiling) -> Iterator[Placement]:
    """An extreme point of any row or column."""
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
