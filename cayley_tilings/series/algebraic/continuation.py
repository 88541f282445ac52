"""Following a branch away from 0, in ball arithmetic at the working precision."""

from __future__ import annotations

from typing import Any

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.field import Element
from cayley_tilings.series.roots import ImpreciseError, complex_roots
from cayley_tilings.support.budget import checkpoint

_STRIDE = 0.4837  # Of the radius. A round number would often land on an obstacle.


class Path:
    """A point, and there the value of T: the branch times its polynomial's leading coefficient.

    Only at the `obstacles`, each given with its minimal polynomial, can a root be singular.
    """

    def __init__(self, branch: Branch) -> None:
        self._branch, self.point, self._value = branch, acb(0), acb(0)
        factors = (branch.discriminant * branch.polynomial[-1]).factor()[1]
        self.obstacles = [(z, f) for f, _ in factors if f[0] for z in complex_roots(f)]

    def value_of(self, element: Element) -> acb:
        top = acb_poly([acb_poly(entry)(self.point) for entry in element.top])
        return top(self._value) / acb_poly(element.bottom)(self.point)

    def walk(self, target: acb, analytic_within: arb) -> None:
        """Go straight to a point. The branch is known to be analytic within a distance of 0."""
        for _ in range(ctx.prec):
            if self._is_clear_to(target):
                return self._jump(target.real)
            radius = max(self._clearance(), (analytic_within - abs(self.point)).lower())
            way = target - self.point
            if abs(way) < 0.6 * radius:  # More than a stride, so that no last step is tiny.
                return self._step(target, radius)
            self._step((self.point + way * radius * _STRIDE / abs(way)).mid(), radius)
        raise ImpreciseError

    def cross(self, obstacle: acb, target: acb) -> None:
        """Step over a nearby obstacle at which the branch is analytic."""
        self._step(target, self._clearance(but=obstacle))

    def _clearance(self, but: acb | None = None) -> arb:
        others = [z for z, _ in self.obstacles if z is not but]
        if self.point != 0:
            others.append(acb(0))
        return min(abs(z - self.point).lower() for z in others)

    def _is_clear_to(self, target: acb) -> bool:
        """Whether both ends are exact and real, and no obstacle lies between them."""
        if not all(z.is_exact() and z.imag == 0 and z != 0 for z in (self.point, target)):
            return False
        low, high = sorted([self.point.real, target.real])
        real = [arb(0), *(z.real for z, _ in self.obstacles if z.imag == 0)]
        return all(z < low or z > high for z in real)

    def _jump(self, target: arb) -> None:
        """Between obstacles the real roots keep their order."""
        roots = self._real_roots(self.point.real)
        near = [index for index, root in enumerate(roots) if self._value.real.overlaps(root)]
        if len(near) != 1:
            raise ImpreciseError
        self.point, self._value = acb(target), acb(self._real_roots(target)[near[0]])

    def _real_roots(self, point: arb) -> list[arb]:
        mantissa, exponent = point.man_exp()
        exact = mantissa * fmpq(2) ** int(exponent)
        roots = complex_roots(fmpq_poly([c(exact) for c in self._branch.monic]).numer())
        return sorted((root.real for root in roots if root.imag == 0), key=arb.mid)

    def _step(self, target: acb, radius: arb) -> None:
        """Sum the Taylor series in a disc where the branch is analytic. Every root is bounded there
        (Fujiwara), which bounds the tail (Cauchy)."""
        monic, degree = self._branch.monic, self._branch.degree
        ratio = abs(target - self.point) / radius
        if not radius > 0 or not ratio < 0.75:
            raise ImpreciseError
        reach = abs(self.point) + radius
        bound = 2 * max(
            (1 + _majorant(c, reach)).root(degree - power).upper()
            for power, c in enumerate(monic[:-1])
        )
        polynomial = acb_poly([acb_poly(c)(target) for c in monic])
        length = 2
        while length <= ctx.prec:
            error = arb(0, (bound * ratio.upper() ** length / (1 - ratio)).upper())
            if error.rad() < 1:
                estimate = self._taylor(length, radius)((target - self.point) / radius)
                ball = estimate + acb(error, error)
                value = _refined(polynomial, ball)
                if value is not ball or error.rad() < estimate.rad():  # Or more terms cannot help.
                    self.point, self._value = target, value
                    return
            length *= 2
        raise ImpreciseError

    def _taylor(self, length: int, radius: arb) -> acb_poly:
        """The first terms in z of the value at the point plus z times the radius."""
        shift = acb_poly([self.point, radius])
        if self.point == 0:
            exact = self._branch.series(length).mul_low(self._branch.polynomial[-1], length)
            return acb_poly([c * radius**size for size, c in enumerate(exact.coeffs())])
        monic = [acb_poly(c)(shift) for c in self._branch.monic]
        slope = [power * c for power, c in enumerate(monic)][1:]
        series, known = acb_poly([self._value]), 1
        inverse = acb_poly([1 / acb_poly([c(0) for c in slope])(self._value)])
        while known < length:  # Newton's method, leaving out the terms that are known to cancel.
            checkpoint()
            if half := known // 2:
                excess = (_at(slope, series, known) * inverse).right_shift(half).truncate(half)
                inverse -= (excess * inverse).truncate(half).left_shift(half)
            error = _at(monic, series, 2 * known).right_shift(known)
            series -= (error * inverse).truncate(known).left_shift(known)
            known *= 2
        return series


def _at(coefficients: list[acb_poly], series: acb_poly, length: int) -> Any:
    value = acb_poly([])
    for coefficient in reversed(coefficients):
        value = (value * series + coefficient).truncate(length)
    return value


def _majorant(polynomial: fmpz_poly, reach: arb) -> Any:
    return fmpz_poly([abs(c) for c in polynomial.coeffs()])(reach)


def _refined(polynomial: acb_poly, ball: acb) -> acb:
    """Shrink a ball round the root that is known to lie in it, while Newton's method does."""
    slope = polynomial.derivative()
    while True:
        checkpoint()
        better = ball.mid() - polynomial(ball.mid()) / slope(ball)
        if not (better.is_finite() and 2 * better.rad() < ball.rad()):
            return ball
        ball = better
