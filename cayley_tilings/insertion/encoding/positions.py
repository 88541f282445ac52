"""The definitions of the positions encoding, which reads an inversion sequence by its values.

The value v may stand at positions v and later. So, going down from the largest value, each one
brings one more position, and may take any of the open ones. In 0021 the value 3 brings the last
position and leaves it open. The 2 brings the third and takes it. The 1 brings the second, and takes
the last. The first 0 takes the supply, and the other takes what is left:

>>> print(*encode((0, 0, 2, 1)))
s(1,0) s(1,0) f(2,1) s(1,0) f(3,1) f(1,1) f(1,0)
>>> decode(encode((0, 0, 2, 1)))
(0, 0, 2, 1)
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.encoding.records import EMPTY_KIND
from cayley_tilings.patterns.family import bounds_the_pairs
from cayley_tilings.patterns.trends import has_trend
from cayley_tilings.patterns.words import Word

NEXT_VALUE = Letter(EMPTY_KIND, 1, 0)
FIRST_ZERO = Letter("f", 1, 1)


def encode(word: Sequence[int]) -> tuple[Letter, ...]:
    """The letters of an inversion sequence."""
    places: list[list[int]] = [[] for _ in word]
    for position, value in enumerate(word):
        places[value].append(position)
    slots, letters = [0], []  # The supply goes by its first position.
    for value in reversed(range(len(word))):
        if value:
            letters.append(NEXT_VALUE)
            slots.insert(1, value)
        for position in places[value]:
            is_first = position == places[value][0]
            letters.append(Letter("f", slots.index(position) + 1, int(is_first)))
            slots.remove(position)
    return tuple(letters)


def decode(letters: Iterable[Letter]) -> Word:
    """The inversion sequence of a finished word of letters."""
    letters = list(letters)
    size = len(letters) - letters.count(NEXT_VALUE)
    word, slots, value = [0] * size, [0], size
    for letter in letters:
        if letter in (NEXT_VALUE, FIRST_ZERO):
            value -= 1
        if letter == NEXT_VALUE:
            slots.insert(1, value)
        else:
            word[slots.pop(letter.slot - 1)] = value
    return tuple(word)


def has_bounded_slots(basis: Sequence[Word]) -> bool:
    """Whether the members of a classical class need only boundedly many slots.

    A member with r repeated entries needs at most r + 2 slots, and its standard form, which is a
    member too, at least r + 1. Many repeats have one value, or many values. A first occurrence
    exceeds no more later ones than there are repeats before it, so many of those increase.
    """
    return any(has_trend(pattern, "C") for pattern in basis) and bounds_the_pairs(basis)
