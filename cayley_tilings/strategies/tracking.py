"""The strategies that add and move tracking, and the verification of a tracked atom."""

from __future__ import annotations

from abc import abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import sympy
from comb_spec_searcher import AtomStrategy, StrategyFactory, VerificationStrategy

from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm
from cayley_tilings.gridded.tiling import CayleyTiling, tracking_also, with_tracking
from cayley_tilings.gridded.tracked_statistics import (
    Axis,
    Statistic,
    as_statistic,
    canonical,
    images,
)
from cayley_tilings.specifications.tracked_sum import Factor, Summand, TrackedSum
from cayley_tilings.strategies.base import Children, ForwardStrategy, Objects, Parameters, factor_of


class OneWayStrategy(ForwardStrategy):
    """A rule with one child, of the same size."""

    _stored_version = 2

    @abstractmethod
    def _summand(self, tiling: CayleyTiling, child: CayleyTiling) -> Summand: ...

    def constructor(self, comb_class: CayleyTiling, children: Children | None = None) -> TrackedSum:
        children = children or self(comb_class).children
        return TrackedSum(comb_class, children, [self._summand(comb_class, children[0])])

    def forward_map(
        self, comb_class: CayleyTiling, obj: GriddedCayleyPerm, children: Children | None = None
    ) -> Objects:
        return (obj,)

    def backward_map(
        self, comb_class: CayleyTiling, objs: Objects, children: Children | None = None
    ) -> Iterator[GriddedCayleyPerm]:
        assert objs[0] is not None
        yield objs[0]

    def shifts(self, comb_class: CayleyTiling, children: Children | None = None) -> tuple[int, ...]:
        return (0,)

    @staticmethod
    def get_eq_symbol() -> str:
        return "↣"


class AddTracking(OneWayStrategy):
    """Count a tiling by tracking one more statistic, and then setting its variable to 1.

    >>> AddTracking("rows", [0])(CayleyTiling()).children[0].tracked
    (('rows', (0,)),)
    """

    parameters = ("axis", "lines")

    def __init__(self, axis: Axis, lines: Iterable[int]) -> None:
        super().__init__(inferrable=True, possibly_empty=False, workable=False)
        self.axis, self.lines = as_statistic((axis, lines))

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        statistic = Statistic(self.axis, self.lines)
        if not self.lines or self.lines[-1] >= comb_class.dimensions[self.axis == "rows"]:
            return None
        if statistic in comb_class.tracked or comb_class.is_empty():
            return None
        return (tracking_also(comb_class, statistic),)

    def _summand(self, tiling: CayleyTiling, child: CayleyTiling) -> Summand:
        return Summand((factor_of(0, child, tiling.tracked),), (0,) * len(tiling.tracked))

    def formal_step(self) -> str:
        return f"track {Statistic(self.axis, self.lines)}"


class AddTrackingFactory(Parameters, StrategyFactory[CayleyTiling]):
    """For each statistic of a tiling, the rule that counts the tiling without it by this one.

    >>> [rule.comb_class.tracked for rule in AddTrackingFactory()(CayleyTiling().track_rows([0]))]
    [()]
    """

    def __call__(self, comb_class: CayleyTiling) -> Iterator[Any]:
        for statistic in comb_class.tracked:
            fewer = with_tracking(comb_class, set(comb_class.tracked) - {statistic})
            if not fewer.is_empty():
                yield AddTracking(*statistic)(fewer)

    def __str__(self) -> str:
        return "adding tracking"


class MoveTracking(OneWayStrategy):
    """If one statistic counts all the lines of another and more, track only the difference.

    >>> nested = CayleyTiling(dimensions=(2, 1)).track_columns([0]).track_columns([0, 1])
    >>> MoveTracking()(nested).children[0].tracked
    (('columns', (0,)), ('columns', (1,)))
    """

    def __init__(self) -> None:
        super().__init__(ignore_parent=True, inferrable=True, possibly_empty=False)

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        if len(comb_class.tracked) < 2:
            return None
        child = with_tracking(comb_class, (s for parts in _unnested(comb_class) for s in parts))
        return None if child == comb_class or child.is_empty() else (child,)

    def _summand(self, tiling: CayleyTiling, child: CayleyTiling) -> Summand:
        factor = Factor(0, images(child.tracked, _unnested(tiling)))
        return Summand((factor,), (0,) * len(tiling.tracked))

    def formal_step(self) -> str:
        return "track the differences of nested statistics"


def _unnested(tiling: CayleyTiling) -> list[list[Statistic]]:
    """Each statistic as a sum of statistics none of which lies within another."""
    sums = [[statistic] for statistic in tiling.tracked]
    while True:
        used = canonical(statistic for parts in sums for statistic in parts)
        nested = [
            (a, b) for a in used for b in used if a.axis == b.axis and {*a.lines} < {*b.lines}
        ]
        if not nested:
            return sums
        inner, outer = nested[0]
        for parts in sums:
            if outer in parts:
                parts.remove(outer)
                parts += inner, outer.without(inner.lines)


class TrackedAtom(Parameters, VerificationStrategy[CayleyTiling, GriddedCayleyPerm]):
    """Verify a tracked tiling that has one member, which the stock `AtomStrategy` cannot count.

    >>> point = CayleyTiling.from_string("11_12_21").insert_cell((0, 0))
    >>> TrackedAtom().get_genf(point.track_rows([0]))
    k_0*x
    """

    def __init__(self) -> None:
        super().__init__(ignore_parent=True)

    def verified(self, comb_class: CayleyTiling) -> bool:
        return bool(comb_class.extra_parameters) and comb_class.is_atom()

    def formal_step(self) -> str:
        return "is atom"

    def get_genf(self, comb_class: CayleyTiling, funcs: Any = None) -> Any:
        size = comb_class.minimum_size_of_object()
        return comb_class.initial_conditions(size)[size] * sympy.Symbol("x") ** size

    def get_terms(self, comb_class: CayleyTiling, n: int) -> Any:
        return Counter(dict.fromkeys(self.get_objects(comb_class, n), 1))

    def get_objects(self, comb_class: CayleyTiling, n: int) -> Any:
        fits = n == comb_class.minimum_size_of_object()
        return comb_class.get_objects(n) if fits else defaultdict(list)

    def random_sample_object_of_size(
        self, comb_class: CayleyTiling, n: int, **parameters: int
    ) -> GriddedCayleyPerm:
        return next(comb_class.objects_of_size(n, **parameters))


def atoms() -> list[Any]:
    """The verification of atoms. The first strategy that applies is used."""
    return [TrackedAtom(), AtomStrategy()]
