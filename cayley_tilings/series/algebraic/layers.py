"""Polynomial equations with one catalytic variable u, and the layers in which they are solved.

Each unknown equals a polynomial in x, u, the unknowns and their divided differences. For example
G = xu + xuG + xG[0, u], where G[0, u] is (G(u) - G(0))/u. `catalytic.py` eliminates u.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.rational.components import strong_components
from cayley_tilings.support.graphs import coarsest_blocks


class OtherKindError(NoAnswerError):
    """Some equations are not of the kind that is solved here. The message is a clause."""


class Factor(NamedTuple):
    """The divided difference of an unknown at so many `zeros`, and at u if it `has_u`. With neither
    it is an unknown that does not depend on u."""

    unknown: int
    zeros: int = 0
    has_u: bool = False


class Monomial(NamedTuple):
    """x^`size` u^`power` times some factors, in increasing order."""

    size: int
    power: int
    factors: tuple[Factor, ...]


Side = Mapping[Monomial, int]
"""What an unknown equals. If it depends on u, each monomial must have the factor x."""


class Layer(NamedTuple):
    """Functions of u that all depend on each other, and whose equations have the divided
    difference at 0 and u of just one of them, the `root`."""

    root: int
    members: frozenset[int]
    is_linear: bool

    def has(self, factor: Factor) -> bool:
        return factor.has_u and factor.unknown in self.members


def merged(sides: Sequence[Side]) -> tuple[list[Side], list[int]]:
    """One unknown for all that have the same equation, and the new number of each."""

    def renamed(side: Side, names: Sequence[int]) -> tuple[tuple[Monomial, int], ...]:
        total: Counter[Monomial] = Counter()
        for (size, power, factors), times in side.items():
            own = sorted([factor._replace(unknown=names[factor.unknown]) for factor in factors])
            total[Monomial(size, power, tuple(own))] += times
        return tuple(sorted(pair for pair in total.items() if pair[1]))

    with_nodes = {f.unknown for side in sides for f in _factors(side) if f.zeros or f.has_u}
    kinds = [unknown in with_nodes for unknown in range(len(sides))]
    blocks = coarsest_blocks(kinds, [partial(renamed, side) for side in sides])
    kept = {block: number for number, block in enumerate(dict.fromkeys(blocks))}
    numbers = [kept[block] for block in blocks]
    return [dict(renamed(sides[block], numbers)) for block in kept], numbers


def layers_of(sides: Sequence[Side]) -> list[Layer]:
    """Those that need a root, each after any that it depends on. An `OtherKindError` if some
    functions need more than one."""
    successors = [[factor.unknown for factor in _factors(side) if factor.has_u] for side in sides]
    *components, _ = strong_components([*successors, range(len(sides))], len(sides))
    layers = []
    for members in map(frozenset, components):
        monomials = [monomial for member in members for monomial in sides[member]]
        own = [[f for f in one.factors if f.has_u and f.unknown in members] for one in monomials]
        differences = {factor for factors in own for factor in factors if factor.zeros}
        if sum(factor.zeros for factor in differences) > 1:
            raise OtherKindError("some functions that depend on each other need several roots")
        layers += [Layer(one.unknown, members, max(map(len, own)) == 1) for one in differences]
    return layers


def _factors(side: Side) -> Iterator[Factor]:
    return (factor for monomial in side for factor in monomial.factors)
