"""Shapes as TikZ, which needs no library beyond `\\usepackage{tikz}`."""

from __future__ import annotations

import re
from collections.abc import Iterable

from cayley_tilings.drawing.shapes import RGB, Colour, Label, Line, Mark, Point, Shape, number

_POINTS_PER_CM = 28.45
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_SYMBOLS = {"ℓ": r"\ell", "×": r"\times", "∗": "*", "◇": r"\diamond", "ε": r"\varepsilon"}
_ESCAPES = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"\\ensuremath{{{command}}}" for character, command in _SYMBOLS.items()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "\n": " ",
}


def escape(text: str) -> str:
    """Text that LaTeX prints as it stands."""
    return "".join(_ESCAPES.get(character, character) for character in text)


def render(shapes: Iterable[Shape]) -> str:
    colours = [f"\\definecolor{{cayley{name}}}{{HTML}}{{{rgb}}}" for name, rgb in RGB.items()]
    body = [f"  {line}" for line in (*colours, *map(_command, shapes))]
    opening = "\\begin{tikzpicture}[line join=round, inner sep=0pt]"
    return "\n".join([opening, *body, "\\end{tikzpicture}"])


def _at(point: Point) -> str:
    return f"({number(point[0])},{number(point[1])})"


def _colour(colour: Colour) -> str:
    return "black" if colour == "ink" else f"cayley{colour}"


def _pen(colour: Colour, filled: bool, width: float) -> str:
    if filled:
        return f"\\fill[{_colour(colour)}]"
    return f"\\draw[{_colour(colour)}, line width={number(width)}cm]"


def _command(shape: Shape) -> str:
    if isinstance(shape, Line):
        path, *rest = map(_at, shape.points)
        if shape.curved:
            for at in range(0, len(rest), 3):
                path += " .. controls {} and {} .. {}".format(*rest[at : at + 3])
        else:
            path = " -- ".join([path, *rest])
        return f"{_pen(shape.colour, shape.filled, shape.width)} {path};"
    x, y = shape.at
    if isinstance(shape, Mark):
        pen, radius = _pen(shape.colour, shape.filled, 0.022), shape.radius
        if shape.square:
            return (
                f"{pen} {_at((x - radius, y - radius))} rectangle {_at((x + radius, y + radius))};"
            )
        return f"{pen} {_at(shape.at)} circle ({number(radius)});"
    if isinstance(shape, Label):
        scale = number(shape.size * _POINTS_PER_CM / 10)
        options = f"{_colour(shape.colour)}, anchor={_ANCHORS[shape.align]}, scale={scale}"
        return f"\\node[{options}] at {_at((x, y - 0.3 * shape.size))} {{{_text(shape)}}};"
    tint = f"{_colour(shape.colour)}!{round(100 * shape.opacity)}"
    return f"\\fill[{tint}] {_at(shape.at)} rectangle {_at((x + shape.width, y + shape.height))};"


def _text(label: Label) -> str:
    if not label.formula:
        return escape(label.text)
    pieces = re.split(r"(_\{[0-9,]+\})", label.text)
    return "$" + "".join(p if index % 2 else escape(p) for index, p in enumerate(pieces)) + "$"
