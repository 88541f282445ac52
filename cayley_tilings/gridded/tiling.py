"""The Cayley tiling: the public face of a grid and of the algorithms on it."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from copy import copy
from itertools import combinations_with_replacement, product
from typing import TYPE_CHECKING, Any

from cayley_tilings.drawing.legend import with_legend
from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.gridded import factor, objects, place, separate
from cayley_tilings.gridded import tracked_statistics as tracking
from cayley_tilings.gridded.describe import describe, picture
from cayley_tilings.gridded.grid import LEVEL, Grid, row_pairs
from cayley_tilings.gridded.gridded_cayley_perm import (
    MAX_DIMENSION,
    GriddedCayleyPerm,
    as_cell,
    unwrap,
    wrap,
)
from cayley_tilings.gridded.patterns import Cell, Gridded, point
from cayley_tilings.gridded.split import Child, child_of
from cayley_tilings.gridded.symmetry import Symmetry, reflect_grid, reflect_statistic
from cayley_tilings.gridded.tracked_statistics import Statistic, Tracked, as_statistic, canonical
from cayley_tilings.patterns.basis import BasisLike, as_basis, require_classical
from cayley_tilings.patterns.cayley_perm import PatternLike
from cayley_tilings.patterns.family import FAMILIES, Family, checked_family
from cayley_tilings.support.arguments import listed, one_of, shown, whole_number
from cayley_tilings.support.stored import check_header, header, reading

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    from comb_spec_searcher import CombinatorialClass

if TYPE_CHECKING:
    from tilings import Tiling


class CayleyTiling(CombinatorialClass[GriddedCayleyPerm], Pictured):
    """The gridded Cayley permutations within `dimensions` that avoid every obstruction and contain
    a member of every requirement list.

    By default the dimensions are the least that hold all the patterns. A cell that no obstruction
    mentions is free. The tiling is simplified at once, and its empty rows and columns are removed,
    which renumbers the cells. With a `family`, the points of each row in `family_rows` (by default
    all) must form a restricted growth function or a matching. `tracked` lists statistics, such as
    `("columns", [0, 1])`; see `track_columns` and `track_rows`.

    >>> rise = GriddedCayleyPerm("12", [(0, 0), (1, 0)])
    >>> tiling = CayleyTiling([rise], [[GriddedCayleyPerm.point_perm((1, 0))]])
    >>> print(tiling)
    +-+-+
    |A|B|
    +-+-+
    A: Av()
    B: Av+()
    Crossing obstructions:
    01: (0, 0), (1, 0)
    >>> len(list(tiling.gridded_perms_of_length(2)))
    5
    """

    _tracked: Tracked = ()

    def __init__(
        self,
        obstructions: Iterable[GriddedCayleyPerm] = (),
        requirements: Iterable[Iterable[GriddedCayleyPerm]] = (),
        dimensions: tuple[int, int] | None = None,
        *,
        family: Family = "cayley",
        family_rows: Iterable[int] | None = None,
        tracked: Iterable[tuple[str, Iterable[int]]] = (),
    ) -> None:
        require_classical((), checked_family(family), "a tiling")
        avoided = _unwrapped(obstructions)
        lists = tuple(_unwrapped(options) for options in listed(requirements, "requirements"))
        used = [cell for group in (avoided, *lists) for _, cells in group for cell in cells]
        width, height = _dimensions(dimensions, used)
        rows = range(height) if family_rows is None else listed(family_rows, "family_rows")
        grid = Grid(
            tuple(product(range(width), range(height))),
            obstructions=avoided,
            requirements=lists,
            family=checked_family(family),
            family_rows=frozenset(whole_number(row, "a row", most=height - 1) for row in rows),
        )
        statistics = [as_statistic(x, (width, height)) for x in listed(tracked, "tracked")]
        simplified = child_of(grid)
        self._grid = simplified.grid
        self._tracked = canonical(s.moved(simplified.to_parent) for s in statistics)
        self._hash: int | None = None

    @classmethod
    def from_string(cls, basis: BasisLike, family: Family = "cayley") -> CayleyTiling:
        """The 1 by 1 tiling of a class. The basis may take any form that `Av` reads.

        >>> CayleyTiling.from_string("231_312_2121").dimensions
        (1, 1)
        """
        patterns = require_classical(as_basis(basis), checked_family(family), "a tiling")
        return cls([GriddedCayleyPerm.single_cell(p, (0, 0)) for p in patterns], family=family)

    @classmethod
    def from_tiling(cls, tiling: Tiling) -> CayleyTiling:
        """The Cayley tiling with the members of a `tilings.Tiling`: it avoids 11 across each row.

        >>> from tilings import Tiling
        >>> tiling = CayleyTiling.from_tiling(Tiling.from_string("123"))
        >>> tiling == CayleyTiling.from_string("11_123")
        True
        """
        from tilings import Tiling

        if not isinstance(tiling, Tiling):
            raise InvalidInputError(f"{shown(tiling)} is not a tilings.Tiling")
        if tiling.assumptions:
            raise InvalidInputError(
                "a tilings.Tiling with assumptions cannot be converted; remove them, and use "
                "track_columns or track_rows"
            )
        convert = GriddedCayleyPerm.from_gridded_perm
        width, height = tiling.dimensions
        cells = [(x, y) for x in range(width) for y in range(height)]
        pairs = combinations_with_replacement(cells, 2)
        obstructions = [wrap((LEVEL, pair)) for pair in pairs if pair[0][1] == pair[1][1]]
        obstructions += [wrap(point(cell)) for cell in cells if cell not in tiling.active_cells]
        obstructions += map(convert, tiling.obstructions)
        return cls(obstructions, [map(convert, x) for x in tiling.requirements], (width, height))

    @property
    def dimensions(self) -> tuple[int, int]:
        """The numbers of columns and rows."""
        return self._grid.dimensions

    @property
    def obstructions(self) -> tuple[GriddedCayleyPerm, ...]:
        """The minimal obstructions in order, those of empty cells and point rows included."""
        grid = self._grid
        empty = set(product(range(grid.dimensions[0]), range(grid.dimensions[1]))) - set(grid.cells)
        pairs = (pair for row in grid.point_rows for pair in row_pairs(grid.cells, row))
        return tuple(sorted(map(wrap, (*map(point, empty), *pairs, *grid.obstructions))))

    @property
    def requirements(self) -> tuple[tuple[GriddedCayleyPerm, ...], ...]:
        """The requirement lists, in order."""
        return tuple(tuple(sorted(map(wrap, options))) for options in self._grid.requirements)

    @property
    def active_cells(self) -> frozenset[Cell]:
        """The cells without a point obstruction."""
        return frozenset(self._grid.cells)

    @property
    def point_cells(self) -> frozenset[Cell]:
        """The cells that must hold a point and avoid every pattern of size 2."""
        return frozenset(self._grid.point_cells())

    @property
    def point_rows(self) -> frozenset[int]:
        """The rows that avoid 12 and 21 throughout, and so hold at most one value."""
        return self._grid.point_rows

    @property
    def family(self) -> Family:
        """The family that the rows in `family_rows` belong to."""
        return self._grid.family

    @property
    def family_rows(self) -> frozenset[int]:
        """The rows whose points must form a member of `family`."""
        return self._grid.family_rows

    @property
    def tracked(self) -> Tracked:
        """The tracked statistics in order, each an axis and its lines."""
        return self._tracked

    @property
    def extra_parameters(self) -> tuple[str, ...]:
        """The names of the tracked statistics: `k_0`, `k_1`, and so on."""
        return tuple([f"k_{index}" for index in range(len(self._tracked))])

    def track_columns(self, columns: Iterable[int]) -> CayleyTiling:
        """The same tiling, also tracking the number of points in some columns.

        >>> CayleyTiling(dimensions=(2, 1)).track_columns([0]).get_terms(1)
        Counter({(1,): 1, (0,): 1})
        """
        return tracking_also(self, as_statistic(("columns", columns), self.dimensions))

    def track_rows(self, rows: Iterable[int]) -> CayleyTiling:
        """The same tiling, also tracking the number of distinct values in some rows.

        >>> sorted(CayleyTiling().track_rows([0]).get_terms(3).items())
        [((1,), 1), ((2,), 6), ((3,), 6)]
        """
        return tracking_also(self, as_statistic(("rows", rows), self.dimensions))

    def untracked(self) -> CayleyTiling:
        """The same tiling, tracking nothing."""
        return with_tracking(self, ())

    def get_parameters(self, obj: GriddedCayleyPerm) -> tuple[int, ...]:
        """The value of each tracked statistic on a member."""
        return tuple([statistic.of(unwrap(obj)) for statistic in self._tracked])

    def possible_parameters(self, n: int) -> Iterator[dict[str, int]]:
        """Every way to give each statistic a value from 0 to `n`."""
        for values in product(range(whole_number(n, "n") + 1), repeat=len(self._tracked)):
            yield dict(zip(self.extra_parameters, values, strict=True))

    def get_minimum_value(self, parameter: str) -> int:
        """The least value of a statistic; 0 if there is no member."""
        (index,) = fixed_parameters(self, {parameter: 0})
        return min((self.get_parameters(g)[index] for g in self.minimal_gridded_perms()), default=0)

    def add_obstruction(self, pattern: PatternLike, positions: Iterable[Cell]) -> CayleyTiling:
        """The tiling of the members that avoid a gridded pattern.

        >>> CayleyTiling().add_obstruction("11", [(0, 0), (0, 0)]) == CayleyTiling.from_string("11")
        True
        """
        gridded = self._inside(GriddedCayleyPerm(pattern, positions))
        return carried(self, child_of(self._grid.avoiding([gridded])))

    def add_requirement(self, pattern: PatternLike, positions: Iterable[Cell]) -> CayleyTiling:
        """The tiling of the members that contain a gridded pattern.

        >>> CayleyTiling().add_requirement("121", [(0, 0)] * 3).minimum_size_of_object()
        3
        """
        return self.add_list_requirement([GriddedCayleyPerm(pattern, positions)])

    def add_list_requirement(self, options: Iterable[GriddedCayleyPerm]) -> CayleyTiling:
        """The tiling of the members that contain at least one of the gridded patterns."""
        inside = [self._inside(option) for option in listed(options, "options")]
        return carried(self, child_of(self._grid.containing(inside)))

    def insert_cell(self, cell: Cell) -> CayleyTiling:
        """The tiling of the members with a point in a cell."""
        return self.add_requirement((0,), [cell])

    def empty_cell(self, cell: Cell) -> CayleyTiling:
        """The tiling of the members with no point in a cell."""
        return self.add_obstruction((0,), [cell])

    def place_point_in_cell(
        self, cell: Cell, direction: place.Direction, tie: place.Tie = "left"
    ) -> CayleyTiling:
        """The members with a point in a cell, with its furthest point in a direction made a point
        cell. Of several highest or lowest points, `tie` says which.

        >>> CayleyTiling().place_point_in_cell((0, 0), "up").point_cells
        frozenset({(1, 1)})
        """
        cells = self._inside(GriddedCayleyPerm.point_perm(cell))[1]
        how = one_of(direction, "direction", place.DIRECTIONS), one_of(tie, "tie", place.TIES)
        if cells[0] not in self._grid.cells:
            return self.insert_cell(cell)
        if not place.can_place(self._grid, cells, *how):
            raise InvalidInputError(
                f"a row of the family {self.family!r} allows only its first lowest point to be "
                "placed, and only when the row is one cell"
            )
        return carried(self, place.place(self._grid, cells, *how).children[1])

    def find_factors(self) -> tuple[CayleyTiling, ...]:
        """The parts that do not interact. They may share point rows, but a tracked one only if it
        is occupied. What is constant on a part, such as that row, is no longer tracked.

        >>> len(CayleyTiling().place_point_in_cell((0, 0), "up").find_factors())
        2
        """
        parts = factor.factors(self._grid)
        if not self._tracked:
            return tuple(tiling_of(part.grid) for part in parts)
        if len(parts) < 2 or (shared := tracking.shared_out(self._grid, self._tracked)) is None:
            return (self,)
        return tuple(tiling_of(p.grid, own) for p, own in zip(parts, shared[0], strict=True))

    def row_and_column_separation(self) -> CayleyTiling:
        """An equivalent tiling in which cells that cannot interleave share no row or column."""
        tiling = tiling_of(self._grid, self._tracked)
        while (split := separate.separation(tiling._grid)) is not None:
            tiling = carried(tiling, split.children[0])
        return tiling

    def reverse(self) -> CayleyTiling:
        """The mirror image from left to right."""
        return reflected(self, "reverse")

    def complement(self) -> CayleyTiling:
        """The mirror image from top to bottom."""
        return reflected(self, "complement")

    def gridded_perms_of_length(self, length: int) -> Iterator[GriddedCayleyPerm]:
        """The members of a size, lazily."""
        return map(wrap, objects.members(self._grid, whole_number(length, "length")))

    def minimal_gridded_perms(self) -> Iterator[GriddedCayleyPerm]:
        """The members that contain no other member, lazily and in order."""
        for found in objects.minimal_members(self._grid):
            yield from sorted(map(wrap, found))

    def is_empty(self) -> bool:
        """Whether there is no member of any size. The answer is exact."""
        return factor.is_empty(self._grid)

    def minimum_size_of_object(self) -> int:
        """The size of the smallest member; 0 if there is none."""
        return 0 if self.is_empty() else factor.minimum_size(self._grid)

    def is_atom(self) -> bool:
        """Whether every cell is a point cell and there is exactly one member."""
        grid = self._grid
        size = len(grid.cells)
        if len(grid.requirements) < size or len(grid.point_cells()) < size:
            return False
        found = objects.minimal_and_other_members(grid)  # Here every member is minimal.
        return next(found, None) is not None and next(found, None) is None

    def objects_of_size(self, n: int, **parameters: int) -> Iterator[GriddedCayleyPerm]:
        """What `comb_spec_searcher` calls `gridded_perms_of_length`. Statistics may be fixed by
        name."""
        members, fixed = self.gridded_perms_of_length(n), fixed_parameters(self, parameters)
        return (
            g for g in members if all(self._tracked[i].of(unwrap(g)) == fixed[i] for i in fixed)
        )

    def to_jsonable(self) -> dict[str, Any]:
        """A dict that `json` can write and `from_dict` reads."""
        return {
            **super().to_jsonable(),
            **header("tiling"),
            "dimensions": list(self.dimensions),
            "obstructions": [gridded.to_jsonable() for gridded in self.obstructions],
            "requirements": [[g.to_jsonable() for g in options] for options in self.requirements],
            "family": self.family,
            "family_rows": sorted(self.family_rows),
            **stored_tracking(self),
        }

    @classmethod
    def from_dict(cls, d: dict[str, Any]) -> CayleyTiling:
        """The inverse of `to_jsonable`."""
        check_header(d, "tiling")
        read = GriddedCayleyPerm.from_dict
        with reading("tiling"):
            return cls(
                map(read, d["obstructions"]),
                [map(read, options) for options in d["requirements"]],
                tuple(d["dimensions"]),
                family=d["family"],
                family_rows=d["family_rows"],
                tracked=d.get("tracked", ()),
            )

    def to_html_representation(self) -> str:
        """The picture, for `comb_spec_searcher`'s drawing of a specification."""
        return self.to_svg(legend=False)

    def to_svg(self, legend: bool = True) -> str:
        """The picture as SVG, with or without a key to its signs."""
        return (with_legend(self._picture()) if legend else self._picture()).to_svg()

    def to_tikz(self, legend: bool = True) -> str:
        """The picture as a `tikzpicture` environment, with or without a key to its signs."""
        return (with_legend(self._picture()) if legend else self._picture()).to_tikz()

    def _picture(self) -> Picture:
        return picture(self._grid, self._tracked)

    def _written(self, base: int) -> str:
        return describe(self._grid, base, self._tracked)

    def _inside(self, gridded: GriddedCayleyPerm) -> Gridded:
        raw = unwrap(gridded)
        _dimensions(self.dimensions, raw[1])
        return raw

    def __contains__(self, gridded: GriddedCayleyPerm) -> bool:
        return objects.is_member(self._grid, unwrap(gridded))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, CayleyTiling)
            and self._grid == other._grid
            and self._tracked == other._tracked
        )

    def __hash__(self) -> int:
        if self._hash is None:
            # Without the family's name, since the hash of text differs between processes.
            self._hash = hash(self._grid[:4]) + sum(hash(s.lines) for s in self._tracked)
        return self._hash

    def __repr__(self) -> str:
        rows = set(self.family_rows)
        more = f", family={self.family!r}, family_rows={rows}" if rows else ""
        more += f", tracked={list(self._tracked)}" if self._tracked else ""
        return f"CayleyTiling({self.obstructions}, {self.requirements}, {self.dimensions}{more})"

    def __str__(self) -> str:
        return self._written(base=0)


def tiling_of(grid: Grid, tracked: Iterable[Statistic] = ()) -> CayleyTiling:
    """The public form of a grid that is simplified already."""
    tiling = CayleyTiling.__new__(CayleyTiling)
    tiling._grid, tiling._hash = grid, None
    if tracked:
        tiling._tracked = canonical(tracked)
    return tiling


def carried(parent: CayleyTiling, child: Child) -> CayleyTiling:
    """A child that tracks what its parent does."""
    return tiling_of(child.grid, [s.moved(child.to_parent) for s in parent._tracked])


def reflected(tiling: CayleyTiling, symmetry: Symmetry) -> CayleyTiling:
    if not FAMILIES[tiling.family].is_unrestricted:
        raise InvalidInputError(f"the family {tiling.family!r} is not closed under {symmetry}")
    moved = [reflect_statistic(s, tiling.dimensions, symmetry) for s in tiling._tracked]
    return tiling_of(reflect_grid(tiling._grid, symmetry), moved)


def with_tracking(tiling: CayleyTiling, tracked: Iterable[Statistic]) -> CayleyTiling:
    """A tiling of the same kind that tracks exactly these."""
    changed = copy(tiling)
    changed._tracked, changed._hash = canonical(tracked), None
    return changed


def tracking_also(tiling: CayleyTiling, statistic: Statistic) -> CayleyTiling:
    return with_tracking(tiling, (*tiling._tracked, statistic))


def stored_tracking(tiling: CayleyTiling) -> dict[str, Any]:
    """The version and the tracking. A tiling with none stays readable by the first release."""
    tracked = [[axis, list(lines)] for axis, lines in tiling._tracked]
    return {"version": 2, "tracked": tracked} if tracked else {}


def fixed_parameters(tiling: Any, parameters: dict[str, int]) -> dict[int, int]:
    """Values of statistics by position, from a user's values by name."""
    names = tiling.extra_parameters
    for name in parameters:
        if name not in names:
            known = ", ".join(names) or "nothing"
            raise InvalidInputError(f"{shown(name)} is not tracked; the tiling tracks {known}")
    return {names.index(name): whole_number(value, name) for name, value in parameters.items()}


def grid_of(tiling: CayleyTiling) -> Grid:
    return tiling._grid


def _unwrapped(items: Iterable[GriddedCayleyPerm]) -> tuple[Gridded, ...]:
    return tuple(map(unwrap, listed(items, "the gridded patterns")))


def _dimensions(given: tuple[int, int] | None, cells: Iterable[Cell]) -> tuple[int, int]:
    if given is None:
        columns, rows = zip((0, 0), *cells, strict=True)
        return max(columns) + 1, max(rows) + 1
    if len(listed(given, "dimensions")) != 2:
        raise InvalidInputError(f"dimensions are (columns, rows), not {shown(given)}")
    width, height = (whole_number(side, "a dimension", most=MAX_DIMENSION) for side in given)
    for cell in map(as_cell, cells):
        if cell[0] >= width or cell[1] >= height:
            raise InvalidInputError(f"the cell {cell} is outside the {width} by {height} tiling")
    return width, height
