"""The one search for a proof and its best formula, which the library, `count`, surveys and articles
all run. Given the same work, they therefore agree on what is proved."""

from __future__ import annotations

from cayley_tilings.errors import NoAnswerError, OutOfTimeError
from cayley_tilings.methods.by_induction import Induced
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import rounds, search_work
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.proving.theorem import Function, Theorem
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.formulas import linear
from cayley_tilings.series.formulas.asymptotics import written_leading_terms
from cayley_tilings.series.formulas.factorial_asymptotics import (
    ExponentialFormula,
    written_factorial_terms,
)
from cayley_tilings.series.formulas.hypergeometric import hypergeometric_form
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction


class Findings:
    """It is filled in as the work goes on, so that it is of use when a limit stops the work."""

    def __init__(self, counting: Counting, search: float) -> None:
        self.counting = counting
        self.function: Function | None = None
        self.induced: Induced | None = None
        """There if the formulas come by induction on the proof."""
        self.why_no_function = ""
        self.last_round = 0.0
        """The work of the round in which the search for a formula ended."""
        self._rounds = rounds(search)
        self._exponential_functions: dict[CountingProof, ExponentialFunction] = {}
        self._from_the_recurrence: ExponentialFormula | None = None

    @property
    def solved_exponentially(self) -> CountingProof | None:
        """The proof whose own equations gave the exponential function, if one did. If it can, it is
        that of the recurrence. None is kept beside an ordinary function."""
        if self.function is not None:
            return None
        if self.induced and self.induced.proof in self._exponential_functions:
            return self.induced.proof
        return next(iter(self._exponential_functions), None)

    @property
    def exponential_function(self) -> ExponentialFormula | None:
        proof = self.solved_exponentially
        return self._from_the_recurrence if proof is None else self._exponential_functions[proof]

    @property
    def proof(self) -> CountingProof | None:
        """The one on which the formulas rest, or else the first."""
        if self.induced:
            return self.induced.proof
        return self.solved_exponentially or self.counting.proof

    @property
    def is_solved_by_substitution(self) -> bool:
        """Whether the ordinary function is, which only an article shows."""
        proof = self.proof
        return bool(
            self.function is not None and not self.induced and proof and not proof.is_solvable()
        )

    @property
    def may_induce(self) -> bool:
        return not self.counting.wants_an_automaton

    def seek_a_proof(self) -> None:
        """The rounds that give none are dropped, since they can give no formula."""
        while self.counting.prove(self._rounds[0]) is None and len(self._rounds) > 1:
            del self._rounds[0]

    def seek_a_formula(self, briefly: bool = False, or_exponential: bool = False) -> None:
        """A generating function, or else a recurrence, and on the way to that any exponential
        function that a proof gives. `briefly` stops after the first round that has a proof, and
        `or_exponential` stops at an exponential function."""
        with self.counting.lock, self.counting.searching():
            self.seek_a_proof()
            for work in self._rounds[:1] if briefly else self._rounds:
                if self.exponential_function is None:
                    self.last_round = work
                if self._round(work, or_exponential):
                    self.last_round = work
                    return

    def seek_an_exponential_function(self) -> None:
        """After `seek_a_formula`, for those who want more than a recurrence."""
        if self.induced and self.exponential_function is None:
            with self.counting.searching():
                self._from_the_recurrence = self.induced.exponential_function

    def closed_form(self) -> linear.ClosedForm | None:
        """From a rational function, or from a recurrence of order 1."""
        if isinstance(self.function, RationalFunction):
            return linear.closed_form(self.function)
        sequence = self.induced.sequence if self.induced else self.function
        return None if sequence is None else hypergeometric_form(sequence)

    def written_asymptotics(self, style: Style) -> str:
        """From either function, or a `NoAnswerError` that says why there are none."""
        if self.function is not None:
            return written_leading_terms(self.function, style)
        if self.exponential_function is not None:
            return written_factorial_terms(self.exponential_function, style)
        raise NoAnswerError(self.why_no_function)

    def why_no_recurrence(self) -> str:
        """With a proof and no formula: why the induction failed."""
        with self.counting.lock:
            proof = self.proof
            return "" if proof is None else self.counting.induction.failure(proof)

    def theorem(self) -> Theorem:
        induced = self.induced
        induction = None if induced is None else induced.for_an_article()
        basis, family = self.counting.basis, self.counting.family
        exponential = self.exponential_function
        if induced and self.solved_exponentially not in (None, induced.proof):
            exponential = induced.exponential_function  # An article has room for one proof.
        return Theorem(basis, family, self.function, exponential, induction)

    def _round(self, work: float, or_exponential: bool) -> bool:
        """Whether it ends the search."""
        if work > self._rounds[0]:
            # The proofs in hand come before a longer search, which may bring another.
            if self._from_the_proofs_in_hand(work, or_exponential):
                return True
            if self.exponential_function is not None:
                return False  # The class is solved, so it gets no longer search.
        return self._solve(work) or self._from_the_proofs_in_hand(work, or_exponential)

    def _from_the_proofs_in_hand(self, work: float, or_exponential: bool) -> bool:
        if not self.may_induce:
            return False
        if self.counting.solves_a_known_proof(work):
            return self._solve(work)
        if not self._exponential_functions:
            self._exponential_functions = self.counting.exponential_functions(work)
        return bool(self._exponential_functions and or_exponential) or self._induce(work)

    def _solve(self, work: float) -> bool:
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
        if (induced := self.counting.induced(work)) is None:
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


def either_function(counting: Counting) -> Findings:
    """After a full search for the generating function, or else the exponential one."""
    found = Findings(counting, search_work())
    found.seek_a_formula(or_exponential=True)
    found.seek_an_exponential_function()
    return found


def best_formula(counting: Counting) -> Function | Induced:
    """The generating function, or else a proved recurrence, after a full search."""
    found = find(counting, search_work())
    formula = found.induced if found.function is None else found.function
    if formula is None:
        raise NoAnswerError(found.why_no_recurrence() or counting.failure())
    return formula
