"""A number for every configuration of a counter automaton, up to some values of the counters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from operator import add, mul
from typing import NamedTuple

from cayley_tilings.insertion.counters.table import Configuration, CounterTable
from cayley_tilings.support.budget import checkpoint, reserve

_BYTES_PER_PLACE = 8
_PLACES_BETWEEN_CHECKS = 2**16


class Line(NamedTuple):
    """So many `points`, at which the counters are `first`, and then change by `direction`."""

    first: tuple[int, ...]
    direction: tuple[int, ...]
    points: int

    def within(self, ranges: Sequence[tuple[int, bool]]) -> Line | None:
        """The part, if any, on which a move applies. No counter may change by more than 1."""
        first, direction, points = self
        low, high = 0, points - 1
        for value, change, (least, onwards) in zip(first, direction, ranges, strict=True):
            if change:
                at_least = (least - value) * change  # The point at which the counter is `least`.
                if change > 0 or not onwards:
                    low = max(low, at_least)
                if change < 0 or not onwards:
                    high = min(high, at_least)
            elif value < least or (value > least and not onwards):
                return None
        if low > high:
            return None
        if low:
            first = tuple([value + low * by for value, by in zip(first, direction, strict=True)])
        return Line(first, direction, high - low + 1)

    def progression(self, constant: int, multiples: Sequence[int]) -> tuple[int, int]:
        """The first value and the step of a constant plus a multiple of each counter."""
        start = constant + sum(map(mul, multiples, self.first))
        return start, sum(map(mul, multiples, self.direction))


class Layer(NamedTuple):
    """A state's numbers lie in a flat list, at the place whose digits are its counters."""

    base: int
    numbers: list[list[int]]

    def place(self, values: Sequence[int]) -> int:
        at = 0
        for value in values:
            at = at * self.base + value
        return at

    def __call__(self, configuration: Configuration) -> int:
        state, values = configuration
        return self.numbers[state][self.place(values)]

    def add(self, state: int, line: Line, words: Iterable[int]) -> None:
        numbers, start = self.numbers[state], self.place(line.first)
        if line.points == 1:
            numbers[start] += sum(words)
        else:
            step = self.place(line.direction)
            places = slice(start, start + step * line.points, step)
            numbers[places] = map(add, numbers[places], words)


def constant_layer(table: CounterTable, base: int, numbers: Sequence[int]) -> Layer:
    """A layer with one number for each state. It is refused at once if it cannot fit in memory."""
    places = [base ** sum(runs) for runs in table.runs]
    reserve(_BYTES_PER_PLACE * sum(places))
    return Layer(base, list(map(filled, numbers, places)))


def filled(number: int, places: int) -> list[int]:
    """A long list is weighed first, and built in pieces between which a limit can stop it."""
    if places <= _PLACES_BETWEEN_CHECKS:
        return [number] * places
    reserve(_BYTES_PER_PLACE * places)
    numbers: list[int] = []
    while len(numbers) < places:
        checkpoint()
        numbers += [number] * min(places - len(numbers), _PLACES_BETWEEN_CHECKS)
    return numbers


def spaced(numbers: list[int], start: int, step: int, points: int) -> list[int]:
    """So many numbers, at `start` and at each step from it. The step may have any sign."""
    if not step:
        return [numbers[start]] * points
    stop = start + step * points
    return numbers[start : stop if stop >= 0 else None : step]


def positive_tuples(length: int, most: int) -> Iterator[tuple[int, ...]]:
    """The tuples of positive numbers with a sum of at most `most`."""
    if length:
        for first in range(1, most + 1):
            yield from ((first, *rest) for rest in positive_tuples(length - 1, most - first))
    elif most >= 0:
        yield ()
