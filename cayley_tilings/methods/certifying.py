"""The certificate of a class: an automaton, and the proofs of its formulas."""

from __future__ import annotations

import math
from itertools import islice
from typing import Any

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.proofs.proof import CountingProof, Gives
from cayley_tilings.proving.theorem import Function, Theorem
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.stored import header


def certificate(
    counting: Counting, theorem: Theorem | None = None, preferred: CountingProof | None = None
) -> dict[str, Any]:
    """A dict that `json` can write and the checker reads, or a `NoAnswerError` with the reason."""
    from cayley_tilings.proving.certificate import why_not_covered

    refusal = f"there is no certificate for {counting.subject.title}"
    if reason := why_not_covered(counting.basis, counting.family):
        raise NoAnswerError(f"{refusal}: {reason}")
    with counting.lock:
        with counting.searching():
            method = next(counting.successes(Gives.CERTIFICATE, math.inf), None)
        if method is not None:
            proof = method.standard_proof()
            terms = list(map(int, islice(proof.terms(20), 21)))
            function = proof.function() if proof.is_solvable() else None
            return {
                **header("certificate"),
                "terms": terms,
                **_formula(function),
                **proof.certificate(),
            }
    raise NoAnswerError(
        f"{refusal}: no automaton was found, with or without counters, and "
        "the checker covers neither specifications nor any other kind of proof"
    )


def _formula(function: Function | None) -> dict[str, Any]:
    if function is None:
        return {}
    if isinstance(function, RationalFunction):
        top, bottom = map(_coefficients, (function.numerator, function.denominator))
        return {"function": {"numerator": top, "denominator": bottom}}
    return {"equation": list(map(_coefficients, function.polynomial))}


def _coefficients(polynomial: Any) -> list[int]:
    return list(map(int, polynomial.coeffs()))
