"""Uniform words of a counter automaton."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import islice
from math import isqrt

from cayley_tilings.insertion.counters.counts import Counts, Layer
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter
from cayley_tilings.support.progress import Progress

_MOST_BYTES_KEPT = 200 * 2**20


class Words:
    """The words of one length. A sample reads the layers from the last to the first. If they do
    not all fit, only some are kept, and each sample works out those between again."""

    def __init__(self, table: CounterTable, encoding: EncodingName, size: int) -> None:
        self._table, self._size = table, size
        self._counts = Counts(table, encoding, size)
        self._kept: dict[int, Layer] = {}
        spacing, held = isqrt(size) + 1, 0
        with Progress("Counting", "terms", size + 1) as progress:
            for length, layer in enumerate(progress.over(self._counts.layers())):
                self.total = layer(table.start)
                if held < _MOST_BYTES_KEPT or length % spacing == 0:
                    self._kept[length] = layer
                    held += sum(map(len, layer.numbers)) * (24 + self.total.bit_length() // 10)

    def sample(self, source: random.Random) -> list[Letter]:
        """There must be a word."""
        index, configuration, letters = source.randrange(self.total), self._table.start, []
        with Progress("Sampling", "letters", self._size) as progress:
            for layer in progress.over(self._backwards()):
                for letter, reached in self._table.edges(configuration):
                    if index < (words := layer(reached)):
                        letters.append(letter)
                        configuration = reached
                        break
                    index -= words
        return letters

    def _backwards(self) -> Iterator[Layer]:
        end = self._size
        for length in reversed(self._kept):
            if length < end:
                layers = self._counts.layers(self._kept[length], length)
                yield from reversed(list(islice(layers, end - length)))
                end = length
