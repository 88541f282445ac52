"""The generating functions of the walks in a directed graph that end at one vertex.

With A the adjacency matrix, the functions solve F = xAF + e. There are two exact solvers, and the
size of the largest strongly connected component decides which is the faster.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from flint import fmpz, fmpz_poly

from cayley_tilings.series.rational import adjugates, krylov
from cayley_tilings.series.rational.bivariate import BivariateFunction
from cayley_tilings.series.rational.components import Successors, strong_components
from cayley_tilings.series.rational.function import RationalFunction

_LARGEST_FOR_ADJUGATES = 12
_LARGEST_FOR_MARKED_ADJUGATES = 5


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
    solver = adjugates.Solver(successors, components, start, end)
    numerators = solver.numerators(keep_all)
    return [numerators[vertex] for vertex in wanted], solver.denominator


def marked_walk_function(
    successors: Successors, marked: Sequence[Sequence[bool]], start: int, end: int
) -> BivariateFunction:
    """Count the walks by length (x) and by the number of marked edges (y)."""
    components = strong_components(successors, start)
    if max(map(len, components)) > _LARGEST_FOR_MARKED_ADJUGATES:
        return BivariateFunction(*krylov.solve_marked(successors, marked, start, end))
    solver = adjugates.MarkedSolver(successors, marked, components, start, end)
    return BivariateFunction(solver.numerators(keep_all=False)[start], solver.denominator)


class WalkCounts:
    """The number of walks of any length from any vertex to `end`.

    Every vertex shares the denominator, so one sequence is stored and not one for each vertex.
    """

    def __init__(self, successors: Successors, start: int, end: int) -> None:
        self._numerators, denominator = _solve(successors, start, end, keep_all=True)
        self._unit = RationalFunction(1, denominator)
        self._unit_terms: list[fmpz] = []

    def reach(self, length: int) -> None:
        """Prepare for lengths up to `length`."""
        if length >= len(self._unit_terms):
            wanted = max(length + 1, len(self._unit_terms) * 5 // 4)
            self._unit_terms = list(map(fmpz, islice(self._unit.terms(), wanted)))

    def count(self, vertices: Sequence[int], length: int) -> int:
        """The total number of walks of a length from the given vertices."""
        weights = sum([self._numerators[vertex] for vertex in vertices], fmpz_poly()).coeffs()
        recent = self._unit_terms[max(0, length + 1 - len(weights)) : length + 1]
        return int(sum(map(fmpz.__mul__, weights, reversed(recent))))
