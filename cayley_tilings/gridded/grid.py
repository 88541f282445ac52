"""The data of a tiling, and its simplification."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import combinations_with_replacement
from typing import NamedTuple

from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.patterns import NOTHING, Cell, Gridded
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family
from cayley_tilings.support.budget import checkpoint

RISE, FALL, LEVEL = (0, 1), (1, 0), (0, 0)


class Grid(NamedTuple):
    """A tiling without the obstructions that `cells` and `point_rows` imply.

    Only `cells` may hold points. A point row holds at most one value. The points of each row in
    `family_rows` form a member of `family`.
    """

    cells: tuple[Cell, ...]
    point_rows: frozenset[int] = frozenset()
    obstructions: tuple[Gridded, ...] = ()
    requirements: tuple[tuple[Gridded, ...], ...] = ()
    family: Family = "cayley"
    family_rows: frozenset[int] = frozenset()

    @property
    def dimensions(self) -> tuple[int, int]:
        if not self.cells:
            return 0, 0
        return self.cells[-1][0] + 1, max(row for _, row in self.cells) + 1

    def row(self, row: int) -> tuple[Cell, ...]:
        return tuple([cell for cell in self.cells if cell[1] == row])

    def column(self, column: int) -> tuple[Cell, ...]:
        return tuple([cell for cell in self.cells if cell[0] == column])

    def positive_cells(self) -> set[Cell]:
        """The cells that one requirement list shows to be occupied."""
        found: set[Cell] = set()
        for options in self.requirements:
            found |= set(options[0][1]).intersection(*(cells for _, cells in options[1:]))
        return found

    def point_cells(self) -> set[Cell]:
        """The positive cells that hold no two points."""
        return {
            cell
            for cell in self.positive_cells()
            if all(
                (pair, (cell, cell)) in self.obstructions
                for pair in ([LEVEL] if cell[1] in self.point_rows else [LEVEL, RISE, FALL])
            )
        }

    def avoiding(self, obstructions: Iterable[Gridded]) -> Grid:
        return self._replace(obstructions=(*self.obstructions, *obstructions))

    def containing(self, *lists: Iterable[Gridded]) -> Grid:
        return self._replace(requirements=(*self.requirements, *map(tuple, lists)))


NO_OBJECTS = Grid((), obstructions=(NOTHING,))


class Simplified(NamedTuple):
    """A simplified grid, and where each surviving cell of the original went."""

    grid: Grid
    cell_map: Mapping[Cell, Cell]


def simplify(grid: Grid) -> Simplified:
    """An equivalent grid with no redundant obstruction, requirement, row or column."""
    cells, point_rows = set(grid.cells), grid.point_rows
    obstructions = set(grid.obstructions)
    requirements = {frozenset(options) for options in grid.requirements}
    while True:
        checkpoint()
        if NOTHING in obstructions:
            return Simplified(NO_OBJECTS, {})
        cells -= {at[0] for _, at in obstructions if len(at) == 1}
        point_rows |= _new_point_rows(cells, point_rows, obstructions)
        obstructions = patterns.minimal(_possible(obstructions, cells, point_rows))
        requirements = {
            frozenset(
                patterns.minimal(
                    option
                    for option in _possible(options, cells, point_rows)
                    if not patterns.contains_any(option, obstructions)
                )
            )
            for options in requirements
        }
        if frozenset() in requirements:
            return Simplified(NO_OBJECTS, {})
        shorter_lists = _reduced_requirements(requirements, point_rows)
        implied = _Implied(shorter_lists)
        shorter = {_without_implied(g, point_rows, implied) for g in obstructions}
        if shorter == obstructions and shorter_lists == requirements:
            break
        obstructions, requirements = shorter, shorter_lists
    return _renumbered(grid, cells, point_rows, obstructions, requirements)


def occupied(cells: Iterable[Cell]) -> tuple[Gridded, ...]:
    """The requirement list that some of the cells hold a point."""
    return tuple(map(patterns.point, cells))


def row_pairs(cells: Iterable[Cell], row: int) -> list[Gridded]:
    """The obstructions that make a row a point row."""
    pairs = combinations_with_replacement(sorted(cell for cell in cells if cell[1] == row), 2)
    return [(pattern, pair) for pair in pairs for pattern in (RISE, FALL)]


def _new_point_rows(
    cells: set[Cell], known: frozenset[int], obstructions: set[Gridded]
) -> set[int]:
    rows = {c[1] for c in cells if c[1] not in known and (RISE, (c, c)) in obstructions}
    return {row for row in rows if obstructions.issuperset(row_pairs(cells, row))}


def _possible(
    candidates: Iterable[Gridded], cells: set[Cell], point_rows: frozenset[int]
) -> list[Gridded]:
    found = [gridded for gridded in candidates if cells.issuperset(gridded[1])]
    if point_rows:
        return [g for g in found if point_rows.isdisjoint(patterns.rows_with_two_values(g))]
    return found


class _Implied(dict[Gridded, bool]):
    """Whether some requirement list forces a pattern, since each of its options contains it."""

    def __init__(self, requirements: Iterable[frozenset[Gridded]]) -> None:
        self._requirements = list(requirements)

    def __missing__(self, part: Gridded) -> bool:
        self[part] = any(
            all(patterns.contains(option, part) for option in options)
            for options in self._requirements
        )
        return self[part]


def _without_implied(gridded: Gridded, point_rows: frozenset[int], implied: _Implied) -> Gridded:
    parts = patterns.independent_parts(gridded, point_rows)
    # If the whole pattern is implied, the requirement lists show that by themselves.
    for part, rest in parts if len(parts) > 1 else ():
        if implied[part]:
            return _without_implied(rest, point_rows, implied)
    return gridded


def _reduced_requirements(
    requirements: set[frozenset[Gridded]], point_rows: frozenset[int]
) -> set[frozenset[Gridded]]:
    """Make the parts that all options share lists of their own, and drop what other lists force."""
    lists: set[frozenset[Gridded]] = set()
    for options in requirements:
        parts = [{part for part, _ in patterns.independent_parts(g, point_rows)} for g in options]
        lists.update(frozenset([part]) for part in set.intersection(*parts))
        lists.add(options)
    # One at a time, since two lists may each force the other; long ones first, so parts stay.
    for options in sorted(lists, key=lambda x: (-sum(len(g[0]) for g in x), sorted(x))):
        lists.remove(options)
        if any(all(patterns.contains_any(g, options) for g in other) for other in lists):
            continue
        if any(len(pattern) > 1 for pattern, _ in options):
            implied = _Implied(lists)
            options = frozenset(_without_implied(g, point_rows, implied) for g in options)
        if NOTHING not in options:
            lists.add(options)
    return lists


def _renumbered(
    grid: Grid,
    cells: set[Cell],
    point_rows: frozenset[int],
    obstructions: set[Gridded],
    requirements: set[frozenset[Gridded]],
) -> Simplified:
    columns = {old: new for new, old in enumerate(sorted({x for x, _ in cells}))}
    rows = {old: new for new, old in enumerate(sorted({y for _, y in cells}))}
    cell_map = {cell: (columns[cell[0]], rows[cell[1]]) for cell in sorted(cells)}
    unchanged = all(old == new for old, new in cell_map.items())

    def moved(group: Iterable[Gridded]) -> tuple[Gridded, ...]:
        if not unchanged:
            group = [(pattern, tuple(map(cell_map.__getitem__, at))) for pattern, at in group]
        return tuple(sorted(map(patterns.shared, group)))

    record, restricted = FAMILIES[grid.family], grid.family_rows
    if not record.pairs_values:  # One value alone is then always in the family.
        restricted -= point_rows
    family_rows = frozenset(rows[y] for y in restricted if y in rows and not record.is_unrestricted)
    simplified = Grid(
        tuple(cell_map.values()),
        frozenset(rows[row] for row in point_rows if row in rows),
        moved(obstructions),
        tuple(sorted(map(moved, requirements))),
        grid.family if family_rows else UNRESTRICTED,
        family_rows,
    )
    return Simplified(simplified, cell_map)
