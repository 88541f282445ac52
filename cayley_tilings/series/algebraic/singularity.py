"""The radius of convergence of a system's solution."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from flint import arb, arb_mat, fmpz_poly

from cayley_tilings.budget import checkpoint
from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.rational.function import reciprocal
from cayley_tilings.series.roots import RealNumber, precision, real_roots

_BITS = 256
_MOST_STEPS = 500


def growth_rate(system: System, singular: fmpz_poly) -> RealNumber:
    """The inverse of the radius of convergence, given that the radius is a root of `singular`.

    The coefficients are not negative, so by Pringsheim's theorem the radius is a positive root.
    The series converges before it and diverges after it, which is tested between the roots.
    """
    rates = [root for root in real_roots(reciprocal(singular)) if root.ball > 0]
    for lower, rate in reversed(list(pairwise(rates))):
        with precision(_BITS):
            if not _converges(system, (2 / (lower.ball + rate.ball)).mid()):
                return rate
    return rates[0]


def _converges(system: System, x: arb) -> bool:
    """Newton's method from 0 rises to the least solution of a positive system. If there is none, it
    reaches a point where the Jacobian J has spectral radius at least 1, which shows as an entry
    of (I - J)^-1 (1, ..., 1) that is not positive."""
    unknown = [n for part in system.components for n in part if n not in system.rational]
    place = {node: index for index, node in enumerate(unknown)}
    value: dict[int, Any] = dict.fromkeys(unknown, arb(0))
    for node in {i for above in unknown for i in system.nodes[above].inputs} - set(unknown):
        known = system.rational[node]
        if not known.growth_rate().ball * x < 1:
            return False
        value[node] = known.numerator(x) / known.denominator(x)
    for _ in range(_MOST_STEPS):
        checkpoint()
        matrix, sides = arb_mat(len(unknown), len(unknown)), arb_mat(len(unknown), 2)
        for node, row in place.items():
            inputs, is_product = system.nodes[node]
            values = [value[i] for i in inputs]
            image = values[0] * values[1] if is_product else sum(values)
            sides[row, 0], sides[row, 1] = image - value[node], 1
            matrix[row, row] += 1
            for index, below in enumerate(inputs):
                if below in place:
                    matrix[row, place[below]] -= values[1 - index] if is_product else 1
        steps = matrix.solve(sides, algorithm="approx")
        if not all(steps[row, 1] > 0 for row in place.values()):
            return False
        if all(abs(steps[row, 0]) < arb(2) ** (-_BITS // 2) for row in place.values()):
            return True
        for node, row in place.items():
            value[node] = (value[node] + steps[row, 0]).mid()
    raise NoAnswerError("the radius of convergence could not be decided")
