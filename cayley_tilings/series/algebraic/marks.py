"""Huge numbers that stand for the variables y, z, ... of statistics while functions are guessed.

The coefficients of a polynomial in those variables can be read off its value as digits:

>>> marks = Marks(1, base=101)
>>> marks.lifted([3 * 101**2 - 2, 101])
[{(0,): -2, (2,): 3}, {(1,): 1}]
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm, prod
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.series.relations import small_fraction

NAMES = "yzu"
"""Each further variable makes the numbers many times longer, so there are no more."""
_Digits = dict[tuple[int, ...], int]


class Marks:
    """The variable y is `base`, a prime, and each further one is the one before to the power
    `span`. The `ring` has x and then these variables."""

    def __init__(self, count: int, base: int = 2**89 - 1, span: int = 12) -> None:
        self.names, self._base, self._span = tuple(NAMES[:count]), base, span
        self.values = [base ** (span**index) for index in range(count)]
        self.ring = fmpz_mpoly_ctx.get(("x", *self.names), "lex")

    @property
    def bits(self) -> int:
        return int(self.values[-1]).bit_length()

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
        base, found = self._base, []
        for number in numbers:
            rest, digits = Fraction(number), {}
            for place in range(number.bit_length() // (base.bit_length() - 1) + 2):
                if residue := rest.numerator * pow(rest.denominator, -1, base) % base:
                    digits[self._powers(place)] = digit = Fraction(*small_fraction(residue, base))
                    rest -= digit
                rest /= base
            if rest:
                return None
            found.append(digits)
        scale = lcm(*(digit.denominator for digits in found for digit in digits.values()))
        return [{powers: int(c * scale) for powers, c in digits.items()} for digits in found]

    def count(self, number: int) -> Any:
        """The polynomial with no negative coefficient that has a value, if they are all small."""
        digits: _Digits = {}
        while number > 0:
            number, digits[(0, *self._powers(len(digits)))] = divmod(number, self._base)
        return self.ring.from_dict(digits)

    def _powers(self, place: int) -> tuple[int, ...]:
        powers = []
        for _ in self.names[1:]:
            place, power = divmod(place, self._span)
            powers.append(power)
        return (*powers, place)


def with_values(polynomial: Any, values: Sequence[int]) -> fmpz_poly:
    """A polynomial in x, from one in x and further variables and a number for each of those."""
    found = fmpz_poly()
    for (degree, *powers), coefficient in polynomial.terms():
        found[int(degree)] += coefficient * prod(map(pow, values, map(int, powers)))
    return found
