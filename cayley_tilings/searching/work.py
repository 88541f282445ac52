"""Counted work: what a search is charged, and how it is paused."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any, Generic, TypeVar

from comb_spec_searcher import CartesianProductStrategy

from cayley_tilings.gridded.tiling import CayleyTiling, grid_of

Result = TypeVar("Result")
Job = Callable[[], Any]
Jobs = Generator[Job, Any, Result]
"""A computation that yields each slow, pure step and is sent its result. A limit then stops a
step, which can be run again, and never the computation itself."""

TICKS = 1000
"""Ticks, of about a microsecond, in one unit of work."""


def ticks_to_examine(strategy: Any, tiling: Any) -> int:
    """The price of seeing whether a strategy applies. No price depends on what is cached."""
    size = _size(tiling)
    if getattr(strategy, "_builds_members", False):
        grid = grid_of(tiling)
        if grid.requirements or grid.family_rows:
            return (12 if grid.family == "matching" else 3) * size * size
    return 10 + 2 * size


def ticks_to_build(strategy: Any, children: Iterable[Any]) -> int:
    """The price of drawing and simplifying a rule's children, and of testing them for members."""
    each = 5 if isinstance(strategy, CartesianProductStrategy) else 35
    return sum(30 + each * _size(child) for child in children)


def _size(tiling: Any) -> int:
    if not isinstance(tiling, CayleyTiling):
        return 10
    grid = grid_of(tiling)
    return len(grid.cells) + len(grid.obstructions) + sum(map(len, grid.requirements))


def in_turns(
    lanes: Sequence[tuple[int, int, Jobs[Result | None]]], ticks: Callable[[], int]
) -> Jobs[Result | None]:
    """The first result of several computations. Each comes with its share of the work, and with
    how much a computation of share 1 does before it starts."""
    due = {index: float(start * TICKS) for index, (_, start, _) in enumerate(lanes)}
    answers: list[Any] = [None] * len(lanes)
    while due:
        index = min(due, key=due.__getitem__)
        (share, _, jobs), before = lanes[index], ticks()
        try:
            job = jobs.send(answers[index])
        except StopIteration as stop:
            if stop.value is not None:
                return stop.value  # type: ignore[no-any-return]
            del due[index]
        else:
            due[index] += (ticks() - before) / share
            answers[index] = yield job
    return None


class Run(Generic[Result]):
    """Runs `Jobs` one at a time."""

    def __init__(self, jobs: Jobs[Result]) -> None:
        self._jobs = jobs
        self._pending: Job = lambda: None
        self.result: Result | None = None
        self.finished = False
        self.broken = False
        """Whether Ctrl-C struck between two jobs. Such a run must be replaced."""

    def step(self) -> None:
        answer = self._pending()
        self.broken = True
        try:
            self._pending = self._jobs.send(answer)
        except StopIteration as stop:
            self.result, self.finished = stop.value, True
        self.broken = False
