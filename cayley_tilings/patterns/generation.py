"""Listing and sampling Cayley permutations that avoid nothing."""

from __future__ import annotations

import random
from bisect import bisect_left
from collections.abc import Iterator
from itertools import count

from flint import fmpz

from cayley_tilings.patterns.words import Word, standardise
from cayley_tilings.support.budget import checkpoint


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
    """A uniform Cayley permutation: the pattern of a uniform word over k letters, where k has
    weight k^n / 2^k. That is uniform because the sum of C(k, m) / 2^k is the same for every m."""
    if not length:
        return ()

    def power(k: int) -> int:
        return int(fmpz(k) ** length)

    width = 4 * length
    mode = bisect_left(range(width), True, key=lambda k: power(k + 1) <= 2 * power(k))
    peak = power(mode)
    while True:  # Rejection: in the j-th block of that width, weights are at most the mode's / 2^j.
        checkpoint()
        block = next(j for j in count() if source.getrandbits(1))
        k = block * width + source.randrange(width)
        if source.randrange(peak << k) < power(k) << mode + block:
            return standardise(source.randrange(k) for _ in range(length))
