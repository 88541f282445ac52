"""The mean and the variance where the class has a rational function."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, islice
from operator import mul
from typing import Any

from flint import fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.field import Element, Field
from cayley_tilings.series.moments.estimates import Estimate, Estimates
from cayley_tilings.series.moments.sums import (
    divided,
    radius_of,
    require_no_rival,
    sums_of,
)
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.roots import (
    RealNumber,
)

_X = fmpq_poly([0, 1])


def at_a_pole(polynomial: Sequence[Any], plain: RationalFunction) -> Estimates:
    """Each of the three series has the terms p(n)/radius^n, but for far smaller ones."""
    if plain.order == 0:
        raise NoAnswerError("the class is finite")
    members = Field(fmpz_poly([1])).element(plain.numerator, plain.denominator)
    series = [members, *sums_of(polynomial, members)]
    radius = radius_of(plain.growth_rate())
    require_no_rival(radius, [one.bottom for one in series])
    ring = fmpq_mpoly_ctx.get(("x", "n"), "lex")
    number, first, second = (_weight_of_pole(one, radius, ring) for one in series)

    def leading(in_x_and_n: Any) -> tuple[fmpq_poly, int]:
        rows: defaultdict[int, fmpq_poly] = defaultdict(fmpq_poly)
        for (degree, power), coefficient in in_x_and_n.terms():
            rows[int(power)][int(degree)] = coefficient
        reduced = {power: row % fmpq_poly(radius.polynomial) for power, row in rows.items()}
        power = max((power for power, row in reduced.items() if row), default=0)
        return reduced.get(power, fmpq_poly()), power

    def estimate(top: Any, bottom: Any) -> Estimate:
        (above, high), (below, low) = leading(top), leading(bottom)
        return Estimate(divided(above, below, radius), radius, high - low if above else 0)

    return Estimates(estimate(first, number), estimate(second * number - first**2, number**2))


def _weight_of_pole(function: Element, radius: RealNumber, ring: Any) -> Any:
    """Its p(n), with x for the radius. In place of x put x (1 - u): then u^-k adds the binomial
    coefficient of n + k - 1 over k - 1."""
    minimal, (x, n) = fmpq_poly(radius.polynomial), ring.gens()

    def in_u(polynomial: fmpz_poly) -> Iterator[fmpq_poly]:
        slope = fmpq_poly(polynomial)
        for power in count():
            yield slope * (-_X) ** power % minimal
            slope = slope.derivative() / (power + 1)

    order = next(power for power, c in enumerate(in_u(function.bottom)) if c)
    bottom = list(islice(in_u(function.bottom), order, 2 * order))
    quotient: list[fmpq_poly] = []
    for top in islice(in_u(function.top[0]), order) if function else ():
        rest = top - sum(map(mul, bottom[1:], reversed(quotient)), fmpq_poly())
        quotient.append(divided(rest, bottom[0], radius))
    total, binomial = ring.constant(0), ring.constant(1)
    for k, coefficient in enumerate(reversed(quotient), start=1):
        total += binomial * sum(c * x**degree for degree, c in enumerate(coefficient.coeffs()))
        binomial = binomial * (n + k) / k
    return total
