"""Forms evaluated at one numerical point modulo a prime. They guide a proof, but are no part of it.

The *image* of a form is the vector of its coefficients there, once it is flat, in the symbols of
one level. With u at 729551, the form n f[0, u] + f[0] is flattened to n (f[u] - f[0])/u + f[0], and
so its image of level 1 has the one entry n/729551, for f[u].
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from operator import sub

from cayley_tilings.series.differential.echelon import SMALL_PRIME, Vector
from cayley_tilings.series.differential.forms import (
    ONE,
    ZERO,
    Form,
    Places,
    Symbol,
    halves,
    level,
    moved,
    taylor_coefficient,
)
from cayley_tilings.series.differential.recursion import Unrolled

_POINT = (1_000_003, 729_551, 512_927, 911_039, 333_433, 654_323)
_NODES = {ZERO: 0, ONE: 1, **dict(enumerate(_POINT))}

Orders = tuple[int, ...]


class Images:
    """Symbols are numbered as they are met, since numbers are much faster to look up."""

    def __init__(self, unrolled: Unrolled) -> None:
        self._unrolled = unrolled
        self.ring, self.meter = unrolled.ring, unrolled.meter
        self.symbols: list[Symbol] = []
        self.levels: list[int] = []
        self.orders: list[int] = []
        self._numbers: dict[Symbol, int] = {}
        self._images: dict[int, Vector] = {}
        self._expanded: dict[tuple[int, Places, Orders], list[tuple[int, int]]] = {}

    def number(self, symbol: Symbol) -> int:
        if (number := self._numbers.setdefault(symbol, len(self.symbols))) == len(self.symbols):
            self.symbols.append(symbol)
            self.levels.append(level(symbol))
            self.orders.append(sum(symbol.orders))
        return number

    def expanded(self, number: int, places: Places, orders: Orders) -> list[tuple[int, int]]:
        """A Taylor coefficient of a symbol on a face, as symbols with their multiples."""
        if (found := self._expanded.get(key := (number, places, orders))) is None:
            terms = taylor_coefficient(self.symbols[number], orders)
            found = [(self.number(moved(symbol, places)), times) for symbol, times in terms]
            self._expanded[key] = found
            self.meter.handle(len(found))
        return found

    def of(self, terms: Iterable[tuple[int, int]], variables: int) -> Vector:
        """The image of a sum of multiples of symbols, of which none is above the level."""
        image: Vector = defaultdict(int)
        steps = 0
        for number, value in terms:
            if self.levels[number] == variables:
                flat = self._images.get(number) or self._of_symbol(number)
                steps += 2 + len(flat)
                for other, weight in flat.items():
                    image[other] += value * weight
        self.meter.add_up(steps + len(image))
        return {number: rest for number, value in image.items() if (rest := value % SMALL_PRIME)}

    def _of_symbol(self, number: int) -> Vector:
        symbol = self.symbols[number]
        if (split := halves(symbol)) is not None:
            upper, lower, p, q = split
            scale = pow(_NODES[p] - _NODES[q], -1, SMALL_PRIME)
            values = {upper: scale, lower: -scale}
        elif self._unrolled.is_defined(symbol):
            point = _POINT[: self.ring.variables + 1]
            values = {s: int(p(*point)) for s, p in self._unrolled.image(symbol).items()}
        else:
            return self._images.setdefault(number, {number: 1})
        self.meter.handle(len(values))
        terms = [(self.number(other), value) for other, value in values.items()]
        return self._images.setdefault(number, self.of(terms, level(symbol)))


class Germ:
    """A form near the point of a face. Leibniz's rule gives its Taylor coefficients there."""

    def __init__(self, images: Images, form: Form, places: Places) -> None:
        self._images, self._places = images, places
        self._terms: dict[Orders, list[tuple[int, int]]] = defaultdict(list)
        """For each monomial in the distances from the point, the symbols that it multiplies."""
        _, *variables = images.ring.generators
        for index, place in enumerate(places):
            variables[index] += _NODES[place]
        for symbol, coefficient in form.items():
            number = images.number(symbol)
            nearby = coefficient.subs({0: _POINT[0]}).compose(images.ring.zero, *variables)
            images.meter.handle(2 + len(nearby) // 3)
            for powers, value in nearby.terms():
                monomial = tuple(map(int, powers[1 : len(places) + 1]))
                self._terms[monomial].append((number, int(value % SMALL_PRIME)))

    def coefficient(self, orders: Orders) -> Vector:
        """By the numbers of its symbols, which need not be flat."""
        total: Vector = defaultdict(int)
        expanded, places = self._images.expanded, self._places
        for monomial, terms in self._terms.items():
            rest = tuple(map(sub, orders, monomial))
            if min(rest, default=0) >= 0:
                self._images.meter.add_up(9 * len(terms))
                for number, value in terms:
                    for other, times in expanded(number, places, rest):
                        total[other] += value * times
        return {number: left for number, value in total.items() if (left := value % SMALL_PRIME)}
