"""Guessing relations among the unknowns of one length. Nothing here is proved.

In coefficients, a relation in one variable says that a sum of terms n^a k^b c(n, k + i) is 0 for
all k >= 0, where each c is an unknown or a section of one. Such terms are tried in order of degree,
leaving out the multiples of the highest term of any relation found so far.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, partial
from math import prod
from operator import add, ge, mul
from random import Random
from typing import NamedTuple

from cayley_tilings.series.differential.echelon import SMALL_PRIME, Echelon, Vector
from cayley_tilings.series.differential.forms import (
    ZERO,
    Form,
    Polynomial,
    Symbol,
    compositions,
    summed,
    with_nodes,
)
from cayley_tilings.series.differential.recursion import Unrolled
from cayley_tilings.series.relations import lifts

_DEGREE_OF_A_POWER = 2
"""A shift has degree 1. Relations with more shifts and lower powers are cheaper to prove."""
_SPARE_EQUATIONS = 30
_MOST_BITS = 120

_Point = tuple[int, ...]


class _Term(NamedTuple):
    section: int
    powers: tuple[int, ...]
    """Of n and then of the indices."""
    shifts: tuple[int, ...]

    def is_multiple_of(self, other: _Term) -> bool:
        return self.section == other.section and all(
            map(ge, self.powers + self.shifts, other.powers + other.shifts)
        )


class Proposals:
    """The relations among some sections, from the lengths up to `longest` or more."""

    def __init__(
        self, unrolled: Unrolled, sections: list[Symbol], variables: int, longest: int
    ) -> None:
        self._unrolled, self._sections, self._variables = unrolled, sections, variables
        self._terms: list[_Term] = []
        self._highest: list[_Term] = []
        self._degree = -1
        self._longest = longest
        self._tables: dict[int, list[dict[_Point, int]]] = {}

    def more(self) -> list[Form]:
        """The new relations of the next degree."""
        self._degree += 1
        new = self._terms_of(self._degree)
        self._terms += [term for term in new if not any(map(term.is_multiple_of, self._highest))]
        self._longest = max(self._longest, 3 * self._degree)
        while (found := self._solve()) is None:
            self._longest += self._longest // 4
        self._highest += found
        self._terms = [term for term in self._terms if term not in found]
        return list(found.values())

    def _terms_of(self, degree: int) -> Iterator[_Term]:
        """In an order that multiplying by a power or a shift keeps."""
        for power in range(degree // _DEGREE_OF_A_POWER + 1):
            left = degree - _DEGREE_OF_A_POWER * power
            reads = sorted(
                (sum(symbol.orders), shifts, section)
                for section, symbol in enumerate(self._sections)
                for shifts in compositions(left - sum(symbol.orders), self._variables)
            )
            for powers in sorted(compositions(power, self._variables + 1), reverse=True):
                yield from (_Term(section, powers, shifts) for _, shifts, section in reads)

    def _solve(self) -> dict[_Term, Form] | None:
        """Each relation under its highest term; None if the lengths so far are too few to tell."""
        points, enough = self._points(), int(1.5 * len(self._terms)) + _SPARE_EQUATIONS
        if 0 < len(points) < enough:
            return None
        # A relation is checked at whole lengths, so a sample that misleads only loses time.
        if (found := self._fitted(points[:enough])) is None and len(points) > enough:
            return self._fitted(points)
        return found

    def _fitted(self, points: list[_Point]) -> dict[_Term, Form] | None:
        """The relations at some points, if they all hold at further lengths."""
        terms, found = self._terms, {}
        first = self._echelon(terms, points, SMALL_PRIME)
        dependent = sorted(set(range(len(terms))) - set(first.pivots))
        combinations = {column: first.combination(column) for column in dependent}
        if combinations and not self._hold_at_the_next_length(combinations):
            return None
        involved = sorted(set(dependent).union(*combinations.values()))

        @cache
        def again(prime: int) -> Echelon:
            return self._echelon([terms[column] for column in involved], points, prime)

        def modulo(column: int, prime: int) -> tuple[object, list[int]]:
            weights = combinations[column]
            if prime != SMALL_PRIME:
                other = again(prime).combination(involved.index(column))
                weights = {involved[index]: weight for index, weight in other.items()}
            return column, [1, *(-weights.get(index, 0) % prime for index in combinations[column])]

        for column, combination in combinations.items():
            used = [terms[index] for index in (column, *combination)]
            candidates = lifts(partial(modulo, column), _MOST_BITS, SMALL_PRIME)
            if (relation := self._first_true(used, candidates)) is None:
                return None
            found[terms[column]] = relation
        return found

    def _hold_at_the_next_length(self, combinations: dict[int, Vector]) -> bool:
        """Modulo the prime, for a random sum of them. To lift a false one would be slow."""
        total: Vector = defaultdict(int)
        chance = Random(0)
        for column, combination in combinations.items():
            total[column] = weight = chance.randrange(1, SMALL_PRIME)
            for other, entry in combination.items():
                total[other] -= weight * entry
        terms = [self._terms[column] for column in total]
        rows = self._rows(terms, self._points_of(self._longest + 1), SMALL_PRIME)
        self._unrolled.meter.add_up(len(rows) * len(terms))
        return not any(sum(map(mul, row, total.values())) % SMALL_PRIME for row in rows)

    def _first_true(self, terms: list[_Term], candidates: Iterable[list[int]]) -> Form | None:
        """The relation with the first of these coefficients that holds at further lengths."""
        refuted = None
        for coefficients in candidates:
            if coefficients == refuted:  # It is no accident of the modulus.
                break
            relation = self._form(terms, coefficients)
            if all(self._unrolled.holds(relation, self._longest + more) for more in (1, 2)):
                return relation
            refuted = coefficients
        return None

    def _table(self, length: int) -> list[dict[_Point, int]]:
        """The coefficients of each section."""
        if length not in self._tables:
            one, end = self._unrolled.ring.one, self._variables + 1
            values = self._unrolled.layer(length).values([{s: one} for s in self._sections])
            self._unrolled.meter.handle(sum(map(len, values)) // 5)
            self._tables[length] = [
                {tuple(map(int, powers[1:end])): int(c) for powers, c in value.terms()}
                for value in values
            ]
        return self._tables[length]

    def _points(self) -> list[_Point]:
        """The values of n and the indices at which to try a relation, shuffled. Those with small
        indices tend to come first, since they are few and are where a relation often fails."""
        lengths, chance = range(self._longest // 2, self._longest + 1), Random(0)
        points = [point for length in lengths for point in self._points_of(length)]
        self._unrolled.meter.add_up(10 * len(points))
        return sorted(points, key=lambda point: chance.random() * (1 + min(point[1:])))

    def _points_of(self, length: int) -> list[_Point]:
        top = max(max(map(sum, table), default=-1) for table in self._table(length))
        totals = range(top + 1)
        return [(length, *one) for total in totals for one in compositions(total, self._variables)]

    def _echelon(self, terms: list[_Term], points: list[_Point], prime: int) -> Echelon:
        self._unrolled.meter.echelon(len(points), len(terms))
        return Echelon.of_rows(self._rows(terms, points, prime), len(terms), prime)

    def _rows(self, terms: list[_Term], points: list[_Point], prime: int) -> list[list[int]]:
        """The values of the terms at each point, up to multiples of a prime."""
        reads: dict[tuple[int, tuple[int, ...]], int] = {}
        powers: dict[tuple[int, ...], int] = {}
        pairs = [
            (reads.setdefault((section, by), len(reads)), powers.setdefault(one, len(powers)))
            for section, one, by in terms
        ]
        self._unrolled.meter.add_up(3 * len(points) * (len(reads) + len(powers)))
        rows = []
        for point in points:
            table, indices = self._tables[point[0]], point[1:]
            numbers = [table[s].get(tuple(map(add, indices, by)), 0) % prime for s, by in reads]
            weights = [prod(map(pow, point, one)) % prime for one in powers]
            rows.append([numbers[i] * weights[j] for i, j in pairs])
        return rows

    def _form(self, terms: list[_Term], coefficients: list[int]) -> Form:
        ring = self._unrolled.ring
        parts: list[tuple[Symbol, Polynomial]] = []
        for term, coefficient in zip(terms, coefficients, strict=True):
            weight = coefficient * ring.generators[0] ** term.powers[0]
            form = {self._sections[term.section]: weight}
            for variable, shift in enumerate(term.shifts, start=1):
                for _ in range(shift):
                    form = summed((t, p) for s, p in form.items() for t in _shifted(s, variable))
            for variable, power in enumerate(term.powers[1:], start=1):
                for _ in range(power):
                    derivative = ring.derivative(form, variable)
                    form = {s: p * ring.generators[variable] for s, p in derivative.items()}
            self._unrolled.meter.handle(len(form) * (1 + sum(term.powers)))
            parts += form.items()
        return summed(parts)


def _shifted(symbol: Symbol, variable: int) -> Iterator[Symbol]:
    """The summands of (f(u) - f(0))/u: the nodes u turn to 0 one by one."""
    for argument in range(len(symbol.nodes)):
        while variable in (nodes := [*symbol.nodes[argument], ZERO]):
            yield with_nodes(symbol, argument, nodes)
            nodes.remove(variable)
            symbol = with_nodes(symbol, argument, nodes)
