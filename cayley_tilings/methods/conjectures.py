"""Guessing from the terms of a class. No proved answer depends on this module."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice

from cayley_tilings.guessing.conjecture import Conjecture, ProvedFunction, conjecture_from
from cayley_tilings.methods.by_merging import ByMerging
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import BRIEF_SEARCH, SMALL_SIZE, Function
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.basis import is_classical, title
from cayley_tilings.series.algebraic.function import written_polynomial
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.arguments import whole_number

USUAL_SIZE = 300
"""Without a size, this is where the terms stop if they come cheaply."""
MAX_SIZE = 10_000
_SEARCH_WORK = 1000
_COUNTING_WORK = 2000
_STYLES: tuple[Style, ...] = ("text", "sympy", "latex")


def conjecture(counting: Counting, size: int | None = None) -> Conjecture:
    """From the terms of sizes 0 to `size`, or as many as a fixed amount of work gives."""
    if size is not None:
        size = whole_number(size, "the size", most=MAX_SIZE)
    function = counting.function_if_found(_SEARCH_WORK)
    found = _conjecture(counting, size, function)
    # A guessed function suggests that a longer search would find a proof.
    if (
        function is None
        and found.generating_function
        and (function := counting.function_if_found())
    ):
        return _conjecture(counting, size, function)
    return found


def _conjecture(counting: Counting, size: int | None, function: Function | None) -> Conjecture:
    if size is None and isinstance(function, RationalFunction):
        coefficients = len(function.numerator) + len(function.denominator)
        size = min(MAX_SIZE, max(USUAL_SIZE, 3 * coefficients))
    if size is None and function is None:
        terms = _terms_within(counting, _COUNTING_WORK, USUAL_SIZE)
    else:
        terms = counting.first_terms(USUAL_SIZE if size is None else size)
    later = list(islice(function.terms(), len(terms), len(terms) + USUAL_SIZE)) if function else []
    factorial: bool | None = grows_factorially(counting.basis, counting.family)
    if not factorial and not is_classical(counting.basis, counting.family):
        factorial = None  # With adjacency the basis does not decide it.
    unseen = any(len(pattern) >= len(terms) for pattern in counting.basis)
    return replace(
        conjecture_from(terms, factorial=factorial, later=later),
        name=title(counting.basis, counting.family),
        proved_function=None if function is None else _proved(function),
        notes=("the basis has a pattern too long to affect these terms",) * unseen,
    )


def _terms_within(counting: Counting, work: float, most: int) -> list[int]:
    """The terms up to the largest size, at most `most`, that about so much work reaches."""
    with counting.lock:
        method = counting.fastest(most, BRIEF_SEARCH, strictly=True)  # Too little for a search.
    if not isinstance(method, ByMerging):
        affordable = (size for size in range(most, SMALL_SIZE, -1) if method.cost(size) <= work)
        return counting.first_terms(next(affordable, min(most, SMALL_SIZE)))
    merging, terms = ByMerging(counting.subject), []
    for term in islice(merging.terms(most), most + 1):
        terms.append(term)
        if merging.work > work / 2:  # The next size would cost as much again.
            break
    return terms


def _proved(function: Function) -> ProvedFunction:
    return ProvedFunction(
        {style: function.written(style) for style in _STYLES},
        {style: written_polynomial(function, style) for style in _STYLES},
        float(function.growth_rate()),
    )
