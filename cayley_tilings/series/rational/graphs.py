"""Directed graphs as matrices over a ring of polynomials: all that the solvers need of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from flint import fmpz_mat, fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.series.rational.components import Successors
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.graphs import coarsest_blocks

Exponents = tuple[int, ...]
"""The power of each variable after x."""
WeightedRow = tuple[tuple[Exponents, tuple[int, ...]], ...]
"""The targets of a vertex, grouped by the weight of the edge."""


class PlainGraph(NamedTuple):
    """Edges of weight 1, for polynomials in x."""

    successors: Successors

    @property
    def x(self) -> Any:
        return fmpz_poly([0, 1])

    def times_x(self, poly: Any) -> Any:
        return poly.left_shift(1)

    def row_times(self, vertex: int, vector: Sequence[Any]) -> Any:
        """An entry of the adjacency matrix times a vector, in which None stands for 0."""
        total = _sum(self.successors[vertex], vector)
        return fmpz_poly() if total is None else total

    def within(self, vertices: Sequence[int]) -> PlainGraph:
        """The graph on some of the vertices, numbered from 0. It can be a key."""
        place = {vertex: index for index, vertex in enumerate(vertices)}
        rows = (self.successors[vertex] for vertex in vertices)
        return PlainGraph(tuple([tuple([place[t] for t in row if t in place]) for row in rows]))

    def determinant(self) -> list[Any]:
        """The coefficients of x, x^2, ..., x^size in det(I - xA)."""
        matrix = fmpz_mat(len(self.successors), len(self.successors))
        for source, row in enumerate(self.successors):
            for target in row:
                matrix[source, target] += 1
        return list(matrix.charpoly().coeffs()[-2::-1])


class WeightedGraph:
    """Edges weighted by monomials in the variables after the first, which is x."""

    def __init__(self, rows: Sequence[WeightedRow], variables: Sequence[str]) -> None:
        self.rows = tuple(rows)
        self.successors = [[t for _, targets in row for t in targets] for row in rows]
        self.ring = fmpz_mpoly_ctx.get(tuple(variables), "lex")
        self.x, self._zero = self.ring.gen(0), self.ring.constant(0)
        used = {exponents for row in rows for exponents, _ in row}
        self._weights = {e: self.ring.from_dict({(0, *e): 1}) for e in used if any(e)}

    def times_x(self, poly: Any) -> Any:
        return self.x * poly

    def row_times(self, vertex: int, vector: Sequence[Any]) -> Any:
        total = None
        for exponents, targets in self.rows[vertex]:
            part = _sum(targets, vector)
            if part is not None:
                part = part * self._weights[exponents] if exponents in self._weights else part
                total = part if total is None else total + part
        return self._zero if total is None else total

    def within(self, vertices: Sequence[int]) -> WeightedGraph:
        place = {vertex: index for index, vertex in enumerate(vertices)}
        rows = [
            grouped((e, place[t]) for e, targets in self.rows[v] for t in targets if t in place)
            for v in vertices
        ]
        return WeightedGraph(rows, self.ring.names())

    def determinant(self) -> list[Any]:
        """By the method of Faddeev and LeVerrier."""
        vertices, one = range(len(self.rows)), self.ring.constant(1)
        columns: list[list[Any]] = [
            [one if row == column else None for row in vertices] for column in vertices
        ]
        coefficients = []
        for degree in range(1, len(vertices) + 1):
            for column in columns:
                checkpoint()
                column[:] = [self.row_times(vertex, column) for vertex in vertices]
            coefficient = -sum([columns[v][v] for v in vertices], self._zero) / degree
            for vertex in vertices:
                columns[vertex][vertex] += coefficient
            coefficients.append(coefficient)
        return coefficients

    def __eq__(self, other: object) -> bool:
        return isinstance(other, WeightedGraph) and self.rows == other.rows

    def __hash__(self) -> int:
        return hash(self.rows)


Graph = PlainGraph | WeightedGraph


def grouped(edges: Iterable[tuple[Exponents, int]]) -> WeightedRow:
    """The row with these pairs of a weight and a target, in a form that ignores their order."""
    targets = defaultdict(list)
    for exponents, target in sorted(edges):
        targets[exponents].append(target)
    return tuple([(exponents, tuple(group)) for exponents, group in targets.items()])


def lumped(rows: Sequence[WeightedRow], end: int) -> tuple[list[WeightedRow], list[int]]:
    """A smaller graph with the same walk counts, and the new number of each vertex. Vertices are
    merged if they have as many edges of each weight to each merged vertex.

    >>> lumped([(((1,), (1, 2)),), (((0,), (3,)),), (((0,), (3,)),), ()], end=3)
    ([(((1,), (1, 1)),), (((0,), (2,)),), ()], [0, 1, 1, 2])
    """
    is_end = [vertex == end for vertex in range(len(rows))]
    firsts = coarsest_blocks(is_end, [partial(_renumbered, row) for row in rows])
    numbers = {first: number for number, first in enumerate(dict.fromkeys(firsts))}
    block = [numbers[first] for first in firsts]
    return [_renumbered(rows[first], block) for first in numbers], block


def _renumbered(row: WeightedRow, numbers: Sequence[int]) -> WeightedRow:
    number = numbers.__getitem__
    return tuple([(weight, tuple(sorted(map(number, targets)))) for weight, targets in row])


def _sum(indices: Iterable[int], vector: Sequence[Any]) -> Any:
    total = None
    for index in indices:
        entry = vector[index]
        if entry is not None:
            total = entry if total is None else total + entry
    return total
