"""THE CLASS. A word CONTAINS a pattern if some subword has the same order and equalities. A pattern
may ask for some of its entries to be ADJACENT, each directly after the entry before it: 2314
contains 123, but not 1<23>, whose last two entries are adjacent. The class is the set of words of a
FAMILY that contain no pattern of the BASIS. The size of a word is its length. The families are:

  cayley     Cayley permutations: the words that use each of 1, ..., k for some k.
  rgf        Set partitions: Cayley permutations whose values first occur in increasing order.
  matching   Set partitions in which each value occurs twice.
  modified   Modified ascent sequences: Cayley permutations in which an entry is the first of its
             value exactly if it is the first entry, or is larger than the entry before it.
  inversion  Inversion sequences: words over 0, 1, ... whose entry i, counted from 0, is at most i.
  ascent     Ascent sequences: words over 0, 1, ... whose first entry is 0, and in which each later
             one is at most 1 plus the number of ASCENTS (rising neighbours) before it.

The file writes every pattern from 1. Those of the last two families are shown from 0, as is usual.

To reverse or complement every word is a bijection of the Cayley permutations of each size, which
takes the class of a basis to that of its image. So in that family, and in no other, the file may
name a SYMMETRY, and give the automaton of the image.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from cayley_tilings.checker.reading import expect, fields, integers, items, number

FAMILIES = {
    "cayley": "Cayley permutations",
    "rgf": "set partitions",
    "matching": "matchings",
    "modified": "modified ascent sequences",
    "inversion": "inversion sequences",
    "ascent": "ascent sequences",
}
SYMMETRIES = ("identity", "reverse", "complement", "reverse-complement")


class Pattern(NamedTuple):
    word: tuple[int, ...]
    adjacent: frozenset[int] = frozenset()  # The entries, from 0, that follow the one before.


def read_set(data: Any, what: str, most: int, least: int = 1) -> frozenset[int]:
    """The file counts from 1, and the code from 0."""
    return frozenset(number(x, f"each of {what}", least, most) - 1 for x in items(data, what))


def read_pattern(data: Any, allows_adjacency: bool) -> Pattern:
    what, adjacent = "a pattern of the basis", []
    if allows_adjacency and type(data) is dict:
        data, adjacent = fields(data, what, "pattern adjacent")
    values = set(integers(data, what))
    expect(values == set(range(1, len(values) + 1)), f"{what} must use each of 1, ..., k")
    return Pattern(tuple(data), read_set(adjacent, f"the adjacent entries of {what}", len(data), 2))


def image_of(pattern: Pattern, symmetry: str) -> Pattern:
    word, adjacent = pattern
    if "reverse" in symmetry:
        word, adjacent = word[::-1], frozenset(len(word) - at for at in adjacent)
    if "complement" in symmetry:
        word = tuple(max(word) + 1 - value for value in word)
    return Pattern(word, adjacent)


def pattern_name(pattern: Pattern, family: str) -> str:
    word, adjacent = pattern
    if family in ("inversion", "ascent"):
        word = tuple(value - 1 for value in word)
    entries = []
    for at, value in enumerate(word):
        follows, is_followed = at in adjacent, at + 1 in adjacent
        entries.append(f"{'<' * (is_followed > follows)}{value}{'>' * (follows > is_followed)}")
    return "".join(entries) if max(word, default=10) < 10 else f"[{', '.join(entries)}]"


def class_name(basis: list[Pattern], family: str) -> str:
    return f"Av({', '.join(pattern_name(pattern, family) for pattern in basis)})"
