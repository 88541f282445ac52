"""Guessing relations among the unknowns of one length. Nothing here is proved.

In coefficients, a relation in one variable says that a sum of terms n^a k^b c(n, k + i) is 0 for
all k >= 0, where each c is an unknown or a section of one. Such terms are tried in order of degree,
leaving out the multiples of the highest term of any relation found so far.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from operator import add, ge
from typing import NamedTuple

from cayley_tilings.series.differential.echelon import Echelon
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
from cayley_tilings.series.relations import PRIME, lifts

_DEGREE_OF_A_POWER = 2
"""A shift has degree 1. Relations with more shifts and lower powers are cheaper to prove."""
_SPARE_EQUATIONS = 30
_MOST_BITS = 120
_SURELY_LIFTED = 2**24
"""Coefficients below this are no accident of the modulus, so more primes would not change them."""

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
        terms, points = self._terms, self._points()
        if 0 < len(points) < 1.5 * len(terms) + _SPARE_EQUATIONS:
            return None
        echelon, found = self._echelon(terms, points, PRIME), {}
        for column in sorted(set(range(len(terms))) - set(echelon.pivots)):
            combination = echelon.combination(column)
            used = [terms[other] for other in (*combination, column)]
            if (relation := self._lifted(used, points, [*combination.values()])) is None:
                return None
            found[terms[column]] = relation
        return found

    def _lifted(self, terms: list[_Term], points: list[_Point], first: list[int]) -> Form | None:
        """The relation that gives the last term by the others, if it holds at further lengths."""

        def modulo(prime: int) -> tuple[object, list[int]]:
            weights = first
            if prime != PRIME:
                combination = self._echelon(terms, points, prime).combination(len(first))
                weights = [combination.get(index, 0) for index in range(len(first))]
            return len(terms), [1, *(-weight % prime for weight in weights)]

        for coefficients in lifts(modulo, _MOST_BITS):
            relation = self._form([terms[-1], *terms[:-1]], coefficients)
            if all(self._unrolled.holds(relation, self._longest + more) for more in (1, 2)):
                return relation
            if max(map(abs, coefficients)) < _SURELY_LIFTED:
                break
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
        """The values of n and the indices at which to try a relation."""
        points = []
        for length in range(self._longest // 2, self._longest + 1):
            top = max((sum(point) for table in self._table(length) for point in table), default=-1)
            for total in range(top + 1):
                points += [(length, *one) for one in compositions(total, self._variables)]
        return points

    def _echelon(self, terms: list[_Term], points: list[_Point], prime: int) -> Echelon:
        self._unrolled.meter.echelon(len(points), len(terms))
        reads: dict[tuple[int, tuple[int, ...]], int] = {}
        powers: dict[tuple[int, ...], int] = {}
        pairs = [
            (reads.setdefault((section, by), len(reads)), powers.setdefault(one, len(powers)))
            for section, one, by in terms
        ]
        rows = []
        for point in points:
            table, indices = self._tables[point[0]], point[1:]
            numbers = [table[s].get(tuple(map(add, indices, by)), 0) % prime for s, by in reads]
            weights = [prod(map(pow, point, one)) for one in powers]
            rows.append([numbers[i] * weights[j] % prime for i, j in pairs])
        return Echelon(rows, len(terms), prime)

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
