"""Leading terms that are an algebraic number times a power of n."""

from __future__ import annotations

from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from cayley_tilings.series import notation
from cayley_tilings.series.formulas.leading_term import digits, raised
from cayley_tilings.series.notation import Style
from cayley_tilings.series.roots import (
    RealNumber,
)

_HIGHEST_TO_INVERT = 12
"""In a field of higher degree, an inverse has very long coefficients."""


class Moments(NamedTuple):
    """The leading terms of the `mean` and the `variance` of a statistic over the members of size n,
    as sympy expressions in `Symbol("n")`. Either is 0 only if it tends to 0."""

    mean: Any
    variance: Any


class Estimate(NamedTuple):
    """top(root)/bottom(root) n^power, which is not negative. The top is 0 if its value is."""

    top: fmpq_poly
    bottom: fmpq_poly
    root: RealNumber
    power: int

    def to_sympy(self) -> Any:
        from sympy import Symbol, expand, factor_terms

        top, bottom = self._simplest()
        root = self.root.to_sympy() if max(top.degree(), bottom.degree()) > 0 else None
        above, below = (notation.sympy_polynomial(part, root) for part in (top, bottom))
        constant = factor_terms(expand(above)) if bottom.is_one() else above / below
        return constant * Symbol("n") ** self.power

    def written(self, style: Style) -> str:
        """Text and LaTeX give only the digits of a number that a square root does not express."""
        top, bottom = self._simplest()
        if max(top.degree(), bottom.degree()) < 1 or self.root.polynomial.degree() < 3:
            from sympy import latex

            text = str(latex(self.to_sympy()) if style == "latex" else self.to_sympy())
            return text.replace("**", "^") if style == "text" else text
        if style == "sympy":  # The root is written once, since its polynomial can be long.
            parts = top.numer() * bottom.denom(), bottom.numer() * top.denom()
            above, below = (notation.polynomial(part, style) for part in parts)
            root = f"CRootOf({self.root.written_polynomial(style)}, {self.root.index})"
            return f"Lambda(x, ({above})/({below}))({root})*n**({self.power})"
        constant = digits(lambda: arb_poly(top)(x := _enclosure(self.root)) / arb_poly(bottom)(x))
        constant += r"\ldots" if style == "latex" else "..."
        return f"{constant} {raised('n', str(self.power), style)}" if self.power else constant

    def _simplest(self) -> tuple[fmpq_poly, fmpq_poly]:
        """With the bottom 1, if that is cheap."""
        minimal = fmpq_poly(self.root.polynomial)
        top, bottom = self.top % minimal, self.bottom % minimal
        if (ratio := as_fraction(top, bottom)) is not None:
            return fmpq_poly([ratio]), fmpq_poly([1])
        if minimal.degree() > _HIGHEST_TO_INVERT:
            return top, bottom
        return top * bottom.xgcd(minimal)[1] % minimal, fmpq_poly([1])


def _enclosure(root: RealNumber) -> arb:
    """By Newton's method on balls, which is far quicker than to find all the roots again."""
    ball, value, slope = (
        root.ball,
        arb_poly(root.polynomial),
        arb_poly(root.polynomial.derivative()),
    )
    while 2 * (better := ball.mid() - value(ball.mid()) / slope(ball)).rad() < ball.rad():
        ball = better
    return ball if ball.rel_accuracy_bits() > ctx.prec // 2 else root.refined()


def as_fraction(top: fmpq_poly, bottom: fmpq_poly) -> fmpq | None:
    """The quotient of two polynomials, if it is a number."""
    ratio = top[bottom.degree()] / bottom[bottom.degree()]
    return ratio if top == ratio * bottom else None


class Estimates(NamedTuple):
    mean: Estimate
    variance: Estimate

    def to_sympy(self) -> Moments:
        return Moments(self.mean.to_sympy(), self.variance.to_sympy())
