"""The shaded cells of a remainder, for the steps that read a word from left to right.

The missing part of a mesh pattern has columns and rows of its own. For each of those cells a
remainder keeps the *free* slots: those in which another point can lie in the cell without spoiling
the occurrence. When a value has been matched for the last time its three rows become one, and the
slots tell them apart. So more free slots, like more open ones, make a stronger obstruction.

The top row is free in every slot beyond the last, so that nothing here needs the number of slots.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from cayley_tilings.patterns.words import Word

Free = tuple[tuple[int, ...], ...]
"""A bit set of slots for each row of each column. It is empty if nothing can spoil the occurrence,
except that a bonded column never has room for a point."""


class Point(NamedTuple):
    """Where a point went: the bit sets of the slots below it, at its value, and above it."""

    below: int
    equal: int
    above: int


def of_pattern(mesh: Sequence[int], rows: int, slots: int) -> Free:
    """The cells of a whole pattern, whose shaded rows are given by column."""
    blocked = [*[0] * (rows - 1), -1 << slots]
    return tuple(
        tuple(blocked[r] if shaded >> r & 1 else -1 for r in range(rows)) for shaded in mesh
    )


def mapped(free: Free, function: Callable[[int], int]) -> Free:
    return tuple([tuple(map(function, column)) for column in free])


def reach(slots: Sequence[int], single_valued: int = 0) -> tuple[int, ...]:
    """For each row, the slots that can have a point in it when the parts are in their slots."""
    rows, above = [], -1
    for open_slots in slots:
        least, most = open_slots & -open_slots, 1 << open_slots.bit_length() - 1
        rows += [above & (most - 1 if most & single_valued else 2 * most - 1), open_slots]
        above = -least << 1 if least & single_valued else -least
    return (*rows, above)


def trimmed(free: Free, slots: Sequence[int], single_valued: int) -> Free:
    """The one way to write these cells."""
    rows = reach(slots, single_valued)
    free = tuple([tuple(map(int.__and__, column, rows)) for column in free])
    return free if any(column != rows for column in free) else ()


def passed(slots: Sequence[int], is_free: Sequence[int], point: Point) -> Iterator[list[int]]:
    """The open slots if a point lies in the first column, for each interval of its free rows."""
    for is_allowed, group in groupby(range(len(is_free)), key=lambda row: bool(is_free[row])):
        if is_allowed:
            first, *_, last = [*group] * 2
            yield [
                open_slots & _sides(point, first - 2 * part - 1, 2 * part + 1 - last)
                for part, open_slots in enumerate(slots)
            ]


def _sides(point: Point, under: int, over: int) -> int:
    """Where a part can be, if the point is at least so many rows above it, and below it."""
    return (
        (point.below if over < 0 else 0)
        | (point.equal if under <= 0 and over <= 0 else 0)
        | (point.above if under < 0 else 0)
    )


def without_value(free: Free, part: int, point: Point) -> Free:
    """The cells once a part has had its last point."""
    row = 2 * part
    joined = [sum(map(int.__and__, column[row : row + 3], point)) for column in free]
    return tuple([(*c[:row], one, *c[row + 3 :]) for c, one in zip(free, joined, strict=True)])


def keeps_clear(
    wanted: Free, form: tuple[Word, int], slots: Sequence[int], free: Free, at: Sequence[int]
) -> bool:
    """Whether the entries `at` of a remainder have all other points of its occurrences in slots
    that `wanted` leaves free."""
    word, bonds = form
    used = sorted({2 * word[index] + 1 for index in at})
    rows = [2 * bisect_left(used, row) + (row in used) for row in range(2 * len(slots) + 1)]
    for index, column in enumerate(free or [reach(slots)] * (len(word) + 1)):
        allowed = wanted[bisect_left(at, index)]
        points = [] if bonds >> index & 1 else list(enumerate(column))
        if index < len(word) and index not in at:
            points.append((2 * word[index] + 1, slots[word[index]]))
        if any(some & ~allowed[rows[row]] for row, some in points):
            return False
    return True
