"""Reading bases, one a line, from a file as an editor or a spreadsheet saved it."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from itertools import chain

from cayley_tilings.arguments import shown
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import Basis, as_basis
from cayley_tilings.patterns.notation import read_patterns, read_word
from cayley_tilings.survey.files import decoded

# What a spreadsheet leaves in a broken cell is no comment: dropping it would change the basis.
_CELL_ERROR = r"#(?:N/A|NAME\?|[A-Z/0]{3,}!|#{3,}(?=[,;\t]))"
_COMMENT = re.compile(rf"(?!{_CELL_ERROR})(?<!#)(#|%|//).*")
_QUOTES = re.compile(r"""=?["'“”‘’]""")  # noqa: RUF001
_COLUMN_NAMES = ("basis", "bases", "patterns")
_MOST_TITLE_LINES = 4
_MOST_FAULTS_SHOWN = 10


def read_bases(data: bytes, name: str, notify: Callable[[str], None]) -> list[Basis]:
    """Every basis, or an error that lists the bad lines. Skipped titles are reported."""
    bases: list[Basis] = []
    faults: list[str] = []
    titles = 0
    column: tuple[str, int, int] | None = None
    lines = enumerate(re.split(r"\r\n|\r|\n", decoded(data, name)), start=1)
    for number, line in lines:
        line = line.replace("\ufeff", "").replace("\x1a", "")
        body = _plain(line)
        if not (bases or faults or column) and titles < _MOST_TITLE_LINES:
            if column := _basis_column(line):
                notify(f"{name}, line {number}: the bases are in column {column[1] + 1}")
                continue
            if _is_title(body):
                titles += 1
                notify(f"{name}, line {number}: skipped the heading {shown(line.strip())}")
                continue
        if not body:
            if column and column[0] in line and re.search("[0-9]", line):
                notify(f"{name}, line {number}: skipped {shown(line.strip())} as a comment")
            continue
        try:
            if column:
                separator, index, width = column
                cells = _cells(line, separator, (later for _, later in lines))
                body = _plain(_cell(cells, index, width))
            else:
                _require_one_basis(_COMMENT.sub("", line))
            bases.append(_basis(body))
        except InvalidInputError as error:
            faults.append(f"{name}, line {number}: {error}")
    if faults:
        more = len(faults) - _MOST_FAULTS_SHOWN
        raise InvalidInputError(
            "\n".join(faults[:_MOST_FAULTS_SHOWN] + [f"and {more:,} more bad lines"] * (more > 0))
        )
    if not bases:
        raise InvalidInputError(f"{name} holds no basis")
    return bases


def _plain(line: str) -> str:
    """The line without its comment, its quotes, and the empty cells at its ends."""
    return re.sub(r"\s", " ", _QUOTES.sub(" ", _COMMENT.sub("", line))).strip(" ,;")


def _is_title(body: str) -> bool:
    """Whether it reads as prose, and not as a basis with a slip or a label in it."""
    if re.search(_CELL_ERROR, body):
        return False
    prose = re.sub(r"\\[a-zA-Z]+|\b(?i:av)\b", "", body)
    words = re.findall(r"[^\W\d_]{2,}", prose)
    if not words or (len(words) == 1 and not prose.lstrip().startswith(words[0])):
        return False
    if re.match(r"\W*(?i:av)\s*\(", body):
        return False
    if any(all(map(_is_pattern, pair)) for pair in re.findall(r"\b(\d\d+)[,_](\d\d+)", body)):
        return len(words) > 3
    numbers = re.findall(r"(?<![\w.:/-])[0-9]{3,}(?![.:/-]?[0-9]|-\w)", body)
    return len(words) > 3 or not any(map(_is_pattern, numbers))


def _is_pattern(text: str) -> bool:
    try:
        read_word(text)
    except InvalidInputError:
        return False
    return True


def _basis_column(header: str) -> tuple[str, int, int] | None:
    """The separator and position of a column headed "basis", if it is one of several."""
    for separator in ",;\t" if len(header) < csv.field_size_limit() else "":
        cells = [cell.strip().lower() for cell in _cells(header, separator)]
        named = [cells.index(name) for name in _COLUMN_NAMES if name in cells]
        if named and sum(map(bool, cells)) + (cells[0] == "") > 1:
            return separator, named[0], len(cells)
    return None


def _require_one_basis(line: str) -> None:
    """Without a column to read, every cell of a line is a pattern. Refuse what says otherwise."""
    pieces = line.split('"')
    if len(pieces) % 2 == 0:
        raise InvalidInputError("a quote is opened and not closed")
    cells = [piece for piece in pieces if re.search("[0-9]", piece)]
    if len(cells) > 1 and any(re.search(r"[0-9]{2}[,;_\s]+[0-9]{2}", q) for q in pieces[1::2]):
        raise InvalidInputError("a quoted basis stands beside other cells; head its column 'basis'")


def _cell(cells: list[str], index: int, columns: int) -> str:
    if index >= len(cells) or any(cell.strip() for cell in cells[columns:]):
        raise InvalidInputError(
            f"it has {len(cells)} cells under {columns} headings; put the basis in quotes"
        )
    return cells[index]


def _cells(line: str, separator: str, following: Iterator[str] | None = None) -> list[str]:
    """A quoted cell may run on into the following lines, if it is then closed properly."""
    runs_on = following is not None and line.count('"') % 2 == 1
    lines = (f"{text}\n" for text in chain([line], following or ()))
    try:
        return next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=runs_on))
    except csv.Error as error:
        raise InvalidInputError(f"its cells cannot be read: {error}") from None


def _basis(text: str) -> Basis:
    patterns = read_patterns(text)
    if len(patterns) > 1 and (0,) in patterns:
        raise InvalidInputError(
            f"{shown(text)} has a pattern of size 1, which would hide the others; "
            "if it is a row number, head the column of patterns 'basis'"
        )
    return as_basis(patterns)
