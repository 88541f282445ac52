"""Reading terms as people paste or save them: a list, one a line, a b-file or a small table."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpz

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import shown

_INTEGER = re.compile(r"[-+]?[0-9]+(?:\.0{1,2})?")
_GROUPED = r"(?<![0-9.,'])[0-9]{{1,3}}(?:{0}[0-9]{{3}})+(?![0-9])"
_SURE_GROUPS = re.compile(_GROUPED.format(r"(?:['_\u2019\u202f\u2009]|\\,|\{,\})"))
_SPACED_GROUPS = re.compile(r"[-+]?[0-9]{1,3}(?:[ \xa0][0-9]{3})+")
_COMMA_GROUPS = re.compile(r"[-+]?[0-9]{1,3}(?:,[0-9]{3})+")
_COMMENT = re.compile(r"(?!#(?:N/A|NAME\?|[A-Z/0]{3,}!|#{3,}\s*$))(?<!#)(?:#|%|//).*")
_OEIS_TERMS = re.compile(r"%[STU] A[0-9]{6,} ")
_LABEL = re.compile(r"^\s*(?:terms from n = 0:|A[0-9]{6,}\b:?|[A-Za-z_]\w*\s*:?=(?=\s*[\[({]))")
_EQUATION = re.compile(r"[A-Za-z](?:\(([0-9]+)\)|\[([0-9]+)\]|_\{?([0-9]+)\}?)\s*:?=")
_DOTS = re.compile(r"(?:\.{2,}|\u2026|\\[lc]?dots|(?<=[0-9\])}])\.)[\s\])}$]*$")
_WRAPPING = re.compile(r"""=?["\u201c\u201d]|['\u2018\u2019\[\](){}$]|\\\\""")
_RULE = re.compile(r"\s*(?:```\w*|[-=|:+ ]{3,}|\\hline)\s*")
_MOST_HEADINGS = 4
_SPREADSHEET_DIGITS = 15


class Terms(NamedTuple):
    values: list[int]
    offset: int | None
    """The size of the first, if the text gives it."""


class _Row(NamedTuple):
    where: str
    text: str
    numbers: list[int]


def read_terms(text: str, name: str, notify: Callable[[str], None]) -> Terms:
    """The terms, or an error that names the line. Skipped headings are reported.

    >>> read_terms("# A b-file\\n1 1\\n2 3\\n3 13\\n", "stdin", print)
    Terms(values=[1, 3, 13], offset=1)
    """
    text = text.replace("\ufeff", "").replace("\x1a", "").replace("\u200b", "")
    if re.match(r'\s*\{\s*"', text):
        return _from_json(text, name)
    # Maple, PARI and bc break a long number with a backslash.
    lines = re.split(r"\r\n|\r|\n", re.sub(r"(?<=[0-9])\\\r?\n\s*(?=[0-9])", "", text))
    if any(map(_OEIS_TERMS.match, lines)):
        raise InvalidInputError(f"{name} is an OEIS entry; give its terms or its b-file")
    if counted := [line for line in lines if line.startswith("terms from n = 0:")]:
        lines = counted
    rows: list[_Row] = []
    headings = 0
    for number, line in enumerate(lines, start=1):
        where = f"{name}, line {number}" if len(lines) > 1 else name
        body = "" if _RULE.fullmatch(line) else _LABEL.sub("", _COMMENT.sub("", line))
        may_be_heading = not rows and headings < _MOST_HEADINGS and len(lines) > 1
        if may_be_heading and _is_heading(body, is_first=not headings):
            headings += 1
            notify(f"{where}: skipped the heading {shown(line.strip())}")
        elif numbers := _numbers(body, where):
            rows.append(_Row(where, body.strip(), numbers))
    if not rows:
        raise InvalidInputError(f"{name} holds no terms")
    terms = _arranged(rows)
    long = [term for term in terms.values if abs(term) >= 10 ** (_SPREADSHEET_DIGITS + 1)]
    if long and all(len(str(fmpz(abs(term))).rstrip("0")) <= _SPREADSHEET_DIGITS for term in long):
        notify(f"{name}: long terms end in zeros; a spreadsheet may have rounded them to 15 digits")
    return terms


def _from_json(text: str, name: str) -> Terms:
    """What `count --json` or `guess --json` printed."""
    try:
        record = json.loads(text)
        terms = Terms(record["terms"], record.get("offset", 0))
        if terms.values and all(type(number) is int for number in [*terms.values, terms.offset]):
            return terms
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise InvalidInputError(f'{name} is not one JSON record with a list of integers as "terms"')


def _is_heading(body: str, is_first: bool) -> bool:
    """Words, and not terms with a slip or a label among them."""
    plain = _WRAPPING.sub(" ", body).strip(" \t,;")
    numbers = [cell for cell in re.split(r"[\s,;]+", plain) if _INTEGER.fullmatch(cell)]
    is_data = _EQUATION.match(body.strip()) or (len(numbers) > 4 and not plain.startswith("Av"))
    is_broken_row = not is_first and re.fullmatch(r"[^,;\t]*[,;\t]\s*[-+]?[0-9]+", plain)
    return plain[:1].isalpha() and not is_data and not is_broken_row


def _numbers(body: str, where: str) -> list[int]:
    body = _SURE_GROUPS.sub(lambda match: re.sub("[^0-9]", "", match[0]), body)
    body = re.sub(rf'"\s*({_COMMA_GROUPS.pattern}|{_SPACED_GROUPS.pattern})\s*"', _joined, body)
    body = _EQUATION.sub(
        lambda match: f"{match[match.lastindex or 0]} ", _DOTS.sub("", body.rstrip())
    )
    body = _WRAPPING.sub(" ", re.sub("[\u2212\u2013]", "-", body)).strip()
    body = "".join(unicodedata.normalize("NFKC", c) if c >= "\uff00" else c for c in body)
    if re.search(r"[0-9]\s*([,;])\s*\1[\s,;]*[-+]?[0-9]", body):
        raise InvalidInputError(f"{where}: a term is missing between two separators")
    # Where cells are set apart more strongly, a comma or a space may stand between thousands.
    strong = r"[;\t|&]|,\s" if re.search(r"[;\t|&]|,\s", body) else r"\s"
    cells = [cell.strip(" ,") for cell in re.split(strong, body)]
    for cell in cells if sum(map(bool, cells)) > 1 else ():
        if _COMMA_GROUPS.fullmatch(cell) or _SPACED_GROUPS.fullmatch(cell):
            raise _grouped(where, cell)
    tokens = re.findall(r"[^\s,;:|&]+", body)
    for token in tokens:
        if re.fullmatch(r"[-+]?[0-9.]+[eE][-+]?[0-9]+", token):
            raise InvalidInputError(f"{where}: {shown(token)} is rounded; give every digit")
        if not _INTEGER.fullmatch(token):
            raise InvalidInputError(f"{where}: {shown(token)} is not an integer in plain digits")
        if re.fullmatch("0[0-9]{2}", token) and re.search(rf"[0-9][,\s]{token}", body):
            raise _grouped(where, body)
    return [int(fmpz(token.removeprefix("+").partition(".")[0])) for token in tokens]


def _joined(match: re.Match[str]) -> str:
    return re.sub(r"[,\s]", "", match[1])


def _grouped(where: str, text: str) -> InvalidInputError:
    return InvalidInputError(
        f"{where}: {shown(text)} may be one term or several; write terms without separators "
        "between thousands, and with the same separator between all of them"
    )


def _arranged(rows: Sequence[_Row]) -> Terms:
    """Tell a table of sizes and terms from a list that is broken over lines."""
    widths = [len(row.numbers) for row in rows]
    if len(rows) == 2 and widths[0] == widths[1] > 2 and _are_sizes(rows[0].numbers):
        return Terms(rows[1].numbers, rows[0].numbers[0])
    firsts, lasts = ([row.numbers[end] for row in rows] for end in (0, -1))
    if len(rows) > 2 and set(widths) == {2} and _are_sizes(lasts) and not _are_sizes(firsts):
        return Terms(firsts, lasts[0])
    in_step = sum(after == before + 1 for before, after in pairwise(firsts))
    is_table = 2 * in_step >= len(rows) or widths.count(2) > len(rows) * 3 // 4
    if len(rows) > 1 and 2 * widths.count(1) < len(rows) and is_table:
        for index, row in enumerate(rows):
            if len(row.numbers) != 2:
                raise InvalidInputError(
                    f"{row.where}: expected a size and a term, not {shown(row.text)}"
                )
            if index and row.numbers[0] != firsts[index - 1] + 1:
                raise InvalidInputError(
                    f"{row.where}: size {shown(row.numbers[0])} follows size "
                    f"{shown(firsts[index - 1])}, but sizes must go up by 1"
                )
        return Terms(lasts, firsts[0])
    if len(rows) > 2 and widths[:2] == [1, 1]:  # One a line.
        for row in rows:
            if _COMMA_GROUPS.fullmatch(row.text) or _SPACED_GROUPS.fullmatch(row.text):
                raise _grouped(row.where, row.text)
            if len(row.numbers) > 1:
                raise InvalidInputError(f"{row.where}: expected one term, not {shown(row.text)}")
    return Terms([number for row in rows for number in row.numbers], None)


def _are_sizes(numbers: Sequence[int]) -> bool:
    return all(after == before + 1 for before, after in pairwise(numbers))
