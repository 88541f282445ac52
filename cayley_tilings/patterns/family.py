"""The families of words: Cayley permutations, three kinds of them, and two kinds of sequence.

Each is one record, and the rest of the package asks that record and never tests a name.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from cayley_tilings.patterns.family_record import (
    AlphabetRule,
    FamilyRecord,
    HorizontalRule,
    VerticalRule,
)
from cayley_tilings.patterns.trends import (
    after_first_rise,
    has_trend,
    one_over_another,
    sequence,
    side_by_side,
)
from cayley_tilings.patterns.words import Word
from cayley_tilings.support.arguments import one_of

Family = str
"""The name of a family: a key of `FAMILIES`."""
UNRESTRICTED = "cayley"
"""The default family, and that of points on which no family has a claim."""


def _rules_out(trends: str, basis: Sequence[Sequence[int]]) -> bool:
    """By Ramsey's theorem a long word contains a long one with one trend. A class is finite if the
    basis rules out each trend that the long members of its family can be held to."""
    return all(any(has_trend(pattern, trend) for pattern in basis) for trend in trends)


def _slots_up_to(slot: int) -> int:
    """The bit set of a slot and all below it."""
    return (2 << slot) - 1


_CAYLEY = FamilyRecord(
    plural="Cayley permutations",
    definition="A *Cayley permutation* is a word of positive integers that uses every value from 1 "
    "to its largest. Its *size* is its length.",
    contains=lambda word: True,
    encodings=("vertical", "horizontal", "alphabet"),
    horizontal=HorizontalRule(witness=side_by_side),
    vertical=VerticalRule(witness=one_over_another),
    is_unrestricted=True,
    is_classical=True,
    has_prefixes=True,
    is_finite=lambda basis: _rules_out("IDC", basis),
    permuted_part=lambda pattern: pattern,
    growth=(1, 1 / math.log(2)),
)


def _is_rgf(word: Sequence[int]) -> bool:
    return has_trend(list(dict.fromkeys(word)), "I")


def _rise_and_return(first: str, second: str, slots: int) -> Sequence[int] | None:
    return sequence("I", slots) + sequence(second, slots) if first == "I" else None


def _vertical_rgf_witness(lower: str, upper: str, slots: int) -> Sequence[int]:
    word = one_over_another(lower, upper, slots)
    first_occurrences = word if upper == "D" else word[1::2]
    return [*sorted(set(first_occurrences)), *word]


_RGF = FamilyRecord(
    plural="restricted growth functions",
    definition=f"{_CAYLEY.definition} It is a *restricted growth function* if its values first "
    "occur in increasing order. These encode set partitions: entry $i$ names the block that holds "
    "$i$.",
    contains=_is_rgf,
    encodings=("vertical", "horizontal", "alphabet"),
    horizontal=HorizontalRule(top=("fd", "fd"), witness=_rise_and_return),
    vertical=VerticalRule(first="fl", later="", detour="l", witness=_vertical_rgf_witness),
    alphabet=AlphabetRule(
        "The alphabet starts with the value 1, and gains the next value whenever its largest is "
        "written.",
        idle=_slots_up_to,
        stays_idle=True,
    ),
    nicknames=("set partition",),
    inside=("cayley", "ascent", "inversion"),
    is_classical=True,
    outsider=(1, 0),
    first_occurrences_increase=True,
    has_prefixes=True,
    ignores_flat_steps=True,
    is_finite=lambda basis: _rules_out("IC", basis),
    permuted_part=after_first_rise,  # The copy follows 12...n.
    growth=(1, 0),
)


def _is_matching(word: Sequence[int]) -> bool:
    return _is_rgf(word) and all(times == 2 for times in Counter(word).values())


def bounds_the_pairs(basis: Sequence[Word]) -> bool:
    """Whether a basis rules out many pairs of equal entries, if their first entries increase. By
    Ramsey's theorem many would be side by side (1122), crossing (1212) or nested (1221)."""
    in_pairs = (list(p) == sorted(p) and max(Counter(p).values(), default=0) <= 2 for p in basis)
    return any(in_pairs) and _rules_out("ID", list(map(after_first_rise, basis)))


_MATCHING = FamilyRecord(
    plural="matchings",
    definition=f"{_RGF.definition} A *matching* is a restricted growth function in which each "
    "value occurs exactly twice.",
    contains=_is_matching,
    encodings=("horizontal",),
    horizontal=HorizontalRule(top=("", "fd"), detour="f", witness=_rise_and_return),
    implied=((0, 0, 0),),
    inside=("rgf", "cayley", "ascent", "inversion"),
    is_classical=True,
    outsider=(0,),
    first_occurrences_increase=True,
    pairs_values=True,
    is_finite=bounds_the_pairs,
    permuted_part=after_first_rise,
    growth=(0.5, 1),
)


def _is_modified(word: Sequence[int]) -> bool:
    seen = set(word[:1])
    for before, value in pairwise(word):
        if (value not in seen) != (before < value):
            return False
        seen.add(value)
    return True


def _horizontal_modified_witness(first: str, second: str, slots: int) -> Sequence[int] | None:
    if (first, second) == ("I", "D"):
        return _rise_and_return(first, second, slots)
    # After a return to the least value, any new value tops an ascent.
    return [value for top in side_by_side(first, second, slots) for value in (0, top + 1)]


def _vertical_modified_witness(lower: str, upper: str, slots: int) -> Sequence[int] | None:
    if upper == "C":  # Each slot begins with an ascent, and so with a value of its own.
        return None
    word = one_over_another(lower, upper, slots)
    return [*sorted(set(word[1::2])), *word]


_MODIFIED = FamilyRecord(
    plural="modified ascent sequences",
    definition=f"{_CAYLEY.definition} It is a *modified ascent sequence* if an entry is the first "
    "of its value exactly when it is the first entry, or is larger than the entry before it.",
    contains=_is_modified,
    encodings=("horizontal", "vertical"),
    horizontal=HorizontalRule(new_values_rise=True, witness=_horizontal_modified_witness),
    vertical=VerticalRule("fl", "fl", repeats_never_rise=True, witness=_vertical_modified_witness),
    inside=("cayley",),
    has_prefixes=True,
    ignores_flat_steps=True,
    # Each value first follows a smaller one. That makes a tree of the values, which is wide only if
    # one repeats often, and deep only if the word rises far.
    is_finite=lambda basis: _rules_out("IC", basis),
    # The copy has a least value before each entry.
    permuted_part=lambda pattern: [value for value in pattern if value],
    growth=(1, 6 / math.pi**2),
)

_INVERSION = FamilyRecord(
    plural="inversion sequences",
    definition="An *inversion sequence* of *size* $n$ is a word $e_1 \\cdots e_n$ of integers with "
    "$0 \\le e_i < i$.",
    contains=lambda word: all(0 <= value <= index for index, value in enumerate(word)),
    encodings=("alphabet", "positions"),
    alphabet=AlphabetRule(
        "The alphabet starts with the value 0, and gains the next value after each entry.",
        idle=lambda slot: 0,
    ),
    skips_values=True,
    has_prefixes=True,
    # A fall is no longer than the values that have joined the alphabet by its start.
    is_finite=lambda basis: _rules_out("IC", basis),
    permuted_part=after_first_rise,
    growth=(1, 1),
)


def _is_ascent_sequence(word: Sequence[int]) -> bool:
    most = 0
    for before, value in pairwise([-1, *word]):
        if not 0 <= value <= most:
            return False
        if before < value:
            most += 1
    return True


_ASCENT = FamilyRecord(
    plural="ascent sequences",
    definition="An *ascent* of a word is a pair of neighbouring entries that increase. An *ascent "
    "sequence* is a word of integers from 0 in which any first entry is 0, and each later one is "
    "at most 1 more than the number of ascents among the entries before it. Its *size* is its "
    "length.",
    contains=_is_ascent_sequence,
    encodings=("alphabet",),
    alphabet=AlphabetRule(
        "The alphabet starts with the value 0, and gains the next value after the first entry and "
        "after each ascent.",
        idle=_slots_up_to,
    ),
    skips_values=True,
    inside=("inversion",),
    has_prefixes=True,
    ignores_flat_steps=True,
    is_finite=_INVERSION.is_finite,
    permuted_part=after_first_rise,
    growth=_MODIFIED.growth,
)

FAMILIES: dict[Family, FamilyRecord] = {
    "cayley": _CAYLEY,
    "rgf": _RGF,
    "matching": _MATCHING,
    "modified": _MODIFIED,
    "inversion": _INVERSION,
    "ascent": _ASCENT,
}


def checked_family(family: object) -> Family:
    """Return `family`, refusing an unknown name."""
    return one_of(family, "family", list(FAMILIES))


def base_of(family: Family) -> int:
    return FAMILIES[family].base


def in_family(word: Sequence[int], family: Family) -> bool:
    return FAMILIES[family].contains(word)
