"""Tilings in an article: which are drawn, and how they are read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cayley_tilings.drawing import tikz
from cayley_tilings.drawing.legend import legend
from cayley_tilings.drawing.picture import Picture
from cayley_tilings.drawing.shapes import Mark, scaled
from cayley_tilings.gridded.gridded_cayley_perm import write_gridded
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.patterns.family import PLURALS, Family
from cayley_tilings.proving.document import Block, Figure, Paragraph

_LARGEST_UNSCALED, _SCALE, _TALLEST = 3.5, 0.7, 8.0
_MOST_LISTED = 40
_TILING = (
    "A *tiling* is a grid with *obstructions*, which are patterns whose points are each placed in "
    "a cell, and with *requirements* of the same kind. It stands for the Cayley permutations, with "
    "lines drawn between positions and between values to form that grid, that contain no "
    "obstruction and meet every requirement. Cells are named (column, row), from (0, 0) at the "
    "lower left."
)
_KEY = (
    "In a grid, a cell with a letter holds a word of the class that the letter names there. Av+ "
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


def in_words(tiling: CayleyTiling) -> Paragraph:
    """A tiling that is not drawn."""
    grid, (columns, rows) = grid_of(tiling), tiling.dimensions
    text = f"This {columns} by {rows} tiling is too crowded to draw."
    if len(grid.obstructions) > _MOST_LISTED:
        return Paragraph(f"{text} It has {len(grid.obstructions):,} obstructions.")
    text += f" Only the cells {', '.join(map(str, grid.cells))} may have points."
    text += "".join(f" Row {row} has at most one value." for row in sorted(grid.point_rows))
    text += "".join(f" Row {row} is marked {grid.family}." for row in sorted(grid.family_rows))
    text += f" It avoids {'; '.join(write_gridded(g, base=1) for g in grid.obstructions)}."
    for options in grid.requirements:
        text += f" It contains {' or '.join(write_gridded(g, base=1) for g in options)}."
    return Paragraph(text)


def key(figures: Sequence[Figure], family: Family) -> Iterator[Block]:
    """The definition of a tiling, and the signs in some figures."""
    rows = (
        f" The points in the rows marked {family} must together form one of the {PLURALS[family]}."
    )
    yield Paragraph(_TILING + rows * (family != "cayley"))
    for picture in legend(figure.picture for figure in figures if figure.picture):
        yield Figure([], picture, _KEY)
