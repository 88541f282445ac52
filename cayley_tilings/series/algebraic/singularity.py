"""Where a branch with no negative terms is singular, and how. docs/solving.md has the proofs.

A root of P(x, F) can be singular only at an *obstacle*: a zero of the discriminant or the leading
coefficient. Many obstacles belong to other roots, so we walk from 0 to each positive one in turn,
stop a small *gap* short of it, and ask whether our branch or a derivative of it blows up there.

For example, take the Catalan numbers, with 1 - F + x F^2 = 0. The one obstacle is s = 1/4:

>>> catalan = Branch([fmpz_poly(c) for c in ([1], [-1], [0, 1])], lambda n: [1, 1, 2][:n])
>>> catalan.discriminant
(-4)*x + 1

There F tends to 2. That is a double root, so F may still be singular, and we turn to the series G
of n a(n). Put x = s (1 - u). The coefficients of 1, G and G^2 in its equation have zeros in u of
these *orders*:

>>> orders = _orders(catalan.equation(1), catalan.discriminant)
>>> orders
{0: 0, 1: 1, 2: 1}

If G is about c u^-power, the largest terms must cancel, so there must be two. That leaves the power
1/2, at which they are the terms in 1 and G^2, an *edge* of Newton's polygon:

>>> _powers(orders), _edge(orders, Fraction(1, 2))
([Fraction(0, 1), Fraction(1, 2)], [0, 2])

The value at the gap is trapped near the root c = 1 of that edge, and stays so all the way to s. So
G is about u^(-1/2), and a(n) ~ n^(-3/2) 4^n / Gamma(1/2):

>>> rate, blow_up = found = dominant_singularity(catalan)
>>> print(rate, blow_up.order, blow_up.power, blow_up.exponent, exact_constant(catalan, found))
4 1 1/2 -3/2 1

Balls decide everything, so the constants below bear on whether and how soon there is an answer, and
never on what it is. Where balls do not decide, `precisely` starts again with twice the precision.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations
from math import pi
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.algebraic.continuation import Path
from cayley_tilings.series.rational.function import X, reciprocal
from cayley_tilings.series.rational.multivariate import coefficients_in_first
from cayley_tilings.series.roots import ImpreciseError, RealNumber, precisely, real_roots

_GAP_SHARE = 4  # Cancellation at the gap may use up one part in so many of the precision.
_LEAST_GAP_BITS = 4  # However high the order of a zero, the walk comes within 1/16 of it.
_TRAP_SHARE = 8  # The smallest trap fixes c to one part in so many of the precision.

_Orders = dict[int, int]
"""For each power of the unknown in an equation, the order of its coefficient's zero at a point."""


class BlowUp(NamedTuple):
    """At a point s, the series of n^`order` a(n) is asymptotic to c (1 - x/s)^-`power`, with c in
    `ball`, and those of lower order are bounded."""

    order: int
    power: Fraction
    ball: acb

    @property
    def exponent(self) -> Fraction:
        """The point adds c n^exponent s^-n / Gamma(power) to a(n)."""
        return self.power - 1 - self.order


class Singularity(NamedTuple):
    """The positive singularity nearest to 0, which is the inverse of `rate`."""

    rate: RealNumber
    blow_up: BlowUp


def dominant_singularity(branch: Branch) -> Singularity:
    """By Pringsheim's theorem the radius of convergence is the first positive singularity."""
    return precisely(lambda: _first_singularity(branch))


def exact_constant(branch: Branch, singularity: Singularity) -> RealNumber:
    """The q-th power of the constant c of the blow-up, where q is the denominator of its power.

    It is a root of the edge. A resultant removes s from that, and the ball picks among the roots.
    """
    rate, (order, power, _) = singularity
    minimal = reciprocal(rate.polynomial)
    equation = branch.equation(order)
    orders = _orders(equation, minimal)
    edge = _edge(orders, power)
    # At x = s (1 - u) the minimal polynomial of s is about u times this.
    unit = -minimal.derivative().left_shift(1)
    terms = [fmpq_poly()] * ((edge[-1] - edge[0]) // power.denominator + 1)
    for j in edge:
        term = equation[j] // minimal ** orders[j] * unit ** orders[j]
        terms[(j - edge[0]) // power.denominator] = fmpq_poly(term) % minimal
    scale = fmpq_poly([fmpq(1, term.denom()) for term in terms]).denom()
    both = in_two_variables([(term * scale).numer() for term in terms])
    norm = coefficients_in_first(both.resultant(in_two_variables([minimal]), "x"))
    candidates = real_roots(fmpz_poly([c[0] for c in norm]))

    def choose() -> RealNumber:
        ball = _first_singularity(branch).blow_up.ball ** power.denominator
        near = [root for root in candidates if ball.real.overlaps(root.ball)]
        near = [root for root in near if len(near) == 1 or ball.real.overlaps(root.refined())]
        if len(near) != 1:
            raise ImpreciseError
        return near[0]

    return precisely(choose)


def rival_turns(branch: Branch, singularity: Singularity) -> list[float]:
    """The angles, in turns, of the upper half of the other singularities that may be as near to 0
    and as strong. With none, the dominant one alone gives the leading term."""

    def rivals() -> list[float]:
        radius, turns = 1 / singularity.rate.refined(), []
        for point, minimal in Path(branch).obstacles:
            is_positive = point.imag == 0 and point.real > 0
            if not (is_positive or point.imag < 0 or abs(point) < radius or abs(point) > radius):
                found = _approached(branch, point, minimal, radius)
                if found and found.exponent >= singularity.blow_up.exponent:
                    turns.append(float(point.mid().arg()) / (2 * pi))
        return turns

    return precisely(rivals)


def radius_of_convergence(branch: Branch, signs_seen: int = 200) -> arb:
    """A guessed series may have negative terms. If an early one is, every obstacle is tried, from
    the nearest outwards, which is far slower than trying the positive ones."""
    if min(branch.terms(signs_seen)) >= 0:
        return precisely(lambda: 1 / _first_singularity(branch).rate.refined())

    def nearest() -> arb:
        upper = [pair for pair in Path(branch).obstacles if not pair[0].imag < 0]
        upper.sort(key=lambda pair: abs(pair[0]).lower())
        return next(abs(z) for z, f in upper if _approached(branch, z, f, abs(z)))

    return precisely(nearest)


def _approached(branch: Branch, point: acb, minimal: fmpz_poly, radius: arb) -> BlowUp | None:
    """How the branch is singular at an obstacle on the edge of a disc in which it is analytic."""
    path, near = Path(branch), point * (1 - _gap(branch, minimal))
    path.walk(near.mid() if point.imag == 0 else near, radius)
    return _blow_up(branch, path, point, minimal)


def _gap(branch: Branch, minimal: fmpz_poly) -> arb:
    """How far short of a root of `minimal` to stop, as a share of its distance from 0. A zero of
    order m cancels m bits of a value for each bit of the gap, so a high order needs a wide one."""
    leading = _multiplicity(minimal, branch.polynomial[-1])
    order = _multiplicity(minimal, branch.discriminant) + branch.degree * leading
    return arb(2) ** -max(_LEAST_GAP_BITS, ctx.prec // (_GAP_SHARE * (order + 1)))


def _first_singularity(branch: Branch) -> Singularity:
    """Walk along the positive axis, and cross each obstacle at which nothing blows up."""
    path = Path(branch)
    positive = [(z, minimal) for z, minimal in path.obstacles if z.imag == 0 and z.real > 0]
    positive.sort(key=lambda pair: pair[0].real.mid())
    least = min(abs(z).lower() for z, _ in path.obstacles)
    path.walk(acb(least * _gap(branch, X.numerator)).mid(), least)
    for point, minimal in positive:
        before, after = ((point * (1 + side * _gap(branch, minimal))).mid() for side in (-1, 1))
        others = (z.real for z, _ in positive if z is not point)
        if not all(other < before.real or other > after.real for other in others):
            raise ImpreciseError
        path.walk(before, point.real)
        if found := _blow_up(branch, path, point, minimal):
            rates = real_roots(reciprocal(minimal))
            rates = [rate for rate in rates if (rate.refined() * point.real).contains(1)]
            if len(rates) != 1:
                raise ImpreciseError
            return Singularity(rates[0], found)
        path.cross(point, after)
    raise NoAnswerError("the series has negative terms, so it counts nothing")


def _blow_up(branch: Branch, path: Path, point: acb, minimal: fmpz_poly) -> BlowUp | None:
    """How the branch is singular at a point that the path has nearly reached, if it is.

    A fractional exponent is at most half the point's multiplicity in the discriminant.
    """
    for order in range((_multiplicity(minimal, branch.discriminant) + 1) // 2 + 1):
        value = path.value_of(branch.derivative(order))
        gap = (1 - path.point / point).real
        power, roots, ball = _behaviour(branch.equation(order), value, gap, point, minimal)
        if power:
            return BlowUp(order, power, ball)
        if roots == 1:  # A simple root is analytic.
            break
    return None


def _behaviour(
    equation: list[fmpz_poly], value: acb, gap: arb, point: acb, minimal: fmpz_poly
) -> tuple[Fraction, int, acb]:
    """The root that has `value` at u = `gap` is about c u^-power as u falls to 0. This gives the
    power, the number of roots in the trap round c, and a ball for c."""
    orders, x = _orders(equation, minimal), acb_poly([point, -point])
    # Each coefficient over the power of u that divides it, for every u up to the gap.
    units = {j: acb_poly(equation[j])(x).right_shift(m)(_up_to(gap)) for j, m in orders.items()}
    for power in _powers(orders):
        scaled = [acb(0)] * len(equation)  # The equation of the root times u^power.
        for j, excess in _excesses(orders, power).items():
            scaled[j] = units[j] * (_up_to(_raised(gap, excess)) if excess else 1)
        start = value * _raised(gap, power)
        # A trap for a blow-up must leave out 0, but a bounded root may tend to it.
        if trap := _trap(acb_poly(scaled), start, abs(start) + (power == 0)):
            return power, *trap
    raise ImpreciseError


def _trap(polynomial: acb_poly, start: acb, scale: arb) -> tuple[int, acb] | None:
    """The number of roots in a disc round `start`, smaller than `scale`, whose edge no root of any
    polynomial in the ball touches (Pellet); and a ball that holds the disc."""
    sizes = [abs(c) for c in polynomial(acb_poly([start.mid(), 1])).coeffs()]
    for halvings in range(ctx.prec // _TRAP_SHARE, 1, -2):
        radius = scale.lower() * arb(2) ** -halvings
        terms = [size * radius**power for power, size in enumerate(sizes)]
        roots = max(range(len(terms)), key=lambda power: terms[power].lower())
        rest = sum(terms[:roots] + terms[roots + 1 :])
        if abs(start - start.mid()) < radius and terms[roots] > rest:
            return roots, start.mid() + acb(_up_to(radius), _up_to(radius))
    return None


def _orders(equation: list[fmpz_poly], minimal: fmpz_poly) -> _Orders:
    return {j: _multiplicity(minimal, c) for j, c in enumerate(equation) if c}


def _powers(orders: _Orders) -> list[Fraction]:
    """0, and the powers at which some root of the equation blows up."""
    pairs = combinations(orders.items(), 2)
    slopes = sorted({Fraction(b - a, j - i) for (i, a), (j, b) in pairs if b > a})
    return [Fraction(0), *(s for s in slopes if len(_edge(orders, s)) > 1)]


def _edge(orders: _Orders, power: Fraction) -> list[int]:
    return [j for j, excess in _excesses(orders, power).items() if not excess]


def _excesses(orders: _Orders, power: Fraction) -> dict[int, Fraction]:
    """The power of u in each term, above the least, when the unknown is u^-power."""
    powers = {j: times - j * power for j, times in orders.items()}
    return {j: own - min(powers.values()) for j, own in powers.items()}


def _multiplicity(factor: fmpz_poly, polynomial: fmpz_poly) -> int:
    """How often a primitive factor divides a polynomial other than 0."""
    times, (quotient, remainder) = 0, divmod(polynomial, factor)
    while not remainder:
        times, (quotient, remainder) = times + 1, divmod(quotient, factor)
    return times


def _up_to(size: arb) -> arb:
    """A ball that holds every number of at most this size."""
    return arb(0, size.upper())


def _raised(base: arb, exponent: Fraction) -> Any:
    return base.root(exponent.denominator) ** exponent.numerator
