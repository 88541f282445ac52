"""Guessing an exponential generating function that is built from e^x, or from sin x and cos x.

A quotient is a linear relation: the Fubini numbers have (2 - e^x) F - 1 = 0. The Bell numbers have
no such relation between F and 1, but they have one between F' and F, namely F' - e^x F = 0. So
F'/F = e^x, whose integral e^x - 1 is the exponent of W. A last relation, among F, 1 and W, gives
the function:

>>> guess_exponential(Sample([1, 1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975, 678570]))
E(x) = exp(e^x - 1)
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import count
from typing import TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.formulas import GuessedElementary
from cayley_tilings.series.exponential import function, trigonometric
from cayley_tilings.series.exponential.elementary import (
    ElementaryFunction,
    exact,
    series_of,
    with_terms,
)
from cayley_tilings.series.exponential.function import CONTEXT, ExponentialFunction
from cayley_tilings.series.exponential.trigonometric import TrigonometricFunction
from cayley_tilings.series.relations import relation

MOST_FITTED = 100
MOST_DEGREE = 6
"""In e^x, or in sin x and cos x. Only the number of terms limits the degree in x."""
_MOST_SEEN = 3 * MOST_FITTED  # Zeros count as seen, but not as fitted.
_MOST_BITS = 256  # Of a coefficient. A longer one is no formula that anybody wants.

_F = TypeVar("_F", bound=ElementaryFunction)
_ONE = fmpq_poly([1])
_Monomials = list[tuple[fmpq_mpoly, fmpq_poly]]
"""Each with its series."""


def guess_exponential(sample: Sample) -> ExponentialFunction | None:
    """A function that some of the terms determine and all the others confirm. It, or else its
    derivative, is R or R + S W, where R and S are rational in x and e^x."""
    length = max(sample.lengths(MOST_FITTED), default=0)
    candidates = _Fit(sample, length).exponential() if _can_fit(sample, length) else ()
    return next((one for one in candidates if has_terms(one, sample.padded)), None)


def guess_elementary(sample: Sample) -> GuessedElementary | None:
    """Such a function or a trigonometric one, fitted to the fewest terms that give it."""
    lengths = [length for length in sample.lengths(MOST_FITTED) if _can_fit(sample, length)]
    if not lengths:
        return None
    for family in (_Fit.exponential, _Fit.trigonometric):
        for found in family(_Fit(sample, lengths[-1])):
            if has_terms(found, sample.padded):
                fewest = next(n for n in lengths if found in family(_Fit(sample, n)))
                return GuessedElementary(*sample.split(fewest), (), found)
    return None


def has_terms(found: ElementaryFunction, terms: Sequence[int]) -> bool:
    length = 0
    while length < len(terms):  # Most false functions fail early, where it is cheap.
        length = min(len(terms), 4 * length + 2 * MOST_FITTED)
        if found.series(length) != with_terms(terms[:length]):
            return False
    return True


def _can_fit(sample: Sample, length: int) -> bool:
    return length > 0 and sample.offset + sample.split(length)[0] <= _MOST_SEEN


class _Fit:
    """The functions that so many core terms suggest, from the simplest."""

    def __init__(self, sample: Sample, length: int) -> None:
        self._most_unknowns = length
        self._seen = sample.offset + sample.split(length)[0]
        series = with_terms(sample.padded[: self._seen])
        self._first = exact(series[0])
        self._derivatives = [series, series.derivative(), series.derivative().derivative()]

    def exponential(self) -> Iterator[ExponentialFunction]:
        for order in (0, 1):
            series = self._derivatives[order]
            for bottom, top in self._relations([series, _ONE], order, self._powers_of_e):
                yield from _if_series(ExponentialFunction, -top, bottom, order, self._first)
            if self._exponent is not None:
                yield from self._with_exponent(self._exponent, order)

    def _with_exponent(self, exponent: fmpq_mpoly, order: int) -> Iterator[ExponentialFunction]:
        w, e, x = CONTEXT.gens()
        parts = [self._derivatives[order], _ONE, function.generators(exponent, self._seen)[0]]
        for bottom, rest, weight in self._relations(parts, order, self._powers_of_e):
            if not weight.is_zero():
                # A power of e^x that multiplies W goes into its exponent.
                above, below = (p.term_content().degrees()[1] for p in (weight, bottom))
                top = -rest - weight / e**above * e**below * w
                moved = exponent + (above - below) * x
                yield from _if_series(ExponentialFunction, top, bottom, order, self._first, moved)

    def trigonometric(self) -> Iterator[TrigonometricFunction]:
        for order in (0, 1):
            parts = [self._derivatives[order], _ONE]
            for bottom, top in self._relations(parts, order, self._powers_of_sin_and_cos):
                yield from _if_series(TrigonometricFunction, -top, bottom, order, self._first)

    @cached_property
    def _exponent(self) -> fmpq_mpoly | None:
        """If G = R + S W, then a G' + b G + c = 0 with -b/a = S'/S + W'/W. The polynomial part of
        S'/S is a whole number, and so W is known but for a power of e^x. For G we try F and its
        derivatives, first with c = 0, which takes fewer terms."""
        x = CONTEXT.gen(2)
        for order, constants in [(0, []), (1, []), (2, []), (0, [_ONE]), (1, [_ONE])]:
            series = self._derivatives[order]
            parts = [series.derivative(), series, *constants]
            for a, b, *_ in self._relations(parts, order + 1, self._powers_of_e):
                exponent = _integral(_polynomial_part(-b, a))
                if exponent != exponent[0, 0, 1] * x:
                    return exponent
        return None

    def _relations(
        self, parts: list[fmpq_poly], order: int, monomials: Callable[[], Iterator[_Monomials]]
    ) -> Iterator[list[fmpq_mpoly]]:
        """Polynomials, the first not 0, by which the parts add up to 0 as far as they are known.
        Each derivative, up to this order, is known for one term less."""
        length = self._seen - order
        columns: list[list[fmpq_poly]] = [[] for _ in parts]
        names: list[fmpq_mpoly] = []
        for _, added in zip(range(MOST_DEGREE + 1), monomials(), strict=False):
            names += [name for name, _ in added]
            degree = min(self._most_unknowns, length) // (len(parts) * len(names)) - 1
            if degree < 0:
                return
            for column, part in zip(columns, parts, strict=True):
                column += [part.mul_low(series, length) for _, series in added]
            every = [series for column in columns for series in column]
            scale = reduce(fmpz.lcm, (series.denom() for series in every))
            found = relation([(s * scale).numer() for s in every], length, degree, _MOST_BITS)
            if found is not None and any(found[: len(names)]):
                starts = range(0, len(found), len(names))
                yield [_combination(found[k : k + len(names)], names) for k in starts]

    def _powers_of_e(self) -> Iterator[_Monomials]:
        for power in count():
            series = with_terms([power**size for size in range(self._seen)])
            yield [(CONTEXT.gen(1) ** power, series)]

    def _powers_of_sin_and_cos(self) -> Iterator[_Monomials]:
        """The square of cos x is not needed, as it is 1 - sin(x)^2."""
        cos, sin, _ = trigonometric.CONTEXT.gens()
        generators = trigonometric.generators(self._seen)
        for power in count():
            names = [sin**power, cos * sin ** (power - 1)] if power else [sin**0]
            yield [(name, series_of(name, generators, self._seen)) for name in names]


def _combination(weights: list[fmpz_poly], monomials: list[fmpq_mpoly]) -> fmpq_mpoly:
    context = monomials[0].context()
    total = context.constant(0)
    for weight, monomial in zip(weights, monomials, strict=True):
        in_x: dict[tuple[int, ...], fmpz] = {
            (0, 0, power): c for power, c in enumerate(weight.coeffs())
        }
        total += context.from_dict(in_x) * monomial
    return total


def _if_series(kind: Callable[..., _F], *arguments: object) -> list[_F]:
    """The function, unless it has a pole at 0."""
    try:
        found = kind(*arguments)
        found.series(1)
    except NoAnswerError:
        return []
    return [found]


def _polynomial_part(top: fmpq_mpoly, bottom: fmpq_mpoly) -> fmpq_mpoly:
    """Of a quotient of polynomials in E and x: first as E grows, and then as x does."""
    e = CONTEXT.gen(1)

    def leading(polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return polynomial // e ** polynomial.degrees()[1]

    part = CONTEXT.constant(0)
    while (excess := top.degrees()[1] - bottom.degrees()[1]) >= 0:
        above, below = leading(top) * e**excess, leading(bottom)
        part += above // below
        top, bottom = top * below - above * bottom, bottom * below
    return part


def _integral(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """From 0 to x, of a polynomial in x and E = e^x."""
    _, e, x = CONTEXT.gens()
    total = CONTEXT.constant(0)
    for (_, rate, power), coefficient in polynomial.terms():
        if rate == 0:
            total += coefficient * x ** (power + 1) / (power + 1)
            continue
        for lower in range(power, -1, -1):  # By parts.
            total += coefficient * x**lower * e**rate / rate
            coefficient *= -fmpq(lower, rate)
    return total - total(1, 1, 0)
