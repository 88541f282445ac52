"""A smaller table with the same numbers of words, for an alphabet.

The words that follow a configuration may depend on a counter although their number does not. A
Catalan word must know how many values lie above its last entry, but goes on in as many ways
whatever that is. Such counters are dropped, and states that then count alike are merged.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from functools import partial
from itertools import product
from typing import NamedTuple

from cayley_tilings.insertion.counters.table import CounterTable, Length, Move, smallest
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.graphs import coarsest_blocks

_GENERIC = 1 << 32
"""Its powers stand for large values. A length adds each at most once, so it can be read back."""


class Lumping(NamedTuple):
    table: CounterTable
    places: dict[int, tuple[int, list[int]]]
    """For a state of the whole table, its state here and the counters that it keeps."""


def lumped(table: CounterTable) -> CounterTable:
    return lumping(table).table


def lumping(table: CounterTable) -> Lumping:
    """Suppose that the number of words of some length from a configuration depends only on its
    state's block and kept counters. Once nothing is left to refine, so it does for one letter more.
    """
    states = range(len(table.runs))
    lumps = _Lumps(table)
    while lumps.keep_more() or lumps.split():
        checkpoint()
    first = {lumps.block[state]: state for state in reversed(states)}
    stand_in = [first[block] for block in lumps.block]
    runs, moves = [], []
    for state, kept in enumerate(lumps.kept):
        counters = iter(range(sum(table.runs[state])))
        runs.append(tuple([is_one and next(counters) in kept for is_one in table.runs[state]]))
        pinned = (lumps.pinned(state, move) for move in table.moves[state])
        moves.append([move._replace(target=stand_in[move.target]) for move in pinned if move])
    small = smallest(runs, moves, table.ends)
    number = _numbers_in(small, moves)
    reached = [state for state in states if stand_in[state] in number]
    return Lumping(small, {s: (number[stand_in[s]], lumps.kept[s]) for s in reached})


def _numbers_in(small: CounterTable, moves: list[list[Move]]) -> dict[int, int]:
    """The state of the smallest table that each state went into, by following both."""
    numbers, waiting = {0: 0}, [0]
    for state in waiting:
        targets = {move._replace(target=0): move.target for move in small.moves[numbers[state]]}
        for move in moves[state]:
            if move.target not in numbers and move._replace(target=0) in targets:
                numbers[move.target] = targets[move._replace(target=0)]
                waiting.append(move.target)
    return numbers


class _Lumps:
    def __init__(self, table: CounterTable) -> None:
        self._table = table
        self.block = list(map(int, table.ends))
        self.kept: list[list[int]] = [[] for _ in table.runs]
        rows = enumerate(table.moves)
        leasts = [least for s, row in rows for move in row for least, _ in table.ranges(s, move)]
        self._small = range(1, max(leasts, default=0) + 1)
        """Beyond these values, the same moves apply."""

    def keep_more(self) -> bool:
        """Keep each counter on which the targets depend. Tell whether there was one."""
        grown = []
        for state, kept in enumerate(self.kept):
            counters = range(sum(self._table.runs[state]))
            cases = self._cases(len(counters))
            targets = {values: self._targets(state, values, self.block) for values in cases}
            matter = [
                counter
                for counter, values in product(counters, targets)
                if targets[values] != targets[(*values[:counter], 1, *values[counter + 1 :])]
            ]
            grown.append(sorted({*kept, *matter}))
        before, self.kept = self.kept, grown
        return grown != before

    def split(self) -> bool:
        """Part the states of a block whose targets differ. Tell whether there were any."""
        kinds = zip(self.block, map(len, self.kept), strict=True)
        signatures = [partial(self._signature, state) for state in range(len(self.kept))]
        before, self.block = self.block, coarsest_blocks(kinds, signatures)
        return len(set(self.block)) > len(set(before))

    def pinned(self, state: int, move: Move) -> Move | None:
        """A move when the counters that are not kept are 1, unless it does not apply then."""
        kept = self.kept[state]
        ranges = enumerate(self._table.ranges(state, move))
        if any(least > 1 for counter, (least, _) in ranges if counter not in kept):
            return None
        lengths = []
        for constant, pieces in map(move.lengths.__getitem__, self.kept[move.target]):
            left = [kept.index(p) if p >= 0 else p for p in pieces if p < 0 or p in kept]
            lengths.append(Length(constant + len(pieces) - len(left), tuple(left)))
        given = [(kept.index(counter), value) for counter, value in move.given if counter in kept]
        return move._replace(given=tuple(given), lengths=tuple(lengths))

    def _signature(self, state: int, block: list[int]) -> Hashable:
        """The targets in every case of the kept counters, with the others at 1."""
        kept, counters = self.kept[state], range(sum(self._table.runs[state]))
        found = []
        for case in self._cases(len(kept)):
            given = dict(zip(kept, case, strict=True))
            found.append(self._targets(state, tuple([given.get(c, 1) for c in counters]), block))
        return tuple(found)

    def _cases(self, counters: int) -> list[tuple[int, ...]]:
        return list(product(*[(*self._small, _GENERIC ** (2 + c)) for c in range(counters)]))

    def _targets(self, state: int, values: tuple[int, ...], block: list[int]) -> Hashable:
        """Where the letters lead. One generic letter, with the size of its run, stands for all
        that go anywhere in a large run."""
        found: Counter[Hashable] = Counter()
        for move in self._table.moves[state]:
            if all(values[counter] == value for counter, value in move.given):
                own = self._table.counter_of(state, move)
                size = 1 if own is None else values[own]
                is_many = move.goes_anywhere and size > _GENERIC
                for before in [_GENERIC] if is_many else move.offsets(size):
                    piece = (*values, size - 1 - before, before).__getitem__
                    lengths = map(move.lengths.__getitem__, self.kept[move.target])
                    reached = [constant + sum(map(piece, pieces)) for constant, pieces in lengths]
                    found[(block[move.target], size if is_many else 0, *reached)] += 1
        return frozenset(found.items())
