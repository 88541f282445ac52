"""Bases: reading them from what users give, and their symmetries."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations
from math import comb

from cayley_tilings.arguments import MAX_BASIS_SIZE, MAX_PATTERN_LENGTH, shown
from cayley_tilings.budget import checkpoint
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.cayley_perm import (
    CayleyPerm,
    PatternLike,
    as_cayley_perm,
    is_one_pattern,
    trusted,
)
from cayley_tilings.patterns.family import PLURALS, Family
from cayley_tilings.patterns.notation import read_patterns, write_word
from cayley_tilings.patterns.words import contains, standardise

Basis = tuple[CayleyPerm, ...]
"""Patterns in increasing order, none of which contains another."""
BasisLike = str | CayleyPerm | Iterable[PatternLike]

SYMMETRIES: dict[str, Callable[[CayleyPerm], CayleyPerm]] = {
    "identity": lambda pattern: pattern,
    "reverse": CayleyPerm.reverse,
    "complement": CayleyPerm.complement,
    "reverse-complement": lambda pattern: pattern.reverse().complement(),
}


def as_basis(patterns: BasisLike) -> Basis:
    """Read text or an iterable of patterns, dropping those that are repeated or redundant."""
    distinct = set()
    for count, pattern in enumerate(_patterns_in(patterns), start=1):
        if count > MAX_BASIS_SIZE:
            raise InvalidInputError(f"a basis is limited to {MAX_BASIS_SIZE:,} patterns")
        if len(pattern) > MAX_PATTERN_LENGTH:
            raise InvalidInputError(
                f"a pattern has length {len(pattern):,}, above the limit of {MAX_PATTERN_LENGTH}"
            )
        distinct.add(pattern)
    return minimal_patterns(distinct)


def minimal_patterns(patterns: Iterable[CayleyPerm]) -> Basis:
    """The patterns that contain no other, in increasing order."""
    kept: dict[int, set[CayleyPerm]] = {}
    for pattern in sorted(set(patterns), key=len):
        checkpoint()
        shorter = (item for item in kept.items() if item[0] < len(pattern))
        if not any(_contains_any(pattern, length, group) for length, group in shorter):
            kept.setdefault(len(pattern), set()).add(pattern)
    return tuple(sorted(pattern for group in kept.values() for pattern in group))


def symmetric_bases(basis: Basis) -> dict[str, Basis]:
    """The distinct images of a basis, each under the name of the first symmetry that gives it."""
    names: dict[Basis, str] = {}
    for name, symmetry in SYMMETRIES.items():
        names.setdefault(tuple(sorted(map(symmetry, basis))), name)
    return {name: image for image, name in names.items()}


def write_class(basis: Iterable[CayleyPerm], base: int = 1) -> str:
    """The name of a class, such as `Av(231, 312)`."""
    return f"Av({', '.join(write_word(pattern, base) for pattern in basis)})"


def title(basis: Iterable[CayleyPerm], family: Family, base: int = 1) -> str:
    """The name of a class with its family, such as `Av(1212) in matchings`."""
    return write_class(basis, base) + ("" if family == "cayley" else f" in {PLURALS[family]}")


def _contains_any(word: CayleyPerm, length: int, patterns: set[CayleyPerm]) -> bool:
    if comb(len(word), length) < 3 * len(patterns):
        return any(standardise(values) in patterns for values in combinations(word, length))
    return any(contains(word, pattern) for pattern in patterns)


def _patterns_in(patterns: object) -> Iterator[CayleyPerm]:
    if isinstance(patterns, str):
        yield from map(trusted, read_patterns(patterns))
    elif is_one_pattern(patterns):
        yield as_cayley_perm(patterns)
    elif isinstance(patterns, Iterable) and not isinstance(patterns, (bytes, Mapping)):
        single_digits = 0
        for item in patterns:
            single_digits += isinstance(item, str) and len(item) == 1 and item.isdigit()
            if single_digits > 1:
                raise InvalidInputError(
                    "single digits stand as patterns; write one pattern without gaps, as '231'"
                )
            yield as_cayley_perm(item)
    else:
        raise InvalidInputError(
            f"{shown(patterns)} is not a basis; give text such as '231, 312', or a list of patterns"
        )
