"""Linear expressions in some unknown polynomials, their derivatives and their sections.

Every such quantity is a *divided difference*. For a polynomial f, write f[u] for f(u), and
f[u, v, ...] for (f[u, ...] - f[v, ...])/(u - v), which is a polynomial too. The order of the
*nodes* u, v, ... does not matter, and they may be equal: f[u, u] is f'(u), f[0, 0, 0] is the
coefficient of u^2, and f[0, u] is f shifted down by one place. A `Symbol` is an unknown with nodes
for each of its arguments. A `Form` is a sum of symbols, with coefficients in Z[n, u, v, ...].

>>> ring = Ring(1)
>>> n, u = ring.generators
>>> shifted = {Symbol(0, ((ZERO, 1),)): n * u}
>>> ring.derivative(shifted, 1)
{Symbol(unknown=0, nodes=((-1, 1),)): n, Symbol(unknown=0, nodes=((-1, 1, 1),)): n*u}
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations_with_replacement, pairwise, product
from math import comb, prod
from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx

ZERO, ONE = -1, -2
"""The constant nodes. Any other node is the number of a variable, from 1."""
MOST_VARIABLES = 5
_NAMES = "nuvwst"
_remembered = lru_cache(maxsize=1 << 16)

Polynomial = Any
Places = tuple[int, ...]
"""A node for each variable, or for each argument of an unknown."""


class Symbol(NamedTuple):
    unknown: int
    nodes: tuple[tuple[int, ...], ...] = ()
    """For each argument, in increasing order."""

    @property
    def places(self) -> Places:
        """Where a *plain* symbol is taken: one whose arguments each have only equal nodes."""
        return tuple([nodes[0] for nodes in self.nodes])

    @property
    def orders(self) -> tuple[int, ...]:
        return tuple([len(nodes) - 1 for nodes in self.nodes])


Form = dict[Symbol, Polynomial]


def plain(unknown: int, places: Places, orders: Sequence[int] = ()) -> Symbol:
    """A Taylor coefficient of an unknown, by default its value."""
    pairs = zip(places, orders or [0] * len(places), strict=True)
    return Symbol(unknown, tuple([(place,) * (order + 1) for place, order in pairs]))


@_remembered
def variables_of(symbol: Symbol) -> Places:
    """In the order in which they first occur."""
    return tuple(dict.fromkeys(node for nodes in symbol.nodes for node in nodes if node > 0))


@_remembered
def rank(symbol: Symbol) -> tuple[int, int, Symbol]:
    """Symbols are eliminated from the highest down: by their level, and then by their order."""
    return len(variables_of(symbol)), sum(symbol.orders), symbol


def level(symbol: Symbol) -> int:
    """The number of its variables."""
    return rank(symbol)[0]


@_remembered
def moved(symbol: Symbol, places: Places) -> Symbol:
    """The symbol with variable i at `places[i - 1]`."""
    nodes = ([places[node - 1] if node > 0 else node for node in nodes] for nodes in symbol.nodes)
    return Symbol(symbol.unknown, tuple([tuple(sorted(one)) for one in nodes]))


@_remembered
def standard(symbol: Symbol) -> Symbol:
    """The symbol with its variables renamed 1, 2, ..."""
    own = variables_of(symbol)
    return moved(symbol, keeping(own, MOST_VARIABLES))


def keeping(kept: Places, variables: int) -> Places:
    """The places that rename some variables 1, 2, ..., and put the others at 0."""
    return tuple(kept.index(v) + 1 if v in kept else ZERO for v in range(1, variables + 1))


@_remembered
def halves(symbol: Symbol) -> tuple[Symbol, Symbol, int, int] | None:
    """A, B, p and q such that the symbol is (A - B)/(p - q); None if it is plain."""
    for index, nodes in enumerate(symbol.nodes):
        if nodes[0] != nodes[-1]:
            upper, lower = (with_nodes(symbol, index, part) for part in (nodes[1:], nodes[:-1]))
            return upper, lower, nodes[-1], nodes[0]
    return None


def with_nodes(symbol: Symbol, argument: int, nodes: Iterable[int]) -> Symbol:
    old = symbol.nodes
    return Symbol(symbol.unknown, (*old[:argument], tuple(sorted(nodes)), *old[argument + 1 :]))


def summed(terms: Iterable[tuple[Symbol, Polynomial]]) -> Form:
    form: Form = {}
    for symbol, coefficient in terms:
        form[symbol] = form[symbol] + coefficient if symbol in form else coefficient
    return {symbol: coefficient for symbol, coefficient in form.items() if coefficient}


@_remembered
def compositions(total: int, parts: int) -> tuple[tuple[int, ...], ...]:
    """The tuples of so many whole numbers with a given sum."""
    return tuple(one for one in product(range(total + 1), repeat=parts) if sum(one) == total)


@_remembered
def taylor_coefficient(symbol: Symbol, orders: tuple[int, ...]) -> list[tuple[Symbol, int]]:
    """Its derivative of these orders, divided by their factorials, as multiples of symbols.

    >>> taylor_coefficient(Symbol(0, ((ZERO, 1, 1),)), (2,))
    [(Symbol(unknown=0, nodes=((-1, 1, 1, 1, 1),)), 3)]
    """
    terms = [(symbol, 1)]
    for variable, order in enumerate(orders, start=1):
        if order:
            terms = [(s, a * b) for one, a in terms for s, b in _repeated(one, variable, order)]
    return terms


def _repeated(symbol: Symbol, variable: int, order: int) -> Iterator[tuple[Symbol, int]]:
    """The arguments that have a variable share out so many more copies of it, in every way."""
    arguments = [index for index, nodes in enumerate(symbol.nodes) if variable in nodes]
    for shares in compositions(order, len(arguments)):
        longer, times = symbol, 1
        for index, share in zip(arguments, shares, strict=True):
            nodes = symbol.nodes[index]
            longer = with_nodes(longer, index, nodes + (variable,) * share)
            times *= comb(nodes.count(variable) - 1 + share, share)
        yield longer, times


class Ring:
    """Z[n, u, v, ...], and what needs its arithmetic."""

    def __init__(self, variables: int) -> None:
        self.context = fmpz_mpoly_ctx.get(tuple(_NAMES[: variables + 1]), "lex")
        self.generators = self.context.gens()
        self.variables = variables
        self.zero, self.one = self.context.constant(0), self.context.constant(1)

    def node(self, node: int) -> Polynomial:
        return self.generators[node] if node > 0 else self.one if node == ONE else self.zero

    def moved(self, form: Form, places: Places) -> Form:
        """The form with variable i at `places[i - 1]`."""
        move = self.mover(places)
        return summed((moved(s, places), move(p)) for s, p in form.items())

    def derivative(self, form: Form, variable: int) -> Form:
        terms, once = [], (0,) * (variable - 1) + (1,)
        for symbol, coefficient in form.items():
            terms.append((symbol, coefficient.derivative(variable)))
            terms += [(s, coefficient * times) for s, times in taylor_coefficient(symbol, once)]
        return summed(terms)

    def divided(self, form: Form, nodes: Sequence[tuple[int, ...]]) -> Form:
        """The divided difference of a form, with these nodes for each of its variables.

        By Leibniz's rule, the places where a variable occurs share out its nodes in every way.

        >>> ring = Ring(1)
        >>> ring.divided({plain(0, (1,)): ring.node(1)}, [(ZERO, 1)])
        {Symbol(unknown=0, nodes=((1,),)): 1}
        """
        terms = []
        for symbol, coefficient in form.items():
            for (power_of_n, *powers), multiple in coefficient.terms():
                # Each variable occurs once for the coefficient, and then as a node of the symbol.
                times = [
                    1 + sum(one.count(v + 1) for one in symbol.nodes) for v in range(len(nodes))
                ]
                for shares in product(*map(_shared_out, nodes, times)):
                    weight = multiple * self.generators[0] ** power_of_n
                    for power, share in zip(powers, shares, strict=False):
                        weight *= self._divided_power(int(power), share[0])
                    terms.append((_with_shares(symbol, [share[1:] for share in shares]), weight))
        return summed(terms)

    def _divided_power(self, power: int, nodes: tuple[int, ...]) -> Polynomial:
        """The divided difference of a power is the sum of all the monomials of one degree."""
        degree = power + 1 - len(nodes)
        if degree < 0:
            return self.zero
        monomials = combinations_with_replacement(map(self.node, nodes), degree)
        return sum((prod(factors, start=self.one) for factors in monomials), self.zero)

    def mover(self, places: Places) -> Callable[[Polynomial], Polynomial]:
        """What puts variable i at `places[i - 1]`. Constants are much faster to put in."""
        changed = {v: place for v, place in enumerate(places, start=1) if place != v}
        if all(place < 0 for place in changed.values()):
            constants = {v: int(place == ONE) for v, place in changed.items()}
            return lambda polynomial: polynomial.subs(constants) if constants else polynomial
        images = [self.generators[0], *map(self.node, places), *self.generators[len(places) + 1 :]]
        return lambda polynomial: polynomial.compose(*images)


def _shared_out(nodes: tuple[int, ...], shares: int) -> Iterator[list[tuple[int, ...]]]:
    """The ways to cut nodes into stretches, of which neighbours have one node in common."""
    for cuts in combinations_with_replacement(range(len(nodes)), shares - 1):
        yield [nodes[start : end + 1] for start, end in pairwise((0, *cuts, len(nodes) - 1))]


def _with_shares(symbol: Symbol, shares: Sequence[Sequence[tuple[int, ...]]]) -> Symbol:
    """Each occurrence of a variable gives way to the next of that variable's shares."""
    unused = list(map(iter, shares))
    arguments = []
    for nodes in symbol.nodes:
        found: list[int] = []
        for node in nodes:
            found += next(unused[node - 1]) if node > 0 else [node]
        arguments.append(tuple(sorted(found)))
    return Symbol(symbol.unknown, tuple(arguments))


class Expansion:
    """The Taylor coefficients of a form in its first few variables."""

    def __init__(self, ring: Ring, form: Form, variables: int) -> None:
        self._ring, self.form, self.variables = ring, form, variables
        self._coefficients = {(0,) * variables: form}

    def at(self, places: Places, orders: tuple[int, ...]) -> Form:
        """The derivative of these orders, divided by their factorials, at these places."""
        return self._ring.moved(self._coefficient(orders), places)

    def _coefficient(self, orders: tuple[int, ...]) -> Form:
        if orders not in self._coefficients:
            index = next(index for index, order in enumerate(orders) if order)
            lower = self._coefficient((*orders[:index], orders[index] - 1, *orders[index + 1 :]))
            derivative = self._ring.derivative(lower, index + 1)
            self._coefficients[orders] = {s: p / orders[index] for s, p in derivative.items()}
        return self._coefficients[orders]
