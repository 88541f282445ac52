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

from flint import fmpz, fmpz_mat, fmpz_mod_poly_ctx, fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.progress import Progress
from cayley_tilings.series.rational.components import Successors

_Product = Callable[[list[Any]], list[Any]]

_PRIME = 2**61 - 1
_SPARE_TERMS = 4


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
        numerators = _numerators(product, len(successors), end, denominator, wanted)
    return list(map(fmpz_poly, numerators)), fmpz_poly(denominator)


def solve_marked(
    successors: Successors, marked: Sequence[Sequence[bool]], start: int, end: int
) -> tuple[Any, Any]:
    """The numerator and denominator in x and y, where y weights the marked edges."""
    rows = [
        [[t for t, mark in zip(*row, strict=True) if mark == side] for side in (False, True)]
        for row in zip(successors, marked, strict=True)
    ]

    def product_at(y: Any) -> _Product:
        def product(vector: list[Any]) -> list[Any]:
            entry = vector.__getitem__
            return [sum(map(entry, plain)) + y * sum(map(entry, rest)) for plain, rest in rows]

        return product

    attempts, numerators = count(), None
    while numerators is None:
        attempt = next(attempts)
        # At a large enough value of y, a polynomial's coefficients are the digits of its value.
        base = 1 << (32 << attempt)
        values = _candidate(product_at(base), len(rows), end, attempt)
        denominator = [_digits(value, base) for value in values]
        numerators = _numerators(
            product_at(fmpz_poly([0, 1])), len(rows), end, denominator, [start]
        )
    return _in_two_variables(numerators[0]), _in_two_variables(denominator)


def _candidate(product: _Product, size: int, end: int, attempt: int) -> list[int]:
    """The coefficients of a likely denominator: the shortest recurrence of a random projection."""
    source = random.Random(attempt)
    weights = [source.getrandbits(30) for _ in range(size)]
    vector = [int(vertex == end) for vertex in range(size)]
    residues = fmpz_mod_poly_ctx(_PRIME)
    terms: list[int] = []
    order = 0
    with Progress("Finding the recurrence", "terms") as progress:
        while len(terms) < 2 * order + (_SPARE_TERMS << attempt):
            terms.append(sum(map(mul, weights, vector)))
            order = residues.minpoly(terms).degree()
            vector = product(vector)
            progress.advance()
    hankel = fmpz_mat([terms[row : row + order] for row in range(order)])
    solution = hankel.solve(fmpz_mat([[-term] for term in terms[order : 2 * order]]))
    return [1, *(int(value.floor()) for value in reversed(solution.entries()))]


def _numerators(
    product: _Product, size: int, end: int, denominator: list[Any], wanted: Sequence[int]
) -> list[list[Any]] | None:
    """The coefficients of the wanted numerators, or None if the denominator is wrong."""
    vector: list[Any] = [0] * size
    columns = []
    with Progress("Proving the recurrence", "terms", len(denominator)) as progress:
        for coefficient in progress.over(denominator):
            vector = product(vector)
            vector[end] += coefficient
            columns.append([vector[vertex] for vertex in wanted])
    return None if any(vector) else list(map(list, zip(*columns, strict=True)))


def _digits(value: int, base: int) -> fmpz_poly:
    """The polynomial with this value at `base` and the smallest coefficients."""
    digits = []
    while value:
        value, digit = divmod(value + base // 2, base)
        digits.append(fmpz(digit - base // 2))
    return fmpz_poly(digits)


def _in_two_variables(coefficients: list[Any]) -> Any:
    terms: dict[tuple[int, ...], fmpz] = {
        (i, j): value
        for i, poly in enumerate(coefficients)
        for j, value in enumerate(fmpz_poly(poly).coeffs())
    }
    return fmpz_mpoly_ctx.get(("x", "y"), "lex").from_dict(terms)
