"""A grammar with counters as a proof: polynomial time for any size."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import islice

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.counters.solving import Allowance
from cayley_tilings.insertion.stacks.counts import STEPS_PER_UNIT, StackCounts
from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.stacks.sampling import GrammarWords
from cayley_tilings.insertion.stacks.solving import (
    FOR_THE_KIND_OF_EQUATIONS,
    TOO_LARGE,
    grammar_solution,
)
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_merging import unpacked
from cayley_tilings.methods.decoding import member_of
from cayley_tilings.methods.known_terms import KnownTerms
from cayley_tilings.methods.proofs import substitution
from cayley_tilings.methods.proofs.proof import Gives, Sampler
from cayley_tilings.methods.proofs.with_counters import ProofWithCounters
from cayley_tilings.methods.subject import Subject
from cayley_tilings.proving.theorem import Argument, Command, Function, Theorem

_TRIAL_SIZES = 12, 16


class GrammarProof(ProofWithCounters):
    table: GrammarTable
    name = "grammar"
    gives = Gives.SAMPLES | Gives.TRIANGLE | Gives.GRAMMAR
    may_be_linear = False
    how_it_is_solved = "from the equations of"

    def __init__(self, subject: Subject, variant: Variant, table: GrammarTable) -> None:
        super().__init__(subject)
        self.variant, self.table = variant, table
        self._known = KnownTerms(self._counted_terms, subject.lock)
        solve = partial(grammar_solution, variant, table, subject.empty_words)
        self._attempts = substitution.Attempts(solve)

    def terms(self, size: int) -> Iterator[int]:
        function = self.formula_for(size)
        return self._known.up_to(size) if function is None else function.terms()

    def argument(self, theorem: Theorem) -> Argument:
        from cayley_tilings.proving import of_grammar_functions, of_grammars

        found, solution = self._attempts.found, []
        if theorem.is_solved and found is not None:
            solution = list(of_grammar_functions.solution(self.table, found))
        return of_grammars.argument(self.variant, self.table, theorem, solution)

    def is_solvable(self) -> bool:
        return not self.table.counters

    def function(self) -> Function:
        """With counters it gets only enough work to learn whether more could help."""
        function = self._solved(math.inf if self.is_solvable() else FOR_THE_KIND_OF_EQUATIONS)
        if function is None:
            raise NoAnswerError(self._attempts.obstacle or TOO_LARGE)
        return function

    def function_within(self, work: float) -> Function | None:
        return self._solved(substitution.for_an_algebraic_function(work).table)

    def formula_for(self, size: int) -> Function | None:
        """Solving may take as long as counting would."""
        if self._attempts.found is None and self.is_solvable() and size > _TRIAL_SIZES[-1]:
            self._solved(self.counting_cost(size) * substitution.MICROSECONDS_PER_UNIT)
        return None if self._attempts.found is None else self._attempts.found.function

    def why_no_recursion(self) -> str:
        return "the equations of its grammar are not linear"

    def counting_cost(self, size: int) -> float:
        """As if the work grew like the power of the size that two small sizes suggest."""
        (small, large), (less, more) = _TRIAL_SIZES, self._trial_work
        exponent = math.log(more / less) / math.log(large / small)
        return float(more * (size / large) ** exponent / STEPS_PER_UNIT)

    def reference(self, is_solved: bool) -> Command:
        chosen = () if self.subject.has_every_encoding else ("--encoding", self.variant.encoding)
        return Command("grammar", self.subject.basis, chosen)

    def sampler(self, size: int) -> Sampler | None:
        words = GrammarWords(StackCounts(self.table, self.variant.encoding), size)
        if not words.total:
            return None
        return lambda source: member_of(words.sample(source), self.variant)

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        bits = max(islice(self._known.up_to(size), size + 1)).bit_length() + 1
        counts = StackCounts(self.table, self.variant.encoding, bits)
        yield [self.subject.empty_words]
        for length in range(1, size + 1):
            yield unpacked(counts.next_term(), bits, length)

    def _solved(self, microseconds: float) -> Function | None:
        solution = self._attempts.within(Allowance(0, microseconds))
        return None if solution is None else solution.function

    @cached_property
    def _trial_work(self) -> list[int]:
        counts, work = StackCounts(self.table, self.variant.encoding), []
        for size in _TRIAL_SIZES:
            while counts.size < size:
                counts.next_term()
            work.append(counts.work + size)
        return work

    def _counted_terms(self, size: int) -> Iterator[int]:
        yield self.subject.empty_words
        counts = StackCounts(self.table, self.variant.encoding)
        while True:
            yield counts.next_term()
