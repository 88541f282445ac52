"""The search for the minimal automaton of a regular encoding."""

from __future__ import annotations

import math

from cayley_tilings.errors import NoAnswerError, NotRegularError
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.regularity import (
    is_regular,
    require_regular,
    why_not_regular,
)
from cayley_tilings.insertion.states.variants import Variant, variants
from cayley_tilings.methods.method import BRIEF_SEARCH, Method
from cayley_tilings.methods.proofs.automaton import AutomatonProof
from cayley_tilings.methods.proofs.proof import SMALL_SIZE, CountingProof
from cayley_tilings.methods.subject import Subject

_STATES_PER_UNIT = 10
_HEAD_START = 30
_LARGE_SIZE = 30
_BRIEF_IF_UNDECIDED, _FULL_IF_UNDECIDED = 150, 3000


class ByAutomaton(Method):
    """The proof is the automaton of the variant that wins the race, unless one of the class itself
    was asked for before. Without a regular encoding of the paper, others are tried a while."""

    finds = AutomatonProof

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self._hopeful = () if subject.regular else subject.hopeful
        self._race: AutomatonRace | None = None
        self._winner: AutomatonProof | None = None
        self._own: dict[EncodingName | None, AutomatonProof] = {}

    def applies(self) -> bool:
        return bool(self.subject.regular or self._hopeful)

    def advance(self, work: float) -> None:
        basis, family = self.subject.basis, self.subject.family
        entrants = variants(basis, family, self.subject.regular or self._hopeful)
        race = self._race or AutomatonRace(entrants, self.subject.has_a_long_pattern)
        self._race = None
        built = race.run(work * _STATES_PER_UNIT)
        self.work = race.work / _STATES_PER_UNIT
        if built is None:
            self._race = race
        else:
            self._winner = AutomatonProof(self.subject, *built)
            self.proof = self.proof or self._winner

    def work_for_proof(self, search: float) -> float:
        if self.subject.regular:
            # A theorem promises the automaton, but with long patterns it can be out of all reach.
            is_brief = 0 < search <= BRIEF_SEARCH and self.subject.has_a_long_pattern
            return BRIEF_SEARCH if is_brief else math.inf
        return min(_FULL_IF_UNDECIDED, _BRIEF_IF_UNDECIDED * max(1, search / BRIEF_SEARCH))

    def work_for_size(self, size: int, rival: float) -> float:
        if self._hopeful:
            return _BRIEF_IF_UNDECIDED if size > SMALL_SIZE else 0
        return math.inf if size > _LARGE_SIZE else _HEAD_START + 3 * rival

    def failure(self) -> str | None:
        """That a class is not regular is no failure of the search."""
        return "its automaton is finite, but was not finished" if self.subject.regular else None

    def insist(self) -> CountingProof:
        self._require_finite()
        return super().insist()

    def standard_proof(self) -> AutomatonProof:
        self._require_finite()
        while self._winner is None:
            self.advance(math.inf)
        return self._winner

    def own_proof(self, encoding: EncodingName | None) -> AutomatonProof:
        if encoding not in self._own:
            self._own[encoding] = self._of_the_class_itself(encoding)
            self.proof = self.proof or self._own[encoding]
        return self._own[encoding]

    def _of_the_class_itself(self, encoding: EncodingName | None) -> AutomatonProof:
        basis, family = self.subject.basis, self.subject.family
        names = (encoding,) if encoding else self.subject.regular or self._hopeful
        verdicts = [is_regular(basis, name, family) for name in names]
        if False in verdicts:
            require_regular(basis, names[0], family)
        if not any(verdicts):
            self._require_finite()
        entrants = [Variant(name, "identity", basis, family) for name in names]
        for known in (self._winner, *self._own.values()):
            if known and [known.variant] == entrants:
                return known
        # If it is undecided, only a symmetry is known to be regular.
        work = _FULL_IF_UNDECIDED * _STATES_PER_UNIT if not any(verdicts) else None
        while not (built := AutomatonRace(entrants).run(work)):
            require_regular(basis, names[0], family)
        return AutomatonProof(self.subject, *built)

    def _require_finite(self) -> None:
        if self.subject.regular or self.attempt(self.work_for_proof(math.inf)):
            return
        basis, family, encodings = *self.subject[:2], self.subject.slot_encodings
        if any(is_regular(basis, name, family) for name in encodings):
            raise NoAnswerError(f"the automaton of {self.subject.title} was not finished")
        if not encodings:
            raise NotRegularError(
                f"{self.subject.title} is read by the alphabet encoding, which has only automata "
                "with counters"
            )
        if len(encodings) == 1:
            require_regular(basis, encodings[0], family)
        reasons = "; ".join(f"{e}: {why_not_regular(basis, e, family)}" for e in encodings)
        known = "known " if self._hopeful else ""
        error = NoAnswerError if encodings[0] in self._hopeful else NotRegularError
        raise error(f"{self.subject.title} has no {known}regular insertion encoding ({reasons})")
