"""Adding the words that begin with an empty move to a layer of counts.

An empty move inserts no point, so it reads the layer that it writes. It also adds a slot. The
configurations with the most slots are therefore complete first, then those with one fewer, and so
on, whatever cycles the states form.

Within a state, the configurations with equally many slots lie on *diagonals*, along which the last
counter falls by one as the counter before it rises. A diagonal is a slice of the state's list, and
so is what a move reads for it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from math import comb
from operator import add, mul
from typing import NamedTuple

from cayley_tilings.insertion.counters.layer import Layer, positive_tuples
from cayley_tilings.insertion.counters.summands import Summand
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.support.budget import checkpoint

_ADDITIONS_PER_DIAGONAL = 30
"""What it costs to set one up."""


class _Diagonal(NamedTuple):
    """The counters are `first`, and then change by `direction`, for so many `points`."""

    first: tuple[int, ...]
    direction: tuple[int, ...]
    points: int


def add_empty_moves(
    table: CounterTable, summands: Sequence[Sequence[Summand]], layer: Layer, most_slots: int
) -> None:
    """Complete a layer that counts only the words whose first letter inserts a point. No word of
    its size leaves a configuration with more than `most_slots`."""
    states_with: defaultdict[int, list[int]] = defaultdict(list)
    for state, runs in enumerate(table.runs):
        if summands[state]:
            most = most_slots - 1 if any(runs) else min(most_slots - 1, len(runs))
            for slots in range(len(runs), most + 1):
                states_with[slots].append(state)
    places = [[summand.place(layer.base) for summand in own] for own in summands]
    for slots in sorted(states_with, reverse=True):
        for state in states_with[slots]:
            runs = table.runs[state]
            for diagonal in _diagonals(sum(runs), slots - runs.count(False)):
                checkpoint()
                for summand, (start, strides) in zip(summands[state], places[state], strict=True):
                    if (part := _within(diagonal, summand.ranges)).points > 0:
                        words = _words(summand, part, layer.numbers[summand.target], start, strides)
                        _add(words, part, layer, state)


def overhead(counters: int, size: int) -> int:
    """Roughly the cost, in additions, of one summand's diagonals in all the layers up to a size."""
    diagonals = comb(size + 1, max(2, counters)) if counters else size
    return _ADDITIONS_PER_DIAGONAL * diagonals


def _diagonals(counters: int, total: int) -> Iterator[_Diagonal]:
    """All the values of so many counters that have this total."""
    if counters < 2:
        yield _Diagonal((total,) * counters, (0,) * counters, 1)
        return
    direction = (*[0] * (counters - 2), 1, -1)
    for outer in positive_tuples(counters - 2, total - 2):
        last = total - sum(outer) - 1
        yield _Diagonal((*outer, 1, last), direction, last)


def _within(diagonal: _Diagonal, ranges: Sequence[tuple[int, bool]]) -> _Diagonal:
    """The part of a diagonal on which a move applies."""
    first, direction, points = diagonal
    low, high = 0, points - 1
    for value, change, (least, onwards) in zip(first, direction, ranges, strict=True):
        if change:
            at_least = (least - value) * change  # The point at which the counter is `least`.
            if change > 0 or not onwards:
                low = max(low, at_least)
            if change < 0 or not onwards:
                high = min(high, at_least)
        elif value < least or (value > least and not onwards):
            high = -1
    if low:
        first = tuple([value + low * by for value, by in zip(first, direction, strict=True)])
    return _Diagonal(first, direction, high - low + 1)


def _words(
    summand: Summand, diagonal: _Diagonal, numbers: list[int], start: int, strides: list[int]
) -> Iterable[int]:
    """The value of a summand at each point of a diagonal."""
    first, direction, points = diagonal
    start += sum(map(mul, first, strides))
    step = sum(map(mul, direction, strides))
    if summand.cut is None:
        words = _line(numbers, start, step, points)
    else:
        # Running sums are of no use while the layer changes, so the inner slots are added up.
        after, before = strides[-2:]
        words = []
        for point in range(points):
            inner = first[summand.cut] + point * direction[summand.cut] - 2
            second_slot = start + point * step + before + inner * after
            words.append(sum(_line(numbers, second_slot, before - after, inner)))
    constant, *multiples = summand.weight
    if constant == 1 and not any(multiples):
        return words
    weight, slope = constant + sum(map(mul, multiples, first)), sum(map(mul, multiples, direction))
    return map(mul, words, count(weight, slope))


def _line(numbers: list[int], start: int, step: int, points: int) -> list[int]:
    if not step:
        return [numbers[start]] * points
    stop = start + step * points
    return numbers[start : stop if stop >= 0 else None : step]


def _add(words: Iterable[int], diagonal: _Diagonal, layer: Layer, state: int) -> None:
    numbers, start, step = layer.numbers[state], layer.place(diagonal.first), layer.base - 1
    places = slice(start, start + step * diagonal.points, step)
    numbers[places] = map(add, numbers[places], words)
