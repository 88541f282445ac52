"""Standardisation and containment on plain sequences of integers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from cayley_tilings.budget import checkpoint

Word = tuple[int, ...]


def standardise(values: Iterable[Any]) -> Word:
    """Replace the smallest value by 0, the next by 1, and so on, keeping ties."""
    values = tuple(values)
    rank = {value: index for index, value in enumerate(sorted(set(values)))}
    return tuple([rank[value] for value in values])


def occurrences(
    pattern: Word, word: Sequence[int], labels: tuple[Sequence[Any], Sequence[Any]] | None = None
) -> Iterator[tuple[int, ...]]:
    """The index tuples at which `word` standardises to `pattern`, in lexicographic order.

    With `labels`, for the entries of the pattern and of the word, the labels must match too.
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
    is_long = size > 6
    hopeless: list[set[int]] = [set() for _ in range(size)] if is_long else []
    depth = start = fruitful = 0
    while depth >= 0:
        below, above = neighbours[depth]
        low, high = values[below], values[above]
        if below == above:
            low, high = low - 1, high + 1
        for index in range(start, spare + depth + 1):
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


def contains(word: Sequence[int], pattern: Word) -> bool:
    """Whether some subsequence of `word` standardises to `pattern`."""
    return next(occurrences(pattern, word), None) is not None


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
