"""The leading asymptotic term of a sequence with no negative terms, from its exponential generating
function. That must have a singularity, and be algebraic or a quotient of entire functions."""

from __future__ import annotations

from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.singularity import (
    dominant_singularity,
    exact_constant,
    rival_turns,
)
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.exponential.poles import dominant_pole
from cayley_tilings.series.formulas import asymptotics
from cayley_tilings.series.formulas.leading_term import LeadingTerm
from cayley_tilings.series.formulas.pole_term import PoleTerm
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.roots import RealNumber, real_roots

ExponentialFormula = SeriesRoot | ExponentialFunction


def factorial_expression(function: ExponentialFormula) -> Any:
    """The leading term as a sympy expression in `n`, with exact constants."""
    found = _leading(function)
    return found.to_sympy() if isinstance(found, PoleTerm) else asymptotics.in_sympy(found)


def written_factorial_terms(function: ExponentialFormula, style: Style) -> str:
    """The leading term as an equation in text or LaTeX."""
    found = _leading(function)
    if isinstance(found, PoleTerm):
        return asymptotics.ASYMPTOTIC_TO[style] + found.written(style)
    return asymptotics.written(found, style)


def _leading(function: ExponentialFormula) -> PoleTerm | list[LeadingTerm]:
    if isinstance(function, SeriesRoot):
        if function.is_rational:
            constant, slope = function.polynomials()
            return _of_rational(RationalFunction(-constant, slope))
        return _of_algebraic(function)
    if function.is_rational:
        return _of_rational(function.rational())
    return PoleTerm(function, dominant_pole(function))


def _of_rational(function: RationalFunction) -> list[LeadingTerm]:
    """With x times the denominator's constant term in place of x, the coefficients are whole."""
    scale = int(function.denominator[0])
    x = fmpz_poly([0, scale])
    whole = RationalFunction(function.numerator(x), function.denominator(x))
    return [_unscaled(term, scale) for term in asymptotics.leading_terms(whole)]


def _of_algebraic(function: SeriesRoot) -> list[LeadingTerm]:
    branch, scale = function.whole_branch()
    rate, found = singularity = dominant_singularity(branch)
    if rival_turns(branch, singularity):
        raise NoAnswerError(
            "its exponential generating function may have several singularities nearest to 0"
        )
    weight, root = fmpq_poly([0, 1]), exact_constant(branch, singularity)
    return [_unscaled(LeadingTerm(1, 0, rate, found.exponent, found.power, weight, root), scale)]


def _unscaled(term: LeadingTerm, scale: int) -> LeadingTerm:
    """From the term of a(n) scale^n/n!, that of a(n)."""
    stretch = fmpz_poly([0, scale**term.period])
    # A positive factor keeps the order of the real roots.
    rate: RealNumber = real_roots(term.rate.polynomial(stretch))[term.rate.index]
    weight = term.weight * fmpq(1, scale ** (term.residue * term.power.denominator))
    if term.root is term.rate:
        return term._replace(rate=rate, root=rate, weight=weight(stretch), has_factorial=True)
    return term._replace(rate=rate, weight=weight, has_factorial=True)
