"""Rational functions in x and y, and their triangles of coefficients."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import count
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.budget import checkpoint
from cayley_tilings.series import notation
from cayley_tilings.series.integers import printable
from cayley_tilings.series.notation import Style


class BivariateFunction:
    """A power series in x and y that is a quotient of polynomials, in lowest terms."""

    def __init__(self, numerator: Any, denominator: Any) -> None:
        common = numerator.gcd(denominator)
        common *= (denominator / common)(0, 0)
        self.numerator, self.denominator = numerator / common, denominator / common

    @classmethod
    def constant(cls, value: int) -> BivariateFunction:
        ring = fmpz_mpoly_ctx.get(("x", "y"), "lex")
        return cls(ring.constant(value), ring.constant(1))

    def plus(self, constant: int) -> BivariateFunction:
        return BivariateFunction(self.numerator + constant * self.denominator, self.denominator)

    def rows(self, most: int | None = None) -> Iterator[list[int]]:
        """For n = 0, 1, ... the coefficients of x^n y^k, for k up to n and to `most`."""
        top = coefficients_in_first(self.numerator)
        weights = [-poly for poly in coefficients_in_first(self.denominator)[1:]]
        recent: deque[fmpz_poly] = deque(maxlen=len(weights))
        for size in count():
            checkpoint()
            width = 1 + (size if most is None else min(size, most))
            row = top[size] if size < len(top) else fmpz_poly()
            for weight, earlier in zip(weights, recent, strict=False):
                row += weight.mul_low(earlier, width)
            recent.appendleft(row)
            yield [printable(row[degree]) for degree in range(width)]

    def written(self, style: Style) -> str:
        factors = [
            notation.power(notation.grouped(_written(factor, style)), times, style)
            for factor, times in self._factors()
        ]
        return notation.quotient(_written(self.numerator, style), factors, style)

    def to_sympy(self) -> Any:
        from sympy import Add, Mul, symbols

        x, y = symbols("x y")

        def expression(poly: Any) -> Any:
            return Add(*(int(c) * x ** int(i) * y ** int(j) for (i, j), c in poly.terms()))

        inverses = (expression(factor) ** -times for factor, times in self._factors())
        return Mul(expression(self.numerator), *inverses)

    def _factors(self) -> list[tuple[Any, int]]:
        factors = [(f * f(0, 0), int(times)) for f, times in self.denominator.factor()[1]]
        return sorted(factors, key=lambda pair: (pair[0].total_degree(), str(pair[0])))


def coefficients_in_first(poly: Any) -> list[fmpz_poly]:
    """A polynomial in two variables, as polynomials in the second for each power of the first."""
    rows = [fmpz_poly() for _ in range(int(poly.degrees()[0]) + 1)]
    for (first, second), coefficient in poly.terms():
        rows[int(first)][int(second)] = coefficient
    return rows


def _written(poly: Any, style: Style) -> str:
    times = notation.TIMES[style]
    terms = []
    for (i, j), coefficient in sorted(poly.terms()):
        powers = (notation.power("x", int(i), style), notation.power("y", int(j), style))
        terms.append((coefficient, times.join(filter(None, powers))))
    return notation.linear_combination(terms, times)
