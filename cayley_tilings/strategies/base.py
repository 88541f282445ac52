"""What the strategies share: equality, JSON, and the adapter for disjoint unions."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar, TypeVar

from comb_spec_searcher import DisjointUnionStrategy
from comb_spec_searcher.exception import StrategyDoesNotApply

from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.patterns import Cell
from cayley_tilings.gridded.split import Split
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of, tiling_of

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


class SplitStrategy(Parameters, DisjointUnionStrategy[CayleyTiling, GriddedCayleyPerm]):
    """A strategy that hands its work and its maps to an algorithm that returns a `Split`."""

    @abstractmethod
    def _split(self, grid: Grid) -> Split | None: ...

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        # The searcher trusts the children of some rules to be non-empty.
        split = None if comb_class.is_empty() else self._split(grid_of(comb_class))
        if split is None:
            return None
        children = tuple(tiling_of(child.grid) for child in split.children)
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

    def _applied(self, tiling: CayleyTiling) -> Split:
        split = self._split(grid_of(tiling))
        if split is None:
            raise StrategyDoesNotApply(f"{self!r} does not apply")
        return split


def write_cells(cells: tuple[Cell, ...]) -> str:
    return f"cell{'s' * (len(cells) > 1)} {', '.join(map(str, cells))}"


def _plain(value: Any) -> Any:
    if isinstance(value, GriddedCayleyPerm):
        return value.to_jsonable()
    return [_plain(item) for item in value] if isinstance(value, tuple) else value
