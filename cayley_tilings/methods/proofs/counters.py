"""A counter automaton as a proof: polynomial time for any size, and often a function."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from cayley_tilings.errors import LimitError, NoAnswerError
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.counts import ADDITIONS_PER_MICROSECOND, Counts
from cayley_tilings.insertion.counters.marked_solving import marked_solution
from cayley_tilings.insertion.counters.recursion import recursion_of
from cayley_tilings.insertion.counters.sampling import Words
from cayley_tilings.insertion.counters.solving import algebraic_solution, exponential_solution
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.counters.walks import function_of, marked_function_of
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_merging import unpacked
from cayley_tilings.methods.decoding import member_of
from cayley_tilings.methods.known_terms import KnownTerms
from cayley_tilings.methods.proofs import substitution
from cayley_tilings.methods.proofs.proof import Gives, Sampler
from cayley_tilings.methods.proofs.with_counters import ProofWithCounters
from cayley_tilings.methods.recurrent_functions import root_of
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.proving.theorem import Argument, Command, Function, Theorem
from cayley_tilings.series.algebraic.marked import Marked
from cayley_tilings.series.differential.meter import OutOfWorkError
from cayley_tilings.series.differential.recursion import Recursion
from cayley_tilings.series.differential.sections import needed_sections
from cayley_tilings.series.exponential.function import ExponentialFunction

if TYPE_CHECKING:
    from cayley_tilings.searching.result import CayleySpecification

_ADDITIONS_PER_UNIT = 1000 * ADDITIONS_PER_MICROSECOND
_SOLVING_STEPS_PER_UNIT = 10_000
_SPARE_WORK_FOR_SOLVING = 600


class CounterProof(ProofWithCounters):
    table: CounterTable
    name = "counter automaton"
    gives = (
        Gives.SAMPLES
        | Gives.TRIANGLE
        | Gives.FUNCTION_BY_VALUES
        | Gives.CERTIFICATE
        | Gives.COUNTER_AUTOMATON
        | Gives.TRANSLATION_TO_RULES
        | Gives.EXPONENTIAL_FUNCTION
    )

    def __init__(self, subject: Subject, variant: Variant, table: CounterTable) -> None:
        super().__init__(subject)
        self.variant, self.table = variant, table
        self._function: Function | NoAnswerError | None = None
        self._known = KnownTerms(self._counted_terms, subject.lock)
        known = table, variant.encoding, subject.empty_words
        self._algebraic = substitution.Attempts(partial(algebraic_solution, *known))
        self._exponential = substitution.Attempts(partial(exponential_solution, *known))
        self._by_substitution: Function | None = None
        self._marked: dict[tuple[tuple[str, ...], float], Marked | str] = {}
        """For some statistics and some work, their function or the reason why there is none."""
        self._recursions: list[Recursion | None] = []

    def terms(self, size: int) -> Iterator[int]:
        function = self.formula_for(size)
        return self._known.up_to(size) if function is None else function.terms()

    def argument(self, theorem: Theorem) -> Argument:
        from cayley_tilings.proving import of_automata

        solution = None
        if theorem.is_solved_exponentially:
            solution = self._exponential.found
        elif theorem.is_solved and theorem.function is self._by_substitution:
            solution = self._algebraic.found
        machine = self.counter_automaton()
        return of_automata.argument(machine, self.variant, theorem, self._command(), solution)

    def is_solvable(self) -> bool:
        return self.table.is_a_walk

    def function(self) -> Function:
        if self._function is None:
            try:
                self._function = function_of(self.table, self.subject.empty_words)
            except NoAnswerError as error:
                self._function = NoAnswerError(str(error))
        if isinstance(self._function, NoAnswerError):
            raise NoAnswerError(str(self._function))
        return self._function

    def function_within(self, work: float) -> Function | None:
        solution = self._algebraic.within(substitution.for_an_algebraic_function(work))
        if solution is None or solution.polynomial is None:
            return None
        if self._by_substitution is None:
            self._by_substitution = root_of(solution.polynomial, solution.terms)
        return self._by_substitution

    def exponential_function(self, work: float) -> ExponentialFunction | None:
        solution = self._exponential.within(substitution.for_an_exponential_function(work))
        return None if solution is None else solution.exponential

    def formula_for(self, size: int) -> Function | None:
        table, cost = self.table, self.counting_cost(size)
        # Solving a walk takes a few units of work for each state, or rarely far more.
        if self._function is None and table.is_a_walk and cost > 2 * len(table.runs):
            with suppress(NoAnswerError):
                most_work = int(cost + _SPARE_WORK_FOR_SOLVING) * _SOLVING_STEPS_PER_UNIT
                self._function = function_of(table, self.subject.empty_words, most_work)
        return None if isinstance(self._function, NoAnswerError) else self._function

    def recursion(self) -> Recursion | None:
        if not self._recursions:
            self._recursions.append(self._smallest_recursion())
        return self._recursions[0]

    def _smallest_recursion(self) -> Recursion | None:
        """Empty moves are summed, and then some counters may be needed only at 0 and 1."""
        whole = recursion_of(self.table, self.subject.empty_words)
        if whole is None or not self.table.has_empty_moves:
            return whole
        smaller = needed_sections(whole)
        return smaller if smaller.ring.variables < whole.ring.variables else whole

    def counting_cost(self, size: int) -> float:
        return Counts(self.table, self.variant.encoding, size).additions() / _ADDITIONS_PER_UNIT

    def record(self) -> dict[str, Any]:
        record = super().record()
        if ENCODINGS[self.variant.encoding].is_in_paper:
            record["method"] = self.name
        return record

    def reference(self, is_solved: bool) -> Command:
        return self._command()

    def sampler(self, size: int) -> Sampler | None:
        words = Words(self.table, self.variant.encoding, size)
        if not words.total:
            return None
        return lambda source: member_of(words.sample(source), self.variant)

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        bits = max(islice(self._known.up_to(size), size + 1)).bit_length()
        most = size if most_values is None else most_values
        layers = Counts(self.table, self.variant.encoding, size, bits, most).layers()
        yield [self.subject.empty_words]
        for length, layer in enumerate(islice(layers, 1, None), start=1):
            yield unpacked(layer(self.table.start), bits, min(length, most))

    def carries(self, statistics: Sequence[str]) -> bool:
        tracker = self.variant.tracker(statistics)
        return tracker is not None and tracker.is_bounded

    def marked_function(self, statistics: Sequence[str], work: float) -> Marked:
        key = tuple(statistics), min(work, substitution.MOST_FOR_STATISTICS)
        if key not in self._marked:
            try:
                self._marked[key] = self._solved_with_marks(*key)
            except LimitError:
                raise
            except OutOfWorkError:
                self._marked[key] = f"its {self._kind} was not solved with the work allowed"
            except NoAnswerError as error:
                self._marked[key] = f"its {self._kind} was not solved: {error}"
        if isinstance(found := self._marked[key], str):
            raise NoAnswerError(found)
        return found

    def _solved_with_marks(self, statistics: Sequence[str], work: float) -> Marked:
        known = self.table, self.variant.encoding, self.subject.empty_words
        tracker = self.variant.tracker(statistics)
        if tracker is None or not tracker.is_bounded:
            missing = " or ".join(name for name in statistics if not self.carries([name]))
            raise NoAnswerError(f"its states cannot carry {missing}")
        if self.subject.is_factorial:
            raise NoAnswerError("the class grows too fast for an algebraic function")
        if self.table.is_a_walk and not self.table.ends and tuple(statistics) == ("values",):
            return marked_function_of(self.table, self.subject.empty_words, self.variant.encoding)
        # This is many times quicker, and there is no hope without it.
        if not self.table.is_a_walk and self.function_within(work) is None:
            raise NoAnswerError(
                "no table of algebraic functions was found, even without statistics"
            )
        return marked_solution(*known, tracker, substitution.for_statistics(work))

    def certificate(self) -> dict[str, Any]:
        from cayley_tilings.proving import certificate

        return certificate.of_counter_automaton(self.subject.basis, self.variant, self.table)

    def counter_automaton(self) -> CounterAutomaton:
        return CounterAutomaton(self.variant, self.table)

    def specification(self) -> CayleySpecification | None:
        from cayley_tilings.methods.search import by_counters

        return by_counters(self.subject.basis, self.subject.family, self.variant)

    def _command(self) -> Command:
        """The one that prints this automaton, and not that of another encoding."""
        encoding = self.variant.encoding
        is_classical = FAMILIES[self.subject.family].is_classical
        is_first = is_classical or encoding == self.subject.encodings[0]
        is_usual = self.subject.has_every_encoding and ENCODINGS[encoding].is_in_paper and is_first
        chosen = () if is_usual else ("--encoding", encoding)
        return Command("automaton", self.subject.basis, ("--counters", *chosen))

    def _counted_terms(self, size: int) -> Iterator[int]:
        yield self.subject.empty_words
        counts = Counts(self.table, self.variant.encoding, size)
        yield from map(counts.members, islice(counts.layers(), 1, None))
