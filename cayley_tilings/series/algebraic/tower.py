"""A field whose generators stand for power series, and guessing further series in it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isqrt
from operator import mul
from typing import Any

from flint import fmpz_poly

from cayley_tilings.series.algebraic.field import Element, Field
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.relations import relation
from cayley_tilings.series.truncated import valuation

_SPARE_TERMS = 5


class Polynomials:
    """The ring that equations have their coefficients in, and its map to that of the series."""

    one: Any = fmpz_poly([1])
    cost = 1
    """How many times dearer a step is than in one variable."""

    def known(self, system: System) -> dict[int, tuple[Any, Any]]:
        """The numerators and denominators of the nodes that need no solving."""
        return {i: (known.numerator, known.denominator) for i, known in system.rational.items()}

    def lower(self, polynomial: Any) -> Any:
        return polynomial

    def lift(self, polynomials: list[fmpz_poly]) -> list[Any] | None:
        """A guess at polynomials whose images are in proportion to these."""
        return polynomials


@dataclass(frozen=True)
class Tower:
    """A field, spanned by the products in `basis` of `roots` that stand for those of `nodes`.

    `slope` combines the basis to the derivative of the last root's equation. An element's multiple
    by it has far smaller coefficients than the element has, and so takes fewer terms to guess.
    """

    field: Field
    basis: Sequence[Element]
    slope: Sequence[Any]
    roots: tuple[Element, ...] = ()
    nodes: tuple[int, ...] = ()

    @classmethod
    def over(cls, ring: Polynomials) -> Tower:
        field = Field(ring.one)
        return cls(field, [field.element(1)], [ring.one])

    @cached_property
    def inverse_slope(self) -> Element:
        return self.combination(self.slope).inverse()

    def combination(self, weights: Sequence[Any]) -> Element:
        return sum(map(mul, map(self.field.element, weights), self.basis), self.field.element(0))

    def coefficients(self, equation: Sequence[Any]) -> list[Element]:
        """The c_i in u^e = c_0 + c_1 u + ..., from the weights of the basis times 1, u, ..., and
        of the slope times u^e, in a sum that is 0."""
        *weights, last = equation
        scale, width = self.inverse_slope / self.field.element(-last), self.field.degree
        starts = range(0, len(weights), width)
        return [self.combination(weights[start : start + width]) * scale for start in starts]

    def extended(self, equation: Sequence[Any], node: int) -> Tower:
        coefficients, width = self.coefficients(equation), self.field.degree
        field, root = self.field.extended(coefficients)
        basis = list(self.basis)
        for index in range(field.degree - width):
            basis.append(basis[index] * root)
        slope = [index // width * weight for index, weight in enumerate(equation[:-1])][width:]
        slope += [len(coefficients) * equation[-1] * weight for weight in self.slope]
        slope = slope if field.degree > 2 else list(self.slope)
        return Tower(field, basis, slope, (*self.roots, root), (*self.nodes, node))


class Guesser:
    """Guesses nodes from `length` terms, as elements of a tower that grows when it must.

    The roots of the first tower are verified, so their series are those of their nodes. A later
    root is the series that Hensel's lemma finds near its node's, and `_exact` terms are known.
    """

    def __init__(
        self,
        system: System,
        ring: Polynomials,
        tower: Tower,
        length: int,
        spend: Callable[[int], None],
    ) -> None:
        self._system, self._ring, self._spend, self.tower = system, ring, spend, tower
        self._length = self._exact = length
        self._basis, self._monomials = [fmpz_poly([1])], [fmpz_poly([1])]
        for root, node in zip(tower.roots, tower.nodes, strict=True):
            self._add(root, node)

    def guess(self, node: int) -> Element | None:
        """An element that is proved to be a power series with the node's constant term."""
        own, tower = self._series(node), self.tower
        equation = self._equation(own)
        if equation is None:
            return None
        if len(equation) == tower.field.degree + 1:
            (element,) = tower.coefficients(equation)
        else:
            self.tower = tower.extended(equation, node)
            element = self.tower.roots[-1]
            if not (self._is_field() and self._has_root_near(self._add(element, node))):
                return None
        bottom = self._ring.lower(element.bottom)
        error = self._sum(element.top, self._monomials) - bottom.mul_low(own, self._length)
        return element if valuation(error, self._exact) > valuation(bottom, self._exact) else None

    def _equation(self, own: fmpz_poly) -> list[Any] | None:
        """The equation of least degree over the field that the terms suggest."""
        length, columns, power = self._length, list(self._basis), fmpz_poly([1])
        slope = self._sum(self.tower.slope, self._basis)
        for _ in range(max(1, isqrt(2 * length) // len(self._basis))):
            power = power.mul_low(own, length)
            series = [*columns, power.mul_low(slope, length)]
            self._spend(len(series) * length * (20 + length // 10))
            degree = (length - _SPARE_TERMS) // len(series) - 1
            # A relation that holds by chance has far longer coefficients than the series have.
            if found := relation(series, length, degree, series[-1].height_bits() + length):
                return self._ring.lift(found) if found[-1] else None
            columns += [power.mul_low(one, length) for one in self._basis]
        return None

    def _is_field(self) -> bool:
        """A number for x nearly always shows it, and the next attempt takes another."""
        point = 1000 + self._length
        return self.tower.field.is_field_at(lambda entry: self._ring.lower(entry)(point), point)

    def _has_root_near(self, generator: fmpz_poly) -> bool:
        """Hensel's lemma: a root agrees to val P - val P' terms, if val P > 2 val P'."""
        value, slope = fmpz_poly([1]), fmpz_poly()
        for coefficient in reversed(self.tower.field.rule):
            slope = slope.mul_low(generator, self._length) + value
            value = value.mul_low(generator, self._length) - self._sum(coefficient, self._monomials)
        agreeing, lost = valuation(value, self._exact), valuation(slope, self._exact)
        self._exact = agreeing - lost
        return agreeing > 2 * lost

    def _series(self, node: int) -> fmpz_poly:
        return fmpz_poly(self._system.terms((node,), self._length))

    def _sum(self, weights: Sequence[Any], series: list[fmpz_poly]) -> fmpz_poly:
        pairs = zip(map(self._ring.lower, weights), series, strict=False)
        return sum((weight.mul_low(one, self._length) for weight, one in pairs), fmpz_poly())

    def _add(self, root: Element, node: int) -> fmpz_poly:
        """Expand the products with a root, and with the generator that is a multiple of it."""
        own = self._series(node)
        generator = own.mul_low(self._ring.lower(root.bottom), self._length)
        for index in range(root.field.degree - len(self._basis)):
            self._basis.append(self._basis[index].mul_low(own, self._length))
            self._monomials.append(self._monomials[index].mul_low(generator, self._length))
        return generator
