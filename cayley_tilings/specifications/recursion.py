"""A specification as a linear recursion on polynomials, if its rules are linear.

An unknown counts a product of classes by size, with each tracked statistic marked by a variable or
by 1. Its equation comes from the rule of the simplest factor. So the factors that behave as regular
languages do are worked off point by point, and a fusion is applied to what is left. The rules are
*linear* if only finitely many products occur, and a fused class is always the only factor.
"""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.series.differential.forms import (
    ONE,
    ZERO,
    Places,
    Polynomial,
    Ring,
    Symbol,
    keeping,
    plain,
    summed,
)
from cayley_tilings.series.differential.recursion import Recursion, Unknown
from cayley_tilings.series.rational.components import strong_components
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.specifications import leaves
from cayley_tilings.specifications.rules import NumberedRules, UnsupportedRuleError
from cayley_tilings.specifications.tracked_sum import Summand
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.graphs import leading_to

_MOST_VARIABLES = 3
_MOST_FACTORS = 10
_MOST_UNKNOWNS = 1000
_LONGEST_CHAIN = 100
"""Of definitions, which are unfolded by recursion."""

_Terms = Iterator[tuple[Symbol, Polynomial]]


class _Factor(NamedTuple):
    number: int
    places: Places
    """The node that marks each statistic of the class."""


def recursion_of(rules: NumberedRules) -> Recursion | None:
    """Its output counts the root by size. None if the rules are not linear."""
    try:
        return _Products(rules).recursion()
    except (UnsupportedRuleError, CycleError):
        return None


class _Products:
    def __init__(self, rules: NumberedRules) -> None:
        self._rules, self._ring = rules, Ring(_MOST_VARIABLES)
        fused = [i for i, own in enumerate(rules.summands) if any(s.division for s in own or ())]
        hard = leading_to(fused, rules.children)
        components = enumerate(strong_components(rules.children, 0))
        self._height = {i: (i in hard, at) for at, members in components for i in members}
        self._numbers: dict[tuple[int, tuple[_Factor, ...]], int] = {}
        self._found: list[tuple[int, tuple[_Factor, ...]]] = []
        """For each unknown, a power of x and the factors."""

    def recursion(self) -> Recursion:
        statistics = self._rules.rules[0].comb_class.extra_parameters
        output = self._symbol([_Factor(0, (ONE,) * len(statistics))])
        unknowns = [self._unknown(*product) for product in self._found]
        _require_short_definitions(unknowns)
        ring = Ring(max(unknown.arity for unknown in unknowns))
        for unknown in unknowns:
            unknown.form.update(
                {s: p.project_to_context(ring.context) for s, p in unknown.form.items()}
            )
        return Recursion(ring, unknowns, output)

    def _symbol(self, factors: list[_Factor], delay: int = 0) -> Symbol:
        used = tuple(sorted({place for _, places in factors for place in places if place > 0}))
        names = keeping(used, max(used, default=0))
        renamed = [
            _Factor(number, tuple(names[p - 1] if p > 0 else p for p in places))
            for number, places in factors
        ]
        key = delay, tuple(sorted(renamed, key=lambda f: (self._height[f.number], f)))
        if self._numbers.setdefault(key, len(self._found)) == len(self._found):
            self._found.append(key)
        sizes = len(used) - _MOST_VARIABLES, len(factors) - _MOST_FACTORS
        if max(*sizes, len(self._found) - _MOST_UNKNOWNS) > 0:
            raise UnsupportedRuleError
        return plain(self._numbers[key], used)

    def _unknown(self, delay: int, factors: tuple[_Factor, ...]) -> Unknown:
        checkpoint()
        arity = max([0, *(place for _, places in factors for place in places)])
        if delay:
            return Unknown(arity, 0, {self._symbol([*factors], delay - 1): self._ring.one})
        if not factors:
            return Unknown(0, 1, {})
        first, *others = factors
        if (summands := self._rules.summands[first.number]) is None:
            return Unknown(arity, None, summed(self._leaf(first, others)))
        terms = (term for summand in summands for term in self._summand(first, summand, others))
        return Unknown(arity, None, summed(terms))

    def _leaf(self, leaf: _Factor, others: list[_Factor]) -> _Terms:
        rule = self._rules.rules[leaf.number]
        member = rule.comb_class
        if member.is_empty():
            return
        if member.is_atom():
            size = member.minimum_size_of_object()
            (values,) = member.get_terms(size) if leaf.places else [()]
            yield self._symbol(others, size), self._weight(values, leaf.places)
            return
        is_simple = not leaf.places and not leaves.has_own_terms(rule)
        if not isinstance(function := is_simple and leaves.function_of(rule), RationalFunction):
            raise UnsupportedRuleError
        # A quotient R = P/Q is P - (Q - 1) R, and Q begins with 1.
        parts = (others, function.numerator), ([leaf, *others], 1 - function.denominator)
        for factors, polynomial in parts:
            for delay, weight in enumerate(polynomial.coeffs()):
                if weight:
                    yield self._symbol(factors, delay), self._ring.one * weight

    def _summand(self, parent: _Factor, summand: Summand, others: list[_Factor]) -> _Terms:
        children, division = self._rules.children[parent.number], summand.division
        weight = self._weight(summand.offset, parent.places)
        factors = [
            _Factor(children[at], tuple(_node(vector, parent.places) for vector in images))
            for at, images in summand.factors
        ]
        if division is None:
            yield self._symbol([*factors, *others]), weight
            return
        if others:
            raise UnsupportedRuleError
        ((child, places),), index = factors, division.statistic
        separate = _Factor(child, tuple(range(1, len(places) + 1)))
        unknown = self._symbol([separate]).unknown

        def at(zeros: int, *nodes: int) -> Symbol:
            divided = tuple(sorted([*[ZERO] * zeros, *nodes]))
            return Symbol(
                unknown, tuple(divided if i == index else (p,) for i, p in enumerate(places))
            )

        sides = [_node(side, parent.places) for side in division.sides]
        marks, least = [*map(self._ring.node, sides)], division.least
        if (point := division.point_side) is not None:
            row = 1 - point
            for taken in range(least[point], 2):
                marked = marks[point] ** taken * marks[row] ** least[row]
                yield at(taken + least[row], sides[row]), weight * marked
        elif any(least):
            yield at(sum(least) - 1, *sides), weight * marks[0] ** least[0] * marks[1] ** least[1]
        else:
            yield at(0, sides[1]), weight
            yield at(0, *sides), weight * marks[0]

    def _weight(self, powers: Vector, places: Places) -> Polynomial:
        weight = self._ring.one
        for power, place in zip(powers, places, strict=True):
            if place != ONE and power < 0:
                raise UnsupportedRuleError
            weight *= self._ring.node(place) ** abs(power)
        return weight


def _node(powers: Vector, places: Places) -> int:
    """The one variable, or 1, that a product of powers of some nodes is."""
    marks = [(place, power) for place, power in zip(places, powers, strict=True) if power]
    marks = [mark for mark in marks if mark[0] != ONE]
    if len(marks) > 1 or any(power != 1 for _, power in marks):
        raise UnsupportedRuleError
    return marks[0][0] if marks else ONE


def _require_short_definitions(unknowns: list[Unknown]) -> None:
    needs = {
        number: [symbol.unknown for symbol in form] if first is None else []
        for number, (_, first, form) in enumerate(unknowns)
    }
    depth: dict[int, int] = {}
    for number in TopologicalSorter(needs).static_order():
        depth[number] = 1 + max([0, *map(depth.__getitem__, needs[number])])
    if max(depth.values()) > _LONGEST_CHAIN:
        raise UnsupportedRuleError
