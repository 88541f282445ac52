"""Exact arithmetic in a tower of algebraic extensions of the rational functions.

The polynomials at the bottom have integer coefficients, and one variable or several.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, chain, repeat, zip_longest
from operator import mul
from typing import Any

from flint import fmpz, fmpz_mat

from cayley_tilings.support.budget import checkpoint

_Vector = Sequence[Any]
"""Polynomials that multiply the monomials in the generators. Trailing zeros may be left out."""


class Field:
    """The rational functions, or the field `below` with a generator T of degree len(`rule`).

    The rule says that T^degree = rule[0] + rule[1] T + ..., which must be irreducible.
    """

    def __init__(self, one: Any, below: Field | None = None, rule: Sequence[_Vector] = ()) -> None:
        self.one, self.zero, self.below, self.rule = one, 0 * one, below, rule
        self.degree: int = below.degree * len(rule) if below else 1

    def element(self, numerator: Any, denominator: Any = 1) -> Element:
        return Element(self, [self.one * numerator], self.one * denominator)

    def monomial(self, index: int) -> Element:
        return Element(self, [self.zero] * index + [self.one], self.one)

    def extended(self, coefficients: Sequence[Element]) -> tuple[Field, Element]:
        """The field with a root t of t^e = c_0 + c_1 t + ... + c_(e-1) t^(e-1), and that root.

        The generator is t times a polynomial, so that the rule has no denominators.
        """
        scale, degree = self.one, len(coefficients)
        for coefficient in coefficients:
            scale *= coefficient.bottom / coefficient.bottom.gcd(scale)
        rule = [
            [entry * (scale ** (degree - power) / c.bottom) for entry in c.top]
            for power, c in enumerate(coefficients)
        ]
        field = Field(self.one, self, rule)
        return field, Element(field, [self.zero] * self.degree + [self.one], scale)

    def is_field_at(self, value: Callable[[Any], fmpz], weight: int) -> bool:
        """Whether the rules stay irreducible when polynomials take values, which proves that they
        are. It is read off one element's characteristic polynomial, so False proves nothing."""
        field = self._at(value)
        element = [fmpz(weight + index) ** index for index in range(self.degree)]
        rows = [field.product([0] * k + [1], element) for k in range(self.degree)]
        factors = fmpz_mat(rows).charpoly().factor()[1]
        return bool(factors[0][0].degree() == self.degree)

    def _at(self, value: Callable[[Any], fmpz]) -> Field:
        rule = [[value(entry) for entry in vector] for vector in self.rule]
        return Field(fmpz(1), self.below and self.below._at(value), rule)

    def product(self, first: _Vector, second: _Vector) -> _Vector:
        if len(first) > len(second):
            first, second = second, first
        if len(first) <= 1 or self.below is None:
            return [a * b for a in first for b in second]
        below, width = self.below, self.below.degree
        blocks: list[_Vector] = [[] for _ in range((len(first) + len(second)) // width + 1)]
        for i in range(0, len(first), width):
            for j in range(0, len(second), width):
                term = below.product(first[i : i + width], second[j : j + width])
                blocks[(i + j) // width] = _sum(blocks[(i + j) // width], term)
        while len(blocks) > len(self.rule):
            highest = blocks.pop()
            for power, coefficient in enumerate(self.rule, start=len(blocks) - len(self.rule)):
                blocks[power] = _sum(blocks[power], below.product(highest, coefficient))
        return [entry for b in blocks for entry in (*b, *[self.zero] * (width - len(b)))]


class Element:
    """The vector `top` over the polynomial `bottom`, in lowest terms."""

    __slots__ = ("bottom", "field", "top")

    def __init__(self, field: Field, top: _Vector, bottom: Any) -> None:
        *top, self.bottom = primitive([*top, bottom])
        while top and not top[-1]:
            top.pop()
        self.field, self.top = field, top

    def __add__(self, other: Element) -> Element:
        if not self.top or not other.top:
            return self if self.top else other
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        top = _sum([a * theirs for a in self.top], [b * mine for b in other.top])
        return Element(self._join(other), top, self.bottom * theirs)

    def __neg__(self) -> Element:
        return Element(self.field, [-entry for entry in self.top], self.bottom)

    def __sub__(self, other: Element) -> Element:
        return self + -other

    def __mul__(self, other: Element) -> Element:
        field = self._join(other)
        return Element(field, field.product(self.top, other.top), self.bottom * other.bottom)

    def __truediv__(self, other: Element) -> Element:
        return self * other.inverse()

    def __bool__(self) -> bool:
        return bool(self.top)

    def inverse(self) -> Element:
        if len(self.top) == 1:
            return Element(self.field, [self.bottom], self.top[0])
        field = self.field
        while field.below and len(self.top) <= field.below.degree:
            field = field.below
        multiples = (self * field.monomial(index) for index in range(field.degree))
        *top, bottom = dependence(chain(multiples, [field.element(-1)]))
        return Element(field, top, bottom)

    def minimal_polynomial(self) -> list[Any]:
        return dependence(accumulate(repeat(self), mul, initial=self.field.element(1)))

    def _join(self, other: Element) -> Field:
        return self.field if self.field.degree >= other.field.degree else other.field


def dependence(elements: Iterable[Element]) -> list[Any]:
    """Coprime polynomials that combine as few of the first elements as possible to 0."""
    pivots: list[tuple[int, list[Any], list[Any]]] = []
    for element in elements:
        zero = element.field.zero
        row, weights = list(element.top), [zero] * len(pivots) + [element.bottom]
        for column, pivot, pivot_weights in pivots:
            checkpoint()
            if column < len(row) and row[column]:
                mine, theirs = primitive([pivot[column], -row[column]])
                row = _sum([mine * a for a in row], [theirs * b for b in pivot])
                weights = _sum([mine * a for a in weights], [theirs * b for b in pivot_weights])
                both = primitive(row + weights)
                row, weights = both[: len(row)], both[len(row) :]
        if not any(row):
            return primitive(weights)
        pivots.append((max(index for index, entry in enumerate(row) if entry), row, weights))
    raise AssertionError("more elements than the degree are always dependent")


def primitive(polynomials: list[Any]) -> list[Any]:
    """The polynomials over their greatest common divisor. The last is not 0."""
    common = polynomials[-1]
    for polynomial in polynomials[:-1]:
        if common.is_one():
            return polynomials
        common = common.gcd(polynomial)
    return polynomials if common.is_one() else [polynomial / common for polynomial in polynomials]


def _sum(first: _Vector, second: _Vector) -> list[Any]:
    return [b if a is None else a if b is None else a + b for a, b in zip_longest(first, second)]
