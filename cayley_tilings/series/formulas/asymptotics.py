"""The leading asymptotic term of the coefficients of a rational function, none of them negative."""

from __future__ import annotations

import re
from fractions import Fraction
from itertools import islice
from math import lcm, pi
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_mat, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.formulas.linear import exponentials
from cayley_tilings.series.rational.function import RationalFunction, reciprocal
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
        base = float(self.rate) ** (1 / self.period)
        constant = f"{self.constant():.10g}"
        if style == "latex":
            constant = re.sub(r"e\+?(-?)0*([0-9]+)", r" \\cdot 10^{\1\2}", constant)
        factors = [constant * (constant != "1"), notation.power("n", self.degree, style)]
        factors.append(f"{base:.10g}^n" * (base != 1))
        return (r" \cdot " if style == "latex" else " * ").join(filter(None, factors)) or "1"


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
        turns = [Fraction(float(root.arg().mid()) / (2 * pi)) for root in rivals]
    if len(rivals) == 1:
        return [LeadingTerm(period, residue, rate, len(weights) - 1, weights[-1])]
    # The rivals of a counting sequence differ by roots of unity. Their order is only read off here:
    # each section is then proved to have one dominant pole, or is divided again.
    step = lcm(*(turn.limit_denominator(_LONGEST_PERIOD).denominator for turn in turns))
    if not 1 < step <= _LONGEST_PERIOD // period:
        raise NoAnswerError("the dominant poles of the generating function could not be separated")
    return [
        term
        for offset, section in enumerate(_sections(function, step))
        for term in leading_terms(section, period * step, residue + period * offset)
    ]


def leading_expression(function: RationalFunction) -> Any:
    from sympy import Eq, Mod, Piecewise, Symbol

    *terms, last = leading_terms(function)
    cases = [(t.to_sympy(), Eq(Mod(Symbol("n"), t.period), t.residue)) for t in terms]
    return Piecewise(*cases, (last.to_sympy(), True))


def written_leading_terms(function: RationalFunction, style: notation.Style) -> str:
    """The leading term as an equation in text or LaTeX."""
    terms = leading_terms(function)
    if function.order == 0:
        return r"a_n = 0 \text{ for large } n" if style == "latex" else "a(n) = 0 for large n"
    cases = [term.written(style) for term in terms]
    if len(terms) > 1:
        when = r" \ (n \equiv {} \bmod {})" if style == "latex" else " for n = {} (mod {})"
        cases = [term.written(style) + when.format(term.residue, term.period) for term in terms]
    return (
        r"a_n \sim " + r"; \quad ".join(cases) if style == "latex" else "a(n) ~ " + "; ".join(cases)
    )


def _sections(function: RationalFunction, step: int) -> list[RationalFunction]:
    """The generating functions of a(offset), a(offset + step), ..., for each offset."""
    order = function.order
    companion = fmpz_mat(order, order)
    for index in range(order):
        companion[0, index] = -function.denominator[index + 1]
        if index:
            companion[index, index - 1] = 1
    denominator = reciprocal((companion**step).charpoly())
    length = order + function.irregular_terms
    terms = list(islice(function.terms(), step * length))
    return [
        RationalFunction(fmpz_poly(terms[offset::step]).mul_low(denominator, length), denominator)
        for offset in range(step)
    ]
