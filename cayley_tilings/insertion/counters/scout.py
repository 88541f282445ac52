"""Looking ahead for many runs. A closure takes the types with few runs first, and so is slow to
see that it will never end. The scout proves nothing: it only tells the race where to spend work."""

from __future__ import annotations

import heapq
from random import Random

from cayley_tilings.insertion.counters.runs import RunStep, Type

_HEAD_START, _FIRST_LOOK, _MOST_WORK = 300, 1000, 3000
"""A small closure ends before the scout starts, and a large one is not slowed for long."""
_MOST_SLOTS = 24
_ENOUGH_SLOTS, _ENOUGH_RUNS = 12, 9
"""Longer runs show nothing new, and a variant with so many runs very rarely closes."""

_Lengths = tuple[int, ...]


class Scout:
    """Follows true lengths, always from the state with the most runs, and one slot at a time."""

    def __init__(self, step: RunStep) -> None:
        self._step = step
        self._draw = Random(0).random
        self._seen: set[tuple[Type, _Lengths]] = set()
        self._waiting: list[tuple[int, int, float, int, Type, _Lengths]] = []
        self.most_runs = self.work = 0

    def is_due(self, total: int) -> bool:
        """Whether it has had less than its share of a total of work."""
        share = min(total - _HEAD_START, _FIRST_LOOK + total // 5, _MOST_WORK)
        return self.work < share and bool(self._waiting) and self.most_runs < _ENOUGH_RUNS

    def arrive(self, target: Type, lengths: _Lengths) -> None:
        if (target, lengths) in self._seen or sum(lengths) > _MOST_SLOTS:
            return
        self._seen.add((target, lengths))
        if all(n == 1 or self._step.allows(target, run, 2) for run, n in enumerate(lengths)):
            self.most_runs = max(self.most_runs, len(lengths))
            rank = -len(lengths), -min(sum(lengths), max(_ENOUGH_SLOTS, 2 * len(lengths)))
            for run in range(len(lengths)):
                heapq.heappush(self._waiting, (*rank, self._draw(), run, target, lengths))

    def advance(self) -> None:
        step, started = self._step, self._step.work
        *_, run, source, lengths = heapq.heappop(self._waiting)
        before = int(self._draw() * lengths[run])
        after = lengths[run] - 1 - before
        sizes = (*lengths, 1, after, before)
        bounds = step.bounds(source, sizes)
        for outcome in step.outcomes(source, run, before > 0, after > 0, bounds):
            step.steps += 1
            self.arrive(outcome.target, tuple([sum([sizes[p] for p in x]) for x in outcome.pieces]))
        self.work += step.work - started
