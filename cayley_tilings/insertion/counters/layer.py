"""A number for every configuration of a counter automaton, up to some values of the counters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cayley_tilings.insertion.counters.table import Configuration, CounterTable
from cayley_tilings.support.budget import checkpoint, reserve

BYTES_PER_PLACE = 8
PLACES_BETWEEN_CHECKS = 2**16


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


def constant_layer(table: CounterTable, base: int, numbers: Sequence[int]) -> Layer:
    """A layer with one number for each state. It is refused at once if it cannot fit in memory, and
    otherwise built in pieces, between which a limit can stop it."""
    places = [base ** sum(runs) for runs in table.runs]
    reserve(BYTES_PER_PLACE * sum(places))
    lists = []
    for number, wanted in zip(numbers, places, strict=True):
        own = [number] * min(wanted, PLACES_BETWEEN_CHECKS)
        while len(own) < wanted:
            checkpoint()
            own += [number] * min(wanted - len(own), PLACES_BETWEEN_CHECKS)
        lists.append(own)
    return Layer(base, lists)


def positive_tuples(length: int, most: int) -> Iterator[tuple[int, ...]]:
    """The tuples of positive numbers with a sum of at most `most`."""
    if length:
        for first in range(1, most + 1):
            yield from ((first, *rest) for rest in positive_tuples(length - 1, most - first))
    elif most >= 0:
        yield ()
