"""A counter automaton: polynomial time for any size, and a function if it is a walk."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.counters.recursion import recursion_of
from cayley_tilings.insertion.counters.sampling import Words
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.counters.walks import function_of, marked_function_of
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_merging import member_of, unpacked
from cayley_tilings.methods.known_terms import KnownTerms
from cayley_tilings.methods.method import BRIEF_SEARCH, Function, Method, Sampler, Subject
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.series.differential.recursion import Recursion

Closed = tuple[Variant, CounterTable]

_STEPS_PER_UNIT = 100
_ADDITIONS_PER_UNIT = 7000
_SOLVING_STEPS_PER_UNIT = 10_000
_BRIEF, _FULL = 600, 6000
_LARGE_SIZE = 20


class ByCounters(Method[Closed]):
    proof_name = "counter automaton"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self._race: CounterRace[Variant] | None = None
        self._function: Function | NoAnswerError | None = None
        self._known = KnownTerms(self._counted_terms, subject.lock)

    def entrants(self) -> list[Variant]:
        return self.subject.variants() if self.subject.slot_encodings else []

    def applies(self) -> bool:
        return self._race is not None or bool(self.work or self.entrants())

    def advance(self, work: float) -> None:
        race, self._race = self._race, None
        if race is None:
            may_be_a_walk = not grows_factorially(self.subject.basis, self.subject.family)
            race = CounterRace(entrants(self.entrants()), may_be_a_walk)
        winner = race.run(work * _STEPS_PER_UNIT)
        self.work = race.work / _STEPS_PER_UNIT
        self.proof = winner
        self.exhausted, self._race = race.exhausted, None if race.exhausted else race

    def work_for_proof(self, search: float) -> float:
        return min(_FULL, _BRIEF * max(1, search / BRIEF_SEARCH))

    def work_for_size(self, size: int, rival: float) -> float:
        return _BRIEF if size > _LARGE_SIZE else min(_BRIEF, rival / 50)

    def cost(self, size: int) -> float:
        return 0 if self._closed[1].is_a_walk else self._counting_cost(size)

    def function(self) -> Function:
        if self._function is None:
            try:
                self._function = function_of(self._closed[1], self.subject.empty_words)
            except NoAnswerError as error:
                self._function = NoAnswerError(str(error))
        if isinstance(self._function, NoAnswerError):
            raise NoAnswerError(str(self._function))
        return self._function

    def recursion(self) -> Recursion | None:
        return recursion_of(self._closed[1], self.subject.empty_words)

    def finds_a_walk(self) -> bool:
        return self.succeeds(_BRIEF) and self._closed[1].is_a_walk

    def bivariate_function(self) -> Any:
        variant, table = self._closed
        return marked_function_of(table, self.subject.empty_words, variant.encoding)

    def formula_for(self, size: int) -> Function | None:
        table, cost = self._closed[1], self._counting_cost(size)
        # Solving a walk takes a few units of work for each state, or rarely far more.
        if self._function is None and table.is_a_walk and cost > 2 * len(table.runs):
            with suppress(NoAnswerError):
                most_work = int(cost + _BRIEF) * _SOLVING_STEPS_PER_UNIT
                self._function = function_of(table, self.subject.empty_words, most_work)
        return None if isinstance(self._function, NoAnswerError) else self._function

    def terms(self, size: int) -> Iterator[int]:
        function = self.formula_for(size)
        return self._known.up_to(size) if function is None else function.terms()

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        variant, table = self._closed
        bits = max(islice(self._known.up_to(size), size + 1)).bit_length()
        most = size if most_values is None else most_values
        layers = Counts(table, variant.encoding, size, bits, most).layers()
        yield [self.subject.empty_words]
        for length, layer in enumerate(islice(layers, 1, None), start=1):
            yield unpacked(layer(table.start), bits, min(length, most))

    def sampler(self, size: int) -> Sampler | None:
        variant, table = self._closed
        words = Words(table, variant.encoding, size)
        return (lambda source: member_of(words.sample(source), variant)) if words.total else None

    def record(self) -> dict[str, Any]:
        variant, table = self._closed
        return {
            "method": self.proof_name,
            "symmetry": variant.symmetry,
            "states": len(table.runs),
            "counters": table.counters,
        }

    def failure(self) -> str | None:
        return "no counter automaton was found" if self.work else None

    @property
    def _closed(self) -> Closed:
        assert self.proof is not None
        return self.proof

    def _counting_cost(self, size: int) -> float:
        variant, table = self._closed
        return Counts(table, variant.encoding, size).additions() / _ADDITIONS_PER_UNIT

    def _counted_terms(self, size: int) -> Iterator[int]:
        variant, table = self._closed
        yield self.subject.empty_words
        counts = Counts(table, variant.encoding, size)
        yield from map(counts.members, islice(counts.layers(), 1, None))
