"""Fusion of two columns, of two rows, and of a point row with a row."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from comb_spec_searcher import StrategyFactory
from comb_spec_searcher.exception import StrategyDoesNotApply
from comb_spec_searcher.strategies import NonBijectiveRule

from cayley_tilings.gridded.fuse import Fused, fuse
from cayley_tilings.gridded.grid import occupied
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of, tiling_of
from cayley_tilings.gridded.tracked_statistics import AXES, Axis, Statistic, Vector
from cayley_tilings.insertion.encoding.letters import EncodingName, checked_encoding
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.specifications.tracked_sum import Division, Summand
from cayley_tilings.strategies.base import Children, Objects, Parameters, applied, factor_of
from cayley_tilings.strategies.placements import Placement, RowAndColumnPlacementFactory
from cayley_tilings.strategies.requirements import RequirementInsertion
from cayley_tilings.strategies.tracking import OneWayStrategy
from cayley_tilings.support.arguments import one_of, whole_number

_MOST_CELLS_PLACED_EARLY = 3


class FusionRule(NonBijectiveRule[CayleyTiling, GriddedCayleyPerm]):
    """One object of the child stands for several of the parent, with different statistics."""

    def divided(self, obj: GriddedCayleyPerm, first: int) -> GriddedCayleyPerm:
        """The object of the parent that has so many points or values in the first line."""
        strategy: Any = self.strategy
        return wrap(strategy._applied(self.comb_class).backward(unwrap(obj), first))

    def random_sample_object_of_size(self, n: int, **parameters: int) -> GriddedCayleyPerm:
        constructor: Any = self.constructor
        count = self.count_objects_of_size(n, **parameters)
        objects, first = constructor.sample(count, self.subsamplers, self.subrecs, n, parameters)
        if constructor.summands[0].division is None:
            return next(self.backward_map(objects))
        return self.divided(objects[0], first)

    def _ensure_level_objects(self, n: int) -> None:
        assert self.subobjects is not None
        while n >= len(self.objects_cache):
            found = defaultdict(list)
            for objects in self.subobjects[0](len(self.objects_cache)).values():
                for member in (member for obj in objects for member in self.backward_map((obj,))):
                    found[self.comb_class.get_parameters(member)].append(member)
            self.objects_cache.append(found)

    def _forward_order(self, obj: GriddedCayleyPerm, image: Objects, data: object = None) -> int:
        return list(self.backward_map(image)).index(obj)

    def _backward_order_item(self, idx: int, objs: Objects, data: object = None) -> Any:
        return list(self.backward_map(objs))[idx]


class Fusion(OneWayStrategy):
    """Count columns or rows `index` and `index + 1` as one line, with a boundary anywhere in it.

    The child tracks the points of the fused column, or the values of the fused row. Either line
    may be required to be occupied, and one of two rows may be a point row. If both are occupied,
    the child requires two points or values, or with `as_slot` only one.

    >>> rule = Fusion("columns", 0)(CayleyTiling(dimensions=(2, 1)).track_columns([0]))
    >>> rule.get_equation(lambda tiling: tiling.get_function(lambda t: t.dimensions[0]))
    Eq(F_2(x, k_0), (k_0*F_1(x, k_0) - F_1(x, 1))/(k_0 - 1))
    """

    parameters = ("axis", "index", "as_slot")

    def __init__(self, axis: Axis, index: int, as_slot: bool = False) -> None:
        super().__init__(ignore_parent=bool(as_slot), inferrable=True, possibly_empty=False)
        self.axis = one_of(axis, "axis", AXES)
        self.index = whole_number(index, "index")
        self.as_slot = bool(as_slot)

    def __call__(self, comb_class: CayleyTiling, children: Children | None = None) -> FusionRule:
        return FusionRule(self, comb_class, applied(self, comb_class, children))

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        fused = self._fused(comb_class)
        if fused is None or comb_class.is_empty():
            return None
        tracked = [_on_child(statistic, fused) for statistic in comb_class.tracked]
        if not _is_bijective(fused):
            tracked.append(fused.statistic([self.index]))
        return (tiling_of(fused.child.grid, tracked),)

    def forward_map(
        self, comb_class: CayleyTiling, obj: GriddedCayleyPerm, children: Children | None = None
    ) -> Objects:
        return (wrap(self._applied(comb_class).forward(unwrap(obj))),)

    def backward_map(
        self, comb_class: CayleyTiling, objs: Objects, children: Children | None = None
    ) -> Iterator[GriddedCayleyPerm]:
        fused, word = self._applied(comb_class), unwrap(objs[0])
        division = Division(0, ((), ()), fused.least, fused.point_side, fused.required)
        for first in division.shares(fused.statistic([self.index]).of(word)):
            yield wrap(fused.backward(word, first))

    def formal_step(self) -> str:
        return f"fuse {self.axis} {self.index} and {self.index + 1}"

    def _summand(self, tiling: CayleyTiling, child: CayleyTiling) -> Summand:
        fused = self._applied(tiling)
        factor = factor_of(0, child, [_on_child(s, fused) for s in tiling.tracked])

        def counts(side: int) -> Vector:
            line = self.index + side
            return tuple(int(s.axis == self.axis and line in s.lines) for s in tiling.tracked)

        if _is_bijective(fused):
            assert fused.point_side is not None
            sides = zip(counts(fused.point_side), counts(1 - fused.point_side), strict=True)
            return Summand((factor,), tuple(point - row for point, row in sides))
        statistic = child.tracked.index(fused.statistic([self.index]))
        how = fused.least, fused.point_side, fused.required
        division = Division(statistic, (counts(0), counts(1)), *how)
        return Summand((factor,), (0,) * len(tiling.tracked), division)

    def _fused(self, tiling: CayleyTiling) -> Fused | None:
        return fuse(grid_of(tiling), self.axis, self.index, self.as_slot)

    def _applied(self, tiling: CayleyTiling) -> Fused:
        if (fused := self._fused(tiling)) is None:
            raise StrategyDoesNotApply(f"{self!r} does not apply")
        return fused


def _is_bijective(fused: Fused) -> bool:
    """Whether an occupied point row takes the extreme value, so that nothing need be tracked."""
    occupied_point_row = fused.point_side is not None and fused.least[fused.point_side]
    return bool(occupied_point_row) and fused.required == sum(fused.least)


def _on_child(statistic: Statistic, fused: Fused) -> Statistic:
    """The part of a statistic that does not depend on the boundary."""
    if statistic.axis != fused.axis:
        return statistic.moved(fused.child.to_parent)
    dropped = [fused.index, fused.index + 1]
    if _is_bijective(fused):
        dropped = [fused.index + (fused.point_side or 0)]
    return fused.statistic(statistic.without(dropped).lines)


class FusionFactory(Parameters, StrategyFactory[CayleyTiling]):
    """Every fusion that leaves at most `max_tracked` statistics. A point row is first made empty
    or occupied, since it then fuses without tracking.

    With `slots`, the name of an insertion encoding, only its first two slots that fuse do so, and
    the tiling is then finished with.

    >>> print(*FusionFactory()(CayleyTiling(dimensions=(2, 2))), sep="; ")
    fuse columns 0 and 1; fuse rows 0 and 1
    """

    parameters = ("max_tracked", "slots")

    def __init__(self, max_tracked: int | None = None, slots: EncodingName | None = None) -> None:
        self.max_tracked = None if max_tracked is None else whole_number(max_tracked, "max_tracked")
        self.slots = None if slots is None else checked_encoding(slots)

    def __call__(self, comb_class: CayleyTiling) -> Iterator[Any]:
        axes = AXES if self.slots is None else [AXES[ENCODINGS[self.slots].from_the_left]]
        for axis in axes:
            for index in range(comb_class.dimensions[axis == "rows"] - 1):
                fusion = Fusion(axis, index, as_slot=self.slots is not None)
                if (fused := fusion._fused(comb_class)) is None:
                    continue
                side = fused.point_side
                if self.slots is None and side is not None and not fused.least[side]:
                    yield from self._through_point_row(comb_class, fusion, index + side)
                elif self._allows(fusion, comb_class):
                    yield fusion
                    if self.slots is not None:
                        return

    def _through_point_row(self, tiling: CayleyTiling, fusion: Fusion, row: int) -> Iterator[Any]:
        decision = RequirementInsertion(map(wrap, occupied(grid_of(tiling).row(row))))
        children = decision.decomposition_function(tiling)
        if children is not None and self._allows(fusion, children[1]):
            # The fusion comes first, so that inferral has not yet changed its tiling.
            yield fusion(children[1])
            yield decision
        elif self._allows(fusion, tiling):
            yield fusion

    def _allows(self, fusion: Fusion, tiling: CayleyTiling) -> bool:
        children = fusion.decomposition_function(tiling)
        if children is None or self.max_tracked is None:
            return children is not None
        return len(children[0].tracked) <= max(self.max_tracked, len(tiling.tracked))

    def __str__(self) -> str:
        return "fusion" if self.slots is None else f"fusion of {self.slots} slots"


class OuterRowPlacementFactory(RowAndColumnPlacementFactory):
    """Place the highest or lowest point of a small tiling with no requirement, if it is one row or
    that point's row is a point row beside one other.

    This is the vertical insertion encoding, in which columns fuse most often. As an initial
    strategy it takes a search deep there before the other placements make it wide.

    >>> len(list(OuterRowPlacementFactory()(CayleyTiling())))
    4
    """

    def __call__(self, comb_class: CayleyTiling) -> Iterator[Placement]:
        grid, height = grid_of(comb_class), comb_class.dimensions[1]
        if grid.requirements or len(grid.cells) > _MOST_CELLS_PLACED_EARLY:
            return
        for direction in self.directions:
            row = {"down": 0, "up": height - 1}.get(direction)
            if row is not None and (height == 1 or (height == 2 and row in grid.point_rows)):
                yield from (Placement(grid.row(row), direction, tie) for tie in self.ties)

    def __str__(self) -> str:
        return "placement in the outer row of a small tiling"
