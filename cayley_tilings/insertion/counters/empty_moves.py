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
from collections.abc import Iterator, Sequence
from math import comb

from cayley_tilings.insertion.counters.layer import Layer, Line, positive_tuples, spaced
from cayley_tilings.insertion.counters.summands import Summand
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.support.budget import checkpoint

_ADDITIONS_PER_DIAGONAL = 30
"""What it costs to set one up."""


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
                    if line := diagonal.within(summand.ranges):
                        words = _words(summand, line, layer.numbers[summand.target], start, strides)
                        layer.add(state, line, summand.weighted(words, line))


def overhead(counters: int, size: int) -> int:
    """Roughly the cost, in additions, of one summand's diagonals in all the layers up to a size."""
    diagonals = comb(size + 1, max(2, counters)) if counters else size
    return _ADDITIONS_PER_DIAGONAL * diagonals


def _diagonals(counters: int, total: int) -> Iterator[Line]:
    """All the values of so many counters that have this total."""
    if counters < 2:
        yield Line((total,) * counters, (0,) * counters, 1)
        return
    direction = (*[0] * (counters - 2), 1, -1)
    for outer in positive_tuples(counters - 2, total - 2):
        last = total - sum(outer) - 1
        yield Line((*outer, 1, last), direction, last)


def _words(
    summand: Summand, line: Line, numbers: list[int], constant: int, strides: list[int]
) -> list[int]:
    """What a summand reads at each point of a line."""
    start, step = line.progression(constant, strides)
    if (cut := summand.cut) is None:
        return spaced(numbers, start, step, line.points)
    # Running sums are of no use while the layer changes, so the inner slots are added up.
    after, before = strides[-2:]
    words = []
    for point in range(line.points):
        inner = line.first[cut] + point * line.direction[cut] - 2
        second_slot = start + point * step + before + inner * after
        words.append(sum(spaced(numbers, second_slot, before - after, inner)))
    return words
