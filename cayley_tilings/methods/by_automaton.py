"""The minimal automaton of a regular encoding."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice
from typing import Any

from cayley_tilings.automata.minimise import Transitions
from cayley_tilings.automata.paths import AutomatonPaths
from cayley_tilings.automata.race import AutomatonRace
from cayley_tilings.encoding.letters import EncodingName, counts_a_value
from cayley_tilings.encoding.regularity import regular_encodings, require_regular, why_not_regular
from cayley_tilings.errors import NotRegularError
from cayley_tilings.methods.by_merging import sampler_of
from cayley_tilings.methods.method import Method, Sampler, Subject
from cayley_tilings.series.rational.bivariate import BivariateFunction
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.walks import marked_walk_function
from cayley_tilings.states.variants import Variant, variants

Built = tuple[Variant, Transitions]

_STATES_PER_UNIT = 10
_HEAD_START = 30
_LARGE_SIZE = 30


class ByAutomaton(Method[Built]):
    """The proof is the automaton of the variant that wins the race, unless one of the class itself
    was asked for before."""

    proof_name = "automaton"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        regular = regular_encodings(subject.basis, subject.family)
        self.regular = tuple(name for name in regular if name in subject.encodings)
        self._race: AutomatonRace | None = None
        self._winner: Built | None = None
        self._own: dict[EncodingName | None, Built] = {}
        self._function: RationalFunction | None = None
        self._paths: dict[Variant, AutomatonPaths] = {}

    def applies(self) -> bool:
        return bool(self.regular)

    def advance(self, work: float) -> None:
        basis, family = self.subject.basis, self.subject.family
        race, self._race = self._race or AutomatonRace(variants(basis, family, self.regular)), None
        winner = race.run(work * _STATES_PER_UNIT)
        self.work = race.work / _STATES_PER_UNIT
        self._winner, self._race = winner, None if winner else race
        self.proof = self.proof or winner

    def work_for_proof(self, search: float) -> float:
        return math.inf

    def work_for_size(self, size: int, rival: float) -> float:
        return math.inf if size > _LARGE_SIZE else _HEAD_START + 3 * rival

    def function(self) -> RationalFunction:
        if self._function is None:
            table = (self.proof or self.winner())[1]
            self._function = table.function() + RationalFunction(self.subject.empty_words)
        return self._function

    def bivariate_function(self) -> BivariateFunction:
        variant, table = self.proof or self.winner()
        if table.accepting is None:
            return BivariateFunction.constant(self.subject.empty_words)
        marked = [[counts_a_value(x, variant.encoding) for x in row] for row in table.letters]
        function = marked_walk_function(table.targets, marked, 0, table.accepting)
        return function.plus(self.subject.empty_words)

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        return islice(self.bivariate_function().rows(most_values), size + 1)

    def sampler(self, size: int) -> Sampler | None:
        winner = self.winner()
        return sampler_of(self.paths(winner), winner[0], size)

    def record(self) -> dict[str, Any]:
        variant, table = self.proof or self.winner()
        states = len(table.targets)
        return {"method": variant.encoding, "symmetry": variant.symmetry, "states": states}

    def paths(self, built: Built) -> AutomatonPaths:
        if built[0] not in self._paths:
            self._paths[built[0]] = AutomatonPaths(built[1])
        return self._paths[built[0]]

    def winner(self) -> Built:
        """The automaton of the variant that wins the race, which is always the same one."""
        self.require_regular()
        while self._winner is None:
            self.advance(math.inf)
        return self._winner

    def own(self, encoding: EncodingName | None) -> Built:
        """An automaton of the class itself, and not of a symmetry."""
        basis, family = self.subject.basis, self.subject.family
        if encoding not in self._own:
            if encoding:
                require_regular(basis, encoding, family)
            self.require_regular()
            names = [encoding] if encoding else self.regular
            entrants = [Variant(name, "identity", basis, family) for name in names]
            built = [b for b in (self._winner, *self._own.values()) if b and [b[0]] == entrants]
            while not built:
                built += filter(None, [AutomatonRace(entrants).run()])
            self._own[encoding] = built[0]
            self.proof = self.proof or built[0]
        return self._own[encoding]

    def require_regular(self) -> None:
        basis, family, encodings, _ = self.subject
        if len(encodings) == 1:
            require_regular(basis, encodings[0], family)
        if not self.regular:
            reasons = "; ".join(f"{e}: {why_not_regular(basis, e, family)}" for e in encodings)
            raise NotRegularError(
                f"{self.subject.title} has no regular insertion encoding ({reasons})"
            )
