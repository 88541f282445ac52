"""Proofs that a theorem carries over from a related class. They give only what it carries."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from itertools import accumulate, islice
from operator import sub
from typing import Any, Protocol

from flint import fmpz_poly

from cayley_tilings.methods.by_induction import Induced, search_beside
from cayley_tilings.methods.method import Method
from cayley_tilings.methods.proofs.proof import CountingProof, Gives
from cayley_tilings.methods.recurrent_functions import root_of
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.equivalences import Chain, Step
from cayley_tilings.proving.theorem import Argument, Function, Theorem
from cayley_tilings.series.algebraic.function import AlgebraicFunction, polynomial_of
from cayley_tilings.series.differential.recursion import Recursion
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.integers import printable
from cayley_tilings.support.budget import checkpoint


class Lender(Protocol):
    """The `Counting` of the related class. It shares the borrower's lock."""

    subject: Subject

    @property
    def proof(self) -> CountingProof | None: ...
    @property
    def known_function(self) -> Function | None: ...
    @property
    def induction_behind_function(self) -> Induced | None: ...
    def prove(self, search: float) -> CountingProof | None: ...
    def successes(self, wanted: Gives, search: float) -> Iterator[Method]: ...
    def terms(self, size: int) -> Iterator[int]: ...
    def function(self, search: float) -> Function: ...
    def function_if_found(self, search: float) -> Function | None: ...
    def cited_steps(self) -> Chain: ...


class RelatedProof(CountingProof):
    """The `chain` leads from the class to that of the `lender`, which has the `original` proof."""

    name = "related class"

    def __init__(self, subject: Subject, chain: Chain, lender: Lender) -> None:
        super().__init__(subject)
        self.chain, self.lender = chain, lender

    @property
    @abstractmethod
    def original(self) -> CountingProof: ...

    def cited_steps(self) -> Chain:
        return (*self.chain, *self.lender.cited_steps())

    def counting_cost(self, size: int) -> float:
        return self.original.counting_cost(size)

    def cost(self, size: int) -> float:
        return self.original.cost(size)

    def record(self) -> dict[str, Any]:
        method = self.original.record()["method"].removesuffix(f" of a {self.name}")
        if Gives.AUTOMATON in self.original.gives:
            method += " automaton"
        return {"method": f"{method} of a {self.name}"}

    def outline(self) -> str:
        return f"the {self.name} {self.lender.subject.title}, by its {self.original.outline()}"

    @abstractmethod
    def lent(self, theorem: Theorem) -> Theorem:
        """The theorem of the related class, from which one of this class follows."""

    def argument(self, theorem: Theorem) -> Argument:
        from cayley_tilings.proving import of_theorems

        lent = self.lent(theorem)
        return of_theorems.argument(self.chain, lent, self.original.argument(lent))


class EquivalentProof(RelatedProof):
    """One proof of a class with the same terms. Every step keeps the number of distinct values."""

    gives = Gives.TRIANGLE | Gives.EXPONENTIAL_FUNCTION

    def __init__(self, subject: Subject, chain: Chain, lender: Lender, proof: CountingProof):
        super().__init__(subject, chain, lender)
        self._original = proof

    @property
    def original(self) -> CountingProof:
        return self._original

    def terms(self, size: int) -> Iterator[int]:
        return self.original.terms(size)

    def lent(self, theorem: Theorem) -> Theorem:
        return theorem._replace(basis=self.lender.subject.basis)

    def offers(self, wanted: Gives) -> bool:
        return super().offers(wanted) and self.original.offers(wanted)

    def is_solvable(self) -> bool:
        return self.original.is_solvable()

    def function(self) -> Function:
        return self.original.function()

    def function_within(self, work: float) -> Function | None:
        return self.original.function_within(work)

    def exponential_function(self, work: float) -> ExponentialFunction | None:
        return self.original.exponential_function(work)

    def formula_for(self, size: int) -> Function | None:
        return self.original.formula_for(size)

    def recursion(self) -> Recursion | None:
        return self.original.recursion()

    def why_no_recursion(self) -> str:
        return f"for {self.lender.subject.title}, {self.original.why_no_recursion()}"

    def triangle_rows(self, size: int, most_values: int | None) -> Iterator[list[int]]:
        return self.original.triangle_rows(size, most_values)


class FlatStepsProof(RelatedProof):
    """For a class that forbids <11>: the terms and the function of the class that allows it."""

    def __init__(self, subject: Subject, step: Step, lender: Lender) -> None:
        super().__init__(subject, (step,), lender)
        self._function: Function | None = None

    @property
    def original(self) -> CountingProof:
        proof = self.lender.proof
        assert proof is not None, "it is made once the lender has one"
        return proof

    def terms(self, size: int) -> Iterator[int]:
        return terms_without_flat_steps(self.lender.terms(size))

    def lent(self, theorem: Theorem) -> Theorem:
        function, induced = self.lender.known_function, self.lender.induction_behind_function
        induction = None if induced is None else induced.for_an_article()
        basis, family, *_ = self.lender.subject
        return Theorem(basis, family, function, None, induction)

    def is_solvable(self) -> bool:
        return self.lender.known_function is not None or self.original.is_solvable()

    def function(self) -> Function:
        if self._function is None:
            self._function = function_without_flat_steps(self.lender.function(0))
        return self._function

    def function_within(self, work: float) -> Function | None:
        is_found = self.lender.function_if_found(search_beside(work)) is not None
        return self.function() if is_found else None

    def formula_for(self, size: int) -> Function | None:
        is_found = self.is_solvable() and self.lender.function_if_found(0) is not None
        return self.function() if is_found else None

    def why_no_recursion(self) -> str:
        return "only terms and ordinary functions are carried from the class with flat steps"


def terms_without_flat_steps(terms: Iterator[int]) -> Iterator[int]:
    """The coefficients of F(x/(1 + x)). From size 1 they are the repeated differences of F's.

    >>> list(terms_without_flat_steps(iter([1, 1, 3, 12, 56, 284])))
    [1, 1, 2, 7, 28, 121]
    """
    yield next(terms)
    differences: list[int] = []
    for term in terms:
        checkpoint()
        differences = list(accumulate(differences, sub, initial=term))
        yield printable(differences[-1])


def function_without_flat_steps(function: Function) -> Function:
    """F(x/(1 + x)). Its polynomial is irreducible too, since the substitution can be undone, and
    its root is singled out by as many terms."""
    polynomial, x = polynomial_of(function), fmpz_poly([0, 1])
    degree = max(coefficient.degree() for coefficient in polynomial)
    powers = [x**k * (1 + x) ** (degree - k) for k in range(degree + 1)]
    composed = [
        sum((c * power for c, power in zip(one.coeffs(), powers, strict=False)), fmpz_poly())
        for one in polynomial
    ]
    length = 2 * len(function.identifying_terms()) if isinstance(function, AlgebraicFunction) else 0
    return root_of(composed, list(islice(terms_without_flat_steps(function.terms()), length)))
