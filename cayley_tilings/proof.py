"""The proof of a class's enumeration, as users get it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.methods import certifying
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.findings import Findings
from cayley_tilings.methods.method import search_work
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.patterns.basis import title
from cayley_tilings.proving.article import article
from cayley_tilings.proving.statement import TERMS
from cayley_tilings.proving.theorem import Theorem
from cayley_tilings.support.budget import limits, seconds_left
from cayley_tilings.support.progress import waiting

_SECONDS_FOR_WRITING = 10
"""Kept from a time limit, but at most half of it, and at least a fifth."""


class Proof:
    """A short article that states how many members a class has of each size, and proves it.

    Printing it gives the article as text, and a notebook shows it with pictures. Make one with
    `Av.proof`.

    >>> from cayley_tilings import Av
    >>> proof = Av("12").proof()
    >>> proof
    <proof for Av(12), by its automaton>
    >>> print(proof)
    The enumeration of Av(12)
    ...
    Theorem. Let a(n) be the number of Cayley permutations of size n that avoid 12. Then
    <BLANKLINE>
        sum of a(n) x^n = (1 - x)/(1 - 2x)
    ...
    """

    def __init__(
        self, _counting: Counting, _method: str | None = None, _specification: Any = None
    ) -> None:
        self._basis, self._family = _counting.basis, _counting.family
        self._counting = _counting
        """Only kept to save work on the certificate, and never pickled."""
        with _counting.lock:
            found = _findings(_counting)
            proof = found.proof
            assert proof is not None
            self._kind = proof.name
            try:
                theorem = found.theorem()
                self._document = article(theorem, proof.argument(theorem), _terms(theorem, proof))
            except TimeLimitError as error:
                done = f"a proof was found for {_counting.subject.title}"
                raise type(error)(f"{done}, but its article was not written: {error}") from None

    def to_latex(self) -> str:
        """A whole document, which needs only the packages `amsmath` and `tikz`."""
        return self._document.latex()

    def certificate(self, *, timeout: float | None = None) -> dict[str, Any]:
        """A dict that `json` can write and `cayley-tilings verify` checks. It raises a
        `NoAnswerError` for a class that the checker does not cover."""
        with limits(timeout=timeout), waiting():
            return certifying.certificate(self._counting)

    def _repr_html_(self) -> str:
        return self._document.html()

    def __repr__(self) -> str:
        return f"<proof for {title(self._basis, self._family)}, by its {self._kind}>"

    def __str__(self) -> str:
        return self._document.text()

    def __getstate__(self) -> dict[str, Any]:
        return {
            "basis": self._basis,
            "family": self._family,
            "kind": self._kind,
            "document": self._document,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_found" in state:  # Release 0.4.0 stored its machinery, which is dropped here.
            counting, method, *_ = state["_found"]
            state = {
                "basis": counting.basis,
                "family": counting.family,
                "kind": method.finds.name,
                "document": state["_document"],
            }
        self._basis, self._family = state["basis"], state["family"]
        self._kind, self._document = state["kind"], state["document"]
        self._counting = Counting(self._basis, self._family)


def _findings(counting: Counting) -> Findings:
    """A proof, with any formula that a brief attempt gives. With a time limit the attempt goes on
    for most of it."""
    found = Findings(counting, search_work())
    refusal = f"no proof was found for {counting.subject.title}"
    try:
        found.seek_a_proof()
    except TimeLimitError as error:
        raise type(error)(f"{refusal}: {error}") from None
    if found.proof is None:
        raise NoAnswerError(f"{refusal}: {counting.failure()}")
    left, timeout = seconds_left(), None
    if left < math.inf:
        timeout = max(1e-9, left - max(left / 5, min(left / 2, _SECONDS_FOR_WRITING)))
    with suppress(TimeLimitError), limits(timeout=timeout):
        found.seek_a_formula(briefly=timeout is None)
        found.seek_an_exponential_function()
    return found


def _terms(theorem: Theorem, proof: CountingProof) -> Iterator[int]:
    if theorem.induction:
        return theorem.induction.sequence.terms()
    return theorem.function.terms() if theorem.function else proof.terms(TERMS - 1)
