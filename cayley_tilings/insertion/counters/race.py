"""Choosing among the encodings and symmetries by counted work, so always with the same result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Generic, TypeVar, cast

from cayley_tilings.insertion.counters.alphabet import AlphabetOnRuns, AlphabetRuns
from cayley_tilings.insertion.counters.closure import ANY, Closure
from cayley_tilings.insertion.counters.runs import Fusion, RunStep
from cayley_tilings.insertion.counters.spread import (
    HorizontalOnRuns,
    PositionsOnRuns,
    StepOnRuns,
    VerticalOnRuns,
)
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.graph import shared_step
from cayley_tilings.insertion.states.step import State
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.support.progress import Progress

_MOST_RUNS = 12
_MOST_COUNTERS = 4
_PATIENCE, _MOST_PATIENT = 10, 20_000
"""To better a variant that has closed, another gets so many times its work, up to a bound."""
_MOST_STEPS = 1_500_000
"""More than a class's race has given to one closure, in any release."""

_STEPS = {
    step.name: step for step in (VerticalOnRuns, HorizontalOnRuns, AlphabetOnRuns, PositionsOnRuns)
}
_Name = TypeVar("_Name")


class CounterRace(Generic[_Name]):
    """Explores in turns until one exploration closes. The others then go on for a while, if they
    could still give fewer counters, half the states or a walk. An interrupted race must be thrown
    away."""

    def __init__(self, entrants: Sequence[tuple[_Name, Closure]], may_be_a_walk: bool) -> None:
        self._running = list(entrants)
        self._may_be_a_walk = may_be_a_walk
        self._patience = 0
        self.work = 0.0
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
                    steps = _advance(closure)
                    if best is None:
                        self.work += steps * _price(closure)
                    progress.advance(steps)
                self._running = [e for e in self._running if self._has_hope(e[1], best)]
        return best

    def _has_hope(self, closure: Closure, best: tuple[_Name, CounterTable] | None) -> bool:
        if closure.is_too_dear:
            return False
        if best is None:
            return _is_small(closure)
        table = best[1]
        if table.is_a_walk or closure.work >= self._patience:
            return False
        if closure.counters <= table.counters and 2 * closure.nodes <= len(table.runs):
            return True
        if table.counters <= 1:
            return self._may_be_a_walk and closure.counters <= 1
        return closure.counters < table.counters


def step_on_runs(encoding: EncodingName) -> StepOnRuns:
    return cast(StepOnRuns, shared_step(_STEPS[encoding]))


def closure_of(step: StepOnRuns, start: State | None, with_surcharge: bool = False) -> Closure:
    if not ENCODINGS[step.name].fills_slots:
        length = 1 if start and start[0].layout.new else ANY
        return Closure(AlphabetRuns(step, "exchangeable", with_surcharge), start, length)
    return Closure(RunStep(step, "exchangeable", with_surcharge), start)


def released_closures(step: StepOnRuns, start: State | None) -> list[Closure]:
    """Those that earlier releases ran instead, and that give other tables."""
    if not ENCODINGS[step.name].is_in_paper:
        return []
    fusions: list[Fusion] = ["alike"]
    is_restricted = start and not FAMILIES[start[0].layout.family].is_unrestricted
    if ENCODINGS[step.name].from_the_left and is_restricted:
        fusions.append("lone")
    return [Closure(RunStep(step, fusion), start) for fusion in fusions]


def entrants(variants: Sequence[Variant]) -> list[tuple[Variant, Closure]]:
    return [(v, closure_of(*_step_and_start(v), with_surcharge=True)) for v in variants]


def tables_of(variant: Variant) -> Iterator[CounterTable]:
    """Each table that a race of this or an earlier release can have given a variant."""
    step, start = _step_and_start(variant)
    running = [closure_of(step, start), *released_closures(step, start)]
    while running := [c for c in running if _is_small(c) and c.work < _MOST_STEPS]:
        with Progress("Fusing slots", "steps") as progress:
            # In turns, since one that never closes must not hold up the others.
            while not (closure := min(running, key=lambda c: c.work)).is_closed:
                progress.advance(_advance(closure))
                if not _is_small(closure) or closure.work >= _MOST_STEPS:
                    break
        if closure.is_closed:
            running.remove(closure)
            yield closure.table()


def _step_and_start(variant: Variant) -> tuple[StepOnRuns, State | None]:
    step = step_on_runs(variant.encoding)
    return step, step.start(variant.basis, variant.family)


def _advance(closure: Closure) -> int:
    before = closure.work
    closure.advance()
    return closure.work - before


def _is_small(closure: Closure) -> bool:
    return closure.most_runs <= _MOST_RUNS and closure.counters <= _MOST_COUNTERS


def _price(closure: Closure) -> float:
    """The work that is charged for a step. One with many runs is slower and less likely to help, so
    a hopeless class spends its budget sooner than one that is nearly closed."""
    return (max(5, closure.most_runs) - 2) ** 2 * max(3, closure.counters) ** 2 / 144


def _outlook(closure: Closure) -> float:
    """Lower is more promising. The runs and counters of a variant that never closes multiply."""
    crowding: int = 3**closure.most_runs * max(1, closure.counters) ** 2
    return 0 if closure.is_closed else closure.work * crowding


def _rank(table: CounterTable) -> tuple[bool, int, int]:
    return not table.is_a_walk, table.counters, len(table.runs)
