"""Whose proof a class has borrowed, for a certificate."""

from __future__ import annotations

from typing import Any, NamedTuple

from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.methods.proofs.related import RelatedProof


class Loan(NamedTuple):
    counting: Counting
    """That of the class at the end of the chain. It shares the borrower's lock."""
    proof: CountingProof
    """That class's own proof."""
    steps: list[dict[str, Any]]
    """Each has a `kind`, the `basis` that it leads to, a `statement` and a `citation` or None. Only
    the first can be of the kind "flat steps", and no other kind changes the terms."""


def loan_of(counting: Counting, proof: CountingProof | None = None) -> Loan | None:
    """For a proof of the class, by default the one in hand; None unless that is borrowed.

    >>> from cayley_tilings.patterns.basis import as_basis
    >>> counting = Counting(as_basis("1432"), "cayley")
    >>> loan = loan_of(counting, counting.prove(0))
    >>> loan.counting.subject.title, [step["kind"] for step in loan.steps]
    ('Av(1234)', ['symmetry', 'monotone prefix'])
    """
    proof, steps = proof or counting.proof, []
    while isinstance(proof, RelatedProof):
        steps += [step.to_jsonable(counting.family) for step in proof.chain]
        assert isinstance(proof.lender, Counting)
        counting, proof = proof.lender, proof.original
    return Loan(counting, proof, steps) if proof and steps else None
