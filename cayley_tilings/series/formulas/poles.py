"""The leading asymptotic term of the coefficients of a rational function, none of them negative."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from math import lcm, pi
from typing import Any, NamedTuple

from flint import fmpq_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.sections import rational_sections
from cayley_tilings.series.formulas.linear import exponentials
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.roots import RealNumber, complex_roots, precision

_BITS = 512
_LONGEST_PERIOD = 10_000


class LeadingTerm(NamedTuple):
    """For n = `residue` + k `period`: a(n) ~ weight(rate) k^degree rate^k. If the rate is 0, then
    a(n) = 0 for large such n."""

    period: int
    residue: int
    rate: RealNumber
    degree: int
    weight: fmpq_poly

    def constant(self) -> float:
        """The constant c in a(n) ~ c n^degree base^n."""
        with precision(_BITS):
            rate = self.rate.refined()
            value = sum(c * rate**k for k, c in enumerate(self.weight.coeffs()))
            return float(value / rate.root(self.period) ** self.residue / self.period**self.degree)

    def to_sympy(self) -> Any:
        from sympy import Rational, Symbol, expand

        if not self.weight:
            return Rational(0)
        n, rate = Symbol("n"), self.rate.to_sympy()
        constant = expand(notation.sympy_polynomial(self.weight, rate))
        constant *= rate ** Rational(-self.residue, self.period) / self.period**self.degree
        return constant * n**self.degree * (1 if rate == 1 else rate ** (n / self.period))

    def written(self, style: notation.Style) -> str:
        """The term to ten digits."""
        if not self.weight:
            return "0"
        return written_term(self.constant(), Fraction(self.degree), self.rate, self.period, style)


def written_term(
    constant: float, exponent: Fraction, rate: RealNumber, period: int, style: notation.Style
) -> str:
    """constant n^exponent rate^(n/period), to ten digits."""
    base, digits = float(rate) ** (1 / period), f"{constant:.10g}"
    if style == "latex":
        digits = re.sub(r"e\+?(-?)0*([0-9]+)", r" \\cdot 10^{\1\2}", digits)
    if exponent.denominator == 1 and exponent >= 0:
        power = notation.power("n", int(exponent), style)
    else:
        power = f"n^{{{exponent}}}" if style == "latex" else f"n^({exponent})"
    factors = [digits * (digits != "1"), power, f"{base:.10g}^n" * (base != 1)]
    return (r" \cdot " if style == "latex" else " * ").join(filter(None, factors)) or "1"


def next_period(turns: Iterable[float], period: int) -> int:
    """The rivals of a counting sequence's singularity differ from it by roots of unity. Their order
    is only read off here: each section is then proved to have no rival, or is divided again."""
    step = lcm(*(Fraction(turn).limit_denominator(_LONGEST_PERIOD).denominator for turn in turns))
    if not 1 < step <= _LONGEST_PERIOD // period:
        raise NoAnswerError("the dominant poles of the generating function could not be separated")
    return step


def leading_terms(
    function: RationalFunction, period: int = 1, residue: int = 0
) -> list[LeadingTerm]:
    """One term, or one for each residue class of n if several poles are equally dominant."""
    rate = function.growth_rate()
    if function.order == 0:
        return [LeadingTerm(period, residue, rate, 0, fmpq_poly())]
    parts = exponentials(function)
    weights = next(part.weights for part in parts if part.polynomial == rate.polynomial)
    with precision(_BITS):
        modulus = rate.refined()
        rivals = [
            root
            for part in parts
            if len(part.weights) >= len(weights)
            for root in complex_roots(part.polynomial)
            if not abs(root) < modulus
        ]
        turns = [float(root.arg().mid()) / (2 * pi) for root in rivals]
    if len(rivals) == 1:
        return [LeadingTerm(period, residue, rate, len(weights) - 1, weights[-1])]
    step = next_period(turns, period)
    return [
        term
        for offset, section in enumerate(rational_sections(function, step))
        for term in leading_terms(section, period * step, residue + period * offset)
    ]
