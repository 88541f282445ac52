"""Counting the words of a counter automaton, in time polynomial in their length.

The *length* of a word is its number of points. A *layer* holds, for one length, the number of words
that finish each configuration, and follows from the layer before.

For example, let the state A have one run of a slots, of which only the first takes a letter. It is
filled by f or split by m. So A(a) at length n is A(a - 1) + A(a + 1) at length n - 1, where A(0)
stands for the accepting state. A move says what happens to the slots `AFTER` its own, if any:

>>> from cayley_tilings.insertion.counters.table import AFTER, Length, Move
>>> moves = (
...     Move(0, 0, 0, (), "f", 1, 1, ()),
...     Move(0, 0, 0, (), "m", 1, 0, (Length(2),)),
...     Move(0, 0, None, (), "f", 1, 0, (Length(0, (AFTER,)),)),
...     Move(0, 0, None, (), "m", 1, 0, (Length(2, (AFTER,)),)),
... )
>>> table = CounterTable(runs=((True,), ()), moves=(moves, ()))
>>> for layer in Counts(table, "vertical", 7).layers():
...     print([layer((0, (a,))) for a in (1, 2, 3)])
[0, 0, 0]
[1, 0, 0]
[0, 1, 0]
[1, 0, 1]
[0, 2, 0]
[2, 0, 3]
[0, 5, 0]
[5, 0, 0]

The first column counts the words from the start. The last 0 would be 9, but no word of length 7
needs it: a layer leaves out the slots that the letters before it could not have opened.

Each line is the sum of two shifted slices of the line above, and that is how it is worked out. With
several counters, a *row* fixes all but the last, and a *plane* all but the last two. A move into
every inner slot of a run reads two slices of the running sums of the layer before. Empty moves are
added last, in `empty_moves.py`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, partial, reduce
from itertools import accumulate, chain, count, repeat
from math import comb
from operator import add, lshift, mul, sub
from typing import NamedTuple

from cayley_tilings.insertion.counters import empty_moves
from cayley_tilings.insertion.counters.layer import (
    Layer,
    Line,
    constant_layer,
    filled,
    positive_tuples,
    spaced,
)
from cayley_tilings.insertion.counters.summands import Summand, summands
from cayley_tilings.insertion.counters.table import CounterTable, Weights
from cayley_tilings.insertion.encoding.alphabet import weights
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, growth
from cayley_tilings.support.budget import checkpoint

ADDITIONS_PER_MICROSECOND = 7

_Slice = Iterable[int] | None
"""What a move adds to each place of a row; None if it applies nowhere in it."""


class _Read(NamedTuple):
    """Where a move finds its number: at `start` plus each counter times its stride."""

    numbers: list[int]
    start: int
    strides: list[int]

    def along(self, line: Line) -> list[int]:
        return spaced(self.numbers, *line.progression(self.start, self.strides), line.points)

    def rows(self, line: Line, longest: int) -> Iterator[list[int]]:
        """From each point of a line as the last counter rises. Each row is shorter by one."""
        starts = count(*line.progression(self.start, self.strides))
        lengths = range(longest, longest - line.points, -1)
        return map(spaced, repeat(self.numbers), starts, repeat(self.strides[-1]), lengths)


class _Part(NamedTuple):
    """A summand in one layer: a read, perhaps less another."""

    summand: Summand
    read: _Read
    less: _Read | None = None

    def along(self, line: Line) -> Iterable[int]:
        words: Iterable[int] = self.read.along(line)
        if self.less is not None:
            words = map(sub, words, self.less.along(line))
        return self.summand.weighted(words, line)


class Counts:
    """The layers that words of up to `size` points need.

    With `bits_per_value`, a word with k distinct values counts as 2^(k * bits_per_value).
    Only the digits up to `most_values` are then right. If the table is sieved, that is instead the
    largest alphabet, and by default it has as many values as there are letters. With
    `first_slots`, every layer is right for all configurations with at most so many slots. With
    `of_moves`, a word counts as the product of the weights of its moves.
    """

    def __init__(
        self,
        table: CounterTable,
        encoding: EncodingName,
        size: int,
        bits_per_value: int = 0,
        most_values: int | None = None,
        first_slots: int | None = None,
        of_moves: Weights | None = None,
    ) -> None:
        self._table, self._size, self._bits = table, size, bits_per_value
        cut = bits_per_value and most_values is not None and most_values < size
        self._mask = (1 << bits_per_value * ((most_values or 0) + 1)) - 1 if cut else None
        marking = encoding if bits_per_value else None
        found = [summands(table, state, marking, of_moves) for state in range(len(table.runs))]
        self._summands = [[one for one in own if not one.is_empty] for own in found]
        self._empty_summands = [[one for one in own if one.is_empty] for own in found]
        self._fastest_growth = _fastest_growth(table, encoding)
        self._first_slots = len(table.runs[0])
        if table.is_sieved:
            self._first_slots = size if most_values is None else most_values
        self._first_slots = first_slots or self._first_slots

    def additions(self) -> int:
        """Roughly how many additions all the layers take."""
        size, table = self._size, self._table
        if table.ends:
            slots = self.most_slots(0)
        elif self._fastest_growth is None:
            slots = size
        else:
            slots = size * self._fastest_growth // (self._fastest_growth + 1) + 1
        total = 0
        for state, counters in enumerate(map(sum, table.runs)):
            empty = len(self._empty_summands[state])
            at_most = (len(self._summands[state]) + empty) * size * comb(slots + counters, counters)
            total += at_most if table.is_sieved else at_most // (counters + 1)
            total += empty * empty_moves.overhead(counters, size)
        return total

    def first(self) -> Layer:
        table = self._table
        ends = [int(table.accepts(state)) for state in range(len(table.runs))]
        return constant_layer(table, self._base(0), ends)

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
            yield (layer := self._next(layer, longer))

    def _next(self, shorter: Layer, length: int) -> Layer:
        checkpoint()
        table = self._table
        layer = constant_layer(table, self._base(length), [0] * len(table.runs))
        sums: dict[tuple[int, int], list[int]] = {}
        for state in range(len(table.runs)):
            self._fill(layer, state, self._parts(state, shorter, sums), length)
        if any(self._empty_summands):
            empty_moves.add_empty_moves(table, self._empty_summands, layer, length)
        return layer

    def most_slots(self, length: int) -> int:
        """More could not be filled by the points left, or not be opened by those used."""
        if self._fastest_growth is None:
            return length
        opened = self._first_slots + self._fastest_growth * (self._size - length)
        return opened if self._table.ends else min(length, opened)

    def _base(self, length: int) -> int:
        return self.most_slots(length) + 4  # The next layer reads up to three slots further.

    def _parts(
        self, state: int, layer: Layer, sums: dict[tuple[int, int], list[int]]
    ) -> list[_Part]:
        parts = []
        for summand in self._summands[state]:
            numbers, cut = layer.numbers[summand.target], summand.cut
            start, (*strides, after, before) = summand.place(layer.base)
            if cut is None:
                parts.append(_Part(summand, _Read(numbers, start, strides)))
                continue
            # With k slots it reads start + i * wide + (k - 1 - i) * narrow, for 0 < i < k - 1.
            narrow, wide = sorted((before, after))
            key = summand.target, wide - narrow
            if key not in sums:
                sums[key] = _running_sums(
                    layer, summand.target, len(summand.lengths), wide - narrow
                )
            last = _Read(sums[key], start + narrow - 2 * wide, strides.copy())
            last.strides[cut], strides[cut] = wide, narrow
            parts.append(_Part(summand, last, _Read(sums[key], start - narrow, strides)))
        return parts

    def _fill(self, layer: Layer, state: int, parts: list[_Part], length: int) -> None:
        runs, numbers = self._table.runs[state], layer.numbers[state]
        counters, room = sum(runs), self.most_slots(length) - runs.count(False)
        if self.most_slots(length) < len(runs):
            return
        if counters == 0:
            numbers[:] = self._masked([sum([self._number(part, 0) for part in parts])])
        elif counters == 1:
            numbers[1 : room + 1] = self._masked(self._only_row(parts, room))
        else:
            for edge in _edges_of_planes(counters, room):
                self._fill_plane(layer, state, parts, edge, room)

    def _only_row(self, parts: list[_Part], most: int) -> list[int]:
        """The numbers of a state whose one counter is 1 to `most`."""
        checkpoint()
        plain: list[Iterable[int]] = []
        marked: list[Iterable[int]] = []
        singles = []
        for part in parts:
            ((least, onwards),) = part.summand.ranges
            if least > most:
                continue
            if onwards:
                words = part.along(Line((least,), (1,), most - least + 1))
                if least > 1:
                    words = chain([0] * (least - 1), words)
                (marked if part.summand.is_marked else plain).append(words)
            else:
                singles.append((least - 1, self._number(part, least)))
        row = list(self._total(plain, marked)) if plain or marked else [0] * most
        for index, number in singles:
            row[index] += number
        return row

    def _fill_plane(
        self, layer: Layer, state: int, parts: list[_Part], edge: Line, room: int
    ) -> None:
        """Fill the rows that start on an edge, and end where the counters add up to `room`."""
        longest = room - sum(edge.first) + 1
        plain: list[Iterator[_Slice]] = []
        marked: list[Iterator[_Slice]] = []
        once_in_a_row = []
        for part in parts:
            least, onwards = part.summand.ranges[-1]
            rows = min(edge.points, longest - least + 1)
            if line := Line((*edge.first[:-1], least), edge.direction, rows).within(
                part.summand.ranges
            ):
                if not onwards:
                    once_in_a_row.append((part, line))
                elif part.summand.is_marked:
                    marked.append(_slices_for_rows(part, line, room))
                else:
                    plain.append(_slices_for_rows(part, line, room))
        numbers, start = layer.numbers[state], layer.place(edge.first)
        for length in range(longest, longest - edge.points, -1):
            checkpoint()
            own = list(filter(None, map(next, plain))), list(filter(None, map(next, marked)))
            if any(own):
                numbers[start : start + length] = self._masked(self._total(*own))
            start += layer.base
        for part, line in once_in_a_row:
            words = part.along(line)
            if part.summand.is_marked:
                words = map(lshift, words, repeat(self._bits))
            layer.add(state, line, self._masked(words))

    def _total(self, plain: list[Iterable[int]], marked: list[Iterable[int]]) -> Iterable[int]:
        """The sum of some slices, place by place. The marked ones count one more value."""
        if marked:
            return _sum([*plain, map(lshift, _sum(marked), repeat(self._bits))])
        return _sum(plain)

    def _masked(self, words: Iterable[int]) -> Iterable[int]:
        """Without the digits that nobody asked for."""
        return words if self._mask is None else map(self._mask.__and__, words)

    def _number(self, part: _Part, counter: int) -> int:
        """The value of a part that applies to one configuration, with at most one counter."""
        summand, (numbers, start, strides), _ = part
        number = numbers[start + counter * strides[0]] if strides else numbers[start]
        number *= summand.weight[0]
        return number << self._bits if summand.is_marked else number


def _fastest_growth(table: CounterTable, encoding: EncodingName) -> int | None:
    """The most slots that can be opened for each point. With empty moves there is no bound."""
    if table.has_empty_moves:
        return None
    letters = {Letter(move.kind, 1, move.flag) for row in table.moves for move in row}
    return max([0, *(x.flag if table.ends else growth(x, encoding) for x in letters)])


def _edges_of_planes(counters: int, room: int) -> Iterator[Line]:
    """For each plane, the first configurations of its rows. One counter makes a single row."""
    if counters == 1:
        yield Line((1,), (0,), 1)
        return
    direction = (*[0] * (counters - 2), 1, 0)
    for outer in positive_tuples(counters - 2, room - 2):
        yield Line((*outer, 1, 1), direction, room - sum(outer) - 1)


def _slices_for_rows(part: _Part, line: Line, room: int) -> Iterator[_Slice]:
    """For each row of a plane in turn, a part that applies from a line to the ends of its rows."""
    longest, weight = room - sum(line.first) + 1, part.summand.weight
    slices: Iterator[Iterable[int]] = part.read.rows(line, longest)
    if part.less is not None:
        slices = map(partial(map, sub), slices, part.less.rows(line, longest))
    if part.summand.is_weighted:
        firsts = count(*line.progression(weight[0], weight[1:]))
        slices = map(partial(map, mul), slices, (count(first, weight[-1]) for first in firsts))
    *_, first_row, least = line.first
    if least > 1:
        slices = map(partial(chain, [0] * (least - 1)), slices)
    return chain(repeat(None, first_row - 1), slices, repeat(None))


def _sum(columns: list[Iterable[int]]) -> Iterable[int]:
    return reduce(partial(map, add), columns)


def _running_sums(layer: Layer, state: int, counters: int, step: int) -> list[int]:
    """Each number of a state plus the sum one step before it. Only differences of these are used,
    between places whose counters add up to less than the base."""
    numbers, most = layer.numbers[state], layer.base - 1
    sums = filled(0, len(numbers))
    for edge in _edges_of_planes(counters, most):
        start, longest = layer.place(edge.first), most - sum(edge.first) + 1
        for length in range(longest, longest - edge.points, -1):
            checkpoint()
            row = slice(start, start + length)
            if step == 1:
                sums[row] = accumulate(numbers[row])
            else:  # The step leads to an earlier row.
                sums[row] = map(add, numbers[row], sums[start - step : start - step + length])
            start += layer.base
    return sums
