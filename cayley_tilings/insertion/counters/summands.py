"""The number of words from a state, as a short sum over the numbers from other states."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from operator import mul
from typing import NamedTuple

from cayley_tilings.insertion.counters.layer import Line
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, CounterTable, Length, Weights
from cayley_tilings.insertion.encoding.letters import EncodingName


class Summand(NamedTuple):
    """Within `ranges`, the target's number at `lengths`, times a weight. If the lengths hold
    `BEFORE` and `AFTER`, it is summed over every inner slot of the counter `cut`."""

    target: int
    lengths: tuple[Length, ...]
    ranges: tuple[tuple[int, bool], ...]
    is_empty: bool
    is_marked: bool
    cut: int | None
    weight: tuple[int, ...] = ()
    """A constant, and a multiple of each counter."""

    def place(self, base: int) -> tuple[int, list[int]]:
        """The target's place in a layer: a constant, and a stride for each counter, then for
        `AFTER` and for `BEFORE`."""
        start, strides, stride = 0, [0] * (len(self.ranges) + 2), 1
        for constant, pieces in reversed(self.lengths):
            start += constant * stride
            for piece in pieces:
                strides[piece] = stride
            stride *= base
        return start, strides

    @property
    def is_weighted(self) -> bool:
        return self.weight[0] != 1 or any(self.weight[1:])

    def weighted(self, words: Iterable[int], line: Line) -> Iterable[int]:
        """The numbers at the points of a line, each times its weight."""
        if not self.is_weighted:
            return words
        return map(mul, words, count(*line.progression(self.weight[0], self.weight[1:])))


def summands(
    table: CounterTable, state: int, marking: EncodingName | None, of_moves: Weights | None = None
) -> list[Summand]:
    """Moves that read the same numbers make one summand."""
    weights: dict[Summand, list[int]] = {}
    for number, move in enumerate(table.moves[state]):
        times = of_moves[state][number] if of_moves else 1
        ranges, own = table.ranges(state, move), table.counter_of(state, move)
        # The slot matters unless both sides of it go into one counter, or both are closed.
        is_cut = move.goes_anywhere and any((BEFORE in p) != (AFTER in p) for _, p in move.lengths)
        lengths = move.lengths
        if own is not None and move.goes_anywhere:
            ranges[own] = 2, True  # A run of two has no inner slot, so it adds nothing.
        if own is not None and not is_cut:
            # The free sides together are the counter, less the slots that are not in them.
            lengths = tuple(_with_counter(length, own, ranges[own][0] - 1) for length in lengths)
        is_marked = marking is not None and move.counts_a_value(marking)
        cut = own if is_cut else None
        summand = Summand(move.target, lengths, tuple(ranges), move.is_empty, is_marked, cut)
        weight = weights.setdefault(summand, [0] * (1 + len(ranges)))
        if own is not None and move.goes_anywhere and not is_cut:
            weight[0] -= 2 * times
            weight[1 + own] += times
        else:
            weight[0] += times
    return [summand._replace(weight=tuple(weight)) for summand, weight in weights.items()]


def _with_counter(length: Length, counter: int, less: int) -> Length:
    others = [piece for piece in length.pieces if piece >= 0]
    if len(others) == len(length.pieces):
        return length
    return Length(length.constant - less, tuple(sorted([*others, counter])))
