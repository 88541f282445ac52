"""The search for a grammar, in which frozen slots wait on a stack."""

from __future__ import annotations

from cayley_tilings.insertion.stacks.explorer import EXPLORING_PER_UNIT
from cayley_tilings.insertion.stacks.race import GrammarRace
from cayley_tilings.insertion.states.variants import variants
from cayley_tilings.methods.method import BRIEF_SEARCH, Method
from cayley_tilings.methods.proofs.grammar import GrammarProof
from cayley_tilings.methods.subject import Subject

_WITHOUT_A_SEARCH, _BRIEF, _FULL = 100, 1200, 25_000
_LARGE_SIZE = 20


class ByStacks(Method):
    finds = GrammarProof

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self._race: GrammarRace | None = None

    def applies(self) -> bool:
        return self.subject.may_have_a_stack

    def advance(self, work: float) -> None:
        subject = self.subject
        race, self._race = self._race, None
        race = race or GrammarRace(variants(subject.basis, subject.family, subject.slot_encodings))
        winner = race.run(work * EXPLORING_PER_UNIT)
        self.work = race.work / EXPLORING_PER_UNIT
        self.proof = None if winner is None else GrammarProof(subject, *winner)
        self.exhausted, self._race = race.exhausted, None if race.exhausted else race

    def work_for_proof(self, search: float) -> float:
        if not search:
            return _WITHOUT_A_SEARCH
        return min(_FULL, _BRIEF + max(0, search - BRIEF_SEARCH))

    def work_for_size(self, size: int, rival: float) -> float:
        return min(_FULL, rival / 3) if size > _LARGE_SIZE else min(_BRIEF, rival / 10)
