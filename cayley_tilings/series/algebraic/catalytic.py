"""Polynomial equations with one catalytic variable u, turned into a system in x alone.

For example, let the coefficient of x^n u^k in G count the walks of n steps up or down that go from
height k to 0 and never below it, for n > 0. Then G = xu + xuG + xG[0, u], where G[0, u] is the
divided difference (G(u) - G(0))/u. Put a series p for u, and G(0) + pG[0, p] for G(p). Then G[0, p]
has the coefficient p on the left, and xp^2 + x on the right. These terms cancel if p = x + xp^2,
which leaves G(0) = xp + xpG(0):

>>> from cayley_tilings.series.algebraic.layers import Monomial
>>> from cayley_tilings.series.algebraic.system import System
>>> g, difference = Factor(1, 0, True), Factor(1, 1, True)
>>> walks = {Monomial(1, 1, ()): 1, Monomial(1, 1, (g,)): 1, Monomial(1, 0, (difference,)): 1}
>>> from_zero = {Monomial(0, 0, (Factor(1, 1),)): 1}
>>> system = System(Elimination([from_zero, walks], Meter(10**6)).equations)
>>> system.terms((0,), 9)
[0, 0, 1, 0, 2, 0, 5, 0, 14]

This is the kernel method, and p is a *root*. An equation that is not linear gives G[0, p] in the
same way, from its divided difference at p and p. Equations that use G may need it at their own
roots, so the unknowns are divided differences at any roots and zeros. docs/solving.md has the
proof.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpz_poly

from cayley_tilings.series.algebraic.layers import Factor, Side, layers_of
from cayley_tilings.series.algebraic.system import Equation
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.rational.function import RationalFunction

_ZERO = -1
_Nodes = tuple[int, ...]
"""Each is `_ZERO` or a root, which has the number of its unknown."""
_FOR_A_TERM = 12


@dataclass(frozen=True)
class _Difference:
    """Of an unknown, at some nodes in increasing order."""

    unknown: int
    nodes: _Nodes


@dataclass(frozen=True)
class _Weight:
    """In a layer with G and the root p, let N be nodes that begin with p, and also end with p
    unless the layer is linear. This is the coefficient of G[0, N] in a member's divided difference
    at N. That of G itself is p."""

    member: int


@dataclass(frozen=True)
class _Rest:
    """That divided difference without its multiple of G[0, N]."""

    member: int
    nodes: _Nodes


_Unknown = _Difference | _Weight | _Rest
_Product = tuple[_Unknown, ...]
_Term = tuple[int, int, _Product]
"""A number, a power of x, and a product."""
_Sum = frozenset[tuple[tuple[int, ...], tuple[int, ...]]]
"""Products of numbered unknowns, each with the coefficients of a polynomial in x."""
_Entry = _Unknown | _Sum | RationalFunction


class Elimination:
    """The `equations` of a `System`, whose unknown 0 is unknown 0 of the sides. That must not
    depend on u. The others are the roots, and divided differences at them and at 0."""

    def __init__(self, sides: Sequence[Side], meter: Meter) -> None:
        self._sides, self._meter = sides, meter
        self.layers = layers_of(sides)
        self._layer_of = {member: layer for layer in self.layers for member in layer.members}
        self._order: list[_Entry] = []
        self._numbers: dict[_Entry, int] = {}
        self._number(_Difference(0, ()))
        self.equations: list[Equation] = []
        for entry in self._order:  # It grows as equations are written.
            if isinstance(entry, RationalFunction):
                self.equations.append(entry)
            else:
                own = entry if isinstance(entry, frozenset) else self._collected(entry)
                self.equations.append(self._nested(own))

    def number_of(self, unknown: int) -> int:
        """In the system, that of an unknown which does not depend on u."""
        return self._numbers[_Difference(unknown, ())]

    def _number(self, entry: _Entry) -> int:
        if self._numbers.setdefault(entry, len(self._order)) == len(self._order):
            self._order.append(entry)
        return self._numbers[entry]

    def _collected(self, unknown: _Unknown) -> _Sum:
        like: defaultdict[tuple[int, ...], fmpz_poly] = defaultdict(fmpz_poly)
        for times, size, product in self._terms(unknown):
            self._meter.spend(_FOR_A_TERM * (2 + len(product)))
            like[tuple(sorted(map(self._number, product)))][size] += times
        return frozenset((product, tuple(map(int, c.coeffs()))) for product, c in like.items() if c)

    def _nested(self, terms: _Sum) -> Equation:
        """By Horner's rule, since solving takes time for each product of two series."""
        left, products = sorted(terms), []
        while shared := Counter(f for own, _ in left if len(own) > 1 for f in dict.fromkeys(own)):
            self._meter.spend(_FOR_A_TERM * len(left))
            ((factor, _),) = shared.most_common(1)
            inner = frozenset((_without(own, factor), c) for own, c in left if factor in own)
            products.append((factor, self._number(inner)))
            left = [(own, c) for own, c in left if factor not in own]
        return [*products, *((self._number(RationalFunction(list(c))), *own) for own, c in left)]

    def _terms(self, wanted: _Unknown) -> Iterator[_Term]:
        if isinstance(wanted, _Weight):
            return self._weight(wanted.member)
        if isinstance(wanted, _Rest):
            return self._rest(wanted.member, wanted.nodes)
        unknown, nodes = wanted.unknown, wanted.nodes
        layer = self._layer_of.get(unknown)
        if layer is None or layer.root != unknown or _ZERO not in nodes:
            return self._expanded(unknown, nodes)
        if layer.is_linear or unknown in nodes:
            later = sorted(nodes[1:], key=lambda node: node == unknown)
            return self._rest(unknown, (unknown, *later))
        return self._by_way_of_the_root(unknown, nodes)

    def _by_way_of_the_root(self, root: int, nodes: _Nodes) -> Iterator[_Term]:
        """G[M, q] = G[M, p] + (q - p) G[M, q, p]."""
        *others, last = nodes
        longer = _difference(root, *nodes, root)
        yield 1, 0, (_difference(root, *others, root),)
        yield -1, 0, (_Weight(root), longer)
        if last != _ZERO:
            yield 1, 0, (_Weight(last), longer)

    def _expanded(self, unknown: int, nodes: _Nodes) -> Iterator[_Term]:
        """The layer's own factors come last, so that the others are taken at the first node."""
        layer = self._layer_of.get(unknown)
        for (size, power, factors), times in self._sides[unknown].items():
            in_order = sorted(factors, key=layer.has) if layer else factors
            for product in _by_leibniz(power, in_order, nodes):
                yield times, size, product

    def _weight(self, member: int) -> Iterator[_Term]:
        layer = self._layer_of[member]
        for (size, power, factors), times in self._sides[member].items():
            for index, factor in enumerate(factors):
                if layer.has(factor):
                    own = () if factor.zeros else (_Weight(factor.unknown),)
                    others = factors[:index] + factors[index + 1 :]
                    for product in _by_leibniz(power, others, (layer.root,)):
                        yield times, size, (*product, *own)

    def _rest(self, member: int, nodes: _Nodes) -> Iterator[_Term]:
        """That of G at p and M is G[0, M], since G[p, M] = pG[0, p, M] + G[0, M]."""
        root, members, _ = self._layer_of[member]
        rests: dict[_Unknown, _Unknown] = {_difference(m, *nodes): _Rest(m, nodes) for m in members}
        rests[_difference(root, *nodes)] = _difference(root, _ZERO, *nodes[1:])
        left_out = _difference(root, _ZERO, *nodes)
        for times, size, product in self._expanded(member, nodes):
            if left_out not in product:
                yield times, size, tuple([rests.get(factor, factor) for factor in product])


def _difference(unknown: int, *nodes: int) -> _Difference:
    return _Difference(unknown, tuple(sorted(nodes)))


def _without(product: tuple[int, ...], factor: int) -> tuple[int, ...]:
    place = product.index(factor)
    return product[:place] + product[place + 1 :]


def _by_leibniz(power: int, factors: Sequence[Factor], nodes: _Nodes) -> Iterator[_Product]:
    """The divided difference of u^power times some factors, as a sum of products. The rule is
    (fg)[a, b, c] = f[a] g[a, b, c] + f[a, b] g[b, c] + f[a, b, c] g[c]."""
    if power:
        if nodes[0] != _ZERO:
            yield from ((_Weight(nodes[0]), *one) for one in _by_leibniz(power - 1, factors, nodes))
        if len(nodes) > 1:
            yield from _by_leibniz(power - 1, factors, nodes[1:])
    elif factors:
        (unknown, zeros, has_u), *others = factors
        for taken in range(1, len(nodes) + 1) if has_u else [0]:
            first = _difference(unknown, *[_ZERO] * zeros, *nodes[:taken])
            yield from ((first, *one) for one in _by_leibniz(0, others, nodes[max(0, taken - 1) :]))
    elif len(nodes) <= 1:
        yield ()
