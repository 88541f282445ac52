"""What is shown of a grid, as a picture or as text."""

from __future__ import annotations

from functools import lru_cache

from cayley_tilings.drawing.picture import Picture
from cayley_tilings.drawing.tilings import TilingSketch, text_grid, tiling_picture
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.gridded_cayley_perm import write_gridded
from cayley_tilings.gridded.patterns import Cell, point
from cayley_tilings.gridded.tracked_statistics import Tracked
from cayley_tilings.patterns.basis import write_class
from cayley_tilings.patterns.cayley_perm import trusted


@lru_cache(maxsize=128)
def picture(grid: Grid, tracked: Tracked = ()) -> Picture:
    return tiling_picture(sketch(grid)._replace(tracked=tracked))


def sketch(grid: Grid, star: str = "∗") -> TilingSketch:
    dots = grid.point_cells()
    notes = dict.fromkeys(grid.point_rows, star)
    for row in grid.family_rows:
        notes[row] = f"{notes.get(row, '')} {grid.family}".strip()
    return TilingSketch(
        grid.dimensions,
        set(grid.cells),
        dots,
        notes,
        [g for g in grid.obstructions if len(set(g[1])) != 1 or g[1][0] not in dots],
        [x for x in grid.requirements if x not in [(point(cell),) for cell in dots]],
    )


def describe(grid: Grid, base: int, tracked: Tracked = ()) -> str:
    """A frame with a label in each cell, the class of each label, and all else that holds."""
    if not grid.cells:
        return "empty" if grid.obstructions else "ε"
    shown = sketch(grid, star="*")
    required = {x[0][1][0] for x in shown.requirements if len(x) == 1 and len(x[0][0]) == 1}
    names: dict[str, str] = {}
    labels: dict[Cell, str] = dict.fromkeys(shown.point_cells, "●")
    for cell in grid.cells:
        if cell not in labels:
            basis = sorted(trusted(p) for p, cells in shown.obstructions if set(cells) == {cell})
            name = write_class(basis, base).replace("Av", "Av+" if cell in required else "Av")
            labels[cell] = names.setdefault(
                name, chr(65 + len(names) % 26) + "'" * (len(names) // 26)
            )
    lines = [text_grid(labels, shown.row_notes, grid.dimensions)]
    lines += [f"{label}: {name}" for name, label in names.items()]
    crossing = sorted(
        (g for g in shown.obstructions if len(set(g[1])) > 1), key=lambda g: len(g[0])
    )
    if crossing:
        lines += ["Crossing obstructions:", *(write_gridded(g, base) for g in crossing)]
    for options in shown.requirements:
        if len(options) > 1 or len(options[0][0]) > 1:
            lines += ["Contains one of:", *(write_gridded(g, base) for g in options)]
    return "\n".join([*lines, *tracking_lines(tracked)])


def tracking_lines(tracked: Tracked) -> list[str]:
    return [f"k_{index}: {statistic}" for index, statistic in enumerate(tracked)]
