"""Reading terms as people paste or save them: a list, pairs, a b-file or a small table."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import fmpz

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.guessing.tokens import Row, read_row
from cayley_tilings.support.arguments import shown

_LABEL = re.compile(
    r"^\s*(?:terms from n = 0:|A[0-9]{6,}\b:?|%[0-9]+ =|\(%o[0-9]+\)|Out\[[0-9]+\](?://\w+)?\s*[=:]"
    r"|[A-Za-z_]\w*\s*:?=(?=\s*[\[({])|array(?=\(\[))"
)
_COMMENT = re.compile(
    r"(?!#(?:N/A|NAME\?|[A-Z/0]{3,}!|#{3,}\s*$)|(?<=[0-9])//[0-9])(?<!#)(?:#|%|//).*"
    r"|^\s*(?:```\w*|[-=|:+ ]{3,}|\\(?:hline|[a-z]+rule|begin\{.*\}|end\{.*\}))\s*$"
)
_CLOSING_REMARK = re.compile(r"(?<=[\s,.\u2026])(?:\([^\W\d][^(),]*\)|A[0-9]{6})[.\s]*\Z")
_MOST_HEADINGS = 4
_SPREADSHEET_DIGITS = 15


class Terms(NamedTuple):
    values: list[Fraction]
    offset: int | None
    """The size of the first, if the text gives it."""


def read_terms(text: str, name: str, notify: Callable[[str], None]) -> Terms:
    """The terms, or an error that names the line. Skipped headings and notes are reported.

    >>> read_terms("# A b-file\\n1 1\\n2 1/3\\n", "stdin", print)
    Terms(values=[Fraction(1, 1), Fraction(1, 3)], offset=1)
    """
    text = re.sub("[\ufeff\x1a\u200b]", "", text)
    if re.match(r'\s*\{\s*"[^0-9]', text):
        return _from_json(text, name)
    rows = list(_rows(text, name))
    headings = 0
    while headings < min(_MOST_HEADINGS, len(rows) - 1) and _is_heading(rows, headings):
        notify(f"{rows[headings].where}: skipped the heading {shown(rows[headings].text)}")
        headings += 1
    if not any(row.numbers for row in rows[headings:]):
        raise InvalidInputError(f"{name} holds no terms")
    has_columns = any(len(row.words) > 1 for row in rows[:headings])
    terms = _arranged(rows[headings:], has_columns, notify)
    if terms.offset is None and len(terms.values) > 7 and _are_sizes(terms.values[::2]):
        notify(f"{name}: every other number goes up by 1; if those are sizes, put a pair on a line")
    long = [a.numerator for a in terms.values if abs(a) >= 10 ** (_SPREADSHEET_DIGITS + 1)]
    if long and all(len(str(fmpz(abs(term))).rstrip("0")) <= _SPREADSHEET_DIGITS for term in long):
        notify(f"{name}: long terms end in zeros; a spreadsheet may have rounded them to 15 digits")
    return terms


def _from_json(text: str, name: str) -> Terms:
    """What `count --json` or `guess --json` printed."""
    try:
        record = json.loads(text)
        values, offset = record["terms"], record.get("offset", 0)
        exact = (type(a) is int or re.fullmatch("-?[0-9]+/[1-9][0-9]*", a) for a in values)
        if values and all(exact) and type(offset) is int:
            return Terms(list(map(Fraction, values)), offset)
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise InvalidInputError(f'{name} is not one JSON record with a list of integers as "terms"')


def _rows(text: str, name: str) -> Iterator[Row]:
    """The lines that hold numbers or words."""
    # Maple, PARI and bc break a long number with a backslash.
    text = re.sub(r"(?<=[0-9])\\\r?\n\s*(?=[0-9])", "", _CLOSING_REMARK.sub("", text))
    lines = re.split(r"\r\n|\r|\n", text)
    if any(re.match(r"%[STU] A[0-9]{6,} ", line) for line in lines):
        raise InvalidInputError(f"{name} is an OEIS entry; give its terms or its b-file")
    lines = [line for line in lines if line.startswith("terms from n = 0:")] or lines
    for number, line in enumerate(lines, start=1):
        where = f"{name}, line {number}" if len(lines) > 1 else name
        row = read_row(_COMMENT.sub("", _LABEL.sub("", line)), where)
        if row.shape.strip(",;"):
            yield row


def _is_heading(rows: Sequence[Row], index: int) -> bool:
    """Words. A title may also end in a number, unless it looks like the row below or runs on."""
    shape, below = rows[index].shape, rows[index + 1].shape
    is_title = index == 0 and shape.count("n") == 1 and shape != below and not shape.endswith("n,")
    return shape.lstrip(",;").startswith("w") and ("n" not in shape or is_title)


def _arranged(rows: list[Row], has_columns: bool, notify: Callable[[str], None]) -> Terms:
    """Tell a table of sizes and terms from a list that is broken over lines."""
    whole = "".join(row.shape for row in rows)
    if re.search(r"\..*n", whole):
        raise next(row for row in rows if "." in row.shape).error("terms are missing at the dots")
    if whole.count(")") > whole.count("(") and "w" not in whole:
        raise rows[-1].error("a bracket closes that never opened; is the beginning missing?")
    groups = [] if "w" in whole else _groups(rows, whole)
    rows = groups or [row for row in rows if row.numbers or row.words]
    widths = [len(row.numbers) for row in rows]
    *commas, last_comma = (row.shape.endswith(",") for row in rows)
    runs_on = all(commas) and not last_comma and "w" not in whole and not groups
    if len(rows) > 1 and min(widths[:2]) > 2 and _are_sizes(rows[0].numbers) and not runs_on:
        if groups or rows[0].words or rows[1].numbers[0] <= rows[0].numbers[-1]:
            return _from_two_rows(rows)
        if widths == [widths[0]] * 2:
            raise rows[0].error("these may be sizes or terms; start with 'n', or use one line")
    columns = zip(*(row.numbers for row in rows if row.numbers), strict=False)
    is_table = any(map(_may_be_sizes, columns))
    if max(widths) == 1:
        # Any two of these signs tell a table that lacks its terms from a list with one on a line.
        if is_table + has_columns + rows[-1].shape.endswith((",", ";", "w")) > 1:
            raise rows[0].error("these may be sizes, since the column of terms is empty")
    elif runs_on:
        if is_table and len(rows) > 2 and len(set(widths)) == 1:
            return _from_two_columns(rows, notify)
    elif groups or (is_table and widths[:3] != [1] * 3) or widths.count(2) > len(rows) * 3 / 4 > 1:
        return _from_two_columns(rows, notify)
    return _from_list(rows, runs_on)


def _groups(rows: Sequence[Row], whole: str) -> list[Row]:
    """A row for each inner bracket and each `size: term`, unless there is only one list."""
    shapes = re.findall(r"\(([^()]*n[^()]*)\)", whole.replace("n:n", "(nn)"))
    numbers = [(row, number) for row in rows for number in row.numbers]
    widths = [shape.count("n") for shape in shapes]
    if shapes and sum(widths) != len(numbers):
        raise rows[0].error("only some of the numbers are in brackets or pairs; give one list")
    if len(shapes) + ("n:n" in whole) < 2 or max(widths) == 1:
        return []
    groups, start = [], 0
    for shape, width in zip(shapes, widths, strict=True):
        inside = [number for _, number in numbers[start : start + width]]
        groups.append(Row(numbers[start][0].where, ", ".join(map(str, inside)), inside, [], shape))
        start += width
    return groups


def _from_two_rows(rows: Sequence[Row]) -> Terms:
    sizes, terms, *others = rows
    for row in others or [row for row in rows if re.search("n.*w|n[,;]{2,}n", row.shape)]:
        raise row.error(f"expected one row of sizes and one of terms, not {shown(row.text)}")
    if len(sizes.numbers) != len(terms.numbers):
        raise terms.error(f"{len(terms.numbers)} terms stand below {len(sizes.numbers)} sizes")
    return Terms(terms.numbers, int(sizes.numbers[0]))


def _from_two_columns(rows: Sequence[Row], notify: Callable[[str], None]) -> Terms:
    """Other columns may hold notes, if the numbers stay in theirs."""
    noted = next((row for row in rows if row.words), None)
    places = [re.sub("[^n]*$|w", "", row.shape) for row in rows]
    for row, place in zip(rows, places, strict=True):
        is_astray = place != places[0] and (noted or re.search("n[,;]{2}", place + places[0]))
        if len(row.numbers) != 2 or is_astray:
            raise row.error(f"expected a size and a term, not {shown(row.text)}")
    sizes, terms = ([row.numbers[column] for row in rows] for column in (0, 1))
    if len(rows) > 2 and _are_sizes(terms) and not _are_sizes(sizes):
        sizes, terms = terms, sizes
    for row, before, size in zip(rows, [Fraction(int(sizes[0]) - 1), *sizes], sizes, strict=False):
        if size != before + 1:
            raise row.error(f"size {size!s:.20} follows size {before!s:.20}; they must go up by 1")
    if noted:
        notify(f"{noted.where}: skipped the note {shown(noted.words[0])}, and any others")
    return Terms(terms, int(sizes[0]))


def _from_list(rows: Sequence[Row], runs_on: bool) -> Terms:
    widths = [len(row.numbers) for row in rows]
    for row in rows:
        is_named = len(rows) == 1 and re.match("w[^w]*$", row.shape) and row.words[0][-1] in ":="
        if row.words and not is_named:
            raise row.error(f"{shown(row.words[0])} is not an integer or a fraction")
        between = set(re.findall("(?<=n)([^n]*)(?=n)", re.sub(r",?\)|\(", "", row.shape)))
        if any(len(separator) > 1 and len(set(separator)) == 1 for separator in between):
            raise row.error("a term is missing between two separators")
        if len(between) > 1 or ":" in between:
            raise row.error(f"{shown(row.text)} may be pairs or rows; use one kind of separator")
        if len(rows) > 2 and widths[:2] == [1, 1] and len(row.numbers) > 1:
            row.refuse_thousands(row.text)
            raise row.error(f"expected one term, not {shown(row.text)}")
    if len(rows) > 2 and not runs_on and widths[0] <= widths[1] < widths[2] <= widths[-1]:
        raise rows[2].error("the rows grow longer, as those of a triangle do; give one list")
    return Terms([number for row in rows for number in row.numbers], None)


def _are_sizes(numbers: Sequence[Fraction]) -> bool:
    return all(number == int(numbers[0]) + index for index, number in enumerate(numbers))


def _may_be_sizes(column: Sequence[Fraction]) -> bool:
    """Whether most go up by 1, or all by 2."""
    steps: list[Fraction | int] = [after - before for before, after in pairwise(column)]
    return 2 * steps.count(1) >= len(column) or steps.count(2) == len(steps) > 1
