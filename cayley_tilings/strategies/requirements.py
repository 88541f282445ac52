"""Cell and requirement insertion."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from comb_spec_searcher import StrategyFactory

from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.gridded_cayley_perm import (
    GriddedCayleyPerm,
    unwrap,
    wrap,
    write_gridded,
)
from cayley_tilings.gridded.split import Split, insert_requirement
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.patterns.generation import all_words
from cayley_tilings.strategies.base import Parameters, SplitStrategy, write_cells
from cayley_tilings.support.arguments import listed, whole_number

_LONGEST_INSERTION = 5


class RequirementInsertion(SplitStrategy):
    """A member avoids all of the gridded patterns, or contains one of them.

    >>> strategy = RequirementInsertion([GriddedCayleyPerm.single_cell("11", (0, 0))])
    >>> strategy(CayleyTiling()).children[0] == CayleyTiling.from_string("11")
    True
    """

    parameters = ("options", "ignore_parent")

    def __init__(self, options: Iterable[GriddedCayleyPerm], ignore_parent: bool = False) -> None:
        super().__init__(ignore_parent=bool(ignore_parent))
        self.options = tuple(
            sorted({wrap(unwrap(option)) for option in listed(options, "options")})
        )

    def _split(self, grid: Grid) -> Split:
        return insert_requirement(grid, tuple(map(unwrap, self.options)))

    def formal_step(self) -> str:
        if all(len(option) == 1 for option in self.options):
            cells = tuple(option.pos[0] for option in self.options)
            return f"no point in {write_cells(cells)}, or at least one"
        written = " or ".join(write_gridded(unwrap(option), base=1) for option in self.options)
        return f"avoid or contain {written}"

    @classmethod
    def from_dict(cls, d: dict[str, Any]) -> RequirementInsertion:
        return cls(map(GriddedCayleyPerm.from_dict, d["options"]), d["ignore_parent"])


class CellInsertionFactory(Parameters, StrategyFactory[CayleyTiling]):
    """Insert each pattern of up to `length` points into each cell.

    With `ignore_parent` only the first undecided pattern is inserted, and the tiling is then
    finished with, so that every cell ends up empty or occupied.

    >>> len(list(CellInsertionFactory(length=2)(CayleyTiling())))
    4
    """

    parameters = ("length", "ignore_parent")

    def __init__(self, length: int = 1, ignore_parent: bool = False) -> None:
        self.length = whole_number(length, "length", least=1, most=_LONGEST_INSERTION)
        self.ignore_parent = bool(ignore_parent)

    def __call__(self, comb_class: CayleyTiling) -> Iterator[RequirementInsertion]:
        grid = grid_of(comb_class)
        for length in range(1, self.length + 1):
            for cell in grid.cells:
                for word in all_words(length):
                    option = (word, (cell,) * length)
                    if _is_undecided(grid, option):
                        yield RequirementInsertion([wrap(option)], self.ignore_parent)
                        if self.ignore_parent:
                            return

    def __str__(self) -> str:
        return f"cell insertion up to length {self.length}"


class PartInsertionFactory(Parameters, StrategyFactory[CayleyTiling]):
    """Insert one independent part of a pattern that keeps a tiling from factoring: of an
    obstruction, or of an option in a requirement list. The tiling is then finished with.

    >>> joined = GriddedCayleyPerm("1122", [(0, 0), (0, 0), (1, 1), (1, 1)])
    >>> print(*PartInsertionFactory()(CayleyTiling([joined])))
    avoid or contain 11: (0, 0), (0, 0)
    """

    def __call__(self, comb_class: CayleyTiling) -> Iterator[RequirementInsertion]:
        grid = grid_of(comb_class)
        options = [
            option for options in grid.requirements if len(options) > 1 for option in options
        ]
        for gridded in (*grid.obstructions, *options):
            parts = [part for part, _ in patterns.independent_parts(gridded, grid.point_rows)]
            if len(parts) > 1 or gridded in options:
                for part in filter(lambda part: _is_undecided(grid, part), parts):
                    yield RequirementInsertion([wrap(part)], ignore_parent=True)
                    return

    def __str__(self) -> str:
        return "insertion of the parts of patterns"


def _is_undecided(grid: Grid, option: patterns.Gridded) -> bool:
    return not (
        patterns.contains_any(option, grid.obstructions)
        or not grid.point_rows.isdisjoint(patterns.rows_with_two_values(option))
        or any(all(patterns.contains(g, option) for g in x) for x in grid.requirements)
    )
