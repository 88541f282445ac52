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
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.rational.components import strong_components
from cayley_tilings.support.graphs import coarsest_blocks

_FOR_A_MONOMIAL = 10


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
    layers = []
    for members in _components(sides):
        if _roots_needed(sides, members) > 1:
            raise OtherKindError("some functions that depend on each other need several roots")
        own = _own_factors(sides, members)
        roots = {factor.unknown for factors in own for factor in factors if factor.zeros}
        layers += [Layer(root, members, max(map(len, own)) == 1) for root in roots]
    return layers


def shifted(sides: Sequence[Side], meter: Meter) -> tuple[Sequence[Side], Counter[int]]:
    """The equations after some unknowns are multiplied by powers of u, and those powers.

    If the equation of h has g[0, u], then that of uh has only g(u) - g(0). Such changes are made as
    long as some functions need several roots, and one change lessens their number.
    """
    shifts: Counter[int] = Counter()
    for members in _components(sides):
        while (needed := _roots_needed(sides, members)) > 1:
            for member in sorted(members):
                meter.spend(_FOR_A_MONOMIAL * sum(map(len, sides)))
                if _roots_needed(changed := _times_u(sides, member, members), members) < needed:
                    sides = changed
                    shifts[member] += 1
                    break
            else:
                return sides, shifts
    return sides, shifts


def _times_u(sides: Sequence[Side], unknown: int, members: frozenset[int]) -> list[Side]:
    """With h = ug in place of g. Then g[M] is h[0, M], and h(0) is 0."""

    def renamed(factor: Factor) -> Factor:
        return factor._replace(zeros=factor.zeros + 1) if factor.unknown == unknown else factor

    changed: list[Side] = []
    for left, side in enumerate(sides):
        total: Counter[Monomial] = Counter()
        waiting = [
            (times, size, power + (left == unknown), [*map(renamed, factors)])
            for (size, power, factors), times in side.items()
        ]
        for times, size, power, factors in waiting:  # It grows as u g[0, u] becomes g(u) - g(0).
            own = [f for f in factors if f.has_u and f.zeros and f.unknown in members]
            if power and own:
                factor = max(own, key=lambda one: (one.unknown == unknown, one.zeros))
                factors.remove(factor)
                lower, at_zero = (
                    factor._replace(zeros=factor.zeros - 1),
                    factor._replace(has_u=False),
                )
                waiting.append((times, size, power - 1, [*factors, lower]))
                waiting.append((-times, size, power - 1, [*factors, at_zero]))
            elif Factor(unknown, 1) not in factors:
                total[Monomial(size, power, tuple(sorted(factors)))] += times
        changed.append({monomial: times for monomial, times in total.items() if times})
    return changed


def _components(sides: Sequence[Side]) -> list[frozenset[int]]:
    successors = [[factor.unknown for factor in _factors(side) if factor.has_u] for side in sides]
    *components, _ = strong_components([*successors, range(len(sides))], len(sides))
    return list(map(frozenset, components))


def _own_factors(sides: Sequence[Side], members: frozenset[int]) -> list[list[Factor]]:
    """For each monomial in the equations of some unknowns, those of them that it has at u."""
    monomials = (monomial for member in members for monomial in sides[member])
    return [[f for f in one.factors if f.has_u and f.unknown in members] for one in monomials]


def _roots_needed(sides: Sequence[Side], members: frozenset[int]) -> int:
    distinct = {factor for factors in _own_factors(sides, members) for factor in factors}
    return sum(factor.zeros for factor in distinct)


def _factors(side: Side) -> Iterator[Factor]:
    return (factor for monomial in side for factor in monomial.factors)
