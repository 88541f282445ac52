"""Standardisation and containment on plain sequences of integers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from cayley_tilings.support.budget import checkpoint

Word = tuple[int, ...]


class Bonded:
    """A word with *bonds*: bit i says that entry i must directly follow entry i - 1. It is not a
    sequence, so that code for classical patterns cannot take it for one."""

    __slots__ = ("_bonds", "_values")

    def __init__(self, values: Word, bonds: int) -> None:
        self._values, self._bonds = values, bonds

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Bonded) and parts_of(self) == parts_of(other)

    def __hash__(self) -> int:
        return hash(parts_of(self))


def parts_of(pattern: Sequence[int] | Bonded) -> tuple[Word, int]:
    """The entries and the bonds of a pattern of either kind."""
    return (pattern._values, pattern._bonds) if isinstance(pattern, Bonded) else (tuple(pattern), 0)


def standardise(values: Iterable[Any]) -> Word:
    """Replace the smallest value by 0, the next by 1, and so on, keeping ties."""
    values = tuple(values)
    rank = {value: index for index, value in enumerate(sorted(set(values)))}
    return tuple([rank[value] for value in values])


def occurrences(
    pattern: Word,
    word: Sequence[int],
    labels: tuple[Sequence[Any], Sequence[Any]] | None = None,
    bonds: int = 0,
) -> Iterator[tuple[int, ...]]:
    """The index tuples at which `word` standardises to `pattern`, in lexicographic order.

    With `labels`, for the entries of the pattern and of the word, the labels must match too. With
    `bonds`, as in `Bonded`, the bonded entries must be neighbours.
    """
    size, spare = len(pattern), len(word) - len(pattern)
    if size == 0:
        yield ()
    if size == 0 or spare < 0:
        return
    neighbours = earlier_neighbours(pattern)
    indices = [0] * size
    # The last two entries stand for "nothing below" and "nothing above".
    values = [0] * size + [min(word) - 1, max(word) + 1]
    # A value that led nowhere does no better further right. Only long patterns repay noting that.
    is_long = size > 6 and not bonds
    hopeless: list[set[int]] = [set() for _ in range(size)] if is_long else []
    depth = start = fruitful = 0
    while depth >= 0:
        below, above = neighbours[depth]
        low, high = values[below], values[above]
        if below == above:
            low, high = low - 1, high + 1
        last = indices[depth - 1] + 1 if bonds and bonds >> depth & 1 else spare + depth
        for index in range(start, last + 1):
            if low < word[index] < high and (not labels or labels[0][depth] == labels[1][index]):
                if is_long and word[index] in hopeless[depth]:
                    continue
                indices[depth], values[depth] = index, word[index]
                start = index + 1
                if depth + 1 == size:
                    yield tuple(indices)
                    fruitful = depth
                else:
                    depth += 1
                break
        else:
            depth -= 1
            start = indices[depth] + 1
            if is_long:
                hopeless[depth + 1].clear()
                if depth < fruitful:
                    fruitful = depth
                else:
                    hopeless[depth].add(values[depth])
            if is_long or spare > 8:
                checkpoint()


def contains(word: Sequence[int], pattern: Word | Bonded) -> bool:
    """Whether some subsequence of `word` standardises to `pattern`, and keeps its bonds."""
    if isinstance(pattern, Bonded):
        return next(occurrences(pattern._values, word, bonds=pattern._bonds), None) is not None
    return next(occurrences(pattern, word), None) is not None


def forced_occurrences(
    small: tuple[Word, int], large: tuple[Word, int]
) -> Iterator[tuple[int, ...]]:
    """The occurrences of one pattern in another that use only bonds for its bonds, and so are part
    of every occurrence of the larger. Bit 0 bonds a pattern to whatever comes before it."""
    (pattern, bonds), (word, given) = small, large
    bonded = [index for index in range(len(pattern)) if bonds >> index & 1]
    for indices in occurrences(pattern, word, bonds=bonds & ~1):
        if not (bonds & 1 and indices[0]) and all(given >> indices[at] & 1 for at in bonded):
            yield indices


@lru_cache(maxsize=4096)
def earlier_neighbours(pattern: Word) -> tuple[tuple[int, int], ...]:
    """For each entry, the earlier entries nearest in value: an equal one twice, if there is one."""
    size = len(pattern)
    neighbours = []
    for index, value in enumerate(pattern):
        at_most = [earlier for earlier in range(index) if pattern[earlier] <= value]
        at_least = [earlier for earlier in range(index) if pattern[earlier] >= value]
        below = max(at_most, key=pattern.__getitem__, default=size)
        above = min(at_least, key=pattern.__getitem__, default=size + 1)
        neighbours.append((below, above))
    return tuple(neighbours)
