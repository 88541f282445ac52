from __future__ import annotations

import heapq
from collections import defaultdict

from cayley_tilings.insertion.counters.table import Length
from cayley_tilings.insertion.stacks.explorer import Explorer, Jump
from cayley_tilings.insertion.stacks.scenes import Scene


class StackClosure:
    def __init__(self, explorer: Explorer) -> None:
        self.explorer = explorer
        self._wider: dict[Scene, Jump] = {}
        self._widened: set[int] = set()
        self.most_runs = self.counters = self._steps = 0
        self._begin()

    @property
    def work(self):
        return self.explorer.work + self._steps

    @property
    def is_closed(self):
        return not self._waiting and not self._news and self._is_steady

    def _begin(self):
        self.exits = defaultdict(dict)
        self._heirs = defaultdict(dict)
        self._callers = defaultdict(list)
        self.met = {}
        self._waiting, self._news = [], []
        self._is_steady = True
        if self.explorer.start:
            self._meet(self.explorer.start.target)

    def widest(self, jump):
        while (wider := self._wider.get(self.explorer.scenes[jump.target])) is not None:
            lengths = [jump.lengths[x.pieces[0]] if x.pieces else x for x in wider.lengths]
            jump = Jump(wider.target, tuple(lengths))
        return jump

    def _widest(self, at):
        while (wider := self._wider.get(self.explorer.scenes[at])) is not None:
            at = wider.target
        return at

    def advance(self):
        ex = self.explorer
        self._steps += 5
        if self._news:
            at, exit = self._news.pop()
            if exit not in self.exits[at]:
                self.exits[at][exit] = None
                self._news += [(heir, exit) for heir in self._heirs[at]]
                for caller in self._callers[at]:
                    self._return(caller, exit)
        elif self._waiting:
            self._explore(heapq.heappop(self._waiting)[-1])
        else:
            self._begin()

    def _explore(self, at):
        ex = self.explorer
        if (wide := self._widest(at)) != at:
            self._inherit(at, wide)
            return
        scene = ex.scenes[at]
        self.most_runs = max(self.most_runs, scene.layout.size)
        self.counters = max(self.counters, scene.counters.bit_count())
        if at not in self._widened:
            self._widened.add(at)
            for case, lengths in ex.special_cases(at):
                self._wider.setdefault(case, Jump(at, lengths))
                self._is_steady = False
        if ex.is_exit(at):
            self._news.append((at, at))
        elif (call := ex.call[at]) is not None:
            window = self._meet(call.window.target)
            self._callers[window].append(at)
            for exit in list(self.exits[window]):
                self._return(at, exit)
        else:
            for move in ex.moves[at]:
                self._inherit(at, move.target)

    def _return(self, caller, exit):
        self._steps += 5
        if (jump := self.explorer.back[caller, exit]) is not None:
            self._inherit(caller, jump.target)

    def _inherit(self, heir, source):
        source = self._meet(source)
        if heir not in self._heirs[source]:
            self._heirs[source][heir] = None
            self._news += [(heir, exit) for exit in self.exits[source]]

    def _meet(self, at):
        at = self._widest(at)
        if at not in self.met:
            self.met[at] = None
            scene = self.explorer.scenes[at]
            heapq.heappush(self._waiting, (scene.layout.size, -scene.counters.bit_count(), at))
        return at
