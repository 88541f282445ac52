"""Choosing patterns that every example avoids and every other word contains.

This follows the BiSC algorithm of Magnusson and Ulfarsson. The *trace* of an occurrence is the set
of cells that the other entries occupy, held as bits. The examples avoid a shaded word exactly when
the shading meets every trace that the word has in them. So an occurrence in a non-example *tells*
it from the examples exactly when its trace includes none of theirs.

Two hare stacks sort 34241 and 35241, in which 3241 has the traces {(1, 7)} and {(1, 8)}, and any
other trace in a sorted word includes one of these. They do not sort 3241, where its trace is empty.
The least shading that meets the first two and misses the third is {(1, 7), (1, 8)}.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import combinations, islice
from operator import or_

from cayley_tilings.patterns.cells import rectangles
from cayley_tilings.patterns.vincular import Pattern, trusted_pattern, word_of
from cayley_tilings.patterns.words import (
    Word,
    bits_of,
    contains,
    is_mesh,
    number_of_rows,
    occupied_cells,
    shaded,
    shading_of,
    standardise,
)
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress

_MOST_BRANCHES = 200
_MOST_LINES = 4

_standardise = lru_cache(maxsize=2**16)(standardise)


class Separation:
    """Examples and non-examples, shortest first, and the longest pattern that may part them."""

    def __init__(self, examples: Sequence[Word], others: Sequence[Word], longest: int) -> None:
        self._examples, self._others, self._longest = examples, others, longest
        # A word that is an example has the empty trace, which no shading meets.
        self._useless = set(map(standardise, examples))
        self._traces: dict[int, dict[Word, set[int]]] = {}

    def inseparable(self) -> Word | None:
        """The first non-example such that each pattern in it is in some example too."""
        with Progress("Comparing", "words", len(self._others)) as progress:
            for word in progress.over(self._others):
                if not any(any(self._telling(word, size)) for size in self._sizes(word)):
                    return word
        return None

    def patterns(self) -> list[Pattern]:
        """Few patterns that part the words, none being `inseparable`. Each in turn is chosen, among
        those in the first non-example that is left, to be in as many as possible."""
        left = set(self._others)
        index = _Index()
        rounds: list[list[Pattern]] = []
        with Progress("Choosing", "patterns") as progress:
            for first in progress.over(other for other in self._others if other in left):
                scores: dict[tuple[Word, int], int] = {}
                for size in self._sizes(first):
                    if size not in index.sizes:
                        index.add(size, ((other, self._telling(other, size)) for other in left))
                    for choice in self._choices(first, size, index):
                        scores[choice] = len(index.holders(*choice) & left)
                    if any(not cells and n == len(left) for (_, cells), n in scores.items()):
                        break  # A classical pattern does the rest, and no longer one is simpler.
                ranked = sorted(scores, key=lambda own: (-scores[own], _complexity(_pattern(*own))))
                rounds.append([_pattern(*choice) for choice in ranked])
                left -= index.holders(*ranked[0])
        return self._simplified(rounds)

    def _choices(self, other: Word, size: int, index: _Index) -> set[tuple[Word, int]]:
        """Shaded words of a size that are in a non-example and in no example."""
        choices: set[tuple[Word, int]] = set()
        for word, trace in set(self._telling(other, size)):
            cost = Counter(cell for own in index.homes[word] for cell in bits_of(own))
            needs = [need & ~trace for need in self._traces[size].get(word, ())]
            choices.update((word, cells) for cells in _shadings(word, needs, trace, cost))
        return choices

    def _simplified(self, rounds: list[list[Pattern]]) -> list[Pattern]:
        """The winner of each round, dropped or replaced by a simpler rival if the rest allow it."""
        kept = {ranked[0]: ranked for ranked in rounds}
        for pattern in sorted(kept, key=_complexity, reverse=True):
            rivals = sorted(kept.pop(pattern), key=_complexity)
            holders = (word for word in self._others if _contains_one(word, [pattern]))
            if own := [word for word in holders if not _contains_one(word, kept)]:
                enough = (p for p in rivals if all(_contains_one(word, [p]) for word in own))
                kept[next(enough)] = rivals
        return list(kept)

    def _sizes(self, word: Word) -> range:
        return range(1, min(len(word), self._longest) + 1)

    def _telling(self, other: Word, size: int) -> Iterator[tuple[Word, int]]:
        """The words of a size in a non-example, with the traces that tell it from the examples."""
        if size not in self._traces:
            self._traces[size] = self._least_traces(size)
        known = self._traces[size]
        for word, trace in self._occurrences(other, size):
            if not _includes_one(trace, known.get(word, ())):
                yield word, trace

    def _least_traces(self, size: int) -> dict[Word, set[int]]:
        """For each word of a size, its traces in the examples that include no other."""
        met: dict[Word, set[int]] = defaultdict(set)
        with Progress(f"Patterns of size {size}", "words", len(self._examples)) as progress:
            for example in progress.over(self._examples):
                for word, trace in self._occurrences(example, size):
                    met[word].add(trace)
        least: dict[Word, set[int]] = {word: set() for word in met}
        for word, kept in least.items():
            for trace in sorted(met[word]):
                checkpoint()
                if not _includes_one(trace, kept):
                    kept.add(trace)
        return least

    def _occurrences(self, host: Word, size: int) -> Iterator[tuple[Word, int]]:
        checkpoint()
        found = map(_standardise, combinations(host, size))
        for word, indices in zip(found, combinations(range(len(host)), size), strict=True):
            if word not in self._useless:
                height, cells = number_of_rows(word), occupied_cells(host, indices)
                yield word, sum({1 << column * height + row for column, row in cells})


class _Index:
    """For each word and trace, the non-examples that it tells from the examples."""

    def __init__(self) -> None:
        self.sizes: set[int] = set()
        self.homes: dict[Word, dict[int, list[Word]]] = defaultdict(lambda: defaultdict(list))

    def add(self, size: int, found: Iterable[tuple[Word, Iterable[tuple[Word, int]]]]) -> None:
        self.sizes.add(size)
        for other, telling in found:
            for word, trace in telling:
                self.homes[word][trace].append(other)

    def holders(self, word: Word, cells: int) -> set[Word]:
        checkpoint()
        return set().union(*(own for trace, own in self.homes[word].items() if not trace & cells))


def _contains_one(word: Word, patterns: Iterable[Pattern]) -> bool:
    checkpoint()
    return any(contains(word, pattern) for pattern in patterns)


def _includes_one(trace: int, traces: Collection[int]) -> bool:
    if len(traces) < 1 << trace.bit_count():
        return any(not other & ~trace for other in traces)
    part = trace
    while part and part not in traces:
        part = part - 1 & trace
    return part in traces


def _shadings(word: Word, needs: list[int], trace: int, cost: Counter[int]) -> Iterator[int]:
    """Shadings that meet every need and miss the trace: a few whole lines, or few cheap cells."""
    height, width = number_of_rows(word), len(word) + 1
    bottom = sum(1 << column * height for column in range(width))
    lines = [(1 << height) - 1 << column * height for column in range(width)]
    lines += [bottom << row for row in range(height)]
    lines = [line for line in lines if not line & trace]
    by_line = [sum(1 << i for i, line in enumerate(lines) if line & need) for need in needs]
    for chosen in _transversals(by_line, Counter()):
        if chosen.bit_count() <= _MOST_LINES:
            yield reduce(or_, [lines[index] for index in bits_of(chosen)], 0)
    yield from _transversals(needs, cost)


def _transversals(sets: list[int], cost: Counter[int]) -> set[int]:
    """Some least sets of bits that meet all the sets, and at least one if there is any."""

    def branches(chosen: int, unmet: list[int]) -> Iterator[int | None]:
        checkpoint()
        if not unmet:
            yield chosen
        elif not (smallest := min(unmet, key=lambda own: (own.bit_count(), own))):
            yield None
        else:
            tried = 0
            for bit in sorted(bits_of(smallest), key=cost.__getitem__):
                rest = [own & ~tried for own in unmet if not own >> bit & 1]
                yield from branches(chosen | 1 << bit, rest)
                tried |= 1 << bit

    def least(chosen: int) -> int:
        for bit in sorted(bits_of(chosen), key=cost.__getitem__, reverse=True):
            if all(own & chosen & ~(1 << bit) for own in sets):
                chosen ^= 1 << bit
        return chosen

    ends = islice(branches(0, sets), _MOST_BRANCHES)
    return {least(chosen) for chosen in ends if chosen is not None}


def _pattern(word: Word, cells: int) -> Pattern:
    height = number_of_rows(word)
    shading = [cells >> column * height & (1 << height) - 1 for column in range(len(word) + 1)]
    return trusted_pattern(shaded(word, shading))


def _complexity(pattern: Pattern) -> tuple[object, ...]:
    """Few entries and shaded rectangles come first, and whole lines before parts of them."""
    shading, height = shading_of(pattern), number_of_rows(word_of(pattern))
    boxes = list(rectangles(shading))
    parts = sum(len(columns) < len(shading) and len(rows) < height for columns, rows in boxes)
    cells = sum(map(int.bit_count, shading))
    return len(pattern) + len(boxes), len(boxes), parts, is_mesh(pattern), cells, pattern
