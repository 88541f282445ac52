"""Exponential generating functions that are rational in x, e^x and one exponential of those."""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from cayley_tilings.series import notation
from cayley_tilings.series.exponential.elementary import (
    ElementaryFunction,
    Powers,
    series_of,
    with_terms,
    written_polynomial,
)
from cayley_tilings.series.notation import Style
from cayley_tilings.series.truncated import inverse

CONTEXT = fmpq_mpoly_ctx.get(("W", "E", "x"), "lex")


@dataclass(frozen=True, eq=False, repr=False)
class ExponentialFunction(ElementaryFunction):
    """Here `top` and `bottom` are polynomials in x, E = e^x and W = exp(`exponent`). The exponent
    is a polynomial in x and E that vanishes at x = 0, and is 0 if there is no W.

    >>> W, E, x = CONTEXT.gens()
    >>> bell = ExponentialFunction(W, W**0, exponent=E - 1)
    >>> bell, bell.beginning(7)
    (E(x) = exp(e^x - 1), [1, 1, 2, 5, 15, 52, 203])
    >>> ExponentialFunction(E**0, (2 - E) ** 2, order=1, first=1)
    E'(x) = 1/(2 - e^x)^2, where E(0) = 1
    """

    exponent: fmpq_mpoly = field(default_factory=lambda: CONTEXT.constant(0))

    def __post_init__(self) -> None:
        if self.exponent.degrees()[0] > 0 or self.exponent(1, 1, 0) != 0:
            raise ValueError("the exponent must be a polynomial in x and E that vanishes at 0")
        if self.exponent.is_zero():
            object.__setattr__(self, "top", self.top.subs({"W": 1}))
            object.__setattr__(self, "bottom", self.bottom.subs({"W": 1}))
        super().__post_init__()
        if self.top.degrees()[0] <= 0 and self.bottom.degrees()[0] <= 0:
            object.__setattr__(self, "exponent", CONTEXT.constant(0))

    def _generators(self, length: int) -> tuple[fmpq_poly, fmpq_poly]:
        return generators(self.exponent, length)

    def _written_generators(self, powers: Powers, style: Style, variable: str) -> list[str]:
        power_of_w, power_of_e = powers
        factors = []
        if power_of_e:
            multiple = notation.linear_combination([(power_of_e, variable)], notation.TIMES[style])
            forms = {"text": "e^({})", "sympy": "exp({})", "latex": "e^{{{}}}"}
            is_bare = power_of_e == 1 and style != "sympy"
            factors.append(f"e^{variable}" if is_bare else forms[style].format(multiple))
        if power_of_w:
            exponent = written_polynomial(
                self.exponent * power_of_w,
                lambda inner: self._written_generators(inner, style, variable),
                style,
                variable,
            )
            factors.append(rf"\exp({exponent})" if style == "latex" else f"exp({exponent})")
        return factors

    def _unit_of(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        power_of_w, power_of_e, _ = polynomial.term_content().degrees()
        return CONTEXT.from_dict({(power_of_w, power_of_e, 0): 1})


def generators(exponent: fmpq_mpoly, length: int) -> tuple[fmpq_poly, fmpq_poly]:
    """The first coefficients of W = exp(`exponent`) and of E = e^x."""
    e = with_terms([1] * length)
    return _exp(series_of(exponent, (fmpq_poly([1]), e), length), length), e


def _exp(series: fmpq_poly, length: int) -> fmpq_poly:
    """By Newton's method on the logarithm."""
    found, known = fmpq_poly([1]), 1
    while series and known < length:
        known = min(2 * known, length)
        logarithm = found.derivative().mul_low(inverse(found, known), known - 1).integral()
        found = found.mul_low(1 + series - logarithm, known)
    return found.truncate(length)
