"""The rules of a specification as numbered sums of products, and what all who read them share."""

from __future__ import annotations

import random
from collections.abc import Callable, Generator
from typing import Any

from comb_spec_searcher import (
    AtomStrategy,
    CartesianProduct,
    CombinatorialSpecification,
    DisjointUnion,
)
from comb_spec_searcher.strategies.constructor import Complement
from comb_spec_searcher.strategies.rule import VerificationRule

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.specifications.first_letter import FirstLetter
from cayley_tilings.specifications.tracked_sum import Factor, Summand, TrackedSum
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress


class UnsupportedRuleError(Exception):
    """A rule is of a kind that this way of counting does not take."""


class NotProductiveError(NoAnswerError):
    """The rules do not determine the counts."""

    def __init__(
        self, message: str = "the specification is not productive: a count depends on itself"
    ) -> None:
        super().__init__(message)


class NumberedRules:
    """The rules in the order of their labels, so the root's is first."""

    def __init__(self, specification: CombinatorialSpecification[Any, Any]) -> None:
        label = specification.get_label
        self.rules: list[Any] = sorted(specification, key=lambda rule: label(rule.comb_class))
        numbers = {rule.comb_class: index for index, rule in enumerate(self.rules)}
        self.children = [[numbers[child] for child in rule.children] for rule in self.rules]
        self.summands = [summands_of(rule) for rule in self.rules]
        self.is_tracked = any(rule.comb_class.extra_parameters for rule in self.rules)


def summands_of(rule: Any) -> tuple[Summand, ...] | None:
    """The rule as a sum of products of its children; None for a verified class."""
    if isinstance(rule, VerificationRule):
        if rule.children:
            raise UnsupportedRuleError
        return None
    constructor, names = rule.constructor, rule.comb_class.extra_parameters
    positions = range(len(rule.children))
    if isinstance(constructor, TrackedSum):
        return constructor.summands
    maps = getattr(constructor, "extra_parameters", None) or [{}] * len(positions)
    groups: list[tuple[int, ...]]
    if type(constructor) is FirstLetter:
        groups = [(0, position) for position in positions[1:]]
    elif type(constructor) is CartesianProduct:
        groups = [tuple(positions)]
    elif type(constructor) is DisjointUnion:
        groups = [(position,) for position in positions]
    elif len(positions) == 1 and rule.is_equivalence():
        if isinstance(constructor, Complement):
            maps = [{own: other for other, own in maps[0].items()}]
        elif names:
            raise UnsupportedRuleError
        groups = [(0,)]
    else:
        raise UnsupportedRuleError

    def factor(at: int) -> Factor:
        own = rule.children[at].extra_parameters
        return Factor(at, tuple(tuple(int(maps[at].get(k) == c) for k in names) for c in own))

    return tuple(Summand(tuple(map(factor, group)), (0,) * len(names)) for group in groups)


def require_productive(specification: CombinatorialSpecification[Any, Any]) -> None:
    """For rules of any kind: size n of a parent needs size n - shift of a child, so the shifts
    along every cycle must have a positive sum. This is Bellman and Ford's test."""
    numbers = {rule.comb_class: index for index, rule in enumerate(specification)}
    # Scaled like this, a simple cycle is negative exactly if its shifts sum to 0 or less.
    edges = [
        (parent, numbers[child], shift * (len(numbers) + 1) - 1)
        for parent, rule in enumerate(specification)
        for child, shift in zip(rule.children, _shifts(rule), strict=True)
    ]
    distance = [0] * len(numbers)
    for _ in range(len(numbers) + 1):
        checkpoint()
        before = list(distance)
        for parent, child, weight in edges:
            distance[child] = min(distance[child], distance[parent] + weight)
        if distance == before:
            return
    raise NotProductiveError


def _shifts(rule: Any) -> tuple[int, ...]:
    return (0,) * len(rule.children) if rule.is_equivalence() else tuple(rule.shifts())


def unwind(draw: Callable[..., Generator[Any, Any, Any]], *first: Any) -> Any:
    """Run a recursion on a stack of its own: `draw` yields the arguments of each inner call."""
    stack = [draw(*first)]
    answer = None
    with Progress("Sampling", "rules") as progress:
        while stack:
            progress.advance()
            try:
                stack.append(draw(*stack[-1].send(answer)))
                answer = None
            except StopIteration as finished:
                stack.pop()
                answer = finished.value
    return answer


def sample_verified(rule: Any, size: int, values: Vector, source: random.Random) -> Any:
    parameters = dict(zip(rule.comb_class.extra_parameters, values, strict=True))
    if hasattr(rule.strategy, "_sample"):
        return rule.strategy._sample(rule.comb_class, size, source, **parameters)
    if isinstance(rule.strategy, AtomStrategy):
        return _only_object(rule)
    return rule.random_sample_object_of_size(size, **parameters)


def _only_object(rule: Any) -> Any:
    size = rule.comb_class.minimum_size_of_object()
    if rule.comb_class.extra_parameters:
        return next(rule.comb_class.objects_of_size(size))
    return rule.get_objects(size)[()][0]
