"""Guessing a rational or algebraic generating function, ordinary or exponential."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from math import factorial, inf

from flint import fmpq, fmpq_poly, fmpz_poly

from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.formulas import GuessedFunction, plain, plain_term
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.field import primitive
from cayley_tilings.series.relations import relation
from cayley_tilings.series.truncated import value_at
from cayley_tilings.support.budget import reserve

MOST_FITTED = 400
MOST_FITTED_IF_RATIONAL = 4000
MOST_DEGREE = 16
_SPLITS = 24


def guess_function(
    sample: Sample, exponential: bool = False, most_bits: float = inf
) -> GuessedFunction | None:
    """The equation that the fewest terms determine, if all the others satisfy it. One whose
    coefficients have more than `most_bits` may be missed."""
    for length in sample.lengths(MOST_FITTED if exponential else MOST_FITTED_IF_RATIONAL):
        core = _series(sample.padded, exponential, sample.start, sample.step, length)
        for found in _equations(core, length, most_bits):
            polynomial = _for_all_sizes(found, sample, exponential)
            known = identifying_length(polynomial, sample.padded, exponential)
            if known is not None:
                beginning = tuple(map(plain_term, sample.padded[: max(known, sample.start + 3)]))
                fitted, confirmed = sample.split(length)
                return GuessedFunction(
                    fitted, confirmed, plain(polynomial), beginning, exponential, sample.is_whole
                )
    return None


def identifying_length(
    polynomial: Sequence[fmpz_poly], terms: Sequence[int], exponential: bool
) -> int | None:
    """How many terms single out a root of P(x, F), or None unless a root has all the terms.

    If dP/dF starts at x^v, then v + 1 terms single the root out, and the term of size n first
    shows in P at x^(n + v). That is Hensel's lemma.
    """
    slope = [power * coefficient for power, coefficient in enumerate(polynomial)][1:]
    length = 0
    while length < len(terms):  # Most false equations fail early, where it is cheap.
        length = min(len(terms), 4 * length + 32)
        series = _series(terms, exponential, 0, 1, length)
        if _value(polynomial, series, length):
            return None
    lowest = next((v for v, c in enumerate(_value(slope, series, length).coeffs()) if c), None)
    if lowest is None and len(slope) == 1:
        lowest = next(v for v, c in enumerate(slope[0].coeffs()) if c)
    if lowest is None or _value(polynomial, series, length + lowest):
        return None
    return lowest + 1


def _equations(series: fmpq_poly, length: int, most_bits: float) -> Iterator[list[fmpz_poly]]:
    """Equations that hold for so many terms, by increasing degree in F."""
    scale = series.denom()
    powers = [fmpz_poly([scale]), series.numer()]
    # The numerator may be far longer than the denominator, or far shorter.
    splits = _SPLITS if length <= 100 else 4
    for above in sorted({(length - 1) * k // splits for k in range(splits)}):
        if found := relation(powers, length, [above, length - 2 - above], most_bits):
            yield found
    power = series
    for degree in range(2, min(MOST_DEGREE + 1, length // 2) if length <= MOST_FITTED else 0):
        power = power.mul_low(series, length)
        common = scale.lcm(power.denom())
        powers = [one * (common // scale) for one in powers] + [(power * common).numer()]
        scale = common
        found = relation(powers, length, length // (degree + 1) - 1, most_bits)
        if found and found[-1]:
            yield found


def _for_all_sizes(found: list[fmpz_poly], sample: Sample, exponential: bool) -> list[fmpz_poly]:
    """From the equation of the core G, that of F = head + x^start G(x^step)."""
    head = _series(sample.padded, exponential, 0, 1, sample.start)
    polynomial: list[fmpq_poly] = []
    for lower, coefficient in enumerate(reversed(found)):
        spread = coefficient(fmpz_poly([0] * sample.step + [1])).left_shift(sample.start * lower)
        polynomial = [
            shifted - head * kept
            for shifted, kept in zip(
                [fmpq_poly(spread), *polynomial], [*polynomial, fmpq_poly()], strict=True
            )
        ]
    scale = reduce(lambda common, p: common.lcm(p.denom()), polynomial, head.denom())
    whole = primitive([(p * scale).numer() for p in polynomial])
    return [notation.sign(whole[-1]) * p for p in whole]


def _series(
    terms: Sequence[int], exponential: bool, start: int, step: int, length: int
) -> fmpq_poly:
    sizes = range(start, len(terms), step)[:length]
    if not exponential or not sizes:
        return fmpq_poly([terms[size] for size in sizes])
    reserve(len(sizes) * sizes[-1] * sizes[-1].bit_length() / 2)
    scaled, weight = [], 1
    for size in range(sizes[-1], start - 1, -1):
        scaled.append(terms[size] * weight)
        weight *= size
    return fmpq_poly(scaled[::-step]) * fmpq(1, factorial(sizes[-1]))


def _value(polynomial: Sequence[fmpz_poly], series: fmpq_poly, length: int) -> fmpq_poly:
    reserve(2 * length * series.numer().height_bits())
    value: fmpq_poly = value_at(polynomial, series, length)
    return value
