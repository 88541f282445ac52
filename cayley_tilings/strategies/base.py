"""What the strategies share: equality, JSON, and the adapter for disjoint unions."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, TypeVar

from comb_spec_searcher import DisjointUnionStrategy, Strategy
from comb_spec_searcher.exception import StrategyDoesNotApply

from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.patterns import Cell
from cayley_tilings.gridded.split import Split
from cayley_tilings.gridded.tiling import CayleyTiling, carried, grid_of
from cayley_tilings.gridded.tracked_statistics import Statistic, images
from cayley_tilings.specifications.tracked_sum import Factor, Summand, TrackedSum
from cayley_tilings.strategies.reversal import ReversibleRule

Children = tuple[CayleyTiling, ...]
Objects = tuple[GriddedCayleyPerm | None, ...]
_Self = TypeVar("_Self")


class Parameters:
    """JSON and `repr` for a strategy or factory whose constructor takes `parameters` by name."""

    parameters: ClassVar[tuple[str, ...]] = ()

    def to_jsonable(self) -> dict[str, Any]:
        kind = type(self)
        values = {name: _plain(getattr(self, name)) for name in self.parameters}
        return {"class_module": kind.__module__, "strategy_class": kind.__name__, **values}

    @classmethod
    def from_dict(cls: type[_Self], d: dict[str, Any]) -> _Self:
        return cls(**{k: v for k, v in d.items() if k not in ("class_module", "strategy_class")})

    def __repr__(self) -> str:
        values = (f"{name}={getattr(self, name)!r}" for name in self.parameters)
        return f"{type(self).__name__}({', '.join(values)})"


def applied(strategy: Any, tiling: CayleyTiling, children: Children | None = None) -> Children:
    """The children, unless they are known already."""
    children = children or strategy.decomposition_function(tiling)
    if children is None:
        raise StrategyDoesNotApply("the strategy does not apply")
    return children


def rule_of(strategy: Any, tiling: CayleyTiling) -> Any:
    """The rule as a specification holds it: an equivalence loses its empty children."""
    rule = strategy(tiling)
    return rule.to_equivalence_rule() if len(rule.children) > 1 and rule.is_equivalence() else rule


def factor_of(position: int, child: CayleyTiling, moved: Sequence[Statistic]) -> Factor:
    """A child in a sum of products, given what each statistic of the parent is on it."""
    return Factor(position, images(child.tracked, [[statistic] for statistic in moved]))


class ForwardStrategy(Parameters, Strategy[CayleyTiling, GriddedCayleyPerm]):
    """A rule that is never an equivalence, and is never taken backwards."""

    def can_be_equivalent(self) -> bool:
        return False

    def is_two_way(self, comb_class: CayleyTiling) -> bool:
        return False

    def is_reversible(self, comb_class: CayleyTiling) -> bool:
        return False

    def reverse_constructor(
        self, idx: int, comb_class: CayleyTiling, children: Children | None = None
    ) -> Any:
        raise NotImplementedError(f"the rule '{self.formal_step()}' is not reversible")


class UnionStrategy(Parameters, DisjointUnionStrategy[CayleyTiling, GriddedCayleyPerm]):
    """A disjoint union that carries tracking. With tracking, a rule is only taken backwards if it
    has one non-empty child on which no statistic is lost."""

    @abstractmethod
    def _moved(self, tiling: CayleyTiling) -> list[list[Statistic]]:
        """For each child, what each statistic of the parent is on it."""

    def __call__(self, comb_class: CayleyTiling, children: Children | None = None) -> Any:
        return ReversibleRule(self, comb_class, applied(self, comb_class, children))

    def extra_parameters(
        self, comb_class: CayleyTiling, children: Children | None = None
    ) -> tuple[dict[str, str], ...]:
        children = children or self(comb_class).children
        if not comb_class.tracked:
            return tuple({} for _ in children)
        return tuple(
            {
                name: child.extra_parameters[child.tracked.index(statistic)]
                for name, statistic in zip(comb_class.extra_parameters, moved, strict=True)
                if statistic.lines
            }
            for child, moved in zip(children, self._moved(comb_class), strict=True)
        )

    def is_two_way(self, comb_class: CayleyTiling) -> bool:
        if not comb_class.tracked:
            return True
        left = [child for child in self(comb_class).children if not child.is_empty()]
        return len(left) == 1 and len(left[0].tracked) == len(comb_class.tracked)

    def is_reversible(self, comb_class: CayleyTiling) -> bool:
        return self.is_two_way(comb_class)

    def constructor(self, comb_class: CayleyTiling, children: Children | None = None) -> Any:
        if self.is_two_way(comb_class):
            return super().constructor(comb_class, children)
        children, zero = children or self(comb_class).children, (0,) * len(comb_class.tracked)
        factors = map(factor_of, range(len(children)), children, self._moved(comb_class))
        return TrackedSum(comb_class, children, [Summand((factor,), zero) for factor in factors])


class SplitStrategy(UnionStrategy):
    """A strategy that hands its work and its maps to an algorithm that returns a `Split`."""

    @abstractmethod
    def _split(self, grid: Grid) -> Split | None: ...

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        # The searcher trusts the children of some rules to be non-empty.
        split = None if comb_class.is_empty() else self._split(grid_of(comb_class))
        if split is None:
            return None
        children = tuple(carried(comb_class, child) for child in split.children)
        return None if comb_class in children else children

    def forward_map(
        self, comb_class: CayleyTiling, obj: GriddedCayleyPerm, children: Children | None = None
    ) -> Objects:
        split = self._applied(comb_class)
        index, image = split.forward(unwrap(obj))
        return tuple(wrap(image) if at == index else None for at in range(len(split.children)))

    def backward_map(
        self, comb_class: CayleyTiling, objs: Objects, children: Children | None = None
    ) -> Iterator[GriddedCayleyPerm]:
        index = self.backward_map_index(objs)
        yield wrap(self._applied(comb_class).children[index].from_child(unwrap(objs[index])))

    def _moved(self, tiling: CayleyTiling) -> list[list[Statistic]]:
        children = self._applied(tiling).children
        return [[s.moved(child.to_parent) for s in tiling.tracked] for child in children]

    def _applied(self, tiling: CayleyTiling) -> Split:
        split = self._split(grid_of(tiling))
        if split is None:
            raise StrategyDoesNotApply(f"{self!r} does not apply")
        return split


def write_cells(cells: tuple[Cell, ...]) -> str:
    noun = "cells" if len(cells) > 1 else "cell"
    return f"{noun} {', '.join(map(str, cells))}"


def _plain(value: Any) -> Any:
    if isinstance(value, GriddedCayleyPerm):
        return value.to_jsonable()
    return [_plain(item) for item in value] if isinstance(value, tuple) else value
