"""The leading asymptotic term of a function's coefficients, none of them negative."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from flint import arb, fmpq

from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.sections import system_sections
from cayley_tilings.series.algebraic.singularity import exact_constant, rival_turns
from cayley_tilings.series.formulas import poles
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.roots import RealNumber, precision

_BITS = 128


class AlgebraicTerm(NamedTuple):
    """For n = `residue` + k `period`: a(n) ~ c k^exponent rate^k / Gamma(power), where c is the
    positive q-th root of `radicand` and q is the denominator of the power."""

    period: int
    residue: int
    rate: RealNumber
    exponent: Fraction
    power: Fraction
    radicand: RealNumber

    def constant(self) -> float:
        """The constant c in a(n) ~ c n^exponent base^n."""
        with precision(_BITS):
            power = arb(fmpq(self.power.numerator, self.power.denominator))
            exponent = arb(fmpq(self.exponent.numerator, self.exponent.denominator))
            value = self.radicand.ball.root(self.power.denominator) / power.gamma()
            value /= self.rate.ball.root(self.period) ** self.residue * self.period**exponent
            return float(value)

    def to_sympy(self) -> Any:
        from sympy import Rational, Symbol, factor_terms, gamma

        n, rate, exponent = Symbol("n"), self.rate.to_sympy(), Rational(self.exponent)
        constant = factor_terms(self.radicand.to_sympy()) ** Rational(1, self.power.denominator)
        constant *= rate ** Rational(-self.residue, self.period) / self.period**exponent
        growth = 1 if rate == 1 else rate ** (n / self.period)
        return constant / gamma(Rational(self.power)) * n**exponent * growth

    def written(self, style: notation.Style) -> str:
        """The term to ten digits."""
        return poles.written_term(self.constant(), self.exponent, self.rate, self.period, style)


def leading_terms(
    function: RationalFunction | AlgebraicFunction, period: int = 1, residue: int = 0
) -> list[poles.LeadingTerm | AlgebraicTerm]:
    """One term, or one for each residue class of n if several singularities are equally strong."""
    if isinstance(function, RationalFunction):
        return [*poles.leading_terms(function, period, residue)]
    rate, blow_up = singularity = function.singularity
    if turns := rival_turns(function.branch, singularity):
        step = poles.next_period(turns, period)
        return [
            term
            for offset, section in enumerate(system_sections(function.system, step))
            for term in leading_terms(solve(section), period * step, residue + period * offset)
        ]
    radicand = exact_constant(function.branch, singularity)
    return [AlgebraicTerm(period, residue, rate, blow_up.exponent, blow_up.power, radicand)]


def leading_expression(function: RationalFunction | AlgebraicFunction) -> Any:
    """The leading term as a sympy expression in `n`, with exact constants."""
    from sympy import Eq, Mod, Piecewise, Symbol

    *terms, last = leading_terms(function)
    cases = [(t.to_sympy(), Eq(Mod(Symbol("n"), t.period), t.residue)) for t in terms]
    return Piecewise(*cases, (last.to_sympy(), True))


def written_leading_terms(
    function: RationalFunction | AlgebraicFunction, style: notation.Style
) -> str:
    """The leading term as an equation in text or LaTeX."""
    if isinstance(function, RationalFunction) and function.order == 0:
        return r"a_n = 0 \text{ for large } n" if style == "latex" else "a(n) = 0 for large n"
    terms = leading_terms(function)
    cases = [term.written(style) for term in terms]
    if len(terms) > 1:
        when = r" \ (n \equiv {} \bmod {})" if style == "latex" else " for n = {} (mod {})"
        cases = [term.written(style) + when.format(term.residue, term.period) for term in terms]
    return (
        r"a_n \sim " + r"; \quad ".join(cases) if style == "latex" else "a(n) ~ " + "; ".join(cases)
    )
