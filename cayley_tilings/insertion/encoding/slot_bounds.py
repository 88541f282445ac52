"""The bases of SB(k) and HSB(k), the classes of words whose evolutions have at most k slots."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, permutations, product

from cayley_tilings.insertion.encoding.configuration import Configuration, after, unchecked
from cayley_tilings.insertion.encoding.letters import EncodingName, growth
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.basis import ClassicalBasis, minimal_patterns
from cayley_tilings.patterns.cayley_perm import CayleyPerm
from cayley_tilings.support.budget import checkpoint

MAX_SLOT_BOUND = 4


def slot_bounded_basis(bound: int, encoding: EncodingName) -> ClassicalBasis:
    """The minimal words among the smallest derivations of the critical configurations."""
    critical = _vertical(bound) if ENCODINGS[encoding].by_value else _horizontal(bound)
    return minimal_patterns(word for configuration in critical for word in _filled(configuration))


def _vertical(bound: int) -> Iterator[Configuration]:
    """A Cayley permutation of size k with a slot at each end and in each gap."""
    for word in CayleyPerm.of_length(bound):
        yield unchecked("vertical", word, tuple(range(bound + 1)))


def _horizontal(bound: int) -> Iterator[Configuration]:
    """The paper's C_k: k + 1 slots, after a permutation that has no value to spare."""
    for repeating in product((False, True), repeat=bound + 1):
        # Padding turns two repeating slots at either end into three in a row.
        if "111" in "1" + "".join(str(int(flag)) for flag in repeating) + "1":
            continue
        slots = [int(repeating[0])]
        for lower, upper in pairwise(repeating):
            slots.append(slots[-1] + (2 if lower == upper else 1))
        for word in permutations(range((slots[-1] + 1) // 2)):
            yield unchecked("horizontal", word, tuple(slots))


def _filled(configuration: Configuration) -> Iterator[CayleyPerm]:
    """The derivations with one point in each slot."""
    checkpoint()
    if not configuration.slots:
        yield configuration.word
    for letter in configuration.letters():
        if growth(letter, configuration.encoding) < 0:
            yield from _filled(after(configuration, letter))
