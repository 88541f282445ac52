"""Factoring a grid into parts that do not interact. Parts may share a point row."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from cayley_tilings.gridded import objects, patterns
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.gridded.split import CACHE_SIZE, Child, child_of
from cayley_tilings.patterns.words import standardise


@lru_cache(maxsize=CACHE_SIZE)
def factors(grid: Grid) -> tuple[Child, ...]:
    """The finest parts that no column, row, obstruction or requirement list joins."""
    shared_rows = grid.point_rows - grid.family_rows
    links: dict[Cell, set[object]] = {
        (x, y): {x} if y in shared_rows else {x, ~y} for x, y in grid.cells
    }
    joined = [cells for _, cells in grid.obstructions]
    joined += [tuple(cell for _, at in options for cell in at) for options in grid.requirements]
    for cells in joined:
        for cell in cells:
            links[cell].add(cells[0][0])
    groups = patterns.connected_groups(links.values())
    if len(groups) < 2:
        same = {cell: cell for cell in grid.cells}
        return (Child(grid, same, same),)
    return tuple(_part(grid, {grid.cells[index] for index in group}) for group in groups)


def take_apart(parts: Sequence[Child], word: Gridded) -> list[Gridded]:
    return [
        part.to_child(
            patterns.restrict(word, [i for i, cell in enumerate(word[1]) if cell in part.from_fine])
        )
        for part in parts
    ]


def put_together(grid: Grid, parts: Sequence[Child], words: Sequence[Gridded]) -> Gridded:
    """The inverse of `take_apart`: points in one point row get the same value again."""
    points: list[tuple[int, Cell]] = []
    for part, word in zip(parts, words, strict=True):
        points += zip(*part.from_child(word), strict=True)
    points.sort(key=lambda point: point[1][0])
    heights = [(row, 0 if row in grid.point_rows else value) for value, (_, row) in points]
    return standardise(heights), tuple([cell for _, cell in points])


def is_empty(grid: Grid) -> bool:
    return emptiness(grid)[0]


@lru_cache(maxsize=8 * CACHE_SIZE)
def emptiness(grid: Grid) -> tuple[bool, int]:
    """Whether there is no member, and how many words were tried to find that out."""
    if len(parts := factors(grid)) == 1:
        member, tried = objects.member_containing(grid)
        return member is None, tried
    answers = [emptiness(part.grid) for part in parts]
    return any(empty for empty, _ in answers), sum(tried for _, tried in answers)


@lru_cache(maxsize=CACHE_SIZE)
def minimum_size(grid: Grid) -> int:
    """The size of the smallest member of a grid that has one."""
    members = (objects.smallest_member(part.grid) for part in factors(grid))
    return sum(len(member[0]) for member in members if member is not None)


def _part(grid: Grid, cells: set[Cell]) -> Child:
    return child_of(
        grid._replace(
            cells=tuple(cells),
            obstructions=tuple(g for g in grid.obstructions if g[1][0] in cells),
            requirements=tuple(x for x in grid.requirements if x[0][1][0] in cells),
        )
    )
