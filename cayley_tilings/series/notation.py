"""Polynomials as text: for reading, for sympy, and for LaTeX. Powers ascend, as in a series.

A polynomial is one of FLINT's, in x or in several variables.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

from flint import fmpz_mpoly

Style = Literal["text", "sympy", "latex"]
TIMES: dict[Style, str] = {"text": "", "sympy": "*", "latex": ""}
COLUMNS = 100
"""The length at which lines of text are broken."""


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


def polynomial(poly: Any, style: Style, variable: str = "x", descending: bool = False) -> str:
    terms = [
        (c, TIMES[style].join(power(name, k, style) for name, k in powers if k))
        for c, powers in _terms(poly, variable)
    ]
    return linear_combination(reversed(terms) if descending else terms, TIMES[style])


def grouped(text: str) -> str:
    """The text in brackets, if it is a sum."""
    return f"({text})" if " + " in text or " - " in text else text


def signed_multiple(top: Any, bottom: Any, name: str, latex: bool, variable: str = "x") -> str:
    """A sign, and then a name times a quotient of polynomials, which are written in factors."""
    style: Style = "latex" if latex else "text"
    lead = "+" if sign(top) == sign(bottom) else "-"
    factors, bottom = _factors(top * sign(top), style, variable), bottom * sign(bottom)
    factors.sort(key=lambda factor: (not factor.isdigit(), factor[0] != variable))
    if bottom == 1:
        return f"{lead} {''.join(factors)} {name}" if factors else f"{lead} {name}"
    if latex:
        above = "".join(factors) or "1"
        above = above[1:-1] if len(factors) == 1 and above.endswith(")") else above
        return f"{lead} {quotient(above, bottom, style)} {name}"
    divided = quotient(name, bottom, style)
    return f"{lead} {''.join(factors)} {divided}" if factors else f"{lead} {divided}"


def signed_sum(parts: Iterable[str]) -> str:
    """Summands that each begin with their sign."""
    text = " ".join(parts) or "+ 0"
    return f"-{text[2:]}" if text[0] == "-" else text[2:]


def add_quotient(terms: dict[Any, tuple[Any, Any]], key: Any, top: Any, bottom: Any) -> None:
    """Add to a quotient of polynomials, which stays in lowest terms and is dropped if it is 0."""
    old_top, old_bottom = terms.pop(key, (0, 1))
    top, bottom = top * old_bottom + old_top * bottom, bottom * old_bottom
    if top != 0:
        common = top.gcd(bottom)
        terms[key] = top / common, bottom / common


def quotient(numerator: str, bottom: Any, style: Style) -> str:
    """A numerator over a polynomial, which is written in factors."""
    factors = _factors(bottom, style)
    if not factors:
        return numerator
    denominator = TIMES[style].join(factors)
    if style == "latex":
        if len(factors) == 1 and denominator.endswith(")"):
            denominator = denominator[1:-1]
        return f"\\frac{{{numerator}}}{{{denominator}}}"
    return f"{grouped(numerator)}/{denominator if len(factors) == 1 else f'({denominator})'}"


def product(poly: Any, style: Style) -> str:
    """A polynomial in factors; the empty string for 1."""
    return TIMES[style].join(_factors(poly, style))


def factored(poly: Any) -> tuple[int, list[tuple[Any, int]]]:
    """A constant and the irreducible factors, each with a positive lowest coefficient."""
    content, factors = poly.factor()
    signed = [(sign(factor) * factor, int(times)) for factor, times in factors]
    return sign(poly) * abs(int(content)), sorted(signed, key=lambda pair: _place(pair[0]))


def lowest_coefficient(poly: Any) -> Any:
    coefficients = poly.coeffs()[::-1] if isinstance(poly, fmpz_mpoly) else poly.coeffs()
    return next(filter(None, coefficients), 0)


def sign(poly: Any) -> int:
    """The sign of the term that is written first."""
    return -1 if lowest_coefficient(poly) < 0 else 1


def sympy_polynomial(poly: Any, variable: Any = None) -> Any:
    """An integer or rational polynomial in sympy, with `variable` in place of x."""
    from sympy import Add, Mul, Rational, Symbol

    def monomial(powers: Iterable[tuple[Any, int]]) -> Any:
        return Mul(*((Symbol(v) if isinstance(v, str) else v) ** k for v, k in powers))

    terms = _terms(poly, "x" if variable is None else variable)
    return Add(*(Rational(int(c.numerator), int(c.denominator)) * monomial(p) for c, p in terms))


def sympy_equation(coefficients: Iterable[Any], x: Any, f: Any) -> Any:
    """c_0(x) + c_1(x) f + ... in sympy."""
    from sympy import Add

    return Add(*(sympy_polynomial(c, x) * f**power for power, c in enumerate(coefficients)))


def sympy_quotient(numerator: Any, bottom: Any) -> Any:
    """A sympy expression over a polynomial, which is kept in factors."""
    from sympy import Mul, Rational

    constant, factors = factored(bottom)
    inverses = (sympy_polynomial(factor) ** -times for factor, times in factors)
    return Mul(numerator, Rational(1, constant), *inverses)


def _factors(poly: Any, style: Style, variable: str = "x") -> list[str]:
    constant, found = factored(poly)
    factors = [power(grouped(polynomial(f, style, variable)), times, style) for f, times in found]
    return factors if constant == 1 else [str(constant), *factors]


def _terms(poly: Any, variable: Any) -> list[tuple[Any, Iterable[tuple[Any, int]]]]:
    """Each coefficient that is not 0, with the variables and their exponents."""
    if isinstance(poly, fmpz_mpoly):
        names = variable, *poly.context().names()[1:]
        return [(c, zip(names, map(int, ks), strict=True)) for ks, c in sorted(poly.terms())]
    return [(c, [(variable, k)]) for k, c in enumerate(poly.coeffs()) if c]


def _place(factor: Any) -> tuple[Any, ...]:
    """Simple factors are written first."""
    if isinstance(factor, fmpz_mpoly):
        return len(factor) > 1, factor.total_degree(), str(factor)
    return factor.degree(), [(abs(c), c) for c in factor.coeffs()]
