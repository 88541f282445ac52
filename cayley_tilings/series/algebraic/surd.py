"""Closed forms with a square root, and equations as text, in x or in x and y."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod
from typing import Any, NamedTuple

from flint import fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.notation import Style
from cayley_tilings.series.truncated import valuation

_SQUARE_ROOT: dict[Style, str] = {"text": "sqrt({})", "sympy": "sqrt({})", "latex": "\\sqrt{{{}}}"}


class Surd(NamedTuple):
    """(rational + scale sqrt(radicand))/bottom, or its square root if `is_squared`. These are
    polynomials, and the radicand is a positive number at x = 0."""

    rational: Any
    scale: Any
    radicand: Any
    bottom: Any
    is_squared: bool

    def written(self, style: Style) -> str:
        root = _SQUARE_ROOT[style].format(notation.polynomial(self.radicand, style))
        terms = [(1, notation.polynomial(self.rational, style))] if self.rational else []
        terms.append(_multiple(self.scale, root, notation.TIMES[style] or " ", style))
        text = notation.quotient(notation.linear_combination(terms, ""), self.bottom, style)
        return _SQUARE_ROOT[style].format(text) if self.is_squared else text

    def to_sympy(self) -> Any:
        from sympy import sqrt

        rational, scale, radicand = map(notation.sympy_polynomial, self[:3])
        value = notation.sympy_quotient(rational + scale * sqrt(radicand), self.bottom)
        return sqrt(value) if self.is_squared else value


def surd(
    polynomial: Sequence[Any],
    series: Callable[[int], Any],
    lowered: Callable[[Any], fmpz_poly] = fmpz_poly,
) -> Surd | None:
    """The root that begins with `series(length)`, a polynomial with rational coefficients, if the
    irreducible polynomial is quadratic in F, or in F^2 and the root begins with a positive term.

    In two variables the series is that at one large value of y, which `lowered` puts in.
    """
    power, odd = divmod(len(polynomial) - 1, 2)
    if odd or power > 2 or (power == 2 and any(polynomial[1::2])):
        return None
    constant, linear, square = polynomial[::power]
    discriminant = linear * linear - 4 * square * constant
    radicand: Any = prod(f for f, times in notation.factored(discriminant)[1] if times % 2)
    below = notation.lowest_coefficient(radicand)
    if lowered(radicand)[0] != below:  # At x = 0 it still depends on y.
        return None
    above = (discriminant * below / radicand).sqrt()  # A square, as the root is a series over Q.
    # 2 a F + b is the square root of the discriminant, and its first term gives the sign.
    order = valuation(lowered(above))
    root = series(order + 1) ** power * lowered(square) * 2 + lowered(linear)
    if root[order] * lowered(above)[order] < 0:
        above = -above
    parts = -linear * below, above, 2 * square * below
    common = parts[0].gcd(parts[1]).gcd(parts[2])
    common *= notation.sign(common) * notation.sign(square)
    rational, scale, bottom = (part / common for part in parts)
    return Surd(rational, scale, radicand * below, bottom, power == 2)


def written_equation(polynomial: Sequence[Any], style: Style, letter: str = "F") -> str:
    """c_0 + c_1 F + ..., from the highest power down."""
    terms = [
        _multiple(c, notation.power(letter, power, style), notation.TIMES[style], style)
        for power, c in enumerate(polynomial)
        if c
    ]
    return notation.linear_combination(reversed(terms), "")


def _multiple(coefficient: Any, name: str, times: str, style: Style) -> tuple[int, str]:
    """A polynomial times a name, as a sign and the text that follows it."""
    sign = notation.sign(coefficient)
    text = notation.grouped(notation.polynomial(sign * coefficient, style))
    return sign, times.join(filter(None, ["" if text == "1" else text, name]))
