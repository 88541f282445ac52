"""Leading terms that are an algebraic number times a power of n."""

from __future__ import annotations

from typing import Any, NamedTuple

from flint import arb_poly, fmpq_poly

from cayley_tilings.series import notation
from cayley_tilings.series.formulas.leading_term import digits, raised
from cayley_tilings.series.notation import Style
from cayley_tilings.series.roots import (
    RealNumber,
)


class Moments(NamedTuple):
    """The leading terms of the `mean` and the `variance` of a statistic over the members of size n,
    as sympy expressions in `Symbol("n")`. Either is 0 only if it tends to 0."""

    mean: Any
    variance: Any


class Estimate(NamedTuple):
    """weight(root) n^power, which is not negative."""

    weight: fmpq_poly
    root: RealNumber
    power: int

    def to_sympy(self) -> Any:
        from sympy import Symbol, expand, factor_terms

        root = self.root.to_sympy() if self.weight.degree() > 0 else None
        constant = factor_terms(expand(notation.sympy_polynomial(self.weight, root)))
        return constant * Symbol("n") ** self.power

    def written(self, style: Style) -> str:
        """Text and LaTeX give only the digits of a number that a square root does not express."""
        from sympy import latex

        if style == "sympy":
            return str(self.to_sympy())
        if self.weight.degree() < 1 or self.root.polynomial.degree() < 3:
            exact = self.to_sympy()
            return str(latex(exact)) if style == "latex" else str(exact).replace("**", "^")
        constant = digits(lambda: arb_poly(self.weight)(self.root.refined()))
        constant += r"\ldots" if style == "latex" else "..."
        return f"{constant} {raised('n', str(self.power), style)}" if self.power else constant


class Estimates(NamedTuple):
    mean: Estimate
    variance: Estimate

    def to_sympy(self) -> Moments:
        return Moments(self.mean.to_sympy(), self.variance.to_sympy())
