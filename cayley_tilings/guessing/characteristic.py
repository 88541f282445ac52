"""The growth that a guessed recurrence or rational function implies."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from flint import arb, arb_mat, fmpz, fmpz_poly

from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.formulas import GuessedFunction, GuessedRecurrence
from cayley_tilings.guessing.growth import Estimate, Growth
from cayley_tilings.guessing.recurrence_fit import continued
from cayley_tilings.series.rational.function import reciprocal
from cayley_tilings.series.roots import complex_roots, precision
from cayley_tilings.support.budget import checkpoint

_BITS = 384
_PERIOD = 60
"""Terms are compared at multiples of this distance, so that short periods do not show."""
_PERIODS = 32
_CORRECTIONS = 10
_SETTLED = 1e-5
_LARGEST_MISFIT = 0.05
_SMOOTH = 1e-3


class _Rate(NamedTuple):
    modulus: arb
    polynomial: fmpz_poly | None
    multiplicity: int

    def estimate(self) -> Estimate:
        exact = None if self.polynomial is None else tuple(map(int, self.polynomial.coeffs()))
        return Estimate(float(self.modulus), 0.0, exact)


def rational_growth(function: GuessedFunction) -> Growth | None:
    """The poles nearest to 0 give the rate, and their order the exponent."""
    with precision(_BITS):
        rates = list(_rates(reciprocal(function.polynomials()[1])))
        if not rates:
            return None
        largest = max(rates, key=lambda rate: rate.modulus.mid())
        tied = [rate for rate in rates if rate.modulus.overlaps(largest.modulus)]
        orders = [rate.multiplicity for rate in tied]
        return Growth(
            f"the {function.kind}",
            Estimate.exactly(int(function.exponential)),
            _named(tied).estimate(),
            Estimate.exactly(max(orders) - 1),
            oscillates=orders.count(max(orders)) > 1,
        )


def recurrence_growth(recurrence: GuessedRecurrence, sample: Sample) -> Growth | None:
    """Every solution grows like n!^k r^n for a k and an r that the Newton polygon lists. Many more
    terms from the recurrence show which of them this solution has, and its exponent."""
    wanted = sample.start + _PERIODS * _PERIOD * sample.step
    more = islice(continued(recurrence, sample), max(0, wanted - len(sample.padded)))
    terms = [*sample.padded, *more]
    if len(terms) < wanted or recurrence.start > wanted // 8:
        return None
    with precision(_BITS):
        choices = [
            (_misfit(terms[:wanted], power, rate.modulus), power, rate)
            for power, polynomial in _edges(recurrence.polynomials())
            for rate in _rates(polynomial)
        ]
        if not choices or not (best := min(choices, key=lambda c: c[0]))[0] < _LARGEST_MISFIT:
            return None
        _, power, rate = best
        rate = _named([r for _, k, r in choices if k == power and r.modulus.overlaps(rate.modulus)])
        peak = _peak(terms, wanted, power, rate.modulus)[0]
        logarithms = {
            size: _reduced(terms, size, power, rate.modulus)
            for size in range(peak, peak // 3, -_PERIOD * sample.step)
        }
        exponent, stretch = _exponent(logarithms)
        left, middle, right = (_reduced(terms, peak - k, power, rate.modulus) for k in (2, 1, 0))
        oscillates = not abs(left - 2 * middle + right) < _SMOOTH
    exact = Estimate.exactly(power)
    return Growth("the recurrence", exact, rate.estimate(), exponent, stretch, oscillates)


def _edges(polynomials: Sequence[fmpz_poly]) -> Iterator[tuple[Fraction, fmpz_poly]]:
    """Each k for which several p_i(n) a(n-i) are largest together, and the equation for r."""
    degrees = {lag: int(p.degree()) for lag, p in enumerate(polynomials) if p}
    lag = 0
    while later := [other for other in degrees if other > lag]:
        slopes = {other: Fraction(degrees[other] - degrees[lag], other - lag) for other in later}
        power = max(slopes.values())
        edge = [lag, *(other for other in later if slopes[other] == power)]
        lags = range(edge[-1], lag - 1, -1)
        leading = [polynomials[i].leading_coefficient() if i in edge else 0 for i in lags]
        yield power, fmpz_poly(leading)
        lag = edge[-1]


def _rates(polynomial: fmpz_poly) -> Iterator[_Rate]:
    """The moduli of the roots, with a minimal polynomial where the root is real."""
    for factor, multiplicity in polynomial.factor()[1]:
        checkpoint()
        mirror = factor(fmpz_poly([0, -1])) * (-1) ** factor.degree()
        for root in complex_roots(factor):
            named = factor if root.real > 0 else mirror
            yield _Rate(abs(root), named if root.imag == 0 else None, multiplicity)


def _named(equal: Sequence[_Rate]) -> _Rate:
    return next((rate for rate in equal if rate.polynomial is not None), equal[0])


def _reduced(terms: Sequence[fmpz], size: int, power: Fraction, rate: arb) -> Any:
    """The logarithm of |a(n)| / (n!^k r^n)."""
    factorials = arb(size + 1).lgamma() * power.numerator / power.denominator
    return arb(abs(terms[size])).log() - factorials - size * rate.log()


def _peak(terms: Sequence[fmpz], end: int, power: Fraction, rate: arb) -> tuple[int, float]:
    sizes = (size for size in range(end - _PERIOD // 2, end) if terms[size])
    heights = ((size, float(_reduced(terms, size, power, rate))) for size in sizes)
    return max(heights, key=lambda pair: pair[1], default=(end - 1, float("nan")))


def _misfit(terms: Sequence[fmpz], power: Fraction, rate: arb) -> float:
    """About the relative error in the rate. A factor n^g cancels out of it."""
    low, middle, high = (_peak(terms, len(terms) // part, power, rate)[1] for part in (4, 2, 1))
    return abs(high - 2 * middle + low) * 4 / len(terms)


def _exponent(
    logarithms: dict[int, Any],
) -> tuple[Estimate | None, tuple[tuple[float, Fraction], ...]]:
    """Fit g log n and a series in n^(-1/q), for the least q at which two lengths of it agree."""
    for root in (1, 2, 3, 4):
        rough, fine = (_fit(logarithms, root, _CORRECTIONS + more) for more in (0, 2))
        if (spread := abs(rough[0] - fine[0])) < _SETTLED:
            simple = Fraction(fine[0]).limit_denominator(24)
            is_simple = abs(simple - fine[0]) < 10 * spread + 1e-12
            powers = (Fraction(k, root) for k in range(root - 1, 0, -1))
            stretch = tuple((c, s) for c, s in zip(fine[1:], powers, strict=False) if abs(c) > 1e-4)
            return Estimate.exactly(simple) if is_simple else Estimate(fine[0], spread), stretch
    return None, ()


def _fit(logarithms: dict[int, Any], root: int, corrections: int) -> list[float]:
    powers = range(root - 1, -corrections - 1, -1)
    sizes = list(logarithms)[: len(powers) + 1]
    matrix = arb_mat([[arb(n).log(), *(arb(n).root(root) ** k for k in powers)] for n in sizes])
    solution = matrix.solve(arb_mat([[logarithms[n]] for n in sizes]), algorithm="approx")
    return [float(entry) for entry in solution.entries()]
