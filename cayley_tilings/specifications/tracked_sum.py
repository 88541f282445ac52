"""The one constructor of all rules with tracking: a sum of products of the children, in which the
statistics of the parent are sums of theirs, of constants, and of the two parts of a fused line."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple, Protocol

import sympy
from comb_spec_searcher import Constructor

from cayley_tilings.gridded.tracked_statistics import Vector


class Factor(NamedTuple):
    position: int
    """Which child it is."""
    images: tuple[Vector, ...]
    """What each unit of each of the child's statistics adds to the parent's."""


class Division(NamedTuple):
    """The units of one statistic of the child are shared between two sides in every way."""

    statistic: int
    sides: tuple[Vector, Vector]
    """What a unit on each side adds to the parent's statistics."""
    least: tuple[int, int]
    point_side: int | None
    """The side that takes at most one unit."""
    required: int
    """The child has no object with fewer units."""

    def shares(self, units: int) -> range:
        """How many of the units the first side can take."""
        low = max(self.least[0], units - 1 if self.point_side == 1 else 0)
        high = min(units - self.least[1], 1 if self.point_side == 0 else units)
        return range(low, high + 1)

    def added(self, units: int, first: int) -> Vector:
        return tuple(a * first + b * (units - first) for a, b in zip(*self.sides, strict=True))

    def shares_adding(self, units: int, wanted: Vector) -> range:
        shares = self.shares(units)
        for a, b, total in zip(*self.sides, wanted, strict=True):
            if a != b:
                first = (total - b * units) // (a - b)
                shares = range(first, first + (first in shares))
                break
        return shares if shares and self.added(units, shares[0]) == wanted else range(0)


class Summand(NamedTuple):
    factors: tuple[Factor, ...]
    offset: Vector
    division: Division | None = None
    """Only with a single factor, in whose images the divided statistic adds nothing."""

    def piece(self, at: int) -> Summand:
        """One factor alone. The first takes the offset with it."""
        offset = (0,) * len(self.offset) if at else self.offset
        return Summand((self.factors[at],), offset, self.division)

    def changes_nothing(self) -> bool:
        """For a piece: whether the statistics of its child are just the first of the parent's."""
        images = enumerate(self.factors[0].images)
        same = all(vector[i : i + 1] == (1,) and sum(vector) == 1 for i, vector in images)
        return same and not any(self.offset) and self.division is None

    def total(self, values: Sequence[Vector]) -> Vector:
        """The parent's statistics, leaving out a divided one, from those of the factors."""
        total = self.offset
        for factor, own in zip(self.factors, values, strict=True):
            total = plus(total, image(factor.images, own, len(total)))
        return total

    def outcomes(self, values: Sequence[Vector]) -> list[tuple[Vector, int]]:
        """The parent's statistics, and the first side's share, for each object that is made."""
        total = self.total(values)
        if self.division is None:
            return [(total, 0)]
        units = values[0][self.division.statistic]
        return [
            (plus(total, self.division.added(units, i)), i) for i in self.division.shares(units)
        ]


def plus(first: Vector, second: Vector, times: int = 1) -> Vector:
    return tuple([a + times * b for a, b in zip(first, second, strict=True)])


def image(images: Sequence[Vector], values: Vector, length: int) -> Vector:
    total = (0,) * length
    for vector, times in zip(images, values, strict=True):
        total = plus(total, vector, times)
    return total


class Ring(Protocol):
    """Generating functions with one variable for each statistic."""

    def monomial(self, exponents: Vector) -> Any: ...

    def substituted(self, function: Any, values: Sequence[Any]) -> Any: ...

    def derivative(self, function: Any, index: int) -> Any: ...


def transformed(function: Any, summand: Summand, ring: Ring) -> Any:
    """The generating function of the summand's first factor in the variables of the parent, with
    the division and the offset applied."""
    values = [ring.monomial(vector) for vector in summand.factors[0].images]
    if summand.division is None:
        function = ring.substituted(function, values)
    else:
        function = _divided(function, values, summand.division, ring)
    if not any(summand.offset):
        return function
    up, down = (tuple(max(sign * shift, 0) for shift in summand.offset) for sign in (1, -1))
    return function * ring.monomial(up) / ring.monomial(down)


def products(summands: Sequence[Summand], functions: Any, rings: Sequence[Ring]) -> Iterator[Any]:
    """Each summand as an expression, given the function and the ring of each child."""
    for summand in summands:
        places = enumerate(factor.position for factor in summand.factors)
        yield prod(transformed(functions[p], summand.piece(at), rings[p]) for at, p in places)


def _divided(function: Any, values: list[Any], division: Division, ring: Ring) -> Any:
    index, (left, right), side = division.statistic, division.least, division.point_side
    a, b = map(ring.monomial, division.sides)

    def at(part: Any, value: Any) -> Any:
        return ring.substituted(part, [*values[:index], value, *values[index + 1 :]])

    if side is not None:
        (single, many), (fewest, others) = (a, b)[:: 1 - 2 * side], (left, right)[:: 1 - 2 * side]
        total = 0
        for taken in range(fewest, 2):
            enough = at(function, many)
            for units in range(division.required, taken + others):
                part = ring.derivative(function, index) if units else function
                enough = enough - many**units * at(part, 0 * many)
            total = total + single**taken * enough / many**taken
        return total
    if division.sides[0] == division.sides[1]:
        return a * at(ring.derivative(function, index), a) + (1 - left - right) * at(function, a)
    return ((b if right else a) * at(function, a) - (a if left else b) * at(function, b)) / (a - b)


class _Symbols:
    """The child's variables have the same names as the parent's, so all are replaced at once."""

    def __init__(self, parent: Any, child: Any) -> None:
        self._parent, self._child = parent.args[1:], child.args[1:]

    def monomial(self, exponents: Vector) -> Any:
        return sympy.Mul(*(v**e for v, e in zip(self._parent, exponents, strict=True)))

    def substituted(self, function: Any, values: Sequence[Any]) -> Any:
        if not isinstance(function, sympy.Derivative):
            return function.func(function.args[0], *values)
        index, free = self._child.index(function.variables[0]), sympy.Symbol("t")
        inner = self.substituted(function.expr, [*values[:index], free, *values[index + 1 :]])
        value = values[index]
        if value.is_Symbol and value not in inner.free_symbols:
            return inner.subs(free, value).diff(value)
        return sympy.Subs(inner.diff(free), free, value)

    def derivative(self, function: Any, index: int) -> Any:
        return function.diff(self._child[index])


class TrackedSum(Constructor[Any, Any]):
    """The stock specification counts, lists and samples through these methods, which follow the
    definition one tuple of statistics at a time. Ours counts and samples by `Tables`."""

    def __init__(self, parent: Any, children: Sequence[Any], summands: Sequence[Summand]) -> None:
        self.summands = tuple(summands)
        self._names = parent.extra_parameters
        self._children = children

    def can_be_equivalent(self) -> bool:
        return False

    def get_equation(self, lhs_func: Any, rhs_funcs: tuple[Any, ...]) -> Any:
        rings = [_Symbols(lhs_func, function) for function in rhs_funcs]
        return sympy.Eq(lhs_func, sympy.Add(*products(self.summands, rhs_funcs, rings)))

    def reliance_profile(self, n: int, **parameters: int) -> Any:
        raise NotImplementedError("the searcher does not use reliance profiles")

    def get_terms(self, parent_terms: Callable[[int], Any], subterms: Any, n: int) -> Any:
        terms: Counter[Vector] = Counter()
        for summand, _, values, counts in self._choices(subterms, n):
            for total, _ in summand.outcomes(values):
                terms[total] += prod(counts)
        return terms

    def get_sub_objects(self, subobjs: Any, n: int) -> Iterator[Any]:
        for summand, _, values, objects in self._choices(subobjs, n):
            yield summand.total(values), self._placed(summand, objects, [None])

    def random_sample_sub_objects(
        self, parent_count: int, subsamplers: Any, subrecs: Any, n: int, **parameters: int
    ) -> tuple[Any, ...]:
        return self.sample(parent_count, subsamplers, subrecs, n, parameters)[0]

    def sample(
        self, count: int, samplers: Any, counters: Any, n: int, parameters: dict[str, int]
    ) -> tuple[tuple[Any, ...], int]:
        """Objects of the children, and the first side's share, for a uniform object."""

        def terms(position: int) -> Callable[[int], dict[Vector, int]]:
            return lambda size: {
                tuple(values.values()): counters[position](size, **values)
                for values in self._children[position].possible_parameters(size)
            }

        wanted, draw = tuple(parameters[name] for name in self._names), random.randrange(count)
        for summand, sizes, values, counts in self._choices([*map(terms, range(len(counters)))], n):
            for total, first in summand.outcomes(values):
                if total == wanted and (draw := draw - prod(counts)) < 0:
                    objects = [
                        samplers[at](size, **self._named(at, own))
                        for (at, _), size, own in zip(summand.factors, sizes, values, strict=True)
                    ]
                    return self._placed(summand, objects, None), first
        raise AssertionError("the children's counts do not add up to the parent's")

    def equiv(self, other: Constructor[Any, Any], data: object = None) -> tuple[bool, object]:
        return isinstance(other, TrackedSum) and self.summands == other.summands, None

    def _named(self, position: int, values: Vector) -> dict[str, int]:
        return dict(zip(self._children[position].extra_parameters, values, strict=True))

    def _placed(self, summand: Summand, items: Sequence[Any], blank: Any) -> tuple[Any, ...]:
        found = {factor.position: x for factor, x in zip(summand.factors, items, strict=True)}
        return tuple(found.get(position, blank) for position in range(len(self._children)))

    def _choices(self, tables: Any, n: int) -> Iterator[tuple[Summand, Vector, Any, Any]]:
        """Each summand, with a size, statistics and the table's entry for each of its factors."""
        for summand in self.summands:
            positions = [factor.position for factor in summand.factors]
            for sizes in _compositions(n, [self._children[at] for at in positions]):
                entries = [
                    [entry for entry in tables[at](size).items() if entry[1]]
                    for at, size in zip(positions, sizes, strict=True)
                ]
                for chosen in product(*entries):
                    values, found = zip(*chosen, strict=True)
                    yield summand, sizes, values, found

    def __str__(self) -> str:
        return "a sum of products, with tracking"


def _compositions(size: int, classes: Sequence[Any]) -> Iterator[Vector]:
    """No part is larger than the others leave room for, or a class would wait for itself."""
    first, *rest = classes
    if not rest:
        yield (size,)
        return
    least = first.minimum_size_of_object()
    most = size - sum(other.minimum_size_of_object() for other in rest)
    for share in range(least, (min(most, least) if first.is_atom() else most) + 1):
        for sizes in _compositions(size - share, rest):
            yield share, *sizes
