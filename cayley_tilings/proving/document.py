"""An article as a list of blocks, and as LaTeX, HTML and text.

All words are in the notation of `drawing/prose.py`, and all formulas in LaTeX. The LaTeX defines
no macro and no label, so that any number of articles can stand in one paper.
"""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from cayley_tilings.drawing import latex, tikz
from cayley_tilings.drawing.picture import Picture
from cayley_tilings.drawing.prose import filled, formula, prose
from cayley_tilings.series.notation import COLUMNS

OPENING = "% An article by cayley-tilings"
_PARAGRAPHS = r"""\setlength{\parindent}{0pt}
\setlength{\parskip}{5pt plus 2pt}
\setlength{\emergencystretch}{4em}"""
_CLOSE_LINES = r"""\makeatletter\@fleqntrue\@mathmargin=1em\makeatother
\abovedisplayskip=2pt \abovedisplayshortskip=2pt \belowdisplayskip=4pt \belowdisplayshortskip=4pt
\jot=1pt"""
_SECTIONS = ("section", "subsection", "subsubsection")
_WIDEST_BESIDE_TEXT = 6.0
_FEWEST_IN_A_LIST = 3
_CHARACTERS_IN_A_LINE, _LINES_PER_CM = 80, 2.4


class Heading(NamedTuple):
    """Of a section, or at `level` 2 of a subsection."""

    text: str
    level: int = 1


class Paragraph(NamedTuple):
    """`lead` is a first word in bold, such as "Theorem". Long numbers need a `ragged` margin. One
    that stands in for what is too long to print says about how many lines it `omits`."""

    text: str
    lead: str = ""
    ragged: bool = False
    omits: float = 0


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


Cell = Sequence[Paragraph | Formula]


class Table(NamedTuple):
    """Each column has a heading and a share of the line. A page may end between any two rows."""

    columns: Sequence[tuple[str, float]]
    rows: Sequence[Sequence[Cell]]


class Background(NamedTuple):
    """Blocks that say nothing of one class in particular. An article on many classes prints them
    only once, in a section with the name of the `topic`."""

    topic: str
    blocks: Sequence[Block]


Block = Heading | Paragraph | Formula | Listing | Figure | Table | Background
_Printed = Heading | Paragraph | Formula | Listing | Figure | Table


class Document(NamedTuple):
    title: str
    author: str
    blocks: Sequence[Block]

    def latex(self, fragment: bool = False) -> str:
        """A `fragment` is one section of somebody else's paper."""
        packages = "amsmath,tikz"
        if any(isinstance(block, Table) for block in self.blocks):
            packages += ",longtable"
        title, author = prose(self.title, "latex"), prose(self.author, "latex")
        if fragment:
            opening = [
                f"{OPENING}, as a section to \\input. It needs \\usepackage{{{packages}}}.",
                f"\\begingroup\n{_PARAGRAPHS}\n\\section{{{title}}}",
            ]
            return "\n".join([*opening, *_latex_of_all(self.blocks, 1), "\\par\\endgroup"])
        opening = [
            f"{OPENING}. Compile it with pdflatex.",
            f"\\documentclass{{article}}\n\\usepackage{{{packages}}}",
            f"\\DeclareMathSizes{{10}}{{10}}{{7}}{{7}}\n{_PARAGRAPHS}\n\\raggedbottom",
            "\\begin{document}",
            f"\\begin{{center}}\n{{\\LARGE {title}\\par}}\\medskip\n{author}\n\\end{{center}}",
        ]
        return "\n".join([*opening, *_latex_of_all(self.blocks, 0), "\\end{document}"])

    def html(self) -> str:
        title = f"<h2>{prose(self.title, 'html')}</h2><p>{prose(self.author, 'html')}</p>"
        body = "".join(map(_html, in_place(self.blocks)))
        return f'<div style="max-width:48em;overflow-wrap:anywhere">{title}{body}</div>'

    def text(self) -> str:
        blocks = list(in_place(self.blocks))
        sections, parts = 0, [filled(self.title, COLUMNS), "\n", self.author]
        for before, block in zip([None, *blocks], blocks, strict=False):
            parts.append(
                "\n" if isinstance(before, Formula) and isinstance(block, Formula) else "\n\n"
            )
            if isinstance(block, Heading) and block.level == 1:
                sections += 1
                parts.append(f"{sections}. ")
            parts.append(_text(block))
        return "".join(parts)


def in_place(blocks: Iterable[Block]) -> Iterator[_Printed]:
    """With each background printed where it stands."""
    for block in blocks:
        if isinstance(block, Background):
            yield from in_place(block.blocks)
        else:
            yield block


def lines_to_read(blocks: Iterable[Block]) -> float:
    """About how many lines they fill. What they leave out counts double, since a reader has to
    fetch it."""
    total = 0.0
    for block in in_place(blocks):
        if isinstance(block, Heading):
            total += 3
        elif isinstance(block, Paragraph):
            total += math.ceil(len(block.text) / _CHARACTERS_IN_A_LINE) + 2 * block.omits
        elif isinstance(block, Formula):
            rows = math.ceil(latex.width(block.latex) / latex.LINE)
            total += rows * (2.5 if r"\frac" in block.latex else 1.5)
        elif isinstance(block, Listing):
            total += len(block.latex.splitlines())
        elif isinstance(block, Figure):
            height = block.picture.height * _LINES_PER_CM if block.picture else 0
            total += 1 + max(height, lines_to_read(block.caption))
        else:
            total += sum(max(map(lines_to_read, row)) for row in block.rows)
    return total


def printed_or_excused(formulas: Sequence[Formula], most: int, excuse: str) -> list[Block]:
    """The formulas, unless they have more than so many characters."""
    if sum(len(one.latex) for one in formulas) <= most:
        return list(formulas)
    return [Paragraph(excuse, omits=lines_to_read(formulas))]


def _latex_of_all(blocks: Iterable[Block], depth: int) -> Iterator[str]:
    """Several formulas in a row are set as one list, flush left."""
    for are_formulas, group in groupby(in_place(blocks), lambda one: isinstance(one, Formula)):
        run = list(group)
        if are_formulas and len(run) >= _FEWEST_IN_A_LIST:
            rows = (latex.inline(one.latex) for one in run if isinstance(one, Formula))
            hanging = (rf"\hangindent=2em {latex.with_tall_brackets(row)}\par" for row in rows)
            yield "\n{\\raggedright\\leftskip=1em \\lineskip=4pt \\lineskiplimit=2pt"
            yield "\n".join(map(latex.wrapped, hanging)) + "\\smallskip}"
        else:
            yield from (_latex(block, depth) for block in run)


def _latex(block: _Printed, depth: int = 0) -> str:
    """A formula continues the paragraph before it, and all else begins a new one."""
    if isinstance(block, Heading):
        return f"\n\\{_SECTIONS[depth + block.level - 1]}{{{prose(block.text, 'latex')}}}"
    if isinstance(block, Paragraph):
        lead = rf"\textbf{{{block.lead}.}} " if block.lead else ""
        text = lead + prose(block.text, "latex")
        return "\n" + latex.wrapped(rf"{{\raggedright {text}\par}}" if block.ragged else text)
    if isinstance(block, Formula):
        return latex.with_tall_brackets(latex.display(block.latex))
    if isinstance(block, Listing):
        return f"\\begingroup{_CLOSE_LINES}\n{block.latex}\n\\endgroup"
    if isinstance(block, Table):
        return _latex_table(block)
    is_beside = block.picture is not None and block.picture.width <= _WIDEST_BESIDE_TEXT
    taken = max(2.6, block.picture.width + 0.3) if block.picture and is_beside else 0
    caption = _latex_cell(block.caption, latex.LINE - 20 - (taken + 0.3) * tikz.POINTS_PER_CM)
    drawn = "" if block.picture is None else block.picture.to_tikz()
    if not is_beside:
        parts = [(r"\linewidth", f"{drawn}\\par\\medskip\n{caption}" if drawn else caption)]
    else:
        parts = [(f"{taken:.2f}cm", drawn), (rf"\dimexpr\linewidth-{taken + 0.3:.2f}cm", caption)]
    pages = (f"\\begin{{minipage}}{{{w}}}\\raggedright\n{x}\n\\end{{minipage}}" for w, x in parts)
    return "\n\\smallskip\n" + "\\hfill\n".join(pages) + "\\par\\smallskip"


def _latex_cell(cell: Cell, room: float) -> str:
    return "\\par\\smallskip\n".join(
        latex.wrapped(latex.with_tall_brackets(latex.inline(part.latex, room)))
        if isinstance(part, Formula)
        else _latex(part).lstrip()
        for part in cell
    )


def _latex_table(table: Table) -> str:
    headings, shares = zip(*table.columns, strict=True)
    widths = r"@{\extracolsep{\fill}}".join(rf"p{{{share}\linewidth}}" for share in shares)
    lines = [
        "\n{\\small\\setlength{\\LTleft}{0pt}\\setlength{\\LTright}{0pt}",
        rf"\begin{{longtable}}{{@{{}}{widths}@{{}}}}",
        " & ".join(prose(text, "latex") for text in headings) + r" \\ \hline \endhead",
    ]
    for row in table.rows:
        cells = (_latex_cell(c, latex.LINE * share) for c, share in zip(row, shares, strict=True))
        lines.append(r"\noalign{\nobreak\smallskip}")
        lines.append(" &\n".join(rf"\raggedright\lineskip=3pt {{}}{cell}" for cell in cells))
        lines.append(r"\tabularnewline \noalign{\nobreak\smallskip}\hline")
    return "\n".join([*lines, r"\end{longtable}}"])


def _html(block: _Printed) -> str:
    if isinstance(block, Heading):
        return f"<h{2 + block.level}>{prose(block.text, 'html')}</h{2 + block.level}>"
    if isinstance(block, Paragraph):
        lead = f"<b>{block.lead}.</b> " if block.lead else ""
        return f"<p>{lead}{prose(block.text, 'html')}</p>"
    if isinstance(block, Formula):
        return f'<p style="margin-left:2em">{formula(block.latex, "html")}</p>'
    if isinstance(block, Listing):
        return f'<pre style="overflow-x:auto">{escape(block.text)}</pre>'
    if isinstance(block, Table):
        rows = ["".join(f"<th>{prose(text, 'html')}</th>" for text, _ in block.columns)]
        for row in block.rows:
            rows.append("".join(f"<td>{''.join(map(_html, cell))}</td>" for cell in row))
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
    drawn = "" if block.picture is None else block.picture.to_svg()
    return (
        '<div style="display:flex;flex-wrap:wrap;gap:0 1.5em;align-items:center;margin:1em 0">'
        f'{drawn}<div style="flex:1 1 18em">{"".join(map(_html, block.caption))}</div></div>'
    )


def _text(block: _Printed) -> str:
    if isinstance(block, Heading):
        return prose(block.text, "text")
    if isinstance(block, Paragraph):
        return filled(f"{block.lead}. {block.text}" if block.lead else block.text, COLUMNS)
    if isinstance(block, Formula):
        return _indented(block.text or formula(block.latex, "text"))
    if isinstance(block, Listing):
        return textwrap.indent(block.text, "  ")
    if isinstance(block, Table):
        return "\n\n".join(
            "\n".join(_text(part) for cell in row for part in cell) for row in block.rows
        )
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
