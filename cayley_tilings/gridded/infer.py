"""Obstructions that follow from the others and from the requirements."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations_with_replacement, product

from cayley_tilings.gridded import objects, patterns
from cayley_tilings.gridded.grid import FALL, LEVEL, RISE, Grid
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.gridded.split import CACHE_SIZE, Split, child_of

_PAIR_OF_SIGN = {-1: RISE, 0: LEVEL, 1: FALL}


def comparisons(grid: Grid, first: Cell, second: Cell) -> dict[int, Gridded]:
    """For two cells in a row: the signs of (a value in `first`) - (a value in `second`) that no
    obstruction of size 2 forbids. For two in a column: the same for positions. Each sign comes
    with the pattern that would forbid it."""
    if first[1] == second[1]:
        flip = 1 if first <= second else -1
        cells = (first, second)[::flip]
        signs = [0] if first[1] in grid.point_rows else [-1, 0, 1]
        pairs = {sign: (_PAIR_OF_SIGN[sign * flip], cells) for sign in signs}
    else:
        rises = first < second
        pairs = {
            -1: (RISE if rises else FALL, (first, second)),
            1: (FALL if rises else RISE, (second, first)),
        }
    return {sign: pair for sign, pair in pairs.items() if pair not in grid.obstructions}


@lru_cache(maxsize=CACHE_SIZE)
def transitivity(grid: Grid) -> Split | None:
    """If a <= b and b <= c for cells in a line, and b is occupied, then a <= c."""
    found = []
    for middle in sorted(grid.positive_cells()):
        for line in (grid.row(middle[1]), grid.column(middle[0])):
            others = [cell for cell in line if cell != middle]
            for first, last in combinations_with_replacement(others, 2):
                if first == last and first[0] == middle[0]:
                    continue
                possible: set[int] = set()
                for a, b in product(
                    comparisons(grid, first, middle), comparisons(grid, middle, last)
                ):
                    possible |= {-1, 0, 1} if a * b < 0 else {a or b}
                pairs = comparisons(grid, first, last)
                found += [pair for sign, pair in pairs.items() if sign not in possible]
    return _adding(grid, found)


@lru_cache(maxsize=CACHE_SIZE)
def inferral(grid: Grid) -> tuple[Split | None, int]:
    """Forbid each point, pair in a line, and part of an obstruction that no member contains.
    The number is that of the words that were tried."""
    if not grid.requirements and not grid.family_rows:
        return None, 0  # The members are closed downwards, so every candidate is one.
    found: list[Gridded] = []
    witnesses: list[Gridded] = []
    work = 0
    for candidate in sorted(set(_candidates(grid)), key=lambda g: (len(g[0]), g)):
        if patterns.contains_any(candidate, found):
            continue
        if not any(patterns.contains(witness, candidate) for witness in witnesses):
            witness, tried = objects.member_containing(grid, candidate)
            work += tried
            if witness is None:
                found.append(candidate)
            else:
                witnesses.append(witness)
    return _adding(grid, found), work


def _candidates(grid: Grid) -> Iterator[Gridded]:
    yield from map(patterns.point, grid.cells)
    for first, second in combinations_with_replacement(grid.cells, 2):
        if first[0] == second[0] or first[1] == second[1]:
            yield from comparisons(grid, first, second).values()
    for obstruction in filter(patterns.is_short, grid.obstructions):
        yield from (part for part in patterns.proper_subpatterns(obstruction) if part[0])


def _adding(grid: Grid, obstructions: list[Gridded]) -> Split | None:
    if not obstructions:
        return None
    return Split((child_of(grid.avoiding(obstructions)),), lambda word: (0, word[1]))
