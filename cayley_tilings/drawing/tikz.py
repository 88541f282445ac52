"""Shapes as TikZ, which needs no library beyond `\\usepackage{tikz}`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from unicodedata import category, lookup, normalize

from cayley_tilings.drawing.shapes import (
    RGB,
    SUBSCRIPT,
    Colour,
    Label,
    Line,
    Mark,
    Point,
    Shape,
    bounds,
    number,
)

PAGE_WIDTH, PAGE_HEIGHT = 11.5, 18.5
"""The room on a page of the class `article`, in centimetres, after a paragraph's indent."""
POINTS_PER_CM = 28.45
_SMALLEST_LABEL = 7
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_GREEK = "alpha beta gamma delta zeta eta theta lambda mu nu xi pi rho sigma tau phi chi psi omega"
_SYMBOLS = {
    **{lookup(f"GREEK SMALL LETTER {n.replace('mb', 'm')}"): f"\\{n}" for n in _GREEK.split()},
    "ℓ": r"\ell",
    "×": r"\times",
    "∗": "*",
    "◇": r"\diamond",
    "ε": r"\varepsilon",
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "→": r"\to",
    "∞": r"\infty",
    "∪": r"\cup",
}
_IN_THE_FONTS = re.compile(r"[ -~À-ÏÑ-Ýß-ïñ-ýÿĂăĆ-ďĚěĞğİıŁ-ńŇňŐ-œŘ-ťŮ-űŹ-ž§°±·–—‘’“”…]")  # noqa: RUF001
_ESCAPES = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"\\ensuremath{{{command}}}" for character, command in _SYMBOLS.items()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def escape(text: str) -> str:
    """Text that LaTeX prints as it stands. A character that its standard fonts lack is spelled as
    its code point."""
    return "".join(_ESCAPES.get(c) or _printable(c) for c in normalize("NFC", text))


def _printable(character: str) -> str:
    if character.isspace() or category(character) in ("Cc", "Cf"):
        return " "
    return character if _IN_THE_FONTS.fullmatch(character) else f"{{[U+{ord(character):04X}]}}"


def render(shapes: Sequence[Shape]) -> str:
    scale = _scale(shapes)
    colours = [f"\\definecolor{{cayley{name}}}{{HTML}}{{{rgb}}}" for name, rgb in RGB.items()]
    body = [f"  {line}" for line in (*colours, *(_command(s, scale) for s in shapes))]
    scaling = f", scale={number(scale)}, transform shape" if scale < 1 else ""
    opening = f"\\begin{{tikzpicture}}[line join=round, inner sep=0pt{scaling}]"
    return "\n".join([opening, *body, "\\end{tikzpicture}"])


def is_legible(shapes: Sequence[Shape]) -> bool:
    """Whether every label keeps a size that can be read, once the shapes are scaled to fit."""
    least = _SMALLEST_LABEL / (POINTS_PER_CM * _scale(shapes))
    return all(shape.size >= least for shape in shapes if isinstance(shape, Label))


def _scale(shapes: Sequence[Shape]) -> float:
    if not shapes:
        return 1
    left, bottom, right, top = zip(*map(bounds, shapes), strict=True)
    excess = max(1, (max(right) - min(left)) / PAGE_WIDTH, (max(top) - min(bottom)) / PAGE_HEIGHT)
    return max(0.001, int(1000 / excess) / 1000)


def _at(point: Point) -> str:
    return f"({number(point[0])},{number(point[1])})"


def _colour(colour: Colour) -> str:
    return "black" if colour == "ink" else f"cayley{colour}"


def _pen(colour: Colour, filled: bool, width: float) -> str:
    if filled:
        return f"\\fill[{_colour(colour)}]"
    return f"\\draw[{_colour(colour)}, line width={number(width)}cm]"


def _command(shape: Shape, scale: float) -> str:
    if isinstance(shape, Line):
        path, *rest = map(_at, shape.points)
        if shape.curved:
            for at in range(0, len(rest), 3):
                path += " .. controls {} and {} .. {}".format(*rest[at : at + 3])
        else:
            path = " -- ".join([path, *rest])
        return f"{_pen(shape.colour, shape.filled, scale * shape.width)} {path};"
    x, y = shape.at
    if isinstance(shape, Mark):
        pen, radius = _pen(shape.colour, shape.filled, scale * 0.022), shape.radius
        if shape.square:
            return (
                f"{pen} {_at((x - radius, y - radius))} rectangle {_at((x + radius, y + radius))};"
            )
        return f"{pen} {_at(shape.at)} circle ({number(radius)});"
    if isinstance(shape, Label):
        size = number(shape.size * POINTS_PER_CM / 10)
        options = f"{_colour(shape.colour)}, anchor={_ANCHORS[shape.align]}, scale={size}"
        return f"\\node[{options}] at {_at((x, y - 0.3 * shape.size))} {{{_text(shape)}}};"
    tint = f"{_colour(shape.colour)}!{round(100 * shape.opacity)}"
    return f"\\fill[{tint}] {_at(shape.at)} rectangle {_at((x + shape.width, y + shape.height))};"


def _text(label: Label) -> str:
    if not label.formula:
        return escape(label.text)
    pieces = enumerate(SUBSCRIPT.split(label.text))
    text = "".join(f"_{{{piece}}}" if index % 2 else _in_math(piece) for index, piece in pieces)
    return f"${text}$"


def _in_math(text: str) -> str:
    """Signs are set as close as in the SVG, by whose widths the picture was laid out."""
    signs = {sign: f"{{{sign}}}" for sign in "<>=+-:,"} | {" ": r"\ "}
    return "".join(signs.get(character) or escape(character) for character in text)
