"""A short article as a list of blocks, and as LaTeX, HTML and text.

All words are in the notation of `drawing/prose.py`, and all formulas in LaTeX.
"""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from html import escape
from itertools import count
from typing import NamedTuple

from cayley_tilings.drawing import latex, tikz
from cayley_tilings.drawing.picture import Picture
from cayley_tilings.drawing.prose import filled, formula, prose
from cayley_tilings.series.notation import COLUMNS

OPENING = "% An article by cayley-tilings"
_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,tikz}
\DeclareMathSizes{10}{10}{7}{7}
\setlength{\parindent}{0pt}
\setlength{\parskip}{5pt plus 2pt}
\setlength{\emergencystretch}{4em}
\makeatletter\newenvironment{listing}{\@fleqntrue\@mathmargin=1em\relax}{}\makeatother
\raggedbottom"""
_WIDEST_BESIDE_TEXT = 6.0


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    """`lead` is a first word in bold, such as "Theorem". Long numbers need a `ragged` margin."""

    text: str
    lead: str = ""
    ragged: bool = False


class Formula(NamedTuple):
    """On lines of its own. `text` replaces its transcription in a terminal."""

    latex: str
    text: str | None = None


class Listing(NamedTuple):
    """Lines that are laid out already."""

    latex: str
    text: str


class Figure(NamedTuple):
    """A picture with a caption, and the `text` that stands for it in a terminal."""

    caption: Sequence[Paragraph | Formula]
    picture: Picture | None = None
    text: str = ""


Block = Heading | Paragraph | Formula | Listing | Figure


class Document(NamedTuple):
    title: str
    author: str
    blocks: Sequence[Block]

    def latex(self) -> str:
        heading = [
            f"{OPENING}. Compile it with pdflatex.\n{_PREAMBLE}",
            rf"\title{{{prose(self.title, 'latex')}}}",
            rf"\author{{{prose(self.author, 'latex')}}}",
            "\\date{}\n\\begin{document}\n\\maketitle\n",
        ]
        return "\n".join([*heading, *map(_latex, self.blocks), "\\end{document}"])

    def html(self) -> str:
        title = f"<h2>{prose(self.title, 'html')}</h2><p>{prose(self.author, 'html')}</p>"
        body = "".join(map(_html, self.blocks))
        return f'<div style="max-width:48em;overflow-wrap:anywhere">{title}{body}</div>'

    def text(self) -> str:
        numbers, parts = count(1), [filled(self.title, COLUMNS), "\n", self.author]
        for before, block in zip([None, *self.blocks], self.blocks, strict=False):
            parts.append(
                "\n" if isinstance(before, Formula) and isinstance(block, Formula) else "\n\n"
            )
            parts += [f"{next(numbers)}. "] if isinstance(block, Heading) else []
            parts.append(_text(block))
        return "".join(parts)


def _latex(block: Block) -> str:
    """A formula continues the paragraph before it, and all else begins a new one."""
    if isinstance(block, Heading):
        return f"\n\\section{{{prose(block.text, 'latex')}}}"
    if isinstance(block, Paragraph):
        lead = rf"\textbf{{{block.lead}.}} " if block.lead else ""
        text = lead + prose(block.text, "latex")
        return "\n" + latex.wrapped(rf"{{\raggedright {text}\par}}" if block.ragged else text)
    if isinstance(block, Formula):
        return latex.with_tall_brackets(latex.display(block.latex))
    if isinstance(block, Listing):
        return f"\\begin{{listing}}\n{block.latex}\n\\end{{listing}}%"
    is_beside = block.picture is not None and block.picture.width <= _WIDEST_BESIDE_TEXT
    taken = max(2.6, block.picture.width + 0.3) if block.picture and is_beside else 0
    room = latex.LINE - 20 - (taken + 0.3) * tikz.POINTS_PER_CM
    caption = "\\par\\smallskip\n".join(
        latex.wrapped(latex.inline(part.latex, room))
        if isinstance(part, Formula)
        else _latex(part).lstrip()
        for part in block.caption
    )
    drawn = "" if block.picture is None else block.picture.to_tikz()
    if not is_beside:
        parts = [(r"\linewidth", f"{drawn}\\par\\medskip\n{caption}" if drawn else caption)]
    else:
        parts = [(f"{taken:.2f}cm", drawn), (rf"\dimexpr\linewidth-{taken + 0.3:.2f}cm", caption)]
    pages = (f"\\begin{{minipage}}{{{w}}}\\raggedright\n{x}\n\\end{{minipage}}" for w, x in parts)
    return "\n\\medskip\n" + "\\hfill\n".join(pages) + "\\par\\medskip"


def _html(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h3>{prose(block.text, 'html')}</h3>"
    if isinstance(block, Paragraph):
        lead = f"<b>{block.lead}.</b> " if block.lead else ""
        return f"<p>{lead}{prose(block.text, 'html')}</p>"
    if isinstance(block, Formula):
        return f'<p style="margin-left:2em">{formula(block.latex, "html")}</p>'
    if isinstance(block, Listing):
        return f'<pre style="overflow-x:auto">{escape(block.text)}</pre>'
    drawn = "" if block.picture is None else block.picture.to_svg()
    return (
        '<div style="display:flex;flex-wrap:wrap;gap:0 1.5em;align-items:center;margin:1em 0">'
        f'{drawn}<div style="flex:1 1 18em">{"".join(map(_html, block.caption))}</div></div>'
    )


def _text(block: Block) -> str:
    if isinstance(block, Heading):
        return prose(block.text, "text")
    if isinstance(block, Paragraph):
        return filled(f"{block.lead}. {block.text}" if block.lead else block.text, COLUMNS)
    if isinstance(block, Formula):
        return _indented(block.text or formula(block.latex, "text"))
    if isinstance(block, Listing):
        return textwrap.indent(block.text, "  ")
    caption = [_text(part).strip() for part in block.caption]
    if block.text:
        caption.append(textwrap.indent(block.text, "    "))
    return "\n".join(caption)


def _indented(text: str) -> str:
    return textwrap.fill(
        text,
        COLUMNS,
        initial_indent=" " * 4,
        subsequent_indent=" " * 8,
        break_long_words=False,
        break_on_hyphens=False,
    )
