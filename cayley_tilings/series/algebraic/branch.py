"""One power series root of an irreducible polynomial P(x, F), apart from where it came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from flint import fmpq_poly, fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.field import Element, Field
from cayley_tilings.series.rational.multivariate import coefficients_in_first
from cayley_tilings.series.truncated import inverse, valuation, value_at
from cayley_tilings.support.budget import checkpoint, reserve


class Curve:
    """What all the roots of an irreducible polynomial share.

    `polynomial` lists the coefficients of 1, F, F^2, ..., and its degree is 2 or more. Whatever is
    cached is replaced whole, so threads can share a curve.
    """

    def __init__(self, polynomial: Sequence[fmpz_poly]) -> None:
        self.polynomial = [notation.sign(polynomial[-1]) * c for c in polynomial]
        self.degree = len(polynomial) - 1
        self._derivatives: tuple[Element, ...] = ()
        self._equations = {0: self.polynomial}

    @cached_property
    def discriminant(self) -> fmpz_poly:
        return coefficients_in_first(in_two_variables(self.polynomial).discriminant("F"))[0]

    @cached_property
    def monic(self) -> list[fmpz_poly]:
        """The polynomial of T, which is F times the leading coefficient and has no poles."""
        *lower, leading = self.polynomial
        scaled = [c * leading ** (self.degree - 1 - power) for power, c in enumerate(lower)]
        return [*scaled, fmpz_poly([1])]

    @cached_property
    def field(self) -> Field:
        """The field that T generates."""
        one = fmpz_poly([1])
        return Field(one, Field(one), [[-coefficient] for coefficient in self.monic[:-1]])

    def derivative(self, order: int) -> Element:
        """The series of n^order a(n), which is x d/dx applied so often."""
        field = self.field
        found = self._derivatives or (field.monomial(1) / field.element(self.polynomial[-1]),)
        while len(found) <= order:
            following = self.slope(found[-1]) * field.element(fmpz_poly([0, 1]))
            self._derivatives = found = (*found, following)
        return found[order]

    def slope(self, element: Element) -> Element:
        """The derivative by x of an element of the field."""
        checkpoint()
        top, bottom = element.top, element.bottom
        by_x = [entry.derivative() * bottom - entry * bottom.derivative() for entry in top]
        by_t = Element(self.field, [power * entry for power, entry in enumerate(top)][1:], bottom)
        return Element(self.field, by_x, bottom**2) + by_t * self._derivative_of_t

    def equation(self, order: int) -> list[fmpz_poly]:
        """The minimal polynomial of `derivative(order)`."""
        if order not in self._equations:
            self._equations[order] = self.derivative(order).minimal_polynomial()
        return self._equations[order]

    @cached_property
    def _derivative_of_t(self) -> Element:
        by_x = [-coefficient.derivative() for coefficient in self.monic[:-1]]
        by_t = [power * coefficient for power, coefficient in enumerate(self.monic)][1:]
        return Element(self.field, by_x, self.field.one) / Element(self.field, by_t, self.field.one)


class Branch(Curve):
    """The root whose integer coefficients begin with `beginning(length)`, for any short length."""

    def __init__(
        self, polynomial: Sequence[fmpz_poly], beginning: Callable[[int], Sequence[int]]
    ) -> None:
        super().__init__(polynomial)
        self._slope = [power * c for power, c in enumerate(self.polynomial)][1:]
        # By Hensel's lemma another root differs no later than where dP/dF has its first term.
        length = 1
        while not (slope := value_at(self._slope, fmpz_poly(list(beginning(length))), length)):
            length *= 2
        self.identifying_terms = list(beginning(valuation(slope) + 1))
        self._known = fmpz_poly(self.identifying_terms), len(self.identifying_terms)

    def series(self, length: int) -> fmpz_poly:
        """The first terms, by Newton's method."""
        series, known = self._known
        lost = len(self.identifying_terms) - 1
        while known < length:
            gain = min(known - lost, length - known)
            reserve(8 * known * series.height_bits())
            error = value_at(self.polynomial, series, known + lost + gain).right_shift(known + lost)
            slope = value_at(self._slope, series, lost + gain).right_shift(lost)
            correction = inverse(slope, gain).mul_low(fmpq_poly(error), gain)
            series -= correction.numer().left_shift(known)
            known += gain
            self._known = series, known
        return series.truncate(length)

    def terms(self, length: int) -> list[int]:
        series = self.series(length)
        return [int(series[size]) for size in range(length)]

    def beginning(self) -> list[int]:
        """The identifying terms, and enough more for a reader to know the series."""
        return self.terms(max(4, len(self.identifying_terms)))


def in_two_variables(coefficients: Sequence[fmpz_poly]) -> Any:
    """c_0 + c_1 F + ... as one polynomial in F and x."""
    return fmpz_mpoly_ctx.get(("F", "x"), "lex").from_dict(
        {
            (power, degree): c
            for power, coefficient in enumerate(coefficients)
            for degree, c in enumerate(coefficient.coeffs())
        }
    )
