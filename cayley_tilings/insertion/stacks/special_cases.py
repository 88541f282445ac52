"""Recognising a state as one with more counters, some of which are small.

Three exchangeable slots become a counter, but one or two stay single slots. So a state with c
counters has up to 3^c special cases, which need no rules of their own. Few of them are ever met.
Each is therefore filed by its runs alone, and worked out only when a state with those runs comes.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import accumulate, count, product

from cayley_tilings.insertion.counters.table import Length
from cayley_tilings.insertion.stacks.explorer import Explorer
from cayley_tilings.insertion.stacks.grammar import COUNTER, SLOT, Jump
from cayley_tilings.insertion.stacks.scenes import Scene
from cayley_tilings.insertion.states.step import Table

_Values = tuple[int, ...]
"""For each run of a state, how many single slots a counter is; 0 if it stays as it is."""


class SpecialCases:
    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._filed: defaultdict[tuple[str, ...], list[tuple[int, _Values]]] = defaultdict(list)
        self._known: set[int] = set()
        self._tried: defaultdict[int, int] = defaultdict(int)
        self._runs: Table[int, tuple[str, ...]] = Table(explorer.runs_of)
        self._wider: dict[int, Jump] = {}
        self._scenes: Table[tuple[int, _Values], Scene | None] = Table(self._scene)
        self.work = 0

    def add(self, state: int) -> bool:
        """Tell whether it has special cases that are new."""
        runs = self._runs[state]
        if state in self._known or COUNTER not in runs:
            return False
        self._known.add(state)
        small = range(self._explorer.maker.fewest_fused)
        for values in product(*[small if run == COUNTER else [0] for run in runs]):
            if any(values):
                pieces = [[SLOT] * value or [run] for run, value in zip(runs, values, strict=True)]
                self._filed[tuple([run for own in pieces for run in own])].append((state, values))
                self.work += 5
        return True

    def wider(self, state: int) -> Jump | None:
        """The first state that was added and has this one as a special case."""
        candidates = self._filed.get(self._runs[state], ())
        while state not in self._wider and self._tried[state] < len(candidates):
            wide, values = candidates[self._tried[state]]
            self._tried[state] += 1
            if self._is_a_case(state, wide, values):
                counters = [
                    v for v, run in zip(values, self._runs[wide], strict=True) if run == COUNTER
                ]
                kept = count()
                lengths = [
                    Length(value) if value else Length(0, (next(kept),)) for value in counters
                ]
                self._wider[state] = Jump(wide, tuple(lengths))
        return self._wider.get(state)

    def _is_a_case(self, state: int, wide: int, values: _Values) -> bool:
        explorer = self._explorer
        scene, whole = explorer.scenes[state], explorer.scenes[wide]
        self.work += 10
        # Most fail this quick test, that the first slot of each run forbids enough.
        firsts = tuple(accumulate([value or 1 for value in values[:-1]], initial=0))
        placed = explorer.maker.table.placed[firsts, False]
        for one in whole.forbidden:
            if not one.spreads and scene.forbidden.isdisjoint(placed[one][0].within):
                return False
        is_alike = explorer.is_exit(state) == explorer.is_exit(wide)
        return is_alike and self._scenes[wide, values] == scene

    def _scene(self, key: tuple[int, _Values]) -> Scene | None:
        state, values = key
        maker, scene = self._explorer.maker, self._explorer.scenes[state]
        for run in reversed(range(len(values))):
            if values[run]:
                scene = maker.split(scene, run, (False,) * values[run])
        settled = maker.settled(scene, set(scene.forbidden))
        return None if settled is None else maker.inferred(settled)
