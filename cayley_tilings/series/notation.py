"""Polynomials as text: for reading, for sympy, and for LaTeX. Powers ascend, as in a series."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

from flint import fmpz_poly

Style = Literal["text", "sympy", "latex"]
TIMES: dict[Style, str] = {"text": "", "sympy": "*", "latex": ""}


def power(base: str, exponent: int, style: Style) -> str:
    """A power; the empty string for exponent 0."""
    if exponent < 2:
        return base * exponent
    return base + {"text": "^{}", "sympy": "**{}", "latex": "^{{{}}}"}[style].format(exponent)


def linear_combination(terms: Iterable[tuple[Any, str]], times: str) -> str:
    """A sum of integers times names, where the empty name stands for 1."""
    text = ""
    for coefficient, name in terms:
        if coefficient:
            size = abs(coefficient)
            term = str(size) if not name else name if size == 1 else f"{size}{times}{name}"
            if text:
                text += f" - {term}" if coefficient < 0 else f" + {term}"
            else:
                text = f"-{term}" if coefficient < 0 else term
    return text or "0"


def polynomial(poly: fmpz_poly, style: Style, variable: str = "x", descending: bool = False) -> str:
    terms = [(c, power(variable, degree, style)) for degree, c in enumerate(poly.coeffs())]
    return linear_combination(reversed(terms) if descending else terms, TIMES[style])


def grouped(text: str) -> str:
    """The text in brackets, if it is a sum."""
    return f"({text})" if " + " in text or " - " in text else text


def quotient(numerator: str, factors: list[str], style: Style) -> str:
    """A numerator over a product of factors, each of which is a power or is in brackets."""
    if not factors:
        return numerator
    denominator = TIMES[style].join(factors)
    if style == "latex":
        if len(factors) == 1 and denominator.endswith(")"):
            denominator = denominator[1:-1]
        return f"\\frac{{{numerator}}}{{{denominator}}}"
    return f"{grouped(numerator)}/{denominator if len(factors) == 1 else f'({denominator})'}"


def factored(poly: fmpz_poly) -> tuple[int, list[tuple[fmpz_poly, int]]]:
    """A constant and the irreducible factors, each with a positive lowest coefficient."""
    content, factors = poly.factor()
    constant, signed = int(content), []
    for factor, multiplicity in factors:
        if lowest_coefficient(factor) < 0:
            factor, constant = -factor, constant * (-1) ** multiplicity
        signed.append((factor, int(multiplicity)))
    signed.sort(key=lambda pair: (pair[0].degree(), [(abs(c), c) for c in pair[0].coeffs()]))
    return constant, signed


def factor_texts(poly: fmpz_poly, style: Style) -> list[str]:
    constant, factors = factored(poly)
    texts = [power(grouped(polynomial(f, style)), times, style) for f, times in factors]
    return texts if constant == 1 else [str(constant), *texts]


def lowest_coefficient(poly: fmpz_poly) -> Any:
    return next((coefficient for coefficient in poly.coeffs() if coefficient), 0)


def sympy_polynomial(poly: Any, variable: Any) -> Any:
    """An integer or rational polynomial as a sympy expression in `variable`."""
    from sympy import Add, Rational

    coefficients = (Rational(int(c.numerator), int(c.denominator)) for c in poly.coeffs())
    return Add(*(c * variable**degree for degree, c in enumerate(coefficients) if c))
