"""The families of words: all Cayley permutations, and three kinds of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from cayley_tilings.patterns.words import standardise
from cayley_tilings.support.arguments import one_of

Family = Literal["cayley", "rgf", "matching", "modified"]
PLURALS: dict[Family, str] = {
    "cayley": "Cayley permutations",
    "rgf": "restricted growth functions",
    "matching": "matchings",
    "modified": "modified ascent sequences",
}
FAMILIES = tuple(PLURALS)


def checked_family(family: object) -> Family:
    """Return `family`, refusing an unknown name."""
    return one_of(family, "family", FAMILIES)


def in_family(word: Sequence[int], family: Family) -> bool:
    """Whether the standardisation of `word` belongs to the family.

    In a restricted growth function the values first occur in increasing order. A matching is a
    restricted growth function in which each value occurs exactly twice. In a modified ascent
    sequence an entry is the first of its value exactly when it is first or tops an ascent.
    """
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
