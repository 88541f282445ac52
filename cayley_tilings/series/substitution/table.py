"""A function for each unknown, which is rational in the catalytic variables."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from cayley_tilings.series.substitution.fields import Element, Field

Factor = tuple[Element, ...]
"""The coefficients of u, u^2, ... in a polynomial whose constant term is 1."""
Powers = tuple[int, ...]


class Entry(NamedTuple):
    """A polynomial in the variables, over a product of polynomials in one variable each."""

    numerator: dict[Powers, Element]
    denominator: tuple[tuple[int, ...], ...]
    """For each variable, the numbers of its factors."""


class Table(NamedTuple):
    """In a field of exponential functions, the entries are the unknowns with x^n/n! for x^n."""

    field: Field
    factors: tuple[Factor, ...]
    entries: tuple[Entry, ...]
    starts_with_derivative: bool = False
    """Whether the first entry is the derivative by x of its unknown, which no equation reads."""

    def elements(self) -> Iterator[Element]:
        for factor in self.factors:
            yield from factor
        for entry in self.entries:
            yield from entry.numerator.values()

    def at_x_zero(self) -> Table:
        """With the constant term of each element, all of which must be power series."""

        def constant(element: Element) -> Element:
            return self.field.constant(self.field.expansion(element)[0][0])

        return self._replace(
            factors=tuple(tuple(map(constant, factor)) for factor in self.factors),
            entries=tuple(
                Entry({powers: constant(c) for powers, c in numerator.items()}, denominator)
                for numerator, denominator in self.entries
            ),
        )

    def start_at(self, point: Fraction) -> Element:
        """The first entry, with each variable at one number. Its bottom may be 0."""
        at, constant = fmpq(point.numerator, point.denominator), self.field.constant
        numerator, denominator = self.entries[0]
        value = constant(0)
        for powers, coefficient in numerator.items():
            value = value.plus(coefficient.times(constant(at ** sum(powers))))
        for number in (number for numbers in denominator for number in numbers):
            below = constant(1)
            for power, coefficient in enumerate(self.factors[number], start=1):
                below = below.plus(coefficient.times(constant(at**power)))
            value = value.times(Element(below.bottom, below.top))
        return value
