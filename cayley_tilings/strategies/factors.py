"""Factoring."""

from __future__ import annotations

from collections.abc import Iterator

from comb_spec_searcher import CartesianProductStrategy

from cayley_tilings.gridded import factor
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of, tiling_of
from cayley_tilings.strategies.base import Children, Objects, Parameters


class Factoring(Parameters, CartesianProductStrategy[CayleyTiling, GriddedCayleyPerm]):
    """A tiling is the product of the parts that do not interact, which may share point rows.

    >>> len(Factoring()(CayleyTiling().place_point_in_cell((0, 0), "left")).children)
    2
    """

    def __init__(self) -> None:
        super().__init__(inferrable=True)

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        parts = factor.factors(grid_of(comb_class))
        if len(parts) < 2 or comb_class.is_empty():
            return None
        return tuple(tiling_of(part.grid) for part in parts)

    def forward_map(
        self, comb_class: CayleyTiling, obj: GriddedCayleyPerm, children: Children | None = None
    ) -> Objects:
        return tuple(map(wrap, factor.take_apart(factor.factors(grid_of(comb_class)), unwrap(obj))))

    def backward_map(
        self, comb_class: CayleyTiling, objs: Objects, children: Children | None = None
    ) -> Iterator[GriddedCayleyPerm]:
        grid = grid_of(comb_class)
        yield wrap(factor.put_together(grid, factor.factors(grid), list(map(unwrap, objs))))

    def formal_step(self) -> str:
        return "factor"
