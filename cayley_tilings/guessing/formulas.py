"""Guessed formulas, with the evidence for them. Each says that it is a conjecture."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from math import factorial
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.integers import printable
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction

Coefficients = tuple[tuple[int, ...], ...]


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
        from sympy import Symbol

        return [notation.sympy_polynomial(p, Symbol("n")) for p in self.polynomials()]

    def statement(self, style: Style) -> str:
        terms = []
        for lag, p in enumerate(self.polynomials()):
            size = f"n-{lag}" if lag else "n"
            name = f"a_{{{size}}}" if style == "latex" else f"a({size})"
            sign = 1 if p.leading_coefficient() > 0 else -1
            if p.degree() > 0:
                terms.append((sign, _factored(sign * p, style) + " " + name))
            else:
                terms.append((int(p[0]), name))
        condition = r"\quad (n \ge {})" if style == "latex" else "for n >= {}"
        return f"{notation.linear_combination(terms, '')} = 0 {condition.format(self.start)}"


@dataclass(frozen=True, repr=False)
class GuessedFunction(GuessedFormula):
    """The conjecture that the generating function F, or the exponential one E, is the root of
    p_0(x) + p_1(x) F + ... whose terms begin with `beginning`."""

    beginning: tuple[int, ...]
    exponential: bool

    @property
    def is_rational(self) -> bool:
        return len(self.coefficients) == 2

    @property
    def kind(self) -> str:
        nature = "rational" if self.is_rational else "algebraic"
        return f"{nature} {'exponential ' * self.exponential}generating function"

    def to_sympy(self) -> Any:
        """The conjectured function of `Symbol("x")`; an `AlgebraicRoot` above degree 2."""
        from sympy import Symbol, sympify

        from cayley_tilings.series.algebraic.root_expression import algebraic_root

        if (formula := self.closed_form("sympy")) is not None:
            return sympify(formula)
        x, f = Symbol("x"), Symbol("F")
        powers = enumerate(self.polynomials())
        equation = sum(notation.sympy_polynomial(p, x) * f**power for power, p in powers)
        return algebraic_root(equation, [sympify(str(c)) for c in self._series()])

    def statement(self, style: Style) -> str:
        if (formula := self.closed_form(style)) is not None:
            return f"{self._letter}(x) = {formula}"
        terms = [(c, notation.power("x", n, style)) for n, c in enumerate(self._series())]
        start = notation.linear_combination(terms, " " * self.exponential)
        where, dots = (r",\ ", r"\cdots") if style == "latex" else (", where ", "...")
        return f"{self.equation(style)} = 0{where}{self._letter} = {start} + {dots}"

    def equation(self, style: Style) -> str:
        """The polynomial in x and F, or E."""
        terms = []
        for power, p in reversed(list(enumerate(self.polynomials()))):
            if p:
                sign = 1 if notation.lowest_coefficient(p) > 0 else -1
                text = notation.grouped(notation.polynomial(sign * p, style))
                factors = [text * (text != "1"), notation.power(self._letter, power, style)]
                terms.append((sign, notation.TIMES[style].join(filter(None, factors))))
        return notation.linear_combination(terms, "")

    def closed_form(self, style: Style) -> str | None:
        """The formula, if the equation is linear or quadratic."""
        polynomials = self.polynomials()
        if self.is_rational:
            return RationalFunction(-polynomials[0], polynomials[1]).written(style)
        return _surd(polynomials, self._series(), style) if len(polynomials) == 3 else None

    @property
    def _letter(self) -> str:
        return "E" if self.exponential else "F"

    def _series(self) -> list[fmpq]:
        return [fmpq(a, factorial(n * self.exponential)) for n, a in enumerate(self.beginning)]


def _factored(poly: fmpz_poly, style: Style) -> str:
    content, factors = poly.factor()
    factors.sort(key=lambda pair: (pair[0].degree(), bool(pair[0][0]), pair[0].coeffs()[::-1]))
    texts = (
        notation.power(notation.grouped(notation.polynomial(f, style, "n", True)), times, style)
        for f, times in factors
    )
    return str(content) * (content != 1) + "".join(texts)


def _surd(quadratic: Sequence[fmpz_poly], beginning: list[fmpq], style: Style) -> str:
    constant, linear, square = quadratic
    content, factors = notation.factored(linear * linear - 4 * square * constant)
    radicand = scale = fmpz_poly([1])
    for factor, times in factors:
        radicand, scale = radicand * factor ** (times % 2), scale * factor ** (times // 2)
    # The root is a power series over Q, so the discriminant's lowest coefficient is a square.
    shared = 1 if radicand[0].is_square() else radicand[0].gcd(content)
    radicand, scale = radicand * shared, scale * (fmpz(content) // shared).isqrt()
    parts = [-linear, scale, 2 * square]
    common = reduce(fmpz_poly.gcd, parts)
    common *= 1 if notation.lowest_coefficient(common) > 0 else -1
    rational, scale, bottom = (part // common for part in parts)
    # 2aF + b is the square root of the discriminant, and its first term gives the sign.
    slope = 2 * square * fmpq_poly(beginning) + linear
    sign = 1 if notation.lowest_coefficient(slope.numer()) > 0 else -1
    root = ("\\sqrt{{{}}}" if style == "latex" else "sqrt({})").format(
        notation.polynomial(radicand, style)
    )
    if not scale.is_one():
        root = (notation.TIMES[style] or " ").join([*notation.factor_texts(scale, style), root])
    terms = [(c, notation.power("x", k, style)) for k, c in enumerate(rational.coeffs())]
    top = notation.linear_combination([*terms, (sign, "R")], notation.TIMES[style])
    return notation.quotient(top, notation.factor_texts(bottom, style), style).replace("R", root)
