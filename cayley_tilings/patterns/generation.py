"""Listing and sampling Cayley permutations that avoid nothing."""

from __future__ import annotations

import random
from collections.abc import Iterator
from math import comb

from cayley_tilings.budget import checkpoint
from cayley_tilings.patterns.words import Word


def all_words(length: int) -> Iterator[Word]:
    """Every Cayley permutation of a length, in lexicographic order."""
    word: list[int] = []
    times_used = [0] * (length + 1)
    largest = [-1]
    distinct = candidate = 0
    while True:
        if len(word) == length:
            yield tuple(word)
        room = length - len(word) - 1
        # The gaps below the largest value must fit in the positions that remain.
        for value in range(candidate, distinct + room + 1 if room >= 0 else 0):
            is_new = not times_used[value]
            if max(largest[-1], value) + 1 - distinct - is_new <= room:
                word.append(value)
                largest.append(max(largest[-1], value))
                times_used[value] += 1
                distinct += is_new
                candidate = 0
                break
        else:
            if not word:
                return
            value = word.pop()
            largest.pop()
            times_used[value] -= 1
            distinct -= not times_used[value]
            candidate = value + 1


def random_word(length: int, source: random.Random) -> Word:
    """A uniform Cayley permutation: draw the size of each block in turn, then shuffle."""
    totals = [1]
    for size in range(1, length + 1):
        checkpoint()
        binomial, total = 1, 0
        for block in range(1, size + 1):
            binomial = binomial * (size - block + 1) // block
            total += binomial * totals[size - block]
        totals.append(total)
    word: list[int] = []
    while left := length - len(word):
        draw, block = source.randrange(totals[left]), 0
        while draw >= 0:
            block += 1
            draw -= comb(left, block) * totals[left - block]
        word += [word[-1] + 1 if word else 0] * block
    source.shuffle(word)
    return tuple(word)
