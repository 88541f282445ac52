"""Gridded patterns as plain pairs of tuples, the form on which the algorithms work."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations

from cayley_tilings.patterns import words
from cayley_tilings.patterns.words import Word
from cayley_tilings.support.budget import checkpoint

Cell = tuple[int, int]
"""A column and a row, from the bottom left."""
Gridded = tuple[Word, tuple[Cell, ...]]
"""A zero-based Cayley permutation and the cell of each entry."""

NOTHING: Gridded = ((), ())
_SHORT = 6  # Up to this length, listing the subpatterns beats searching for occurrences.
_CACHE = 2**15

standardise_short = lru_cache(maxsize=_CACHE)(words.standardise)


@lru_cache(maxsize=_CACHE)
def shared(gridded: Gridded) -> Gridded:
    """One object for equal patterns, which makes the tilings of a search several times smaller."""
    return gridded[0], tuple(map(_shared_cell, gridded[1]))


@lru_cache(maxsize=1024)
def _shared_cell(cell: Cell) -> Cell:
    return cell


def point(cell: Cell) -> Gridded:
    return (0,), (cell,)


def restrict(gridded: Gridded, indices: Sequence[int]) -> Gridded:
    """The gridded pattern of the entries at the given increasing indices."""
    pattern, cells = gridded
    standardise = standardise_short if len(indices) <= _SHORT else words.standardise
    return standardise(tuple([pattern[i] for i in indices])), tuple([cells[i] for i in indices])


def row_of_each_value(gridded: Gridded) -> dict[int, int]:
    return {value: cell[1] for value, cell in zip(*gridded, strict=True)}


def is_consistent(gridded: Gridded) -> bool:
    """Whether columns follow the positions and rows follow the values."""
    pattern, cells = gridded
    row_of = row_of_each_value(gridded)
    columns, rows = [cell[0] for cell in cells], [row_of[value] for value in sorted(row_of)]
    same_rows = all(row_of[value] == cell[1] for value, cell in zip(pattern, cells, strict=True))
    return same_rows and columns == sorted(columns) and rows == sorted(rows)


@lru_cache(maxsize=_CACHE)
def rows_with_two_values(gridded: Gridded) -> frozenset[int]:
    rows = list(row_of_each_value(gridded).values())
    return frozenset(row for row in rows if rows.count(row) > 1)


@lru_cache(maxsize=_CACHE)
def proper_subpatterns(gridded: Gridded) -> frozenset[Gridded]:
    """Every smaller gridded pattern that it contains. There can be 2^length of them."""
    indices = range(len(gridded[0]))
    found: set[Gridded] = set()
    for kept in combinations(indices, len(indices) - 1) if indices else ():
        smaller = restrict(gridded, kept)
        found.add(smaller)
        found |= proper_subpatterns(smaller)
    return frozenset(found)


def is_short(gridded: Gridded) -> bool:
    return len(gridded[0]) <= _SHORT


def occurrences(small: Gridded, large: Gridded) -> Iterator[tuple[int, ...]]:
    return words.occurrences(small[0], large[0], (small[1], large[1]))


def contains(large: Gridded, small: Gridded) -> bool:
    if len(small[0]) == 1:
        return small[1][0] in large[1]
    if is_short(large):
        return small == large or small in proper_subpatterns(large)
    return next(occurrences(small, large), None) is not None


def contains_any(large: Gridded, patterns: Collection[Gridded]) -> bool:
    if is_short(large):
        return large in patterns or not proper_subpatterns(large).isdisjoint(patterns)
    return any(contains(large, small) for small in patterns)


def minimal(patterns: Iterable[Gridded]) -> set[Gridded]:
    """Those that contain no other."""
    distinct = set(patterns)
    kept = {g for g in distinct if is_short(g) and proper_subpatterns(g).isdisjoint(distinct)}
    for gridded in sorted((g for g in distinct if not is_short(g)), key=lambda g: len(g[0])):
        checkpoint()
        cells, size = set(gridded[1]), len(gridded[0])
        if not contains_any(gridded, [g for g in kept if len(g[0]) < size and cells >= set(g[1])]):
            kept.add(gridded)
    return kept


def connected_groups(links: Iterable[Iterable[object]]) -> list[list[int]]:
    """Group items that share a link, directly or through others. Groups keep the items' order."""
    groups: list[tuple[set[object], list[int]]] = []
    for index, item_links in enumerate(links):
        joined, members = set(item_links), [index]
        apart = []
        for group in groups:
            if joined.isdisjoint(group[0]):
                apart.append(group)
            else:
                joined |= group[0]
                members += group[1]
        groups = [*apart, (joined, members)]
    return sorted(sorted(members) for _, members in groups)


@lru_cache(maxsize=_CACHE)
def independent_parts(
    gridded: Gridded, point_rows: frozenset[int]
) -> tuple[tuple[Gridded, Gridded], ...]:
    """The parts that share no column, and no row but point rows, each with what is left without it.

    A word contains the pattern exactly when it contains each part.
    """
    cells = gridded[1]
    rows = {row for _, row in cells}
    if cells and (cells[0][0] == cells[-1][0] or (len(rows) == 1 and rows.isdisjoint(point_rows))):
        return ((gridded, NOTHING),)
    groups = connected_groups((x,) if y in point_rows else (x, ~y) for x, y in cells)
    return tuple(
        (
            restrict(gridded, group),
            restrict(gridded, [index for index in range(len(cells)) if index not in group]),
        )
        for group in groups
    )


def griddings(
    pattern: Word, options: Sequence[Sequence[Cell]], point_rows: Collection[int]
) -> list[Gridded]:
    """The consistent ways to give each entry one of its optional cells."""
    partial: list[tuple[Cell, ...]] = [()]
    for index, (value, cells) in enumerate(zip(pattern, options, strict=True)):
        checkpoint()
        below, above = words.earlier_neighbours(pattern)[index]
        tied = below < index and pattern[below] == value
        longer = []
        for start in partial:
            column = start[-1][0] if start else 0
            low = start[below][1] if below < index else 0
            high = start[above][1] if above < index else None
            if not tied:
                low += below < index and low in point_rows
                high = high - 1 if high is not None and high in point_rows else high
            longer += [
                (*start, cell)
                for cell in cells
                if cell[0] >= column and low <= cell[1] and (high is None or cell[1] <= high)
            ]
        partial = longer
    return [(pattern, cells) for cells in partial]
