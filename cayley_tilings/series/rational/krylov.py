"""Walk counts from a polynomial that annihilates them, for graphs with large strong components.

With A the adjacency matrix and e the end vertex, let q = 1 + q_1 x + ... + q_d x^d, N_0 = e and
N_j = A N_(j-1) + q_j e. Then (I - xA)(N_0 + ... + N_(d-1) x^(d-1)) = q e - N_d x^d. So q is a
denominator for every vertex, with those numerators, as soon as N_d = 0. A candidate q comes from a
random projection of the counts, and that identity, checked exactly at every vertex, is the proof.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from itertools import count
from operator import mul
from typing import Any

from flint import fmpz_mat, fmpz_mod_poly_ctx, fmpz_poly

from cayley_tilings.series.rational.components import Successors
from cayley_tilings.support.budget import reserve
from cayley_tilings.support.progress import Progress

Product = Callable[[list[Any]], list[Any]]

PRIME = 2**61 - 1
SPARE_TERMS = 4


def solve(
    successors: Successors, end: int, wanted: Sequence[int]
) -> tuple[list[fmpz_poly], fmpz_poly]:
    """The numerators of the wanted vertices, and their common denominator.

    >>> solve([[0, 0, 1], []], end=1, wanted=[0])
    ([x], (-2)*x + 1)
    """

    def product(vector: list[int]) -> list[int]:
        entry = vector.__getitem__
        return [sum(map(entry, row)) for row in successors]

    attempts, numerators = count(), None
    while numerators is None:
        denominator = _candidate(product, len(successors), end, next(attempts))
        numerators = proved_numerators(product, len(successors), end, denominator, wanted)
    return list(map(fmpz_poly, numerators)), fmpz_poly(denominator)


def _candidate(product: Product, size: int, end: int, attempt: int) -> list[int]:
    """The coefficients of a likely denominator: the shortest recurrence of a random projection."""
    source = random.Random(attempt)
    weights = [source.getrandbits(30) for _ in range(size)]
    vector = [int(vertex == end) for vertex in range(size)]
    residues = fmpz_mod_poly_ctx(PRIME)
    terms: list[int] = []
    order = 0
    with Progress("Finding the recurrence", "terms") as progress:
        while len(terms) < 2 * order + (SPARE_TERMS << attempt):
            terms.append(sum(map(mul, weights, vector)))
            order = residues.minpoly(terms).degree()
            vector = product(vector)
            progress.advance()
    reserve(order**2 * terms[-1].bit_length())
    hankel = fmpz_mat([terms[row : row + order] for row in range(order)])
    solution = hankel.solve(fmpz_mat([[-term] for term in terms[order : 2 * order]]))
    return [1, *(int(value.floor()) for value in reversed(solution.entries()))]


def proved_numerators(
    product: Product, size: int, end: int, denominator: list[Any], wanted: Sequence[int]
) -> list[list[Any]] | None:
    """The coefficients of the wanted numerators, or None if the denominator is wrong."""
    vector = [0] * size
    columns = []
    with Progress("Proving the recurrence", "terms", len(denominator)) as progress:
        for coefficient in progress.over(denominator):
            vector = product(vector)
            vector[end] += coefficient
            columns.append([vector[vertex] for vertex in wanted])
    return None if any(vector) else list(map(list, zip(*columns, strict=True)))
