"""A specification that is linear in one catalytic variable u, as walks on a half line.

An *unknown* is the function of a tiling with each of its variables set to u or to 1. A walk is a
path up a parse tree, from a leaf: its phase is the unknown that it has reached, and its level the
exponent of u so far. Factors without u are weights. A fusion forgets the units on one side, which
is a run of descents that weigh nothing.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from comb_spec_searcher.strategies import EmptyStrategy

from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.half_line import Step, add_walks
from cayley_tilings.series.algebraic.system import Equation, System
from cayley_tilings.series.rational.components import strong_components
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.specifications.equations import has_own_terms, known_function
from cayley_tilings.specifications.rules import NumberedRules, UnsupportedRuleError
from cayley_tilings.specifications.tracked_sum import Division, Summand
from cayley_tilings.support.budget import checkpoint

_LEAF = "leaf"
_MOST_PHASES = 20_000


class _Unknown(NamedTuple):
    rules: NumberedRules
    number: int
    powers: Vector
    """The power of u that each variable is set to."""


class _Term(NamedTuple):
    """u^shift times a product of unknowns, or one unknown divided between u^a and u^b."""

    factors: tuple[int, ...]
    shift: int
    division: Division | None = None
    sides: tuple[int, int] = (0, 0)


class CatalyticSystem:
    """The equations of the root, by size alone. Raises `UnsupportedRuleError` if the rules need two
    variables at once or a derivative in u, are not linear in u, or have a leaf with no function."""

    def __init__(self, rules: NumberedRules) -> None:
        root = _Unknown(rules, 0, (0,) * len(rules.rules[0].comb_class.extra_parameters))
        self._unknowns, self._numbers = [root], {root: 0}
        self._given: dict[int, Equation] = {}
        self._postponed: dict[int, Any] = {}
        self._terms: list[list[_Term]] = []
        for number, unknown in enumerate(self._unknowns):
            checkpoint()
            self._terms.append(list(self._expanded(number, unknown)))
        self._has_u = [any(unknown.powers) for unknown in self._unknowns]
        self._component, self._divides, self._meets_u = self._structure()
        # Equation i is that of unknown i, and is written only if something is multiplied by it.
        equations: list[Equation] = [[] for _ in self._unknowns]
        self._weights = [0]
        for number in self._weights:
            equations[number] = self._equation(number, equations)
        self._equations = equations

    def solve(self) -> RationalFunction | AlgebraicFunction:
        equations = list(self._equations)
        for number, rule in self._postponed.items():
            equations[number] = function = rule.strategy._function(rule.comb_class)
            if number == 0:
                return function  # type: ignore[no-any-return]
        return solve(System(equations))

    def _number(self, unknown: _Unknown) -> int:
        if unknown not in self._numbers:
            self._numbers[unknown] = len(self._unknowns)
            self._unknowns.append(unknown)
        return self._numbers[unknown]

    def _expanded(self, number: int, unknown: _Unknown) -> Iterator[_Term]:
        rules, at, powers = unknown
        rule, summands = rules.rules[at], rules.summands[at]
        if max(powers, default=0) > 1:
            raise UnsupportedRuleError
        if summands is not None:
            yield from (self._term(unknown, summand) for summand in summands)
        elif has_own_terms(rule):
            if not rule.strategy._has_function(rule.comb_class):
                raise UnsupportedRuleError
            self._postponed[number] = rule
        elif not any(powers):
            self._given[number] = known_function(rule)
        elif rule.comb_class.is_atom():
            (values,) = rule.comb_class.get_terms(rule.comb_class.minimum_size_of_object())
            plain = self._number(_Unknown(rules, at, (0,) * len(powers)))
            yield _Term((plain,), _dot(values, powers))
        elif not isinstance(rule.strategy, EmptyStrategy):
            inner: Any = getattr(rule.strategy, "_tracked_rules", None)
            if inner is None:
                raise UnsupportedRuleError
            yield _Term((self._number(_Unknown(inner(rule.comb_class), 0, powers)),), 0)

    def _term(self, unknown: _Unknown, summand: Summand) -> _Term:
        rules, at, powers = unknown
        factors, division, sides = [], summand.division, (0, 0)
        for position, images in summand.factors:
            own = tuple(_dot(vector, powers) for vector in images)
            if division is not None:
                sides = _dot(division.sides[0], powers), _dot(division.sides[1], powers)
                derivative = sides == (1, 1) and division.point_side is None
                if any(own) or max(sides) > 1 or derivative:
                    raise UnsupportedRuleError
                own = tuple(int(index == division.statistic) for index in range(len(own)))
            factors.append(self._number(_Unknown(rules, rules.children[at][position], own)))
        return _Term(tuple(factors), _dot(summand.offset, powers), division, sides)

    def _structure(self) -> tuple[dict[int, int], set[int], set[int]]:
        """Each unknown's strong component by factors with u; the unknowns that reach a division
        through such factors; and those that reach any unknown with u."""
        below = [[f for term in terms for f in term.factors] for terms in self._terms]
        with_u = [[f for f in factors if self._has_u[f]] for factors in below]
        everything = [*with_u, list(range(len(below)))]
        component: dict[int, int] = {}
        divides: set[int] = set()
        for index, members in enumerate(strong_components(everything, len(below))[:-1]):
            component.update(dict.fromkeys(members, index))
            terms = (term for member in members for term in self._terms[member])
            if any(t.division for t in terms) or any(divides & {*with_u[m]} for m in members):
                divides.update(members)
        meets_u: set[int] = set()
        for members in strong_components(below, 0):
            if any(self._has_u[m] or meets_u.intersection(below[m]) for m in members):
                meets_u.update(members)
        return component, divides, meets_u

    def _weight(self, factors: list[int] | tuple[int, ...]) -> tuple[int, ...]:
        self._weights += [f for f in dict.fromkeys(factors) if f not in self._weights]
        return tuple(factors)

    def _equation(self, number: int, equations: list[Equation]) -> Equation:
        if number in self._given:
            return self._given[number]
        if not any(self._path(number, term) for term in self._terms[number]):
            return [self._weight(term.factors) for term in self._terms[number]]
        end = (number, _LEAF)
        return [(add_walks(equations, list(self._steps(end)), (_LEAF, 0), (end, 0)),)]

    def _path(self, number: int, term: _Term) -> list[int]:
        """The factors that a walk goes through, in order. The others are weights."""
        path = [factor for factor in term.factors if self._has_u[factor]]
        if not path and not self._has_u[number]:
            # Going on through the one hard factor saves a second set of walks.
            path = [factor for factor in term.factors if factor in self._meets_u]
            return path if len(path) == 1 else []

        def must_be_first(factor: int) -> bool:
            return factor in self._divides or self._component[factor] == self._component[number]

        # The others only add to the level, so their walks can start wherever the last one ends.
        path.sort(key=must_be_first, reverse=True)
        if any(map(must_be_first, path[1:])):
            raise UnsupportedRuleError
        return path

    def _steps(self, end: tuple[int, Hashable]) -> Iterator[Step]:
        """A phase is an unknown and the phase at which its walk began."""
        phases, seen = [end], {end}
        for phase in phases:
            checkpoint()
            number, origin = phase
            if len(phases) > _MOST_PHASES:
                raise UnsupportedRuleError
            for index, term in enumerate(self._terms[number]):
                source, weights = origin, list(term.factors)
                for factor in self._path(number, term):
                    weights.remove(factor)
                    source = (factor, source)
                    if source not in seen:
                        seen.add(source)
                        phases.append(source)
                if term.division is not None:
                    yield from _dividing(source, phase, index, term.division, term.sides)
                else:
                    onwards = self._has_u[number] and source != _LEAF
                    yield Step(source, phase, term.shift, 0, onwards, self._weight(weights))


def _dividing(
    source: Hashable, target: Hashable, name: int, division: Division, sides: tuple[int, int]
) -> Iterator[Step]:
    """From level k to the number of units on the sides that u marks, once for each division."""
    phase = source
    if division.point_side is not None:
        point, row = division.point_side, 1 - division.point_side
        for taken in range(division.least[point], 2):
            fewest, kept = taken + division.least[row], taken * sides[point]
            if sides[row]:
                yield Step(source, target, kept - taken, fewest, True)
            else:
                phase = ("forgetting", target, name, taken)
                yield Step(source, phase, -fewest, fewest, True)
                yield Step(phase, phase, -1, 1, True)
                yield Step(phase, target, kept, 0, False)
        return
    for side in (0, 1):
        if not sides[side]:
            before, phase = phase, ("forgetting", target, name, side)
            yield Step(before, phase, -division.least[side], division.least[side], True)
            yield Step(phase, phase, -1, 1, True)
    yield Step(phase, target, 0, _dot(division.least, sides), any(sides))


def _dot(first: Vector, second: Vector) -> int:
    return sum(a * b for a, b in zip(first, second, strict=True))
