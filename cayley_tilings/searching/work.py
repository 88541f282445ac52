"""Counted work: what a search is charged, and how it is paused."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Sequence
from contextvars import copy_context
from typing import Any, Generic, TypeVar

from comb_spec_searcher import CartesianProductStrategy

from cayley_tilings.gridded import factor, infer
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.objects import TooManyWordsError, most_tried
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.strategies.first_letter import FirstLetterStrategy
from cayley_tilings.strategies.inferral import ObstructionInferral

Result = TypeVar("Result")
Job = Callable[[], Any]
Jobs = Generator[Job, Any, Result]
"""A computation that yields each slow, pure step and is sent its result. A limit then stops a
step, which can be run again, and never the computation itself."""

TICKS = 1000
"""Ticks, of about a microsecond, in one unit of work."""
TICKS_PER_TRACKED_CHILD = 200
"""For a rule within a verified tiling: making it, and counting it far enough to be checked."""
TICKS_PER_WORD = 35
"""For each word that a search for a member tries."""


def ticks_to_examine(strategy: Any, tiling: Any, most_words: float = math.inf) -> int:
    """The price of seeing whether a strategy applies. No price depends on what is cached."""
    size = _size(tiling)
    if isinstance(strategy, ObstructionInferral) and not tiling.is_empty():
        grid = grid_of(tiling)
        if grid.requirements or grid.family_rows:
            usual = (12 if FAMILIES[grid.family].pairs_values else 3) * size * size
            return max(usual, _ticks_to_search(infer.inferral, grid, most_words))
    return 10 + 2 * size


def ticks_to_build(strategy: Any, children: Iterable[Any], most_words: float = math.inf) -> int:
    """The price of drawing and simplifying a rule's children, and of testing them for members."""
    is_product, ticks = isinstance(strategy, CartesianProductStrategy), 0
    is_tested = not is_product and not isinstance(strategy, FirstLetterStrategy)
    for child in children:
        price = (5 if is_product else 35) * _size(child)
        if is_tested and type(child) is CayleyTiling:
            price = max(price, _ticks_to_search(factor.emptiness, grid_of(child), most_words))
        ticks += 30 + price
    return ticks


def _ticks_to_search(search: Callable[[Grid], tuple[Any, int]], grid: Grid, most: float) -> int:
    """Raises `TooManyWordsError` exactly if it tries more words than `most`. A cached result is
    kept with the number that it tried, so that makes no difference."""
    context = copy_context()
    context.run(most_tried.set, most)
    if (tried := context.run(search, grid)[1]) > most:
        raise TooManyWordsError
    return TICKS_PER_WORD * tried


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
