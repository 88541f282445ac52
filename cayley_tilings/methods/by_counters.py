"""The search for a counter automaton whose states have slots."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar

from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.states.variants import Variant, variants
from cayley_tilings.methods.method import BRIEF_SEARCH, FULL_SEARCH, Method
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.methods.subject import Subject

_STEPS_PER_UNIT = 100
_BRIEF, _FULL = 600, 6000
_FOR_ANOTHER_VARIANT = 30
_LARGE_SIZE = 20


class ByCounters(Method):
    finds: ClassVar[type[CounterProof]] = CounterProof
    _counted_terms = None  # A `Proof` that release 0.4.0 pickled looks this up as it opens.

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self._race: CounterRace[Variant] | None = None

    def entrants(self) -> list[Variant]:
        return variants(self.subject.basis, self.subject.family, self.subject.slot_encodings)

    def applies(self) -> bool:
        return self._race is not None or bool(self.work or self.entrants())

    def advance(self, work: float) -> None:
        race, self._race = self._race, None
        if race is None:
            may_be_a_walk = not self.subject.is_factorial
            race = CounterRace(entrants(self.entrants()), may_be_a_walk)
        winner = race.run(work * _STEPS_PER_UNIT)
        self.work = race.work / _STEPS_PER_UNIT
        self.proof = None if winner is None else self.finds(self.subject, *winner)
        self.exhausted, self._race = race.exhausted, None if race.exhausted else race

    def every_proof(self) -> Iterator[CounterProof]:
        """With a proof: that one, and those of the other variants that close at once."""
        first = self.insist()
        assert isinstance(first, CounterProof)
        yield first
        for variant in self.entrants():
            if variant != first.variant:
                race = CounterRace(entrants([variant]), may_be_a_walk=False)
                if closed := race.run(_FOR_ANOTHER_VARIANT * _STEPS_PER_UNIT):
                    yield self.finds(self.subject, *closed)

    def work_for_proof(self, search: float) -> float:
        return _FULL if search >= FULL_SEARCH else _BRIEF * max(1, search / BRIEF_SEARCH)

    def work_for_size(self, size: int, rival: float) -> float:
        return _BRIEF if size > _LARGE_SIZE else min(_BRIEF, rival / 50)
