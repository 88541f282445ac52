"""Counting the words of a counter automaton, in time polynomial in their length.

A *layer* holds, for one length, the number of words that finish each configuration. A state's
numbers lie in a flat list, at the index whose digits are its counters. A move then reads a slice of
the layer before, and a move into every inner slot reads two slices of that layer's running sums.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, partial, reduce
from itertools import accumulate, chain, count, repeat
from math import comb
from operator import add, lshift, mul, sub
from typing import NamedTuple

from cayley_tilings.insertion.counters.summands import Summand, summands
from cayley_tilings.insertion.counters.table import Configuration, CounterTable
from cayley_tilings.insertion.encoding.alphabet import weights
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, growth
from cayley_tilings.support.budget import checkpoint


class Layer(NamedTuple):
    base: int
    numbers: list[list[int]]

    def __call__(self, configuration: Configuration) -> int:
        state, values = configuration
        return self.numbers[state][reduce(lambda at, value: at * self.base + value, values, 0)]


class _Read(NamedTuple):
    """Where a move finds its number: at `start` plus each counter times its stride."""

    numbers: list[int]
    start: int
    strides: list[int]


class _Part(NamedTuple):
    """A summand in one layer: a read, perhaps less another."""

    summand: Summand
    read: _Read
    less: _Read | None = None


class Counts:
    """The layers that words of up to `size` letters need.

    With `bits_per_value`, a word with k distinct values counts as 2^(k * bits_per_value).
    Only the digits up to `most_values` are then right. If the table is sieved, that is instead the
    largest alphabet, and by default it has as many values as there are letters.
    """

    def __init__(
        self,
        table: CounterTable,
        encoding: EncodingName,
        size: int,
        bits_per_value: int = 0,
        most_values: int | None = None,
    ) -> None:
        self._table, self._size, self._bits = table, size, bits_per_value
        cut = bits_per_value and most_values is not None and most_values < size
        self._mask = (1 << bits_per_value * ((most_values or 0) + 1)) - 1 if cut else None
        marking = encoding if bits_per_value else None
        self._summands = [summands(table, state, marking) for state in range(len(table.runs))]
        moves = {Letter(move.kind, 1, move.flag) for row in table.moves for move in row}
        self._fastest_growth = max(
            [0, *(x.flag if table.ends else growth(x, encoding) for x in moves)]
        )
        self._first_slots = len(table.runs[0])
        if table.is_sieved:
            self._first_slots = size if most_values is None else most_values

    def additions(self) -> int:
        """Roughly how many additions all the layers take."""
        size, table = self._size, self._table
        slots = size * self._fastest_growth // (self._fastest_growth + 1) + 1
        if table.ends:
            slots = self._most_slots(0)
        return sum(
            len(row) * size * comb(slots + c, c) // (1 if table.is_sieved else c + 1)
            for c, row in zip(map(sum, table.runs), self._summands, strict=True)
        )

    def first(self) -> Layer:
        base, table = self._base(0), self._table
        states = enumerate(table.runs)
        return Layer(base, [[int(table.accepts(s))] * base ** sum(runs) for s, runs in states])

    def words(self, layer: Layer) -> list[int]:
        """For a sieved table and a positive length, the words over 0, 1, 2, ... values."""
        return [0, *(layer((0, (values,))) for values in range(1, self._first_slots + 1))]

    @cached_property
    def _weights(self) -> list[int]:
        return weights(self._first_slots)

    def members(self, layer: Layer) -> int:
        """The number of members whose size, which must be positive, is the layer's length."""
        if self._table.is_sieved:
            return sum(map(mul, self._weights, self.words(layer)))
        return layer(self._table.start)

    def layers(self, layer: Layer | None = None, length: int = 0) -> Iterator[Layer]:
        """A layer, by default that of length 0, and those after it."""
        layer = layer or self.first()
        yield layer
        for longer in range(length + 1, self._size + 1):
            checkpoint()
            sums: dict[tuple[int, int], list[int]] = {}
            states = range(len(self._summands))
            numbers = [self._numbers(s, self._parts(s, layer, sums), longer) for s in states]
            if self._mask is not None:
                numbers = [list(map(self._mask.__and__, row)) for row in numbers]
            yield (layer := Layer(self._base(longer), numbers))

    def _most_slots(self, length: int) -> int:
        """More could not be filled by the letters left, or not be opened by those used."""
        opened = self._first_slots + self._fastest_growth * (self._size - length)
        return opened if self._table.ends else min(length, opened)

    def _base(self, length: int) -> int:
        return self._most_slots(length) + 4  # The next layer reads up to three slots further.

    def _parts(
        self, state: int, layer: Layer, sums: dict[tuple[int, int], list[int]]
    ) -> list[_Part]:
        parts = []
        for summand in self._summands[state]:
            numbers, cut = layer.numbers[summand.target], summand.cut
            start, (*strides, after, before) = _index(summand, layer.base)
            if cut is None:
                parts.append(_Part(summand, _Read(numbers, start, strides)))
                continue
            # With k slots it reads start + i * wide + (k - 1 - i) * narrow, for 0 < i < k - 1.
            narrow, wide = sorted((before, after))
            key = summand.target, wide - narrow
            if key not in sums:
                sums[key] = _running_sums(numbers, wide - narrow)
            last = _Read(sums[key], start + narrow - 2 * wide, strides.copy())
            last.strides[cut], strides[cut] = wide, narrow
            parts.append(_Part(summand, last, _Read(sums[key], start - narrow, strides)))
        return parts

    def _numbers(self, state: int, parts: list[_Part], length: int) -> list[int]:
        runs, base = self._table.runs[state], self._base(length)
        counters, room = sum(runs), self._most_slots(length) - runs.count(False)
        numbers = [0] * base**counters
        if not counters:
            if room >= 0:
                numbers[0] = sum([self._number(part, ()) for part in parts])
            return numbers
        for outer in _tuples(counters - 1, room - 1):
            checkpoint()
            row = self._row(parts, outer, room - sum(outer))
            start = reduce(lambda at, value: (at + value) * base, outer, 0) + 1
            numbers[start : start + len(row)] = row
        return numbers

    def _row(self, parts: list[_Part], outer: tuple[int, ...], most: int) -> list[int]:
        """The numbers at which the last counter is 1 to `most`, and the others are `outer`."""
        columns: tuple[list[Iterable[int]], list[Iterable[int]]] = [], []
        singles = []
        for part in parts:
            least, onwards = part.summand.ranges[-1]
            if least > most or (outer and not _applies(part.summand, outer)):
                continue
            if not onwards:
                singles.append((least - 1, self._number(part, (*outer, least))))
            elif least > 1:
                column = chain([0] * (least - 1), _column(part, outer, least, most))
                columns[part.summand.is_marked].append(column)
            else:
                columns[part.summand.is_marked].append(_column(part, outer, least, most))
        plain, marked = columns
        if marked:
            plain.append(map(lshift, _sum(marked), repeat(self._bits)))
        row = list(_sum(plain)) if plain else [0] * most
        for index, number in singles:
            row[index] += number
        return row

    def _number(self, part: _Part, values: tuple[int, ...]) -> int:
        summand, (numbers, start, strides), _ = part
        number = numbers[start + sum(map(mul, values, strides))]
        if part.less is not None:
            number -= numbers[part.less.start + sum(map(mul, values, part.less.strides))]
        weight = sum(map(mul, summand.weight, (1, *values)))
        return number * weight << self._bits * summand.is_marked


def _index(summand: Summand, base: int) -> tuple[int, list[int]]:
    """The target's index as a constant, and a stride for each counter, `AFTER` and `BEFORE`."""
    start, strides, stride = 0, [0] * (len(summand.ranges) + 2), 1
    for constant, pieces in reversed(summand.lengths):
        start += constant * stride
        for piece in pieces:
            strides[piece] = stride
        stride *= base
    return start, strides


def _applies(summand: Summand, values: tuple[int, ...]) -> bool:
    for value, (least, onwards) in zip(values, summand.ranges, strict=False):
        if value != least and (value < least or not onwards):
            return False
    return True


def _column(part: _Part, outer: tuple[int, ...], least: int, most: int) -> Iterable[int]:
    column: Iterable[int] = _slice(part.read, outer, least, most)
    if part.less is not None:
        column = map(sub, column, _slice(part.less, outer, least, most))
    weight = part.summand.weight
    first, slope = sum(map(mul, weight, (1, *outer, least))), weight[-1]
    return column if (first, slope) == (1, 0) else map(mul, column, count(first, slope))


def _slice(read: _Read, outer: tuple[int, ...], least: int, most: int) -> list[int]:
    numbers, start, strides = read
    start += sum(map(mul, outer, strides))
    stride = strides[-1]
    if not stride:  # The run is closed.
        return [numbers[start]] * (most - least + 1)
    return numbers[start + least * stride : start + most * stride + 1 : stride]


def _sum(columns: list[Iterable[int]]) -> Iterable[int]:
    return reduce(partial(map, add), columns)


def _running_sums(numbers: list[int], step: int) -> list[int]:
    """Each number plus those at every multiple of `step` before it."""
    if step == 1:
        return list(accumulate(numbers))
    sums = numbers[:step]
    for start in range(step, len(numbers), step):
        sums += map(add, numbers[start : start + step], sums[start - step : start])
    return sums


def _tuples(length: int, most: int) -> Iterator[tuple[int, ...]]:
    """The tuples of positive numbers with a sum of at most `most`."""
    if not length:
        yield from [()] * (most >= 0)
    else:
        for first in range(1, most + 1):
            yield from ((first, *rest) for rest in _tuples(length - 1, most - first))
