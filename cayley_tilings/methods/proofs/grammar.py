"""A grammar with counters as a proof: polynomial time for any size."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any

from cayley_tilings.errors import LimitError, NoAnswerError
from cayley_tilings.insertion.stacks.counts import STEPS_PER_UNIT, StackCounts
from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.stacks.sampling import GrammarWords
from cayley_tilings.insertion.stacks.solving import algebraic_function
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_merging import unpacked
from cayley_tilings.methods.decoding import member_of
from cayley_tilings.methods.known_terms import KnownTerms
from cayley_tilings.methods.proofs.automaton import of_the_image
from cayley_tilings.methods.proofs.proof import CountingProof, Gives, Sampler
from cayley_tilings.methods.subject import Subject
from cayley_tilings.proving.theorem import Argument, Function, Theorem

_TRIAL_SIZES = 12, 16
_SOLVING_STEPS_PER_UNIT = 10_000


class GrammarProof(CountingProof):
    name = "grammar"
    gives = Gives.SAMPLES | Gives.TRIANGLE | Gives.GRAMMAR

    def __init__(self, subject: Subject, variant: Variant, table: GrammarTable) -> None:
        super().__init__(subject)
        self.variant, self.table = variant, table
        self._known = KnownTerms(self._counted_terms, subject.lock)
        self._function: Function | NoAnswerError | None = None

    def terms(self, size: int) -> Iterator[int]:
        function = self.formula_for(size)
        return self._known.up_to(size) if function is None else function.terms()

    def argument(self, theorem: Theorem) -> Argument:
        from cayley_tilings.proving import of_grammars

        return of_grammars.argument(self.variant, self.table, theorem)

    def is_solvable(self) -> bool:
        return not self.table.counters

    def function(self) -> Function:
        if self._function is None:
            try:
                self._function = algebraic_function(*self._grammar)
            except LimitError:
                raise
            except NoAnswerError as error:
                self._function = NoAnswerError(str(error))
        if isinstance(self._function, NoAnswerError):
            raise NoAnswerError(str(self._function))
        return self._function

    def formula_for(self, size: int) -> Function | None:
        """Solving may take as long as counting would."""
        if self._function is None and self.is_solvable() and size > _TRIAL_SIZES[-1]:
            with suppress(NoAnswerError):
                most_work = int(self.counting_cost(size)) * _SOLVING_STEPS_PER_UNIT
                self._function = algebraic_function(*self._grammar, most_work)
        return None if isinstance(self._function, NoAnswerError) else self._function

    def why_no_recursion(self) -> str:
        return "the equations of its grammar are not linear"

    def counting_cost(self, size: int) -> float:
        """As if the work grew like the power of the size that two small sizes suggest."""
        (small, large), (less, more) = _TRIAL_SIZES, self._trial_work
        exponent = math.log(more / less) / math.log(large / small)
        return float(more * (size / large) ** exponent / STEPS_PER_UNIT)

    def record(self) -> dict[str, Any]:
        return {
            "method": f"{self.variant.encoding} {self.name}",
            "symmetry": self.variant.symmetry,
            "states": len(self.table.runs),
            "counters": self.table.counters,
        }

    def outline(self) -> str:
        sizes = f"states: {len(self.table.runs)}, counters: {self.table.counters}"
        return f"{super().outline()}{of_the_image(self.variant)}, {sizes}"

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

    @property
    def _grammar(self) -> tuple[Variant, GrammarTable, int]:
        return self.variant, self.table, self.subject.empty_words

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
