"""A specification as a proof."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING, Any

from cayley_tilings.methods.proofs.proof import CountingProof, Gives, Sampler
from cayley_tilings.methods.subject import Subject
from cayley_tilings.proving.theorem import Argument, Command, Function, Theorem

if TYPE_CHECKING:
    from cayley_tilings.searching.result import CayleySpecification
    from cayley_tilings.series.differential.recursion import Recursion

_TRACKED_COUNTS_PER_UNIT = 100_000


class SpecificationProof(CountingProof):
    name = "specification"
    gives = Gives.SAMPLES | Gives.SPECIFICATION

    def __init__(self, subject: Subject, rules: CayleySpecification) -> None:
        super().__init__(subject)
        self.rules = rules

    def terms(self, size: int) -> Iterator[int]:
        if self.is_solvable():
            return self.function().terms()
        return map(self.rules.count_objects_of_size, count())

    def argument(self, theorem: Theorem) -> Argument:
        from cayley_tilings.proving import of_specifications

        return of_specifications.argument(self.rules, theorem, Command("spec", theorem.basis))

    def is_solvable(self) -> bool:
        return self.rules.has_generating_function()

    def function(self) -> Function:
        return self.rules._function

    def recursion(self) -> Recursion | None:
        from cayley_tilings.specifications.recursion import recursion_of

        numbered = self.rules._rules
        return None if numbered is None else recursion_of(numbered)

    def why_no_recursion(self) -> str:
        return "the equations of its specification are not linear"

    def counting_cost(self, size: int) -> float:
        tracked = [len(rule.comb_class.extra_parameters) for rule in self.rules]
        return float(len(tracked) * size ** (max(tracked) + 1)) / _TRACKED_COUNTS_PER_UNIT

    def cost(self, size: int) -> float:
        """Without a formula it is the last resort."""
        return 0 if self.is_solvable() else math.inf

    def record(self) -> dict[str, Any]:
        tracked = any(rule.comb_class.extra_parameters for rule in self.rules)
        return {"method": "tracked specification" if tracked else "specification"}

    def reference(self, is_solved: bool) -> Command | None:
        return None if is_solved else Command("spec", self.subject.basis)

    def sampler(self, size: int) -> Sampler | None:
        if not self.rules.count_objects_of_size(size):
            return None
        return lambda source: self.rules.random_sample_object_of_size(size, seed=source).patt

    def specification(self) -> CayleySpecification:
        return self.rules
