"""The search for a proof of a related class, from which a theorem carries the terms."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice

from cayley_tilings.methods.method import BRIEF_SEARCH, FULL_SEARCH, Method, rounds
from cayley_tilings.methods.proofs.proof import CountingProof, Gives
from cayley_tilings.methods.proofs.related import EquivalentProof, FlatStepsProof, Lender
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.equivalences import Chain, allowing_flat_steps, equivalents

Lend = Callable[[Basis, bool], Lender]
"""From a basis, and whether that class may borrow in its turn, to its `Counting`."""

_NO_SEARCH = 1
"""The work that stands for what each related class deserves without a search."""
_LARGE_SIZE = 20
_DEAR_TERMS = 2500
_MOST_EQUIVALENTS = 6
_SHARE = 1 / 5
"""Of the class's own search, for all its equivalents together."""


class ByTheorem(Method):
    """Its `work` is the length of the search that has been passed on to the related classes."""

    def __init__(self, subject: Subject, lend: Lend, own_methods: Sequence[Method]) -> None:
        super().__init__(subject)
        self._lend, self._own_methods = lend, own_methods

    @abstractmethod
    def _borrowed(self, search: float) -> CountingProof | None: ...

    def advance(self, work: float) -> None:
        total = self.work + work
        for search in (0, *rounds(total - 1)) if total - 1 > _NO_SEARCH else (0,):
            self.proof = self._borrowed(search)
            if self.proof is not None:
                self.work = search
                return
        self.work = total

    def work_for_proof(self, search: float) -> float:
        return max(search, _NO_SEARCH)

    def work_for_size(self, size: int, rival: float) -> float:
        if self._has_its_own_proof():
            return _NO_SEARCH if rival > _DEAR_TERMS else 0
        if rival > BRIEF_SEARCH:
            return BRIEF_SEARCH
        return _NO_SEARCH if size > _LARGE_SIZE or rival > _DEAR_TERMS else 0

    def failure(self) -> str | None:
        return "no related class got a proof either" if self.work else None

    def _has_its_own_proof(self, search: float = math.inf) -> bool:
        """One that so long a search finds, whatever more has been spent before."""
        found = (method for method in self._own_methods if method.proof is not None)
        return any(method.work <= method.work_for_proof(search) for method in found)


class ByFlatSteps(ByTheorem):
    finds = FlatStepsProof

    def applies(self) -> bool:
        return allowing_flat_steps(self.subject.basis, self.subject.family) is not None

    def _borrowed(self, search: float) -> CountingProof | None:
        step = allowing_flat_steps(self.subject.basis, self.subject.family)
        assert step is not None
        lender = self._lend(step.basis, True)
        return FlatStepsProof(self.subject, step, lender) if lender.prove(search) else None


class ByEquivalence(ByTheorem):
    """The least bases are tried first, since rising patterns have a proof most often."""

    finds = EquivalentProof

    def __init__(self, subject: Subject, lend: Lend, own_methods: Sequence[Method]) -> None:
        super().__init__(subject, lend, own_methods)
        self._to_solve: CountingProof | None = None

    def applies(self) -> bool:
        return not self.subject.has_a_long_pattern and bool(self._chains)

    def work_for_proof(self, search: float) -> float:
        """Beside the class's own proof, only a long search for a formula looks at the others."""
        if self._has_its_own_proof(search):
            return _NO_SEARCH if search > BRIEF_SEARCH else 0
        return min(FULL_SEARCH, super().work_for_proof(search))

    def proof_to_solve(self) -> CountingProof:
        if self._to_solve is None:
            first = self.insist()
            self._to_solve = first if first.is_solvable() else self._solvable() or first
        return self._to_solve

    @cached_property
    def _chains(self) -> list[Chain]:
        found = equivalents(self.subject.basis, self.subject.family)
        return list(islice(found.values(), _MOST_EQUIVALENTS))

    def _borrowed(self, search: float) -> CountingProof | None:
        for chain in self._chains:
            lender = self._lend(chain[-1].basis, False)
            if proof := lender.prove(self._share_of(search)):
                return EquivalentProof(self.subject, chain, lender, proof)
        return None

    def _solvable(self) -> CountingProof | None:
        search = 0 if self._has_its_own_proof() else self._share_of(BRIEF_SEARCH)
        for chain in self._chains:
            lender = self._lend(chain[-1].basis, False)
            for method in lender.successes(Gives.TERMS, search):
                if (proof := method.proof_to_solve()).is_solvable():
                    return EquivalentProof(self.subject, chain, lender, proof)
        return None

    def _share_of(self, search: float) -> float:
        return _SHARE * search / len(self._chains)
