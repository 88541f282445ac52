"""The letters of the two insertion encodings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Literal, NamedTuple

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import one_of, shown

EncodingName = Literal["vertical", "horizontal", "alphabet"]
ENCODING_NAMES: tuple[EncodingName, ...] = ("vertical", "horizontal")
"""The encodings of the paper, in which every slot gets a point."""
ALL_ENCODING_NAMES: tuple[EncodingName, ...] = (*ENCODING_NAMES, "alphabet")


def checked_encoding(encoding: object) -> EncodingName:
    """Return `encoding`, refusing an unknown name."""
    if encoding == "alphabet":
        raise InvalidInputError(
            "the alphabet encoding depends on the class, and has only terms and counter automata; "
            "here the encoding must be 'vertical' or 'horizontal'"
        )
    return one_of(encoding, "encoding", ENCODING_NAMES)


class Letter(NamedTuple):
    """One insertion: how it divides a slot, which slot (from 1), and a flag.

    Vertically the kinds are `f`, `l`, `r` and `m`, slots count from the left, and the flag is 1
    for a new maximum. Horizontally the kinds are `f`, `d`, `u` and `m`, slots count from the
    bottom, and the flag is 1 if the value will occur again.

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


KINDS: dict[EncodingName, str] = {"vertical": "flrm", "horizontal": "fdum", "alphabet": "p"}
_SIDES = {"f": (0, 0), "l": (0, 1), "d": (0, 1), "r": (1, 0), "u": (1, 0), "m": (1, 1)}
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


def growth(letter: Letter, encoding: EncodingName) -> int:
    """The change in the number of slots."""
    return sum(sides(letter)) - 1 + (encoding == "horizontal" and letter.flag)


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
    return letter.flag == (encoding == "vertical")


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
        fault = "the kinds are f, l, r, m (vertical) and f, d, u, m (horizontal)"
    elif letter.slot < 1:
        fault = "slots are numbered from 1"
    elif letter.flag not in (0, 1):
        fault = "the flag must be 0 or 1"
    else:
        return letter
    raise InvalidInputError(f"letter {number}, {letter}, is invalid: {fault}")
