"""Reading the words that a user gives as examples."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.cayley_perm import integers_of
from cayley_tilings.patterns.notation import EMPTY_WORD
from cayley_tilings.patterns.words import Word
from cayley_tilings.support.arguments import shown

_VALUES = r"[0-9]{1,9}(?:[\s,;]+[0-9]{1,9})*[\s,;]*"
_TOKEN = re.compile(rf"[\[(]\s*{_VALUES}[\])]|[^][()\s,;\"']+")
_SPACED_LINE = re.compile(r"^[ \t\"]*([0-9](?:[ \t,;]+[0-9])+)[ \t,;\"]*$", re.MULTILINE)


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


def words_in(text: str, name: str, notify: Callable[[str], None]) -> Iterator[tuple[str, Word]]:
    """The words of a file, each with its place. A line of single digits is one word.

    >>> list(words_in("1, 11 [1,2]  # short\\n2 1 2", "a", print))
    [('a, line 1', (1,)), ('a, line 1', (1, 1)), ('a, line 1', (1, 2)), ('a, line 2', (2, 1, 2))]
    """
    text = re.sub(r"#.*|[\ufeff\x1a]", "", re.sub(r"\r\n?", "\n", text))
    if heading := re.match(r"\s*[^\W\d][^0-9\n]+\n", text.replace('"', " ")):
        notify(f"{name}: skipped the heading {shown(heading[0].strip())}")
        text = "\n" * heading[0].count("\n") + text[heading.end() :]
    text = _SPACED_LINE.sub(r"[\1]", text)
    line, seen = 1, 0
    for token in _TOKEN.finditer(text):
        line, seen = line + text.count("\n", seen, token.start()), token.start()
        try:
            yield f"{name}, line {line}", values_of(token[0])
        except InvalidInputError as error:
            raise InvalidInputError(f"{name}, line {line}: {error}") from None
