"""The letters of the encodings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.encoding.records import EMPTY_KIND as EMPTY_KIND
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.records import EncodingName as EncodingName
from cayley_tilings.support.arguments import one_of, shown

ENCODING_NAMES = tuple(name for name, record in ENCODINGS.items() if record.is_in_paper)
"""The encodings of the paper."""
ALL_ENCODING_NAMES = tuple(ENCODINGS)


def checked_encoding(encoding: object) -> EncodingName:
    """Return an encoding of the paper, refusing any other name."""
    if encoding in ALL_ENCODING_NAMES and encoding not in ENCODING_NAMES:
        raise InvalidInputError(
            f"the {encoding} encoding depends on the class, and has no configurations or tilings; "
            "here the encoding must be 'vertical' or 'horizontal'"
        )
    return one_of(encoding, "encoding", ENCODING_NAMES)


class Letter(NamedTuple):
    """One insertion: how it divides a slot, which slot (from 1), and a flag.

    Vertically the kinds are `f`, `l`, `r` and `m`, slots count from the left, and the flag is 1
    for a new maximum. Horizontally the kinds are `f`, `d`, `u` and `m`, slots count from the
    bottom, and the flag is 1 if the value will occur again. In the positions encoding `f`
    is as it is vertically, and `s` splits a slot without inserting a point.

    >>> print(Letter("m", 1, 1))
    m(1,1)
    """

    kind: str
    slot: int
    flag: int

    def __str__(self) -> str:
        return f"{self.kind}({self.slot},{self.flag})"

    def _repr_latex_(self) -> str:
        return f"${latex_letter(self)}$"


KINDS = {name: record.kinds for name, record in ENCODINGS.items()}
_SIDES = {"f": (0, 0), "l": (0, 1), "d": (0, 1), "r": (1, 0), "u": (1, 0), "m": (1, 1)}
_SIDES[EMPTY_KIND] = (1, 1)
_WRITTEN = re.compile(
    r"(?P<kind>\\ell|\w)\s*_?\s*[({]\s*(?P<slot>[0-9]{1,9})\s*,\s*(?P<flag>[0-9]{1,9})\s*[)}]"
)
_BETWEEN = re.compile(r"[\s,;$]*")

LettersLike = str | Iterable[Letter | str]
Row = tuple[tuple[Letter, ...], tuple[int, ...]]
"""The letters that leave a state, and their targets."""


def sides(letter: Letter) -> tuple[int, int]:
    """Whether a new slot is left before the inserted point, and whether one is left after it."""
    return _SIDES[letter.kind]


def kind_leaving(before: bool, after: bool, encoding: EncodingName) -> str:
    """The kind of letter that leaves these sides, in an encoding of the paper."""
    return next(kind for kind in ENCODINGS[encoding].kinds if _SIDES[kind] == (before, after))


def growth(letter: Letter, encoding: EncodingName) -> int:
    """The change in the number of slots."""
    repeating = 0 if ENCODINGS[encoding].by_value else letter.flag
    return sum(sides(letter)) - 1 + repeating


def most_slots(letters: Iterable[Letter], encoding: EncodingName) -> int:
    """The largest number of slots in an evolution; 0 for that of the empty word."""
    changes = [growth(letter, encoding) for letter in letters]
    return max(accumulate(changes, initial=1)) if changes else 0


def likely_encoding(letters: Sequence[Letter]) -> EncodingName:
    """The encoding that a word is in. No word is valid in both: the slots add up differently."""
    for letter in letters:
        if letter.kind not in "fm":
            return "vertical" if letter.kind in KINDS["vertical"] else "horizontal"
    finishes = sum(growth(letter, "horizontal") for letter in letters) == -1
    return "horizontal" if finishes or not letters[0].flag else "vertical"


def counts_a_value(letter: Letter, encoding: EncodingName) -> bool:
    """True for one letter of each value: vertically its first, horizontally its last."""
    return letter.flag == ENCODINGS[encoding].by_value


def alphabetical(letter: Letter) -> tuple[int, int, int, int]:
    """The sort key of letters: by slot, then flag 1 before flag 0, then f, l or d, r or u, m."""
    return (letter.slot, -letter.flag, *sides(letter))


def formula(letter: Letter) -> str:
    """The letter with its subscript, for a picture."""
    return f"{letter.kind.replace('l', 'ℓ')}_{{{letter.slot},{letter.flag}}}"


def latex_letter(letter: Letter) -> str:
    """The letter as the paper prints it."""
    return formula(letter).replace("ℓ", r"\ell")


def as_letters(letters: LettersLike) -> tuple[Letter, ...]:
    """Read text such as `m(1,1) f(1,1)` or `m_{1,1}f_{1,1}`, or an iterable of letters."""
    if isinstance(letters, str):
        items: list[object] = list(_read(letters))
    elif isinstance(letters, Iterable) and not isinstance(letters, Letter):
        items = [part for x in letters for part in (_read(x) if isinstance(x, str) else [x])]
    else:
        raise InvalidInputError(f"{shown(letters)} is not a word of letters such as 'f(1,1)'")
    return tuple([_checked(item, number) for number, item in enumerate(items, start=1)])


def _read(text: str) -> Iterator[Letter]:
    at = count = 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        count += 1
        found = _WRITTEN.match(text, gap.end())
        if found is None:
            raise InvalidInputError(
                f"cannot read letter {count} at {shown(text[gap.end() :], 24)}; "
                "letters are written as m(1,1)"
            )
        kind = "l" if found["kind"] in (r"\ell", "ℓ") else found["kind"]
        yield Letter(kind, int(found["slot"]), int(found["flag"]))
        at = found.end()


def _checked(item: object, number: int) -> Letter:
    if not isinstance(item, tuple) or [type(part) for part in item] != [str, int, int]:
        raise InvalidInputError(f"letter {number}, {shown(item)}, is not a letter")
    letter = Letter(*item)
    if letter.kind not in _SIDES:
        fault = "the kinds are f, l, r, m (vertical), f, d, u, m (horizontal) and f, s (positions)"
    elif letter.slot < 1:
        fault = "slots are numbered from 1"
    elif letter.flag not in (0, 1):
        fault = "the flag must be 0 or 1"
    else:
        return letter
    raise InvalidInputError(f"letter {number}, {letter}, is invalid: {fault}")
