"""The families of words: Cayley permutations, three kinds of them, and two kinds of sequence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Literal

from cayley_tilings.patterns.words import standardise
from cayley_tilings.support.arguments import one_of

Family = Literal["cayley", "rgf", "matching", "modified", "inversion", "ascent"]
PLURALS: dict[Family, str] = {
    "cayley": "Cayley permutations",
    "rgf": "restricted growth functions",
    "matching": "matchings",
    "modified": "modified ascent sequences",
    "inversion": "inversion sequences",
    "ascent": "ascent sequences",
}
FAMILIES = tuple(PLURALS)
GROWING: tuple[Family, ...] = ("inversion", "ascent")
"""The families whose members need not be Cayley permutations. Only an alphabet can read them."""


def base_of(family: str) -> int:
    """The least value in the patterns and members of a family, as its literature writes them."""
    return int(family not in GROWING)


def checked_family(family: object) -> Family:
    """Return `family`, refusing an unknown name."""
    return one_of(family, "family", FAMILIES)


def in_family(word: Sequence[int], family: Family) -> bool:
    """Whether the standardisation of `word` belongs to the family.

    In a restricted growth function the values first occur in increasing order. A matching is a
    restricted growth function in which each value occurs exactly twice. In a modified ascent
    sequence an entry is the first of its value exactly when it is first or tops an ascent.

    In the other two families it is the zero-based word itself that must belong. Each entry is at
    most its index in an inversion sequence. An ascent sequence starts with 0, and each later entry
    is at most 1 plus the number of ascents before it.
    """
    if family in GROWING:
        steps = [family == "inversion" or a < b for a, b in pairwise([-1, *word])]
        return all(0 <= v <= most for v, most in zip(word, accumulate([0, *steps]), strict=False))
    if family == "cayley":
        return True
    if family == "modified":
        first = {value: index for index, value in reversed(list(enumerate(word)))}
        pairs = enumerate(pairwise(word), start=1)
        return all((first[value] == index) == (before < value) for index, (before, value) in pairs)
    multiplicity = Counter(standardise(word))  # In order of first occurrence.
    if list(multiplicity) != list(range(len(multiplicity))):
        return False
    return family == "rgf" or all(times == 2 for times in multiplicity.values())
