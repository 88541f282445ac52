"""A specification as a system of equations, and uniform sampling from it without recursion."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Generator
from typing import Any

import sympy
from comb_spec_searcher import AtomStrategy
from comb_spec_searcher.strategies import EmptyStrategy

from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.series.algebraic.system import Equation, System
from cayley_tilings.series.rational.function import ZERO, RationalFunction
from cayley_tilings.specifications.rules import (
    NumberedRules,
    UnsupportedRuleError,
    sample_verified,
    unwind,
)


class Equations:
    """Rules without tracking and with rational leaves, with the system that they form."""

    terms_without_solving = 32

    def __init__(self, rules: NumberedRules) -> None:
        if rules.is_tracked or any(map(has_own_terms, rules.rules)):
            raise UnsupportedRuleError
        self._rules, self._children = rules.rules, rules.children
        self._summands = [
            [tuple(f.position for f in summand.factors) for summand in summands or ()]
            for summands in rules.summands
        ]
        equations: list[Equation] = [
            [tuple(children[index] for index in summand) for summand in summands]
            if summands
            else known_function(rule)
            for rule, children, summands in zip(
                self._rules, self._children, self._summands, strict=True
            )
        ]
        self.system = System(equations)
        self._terms: dict[tuple[int, ...], list[int]] = {}

    def terms(self, size: int) -> Counter[Vector]:
        # Rounded up, so that a list of terms does not start again for each.
        length = max(self.terms_without_solving, 1 << size.bit_length())
        terms: Counter[Vector] = Counter({(): self.system.terms((0,), length)[size]})
        return +terms

    def sample(self, size: int, source: random.Random) -> Any:
        """A uniform object of the root, which must have one of the size."""
        self._terms = {key: terms for key, terms in self._terms.items() if len(terms) > size}
        return unwind(lambda number, share: self._draw(number, share, size, source), 0, size)

    def _draw(
        self, number: int, size: int, most: int, source: random.Random
    ) -> Generator[tuple[int, int], Any, Any]:
        """Yields each (rule, size) of which it needs an object, and returns its own."""
        rule, children, summands = (
            self._rules[number],
            self._children[number],
            self._summands[number],
        )
        if not summands:
            return sample_verified(rule, size, (), source)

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


def has_own_terms(rule: Any) -> bool:
    """Whether a verified class has terms that cost less than its function, if it has one."""
    return hasattr(rule.strategy, "_has_function")


def known_function(rule: Any) -> RationalFunction:
    """The function of a verified class, by size alone."""
    strategy, verified = rule.strategy, rule.comb_class
    if isinstance(strategy, EmptyStrategy):
        return ZERO
    if isinstance(strategy, AtomStrategy) or (verified.extra_parameters and verified.is_atom()):
        return RationalFunction([0] * verified.minimum_size_of_object() + [1])
    if hasattr(strategy, "_function"):
        function: RationalFunction = strategy._function(verified)
        return function
    if verified.extra_parameters:
        raise UnsupportedRuleError
    try:
        parts = sympy.fraction(sympy.cancel(strategy.get_genf(verified)))
        top, bottom = (sympy.Poly(part, sympy.Symbol("x"), domain="ZZ") for part in parts)
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError):
        raise UnsupportedRuleError from None
    return RationalFunction(*([int(c) for c in p.all_coeffs()[::-1]] for p in (top, bottom)))
