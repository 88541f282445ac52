"""From the rules of a specification to an algebraic system, if they are linear in one variable u.

Rules without tracking are such a system already. With tracking, an *unknown* is the function of a
tiling with each of its variables set to u or to 1, and equals a sum of *terms*. If each term has at
most one factor that matters for u, a parse tree is a path, which is read upwards from its leaf as
a walk on a half line. The walk's phase is the unknown that it has reached, and its level is the
exponent of u so far. Factors without u are weights.

For example, take the words of one value, spread over two columns. Fusing the columns leaves one
that tracks its points, G(u) = 1 + x u G(u), and the root is F = G(1) + G'(1):

>>> from cayley_tilings import CayleyPack, CayleyScope, CayleySpecification, CayleyTiling
>>> from cayley_tilings import GriddedCayleyPerm, strategies
>>> pairs = [(0, 0), (0, 0)], [(0, 0), (1, 0)], [(1, 0), (1, 0)]
>>> root = CayleyTiling(GriddedCayleyPerm(p, cells) for p in ("12", "21") for cells in pairs)
>>> fusion = strategies.Fusion("columns", 0)(root)
>>> below = CayleyScope(fusion.children[0], CayleyPack.vertical_insertion_encoding()).auto_search()
>>> rules = NumberedRules(CayleySpecification(root, [fusion, *below]))

A walk starts at level 0, and each use of x u G(u) is a step up that weighs x. The fusion then
shares the k points between sides 0 and 1. Neither is marked by u, so each is forgotten in a phase
of its own, by steps down that weigh nothing. There are k + 1 ways to come down to level 0:

>>> (fusing,) = rules.summands[0]
>>> for source, target, shift, *_ in _dividing("G", "F", 0, fusing.division, sides=(0, 0)):
...     print(f"from {source[-1]} to {target[-1]} by {shift}")
from G to 0 by 0
from 0 to 0 by -1
from 0 to 1 by 0
from 1 to 1 by -1
from 1 to F by 0

So F counts the walks that end in its phase at level 0, and `half_line` writes their equations:

>>> function = CatalyticSystem(rules).solve()
>>> [function.coefficient(size) for size in range(6)]
[1, 2, 3, 4, 5, 6]
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.half_line import Step, add_walks
from cayley_tilings.series.algebraic.system import Equation, System
from cayley_tilings.series.rational.components import strong_components
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.specifications import leaves
from cayley_tilings.specifications.rules import NumberedRules, UnsupportedRuleError
from cayley_tilings.specifications.tracked_sum import Division, Summand
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.graphs import leading_to

_LEAF = "leaf"
_MOST_PHASES = 20_000


class _Term(NamedTuple):
    """u^shift times a product of unknowns, or one unknown divided between two sides."""

    factors: tuple[int, ...]
    shift: int
    division: Division | None = None
    sides: tuple[int, int] = (0, 0)
    """The power of u that marks each side."""


class _Unknowns:
    """The unknowns that the root leads to, numbered from 0, and what each equals."""

    def __init__(self, rules: NumberedRules) -> None:
        self._rules = rules
        self._found: list[tuple[int, Vector]] = []
        """For each unknown, its rule and the power of u that each variable is set to."""
        self._numbers: dict[tuple[int, Vector], int] = {}
        self._number(0, (0,) * len(rules.rules[0].comb_class.extra_parameters))
        self.leaves: dict[int, Any] = {}
        """The rules of the unknowns whose functions are known."""
        self.terms = [self._terms(number, *key) for number, key in enumerate(self._found)]
        self.with_u = {number for number, (_, powers) in enumerate(self._found) if any(powers)}

    def _number(self, at: int, powers: Vector) -> int:
        if max(powers, default=0) > 1:
            raise UnsupportedRuleError
        if self._numbers.setdefault((at, powers), len(self._found)) == len(self._found):
            self._found.append((at, powers))
        return self._numbers[at, powers]

    def _terms(self, number: int, at: int, powers: Vector) -> list[_Term]:
        checkpoint()
        rule, summands = self._rules.rules[at], self._rules.summands[at]
        if summands is not None:
            return [self._term(at, powers, summand) for summand in summands]
        if not any(powers) and leaves.has_function(rule):
            self.leaves[number] = rule
            return []
        if not any(powers) or not (rule.comb_class.is_atom() or rule.comb_class.is_empty()):
            raise UnsupportedRuleError
        only = rule.comb_class.get_terms(rule.comb_class.minimum_size_of_object())
        return [_Term((self._number(at, (0,) * len(powers)),), _dot(k, powers)) for k in only]

    def _term(self, at: int, powers: Vector, summand: Summand) -> _Term:
        factors, division, sides = [], summand.division, (0, 0)
        for position, images in summand.factors:
            own = tuple(_dot(vector, powers) for vector in images)
            if division is not None:
                # The child's u must be free to count the units that are divided.
                sides = _dot(division.sides[0], powers), _dot(division.sides[1], powers)
                is_derivative = sides == (1, 1) and division.point_side is None
                if any(own) or max(sides) > 1 or is_derivative:
                    raise UnsupportedRuleError
                own = tuple(int(index == division.statistic) for index in range(len(own)))
            factors.append(self._number(self._rules.children[at][position], own))
        return _Term(tuple(factors), _dot(summand.offset, powers), division, sides)


class CatalyticSystem:
    """The equations of the root, by size alone. Raises `UnsupportedRuleError` if the rules need two
    variables at once or a derivative in u, are not linear in u, or have a leaf with no function."""

    def __init__(self, rules: NumberedRules) -> None:
        unknowns = _Unknowns(rules)
        self._terms, self._leaves, self._with_u = unknowns.terms, unknowns.leaves, unknowns.with_u
        below = [[f for term in terms for f in term.factors] for terms in self._terms]
        below_by_u = [[f for f in factors if f in self._with_u] for factors in below]
        dividing = {i for i, terms in enumerate(self._terms) if any(t.division for t in terms)}
        self._leads_to_u = leading_to(self._with_u, below)
        self._leads_to_division = leading_to(dividing, below_by_u)
        # A further vertex leads to all the others, so that every component is found.
        parts = strong_components([*below_by_u, range(len(below))], len(below))
        self._cycle = {i: part[0] for part in parts for i in part}
        # Equation i is that of unknown i. It is written only for the root and for weights.
        self._equations: list[Equation] = [[] for _ in below]
        self._wanted, written = [0], set()
        for number in self._wanted:
            if number not in written:
                written.add(number)
                self._equations[number] = self._equation(number)

    def solve(self) -> RationalFunction | AlgebraicFunction:
        known = {number: leaves.function_of(rule) for number, rule in self._leaves.items()}
        if 0 in known:
            return known[0]  # type: ignore[no-any-return]
        return solve(System([known.get(i, own) for i, own in enumerate(self._equations)]))

    def _equation(self, number: int) -> Equation:
        """For an unknown without u: its own terms, or else the walks that end in it at level 0."""
        if not any(self._path(number, term) for term in self._terms[number]):
            return [self._weight(term.factors) for term in self._terms[number]]
        end = (number, _LEAF)
        return [(add_walks(self._equations, list(self._steps(end)), (_LEAF, 0), (end, 0)),)]

    def _weight(self, factors: Sequence[int]) -> tuple[int, ...]:
        self._wanted += factors
        return tuple(factors)

    def _path(self, number: int, term: _Term) -> list[int]:
        """The factors of a term that a walk goes through, in order. The others are weights."""
        path = [factor for factor in term.factors if factor in self._with_u]
        if not path and number not in self._with_u:
            # Going on through the one hard factor saves a second set of walks.
            path = [factor for factor in term.factors if factor in self._leads_to_u]
            return path if len(path) == 1 else []

        def must_be_first(factor: int) -> bool:
            """A division must see its own level alone, and a recursion would nest without end."""
            return factor in self._leads_to_division or self._cycle[factor] == self._cycle[number]

        # The others only add to the level, so their walks can start wherever the last one ends.
        path.sort(key=must_be_first, reverse=True)
        if any(map(must_be_first, path[1:])):
            raise UnsupportedRuleError
        return path

    def _steps(self, end: tuple[int, Hashable]) -> Iterator[Step]:
        """The steps that lead to a phase. A phase is an unknown and the phase at which the walk
        through that unknown began, so that the walks through several factors can be chained."""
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
                    onwards = number in self._with_u and source != _LEAF
                    yield Step(source, phase, term.shift, 0, onwards, self._weight(weights))


def _dividing(
    source: Hashable, target: Hashable, name: int, division: Division, sides: tuple[int, int]
) -> Iterator[Step]:
    """From level k to the number of units on the sides that u marks, once for each division."""
    phase = source
    if division.point_side is not None:  # The point row takes one unit or none.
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
