"""Strategies that make a tiling simpler without a choice: inferral and separation."""

from __future__ import annotations

from cayley_tilings.gridded import infer, separate
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.split import Split
from cayley_tilings.strategies.base import SplitStrategy


class _Equivalence(SplitStrategy):
    def __init__(self) -> None:
        super().__init__(ignore_parent=True, possibly_empty=False)


class ObstructionTransitivity(_Equivalence):
    """Infer how two cells of a row or column compare from an occupied cell between them.

    >>> print(ObstructionTransitivity())
    add the obstructions that follow by transitivity
    """

    def _split(self, grid: Grid) -> Split | None:
        return infer.transitivity(grid)

    def formal_step(self) -> str:
        return "add the obstructions that follow by transitivity"


class ObstructionInferral(_Equivalence):
    """Forbid each point, pair in a line, and part of an obstruction that no member contains.

    >>> from cayley_tilings import CayleyTiling
    >>> rule = ObstructionInferral()(CayleyTiling.from_string("12", family="rgf"))
    >>> rule.children[0].point_rows
    frozenset({0})
    """

    def _split(self, grid: Grid) -> Split | None:
        return infer.inferral(grid)[0]

    def formal_step(self) -> str:
        return "forbid patterns that no member contains"


class RowColumnSeparation(_Equivalence):
    """Give cells that cannot interleave rows or columns of their own.

    >>> from cayley_tilings import CayleyTiling, GriddedCayleyPerm
    >>> cells = [(0, 0), (1, 0)]
    >>> below = CayleyTiling([GriddedCayleyPerm("21", cells), GriddedCayleyPerm("11", cells)])
    >>> RowColumnSeparation()(below).children[0].dimensions
    (2, 2)
    """

    def _split(self, grid: Grid) -> Split | None:
        return separate.separation(grid)

    def formal_step(self) -> str:
        return "separate rows and columns"


class BoundarySeparation(SplitStrategy):
    """Separate a row whose lower cells are weakly below its upper cells: either they share no
    value, or the value at their boundary gets a point row.

    >>> from cayley_tilings import CayleyTiling, GriddedCayleyPerm
    >>> weakly_below = CayleyTiling([GriddedCayleyPerm("21", [(0, 0), (1, 0)])])
    >>> [child.dimensions for child in BoundarySeparation()(weakly_below).children]
    [(2, 2), (2, 3)]
    """

    def __init__(self) -> None:
        super().__init__(ignore_parent=True)

    def _split(self, grid: Grid) -> Split | None:
        return separate.boundary_separation(grid)

    def formal_step(self) -> str:
        return "separate a row, without or with a shared boundary value"
