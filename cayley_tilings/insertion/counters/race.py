"""Choosing among the encodings and symmetries by counted work, so always with the same result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from cayley_tilings.insertion.counters.closure import Closure
from cayley_tilings.insertion.counters.runs import RunStep
from cayley_tilings.insertion.counters.spread import StepOnRuns, step_on_runs
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.states.step import State
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.family import Family
from cayley_tilings.support.progress import Progress

_MOST_RUNS = 12
_MOST_COUNTERS = 4
_PATIENCE, _MOST_PATIENT = 10, 20_000
"""To better a variant that has closed, another gets so many times its work, up to a bound."""

_Name = TypeVar("_Name")


class CounterRace(Generic[_Name]):
    """Explores in turns until one exploration closes. The others then go on for a while, if they
    could still give fewer counters or a walk. An interrupted race must be thrown away."""

    def __init__(self, entrants: Sequence[tuple[_Name, Closure]], may_be_a_walk: bool) -> None:
        self._running = list(entrants)
        self._may_be_a_walk = may_be_a_walk
        self._patience = 0
        self.work = 0
        """The work until the first exploration closed, or so far."""

    @property
    def exhausted(self) -> bool:
        return not self._running

    def run(self, work: float) -> tuple[_Name, CounterTable] | None:
        """Go on for about so much work, and return the winner and its table if there is one."""
        stop = self.work + work
        best: tuple[_Name, CounterTable] | None = None
        with Progress("Fusing slots", "steps") as progress:
            while self._running and (best or self.work < stop):
                entrant = name, closure = min(self._running, key=lambda pair: _outlook(pair[1]))
                if closure.is_closed:
                    self._running.remove(entrant)
                    table = closure.table()
                    self._patience = self._patience or min(_PATIENCE * closure.work, _MOST_PATIENT)
                    if best is None or _rank(table) < _rank(best[1]):
                        best = name, table
                else:
                    before = closure.work
                    closure.advance()
                    self.work += (closure.work - before) * (best is None) * max(3, closure.most_runs - 2) ** 2 // 16
                    progress.advance(closure.work - before)
                self._running = [e for e in self._running if self._has_hope(e[1], best)]
        return best

    def _has_hope(self, closure: Closure, best: tuple[_Name, CounterTable] | None) -> bool:
        if best is None:
            return closure.most_runs <= _MOST_RUNS and closure.counters <= _MOST_COUNTERS
        table = best[1]
        if table.is_a_walk or (table.counters == 1 and not self._may_be_a_walk):
            return False
        return closure.counters <= max(1, table.counters - 1) and closure.work < self._patience


def closures(step: StepOnRuns, start: State | None, family: Family) -> list[Closure]:
    """Knowing which repeating slots are alone lets the arcs of a matching or the blocks of a set
    partition fuse. For Cayley classes it was only ever seen to give more counters."""
    both_ways = family != "cayley" and step.name == "horizontal"
    fusions = ["alike", *["lone"] * both_ways, "exchangeable"]
    return [Closure(RunStep(step, fusion), start) for fusion in fusions]


def entrants(variants: Sequence[Variant]) -> list[tuple[Variant, Closure]]:
    found = []
    for variant in variants:
        step = step_on_runs(variant.encoding)
        start = step.start(variant.basis, variant.family)
        found += [(variant, closure) for closure in closures(step, start, variant.family)]
    return found


def _outlook(closure: Closure) -> float:
    """Lower is more promising. The runs and counters of a variant that never closes multiply."""
    crowding = closure.most_runs * max(1, closure.counters)
    return 0 if closure.is_closed else closure.work * 3**closure.most_runs * max(1, closure.counters) ** 2


def _rank(table: CounterTable) -> tuple[bool, int, int]:
    return not table.is_a_walk, table.counters, len(table.runs)
