"""The certificate of a class: an automaton, and the proofs of a theorem's formulas on it.

The article may rest on a proof that the checker does not know, such as a specification or the first
descents of a walk. So the formulas are proved again here, by a table or an induction.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from cayley_tilings.checker.formulas import FEWEST_TERMS
from cayley_tilings.checker.report import KEYS
from cayley_tilings.errors import LimitError, NoAnswerError
from cayley_tilings.insertion.counters.solving import algebraic_solution, exponential_solution
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.methods.by_induction import work_beside
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import FULL_SEARCH, WORK_PER_SECOND, rounds
from cayley_tilings.methods.proofs import substitution
from cayley_tilings.methods.proofs.proof import CountingProof, Gives
from cayley_tilings.methods.proofs.related import FlatStepsProof, RelatedProof
from cayley_tilings.patterns.basis import Basis, is_classical, title
from cayley_tilings.patterns.family import Family
from cayley_tilings.proving.certificate import basis_data, why_not_covered
from cayley_tilings.proving.certified_formulas import Formula, consequence, formulas_of, statement
from cayley_tilings.proving.certified_induction import induction_data
from cayley_tilings.proving.certified_tables import table_data
from cayley_tilings.proving.theorem import Function, Theorem
from cayley_tilings.series.differential.derivation import Derivation, operator_of
from cayley_tilings.series.differential.induction import derivation
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.support.progress import Progress
from cayley_tilings.support.stored import header


def require_coverage(basis: Basis, family: Family) -> None:
    """A class that the checker does not cover can be refused before any search."""
    if reason := why_not_covered(basis, family):
        raise NoAnswerError(f"there is no certificate for {title(basis, family)}: {reason}")


def certificate(counting: Counting, theorem: Theorem, preferred: CountingProof) -> dict[str, Any]:
    """A dict that `json` can write and the checker reads, or a `NoAnswerError` with the reason."""
    require_coverage(counting.basis, counting.family)
    if (data := _data(counting, theorem, preferred)) is None:
        raise NoAnswerError(
            f"there is no certificate for {counting.subject.title}: no automaton was found, with "
            "or without counters, and the checker covers neither specifications nor grammars"
        )
    return data


def _data(counting: Counting, theorem: Theorem, preferred: CountingProof) -> dict[str, Any] | None:
    """The class's own automaton comes before that of an equivalent class, since the checker can
    then prove the terms. Flat steps lead to a simpler class, so they are always taken."""
    if not isinstance(preferred, FlatStepsProof):
        with counting.lock, counting.searching():
            if (evidence := _best_evidence(counting, theorem, preferred)) is not None:
                return evidence.data()
    return _of_a_related_class(theorem, preferred) if isinstance(preferred, RelatedProof) else None


def _of_a_related_class(theorem: Theorem, proof: RelatedProof) -> dict[str, Any] | None:
    """The certificate of the class whose proof is borrowed, with the steps that lead there."""
    assert isinstance(proof.lender, Counting)
    if (data := _data(proof.lender, proof.lent(theorem), proof.original)) is None:
        return None
    steps = [step.kind for step in proof.chain] + data.get("related", {}).get("steps", [])
    related = {"basis": basis_data(theorem.basis), "steps": steps}
    return {**data, **header("certificate", 2), "related": related}


def _best_evidence(
    counting: Counting, theorem: Theorem, preferred: CountingProof
) -> _Evidence | None:
    """That of the first automaton to prove every formula, or else the most."""
    tried: dict[CountingProof, _Evidence] = {}
    for search in rounds(FULL_SEARCH):
        for proof in _automata(counting, preferred):
            if proof not in tried:
                tried[proof] = _Evidence(proof, theorem)
            tried[proof].seek(work_beside(search))
            if not tried[proof].missing:
                return tried[proof]
    return min(tried.values(), key=lambda evidence: len(evidence.missing), default=None)


def _automata(counting: Counting, preferred: CountingProof) -> Iterator[CountingProof]:
    if preferred.offers(Gives.CERTIFICATE):
        yield preferred
    for method in counting.successes(Gives.CERTIFICATE, math.inf):
        yield method.standard_proof()


class _Evidence:
    """The proofs of formulas that have been found on one automaton."""

    def __init__(self, proof: CountingProof, theorem: Theorem) -> None:
        self._proof, self._formulas = proof, formulas_of(theorem)
        automaton = proof.counter_automaton()
        self._table = automaton._table
        known = self._table, automaton._variant.encoding, proof.subject.empty_words
        self._algebraic = substitution.Attempts(partial(algebraic_solution, *known))
        self._exponential = substitution.Attempts(partial(exponential_solution, *known))
        self._proofs: dict[str, Any] = {}
        self._derivation: Derivation | None = None
        self._too_little = 0.0
        """The most work that gave no induction."""
        # Without counters the checker proves a function by itself.
        is_finite = theorem.function is not None and not self._table.counters
        self.missing = [] if is_finite else list(self._formulas)
        if theorem.induction and theorem.induction.recursion is proof.recursion():
            self._induce(math.inf)

    def seek(self, work: float) -> None:
        for formula in list(self.missing):
            if (found := self._proof_of(formula, work)) is not None:
                self._proofs[statement(formula)[0]] = found
                self.missing = [other for other in self.missing if other is not formula]

    def data(self) -> dict[str, Any]:
        sequence = next((one for one in self._formulas if isinstance(one, Recurrent)), None)
        length = max(FEWEST_TERMS, len(sequence.first) if sequence else 0)
        terms = sequence.terms() if sequence else self._proof.terms(length - 1)
        data = self._proof.certificate()
        evidence = {key: data.pop(key) for key in ("states", "nodes")}
        data["terms"] = list(map(int, islice(terms, length)))
        data |= dict(map(statement, self._formulas)) | evidence
        if self._proofs:
            data["proofs"] = self._proofs
        recursion = self._proof.recursion()
        if recursion is not None and self._derivation is not None:
            data["induction"] = induction_data(self._table, recursion, self._derivation)
        return {**header("certificate", self._oldest_version(data)), **data}

    def _oldest_version(self, data: dict[str, Any]) -> int:
        basis, family, *_ = self._proof.subject
        is_in_paper = is_classical(basis, family) and ENCODINGS[data["encoding"]].is_in_paper
        return 1 if is_in_paper and data.keys().isdisjoint({*KEYS[2]} - {*KEYS[1]}) else 2

    def _proof_of(self, formula: Formula, work: float) -> dict[str, Any] | None:
        if isinstance(formula, ExponentialFunction):
            solution = self._exponential.within(substitution.for_an_exponential_function(work))
            return None if solution is None else table_data(solution.table)
        if isinstance(formula, Function) and self._derivation is None:
            solution = self._algebraic.within(substitution.for_an_algebraic_function(work))
            if solution is not None:
                return table_data(solution.table)
        self._induce(work)
        if self._derivation is None:
            return None
        return consequence(formula, operator_of(self._derivation.lines[-1].form))

    def _induce(self, work: float) -> None:
        recursion = self._proof.recursion()
        if recursion is None or self._derivation is not None or work <= self._too_little:
            return
        try:
            with Progress("Writing out the induction", "steps") as progress:
                self._derivation = derivation(
                    recursion, Meter(work * 10**6 / WORK_PER_SECOND, progress)
                )
        except LimitError:
            raise
        except NoAnswerError:
            self._too_little = work
