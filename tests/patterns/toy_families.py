"""Two families that are added by the recipe in the manual, with only what it requires."""

from collections import Counter
from itertools import pairwise

from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.patterns.family_record import AlphabetRule, FamilyRecord, HorizontalRule


def is_weak_ascent_sequence(word):
    def most(index):
        return index and 1 + sum(a <= b for a, b in pairwise(word[:index]))

    return all(value <= most(index) for index, value in enumerate(word))


def has_no_singleton(word):
    sizes = Counter(word)
    return list(sizes) == sorted(sizes) and 1 not in sizes.values()


TOYS = {
    "weak": FamilyRecord(
        plural="weak ascent sequences",
        definition="In a *weak ascent sequence* each entry is at most 1 more than the number of "
        "weak ascents before it, and the first is 0.",
        contains=is_weak_ascent_sequence,
        encodings=("alphabet",),
        alphabet=AlphabetRule(
            "The alphabet gains a value after the first entry and after each weak ascent.",
            idle=lambda slot: (1 << slot) - 1,
        ),
        skips_values=True,
    ),
    "crowded": FamilyRecord(
        plural="crowded partitions",
        definition="A *crowded partition* is a restricted growth function in which every value "
        "occurs at least twice.",
        contains=has_no_singleton,
        encodings=("horizontal",),
        horizontal=HorizontalRule(top=("", "fd")),
    ),
}


def install():
    FAMILIES.update(TOYS)
