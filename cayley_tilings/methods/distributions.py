"""How statistics are distributed over a class: by size, as a function, and on average."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any

from cayley_tilings.errors import InvalidInputError, NoAnswerError, NotRegularError
from cayley_tilings.insertion.states.letter_statistics import ring_of
from cayley_tilings.insertion.states.variants import TermRace
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.patterns.statistics import as_statistics
from cayley_tilings.series.formulas.linear import closed_form
from cayley_tilings.series.integers import printable
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.arguments import MAX_SINGLE_TERM_SIZE, whole_number

Statistic = str
Statistics = Statistic | Iterable[Statistic]
Distribution = list[int] | dict[tuple[int, ...], int]
"""For one statistic the counts by value, from 0 to the largest that occurs. For several, the count
of each tuple of values that occurs, in increasing order."""

MAX_SIZE = 2000
_LARGEST_MERGED = 40
"""Up to this size, merging the states of a regular class is faster than finding its function."""


def distributions(counting: Counting, statistics: object, size: object) -> Iterator[Distribution]:
    """For sizes 0 to `size`, each as soon as it is known."""
    names, last = as_statistics(statistics), whole_number(size, "the size", most=MAX_SIZE)
    if names == ("values",):  # Every method that gives terms can mark this one.
        return map(_without_final_zeros, counting.triangle_rows(last))
    return map(_distribution, islice(_polynomials(counting, names, last), last + 1))


def distribution(counting: Counting, statistics: object, size: object) -> Distribution:
    names, last = as_statistics(statistics), whole_number(size, "the size", most=MAX_SIZE)
    if names == ("values",):
        return next(islice(distributions(counting, names, last), last, None))
    return _distribution(next(islice(_polynomials(counting, names, last), last, None)))


def has_function(counting: Counting) -> bool:
    """Whether a proof that gives functions by statistics comes without a search."""
    with counting.lock:
        return counting.proof_with(Gives.FUNCTIONS_BY_STATISTICS) is not None


def function(counting: Counting, statistics: object) -> Any:
    """The generating function with one of `VARIABLES` for each statistic: for a regular class, or
    by values alone for a walk with one counter."""
    names = as_statistics(statistics)
    if names == ("values",):
        with suppress(NotRegularError):  # A longer attempt may still find an automaton.
            return counting.bivariate_function()
    with counting.lock:
        return counting.insist_on(Gives.FUNCTIONS_BY_STATISTICS).marked_function(names)


def mean(counting: Counting, statistic: object, size: object) -> Fraction:
    """The mean over the members of a size."""
    name = _one_statistic(statistic)
    length = whole_number(size, "the size", most=MAX_SINGLE_TERM_SIZE)
    if length > _LARGEST_MERGED and has_function(counting):
        totals, terms = _totals_and_terms(counting, name)
        if members := terms.coefficient(length):
            return Fraction(totals.coefficient(length), members)
    elif counts := distribution(counting, name, length):
        return mean_of(counts)
    raise InvalidInputError(f"{counting.subject.title} has no members of size {length}")


def mean_of(counts: Any) -> Fraction:
    return Fraction(sum(value * times for value, times in enumerate(counts)), sum(counts))


def mean_formula(counting: Counting, statistic: object) -> Any:
    """For a regular class, the mean as a sympy expression in n, with the sizes where it holds."""
    from sympy import Piecewise, Symbol

    totals, members = map(closed_form, _totals_and_terms(counting, _one_statistic(statistic)))
    if members.expression == 0:
        raise NoAnswerError(f"{counting.subject.title} is finite, so give a size for its mean")
    least = max(totals.start, members.start)
    return Piecewise((totals.expression / members.expression, Symbol("n") >= least))


def _one_statistic(statistic: object) -> str:
    name, *others = as_statistics(statistic)
    if others:
        raise InvalidInputError("a mean is that of one statistic")
    return name


def _totals_and_terms(counting: Counting, name: str) -> tuple[RationalFunction, RationalFunction]:
    """The generating functions of the sum of a statistic over the members, and of their number."""
    with counting.lock:
        proof = counting.insist_on(Gives.FUNCTIONS_BY_STATISTICS)
        totals, terms = proof.total_function(name), proof.function()
    assert isinstance(terms, RationalFunction), "the marked functions are rational"
    return totals, terms


def _polynomials(counting: Counting, names: tuple[str, ...], size: int) -> Iterator[Any]:
    if size > _LARGEST_MERGED and has_function(counting):
        yield from function(counting, names).coefficients()
    else:
        zero = ring_of(names).constant(0)
        yield zero + counting.subject.empty_words
        race = TermRace(counting.variants_for_statistics(size), statistics=names)
        yield from (zero + polynomial for polynomial in race)


def _distribution(polynomial: Any) -> Distribution:
    counts = {tuple(map(int, powers[1:])): printable(c) for powers, c in polynomial.terms()}
    if polynomial.context().nvars() > 2:
        return dict(sorted(counts.items()))
    return [counts.get((value,), 0) for value in range(int(polynomial.degrees()[1]) + 1)]


def _without_final_zeros(row: list[int]) -> list[int]:
    return row[: max((value + 1 for value, times in enumerate(row) if times), default=0)]


def moments(counting: Counting, statistic: object) -> Any:
    raise NoAnswerError("no leading terms are known")
