"""Tilings in an article: which are drawn, and how they are read."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from cayley_tilings.drawing import tikz
from cayley_tilings.drawing.legend import legend
from cayley_tilings.drawing.picture import Picture
from cayley_tilings.drawing.shapes import Label, Mark, grid_lines, scaled
from cayley_tilings.gridded.patterns import Gridded
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.words import Word
from cayley_tilings.proving.document import Block, Figure, Formula, Paragraph
from cayley_tilings.series.notation import COLUMNS

_LARGEST_UNSCALED, _SCALE, _TALLEST = 3.5, 0.7, 8.0
_MOST_LISTED = 100
_CELL, _CELL_NAMES = 0.5, "abcdefghjmpqrstuvwyz"
_LETTERED = "A grid with named cells"
_TILING = (
    "A *tiling* is a grid with *obstructions* and *requirements*. An obstruction is a pattern "
    "whose points each have a cell, and a requirement is a list of such patterns. Divide a "
    "Cayley permutation into that grid, by lines between positions and between values. It belongs "
    "to the tiling if it contains no obstruction, and some pattern of each requirement. Different "
    "divisions count separately. Cells are named (column, row), from (0, 0) at the lower left."
)
_KEY = (
    "In a grid, a cell with a capital holds a word of the class that is listed under the grid. Av+ "
    "is a class without its empty word, ● is one point, a blank cell is empty, and * marks a row "
    "with at most one value. A pattern across cells is followed by the cell of each point."
)


def for_print(picture: Picture, most_points: int) -> Picture | None:
    """The picture, a little smaller if it is large. None if it would not fit a page, or its
    patterns could not be told apart."""
    if picture.left_out or sum(isinstance(s, Mark) for s in picture.shapes) > most_points:
        return None
    if max(picture.width, picture.height) > _LARGEST_UNSCALED:
        shapes = [scaled(shape, _SCALE) for shape in picture.shapes]
        picture = Picture(
            picture.title, picture.width * _SCALE + 0.3, picture.height * _SCALE, shapes
        )
    return picture if picture.width <= tikz.PAGE_WIDTH and picture.height <= _TALLEST else None


def in_letters(tiling: CayleyTiling, caption: Sequence[Paragraph | Formula]) -> Figure:
    """A tiling that is too crowded to draw, as a grid of named cells and a list."""
    grid = grid_of(tiling)
    if len(grid.obstructions) > _MOST_LISTED or len(grid.cells) > len(_CELL_NAMES):
        size = f"{len(grid.cells)} cells and {len(grid.obstructions):,} obstructions"
        return Figure([*caption, Paragraph(f"This tiling has {size}, and is not printed.")])
    names = dict(zip(grid.cells, _CELL_NAMES, strict=False))

    def listed(patterns: Iterable[Gridded], within: str, between: str) -> str:
        places: dict[Word, list[str]] = {}
        for word, cells in sorted(patterns, key=lambda one: (len(one[0]), one)):
            places.setdefault(word, []).append(f"${''.join(names[cell] for cell in cells)}$")
        return between.join(f"{write_word(w)} in {within.join(own)}" for w, own in places.items())

    text = f"It avoids {listed(grid.obstructions, ', ', '; ')}." if grid.obstructions else ""
    text += "".join(f" It contains {listed(one, ' or ', ', or ')}." for one in grid.requirements)
    text += "".join(f" Row {row} has at most one value." for row in sorted(grid.point_rows))
    text += "".join(f" Row {row} is marked {grid.family}." for row in sorted(grid.family_rows))
    columns, rows = grid.dimensions
    xs, ys = ([_CELL * at for at in range(count + 1)] for count in (columns, rows))
    shapes = grid_lines(xs, ys, xs[-1], ys[-1])
    for (x, y), name in names.items():
        shapes.append(Label((xs[x] + _CELL / 2, ys[y] + _CELL / 2), name, formula=True))
    lines = (" ".join(names.get((x, y), ".") for x in range(columns)) for y in range(rows)[::-1])
    picture = Picture(_LETTERED, xs[-1], ys[-1], shapes)
    return Figure([*caption, Paragraph(text.strip())], picture, "\n".join(lines))


def key(figures: Sequence[Figure], family: Family) -> Iterator[Block]:
    """The definition of a tiling, and the signs in some figures."""
    rows = (
        f" The points of each row marked {family} must form one of the {FAMILIES[family].plural}."
    )
    yield Paragraph(_TILING + rows if not FAMILIES[family].is_unrestricted else _TILING)
    for picture in legend(figure.picture for figure in figures if figure.picture):
        yield Figure([], picture, textwrap.fill(_KEY, COLUMNS - 4))
    if any(figure.picture and figure.picture.title == _LETTERED for figure in figures):
        yield Paragraph(
            "A tiling that is too crowded to draw has a small letter in each cell that may have "
            "points, and a list. There, 132 in $aab$ is the pattern 132 with its first two points "
            "in cell $a$ and its last in cell $b$. The tiling *avoids* its obstructions, and "
            "*contains* each requirement."
        )
