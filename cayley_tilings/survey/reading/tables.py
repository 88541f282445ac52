"""A file of bases or words divided into tables and plain lines, and the columns of the bases."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.class_names import read_name
from cayley_tilings.support.arguments import shown
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.survey.reading import markup
from cayley_tilings.survey.reading.markup import Line, is_pattern, unstyled
from cayley_tilings.survey.reading.source import Source

# What a spreadsheet leaves in a broken cell is no comment: dropping it would change the basis.
_CELL_ERROR = (
    r"#(?:N/[AD]|NV\b|¿?(?:NAME|NOM|NOME|NOMBRE)\?|¡?[A-Z\u0410-\u042f/0]{3,}!|#{3,}(?=[,;\t]))"
)
_NO_VALUE = re.compile(r"-?(?:nan|na|null|none|inf|infinity)", re.IGNORECASE)
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
DATE = re.compile(rf"{_MONTH}-[0-9]+|[0-9]+-{_MONTH}")
COMMENT = re.compile(rf"(?!{_CELL_ERROR})(?<!#)(#|%|//).*")
QUOTES = re.compile(r"""=?["'“”‘’]""")  # noqa: RUF001
_WHOLE_BASIS = re.compile(r"(?:the )?bas[ie]s(?: [a-z])?|basis (?:elements|patterns)")
_ONE_PATTERN = re.compile(
    r"(?:pat(?:t|tern)?|p) ?[#.]?[0-9]+|pattern(?: [a-z])?|(?:extra|other|last) pattern"
    r"|(?:first|second|third|fourth)(?: pattern)?|\\?(?:sigma|tau|pi|rho|mu|nu)|[στπρμν]"
)
_PATTERNS = re.compile(
    r"(?:(?:avoided|forbidden|excluded) )?patterns?(?: avoided| set)?|avoid(?:s|ing|ed)?|forbidden"
)
_CLASS = re.compile(r"(?:avoidance |pattern )?class(?:es)?|av")
_MOST_TITLE_LINES = 4
_MARKUP = "&"
"""The separator of a Markdown or LaTeX table, whose rows come divided."""

Columns = Callable[[list[str]], list[int]]
"""From a row of headings to the columns that hold what is being read, if it names any."""


@dataclass
class Table:
    """Rows under the same headings. Without a separator, each row is one basis and nothing else."""

    line: int = 0
    separator: str = ""
    headings: list[str] = field(default_factory=list)
    rows: list[Line] = field(default_factory=list)

    @property
    def width(self) -> int:
        return len(self.headings) or max((len(row.cells or ()) for row in self.rows), default=0)

    def column(self, index: int) -> list[str]:
        return [row.cell(index) for row in self.rows]

    def check_width(self, row: Line, column: int, thing: str) -> None:
        """Refuse a row that lacks the column, or has cells beyond the headings."""
        cells, width = row.cells or [], len(self.headings)
        if column >= len(cells) or (width and any(cell.strip() for cell in cells[width:])):
            advice = f"; put the {thing} in quotes" if self.separator in ",;" else ""
            raise InvalidInputError(f"it has {len(cells)} cells under {width} headings{advice}")


def tables_in(source: Source, wanted: Columns) -> Iterator[Table]:
    lines, is_document = markup.lines_of(source.lines)
    table, markers = Table(), markup.ListMarkers()
    titles, started = 0, False
    for line in lines:
        checkpoint()
        number, raw, cells = line
        if markup.FENCE.fullmatch(raw):
            yield table
            table = Table()
            continue
        if markup.RULE.fullmatch(raw):
            continue
        if cells is not None:
            if not any(cells):
                continue
            started = True
            if (table.separator != _MARKUP or wanted(cells)) and _is_heading(cells):
                yield table
                table = Table(number, _MARKUP, list(map(unstyled, cells)))
                continue
            if table.separator != _MARKUP:
                yield table
                table = Table(number, _MARKUP)
            table.rows.append(line)
            continue
        body = plain(raw)
        if table.separator == _MARKUP and body:
            yield table
            table = Table()
        at_top = not started and titles < _MOST_TITLE_LINES
        headed = _headed(line, wanted) if (at_top or is_document) and not table.rows else None
        if headed and (wanted(headed.headings) or (body and not wanted(table.headings))):
            if table.separator:
                source.notice(table.line, "skipped the heading")
            table, started = headed, started or bool(wanted(headed.headings))
            continue
        if not body:
            if wanted(table.headings) and table.separator in raw and re.search("[0-9]", raw):
                source.notice(number, f"skipped {shown(raw.strip())} as a comment")
            continue
        item = markers.removed(raw)
        may_be_title = not table.separator or (not started and table.separator not in raw)
        if (at_top or is_document) and may_be_title and _is_title(body, item != raw):
            titles += 1
            source.notice(number, f"skipped the heading {shown(raw.strip())}")
            table = table if table.rows else Table()
            continue
        started = True
        if not table.separator:
            table.rows.append(Line(number, item))
            continue
        try:
            cells = _cells(raw, table.separator, (later.text for later in lines))
        except InvalidInputError as error:
            source.faults[number] = str(error)
            continue
        if [cell.strip() for cell in cells] != table.headings:
            table.rows.append(Line(number, raw, _rejoined(cells, table, wanted)))
    yield table


def plain(text: str) -> str:
    """The text without its comment, its quotes, its type, and the empty cells at its ends."""
    text = QUOTES.sub(" ", unstyled(COMMENT.sub("", text)))
    return re.sub(r"\s", " ", text).strip(" ,;")


def basis_columns(headings: list[str]) -> list[int]:
    """The columns that the headings give to the basis, or to one of its patterns each."""
    names = list(map(heading_name, headings))
    for kind in (_WHOLE_BASIS, _ONE_PATTERN, _PATTERNS, _CLASS):
        if columns := [index for index, name in enumerate(names) if kind.fullmatch(name)]:
            if [names[index] for index in columns] == ["first"]:  # Perhaps the first term.
                continue
            if len(columns) > 1 and kind is not _ONE_PATTERN:
                return []
            while names[columns[-1] + 1 : columns[-1] + 2] == [""]:  # One heading spans them.
                columns.append(columns[-1] + 1)
            return columns
    return []


def names_the_basis(heading: str) -> bool:
    """Whether the heading says that its column is the whole basis."""
    return bool(_WHOLE_BASIS.fullmatch(heading_name(heading)))


def heading_name(heading: str) -> str:
    """In lower case and plain type, with single spaces between its words."""
    return " ".join(re.split(r"[\s_]+", unstyled(heading).lower())).strip(" :")


def _headed(line: Line, wanted: Columns) -> Table | None:
    """The table that the line opens, if it is a row of several headings."""
    unnamed = None
    for separator in ",;\t|" if len(line.text) < csv.field_size_limit() else "":
        cells = [cell.strip() for cell in _cells(line.text, separator)]
        if sum(map(bool, cells)) + (cells[:1] == [""]) > 1:
            if wanted(cells) and _is_heading(cells):
                return Table(line.number, separator, cells)
            is_sentence = separator != "\t" and f"{separator} " in line.text
            if _is_heading(cells) and _is_title(plain(line.text)) and not is_sentence:
                unnamed = Table(line.number, separator, cells)
    return unnamed


def _is_heading(cells: list[str]) -> bool:
    """Whether no cell looks like a basis. Beside 'basis', a heading may be a size."""
    looks = re.compile(r"\W*(?:\\\w+\{)?(?i:av)\W*\(\W*[0-9].*|[\W_]*[0-9][\W0-9_]*[0-9][\W_]*")
    texts = [_in_digits(unstyled(cell)) for cell in cells]
    if any(_WHOLE_BASIS.fullmatch(text.lower()) for text in texts):
        return not any(looks.fullmatch(text) and not text.isdigit() for text in texts)
    if any(map(looks.fullmatch, texts)) or any(map(_names_a_class, texts)):
        return False
    return any(re.search(r"[^\W\d]", text) for text in texts)


def _names_a_class(text: str) -> bool:
    """Whether the letters in it are those of a class, as in I_n(000) or 1-23 and 3-21."""
    try:
        basis, _ = read_name(text)
    except InvalidInputError:
        return False
    return any(len(pattern) > 1 for pattern in basis)


def _is_title(body: str, is_item: bool = False) -> bool:
    """Whether it reads as prose, and not as a basis with a slip or a label in it."""
    if _NO_VALUE.fullmatch(body) or _names_a_class(body.partition(": ")[0]):
        return False
    body = _in_digits(body)
    if re.search(_CELL_ERROR, body) or DATE.match(body) or (is_item and re.search(r"\d\d", body)):
        return False
    prose = re.sub(r"\\[a-zA-Z]+|\b(?i:av)\b", "", body)
    words = re.findall(r"[^\W\d_]{2,}", prose)
    if not words or (len(words) == 1 and not prose.lstrip().startswith(words[0])):
        return False
    if re.match(r"\W*(?i:av)\s*\(", body) or is_pattern(re.split(r"[,;_\s]", body)[0]):
        return False
    if any(all(map(is_pattern, pair)) for pair in re.findall(r"\b(\d\d+)[,_](\d\d+)", body)):
        return len(words) > 3
    numbers = re.findall(r"(?<![\w.:/-])[0-9]{3,}(?![.:/-]?[0-9]|-\w)", body)
    return len(words) > 3 or not any(map(is_pattern, numbers))


def _in_digits(text: str) -> str:
    """Without the letters of mesh patterns, which do not make a text prose."""
    text = re.sub(r"\\(?:bar|overline)\s*\{?\s*([0-9])\s*\}?", r"\1", text)
    return re.sub(r"(?<![a-zA-Z])bar(?=[0-9])|(?<=[@+])v(?=[0-9])", "", text)


def _cells(line: str, separator: str, following: Iterator[str] | None = None) -> list[str]:
    """A quoted cell may run on into the following lines, if it is then closed properly."""
    runs_on = following is not None and line.count('"') % 2 == 1
    lines = (f"{text}\n" for text in chain([line], following or ()))
    try:
        return next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=runs_on))
    except csv.Error as error:
        raise InvalidInputError(f"its cells cannot be read: {error}") from None


def _rejoined(cells: list[str], table: Table, wanted: Columns) -> list[str]:
    """The brackets of an unquoted Av(123,321) hold it together as quotes would."""
    for index in wanted(table.headings)[:1]:
        while index + 1 < len(cells) and (
            sum(map(cells[index].count, "([{")) > sum(map(cells[index].count, ")]}"))
        ):
            cells[index : index + 2] = [table.separator.join(cells[index : index + 2])]
    return cells
