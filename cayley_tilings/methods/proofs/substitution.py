"""The attempts to solve one counter automaton or grammar, and the work that each may take."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, Protocol, TypeVar

from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.insertion.counters.solving import Allowance
from cayley_tilings.series.differential.meter import OutOfWorkError

MICROSECONDS_PER_UNIT = 1000
_MOST_FOR_A_GUESS, _MOST_FOR_A_TABLE = 10_000, 30_000
"""However long the time limit, the induction and the search must get their turn."""
MOST_FOR_STATISTICS = 300_000


def for_an_algebraic_function(work: float) -> Allowance:
    """Terms that suggest a function very often have a table, so that gets far more."""
    guess = min(work / 2, 350 + work / 25, _MOST_FOR_A_GUESS)
    table = min(3 * work, 2000 + work / 3, _MOST_FOR_A_TABLE)
    return Allowance(guess * MICROSECONDS_PER_UNIT, table * MICROSECONDS_PER_UNIT)


def for_an_exponential_function(work: float) -> Allowance:
    """These tables are small, if there is one at all."""
    guess, table = for_an_algebraic_function(work)
    return Allowance(guess / 4, table / 8)


def for_statistics(work: float) -> Allowance:
    """No other method waits for its turn after this one."""
    return Allowance(work / 4 * MICROSECONDS_PER_UNIT, work * MICROSECONDS_PER_UNIT)


class _Metered(Protocol):
    @property
    def spent(self) -> Allowance: ...


_Solution = TypeVar("_Solution", bound=_Metered)


class Attempts(Generic[_Solution]):
    """What an attempt gives depends on its allowance alone, and never on the attempts before it."""

    def __init__(self, solve: Callable[[Allowance], _Solution]) -> None:
        self._solve = solve
        self.found: _Solution | None = None
        self._too_little = Allowance(0, 0)
        self.obstacle: str | None = None
        """Why no allowance would do, once that is known."""

    def within(self, allowance: Allowance) -> _Solution | None:
        if self.found is None and self.obstacle is None and not self._too_little.covers(allowance):
            try:
                self.found = self._solve(allowance)
            except OutOfWorkError:
                self._too_little = allowance
            except TimeLimitError:
                raise
            except NoAnswerError as error:
                self.obstacle = str(error)
        return self.found if self.found and allowance.covers(self.found.spent) else None
