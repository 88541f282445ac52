"""The statistics of a word, from their definitions, and what the symmetries make of them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, combinations, pairwise, starmap
from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import one_of, shown

_Definition = Callable[[Sequence[int]], int]
Statistic = str | Callable[[Any], Any]
"""A name, or a function from a word to a number."""


def _neighbours(related: Callable[[int, int], bool]) -> _Definition:
    return lambda word: sum(map(related, word, word[1:]))


def _records(best: Callable[[int, int], int], direction: int) -> _Definition:
    return lambda word: len(set(accumulate(word[::direction], best)))


STATISTICS: dict[str, _Definition] = {
    "values": lambda word: len(set(word)),
    "ascents": _neighbours(operator.lt),
    "descents": _neighbours(operator.gt),
    "plateaus": _neighbours(operator.eq),
    "weak_ascents": _neighbours(operator.le),
    "weak_descents": _neighbours(operator.ge),
    "left_to_right_maxima": _records(max, 1),
    "left_to_right_minima": _records(min, 1),
    "right_to_left_maxima": _records(max, -1),
    "right_to_left_minima": _records(min, -1),
}
"""Those that the symmetries only exchange among themselves. Each is a method of `CayleyPerm`."""

_OTHER_COUNTS: dict[str, _Definition] = {
    "inversions": lambda word: sum(starmap(operator.gt, combinations(word, 2))),
    "major_index": lambda word: sum(i for i, (a, b) in enumerate(pairwise(word), start=1) if a > b),
    "least_occurrences": lambda word: word.count(min(word)),
    "largest_occurrences": lambda word: word.count(max(word)),
    "zeros": lambda word: word.count(0),
}
_ENTRIES: dict[str, _Definition] = {
    "first": operator.itemgetter(0),
    "last": operator.itemgetter(-1),
    "largest": max,
}
_DEFINITIONS = STATISTICS | _OTHER_COUNTS | _ENTRIES

NAMES = tuple(_DEFINITIONS)
"""Every named statistic."""
UNBOUNDED = ("inversions", "major_index")
"""Those to which one entry can add any amount. None of the others exceeds the size."""

_SWAPS = {
    "reverse": (
        ("ascents", "descents"),
        ("left_to_right", "right_to_left"),
        ("from_left", "from_right"),
        ("first", "last"),
        ("non_inversions", "inversions"),
    ),
    "complement": (
        ("ascents", "descents"),
        ("maxima", "minima"),
        ("from_bottom", "from_top"),
        ("least_occurrences", "largest_occurrences"),
        ("non_inversions", "inversions"),
    ),
}
_SPELT_OUT = {
    "major_index": "descents_from_left",
    "first": "first_from_bottom",
    "last": "last_from_bottom",
    "zeros": "least_occurrences",
}


def value_of(name: str, word: Sequence[int], base: int) -> int:
    """A named statistic of a zero-based word, in a family that writes its values from `base`.

    >>> [value_of(name, (1, 0, 2, 0), 1) for name in ("first", "major_index", "zeros")]
    [2, 4, 2]
    """
    if not word:
        return 0
    return _DEFINITIONS[name](word) + (base if name in _ENTRIES else 0)


def as_statistics(given: object) -> tuple[Statistic, ...]:
    """Read one name or function, several names with commas between them, or a list."""
    if isinstance(given, str):
        given = given.split(",")
    elif callable(given):
        given = [given]
    if not isinstance(given, Iterable) or isinstance(given, (set, frozenset)):
        raise InvalidInputError(
            f"{shown(given)} is not the name of a statistic, a function, or a list of them"
        )
    found: list[Statistic] = []
    for one in given:
        if isinstance(one, str):
            one = "_".join(one.replace("-", " ").split())
        if one in found:
            raise InvalidInputError(f"the statistic {name_of(one)} is given twice")
        found.append(one if callable(one) else one_of(one, "a statistic", NAMES))
    if not found:
        raise InvalidInputError("give at least one statistic, such as 'ascents'")
    return tuple(found)


def name_of(statistic: Statistic) -> str:
    if isinstance(statistic, str):
        return statistic
    return getattr(statistic, "__name__", None) or shown(statistic)


def names_if_all_named(statistics: Sequence[Statistic]) -> tuple[str, ...] | None:
    """None if there is a user's function, of which nothing can be proved."""
    names = tuple(statistic for statistic in statistics if isinstance(statistic, str))
    return names if len(names) == len(statistics) else None


def image_of(name: str, symmetry: str) -> str:
    """The statistic that has the same value on a word's image under a symmetry. Where that depends
    on the end from which positions or values are numbered, the result says which.

    >>> image_of("left_to_right_maxima", "reverse-complement"), image_of("major_index", "reverse")
    ('right_to_left_minima', 'ascents_from_right')
    """
    name = _SPELT_OUT.get(name, name)
    for part in symmetry.split("-"):
        for one, other in _SWAPS.get(part, ()):
            name = name.replace(one, other) if one in name else name.replace(other, one)
    return name
