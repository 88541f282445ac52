"""Exponential generating functions that are quotients of polynomials in x and other series.

A subclass says which series those are, and how they are written.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import reduce
from math import factorial
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.surd import written_equation
from cayley_tilings.series.integers import printable
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.truncated import inverse
from cayley_tilings.support.arguments import whole_number
from cayley_tilings.support.budget import checkpoint, reserve

_FIRST_TERMS = 16
_VANISHES_BY = 2048  # A polynomial whose series has no term before this is taken to be a mistake.

Powers = tuple[int, ...]


@dataclass(frozen=True, eq=False, repr=False)
class ElementaryFunction(ABC):
    """The series E(x) = sum a(n) x^n/n! whose derivative of this `order`, 0 or 1, is `top` over
    `bottom`. These are polynomials whose last variable is x. If the order is 1, a(0) is `first`."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly
    order: int = 0
    first: int | Fraction = 0

    def __post_init__(self) -> None:
        common = self.top.gcd(self.bottom)
        top, bottom = self.top / common, self.bottom / common
        scale = self._sign(bottom) / _content([*top.coeffs(), *bottom.coeffs()])
        object.__setattr__(self, "top", top * scale)
        object.__setattr__(self, "bottom", bottom * scale)
        if self.order == 0:
            object.__setattr__(self, "first", exact(self.series(1)[0]))

    @abstractmethod
    def _generators(self, length: int) -> Sequence[fmpq_poly]:
        """The series of the variables before x."""

    @abstractmethod
    def _written_generators(self, powers: Powers, style: Style, variable: str) -> list[str]:
        """The factors of a monomial in the variables before x."""

    def series(self, length: int) -> fmpq_poly:
        """The first coefficients a(n)/n!."""
        reserve(length**2 * length.bit_length() / 2)
        shift = self.order_at_zero(self.bottom)
        generators = self._generators(length + shift)
        top, bottom = (series_of(p, generators, length + shift) for p in (self.top, self.bottom))
        if top.truncate(shift):
            raise NoAnswerError("the function has a pole at 0, so it is not a power series")
        quotient = top.right_shift(shift).mul_low(
            inverse(bottom.right_shift(shift), max(length, 1)), length
        )
        if self.order == 1:
            quotient = quotient.integral() + fmpq(self.first.numerator, self.first.denominator)
        return quotient.truncate(length)

    def beginning(self, length: int) -> list[Any]:
        """The first terms a(n). They are fractions only if the function counts nothing."""
        series = self.series(length)
        scaled, terms = fmpq(1, series.denom()), []
        numerators = series.numer()
        for size in range(length):
            checkpoint()
            terms.append(exact(numerators[size] * scaled))
            scaled *= size + 1
        return terms

    def terms(self, size: int = 0) -> Iterator[int]:
        """The terms a(n), without end. They are wanted up to `size`."""
        done = 0
        while True:
            length = max(2 * done, _FIRST_TERMS)
            if done <= size < 2 * length:  # The last round is the dearest, so it stops there.
                length = size + 1
            yield from self.beginning(length)[done:]
            done = length

    def coefficient(self, size: int) -> int:
        """The term a(size)."""
        size = whole_number(size, "the size, for a class with an exponential generating function,")
        term: int = exact(self.series(size + 1)[size] * factorial(size))
        return term

    def order_at_zero(self, polynomial: fmpq_mpoly) -> int:
        """The power of x at which the series of a polynomial in the same variables begins."""
        return self._lowest_term(polynomial)[0]

    @property
    def is_rational(self) -> bool:
        """Whether it is written as a quotient of polynomials in x alone."""
        degrees = *self.top.degrees()[:-1], *self.bottom.degrees()[:-1]
        return self.order == 0 and max(degrees) <= 0

    def rational(self) -> RationalFunction:
        """The same function, if it `is_rational`."""
        return RationalFunction(_in_x(self.top), _in_x(self.bottom))

    def statement(self, style: Style) -> str:
        if self.order == 0:
            return f"E(x) = {self.closed_form(style)}"
        quotient = self._written_quotient(style, "x")
        where = r",\ " if style == "latex" else ", where "
        return f"E'(x) = {quotient}{where}E(0) = {self.first}"

    def closed_form(self, style: Style) -> str:
        """The formula, which has an integral if the order is 1."""
        if self.is_rational:
            return self.rational().written(style)
        if self.order == 0:
            return self._written_quotient(style, "x")
        integrand = self._written_quotient(style, "t")
        integral = {
            "text": f"integral({integrand}, t = 0..x)",
            "sympy": f"Integral({integrand}, (t, 0, x))",
            "latex": rf"\int_0^x {notation.grouped(integrand)} \, dt",
        }[style]
        return f"{self.first} + {integral}" if self.first else integral

    def equation(self, style: Style) -> str | None:
        """The polynomial in x and E, if the function is rational."""
        if not self.is_rational:
            return None
        function = self.rational()
        return written_equation([-function.numerator, function.denominator], style, "E")

    def to_sympy(self) -> Any:
        """The function of `Symbol("x")`; if the order is 1, with an `Integral`."""
        from sympy import sympify

        if self.is_rational:
            return self.rational().to_sympy()
        return sympify(self.closed_form("sympy"))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.statement("text"))

    def __repr__(self) -> str:
        return self.statement("text")

    def __reduce__(self) -> tuple[Any, ...]:
        # FLINT's polynomials in several variables cannot be pickled.
        arguments = {field.name: getattr(self, field.name) for field in fields(self)}
        polynomials = {
            name: {tuple(map(int, powers)): exact(c) for powers, c in value.terms()}
            for name, value in arguments.items()
            if isinstance(value, fmpq_mpoly)
        }
        others = {name: value for name, value in arguments.items() if name not in polynomials}
        return _restored, (type(self), self.top.context().names(), polynomials, others)

    def _lowest_term(self, polynomial: fmpq_mpoly) -> tuple[int, fmpq]:
        """The power of x at which the series of a polynomial begins, and its coefficient."""
        length = 1
        while length <= _VANISHES_BY:
            if series := series_of(polynomial, self._generators(length), length):
                return next((power, c) for power, c in enumerate(series.coeffs()) if c)
            length *= 2
        raise ZeroDivisionError(f"the series of {polynomial} is 0")

    def _sign(self, polynomial: fmpq_mpoly) -> int:
        """The sign of its value just above x = 0."""
        return 1 if self._lowest_term(polynomial)[1] > 0 else -1

    def _written_quotient(self, style: Style, variable: str) -> str:
        def written(polynomial: fmpq_mpoly, divisor: Powers | None = None) -> str:
            def generators(powers: Powers) -> list[str]:
                if divisor is not None:
                    powers = tuple(a - b for a, b in zip(powers, divisor, strict=False))
                return self._written_generators(powers, style, variable)

            return written_polynomial(polynomial, generators, style, variable)

        unit = self._unit_of(self.bottom)
        above = written(self.top, tuple(map(int, unit.degrees())))
        rest, below = self.bottom / unit, []
        for factor, times in sorted(rest.factor()[1], key=lambda f: (len(f[0]), str(f[0]))):
            factor *= self._sign(factor) / _content(factor.coeffs())
            rest /= factor**times
            if len(factor) == 1:
                below.append(written(factor**times))
            else:
                below.append(notation.power(f"({written(factor)})", int(times), style))
        if not rest.is_one():
            below.insert(0, written(rest))
        if not below:
            return above
        denominator = _product(below, style)
        if style == "latex":
            if len(below) == 1 and denominator.endswith(")"):
                denominator = denominator[1:-1]
            return rf"\frac{{{above}}}{{{denominator}}}"
        if len(self.top) > 1:
            above = f"({above})"
        return f"{above}/{denominator}" if len(below) == 1 else f"{above}/({denominator})"

    def _unit_of(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """A monomial factor that is better written above the line, with negative powers."""
        return polynomial.context().constant(1)


def series_of(polynomial: fmpq_mpoly, generators: Sequence[fmpq_poly], length: int) -> fmpq_poly:
    """The first coefficients of a polynomial, given the series of its variables before x."""
    weights: dict[Powers, fmpq_poly] = {}
    for (*powers, power_of_x), coefficient in polynomial.terms():
        key = tuple(map(int, powers))
        weights[key] = weights.get(key, 0) + fmpq_poly([coefficient]).left_shift(int(power_of_x))
    total = fmpq_poly()
    for key, term in weights.items():
        for generator, power in zip(generators, key, strict=True):
            for _ in range(power):
                checkpoint()
                term = term.mul_low(generator, length)
        total += term
    return total.truncate(length)


def with_terms(terms: Sequence[Any]) -> fmpq_poly:
    """The sum of a(n) x^n/n!, for whole numbers or `fmpq`s a(n)."""
    scaled, weight = [], 1
    for size in reversed(range(len(terms))):
        scaled.append(terms[size] * weight)
        weight *= size or 1
    return fmpq_poly(scaled[::-1]) / weight


def exact(number: fmpq) -> Any:
    """An int if the number is whole, and otherwise a `Fraction`."""
    above, below = printable(number.numerator), int(number.denominator)
    return above if below == 1 else Fraction(above, below)


def written_polynomial(
    polynomial: fmpq_mpoly, generators: Callable[[Powers], list[str]], style: Style, variable: str
) -> str:
    """Powers ascend, except that a positive term comes first if there is one."""
    terms = sorted(polynomial.terms())
    if leader := next((term for term in terms if term[1] > 0), None):
        terms = [leader, *(term for term in terms if term is not leader)]
    parts = []
    for (*powers, power_of_x), coefficient in terms:
        factors = [notation.power(variable, int(power_of_x), style)]
        factors = [name for name in factors + generators(tuple(map(int, powers))) if name]
        if abs(coefficient.numerator) != 1 or not factors:
            factors.insert(0, str(abs(coefficient.numerator)))
        term = _product(factors, style)
        if coefficient.denominator != 1:
            term += f"/{coefficient.denominator}"
        parts.append(f"+ {term}" if coefficient > 0 else f"- {term}")
    return notation.signed_sum(parts)


def _in_x(polynomial: fmpq_mpoly) -> list[int]:
    """The coefficients of a polynomial in x alone, which are whole."""
    by_power = {int(powers[-1]): int(c) for powers, c in polynomial.terms()}
    return [by_power.get(power, 0) for power in range(max(by_power, default=0) + 1)]


def _product(factors: list[str], style: Style) -> str:
    if style == "sympy":
        return "*".join(factors)
    text = factors[0]
    for factor in factors[1:]:
        is_named = factor.startswith(("exp", "sin", "cos"))
        is_close = (text.isdigit() and not is_named) or factor.startswith("(")
        text += factor if is_close else f" {factor}"
    return text


def _content(numbers: Sequence[fmpq]) -> fmpq:
    """The positive number that divides them into coprime integers."""
    return fmpq(
        reduce(fmpz.gcd, (number.numerator for number in numbers), fmpz(0)),
        reduce(fmpz.lcm, (number.denominator for number in numbers), fmpz(1)),
    )


def _restored(
    kind: type, names: tuple[str, ...], polynomials: dict[str, Any], others: dict[str, Any]
) -> Any:
    context = fmpq_mpoly_ctx.get(names, "lex")
    restored = {
        name: context.from_dict({k: fmpq(c.numerator, c.denominator) for k, c in terms.items()})
        for name, terms in polynomials.items()
    }
    return kind(**restored, **others)
