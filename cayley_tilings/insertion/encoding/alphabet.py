"""The definitions of the alphabet encoding, which reads a word from left to right.

Its slots are the values that are still allowed. Any of them may stay unused, so the Cayley
permutations follow from the words over 1, 2, 3, ... values by inclusion and exclusion.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import sub
from typing import Any, NamedTuple

from cayley_tilings.patterns.words import Word
from cayley_tilings.support.budget import checkpoint

KIND = "p"
"""The one kind of letter: it places a value."""


class Placing(NamedTuple):
    """A letter, with what it does to the alphabet. Slots count from 0, at the least value."""

    slot: int
    closed: int
    """The bit set of the slots whose values are no longer allowed."""
    grows: bool
    """Whether the least value above the whole alphabet so far then joins it."""


def squeezed(slots: int, closed: int) -> int:
    """A bit set of slots, after those in another are taken out.

    >>> bin(squeezed(0b11010, 0b00110))
    '0b110'
    """
    while closed:
        top = closed.bit_length()
        bottom = (~closed & (1 << top) - 1).bit_length()
        slots = slots & (1 << bottom) - 1 | slots >> top << bottom
        closed &= (1 << bottom) - 1
    return slots


class Alphabet:
    """The values that are allowed, as letters are read. At first they are 0 to `values` - 1."""

    def __init__(self, values: int = 1) -> None:
        self.allowed, self._next = list(range(values)), values

    def place(self, letter: Placing) -> int:
        """Read a letter, and return the value that it writes."""
        slot, closed, grows = letter
        value = self.allowed[slot]
        if closed:
            self.allowed = [v for index, v in enumerate(self.allowed) if not closed >> index & 1]
        if grows:
            self.allowed.append(self._next)
            self._next += 1
        return value


def spelt(letters: Iterable[Placing], values: int = 1) -> Word:
    """The word that some letters write, from an alphabet of so many values."""
    return tuple(map(Alphabet(values).place, letters))


def using_every_value(words: Sequence[int]) -> list[int]:
    """From the numbers of words over 0, 1, 2, ... values, the numbers that use them all.

    >>> using_every_value([0, 1, 8, 27])
    [0, 1, 6, 6]
    """
    found, differences = [], list(words)
    while differences:
        checkpoint()
        found.append(differences[0])
        differences = [b - a for a, b in pairwise(differences)]
    return found


def weights(most: int, mark: Any = 1) -> list[Any]:
    """What a word over 0, 1, ..., `most` values must weigh, so that a Cayley permutation with m
    values, at most that many, weighs `mark` to the m in all.

    >>> weights(3)
    [0, 2, -2, 1]
    """
    # They are the coefficients of the sum of (mark * (t - 1))^m, here by Horner's rule.
    found = [mark**most]
    for m in reversed(range(most)):
        checkpoint()
        found = list(map(sub, [mark**m, *found], [*found, 0]))
    return found
