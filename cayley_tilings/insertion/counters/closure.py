"""Closing the start of a class under the letters, with counters for the runs that grow.

A *node* is a type with a length for each run: a number, or `ANY`. Calling a run a counter is always
sound, since the moves of a counter are right for every length; it only costs time in counting.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, product
from typing import NamedTuple

from cayley_tilings.insertion.counters import table
from cayley_tilings.insertion.counters.runs import NEW, Bounds, Outcome, RunStep, Type
from cayley_tilings.insertion.counters.scout import Scout
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, CounterTable, Length, Move
from cayley_tilings.insertion.states.step import State, Table
from cayley_tilings.insertion.states.surcharge import TurnTooDearError

ANY = math.inf
_LONGEST_FIXED_RUN = 4
_SCOUTED_RUN = 16

_Lengths = tuple[float, ...]
_Sizes = tuple[float, ...]
"""The size of each piece, at its number: the old runs, then `NEW`, `AFTER` and `BEFORE`."""
_Node = tuple[Type, _Lengths]


class Node(NamedTuple):
    """A state of the insertion step, in which each slot stands for a run of some length."""

    state: State
    lengths: Sequence[float]
    moves: list[Move]
    """Their targets are nodes."""


class Closure:
    """The exploration from one state, whose runs have some length. It must be thrown away if it is
    interrupted."""

    def __init__(self, step: RunStep, start: State | None, length: float = 1) -> None:
        self._step = step
        self._outcomes: Table[tuple[Type, int, bool, bool, Bounds], list[Outcome]] = Table(
            lambda key: list(step.outcomes(*key))
        )
        self._longest: Table[tuple[Type, int], float] = Table(lambda key: _longest(step, *key))
        self._found: dict[Type, list[_Node]] = {}
        """The nodes that no others include, by their state when every run is one slot."""
        self._met: dict[_Node, _Node] = {}
        """For each node that was met, itself or one that includes it."""
        self._waiting: list[tuple[int, float, int, Type, _Lengths]] = []
        self._arrivals = 0
        self.most_runs = self.counters = 0
        self.is_too_dear = False
        """Whether a turn was left unfinished. It can then never close."""
        self._scout = Scout(step)
        self._start = None if start is None else (Type(start), (length,) * start[0].size)
        if start is not None and self._start is not None:
            self._arrive(*self._start)
            if step.exchanges:
                self._scout.arrive(Type(start), (int(min(length, _SCOUTED_RUN)),) * start[0].size)

    @property
    def work(self) -> int:
        return self._step.work + self._arrivals // 2

    @property
    def nodes(self) -> int:
        """At least so many are needed."""
        return len(self._found)

    @property
    def is_closed(self) -> bool:
        return not self._waiting and not self.is_too_dear

    def advance(self) -> None:
        """Try every letter on one more node, or let the scout go on if it is due."""
        self._step.surcharge.begin_turn()
        try:
            self._take_turn()
        except TurnTooDearError:
            self.is_too_dear = True
        self._step.surcharge.end_turn()

    def _take_turn(self) -> None:
        scout = self._scout
        if scout.is_due(self.work):
            scout.advance()
            self.most_runs = max(self.most_runs, scout.most_runs)
            return
        *_, source, lengths = heapq.heappop(self._waiting)
        if self._met[source, lengths] == (source, lengths):
            for _, outcome, _, reached in self._letters(source, lengths):
                self._arrive(outcome.target, reached)

    def table(self) -> CounterTable:
        """The automaton, once the exploration is closed."""
        if self._start is None:
            return self._step.no_words
        step, nodes = self._step, list(self.walk())
        runs = [_runs(node.lengths[: step.takes_points(node.state)]) for node in nodes]
        ends = [end for node in nodes if (end := step.ends(node.state)) is not None]
        smallest = table.smallest(runs, [node.moves for node in nodes], ends)
        return smallest._replace(is_sieved=self._start[1] == (ANY,) and any(smallest.runs[0]))

    def walk(self) -> Iterator[Node]:
        """The nodes that the start leads to, breadth first, once the exploration is closed."""
        if self._start is None:
            return
        order = [self._including(*self._start)]
        numbers = {order[0]: 0}
        for source, lengths in order:
            moves = []
            for run, outcome, sizes, reached in self._letters(source, lengths):
                target = self._including(outcome.target, reached)
                if numbers.setdefault(target, len(order)) == len(order):
                    order.append(target)
                moves.append(_move(lengths, run, outcome, sizes, numbers[target], target[1]))
            yield Node(source.state, lengths, moves)

    def _letters(
        self, source: Type, lengths: _Lengths
    ) -> Iterator[tuple[int, Outcome, _Sizes, _Lengths]]:
        """Each letter's run and outcome, the sizes of its pieces, and the lengths that it gives."""
        for run, length in enumerate(lengths):
            sides: list[tuple[float, float]] = (
                [(0, 0), (0, ANY), (ANY, ANY), (ANY, 0)]
                if length == ANY
                else [(before, length - 1 - before) for before in range(int(length))]
            )
            for before, after in sides:
                pieces = (*lengths, 1, after, before)
                bounds = self._step.bounds(source, pieces)
                for outcome in self._outcomes[source, run, before > 0, after > 0, bounds]:
                    for sizes, reached in self._cases(outcome, pieces):
                        yield run, outcome, sizes, reached

    def _cases(self, outcome: Outcome, sizes: _Sizes) -> Iterator[tuple[_Sizes, _Lengths]]:
        """One case, unless a counter goes into a run that cannot be long: then one for each of its
        small values. That run would otherwise become a needless counter."""
        sums = [sum([sizes[piece] for piece in pieces]) for pieces in outcome.pieces]
        for run, total in enumerate(sums):
            is_short = self._step.exchanges and 1 < total <= _LONGEST_FIXED_RUN
            if is_short and not self._step.allows(outcome.target, run, int(total)):
                return
            if total > _LONGEST_FIXED_RUN:
                sums[run] = ANY
                if (longest := self._longest[outcome.target, run]) < ANY:
                    free = [piece for piece in outcome.pieces[run] if sizes[piece] == ANY]
                    for values in product(range(1, int(longest) + 1), repeat=len(free)):
                        fixed = list(sizes)
                        for piece, value in zip(free, values, strict=True):
                            fixed[piece] = value
                        if sum(fixed[piece] for piece in outcome.pieces[run]) <= longest:
                            yield from self._cases(outcome, tuple(fixed))
                    return
        yield sizes, tuple(sums)

    def _arrive(self, target: Type, lengths: _Lengths) -> None:
        self._arrivals += 1
        node = target, lengths
        if node in self._met:
            return
        found = self._rivals(target)
        self._met[node] = next((other for other in found if self._includes(other, node)), node)
        if self._met[node] != node:
            return
        self._met.update({other: node for other in found if self._includes(node, other)})
        found[:] = [*(other for other in found if self._met[other] == other), node]
        self.most_runs = max(self.most_runs, len(lengths))
        self.counters = max(self.counters, lengths.count(ANY))
        # Long runs first, so that counters appear early and include the short cases.
        weight = -sum(min(length, 2 * _LONGEST_FIXED_RUN) for length in lengths)
        heapq.heappush(self._waiting, (len(lengths), weight, self._arrivals, target, lengths))

    def _including(self, target: Type, lengths: _Lengths) -> _Node:
        node = target, lengths
        wider = next((x for x in self._rivals(target) if self._includes(x, node)), None)
        return wider or self._including(*self._met[node])

    def _rivals(self, target: Type) -> list[_Node]:
        return self._found.setdefault(self._step.shortened(target, -1), [])

    def _includes(self, wide: _Node, narrow: _Node) -> bool:
        """Whether every state of the second node is the first's, with the same lengths."""
        if not all(a in (b, ANY) for a, b in zip(wide[1], narrow[1], strict=True)):
            return False
        if wide[0] == narrow[0]:
            return True
        singles = sum(1 << run for run, length in enumerate(narrow[1]) if length == 1)
        return self._step.shortened(wide[0], singles) == self._step.shortened(narrow[0], singles)


def _longest(step: RunStep, source: Type, run: int) -> float:
    if step.allows(source, run, _LONGEST_FIXED_RUN + 1):
        return ANY
    return next(n for n in range(1, _LONGEST_FIXED_RUN + 1) if not step.allows(source, run, n + 1))


def _runs(lengths: Sequence[float]) -> tuple[bool, ...]:
    """A fixed run becomes so many runs of one slot."""
    return tuple(x for n in lengths for x in ([True] if n == ANY else [False] * int(n)))


def _move(
    lengths: _Lengths, run: int, outcome: Outcome, sizes: _Sizes, target: int, reached: _Lengths
) -> Move:
    counters = [index for index, length in enumerate(lengths) if length == ANY]
    given = tuple((c, int(sizes[index])) for c, index in enumerate(counters) if sizes[index] < ANY)
    sums = tuple(
        Length(
            sum(int(sizes[piece]) for piece in pieces if sizes[piece] < ANY),
            tuple(p if p < 0 else counters.index(p) for p in pieces if sizes[p] == ANY),
        )
        for pieces, length in zip(outcome.pieces, reached, strict=True)
        if length == ANY
    )
    before, after = (None if sizes[side] == ANY else int(sizes[side]) for side in (BEFORE, AFTER))
    firsts = list(accumulate((1 if n == ANY else int(n) for n in lengths), initial=0))
    index, places = firsts[run], {old: range(*pair) for old, pair in enumerate(pairwise(firsts))}
    if run not in counters:
        index, before, after = index + int(sizes[BEFORE]), 0, 0
        places |= {BEFORE: range(firsts[run], index), AFTER: range(index + 1, firsts[run + 1])}
    places[NEW] = range(index, index + 1)
    closed = tuple([place for piece in outcome.closed for place in places.get(piece, [piece])])
    return Move(index, before, after, given, outcome.kind, outcome.flag, target, sums, closed)
