"""Where a word occurs in longer ones, and which cells the other entries then occupy.

The *trace* of an occurrence is the set of those cells, with the cell (column, row) as the bit
column * height + row. The 21 in 231 that starts at the 2 leaves the 3 in column 1 and row 4, of 5
rows, so its trace is 1 << 9.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import combinations, groupby
from operator import itemgetter

from cayley_tilings.patterns.words import Word, number_of_rows, standardise
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress

Indices = tuple[int, ...]

_standardise = lru_cache(maxsize=2**16)(standardise)


def occurrences(host: Word, size: int) -> Iterator[tuple[Word, Indices]]:
    """Each word of a size in the host, with the indices at which it occurs."""
    checkpoint()
    words = map(_standardise, combinations(host, size))
    return zip(words, combinations(range(len(host)), size), strict=True)


def traces_at(word: Word, indices: Indices, hosts: Sequence[Word]) -> list[int]:
    """The trace in each of some hosts of one length, which all have the word at the indices. It has
    the cells of `occupied_cells`, but from tables, since this is the inner loop of learning.

    >>> traces_at((1, 0), (0, 2), [(1, 2, 0)]) == [1 << 9]
    True
    """
    length = len(hosts[0])
    others = _other_entries(word, indices, length)
    traces = []
    for host, values in zip(hosts, _values_at(indices, hosts), strict=True):
        row_bits, trace = _row_bits(values, length), 0
        for index, column_start in others:
            trace |= row_bits[host[index]] << column_start
        traces.append(trace)
    return traces


class Homes:
    """The occurrences of all words of one size in some hosts. Nothing is looked for until a word is
    asked about, and only that word's traces are worked out, since they are the dearer part."""

    def __init__(self, hosts: Iterable[Word], size: int, ignored: Collection[Word]) -> None:
        self._hosts, self._size, self._ignored = sorted(hosts, key=len), size, ignored

    def take_traces(self, word: Word) -> Iterator[tuple[int, Word]]:
        """The trace and the host of each occurrence of a word, which is then forgotten."""
        for indices, hosts in self._places.pop(word, []):
            checkpoint()
            yield from zip(traces_at(word, indices, hosts), hosts, strict=True)

    @cached_property
    def _places(self) -> dict[Word, list[tuple[Indices, list[Word]]]]:
        """For each word, indices with the hosts of one length that have it there."""
        places = defaultdict(list)
        with Progress(f"Patterns of size {self._size}", "positions") as progress:
            for length, group in groupby(self._hosts, key=len):
                hosts = list(group)
                for indices in progress.over(combinations(range(length), self._size)):
                    for word, own in _by_word(indices, hosts).items():
                        if word not in self._ignored:
                            places[word].append((indices, own))
        return places


def least_traces(traces: Iterable[int]) -> set[int]:
    """Those that include no other."""
    least: set[int] = set()
    for trace in sorted(set(traces)):
        checkpoint()
        if not includes_one(trace, least):
            least.add(trace)
    return least


def includes_one(trace: int, traces: Collection[int]) -> bool:
    """Goes through the traces or through the parts of this one, whichever are fewer."""
    if len(traces) < 1 << trace.bit_count():
        return any(not other & ~trace for other in traces)
    part = trace
    while part and part not in traces:
        part = part - 1 & trace
    return part in traces


def _by_word(indices: Indices, hosts: Sequence[Word]) -> dict[Word, list[Word]]:
    checkpoint()
    groups = defaultdict(list)
    for host, word in zip(hosts, map(_standardise, _values_at(indices, hosts)), strict=True):
        groups[word].append(host)
    return groups


def _values_at(indices: Indices, hosts: Sequence[Word]) -> Iterator[Word]:
    picked = map(itemgetter(*indices), hosts)
    return picked if len(indices) > 1 else zip(picked)  # For one index it gives no tuple.


@lru_cache(maxsize=2**16)
def _row_bits(chosen: Word, length: int) -> list[int]:
    """For each value that a host of some length can have, its row among the chosen values."""
    values = sorted(set(chosen))
    return [1 << bisect_left(values, v) + bisect_right(values, v) for v in range(length)]


@lru_cache(maxsize=2**12)
def _other_entries(word: Word, indices: Indices, length: int) -> list[tuple[int, int]]:
    """The index of each entry outside an occurrence, and the first bit of its column."""
    height = number_of_rows(word)
    return [(i, bisect_left(indices, i) * height) for i in range(length) if i not in indices]
