"""The method of `krylov` for edges weighted by monomials.

The terms are now polynomials, and solving for their recurrence directly makes them swell. So it is
found at many points modulo a few primes, and interpolated. The exact check is the same.
"""

from __future__ import annotations

import random
from itertools import count, islice, product
from math import prod
from operator import mul
from typing import Any

from flint import fmpz, fmpz_mod_poly_ctx, nmod_mpoly_ctx, nmod_poly

from cayley_tilings.series.rational.graphs import Exponents, WeightedGraph
from cayley_tilings.series.rational.krylov import PRIME, SPARE_TERMS, proved_numerators
from cayley_tilings.support.budget import checkpoint, reserve
from cayley_tilings.support.progress import Progress

_Terms = dict[tuple[int, ...], Any]
_PROJECTION_BITS = 30
_SPARE_BITS = 16


class _Places:
    """A place on one line for each monomial that so many steps can give (Kronecker)."""

    def __init__(self, graph: WeightedGraph, steps: int) -> None:
        weights = [exponents for row in graph.rows for exponents, _ in row]
        self.spans = [steps * max(column) + 1 for column in zip(*weights, strict=True)]
        self.powers = list(product(*map(range, self.spans)))

    def of(self, powers: Exponents) -> int:
        return sum(power * prod(self.spans[at + 1 :]) for at, power in enumerate(powers))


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
        self._places = _Places(graph, steps)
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
            for power, span in zip(powers, self._places.spans, strict=True)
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
                terms[(power_of_x, *self._places.powers[place])] = digit + borrowed
            borrowed = digit < 0
        return terms

    def _shift(self, powers: Exponents) -> int:
        return 8 * self.bytes * self._places.of(powers)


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
    primes = (n for n in range(PRIME, 0, -2) if fmpz(n).is_prime())
    found: _Terms = {}
    modulus = 1
    for prime in islice(primes, steps << attempt):
        terms = _terms_modulo(prime, graph, end, projection, steps)
        residues = _interpolated(terms, ring.nvars() - 1, source).to_dict()
        inverse = pow(modulus, -1, prime)
        for powers in {*found, *(tuple(map(int, powers)) for powers in residues)}:
            known = found.get(powers, 0)
            digit = (int(residues.get(powers, 0)) - known) * inverse % prime
            if 2 * digit > prime:
                digit -= prime
            found[powers] = known + modulus * digit
        modulus *= prime
        # Coefficients that the modulus cannot hold yet look random, and so are not all small.
        if max(map(abs, found.values())) << _SPARE_BITS * (attempt + 1) < modulus:
            break
    return found, max(order, *(powers[0] for powers in found))


def _terms_modulo(
    prime: int, graph: WeightedGraph, end: int, projection: list[int], steps: int
) -> list[Any]:
    """The projected walk counts. On the way they are polynomials in one variable, for speed."""
    ring, places = nmod_mpoly_ctx.get(graph.ring.names(), modulus=prime), _Places(graph, steps)
    rows = [[(places.of(e), first, rest) for e, (first, *rest) in row] for row in graph.rows]
    vector = [nmod_poly([int(vertex == end)], prime) for vertex in range(len(rows))]
    zero, terms = nmod_poly([], prime), []
    with Progress("Finding the recurrence", "terms", steps) as progress:
        for _ in progress.over(range(steps)):
            reserve(16 * sum(map(len, vector)))
            term = enumerate(sum(map(mul, vector, projection), zero).coeffs())
            terms.append(ring.from_dict({(0, *places.powers[at]): int(c) for at, c in term if c}))
            entry, vector = vector.__getitem__, []
            for row in rows:
                total = zero
                for place, first, rest in row:
                    part = sum(map(entry, rest), entry(first))
                    part = part.left_shift(place) if place else part
                    total = part if total is zero else total + part
                vector.append(total)
    return terms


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
