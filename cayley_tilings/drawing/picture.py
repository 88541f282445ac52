"""Pictures, and how they are put side by side."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from cayley_tilings.drawing import svg, tikz
from cayley_tilings.drawing.shapes import Label, Shape, shifted
from cayley_tilings.errors import MissingExtraError

_MARGIN = 0.12


class Pictured:
    """The base of everything that can be drawn."""

    __slots__ = ()

    def _picture(self) -> Picture:
        raise NotImplementedError

    def to_svg(self) -> str:
        """The picture as SVG. Its ink takes the colour of the text around it.

        >>> from cayley_tilings import CayleyPerm
        >>> CayleyPerm.from_string("2131").to_svg()
        '<svg ...</svg>'
        """
        picture = self._picture()
        shapes = (shifted(shape, _MARGIN, _MARGIN) for shape in picture.shapes)
        size = picture.width + 2 * _MARGIN, picture.height + 2 * _MARGIN
        return svg.render(shapes, *size, picture.title)

    def to_tikz(self) -> str:
        """The picture as a `tikzpicture` environment, scaled down if it would not fit the page of
        an article. A list too tall for a page is one environment for each of its parts. An
        automaton whose labels would be too small to read is drawn as a table of its moves.

        >>> from cayley_tilings import CayleyPerm
        >>> print(CayleyPerm.from_string("2131").to_tikz())
        \\begin{tikzpicture}...\\end{tikzpicture}
        """
        picture = self._picture()
        if picture.in_print and not tikz.is_legible(picture.shapes):
            picture = picture.in_print
        if picture.parts and picture.height > tikz.PAGE_HEIGHT:
            return "\n\n\\bigskip\n".join(part.to_tikz() for part in picture.parts)
        return tikz.render(picture.shapes)

    def _repr_html_(self) -> str:
        try:
            return self.to_svg()
        except MissingExtraError as error:
            return f"<pre>{escape(str(self))}</pre><p>{escape(str(error))}</p>"


@dataclass(frozen=True, repr=False)
class Picture(Pictured):
    """Shapes within a rectangle whose lower left corner is the origin."""

    title: str
    width: float
    height: float
    shapes: Sequence[Shape]
    parts: Sequence[Picture] = ()
    """The items of a list, between which a page may end."""
    in_print: Picture | None = None
    """What is printed in its place if a page would make its labels too small."""

    @property
    def left_out(self) -> list[str]:
        """What was too large to draw, and is only described."""
        labels = (shape for shape in self.shapes if isinstance(shape, Label))
        return list(dict.fromkeys(label.text for label in labels if label.stands_in))

    def _picture(self) -> Picture:
        return self

    def __repr__(self) -> str:
        return f"<picture: {self.title}>"


def text_picture(text: str, size: float = 0.34, formula: bool = False) -> Picture:
    """A line of text."""
    width, height = 0.5 * size * (len(text) + 1), 1.5 * size
    return Picture(
        text, width, height, [Label((width / 2, height / 2), text, size, "ink", formula)]
    )


def paragraph(text: str) -> list[Picture]:
    """Lines of text, flush left, that fit the width of a page."""
    lines = textwrap.wrap(text, 80, break_on_hyphens=False)
    return [
        Picture(text, 0.14 * len(line), 0.4, [Label((0, 0.2), line, 0.3, align="start")])
        for line in lines
    ]


def too_large(description: str) -> Picture:
    """A line of text that stands in for an object that is too large to draw."""
    text = f"{description}, too large to draw"
    width, height = text_picture(text).width, text_picture(text).height
    return Picture(text, width, height, [Label((width / 2, height / 2), text, stands_in=True)])


def beside(pictures: Sequence[Picture], title: str, gap: float = 0.15) -> Picture:
    height = max(picture.height for picture in pictures)
    shapes: list[Shape] = []
    x = 0.0
    for picture in pictures:
        shapes += [shifted(shape, x, (height - picture.height) / 2) for shape in picture.shapes]
        x += picture.width + gap
    return Picture(title, x - gap, height, shapes)


def stacked(
    pictures: Sequence[Picture], title: str, gap: float = 0.1, centred: bool = True
) -> Picture:
    """Centred, the pictures are one figure. Flush left, they are a list."""
    width = max(picture.width for picture in pictures)
    shapes: list[Shape] = []
    y = 0.0
    for picture in reversed(pictures):
        x = (width - picture.width) / 2 if centred else 0
        shapes += [shifted(shape, x, y) for shape in picture.shapes]
        y += picture.height + gap
    return Picture(title, width, y - gap, shapes, () if centred else pictures)


def wrapped(pictures: Iterable[Picture], title: str, width: float = 16) -> Picture:
    """The pictures side by side, on as many lines as the width of a page needs."""
    lines: list[list[Picture]] = [[]]
    for picture in pictures:
        if lines[-1] and sum(p.width + 0.15 for p in lines[-1]) + picture.width > width:
            lines.append([])
        lines[-1].append(picture)
    return stacked([beside(line, title) for line in lines], title, gap=0.4, centred=False)
