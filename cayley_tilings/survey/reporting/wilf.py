"""Proved Wilf classes, from stored generating functions and recurrences."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice

from flint import fmpz_poly

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.series.algebraic import holonomic
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.survey.records import Record, has_formula, is_only_exponential, sequence_of
from cayley_tilings.survey.reporting.formulas import polynomial_in

_EXPONENTIAL = "exponential_generating_function"
_QUICK_LENGTH = 60
"""So many terms tell nearly all different sequences apart, before any algebra."""


def by_function(found: Iterable[Record]) -> list[list[Record]]:
    groups = defaultdict(list)
    for record in found:
        if record["minimal_polynomial"] is not None:
            groups[record["minimal_polynomial"], tuple(record["branch"] or ())].append(record)
    return list(groups.values())


def by_formula(found: Sequence[Record]) -> list[list[Record]]:
    """The groups of `_by_recurrence`, which the classes with only an exponential function join or
    follow."""
    groups = _by_recurrence(found)
    for text, alike in by_exponential_function(found).items():
        homes = (g for g in groups if any(r[_EXPONENTIAL] == text for r in g))
        if (home := next(homes, None)) is None:
            groups.append(alike)
        else:
            home.extend(alike)
    return groups


def by_exponential_function(found: Sequence[Record]) -> dict[str, list[Record]]:
    """The classes that have no other formula, by the text of their function. Two texts can mean
    one function, so a group is left out unless its terms tell it from every other formula."""
    groups = defaultdict(list)
    for record in filter(is_only_exponential, found):
        groups[record[_EXPONENTIAL]].append(record)

    def stands_apart(text: str) -> bool:
        terms = max((record["terms"] for record in groups[text]), key=len)
        rivals = (r["terms"] for r in found if has_formula(r) and r[_EXPONENTIAL] != text)
        return all(theirs[: len(terms)] != terms[: len(theirs)] for theirs in rivals)

    return {text: alike for text, alike in groups.items() if stands_apart(text)}


def _by_recurrence(found: Sequence[Record]) -> list[list[Record]]:
    """The groups of `by_function`, in their order, and then those with only a recurrence. A class
    with only a recurrence is put at the end of a function's group if it has that function."""
    groups = by_function(found)
    lone = [r for r in found if r["induction"] and r["minimal_polynomial"] is None]
    if not lone:
        return groups
    shared = min(len(r["terms"]) for r in (*lone, *(group[0] for group in groups)))
    functions = defaultdict(list)
    for group in groups:
        functions[tuple(group[0]["terms"][:shared])].append(group)
    seen: dict[tuple[int, ...], list[tuple[Recurrent, list[Record]]]] = defaultdict(list)
    for record in lone:
        sequence = sequence_of(record)
        alike = seen[tuple(sequence.beginning(_QUICK_LENGTH))]
        home = next((g for s, g in alike if s == sequence or s.has_the_terms_of(sequence)), None)
        if home is None:
            rivals = functions[tuple(record["terms"][:shared])]
            home = next((g for g in rivals if _has_the_function_of(sequence, g[0])), [])
            groups += [] if home else [home]
            alike.append((sequence, home))
        home.append(record)
    return groups


def _has_the_function_of(sequence: Recurrent, record: Record) -> bool:
    """Either answer is proved."""
    branch = record["branch"] or []
    if any(sequence.beginning(len(known)) != known for known in (record["terms"], branch)):
        return False
    polynomial = polynomial_in(record["minimal_polynomial"])
    if polynomial is None or [k for _, k in in_two_variables(polynomial).factor()[1]] != [1]:
        name = ", ".join(record["basis"])
        raise InvalidInputError(
            f"the stored survey is damaged: Av({name}) has no minimal polynomial"
        )
    # If this passes, the record's root is the one that the sequence singles out (Hensel's lemma).
    length = 2 * len(branch) + _QUICK_LENGTH
    series, value = fmpz_poly(sequence.beginning(length)), fmpz_poly()
    for coefficient in reversed(polynomial):
        value = (value * series + coefficient).truncate(length)
    if value:
        return False
    if len(polynomial) == 2:
        function = RationalFunction(-polynomial[0], polynomial[1])
        own = Recurrent.checked_down(
            *holonomic.operator_of(polynomial), lambda n: list(islice(function.terms(), n))
        )
        return sequence.has_the_terms_of(own)
    root = Branch(polynomial, sequence.beginning)
    own = holonomic.recurrence_of(root, holonomic.differential_equation(root))
    return sequence.has_the_terms_of(own)
