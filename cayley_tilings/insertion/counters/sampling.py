"""Uniform words of a counter automaton."""

from __future__ import annotations

import random
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, islice
from math import comb, isqrt
from typing import Any

from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.layer import Layer
from cayley_tilings.insertion.counters.table import Configuration, CounterTable
from cayley_tilings.insertion.encoding.alphabet import Placing, spelt
from cayley_tilings.insertion.encoding.letters import EMPTY_KIND, EncodingName
from cayley_tilings.patterns.words import Word, standardise
from cayley_tilings.support.progress import Progress

_MOST_BYTES_KEPT = 200 * 2**20


class Words:
    """The words of one size. A sample reads the layers from the last to the first. If they do
    not all fit, only some are kept, and each sample works out those between again."""

    def __init__(
        self, table: CounterTable, encoding: EncodingName, size: int, values: int | None = None
    ) -> None:
        self._table, self._size = table, size
        self._counts = Counts(table, encoding, size, most_values=values)
        self._kept: dict[int, Layer] = {}
        spacing, held = isqrt(size) + 1, 0
        with Progress("Counting", "terms", size + 1) as progress:
            for length, layer in enumerate(progress.over(self._counts.layers())):
                largest = layer((0, (values,)) if values else table.start)
                if held < _MOST_BYTES_KEPT or length % spacing == 0:
                    self._kept[length] = layer
                    held += sum(map(len, layer.numbers)) * (24 + largest.bit_length() // 10)
        self._last = layer
        self.total = self._counts.members(layer)

    def sample(self, source: random.Random) -> list[Any]:
        """The letters of a uniform word. There must be one."""
        return self._letters(self._table.start, source.randrange(self.total))

    def _letters(self, configuration: Configuration, index: int) -> list[Any]:
        """The word with an index, among those from a configuration."""
        table, letters, layer = self._table, [], self._last
        with Progress("Sampling", "letters", self._size) as progress:
            for shorter in progress.over(self._backwards()):
                has_its_point = False
                while not has_its_point:
                    edges = table.placings if table.ends else table.edges
                    for letter, reached in edges(configuration):
                        has_its_point = isinstance(letter, Placing) or letter.kind != EMPTY_KIND
                        words = shorter(reached) if has_its_point else layer(reached)
                        if index < words:
                            break
                        index -= words
                    letters.append(letter)
                    configuration = reached
                layer = shorter
        return letters

    def _backwards(self) -> Iterator[Layer]:
        end = self._size
        for length in reversed(self._kept):
            if length < end:
                layers = self._counts.layers(self._kept[length], length)
                yield from reversed(list(islice(layers, end - length)))
                end = length


class SievedWords(Words):
    """Uniform Cayley permutations, from the words over any alphabet.

    Let a word over k values weigh 2^-k. The words that standardise to a member with m values then
    weigh the sum of C(k, m)/2^k, which is 2 for every m. Only k up to twice the length is counted,
    which leaves between 1 and 2, so a draw is kept with a chance that evens that out.
    """

    def __init__(self, table: CounterTable, size: int) -> None:
        self._most = 2 * size
        super().__init__(table, "alphabet", size, self._most)
        self._words = self._counts.words(self._last)
        self._sums = list(accumulate(n << self._most - k for k, n in enumerate(self._words)))

    def word(self, source: random.Random) -> Word:
        """There must be a member."""
        while True:
            values = bisect_right(self._sums, source.randrange(self._sums[-1]))
            letters = self._letters((0, (values,)), source.randrange(self._words[values]))
            word = standardise(spelt(letters, values))
            if source.randrange(self._weight(len(set(word)))) < self._weight(self._size):
                return word

    def _weight(self, used: int) -> int:
        return sum(comb(k, used) << self._most - k for k in range(self._most + 1))
