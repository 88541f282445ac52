"""Rational functions with integer coefficients, and their power series."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from flint import fmpz, fmpz_poly

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.series import notation
from cayley_tilings.series.integers import printable
from cayley_tilings.series.notation import Style
from cayley_tilings.series.roots import RealNumber, real_roots
from cayley_tilings.support.budget import checkpoint, reserve

MAX_DIGITS = 10**8
"""The limit on the digits of a single term, times the order of its recurrence."""

_Coefficients = fmpz_poly | Sequence[int] | int


class RationalFunction:
    """A quotient of polynomials in lowest terms.

    The methods that treat it as a counting sequence need a denominator with constant term 1, which
    every power series with integer coefficients has.

    >>> fibonacci = RationalFunction([1], [1, -1, -1])
    >>> print(fibonacci)
    1/(1 - x - x^2)
    >>> fibonacci.coefficient(10)
    89
    """

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: _Coefficients, denominator: _Coefficients = 1) -> None:
        top, bottom = _as_polynomial(numerator), _as_polynomial(denominator)
        common = top.gcd(bottom)
        if notation.sign(common) != notation.sign(bottom):
            common = -common
        self.numerator: fmpz_poly = top // common
        self.denominator: fmpz_poly = bottom // common

    def __add__(self, other: RationalFunction) -> RationalFunction:
        common = self.denominator.gcd(other.denominator)
        mine, theirs = self.denominator // common, other.denominator // common
        top = self.numerator * theirs + other.numerator * mine
        return RationalFunction(top, self.denominator * theirs)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.numerator, self.denominator)

    def __sub__(self, other: RationalFunction) -> RationalFunction:
        return self + -other

    def __mul__(self, other: RationalFunction) -> RationalFunction:
        top = self.numerator * other.numerator
        return RationalFunction(top, self.denominator * other.denominator)

    def __truediv__(self, other: RationalFunction) -> RationalFunction:
        top = self.numerator * other.denominator
        return RationalFunction(top, self.denominator * other.numerator)

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunction) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return RationalFunction, self._key()

    def __repr__(self) -> str:
        return f"RationalFunction{self._key()}"

    def __str__(self) -> str:
        return self.written("text")

    def written(self, style: Style) -> str:
        top = notation.polynomial(self.numerator, style)
        return notation.quotient(top, self.denominator, style)

    def to_sympy(self) -> Any:
        return notation.sympy_quotient(notation.sympy_polynomial(self.numerator), self.denominator)

    @property
    def order(self) -> int:
        """The order of the shortest linear recurrence."""
        return int(self.denominator.degree())

    @property
    def irregular_terms(self) -> int:
        """How many terms precede those that the closed form gives."""
        return max(0, int(self.numerator.degree()) - self.order + 1)

    def terms(self) -> Iterator[int]:
        """The coefficients of the power series, without end."""
        weights = [-coefficient for coefficient in self.denominator.coeffs()[1:]]
        recent: deque[fmpz] = deque(maxlen=len(weights))
        for size in count():
            checkpoint()
            term = sum(map(fmpz.__mul__, weights, recent), self.numerator[size])
            recent.appendleft(term)
            yield printable(term)

    def coefficient(self, size: int) -> int:
        """One coefficient, in a number of multiplications logarithmic in `size` (Bostan, Mori)."""
        if size * self.order > MAX_DIGITS // 10:
            digits = size * math.log10(max(1.0, float(self.growth_rate())))
            if digits * self.order > MAX_DIGITS:
                raise InvalidInputError(
                    f"the term of size {size:,} has about {digits:,.0f} digits, above the limit "
                    f"of {MAX_DIGITS // self.order:,} for a recurrence of order {self.order}"
                )
        top, bottom = self.numerator, self.denominator
        while size:
            checkpoint()
            # A byte for each bit of the factors is ample for FLINT's product.
            reserve((len(top) + len(bottom)) * (top.height_bits() + bottom.height_bits()))
            mirror = fmpz_poly([-c if i % 2 else c for i, c in enumerate(bottom.coeffs())])
            top = fmpz_poly(top.mul_low(mirror, min(size + 1, 2**30)).coeffs()[size % 2 :: 2])
            size //= 2
            bottom = fmpz_poly(bottom.mul_low(mirror, min(2 * size + 1, 2**30)).coeffs()[::2])
        return printable(top[0])

    def growth_rate(self) -> RealNumber:
        """The limit superior of the n-th root of the n-th term. No term may be negative."""
        # By Pringsheim's theorem a pole of least modulus is positive.
        return real_roots(reciprocal(self.denominator) * fmpz_poly([0, 1]))[-1]

    def _key(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return tuple(map(int, self.numerator.coeffs())), tuple(map(int, self.denominator.coeffs()))


def reciprocal(poly: fmpz_poly) -> fmpz_poly:
    """The polynomial whose roots are the inverses of the non-zero roots of `poly`."""
    return fmpz_poly(poly.coeffs()[::-1])


def power_sums(monic: fmpz_poly) -> RationalFunction:
    """The series whose n-th term is the sum of the n-th powers of the roots."""
    return RationalFunction(reciprocal(monic.derivative()), reciprocal(monic))


def _as_polynomial(value: _Coefficients) -> fmpz_poly:
    if isinstance(value, fmpz_poly):
        return value
    return fmpz_poly([value] if isinstance(value, int) else list(value))


ZERO, ONE, X = RationalFunction(0), RationalFunction(1), RationalFunction([0, 1])
