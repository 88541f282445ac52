"""The Cayley tiling: the public face of a grid and of the algorithms on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations_with_replacement, product
from typing import TYPE_CHECKING, Any

from comb_spec_searcher import CombinatorialClass

from cayley_tilings.arguments import listed, one_of, shown, whole_number
from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.gridded import factor, objects, place, separate
from cayley_tilings.gridded.describe import describe, picture
from cayley_tilings.gridded.grid import LEVEL, Grid, row_pairs, simplify
from cayley_tilings.gridded.gridded_cayley_perm import (
    MAX_DIMENSION,
    GriddedCayleyPerm,
    as_cell,
    unwrap,
    wrap,
)
from cayley_tilings.gridded.patterns import Cell, Gridded, point
from cayley_tilings.gridded.symmetry import Symmetry, reflect_grid
from cayley_tilings.patterns.basis import BasisLike, as_basis
from cayley_tilings.patterns.cayley_perm import PatternLike
from cayley_tilings.patterns.family import Family, checked_family
from cayley_tilings.stored import check_header, header, reading

if TYPE_CHECKING:
    from tilings import Tiling


class CayleyTiling(CombinatorialClass[GriddedCayleyPerm], Pictured):
    """The gridded Cayley permutations within `dimensions` that avoid every obstruction and contain
    a member of every requirement list.

    By default the dimensions are the least that hold all the patterns. A cell that no obstruction
    mentions is free. The tiling is simplified at once, and its empty rows and columns are removed,
    which renumbers the cells. With a `family`, the points of each row in `family_rows` (by default
    all) must form a restricted growth function or a matching.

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

    def __init__(
        self,
        obstructions: Iterable[GriddedCayleyPerm] = (),
        requirements: Iterable[Iterable[GriddedCayleyPerm]] = (),
        dimensions: tuple[int, int] | None = None,
        *,
        family: Family = "cayley",
        family_rows: Iterable[int] | None = None,
    ) -> None:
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
        self._grid = simplify(grid).grid
        self._hash: int | None = None

    @classmethod
    def from_string(cls, basis: BasisLike, family: Family = "cayley") -> CayleyTiling:
        """The 1 by 1 tiling of a class. The basis may take any form that `Av` reads.

        >>> CayleyTiling.from_string("231_312_2121").dimensions
        (1, 1)
        """
        return cls(
            [GriddedCayleyPerm.single_cell(p, (0, 0)) for p in as_basis(basis)], family=family
        )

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
            raise InvalidInputError("a tiling that tracks a statistic cannot be converted")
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

    def add_obstruction(self, pattern: PatternLike, positions: Iterable[Cell]) -> CayleyTiling:
        """The tiling of the members that avoid a gridded pattern.

        >>> CayleyTiling().add_obstruction("11", [(0, 0), (0, 0)]) == CayleyTiling.from_string("11")
        True
        """
        gridded = self._inside(GriddedCayleyPerm(pattern, positions))
        return tiling_of(simplify(self._grid.avoiding([gridded])).grid)

    def add_requirement(self, pattern: PatternLike, positions: Iterable[Cell]) -> CayleyTiling:
        """The tiling of the members that contain a gridded pattern.

        >>> CayleyTiling().add_requirement("121", [(0, 0)] * 3).minimum_size_of_object()
        3
        """
        return self.add_list_requirement([GriddedCayleyPerm(pattern, positions)])

    def add_list_requirement(self, options: Iterable[GriddedCayleyPerm]) -> CayleyTiling:
        """The tiling of the members that contain at least one of the gridded patterns."""
        inside = [self._inside(option) for option in listed(options, "options")]
        return tiling_of(simplify(self._grid.containing(inside)).grid)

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
        return tiling_of(place.place(self._grid, cells, *how).children[1].grid)

    def find_factors(self) -> tuple[CayleyTiling, ...]:
        """The parts that do not interact. They may share point rows.

        >>> len(CayleyTiling().place_point_in_cell((0, 0), "up").find_factors())
        2
        """
        return tuple(tiling_of(part.grid) for part in factor.factors(self._grid))

    def row_and_column_separation(self) -> CayleyTiling:
        """An equivalent tiling in which cells that cannot interleave share no row or column."""
        grid = self._grid
        while (split := separate.separation(grid)) is not None:
            grid = split.children[0].grid
        return tiling_of(grid)

    def reverse(self) -> CayleyTiling:
        """The mirror image from left to right."""
        return self._reflected("reverse")

    def complement(self) -> CayleyTiling:
        """The mirror image from top to bottom."""
        return self._reflected("complement")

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
        found = objects.members(grid, size)
        return next(found, None) is not None and next(found, None) is None

    def objects_of_size(self, n: int, **parameters: int) -> Iterator[GriddedCayleyPerm]:
        """What `comb_spec_searcher` calls `gridded_perms_of_length`."""
        return self.gridded_perms_of_length(n)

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
            )

    def to_html_representation(self) -> str:
        """The picture, for `comb_spec_searcher`'s drawing of a specification."""
        return self.to_svg()

    def _picture(self) -> Picture:
        return picture(self._grid)

    def _written(self, base: int) -> str:
        return describe(self._grid, base)

    def _inside(self, gridded: GriddedCayleyPerm) -> Gridded:
        raw = unwrap(gridded)
        _dimensions(self.dimensions, raw[1])
        return raw

    def _reflected(self, symmetry: Symmetry) -> CayleyTiling:
        if self.family != "cayley":
            raise InvalidInputError(f"the family {self.family!r} is not closed under {symmetry}")
        return tiling_of(reflect_grid(self._grid, symmetry))

    def __contains__(self, gridded: GriddedCayleyPerm) -> bool:
        return objects.is_member(self._grid, unwrap(gridded))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CayleyTiling) and self._grid == other._grid

    def __hash__(self) -> int:
        if self._hash is None:
            # Without the family's name, since the hash of text differs between processes.
            self._hash = hash(self._grid[:4])
        return self._hash

    def __repr__(self) -> str:
        rows = set(self.family_rows)
        family = f", family={self.family!r}, family_rows={rows}" if rows else ""
        return f"CayleyTiling({self.obstructions}, {self.requirements}, {self.dimensions}{family})"

    def __str__(self) -> str:
        return self._written(base=0)


def tiling_of(grid: Grid) -> CayleyTiling:
    """The public form of a grid that is simplified already."""
    tiling = CayleyTiling.__new__(CayleyTiling)
    tiling._grid, tiling._hash = grid, None
    return tiling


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
