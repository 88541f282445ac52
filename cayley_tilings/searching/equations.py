"""A specification as a system of equations, and uniform sampling from it without recursion."""

from __future__ import annotations

import random
from collections.abc import Generator
from typing import Any

import sympy
from comb_spec_searcher import (
    AtomStrategy,
    CartesianProduct,
    CombinatorialSpecification,
    DisjointUnion,
)
from comb_spec_searcher.strategies import EmptyStrategy
from comb_spec_searcher.strategies.rule import VerificationRule

from cayley_tilings.progress import Progress
from cayley_tilings.searching.first_letter import FirstLetter
from cayley_tilings.series.algebraic.system import Equation, System
from cayley_tilings.series.rational.function import ZERO, RationalFunction


class UnsupportedRuleError(Exception):
    """A rule is not a sum of products, so only `comb_spec_searcher` can count with it."""


class Equations:
    """The rules of a specification, numbered by their labels, with the system that they form."""

    def __init__(self, specification: CombinatorialSpecification[Any, Any]) -> None:
        label = specification.get_label
        self._rules: list[Any] = sorted(specification, key=lambda rule: label(rule.comb_class))
        numbers = {rule.comb_class: index for index, rule in enumerate(self._rules)}
        self._children = [[numbers[child] for child in rule.children] for rule in self._rules]
        self._summands = [_summands(rule) for rule in self._rules]
        equations: list[Equation] = [
            _known_function(rule)
            if summands is None
            else [tuple(children[index] for index in summand) for summand in summands]
            for rule, children, summands in zip(
                self._rules, self._children, self._summands, strict=True
            )
        ]
        self.system = System(equations)
        self._terms: dict[tuple[int, ...], list[int]] = {}

    def sample(self, size: int, source: random.Random) -> Any:
        """A uniform object of the root, which must have one of the size."""
        self._terms = {key: terms for key, terms in self._terms.items() if len(terms) > size}
        stack = [self._draw(0, size, size, source)]
        answer = None
        with Progress("Sampling", "rules") as progress:
            while stack:
                progress.advance()
                try:
                    stack.append(self._draw(*stack[-1].send(answer), size, source))
                    answer = None
                except StopIteration as finished:
                    stack.pop()
                    answer = finished.value
        return answer

    def _draw(
        self, number: int, size: int, most: int, source: random.Random
    ) -> Generator[tuple[int, int], Any, Any]:
        """Yields each (rule, size) of which it needs an object, and returns its own."""
        rule, children, summands = (
            self._rules[number],
            self._children[number],
            self._summands[number],
        )
        if summands is None:
            return _sample_verified(rule, size, source)

        def terms(positions: tuple[int, ...]) -> list[int]:
            key = tuple(children[position] for position in positions)
            if key not in self._terms:
                self._terms[key] = self.system.terms(key, most + 1)
            return self._terms[key]

        draw = source.randrange(sum(terms(summand)[size] for summand in summands))
        for summand in summands:
            if (draw := draw - terms(summand)[size]) < 0:
                break
        parts: list[Any] = [None] * len(children)
        for at, position in enumerate(summand[:-1]):
            first, rest = terms((position,)), terms(summand[at + 1 :])
            draw = source.randrange(terms(summand[at:])[size])
            for step in range(size + 1):  # From both ends, where nearly all the weight lies.
                share = size - step // 2 if step % 2 else step // 2
                if (draw := draw - first[share] * rest[size - share]) < 0:
                    break
            parts[position] = yield children[position], share
            size -= share
        parts[summand[-1]] = yield children[summand[-1]], size
        return next(rule.backward_map(tuple(parts)))


def _summands(rule: Any) -> list[tuple[int, ...]] | None:
    """The rule as a sum of products of its children, by position; None for a verified class."""
    if rule.comb_class.extra_parameters:
        raise UnsupportedRuleError
    if isinstance(rule, VerificationRule):
        if rule.children:
            raise UnsupportedRuleError
        return None
    positions = range(len(rule.children))
    if type(rule.constructor) is FirstLetter:
        return [(0, position) for position in positions[1:]]
    if type(rule.constructor) is CartesianProduct:
        return [tuple(positions)]
    if type(rule.constructor) is DisjointUnion or (len(positions) == 1 and rule.is_equivalence()):
        return [(position,) for position in positions]
    raise UnsupportedRuleError


def _known_function(rule: Any) -> RationalFunction:
    strategy, verified = rule.strategy, rule.comb_class
    if isinstance(strategy, EmptyStrategy):
        return ZERO
    if isinstance(strategy, AtomStrategy):
        return RationalFunction([0] * verified.minimum_size_of_object() + [1])
    if hasattr(strategy, "_function"):
        function: RationalFunction = strategy._function(verified)
        return function
    try:
        parts = sympy.fraction(sympy.cancel(strategy.get_genf(verified)))
        top, bottom = (sympy.Poly(part, sympy.Symbol("x"), domain="ZZ") for part in parts)
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError):
        raise UnsupportedRuleError from None
    return RationalFunction(*([int(c) for c in p.all_coeffs()[::-1]] for p in (top, bottom)))


def _sample_verified(rule: Any, size: int, source: random.Random) -> Any:
    if hasattr(rule.strategy, "_sample"):
        return rule.strategy._sample(rule.comb_class, size, source)
    if isinstance(rule.strategy, AtomStrategy):
        return rule.get_objects(size)[()][0]
    return rule.random_sample_object_of_size(size)
