"""Guessing a linear recurrence with polynomial coefficients."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.formulas import GuessedFunction, GuessedRecurrence, plain
from cayley_tilings.series.relations import relation
from cayley_tilings.support.budget import checkpoint

MOST_FITTED = 400
MOST_DEGREE = 40
_MOST_FITTED_IF_RATIONAL = 60
_WHOLE_TERMS_AHEAD = 20


def guess_recurrence(
    sample: Sample, function: GuessedFunction | None = None
) -> GuessedRecurrence | None:
    """The recurrence of least order, and then least degree, of those that few terms determine.

    If `function` is rational its denominator gives one, which only a smaller one replaces.
    """
    if function is None or not function.is_rational:
        return _lowest(sample, MOST_FITTED)
    weights = [fmpz_poly([weight]) for weight in function.coefficients[1]]
    start = max(len(function.coefficients[0]), sample.offset + len(weights) - 1)
    constant = GuessedRecurrence(function.fitted, function.confirmed, plain(weights), start)
    other = _lowest(sample, min(_MOST_FITTED_IF_RATIONAL, 2 * len(weights)))
    return other if other and other.size < constant.size else constant


def continued(recurrence: GuessedRecurrence, sample: Sample) -> Iterator[Any]:
    """The terms after those of the sample. If those are whole, these end before a fraction."""
    leading, *others = recurrence.polynomials()
    known = [fmpz(term) if sample.is_whole else fmpq(term) for term in sample.padded]
    while divisor := leading(size := len(known)):
        checkpoint()
        rest = sum((p(size) * known[-lag] for lag, p in enumerate(others, 1) if p), fmpz(0))
        term, remainder = divmod(-rest, divisor) if sample.is_whole else (-fmpq(rest) / divisor, 0)
        if remainder:
            return
        known.append(term)
        yield term


def first_size(polynomials: Sequence[fmpz_poly], terms: Sequence[int], offset: int) -> int:
    """The least n from which the terms satisfy the recurrence."""
    size, least = len(terms), offset + len(polynomials) - 1
    while size > least:
        checkpoint()
        if sum(p(size - 1) * terms[size - 1 - lag] for lag, p in enumerate(polynomials) if p):
            break
        size -= 1
    return max(size, least)


def _lowest(sample: Sample, most: int) -> GuessedRecurrence | None:
    """Degree can be traded for order without end, so the search stops one length after a fit."""
    lengths = sample.lengths(most)
    for length in lengths:
        if found := list(_fits(sample, length, length)):
            lower = min(one.order for one in found) // sample.step - 1
            for longer in islice(lengths, 1):
                found += _fits(sample, longer, lower)
            return min(found, key=lambda one: (one.order, one.degree, one.start))
    return None


def _fits(sample: Sample, length: int, most_order: int) -> Iterator[GuessedRecurrence]:
    """A recurrence of degree d is a relation between 1 and the series of n^j a(n) for j <= d. The
    multiple of 1 takes up the sizes at which it does not hold yet."""
    series, core = [fmpz_poly([1])], fmpq_poly(sample.core[:length]).numer().coeffs()
    for power in range(min(MOST_DEGREE, length // 2) + 1):
        series.append(fmpz_poly([n**power * a for n, a in enumerate(core)]))
    fitted, confirmed = sample.split(length)

    def fit(degree: int, order: int, late: int) -> GuessedRecurrence | None:
        found = relation(series[: degree + 2], length, [order + late - 1] + [order] * (degree + 1))
        if not found or len(polynomials := _polynomials(found[1:], sample)) < 2:
            return None
        start = first_size(polynomials, sample.padded, sample.offset)
        recurrence = GuessedRecurrence(fitted, confirmed, plain(polynomials), start)
        if start > sample.offset + fitted:
            return None
        ahead = islice(continued(recurrence, sample), _WHOLE_TERMS_AHEAD)
        return recurrence if len(list(ahead)) == _WHOLE_TERMS_AHEAD else None

    for late in (0, 1, 2) if length < 32 else (length // 16 + 1,):
        degrees_of: dict[int, list[int]] = {}
        for degree in range(len(series) - 1):
            order = (length - late - degree - 1) // (degree + 2)
            degrees_of.setdefault(min(order, most_order), []).append(degree)
        for order, degrees in degrees_of.items():
            if order > 0 and (widest := fit(degrees[-1], order, late)):
                narrower = (fit(degree, order, late) for degree in degrees[:-1])
                yield next(filter(None, narrower), widest)


def _polynomials(operator: Sequence[fmpz_poly], sample: Sample) -> list[fmpz_poly]:
    """The polynomials p_0, p_1, ... in n, without a common factor, for all the terms."""
    polynomials = []
    for lag in range(sample.step * max(q.degree() for q in operator) + 1):
        index = fmpq_poly([-sample.start - lag, 1]) / sample.step  # Of a(n - lag), in the core.
        weights = [] if lag % sample.step else [q[lag // sample.step] for q in operator]
        polynomials.append((fmpq_poly(weights)(index) * sample.step ** len(operator)).numer())
    while polynomials and not polynomials[0]:
        polynomials = [p(fmpz_poly([1, 1])) for p in polynomials[1:]]
    if not polynomials:
        return []
    common = reduce(fmpz_poly.gcd, polynomials, fmpz_poly())
    common *= 1 if polynomials[0].leading_coefficient() > 0 else -1
    return [p // common for p in polynomials]
