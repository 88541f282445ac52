"""The mean and the variance where the class has a rational function."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from itertools import count, islice, product, zip_longest
from operator import mul
from typing import Any

from flint import fmpq_poly, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.field import Element, Field
from cayley_tilings.series.moments.estimates import Estimate, Estimates
from cayley_tilings.series.moments.sums import (
    radius_of,
    require_no_rival,
    sums_of,
)
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.budget import checkpoint

_InN = list[fmpq_poly]
"""The coefficients of 1, n, n^2, ..., each a polynomial in the radius."""


def at_a_pole(polynomial: Sequence[Any], plain: RationalFunction) -> Estimates:
    """Each of the three series has the terms p(n)/radius^n, but for far smaller ones."""
    if plain.order == 0:
        raise NoAnswerError("the class is finite")
    members = Field(fmpz_poly([1])).element(plain.numerator, plain.denominator)
    series = [members, *sums_of(polynomial, members)]
    radius = radius_of(plain.growth_rate())
    require_no_rival(radius, [one.bottom for one in series])
    minimal = fmpq_poly(radius.polynomial)
    (number, a), (first, b), (second, c) = (_weight_of_pole(one, minimal) for one in series)

    def times(*factors: _InN) -> _InN:
        return reduce(partial(_product, minimal), factors)

    def estimate(top: _InN, bottom: _InN) -> Estimate:
        powers = [max((k for k, c in enumerate(one) if c), default=0) for one in (top, bottom)]
        power = powers[0] - powers[1] if top[powers[0]] else 0
        return Estimate(top[powers[0]], bottom[powers[1]], radius, power)

    # The mean is (first/b)/(number/a), and that of the square is (second/c)/(number/a).
    top, bottom = times([a], first), times([b], number)
    square, of_mean = times([a], [b], second, bottom), times([c], top, top)
    variance = [p - q for p, q in zip_longest(square, of_mean, fillvalue=fmpq_poly())]
    return Estimates(estimate(top, bottom), estimate(variance, times([c], bottom, bottom)))


def _product(minimal: fmpq_poly, first: _InN, second: _InN) -> _InN:
    found = [fmpq_poly()] * (len(first) + len(second) - 1)
    for (i, one), (j, other) in product(enumerate(first), enumerate(second)):
        checkpoint()
        found[i + j] = found[i + j] + one * other
    return [coefficient % minimal for coefficient in found]


def _weight_of_pole(function: Element, minimal: fmpq_poly) -> tuple[_InN, fmpq_poly]:
    """Its p(n), as a top and a bottom: to divide at the radius would make the numbers very long.

    In place of x put x (1 - u). Then u^-k adds the binomial coefficient of n + k - 1 over k - 1.
    """

    def in_u(polynomial: fmpz_poly) -> Iterator[fmpq_poly]:
        slope = fmpq_poly(polynomial)
        for power in count():
            checkpoint()
            yield slope * fmpq_poly([0, -1]) ** power % minimal
            slope = slope.derivative() / (power + 1)

    order = next(power for power, c in enumerate(in_u(function.bottom)) if c)
    lowest, *higher = islice(in_u(function.bottom), order, 2 * order + 1)
    # The first terms in u of the function times u^order, all over `scale`.
    quotient: list[fmpq_poly] = []
    scale = fmpq_poly([1])
    for top in islice(in_u(function.top[0]), order) if function else ():
        rest = top * scale - sum(map(mul, higher, reversed(quotient)), fmpq_poly())
        quotient = [c % minimal for c in (*(c * lowest for c in quotient), rest)]
        scale = scale * lowest % minimal
    total, binomial = [fmpq_poly()] * max(1, order), fmpq_poly([1])
    for k, coefficient in enumerate(reversed(quotient), start=1):
        total = [c + coefficient * binomial[power] for power, c in enumerate(total)]
        binomial = binomial * fmpq_poly([k, 1]) / k
    return total, scale
