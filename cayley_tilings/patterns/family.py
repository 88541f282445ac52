"""The three families of words: Cayley permutations, restricted growth functions and matchings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Literal

from cayley_tilings.arguments import one_of
from cayley_tilings.patterns.words import standardise

Family = Literal["cayley", "rgf", "matching"]
FAMILIES: tuple[Family, ...] = ("cayley", "rgf", "matching")
PLURALS: dict[Family, str] = {
    "cayley": "Cayley permutations",
    "rgf": "restricted growth functions",
    "matching": "matchings",
}


def checked_family(family: object) -> Family:
    """Return `family`, refusing an unknown name."""
    return one_of(family, "family", FAMILIES)


def in_family(word: Sequence[int], family: Family) -> bool:
    """Whether the standardisation of `word` belongs to the family.

    In a restricted growth function the values first occur in increasing order. A matching is a
    restricted growth function in which each value occurs exactly twice.
    """
    if family == "cayley":
        return True
    multiplicity = Counter(standardise(word))  # In order of first occurrence.
    if list(multiplicity) != list(range(len(multiplicity))):
        return False
    return family == "rgf" or all(times == 2 for times in multiplicity.values())
