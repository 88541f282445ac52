"""Reading statistics off the letters of an encoding.

What a letter adds to a statistic depends on the letter and on a little memory of the points before
it. That memory is kept beside a state and not in it, so the step is taken once for all its values.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx

from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, counts_a_value, sides
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.merging import Graph, TermCounter
from cayley_tilings.insertion.states.step import Table

VARIABLES = "xyzuvwpqrst"
"""For the size, and then for each statistic."""
Gains = tuple[int, ...]
"""What a letter adds to each statistic."""

_NOWHERE = -1
OF_NEIGHBOURS = {"ascents", "descents", "plateaus", "weak_ascents", "weak_descents"}


class Memory(NamedTuple):
    """Horizontally, `last` is where the last point lies: 2i just below slot i, and 2i + 1 in it.
    Vertically, it is the slot that directly follows the last point, if one does."""

    last: int = _NOWHERE
    open_start: bool = True
    """Whether the first slot lies before every point: below them, or to their left."""
    open_end: bool = True


class Tracker:
    """`reads[memory, slots, letter]` is the next memory and the gains.

    >>> from cayley_tilings.insertion.encoding.evolution import encode
    >>> first, second = encode((1, 0), "horizontal")
    >>> tracker = Tracker("horizontal", ["descents", "left_to_right_maxima"])
    >>> memory, gains = tracker.reads[tracker.start, 1, first]
    >>> gains, tracker.reads[memory, 1, second][1]
    ((0, 1), (1, 0))
    """

    def __init__(self, encoding: EncodingName, statistics: Sequence[str]) -> None:
        self._encoding, self._statistics = encoding, tuple(statistics)
        needs: list[set[str]]
        if ENCODINGS[encoding].from_the_left:
            needs = [OF_NEIGHBOURS, {"left_to_right_minima"}, {"left_to_right_maxima"}]
        else:
            needs = [
                {"ascents", "plateaus", "weak_descents", "right_to_left_minima"},
                {"ascents", "weak_ascents", "left_to_right_minima"},
                {"descents", "weak_descents", "right_to_left_minima"},
            ]
        self._is_needed = [not names.isdisjoint(statistics) for names in needs]
        self.start = Memory()
        self.reads: Table[tuple[Memory, int, Letter], tuple[Memory, Gains]] = Table(self._read)

    def _read(self, key: tuple[Memory, int, Letter]) -> tuple[Memory, Gains]:
        memory, slots, letter = key
        index, (before, after) = letter.slot - 1, sides(letter)
        is_first, is_last = index == 0, index == slots - 1
        if ENCODINGS[self._encoding].from_the_left:
            gains = _horizontal_gains(memory, letter, is_first, is_last)
            last = 2 * (index + before) + letter.flag
        else:
            gains = _vertical_gains(memory, letter, is_first, is_last)
            last = index + before if after else _NOWHERE
        gains["values"] = counts_a_value(letter, self._encoding)
        gains["weak_ascents"] = gains["ascents"] + gains["plateaus"]
        gains["weak_descents"] = gains["descents"] + gains["plateaus"]
        whole: tuple[Any, ...] = (
            last,
            memory.open_start and bool(before or not is_first),
            memory.open_end and bool(after or not is_last),
        )
        # What no statistic needs is forgotten, since it would only multiply the states.
        kept = zip(whole, self.start, self._is_needed, strict=True)
        following = Memory._make(new if is_needed else blank for new, blank, is_needed in kept)
        return following, tuple([int(gains[name]) for name in self._statistics])


def _horizontal_gains(
    memory: Memory, letter: Letter, is_lowest: bool, is_highest: bool
) -> dict[str, int]:
    """The points to the left have been placed, and those to the right will fill the slots."""
    place, (below, above) = 2 * letter.slot - 1, sides(letter)
    return {
        "ascents": _NOWHERE < memory.last < place,
        "descents": memory.last > place,
        "plateaus": memory.last == place,
        "left_to_right_maxima": is_highest and memory.open_end,
        "left_to_right_minima": is_lowest and memory.open_start,
        "right_to_left_maxima": is_highest and not above and not letter.flag,
        "right_to_left_minima": is_lowest and not below and not letter.flag,
    }


def _vertical_gains(
    memory: Memory, letter: Letter, is_leftmost: bool, is_rightmost: bool
) -> dict[str, int]:
    """The points placed are smaller, or are equal and to the left. Two neighbours are counted with
    the later one, and a right-to-left minimum with the first point of its value at the open end."""
    left, right = sides(letter)
    at_start, at_end = is_leftmost and memory.open_start, is_rightmost and memory.open_end
    follows_an_equal = not letter.flag and memory.last == letter.slot - 1
    return {
        "ascents": not left and not at_start and not follows_an_equal,
        "descents": not right and not at_end,
        "plateaus": not left and follows_an_equal,
        "left_to_right_maxima": is_leftmost and not left and letter.flag,
        "left_to_right_minima": at_start,
        "right_to_left_maxima": is_rightmost and not right,
        "right_to_left_minima": at_end and not follows_an_equal,
    }


def ring_of(statistics: Sequence[str]) -> Any:
    return fmpz_mpoly_ctx.get(tuple(VARIABLES[: len(statistics) + 1]), "lex")


class TrackedCounter(TermCounter):
    """Each term is a polynomial, with a variable for each statistic. The count of a state is a dict
    with a polynomial for each memory."""

    def __init__(self, graph: Graph, statistics: Sequence[str]) -> None:
        super().__init__(graph)
        self._tracker = Tracker(graph.encoding, statistics)
        ring = self._ring = ring_of(statistics)
        self._weights: Table[Gains, Any] = Table(lambda gains: ring.from_dict({(0, *gains): 1}))

    def _first(self) -> Any:
        return {self._tracker.start: 1}

    def _total(self, counts: list[Any]) -> Any:
        return sum((part for count in counts for part in count.values()), self._ring.constant(0))

    def _reads_letters(self) -> bool:
        return True

    def _push_letters(self, state: int, count: Any, change: int, into: list[Any]) -> None:
        reads, slots = self._tracker.reads, self.graph.slots(state)
        edges = list(self.graph.edges_of_growth(state, change))
        for _, target in edges:
            into[target] = into[target] or defaultdict(int)
        if change < 0:
            self.work += len(count) - 1
        for memory, polynomial in count.items():
            weighted: dict[Gains, Any] = {}
            for letter, target in edges:
                if letter is None:
                    into[target][memory] += polynomial
                    continue
                following, gains = reads[memory, slots, letter]
                if gains not in weighted:
                    weighted[gains] = polynomial * self._weights[gains]
                into[target][following] += weighted[gains]
