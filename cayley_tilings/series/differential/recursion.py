"""Polynomials that follow linearly, length by length, from those of the length before."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from cayley_tilings.series.differential.forms import (
    ONE,
    ZERO,
    Expansion,
    Form,
    Places,
    Polynomial,
    Ring,
    Symbol,
    halves,
    plain,
    variables_of,
)
from cayley_tilings.series.differential.meter import Meter


class Unknown(NamedTuple):
    """A polynomial in the first `arity` variables, for each length n.

    It is `first` at length 0, and at length n + 1 it is `form` of the unknowns at length n. If
    `first` is None it is *defined*: `form` gives it by the unknowns of its own length, with no
    circle. The coefficients of `form` do not have n.
    """

    arity: int
    first: int | None
    form: Form


class Recursion(NamedTuple):
    """The sequence of interest is the value of `output`, a plain symbol without variables."""

    ring: Ring
    unknowns: Sequence[Unknown]
    output: Symbol


class Layer:
    """The unknowns at one length. The defined ones are worked out when they are asked for."""

    def __init__(self, unrolled: Unrolled, length: int, given: dict[int, Polynomial]) -> None:
        self._ring, self._meter = unrolled.ring, unrolled.meter
        self._unknowns, self._length, self._given = unrolled.recursion.unknowns, length, given

    def values(self, forms: Sequence[Form]) -> list[Polynomial]:
        known: dict[Symbol, Polynomial] = {}
        return [self._total(form, known) for form in forms]

    def _total(self, form: Form, known: dict[Symbol, Polynomial]) -> Polynomial:
        total = self._ring.zero
        for symbol, coefficient in form.items():
            value, weight = self._value(symbol, known), coefficient.subs({0: self._length})
            self._meter.multiply(value, weight)
            total += weight * value
        return total

    def _value(self, symbol: Symbol, known: dict[Symbol, Polynomial]) -> Polynomial:
        if symbol not in known:
            ring, unknown = self._ring, self._unknowns[symbol.unknown]
            if (split := halves(symbol)) is not None:
                upper, lower, p, q = split
                whole = self._value(upper, known) - self._value(lower, known)
                value = whole / (ring.node(p) - ring.node(q))
            elif symbol.unknown in self._given:
                whole = self._given[symbol.unknown]
                value = ring.coefficient(whole, symbol)
            else:
                itself = plain(symbol.unknown, tuple(range(1, unknown.arity + 1)))
                if itself not in known:
                    known[itself] = self._total(unknown.form, known)
                value = ring.coefficient(whole := known[itself], symbol)
            self._meter.scan(whole)
            known[symbol] = value
        return known[symbol]


class Unrolled:
    """A recursion, with the layers and the images of symbols that have been asked for."""

    def __init__(self, recursion: Recursion, meter: Meter) -> None:
        self.recursion, self.ring, self.meter = recursion, recursion.ring, meter
        unknowns = recursion.unknowns
        first = {i: self.ring.one * u.first for i, u in enumerate(unknowns) if u.first is not None}
        self.moving = list(first)
        """The unknowns that are not defined."""
        self._layers = [Layer(self, 0, first)]
        self._expansions = [Expansion(self.ring, form, arity) for arity, _, form in unknowns]
        self._images: dict[Symbol, Form] = {}
        symbols = [recursion.output, *(symbol for unknown in unknowns for symbol in unknown.form)]
        has_one = any(ONE in nodes for symbol in symbols for nodes in symbol.nodes)
        self._constants = (ZERO, ONE) if has_one else (ZERO,)

    @property
    def longest(self) -> int:
        return len(self._layers) - 1

    def layer(self, length: int) -> Layer:
        while length >= len(layers := self._layers):
            values = layers[-1].values([self.recursion.unknowns[i].form for i in self.moving])
            layers.append(Layer(self, len(layers), dict(zip(self.moving, values, strict=True))))
        return self._layers[length]

    def terms(self, length: int) -> list[int]:
        output = [{self.recursion.output: self.ring.one}]
        return [int(sum(self.layer(n).values(output)[0].coeffs())) for n in range(length)]

    def holds(self, relation: Form, length: int) -> bool:
        return not self.layer(length).values([relation])[0]

    def is_defined(self, symbol: Symbol) -> bool:
        return symbol.unknown >= 0 and self.recursion.unknowns[symbol.unknown].first is None

    def image(self, symbol: Symbol) -> Form:
        """A plain symbol at length n + 1, or at n if it is defined, by the symbols of length n."""
        if symbol not in self._images:
            self._images[symbol] = self._expansions[symbol.unknown].at(symbol.places, symbol.orders)
            self.meter.handle(len(self._images[symbol]))
        return self._images[symbol]

    def faces(self, arity: int, variables: int) -> list[Places]:
        """The ways to give so many arguments constants and exactly the first few variables."""
        wanted = tuple(range(1, variables + 1))
        places = product((*self._constants, *wanted), repeat=arity)
        return [one for one in places if variables_of(plain(0, one)) == wanted]
