"""Huge numbers that stand for the variables y, z, ... of statistics while functions are guessed.

The coefficients of a polynomial in those variables can be read off its value as digits:

>>> marks = Marks(1, base=101)
>>> marks.lifted([3 * 101**2 - 2, 101])
[{(0,): -2, (2,): 3}, {(1,): 1}]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import factorial, gcd, isqrt, lcm, prod
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.series.relations import small_fraction

NAMES = "yzu"
"""Each further variable makes the numbers many times longer, so there are no more."""
_OFFSET = 10_007
"""At an exact power of y, the values of 1 - y and 1 - z would have a huge common factor."""
_Digits = dict[tuple[int, ...], int]


class Marks:
    """The variable y is `base`, a prime. Each further one is a little more than the one before to
    the power `span`. The `ring` has x and then these variables."""

    def __init__(self, count: int, base: int = 2**89 - 1, span: int = 12) -> None:
        self.names = tuple(NAMES[:count])
        self.values: list[int] = [base]
        while len(self.values) < count:
            self.values.append(_without_small_factors(self.values[-1] ** span + _OFFSET))
        self._largest_denominator = isqrt(base // 2)
        self.ring = fmpz_mpoly_ctx.get(("x", *self.names), "lex")

    @property
    def bits(self) -> int:
        return self.values[-1].bit_length()

    def monomial(self, powers: Iterable[int]) -> int:
        return prod(map(pow, self.values, powers))

    def lower(self, polynomial: Any) -> fmpz_poly:
        """A polynomial of the ring, with the numbers put in."""
        return with_values(polynomial, self.values)

    def lift(self, polynomials: Sequence[fmpz_poly]) -> list[Any] | None:
        """A guess at polynomials of the ring whose values are in proportion to these."""
        places = [(k, i) for k, one in enumerate(polynomials) for i in range(len(one))]
        if (lifted := self.lifted([int(polynomials[k][i]) for k, i in places])) is None:
            return None
        terms: list[_Digits] = [{} for _ in polynomials]
        for (k, i), digits in zip(places, lifted, strict=True):
            terms[k].update(((i, *powers), digit) for powers, digit in digits.items())
        return list(map(self.ring.from_dict, terms))

    def lifted(self, numbers: Iterable[int]) -> list[_Digits] | None:
        """The same for numbers. They may have lost a common factor, so the digits are read as small
        fractions."""
        found = []
        for number in numbers:
            if (digits := self._digits(Fraction(number), len(self.values))) is None:
                return None
            found.append(digits)
        scale = lcm(*(digit.denominator for digits in found for digit in digits.values()))
        return [{powers: int(c * scale) for powers, c in digits.items()} for digits in found]

    def count(self, number: int) -> Any:
        """The polynomial with no negative coefficient that has a value, if they are all small."""
        digits: _Digits = {(): number}
        for base in reversed(self.values):
            higher, digits = digits, {}
            for powers, rest in higher.items():
                for power in range(rest.bit_length() // (base.bit_length() - 1) + 1):
                    rest, digits[(power, *powers)] = divmod(rest, base)
        return self.ring.from_dict({(0, *powers): digit for powers, digit in digits.items()})

    def _digits(self, rest: Fraction, variables: int) -> dict[tuple[int, ...], Fraction] | None:
        """In so many of the variables. The digits by the last are numbers in the others."""
        if not variables:
            return {(): rest}
        base, found = self.values[variables - 1], {}
        for power in range(rest.numerator.bit_length() // (base.bit_length() - 1) + 2):
            if gcd(rest.denominator, base) > 1:
                return None
            if residue := rest.numerator * pow(rest.denominator, -1, base) % base:
                bound = base // (2 * self._largest_denominator)
                digit = Fraction(*small_fraction(residue, base, bound))
                if (lower := self._digits(digit, variables - 1)) is None:
                    return None
                found.update({(*powers, power): c for powers, c in lower.items()})
                rest -= digit
            rest /= base
        return None if rest else found


def _without_small_factors(least: int) -> int:
    """The digits' denominators must be invertible."""
    small = factorial(2**15)
    return next(number for number in range(least, 2 * least) if gcd(number, small) == 1)


def with_values(polynomial: Any, values: Sequence[int]) -> fmpz_poly:
    """A polynomial in x, from one in x and further variables and a number for each of those."""
    found = fmpz_poly()
    for (degree, *powers), coefficient in polynomial.terms():
        found[int(degree)] += coefficient * prod(map(pow, values, map(int, powers)))
    return found
