"""The minimal automaton of a regular encoding."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from cayley_tilings.errors import NotRegularError
from cayley_tilings.insertion.automata.minimise import AutomatonPaths, Transitions
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.encoding.letters import EncodingName, growth
from cayley_tilings.insertion.encoding.regularity import (
    is_undecided,
    regular_encodings,
    require_regular,
    why_not_regular,
)
from cayley_tilings.insertion.states.letter_statistics import VARIABLES, Tracker
from cayley_tilings.insertion.states.variants import Variant, variants
from cayley_tilings.methods.by_merging import sampler_of
from cayley_tilings.methods.method import BRIEF_SEARCH, SMALL_SIZE, Method, Sampler, Subject
from cayley_tilings.patterns.statistics import image_of
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.graphs import WeightedRow, grouped
from cayley_tilings.series.rational.multivariate import MultivariateFunction
from cayley_tilings.series.rational.walks import weighted_walk_function
from cayley_tilings.support.budget import checkpoint

Built = tuple[Variant, Transitions]

_STATES_PER_UNIT = 10
_HEAD_START = 30
_LARGE_SIZE = 30
_BRIEF_IF_UNDECIDED, _FULL_IF_UNDECIDED = 150, 3000


class ByAutomaton(Method[Built]):
    """The proof is the automaton of the variant that wins the race, unless one of the class itself
    was asked for before."""

    proof_name = "automaton"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        regular = regular_encodings(subject.basis, subject.family)
        self.regular = tuple(name for name in regular if name in subject.encodings)
        self.is_undecided = bool(subject.slot_encodings) and is_undecided(*subject[:2])
        """No theorem says if the horizontal encoding is regular, so it is tried for a while."""
        self._race: AutomatonRace | None = None
        self._winner: Built | None = None
        self._own: dict[EncodingName | None, Built] = {}
        self._function: RationalFunction | None = None
        self._paths: dict[Variant, AutomatonPaths] = {}

    def applies(self) -> bool:
        return bool(self.regular) or self.is_undecided

    def advance(self, work: float) -> None:
        basis, family = self.subject.basis, self.subject.family
        entrants = variants(basis, family, self.regular or ["horizontal"])
        race = self._race or AutomatonRace(entrants, self.subject.has_a_long_pattern)
        self._race = None
        winner = race.run(work * _STATES_PER_UNIT)
        self.work = race.work / _STATES_PER_UNIT
        self._winner, self._race = winner, None if winner else race
        self.proof = self.proof or winner

    def work_for_proof(self, search: float) -> float:
        if self.regular:
            # A theorem promises the automaton, but with long patterns it can be out of all reach.
            is_brief = 0 < search <= BRIEF_SEARCH and self.subject.has_a_long_pattern
            return BRIEF_SEARCH if is_brief else math.inf
        return min(_FULL_IF_UNDECIDED, _BRIEF_IF_UNDECIDED * max(1, search / BRIEF_SEARCH))

    def work_for_size(self, size: int, rival: float) -> float:
        if self.is_undecided:
            return _BRIEF_IF_UNDECIDED * (size > SMALL_SIZE)
        return math.inf if size > _LARGE_SIZE else _HEAD_START + 3 * rival

    def is_finite(self, search: float = 0) -> bool:
        """Whether there is an automaton, by a theorem or because one was found."""
        return bool(self.regular) or self.succeeds(self.work_for_proof(search))

    def function(self) -> RationalFunction:
        if self._function is None:
            table = (self.proof or self.winner())[1]
            self._function = table.function() + RationalFunction(self.subject.empty_words)
        return self._function

    def bivariate_function(self) -> MultivariateFunction:
        return self.marked_function(("values",))

    def marked_function(self, names: Sequence[str]) -> MultivariateFunction:
        """With one of `VARIABLES` for each of the named statistics."""
        rows, variables = self.weighted_rows(names), VARIABLES[: len(names) + 1]
        return weighted_walk_function(rows, 0, 1, variables).plus(self.subject.empty_words)

    def weighted_rows(self, names: Sequence[str]) -> list[WeightedRow]:
        """The automaton with a tracker's memory in each state. Its words lead from 0 to 1."""
        variant, table = self.proof or self.winner()
        tracker = Tracker(variant.encoding, [image_of(name, variant.symmetry) for name in names])
        states = [(0, 1, tracker.start), (table.accepting or 0, 0, tracker.start)]
        numbers, rows = {states[0]: 0, states[1]: 1}, []
        for state, slots, memory in states:
            checkpoint()
            edges = []
            for letter, target in zip(table.letters[state], table.targets[state], strict=True):
                following, gains = tracker.reads[memory, slots, letter]
                left = slots + growth(letter, variant.encoding)
                reached = (target, left, following) if left else states[1]
                if numbers.setdefault(reached, len(states)) == len(states):
                    states.append(reached)
                edges.append((gains, numbers[reached]))
            rows.append(grouped(edges))
        return rows

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        return islice(self.bivariate_function().rows(most_values), size + 1)

    def sampler(self, size: int) -> Sampler | None:
        winner = self.winner()
        return sampler_of(self.paths(winner), winner[0], size)

    def record(self) -> dict[str, Any]:
        variant, table = self.proof or self.winner()
        states = len(table.targets)
        return {"method": variant.encoding, "symmetry": variant.symmetry, "states": states}

    def failure(self) -> str | None:
        return "its automaton is finite, but was not finished" if self.regular else None

    def paths(self, built: Built) -> AutomatonPaths:
        if built[0] not in self._paths:
            self._paths[built[0]] = AutomatonPaths(built[1])
        return self._paths[built[0]]

    def winner(self) -> Built:
        """The automaton of the variant that wins the race, which is always the same one."""
        self.require_finite()
        while self._winner is None:
            self.advance(math.inf)
        return self._winner

    def own(self, encoding: EncodingName | None) -> Built:
        """An automaton of the class itself, and not of a symmetry."""
        basis, family = self.subject.basis, self.subject.family
        if encoding not in self._own:
            if encoding and not self.is_undecided:
                require_regular(basis, encoding, family)
            self.require_finite()
            names = (encoding,) if encoding else self.regular or self.subject.slot_encodings
            entrants = [Variant(name, "identity", basis, family) for name in names]
            known = (b for b in (self._winner, *self._own.values()) if b and [b[0]] == entrants)
            # If it is undecided, only a symmetry is known to be regular.
            work = _FULL_IF_UNDECIDED * _STATES_PER_UNIT if self.is_undecided else None
            while not (built := next(known, None) or AutomatonRace(entrants).run(work)):
                require_regular(basis, "horizontal", family)
            self._own[encoding], self.proof = built, self.proof or built
        return self._own[encoding]

    def require_finite(self) -> None:
        if self.is_finite(math.inf):
            return
        basis, family, encodings = *self.subject[:2], self.subject.slot_encodings
        if not encodings:
            raise NotRegularError(
                f"{self.subject.title} is read by the alphabet encoding, which has only automata "
                "with counters"
            )
        if len(encodings) == 1:
            require_regular(basis, encodings[0], family)
        reasons = "; ".join(f"{e}: {why_not_regular(basis, e, family)}" for e in encodings)
        raise NotRegularError(f"{self.subject.title} has no regular insertion encoding ({reasons})")
