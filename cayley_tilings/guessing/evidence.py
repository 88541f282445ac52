"""Which terms a fit may see, and which are held back to test it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd
from typing import Any

from flint import fmpq

Term = int | Fraction

_LEAST_SPARE = 5
_CONVINCING_BITS = 40
_SHORT = 16
_FEWEST_TO_SHOW_A_STEP = 4


class Sample:
    """Terms from size `offset`, of which `core` are those at sizes `start`, `start + step`, ...

    The others are 0, but for a few before `start`. A fit sees only the core, since a relation that
    predicts zeros where all terms are 0 has shown nothing.
    """

    def __init__(self, terms: Sequence[Term], offset: int = 0) -> None:
        self.offset = offset
        self.is_whole = all(term.denominator == 1 for term in terms)
        exact = terms if self.is_whole else [fmpq(a.numerator, a.denominator) for a in terms]
        self.padded: list[Any] = [*[0] * offset, *exact]
        """Entry n is the term of size n: an int, or an `fmpq` if any term is a fraction."""
        support = [size for size, term in enumerate(self.padded) if term]
        late = [size for size in support if size >= offset + len(terms) // 4]
        self.step = 1
        if len(late) >= _FEWEST_TO_SHOW_A_STEP:
            self.step = gcd(*(size - late[0] for size in late))
        strays = [size for size in support if (size - support[-1]) % self.step]
        self.start = next((n for n in support if not strays or n > strays[-1]), len(self.padded))
        self.core = self.padded[self.start :: self.step]

    def lengths(self, most: int) -> Iterator[int]:
        """Growing numbers of core terms to fit, each of which leaves enough to test the fit."""
        longest, length = min(most, self._longest_fit()), 1
        while length < longest:
            length = length + 1 if length < _SHORT else length * 3 // 2
            length = longest if length > _SHORT and 5 * length > 4 * longest else length
            yield length

    def split(self, length: int) -> tuple[int, int]:
        """How many of all the terms a fit to so many core terms has seen, and how many not."""
        seen = self.start + self.step * (length - 1) + 1
        return seen - self.offset, len(self.padded) - seen

    def _longest_fit(self) -> int:
        """One term more than a formula may have free coefficients, so that a fit can fail.

        Small terms, or terms that barely change, agree with a formula by chance. Then there must be
        twice as many spare terms as coefficients.
        """
        core, bits = self.core, 0
        for free in range(len(core) - 1, 0, -1):
            bits += min(height(core[free]), height(core[free] - core[free - 1]))
            spare = len(core) - free
            # Where zeros are all that confirms a formula, those before the core tell against it.
            described = free if bits or core[-1] else free + self.start - self.offset
            if spare >= max(_LEAST_SPARE, 4 + free // 4) and (
                bits >= _CONVINCING_BITS or spare >= 2 * described
            ):
                return free + 1
        return 0


def height(term: Any) -> int:
    """The bits that it takes to write a term."""
    return int((term.numerator * term.denominator).bit_length())
