"""Vatter's method: states are configurations, and letters that make no difference are deleted.

It works on whole configurations and on containment in finished words. It shares nothing with the
insertion steps, so each is a check on the other.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from cayley_tilings.insertion.encoding.configuration import Configuration, after, start, unchecked
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, Row, growth
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.basis import ClassicalBasis
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.words import Word, contains, standardise
from cayley_tilings.support.budget import checkpoint

_CACHE = 2**17


class Rules(NamedTuple):
    """What the words must satisfy."""

    basis: ClassicalBasis
    family: Family

    @property
    def forbidden(self) -> tuple[Word, ...]:
        return (*self.basis, *FAMILIES[self.family].implied)


def transitions(configuration: Configuration, rules: Rules) -> dict[Letter, Configuration]:
    """The reduced configuration after each letter that leaves some derivation in the class."""
    following = (
        (letter, after(configuration, letter)) for letter in _letters(configuration, rules)
    )
    return {x: _reduced(child, rules) for x, child in following if is_viable(child, rules)}


def automaton_rows(encoding: EncodingName, rules: Rules) -> list[Row]:
    """The automaton of a slot-bounded class before minimisation, with the start as state 0."""
    states = [start(encoding)]
    numbers = {states[0]: 0}
    rows = []
    for configuration in states:
        edges = transitions(configuration, rules)
        for child in edges.values():
            if numbers.setdefault(child, len(states)) == len(states):
                states.append(child)
        rows.append((tuple(edges), tuple(numbers[child] for child in edges.values())))
    return rows


def is_viable(configuration: Configuration, rules: Rules) -> bool:
    """Whether some derivation is in the class. If one is, so is one with a point in each slot and
    the first occurrences or partners that the family needs."""
    record, spare = FAMILIES[rules.family], 0
    if record.pairs_values:
        spare = 1
    elif record.first_occurrences_increase:
        spare = len(configuration.slots)
    return _has_derivation(configuration, rules, spare)


@lru_cache(maxsize=_CACHE)
def _has_derivation(configuration: Configuration, rules: Rules, spare: int) -> bool:
    checkpoint()
    if _is_forbidden(configuration.word, rules):
        return False
    costs = ((x, growth(x, configuration.encoding) + 1) for x in _letters(configuration, rules))
    return not configuration.slots or any(
        _has_derivation(after(configuration, letter), rules, spare - cost)
        for letter, cost in costs
        if cost <= spare
    )


@lru_cache(maxsize=_CACHE)
def _is_forbidden(word: Word, rules: Rules) -> bool:
    return any(contains(word, pattern) for pattern in rules.forbidden)


def _letters(configuration: Configuration, rules: Rules) -> list[Letter]:
    letters, record = configuration.letters(), FAMILIES[rules.family]
    if not record.first_occurrences_increase:
        return list(letters)
    if ENCODINGS[configuration.encoding].by_value:  # A new maximum leaves no slot to its left.
        return [x for x in letters if not x.flag or (x.slot == 1 and x.kind in "fl")]
    return [  # A new value leaves no new slot below it, and in a matching it must come again.
        letter
        for letter in letters
        if configuration.slots[letter.slot - 1] % 2
        or (letter.kind in "fd" and (letter.flag or not record.pairs_values))
    ]


@lru_cache(maxsize=_CACHE)
def _reduced(configuration: Configuration, rules: Rules) -> Configuration:
    """Delete reducible points until none is left."""
    if not configuration.slots:
        return unchecked(configuration.encoding, (), ())
    for index in range(len(configuration.word)):
        smaller = _without(configuration, index)
        if smaller is not None and not _differ(configuration, smaller, rules):
            return _reduced(smaller, rules)
    return configuration


def _without(configuration: Configuration, index: int) -> Configuration | None:
    """The configuration without a point, if it allows the same letters."""
    word, slots = configuration.word, configuration.slots
    rest = word[:index] + word[index + 1 :]
    if ENCODINGS[configuration.encoding].by_value:
        moved = tuple(slot - (slot > index) for slot in slots)
    elif word[index] in rest:
        moved = slots
    elif 2 * word[index] + 1 in slots:
        return None
    else:
        moved = tuple(slot - 2 if slot > 2 * word[index] else slot for slot in slots)
    smaller = unchecked(configuration.encoding, standardise(rest), moved)
    if len(set(moved)) < len(moved) or smaller.letters() != configuration.letters():
        return None
    # If the maximum changes, a repeat of it would be compared with other points.
    repeats = ENCODINGS[configuration.encoding].by_value and not all(
        x.flag for x in smaller.letters()
    )
    return None if repeats and word[index] > max(rest) else smaller


def _differ(larger: Configuration, smaller: Configuration, rules: Rules) -> bool:
    """Whether some letters finish the smaller configuration in the class, but not the larger.

    Such a derivation has an occurrence through the deleted point. Keeping only that occurrence and
    a point in each slot gives another, so only boundedly many points need to be tried.
    """
    longest, record = max(map(len, rules.forbidden), default=1), FAMILIES[rules.family]
    needs_firsts = record.first_occurrences_increase and ENCODINGS[larger.encoding].by_value
    doubled = record.pairs_values or needs_firsts
    most = (longest - 1 + len(larger.slots)) * (2 if doubled else 1)
    level = [(larger, smaller)]
    for left in range(most - 1, -1, -1):
        checkpoint()
        following = []
        for big, small in level:
            for letter in _letters(small, rules):
                if len(small.slots) + growth(letter, small.encoding) <= left:
                    child = after(small, letter)
                    if is_viable(child, rules):
                        following.append((after(big, letter), child))
                        if not is_viable(following[-1][0], rules):
                            return True
        level = following
    return False
