"""The moves of a counter automaton, and its smallest form."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, compress, pairwise
from typing import Any, NamedTuple

from cayley_tilings.insertion.automata.minimise import Transitions
from cayley_tilings.insertion.encoding.alphabet import Placing
from cayley_tilings.insertion.encoding.letters import (
    EMPTY_KIND,
    EncodingName,
    Letter,
    counts_a_value,
    growth,
)
from cayley_tilings.support.graphs import coarsest_blocks, leading_to

BEFORE, AFTER = -1, -2
"""The pieces of a run that lie before and after the slot of a letter."""

WAIT = "w"
"""The kind of a grammar's move that reads no letter, and leaves the next one to hidden slots."""


class Length(NamedTuple):
    """A constant plus pieces: counters of the source, by number, and `BEFORE` or `AFTER`."""

    constant: int
    pieces: tuple[int, ...] = ()


class Move(NamedTuple):
    """A letter in a run, with its target and the lengths of the target's counters.

    `before` and `after` are the numbers of slots of the run on each side of the letter's own; None
    stands for every positive number. `given` pairs other counters with the values they must have.
    In an alphabet, the `closed` runs are no longer allowed. The letter's own run stands there for
    its one slot, and `BEFORE` and `AFTER` for the rest of it. Flag 1 adds a value on top.

    An *empty* move inserts no point, and must add one slot. A word with n points to come has at
    most n slots, so empty moves cannot go on for ever, although they may form cycles of states.
    """

    run: int
    before: int | None
    after: int | None
    given: tuple[tuple[int, int], ...]
    kind: str
    flag: int
    target: int
    lengths: tuple[Length, ...]
    closed: tuple[int, ...] = ()

    @property
    def is_empty(self) -> bool:
        return self.kind == EMPTY_KIND

    @property
    def size(self) -> int:
        """The number of points that it inserts."""
        return 0 if self.kind in (EMPTY_KIND, WAIT) else 1

    def counts_a_value(self, encoding: EncodingName) -> bool:
        return self.size > 0 and counts_a_value(Letter(self.kind, 1, self.flag), encoding)

    @property
    def goes_anywhere(self) -> bool:
        """Whether it stands for a letter in each inner slot of its run."""
        return self.before is None and self.after is None

    def offsets(self, size: int) -> range:
        """The slots, from 0, in which it can go if its run has a size."""
        before, after = self.before, self.after
        first = max(1 if before is None else before, 0 if after is None else size - 1 - after)
        last = min(size - 1 - (1 if after is None else after), size if before is None else before)
        return range(first, last + 1)


Weights = Sequence[Sequence[Any]]
"""For each move of each state, what it counts for in place of 1."""
Configuration = tuple[int, tuple[int, ...]]
"""A state, and the values of its counters."""


class CounterTable(NamedTuple):
    """State 0 is the start. Without `ends`, the accepting state is the one with no runs."""

    runs: tuple[tuple[bool, ...], ...]
    """For each run of each state, whether it is a counter. Any other run is one slot."""
    moves: tuple[tuple[Move, ...], ...]
    ends: tuple[bool, ...] = ()
    """Only in the alphabet encoding: for each state, whether a word may end there."""
    is_sieved: bool = False
    """Whether the start's one counter is the size of any alphabet, so that the members follow from
    the words by inclusion and exclusion."""

    @property
    def start(self) -> Configuration:
        return 0, (1,) * sum(self.runs[0])

    @property
    def accepting(self) -> int | None:
        return self.runs.index(()) if () in self.runs and not self.ends else None

    def accepts(self, state: int) -> bool:
        return self.ends[state] if self.ends else not self.runs[state]

    @property
    def counters(self) -> int:
        return max(map(sum, self.runs))

    @property
    def has_empty_moves(self) -> bool:
        return any(move.is_empty for row in self.moves for move in row)

    @property
    def is_a_walk(self) -> bool:
        """Whether there is at most one counter, and the number of letters does not grow with it."""
        if self.ends:  # An alphabet has a letter for nearly every slot.
            return not self.counters
        return self.counters <= 1 and not any(m.goes_anywhere for row in self.moves for m in row)

    def counter_of(self, state: int, move: Move) -> int | None:
        """The number of the counter into which a move inserts; None if its run is one slot."""
        runs = self.runs[state]
        return sum(runs[: move.run]) if runs[move.run] else None

    def ranges(self, state: int, move: Move) -> list[tuple[int, bool]]:
        """For each counter, its least value for a move, and whether all larger ones do too."""
        ranges = [(1, True)] * sum(self.runs[state])
        for counter, value in move.given:
            ranges[counter] = value, False
        if (own := self.counter_of(state, move)) is not None:
            sides = move.before, move.after
            ranges[own] = 1 + sum(1 if side is None else side for side in sides), None in sides
        return ranges

    def growth(self, state: int, move: Move) -> int:
        """The change in the number of slots, taken where each piece is one slot."""
        counted = sum(least for least, _ in self.ranges(state, move))
        reached = sum(constant + len(pieces) for constant, pieces in move.lengths)
        return (
            self.runs[move.target].count(False) + reached - self.runs[state].count(False) - counted
        )

    def edges(self, source: Configuration) -> Iterator[tuple[Letter, Configuration]]:
        """The letters that can follow, each with the configuration that it leads to."""
        for move, sizes, before, reached in self._steps(source):
            yield Letter(move.kind, sum(sizes[: move.run]) + 1 + before, move.flag), reached

    def placings(self, source: Configuration) -> Iterator[tuple[Placing, Configuration]]:
        """As `edges`, in the alphabet encoding, with all that a letter does."""
        for move, sizes, before, reached in self._steps(source):
            firsts = list(accumulate(sizes, initial=0))
            slot, spans = firsts[move.run] + before, dict(enumerate(pairwise(firsts)))
            first, end = spans[move.run]
            spans |= {BEFORE: (first, slot), move.run: (slot, slot + 1), AFTER: (slot + 1, end)}
            closed = sum([(1 << spans[run][1]) - (1 << spans[run][0]) for run in move.closed])
            yield Placing(slot, closed, bool(move.flag)), reached

    def _steps(self, source: Configuration) -> Iterator[tuple[Move, list[int], int, Configuration]]:
        state, values = source
        counters = iter(values)
        sizes = [next(counters) if is_counter else 1 for is_counter in self.runs[state]]
        for move in self.moves[state]:
            if all(values[counter] == value for counter, value in move.given):
                size = sizes[move.run]
                for before in move.offsets(size):
                    piece = (*values, size - 1 - before, before).__getitem__
                    reached = tuple([c + sum(map(piece, pieces)) for c, pieces in move.lengths])
                    yield move, sizes, before, (move.target, reached)


NO_WORDS = CounterTable(((False,),), ((),))
NO_WORDS_OVER_AN_ALPHABET = NO_WORDS._replace(ends=(False,))


def smallest(
    runs: Sequence[tuple[bool, ...]], moves: Sequence[Sequence[Move]], ends: Sequence[bool] = ()
) -> CounterTable:
    """Drop the states that finish no word, merge those with the same moves, and number the rest
    breadth first."""
    final = ends or [not own for own in runs]
    successors = [[move.target for move in row] for row in moves]
    alive = leading_to(compress(range(len(runs)), final), successors)
    if 0 not in alive:
        return NO_WORDS_OVER_AN_ALPHABET if ends else NO_WORDS
    rows = [sorted((move for move in row if move.target in alive), key=_order) for row in moves]
    signatures = [partial(_moves_to_blocks, row) for row in rows]
    block = coarsest_blocks(zip(runs, final, strict=True), signatures)
    kept, numbers, renumbered = [0], {block[0]: 0}, []
    for state in kept:
        row = rows[state]
        for move in row:
            if numbers.setdefault(block[move.target], len(kept)) == len(kept):
                kept.append(move.target)
        renumbered.append(tuple([m._replace(target=numbers[block[m.target]]) for m in row]))
    kept_ends = tuple([ends[state] for state in kept if ends])
    table = CounterTable(tuple([runs[state] for state in kept]), tuple(renumbered), kept_ends)
    for state, own in enumerate(table.moves):
        for move in own:
            assert not move.is_empty or table.growth(state, move) == 1, "an empty move adds a slot"
    return table


def without_counters(transitions: Transitions, encoding: EncodingName) -> CounterTable:
    """The minimal automaton of a regular class, in which every run is one slot."""
    slots = {0: 1}
    moves = []
    for state, (letters, targets) in enumerate(zip(*transitions, strict=True)):
        edges = list(zip(letters, targets, strict=True))
        slots.update({to: slots[state] + growth(letter, encoding) for letter, to in edges})
        moves.append([Move(x.slot - 1, 0, 0, (), x.kind, x.flag, to, ()) for x, to in edges])
    return smallest([(False,) * slots[state] for state in range(len(moves))], moves)


def _order(move: Move) -> tuple[object, ...]:
    before, after = (math.inf if side is None else side for side in (move.before, move.after))
    return (
        move.run,
        before > 0,
        after > 0,
        before,
        after,
        move.given,
        -move.flag,
        "fldrumps".index(move.kind),
    )


def _moves_to_blocks(moves: Sequence[Move], block: Sequence[int]) -> tuple[object, ...]:
    """The moves, each with its target's block in place of its target."""
    return tuple([(move[:6], block[move.target], move[7:]) for move in moves])
