"""Reverse and complement."""

from __future__ import annotations

from collections.abc import Iterator

from comb_spec_searcher import SymmetryStrategy

from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.symmetry import SYMMETRIES, Symmetry, reflect, reflect_statistic
from cayley_tilings.gridded.tiling import CayleyTiling, reflected
from cayley_tilings.gridded.tracked_statistics import Statistic
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.strategies.base import Children, Objects, UnionStrategy
from cayley_tilings.support.arguments import one_of


class Reflection(UnionStrategy, SymmetryStrategy[CayleyTiling, GriddedCayleyPerm]):
    """A tiling has as many members as its reverse, complement or reverse-complement.

    >>> rule = Reflection("reverse")(CayleyTiling.from_string("112"))
    >>> rule.children == (CayleyTiling.from_string("211"),)
    True
    """

    parameters = ("symmetry",)

    def __init__(self, symmetry: Symmetry) -> None:
        super().__init__()
        self.symmetry = one_of(symmetry, "symmetry", SYMMETRIES)

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        if not FAMILIES[comb_class.family].is_unrestricted or comb_class.is_empty():
            return None
        return (reflected(comb_class, self.symmetry),)

    def _moved(self, tiling: CayleyTiling) -> list[list[Statistic]]:
        return [[reflect_statistic(s, tiling.dimensions, self.symmetry) for s in tiling.tracked]]

    def forward_map(
        self, comb_class: CayleyTiling, obj: GriddedCayleyPerm, children: Children | None = None
    ) -> Objects:
        return (wrap(reflect(unwrap(obj), comb_class.dimensions, self.symmetry)),)

    def backward_map(
        self, comb_class: CayleyTiling, objs: Objects, children: Children | None = None
    ) -> Iterator[GriddedCayleyPerm]:
        yield wrap(reflect(unwrap(objs[0]), comb_class.dimensions, self.symmetry))

    def formal_step(self) -> str:
        return f"take the {self.symmetry}"
