"""Closed forms with a square root, and equations as text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from flint import fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.tower import valuation
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction

SQUARE_ROOT: dict[Style, str] = {"text": "sqrt({})", "sympy": "sqrt({})", "latex": "\\sqrt{{{}}}"}


class Surd(NamedTuple):
    """(rational + scale sqrt(radicand))/bottom, or its square root if `is_squared`. The radicand is
    positive at 0."""

    rational: fmpz_poly
    scale: fmpz_poly
    radicand: fmpz_poly
    bottom: fmpz_poly
    is_squared: bool

    def written(self, style: Style) -> str:
        root = SQUARE_ROOT[style].format(notation.polynomial(self.radicand, style))
        sign = 1 if notation.lowest_coefficient(self.scale) > 0 else -1
        if self.scale - sign:
            times = notation.TIMES[style] or " "
            root = notation.grouped(notation.polynomial(sign * self.scale, style)) + times + root
        terms = [(c, notation.power("x", k, style)) for k, c in enumerate(self.rational.coeffs())]
        top = notation.linear_combination([*terms, (sign, root)], notation.TIMES[style])
        text = notation.quotient(top, notation.factor_texts(self.bottom, style), style)
        return SQUARE_ROOT[style].format(text) if self.is_squared else text

    def to_sympy(self) -> Any:
        from sympy import Symbol, sqrt

        rational, scale, radicand = (notation.sympy_polynomial(p, Symbol("x")) for p in self[:3])
        value = (rational + scale * sqrt(radicand)) * RationalFunction(1, self.bottom).to_sympy()
        return sqrt(value) if self.is_squared else value


def surd(polynomial: Sequence[fmpz_poly], series: Callable[[int], Any]) -> Surd | None:
    """The root that begins with `series(length)`, a polynomial with rational coefficients, if the
    irreducible polynomial is quadratic in F, or in F^2 and the root begins with a positive term."""
    power, odd = divmod(len(polynomial) - 1, 2)
    if odd or power > 2 or (power == 2 and any(polynomial[1::2])):
        return None
    constant, linear, square = polynomial[::power]
    discriminant = linear * linear - 4 * square * constant
    radicand = fmpz_poly([1])
    for factor, times in notation.factored(discriminant)[1]:
        radicand *= factor ** (times % 2)
    radicand *= radicand[0]  # The root is a power series over Q, so D(0) is now a square.
    scale = RationalFunction(discriminant, radicand)
    above, below = scale.numerator.sqrt(), scale.denominator.sqrt()
    # 2 a F + b is the square root of the discriminant, and its first term gives the sign.
    order = valuation(above)
    if (series(order + 1) ** power * square * 2 + linear)[order] * above[order] * below[0] < 0:
        above = -above
    parts = -linear * below, above, 2 * square * below
    common = parts[0].gcd(parts[1]).gcd(parts[2])
    if notation.lowest_coefficient(common) * notation.lowest_coefficient(parts[2]) < 0:
        common = -common
    return Surd(parts[0] // common, parts[1] // common, radicand, parts[2] // common, power == 2)


def written_equation(polynomial: Sequence[fmpz_poly], style: Style, letter: str = "F") -> str:
    """c_0 + c_1 F + ..., from the highest power down."""
    signs = [1 if notation.lowest_coefficient(c) > 0 else -1 for c in polynomial]
    texts = [notation.polynomial(s * c, style) for s, c in zip(signs, polynomial, strict=True)]
    return written_powers(signs, texts, style, letter)


def written_powers(signs: Sequence[int], texts: Sequence[str], style: Style, letter: str) -> str:
    """The same, from the coefficients' signs and the texts of what is left."""
    terms = []
    for power, text in reversed(list(enumerate(texts))):
        if text != "0":
            factors = [notation.grouped(text) * (text != "1"), notation.power(letter, power, style)]
            terms.append((signs[power], notation.TIMES[style].join(filter(None, factors))))
    return notation.linear_combination(terms, "")
