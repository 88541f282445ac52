"""Reading the words that a user gives as examples, as meant or not at all.

The lines and tables of a file are found as for a survey. A plain line may hold many words, and a
row of a table holds one.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.learning import word_tables
from cayley_tilings.patterns.cayley_perm import integers_of
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.family_choice import read_family
from cayley_tilings.patterns.notation import EMPTY_WORD
from cayley_tilings.patterns.words import Word
from cayley_tilings.support.arguments import shown
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.survey.reading.markup import Line
from cayley_tilings.survey.reading.source import Source
from cayley_tilings.survey.reading.tables import COMMENT, QUOTES, Table, plain, tables_in

_VALUES = r"[0-9]{1,9}(?:[\s,;]+[0-9]{1,9})*[\s,;]*"
_BRACKETED = re.compile(rf"[\[(]\s*{_VALUES}[\])]")
_TOKEN = re.compile(rf"{_BRACKETED.pattern}|[^][()\s,;]+")
_SPACED = re.compile(r"[0-9](?:[\s,;]+[0-9])+")
_LETTERS = re.compile(r"[a-zA-Z](?: +[a-zA-Z])*:?")
_QUOTED = re.compile(r'"([^"]*)"')
_THOUSANDS = re.compile(r"[0-9]{1,3}(?:[,. ][0-9]{3})+")


class WordFile(NamedTuple):
    words: list[tuple[str, Word]]
    """Each as it was written, in whichever base, after the place to name if it is at fault."""
    family: Family | None


def values_of(word: object) -> Word:
    """The entries as they were given, in whichever base: `231`, `[2,3,1]` or integers."""
    if not isinstance(word, str):
        return integers_of(word)
    text = word.strip()
    if re.fullmatch(rf"[0-9]*|{EMPTY_WORD}", text):
        return tuple(map(int, text.strip(EMPTY_WORD)))
    if re.fullmatch(rf"[\[(]\s*(?:{_VALUES})?[\])]", text):
        return tuple(map(int, re.findall("[0-9]+", text)))
    raise InvalidInputError(f"{shown(word)} is not a word; write one as 231 or as [2,3,1]")


def read_words(text: str, name: str, notify: Callable[[str], None]) -> WordFile:
    """Every word, or an error that lists the bad lines. A line of single digits is one word.

    >>> read_words("# family: rgf\\n1, [1,2]  # short\\n1 2 1", "a", print)
    WordFile(words=[('a, line 2', (1,)), ('a, line 2', (1, 2)), ('a, line 3', (1, 2, 1))], ...'rgf')
    """
    source = Source(text, name)
    source.lines = _with_whole_brackets(source.lines)
    reader = _Reader(source)
    for table in tables_in(source, word_tables.word_columns):
        if table.separator and table.rows:
            reader.read_table(table)
        else:
            reader.read_lines(table.rows)
    reader.compare_lines()
    source.report(notify)
    placed = [(f"{name}, line {word.line}", word.values) for word in reader.words]
    return WordFile(placed, source.family)


class _Written(NamedTuple):
    line: int
    text: str
    values: Word


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.words: list[_Written] = []
        self._from_spreadsheet = source.is_spreadsheet
        self._beside_a_digit: dict[int, str] = {}
        """The lines that have one single digit among longer words."""
        self._like_thousands: list[tuple[int, str]] = []
        self._open_brackets: list[int] = []
        """The line of each."""

    def read_table(self, table: Table) -> None:
        self._from_spreadsheet = True
        try:
            layout = word_tables.layout_of(table)
        except InvalidInputError as error:
            self.source.faults[table.line] = str(error)
            return
        self.source.notice(table.line, layout.description(table))
        for row in table.rows:
            checkpoint()
            try:
                table.check_width(row, layout.word[0], "word")
                if layout.family is not None and (family := plain(row.cell(layout.family))):
                    self.source.note_family(row.number, read_family(family))
                if layout.is_example(row):
                    cells = [plain(row.cell(index)) for index in layout.word]
                    self._add(row.number, _one_word(" ".join(cells).strip()))
            except InvalidInputError as error:
                self.source.faults[row.number] = str(error)

    def read_lines(self, rows: list[Line]) -> None:
        if rows and not self.words and _LETTERS.fullmatch(plain(rows[0].text)):
            self.source.notice(rows[0].number, f"skipped the heading {shown(rows[0].text.strip())}")
            rows = rows[1:]
        for row in rows:
            checkpoint()
            try:
                for token in self._tokens(row):
                    self._add(row.number, token)
            except InvalidInputError as error:
                self.source.faults[row.number] = str(error)

    def compare_lines(self) -> None:
        """Find the faults that no line shows by itself."""
        faults = self.source.faults
        # There is one word of size 1, so digits on several lines are something else.
        if len(self._beside_a_digit) > 1:
            for line, text in self._beside_a_digit.items():
                faults[line] = (
                    f"the single digit in {shown(text)} may be a flag or a number; put one word on "
                    "each line, or head the column of words 'word'"
                )
        # A true list has no need to repeat a word, as the groups of long numbers do.
        times = Counter(word.text for word in self.words)
        for line, text in self._like_thousands:
            groups = re.findall("[0-9]+", text)
            if len(groups[0]) == 1 or any(times[group] > 1 for group in groups):
                faults[line] = _thousands_fault(text)
        if self._open_brackets:
            faults[self._open_brackets[0]] = "a bracket is never closed; is the file cut short?"
        if self._from_spreadsheet:
            self._find_dropped_zeros()
        for line, text in enumerate(self.source.lines, start=1):
            if re.fullmatch(r'[\s"]*#{4,}[\s"]*', text):
                self.source.notice(
                    line, "warning: skipped as a comment, but a spreadsheet hides a cell like so"
                )

    def _add(self, line: int, text: str) -> None:
        text = re.sub(r"(?<=[0-9])\.0$", "", text)  # So a data frame writes a whole number.
        self.words.append(_Written(line, text, values_of(text)))

    def _tokens(self, row: Line) -> list[str]:
        """The words of a plain line. Quotes hold entries together as brackets do."""
        cells = _QUOTED.split(COMMENT.sub("", row.text))
        for index in range(1, len(cells), 2):
            cell = plain(cells[index])
            if _SPACED.fullmatch(cell):
                cells[index] = f"[{cell}]"
            elif _THOUSANDS.fullmatch(cell):
                if len(cell) % 4 != 3:  # Only groups that are all of size 3 may be a list.
                    raise InvalidInputError(_thousands_fault(cell))
                self._like_thousands.append((row.number, cell))
        # No word runs across a quote, so ["11", "12"] is a list.
        pieces = list(map(plain, QUOTES.split('"'.join(cells))))
        text = " ".join(pieces).strip()
        for bracket in re.findall(r"[][()]", text):
            if bracket in "[(":
                self._open_brackets.append(row.number)
            elif self._open_brackets:
                self._open_brackets.pop()
        if _SPACED.fullmatch(text):
            return [f"[{text}]"]
        if _THOUSANDS.fullmatch(text):
            self._like_thousands.append((row.number, text))
        tokens = [token for piece in pieces for token in _TOKEN.findall(piece)]
        digits = sum(len(token) == 1 and token.isdigit() for token in tokens)
        if digits > 1:
            raise InvalidInputError(
                f"{shown(text)} has single digits as words; write a word without gaps, as 231, "
                "or in brackets, as [2,3,1]"
            )
        if digits == 1 and len(tokens) > 1:
            self._beside_a_digit[row.number] = text
        return tokens

    def _find_dropped_zeros(self) -> None:
        """A spreadsheet turns 000 into 0, and 010 into 10, unless it has kept some leading 0."""
        numbers = [word for word in self.words if word.text.isdigit()]
        if any(re.match("0.", word.text) for word in numbers):
            return
        from_zero = next((word.text for word in numbers if "0" in word.text), None)
        longest = max((len(word.text) for word in numbers), default=0)
        for line, text, _ in numbers:
            if from_zero and len(text) < longest:
                self.source.faults.setdefault(
                    line,
                    f"{from_zero} starts from 0, so a spreadsheet may have dropped a 0 from "
                    f"0{text}; write the words as text, such as [{','.join(text)}]",
                )


def _with_whole_brackets(lines: list[str]) -> list[str]:
    """Each word in brackets on one line, though JSON gives every entry a line of its own."""

    def joined(word: re.Match[str]) -> str:
        return " ".join(word[0].split()) + "\n" * word[0].count("\n")

    text = _BRACKETED.sub(joined, "\n".join(lines))
    if not re.search(r"^\s*\(2\)", text, re.MULTILINE):
        # Then this is the word of size 1, and not the label of an item.
        text = re.sub(r"^([ \t]*)\(([01])\)", r"\1[\2]", text, flags=re.MULTILINE)
    return text.split("\n")


def _one_word(cell: str) -> str:
    """A cell that is known to hold one word, without what a spreadsheet adds to a number."""
    if not cell:
        raise InvalidInputError(f"it has no word; the empty word is written {EMPTY_WORD}")
    if _SPACED.fullmatch(cell):
        return f"[{cell}]"
    # Two words of size 3 in one cell look just like a number.
    if _THOUSANDS.fullmatch(cell) and len(cell) % 4 == 3:
        raise InvalidInputError(_thousands_fault(cell))
    if _THOUSANDS.fullmatch(cell):
        return re.sub("[,. ]", "", cell)
    return cell


def _thousands_fault(text: str) -> str:
    return (
        f"{shown(text)} may be several words, or {re.sub('[,. ]', '', text)} with its thousands "
        "separated; put one word on each line, without separators"
    )
