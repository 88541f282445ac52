"""The letters of the two insertion encodings."""

from __future__ import annotations

from typing import Literal, NamedTuple

from cayley_tilings.arguments import one_of

EncodingName = Literal["vertical", "horizontal"]
ENCODING_NAMES: tuple[EncodingName, ...] = ("vertical", "horizontal")


def checked_encoding(encoding: object) -> EncodingName:
    """Return `encoding`, refusing an unknown name."""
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
