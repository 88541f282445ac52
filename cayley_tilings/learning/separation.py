"""Choosing patterns that every example avoids and every other word contains.

This follows the BiSC algorithm of Magnusson and Ulfarsson. The *trace* of an occurrence is the set
of cells that the other entries occupy; see `traces`. The examples avoid a shaded word exactly when
the shading meets every trace that the word has in them. So an occurrence in a non-example *tells*
it from the examples exactly when its trace includes none of theirs.

Two hare stacks sort 34241 and 35241, in which 3241 has the traces {(1, 7)} and {(1, 8)}, and any
other trace in a sorted word includes one of these. They do not sort 3241, where its trace is empty.
The least shading that meets the first two and misses the third is {(1, 7), (1, 8)}.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import islice
from operator import or_

from cayley_tilings.learning.traces import Homes, includes_one, least_traces, occurrences, traces_at
from cayley_tilings.patterns.cells import rectangles
from cayley_tilings.patterns.vincular import Pattern, trusted_pattern, word_of
from cayley_tilings.patterns.words import (
    Word,
    bits_of,
    contains,
    is_mesh,
    number_of_rows,
    shaded,
    shading_of,
    standardise,
)
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress

_MOST_BRANCHES = 200
_MOST_LINES = 4


class Separation:
    """Examples and non-examples, shortest first, and the longest pattern that may part them."""

    def __init__(self, examples: Sequence[Word], others: Sequence[Word], longest: int) -> None:
        self._examples, self._others, self._longest = examples, others, longest
        # A word that is an example has the empty trace, which no shading meets.
        self._useless = set(map(standardise, examples))
        self._in_examples: dict[int, Homes] = {}
        self._in_others: dict[int, Homes] = {}
        self._traces: dict[Word, set[int]] = {}
        self._told_by: dict[Word, dict[int, list[Word]]] = {}

    def inseparable(self) -> Word | None:
        """The first non-example such that each pattern in it is in some example too."""
        # An occurrence that tells still does with another entry, so the size need never go back.
        size = 1
        with Progress("Comparing", "words", len(self._others)) as progress:
            for word in progress.over(self._others):
                while not any(self._telling(word, size)):
                    if size == min(len(word), self._longest):
                        return word
                    size += 1
        return None

    def patterns(self) -> list[Pattern]:
        """Few patterns that part the words, none being `inseparable`. Each in turn is chosen, among
        those in the first non-example that is left, to be in as many as possible."""
        left = set(self._others)
        rounds: list[list[Pattern]] = []
        with Progress("Choosing", "patterns") as progress:
            for first in progress.over(other for other in self._others if other in left):
                scores: dict[tuple[Word, int], int] = {}
                for size in range(1, min(len(first), self._longest) + 1):
                    if size not in self._in_others:
                        self._in_others[size] = Homes(left, size, self._useless)
                    for choice in self._choices(first, size):
                        scores[choice] = len(self._holders(*choice) & left)
                    if any(not cells and n == len(left) for (_, cells), n in scores.items()):
                        break  # A classical pattern does the rest, and no longer one is simpler.
                ranked = sorted(scores, key=lambda own: (-scores[own], _complexity(_pattern(*own))))
                rounds.append([_pattern(*choice) for choice in ranked])
                left -= self._holders(*ranked[0])
        return self._simplified(rounds)

    def _choices(self, other: Word, size: int) -> set[tuple[Word, int]]:
        """Shaded words of a size that are in a non-example and in no example."""
        choices: set[tuple[Word, int]] = set()
        for word, trace in set(self._telling(other, size)):
            cost = Counter(cell for own in self._told(word) for cell in bits_of(own))
            needs = [need & ~trace for need in self._least_traces(word)]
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

    def _telling(self, other: Word, size: int) -> Iterator[tuple[Word, int]]:
        """The words of a size in a non-example, with the traces that tell it from the examples."""
        for word, indices in occurrences(other, size):
            if word not in self._useless:
                (trace,) = traces_at(word, indices, [other])
                if not includes_one(trace, self._least_traces(word)):
                    yield word, trace

    def _least_traces(self, word: Word) -> set[int]:
        """The traces of a word in the examples that include no other."""
        if word not in self._traces:
            if len(word) not in self._in_examples:
                self._in_examples[len(word)] = Homes(self._examples, len(word), self._useless)
            found = self._in_examples[len(word)].take_traces(word)
            self._traces[word] = least_traces(trace for trace, _ in found)
        return self._traces[word]

    def _told(self, word: Word) -> dict[int, list[Word]]:
        """For each trace of a word that tells, the non-examples that have it."""
        if word not in self._told_by:
            hosts = defaultdict(list)
            for trace, host in self._in_others[len(word)].take_traces(word):
                hosts[trace].append(host)
            known = self._least_traces(word)
            self._told_by[word] = {t: own for t, own in hosts.items() if not includes_one(t, known)}
        return self._told_by[word]

    def _holders(self, word: Word, cells: int) -> set[Word]:
        """The non-examples that contain a shaded word, if no example does."""
        checkpoint()
        return set().union(*(own for trace, own in self._told(word).items() if not trace & cells))


def _contains_one(word: Word, patterns: Iterable[Pattern]) -> bool:
    checkpoint()
    return any(contains(word, pattern) for pattern in patterns)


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
