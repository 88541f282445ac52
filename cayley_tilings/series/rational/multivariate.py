"""Rational functions in x and further variables, each of which marks a statistic."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from copy import copy
from itertools import count
from typing import Any, TypeVar

from cayley_tilings.series import notation
from cayley_tilings.series.notation import Style
from cayley_tilings.support.budget import checkpoint, reserve

_GCD_COPIES = 20
_Self = TypeVar("_Self", bound="MultivariateFunction")


class MultivariateFunction:
    """A power series in x that is a quotient of polynomials, in lowest terms."""

    def __init__(self, numerator: Any, denominator: Any) -> None:
        reserve(_GCD_COPIES * (_size(numerator) + _size(denominator)))
        common = numerator.gcd(denominator)
        common *= _constant_term(denominator / common)
        self.numerator, self.denominator = numerator / common, denominator / common

    def plus(self: _Self, constant: int) -> _Self:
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

    def written(self, style: Style) -> str:
        factors = [
            notation.power(notation.grouped(written(factor, style)), times, style)
            for factor, times in self._factors()
        ]
        return notation.quotient(written(self.numerator, style), factors, style)

    def to_sympy(self) -> Any:
        from sympy import Mul, Poly, symbols

        variables = symbols(self.numerator.context().names())

        def expression(poly: Any) -> Any:
            terms = {tuple(map(int, powers)): int(c) for powers, c in poly.terms()}
            return Poly.from_dict(terms, *variables).as_expr()

        inverses = (expression(factor) ** -times for factor, times in self._factors())
        return Mul(expression(self.numerator), *inverses)

    def _factors(self) -> list[tuple[Any, int]]:
        factors = [(f * _constant_term(f), int(times)) for f, times in self.denominator.factor()[1]]
        return sorted(factors, key=lambda pair: (pair[0].total_degree(), str(pair[0])))


def written(poly: Any, style: Style) -> str:
    """A polynomial in several variables, with its powers ascending."""
    times, names = notation.TIMES[style], poly.context().names()
    terms = []
    for exponents, coefficient in sorted(poly.terms()):
        powers = (notation.power(n, int(e), style) for n, e in zip(names, exponents, strict=True))
        terms.append((coefficient, times.join(filter(None, powers))))
    return notation.linear_combination(terms, times)


def _constant_term(poly: Any) -> Any:
    return poly[(0,) * poly.context().nvars()]


def _size(poly: Any) -> int:
    """Roughly the bytes that a polynomial takes."""
    return sum([16 + coefficient.bit_length() // 8 for coefficient in poly.coeffs()])


def by_power_of_x(poly: Any) -> list[Any]:
    """The coefficients of 1, x, x^2, ..., in the same ring."""
    terms: list[dict[tuple[int, ...], Any]] = [{} for _ in range(int(poly.degrees()[0]) + 1)]
    for (power, *others), coefficient in poly.terms():
        terms[int(power)][(0, *others)] = coefficient
    return list(map(poly.context().from_dict, terms))
