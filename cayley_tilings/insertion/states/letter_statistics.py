"""Reading statistics off the letters of an encoding.

What a letter adds to a statistic depends on the letter and on a little memory of the points before
it. That memory is kept beside a state and not in it, so the step is taken once for all its values.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence, Sized
from itertools import product
from typing import Any

from flint import fmpz_mpoly_ctx

from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.events import Event, Memory, Reader, without
from cayley_tilings.insertion.states.merging import Graph, TermCounter
from cayley_tilings.insertion.states.step import Table
from cayley_tilings.support.budget import checkpoint

VARIABLES = "xyzuvwpqrstabcdfghk"
"""For the size, and then for each statistic."""
Gains = tuple[int, ...]
"""What a letter adds to each statistic."""
Memories = tuple[Memory, ...]
_Reads = list[tuple[Memories, Gains]]

_MOST_READS_KEPT = 200_000


class Tracker:
    """Several readers side by side.

    >>> from cayley_tilings.insertion.states.readers import readers_of
    >>> readers = readers_of("horizontal", "cayley")
    >>> tracker = Tracker([readers["descents"], readers["left_to_right_maxima"]])
    >>> ((memories, gains),) = tracker.read(tracker.start, Event(slot=0, slots=1, before=1))
    >>> gains, tracker.read(memories, Event(slot=0, slots=1))[0][1]
    ((0, 1), (1, 0))
    """

    def __init__(self, readers: Sequence[Reader]) -> None:
        self.readers = tuple(readers)
        self.start: Memories = tuple([reader.start for reader in readers])
        self.is_bounded = all(reader.is_bounded for reader in readers)
        self.has_many_cuts = any(reader.has_many_cuts for reader in readers)
        self.uses_length = any(reader.uses_length for reader in readers)

    def read(self, memories: Memories, event: Event) -> _Reads:
        """The memories that can follow, each with the gains."""
        pairs = zip(self.readers, memories, strict=True)
        return [
            (tuple([memory for memory, _ in choice]), tuple([int(gain) for _, gain in choice]))
            for choice in product(*[reader.read(memory, event) for reader, memory in pairs])
        ]

    def accepts(self, memories: Memories) -> bool:
        """Whether a word that is not empty may end."""
        pairs = zip(self.readers, memories, strict=True)
        return all(memory.note % 2 for reader, memory in pairs if reader.needs_its_note)

    @staticmethod
    def without(memories: Memories, closed: int) -> Memories:
        """The memories after the slots of a bit set are taken out."""
        if not closed:
            return memories
        return tuple(
            Memory(tuple([without(cut, closed) for cut in cuts]), note) for cuts, note in memories
        )


def ring_of(statistics: Sized) -> Any:
    return fmpz_mpoly_ctx.get(tuple(VARIABLES[: len(statistics) + 1]), "lex")


class TrackedCounter(TermCounter):
    """Each term is a polynomial, with a variable for each statistic. The count of a state is a dict
    with a polynomial for each memory."""

    def __init__(self, graph: Graph, tracker: Tracker) -> None:
        super().__init__(graph)
        self._tracker = tracker
        ring = self._ring = ring_of(tracker.readers)
        self._monomials: Table[Gains, Any] = Table(lambda gains: ring.from_dict({(0, *gains): 1}))
        self._reads: Table[tuple[Memories, int, Letter, int], _Reads] = Table(self._read)

    def _first(self) -> Any:
        return {self._tracker.start: 1}

    def _total(self, counts: list[Any]) -> Any:
        accepts = self._tracker.accepts
        parts = (part for count in counts for key, part in count.items() if accepts(key))
        return sum(parts, self._ring.constant(0))

    def _reads_letters(self) -> bool:
        return True

    def _read(self, key: tuple[Memories, int, Letter, int]) -> _Reads:
        memories, slots, letter, length = key
        event = Event.of_letter(letter, slots, self.graph.encoding)
        return self._tracker.read(memories, event._replace(length=length))

    def _weighted(self, polynomial: Any, gains: Gains) -> Any:
        """A reader may take back what earlier letters have gained."""
        if min(gains) >= 0:
            return polynomial * self._monomials[gains]
        up, down = (tuple([max(0, sign * gain) for gain in gains]) for sign in (1, -1))
        return polynomial * self._monomials[up] / self._monomials[down]

    def _push_letters(self, state: int, count: Any, change: int, into: list[Any]) -> None:
        reads, slots, length = self._reads, self.graph.slots(state), 0
        if self._tracker.uses_length:
            assert not ENCODINGS[self.graph.encoding].has_empty_moves
            length = self.size - slots - change - 1
        edges = list(self.graph.edges_of_growth(state, change))
        for _, target in edges:
            into[target] = into[target] or defaultdict(int)
        if change < 0:
            self.work += len(count) - 1
        for memories, polynomial in count.items():
            if len(reads) > _MOST_READS_KEPT:
                reads.clear()
            checkpoint()
            weighted: dict[Gains, Any] = {}
            for letter, target in edges:
                if letter is None:
                    into[target][memories] += polynomial
                    continue
                for following, gains in reads[memories, slots, letter, length]:
                    if gains not in weighted:
                        weighted[gains] = self._weighted(polynomial, gains)
                    into[target][following] += weighted[gains]
