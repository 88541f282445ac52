"""A recursion with fewer variables, which keeps only the sections that its output reads.

Say that the output is f(0), where f+(u) = g(u, 1) and g+(u, v) = g([0, u], v) + uv g(u, v). Nothing
reads g but at v = 1. So g(u, 1) can take its place, and one variable is enough:

>>> ring = Ring(2)
>>> _, u, v = ring.generators
>>> f = Unknown(1, 0, {Symbol(1, ((1,), (ONE,))): ring.one})
>>> g = Unknown(2, 1, {Symbol(1, ((ZERO, 1), (2,))): ring.one, Symbol(1, ((1,), (2,))): u * v})
>>> smaller = needed_sections(Recursion(ring, [f, g], Symbol(0, ((ZERO,),))))
>>> [unknown.arity for unknown in smaller.unknowns]
[0, 1]

At u = 0, g would read ever higher derivatives of itself. So that argument stays a variable.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from cayley_tilings.series.differential.forms import (
    ONE,
    ZERO,
    Polynomial,
    Ring,
    Symbol,
    summed,
    with_nodes,
)
from cayley_tilings.series.differential.recursion import Recursion, Section, Unknown
from cayley_tilings.support.budget import checkpoint

_MOST_NODES = 3
"""An argument that is read with more equal nodes than this is taken to need them all."""


def needed_sections(recursion: Recursion) -> Recursion:
    """A recursion with the same terms, each of whose unknowns is a section of one of these."""
    variable: set[tuple[int, int]] = set()
    while True:
        known = len(variable)
        found = _Sections(recursion, variable)
        unknowns = []
        for section in found.sections:
            checkpoint()
            unknowns.append(found.unknown(section))
            if len(variable) > known:
                break
        else:
            ring = Ring(max(unknown.arity for unknown in unknowns))
            moved = [
                Unknown(
                    arity, first, {s: c.project_to_context(ring.context) for s, c in form.items()}
                )
                for arity, first, form in unknowns
            ]
            origins = [
                [origin.filled(section.nodes) for origin in recursion.origins[section.unknown]]
                for section in found.sections
                if recursion.origins
            ]
            return Recursion(ring, moved, found.output, origins)


class _Sections:
    """`variable` holds the pairs of an unknown and an argument that is never fixed. It may grow."""

    def __init__(self, recursion: Recursion, variable: set[tuple[int, int]]) -> None:
        self._recursion, self._variable = recursion, variable
        self.sections: list[Section] = []
        self._numbers: dict[Section, int] = {}
        self.output = self._renamed(recursion.output)

    def unknown(self, section: Section) -> Unknown:
        _, first, form = self._recursion.unknowns[section.unknown]
        variables = count(1)
        nodes = [own or (next(variables),) for own in section.nodes]
        divided = self._recursion.ring.divided(form, nodes)
        terms = (term for symbol, weight in divided.items() for term in self._terms(symbol, weight))
        if first is not None and any(len(own) > 1 for own in nodes):
            first = 0  # It is a derivative of a constant.
        return Unknown(section.nodes.count(None), first, summed(terms))

    def _terms(self, symbol: Symbol, weight: Polynomial) -> Iterator[tuple[Symbol, Polynomial]]:
        """A difference between the constants 1 and 0 is split into its two ends."""
        for argument, nodes in enumerate(symbol.nodes):
            if set(nodes) == {ONE, ZERO} and (symbol.unknown, argument) not in self._variable:
                yield from self._terms(with_nodes(symbol, argument, nodes[:-1]), weight)
                yield from self._terms(with_nodes(symbol, argument, nodes[1:]), -weight)
                return
        yield self._renamed(symbol), weight

    def _renamed(self, symbol: Symbol) -> Symbol:
        fixed: list[tuple[int, ...] | None] = []
        for argument, nodes in enumerate(symbol.nodes):
            if max(nodes) < 0 and len(nodes) > _MOST_NODES:
                self._variable.add((symbol.unknown, argument))
            is_fixed = max(nodes) < 0 and (symbol.unknown, argument) not in self._variable
            fixed.append(nodes if is_fixed else None)
        section = Section(symbol.unknown, tuple(fixed))
        if section not in self._numbers:
            self._numbers[section] = len(self.sections)
            self.sections.append(section)
        free = [nodes for nodes, own in zip(symbol.nodes, fixed, strict=True) if own is None]
        return Symbol(self._numbers[section], tuple(free))
