"""The gridded Cayley permutation, as an immutable value."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import TYPE_CHECKING, Any

from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.drawing.plots import gridded_picture
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.patterns.cayley_perm import CayleyPerm, PatternLike, as_cayley_perm, trusted
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.support.arguments import shown, whole_number
from cayley_tilings.support.stored import reading

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    from comb_spec_searcher import CombinatorialObject

if TYPE_CHECKING:
    from tilings import GriddedPerm

MAX_DIMENSION = 200


@total_ordering
class GriddedCayleyPerm(CombinatorialObject, Pictured):
    """A Cayley permutation with a cell (column, row) for each entry. Columns never fall from left
    to right, rows never fall as values rise, and equal values share a row.

    >>> gridded = GriddedCayleyPerm("212", [(0, 1), (0, 0), (1, 1)])
    >>> print(gridded)
    101: (0, 1), (0, 0), (1, 1)
    >>> gridded.contains(GriddedCayleyPerm("11", [(0, 1), (1, 1)]))
    True
    """

    def __init__(self, pattern: PatternLike = (), positions: Iterable[Cell] = ()) -> None:
        word = tuple(as_cayley_perm(pattern))
        if not isinstance(positions, Iterable):
            raise InvalidInputError(f"{shown(positions)} is not a list of cells")
        cells = tuple(map(as_cell, positions))
        if len(cells) != len(word):
            raise InvalidInputError(f"a pattern of size {len(word)} cannot have {len(cells)} cells")
        if not patterns.is_consistent((word, cells)):
            raise InvalidInputError(
                f"the cells {shown(cells)} do not fit the pattern {shown(word)}: columns must "
                "follow the positions, and rows the values"
            )
        self._raw: Gridded = (word, cells)

    @classmethod
    def single_cell(cls, pattern: PatternLike, cell: Cell) -> GriddedCayleyPerm:
        """The pattern with all its points in one cell.

        >>> print(GriddedCayleyPerm.single_cell("11", (0, 2)))
        00: (0, 2), (0, 2)
        """
        word = as_cayley_perm(pattern)
        return cls(word, [cell] * len(word))

    @classmethod
    def point_perm(cls, cell: Cell) -> GriddedCayleyPerm:
        """One point in a cell.

        >>> print(GriddedCayleyPerm.point_perm((1, 0)))
        0: (1, 0)
        """
        return cls((0,), [cell])

    @classmethod
    def from_gridded_perm(cls, gridded: GriddedPerm) -> GriddedCayleyPerm:
        """The same points as a `tilings.GriddedPerm`.

        >>> from tilings import GriddedPerm
        >>> print(GriddedCayleyPerm.from_gridded_perm(GriddedPerm((1, 0), [(0, 1), (0, 0)])))
        10: (0, 1), (0, 0)
        """
        if not (hasattr(gridded, "patt") and hasattr(gridded, "pos")):
            raise InvalidInputError(f"{shown(gridded)} is not a tilings.GriddedPerm")
        return cls(gridded.patt, gridded.pos)

    @property
    def patt(self) -> CayleyPerm:
        """The underlying Cayley permutation."""
        return trusted(self._raw[0])

    @property
    def pos(self) -> tuple[Cell, ...]:
        """The cell of each entry."""
        return self._raw[1]

    def contains(self, *others: GriddedCayleyPerm) -> bool:
        """Whether each of the others occurs in it, in the same cells."""
        return all(patterns.contains(self._raw, unwrap(other)) for other in others)

    def avoids(self, *others: GriddedCayleyPerm) -> bool:
        """Whether none of the others occurs in it, in the same cells."""
        return not any(patterns.contains(self._raw, unwrap(other)) for other in others)

    def occurrences_in(self, other: GriddedCayleyPerm) -> Iterator[tuple[int, ...]]:
        """The zero-based index tuples at which it occurs in another.

        >>> word = GriddedCayleyPerm("111", [(0, 0), (1, 0), (1, 0)])
        >>> list(GriddedCayleyPerm.point_perm((1, 0)).occurrences_in(word))
        [(1,), (2,)]
        """
        return patterns.occurrences(self._raw, unwrap(other))

    def to_jsonable(self) -> dict[str, Any]:
        """A dict of lists, which `from_dict` reads."""
        return {"patt": list(self._raw[0]), "pos": [list(cell) for cell in self.pos]}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> GriddedCayleyPerm:
        """The inverse of `to_jsonable`."""
        with reading("gridded Cayley permutation"):
            return cls(CayleyPerm(data["patt"]), data["pos"])

    def _picture(self) -> Picture:
        return gridded_picture(*self._raw)

    def __len__(self) -> int:
        return len(self._raw[0])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GriddedCayleyPerm) and self._raw == other._raw

    def __lt__(self, other: GriddedCayleyPerm) -> bool:
        return (len(self), self._raw) < (len(other), other._raw)

    def __hash__(self) -> int:
        return hash(self._raw)

    def __repr__(self) -> str:
        return f"GriddedCayleyPerm({self._raw[0]}, {self._raw[1]})"

    def __str__(self) -> str:
        return write_gridded(self._raw, base=0)


def write_gridded(gridded: Gridded, base: int) -> str:
    pattern, cells = gridded
    return f"{write_word(pattern, base)}: {', '.join(map(str, cells))}".rstrip(": ")


def wrap(raw: Gridded) -> GriddedCayleyPerm:
    """The public form of a gridded pattern that is known to be consistent."""
    gridded = GriddedCayleyPerm.__new__(GriddedCayleyPerm)
    gridded._raw = raw
    return gridded


def unwrap(gridded: object) -> Gridded:
    if not isinstance(gridded, GriddedCayleyPerm):
        raise InvalidInputError(f"{shown(gridded)} is not a GriddedCayleyPerm")
    return gridded._raw


def as_cell(cell: Any) -> Cell:
    if not isinstance(cell, (tuple, list)) or len(cell) != 2:
        raise InvalidInputError(f"{shown(cell)} is not a cell; write one as (column, row)")
    most = MAX_DIMENSION - 1
    return whole_number(cell[0], "a column", most=most), whole_number(cell[1], "a row", most=most)
