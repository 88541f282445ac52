"""Algebraic power series that are not rational."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, islice
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.arguments import whole_number
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic import singularity
from cayley_tilings.series.algebraic.elimination import minimal_polynomial
from cayley_tilings.series.algebraic.holonomic import algebraic_terms
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.integers import printable
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.bivariate import coefficients_in_first
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.roots import RealNumber

_TERMS_WITHOUT_RECURRENCE = 32


def solve(system: System) -> RationalFunction | AlgebraicFunction:
    """The solution for unknown 0.

    >>> from cayley_tilings.series.rational.function import ONE, X
    >>> print(solve(System([[(1,), (2, 0, 0)], ONE, X])).written("text"))
    (1 - sqrt(1 - 4x))/(2x)
    """
    if 0 in system.rational:
        return system.rational[0]
    polynomial = minimal_polynomial(system)
    if len(polynomial) == 2:
        return RationalFunction(-polynomial[0], polynomial[1])
    return AlgebraicFunction(polynomial, system)


class AlgebraicFunction:
    """The root of an irreducible polynomial P(x, F) that solves a system.

    `polynomial` lists the coefficients of 1, F, F^2, ..., and the system picks the branch.
    """

    def __init__(self, polynomial: Sequence[fmpz_poly], system: System) -> None:
        sign = 1 if notation.lowest_coefficient(polynomial[-1]) > 0 else -1
        self.polynomial = [sign * coefficient for coefficient in polynomial]
        self._system = system

    def terms(self) -> Iterator[int]:
        """The coefficients, without end."""
        yield from self._system.terms((0,), _TERMS_WITHOUT_RECURRENCE)
        yield from map(printable, islice(self._fast_terms(), _TERMS_WITHOUT_RECURRENCE, None))

    def coefficient(self, size: int) -> int:
        size = whole_number(size, "the size, for a class with an algebraic generating function,")
        if size < _TERMS_WITHOUT_RECURRENCE:
            return self._term(size)
        return printable(next(islice(self._fast_terms(), size, None)))

    def growth_rate(self) -> RealNumber:
        return singularity.growth_rate(self._system, self._discriminant * self.polynomial[-1])

    def identifying_terms(self) -> list[int]:
        """Enough terms to tell this root of the polynomial from the others."""
        # By Hensel's lemma another root differs no later than where dP/dF has its first term.
        for length in count(8, 8):
            terms = list(islice(self.terms(), length))
            slope = fmpz_poly()
            for power in range(len(self.polynomial) - 1, 0, -1):
                slope = (slope * fmpz_poly(terms) + power * self.polynomial[power]).truncate(length)
            if slope:
                break
        return terms[: _valuation(slope) + 1]

    def beginning(self) -> list[int]:
        """The identifying terms, and enough more for a reader to know the series."""
        return list(islice(self.terms(), max(4, len(self.identifying_terms()))))

    def written(self, style: Style) -> str | None:
        """The closed form, if the polynomial is quadratic in F or in F^2."""
        if self._surd is None:
            return None
        rational, scale, radicand, bottom = self._surd
        square_root = ("\\sqrt{{{}}}" if style == "latex" else "sqrt({})").format
        root = square_root(notation.polynomial(radicand, style))
        sign = 1 if notation.lowest_coefficient(scale) > 0 else -1
        if scale - sign:
            times = notation.TIMES[style] or " "
            root = notation.grouped(notation.polynomial(sign * scale, style)) + times + root
        terms = [(c, notation.power("x", k, style)) for k, c in enumerate(rational.coeffs())]
        top = notation.linear_combination([*terms, (sign, root)], notation.TIMES[style])
        surd = notation.quotient(top, notation.factor_texts(bottom, style), style)
        return surd if len(self.polynomial) == 3 else square_root(surd)

    def to_sympy(self) -> Any:
        """The closed form where `written` has one, and otherwise an `AlgebraicRoot`."""
        from sympy import Symbol, sqrt

        from cayley_tilings.series.algebraic.root_expression import algebraic_root

        if self._surd is None:
            return algebraic_root(sympy_polynomial(self), self.beginning())
        rational, scale, radicand = (
            notation.sympy_polynomial(p, Symbol("x")) for p in self._surd[:3]
        )
        surd = (rational + scale * sqrt(radicand)) * RationalFunction(1, self._surd[3]).to_sympy()
        return surd if len(self.polynomial) == 3 else sqrt(surd)

    def _term(self, size: int) -> int:
        return self._system.terms((0,), size + 1)[size]

    def _fast_terms(self) -> Iterator[Any]:
        return algebraic_terms(self.polynomial, self._term)

    @cached_property
    def _discriminant(self) -> fmpz_poly:
        f, x = fmpz_mpoly_ctx.get(("F", "x"), "lex").gens()
        polynomial: Any = sum(
            c * x**degree * f**power
            for power, coefficient in enumerate(self.polynomial)
            for degree, c in enumerate(coefficient.coeffs())
        )
        return coefficients_in_first(polynomial.discriminant("F"))[0]

    @cached_property
    def _surd(self) -> tuple[fmpz_poly, fmpz_poly, fmpz_poly, fmpz_poly] | None:
        """A, B, D, C such that F, or else F^2, is (A + B sqrt(D))/C, with D(0) > 0."""
        power, odd = divmod(len(self.polynomial) - 1, 2)
        if odd or power > 2 or (power == 2 and any(self.polynomial[1::2])):
            return None
        constant, linear, square = self.polynomial[::power]
        discriminant = linear * linear - 4 * square * constant
        radicand = fmpz_poly([1])
        for factor, times in notation.factored(discriminant)[1]:
            radicand *= factor ** (times % 2)
        radicand *= radicand[0]  # The root is a power series over Q, so D(0) is now a square.
        scale = RationalFunction(discriminant, radicand)
        above, below = scale.numerator.sqrt(), scale.denominator.sqrt()
        # 2 a F + b is the square root of the discriminant, and its first term gives the sign.
        order = _valuation(above)
        series = fmpz_poly(self._system.terms((0,), order + 1)) ** power
        if (2 * square * series + linear)[order] * above[order] * below[0] < 0:
            above = -above
        parts = -linear * below, above, 2 * square * below
        common = parts[0].gcd(parts[1]).gcd(parts[2])
        if notation.lowest_coefficient(common) * notation.lowest_coefficient(parts[2]) < 0:
            common = -common
        return parts[0] // common, parts[1] // common, radicand, parts[2] // common


def polynomial_of(function: RationalFunction | AlgebraicFunction) -> list[fmpz_poly]:
    """The minimal polynomial, as the coefficients of 1, F, F^2, ..."""
    if isinstance(function, RationalFunction):
        return [-function.numerator, function.denominator]
    return function.polynomial


def written_polynomial(function: RationalFunction | AlgebraicFunction, style: Style) -> str:
    terms = []
    for power, coefficient in reversed(list(enumerate(polynomial_of(function)))):
        if coefficient:
            sign = 1 if notation.lowest_coefficient(coefficient) > 0 else -1
            text = notation.grouped(notation.polynomial(sign * coefficient, style))
            factors = [text * (text != "1"), notation.power("F", power, style)]
            terms.append((sign, notation.TIMES[style].join(filter(None, factors))))
    return notation.linear_combination(terms, "")


def sympy_polynomial(function: RationalFunction | AlgebraicFunction) -> Any:
    from sympy import Add, symbols

    x, f = symbols("x F")
    coefficients = enumerate(polynomial_of(function))
    return Add(*(notation.sympy_polynomial(c, x) * f**power for power, c in coefficients))


def _valuation(poly: fmpz_poly) -> int:
    return next(degree for degree, coefficient in enumerate(poly.coeffs()) if coefficient)
