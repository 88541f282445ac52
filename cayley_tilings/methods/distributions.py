"""How statistics are distributed over a class: by size, as a function, and on average."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any

from cayley_tilings.errors import InvalidInputError, LimitError, NoAnswerError, NotRegularError
from cayley_tilings.insertion.states.letter_statistics import ring_of
from cayley_tilings.insertion.states.variants import TermRace, Variant, best_for
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.listed_statistics import tally
from cayley_tilings.methods.method import BRIEF_SEARCH, rounds, search_work
from cayley_tilings.methods.proofs.proof import CountingProof, Gives
from cayley_tilings.patterns.statistics import UNBOUNDED, as_statistics, name_of, names_if_all_named
from cayley_tilings.patterns.statistics import Statistic as Statistic
from cayley_tilings.series.algebraic.marked import Marked
from cayley_tilings.series.formulas.linear import closed_form
from cayley_tilings.series.integers import printable
from cayley_tilings.series.moments.estimates import Moments
from cayley_tilings.series.moments.leading import moments_of
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.arguments import MAX_SINGLE_TERM_SIZE, whole_number

Statistics = Statistic | Iterable[Statistic]
Distribution = list[int] | dict[Any, int]
"""For one statistic the counts by value, from 0 to the largest that occurs. For several, the count
of each tuple of values that occurs, in increasing order. A function whose values cannot be the
places of a list gets the count of each value."""

MAX_SIZE = 2000
_LARGEST_PLACE = 10**6
_LARGEST_MERGED = 40
"""Up to this size, merging the states of a regular class is faster than finding its function."""
_Names = tuple[str, ...]


def distributions(counting: Counting, statistics: object, size: object) -> Iterator[Distribution]:
    """For sizes 0 to `size`, each as soon as it is known."""
    given, last = as_statistics(statistics), whole_number(size, "the size", most=MAX_SIZE)
    if (names := names_if_all_named(given)) is None:
        return (_shaped(tally(counting, given, length), len(given)) for length in range(last + 1))
    if names == ("values",):  # Every method that gives terms can mark this one.
        return map(_without_final_zeros, counting.triangle_rows(last))
    return map(_distribution, islice(_polynomials(counting, names, last), last + 1))


def distribution(counting: Counting, statistics: object, size: object) -> Distribution:
    given, last = as_statistics(statistics), whole_number(size, "the size", most=MAX_SIZE)
    if (names := names_if_all_named(given)) is None:
        return _shaped(tally(counting, given, last), len(given))
    if names == ("values",):
        return next(islice(distributions(counting, names, last), last, None))
    return _distribution(next(islice(_polynomials(counting, names, last), last, None)))


def has_function(counting: Counting) -> bool:
    """Whether a finite automaton comes without a search. It gives a rational function by most
    statistics. Without one, `function` may still succeed."""
    with counting.lock:
        return counting.proof_with(Gives.FUNCTIONS_BY_STATISTICS) is not None


def function(counting: Counting, statistics: object, search: float | None = None) -> Marked:
    """The proved generating function with one of `VARIABLES` for each statistic, after a search
    with so much work. Two results are `==` just when they are the same function. If none is found,
    the error is a `NotRegularError`."""
    names = _names_for_a_function(statistics)
    search = search_work() if search is None else search
    reasons: dict[CountingProof, str] = {}
    with counting.lock, counting.searching():
        if counting.wants_an_automaton:
            counting.insist_on(Gives.AUTOMATON)
        for work in rounds(search):
            for_a_proof = math.inf if work > BRIEF_SEARCH else 0  # These searches all end.
            for method in counting.successes(Gives.FUNCTION_BY_VALUES, for_a_proof):
                proof = method.insist()
                try:
                    return proof.marked_function(names, work)
                except LimitError:
                    raise
                except NoAnswerError as error:
                    reasons[proof] = str(error)
    why = "; ".join(dict.fromkeys(reasons.values())) or "no counter automaton was found either"
    known = "" if has_function(counting) else "no regular insertion encoding is known, and "
    raise NotRegularError(
        f"no generating function by {' and '.join(names)} was found for "
        f"{counting.subject.title}: {known}{why}"
    )


def mean(counting: Counting, statistic: object, size: object) -> Fraction:
    """The mean over the members of a size."""
    one = _one_statistic(statistic)
    length = whole_number(size, "the size", most=MAX_SINGLE_TERM_SIZE)
    if length > _LARGEST_MERGED and isinstance(one, str) and _automaton_for(counting, (one,)):
        totals, terms = _totals_and_terms(counting, one)
        if members := terms.coefficient(length):
            return Fraction(totals.coefficient(length), members)
    elif counts := distribution(counting, one, length):
        return mean_of(counts)
    raise InvalidInputError(f"{counting.subject.title} has no members of size {length}")


def mean_of(counts: Distribution) -> Fraction:
    pairs = list(counts.items() if isinstance(counts, dict) else enumerate(counts))
    total = sum((Fraction(value) * times for value, times in pairs), Fraction(0))
    return total / sum(times for _, times in pairs)


def mean_formula(counting: Counting, statistic: object) -> Any:
    """For a regular class, the mean as a sympy expression in n, with the sizes where it holds."""
    from sympy import Piecewise, Symbol

    (name,) = _names_for_a_function(_one_statistic(statistic))
    totals, members = map(closed_form, _totals_and_terms(counting, name))
    if members.expression == 0:
        raise NoAnswerError(f"{counting.subject.title} is finite, so give a size for its mean")
    least = max(totals.start, members.start)
    return Piecewise((totals.expression / members.expression, Symbol("n") >= least))


def moments(counting: Counting, statistic: object) -> Moments:
    """The leading terms of the mean and the variance, from the generating function."""
    marked = function(counting, one := _one_statistic(statistic))
    try:
        return moments_of(marked).to_sympy()
    except NoAnswerError as error:
        raise NoAnswerError(
            f"no leading terms are known for {one} in {counting.subject.title}: {error}"
        ) from None


def _names_for_a_function(statistics: object) -> _Names:
    given = as_statistics(statistics)
    if (names := names_if_all_named(given)) is None:
        raise InvalidInputError(
            f"{name_of(next(filter(callable, given)))} is a function, which is only counted by "
            "listing the members of one size; a formula needs a named statistic"
        )
    if name := next((name for name in names if name in UNBOUNDED), None):
        raise NotRegularError(
            f"no automaton carries {name}, to which one letter can add any amount, so no formula "
            "is known; its distribution and mean need a size"
        )
    return names


def _one_statistic(statistic: object) -> Statistic:
    one, *others = as_statistics(statistic)
    if others:
        raise InvalidInputError("a mean is that of one statistic")
    return one


def _automaton_for(counting: Counting, names: _Names) -> CountingProof | None:
    """A finite automaton that carries some statistics, if one comes without a search."""
    if any(name in UNBOUNDED for name in names):
        return None
    with counting.lock:
        proof = counting.proof_with(Gives.FUNCTIONS_BY_STATISTICS)
    return proof if proof is not None and proof.carries(names) else None


def _totals_and_terms(counting: Counting, name: str) -> tuple[RationalFunction, RationalFunction]:
    """The generating functions of the sum of a statistic over the members, and of their number."""
    with counting.lock:
        proof = counting.insist_on(Gives.FUNCTIONS_BY_STATISTICS)
        totals, terms = proof.total_function(name), proof.function()
    assert isinstance(terms, RationalFunction), "the marked functions are rational"
    return totals, terms


def _polynomials(counting: Counting, names: _Names, size: int) -> Iterator[Any]:
    if size > _LARGEST_MERGED and _automaton_for(counting, names):
        yield from function(counting, names).coefficients()
    else:
        zero = ring_of(names).constant(0)
        yield zero + counting.subject.empty_words
        race = TermRace(_variants(counting, names, size), statistics=names)
        yield from (zero + polynomial for polynomial in race)


def _variants(counting: Counting, names: _Names, size: int) -> list[Variant]:
    """Those whose states are merged. A proof may know one that has only polynomially many."""
    usual, preferred = counting.subject.variants(), []
    with suppress(NoAnswerError):
        preferred = counting.variants_for_statistics(size)
    able = best_for(names, dict.fromkeys([*preferred, *usual]))
    if not able:
        raise NoAnswerError(usual[0].why_not_counted())
    return [variant for variant in able if variant in preferred] or able


def _distribution(polynomial: Any) -> Distribution:
    counts = {tuple(map(int, powers[1:])): printable(c) for powers, c in polynomial.terms()}
    return _shaped(counts, polynomial.context().nvars() - 1)


def _shaped(counts: Mapping[tuple[Any, ...], int], statistics: int) -> Distribution:
    if statistics > 1:
        return dict(sorted(counts.items()))
    values = sorted(value for (value,) in counts)
    if all(isinstance(value, int) and 0 <= value <= _LARGEST_PLACE for value in values):
        return [counts.get((value,), 0) for value in range(max(values, default=-1) + 1)]
    return {value: counts[value,] for value in values}


def _without_final_zeros(row: list[int]) -> list[int]:
    return row[: max((value + 1 for value, times in enumerate(row) if times), default=0)]
