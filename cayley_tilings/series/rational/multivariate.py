"""Rational functions in x and further variables, each of which marks a statistic."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from copy import copy
from itertools import count
from typing import Any

from flint import fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.integers import printable
from cayley_tilings.series.notation import Style
from cayley_tilings.support.budget import checkpoint, reserve

_GCD_COPIES = 20


class MultivariateFunction:
    """A power series in x that is a quotient of polynomials, in lowest terms."""

    def __init__(self, numerator: Any, denominator: Any) -> None:
        reserve(_GCD_COPIES * (_size(numerator) + _size(denominator)))
        common = numerator.gcd(denominator)
        common *= notation.sign(common) * notation.sign(denominator)
        self.numerator, self.denominator = numerator / common, denominator / common

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MultivariateFunction):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, ...]:
        return tuple(self.numerator.terms()), tuple(self.denominator.terms())

    def plus(self, constant: int) -> MultivariateFunction:
        total = copy(self)
        total.numerator = self.numerator + constant * self.denominator
        return total

    def coefficients(self) -> Iterator[Any]:
        """The coefficients of 1, x, x^2, ..., as polynomials in which x does not occur."""
        top, (_, *bottom) = by_power_of_x(self.numerator), by_power_of_x(self.denominator)
        recent: deque[Any] = deque(maxlen=len(bottom))
        for size in count():
            row = top[size] if size < len(top) else 0 * self.denominator
            for weight, earlier in zip(bottom, recent, strict=False):
                checkpoint()
                row -= weight * earlier
            recent.appendleft(row)
            yield row

    def rows(self, most: int | None = None) -> Iterator[list[int]]:
        """In x and y alone, the coefficients of x^n y^k for each n, with k up to n and `most`."""
        top = coefficients_in_first(self.numerator)
        weights = [-poly for poly in coefficients_in_first(self.denominator)[1:]]
        recent: deque[fmpz_poly] = deque(maxlen=len(weights))
        for size in count():
            checkpoint()
            width = 1 + (size if most is None else min(size, most))
            row = top[size] if size < len(top) else fmpz_poly()
            if recent:
                reserve(width * recent[0].height_bits())
            for weight, earlier in zip(weights, recent, strict=False):
                row += weight.mul_low(earlier, width)
            recent.appendleft(row)
            yield [printable(row[degree]) for degree in range(width)]

    def written(self, style: Style) -> str:
        top = notation.polynomial(self.numerator, style)
        return notation.quotient(top, self.denominator, style)

    def to_sympy(self) -> Any:
        return notation.sympy_quotient(notation.sympy_polynomial(self.numerator), self.denominator)


def _size(poly: Any) -> int:
    """Roughly the bytes that a polynomial takes."""
    return sum([16 + coefficient.bit_length() // 8 for coefficient in poly.coeffs()])


def by_power_of_x(poly: Any) -> list[Any]:
    """The coefficients of 1, x, x^2, ..., in the same ring."""
    terms: list[dict[tuple[int, ...], Any]] = [{} for _ in range(int(poly.degrees()[0]) + 1)]
    for (power, *others), coefficient in poly.terms():
        terms[int(power)][(0, *others)] = coefficient
    return list(map(poly.context().from_dict, terms))


def coefficients_in_first(poly: Any) -> list[fmpz_poly]:
    """A polynomial in two variables, as polynomials in the second for each power of the first."""
    rows = [fmpz_poly() for _ in range(int(poly.degrees()[0]) + 1)]
    for (first, second), coefficient in poly.terms():
        rows[int(first)][int(second)] = coefficient
    return rows
