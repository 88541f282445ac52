"""Guessing a table from the first coefficients of the unknowns. It proves nothing.

Take an unknown G(u), the sum of g(k) u^k, where each g(k) is a series in x. If it is rational in u,
then from some k on g(k) + c_1 g(k-1) + ... + c_r g(k-r) = 0, and 1 + c_1 u + ... + c_r u^r is its
denominator. For the walks of `equations.py`, g(k)/g(k-1) is x + x^3 + 2x^5 + ... for every k, which
the field recognises as xT. The numerator is then G(u) (1 - xTu), which has only the term T.

Unknowns share their factors. So each is first multiplied by all that are known, and the recurrence
that is left is a short one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from random import Random
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.substitution.equations import Equations
from cayley_tilings.series.substitution.fields import SPARE_TERMS, Element, Field
from cayley_tilings.series.substitution.table import Entry, Factor, Powers, Table
from cayley_tilings.series.truncated import inverse, valuation

_HIGHEST_ORDER = 8
_CONFIRMING = 2
"""A recurrence must hold in so many more places than it was found from."""


class TooFewTermsError(Exception):
    """Some series was not recognised. It needs more terms, or lies outside the field."""

    def __init__(self, terms: Sequence[fmpq] = ()) -> None:
        self.terms = terms
        """Those of that series, from the first that is not 0."""


class TooFewPowersError(Exception):
    """Some recurrence was not found. It needs higher powers of a variable, or there is none."""


class Coefficients(NamedTuple):
    """`series(unknown, powers)` has as many terms as the field, if the powers add up to at most
    `reach`."""

    series: Callable[[int, Powers], fmpq_poly]
    reach: int


class _Line(NamedTuple):
    """The coefficients of the powers of one variable of an unknown, with numbers for the others."""

    unknown: int
    variable: int
    series: list[fmpq_poly]
    slope: int
    """Each power brings so many factors x."""


def proposed_table(system: Equations, field: Field, known: Coefficients, meter: Meter) -> Table:
    return _Proposer(system, field, known, meter).table()


class _Proposer:
    def __init__(self, system: Equations, field: Field, known: Coefficients, meter: Meter) -> None:
        self._system, self._field, self._known, self._meter = system, field, known, meter
        self._length = field.length - 1  # A derivative has one term fewer.
        """So many terms of every product with the factors are right."""
        self._factors: list[Factor] = []
        self._factor_series: list[list[fmpq_poly]] = []
        self._product: list[int] = []
        """The numbers of the factors, each as often as any line needs it."""

    def table(self) -> Table:
        equations, source = self._system.equations, Random(0)
        lines = [
            self._line(unknown, variable, source)
            for unknown, equation in enumerate(equations)
            for variable in range(equation.arity)
        ]
        waiting = lines
        while waiting := [line for line in waiting if not self._ends(line, self._product)]:
            self._add(self._next_factor(waiting))
        entries = [
            self._entry(unknown, [line for line in lines if line.unknown == unknown])
            for unknown in range(len(equations))
        ]
        return Table(self._field, tuple(self._factors), tuple(entries))

    def _line(self, unknown: int, variable: int, source: Random) -> _Line:
        equation, reach = self._system.equations[unknown], self._known.reach
        aside = reach // 4 if equation.arity > 1 else 0
        others = product(range(aside + 1), repeat=equation.arity - 1)
        weights = {powers: source.randrange(1, 1000) for powers in others if sum(powers) <= aside}
        self._meter.spend(len(weights) * (reach - aside) * (10 + self._length / 2))
        series = []
        for power in range(reach - aside + 1):
            total = fmpq_poly()
            for rest, weight in weights.items():
                powers = (*rest[:variable], power, *rest[variable:])
                total += weight * self._known.series(unknown, powers)
            series.append(total)
        return _Line(unknown, variable, series, 0 if equation.least_size is None else 1)

    def _ends(self, line: _Line, numbers: Sequence[int]) -> bool:
        """Whether the line times some factors seems to be a polynomial."""
        return not any(self._last(line, numbers, _CONFIRMING))

    def _last(self, line: _Line, numbers: Sequence[int], count: int) -> list[fmpq_poly]:
        """The last coefficients of the line times some factors."""
        degree = sum(len(self._factors[number]) for number in numbers)
        return self._times(line.series[-count - degree :], numbers)[-count:]

    def _times(self, series: list[fmpq_poly], numbers: Sequence[int]) -> list[fmpq_poly]:
        for number in numbers:
            factor = self._factor_series[number]
            series = [self._dot(factor, series[power::-1]) for power in range(len(series))]
        return series

    def _dot(self, first: Sequence[fmpq_poly], second: Sequence[fmpq_poly]) -> fmpq_poly:
        length = self._length
        self._meter.spend(min(len(first), len(second)) * (4 + length * length / 50))
        return sum((a.mul_low(b, length) for a, b in zip(first, second, strict=False)), fmpq_poly())

    def _next_factor(self, lines: Sequence[_Line]) -> Factor:
        """The shortest recurrence that some line has, beside the known ones."""
        degree = sum(len(self._factors[number]) for number in self._product)
        for order in range(1, _HIGHEST_ORDER + 1):
            for line in lines:
                count = 2 * order + _CONFIRMING
                if count + degree <= len(line.series):
                    last = self._last(line, self._product, count)
                    if factor := self._recurrence(last, order, line.slope):
                        return factor
        raise TooFewPowersError

    def _recurrence(self, last: list[fmpq_poly], order: int, slope: int) -> Factor | None:
        """By Cramer's rule, so that no series is divided."""
        last = [series.right_shift(slope * k) for k, series in enumerate(last)]
        known = self._length - slope * (len(last) - 1)
        common = min(valuation(series, known) for series in last)
        last, known = [series.right_shift(common) for series in last], known - common
        rows = [last[first : first + order + 1][::-1] for first in range(order + _CONFIRMING)]
        weights = self._cofactors(rows[:order])
        if any(self._dot(weights, row).truncate(known) for row in rows[order:]):
            return None
        if known - valuation(weights[0], known) <= SPARE_TERMS:
            raise TooFewTermsError
        return tuple(
            self._element(weight, weights[0], known).times(self._power_of_x(slope * k))
            for k, weight in enumerate(weights[1:], start=1)
        )

    def _cofactors(self, rows: list[list[fmpq_poly]]) -> list[fmpq_poly]:
        """The weights that make each of r rows of r + 1 entries add up to 0."""
        columns = range(len(rows) + 1)
        minors: dict[tuple[int, ...], fmpq_poly] = {(): fmpq_poly([1])}

        def signed(chosen: tuple[int, ...]) -> list[fmpq_poly]:
            return [(-1) ** k * minors[chosen[:k] + chosen[k + 1 :]] for k in range(len(chosen))]

        for size, row in enumerate(rows, start=1):
            for chosen in combinations(columns, size):
                minors[chosen] = self._dot([row[column] for column in chosen], signed(chosen))
        return signed(tuple(columns))

    def _add(self, factor: Factor) -> None:
        if not all(self._field.has_factor(coefficient, 0) for coefficient in factor):
            raise TooFewTermsError
        expansions = [self._field.expansion(coefficient) for coefficient in factor]
        self._length = min(self._length, *[known for _, known in expansions])
        series = [fmpq_poly([1]), *[one for one, _ in expansions]]
        for number, other in enumerate(self._factor_series):
            gaps = ((a - b).truncate(self._length) for a, b in zip(series, other, strict=False))
            if len(other) == len(series) and not any(gaps):
                self._product.append(number)
                return
        self._product.append(len(self._factors))
        self._factors.append(factor)
        self._factor_series.append(series)

    def _entry(self, unknown: int, lines: Sequence[_Line]) -> Entry:
        denominator = tuple(self._needed_factors(line) for line in lines)
        box = list(self._box(lines, denominator))
        series = {powers: self._known.series(unknown, powers) for powers in box}
        for variable, numbers in enumerate(denominator):
            for factor in map(self._factor_series.__getitem__, numbers):
                series = {
                    p: self._dot(factor, [series[q] for q in _below(p, variable)]) for p in box
                }
        one, length = fmpq_poly([1]), self._length
        kept = {powers: own for powers, own in series.items() if own.truncate(length)}
        return Entry({p: self._element(own, one, length) for p, own in kept.items()}, denominator)

    def _needed_factors(self, line: _Line) -> tuple[int, ...]:
        needed = list(self._product)
        for index in reversed(range(len(needed))):
            if self._ends(line, fewer := needed[:index] + needed[index + 1 :]):
                needed = fewer
        return tuple(sorted(needed))

    def _box(
        self, lines: Sequence[_Line], denominator: Sequence[Sequence[int]]
    ) -> Iterator[Powers]:
        """The powers that the numerator may have."""
        lengths = []
        for line, numbers in zip(lines, denominator, strict=True):
            times = self._times(line.series, numbers)
            lengths.append(max([k + 1 for k, one in enumerate(times) if one], default=0))
        return (p for p in product(*map(range, lengths)) if sum(p) <= self._known.reach)

    def _element(self, top: fmpq_poly, bottom: fmpq_poly, length: int) -> Element:
        if not top.truncate(length):
            return self._field.constant(0)
        if (found := self._field.guess(top, bottom, length, self._meter)) is None:
            above, below = valuation(top), valuation(bottom)
            length -= max(above, below)
            if length <= 0:
                raise TooFewTermsError
            series = top.right_shift(above).mul_low(
                inverse(bottom.right_shift(below), length), length
            )
            raise TooFewTermsError([series[size] for size in range(length)])
        return found

    def _power_of_x(self, power: int) -> Element:
        return Element(self._field.x**power, self._field.one)


def _below(powers: Powers, variable: int) -> Iterator[Powers]:
    """These powers, and then those with less and less of one variable."""
    for power in range(powers[variable], -1, -1):
        yield (*powers[:variable], power, *powers[variable + 1 :])
