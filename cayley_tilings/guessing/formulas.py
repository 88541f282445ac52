"""Guessed formulas, with the evidence for them. Each says that it is a conjecture."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpz_poly

from cayley_tilings.guessing.evidence import Term
from cayley_tilings.series.exponential.elementary import ElementaryFunction
from cayley_tilings.series.formulas.polynomial_recurrence import PolynomialRecurrence
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.series.integers import printable
from cayley_tilings.series.notation import Style

Coefficients = tuple[tuple[int, ...], ...]


def plain_term(term: Any) -> Term:
    above, below = printable(term.numerator), int(term.denominator)
    return above if below == 1 else Fraction(above, below)


def plain(polynomials: Iterable[fmpz_poly]) -> Coefficients:
    return tuple(tuple(map(printable, p.coeffs())) for p in polynomials)


@dataclass(frozen=True, repr=False)
class GuessedFormula:
    """It was found from the first `fitted` terms, and then gave the other `confirmed` ones."""

    fitted: int
    confirmed: int
    coefficients: Coefficients
    """Its polynomials, each from the constant term up."""

    def polynomials(self) -> list[fmpz_poly]:
        return [fmpz_poly(list(coefficients)) for coefficients in self.coefficients]

    @property
    def kind(self) -> str:
        raise NotImplementedError

    def statement(self, style: Style) -> str:
        raise NotImplementedError

    def evidence(self) -> str:
        return f"fitted to {self.fitted} terms, confirmed by {self.confirmed} more"

    def __repr__(self) -> str:
        return f"conjectured {self.kind}: {self.statement('text')} ({self.evidence()})"


@dataclass(frozen=True, repr=False)
class GuessedRecurrence(GuessedFormula):
    """The conjecture that p_0(n) a(n) + p_1(n) a(n-1) + ... = 0 for every n >= `start`."""

    start: int

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def degree(self) -> int:
        return max(map(len, self.coefficients)) - 1

    @property
    def size(self) -> int:
        return (self.order + 1) * (self.degree + 1)

    @property
    def kind(self) -> str:
        return f"recurrence of order {self.order} and degree {self.degree}"

    def to_sympy(self) -> list[Any]:
        """The conjectured p_0, p_1, ..., in `Symbol("n")`."""
        return list(self._for_writing().coefficients)

    def statement(self, style: Style) -> str:
        return self._for_writing().latex() if style == "latex" else str(self._for_writing())

    def _for_writing(self) -> PolynomialRecurrence:
        return PolynomialRecurrence(self.coefficients, initial_terms=(0,) * self.start)


@dataclass(frozen=True, repr=False)
class GuessedFunction(SeriesRoot, GuessedFormula):
    """The conjecture that the generating function F, or the exponential one E, is this root."""

    __repr__ = GuessedFormula.__repr__

    @property
    def kind(self) -> str:
        nature = "rational" if self.is_rational else "algebraic"
        if self.exponential:
            return f"{nature} exponential generating function"
        return f"{nature} generating function"


@dataclass(frozen=True, repr=False)
class GuessedElementary(GuessedFormula):
    """The conjecture that the exponential generating function is this one, which is built from e^x
    or from sin x and cos x. It has no `coefficients`."""

    function: ElementaryFunction

    @property
    def kind(self) -> str:
        return "exponential generating function"

    @property
    def is_rational(self) -> bool:
        return self.function.is_rational

    def statement(self, style: Style) -> str:
        return self.function.statement(style)

    def closed_form(self, style: Style) -> str:
        return self.function.closed_form(style)

    def equation(self, style: Style) -> str | None:
        return self.function.equation(style)

    def to_sympy(self) -> Any:
        """The conjectured function of `Symbol("x")`."""
        return self.function.to_sympy()
