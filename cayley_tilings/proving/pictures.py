"""Tilings in an article: how each is shown, and how it is read."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from cayley_tilings.drawing import tikz
from cayley_tilings.drawing.legend import legend
from cayley_tilings.drawing.picture import Picture, stacked, text_picture
from cayley_tilings.drawing.shapes import Label, Mark, Shade, Shape, grid_lines, scaled
from cayley_tilings.gridded.describe import sketch
from cayley_tilings.gridded.patterns import Cell, Gridded
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.words import Word
from cayley_tilings.proving.document import Background, Block, Figure, Formula, Paragraph
from cayley_tilings.series.notation import COLUMNS

TOPIC = "Tilings"
_LARGEST_UNSCALED, _SCALE, _TALLEST = 3.5, 0.7, 8.0
_MOST_CROSSING, _LARGEST_DRAWN = 2, 3.5
"""With more obstructions across cells, or in more centimetres, a drawing is a tangle."""
_MOST_LISTED = 100
_CELL, _CELL_NAMES = 0.5, "αβγζηθλμνξρστφχψω"
_LETTERED = "A grid with named cells"
_TILING = (
    "A *tiling* is a grid with obstructions and *requirements*. Here an *obstruction* is a pattern "
    "whose points each have a cell, and a requirement is a list of such patterns. Divide a "
    "Cayley permutation into that grid, by lines between positions and between values. It belongs "
    "to the tiling if it contains no obstruction, and some pattern of each requirement. Different "
    "divisions count separately."
)
_LETTERS = (
    " A tiling that is too crowded to draw has a Greek letter in each cell that may have points, "
    "and a list. There, 132 in ααβ is the pattern 132 with its first two points in cell α and its "
    "last in cell β."
)
_KEY = (
    "In a grid, a cell with a capital holds a word of the class that is listed under the grid. Av+ "
    "is a class without its empty word, ● is one point, a blank cell is empty, and * marks a row "
    "with at most one value. A pattern across cells is followed by the cell of each point, as "
    "(column, row) from (0, 0) at the lower left."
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


def named(picture: Picture, name: str) -> Picture:
    """With its name, a formula such as `T_{3}`, underneath."""
    return stacked([picture, text_picture(name, 0.36, formula=True)], picture.title, gap=0.02)


def obstructions(tiling: CayleyTiling) -> int:
    """How many a reader has to look at."""
    return len(sketch(grid_of(tiling)).obstructions)


def of_tiling(tiling: CayleyTiling, name: str, caption: Sequence[Paragraph | Formula]) -> Figure:
    """A drawing if that can be read, and otherwise a grid of named cells with a list."""
    shown = sketch(grid_of(tiling))
    if sum(len(set(cells)) > 1 for _, cells in shown.obstructions) <= _MOST_CROSSING:
        picture = tiling._picture()
        if not picture.left_out and max(picture.width, picture.height) <= _LARGEST_DRAWN:
            return Figure(caption, named(picture, name), tiling._written(base=1))
    return in_letters(tiling, name, caption)


def in_letters(tiling: CayleyTiling, name: str, caption: Sequence[Paragraph | Formula]) -> Figure:
    shown = sketch(grid_of(tiling))
    used = {cell for _, cells in shown.obstructions for cell in cells}
    used |= {cell for one in shown.requirements for _, cells in one for cell in cells}
    cells = sorted(c for c in shown.active_cells if c in used or c not in shown.point_cells)
    if len(shown.obstructions) > _MOST_LISTED or len(cells) > len(_CELL_NAMES):
        size = f"{len(shown.active_cells)} cells and {len(shown.obstructions):,} obstructions"
        omits = len(shown.obstructions) / 10
        return Figure([*caption, Paragraph(f"${name}$ has {size}, and is not shown.", omits=omits)])
    names = dict(zip(cells, _CELL_NAMES, strict=False))

    def listed(patterns: Iterable[Gridded], within: str, between: str) -> str:
        places: dict[Word, list[str]] = {}
        for word, at in sorted(patterns, key=lambda one: (len(one[0]), one)):
            places.setdefault(word, []).append("".join(names[cell] for cell in at))
        written = {word: "a point" if len(word) == 1 else write_word(word) for word in places}
        return between.join(f"{written[w]} in {within.join(own)}" for w, own in places.items())

    text = ""
    if shown.obstructions:
        text += f"The tiling avoids {listed(shown.obstructions, ', ', '; ')}."
    if required := [listed(one, " or ", ", or ") for one in shown.requirements]:
        if all(len(word) == 1 for one in shown.requirements for word, _ in one):
            required[1:] = [one.removeprefix("a point ") for one in required[1:]]
        text += f" {'It' if text else 'The tiling'} contains {'; '.join(required)}."
    text += "".join(f" Cell {names[c]} is one point." for c in cells if c in shown.point_cells)
    labels = {**dict.fromkeys(shown.point_cells, "●"), **names}
    columns, rows = shown.dimensions
    lines = (
        " ".join([*(labels.get((x, y), ".") for x in range(columns)), shown.row_notes.get(y, "")])
        for y in reversed(range(rows))
    )
    picture = _lettered(shown.dimensions, labels, dict(shown.row_notes))
    described = [*caption, Paragraph(text.strip())] if text else caption
    return Figure(described, named(picture, name), "\n".join(map(str.rstrip, lines)))


def _lettered(size: tuple[int, int], labels: dict[Cell, str], notes: dict[int, str]) -> Picture:
    xs, ys = ([_CELL * at for at in range(count + 1)] for count in size)
    shapes: list[Shape] = []
    for column, x in enumerate(xs[:-1]):
        for row, y in enumerate(ys[:-1]):
            centre, label = (x + _CELL / 2, y + _CELL / 2), labels.get((column, row))
            if label is None:
                shapes += [Shade((x, y), _CELL, _CELL, 0.14, "grey"), Mark(centre, 0.04, "red")]
            else:
                shapes += [Mark(centre, 0.1) if label == "●" else Label(centre, label)]
    shapes += grid_lines(xs, ys, xs[-1], ys[-1])
    for row, note in notes.items():
        shapes.append(Label((xs[-1] + 0.08, ys[row] + _CELL / 2), note, 0.3, align="start"))
    margin = max((0.15 + 0.14 * len(note) for note in notes.values()), default=0)
    return Picture(_LETTERED, xs[-1] + margin, ys[-1], shapes)


def key(figures: Sequence[Figure], family: Family) -> Background:
    """The definition of a tiling, and the signs in some figures."""
    text = _TILING
    if not FAMILIES[family].is_unrestricted:
        plural = FAMILIES[family].plural
        text += f" The points of each row marked {family} must form one of the {plural}."
    if any(figure.picture and figure.picture.title == _LETTERED for figure in figures):
        text += _LETTERS
    return Background(TOPIC, [Paragraph(text), *signs(figures)])


def signs(figures: Iterable[Figure]) -> Iterator[Block]:
    """The legend of those figures that are tilings."""
    for picture in legend(figure.picture for figure in figures if figure.picture and figure.text):
        yield Figure([], picture, textwrap.fill(_KEY, COLUMNS - 4))
