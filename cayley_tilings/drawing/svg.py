"""Shapes as SVG."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from cayley_tilings.drawing.shapes import (
    RGB,
    SUBSCRIPT,
    Colour,
    Label,
    Line,
    Mark,
    Point,
    Shape,
    number,
)

_PIXELS_PER_CM = 44
_FONT = "'Latin Modern Roman','STIX Two Text',Cambria,'Times New Roman',serif"


def render(shapes: Iterable[Shape], width: float, height: float, title: str) -> str:
    wide, high = _pixels(width), _pixels(height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{wide}" height="{high}" '
        f'viewBox="0 -{high} {wide} {high}" style="max-width:100%;height:auto" '
        f'font-family="{_FONT}" stroke-linejoin="round"><title>{escape(title)}</title>'
        + "".join(map(_element, shapes))
        + "</svg>"
    )


def _pixels(length: float) -> str:
    return number(round(length * _PIXELS_PER_CM + 1e-6, 1))


def _xy(point: Point, x: str = "x", y: str = "y") -> str:
    return f'{x}="{_pixels(point[0])}" {y}="{_pixels(-point[1])}"'


def _colour(colour: Colour) -> str:
    return "currentColor" if colour == "ink" else f"#{RGB[colour]}"


def _paint(colour: Colour, filled: bool, width: float) -> str:
    if filled:
        return f'fill="{_colour(colour)}"'
    return f'fill="none" stroke="{_colour(colour)}" stroke-width="{_pixels(width)}"'


def _element(shape: Shape) -> str:
    if isinstance(shape, Line):
        first, *rest = (f"{_pixels(x)},{_pixels(-y)}" for x, y in shape.points)
        path = f"M{first}{'C' if shape.curved else 'L'}{' '.join(rest)}"
        return f'<path d="{path}" {_paint(shape.colour, shape.filled, shape.width)}/>'
    if isinstance(shape, Mark):
        paint = _paint(shape.colour, shape.filled, 0.022)
        if not shape.square:
            return f'<circle {_xy(shape.at, "cx", "cy")} r="{_pixels(shape.radius)}" {paint}/>'
        corner = (shape.at[0] - shape.radius, shape.at[1] + shape.radius)
        side = _pixels(2 * shape.radius)
        return f'<rect {_xy(corner)} width="{side}" height="{side}" {paint}/>'
    if isinstance(shape, Label):
        baseline = (shape.at[0], shape.at[1] - 0.3 * shape.size)
        return (
            f'<text {_xy(baseline)} font-size="{_pixels(shape.size * 1.05)}" '
            f'text-anchor="{shape.align}" fill="{_colour(shape.colour)}">{_text(shape)}</text>'
        )
    # A path of corners, since rounding a width as well would leave seams between neighbours.
    (x, y), colour = shape.at, _colour(shape.colour)
    left, bottom, right, top = map(_pixels, (x, -y, x + shape.width, -y - shape.height))
    return (
        f'<path d="M{left},{bottom}H{right}V{top}H{left}Z" fill="{colour}" '
        f'fill-opacity="{number(shape.opacity)}" shape-rendering="crispEdges"/>'
    )


def _text(label: Label) -> str:
    if not label.formula:
        return escape(label.text)
    text = ""
    for index, piece in enumerate(SUBSCRIPT.split(label.text)):
        if index % 2:
            text += f'<tspan dy="0.25em" font-size="70%">{piece}</tspan>'
        elif piece:
            style = ' font-style="italic"' if any(map(str.isalpha, piece)) else ""
            text += f'<tspan dy="{-0.175 if index else 0}em"{style}>{escape(piece)}</tspan>'
    return text
