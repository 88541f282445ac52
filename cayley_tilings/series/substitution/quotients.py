"""Exact sums and divided differences of the entries of a table.

No greatest common divisor is taken of polynomials with catalytic variables. A denominator stays a
product of the table's factors, and a sum takes each of them as often as any summand does.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from flint import fmpq_mpoly_ctx

from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.substitution.equations import ZERO, Symbol, Term
from cayley_tilings.series.substitution.fields import Element, Polynomial
from cayley_tilings.series.substitution.table import Factor, Powers, Table

_Place = tuple[int, int]
"""The number of a factor, and that of the variable at which it is taken."""


class Quotient(NamedTuple):
    """`top` over `bottom`, which has no catalytic variable, and over some factors."""

    top: Polynomial
    bottom: Polynomial
    factors: tuple[_Place, ...] = ()


class Quotients:
    """The variables are numbered from 1. Beyond the equations' own there are as many stand-ins,
    which are the arguments of an entry until its nodes are put in."""

    def __init__(self, table: Table, variables: int, meter: Meter) -> None:
        self._table, self._field, self._meter = table, table.field, meter
        self._variables = variables
        # The stand-ins come first, so that a division by z - u takes z out.
        names = [f"{letter}{k}" for letter in "zu" for k in range(variables)]
        self._context = fmpq_mpoly_ctx.get((*names, *self._field.context.names()), "lex")
        self._one = self._context.constant(1)
        one_less = (self._field.constant(-1),)
        self._factors: list[Factor] = list(table.factors)
        if one_less not in self._factors:
            self._factors.append(one_less)
        self._one_less = self._factors.index(one_less)
        self._placed: dict[_Place, Quotient] = {}
        self._values: dict[Symbol, Quotient] = {}

    def term(self, term: Term, times: int | Polynomial) -> Quotient:
        top, bottom, factors = self._value(term.symbol) if term.symbol else self._unit()
        times = times if isinstance(times, int) else self._lifted(times)
        weight = times * self._lifted(self._field.x) ** term.size
        for variable, power in enumerate(term.powers, start=1):
            weight *= self._variable(variable) ** power
        free = [(self._one_less, variable) for variable in term.free]
        return Quotient(top * weight, bottom, tuple(sorted([*factors, *free])))

    def total(self, quotients: Iterable[Quotient]) -> Quotient:
        """Those with the same factors are added first, which takes no large product."""
        alike: dict[tuple[_Place, ...], Quotient] = {}
        for quotient in quotients:
            earlier = alike.get(quotient.factors)
            alike[quotient.factors] = self._sum(earlier, quotient) if earlier else quotient
        total = Quotient(0 * self._one, self._one)
        for factors in sorted(alike, key=len):
            total = self._sum(total, alike[factors])
        return total

    def derivative(self, quotient: Quotient) -> Quotient:
        """By x."""
        top, bottom, factors = quotient
        parts = [Quotient(self._slope_of_quotient(top, bottom), bottom * bottom, factors)]
        for place in factors:
            upper, lower, _ = self._factor(place)
            slope = self._product(top, self._slope_of_quotient(upper, lower))
            parts.append(Quotient(-slope, bottom * lower**2, tuple(sorted([*factors, place]))))
        return self.total(parts)

    def is_zero(self, quotient: Quotient) -> bool:
        self._meter.spend(10 + 2 * len(quotient.top))
        return self._field.is_zero(quotient.top)

    def _unit(self) -> Quotient:
        return Quotient(self._one, self._one)

    def _value(self, symbol: Symbol) -> Quotient:
        if symbol not in self._values:
            numerator, denominator = self._table.entries[symbol.unknown]
            first = self._variables + 1
            places = [(n, first + k) for k, numbers in enumerate(denominator) for n in numbers]
            value = self._polynomial(numerator, first)._replace(factors=tuple(places))
            for stand_in, (*others, last) in enumerate(symbol.nodes, start=first):
                for node in others:
                    value = self._divided(value, stand_in, node)
                value = self._moved(value, stand_in, last)
            self._values[symbol] = value
        return self._values[symbol]

    def _divided(self, quotient: Quotient, variable: int, node: int) -> Quotient:
        """(N/D)[z, p] is (N[z, p] D(p) - N(p) D[z, p])/(D(z) D(p))."""
        top, bottom, factors = quotient
        gap, below = self._variable(variable) - self._variable(node), self._one
        for place in factors:
            if place[1] == variable:
                upper, lower, _ = self._factor(place)
                below, bottom = below * upper, bottom * lower
        (top_slope, top_there), (slope, there) = divmod(top, gap), divmod(below, gap)
        top = self._product(top_slope, there) - self._product(top_there, slope)
        copies = [(number, node) for number, at in factors if at == variable and node != ZERO]
        return Quotient(top, bottom, (*factors, *copies))

    def _moved(self, quotient: Quotient, variable: int, node: int) -> Quotient:
        top, bottom, factors = quotient
        self._meter.spend(10 + len(top) / 3)
        places = [(number, node if at == variable else at) for number, at in factors]
        kept = tuple(sorted(place for place in places if place[1] != ZERO))
        return Quotient(top % (self._variable(variable) - self._variable(node)), bottom, kept)

    def _sum(self, first: Quotient, second: Quotient) -> Quotient:
        factors = Counter(first.factors) | Counter(second.factors)
        first, second = self._over(first, factors), self._over(second, factors)
        self._meter.spend(30 + len(first.bottom) + len(second.bottom))
        common = first.bottom.gcd(second.bottom)
        mine, theirs = first.bottom / common, second.bottom / common
        top = self._product(first.top, theirs) + self._product(second.top, mine)
        return Quotient(top, first.bottom * theirs, first.factors)

    def _over(self, quotient: Quotient, factors: Counter[_Place]) -> Quotient:
        top, bottom, own = quotient
        for place in (factors - Counter(own)).elements() if top else ():
            upper, lower, _ = self._factor(place)
            top, bottom = self._product(top, upper), bottom * lower
        return Quotient(top, bottom, tuple(sorted(factors.elements())))

    def _factor(self, place: _Place) -> Quotient:
        if place not in self._placed:
            coefficients = enumerate([self._field.constant(1), *self._factors[place[0]]])
            self._placed[place] = self._polynomial({(k,): c for k, c in coefficients}, place[1])
        return self._placed[place]

    def _polynomial(self, coefficients: Mapping[Powers, Element], first: int) -> Quotient:
        """In the variables from the `first` on."""
        parts = []
        for powers, (top, bottom) in coefficients.items():
            monomial = self._lifted(top)
            for variable, power in enumerate(powers, start=first):
                monomial *= self._variable(variable) ** power
            parts.append(Quotient(monomial, self._lifted(bottom)))
        return self.total(parts)

    def _slope_of_quotient(self, top: Polynomial, bottom: Polynomial) -> Polynomial:
        """Times the square of the bottom."""
        slope = 0 * self._one
        for index, own in enumerate(self._field.slopes, start=2 * self._variables):
            partial = top.derivative(index) * bottom - top * bottom.derivative(index)
            slope += self._product(partial, self._lifted(own))
        return slope

    def _variable(self, node: int) -> Polynomial:
        if node == ZERO:
            return 0 * self._one
        return self._context.gen((node - 1 + self._variables) % (2 * self._variables))

    def _lifted(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.project_to_context(self._context)

    def _product(self, first: Polynomial, second: Polynomial) -> Polynomial:
        self._meter.spend(3 + len(first) * len(second) / 30)
        return first * second
