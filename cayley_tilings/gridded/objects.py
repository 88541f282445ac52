"""The gridded Cayley permutations of a grid: membership, generation and the smallest ones."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from copy import copy
from functools import lru_cache
from itertools import combinations, count
from math import comb, inf

from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.patterns import NOTHING, Cell, Gridded
from cayley_tilings.patterns.family import FAMILIES, Family, in_family
from cayley_tilings.patterns.words import Word
from cayley_tilings.support.budget import checkpoint

most_tried: ContextVar[float] = ContextVar("most_tried", default=inf)
"""How many words `member_containing` may try."""


class TooManyWordsError(Exception):
    """A search for a member was given up."""


def is_member(grid: Grid, word: Gridded) -> bool:
    return (
        set(word[1]) <= set(grid.cells)
        and grid.point_rows.isdisjoint(patterns.rows_with_two_values(word))
        and not patterns.contains_any(word, grid.obstructions)
        and all(patterns.contains_any(word, options) for options in grid.requirements)
        and _rows_in_family(grid, word, grid.family)
    )


def members(grid: Grid, size: int) -> Iterator[Gridded]:
    """The members of a size, lazily, built from left to right."""
    builder = _Builder(grid)
    last_columns = [max(cells[-1][0] for _, cells in options) for options in grid.requirements]

    def longer(word: Gridded) -> Iterator[Gridded]:
        unmet = [
            column
            for column, options in zip(last_columns, grid.requirements, strict=True)
            if not patterns.contains_any(word, options)
        ]
        first, last = word[1][-1][0] if word[1] else 0, min(unmet, default=len(grid.cells))
        for cell in grid.cells:
            if first <= cell[0] <= last:
                for grown, _ in builder.insertions(word, cell, least_index=len(word[0])):
                    if _rows_in_family(grid, grown, "rgf"):
                        yield grown

    stack = [iter([NOTHING])] if NOTHING not in grid.obstructions else []
    while stack:
        word = next(stack[-1], None)
        if word is None:
            stack.pop()
        elif len(word[0]) < size:
            stack.append(longer(word))
        elif builder.unmet(word) is None and _rows_in_family(grid, word, grid.family):
            yield word


def member_containing(grid: Grid, pattern: Gridded = NOTHING) -> tuple[Gridded | None, int]:
    """Some member that contains a pattern, which must itself break no obstruction, or None; and
    how many words were tried."""
    builder = copy(_builder(grid))
    builder.tried, builder.most_tried = 0, most_tried.get()
    return next(builder.completions(pattern), None), builder.tried


def minimal_and_other_members(grid: Grid) -> Iterator[Gridded]:
    """Distinct members in no particular order, among them every minimal one."""
    return _builder(grid).completions(NOTHING)


def smallest_member(grid: Grid) -> Gridded | None:
    builder = _Builder(grid)
    best = None
    for best in builder.completions(NOTHING):
        builder.most = len(best[0]) - 1
    return best


def minimal_members(grid: Grid) -> Iterator[set[Gridded]]:
    """The members that contain no other member, size by size."""
    builder = _Builder(grid)
    smaller: list[Gridded] = []
    for size in count():
        builder.most, builder.was_cut_short = size, False
        found = {w for w in builder.completions(NOTHING) if not patterns.contains_any(w, smaller)}
        yield found
        if not builder.was_cut_short:
            return
        smaller += found


def _rows_in_family(grid: Grid, word: Gridded, family: Family) -> bool:
    return all(in_family(_values_in_row(word, row), family) for row in grid.family_rows)


def _values_in_row(word: Gridded, row: int) -> list[int]:
    return [value for value, cell in zip(*word, strict=True) if cell[1] == row]


class _Builder:
    """Grows words point by point, never breaking an obstruction."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._forbidden: dict[tuple[Cell, ...], set[Word]] = {}
        for pattern, cells in grid.obstructions:
            self._forbidden.setdefault(cells, set()).add(pattern)
        self._lengths = sorted({len(cells) for cells in self._forbidden})
        self._lists = sorted(grid.requirements, key=len)
        self._list_cells = [{c for _, at in options for c in at} for options in self._lists]
        self.most: int | None = None
        """If set, no larger word is built."""
        self.was_cut_short = False
        self.tried, self.most_tried = 0, inf

    def unmet(self, word: Gridded) -> tuple[Gridded, ...] | None:
        return next((x for x in self._lists if not patterns.contains_any(word, x)), None)

    def completions(self, word: Gridded) -> Iterator[Gridded]:
        """Members that contain `word`, among them every minimal one.

        A minimal member is a union of one occurrence from each requirement list, and of the first
        occurrences or the partners that its family needs.
        """
        if NOTHING in self._grid.obstructions:
            return
        seen = set()
        stack = [iter([word])]
        while stack:
            current = next(stack[-1], None)
            if current is None:
                stack.pop()
            elif current not in seen and not self._too_large(current):
                seen.add(current)
                if (options := self.unmet(current)) is not None:
                    stack.append(self._merges(current, options))
                elif _rows_in_family(self._grid, current, self._grid.family):
                    yield current
                else:
                    stack.append(self._repairs(current))

    def insertions(
        self, word: Gridded, cell: Cell, least_index: int = 0
    ) -> Iterator[tuple[Gridded, int]]:
        """Each way to add a point to a cell, with the index of the new point."""
        checkpoint()
        if self.tried > self.most_tried:
            raise TooManyWordsError
        values, cells = word
        column, row = cell
        row_of = patterns.row_of_each_value(word)
        rows = sorted(row_of.values())
        low, high = bisect_left(rows, row), bisect_right(rows, row)
        choices = [(values, value) for value in range(low, high)]
        if low == high or row not in self._grid.point_rows:
            choices[:0] = [
                (tuple([old + (old >= value) for old in values]), value)
                for value in range(high, low - 1, -1)
            ]
        columns = [x for x, _ in cells]
        first = max(least_index, bisect_left(columns, column))
        for index in range(bisect_right(columns, column), first - 1, -1):
            grown_cells = (*cells[:index], cell, *cells[index:])
            threats = self._threats(grown_cells, index)
            for shifted, value in choices:
                grown = (*shifted[:index], value, *shifted[index:]), grown_cells
                self.tried += 1
                if not self._breaks(grown, threats):
                    yield grown, index

    def _threats(
        self, cells: tuple[Cell, ...], new: int
    ) -> list[tuple[tuple[int, ...], set[Word]]] | None:
        """The index tuples through `new` whose cells some obstruction has; None if too many."""
        size = len(cells)
        lengths = [length for length in self._lengths if length <= size]
        if sum(comb(size, length) for length in lengths) > 100 + 20 * len(self._forbidden):
            return None
        return [
            (indices, self._forbidden[at])
            for length in lengths
            for indices, at in zip(
                combinations(range(size), length), combinations(cells, length), strict=True
            )
            if at in self._forbidden and new in indices
        ]

    def _breaks(
        self, word: Gridded, threats: list[tuple[tuple[int, ...], set[Word]]] | None
    ) -> bool:
        if threats is None:
            return patterns.contains_any(word, self._grid.obstructions)
        values = word[0]
        return any(
            patterns.standardise_short(tuple([values[index] for index in indices])) in forbidden
            for indices, forbidden in threats
        )

    def _too_large(self, word: Gridded) -> bool:
        if self.most is None:
            return False
        size = len(word[0])
        counted: set[Cell] = set()
        for options, cells in zip(self._lists, self._list_cells, strict=True):
            if counted.isdisjoint(cells) and not patterns.contains_any(word, options):
                counted |= cells
                size += 1
        self.was_cut_short |= size > self.most
        return size > self.most

    def _merges(self, word: Gridded, options: Sequence[Gridded]) -> Iterator[Gridded]:
        for option in options:
            yield from self._merge(word, option, [])

    def _merge(self, word: Gridded, option: Gridded, used: list[int]) -> Iterator[Gridded]:
        """Extend `used`, an occurrence of the first points of `option`, by old or new points."""
        if len(used) == len(option[0]):
            yield word
            return
        cell, after = option[1][len(used)], used[-1] + 1 if used else 0
        wanted = patterns.restrict(option, range(len(used) + 1))
        old = [(word, index) for index in range(after, len(word[1])) if word[1][index] == cell]
        for candidates in (old, self.insertions(word, cell, after)):
            for grown, index in candidates:
                if not used or patterns.restrict(grown, [*used, index]) == wanted:
                    yield from self._merge(grown, option, [*used, index])

    def _repairs(self, word: Gridded) -> Iterator[Gridded]:
        """Add the earlier occurrence or the partner that the largest offending value needs."""
        grid = self._grid
        for row in sorted(grid.family_rows):
            values = _values_in_row(word, row)
            offenders = [v for v in set(values) if max(values[: values.index(v) + 1]) > v]
            needs_first = bool(offenders)
            if FAMILIES[grid.family].pairs_values:
                times = Counter(values)
                if any(times[value] > 2 - (value in offenders) for value in times):
                    return
                offenders = offenders or [value for value in times if times[value] == 1]
            if offenders:
                break
        else:
            return
        value = max(offenders)
        for cell in grid.row(row):
            for grown, index in self.insertions(word, cell):
                if grown[0][index] == value and max(grown[0]) == max(word[0]):
                    earlier = (grown[0][:index], grown[1][:index])
                    if not needs_first or all(
                        other < value for other in _values_in_row(earlier, row)
                    ):
                        yield grown


_builder = lru_cache(maxsize=16)(_Builder)
