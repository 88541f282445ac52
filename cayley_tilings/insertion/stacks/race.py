"""Choosing a grammar among the encodings and symmetries, by counted work."""

from __future__ import annotations

from collections.abc import Sequence

from cayley_tilings.insertion.stacks.closure import StackClosure
from cayley_tilings.insertion.stacks.counts import StackCounts
from cayley_tilings.insertion.stacks.explorer import Explorer
from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.stacks.solving import may_be_solved
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress

_MOST_RUNS, _MOST_COUNTERS, _LONGEST_BACKLOG = 11, 5, 400
_USUAL_BACKLOG = 60
_WORK_IN_A_TURN = 1000
_PATIENCE, _MOST_PATIENT = 3, 100_000
"""To better a variant that has closed, another gets so many times its work, up to a bound."""
_FEW_COUNTERS = 3
"""With more, counting is so dear that there is no such bound for a variant that may have fewer."""
_SIZE_OF_A_TRIAL = 14


class _Entrant:
    def __init__(self, variant: Variant) -> None:
        self.variant, self.closure = variant, StackClosure(Explorer(variant))
        self.backlog = 1

    @property
    def outlook(self) -> float:
        """Lower is more promising. In a variant that never closes, ever more states wait."""
        closure = self.closure
        return closure.work * (self.backlog + 10) ** 2 << closure.counters

    @property
    def price(self) -> float:
        """The work that is charged for a step, so that a hopeless class spends its budget sooner
        than one that is nearly closed."""
        return min(3, max(1 / 4, (self.backlog / _USUAL_BACKLOG) ** 2))

    @property
    def is_small(self) -> bool:
        runs, counters = self.closure.most_runs, self.closure.counters
        return (
            runs <= _MOST_RUNS and counters <= _MOST_COUNTERS and self.backlog <= _LONGEST_BACKLOG
        )

    def may_better(self, first: StackClosure) -> bool:
        """Whether it should go on, now that another variant has closed."""
        patience = _PATIENCE * first.work
        saves_a_counter = self.closure.counters <= _FEW_COUNTERS < first.counters
        if not (saves_a_counter and self.backlog <= _USUAL_BACKLOG):
            patience = min(patience, _MOST_PATIENT)
        return self.is_small and self.closure.work < patience

    def take_a_turn(self) -> int:
        """The work that it did."""
        closure, before = self.closure, self.closure.work
        while not closure.is_closed and closure.work < before + _WORK_IN_A_TURN:
            checkpoint()
            closure.advance()
        self.backlog = closure.backlog
        return closure.work - before


class GrammarRace:
    """Explores in turns until one variant closes. The others then go on for a while, in case one
    can be solved or counts faster. An interrupted race must be thrown away."""

    def __init__(self, variants: Sequence[Variant]) -> None:
        self._running = [_Entrant(variant) for variant in variants]
        self.work = 0.0
        """The work until the first variant closed, or so far."""

    @property
    def exhausted(self) -> bool:
        return not self._running

    def run(self, work: float) -> tuple[Variant, GrammarTable] | None:
        """Go on for about so much work, and return the winner and its rules if there is one."""
        stop = self.work + work
        with Progress("Hiding frozen slots", "steps") as progress:
            while self._running and self.work < stop:
                entrant = min(self._running, key=lambda one: one.outlook)
                steps = entrant.take_a_turn()
                self.work += steps * entrant.price
                progress.advance(steps)
                if entrant.closure.is_closed:
                    return self._best(entrant.closure)
                if not entrant.is_small:
                    self._running.remove(entrant)
        return None

    def _best(self, first: StackClosure) -> tuple[Variant, GrammarTable]:
        running, self._running, closed = self._running, [], []
        for entrant in running:
            while not entrant.closure.is_closed and entrant.may_better(first):
                entrant.take_a_turn()
            if entrant.closure.is_closed:
                closed.append((entrant.variant, entrant.closure.table()))
        return min(closed, key=lambda pair: _rank(*pair)) if len(closed) > 1 else closed[0]


def _rank(variant: Variant, table: GrammarTable) -> tuple[int, ...]:
    """Lower is better."""
    counts = StackCounts(table, variant.encoding)
    for _ in range(_SIZE_OF_A_TRIAL):
        counts.next_term()
    size = counts.work * len(table.runs)
    return table.counters > 0, not may_be_solved(table), table.counters > _FEW_COUNTERS, size
