"""Terms and statistics from the alphabet encoding, by merging equal states size by size.

Most statistics have a reader. That an entry is the last of its value, or a record from the right,
is cheaper to count in another way. Such an entry has weight y = 1 + (y - 1): either nothing is said
of it, or it is *claimed*, with weight y - 1, and the slots that would refute the claim are closed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import prod
from typing import Any

from cayley_tilings.insertion.encoding import alphabet
from cayley_tilings.insertion.states.alphabet_graph import AlphabetGraph
from cayley_tilings.insertion.states.events import Event
from cayley_tilings.insertion.states.graph import DEAD
from cayley_tilings.insertion.states.letter_statistics import Memories, Tracker
from cayley_tilings.insertion.states.readers import readers_of
from cayley_tilings.insertion.states.step import Table
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.support.progress import Progress

WITHOUT_A_READER = ("values", "largest")
"""These can be counted even if they have none. The second is then the first."""
_RECORDS = ("right_to_left_maxima", "right_to_left_minima")


class WordCounter:
    """Counts the members of size 1, 2, 3, ... in turn. The `marks` pair statistics with weights,
    and a member weighs the product of those, each to the power of its statistic. With `sieves`
    false, it counts instead the words from the graph's own start."""

    def __init__(
        self, graph: AlphabetGraph, marks: Iterable[tuple[str, Any]] = (), sieves: bool = True
    ) -> None:
        self.graph = graph
        self.size = self.work = 0
        self._sieves = sieves and FAMILIES[graph.family].alphabet is None
        readers = readers_of(graph.encoding, graph.family)
        read: dict[str, Any] = {}
        self._claimed: dict[str, Any] = {}
        for name, mark in marks:
            if name in readers and name not in _RECORDS:
                read[name] = read.get(name, 1) * mark
            else:
                name = "values" if name == "largest" else name
                self._claimed[name] = self._claimed.get(name, 1) * mark
        self._most_values = 0
        self._value_mark = self._claimed.pop("values", 1) if self._sieves else 1
        self._is_marked = bool(read or self._claimed)
        self._tracker, self._read_marks = Tracker([readers[name] for name in read]), read.values()
        self._edges: Table[Any, list[tuple[Any, list[Any]]]] = Table(self._weighted_edges)
        self._level: dict[Any, Any] = self._starts({graph.start: 1})

    def next_term(self) -> Any:
        self.size += 1
        if self._sieves and self.size > self._most_values:
            # The sieve must allow for as many values as entries, so it starts again now and then.
            self._most_values = self.size + self.size // 5
            weights = enumerate(alphabet.weights(self._most_values, self._value_mark))
            self._level = self._starts({self.graph.start_with(k): w for k, w in weights if k})
            for length in range(self.size - 1):
                self._advance(length)
        self._advance(self.size - 1)
        accepts = self._accepts if self._is_marked else self.graph.accepts
        return sum(number for key, number in self._level.items() if accepts(key))

    def _accepts(self, key: tuple[int, Memories]) -> bool:
        return self.graph.accepts(key[0]) and self._tracker.accepts(key[1])

    def _starts(self, counts: dict[int, Any]) -> dict[Any, Any]:
        counts.pop(DEAD, None)
        if not self._is_marked:
            return counts
        return {(state, self._tracker.start): number for state, number in counts.items()}

    def _advance(self, length: int) -> None:
        """Add a letter to the words of a length."""
        following: defaultdict[Any, Any] = defaultdict(int)
        if self._tracker.uses_length or self._tracker.has_many_cuts:
            self._edges.clear()  # They would seldom be needed again.
        length = length if self._tracker.uses_length else 0
        with Progress(f"Counting size {self.size}", "states") as progress:
            for key, count in progress.over(self._level.items()):
                edges = self._edges[key, length] if self._is_marked else self._plain(key)
                for weight, targets in edges:
                    weighted = count * weight
                    for target in targets:
                        following[target] += weighted
        self._level = following
        self.work += len(following)

    def _plain(self, state: int) -> list[tuple[int, Any]]:
        return [(1, self.graph.row(state)[1])]

    def _weighted_edges(self, key: tuple[tuple[int, Memories], int]) -> list[tuple[Any, list[Any]]]:
        ((state, memories), length), found = key, defaultdict(list)
        graph, tracker = self.graph, self._tracker
        for letter, target in graph.edges(state, 0):
            event = Event.of_placing(letter, graph.values(state))._replace(length=length)
            reads = tracker.read(memories, event)
            for claimed, closed in self._claims(event, graph.slots(target)):
                reached = graph.without[target, closed] if closed else target
                for following, gains in reads if reached != DEAD else ():
                    found[gains, claimed].append((reached, tracker.without(following, closed)))
        return [(self._weight(*kind), keys) for kind, keys in found.items()]

    def _weight(self, gains: Iterable[int], claimed: Iterable[str]) -> Any:
        gained = prod(map(pow, self._read_marks, gains))
        return gained * prod(self._claimed[name] - 1 for name in claimed)

    def _claims(self, event: Event, slots: int) -> Iterator[tuple[tuple[str, ...], int]]:
        """Each set of claims about an entry, and the slots that it closes."""
        below, up_to = (1 << event.below) - 1, (1 << event.up_to) - 1
        refuting = {
            "values": up_to & ~below,
            "right_to_left_maxima": (1 << slots) - 1 & ~below,
            "right_to_left_minima": up_to,
        }
        choices: list[tuple[tuple[str, ...], int]] = [((), 0)]
        for name in self._claimed:
            choices += [((*names, name), closed | refuting[name]) for names, closed in choices]
        return iter(choices)
