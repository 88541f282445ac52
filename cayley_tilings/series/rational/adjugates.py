"""Walk counts one strong component at a time, for graphs in which all of those are small.

Each component is solved by its adjugate. A first pass finds a denominator that serves every vertex,
so the second needs only sums and exact divisions of polynomials.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from flint import fmpz_mat, fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.budget import checkpoint
from cayley_tilings.progress import Progress
from cayley_tilings.series.rational.components import Successors
from cayley_tilings.series.rational.function import reciprocal


class Solver:
    """The solution over the polynomials in x."""

    def __init__(
        self, successors: Successors, components: list[list[int]], start: int, end: int
    ) -> None:
        self._successors, self._components = successors, components
        self._start, self._end = start, end
        self._determinants: dict[Any, tuple[Any, list[Any]]] = {}
        self._cycles: dict[int, tuple[Any, Any, list[Any]]] = {}

    def _one(self) -> Any:
        return fmpz_poly([1])

    def _times_x(self, poly: Any) -> Any:
        return poly.left_shift(1)

    def _inner_edges(self, component: list[int]) -> Any:
        """The edges within a component, or None if it has none."""
        if len(component) == 1:
            loops = self._successors[component[0]].count(component[0])
            return ((0,) * loops,) if loops else None
        place = {vertex: index for index, vertex in enumerate(component)}
        rows = (self._successors[vertex] for vertex in component)
        return tuple([tuple([place[t] for t in row if t in place]) for row in rows])

    def _determinant(self, inner: Any) -> tuple[Any, list[Any]]:
        """det(I - xA), and its coefficients of x, x^2, ..., x^(size - 1)."""
        matrix = fmpz_mat(len(inner), len(inner))
        for source, row in enumerate(inner):
            for target in row:
                matrix[source, target] += 1
        determinant = reciprocal(matrix.charpoly())
        return determinant, [determinant[degree] for degree in range(1, len(inner))]

    def _multiply(self, inner: Any, vector: list[Any]) -> list[Any]:
        zero = fmpz_poly()
        return [sum([vector[target] for target in row], zero) for row in inner]

    def _leaving(self, vertex: int, numerators: list[Any]) -> Any:
        """The sum over the edges to vertices that are solved already."""
        total = None
        for target in self._successors[vertex]:
            numerator = numerators[target]
            if numerator is not None:
                total = numerator if total is None else total + numerator
        return fmpz_poly() if total is None else total

    @cached_property
    def denominator(self) -> Any:
        """The least common multiple, over all paths, of the product of the determinants passed.

        A multiset of irreducible factors is a bit set with one bit for each copy of a factor, so
        that the least common multiple is a bitwise or.
        """
        successors = self._successors
        needed = [0] * len(successors)
        copies: dict[str, list[int]] = {}
        factors_of: dict[Any, list[tuple[Any, list[int]]]] = {}
        denominator, next_bit = self._one(), 1
        for component in self._components:
            bits = 0
            for vertex in component:
                for target in successors[vertex]:
                    bits |= needed[target]
            inner = self._inner_edges(component)
            if inner is not None:
                if inner not in factors_of:
                    checkpoint()
                    self._determinants[inner] = self._determinant(inner)
                    factors_of[inner] = [
                        (factor, copies.setdefault(str(factor), []))
                        for factor, times in self._determinants[inner][0].factor()[1]
                        for _ in range(times)
                    ]
                self._cycles[component[0]] = (inner, *self._determinants[inner])
                for factor, factor_bits in factors_of[inner]:
                    for bit in factor_bits:
                        if not bits & bit:
                            break
                    else:
                        bit, next_bit = next_bit, 2 * next_bit
                        factor_bits.append(bit)
                        denominator *= factor
                    bits |= bit
            for vertex in component:
                needed[vertex] = bits
        return denominator

    def numerators(self, keep_all: bool) -> list[Any]:
        """Each vertex's function times the denominator; only the start's unless `keep_all`."""
        denominator = self.denominator
        numerators: list[Any] = [None] * len(self._successors)
        with Progress("Solving the equations", "components", len(self._components)) as progress:
            for batch, spent in self._batches(keep_all):
                for component in batch:
                    vertex = component[0]
                    if vertex == self._end:
                        numerators[vertex] = denominator
                    elif vertex in self._cycles:
                        self._solve_cycles(component, numerators)
                    else:
                        numerators[vertex] = self._times_x(self._leaving(vertex, numerators))
                for vertex in spent:
                    numerators[vertex] = None
                progress.advance(len(batch))
        return numerators

    def _batches(self, keep_all: bool) -> Iterator[tuple[list[list[int]], list[int]]]:
        """The components in order, each batch with the vertices that no later one needs."""
        components = self._components
        batches = [components[at : at + 64] for at in range(0, len(components), 64)]
        spent: list[list[int]] = [[] for _ in batches]
        if not keep_all and len(components) > 10_000:  # Small graphs are not worth the pass.
            last_use = {
                target: index
                for index, batch in enumerate(batches)
                for component in batch
                for vertex in component
                for target in self._successors[vertex]
            }
            last_use.pop(self._start, None)
            for vertex, index in last_use.items():
                spent[index].append(vertex)
        return zip(batches, spent, strict=True)

    def _solve_cycles(self, component: list[int], numerators: list[Any]) -> None:
        """Apply adj(I - xA) = sum of x^k (A^k + c_1 A^(k-1) + ... + c_k), then divide exactly."""
        inner, determinant, coefficients = self._cycles[component[0]]
        shifted = [self._times_x(self._leaving(vertex, numerators)) for vertex in component]
        total = term = shifted
        for coefficient in coefficients:
            checkpoint()
            shifted = list(map(self._times_x, shifted))
            term = [
                self._times_x(product) + coefficient * constant
                for product, constant in zip(self._multiply(inner, term), shifted, strict=True)
            ]
            total = [old + new for old, new in zip(total, term, strict=True)]
        for vertex, numerator in zip(component, total, strict=True):
            numerators[vertex] = numerator / determinant


class MarkedSolver(Solver):
    """The solution over the polynomials in x and y. An inner edge is a (target, mark) pair."""

    def __init__(
        self,
        successors: Successors,
        marked: Sequence[Sequence[bool]],
        components: list[list[int]],
        start: int,
        end: int,
    ) -> None:
        super().__init__(successors, components, start, end)
        self._marked = marked
        self._x, self._y = fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()

    def _one(self) -> Any:
        return self._x**0

    def _times_x(self, poly: Any) -> Any:
        return self._x * poly

    def _edges(self, vertex: int) -> Iterator[tuple[int, bool]]:
        return zip(self._successors[vertex], self._marked[vertex], strict=True)

    def _inner_edges(self, component: list[int]) -> Any:
        place = {vertex: index for index, vertex in enumerate(component)}
        rows = [[(place[t], mark) for t, mark in self._edges(v) if t in place] for v in component]
        return tuple(map(tuple, rows)) if any(rows) else None

    def _determinant(self, inner: Any) -> tuple[Any, list[Any]]:
        """By the method of Faddeev and LeVerrier."""
        size, one = len(inner), self._one()
        columns = [[one * int(row == column) for row in range(size)] for column in range(size)]
        coefficients: list[Any] = []
        for degree in range(1, size + 1):
            checkpoint()
            columns = [self._multiply(inner, column) for column in columns]
            coefficients.append(-sum(columns[i][i] for i in range(size)) / degree)
            for index in range(size):
                columns[index][index] += coefficients[-1]
        determinant = one + sum(c * self._x**k for k, c in enumerate(coefficients, start=1))
        return determinant, coefficients[:-1]

    def _multiply(self, inner: Any, vector: list[Any]) -> list[Any]:
        return [self._weighted_sum(row, vector) for row in inner]

    def _leaving(self, vertex: int, numerators: list[Any]) -> Any:
        solved = [edge for edge in self._edges(vertex) if numerators[edge[0]] is not None]
        return self._weighted_sum(solved, numerators)

    def _weighted_sum(self, edges: Sequence[tuple[int, bool]], vector: list[Any]) -> Any:
        plain = sum(vector[target] for target, mark in edges if not mark)
        return plain + self._y * sum(vector[target] for target, mark in edges if mark)
