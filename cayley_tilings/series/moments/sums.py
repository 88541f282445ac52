"""The series of a statistic's sum and of that of its square, and arithmetic at their radius."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.field import Element
from cayley_tilings.series.algebraic.marks import with_values
from cayley_tilings.series.rational.function import reciprocal
from cayley_tilings.series.roots import (
    ImpreciseError,
    RealNumber,
    complex_roots,
    precisely,
    precision,
    real_roots,
)
from cayley_tilings.support.budget import checkpoint

_BITS = 512  # A point that these do not show to be nearer to 0 or farther is taken as a rival.
NOT_SIMPLE = "the dominant singularity of its function is not simple: {}"


def at_one(polynomial: Any) -> fmpz_poly:
    return with_values(polynomial, [1])


def by_y(polynomial: Any) -> Any:
    """y d/dy, which multiplies each word by its statistic."""
    return polynomial.derivative(1) * polynomial.context().gen(1)


def sums_of(polynomial: Sequence[Any], members: Element) -> tuple[Element, Element]:
    """The series of the statistic's sum and of that of its square, by differentiating P = 0."""
    field = members.field

    def value(times_by_y: int, times_by_f: int) -> Element:
        parts, total = list(polynomial), field.element(0)
        for _ in range(times_by_y):
            parts = list(map(by_y, parts))
        for _ in range(times_by_f):
            parts = [power * part for power, part in enumerate(parts)][1:]
        for part in reversed(parts):
            checkpoint()
            total = total * members + field.element(at_one(part))
        return total

    if not (slope := -value(0, 1)):
        raise NoAnswerError(NOT_SIMPLE.format("two roots of its equation meet at y = 1"))
    first, mixed = value(1, 0) / slope, value(1, 1)
    return first, (value(2, 0) + (mixed + mixed + value(0, 2) * first) * first) / slope


def radius_of(rate: RealNumber) -> RealNumber:
    def choose() -> RealNumber:
        near = [root for root in roots if (root.ball * rate.ball).contains(1)]
        if len(near) > 1:
            near = [root for root in near if (root.refined() * rate.refined()).contains(1)]
        if len(near) != 1:
            raise ImpreciseError
        return near[0]

    roots = real_roots(reciprocal(rate.polynomial))
    return precisely(choose)


def require_no_rival(radius: RealNumber, polynomials: Sequence[fmpz_poly]) -> None:
    """No root of the polynomials but the radius itself may lie on its circle."""
    factors = {str(f): f for p in [radius.polynomial, *polynomials] for f, _ in p.factor()[1]}
    with precision(_BITS):
        modulus = radius.refined()
        moduli = [abs(root) for factor in factors.values() for root in complex_roots(factor)]
        if sum(not (other < modulus or other > modulus) for other in moduli) > 1:
            raise NoAnswerError(
                "its function may have several singularities as near to 0 as the dominant one"
            )
