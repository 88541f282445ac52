"""Walk counts one strong component at a time, for graphs in which all of those are small.

The functions F of a component's vertices solve F = xAF + b, where A holds its own edges and b comes
from the components that it leads to. So F = adj(I - xA) b / det(I - xA). A first pass finds one
denominator that serves every vertex, so the second needs only sums and exact divisions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from cayley_tilings.series.rational.graphs import Graph
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress

Components = list[list[int]]
"""The strong components, each after all that it leads to."""

_BATCH = 64
_MANY_COMPONENTS = 10_000


class _Cycles:
    """The edges within a component. Components that look alike share one of these."""

    def __init__(self, graph: Graph) -> None:
        checkpoint()
        self._graph = graph
        self._coefficients = graph.determinant()
        powers = enumerate(self._coefficients, start=1)
        self._determinant = sum([c * graph.x**k for k, c in powers], graph.x**0)
        self.factors = [
            (str(factor), factor)
            for factor, times in self._determinant.factor()[1]
            for _ in range(times)
        ]
        """The irreducible factors of det(I - xA), with repeats, each after its name."""

    def solve(self, constants: list[Any]) -> list[Any]:
        """The solution of F = xAF + b, if it is known to be polynomial.

        With det(I - xA) = 1 + c_1 x + c_2 x^2 + ..., the adjugate is the sum, for k below the size,
        of x^k (A^k + c_1 A^(k-1) + ... + c_k).
        """
        graph = self._graph
        total = term = shifted = constants
        for coefficient in self._coefficients[:-1]:
            checkpoint()
            shifted = list(map(graph.times_x, shifted))
            term = [
                graph.times_x(graph.row_times(vertex, term)) + coefficient * constant
                for vertex, constant in enumerate(shifted)
            ]
            total = [old + new for old, new in zip(total, term, strict=True)]
        return [entry / self._determinant for entry in total]


class _Multiples:
    """Products of irreducible polynomials as bit sets, with one bit for each copy of a factor, so
    that a least common multiple is a bitwise or."""

    def __init__(self, one: Any) -> None:
        self.common = one
        """The least common multiple of all the products made so far."""
        self._bits: defaultdict[str, list[int]] = defaultdict(list)
        self._next_bit = 1

    def times(self, product: int, name: str, factor: Any) -> int:
        copies = self._bits[name]
        for bit in copies:
            if not product & bit:
                return product | bit
        copies.append(self._next_bit)
        self._next_bit *= 2
        self.common *= factor
        return product | copies[-1]


def solve(graph: Graph, components: Components, end: int, keep_all: bool) -> tuple[list[Any], Any]:
    """Each vertex's numerator, and their common denominator. Unless `keep_all`, only those of the
    last component are sure to be kept."""
    cycles = _cycles_by_first_vertex(graph, components)
    denominator = _common_denominator(graph, components, cycles)
    numerators: list[Any] = [None] * len(graph.successors)
    with Progress("Solving the equations", "components", len(components)) as progress:
        for batch, spent in _batches(graph, components, keep_all):
            for component in batch:
                # The component's own numerators are still None, so this sums the edges out of it.
                found = [graph.times_x(graph.row_times(vertex, numerators)) for vertex in component]
                if component[0] == end:
                    found = [denominator]
                elif component[0] in cycles:
                    found = cycles[component[0]].solve(found)
                for vertex, numerator in zip(component, found, strict=True):
                    numerators[vertex] = numerator
            for vertex in spent:
                numerators[vertex] = None
            progress.advance(len(batch))
    return numerators, denominator


def _cycles_by_first_vertex(graph: Graph, components: Components) -> dict[int, _Cycles]:
    known: dict[Graph, _Cycles] = {}
    cycles = {}
    for component in components:
        first = component[0]
        if len(component) > 1 or first in graph.successors[first]:
            inner = graph.within(component)
            cycles[first] = known.get(inner) or known.setdefault(inner, _Cycles(inner))
    return cycles


def _common_denominator(graph: Graph, components: Components, cycles: dict[int, _Cycles]) -> Any:
    """The least common multiple, over all paths, of the product of the determinants passed."""
    multiples, successors = _Multiples(graph.x**0), graph.successors
    needed = [0] * len(successors)
    for component in components:
        product = 0
        for vertex in component:
            for target in successors[vertex]:
                product |= needed[target]
        if component[0] in cycles:
            for name, factor in cycles[component[0]].factors:
                product = multiples.times(product, name, factor)
        for vertex in component:
            needed[vertex] = product
    return multiples.common


def _batches(
    graph: Graph, components: Components, keep_all: bool
) -> Iterator[tuple[Components, list[int]]]:
    """The components in order, each batch with the vertices that no later one needs."""
    batches = [components[at : at + _BATCH] for at in range(0, len(components), _BATCH)]
    spent: list[list[int]] = [[] for _ in batches]
    if not keep_all and len(components) > _MANY_COMPONENTS:  # Small graphs do not repay the pass.
        last_use = {
            target: index
            for index, batch in enumerate(batches)
            for component in batch
            for vertex in component
            for target in graph.successors[vertex]
        }
        for vertex, index in last_use.items():
            spent[index].append(vertex)
        spent[-1].clear()
    return zip(batches, spent, strict=True)
