"""A specification from the schedule of general packs. The searcher is imported only when needed."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING, Any

from cayley_tilings.insertion.encoding.regularity import all_encodings_of
from cayley_tilings.methods.method import BRIEF_SEARCH, Function, Method, Sampler, Subject
from cayley_tilings.patterns.basis import is_classical
from cayley_tilings.support.arguments import LONGEST_ORDINARY_PATTERN
from cayley_tilings.support.budget import reserve_addresses

if TYPE_CHECKING:
    from cayley_tilings.methods.search import Schedule
    from cayley_tilings.searching.result import CayleySpecification
    from cayley_tilings.series.differential.recursion import Recursion

_ADDRESSES_FOR_IMPORTS = 250 * 2**20
"""The searcher imports numpy if it is there, which ends the process if it cannot map so much."""
_TRACKED_COUNTS_PER_UNIT = 100_000
_WITHOUT_FUSION = 3000
"""The work for a second search, if fusion gave equations that are not solved."""
_WORK_TO_BEGIN = 100
"""About that of the first rules, which cannot be paused."""


class BySearch(Method["CayleySpecification"]):
    proof_name = "specification"

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self._schedule: Schedule | None = None
        self._untracked: CayleySpecification | None = None
        self._may_do_without_fusion = True

    def applies(self) -> bool:
        basis, family, encodings, _ = self.subject
        return encodings == all_encodings_of(family) and is_classical(basis, family)

    def advance(self, work: float) -> None:
        if "comb_spec_searcher" not in sys.modules:
            reserve_addresses(_ADDRESSES_FOR_IMPORTS)
        from cayley_tilings.methods.search import Schedule

        schedule = self._schedule = self._schedule or Schedule(*self.subject[:2])
        found = schedule.advance(work)
        self.work = schedule.work
        self.proof, self.exhausted = found, schedule.exhausted
        if found is not None:
            self._schedule = None  # It holds every tiling that was seen.

    def work_for_proof(self, search: float) -> float:
        return self._affordable(search)

    def work_for_size(self, size: int, rival: float) -> float:
        return self._affordable(BRIEF_SEARCH) if rival > BRIEF_SEARCH else 0

    def _affordable(self, work: float) -> float:
        """A search is charged for each obstruction, however long. But a point splits a long one
        into many, which are then compared, and the time grows about as the cube of the length."""
        if not self.subject.has_a_long_pattern:
            return work
        work /= (self.subject.longest / LONGEST_ORDINARY_PATTERN) ** 3
        return work if work >= _WORK_TO_BEGIN else 0

    def cost(self, size: int) -> float:
        return 0 if self._found.has_generating_function() else math.inf

    def counting_cost(self, size: int) -> float:
        tracked = [len(rule.comb_class.extra_parameters) for rule in self._found]
        return float(len(tracked) * size ** (max(tracked) + 1)) / _TRACKED_COUNTS_PER_UNIT

    def recursion(self) -> Recursion | None:
        from cayley_tilings.specifications.recursion import recursion_of

        rules = self._found._rules
        return None if rules is None else recursion_of(rules)

    def function(self) -> Function:
        return self.specification()._function

    def specification(self) -> CayleySpecification:
        """With a proof: one that gives the generating function, if that is soon found."""
        if self._may_do_without_fusion and not self._found.has_generating_function():
            from cayley_tilings.methods.search import Schedule

            self._untracked = Schedule(*self.subject[:2], fusion=False).advance(_WITHOUT_FUSION)
            self._may_do_without_fusion = False
        return self._untracked or self._found

    def formula_for(self, size: int) -> Function | None:
        return self._found._function if self._found.has_generating_function() else None

    def terms(self, size: int) -> Iterator[int]:
        if (function := self.formula_for(size)) is not None:
            return function.terms()
        return map(self._found.count_objects_of_size, count())

    def sampler(self, size: int) -> Sampler | None:
        found = self._found
        if not found.count_objects_of_size(size):
            return None
        return lambda source: found.random_sample_object_of_size(size, seed=source).patt

    def record(self) -> dict[str, Any]:
        tracked = any(rule.comb_class.extra_parameters for rule in self._untracked or self._found)
        return {"method": "tracked specification" if tracked else "specification"}

    def failure(self) -> str | None:
        return None if self._schedule is None else self._schedule.tried()

    @property
    def _found(self) -> CayleySpecification:
        assert self.proof is not None
        return self.proof
