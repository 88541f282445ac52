"""Writing an ordinary or exponential generating function that is the root of a polynomial."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import factorial
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.surd import Surd, surd, written_equation
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction


@dataclass(frozen=True)
class SeriesRoot:
    """The root F of p_0(x) + p_1(x) F + ... whose terms begin with `beginning`. If it is
    `exponential` it is called E, and its coefficients are the terms divided by n!.

    >>> SeriesRoot(((-1,), (1, -1)), (1, 1, 2), exponential=True).statement("text")
    'E(x) = 1/(1 - x)'
    """

    coefficients: tuple[tuple[int, ...], ...]
    beginning: tuple[int | Fraction, ...]
    exponential: bool
    is_whole: bool = True
    """Whether all the terms are whole numbers."""

    def polynomials(self) -> list[fmpz_poly]:
        return [fmpz_poly(list(coefficients)) for coefficients in self.coefficients]

    @property
    def is_rational(self) -> bool:
        return len(self.coefficients) == 2

    def to_sympy(self) -> Any:
        """The function of `Symbol("x")`; without a closed form, an `AlgebraicRoot`."""
        from sympy import Symbol

        from cayley_tilings.series.algebraic.root_expression import algebraic_root

        if (solution := self._solution()) is not None:
            return solution.to_sympy()
        branch, scale = self.whole_branch()
        root = algebraic_root(branch)
        return root.subs(Symbol("x"), Symbol("x") / scale) / self.beginning[0].denominator

    def whole_branch(self) -> tuple[Branch, int]:
        """The branch d F(cx) and a c that makes its coefficients whole (Eisenstein), where d is the
        denominator of F(0). The function must not be rational."""
        scale = int(fmpq_poly(self._series()).denom())
        if self.exponential or not self.is_whole:
            polynomial, series = self._stretched(scale)
            slope = sum(k * p * series ** (k - 1) for k, p in enumerate(polynomial) if k)
            scale *= int(notation.lowest_coefficient(fmpz_poly() + slope)) ** 2
        polynomial, series = self._stretched(scale)
        return Branch(polynomial, lambda n: [int(series[k]) for k in range(n)]), scale

    def statement(self, style: Style) -> str:
        if (formula := self.closed_form(style)) is not None:
            return f"{self._letter}(x) = {formula}"
        terms = [(c, notation.power("x", n, style)) for n, c in enumerate(self._series())]
        gap = " " if self.exponential or not self.is_whole else ""
        start = notation.linear_combination(terms, gap)
        where, dots = (r",\ ", r"\cdots") if style == "latex" else (", where ", "...")
        return f"{self.equation(style)} = 0{where}{self._letter} = {start} + {dots}"

    def equation(self, style: Style) -> str:
        """The polynomial in x and F, or E."""
        return written_equation(self.polynomials(), style, self._letter)

    def closed_form(self, style: Style) -> str | None:
        """The formula, if the equation is linear, or quadratic in F or its square."""
        solution = self._solution()
        return None if solution is None else solution.written(style)

    def _solution(self) -> RationalFunction | Surd | None:
        polynomials, series = self.polynomials(), fmpq_poly(self._series())
        if self.is_rational:
            return RationalFunction(-polynomials[0], polynomials[1])
        if len(polynomials) > 3 and notation.lowest_coefficient(series.numer()) < 0:
            return None
        return surd(polynomials, series.truncate)

    def _stretched(self, scale: int) -> tuple[list[fmpz_poly], fmpz_poly]:
        """The equation and the beginning, with x times `scale` in place of x, and F(0) whole."""
        x, series = fmpz_poly([0, scale]), fmpq_poly(self._series())
        below, degree = self.beginning[0].denominator, len(self.coefficients) - 1
        polynomial = [p(x) * below ** (degree - k) for k, p in enumerate(self.polynomials())]
        return polynomial, series(x).numer()

    @property
    def _letter(self) -> str:
        return "E" if self.exponential else "F"

    def _series(self) -> list[fmpq]:
        terms = (fmpq(a.numerator, a.denominator) for a in self.beginning)
        return [a / factorial(n * self.exponential) for n, a in enumerate(terms)]
