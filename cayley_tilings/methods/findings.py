"""The one search for a proof and its best formula, which the library, `count`, surveys and articles
all run. Given the same work, they therefore agree on what is proved."""

from __future__ import annotations

from cayley_tilings.errors import NoAnswerError, OutOfTimeError
from cayley_tilings.methods.by_induction import Induced
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import rounds, search_work
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.proving.theorem import Function, Induction, Theorem
from cayley_tilings.series.formulas.series_root import SeriesRoot


class Findings:
    """It is filled in as the work goes on, so that it is of use when a limit stops the work."""

    def __init__(self, counting: Counting, search: float) -> None:
        self.counting = counting
        self.function: Function | None = None
        self.exponential_function: SeriesRoot | None = None
        self.induced: Induced | None = None
        """There if the formulas come by induction on the proof."""
        self.why_no_function = ""
        self.last_round = 0.0
        """The work of the round in which the search for a formula ended."""
        self._rounds = rounds(search)

    @property
    def proof(self) -> CountingProof | None:
        """The one on which the formulas rest, or else the first."""
        return self.induced.proof if self.induced else self.counting.proof

    @property
    def may_induce(self) -> bool:
        return not self.counting.wants_an_automaton

    def seek_a_proof(self) -> None:
        """The rounds that give none are dropped, since they can give no formula."""
        while self.counting.prove(self._rounds[0]) is None and len(self._rounds) > 1:
            del self._rounds[0]

    def seek_a_formula(self, briefly: bool = False) -> None:
        """A generating function, or else a recurrence. `briefly` stops after the first round that
        has a proof."""
        with self.counting.lock, self.counting.searching():
            self.seek_a_proof()
            first, *later = self._rounds
            if self._solve(first) or self._induce(first) or briefly:
                return
            for work in later:
                # The proofs in hand come before a longer search, which may bring another.
                if self._induce(work) or self._solve(work) or self._induce(work):
                    return

    def seek_an_exponential_function(self) -> None:
        """After `seek_a_formula`, for those who want more than a recurrence."""
        if self.induced:
            with self.counting.searching():
                self.exponential_function = self.induced.exponential_function

    def why_no_recurrence(self) -> str:
        """With a proof and no formula: why the induction failed."""
        with self.counting.lock:
            proof = self.proof
            return "" if proof is None else self.counting.induction.failure(proof)

    def theorem(self) -> Theorem:
        induction = None
        if induced := self.induced:
            induction = Induction(induced.recursion, induced.sequence, induced.work)
        basis, family = self.counting.basis, self.counting.family
        return Theorem(basis, family, self.function, self.exponential_function, induction)

    def _solve(self, work: float) -> bool:
        self.last_round = work
        try:
            self.function = self.counting.function(work)
        except OutOfTimeError:
            raise
        except NoAnswerError as error:
            self.why_no_function = str(error)
            return False
        self.induced = self.counting.induction_behind_function
        return True

    def _induce(self, work: float) -> bool:
        self.last_round = work
        if not self.may_induce or (induced := self.counting.induced(work)) is None:
            return False
        self.induced = induced
        if not self.counting.subject.is_factorial:
            self.why_no_function = "no rational or algebraic function was found from its recurrence"
        self.function = induced.function
        return True


def find(counting: Counting, search: float) -> Findings:
    """All that a search with so much work proves."""
    found = Findings(counting, search)
    found.seek_a_formula()
    return found


def best_formula(counting: Counting) -> Function | Induced:
    """The generating function, or else a proved recurrence, after a full search."""
    found = find(counting, search_work())
    formula = found.induced if found.function is None else found.function
    if formula is None:
        raise NoAnswerError(found.why_no_recurrence() or counting.failure())
    return formula
