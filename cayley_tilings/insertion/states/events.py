"""What a reader of a statistic sees of a letter, and what it may remember. See `readers.py`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from cayley_tilings.insertion.encoding.alphabet import Placing
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, counts_a_value, sides
from cayley_tilings.insertion.encoding.records import EMPTY_KIND, ENCODINGS


class Memory(NamedTuple):
    cuts: tuple[int, ...] = ()
    """Each is given as the number of slots before it."""
    note: int = 0


class Event(NamedTuple):
    """A letter as a reader sees it. It replaces its `slot`, counted from 0, by a slot `before`
    its point, one that `repeats` its value and one `after` it, each if that number is 1."""

    slot: int
    slots: int
    before: int = 0
    repeats: int = 0
    after: int = 0
    counts_a_value: bool = False
    is_empty: bool = False
    closed: int = 0
    """The bit set of the slots that an alphabet then closes."""
    grows: bool = False
    length: int = 0
    """The number of points before it, if some reader `uses_length`."""

    @classmethod
    def of_letter(cls, letter: Letter, slots: int, encoding: EncodingName) -> Event:
        (before, after), is_empty = sides(letter), letter.kind == EMPTY_KIND
        repeats = 0 if ENCODINGS[encoding].by_value else letter.flag
        is_counted = not is_empty and counts_a_value(letter, encoding)
        return cls(letter.slot - 1, slots, before, repeats, after, is_counted, is_empty)

    @classmethod
    def of_placing(cls, letter: Placing, slots: int) -> Event:
        return cls(letter.slot, slots, repeats=1, closed=letter.closed, grows=letter.grows)

    @property
    def below(self) -> int:
        """The cut just before the point."""
        return without(self.slot + self.before, self.closed)

    @property
    def up_to(self) -> int:
        """The cut just after the point and any slot that repeats it."""
        return without(self.slot + self.before + self.repeats, self.closed)

    @property
    def slots_left(self) -> int:
        return self.moved(self.slots) + self.grows

    @property
    def is_first(self) -> bool:
        return self.slot == 0

    @property
    def is_last(self) -> bool:
        return self.slot == self.slots - 1

    @property
    def shuts_the_start(self) -> bool:
        """Whether its point lies before every slot that is left."""
        return self.is_first and not self.before

    @property
    def shuts_the_end(self) -> bool:
        return self.is_last and not self.after

    def moved(self, cut: int) -> int:
        """Where a cut is after the letter."""
        if cut > self.slot:
            cut += self.before + self.repeats + self.after - 1
        return without(cut, self.closed)

    def keeping(self, memory: Memory, note: int) -> Memory:
        return Memory(tuple(map(self.moved, memory.cuts)), note)


def without(cut: int, closed: int) -> int:
    """Where a cut is after the slots of a bit set are taken out."""
    return cut - (closed & (1 << cut) - 1).bit_count() if closed else cut


Reads = Iterator[tuple[Memory, int]]
"""Each possible next memory, with what the letter then adds to the statistic."""
_BLANK = Memory()


class Reader(NamedTuple):
    read: Callable[[Memory, Event], Reads]
    start: Memory = _BLANK
    needs_its_note: bool = False
    """Whether a word may end only with an odd note, which says that the guess has come true."""
    is_bounded: bool = True
    """Whether its cuts, notes and gains are bounded. Only then can it give a function."""
    has_many_cuts: bool = False
    uses_length: bool = False
