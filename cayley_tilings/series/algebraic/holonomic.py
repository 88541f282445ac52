"""Fast terms of an algebraic series, from the linear differential equation that it satisfies."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count

from flint import fmpz, fmpz_poly

from cayley_tilings.budget import checkpoint
from cayley_tilings.series.rational.function import ONE, ZERO, RationalFunction

_Vector = list[RationalFunction]
"""An element of Q(x)[F] / (P), by its coefficients of 1, F, F^2, ..."""


def algebraic_terms(polynomial: Sequence[fmpz_poly], term: Callable[[int], int]) -> Iterator[fmpz]:
    """The coefficients of a root of P(x, F), of degree 2 or more in F, without end.

    `term` gives the few coefficients that the recurrence leaves open.
    """
    constant, *operator = _differential_equation(polynomial)
    # x^j times the k-th derivative puts (m + 1)...(m + k) a(m + k) at x^n, where m = n - j.
    shifts: defaultdict[int, fmpz_poly] = defaultdict(fmpz_poly)
    for order, coefficient in enumerate(operator):
        for degree, factor in enumerate(coefficient.coeffs()):
            if factor:
                weight = fmpz_poly([factor])
                for step in range(1, order + 1):
                    weight *= fmpz_poly([step - degree, 1])
                shifts[order - degree] += weight
    top = max(shifts)
    leading = shifts.pop(top)
    terms: dict[int, fmpz] = {}
    span = top - min(shifts, default=top)
    for size in count():
        checkpoint()
        n = size - top
        if n < 0 or leading(n) == 0:
            terms[size] = fmpz(term(size))
        else:
            rest = sum(weight(n) * terms.get(n + shift, 0) for shift, weight in shifts.items())
            terms[size] = -(rest + constant[n]) // leading(n)
        yield terms[size]
        terms.pop(size - span, None)


def _differential_equation(polynomial: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """Polynomials q, p_0, p_1, ... such that q + p_0 F + p_1 F' + ... = 0."""
    degree = len(polynomial) - 1
    monic = [RationalFunction(coefficient, polynomial[-1]) for coefficient in polynomial]

    def multiples(vector: _Vector) -> list[_Vector]:
        """The vector times 1, F, ..., F^(degree - 1)."""
        found = [vector]
        for _ in range(degree - 1):
            *low, high = found[-1]
            found.append([a - high * b for a, b in zip([ZERO, *low], monic, strict=False)])
        return found

    def by_f(vector: _Vector) -> _Vector:
        return [RationalFunction(k) * entry for k, entry in enumerate(vector)][1:]

    by_x = [entry.derivative() for entry in monic[:-1]]
    slope = _dependence([*multiples(by_f(monic)), by_x])  # P_F F' + P_x = 0
    assert slope is not None
    slopes = multiples(slope[:-1])
    vectors = [[ONE if k == power else ZERO for k in range(degree)] for power in (0, 1)]
    while (weights := _dependence(vectors)) is None:
        derivative = [entry.derivative() for entry in vectors[-1]]
        for weight, multiple in zip(by_f(vectors[-1]), slopes, strict=False):
            derivative = [a + weight * b for a, b in zip(derivative, multiple, strict=True)]
        vectors.append(derivative)
    common = ONE
    for weight in weights:
        common *= RationalFunction((weight * common).denominator)
    return [(weight * common).numerator for weight in weights]


def _dependence(vectors: Sequence[_Vector]) -> _Vector | None:
    """Weights, the last being 1, that make the vectors sum to 0; the others are independent."""
    width = len(vectors[0])
    pivots: list[tuple[int, _Vector]] = []
    for index, vector in enumerate(vectors):
        checkpoint()
        row = [*vector, *(ONE if k == index else ZERO for k in range(len(vectors)))]
        for column, pivot in pivots:
            ratio = row[column] / pivot[column]
            row = [a - ratio * b for a, b in zip(row, pivot, strict=True)]
        first = next((k for k in range(width) if row[k]), None)
        if first is None:
            return row[width:]
        pivots.append((first, row))
    return None
