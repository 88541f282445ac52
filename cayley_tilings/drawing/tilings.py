"""Tilings as pictures in the paper's manner, and as text."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from cayley_tilings.drawing.picture import (
    Picture,
    beside,
    paragraph,
    stacked,
    text_picture,
    too_large,
    wrapped,
)
from cayley_tilings.drawing.shapes import (
    Colour,
    Label,
    Line,
    Mark,
    Shade,
    Shape,
    grid_lines,
    shifted,
)

Cell = tuple[int, int]
Pattern = tuple[tuple[int, ...], tuple[Cell, ...]]

MOST_PATTERN_POINTS = 90
MOST_CELLS = 150
_UNIT = 0.16
_FEWEST_UNITS = 7


class TilingSketch(NamedTuple):
    """What is drawn of a tiling. The patterns leave out what the other fields show."""

    dimensions: tuple[int, int]
    active_cells: Collection[Cell]
    point_cells: Collection[Cell]
    row_notes: Mapping[int, str]
    obstructions: Sequence[Pattern]
    requirements: Sequence[Sequence[Pattern]]
    tracked: Sequence[tuple[str, Sequence[int]]] = ()
    """For each statistic "columns" or "rows", and which."""


def tiling_picture(sketch: TilingSketch) -> Picture:
    """Obstructions are red discs and requirements blue squares. The options of a list of several
    are hollow, and carry the list's number if there are several such lists."""
    columns, rows = sketch.dimensions
    if not sketch.active_cells:
        return text_picture("empty" if sketch.obstructions else "ε", 0.45)
    figures: list[tuple[Pattern, Colour, int]] = [(p, "red", 0) for p in sketch.obstructions]
    choices = 0
    for options in sketch.requirements:
        if len(options) > 1:
            choices += 1
            figures += [(option, "blue", choices) for option in options]
        else:
            figures += [(option, "blue", 0) for option in options]
    if sum(len(p[0]) for p, _, _ in figures) > MOST_PATTERN_POINTS or columns * rows > MOST_CELLS:
        return too_large(f"{columns} × {rows} tiling, {len(sketch.obstructions):,} obstructions")
    figures.sort(key=lambda figure: (-len(set(figure[0][1])), -len(figure[0][0])))
    empty = set(product(range(columns), range(rows))).difference(sketch.active_cells)
    units, places = _arrange([figure[0] for figure in figures], {*sketch.point_cells, *empty})
    side = units * _UNIT
    width, height = columns * side, rows * side
    shapes: list[Shape] = []
    for x, y in product(range(columns), range(rows)):
        centre = ((x + 0.5) * side, (y + 0.5) * side)
        if (x, y) in sketch.point_cells:
            shapes.append(Mark(centre, 0.13))
        elif (x, y) in empty:
            shapes += [
                Shade((x * side, y * side), side, side, 0.14, "grey"),
                Mark(centre, 0.05, "red"),
            ]
    lines = [[at * side for at in range(total + 1)] for total in (columns, rows)]
    shapes += grid_lines(lines[0], lines[1], width, height)
    for (_, colour, choice), place in zip(figures, places, strict=True):
        points = tuple((x * _UNIT, y * _UNIT) for x, y in place)
        if len(points) > 1:
            shapes.append(Line(points, colour, 0.024))
        shapes += [Mark(at, 0.055, colour, colour == "blue", not choice) for at in points]
        if choice and choices > 1:
            at = (points[-1][0] + 0.18, points[-1][1] - 0.05)
            shapes.append(Label(at, str(choice), 0.25, colour))
    for row, note in sketch.row_notes.items():
        size = 0.42 if len(note) == 1 else 0.28
        shapes.append(Label((width + 0.08, (row + 0.5) * side), note, size, align="start"))
    margin = max((0.2 + 0.14 * len(note) for note in sketch.row_notes.values()), default=0)
    bars, left, below = _bars(sketch.tracked, side)
    shapes = [shifted(shape, left, below) for shape in (*shapes, *bars)]
    return Picture(f"A {columns} × {rows} tiling", left + width + margin, below + height, shapes)


def _bars(
    tracked: Sequence[tuple[str, Sequence[int]]], side: float
) -> tuple[list[Shape], float, float]:
    """A named bar along each tracked line, and the room that they take to the left and below."""
    shapes: list[Shape] = []
    room = {"rows": 0.0, "columns": 0.0}
    for index, (axis, lines) in enumerate(tracked):
        order, out = (-1 if axis == "rows" else 1), -room[axis] - 0.12
        for line in lines:
            start, end = ((line + 0.08) * side, out), ((line + 0.92) * side, out)
            name = ((line + 0.5) * side, out - 0.36)
            shapes.append(Line((_turned(start, order), _turned(end, order)), "ink", 0.05))
            shapes.append(Label(_turned(name, order), f"k_{{{index}}}", 0.36, formula=True))
        room[axis] += 0.74
    return shapes, room["rows"], room["columns"]


def _turned(point: tuple[float, float], order: int) -> tuple[float, float]:
    return point if order > 0 else (point[1], point[0])


def rule_picture(
    parent: Picture, children: Sequence[tuple[str, Picture]], closing: str, caption: str
) -> Picture:
    """A parent, then each child after its sign, under a caption."""
    terms = [beside([text_picture(sign, 0.45), child], sign) for sign, child in children]
    if closing:
        terms[-1] = beside([terms[-1], text_picture(closing, 0.45)], closing)
    body = wrapped([parent, *terms], caption, width=11.5)
    return stacked([*paragraph(caption), body], caption or "A rule", centred=False)


def text_grid(labels: Mapping[Cell, str], notes: Mapping[int, str], size: tuple[int, int]) -> str:
    """Labels in a frame, with a note beside some rows."""
    columns, rows = size
    width = max(map(len, labels.values()), default=1)
    border = "+" + ("-" * width + "+") * columns
    lines = [border]
    for row in reversed(range(rows)):
        cells = "|".join(labels.get((column, row), "").center(width) for column in range(columns))
        lines += [f"|{cells}| {notes.get(row, '')}".rstrip(), border]
    return "\n".join(lines)


def _arrange(patterns: Sequence[Pattern], dots: Collection[Cell]) -> tuple[int, list[list[Cell]]]:
    """The side of a cell in lattice units, and the lattice points of each pattern."""
    units = _FEWEST_UNITS
    while (places := _places(patterns, dots, units)) is None:
        units += units // 6
    return units, places


def _places(
    patterns: Sequence[Pattern], dots: Collection[Cell], units: int
) -> list[list[Cell]] | None:
    """Each pattern takes the place nearest the cells' centres at which it touches no point of
    another, and no other touches its points. None if one finds no room."""
    solid = _around((x * units + units // 2, y * units + units // 2) for x, y in dots)
    traced: set[Cell] = set()
    places = []
    for pattern in patterns:
        local = _local_points(pattern)
        corners = ((x * units, y * units) for x, y in pattern[1])
        points = [(x + i, y + j) for (x, y), (i, j) in zip(corners, local, strict=True)]
        trace = _trace(points)
        for dx, dy in _shifts(*(units - max(at[axis] for at in local) for axis in (0, 1))):
            place = [(x + dx, y + dy) for x, y in points]
            if traced.isdisjoint(place) and solid.isdisjoint((x + dx, y + dy) for x, y in trace):
                break
        else:
            return None
        places.append(place)
        solid |= _around(place)
        traced |= _around((x + dx, y + dy) for x, y in trace)
    return places


@lru_cache(maxsize=256)
def _shifts(wide: int, high: int) -> list[Cell]:
    """The lattice points inside a rectangle, from its centre outwards."""
    inside = product(range(1, wide), range(1, high))
    return sorted(inside, key=lambda at: (2 * at[0] - wide) ** 2 + (2 * at[1] - high) ** 2)


def _around(points: Iterable[Cell]) -> set[Cell]:
    return {(x + i, y + j) for x, y in points for i in (-1, 0, 1) for j in (-1, 0, 1)}


def _local_points(pattern: Pattern) -> list[Cell]:
    """Each point's rank within its column and within its row."""
    values, cells = pattern
    lowest = {y: value for value, (_, y) in sorted(zip(values, cells, strict=True), reverse=True)}
    columns = [x for x, _ in cells]
    # A lone rise or fall across cells needs more height to be seen.
    stretch = 2 if len(set(columns)) > 1 else 1
    return [
        (index - columns.index(x), stretch * (value - lowest[y]))
        for index, (value, (x, y)) in enumerate(zip(values, cells, strict=True))
    ]


def _trace(points: Sequence[Cell]) -> set[Cell]:
    """The lattice points along the line through the given ones."""
    trace = set(points)
    for (x, y), (to_x, to_y) in pairwise(points):
        steps = max(abs(to_x - x), abs(to_y - y))
        trace.update(
            (x + round((to_x - x) * step / steps), y + round((to_y - y) * step / steps))
            for step in range(steps)
        )
    return trace
