"""Guessing from the terms of a class. No proved answer depends on this module."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from cayley_tilings.guessing.conjecture import (
    Conjecture,
    ProvedFunction,
    ProvedRecurrence,
    conjecture_from,
    growth_alone,
)
from cayley_tilings.guessing.growth import Bounds
from cayley_tilings.methods.by_induction import Induced
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.findings import find
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.basis import Basis, is_classical, title
from cayley_tilings.patterns.equivalences import grounds
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.proving.theorem import Function
from cayley_tilings.series.algebraic.function import written_polynomial
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.formulas.function_recurrence import written_recurrence
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.support.arguments import whole_number
from cayley_tilings.support.budget import seconds_left

USUAL_SIZE = 300
"""Without a size, this is where the terms stop if they come cheaply."""
MAX_SIZE = 10_000
_SEARCH_WORK = 1000
_COUNTING_WORK = 2000
_STYLES: tuple[Style, ...] = ("text", "sympy", "latex")


def conjecture(
    counting: Counting, size: int | None = None, reached: list[int] | None = None
) -> Conjecture:
    """From the terms of sizes 0 to `size`, or as many as a fixed amount of work gives. They are put
    in `reached` as they come, so that they outlive a limit."""
    if size is not None:
        size = whole_number(size, "the size", most=MAX_SIZE)
    terms = [] if reached is None else reached
    if size is not None and seconds_left() < math.inf:  # The terms matter more than the search.
        terms.extend(_terms(counting, size, None))

    def with_terms(search: float) -> Conjecture:
        proved = find(counting, search)
        function, induced = proved.function, proved.induced
        exponential = counting.known_exponential_function if proved.exponential_function else None
        formula = function or induced or exponential
        terms.extend(islice(_terms(counting, size, formula), len(terms), None))
        return of_terms(counting, terms, function, induced, exponential)

    found = with_terms(_SEARCH_WORK)
    # A guessed formula suggests that a longer search would find a proof.
    if found.generating_function and not found.proved_function and counting.function_if_found():
        return with_terms(BRIEF_SEARCH)
    if (
        found.recurrence
        and not (found.proved_function or found.proved_recurrence)
        and counting.induced(BRIEF_SEARCH)
    ):
        return with_terms(BRIEF_SEARCH)
    if (
        found.exponential_generating_function
        and not (found.proved_function or found.proved_exponential_function)
        and counting.prove(BRIEF_SEARCH)
        and counting.exponential_functions(BRIEF_SEARCH)
    ):
        return with_terms(BRIEF_SEARCH)
    return found


def of_terms(
    counting: Counting,
    terms: list[int],
    function: Function | None = None,
    induced: Induced | None = None,
    exponential: ExponentialFunction | None = None,
) -> Conjecture:
    """What the first terms of a class suggest, and its basis and its formulas do not rule out."""
    exact = function or (induced.sequence if induced else exponential)
    later = list(islice(exact.terms(), len(terms), len(terms) + USUAL_SIZE)) if exact else []
    unseen = any(len(pattern) >= len(terms) for pattern in counting.basis)
    notes = ["the basis has a pattern too long to affect these terms"] if unseen else []
    if theorems := counting.theorems():
        notes.append(f"the terms and what is proved rest on a related class: {grounds(theorems)}")
    proved, root = None, None
    if not function:
        root = exponential or (induced.exponential_function if induced else None)
        proved = ProvedRecurrence(written_recurrence(induced.sequence), root) if induced else None
    return replace(
        conjecture_from(terms, bounds=_bounds(counting.basis, counting.family), later=later),
        name=title(counting.basis, counting.family),
        proved_function=None if function is None else _proved(function),
        notes=tuple(notes),
        proved_recurrence=proved,
        proved_exponential_function=root,
    )


def growth_of(counting: Counting, sequence: Recurrent, size: int) -> Conjecture:
    """Only the growth, for a class whose recurrence is proved."""
    terms = sequence.beginning(max(size + 1, len(sequence.first)))
    proved = ProvedRecurrence(written_recurrence(sequence))
    return growth_alone(terms, proved, _bounds(counting.basis, counting.family))


def _terms(
    counting: Counting, size: int | None, formula: Function | Induced | ExponentialFunction | None
) -> Iterator[int]:
    if size is None and formula is None:
        return counting.affordable_terms(_COUNTING_WORK, USUAL_SIZE)
    if size is None:
        size = USUAL_SIZE
        if isinstance(formula, RationalFunction):
            coefficients = len(formula.numerator) + len(formula.denominator)
            size = min(MAX_SIZE, max(size, 3 * coefficients))
    if isinstance(formula, ExponentialFunction):
        return islice(formula.terms(size), size + 1)
    return islice(counting.terms(size), size + 1)


def _bounds(basis: Basis, family: Family) -> Bounds:
    """A class lies within its family. A factorial one has a copy of each permutation of size n, of
    that size or, outside the family of all Cayley permutations, of size 2n."""
    if grows_factorially(basis, family):
        return Bounds(
            (1, 1) if FAMILIES[family].is_unrestricted else (0.5, 0.5**0.5), FAMILIES[family].growth
        )
    # With adjacency, a class can be factorial without such copies.
    return Bounds((0, 0), (0, math.inf) if is_classical(basis, family) else FAMILIES[family].growth)


def _proved(function: Function) -> ProvedFunction:
    return ProvedFunction(
        {style: function.written(style) for style in _STYLES},
        {style: written_polynomial(function, style) for style in _STYLES},
        float(function.growth_rate()),
    )
