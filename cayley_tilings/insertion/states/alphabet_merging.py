"""Terms and statistics from the alphabet encoding, by merging equal states size by size.

Most statistics of an entry depend on the entries before it, and a little memory beside the state
decides them. That it is the last of its value, or a record from the right, depends on those after
it. Such an entry has weight y = 1 + (y - 1): either nothing is said of it, or it is *claimed*, with
weight y - 1, and the slots that would refute the claim are closed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import prod
from typing import Any, NamedTuple

from cayley_tilings.insertion.encoding import alphabet
from cayley_tilings.insertion.states.alphabet_graph import AlphabetGraph
from cayley_tilings.insertion.states.graph import DEAD
from cayley_tilings.insertion.states.letter_statistics import OF_NEIGHBOURS
from cayley_tilings.insertion.states.step import Table
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.support.progress import Progress

_NO_ENTRY = -1


class _Memory(NamedTuple):
    """How many slots lie below, or not above, three of the entries so far."""

    below_last: int = _NO_ENTRY
    up_to_last: int = _NO_ENTRY
    below_least: int = _NO_ENTRY
    up_to_largest: int = 0

    def without(self, closed: int) -> _Memory:
        return _Memory(*[n - (closed & (1 << n) - 1).bit_count() if n > 0 else n for n in self])


class WordCounter:
    """Counts the members of size 1, 2, 3, ... in turn. A member weighs the product of the `marks`,
    each to the power of its statistic. With `sieves` false, it counts instead the words from the
    graph's own start."""

    def __init__(
        self, graph: AlphabetGraph, marks: Mapping[str, Any] = {}, sieves: bool = True
    ) -> None:
        self.graph, self._marks = graph, dict(marks)
        self.size = self.work = 0
        self._sieves = sieves and FAMILIES[graph.family].alphabet is None
        self._most_values, self._value_mark = 0, 1
        if self._sieves:
            self._value_mark = self._marks.pop("values", 1)
        elif FAMILIES[graph.family].first_occurrences_increase and "values" in marks:
            name = "left_to_right_maxima"
            self._marks[name] = self._marks.get(name, 1) * self._marks.pop("values")
        self._edges: Table[Any, list[tuple[Any, list[Any]]]] = Table(self._weighted_edges)
        self._level: dict[Any, Any] = self._starts({graph.start: 1})

    def next_term(self) -> Any:
        self.size += 1
        if self._sieves and self.size > self._most_values:
            # The sieve must allow for as many values as entries, so it starts again now and then.
            self._most_values = self.size + self.size // 5
            weights = enumerate(alphabet.weights(self._most_values, self._value_mark))
            self._level = self._starts({self.graph.start_with(k): w for k, w in weights if k})
            for _ in range(self.size - 1):
                self._advance()
        self._advance()
        accepts = self.graph.accepts
        return sum(n for key, n in self._level.items() if accepts(key[0] if self._marks else key))

    def _starts(self, counts: dict[int, Any]) -> dict[Any, Any]:
        counts.pop(DEAD, None)
        return {(state, _Memory()): n for state, n in counts.items()} if self._marks else counts

    def _advance(self) -> None:
        following: defaultdict[Any, Any] = defaultdict(int)
        with Progress(f"Counting size {self.size}", "states") as progress:
            for key, count in progress.over(self._level.items()):
                for weight, targets in self._edges[key] if self._marks else self._plain(key):
                    weighted = count * weight
                    for target in targets:
                        following[target] += weighted
        self._level = following
        self.work += len(following)

    def _plain(self, state: int) -> list[tuple[int, Any]]:
        return [(1, self.graph.row(state)[1])]

    def _weighted_edges(self, key: tuple[int, _Memory]) -> list[tuple[Any, list[Any]]]:
        marks, found = self._marks, defaultdict(list)
        for letter, target in self.graph.edges(key[0], 0):
            gains, memory = _read(key[1], letter.slot)
            gained = tuple(name for name in gains if name in marks)
            memory = memory.without(letter.closed)
            for claimed, closed in self._claims(memory, self.graph.slots(target)):
                reached = self.graph.without[target, closed] if closed else target
                if reached != DEAD:
                    found[gained, claimed].append((reached, self._needed(memory.without(closed))))
        return [
            (prod(marks[name] for name in gained) * prod(marks[name] - 1 for name in claimed), keys)
            for (gained, claimed), keys in found.items()
        ]

    def _claims(self, memory: _Memory, slots: int) -> Iterator[tuple[tuple[str, ...], int]]:
        """Each set of claims about the last entry, and the slots that it closes."""
        below, up_to = (1 << memory.below_last) - 1, (1 << memory.up_to_last) - 1
        refuting = {
            "values": up_to & ~below,
            "right_to_left_maxima": (1 << slots) - 1 & ~below,
            "right_to_left_minima": up_to,
        }
        choices: list[tuple[tuple[str, ...], int]] = [((), 0)]
        for name in filter(self._marks.__contains__, refuting):
            choices += [((*names, name), closed | refuting[name]) for names, closed in choices]
        return iter(choices)

    def _needed(self, memory: _Memory) -> _Memory:
        """What no statistic needs is forgotten, since it would only multiply the states."""
        last = not OF_NEIGHBOURS.isdisjoint(self._marks)
        needs = last, last, *(f"left_to_right_{x}" in self._marks for x in ("minima", "maxima"))
        kept = zip(memory, _Memory(), needs, strict=True)
        return _Memory._make(new if is_needed else blank for new, blank, is_needed in kept)


def _read(memory: _Memory, slot: int) -> tuple[list[str], _Memory]:
    """The statistics to which an entry adds, and the memory after it."""
    below_last, up_to_last, below_least, up_to_largest = memory
    gains = []
    if below_last != _NO_ENTRY:
        rises, falls = slot >= up_to_last, slot < below_last
        gains += ["ascents" if rises else "descents" if falls else "plateaus"]
        if not falls:
            gains.append("weak_ascents")
        if not rises:
            gains.append("weak_descents")
    if below_least == _NO_ENTRY or slot < below_least:
        gains.append("left_to_right_minima")
        below_least = slot
    if slot >= up_to_largest:
        gains.append("left_to_right_maxima")
    return gains, _Memory(slot, slot + 1, below_least, max(up_to_largest, slot + 1))
