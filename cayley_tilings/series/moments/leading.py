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

from math import gcd

from flint import fmpq

from cayley_tilings.series.algebraic.marked import Marked, MarkedFunction
from cayley_tilings.series.algebraic.marks import Marks
from cayley_tilings.series.moments.curves import at_a_moving_singularity
from cayley_tilings.series.moments.estimates import Estimates
from cayley_tilings.series.moments.poles import at_a_pole
from cayley_tilings.series.moments.sums import (
    at_one,
)
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.multivariate import MultivariateFunction


def moments_of(function: Marked) -> Estimates:
    """At the sizes that have members, or a `NoAnswerError` that says which hypothesis fails."""
    function, period = _without_period(function)
    if isinstance(function, MarkedFunction):
        polynomial, plain = function.polynomial, function.at([1])
    else:
        polynomial = [-function.numerator, function.denominator]
        plain = RationalFunction(at_one(function.numerator), at_one(function.denominator))
    if isinstance(plain, RationalFunction):
        found = at_a_pole(polynomial, plain)
    else:
        assert isinstance(function, MarkedFunction)
        found = at_a_moving_singularity(function, plain)
    return Estimates(*(e._replace(top=e.top / fmpq(period) ** e.power) for e in found))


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
