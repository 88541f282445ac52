"""Between the compact states of the insertion steps and the grids of their tilings."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from cayley_tilings.encoding.juxtapositions import Juxtaposition, has_trend
from cayley_tilings.encoding.letters import EncodingName
from cayley_tilings.encoding.regularity import missed_juxtapositions
from cayley_tilings.gridded import patterns
from cayley_tilings.gridded.grid import Grid, occupied, row_pairs
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.patterns.cayley_perm import trusted
from cayley_tilings.states.horizontal import THIRD_OCCURRENCE
from cayley_tilings.states.step import Form, Layout, Remainder, Slots, State, Step


def slot_cells(grid: Grid, encoding: EncodingName) -> list[tuple[Cell, ...]] | None:
    """The cells of each slot, if the grid has the shape of the encoding's states.

    Horizontally that is one column. Vertically it is one row, or one above a point row. Only the
    top row may have a family, and a requirement list may only say that a slot is not empty.
    """
    width, height = grid.dimensions
    if not grid.cells or not grid.family_rows <= {height - 1}:
        return None
    if encoding == "horizontal":
        if width > 1:
            return None
        slots = [grid.row(row) for row in range(height)]
    else:
        if height > 1 + (0 in grid.point_rows) or grid.family == "matching":
            return None
        slots = [grid.column(column) for column in range(width)]
    return slots if set(grid.requirements) <= set(map(occupied, slots)) else None


def unbounded_slots(grid: Grid, encoding: EncodingName) -> tuple[Juxtaposition, ...]:
    """The juxtaposition classes that some slot's own obstructions miss. If there are none, each
    slot is divided a bounded number of times, and the grid's insertion encoding is regular."""
    top = grid.dimensions[1] - 1
    missed: set[Juxtaposition] = set()
    for cells in slot_cells(grid, encoding) or ():
        cell = cells[-1]
        if cell[1] in grid.point_rows and len(cells) == 1:
            continue
        # Only the first of several vertical slots would be a member of the family by itself.
        alone = encoding == "horizontal" or len(grid.cells) == len(cells)
        family = grid.family if cell[1] == top and alone else "cayley"
        inside = [g for g in grid.obstructions if all(map(cells.__contains__, g[1]))]
        if cell[1] in grid.point_rows:
            inside += row_pairs([cell], cell[1])
        own = [trusted(pattern) for pattern, at in inside if set(at) <= {cell}]
        missed.update(missed_juxtapositions(own, encoding, family))
        if len(cells) == 2:  # Repeats of the maximum can also alternate with the points above.
            above = [[v for v, c in zip(*g, strict=True) if c == cell] for g in inside]
            missed.update(
                juxtaposition
                for juxtaposition in Juxtaposition.all(encoding)
                if juxtaposition.first == "C"
                and not any(has_trend(values, juxtaposition.second) for values in above)
            )
    return tuple(sorted(missed, key=Juxtaposition.all(encoding).index))


def state_of(grid: Grid, step: Step) -> State | None:
    """The state of a grid that has the encoding's shape, with every slot taken as occupied."""
    width, height = grid.dimensions
    obstructions = list(grid.obstructions)
    if step.name == "horizontal":
        old = sum(1 << row for row in grid.point_rows - grid.family_rows)
        layout = Layout(height, old, (1 << height) - 1 & ~old, grid.family)
        if grid.family == "matching":
            obstructions.append((THIRD_OCCURRENCE, ((0, height - 1),) * 3))
    else:
        old, new = (sum(1 << x for x, _ in grid.row(y)) for y in (height - 2, height - 1))
        layout = Layout(width, old, new, grid.family)
    for row in grid.point_rows:
        if (step.name == "vertical" and row == height - 1) or row in grid.family_rows:
            obstructions += row_pairs(grid.cells, row)
    remainders = [step.remainders[_key(g, step.name, height)] for g in obstructions]
    return step.settle(step.shapes[layout], remainders)


def grid_of_state(state: State, encoding: EncodingName) -> Grid:
    """The unsimplified grid. Vertically, row 0 is the current maximum and row 1 lies above it."""
    size, old, new, family, _ = state[0].layout
    slots: list[tuple[Cell, ...]]
    if encoding == "horizontal":
        slots = [((0, row),) for row in range(size)]
        point_rows = frozenset(_bits(old))
    else:
        slots = [tuple((x, y) for y in (0, 1) if (old, new)[y] >> x & 1) for x in range(size)]
        point_rows = frozenset([0])
    remainders: tuple[Remainder, ...] = state[1:]
    return Grid(
        tuple(cell for cells in slots for cell in cells),
        point_rows,
        tuple(g for r in remainders for g in _obstructions(r.form, r.slots, encoding)),
        tuple(map(occupied, slots)),
        family,
        frozenset([size - 1 if encoding == "horizontal" else 1]),
    )


@lru_cache(maxsize=2**14)
def _key(gridded: Gridded, encoding: EncodingName, height: int) -> tuple[Form, Slots]:
    pattern, cells = gridded
    if encoding == "horizontal":
        rows = sorted(patterns.row_of_each_value(gridded).values())
        return (pattern, False), tuple([1 << row for row in rows])
    tied = any(row < height - 1 for _, row in cells)
    return (pattern, tied), tuple([1 << column for column, _ in cells])


@lru_cache(maxsize=2**11)
def _obstructions(form: Form, slots: Slots, encoding: EncodingName) -> list[Gridded]:
    pattern, tied = form
    if encoding == "horizontal":
        options = [[(0, row) for row in _bits(slots[value])] for value in pattern]
    else:
        options = [
            [(column, int(value > 0 or not tied)) for column in _bits(open_slots)]
            for value, open_slots in zip(pattern, slots, strict=True)
        ]
    return patterns.griddings(pattern, options, ())


def _bits(mask: int) -> Iterator[int]:
    return (index for index in range(mask.bit_length()) if mask >> index & 1)
