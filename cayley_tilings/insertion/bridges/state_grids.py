"""Between the compact states of the insertion steps and the grids of their tilings.

Horizontally a grid of slots is one column: each row is a slot, and a point row a repeating one.
Vertically each column is a slot. Its top cell holds the values above the current maximum, and its
cell in the point row beneath, if there is one, holds the repeats of that maximum.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.grid import Grid, occupied, row_pairs
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.insertion.encoding.juxtapositions import Juxtaposition
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import missed_juxtapositions
from cayley_tilings.insertion.states.step import Form, Layout, Slots, State, Step
from cayley_tilings.patterns.cayley_perm import trusted
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family
from cayley_tilings.patterns.trends import has_trend

Slot = tuple[Cell, ...]
"""The cells of a slot, from the bottom."""


def slot_cells(grid: Grid, encoding: EncodingName) -> list[Slot] | None:
    """The slots of a grid, or None if it does not have the shape of the encoding's states."""
    width, height = grid.dimensions
    if ENCODINGS[encoding].from_the_left:
        has_shape = width == 1
        slots = [grid.row(row) for row in range(height)]
    else:
        has_shape = height <= 1 + (0 in grid.point_rows)
        slots = [grid.column(column) for column in range(width)]
    family_is_on_top = grid.family_rows <= {height - 1}
    is_expressible = encoding in FAMILIES[grid.family].encodings
    if not (grid.cells and has_shape and family_is_on_top and is_expressible):
        return None
    # A state can require nothing but a point in each slot.
    return slots if set(grid.requirements) <= set(map(occupied, slots)) else None


def unbounded_slots(grid: Grid, encoding: EncodingName) -> tuple[Juxtaposition, ...]:
    """The juxtaposition classes that some slot's own obstructions miss. If there are none, each
    slot is divided a bounded number of times, and the grid's insertion encoding is regular."""
    missed: set[Juxtaposition] = set()
    for slot in slot_cells(grid, encoding) or ():
        top = slot[-1]
        if len(slot) == 1 and top[1] in grid.point_rows:
            continue  # It holds one value, and is never divided.
        inside = [g for g in grid.obstructions if set(g[1]) <= set(slot)]
        if top[1] in grid.point_rows:
            inside += row_pairs([top], top[1])
        basis = [trusted(pattern) for pattern, cells in inside if set(cells) <= {top}]
        missed.update(missed_juxtapositions(basis, encoding, _family_of(slot, grid, encoding)))
        if len(slot) == 2:
            missed.update(_missed_with_repeats(inside, top))
    return tuple(sorted(missed, key=Juxtaposition.all(encoding).index))


def _family_of(slot: Slot, grid: Grid, encoding: EncodingName) -> Family:
    """The family that a slot's points are in by themselves. Vertically they are in the grid's only
    if no other slot could hold their first occurrences."""
    reaches_the_top = slot[-1][1] == grid.dimensions[1] - 1
    is_alone = ENCODINGS[encoding].from_the_left or len(slot) == len(grid.cells)
    return grid.family if reaches_the_top and is_alone else UNRESTRICTED


def _missed_with_repeats(obstructions: list[Gridded], top: Cell) -> Iterator[Juxtaposition]:
    """The ways in which repeats of the maximum can alternate with the points of the cell above."""
    above = [[v for v, cell in zip(*g, strict=True) if cell == top] for g in obstructions]
    for trend in "IDC":
        if not any(has_trend(values, trend) for values in above):
            yield Juxtaposition("vertical", "C", trend)


def state_of(grid: Grid, step: Step) -> State | None:
    """The state of a grid that has the encoding's shape, with every slot taken as occupied."""
    read = _read_rows if ENCODINGS[step.name].by_value else _read_column
    layout, implicit = read(grid)
    height = grid.dimensions[1]
    keys = (_remainder_of(g, step.name, height) for g in (*grid.obstructions, *implicit))
    return step.settle(step.shapes[layout], [step.remainders[key] for key in keys])


def _read_column(grid: Grid) -> tuple[Layout, list[Gridded]]:
    """The horizontal layout, and the obstructions that the grid implies but the layout does not."""
    height = grid.dimensions[1]
    old = _bit_set(grid.point_rows - grid.family_rows)
    implicit = _single_valued(grid, grid.point_rows & grid.family_rows)
    for pattern in FAMILIES[grid.family].implied:
        implicit.append((pattern, ((0, height - 1),) * len(pattern)))
    return Layout(height, old, _bit_set(range(height)) & ~old, grid.family), implicit


def _read_rows(grid: Grid) -> tuple[Layout, list[Gridded]]:
    """The same, vertically."""
    width, height = grid.dimensions
    old, new = (_bit_set(x for x, _ in grid.row(y)) for y in (height - 2, height - 1))
    implicit = _single_valued(grid, grid.point_rows & {height - 1})
    return Layout(width, old, new, grid.family), implicit


def _single_valued(grid: Grid, rows: Iterable[int]) -> list[Gridded]:
    return [pair for row in rows for pair in row_pairs(grid.cells, row)]


@lru_cache(maxsize=2**14)
def _remainder_of(obstruction: Gridded, encoding: EncodingName, height: int) -> tuple[Form, Slots]:
    """The remainder that stands for just this obstruction: each part has one slot."""
    pattern, cells = obstruction
    if ENCODINGS[encoding].from_the_left:
        rows = sorted(patterns.row_of_each_value(obstruction).values())
        return (pattern, False), tuple([1 << row for row in rows])
    repeats_the_maximum = any(row < height - 1 for _, row in cells)
    return (pattern, repeats_the_maximum), tuple([1 << column for column, _ in cells])


def grid_of_state(state: State, encoding: EncodingName) -> Grid:
    """The unsimplified grid. Vertically, row 0 is the current maximum and row 1 lies above it."""
    shape, *remainders = state
    size, old, new, family, _ = shape.layout
    slots: list[Slot]
    if ENCODINGS[encoding].from_the_left:
        slots = [((0, row),) for row in range(size)]
        point_rows, top_row = frozenset(_members(old)), size - 1
    else:
        open_rows = (0, old), (1, new)
        slots = [tuple((x, y) for y, bits in open_rows if bits >> x & 1) for x in range(size)]
        point_rows, top_row = frozenset([0]), 1
    return Grid(
        cells=tuple(cell for slot in slots for cell in slot),
        point_rows=point_rows,
        obstructions=tuple(g for r in remainders for g in _obstructions(r.form, r.slots, encoding)),
        requirements=tuple(map(occupied, slots)),
        family=family,
        family_rows=frozenset([top_row]),
    )


@lru_cache(maxsize=2**11)
def _obstructions(form: Form, slots: Slots, encoding: EncodingName) -> list[Gridded]:
    """Every way to draw a remainder with each part in a slot that is open to it."""
    pattern, tied = form
    if ENCODINGS[encoding].from_the_left:
        options = [[(0, row) for row in _members(slots[value])] for value in pattern]
    else:
        rows = [0 if tied and value == 0 else 1 for value in pattern]
        options = [[(x, y) for x in _members(bits)] for y, bits in zip(rows, slots, strict=True)]
    return patterns.griddings(pattern, options, ())


def _bit_set(indices: Iterable[int]) -> int:
    return sum(1 << index for index in indices)


def _members(bits: int) -> Iterator[int]:
    return (index for index in range(bits.bit_length()) if bits >> index & 1)
