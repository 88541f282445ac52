"""Sequences with a linear recurrence whose coefficients are polynomials, and their equality.

An *operator* is a list of polynomials c_i, and takes a sequence a to the sum of c_i(n) a(n - i).
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import count, islice
from typing import NamedTuple

from flint import fmpz, fmpz_poly

from cayley_tilings.series.algebraic.field import Element, Field, dependence
from cayley_tilings.series.integers import printable
from cayley_tilings.support.arguments import whole_number
from cayley_tilings.support.budget import checkpoint

Operator = list[fmpz_poly]


class Recurrent(NamedTuple):
    """The integers that begin with `first`, after which `weights` gives 0 and c_0(n) is not 0.

    >>> factorials = Recurrent([fmpz_poly([1]), fmpz_poly([0, -1])], [1])
    >>> factorials.beginning(6)
    [1, 1, 2, 6, 24, 120]
    >>> by_two = Recurrent([fmpz_poly([1]), fmpz_poly(), fmpz_poly([0, 1, -1])], [1, 1])
    >>> factorials.has_the_terms_of(by_two)
    True
    """

    weights: Operator
    first: Sequence[int]

    @classmethod
    def checked_down(
        cls, weights: Operator, start: int, beginning: Callable[[int], Sequence[int]]
    ) -> Recurrent:
        """From an operator that gives 0 from `start` on. Earlier sizes are tried one by one."""
        weights = _trimmed(weights)
        start = safe_start(weights, start)
        weights, terms = _primitive(weights), beginning(start)
        while (n := start - 1) >= len(weights) - 1 and weights[0](n):
            if _applied(weights, terms, n):
                break
            start = n
        return cls(weights, terms[:start])

    def terms(self) -> Iterator[int]:
        """Without end."""
        return map(printable, self._terms())

    def coefficient(self, size: int) -> int:
        size = whole_number(size, "the size, for a class that is not regular,")
        return printable(next(islice(self._terms(), size, None)))

    def beginning(self, length: int) -> list[int]:
        return list(islice(self.terms(), length))

    def satisfying(self, weights: Operator) -> Recurrent | None:
        """The same sequence with another recurrence, if that is proved to hold for all large n.

        The greatest common right divisor G of the two operators would hold as well. Ours is a
        multiple Q G, so the values of G on the terms have the recurrence Q, and a few decide.
        """
        own = divisor = _trimmed(self.weights)
        remainder = _trimmed(weights)
        while remainder:
            divisor, remainder = remainder, _primitive(_trimmed(_divided(divisor, remainder)[2]))
        _, quotient, _ = _divided(own, divisor)
        multiplier, _, _ = _divided(_trimmed(weights), divisor)
        start = max(len(self.first), len(own) - 1, _beyond_the_roots(quotient[0] * quotient[-1]))
        terms = self.beginning(start + 1)
        if any(_applied(divisor, terms, n) for n in range(start - len(quotient) + 1, start + 1)):
            return None
        start = max(start + len(weights), _beyond_the_roots(multiplier))
        return Recurrent.checked_down(weights, start, self.beginning)

    def has_the_terms_of(self, other: Recurrent) -> bool:
        """Whether the two are equal for all sizes. Either answer is proved."""
        length = max(len(self.first), len(other.first)) + len(self.weights) + len(other.weights)
        if self.beginning(length) != other.beginning(length):
            return False
        common = self.satisfying(other.weights)
        if common is None:
            return False
        length = max(len(common.first), len(other.first))
        return self.beginning(length) == other.beginning(length)

    def section(self, period: int, residue: int) -> Recurrent:
        """The terms of the sizes `residue`, `residue + period`, ..."""
        order, one = len(self.weights) - 1, fmpz_poly([1])
        # Each earlier term is a combination of the latest few, so enough of them are dependent.
        lags = range(0, period * order + 1, period)
        parts = [_divided([*[0 * one] * lag, one], self.weights) for lag in lags]
        found = dependence(
            Element(Field(one), [*rest, *[0 * one] * (order - len(rest))], multiplier)
            for multiplier, _, rest in parts
        )
        start = max(len(self.first) + lags[-1], *(_beyond_the_roots(m) for m, _, _ in parts))
        while not found[0]:
            found = [weight(fmpz_poly([period, 1])) for weight in found[1:]]
        weights = [weight(fmpz_poly([residue, period])) for weight in found]

        def beginning(length: int) -> list[int]:
            return self.beginning(period * length)[residue::period]

        return Recurrent.checked_down(weights, start // period + 1, beginning)

    def _terms(self) -> Iterator[fmpz]:
        leading, *others = self.weights
        first = list(map(fmpz, self.first))
        yield from first
        recent = deque(first[::-1][: len(others)], maxlen=len(others))
        for n in count(len(first)):
            checkpoint()
            rest = sum(weight(n) * term for weight, term in zip(others, recent, strict=True))
            recent.appendleft(term := rest // -leading(n))
            yield term


def common_multiple(first: Operator, second: Operator) -> tuple[Operator, Operator]:
    """Operators A and B such that A after the first is B after the second, with A shortest.

    >>> n = fmpz_poly([0, 1])
    >>> common_multiple([n**0, -n], [n**0, 0 * n, n - n**2])
    ([(-1), (-1)*x], [(-1)])
    """
    second = _trimmed(second)
    order, one = len(second) - 1, fmpz_poly([1])
    left = dependence(
        Element(Field(one), [*rest, *[0 * one] * (order - len(rest))], multiplier)
        for multiplier, _, rest in (_divided(_lagged(first, lag), second) for lag in count())
    )
    product = [0 * one] * (len(left) + len(first) - 1)
    for lag, factor in enumerate(left):
        for at, weight in enumerate(_lagged(first, lag)):
            product[at] += factor * weight
    multiplier, right, _ = _divided(product, second)
    return [multiplier * weight for weight in left], right


def safe_start(weights: Operator, start: int) -> int:
    """The least size, from `start` on, beyond which an operator determines every term."""
    return max(start, len(weights) - 1, _beyond_the_roots(weights[0]))


def _applied(weights: Operator, terms: Sequence[int], n: int) -> fmpz:
    return sum((weight(n) * terms[n - lag] for lag, weight in enumerate(weights)), fmpz(0))


def _lagged(weights: Operator, lag: int) -> Operator:
    """What gives the same values, so many sizes later."""
    return [fmpz_poly()] * lag + [weight(fmpz_poly([-lag, 1])) for weight in weights]


def _beyond_the_roots(polynomial: fmpz_poly) -> int:
    return max([0, *(int(root) + 1 for root, _ in polynomial.roots())])


def _trimmed(weights: Operator) -> Operator:
    """Without zeros at the end."""
    used = max((lag + 1 for lag, weight in enumerate(weights) if weight), default=0)
    return weights[:used]


def _primitive(weights: Operator) -> Operator:
    """Without a common factor, and with a positive leading coefficient."""
    if not weights:
        return weights
    common = reduce(fmpz_poly.gcd, weights)
    common *= 1 if (next(filter(None, weights)) // common).leading_coefficient() > 0 else -1
    return [weight // common for weight in weights]


def _divided(dividend: Operator, divisor: Operator) -> tuple[fmpz_poly, Operator, Operator]:
    """m, Q and R such that m times the dividend is Q after the divisor, plus a shorter R."""
    multiplier, remainder = fmpz_poly([1]), list(dividend)
    quotient = [fmpz_poly()] * max(1, len(dividend) - len(divisor) + 1)
    for lag in reversed(range(len(dividend) - len(divisor) + 1)):
        checkpoint()
        shifted = _lagged(divisor, lag)
        common = shifted[-1].gcd(remainder[-1])
        scale, factor = shifted[-1] // common, remainder[-1] // common
        pairs = zip(remainder[:-1], shifted[:-1], strict=True)
        remainder = [scale * mine - factor * theirs for mine, theirs in pairs]
        multiplier, quotient = scale * multiplier, [scale * weight for weight in quotient]
        quotient[lag] = factor
    return multiplier, quotient, remainder
