"""The statistics of a word, from their definitions, and what the symmetries make of them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import one_of, shown

_Statistic = Callable[[Sequence[int]], int]


def _neighbours(related: Callable[[int, int], bool]) -> _Statistic:
    return lambda word: sum(map(related, word, word[1:]))


def _records(best: Callable[[int, int], int], direction: int) -> _Statistic:
    return lambda word: len(set(accumulate(word[::direction], best)))


STATISTICS: dict[str, _Statistic] = {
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

_SWAPS = {
    "reverse": (("ascents", "descents"), ("left_to_right", "right_to_left")),
    "complement": (("ascents", "descents"), ("maxima", "minima")),
}


def as_statistics(names: object) -> tuple[str, ...]:
    """Read one name, several with commas between them, or a list of names."""
    if isinstance(names, str):
        names = names.split(",")
    if not isinstance(names, Iterable) or isinstance(names, (set, frozenset)):
        raise InvalidInputError(f"{shown(names)} is not the name of a statistic, or a list of them")
    found: list[str] = []
    for name in names:
        if isinstance(name, str):
            name = "_".join(name.replace("-", " ").split())
        if name in found:
            raise InvalidInputError(f"the statistic {name} is given twice")
        found.append(one_of(name, "a statistic", tuple(STATISTICS)))
    if not found:
        raise InvalidInputError("give at least one statistic, such as 'ascents'")
    return tuple(found)


def image_of(name: str, symmetry: str) -> str:
    """The statistic that has the same value on a word's image under a symmetry.

    >>> image_of("left_to_right_maxima", "reverse-complement")
    'right_to_left_minima'
    """
    for part in symmetry.split("-"):
        for one, other in _SWAPS.get(part, ()):
            name = name.replace(one, other) if one in name else name.replace(other, one)
    return name
