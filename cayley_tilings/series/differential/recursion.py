"""Polynomials that follow linearly, length by length, from those of the length before."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from cayley_tilings.series.differential.forms import (
    ZERO,
    Expansion,
    Form,
    Places,
    Polynomial,
    Ring,
    Symbol,
    halves,
    level,
    moved,
    plain,
    standard,
    with_nodes,
)
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.support.budget import checkpoint


class Unknown(NamedTuple):
    """A polynomial in the first `arity` variables, for each length n.

    It is `first` at length 0, and at length n + 1 it is `form` of the unknowns at length n. If
    `first` is None it is *defined*: `form` gives it by the unknowns of its own length, with no
    circle. The coefficients of `form` do not have n.
    """

    arity: int
    first: int | None
    form: Form


class Section(NamedTuple):
    """An unknown, with equal constant nodes for some arguments, and None for its variables."""

    unknown: int
    nodes: tuple[tuple[int, ...] | None, ...]

    def filled(self, nodes: Iterable[tuple[int, ...] | None]) -> Section:
        """With these in place of its variables."""
        given = iter(nodes)
        return Section(self.unknown, tuple([own or next(given) for own in self.nodes]))


class Recursion(NamedTuple):
    """The sequence of interest is the value of `output`, a plain symbol without variables."""

    ring: Ring
    unknowns: Sequence[Unknown]
    output: Symbol
    origins: Sequence[Sequence[Section]] = ()
    """If it comes from an automaton: from length 1 on, each unknown is the sum of these sections of
    the polynomials of its states."""


class Layer:
    """The unknowns at one length. The defined ones are worked out when they are asked for."""

    def __init__(self, unrolled: Unrolled, length: int, given: dict[int, Polynomial]) -> None:
        self._ring, self._meter = unrolled.ring, unrolled.meter
        self._unknowns, self._length, self._given = unrolled.recursion.unknowns, length, given

    def values(
        self, forms: Sequence[Form], known: dict[Symbol, Polynomial] | None = None
    ) -> list[Polynomial]:
        """`known` keeps the values of symbols for further calls."""
        known = {} if known is None else known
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
            known[symbol] = self._worked_out(symbol, known)
        return known[symbol]

    def _worked_out(self, symbol: Symbol, known: dict[Symbol, Polynomial]) -> Polynomial:
        ring, unknown = self._ring, self._unknowns[symbol.unknown]
        if (split := halves(symbol)) is not None:
            upper, lower, p, q = split
            whole = self._value(upper, known) - self._value(lower, known)
            self._meter.scan(whole)
            return whole / (ring.node(p) - ring.node(q))
        everywhere = plain(symbol.unknown, tuple(range(1, unknown.arity + 1)), symbol.orders)
        if symbol != everywhere:
            self._meter.scan(whole := self._value(everywhere, known))
            return ring.mover(symbol.places)(whole)
        for index, nodes in enumerate(symbol.nodes):
            if order := len(nodes) - 1:
                self._meter.scan(whole := self._value(with_nodes(symbol, index, nodes[1:]), known))
                return whole.derivative(index + 1) / order
        if symbol.unknown in self._given:
            return self._given[symbol.unknown]
        return self._total(unknown.form, known)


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
        self._recent: dict[int, dict[Symbol, Polynomial]] = {}
        self._faces: dict[tuple[int, int], list[Places]] = {}
        self.sections = _reached(recursion)
        """The unknowns on the faces that can matter."""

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
        """Many relations are tried at the same two lengths, so the values there are kept."""
        if length not in self._recent:
            self._recent = {n: known for n, known in self._recent.items() if n == length - 1}
        return not self.layer(length).values([relation], self._recent.setdefault(length, {}))[0]

    def is_defined(self, symbol: Symbol) -> bool:
        return symbol.unknown >= 0 and self.recursion.unknowns[symbol.unknown].first is None

    def image(self, symbol: Symbol) -> Form:
        """A plain symbol at length n + 1, or at n if it is defined, by the symbols of length n."""
        if symbol not in self._images:
            self._images[symbol] = self._expansions[symbol.unknown].at(symbol.places, symbol.orders)
            self.meter.handle(len(self._images[symbol]))
        return self._images[symbol]

    def faces(self, arity: int, variables: int) -> list[Places]:
        """The places for so many arguments that can matter, and have so many variables."""
        if (key := (arity, variables)) not in self._faces:
            found = (s.places for s in self.sections if (len(s.nodes), level(s)) == key)
            self._faces[key] = list(dict.fromkeys(found))
        return self._faces[key]


def _reached(recursion: Recursion) -> list[Symbol]:
    """Each unknown reads some sections, which read others. A relation may put a variable at 0."""
    arities = enumerate(unknown.arity for unknown in recursion.unknowns)
    found = [plain(number, tuple(range(1, arity + 1))) for number, arity in arities]
    found = list(dict.fromkeys([*found, recursion.output]))
    seen = set(found)
    for section in found:
        checkpoint()
        variables = range(1, level(section) + 1)
        reads = [
            moved(section, tuple(ZERO if v == zero else v for v in variables)) for zero in variables
        ]
        for symbol in recursion.unknowns[section.unknown].form:
            choices = map(dict.fromkeys, moved(symbol, section.places).nodes)
            reads += [plain(symbol.unknown, places) for places in product(*choices)]
        found += [new for new in dict.fromkeys(map(standard, reads)) if new not in seen]
        seen.update(found[len(seen) :])
    return sorted(found)
