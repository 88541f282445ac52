"""The shapes that pictures are made of. Lengths are in centimetres, and y points up."""

from __future__ import annotations

from typing import Literal, NamedTuple

Point = tuple[float, float]
Colour = Literal["ink", "grey", "red", "blue"]
RGB: dict[Colour, str] = {"grey": "8C8C8C", "red": "D9363E", "blue": "2F7ED8"}
"""Each reads on white and on black. Ink is the colour of the surrounding text."""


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


Shape = Line | Mark | Shade | Label


def shifted(shape: Shape, dx: float, dy: float) -> Shape:
    if isinstance(shape, Line):
        return shape._replace(points=tuple((x + dx, y + dy) for x, y in shape.points))
    return shape._replace(at=(shape.at[0] + dx, shape.at[1] + dy))


def arrow_head(start: Point, tip: Point, colour: Colour = "ink") -> Line:
    """A triangle with its base at `start`."""
    (x, y), (dx, dy) = start, (0.32 * (tip[0] - start[0]), 0.32 * (tip[1] - start[1]))
    return Line((tip, (x - dy, y + dx), (x + dy, y - dx)), colour, filled=True)


def grid_lines(xs: list[float], ys: list[float], width: float, height: float) -> list[Shape]:
    vertical = [Line(((x, 0), (x, height)), "grey", 0.012) for x in xs]
    return [*vertical, *(Line(((0, y), (width, y)), "grey", 0.012) for y in ys)]


def number(value: float) -> str:
    return f"{value:.3f}".rstrip("0").rstrip(".")
