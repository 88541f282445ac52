"""POWER SERIES in x. A FIELD has a few series as GENERATORS, and knows their first terms.

A generator may be a root of a polynomial P(x, y). Let t be a polynomial of degree below L, and let
dP/dy at t start at x^v, where v < L. If P(x, t) has the factor x^(L + v), then by HENSEL'S LEMMA
exactly one power series root of P begins with the L terms of t. Both conditions are needed:
(1 - y)^7 has the factor x^7 at y = 1 + x, but no root that begins so.

The other generators are E = e^x, and W = exp(g) for a polynomial g in x and E that is 0 at x = 0.

A QUOTIENT is a polynomial over a product of others, none of which is 0 as a series. To show that it
is 0, divide its top by the polynomials of the roots, and find no remainder.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import factorial
from typing import NamedTuple

from cayley_tilings.checker.polynomials import (
    MARKS,
    Poly,
    constant,
    power_of,
    product_of,
)
from cayley_tilings.checker.reading import require

Series = Sequence[int | Fraction]
EXPONENTIAL_TERMS = 48


class Quotient(NamedTuple):
    top: Poly
    bottom: tuple[Poly, ...] = ()

    def times(self, other: Quotient) -> Quotient:
        return Quotient(self.top * other.top, self.bottom + other.bottom)


def added(quotients: Iterable[Quotient]) -> Quotient:
    """The sum has each factor below as often as any summand does. Small ones are added first."""
    top, bottom = constant(0), Counter[Poly]()
    for quotient in sorted(quotients, key=lambda one: len(one.bottom)):
        own = Counter(quotient.bottom)
        top = product_of([*(own - bottom).elements(), top])
        top += product_of([*(bottom - own).elements(), quotient.top])
        bottom |= own
    return Quotient(top, tuple(bottom.elements()))


def series_times(first: Series, second: Series, length: int) -> list[int | Fraction]:
    total: list[int | Fraction] = [0] * length
    for shift, a in enumerate(first[:length]):
        if a:
            for at, b in enumerate(second[: length - shift], start=shift):
                total[at] += a * b
    return total


def valuation(series: Series) -> int:
    """Where it starts, or else its length."""
    return next((at for at, term in enumerate(series) if term), len(series))


def expanded(polynomial: Poly, generators: dict[str, Series], length: int) -> Series:
    """The first terms of a polynomial in x and some series, which are taken as 0 where they end."""
    if not generators:
        return [polynomial.terms.get(power, 0) for power in range(length)]
    others = dict(generators)
    name, series = others.popitem()
    total: Series = [0] * length
    for row in reversed(polynomial.rows(name)):
        pairs = zip(series_times(total, series, length), expanded(row, others, length), strict=True)
        total = [a + b for a, b in pairs]
    return total


def pins_a_root(polynomial: Poly, name: str, beginning: Series) -> bool:
    """Whether Hensel's lemma applies."""
    length, generators = len(beginning), {name: beginning}
    lost = valuation(expanded(polynomial.derivative(name), generators, length))
    return lost < length and not any(expanded(polynomial, generators, length + lost))


class Field:
    def __init__(self, length: int) -> None:
        self.length = length
        self.series: dict[str, Series] = {}
        self.relations: dict[str, Poly] = {}
        self.slopes = {"x": Quotient(constant(1))}  # The derivatives by x.

    def add_root(self, name: str, polynomial: Poly, beginning: Series) -> None:
        pinned = len(beginning) == self.length and pins_a_root(polynomial, name, beginning)
        require(pinned, f"no root of the polynomial of {name} is shown to begin with its terms")
        self.series[name], self.relations[name] = beginning, polynomial
        self.slopes[name] = Quotient(-polynomial.derivative("x"), (polynomial.derivative(name),))

    def add_exponentials(self, exponent: Poly, divisor: int) -> None:
        """E, and W = exp(exponent/divisor), which follows term by term from W' = g'W."""
        self.series["E"] = [Fraction(1, factorial(n)) for n in range(self.length)]
        self.slopes["E"] = Quotient(power_of("E"))
        g, w = self.expanded(exponent, self.length), [Fraction(1)]
        require(g[0] == 0, "the exponent of W is not 0 at x = 0")
        for n in range(1, self.length):
            w.append(Fraction(sum(k * g[k] * w[n - k] for k in range(1, n + 1)), n * divisor))
        self.series["W"] = w
        self.slopes["W"] = self.slope(exponent).times(Quotient(power_of("W"), (constant(divisor),)))

    def expanded(self, polynomial: Poly, length: int) -> Series:
        require(length <= self.length, "too few terms of the generators are known")
        return expanded(polynomial, self.series, length)

    def start_of(self, polynomial: Poly) -> int:
        """Where the series starts if the marks are 0. It must do so among the known terms."""
        at_zero = polynomial.divided(MARKS, (("0",),) * len(MARKS))
        for length in (min(4, self.length), min(16, self.length), self.length):
            if (found := valuation(self.expanded(at_zero, length))) < length:
                break
        require(found < length, "a denominator is not shown to differ from 0")
        return found

    def has_factor(self, quotient: Quotient, power: int, slope: int) -> bool:
        """Whether it is x^power times a power series in x and in the marks, each times x^slope.
        Each factor below must be a power of x times such a series with a constant term."""

        def is_divisible(polynomial: Poly, least: int) -> bool:
            parts = polynomial.split(MARKS).items()
            return not any(any(self.expanded(c, least + slope * sum(k))) for k, c in parts)

        starts = [self.start_of(factor) for factor in quotient.bottom]
        are_units = all(map(is_divisible, quotient.bottom, starts))
        return are_units and is_divisible(quotient.top, sum(starts) + power)

    def is_zero(self, quotient: Quotient) -> bool:
        """True is certain."""
        parts = [quotient.top]
        for name, relation in self.relations.items():
            *lower, leading = relation.rows(name)
            remainders = []
            for rows in (part.rows(name) for part in parts):
                while len(rows) > len(lower):
                    highest = rows.pop()
                    rows = [row * leading for row in rows]
                    for at, coefficient in enumerate(lower, start=len(rows) - len(lower)):
                        rows[at] -= highest * coefficient
                remainders += rows
            parts = remainders
        return not any(parts)

    def slope(self, polynomial: Poly) -> Quotient:
        partials = [(polynomial.derivative(name), slope) for name, slope in self.slopes.items()]
        return added(Quotient(partial).times(slope) for partial, slope in partials if partial)

    def derivative(self, quotient: Quotient) -> Quotient:
        """By x."""
        top, bottom = quotient
        parts = [self.slope(top).times(Quotient(constant(1), bottom))]
        for factor, times in Counter(bottom).items():
            if (slope := self.slope(factor)).top:
                parts.append(slope.times(Quotient(top * constant(-times), (*bottom, factor))))
        return added(parts)
