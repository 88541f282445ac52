"""Factoring."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from comb_spec_searcher import CartesianProductStrategy

from cayley_tilings.gridded import factor
from cayley_tilings.gridded import tracked_statistics as tracking
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.specifications.tracked_sum import Summand, TrackedSum
from cayley_tilings.strategies.base import Children, Objects, Parameters, applied, factor_of
from cayley_tilings.strategies.reversal import ReversibleRule


class Factoring(Parameters, CartesianProductStrategy[CayleyTiling, GriddedCayleyPerm]):
    """A tiling is the product of the parts that do not interact, which may share point rows.

    >>> len(Factoring()(CayleyTiling().place_point_in_cell((0, 0), "left")).children)
    2
    """

    def __init__(self) -> None:
        super().__init__(inferrable=True)

    def __call__(self, comb_class: CayleyTiling, children: Children | None = None) -> Any:
        return ReversibleRule(self, comb_class, applied(self, comb_class, children))

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        if len(factor.factors(grid_of(comb_class))) < 2 or comb_class.is_empty():
            return None
        parts = comb_class.find_factors()
        return parts if len(parts) > 1 else None

    def is_reversible(self, comb_class: CayleyTiling) -> bool:
        return not comb_class.tracked

    def constructor(self, comb_class: CayleyTiling, children: Children | None = None) -> Any:
        if not comb_class.tracked:
            return super().constructor(comb_class, children)
        children = children or self(comb_class).children
        shared = tracking.shared_out(grid_of(comb_class), comb_class.tracked)
        assert shared is not None
        factors = tuple(map(factor_of, range(len(children)), children, shared[0]))
        return TrackedSum(comb_class, children, [Summand(factors, shared[1])])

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
