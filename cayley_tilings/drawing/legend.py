"""The key to pictures of tilings. It explains only the signs that they use."""

from __future__ import annotations

from collections.abc import Iterable

from cayley_tilings.drawing.picture import Picture, stacked
from cayley_tilings.drawing.shapes import Label, Line, Mark, Shade, Shape, shifted

_SIZE, _LINE, _INDENT = 0.26, 0.4, 0.65
_MIDDLE, _LOW, _HIGH = (0.25, 0.2), (0.13, 0.12), (0.37, 0.28)
_KEY: dict[str, tuple[str, list[Shape]]] = {
    "point": ("exactly one point", [Mark(_MIDDLE, 0.13)]),
    "empty": (
        "an empty cell",
        [Shade((0.08, 0.03), 0.34, 0.34, 0.14, "grey"), Mark(_MIDDLE, 0.05, "red")],
    ),
    "avoided": (
        "a pattern to avoid",
        [Line((_LOW, _HIGH), "red", 0.024), *(Mark(at, 0.055, "red") for at in (_LOW, _HIGH))],
    ),
    "required": ("a pattern that must occur", [Mark(_MIDDLE, 0.055, "blue", True)]),
    "option": ("one of these must occur", [Mark(_MIDDLE, 0.055, "blue", True, False)]),
    "list": ("patterns with one number form one such list", [Label(_MIDDLE, "1", 0.25, "blue")]),
    "row": ("a row with at most one value", [Label(_MIDDLE, "∗", 0.42)]),
    "tracked": (
        "counts points in columns, or values in rows",
        [Line(((0.02, 0.2), (0.28, 0.2)), "ink", 0.05), Label((0.42, 0.2), "k", 0.3, formula=True)],
    ),
}


def legend(pictures: Iterable[Picture]) -> list[Picture]:
    """One picture, or none if there is nothing to explain."""
    used = {_meaning(shape) for picture in pictures for shape in picture.shapes}
    entries = [entry for name, entry in _KEY.items() if name in used]
    shapes = [
        shifted(shape, 0, _LINE * row)
        for row, (text, sign) in enumerate(reversed(entries))
        for shape in (*sign, Label((_INDENT, 0.2), text, _SIZE, align="start"))
    ]
    width = _INDENT + 0.5 * _SIZE * max((len(text) for text, _ in entries), default=0)
    return [Picture("The legend", width, _LINE * len(entries), shapes)] if entries else []


def with_legend(picture: Picture) -> Picture:
    whole = stacked([picture, *legend([picture])], picture.title, gap=0.3, centred=False)
    return Picture(whole.title, whole.width, whole.height, whole.shapes)


def _meaning(shape: Shape) -> str | None:
    if isinstance(shape, Mark):
        blue = "required" if shape.filled else "option"
        return {"ink": "point", "blue": blue}.get(shape.colour)
    if isinstance(shape, Label) and shape.colour == "blue":
        return "list"
    if isinstance(shape, Label):
        return "row" if shape.text[:1] == "∗" else "tracked" if shape.text[:2] == "k_" else None
    if isinstance(shape, Shade):
        return "empty" if shape.colour == "grey" else None
    return "avoided" if shape.colour == "red" else None
