"""The generating functions of the walks in a directed graph that end at one vertex.

With A the adjacency matrix, the functions solve F = xAF + e. There are two exact solvers, and the
size of the largest strongly connected component decides which is the faster.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpz_poly

from cayley_tilings.series.rational import adjugates, interpolation, krylov
from cayley_tilings.series.rational.components import Successors, strong_components
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.graphs import PlainGraph, WeightedGraph, WeightedRow, lumped
from cayley_tilings.series.rational.multivariate import MultivariateFunction
from cayley_tilings.series.rational.unit_terms import UnitTerms

_LARGEST_FOR_ADJUGATES = 12
_LARGEST_FOR_WEIGHTED_ADJUGATES = {2: 5, 3: 15}
"""By the number of variables. With more, interpolation would take too many points."""


def walk_function(successors: Successors, start: int, end: int) -> RationalFunction:
    """Count by length the walks from `start` to `end`, a vertex without successors.

    >>> print(walk_function([[0, 0, 1], []], start=0, end=1))
    x/(1 - 2x)
    """
    (numerator,), denominator = _solve(successors, start, end, keep_all=False)
    return RationalFunction(numerator, denominator)


def _solve(
    successors: Successors, start: int, end: int, keep_all: bool
) -> tuple[list[fmpz_poly], fmpz_poly]:
    """The numerators of every vertex, or of the start alone, and their common denominator."""
    wanted = range(len(successors)) if keep_all else [start]
    components = strong_components(successors, start)
    if max(map(len, components)) > _LARGEST_FOR_ADJUGATES:
        return krylov.solve(successors, end, wanted)
    numerators, denominator = adjugates.solve(PlainGraph(successors), components, end, keep_all)
    return [numerators[vertex] for vertex in wanted], denominator


def weighted_walk_function(
    rows: Sequence[WeightedRow], start: int, end: int, variables: Sequence[str]
) -> MultivariateFunction:
    """Count the walks by length, in the first variable, and by their weights in the others.

    >>> rows = [(((0, 0), (1,)), ((0, 1), (0,)), ((1, 0), (0,))), ()]
    >>> weighted_walk_function(rows, 0, 1, "xyz").written("text")
    'x/(1 - xz - xy)'
    """
    rows, block = lumped(rows, end)
    graph, start, end = WeightedGraph(rows, variables), block[start], block[end]
    components = strong_components(graph.successors, start)
    if max(map(len, components)) > _LARGEST_FOR_WEIGHTED_ADJUGATES.get(len(variables), len(rows)):
        return MultivariateFunction(*interpolation.solve(graph, start, end))
    numerators, denominator = adjugates.solve(graph, components, end, keep_all=False)
    return MultivariateFunction(numerators[start], denominator)


def total_weight_function(rows: Sequence[WeightedRow], start: int, end: int) -> RationalFunction:
    """For each length, the sum over the walks of the exponent of their one weight.

    That counts walks with a chosen unit of weight, at which they cross to a copy of the graph.
    """
    rows, block = lumped(rows, end)
    size = len(rows)
    first = [[t for _, targets in row for t in targets] for row in rows]
    second = [[size + target for target in row] for row in first]
    for own, row in zip(first, rows, strict=True):
        own += [size + target for (power,), targets in row for target in targets * power]
    return walk_function(first + second, block[start], size + block[end])


class WalkCounts(UnitTerms):
    """The number of walks of any length from any vertex to `end`.

    Every vertex shares the denominator, so one sequence serves them all.
    """

    def __init__(self, successors: Successors, start: int, end: int) -> None:
        self._numerators, denominator = _solve(successors, start, end, keep_all=True)
        if denominator[0] < 0:
            self._numerators = [poly and -poly for poly in self._numerators]
            denominator = -denominator
        longest = max([len(poly) for poly in self._numerators if poly is not None])
        super().__init__(denominator, longest)

    def count(self, states: Sequence[int], left: int) -> int:
        """The total number of walks of length `left` from the given vertices."""
        weights = sum([self._numerators[vertex] for vertex in states], fmpz_poly())
        return int(self.coefficient(weights, left))
