"""Standardisation and containment on plain sequences of integers."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.budget import checkpoint

Word = tuple[int, ...]


class Bonded:
    """A word with shading. In the *bonds*, bit i says that entry i must directly follow entry
    i - 1: the inner column i is wholly shaded. The *mesh* has the shaded rows of each of the other
    columns, or is empty if there are none. It is not a sequence, so that code for classical
    patterns cannot take it for one."""

    __slots__ = ("_bonds", "_mesh", "_values")

    def __init__(self, values: Word, bonds: int, mesh: tuple[int, ...] = ()) -> None:
        self._values, self._bonds, self._mesh = values, bonds, mesh

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Bonded) and key_of(self) == key_of(other)

    def __hash__(self) -> int:
        return hash(key_of(self) if self._mesh else parts_of(self))


def shaded(word: Word, shading: Sequence[int]) -> Bonded:
    """The pattern of which `shading_of` gives this shading."""
    if not word and any(shading):
        raise InvalidInputError("a mesh pattern needs an entry that is not shaded or barred")
    whole = (1 << number_of_rows(word)) - 1
    bonds = sum(1 << column for column in range(1, len(word)) if shading[column] == whole)
    mesh = tuple([0 if bonds >> column & 1 else rows for column, rows in enumerate(shading)])
    return Bonded(word, bonds, mesh if any(mesh) else ())


def parts_of(pattern: Sequence[int] | Bonded) -> tuple[Word, int]:
    """The entries and the bonds of a pattern of any kind. They are all of it unless `is_mesh`."""
    return (pattern._values, pattern._bonds) if isinstance(pattern, Bonded) else (tuple(pattern), 0)


def key_of(pattern: Sequence[int] | Bonded) -> tuple[Word, int, tuple[int, ...]]:
    """The entries, the bonds and the mesh of a pattern of any kind."""
    return *parts_of(pattern), pattern._mesh if isinstance(pattern, Bonded) else ()


def is_mesh(pattern: Sequence[int] | Bonded) -> bool:
    """Whether a pattern is neither classical nor vincular."""
    return isinstance(pattern, Bonded) and bool(pattern._mesh)


def shading_of(pattern: Sequence[int] | Bonded) -> tuple[int, ...]:
    """For each of the k + 1 columns of a pattern of any kind, bit r says that row r is shaded.

    >>> shading_of((0, 1)), shading_of(Bonded((0, 1), 0b10))
    ((0, 0, 0), (0, 31, 0))
    """
    word, bonds, mesh = key_of(pattern)
    whole = (1 << number_of_rows(word)) - 1
    columns = enumerate(mesh or [0] * (len(word) + 1))
    return tuple([whole if bonds >> column & 1 else rows for column, rows in columns])


def number_of_rows(word: Word) -> int:
    """A pattern has a row for each value, and one below, between and above them."""
    return 2 * max(word, default=-1) + 3


def bits_of(number: int) -> tuple[int, ...]:
    return tuple([index for index in range(number.bit_length()) if number >> index & 1])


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


def occupied_cells(word: Sequence[int], indices: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The column and row of each other entry, in the mesh through the entries at the indices."""
    values = sorted({word[index] for index in indices})
    column = 0
    for index, value in enumerate(word):
        if column < len(indices) and index == indices[column]:
            column += 1
        else:
            yield column, bisect_left(values, value) + bisect_right(values, value)


def shaded_occurrences(pattern: Bonded, word: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """The occurrences of the pattern's entries that leave its shaded cells empty."""
    found, mesh = occurrences(pattern._values, word, bonds=pattern._bonds), pattern._mesh
    return (at for at in found if _is_clear(mesh, word, at)) if mesh else found


def _is_clear(mesh: Sequence[int], word: Sequence[int], indices: Sequence[int]) -> bool:
    if len(word) > 16:
        checkpoint()
    return not any(mesh[column] >> row & 1 for column, row in occupied_cells(word, indices))


def contains(word: Sequence[int], pattern: Word | Bonded) -> bool:
    """Whether some subsequence of `word` standardises to `pattern`, and respects its shading."""
    if not isinstance(pattern, Bonded):
        return next(occurrences(pattern, word), None) is not None
    if not pattern._mesh:
        return next(occurrences(pattern._values, word, bonds=pattern._bonds), None) is not None
    return next(shaded_occurrences(pattern, word), None) is not None


def forces(pattern: Word | Bonded, other: Word | Bonded) -> bool:
    """Whether each occurrence of a pattern holds one of the other, whatever lies in its gaps."""
    found = forced_occurrences(parts_of(other), parts_of(pattern))
    if not is_mesh(other):
        return next(found, None) is not None
    word, given, mesh = parts_of(pattern)[0], shading_of(pattern), key_of(other)[2]
    return any(_is_clear(mesh, word, at) and _is_shaded(mesh, word, given, at) for at in found)


def _is_shaded(mesh: Sequence[int], word: Word, given: Sequence[int], at: Sequence[int]) -> bool:
    """Whether the mesh through some entries of a pattern lies within that pattern's shading."""
    own_rows = sorted({2 * word[index] + 1 for index in at})
    return not any(
        mesh[bisect_left(at, column)] >> bisect_left(own_rows, row) + bisect_right(own_rows, row)
        & 1
        for column, rows in enumerate(given)
        for row in bits_of(~rows & (1 << number_of_rows(word)) - 1)
    )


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
