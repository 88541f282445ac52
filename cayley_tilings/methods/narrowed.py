"""A class that is counted by only some of the methods, or by one proof that is in hand."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.states.variants import variants
from cayley_tilings.methods import requested
from cayley_tilings.methods.by_automaton import ByAutomaton
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.by_induction import Induced
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import Method
from cayley_tilings.methods.proofs.automaton import AutomatonProof
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.methods.proofs.proof import CountingProof, Gives
from cayley_tilings.methods.proofs.specification import SpecificationProof
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.basis import require_classical
from cayley_tilings.support.arguments import one_of

PROOF_METHODS = ("automaton", "counters", "grammar", "specification")
_STATES_FOR_A_RIVAL, _STEPS_FOR_A_RIVAL = 300, 4000
"""An automaton that is small enough to print is nearly always found with so little work."""


class Narrowed(Counting):
    """Unlike a `Counting`, it takes an encoding to mean any automaton in that encoding."""

    def __init__(self, whole: Counting, method: str | None = None) -> None:
        super().__init__(whole.basis, whole.family, whole._encoding)
        self.wants_an_automaton = False
        self.may_induce = True
        self.options: tuple[str, ...] = ()
        """Those with which `prove` narrows the class in this way."""
        if self._encoding is not None:
            self.options += "--encoding", self._encoding
        if method is not None:
            self.options += "--method", one_of(method, "method", PROOF_METHODS)
        if method == "automaton":
            self._methods = [one for one in self._methods if isinstance(one, ByAutomaton)]
        elif method == "counters":
            self._methods = [one for one in self._methods if isinstance(one, ByCounters)]
        elif method == "grammar":
            self._methods = self.offering(Gives.GRAMMAR)
        elif self._encoding is not None:
            self._methods = self.offering(Gives.COUNTER_AUTOMATON)

    def keep_only(self, proof: CountingProof) -> None:
        self._methods = [_InHand(self.subject, proof)]

    def small_automata(self) -> Iterator[AutomatonProof | CounterProof]:
        """One for each encoding and symmetry that its methods finish with little work."""
        subject = self.subject
        for method in [] if subject.has_a_long_pattern else self._methods:
            if isinstance(method, ByAutomaton):
                for variant in variants(
                    self.basis, self.family, subject.regular or subject.hopeful
                ):
                    if built := AutomatonRace([variant]).run(_STATES_FOR_A_RIVAL):
                        yield AutomatonProof(subject, *built)
                if subject.regular:
                    return
            elif isinstance(method, ByCounters) and method.applies():
                for entrant in entrants(method.entrants()):
                    if closed := CounterRace([entrant], False).run(_STEPS_FOR_A_RIVAL):
                        yield method.finds(subject, *closed)

    def _induce(
        self, proof: CountingProof, search: float, for_function: bool = False
    ) -> Induced | None:
        return super()._induce(proof, search, for_function) if self.may_induce else None


class _InHand(Method):
    def __init__(self, subject: Subject, proof: CountingProof) -> None:
        super().__init__(subject)
        self.proof, self.finds = proof, type(proof)  # type: ignore[misc]

    def applies(self) -> bool:
        return True

    def advance(self, work: float) -> None:
        """There is nothing left to find."""


def narrowed(whole: Counting, method: str | None, specification: Any) -> Narrowed:
    """The class with only the proofs that a user allows, or an error that says why it has none."""
    counting = Narrowed(whole, method)
    if specification is not None and method not in (None, "specification"):
        raise InvalidInputError(f"a specification does not go with the method {method}")
    if specification is not None or method == "specification":
        if counting._encoding is not None:
            raise InvalidInputError("a specification does not go with an encoding")
        if specification is None:
            rules = requested.specification(whole, None)
        else:
            rules = _checked(specification, counting.subject)
            counting.options = "--specification", "rules.json"
        counting.keep_only(SpecificationProof(counting.subject, rules))
    elif method == "grammar":
        requested.grammar(counting)
    elif method == "automaton":
        try:
            with counting.lock:
                counting.insist_on(Gives.AUTOMATON)
        except NoAnswerError as error:
            raise type(error)(f"{error}; the method counters may find a proof") from None
    return counting


def _checked(given: Any, subject: Subject) -> Any:
    """The rules of a user's search as one of our specifications. They must be those of this class,
    determine its counts, and give its first terms."""
    from comb_spec_searcher import CombinatorialSpecification

    from cayley_tilings.gridded.tiling import CayleyTiling
    from cayley_tilings.methods.search import checked
    from cayley_tilings.searching.result import CayleySpecification

    if not isinstance(given, CombinatorialSpecification):
        raise InvalidInputError(
            f"a specification must be the result of a search, and not {type(given).__name__}"
        )
    basis, family = subject.basis, subject.family
    require_classical(basis, family, "a specification", InvalidInputError)
    root = CayleyTiling.from_string(basis, family)
    if given.root != root:
        raise InvalidInputError(
            f"the specification is not that of {subject.title}: its root must be the tiling of "
            "that class, with nothing tracked"
        )
    parents = {rule.comb_class for rule in given}
    children: Iterable[Any] = (child for rule in given for child in rule.children)
    if not all(tiling in parents or tiling.is_empty() for tiling in (root, *children)):
        raise InvalidInputError("a tiling of the specification has no rule")
    return checked(CayleySpecification(root, list(given), group_equiv=False), basis, family)
