"""The pole nearest to 0 of a quotient of entire functions, with a proof that it has no rival.

Take 1/(2 - e^x). Along the positive axis the denominator first changes sign at log 2 = 0.693.
Round a circle that is a little wider, its argument grows by one turn. So it has no other zero in
that disc, and this one is simple (the argument principle). The numerator is not 0 there:

>>> _, E, _ = CONTEXT.gens()
>>> pole = dominant_pole(ExponentialFunction(E**0, 2 - E))
>>> pole.order, pole.point.str(5, radius=False), pole.weight.str(5, radius=False)
(1, '0.69315', '0.72135')

Balls decide everything, so the constants below bear on whether there is an answer, and never on
what it is.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from flint import acb, arb, fmpq, fmpq_mpoly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.exponential.function import CONTEXT, ExponentialFunction
from cayley_tilings.series.roots import precision
from cayley_tilings.support.budget import checkpoint

_BITS = 384
_HALVINGS = 200
_STRIDE = fmpq(1, 67)
_START = fmpq(1, 1009)  # With a round number, a step or a halving could land on a rational zero.
_FARTHEST = 16
_MARGINS = (fmpq(1, 8), fmpq(1, 128), fmpq(1, 8192))
"""How much wider than the pole the circles are, as a share of its distance from 0."""
_MOST_ARCS = 20_000
_SHORTEST_ARC = fmpq(1, 2**40)


class Pole(NamedTuple):
    """Near `point`, the quotient is about `weight` (1 - x/point)^-`order`. The point is the only
    zero of `factor` between the two `bounds`, and no other pole is as near to 0."""

    point: arb
    order: int
    weight: arb
    factor: fmpq_mpoly
    bounds: tuple[fmpq, fmpq]


def dominant_pole(function: ExponentialFunction) -> Pole:
    """That of `top` over `bottom`, or a `NoAnswerError` that says why none is proved."""
    factors = [(f, int(times)) for f, times in function.bottom.factor()[1] if len(f) > 1]
    if not factors:
        raise NoAnswerError("its exponential generating function is entire, and so has no pole")
    with precision(_BITS):
        found = _first_change_of_sign(function, factors)
        if found is None:
            raise NoAnswerError("no pole of its exponential generating function was found")
        factor, order, bounds = found
        point = _zero_between(function, factor, *bounds)
        # The function is a power series, so the zeros at 0 are no poles.
        expected = 1 + sum(function.order_at_zero(other) for other, _ in factors)
        for margin in _MARGINS:
            radius = (point * (1 + margin)).upper()
            counts = [_zeros_within(function, other, radius) for other, _ in factors]
            if None not in counts and sum(filter(None, counts)) == expected:
                break
        else:
            raise NoAnswerError(
                "no pole of its exponential generating function is proved to be alone nearest to 0"
            )
        top, below = weight_of(function, factor, order)
        weight = _value(function, top, point) / _value(function, below, point)
        if not weight.rel_accuracy_bits() > _HALVINGS // 2:
            raise NoAnswerError(
                "the numerator of its exponential generating function may cancel the nearest pole"
            )
        return Pole(point, order, weight, factor, _inside(point, radius))


def weight_of(
    function: ExponentialFunction, factor: fmpq_mpoly, order: int
) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """Two polynomials whose quotient, at a simple zero of the factor, is the weight of the pole."""
    w, e, x = CONTEXT.gens()

    def without_w(polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return polynomial.derivative("x") + e * polynomial.derivative("E")

    slope = without_w(factor) + w * without_w(function.exponent) * factor.derivative("W")
    return function.top, function.bottom / factor**order * (-x * slope) ** order


def _first_change_of_sign(
    function: ExponentialFunction, factors: list[tuple[fmpq_mpoly, int]]
) -> tuple[fmpq_mpoly, int, tuple[fmpq, fmpq]] | None:
    """A factor, its multiplicity and an interval. That no zero was missed is proved later."""
    low = _START
    while low < _FARTHEST:
        checkpoint()
        high = low + _STRIDE
        changes = [
            (factor, times, (low, high))
            for factor, times in factors
            if _value(function, factor, arb(low)) * _value(function, factor, arb(high)) < 0
        ]
        if changes:
            return min(changes, key=lambda c: _zero_between(function, c[0], *c[2]).mid())
        low = high
    return None


def _zero_between(function: ExponentialFunction, factor: fmpq_mpoly, low: fmpq, high: fmpq) -> arb:
    """A ball that holds a zero, given opposite signs at the two ends."""
    at_low = _value(function, factor, arb(low))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        product = at_low * _value(function, factor, arb(middle))
        if product > 0:
            low = middle
        elif product < 0:
            high = middle
        else:
            break
    return arb(low).union(arb(high))


def _inside(point: arb, radius: arb) -> tuple[fmpq, fmpq]:
    """Short decimals on both sides of the point, between 0 and the radius."""
    scale = 10
    while True:
        below = (point * scale).lower().floor().unique_fmpz()
        above = (point * scale).upper().ceil().unique_fmpz()
        if below and above and arb(fmpq(above, scale)) < radius:
            return fmpq(below, scale), fmpq(above, scale)
        scale *= 10


def _zeros_within(function: ExponentialFunction, factor: fmpq_mpoly, radius: arb) -> int | None:
    """How many zeros lie in a disc round 0, by the turns that the argument makes round its edge.

    The values on the lower half of the edge mirror those on the upper half. That is cut into arcs
    until a ball of the values on each leaves out 0. A ball is convex, so along such an arc the
    argument changes by less than half a turn, and the two ends tell by how much.
    """

    def at(angle: arb) -> Any:
        return _value(function, factor, radius * acb(angle).exp_pi_i())

    arcs, change = [(fmpq(0), fmpq(1))], arb(0)
    for _ in range(_MOST_ARCS):
        checkpoint()
        start, end = arcs.pop()
        values = at(arb(start).union(arb(end)))
        if values.is_finite() and not values.contains(0):
            change += (at(arb(end)) / at(arb(start))).arg()
        elif end - start < _SHORTEST_ARC:
            return None
        else:
            arcs += [(start, (start + end) / 2), ((start + end) / 2, end)]
        if not arcs:
            zeros = (change / arb.pi()).unique_fmpz()
            return None if zeros is None else int(zeros)
    return None


def _value(function: ExponentialFunction, polynomial: fmpq_mpoly, x: Any) -> Any:
    """Of a polynomial in W, E and x, on a real or a complex ball."""

    def total(summed: fmpq_mpoly, w: Any, e: Any) -> Any:
        terms = (c * w ** int(i) * e ** int(j) * x ** int(k) for (i, j, k), c in summed.terms())
        return sum(terms, 0 * x)

    e = x.exp()
    return total(polynomial, total(function.exponent, 1, e).exp(), e)
