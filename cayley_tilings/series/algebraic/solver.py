"""The minimal polynomial of a system's solution: guessed from series, then verified exactly.

The strong components are solved from the bottom up, in a field that grows when it must. See
docs/solving.md for why the result is a proof.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, repeat
from math import inf
from typing import Any

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.field import Element, dependence
from cayley_tilings.series.algebraic.linear import Node, is_linear, solve_linear
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.algebraic.tower import Guesser, Polynomials, Tower
from cayley_tilings.series.differential.meter import Meter

MOST_WORK = 300_000_000
"""The usual limit on a solution's work, in units of about one product of two coefficients."""

_WORK_PER_MICROSECOND = 10
_FIRST_LENGTH = 24
_HIGHEST_TO_ELIMINATE, _FEW_NODES = 4, 30
"""In a larger field, and with more nodes, the quotients swell and guessing is faster."""


def minimal_polynomial(
    system: System, ring: Polynomials, most_work: int, meter: Meter | None = None
) -> list[Any]:
    """The irreducible P(x, F) that vanishes at unknown 0, as the coefficients of 1, F, F^2, ..."""
    return _Solver(system, ring, most_work, meter or Meter(inf)).minimal_polynomial()


class _Solver:
    def __init__(self, system: System, ring: Polynomials, most_work: int, meter: Meter) -> None:
        self._system, self._ring, self._work_left, self._meter = system, ring, most_work, meter
        self._tower = Tower.over(ring)
        self._values: dict[int, Element] = {}

    def minimal_polynomial(self) -> list[Any]:
        nodes, values, element = self._system.nodes, self._values, self._tower.field.element
        one, known = element(1), self._ring.known(self._system)
        components = [part for part in self._system.components if part[0] not in known]
        shared = {0}
        for component in components:
            shared |= {i for index in component for i in nodes[index].inputs} - set(component)
        values.update((index, element(*known[index])) for index in shared if index in known)
        for component in components:
            degree = self._tower.field.degree
            is_small = len(component) <= _FEW_NODES or degree <= _HIGHEST_TO_ELIMINATE
            if is_small and is_linear(nodes, component):
                wanted = shared.intersection(component)
                values.update(solve_linear(nodes, component, values, one, wanted, self._spend_on))
                continue
            cut, order = _cut_cycles(nodes, component)
            length = _FIRST_LENGTH
            while not self._attempt(cut, order, length):
                length += length // 2
        return dependence(accumulate(repeat(values[0]), self._product, initial=one))

    def _attempt(self, cut: list[int], order: list[int], length: int) -> bool:
        """Solve a component, if so many terms are enough to guess the nodes that cut its cycles."""
        self._spend(self._system.products_left(cut[0], length) * (1 + length // 100))
        guesser = Guesser(self._system, self._ring, self._tower, length, self._spend)
        values = self._values
        for node in cut:
            if (guess := guesser.guess(node)) is None:
                return False
            values[node] = guess
        guessed = set(cut)
        for node in order:
            inputs, is_product = self._system.nodes[node]
            first, *rest = (values[i] for i in inputs)
            value = first * rest[0] if is_product else sum(rest, first)
            self._spend_on(value)
            if node in guessed and value - values[node]:
                return False
            values[node] = value
        self._tower = guesser.tower
        return True

    def _product(self, first: Element, second: Element) -> Element:
        self._spend_on(product := first * second)
        return product

    def _spend_on(self, value: Element) -> None:
        size = sum(map(len, value.top)) + len(value.bottom)
        self._spend(size * (len(value.top) + 1) * (4 + size // 200))

    def _spend(self, work: int) -> None:
        self._meter.spend(work * self._ring.cost / _WORK_PER_MICROSECOND)
        self._work_left -= work * self._ring.cost
        if self._work_left < 0:
            raise NoAnswerError(
                "the generating function is algebraic, but its equation is too large to work out"
            )


def _cut_cycles(nodes: Sequence[Node], component: list[int]) -> tuple[list[int], list[int]]:
    """Nodes that meet every cycle, and an order in which all follow from them."""
    waiting, order = set(component[1:]), []
    cut: dict[int, None] = {}
    path = {component[0]: iter(nodes[component[0]].inputs)}
    while path:
        node = next(reversed(path))
        below = next(path[node], None)
        if below is None:
            del path[node]
            order.append(node)
        elif below in path:
            cut[below] = None
        elif below in waiting:
            waiting.remove(below)
            path[below] = iter(nodes[below].inputs)
    return list(cut), order
