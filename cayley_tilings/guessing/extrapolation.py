"""Estimates of growth from the terms alone: extrapolated ratios, and differential approximants."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, pairwise, product
from statistics import median

from flint import arb, fmpq_poly, fmpz_mat, fmpz_poly

from cayley_tilings.guessing.evidence import Sample, height
from cayley_tilings.guessing.growth import EXPONENTIAL, THE_BASIS, UNKNOWN, Bounds, Estimate, Growth
from cayley_tilings.series.roots import complex_roots, precision
from cayley_tilings.support.budget import checkpoint

FEWEST_TERMS = 8
_BITS = 256
_ROUNDING = 1e-14
_MOST_CORRECTIONS = 12
_MOST_APPROXIMATED = 48
_MOST_APPROXIMATED_BITS = 10_000
_WIDEST_RATE = 0.2
_WIDEST_EXPONENT = 1.0
_LEAST_FACTORIAL_POWER = 0.25


def estimated_growth(sample: Sample, bounds: Bounds = UNKNOWN) -> Growth | None:
    """The sharper of the two methods, of those that stay within the bounds."""
    core = [abs(term) for term in sample.core]
    if len(core) < FEWEST_TERMS or not any(core[len(core) * 3 // 4 :]):
        return None
    sizes = range(sample.start, len(sample.padded), sample.step)
    with precision(_BITS):
        is_known = bounds.least[0] == bounds.most[0]
        if is_known:
            power = Estimate.exactly(Fraction(bounds.most[0]))
        elif not bounds.admit(power := _factorial_power(_ratios(core, sizes))):
            return None
        found = []
        if power.polynomial:
            exact = Fraction(-power.polynomial[0], power.polynomial[1])
            found.append(_by_ratios(core, sizes, exact))
            found.append(_by_approximants(core, sizes, exact))
    usable = [
        (bounds.nearest(power, growth.rate), growth)
        for growth in found
        if growth and growth.rate and bounds.admit(power, growth.rate)
    ]
    if not usable:
        method = THE_BASIS if is_known else "extrapolated ratios"
        return Growth(method, power) if power.value else None
    (rate, best), *others = sorted(usable, key=lambda pair: pair[0].spread)
    exponent = best.exponent
    for other_rate, other in others:
        rate = _widened(rate, other_rate)
        exponent = exponent and _widened(exponent, other.exponent or exponent)
    rest = tuple(replace(other, rate=other_rate) for other_rate, other in others)
    return replace(best, rate=rate, exponent=exponent, others=rest)


def _widened(estimate: Estimate, other: Estimate) -> Estimate:
    """If two methods disagree by more than their spreads, the sharper one claims too much."""
    distance = abs(estimate.value - other.value)
    return (
        replace(estimate, spread=distance)
        if distance > estimate.spread + other.spread
        else estimate
    )


def _ratios(core: Sequence[int], sizes: range, power: Fraction = Fraction(0)) -> dict[int, arb]:
    """The logarithms of the ratios of a(n) / n!^k, for one step in n, after the last 0."""
    first = max((index + 1 for index, term in enumerate(core) if not term), default=0)
    logarithms = {
        size: arb(term).log() - arb(size + 1).lgamma() * power.numerator / power.denominator
        for size, term in zip(sizes[first:], core[first:], strict=True)
    }
    return {n: (logarithms[n] - logarithms[m]) / (n - m) for m, n in pairwise(logarithms)}


def _factorial_power(ratios: dict[int, arb]) -> Estimate:
    """The ratios of n!^k r^n grow like n^k."""
    slopes = {n: n * (ratios[n] - ratios[m]) / (n - m) for m, n in pairwise(ratios)}
    power = _limit(slopes)
    if power is None or power.value - power.spread < _LEAST_FACTORIAL_POWER:
        return EXPONENTIAL
    simple = Fraction(power.value).limit_denominator(2 if power.spread > 1e-3 else 6)
    is_simple = abs(simple - power.value) < min(0.1, 2 * power.spread + 1e-9)
    return Estimate.exactly(simple) if is_simple else power


def _by_ratios(core: Sequence[int], sizes: range, power: Fraction) -> Growth | None:
    ratios = _ratios(core, sizes, power)
    rate = _limit({size: ratio.exp() for size, ratio in ratios.items()})
    slopes = {n: n * m * (ratios[m] - ratios[n]) / (n - m) for m, n in pairwise(ratios)}
    return _growth("extrapolated ratios", power, rate, _limit(slopes))


def _limit(values: dict[int, arb]) -> Estimate | None:
    """Extrapolate by polynomials in 1/n or its square root, through every value or every other.

    The spread is how far the result moves with the degree, and without the last values. The
    choice with the least spread wins.
    """
    sizes = list(values)
    ends = sorted({len(sizes) - drop for drop in (0, 1, 2, len(sizes) // 4)}, reverse=True)
    found = []
    for root, stride in product((1, 2), (1, 2)) if len(sizes) > 4 else ():
        checkpoint()
        tables = [_neville(values, sizes[:end][::-stride], root) for end in ends]
        for degree in range(1, min(map(len, tables))):
            value = tables[0][degree]
            nearby = [table[degree] for table in tables] + tables[0][degree - 1 : degree + 2]
            found.append(Estimate(value, max(_ROUNDING, *(abs(value - x) for x in nearby))))
    finite = (one for one in found if math.isfinite(one.value + one.spread))
    return min(finite, key=lambda one: one.spread, default=None)


def _neville(values: dict[int, arb], sizes: Sequence[int], root: int) -> list[float]:
    """The values at 0 of the polynomials in n^(-1/root) through the first 1, 2, ... points."""
    sizes = sizes[: _MOST_CORRECTIONS + 1]
    scales, row = [arb(size).root(root) for size in sizes], [values[size] for size in sizes]
    limits = []
    for width in range(1, len(sizes) + 1):
        limits.append(float(row[0].mid()))
        row = [
            (scales[i] * row[i] - scales[i + width] * row[i + 1]) / (scales[i] - scales[i + width])
            for i in range(len(row) - 1)
        ]
    return limits


def _by_approximants(core: Sequence[int], sizes: range, power: Fraction) -> Growth | None:
    if power.denominator > 1 or power > 2:
        return None
    lengths = accumulate(map(height, core[:_MOST_APPROXIMATED]))
    sizes = sizes[: sum(bits <= _MOST_APPROXIMATED_BITS for bits in lengths)]
    scaled = [
        term * math.perm(sizes[-1], sizes[-1] - size) ** power.numerator
        for size, term in zip(sizes, core, strict=False)
    ]
    below = fmpq_poly(scaled).denom()
    approximants = list(_singularities([int(term * below) for term in scaled]))
    if len(approximants) < 4:
        return None
    # An approximant may have stray singularities, so each gives the one nearest to the consensus.
    firsts = sorted(max(singularities)[0] for singularities in approximants)
    thirds = zip(firsts, firsts[len(firsts) // 3 :], strict=False)
    consensus = sum(min(thirds, key=lambda ends: ends[1] / ends[0])) / 2
    found = [min(pairs, key=lambda pair: abs(pair[0] - consensus)) for pairs in approximants]
    rate = _middle([rate ** (1 / sizes.step) for rate, _ in found])
    return _growth("differential approximants", power, rate, _middle([g for _, g in found]))


def _singularities(terms: Sequence[int]) -> Iterator[list[tuple[float, float]]]:
    """Fit Q_0 F + Q_1 DF + ... + Q_K D^K F = P, where D = x d/dx, in several shapes. Each
    positive root of Q_K gives a rate, and Q_(K-1) the exponent that goes with it."""
    for order, free, unused in product((1, 2, 3), (0, 1, 2, 3), (0, 1)):
        checkpoint()
        rows = range(free, len(terms) - unused)  # P takes up the first rows.
        shape = [divmod(k, order + 1) for k in range(len(rows) + 1)]
        if len(shape) < 3 * (order + 1):
            continue
        matrix = [
            [(n - lag) ** (order - j) * terms[n - lag] if n >= lag else 0 for lag, j in shape]
            for n in rows
        ]
        kernel = fmpz_mat(matrix).nullspace()[0]
        weights = [kernel[k, 0] for k in range(len(shape))]
        top, below = (fmpz_poly(weights[j :: order + 1]) for j in (0, 1))
        roots = complex_roots(top) if top.degree() > 0 else []
        pairs = [
            (float(1 / x), float(below(x) / (x * top.derivative()(x))) - order)
            for x in (root.real for root in roots if root.imag == 0 and root.real > 0)
        ]
        if pairs := [pair for pair in pairs if pair[0] and math.isfinite(sum(pair))]:
            yield pairs


def _middle(values: Sequence[float]) -> Estimate:
    """The median, and the distance from it within which three quarters lie."""
    centre = median(values)
    distances = sorted(abs(value - centre) for value in values)
    return Estimate(centre, max(_ROUNDING, distances[len(values) * 3 // 4]))


def _growth(
    method: str, power: Fraction, rate: Estimate | None, exponent: Estimate | None
) -> Growth | None:
    if rate is None or not rate.spread < _WIDEST_RATE * rate.value:
        return None
    settled = exponent is not None and exponent.spread < _WIDEST_EXPONENT
    return Growth(method, Estimate.exactly(power), rate, exponent if settled else None)
