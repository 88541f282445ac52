"""A recurrence from a proof that gives no function by itself, and the functions that follow."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from cayley_tilings.errors import MemoryLimitError, NoAnswerError
from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.functions import guess_function
from cayley_tilings.guessing.recurrence_fit import guess_recurrence
from cayley_tilings.methods import recurrent_functions
from cayley_tilings.methods.method import BRIEF_SEARCH, WORK_PER_SECOND
from cayley_tilings.methods.proofs.proof import SMALL_SIZE, CountingProof
from cayley_tilings.methods.subject import Subject
from cayley_tilings.proving.theorem import Function, Induction
from cayley_tilings.series.differential.induction import proved_recurrence
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Recursion
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.support.progress import Progress

BRIEF = 800
"""The work for an attempt that is only a help."""
_FOR_EACH_FURTHER_UNIT_OF_SEARCH = 2
_MICROSECONDS_PER_UNIT = 10**6 / WORK_PER_SECOND
_FOR_A_HINT = ((100, 100), (500, 200), (2500, 200))
"""The work and the largest size for each look at the terms."""
_ENOUGH_TO_JUDGE = 60
"""If fewer terms than this suggest no formula, that says little."""


class Induced:
    """The terms of a class with their proved recurrence, and the proof that it rests on."""

    def __init__(
        self, proof: CountingProof, recursion: Recursion, sequence: Recurrent, work: float
    ) -> None:
        self.proof, self.recursion, self.sequence, self.work = proof, recursion, sequence, work

    def for_an_article(self) -> Induction:
        return Induction(self.recursion, self.sequence, self.work)

    @cached_property
    def function(self) -> Function | None:
        if self.proof.subject.is_factorial:
            return None
        return recurrent_functions.ordinary_function(self.sequence)

    @cached_property
    def exponential_function(self) -> SeriesRoot | None:
        if self.function is not None:
            return None
        return recurrent_functions.exponential_function(self.sequence)


class _Hint(NamedTuple):
    """Whether so many first terms suggest a formula."""

    terms: int
    fits: bool


class ByInduction:
    """The attempts for one class. It is used with the subject's lock held."""

    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self.found: Induced | None = None
        self._failed: dict[CountingProof, float] = {}
        """The most work that was not enough."""
        self._fits: dict[tuple[int, bool], bool] = {}
        """For a number of terms: whether they suggest a function (True) or a recurrence (False)."""
        self._hints: dict[tuple[CountingProof, float, bool], _Hint] = {}

    def attempt(
        self, proof: CountingProof, work: float, for_function: bool = False
    ) -> Induced | None:
        """Beyond the brief work it goes on only if the terms suggest the formula that is wanted."""
        if self.found is None and work > self._failed.get(proof, 0):
            if work > BRIEF:
                self.attempt(proof, BRIEF)
            if work <= BRIEF or (self.found is None and self._is_worth(proof, work, for_function)):
                self._prove(proof, work)
        return self.within(work)

    def within(self, work: float) -> Induced | None:
        """What has been found, unless that is only because more was spent on it before."""
        return self.found if self.found and self.found.work <= work else None

    def attempt_as_a_help(self, proof: CountingProof, work: float) -> None:
        """For terms, which may fit in memory although the attempt does not."""
        try:
            self.attempt(proof, work)
        except MemoryLimitError:
            self._failed[proof] = work

    def was_tried(self, proof: CountingProof) -> bool:
        """Whether an induction has run on a proof, with or without success."""
        if self.found and self.found.proof is proof:
            return True
        return proof in self._failed and proof.recursion() is not None

    def seems_hopeless(self, proof: CountingProof) -> bool:
        """Whether a quick look at the terms gives many of them, and they suggest no formula."""
        hint = self._hint(proof, *_FOR_A_HINT[0], for_function=False)
        return not hint.fits and hint.terms >= _ENOUGH_TO_JUDGE

    def failure(self, proof: CountingProof) -> str:
        """Why a proof gave no recurrence."""
        start = f"no recurrence was proved for {self._subject.title}"
        if proof.recursion() is None:
            return f"{start}: {proof.why_no_recursion()}"
        start += ": no differential system was found"
        if any(self._fits.values()):
            return f"{start} in the work allowed, though its terms suggest a formula"
        seen = max((terms for terms, of_function in self._fits if not of_function), default=0)
        if seen >= _ENOUGH_TO_JUDGE:
            return f"{start}, and its first {seen} terms suggest no recurrence"
        if seen:
            return f"{start} in the work allowed, and {seen} terms are too few to suggest a formula"
        return f"{start} in the work allowed"

    def _prove(self, proof: CountingProof, work: float) -> None:
        sequence = None
        if (recursion := proof.recursion()) is not None:
            with suppress(NoAnswerError), Progress("Proving a recurrence", "steps") as progress:
                meter = Meter(work * _MICROSECONDS_PER_UNIT, progress)
                sequence = proved_recurrence(recursion, meter)
        if recursion is None or sequence is None:
            self._failed[proof] = work
            return
        counted = list(islice(proof.terms(SMALL_SIZE), SMALL_SIZE + 1))
        assert sequence.beginning(len(counted)) == counted, "two counts must agree"
        spent = meter.spent / _MICROSECONDS_PER_UNIT
        self.found = Induced(proof, recursion, recurrent_functions.shortened(sequence), spent)

    def _is_worth(self, proof: CountingProof, work: float, for_function: bool) -> bool:
        """Whether the terms suggest the formula. A few are tried before many."""
        if proof.recursion() is None:
            return False
        for allowed, size in _FOR_A_HINT:
            if self._hint(proof, allowed, size, for_function).fits:
                return True
            if 20 * allowed > work:
                break
        return False

    def _hint(self, proof: CountingProof, work: float, size: int, for_function: bool) -> _Hint:
        if (key := (proof, work, for_function)) not in self._hints:
            terms = list(proof.affordable_terms(work, size))
            self._hints[key] = _Hint(len(terms), self._suggest(terms, for_function))
        return self._hints[key]

    def _suggest(self, terms: list[int], for_function: bool) -> bool:
        """An algebraic function has a recurrence, which can take far more terms to guess."""
        if (key := (len(terms), for_function)) not in self._fits:
            sample = Sample(terms)
            if for_function:
                fits = guess_function(sample) is not None
            elif guess_recurrence(sample) is not None:
                fits = True
            elif self._subject.is_factorial:
                fits = guess_function(sample, exponential=True) is not None
            else:
                fits = self._suggest(terms, for_function=True)
            self._fits[key] = fits
        return self._fits[key]


def work_beside(search: float) -> float:
    """The work for an attempt when a search may have so much."""
    if search < BRIEF_SEARCH:
        return BRIEF if search else 0
    return BRIEF + _FOR_EACH_FURTHER_UNIT_OF_SEARCH * (search - BRIEF_SEARCH)


def search_beside(work: float) -> float:
    """The inverse: the search that goes with an attempt of so much work."""
    if work < BRIEF:
        return 0
    return BRIEF_SEARCH + (work - BRIEF) / _FOR_EACH_FURTHER_UNIT_OF_SEARCH
