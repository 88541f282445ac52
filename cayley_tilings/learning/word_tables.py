"""Which columns of a table hold the words, and which say whether a word is an example."""

from __future__ import annotations

import re
from typing import NamedTuple

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import shown
from cayley_tilings.survey.reading.markup import Line
from cayley_tilings.survey.reading.tables import Table, heading_name, plain

_WORD = re.compile(r"word|example|(?:cayley )?perm(?:utation)?|sequence|rgf|matching")
_ENTRY = re.compile(
    r"[a-z]|(?:[a-z]|entry|value|position|column) ?\{?[0-9]+\}?"
    r"|first|second|third|fourth|fifth|sixth|seventh|eighth"
)
_MEMBER = re.compile(r"(?:is )?member|is example|in class")
_YES = {"1", "1.0", "true", "yes", "t", "y", "x", "✓", "✔"}
_NO = {"0", "0.0", "false", "no", "f", "n", "✗", "✘"}


class Layout(NamedTuple):
    word: list[int]
    """One column, or one for each entry."""
    member: int | None = None
    family: int | None = None

    def is_example(self, row: Line) -> bool:
        if self.member is None:
            return True
        flag = plain(row.cell(self.member)).lower()
        if flag not in _YES | _NO:
            raise InvalidInputError(
                f"{shown(flag)} does not say whether the word is a member; write 1 or 0"
            )
        return flag in _YES

    def description(self, table: Table) -> str:
        if len(self.word) > 1:
            return "each row is one word"
        where = f"the words are in column {self.word[0] + 1}"
        if self.member is None:
            return f"{where}, and every row is an example"
        return f"{where}, and {shown(table.headings[self.member])} picks the examples"


def word_columns(headings: list[str]) -> list[int]:
    """The one column that the headings give to the words, or all if each is for an entry."""
    names = list(map(heading_name, headings))
    if len(names) > 1 and all(map(_ENTRY.fullmatch, names)):
        return list(range(len(names)))
    columns = [index for index, name in enumerate(names) if _WORD.fullmatch(name)]
    return columns if len(columns) == 1 else []


def layout_of(table: Table) -> Layout:
    """An error if another column may hold words too, or may mark some rows as no examples."""
    names = list(map(heading_name, table.headings)) or [""] * table.width
    columns = [list(map(plain, table.column(index))) for index in range(table.width)]
    candidates = word_columns(table.headings)
    if len(candidates) > 1 and all(len(cell) <= 1 for cells in columns for cell in cells):
        return Layout(candidates)
    if len(candidates) != 1:
        candidates = [index for index, cells in enumerate(columns) if _may_be_words(cells)]
    if len(candidates) != 1:
        raise InvalidInputError("it is not clear which column holds the words; head it 'word'")
    word = candidates[0]
    member = next((index for index, name in enumerate(names) if _MEMBER.fullmatch(name)), None)
    for index, cells in enumerate(columns):
        if member is None and index != word and _may_exclude_rows(cells):
            column = shown(table.headings[index]) if names[index] else index + 1
            raise InvalidInputError(
                f"the column {column} may say that some words are not examples; head it 'member' "
                "and fill it with 1 or 0 if it does, and delete it if it does not"
            )
    return Layout([word], member, names.index("family") if "family" in names else None)


def _may_be_words(cells: list[str]) -> bool:
    """Whether a cell has several entries, and none is a number such as 7, which no word is."""
    entries = [re.sub(r"[][(),.;\s]", "", cell) for cell in cells]
    numbers = [text for text in entries if text.isdecimal()]
    return any(len(text) > 1 for text in numbers) and all(min(text) <= "1" for text in numbers)


def _may_exclude_rows(cells: list[str]) -> bool:
    """Whether they are flags that are not all true, or two texts that divide the rows."""
    kinds = {cell.lower() for cell in cells}
    if kinds <= _YES or kinds == {""}:
        return False
    if kinds <= _YES | _NO | {""}:
        return True
    return len(kinds) == 2 and len(cells) > 2 and all(re.search(r"[^\W\d]", k) for k in kinds)
