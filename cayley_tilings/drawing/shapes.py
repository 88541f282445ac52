"""The shapes that pictures are made of. Lengths are in centimetres, and y points up."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

Point = tuple[float, float]
Colour = Literal["ink", "grey", "red", "blue"]
RGB: dict[Colour, str] = {"grey": "8C8C8C", "red": "D9363E", "blue": "2F7ED8"}
"""Each reads on white and on black. Ink is the colour of the surrounding text."""
SUBSCRIPT = re.compile(r"_\{([0-9a-z,+-]+)\}")
_EMS = {
    0.3: ",.;:ijl'",
    0.42: " ()[]rstℓ",
    0.5: "0123456789acegoz",
    0.56: "bdfhknpquvxy",
    1.03: "MW—",
}


class Line(NamedTuple):
    """A polygonal line or, if `curved`, a chain of cubic Bezier curves."""

    points: tuple[Point, ...]
    colour: Colour = "ink"
    width: float = 0.02
    curved: bool = False
    filled: bool = False


class Mark(NamedTuple):
    at: Point
    radius: float
    colour: Colour = "ink"
    square: bool = False
    filled: bool = True


class Shade(NamedTuple):
    at: Point
    width: float
    height: float
    opacity: float
    colour: Colour = "blue"


class Label(NamedTuple):
    """Text, always escaped. If `formula`, its letters are italic and `_{..}` is a subscript."""

    at: Point
    text: str
    size: float = 0.34
    colour: Colour = "ink"
    formula: bool = False
    align: Literal["start", "middle", "end"] = "middle"
    stands_in: bool = False
    """Whether it takes the place of something that is too large to draw."""


Shape = Line | Mark | Shade | Label


def shifted(shape: Shape, dx: float, dy: float) -> Shape:
    if isinstance(shape, Line):
        return shape._replace(points=tuple((x + dx, y + dy) for x, y in shape.points))
    return shape._replace(at=(shape.at[0] + dx, shape.at[1] + dy))


def scaled(shape: Shape, factor: float) -> Shape:
    """Text moves with the rest, but keeps its size."""
    if isinstance(shape, Line):
        return shape._replace(points=tuple((x * factor, y * factor) for x, y in shape.points))
    at = shape.at[0] * factor, shape.at[1] * factor
    if isinstance(shape, Shade):
        return shape._replace(at=at, width=shape.width * factor, height=shape.height * factor)
    if isinstance(shape, Mark):
        return shape._replace(at=at, radius=shape.radius * factor**0.5)
    return shape._replace(at=at)


def bounds(shape: Shape) -> tuple[float, float, float, float]:
    """The left, bottom, right and top. Those of text are a slight overestimate."""
    if isinstance(shape, Line):
        xs, ys = zip(*shape.points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)
    x, y = shape.at
    if isinstance(shape, Mark):
        return x - shape.radius, y - shape.radius, x + shape.radius, y + shape.radius
    if isinstance(shape, Shade):
        return x, y, x + shape.width, y + shape.height
    pieces = SUBSCRIPT.split(shape.text) if shape.formula else [shape.text]
    width = shape.size * sum(
        (0.8 if index % 2 else 1) * _ems(character)
        for index, piece in enumerate(pieces)
        for character in piece
    )
    left = x - width * {"start": 0, "middle": 0.5, "end": 1}[shape.align]
    return left, y - 0.6 * shape.size, left + width, y + 0.45 * shape.size


def _ems(character: str) -> float:
    return next((width for width, characters in _EMS.items() if character in characters), 0.85)


def arrow_head(start: Point, tip: Point, colour: Colour = "ink") -> Line:
    """A triangle with its base at `start`."""
    (x, y), (dx, dy) = start, (0.32 * (tip[0] - start[0]), 0.32 * (tip[1] - start[1]))
    return Line((tip, (x - dy, y + dx), (x + dy, y - dx)), colour, filled=True)


def grid_lines(xs: list[float], ys: list[float], width: float, height: float) -> list[Shape]:
    vertical = [Line(((x, 0), (x, height)), "grey", 0.012) for x in xs]
    return [*vertical, *(Line(((0, y), (width, y)), "grey", 0.012) for y in ys)]


def number(value: float) -> str:
    return f"{value:.3f}".rstrip("0").rstrip(".")
