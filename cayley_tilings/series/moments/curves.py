"""The mean and the variance from the curve x = r(y) on which an algebraic function is singular."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any

from flint import arb, fmpq, fmpq_poly, fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.algebraic.field import Element
from cayley_tilings.series.algebraic.marked import MarkedFunction
from cayley_tilings.series.algebraic.marks import Marks
from cayley_tilings.series.algebraic.singularity import dominant_singularity
from cayley_tilings.series.moments.estimates import Estimate, Estimates, as_fraction
from cayley_tilings.series.moments.sums import (
    NOT_SIMPLE,
    at_one,
    by_y,
    radius_of,
    require_no_rival,
    sums_of,
)
from cayley_tilings.series.rational.multivariate import coefficients_in_first
from cayley_tilings.series.roots import RealNumber, real_roots
from cayley_tilings.support.budget import checkpoint


def at_a_moving_singularity(function: MarkedFunction, plain: Branch) -> Estimates:
    """With x = e^s and y = e^t on the curve, the terms in n are -s'(0) and -s''(0)."""
    radius = radius_of(dominant_singularity(plain).rate)
    curve = _curve(function.polynomial, radius)

    def by_x(polynomial: Any) -> Any:
        return polynomial.derivative(0) * polynomial.context().gen(0)

    slopes = by_x(curve), by_y(curve), by_x(by_x(curve)), by_x(by_y(curve)), by_y(by_y(curve))
    s, t, ss, st, tt = (fmpq_poly(at_one(slope)) for slope in slopes)
    minimal = fmpq_poly(radius.polynomial)
    mean = Estimate(t % minimal, s % minimal, radius, 1)
    if variance := (ss * t**2 - 2 * st * t * s + tt * s**2) % minimal:
        return Estimates(mean, Estimate(variance, s**3, radius, 1))
    if (slope := as_fraction(mean.top, mean.bottom)) is None:
        raise NoAnswerError("the variance grows more slowly than n, and its limit is not known")
    centre, spread = _limits(function, plain, radius, slope)
    return Estimates(mean if slope else _constant(centre, 1), _constant(spread, slope.q**2))


def _constant(number: RealNumber, divisor: Any) -> Estimate:
    itself = fmpq_poly([0, 1]) % fmpq_poly(number.polynomial)
    return Estimate(itself, fmpq_poly([divisor]), number, 0)


def _curve(polynomial: Sequence[Any], radius: RealNumber) -> Any:
    """The one curve through (radius, 1) on which roots of the equation meet or are infinite. The
    differences of the roots then keep their orders along it, and so does a pole if no root is 0 on
    another curve. So the singularity is of one type for all y near 1."""
    ring = fmpz_mpoly_ctx.get(("F", "x", "y"), "lex")
    whole: Any = sum(
        c.project_to_context(ring) * ring.gen(0) ** k for k, c in enumerate(polynomial)
    )
    checkpoint()
    parts = [whole.discriminant("F").project_to_context(Marks(1).ring), polynomial[-1]]

    def passes(curve: Any) -> bool:
        return not fmpq_poly(at_one(curve)) % fmpq_poly(radius.polynomial)

    zeros = [polynomial[0]] if passes(polynomial[-1]) else []
    curves = {str(f): f for part in parts + zeros for f, _ in notation.factored(part)[1]}
    curve, *others = filter(passes, curves.values())
    if others or passes(curve.derivative(0)):
        raise NoAnswerError(NOT_SIMPLE.format("several curves of singular points meet at y = 1"))
    require_no_rival(radius, list(map(at_one, parts)))
    return curve


def _limits(
    function: MarkedFunction, plain: Branch, radius: RealNumber, slope: fmpq
) -> tuple[RealNumber, RealNumber]:
    """The limits of the mean and the variance of Y = q X - p n, for a statistic X and a slope p/q.

    They exist, so they are the limits at the radius of quotients of series that blow up there.
    That makes them roots of known polynomials, and balls choose among those roots.
    """
    members, number = plain.derivative(0), plain.field.element
    p, q = int(slope.p), int(slope.q)

    def times_n(series: Element, times: int = 1) -> Element:
        for _ in range(times):
            series = plain.slope(series) * number(fmpz_poly([0, 1]))
        return series

    sums, squares = sums_of(function.polynomial, members)
    first = number(q) * sums - number(p) * times_n(members)
    second = number(q * q) * squares - number(2 * p * q) * times_n(sums)
    second += number(p * p) * times_n(members, 2)
    rate, blow_up = dominant_singularity(plain)

    def mean_of(series: Element, weight: Callable[[int], int]) -> arb:
        """A ball for the limit of the mean of weight(Y), which is positive and sums to a series."""

        def beginning(length: int) -> list[int]:
            rows = enumerate(islice(function.coefficients(), length))
            return [
                sum(int(c) * weight(q * int(k) - p * n) for (_, k), c in r.terms()) for n, r in rows
            ]

        if len(equation := series.minimal_polynomial()) > 2:
            own_rate, own = dominant_singularity(Branch(equation, beginning))
            if own_rate.ball.overlaps(rate.ball) and own[:2] == blow_up[:2]:
                return (own.ball / blow_up.ball).real
        raise NoAnswerError("the limit of the variance could not be worked out")

    square = mean_of(second + members, lambda y: y * y + 1) - 1
    shifted = mean_of(second + first + first + members + members, lambda y: (y + 1) ** 2 + 1)
    mean = (shifted - square - 2) / 2
    below = times_n(members, blow_up.order)
    centre, spread = (times_n(one, blow_up.order) / below for one in (first, second))
    return _value(centre, radius, mean), _value(spread - centre * centre, radius, square - mean**2)


def _value(element: Element, radius: RealNumber, ball: arb) -> RealNumber:
    """The limit of an element at the radius, which is known to lie in a ball."""
    both = in_two_variables(element.minimal_polynomial())
    norm = coefficients_in_first(both.resultant(in_two_variables([radius.polynomial]), "x"))
    near = [r for r in real_roots(fmpz_poly([c[0] for c in norm])) if r.ball.overlaps(ball)]
    if len(near) != 1:
        raise NoAnswerError("the limit of the variance could not be worked out")
    return near[0]
