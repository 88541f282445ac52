"""The method of `krylov` for edges weighted by monomials.

The terms are now polynomials, and solving for their recurrence directly makes them swell. So it is
found at many points modulo a prime, and interpolated. The exact check is the same.
"""

from __future__ import annotations

import random
from itertools import count
from math import prod
from operator import mul
from typing import Any

from flint import fmpz, fmpz_mod_mpoly_ctx, fmpz_mod_poly_ctx

from cayley_tilings.budget import checkpoint, reserve
from cayley_tilings.progress import Progress
from cayley_tilings.series.rational.graphs import Exponents, WeightedGraph
from cayley_tilings.series.rational.krylov import PRIME, SPARE_TERMS, proved_numerators

_Terms = dict[tuple[int, ...], Any]
_PROJECTION_BITS = 30


class _Packing:
    """Polynomials as integers, which add far faster: each coefficient is a digit of a large base.

    It is exact for a sum of polynomials times the walk counts of up to `steps` steps, if twice the
    sizes of their coefficients add up to at most `total` and it `holds` their degrees.
    """

    def __init__(self, graph: WeightedGraph, end: int, steps: int, total: int) -> None:
        counts, largest = [int(vertex == end) for vertex in range(len(graph.rows))], 1
        for _ in range(steps):
            checkpoint()
            counts = [sum(map(counts.__getitem__, row)) for row in graph.successors]
            largest = max(largest, *counts)
        self.bytes = (largest * total).bit_length() // 8 + 1
        weights = [exponents for row in graph.rows for exponents, _ in row]
        self._spans = [steps * max(column) + 1 for column in zip(*weights, strict=True)]
        self._rows = [[(self._shift(e), targets) for e, targets in row] for row in graph.rows]

    def product(self, vector: list[int]) -> list[int]:
        reserve(sum(map(int.bit_length, vector)) // 7)
        entry = vector.__getitem__
        return [sum([sum(map(entry, to)) << shift for shift, to in row]) for row in self._rows]

    def holds(self, terms: _Terms, steps: int, of: int) -> bool:
        """Whether so many of the steps could give these degrees, so that the others still fit."""
        return all(
            power * of <= (span - 1) * steps
            for powers in terms
            for power, span in zip(powers, self._spans, strict=True)
        )

    def packed(self, terms: _Terms) -> int:
        return sum([coefficient << self._shift(powers) for powers, coefficient in terms.items()])

    def unpacked(self, value: int, power_of_x: int) -> _Terms:
        checkpoint()
        size = self.bytes
        data = value.to_bytes((value.bit_length() // (8 * size) + 1) * size, "little", signed=True)
        terms, borrowed = {}, False
        for place in range(len(data) // size):
            digit = int.from_bytes(data[place * size : (place + 1) * size], "little", signed=True)
            if digit + borrowed:
                powers = (place // prod(self._spans[:i]) % s for i, s in enumerate(self._spans))
                terms[(power_of_x, *powers)] = digit + borrowed
            borrowed = digit < 0
        return terms

    def _shift(self, powers: Exponents) -> int:
        return 8 * self.bytes * sum(p * prod(self._spans[:i]) for i, p in enumerate(powers))


def solve(graph: WeightedGraph, start: int, end: int) -> tuple[Any, Any]:
    """The numerator of the start and the denominator, in all the variables of the graph."""
    for attempt in count():
        denominator, order = _candidate(graph, end, attempt)
        coefficients: list[_Terms] = [{} for _ in range(order + 1)]
        for (power, *others), coefficient in denominator.items():
            coefficients[power][tuple(others)] = coefficient
        packing = _Packing(graph, end, order, 2 * sum(map(abs, denominator.values())))
        if all(packing.holds(terms, power, order) for power, terms in enumerate(coefficients)):
            packed = list(map(packing.packed, coefficients))
            numerators = proved_numerators(packing.product, len(graph.rows), end, packed, [start])
            if numerators is not None:
                (values,) = numerators
                break
    numerator: _Terms = {}
    for power, value in enumerate(values):
        numerator.update(packing.unpacked(value, power))
    return graph.ring.from_dict(numerator), graph.ring.from_dict(denominator)


def _candidate(graph: WeightedGraph, end: int, attempt: int) -> tuple[_Terms, int]:
    """A likely denominator, and the order of its recurrence."""
    source, ring = random.Random(attempt), graph.ring
    projection = [source.getrandbits(_PROJECTION_BITS) for _ in graph.rows]
    order, steps = _order(graph, end, projection, SPARE_TERMS << attempt, source)
    packing = _Packing(graph, end, steps, 2 * sum(projection))
    # The coefficients of a recurrence are about as long as the term that is half way.
    least = 2 ** (4 * packing.bytes + 32 << attempt)
    prime = next(n for n in count(least + 1, 2) if fmpz(n).is_probable_prime())
    modular = fmpz_mod_mpoly_ctx.get(ring.names(), modulus=prime)
    vector, terms = [int(vertex == end) for vertex in range(len(projection))], []
    with Progress("Finding the recurrence", "terms", steps) as progress:
        for _ in progress.over(range(steps)):
            terms.append(modular.from_dict(packing.unpacked(sum(map(mul, vector, projection)), 0)))
            vector = packing.product(vector)
    found = _interpolated(terms, ring.nvars() - 1, source)
    half = prime // 2
    lifted = {tuple(map(int, e)): (int(c) + half) % prime - half for e, c in found.terms()}
    return lifted, max(order, int(found.degrees()[0]))


def _order(
    graph: WeightedGraph, end: int, projection: list[int], spare: int, source: random.Random
) -> tuple[int, int]:
    """The order of the recurrence at a random point, and the number of terms that showed it."""
    point = [source.randrange(PRIME) for _ in graph.ring.gens()[1:]]
    rows = [[(prod(map(pow, point, e)) % PRIME, to) for e, to in row] for row in graph.rows]
    vector = [int(vertex == end) for vertex in range(len(rows))]
    residues, order = fmpz_mod_poly_ctx(PRIME), 0
    values: list[int] = []
    while len(values) < 2 * order + spare:
        checkpoint()
        values.append(sum(map(mul, vector, projection)))
        order, entry = int(residues.minpoly(values).degree()), vector.__getitem__
        vector = [sum([w * sum(map(entry, to)) for w, to in row]) % PRIME for row in rows]
    return order, len(values)


def _interpolated(terms: list[Any], variable: int, source: random.Random) -> Any:
    """The denominator of terms in the variables up to the given one, by Newton's interpolation."""
    checkpoint()
    ring = terms[0].context()
    prime = int(ring.modulus())
    if not variable:
        values = [int(term.leading_coefficient()) for term in terms]
        recurrence = fmpz_mod_poly_ctx(prime).minpoly(values).coeffs()[::-1]
        rest = (0,) * (ring.nvars() - 1)
        return ring.from_dict({(power, *rest): int(c) for power, c in enumerate(recurrence)})
    found, vanishing = ring.constant(0), ring.constant(1)
    for _ in terms:  # No degree is as large as their number.
        point = {variable: source.randrange(prime)}
        value = _interpolated([term.subs(point) for term in terms], variable - 1, source)
        if not (error := value - found.subs(point)):
            break
        found += (
            error * vanishing * pow(int(vanishing.subs(point).leading_coefficient()), -1, prime)
        )
        vanishing *= ring.gen(variable) - point[variable]
    return found
