"""The leading terms of the mean and the variance of a statistic, from its function F(x, y).

The derivatives by y at 1 give the series of the statistic's sum, and of the sum of its squares.
If F(x, 1) is rational, so are these, and their poles at its radius give everything. Otherwise the
singularity moves with y along a curve x = r(y), whose slope and curvature give the terms in n.
docs/statistics.md has the hypotheses, which are all checked. No statistic may exceed the size.

In the words over two letters, one letter occurs n/2 times on average, with variance n/4:

>>> x, y = Marks(1).ring.gens()
>>> moments_of(MultivariateFunction(x**0, 1 - x - x * y)).to_sympy()
Moments(mean=n/2, variance=n/4)
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from math import gcd
from operator import mul
from typing import Any, NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.algebraic.field import Element, Field
from cayley_tilings.series.algebraic.marked import Marked, MarkedFunction
from cayley_tilings.series.algebraic.marks import Marks, with_values
from cayley_tilings.series.algebraic.singularity import dominant_singularity
from cayley_tilings.series.formulas.leading_term import digits, raised
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction, reciprocal
from cayley_tilings.series.rational.multivariate import MultivariateFunction, coefficients_in_first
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
_NOT_SIMPLE = "the dominant singularity of its function is not simple: {}"
_X = fmpq_poly([0, 1])


class Moments(NamedTuple):
    """The leading terms of the `mean` and the `variance` of a statistic over the members of size n,
    as sympy expressions in `Symbol("n")`. Either is 0 only if it tends to 0."""

    mean: Any
    variance: Any


class Estimate(NamedTuple):
    """weight(root) n^power, which is not negative."""

    weight: fmpq_poly
    root: RealNumber
    power: int

    def to_sympy(self) -> Any:
        from sympy import Symbol, expand, factor_terms

        root = self.root.to_sympy() if self.weight.degree() > 0 else None
        constant = factor_terms(expand(notation.sympy_polynomial(self.weight, root)))
        return constant * Symbol("n") ** self.power

    def written(self, style: Style) -> str:
        """Text and LaTeX give only the digits of a number that a square root does not express."""
        from sympy import latex

        if style == "sympy":
            return str(self.to_sympy())
        if self.weight.degree() < 1 or self.root.polynomial.degree() < 3:
            exact = self.to_sympy()
            return str(latex(exact)) if style == "latex" else str(exact).replace("**", "^")
        constant = digits(lambda: arb_poly(self.weight)(self.root.refined()))
        constant += r"\ldots" if style == "latex" else "..."
        return f"{constant} {raised('n', str(self.power), style)}" if self.power else constant


class Estimates(NamedTuple):
    mean: Estimate
    variance: Estimate

    def to_sympy(self) -> Moments:
        return Moments(self.mean.to_sympy(), self.variance.to_sympy())


def moments_of(function: Marked) -> Estimates:
    """At the sizes that have members, or a `NoAnswerError` that says which hypothesis fails."""
    function, period = _without_period(function)
    if isinstance(function, MarkedFunction):
        polynomial, plain = function.polynomial, function.at([1])
    else:
        polynomial = [-function.numerator, function.denominator]
        plain = RationalFunction(_at_one(function.numerator), _at_one(function.denominator))
    if isinstance(plain, RationalFunction):
        found = _at_a_pole(polynomial, plain)
    else:
        assert isinstance(function, MarkedFunction)
        found = _at_a_moving_singularity(function, plain)
    return Estimates(*(e._replace(weight=e.weight / fmpq(period) ** e.power) for e in found))


def _without_period(function: Marked) -> tuple[Marked, int]:
    """If it is a series in x^d, that with x in place of x^d, and d."""
    if isinstance(function, MarkedFunction):
        parts, sizes = function.polynomial, [n for n, t in enumerate(function.beginning) if t]
    else:
        parts, sizes = [function.numerator, function.denominator], []
    period = gcd(*sizes, *(int(powers[0]) for part in parts for powers in part.monoms()))
    if period < 2:
        return function, 1
    ring = Marks(1).ring
    parts = [ring.from_dict({(i // period, j): c for (i, j), c in p.terms()}) for p in parts]
    if isinstance(function, MarkedFunction):
        return MarkedFunction(parts, function.beginning[::period]), period
    return MultivariateFunction(*parts), period


def _at_one(polynomial: Any) -> fmpz_poly:
    return with_values(polynomial, [1])


def _by_y(polynomial: Any) -> Any:
    """y d/dy, which multiplies each word by its statistic."""
    return polynomial.derivative(1) * polynomial.context().gen(1)


def _sums(polynomial: Sequence[Any], members: Element) -> tuple[Element, Element]:
    """The series of the statistic's sum and of that of its square, by differentiating P = 0."""
    field = members.field

    def value(times_by_y: int, times_by_f: int) -> Element:
        parts, total = list(polynomial), field.element(0)
        for _ in range(times_by_y):
            parts = list(map(_by_y, parts))
        for _ in range(times_by_f):
            parts = [power * part for power, part in enumerate(parts)][1:]
        for part in reversed(parts):
            checkpoint()
            total = total * members + field.element(_at_one(part))
        return total

    if not (slope := -value(0, 1)):
        raise NoAnswerError(_NOT_SIMPLE.format("two roots of its equation meet at y = 1"))
    first, mixed = value(1, 0) / slope, value(1, 1)
    return first, (value(2, 0) + (mixed + mixed + value(0, 2) * first) * first) / slope


def _radius(rate: RealNumber) -> RealNumber:
    def choose() -> RealNumber:
        near = [root for root in roots if (root.refined() * rate.refined()).contains(1)]
        if len(near) != 1:
            raise ImpreciseError
        return near[0]

    roots = real_roots(reciprocal(rate.polynomial))
    return precisely(choose)


def _require_no_rival(radius: RealNumber, polynomials: Sequence[fmpz_poly]) -> None:
    """No root of the polynomials but the radius itself may lie on its circle."""
    factors = {str(f): f for p in [radius.polynomial, *polynomials] for f, _ in p.factor()[1]}
    with precision(_BITS):
        modulus = radius.refined()
        moduli = [abs(root) for factor in factors.values() for root in complex_roots(factor)]
        if sum(not (other < modulus or other > modulus) for other in moduli) > 1:
            raise NoAnswerError(
                "its function may have several singularities as near to 0 as the dominant one"
            )


def _divided(top: fmpq_poly, bottom: fmpq_poly, radius: RealNumber) -> fmpq_poly:
    """The quotient of two polynomials at the radius, as a polynomial in it."""
    checkpoint()
    minimal = fmpq_poly(radius.polynomial)
    return top * (bottom % minimal).xgcd(minimal)[1] % minimal


def _at_a_pole(polynomial: Sequence[Any], plain: RationalFunction) -> Estimates:
    """Each of the three series has the terms p(n)/radius^n, but for far smaller ones."""
    if plain.order == 0:
        raise NoAnswerError("the class is finite")
    members = Field(fmpz_poly([1])).element(plain.numerator, plain.denominator)
    series = [members, *_sums(polynomial, members)]
    radius = _radius(plain.growth_rate())
    _require_no_rival(radius, [one.bottom for one in series])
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
        return Estimate(_divided(above, below, radius), radius, high - low if above else 0)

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
        quotient.append(_divided(rest, bottom[0], radius))
    total, binomial = ring.constant(0), ring.constant(1)
    for k, coefficient in enumerate(reversed(quotient), start=1):
        total += binomial * sum(c * x**degree for degree, c in enumerate(coefficient.coeffs()))
        binomial = binomial * (n + k) / k
    return total


def _at_a_moving_singularity(function: MarkedFunction, plain: Branch) -> Estimates:
    """With x = e^s and y = e^t on the curve, the terms in n are -s'(0) and -s''(0)."""
    radius = _radius(dominant_singularity(plain).rate)
    curve = _curve(function.polynomial, radius)

    def by_x(polynomial: Any) -> Any:
        return polynomial.derivative(0) * polynomial.context().gen(0)

    slopes = by_x(curve), _by_y(curve), by_x(by_x(curve)), by_x(_by_y(curve)), _by_y(_by_y(curve))
    s, t, ss, st, tt = (fmpq_poly(_at_one(slope)) for slope in slopes)
    mean = _divided(t, s, radius)
    variance = _divided(ss * mean**2 - 2 * st * mean + tt, s, radius)
    if variance:
        return Estimates(Estimate(mean, radius, 1), Estimate(variance, radius, 1))
    if mean.degree() > 0:
        raise NoAnswerError("the variance grows more slowly than n, and its limit is not known")
    centre, spread = _limits(function, plain, radius, mean[0])
    return Estimates(
        Estimate(mean, radius, 1)
        if mean
        else Estimate(_X % fmpq_poly(centre.polynomial), centre, 0),
        Estimate(_X % fmpq_poly(spread.polynomial) / mean[0].q ** 2, spread, 0),
    )


def _curve(polynomial: Sequence[Any], radius: RealNumber) -> Any:
    """The one curve through (radius, 1) on which roots of the equation meet or are infinite. The
    differences of the roots then keep their orders along it, and so does a pole if no root is 0 on
    another curve. So the singularity is of one type for all y near 1."""
    ring = fmpz_mpoly_ctx.get(("F", "x", "y"), "lex")
    whole: Any = sum(c.project_to_context(ring) * ring.gen(0) ** k for k, c in enumerate(polynomial))
    checkpoint()
    parts = [whole.discriminant("F").project_to_context(Marks(1).ring), polynomial[-1]]

    def passes(curve: Any) -> bool:
        return not fmpq_poly(_at_one(curve)) % fmpq_poly(radius.polynomial)

    zeros = [polynomial[0]] if passes(polynomial[-1]) else []
    curves = {str(f): f for part in parts + zeros for f, _ in notation.factored(part)[1]}
    curve, *others = filter(passes, curves.values())
    if others or passes(curve.derivative(0)):
        raise NoAnswerError(_NOT_SIMPLE.format("several curves of singular points meet at y = 1"))
    _require_no_rival(radius, list(map(_at_one, parts)))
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

    sums, squares = _sums(function.polynomial, members)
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
