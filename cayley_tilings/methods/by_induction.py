"""A recurrence from a proof that gives no function by itself, and the functions that follow."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any

from cayley_tilings.errors import MemoryLimitError, NoAnswerError
from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.functions import guess_function
from cayley_tilings.guessing.recurrence_fit import guess_recurrence
from cayley_tilings.methods import recurrent_functions
from cayley_tilings.methods.by_alphabet import ByAlphabet
from cayley_tilings.methods.method import (
    BRIEF_SEARCH,
    SMALL_SIZE,
    WORK_PER_SECOND,
    Function,
    Method,
    Subject,
)
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.series.differential.induction import proved_recurrence
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.support.progress import Progress

BRIEF = 800
"""The work for an attempt that is only a help."""
_FOR_EACH_FURTHER_UNIT_OF_SEARCH = 2
_MICROSECONDS_PER_UNIT = 10**6 / WORK_PER_SECOND
_SIZE_FOR_A_HINT = 200
_FOR_A_HINT = (100, 500, 2500)


class Induced:
    """The terms of a class with their proved recurrence, and the method whose proof it rests on."""

    def __init__(self, method: Method[Any], sequence: Recurrent, work: float) -> None:
        self.method, self.sequence, self.work = method, sequence, work

    @cached_property
    def function(self) -> Function | None:
        basis, family, *_ = self.method.subject
        if grows_factorially(basis, family):
            return None
        return recurrent_functions.ordinary_function(self.sequence)

    @cached_property
    def exponential_function(self) -> SeriesRoot | None:
        return (
            None
            if self.function is not None
            else recurrent_functions.exponential_function(self.sequence)
        )


class ByInduction:
    """The attempts for one class. It is used with the subject's lock held."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self.found: Induced | None = None
        self._failed: dict[Method[Any], float] = {}
        """The most work that was not enough."""
        self._hints: dict[tuple[Method[Any], float, bool], bool] = {}

    def attempt(
        self, method: Method[Any], work: float, for_function: bool = False
    ) -> Induced | None:
        """Beyond the brief work it goes on only if the terms suggest the formula that is wanted."""
        if self.found is None and work > self._failed.get(method, 0):
            if work > BRIEF:
                self.attempt(method, BRIEF)
            if work <= BRIEF or (self.found is None and self._hint(method, work, for_function)):
                self._prove(method, work)
        return self.within(work)

    def within(self, work: float) -> Induced | None:
        """What has been found, unless that is only because more was spent on it before."""
        return self.found if self.found and self.found.work <= work else None

    def attempt_as_a_help(self, method: Method[Any], work: float) -> None:
        """For terms, which may fit in memory although the attempt does not."""
        try:
            self.attempt(method, work)
        except MemoryLimitError:
            self._failed[method] = work

    def failure(self, method: Method[Any]) -> str:
        """Why a method's proof gave no recurrence."""
        start = f"no recurrence was proved for {self._subject.title}"
        if isinstance(method, ByAlphabet) and method.recursion() is None:
            return f"{start}: induction does not apply to inclusion and exclusion"
        if method.recursion() is None:
            return f"{start}: the equations of its {method.proof_name} are not linear"
        hints = [
            hint
            for (one, _, of_function), hint in self._hints.items()
            if one is method and not of_function
        ]
        if hints and not any(hints):
            return f"{start}: no differential system was found, and its terms suggest no recurrence"
        return f"{start}: no differential system was found in the work allowed"

    def _prove(self, method: Method[Any], work: float) -> None:
        sequence = None
        if (recursion := method.recursion()) is not None:
            with suppress(NoAnswerError), Progress("Proving a recurrence", "steps") as progress:
                meter = Meter(work * _MICROSECONDS_PER_UNIT, progress)
                sequence = proved_recurrence(recursion, meter)
        if sequence is None:
            self._failed[method] = work
            return
        counted = list(islice(method.terms(SMALL_SIZE), SMALL_SIZE + 1))
        assert sequence.beginning(len(counted)) == counted, "two counts must agree"
        spent = meter.spent / _MICROSECONDS_PER_UNIT
        self.found = Induced(method, recurrent_functions.shortened(sequence), spent)

    def _hint(self, method: Method[Any], work: float, for_function: bool) -> bool:
        """Whether the terms suggest the formula. A few are tried before many."""
        guess = guess_function if for_function else guess_recurrence
        for allowed in _FOR_A_HINT if method.recursion() is not None else ():
            if (key := (method, allowed, for_function)) not in self._hints:
                terms = list(method.affordable_terms(allowed, _SIZE_FOR_A_HINT))
                self._hints[key] = guess(Sample(terms)) is not None
            if self._hints[key] or 20 * allowed > work:
                return self._hints[key]
        return False


def work_beside(search: float) -> float:
    """The work for an attempt when a search may have so much."""
    if search < BRIEF_SEARCH:
        return BRIEF if search else 0
    return BRIEF + _FOR_EACH_FURTHER_UNIT_OF_SEARCH * (search - BRIEF_SEARCH)
