"""Rational functions in x and y, and their triangles of coefficients."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import count
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.series.integers import printable
from cayley_tilings.series.rational.multivariate import MultivariateFunction
from cayley_tilings.support.budget import checkpoint, reserve


class BivariateFunction(MultivariateFunction):
    """A function of x and y in which the power of y is at most that of x."""

    @classmethod
    def constant(cls, value: int) -> BivariateFunction:
        ring = fmpz_mpoly_ctx.get(("x", "y"), "lex")
        return cls(ring.constant(value), ring.constant(1))

    def rows(self, most: int | None = None) -> Iterator[list[int]]:
        """For n = 0, 1, ... the coefficients of x^n y^k, for k up to n and to `most`."""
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


def coefficients_in_first(poly: Any) -> list[fmpz_poly]:
    """A polynomial in two variables, as polynomials in the second for each power of the first."""
    rows = [fmpz_poly() for _ in range(int(poly.degrees()[0]) + 1)]
    for (first, second), coefficient in poly.terms():
        rows[int(first)][int(second)] = coefficient
    return rows
