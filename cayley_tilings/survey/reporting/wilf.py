"""Proved Wilf classes, from what the records store: formulas, shapes of automata, and bases."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.methods.equality import (
    QUICK_LENGTH,
    have_the_same_terms,
    is_a_root,
    theorem_key,
)
from cayley_tilings.patterns.equivalences import grounds, steps_between
from cayley_tilings.patterns.family import Family
from cayley_tilings.series.algebraic.branch import in_two_variables
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.survey.records import (
    Record,
    basis_of,
    has_formula,
    is_only_exponential,
    sequence_of,
)
from cayley_tilings.survey.reporting.formulas import polynomial_in

_EXPONENTIAL = "exponential_generating_function"


class WilfClass(NamedTuple):
    records: list[Record]
    reasons: list[str]
    """For each equality in it that no stored formula shows, its proof in words."""
    has_a_formula: bool
    """Two that have are proved to differ."""


def proved(found: Sequence[Record]) -> list[WilfClass]:
    """The groups of `by_formula` in their order, which a class with no formula joins if its counter
    automaton counts like a member's, or if theorems lead to one. Then the other groups of two or
    more that are joined in those ways."""
    classes = [WilfClass(group, [], True) for group in by_formula(found)]
    settled = len(classes)
    classes += [WilfClass([record], [], False) for record in found if not has_formula(record)]
    if len(classes) == settled:
        return classes
    home = {id(r): number for number, one in enumerate(classes) for r in one.records}
    for one, other, is_by_theorem in _links([record for record in found if id(record) in home]):
        kept, joined = sorted((home[id(one)], home[id(other)]))
        if kept == joined or joined < settled:  # Formulas have decided between those.
            continue
        if not (reason := _reason(one, other, is_by_theorem)):
            continue
        if not _agree(one, other):
            raise InvalidInputError(
                f"the stored survey is damaged: {_name(one)} and {_name(other)} are proved to be "
                "equivalent, but their stored terms differ"
            )
        moved, classes[joined] = classes[joined], WilfClass([], [], False)
        classes[kept].records.extend(moved.records)
        classes[kept].reasons.extend([*moved.reasons, reason])
        home.update({id(record): kept for record in moved.records})
    return [one for one in classes if one.has_a_formula or len(one.records) > 1]


def agreeing(groups: Iterable[list[Record]], classes: Sequence[WilfClass]) -> list[list[Record]]:
    """Of some groups with equal terms, those with two members that may or may not be equivalent."""
    home = {id(r): number for number, one in enumerate(classes) for r in one.records}

    def is_decided(group: list[Record]) -> bool:
        numbers = {home.get(id(record)) for record in group}
        known = [classes[number] for number in numbers if number is not None]
        return None not in numbers and (len(known) == 1 or all(c.has_a_formula for c in known))

    return [group for group in groups if len(group) > 1 and not is_decided(group)]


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
        alike = seen[tuple(sequence.beginning(QUICK_LENGTH))]
        home = next((g for s, g in alike if have_the_same_terms(s, sequence)), None)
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
        raise InvalidInputError(
            f"the stored survey is damaged: {_name(record)} has no minimal polynomial"
        )
    return is_a_root(sequence, polynomial, branch)


def _links(found: Sequence[Record]) -> Iterator[tuple[Record, Record, bool]]:
    """Pairs that are proved equivalent, and whether by theorem. Those that need none come first."""
    first: dict[Hashable, Record] = {}
    for record in found:
        for shape in record["automaton_shapes"] or ():
            yield first.setdefault(shape, record), record, False
    for record in found:
        key = _theorem_key(tuple(record["basis"]), record["family"])
        yield first.setdefault(key, record), record, True


@lru_cache(maxsize=4096)  # Each export of a survey asks again.
def _theorem_key(patterns: tuple[str, ...], family: Family) -> Hashable:
    return theorem_key(basis_of(list(patterns)), family)


def _agree(one: Record, other: Record) -> bool:
    return all(mine == theirs for mine, theirs in zip(one["terms"], other["terms"], strict=False))


def _name(record: Record) -> str:
    return f"Av({', '.join(record['basis'])})"


def _reason(one: Record, other: Record, is_by_theorem: bool) -> str:
    """Empty if the patterns are so long that the search for a chain gives up."""
    if not is_by_theorem:
        return f"Counter automata of {_name(one)} and {_name(other)} count alike state by state."
    family = one["family"]
    chains = steps_between(basis_of(one["basis"]), basis_of(other["basis"]), family)
    return grounds([step.to_jsonable(family) for chain in chains or () for step in chain])
