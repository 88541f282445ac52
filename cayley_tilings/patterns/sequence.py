"""The members of the families whose values may have gaps."""

from __future__ import annotations

import re
from collections.abc import Iterable

from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.drawing.plots import word_picture
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.cayley_perm import CayleyPerm, PatternLike, as_cayley_perm, integers_of
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.notation import EMPTY_WORD, write_word
from cayley_tilings.patterns.words import Bonded
from cayley_tilings.support.arguments import shown

_DIGITS = re.compile("[0-9]+")
_LISTED = re.compile(r"[0-9]{1,9}(?:(?:\s*,\s*|\s+)[0-9]{1,9})*\s*,?")


class IntegerSequence(tuple[int, ...], Pictured):
    """A word over 0, 1, 2, ... that may skip values, as an inversion or ascent sequence may.

    It is read as it stands, from text or from integers, and is always written from 0.

    >>> word = IntegerSequence("0020")
    >>> word, word.pattern
    (IntegerSequence((0, 0, 2, 0)), CayleyPerm((0, 0, 1, 0)))
    >>> word.contains("010"), word.avoids("011", "<000>")
    (True, True)
    """

    __slots__ = ()

    def __new__(cls, values: str | Iterable[int] = ()) -> IntegerSequence:
        entries = _read(values) if isinstance(values, str) else integers_of(values)
        return super().__new__(cls, entries)

    @property
    def pattern(self) -> CayleyPerm:
        """The Cayley permutation whose entries compare in the same way, and so has the same
        statistics."""
        return CayleyPerm.to_standard(self)

    def contains(self, *patterns: PatternLike | Bonded) -> bool:
        """Whether every one of the patterns occurs."""
        return self.pattern.contains(*patterns)

    def avoids(self, *patterns: PatternLike | Bonded) -> bool:
        """Whether none of the patterns occurs."""
        return self.pattern.avoids(*patterns)

    def _picture(self) -> Picture:
        return word_picture(self if max(self, default=0) < len(self) else self.pattern)

    def __repr__(self) -> str:
        return f"IntegerSequence({tuple(self)!r})"

    def __str__(self) -> str:
        return write_word(self, base=0)


Member = CayleyPerm | IntegerSequence


def as_member(value: PatternLike, family: Family) -> Member:
    """Read a word in the way of a family. It need not belong to the family."""
    if FAMILIES[family].skips_values or isinstance(value, IntegerSequence):
        return IntegerSequence(value)
    return as_cayley_perm(value)


def _read(text: str) -> list[int]:
    body = text.replace("\ufeff", "").strip()
    is_bracketed = body[:1] + body[-1:] in ("[]", "()")
    body = body[1:-1].strip() if is_bracketed else body
    if body == EMPTY_WORD or (is_bracketed and not body):
        return []
    if _DIGITS.fullmatch(body) and not is_bracketed:
        return list(map(int, body))
    if _LISTED.fullmatch(body):
        return list(map(int, _DIGITS.findall(body)))
    raise InvalidInputError(
        f"{shown(text)} is not a sequence; write one without gaps, as 0020, or in square "
        "brackets, as [0,0,2,0]"
    )
