"""The paper's construction of the tiling of a configuration, with the basis added in every way."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cayley_tilings.gridded.grid import LEVEL, Grid, Simplified, occupied, simplify
from cayley_tilings.gridded.patterns import Cell, Gridded, griddings
from cayley_tilings.gridded.split import Child, child_of
from cayley_tilings.insertion.encoding.evolution import takes_old_value
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.words import Word


def whole_grid(
    encoding: EncodingName, word: Word, slots: Sequence[int], basis: Sequence[Word]
) -> Simplified:
    """A point cell for each point, and an occupied column or row for each slot."""
    if ENCODINGS[encoding].by_value:
        points = [(i + sum(slot <= i for slot in slots), value) for i, value in enumerate(word)]
    else:
        points = [(index, 2 * value + 1) for index, value in enumerate(word)]
    open_cells = [tuple(cells) for cells in _slot_cells(encoding, word, slots)]
    cells = sorted(points + [cell for group in open_cells for cell in group])
    point_rows = frozenset(row for _, row in points)
    obstructions: list[Gridded] = [(LEVEL, (cell, cell)) for cell in points]
    for pattern in basis:
        obstructions += griddings(tuple(pattern), [cells] * len(pattern), point_rows)
    requirements = map(occupied, [*open_cells, *((cell,) for cell in points)])
    return simplify(Grid(tuple(cells), point_rows, tuple(obstructions), tuple(requirements)))


def factored_grid(
    encoding: EncodingName,
    word: Word,
    slots: Sequence[int],
    basis: Sequence[Word],
    family: Family = "cayley",
) -> Child:
    """The slots alone, with the maps to and from the cells that `slot_words` uses."""
    grid, moved = whole_grid(encoding, word, slots, [*basis, *FAMILIES[family].implied])
    fine = {
        moved[cell]: in_slots
        for cells in _slot_cells(encoding, word, slots)
        for cell, in_slots in cells.items()
        if cell in moved
    }

    def kept(group: Iterable[Gridded]) -> tuple[Gridded, ...]:
        # Simplification has taken the point cells out of every pattern that meets a slot.
        inside = (gridded for gridded in group if fine.keys() >= set(gridded[1]))
        return tuple((pattern, tuple(map(fine.__getitem__, cells))) for pattern, cells in inside)

    # Horizontally only a family's top slot can be a new one.
    new_rows = (
        [1] if ENCODINGS[encoding].by_value else [i for i, s in enumerate(slots) if s % 2 == 0]
    )
    return child_of(
        Grid(
            tuple(fine.values()),
            frozenset(fine[cell][1] for cell in fine if cell[1] in grid.point_rows),
            kept(grid.obstructions),
            tuple(filter(None, map(kept, grid.requirements))),
            family,
            frozenset(new_rows),
        )
    )


def _slot_cells(encoding: EncodingName, word: Word, slots: Sequence[int]) -> list[dict[Cell, Cell]]:
    """For each slot, its cells in the whole grid and what `slot_words` calls them."""
    if ENCODINGS[encoding].from_the_left:
        return [{(len(word), slot): (0, index)} for index, slot in enumerate(slots)]
    top = max(word, default=-1)
    return [
        {
            (slot + index, top + row): (index, row)
            for row in range(not takes_old_value(encoding, word, slot), 2)
        }
        for index, slot in enumerate(slots)
    ]
