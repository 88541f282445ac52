"""The leading asymptotic term of a function's coefficients, none of them negative."""

from __future__ import annotations

from fractions import Fraction
from math import lcm, pi
from typing import Any

from flint import fmpq_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.algebraic.sections import rational_sections
from cayley_tilings.series.algebraic.singularity import exact_constant, rival_turns
from cayley_tilings.series.formulas.leading_term import LeadingTerm
from cayley_tilings.series.formulas.linear import exponentials
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.roots import RealNumber, complex_roots, precision

ASYMPTOTIC_TO: dict[Style, str] = {"text": "a(n) ~ ", "sympy": "a(n) ~ ", "latex": r"a_n \sim "}
_BITS = 512  # A pole that these do not show to be farther from 0 is taken as a rival.
_LONGEST_PERIOD = 10_000

_Function = RationalFunction | AlgebraicFunction


def leading_terms(function: _Function, period: int = 1, residue: int = 0) -> list[LeadingTerm]:
    """One term, or one for each residue class of n if several singularities are equally strong."""
    if isinstance(function, RationalFunction):
        rate = function.growth_rate()
        weights, turns = _poles(function, rate) if function.order else ([fmpq_poly()], [])
        if len(turns) < 2:
            degree = Fraction(len(weights) - 1)
            return [LeadingTerm(period, residue, rate, degree, Fraction(1), weights[-1], rate)]
        sections: list[_Function] = [*rational_sections(function, _next_period(turns, period))]
    else:
        rate, found = singularity = function.singularity
        if not (turns := rival_turns(function.branch, singularity)):
            weight, root = fmpq_poly([0, 1]), exact_constant(function.branch, singularity)
            return [LeadingTerm(period, residue, rate, found.exponent, found.power, weight, root)]
        sections = function.sections(_next_period(turns, period))
    return [
        term
        for offset, section in enumerate(sections)
        for term in leading_terms(section, period * len(sections), residue + period * offset)
    ]


def leading_expression(function: _Function) -> Any:
    """The leading term as a sympy expression in `n`, with exact constants."""
    return in_sympy(leading_terms(function))


def written_leading_terms(function: _Function, style: Style) -> str:
    """The leading term as an equation in text or LaTeX."""
    if isinstance(function, RationalFunction) and function.order == 0:
        return r"a_n = 0 \text{ for large } n" if style == "latex" else "a(n) = 0 for large n"
    return written(leading_terms(function), style)


def in_sympy(terms: list[LeadingTerm]) -> Any:
    from sympy import Eq, Mod, Piecewise, Symbol

    cases = [(t.to_sympy(), Eq(Mod(Symbol("n"), t.period), t.residue)) for t in terms[:-1]]
    return Piecewise(*cases, (terms[-1].to_sympy(), True))


def written(terms: list[LeadingTerm], style: Style) -> str:
    between = r"; \quad " if style == "latex" else "; "
    when = r" \ (n \equiv {} \bmod {})" if style == "latex" else " for n = {} (mod {})"
    cases = []
    for term in terms:
        case = term.written(style)
        if term.period > 1:
            case += when.format(term.residue, term.period)
        cases.append(case)
    return ASYMPTOTIC_TO[style] + between.join(cases)


def _poles(function: RationalFunction, rate: RealNumber) -> tuple[list[fmpq_poly], list[float]]:
    """The weights of the growth rate in the closed form, and the angles in turns of the poles that
    may be as near to 0 and as strong as its own."""
    parts = exponentials(function)
    weights = next(part.weights for part in parts if part.polynomial == rate.polynomial)
    with precision(_BITS):
        modulus = rate.refined()
        return weights, [
            float(root.arg().mid()) / (2 * pi)
            for part in parts
            if len(part.weights) >= len(weights)
            for root in complex_roots(part.polynomial)
            if not abs(root) < modulus
        ]


def _next_period(turns: list[float], period: int) -> int:
    """The rivals of a counting sequence's singularity differ from it by roots of unity. Their order
    is only read off here: each section is then proved to have no rival, or is divided again."""
    step = lcm(*(Fraction(turn).limit_denominator(_LONGEST_PERIOD).denominator for turn in turns))
    if not 1 < step <= _LONGEST_PERIOD // period:
        raise NoAnswerError("the dominant poles of the generating function could not be separated")
    return step
