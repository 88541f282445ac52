"""A finite automaton as a proof. All its functions are rational."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from cayley_tilings.errors import NotRegularError
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.automata.minimise import AutomatonPaths, Transitions
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.table import without_counters
from cayley_tilings.insertion.encoding.letters import growth
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.letter_statistics import VARIABLES, Tracker
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_merging import sampler_of
from cayley_tilings.methods.proofs.proof import CountingProof, Gives, Sampler
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.statistics import image_of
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

    def offers(self, wanted: Gives) -> bool:
        is_blind = not ENCODINGS[self.variant.encoding].reads_statistics
        return super().offers(wanted) and not (is_blind and Gives.FUNCTIONS_BY_STATISTICS in wanted)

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
        return islice(self.function_by_values().rows(most_values), size + 1)

    def function_by_values(self) -> MultivariateFunction:
        return self.marked_function(("values",))

    def marked_function(self, statistics: Sequence[str]) -> MultivariateFunction:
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
        variant, table = self.variant, self.table
        if not ENCODINGS[variant.encoding].reads_statistics and tuple(names) != ("values",):
            raise NotRegularError(
                f"{self.subject.title} is regular only in the {variant.encoding} encoding, which "
                "counts only by values"
            )
        tracker = Tracker(variant.encoding, [image_of(name, variant.symmetry) for name in names])
        states = [(0, 1, tracker.start), (table.accepting or 0, 0, tracker.start)]
        numbers, rows = {states[0]: 0, states[1]: 1}, []
        for state, slots, memory in states:
            checkpoint()
            edges = []
            for empty_moves, letter, target in table.next_points(state):
                following, gains = tracker.reads[memory, slots + empty_moves, letter]
                left = slots + empty_moves + growth(letter, variant.encoding)
                reached = (target, left, following) if left else states[1]
                if numbers.setdefault(reached, len(states)) == len(states):
                    states.append(reached)
                edges.append((gains, numbers[reached]))
            rows.append(grouped(edges))
        return rows


def of_the_image(variant: Variant) -> str:
    """The words that follow "automaton" if it reads a symmetry of the class."""
    return "" if variant.symmetry == "identity" else f" of the {variant.symmetry}"
