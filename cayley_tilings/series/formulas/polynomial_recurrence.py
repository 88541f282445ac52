"""Linear recurrences whose coefficients are polynomials in n."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flint import fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.formulas.linear import displayed


@dataclass(frozen=True)
class PolynomialRecurrence:
    """p_0(n) a(n) + p_1(n) a(n-1) + ... + p_d(n) a(n-d) = 0 for every n >= `start`, where p_0(n) is
    not 0, after the `initial_terms`.

    `coefficients` has the p_i in sympy, and `polynomials` as their coefficients of 1, n, n^2, ...

    >>> catalan = PolynomialRecurrence(polynomials=((1, 1), (2, -4)), initial_terms=(1,))
    >>> print(catalan)
    (n + 1)a(n) = 2(2n - 1)a(n-1) for n >= 1
    >>> catalan.coefficients
    (n + 1, 2 - 4*n)
    """

    polynomials: tuple[tuple[int, ...], ...]
    initial_terms: tuple[int, ...]

    @property
    def coefficients(self) -> tuple[Any, ...]:
        """p_0, ..., p_d as sympy expressions in `Symbol("n")`."""
        from sympy import Symbol

        return tuple(notation.sympy_polynomial(p, Symbol("n")) for p in self._polynomials())

    @property
    def order(self) -> int:
        """How many earlier terms the recurrence reaches back."""
        return len(self.polynomials) - 1

    @property
    def start(self) -> int:
        """The least n from which the recurrence holds."""
        return len(self.initial_terms)

    def latex(self) -> str:
        """The recurrence as a LaTeX formula."""
        return rf"{self._equation('latex', 'a_n', 'a_{{n-{}}}')} \quad (n \ge {self.start})"

    def _with_initial_terms(self) -> str:
        """The text of all that determines the sequence."""
        after = ", ".join(map(str, self.initial_terms))
        return f"{self}, after {after}" if after else str(self)

    def _polynomials(self) -> list[fmpz_poly]:
        return [fmpz_poly(list(polynomial)) for polynomial in self.polynomials]

    def _equation(self, style: notation.Style, newest: str, earlier: str) -> str:
        first, *others = self._polynomials()
        left = [_summand(first, newest, style)]
        right = [_summand(-p, earlier.format(lag), style) for lag, p in enumerate(others, start=1)]
        return " = ".join(notation.linear_combination(side, "") for side in (left, right))

    def _repr_latex_(self) -> str:
        return displayed(self.latex(), self.initial_terms)

    def __str__(self) -> str:
        return f"{self._equation('text', 'a(n)', 'a(n-{})')} for n >= {self.start}"


def _summand(polynomial: fmpz_poly, term: str, style: notation.Style) -> tuple[Any, str]:
    """A constant, and the polynomial's other factors before the term."""
    constant, factors = polynomial.factor()
    factors.sort(key=lambda pair: (pair[0].degree(), bool(pair[0][0]), pair[0].coeffs()[::-1]))
    text = "".join(
        notation.power(notation.grouped(notation.polynomial(f, style, "n", True)), times, style)
        for f, times in factors
    )
    if text and not text.endswith(")"):
        text += " "
    return constant, text + term
