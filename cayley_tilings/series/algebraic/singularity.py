"""Where a branch with no negative terms is singular, and how. See docs/algebraic.md."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from math import pi
from typing import Any, NamedTuple, TypeVar

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.algebraic.continuation import ImpreciseError, Path
from cayley_tilings.series.rational.bivariate import coefficients_in_first
from cayley_tilings.series.rational.function import reciprocal
from cayley_tilings.series.roots import RealNumber, precision, real_roots

_PRECISIONS = [256 << doublings for doublings in range(8)]
_T = TypeVar("_T")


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
    return _precisely(lambda: _first_singularity(branch))


def exact_constant(branch: Branch, singularity: Singularity) -> RealNumber:
    """The q-th power of the constant c of the blow-up, where q is the denominator of its power."""
    rate, (order, power, _) = singularity
    minimal = reciprocal(rate.polynomial)
    equation = branch.equation(order)
    orders = [_multiplicity(minimal, c) for c in equation]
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

    return _precisely(choose)


def rival_turns(branch: Branch, singularity: Singularity) -> list[float]:
    """The angles, in turns, of the upper half of the other singularities that may be as near to 0
    and as strong. With none, the dominant one alone gives the leading term."""

    def rivals() -> Iterator[float]:
        radius = 1 / singularity.rate.refined()
        for point, minimal in Path(branch).obstacles:
            is_positive = point.imag == 0 and point.real > 0
            if not (is_positive or point.imag < 0 or abs(point) < radius or abs(point) > radius):
                path = Path(branch)
                near = point * (1 - _closeness())
                path.walk(near.mid() if point.imag == 0 else near, radius)
                found = _blow_up(branch, path, point, minimal)
                if found and found.exponent >= singularity.blow_up.exponent:
                    yield float(point.mid().arg()) / (2 * pi)

    return _precisely(lambda: list(rivals()))


def _precisely(question: Callable[[], _T]) -> _T:
    for bits in _PRECISIONS:
        try:
            with precision(bits):
                return question()
        except ImpreciseError:
            continue
    raise NoAnswerError("the singularities of the generating function could not be separated")


def _closeness() -> arb:
    return arb(2) ** -(ctx.prec // 8)


def _first_singularity(branch: Branch) -> Singularity:
    path = Path(branch)
    positive = [(z, minimal) for z, minimal in path.obstacles if z.imag == 0 and z.real > 0]
    positive.sort(key=lambda pair: pair[0].real.mid())
    least = min(abs(z).lower() for z, _ in path.obstacles)
    path.walk(acb(least * _closeness()).mid(), least)
    for point, minimal in positive:
        before, after = ((point * (1 + side * _closeness())).mid() for side in (-1, 1))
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
    gap = (1 - path.point / point).real
    for order in range((_multiplicity(minimal, branch.discriminant) + 1) // 2 + 1):
        equation, value = branch.equation(order), path.value_of(branch.derivative(order))
        orders = [_multiplicity(minimal, c) for c in equation]
        # Each coefficient over the power of u that divides it, for x = s (1 - u) up to the point.
        units = [
            acb_poly(c)(acb_poly([point, -point])).right_shift(max(0, times))(arb(0, gap.upper()))
            for c, times in zip(equation, orders, strict=True)
        ]
        for power in _slopes(orders):
            scaled = [acb(0)] * len(equation)
            for j, excess in _excesses(orders, power).items():
                scaled[j] = units[j] * (arb(0, _power(gap, excess).upper()) if excess else 1)
            start = value * _power(gap, power)
            if trap := _trap(acb_poly(scaled), start, abs(start) + (power == 0)):
                break
        else:
            raise ImpreciseError
        roots, ball = trap
        if power:
            return BlowUp(order, power, ball)
        if roots == 1:  # A simple root is analytic.
            break
    return None


def _trap(polynomial: acb_poly, start: acb, scale: arb) -> tuple[int, acb] | None:
    """The number of roots in a disc round `start`, smaller than `scale`, whose edge no root of any
    polynomial in the ball touches (Pellet); and a ball that holds the disc."""
    sizes = [abs(c) for c in polynomial(acb_poly([start.mid(), 1])).coeffs()]
    for halvings in range(ctx.prec // 8, 1, -2):
        radius = scale.lower() * arb(2) ** -halvings
        terms = [size * radius**power for power, size in enumerate(sizes)]
        roots = max(range(len(terms)), key=lambda power: terms[power].lower())
        rest = sum(terms[:roots] + terms[roots + 1 :])
        if abs(start - start.mid()) < radius and terms[roots] > rest:
            return roots, start.mid() + acb(arb(0, radius.upper()), arb(0, radius.upper()))
    return None


def _slopes(orders: list[int]) -> list[Fraction]:
    """0, and the powers at which some root of the equation blows up (Newton's polygon)."""
    pairs = combinations([(j, times) for j, times in enumerate(orders) if times >= 0], 2)
    slopes = sorted({Fraction(b - a, j - i) for (i, a), (j, b) in pairs if b > a})
    return [Fraction(0), *(s for s in slopes if len(_edge(orders, s)) > 1)]


def _edge(orders: list[int], power: Fraction) -> list[int]:
    return [j for j, excess in _excesses(orders, power).items() if not excess]


def _excesses(orders: list[int], power: Fraction) -> dict[int, Fraction]:
    """The power of u in each term, above the least, when the unknown is u^-power."""
    powers = {j: times - j * power for j, times in enumerate(orders) if times >= 0}
    return {j: own - min(powers.values()) for j, own in powers.items()}


def _multiplicity(factor: fmpz_poly, polynomial: fmpz_poly) -> int:
    """How often a primitive factor divides a polynomial, or -1 if that is 0."""
    if not polynomial:
        return -1
    times, (quotient, remainder) = 0, divmod(polynomial, factor)
    while not remainder:
        times, (quotient, remainder) = times + 1, divmod(quotient, factor)
    return times


def _power(base: arb, exponent: Fraction) -> Any:
    return base.root(exponent.denominator) ** exponent.numerator
