"""Finding finitely many states whose rules lead only to each other.

The rules of a call depend on the exits of its window, and those on the rules of the states that the
window leads to. So exits are passed back along the rules until nothing is new.

A state with counters also serves for its *special cases*, in which some counters are single slots.
Those may have been met before it, so the exploration starts again until it meets no such state. The
explorer keeps its rules, which makes the later rounds quick.
"""

from __future__ import annotations

import heapq
from collections import defaultdict

from cayley_tilings.insertion.counters.table import Move
from cayley_tilings.insertion.stacks.explorer import Explorer
from cayley_tilings.insertion.stacks.grammar import Call, GrammarTable, Jump
from cayley_tilings.insertion.stacks.special_cases import SpecialCases

_WORK_PER_TURN = 5


class StackClosure:
    """It must be thrown away if it is interrupted."""

    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._cases = SpecialCases(explorer)
        self.most_runs = self.counters = self._turns = 0
        self._begin_a_round()

    @property
    def work(self) -> int:
        return self._explorer.work + self._cases.work + _WORK_PER_TURN * self._turns

    @property
    def is_closed(self) -> bool:
        return not self._waiting and not self._news and self._is_last_round

    @property
    def backlog(self) -> int:
        """The number of states that wait for a rule of their own."""
        return sum(self._cases.wider(state) is None for _, _, state in self._waiting)

    def advance(self) -> None:
        """Pass on one exit, or else find the rule of one more state."""
        self._turns += 1
        if self._news:
            state, end = self._news.pop()
            if end not in self._exits[state]:
                self._exits[state].append(end)
                self._news += [(heir, end) for heir in self._heirs[state]]
                for caller in self._callers[state]:
                    self._return(caller, end)
        elif self._waiting:
            self._explore(heapq.heappop(self._waiting)[-1])
        else:
            self._begin_a_round()

    def table(self) -> GrammarTable:
        """Once it is closed: the states that have paths, breadth first."""
        explorer = self._explorer
        order = [] if explorer.start is None else [self._meet(explorer.start)]
        order = [start for start in order if self._exits[start]]
        numbers = dict.fromkeys(order, 0)

        def renumbered(jump: Jump | None) -> Jump | None:
            if jump is None or not self._exits[(jump := self._widest(jump)).target]:
                return None
            if numbers.setdefault(jump.target, len(order)) == len(order):
                order.append(jump.target)
            return jump._replace(target=numbers[jump.target])

        moves: list[tuple[Move, ...]] = []
        calls: list[Call | None] = []
        returns: list[dict[int, Jump]] = []
        for state in order:
            call = None if explorer.is_exit(state) else explorer.call_of(state)
            row, back = [], {}
            if call is not None:
                window = renumbered(call.window)
                assert window is not None
                for end in self._exits[order[window.target]]:
                    if (jump := renumbered(explorer.return_of(state, end))) is not None:
                        back[end] = jump
                call = call._replace(window=window)
            elif not explorer.is_exit(state):
                for move in explorer.moves_of(state):
                    if (jump := renumbered(Jump(move.target, move.lengths))) is not None:
                        row.append(move._replace(target=jump.target, lengths=jump.lengths))
            moves.append(tuple(row))
            calls.append(call)
            returns.append(back)
        return GrammarTable(
            tuple(map(explorer.runs_of, order)),
            tuple(moves),
            tuple(calls),
            tuple(dict(sorted((numbers[end], row[end]) for end in row)) for row in returns),
            tuple(tuple(sorted(numbers[end] for end in self._exits[state])) for state in order),
        )

    def _begin_a_round(self) -> None:
        self._exits: defaultdict[int, list[int]] = defaultdict(list)
        self._heirs: defaultdict[int, dict[int, None]] = defaultdict(dict)
        """For each state, those whose paths may go on from it."""
        self._callers: defaultdict[int, list[int]] = defaultdict(list)
        self._met: set[int] = set()
        self._waiting: list[tuple[int, int, int]] = []
        self._news: list[tuple[int, int]] = []
        """States, each with an exit that it may not know of yet."""
        self._is_last_round = True
        if self._explorer.start is not None:
            self._meet(self._explorer.start)

    def _explore(self, state: int) -> None:
        explorer, scene = self._explorer, self._explorer.scenes[state]
        if (wider := self._cases.wider(state)) is not None:
            self._inherit(state, wider.target)
            return
        self.most_runs = max(self.most_runs, scene.layout.size)
        self.counters = max(self.counters, scene.counters.bit_count())
        if self._cases.add(state):
            self._is_last_round = False
        if explorer.is_exit(state):
            self._news.append((state, state))
        elif (call := explorer.call_of(state)) is not None:
            window = self._meet(call.window.target)
            self._callers[window].append(state)
            for end in self._exits[window]:
                self._return(state, end)
        else:
            for move in explorer.moves_of(state):
                self._inherit(state, move.target)

    def _return(self, caller: int, end: int) -> None:
        self._turns += 1
        if (jump := self._explorer.return_of(caller, end)) is not None:
            self._inherit(caller, jump.target)

    def _inherit(self, heir: int, source: int) -> None:
        source = self._meet(source)
        if heir not in self._heirs[source]:
            self._heirs[source][heir] = None
            self._news += [(heir, end) for end in self._exits[source]]

    def _meet(self, state: int) -> int:
        """The widest state that serves for one."""
        while (wider := self._cases.wider(state)) is not None:
            state = wider.target
        if state not in self._met:
            self._met.add(state)
            scene = self._explorer.scenes[state]
            # Counters first, so that they can stand for the states that follow.
            heapq.heappush(self._waiting, (scene.layout.size, -scene.counters.bit_count(), state))
        return state

    def _widest(self, jump: Jump) -> Jump:
        while (wider := self._cases.wider(jump.target)) is not None:
            lengths = [jump.lengths[x.pieces[0]] if x.pieces else x for x in wider.lengths]
            jump = Jump(wider.target, tuple(lengths))
        return jump
