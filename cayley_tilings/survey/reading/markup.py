"""The lines of a text, with the markup of Markdown and LaTeX tables and lists taken off."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.notation import read_word

FENCE = re.compile(r"\s*(```|~~~)[`~]*\s*[a-zA-Z]*\s*")
RULE = re.compile(r"[\s|:+]*(?:[-=*_]{3}|:-|-:|\|\s*-)[\s|:+=*_-]*")
_ROW_END = r"(?:\\\\|\\tabularnewline)\*?(?:\[[-0-9.]+[a-z]{2}\])?"
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_TABLE = r"(?:tabular|longtable|array)"
_LATEX_STRUCTURE = re.compile(
    rf"\\begin\{{{_TABLE}[x*]?\}}(?:\[\w+\])?(?:{_GROUP})*|\\(?:begin|end)\{{\w+\*?\}}(?:\[[^]]*\])?"
    rf"|\\(?:documentclass|usepackage|(?:sub)*section|caption|label|noalign|c(?:mid)?(?:line|rule))\*?"
    rf"(?:\[[^]]*\]|\(\w+\))?{_GROUP}|\\(?:(?:re)?new|provide)command.*|\\DeclareMathOperator.*"
    r"|\\(?:hline|(?:top|mid|bottom)rule|centering|raggedright|small|footnotesize|allowbreak"
    r"|end(?:first)?head|end(?:last)?foot|noindent|bigskip|par)\b|\{\}"
)
_FONT = re.compile(r"\\(?:text(?:bf|it|tt|rm|sf)?|math(?:bf|it|tt|rm|sf|cal)|emph)\s*\{([^{}]*)\}")
_ANGLES = {r"\textless": "<", r"\textgreater": ">", r"\langle": "<", r"\rangle": ">"}
_MARKER = re.compile(
    r"\s*(?:[-*+•◦▪–](?:\s+\[[ xX]\])?\s|[•◦▪]|\\item\b(?:\[[^]]*\])?"
    r"|\(?(?P<number>[0-9]{1,7})[.)]\s|\(?(?:[a-z]|[ivx]+)[.)]\s)\s*(?=\S)"
)


class Line(NamedTuple):
    number: int
    text: str
    cells: list[str] | None = None
    """Those of a row of a Markdown or LaTeX table."""

    def cell(self, index: int) -> str:
        return self.cells[index].strip() if self.cells and index < len(self.cells) else ""


def lines_of(lines: list[str]) -> tuple[Iterator[Line], bool]:
    """The lines, and whether the text is a document, which may have prose between its bases."""
    numbered = [Line(number, line) for number, line in enumerate(lines, start=1)]
    is_latex = re.compile(rf"^\s*\\(begin\b|item\b)|{_ROW_END}\s*(\\\w+\s*)?(%.*)?$").search
    if any(map(is_latex, lines)):
        return _latex(numbered), True
    if any(
        line.lstrip().startswith("|") or ("|" in line and RULE.fullmatch(line)) for line in lines
    ):
        return map(_markdown, numbered), True
    return iter(numbered), any(map(FENCE.fullmatch, lines))


def unstyled(text: str) -> str:
    """Without bold, code and mathematical type, which may stand around a basis or a heading."""
    text = re.sub(r"\\([_&#%<>])", r"\1", _FONT.sub(r"\1", text))
    text = text.replace("&lt;", "<").replace("&gt;", ">")
    text = re.sub(r"\\[a-z]+ ?", lambda name: _ANGLES.get(name[0].strip(), name[0]), text)
    text = re.sub(r"(?<![0-9])(\*\*?)([^*]+)\1(?![0-9])", r"\2", text)
    return re.sub(r"[`$]|\\[][()]", " ", text).strip()


class ListMarkers:
    """Takes bullets and numbers off the items of a list."""

    def __init__(self) -> None:
        self._last = 0

    def removed(self, text: str) -> str:
        marker = _MARKER.match(text)
        if marker is None:
            return text
        if marker["number"]:
            # In "123. 321" the stop is a slip for a comma, unless the list has counted up to 123.
            if is_pattern(marker["number"]) and int(marker["number"]) != self._last + 1:
                return text
            self._last = int(marker["number"])
        return text[marker.end() :]


def is_pattern(text: str) -> bool:
    """Whether it is a pattern in two digits or more."""
    try:
        return text.isdigit() and len(read_word(text)) > 1
    except InvalidInputError:
        return False


def _markdown(line: Line) -> Line:
    text = line.text.strip()
    if "|" not in text or RULE.fullmatch(text) or text.startswith("# "):
        return line
    cells = re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", text))
    return line._replace(cells=[cell.strip().replace(r"\|", "|") for cell in cells])


def _latex(lines: list[Line]) -> Iterator[Line]:
    """Within a table a row ends only where it is told to, and elsewhere with its line too."""
    in_table, start, row = False, 0, ""
    for number, line, _ in lines:
        text, *comment = re.split(r"(?<!\\)%", line, maxsplit=1)
        if comment and not text.strip():
            yield Line(number, line)
        in_table = (in_table or bool(re.search(rf"\\begin\{{{_TABLE}", text))) and not re.search(
            rf"\\end\{{{_TABLE}", text
        )
        pieces = re.split(_ROW_END, _LATEX_STRUCTURE.sub("", text))
        for index, piece in enumerate(pieces, start=1):
            start, row = start if row else number, f"{row} {piece}".strip()
            if index < len(pieces) or not in_table or number == len(lines):
                cells = [cell.strip() for cell in re.split(r"(?<!\\)&", row)]
                yield Line(start, row, cells if len(cells) > 1 else None)
                row = ""
