"""The leading asymptotic term of a sequence, exactly: in sympy, in text and in LaTeX."""

from __future__ import annotations

from decimal import ROUND_DOWN, Context
from fractions import Fraction
from typing import Any, NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_poly

from cayley_tilings.series import notation
from cayley_tilings.series.notation import Style
from cayley_tilings.series.roots import ImpreciseError, RealNumber, precisely

_DIGITS = 10


class LeadingTerm(NamedTuple):
    """For n = `residue` + k `period`: a(n) ~ c k^exponent rate^k / Gamma(power). Here c is the
    positive q-th root of weight(root), and q is the denominator of the power. If the weight is 0,
    then a(n) = 0 for large such n. If it `has_factorial`, there is one more factor n!."""

    period: int
    residue: int
    rate: RealNumber
    exponent: Fraction
    power: Fraction
    weight: fmpq_poly
    root: RealNumber
    has_factorial: bool = False

    def to_sympy(self) -> Any:
        from sympy import Rational, Symbol, factorial

        if not self.weight:
            return Rational(0)
        n, rate = Symbol("n"), self.rate.to_sympy()
        growth = 1 if rate == 1 else rate ** (n / self.period)
        if self.has_factorial:
            growth *= factorial(n)
        return self._constant(rate, self.root.to_sympy()) * n ** Rational(self.exponent) * growth

    def written(self, style: Style) -> str:
        """A rounded base would make the term false, so a number that square roots do not express
        gets a name. Text gives its first digits, and LaTeX also its polynomial."""
        if not self.weight:
            return "0"
        numbers = {"r": self.rate} | ({} if self.root is self.rate else {"s": self.root})
        named = {name: one for name, one in numbers.items() if one.polynomial.degree() > 2}
        if style == "latex":
            constant, base = self._exact_parts(named, style)
            notes = [
                rf"{name} = {digits(one.refined)}\ldots \text{{ and }} "
                f"{notation.polynomial(one.polynomial, style, name, descending=True)} = 0"
                for name, one in named.items()
            ]
        else:
            constant, base = ("C", "r") if "r" in named else self._exact_parts(named, style)
            notes = [f"r = {digits(self.rate.refined)}..."] if "r" in named else []
            if named:
                constant, notes = "C", [f"C = {digits(self._constant_ball)}...", *notes]
        factors = [] if constant == "1" else [constant]
        if self.has_factorial:
            factors.append("n!")
        if self.exponent != 0:
            factors.append(raised("n", str(self.exponent), style))
        if base != "1":
            factors.append(raised(base, f"n/{self.period}".removesuffix("/1"), style))
        times, where = (r" \cdot ", r", \quad ") if style == "latex" else (" * ", ", ")
        return where.join([times.join(filter(None, factors)) or "1", *notes])

    def _exact_parts(self, named: dict[str, RealNumber], style: Style) -> tuple[str, str]:
        """The constant and the rate, each fit to be a factor."""
        from sympy import Symbol

        symbols = {id(number): Symbol(name) for name, number in named.items()}
        rate, root = (symbols.get(id(one)) or one.to_sympy() for one in (self.rate, self.root))
        return written_factors(self._constant(rate, root), rate, style)

    def _constant(self, rate: Any, root: Any) -> Any:
        """C in a(n) ~ C n^exponent rate^(n/period), from the two numbers in sympy."""
        from sympy import Rational, expand, factor_terms, gamma

        constant = expand(notation.sympy_polynomial(self.weight, root))
        if self.power.denominator > 1:
            constant = factor_terms(constant) ** Rational(1, self.power.denominator)
        shift = rate ** Rational(-self.residue, self.period)
        return constant * (shift / self.period ** Rational(self.exponent)) / gamma(self.power)

    def _constant_ball(self) -> arb:
        """The same at the working precision."""
        power, exponent = (arb(fmpq(*f.as_integer_ratio())) for f in (self.power, self.exponent))
        constant = arb_poly(self.weight)(self.root.refined()).root(self.power.denominator)
        shift = self.rate.refined().root(self.period) ** -self.residue
        return constant * shift / self.period**exponent / power.gamma()


def written_factors(constant: Any, rate: Any, style: Style) -> tuple[str, str]:
    """Two sympy numbers, the first fit to be a factor and the second the base of a power."""
    from sympy import latex

    write = latex if style == "latex" else lambda part: str(part).replace("**", "^")
    group = r"\left({}\right)" if style == "latex" else "({})"
    return (
        group.format(write(constant)) if constant.is_Add else write(constant),
        write(rate) if rate.is_Integer or rate.is_Symbol else group.format(write(rate)),
    )


def raised(base: str, exponent: str, style: Style) -> str:
    if len(exponent) > 1:
        exponent = f"{{{exponent}}}" if style == "latex" else f"({exponent})"
    return base if exponent == "1" else f"{base}^{exponent}"


def digits(number: Any) -> str:
    """The first digits of the ball `number()`, cut and not rounded, since dots follow them."""

    def cut() -> str:
        if (ball := number()).rel_accuracy_bits() < 10 * _DIGITS:
            raise ImpreciseError
        longer = ball.str(2 * _DIGITS, radius=False)
        return f"{Context(_DIGITS, ROUND_DOWN).create_decimal(longer):f}"

    return precisely(cut)
