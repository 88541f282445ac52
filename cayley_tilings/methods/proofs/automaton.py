"""A finite automaton as a proof. All its functions are rational."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from operator import add
from typing import Any

from cayley_tilings.errors import NotRegularError
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.automata.minimise import AutomatonPaths, Transitions
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.table import without_counters
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.events import Event
from cayley_tilings.insertion.states.letter_statistics import VARIABLES
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_merging import sampler_of
from cayley_tilings.methods.proofs.proof import CountingProof, Gives, Sampler
from cayley_tilings.methods.subject import Subject
from cayley_tilings.proving.theorem import Argument, Command, Theorem
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.graphs import WeightedRow, grouped
from cayley_tilings.series.rational.multivariate import MultivariateFunction
from cayley_tilings.series.rational.walks import total_weight_function, weighted_walk_function
from cayley_tilings.support.budget import checkpoint


class AutomatonProof(CountingProof):
    name = "automaton"
    gives = (
        Gives.SAMPLES
        | Gives.TRIANGLE
        | Gives.FUNCTION_BY_VALUES
        | Gives.FUNCTIONS_BY_STATISTICS
        | Gives.CERTIFICATE
        | Gives.AUTOMATON
        | Gives.COUNTER_AUTOMATON
    )

    def __init__(self, subject: Subject, variant: Variant, table: Transitions) -> None:
        super().__init__(subject)
        self.variant, self.table = variant, table
        self._function: RationalFunction | None = None
        self._paths: AutomatonPaths | None = None

    def terms(self, size: int) -> Iterator[int]:
        return self.function().terms()

    def argument(self, theorem: Theorem) -> Argument:
        from cayley_tilings.proving import of_automata

        command = Command("automaton", self.variant.basis, ("--encoding", self.variant.encoding))
        return of_automata.argument(self.automaton(), self.variant, theorem, command)

    def is_solvable(self) -> bool:
        return True

    def function(self) -> RationalFunction:
        if self._function is None:
            self._function = self.table.function() + RationalFunction(self.subject.empty_words)
        return self._function

    def counting_cost(self, size: int) -> float:
        return 0

    def record(self) -> dict[str, Any]:
        encoding, symmetry, *_ = self.variant
        record = {"method": encoding, "symmetry": symmetry, "states": len(self.table.targets)}
        if ENCODINGS[encoding].is_in_paper:
            record[encoding] = True  # It is regular, even if no theorem said so.
        return record

    def outline(self) -> str:
        states = len(self.table.targets)
        return f"{self.variant.encoding} automaton{of_the_image(self.variant)}, states: {states}"

    def reference(self, is_solved: bool) -> None:
        return None

    def sampler(self, size: int) -> Sampler | None:
        return sampler_of(self.paths(), self.variant, size)

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        return islice(self.marked_function(("values",)).rows(most_values), size + 1)

    def carries(self, statistics: Sequence[str]) -> bool:
        tracker = self.variant.tracker(statistics)
        return tracker is not None and tracker.is_bounded

    def marked_function(self, statistics: Sequence[str], work: float = 0) -> MultivariateFunction:
        rows, variables = self._weighted_rows(statistics), VARIABLES[: len(statistics) + 1]
        return weighted_walk_function(rows, 0, 1, variables).plus(self.subject.empty_words)

    def total_function(self, statistic: str) -> RationalFunction:
        return total_weight_function(self._weighted_rows((statistic,)), 0, 1)

    def certificate(self) -> dict[str, Any]:
        from cayley_tilings.proving import certificate

        basis = self.subject.basis
        return certificate.of_automaton(basis, self.variant, self.table)

    def automaton(self) -> Automaton:
        variant = self.variant
        return Automaton(variant.basis, variant.family, variant.encoding, self.table)

    def paths(self) -> AutomatonPaths:
        if self._paths is None:
            self._paths = AutomatonPaths(self.table)
        return self._paths

    def counter_automaton(self) -> CounterAutomaton:
        return CounterAutomaton(self.variant, without_counters(self.table, self.variant.encoding))

    def _weighted_rows(self, names: Sequence[str]) -> list[WeightedRow]:
        """The automaton with a tracker's memory in each state. Its words lead from 0 to 1."""
        encoding, table, tracker = self.variant.encoding, self.table, self.variant.tracker(names)
        if tracker is None or not tracker.is_bounded:
            raise NotRegularError(f"its automaton is finite, but {self.variant.why_not_counted()}")
        states = [(0, 1, tracker.start), (table.accepting or 0, 0, tracker.start)]
        numbers, rows = {states[0]: 0, states[1]: 1}, []
        for source in states:
            edges, without_a_point = [], [(source, (0,) * len(names))]
            for (state, slots, memories), gained in without_a_point:
                checkpoint()
                for letter, target in zip(table.letters[state], table.targets[state], strict=True):
                    event = Event.of_letter(letter, slots, encoding)
                    for following, gains in tracker.read(memories, event):
                        total, left = tuple(map(add, gained, gains)), event.slots_left
                        reached = (target, left, following) if left else states[1]
                        if event.is_empty:
                            without_a_point.append((reached, total))
                        elif left or tracker.accepts(following):
                            if numbers.setdefault(reached, len(states)) == len(states):
                                states.append(reached)
                            edges.append((total, numbers[reached]))
            rows.append(grouped(edges))
        return rows


def of_the_image(variant: Variant) -> str:
    """The words that follow "automaton" if it reads a symmetry of the class."""
    return "" if variant.symmetry == "identity" else f" of the {variant.symmetry}"
