"""Unions and products taken backwards, which `RuleDBForest` does, with objects and samples.

The stock reverse rule only counts. These rules are stored under the stock names and equal the
stock rules, since they state the same thing.
"""

from __future__ import annotations

from typing import Any, ClassVar

from comb_spec_searcher import CartesianProductStrategy
from comb_spec_searcher.strategies.rule import ReverseRule, Rule

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.support.budget import checkpoint

_MOST_EXPECTED_DRAWS = 10_000


class _AsStock(Rule[Any, Any]):
    """Stored under the name of a stock rule, and equal to it."""

    stock: ClassVar[type]

    def to_jsonable(self) -> dict[str, Any]:
        names = {"class_module": self.stock.__module__, "rule_class": self.stock.__name__}
        return {**super().to_jsonable(), **names}

    def __eq__(self, other: Any) -> bool:
        is_alike = type(other) in (self.stock, type(self))
        return is_alike and (self.comb_class, self.strategy) == (other.comb_class, other.strategy)


class ReversibleRule(_AsStock):
    stock = Rule

    def to_reverse_rule(self, idx: int) -> Rule[Any, Any]:
        return (ReverseRule if len(self.non_empty_children()) == 1 else _Reversed)(self, idx)


class _Reversed(_AsStock, ReverseRule[Any, Any]):
    stock = ReverseRule

    def random_sample_object_of_size(self, n: int, **parameters: int) -> Any:
        """Draw from the original parent until the part in this child has the size."""
        assert self.subrecs is not None and self.subsamplers is not None
        size, chances = n, self.count_objects_of_size(n)
        if isinstance(self.strategy, CartesianProductStrategy):
            for other, count in zip(self.children[1:], self.subrecs[1:], strict=True):
                size += other.minimum_size_of_object()
                chances *= count(other.minimum_size_of_object())
        if self.subrecs[0](size) > _MOST_EXPECTED_DRAWS * chances:
            raise NoAnswerError(
                f"the rule {self.formal_step} would take too many draws to sample size {n}; "
                "search with RuleDBForest(reverse=False) or with CayleyScope"
            )
        while True:
            checkpoint()
            part = self.original_rule.forward_map(self.subsamplers[0](size))[self.idx]
            if part is not None and len(part) == n:
                return part

    def _ensure_level_objects(self, n: int) -> None:
        # The tiling lists its own members faster than the larger parent could be sifted.
        while n >= len(self.objects_cache):
            self.objects_cache.append(self.comb_class.get_objects(len(self.objects_cache)))
