"""Bases: reading them from what users give, and their symmetries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, combinations
from math import comb
from operator import methodcaller
from typing import Any, Protocol, TypeVar

from cayley_tilings.errors import CayleyError, InvalidInputError
from cayley_tilings.patterns.cayley_perm import (
    CayleyPerm,
    PatternLike,
    is_from_permuta,
    is_one_pattern,
)
from cayley_tilings.patterns.family import FAMILIES, Family, base_of
from cayley_tilings.patterns.mesh import MeshPattern
from cayley_tilings.patterns.notation import kind_of, latex_pattern, read_patterns, write_word
from cayley_tilings.patterns.vincular import (
    Pattern,
    as_pattern,
    trusted_pattern,
    word_of,
)
from cayley_tilings.patterns.words import Word, contains, is_mesh, parts_of, standardise
from cayley_tilings.patterns.words import forces as forces
from cayley_tilings.support.arguments import MAX_BASIS_SIZE, MAX_PATTERN_LENGTH, shown
from cayley_tilings.support.budget import checkpoint

Basis = tuple[Pattern, ...]
"""Patterns in increasing order, none of which contains another."""
ClassicalBasis = tuple[CayleyPerm, ...]
BasisLike = str | Pattern | Iterable[PatternLike | MeshPattern]
_Pattern = TypeVar("_Pattern", bound=Pattern)


class _Symmetry(Protocol):
    def __call__(self, pattern: _Pattern, /) -> _Pattern: ...


def _reverse_complement(pattern: Any) -> Any:
    return pattern.reverse().complement()


SYMMETRIES: dict[str, _Symmetry] = {
    "identity": lambda pattern: pattern,
    "reverse": methodcaller("reverse"),
    "complement": methodcaller("complement"),
    "reverse-complement": _reverse_complement,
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


def minimal_patterns(patterns: Iterable[_Pattern]) -> tuple[_Pattern, ...]:
    """The patterns that contain no other, in increasing order."""
    classical: dict[int, set[Any]] = {}
    shaded: list[_Pattern] = []
    for pattern in sorted(set(patterns), key=len):
        checkpoint()
        if isinstance(pattern, MeshPattern):
            shaded.append(pattern)
            continue
        shorter = (item for item in classical.items() if item[0] < len(pattern))
        if not any(_contains_any(pattern, length, group) for length, group in shorter):
            classical.setdefault(len(pattern), set()).add(pattern)
    kept: list[_Pattern] = []
    for pattern in sorted(shaded):  # Of two with one word, that with less shading comes first.
        checkpoint()
        word = parts_of(pattern)[0]
        if not any(_contains_any(word, *item) for item in classical.items()) and not any(
            forces(pattern, other) for other in kept
        ):
            kept.append(pattern)
    return tuple(sorted(chain(kept, *classical.values())))


def is_classical(basis: Iterable[Pattern], family: Family = "cayley") -> bool:
    """Whether the class is defined by the order of entries alone, as those of the paper are."""
    return FAMILIES[family].is_classical and not any(
        isinstance(pattern, MeshPattern) for pattern in basis
    )


def require_classical(
    basis: Iterable[Pattern],
    family: Family,
    tool: str,
    error: type[CayleyError] = InvalidInputError,
) -> ClassicalBasis:
    """Return the basis, or say why a tool that knows nothing of adjacency cannot take the class.

    >>> require_classical(as_basis("1-23"), "cayley", "a tiling")
    Traceback (most recent call last):
    cayley_tilings.errors.InvalidInputError: a tiling cannot express the vincular pattern 1<23>, ...
    """
    reason = "since it does not record which entries are adjacent"
    record = FAMILIES[family]
    if record.skips_values:
        raise error(
            f"{tool} cannot express {record.plural}, since it knows only the order of the "
            "entries, and they are bounded by their values"
        )
    if not record.is_classical:
        raise error(f"{tool} cannot express {record.plural}, {reason}")
    classical = []
    for pattern in basis:
        if isinstance(pattern, MeshPattern):
            if is_mesh(pattern):
                reason = "since it does not record which regions are empty"
            raise error(
                f"{tool} cannot express the {kind_of(pattern)} pattern {write_word(pattern)}, "
                f"{reason}"
            )
        classical.append(pattern)
    return tuple(classical)


def classical_part(basis: Iterable[Pattern]) -> ClassicalBasis:
    """The classical patterns that every member avoids: those of the basis, and 12 or 21 for <12>
    or <21>, since a word that rises somewhere rises between two neighbours."""
    return tuple(
        word_of(pattern)
        for pattern in basis
        if isinstance(pattern, CayleyPerm)
        or (not is_mesh(pattern) and pattern.word in ((0, 1), (1, 0)))
    )


def symmetric_bases(basis: Basis) -> dict[str, Basis]:
    """The distinct images of a basis, each under the name of the first symmetry that gives it."""
    names: dict[Basis, str] = {}
    for name, symmetry in SYMMETRIES.items():
        names.setdefault(tuple(sorted(map(symmetry, basis))), name)
    return {name: image for image, name in names.items()}


def write_class(basis: Iterable[Pattern], base: int = 1) -> str:
    """The name of a class, such as `Av(231, 312)`."""
    return f"Av({', '.join(write_word(pattern, base) for pattern in basis)})"


def latex_class(basis: Iterable[Pattern], base: int = 1) -> str:
    """The name of a class for math mode, with adjacent entries underlined."""
    return rf"\mathrm{{Av}}({', '.join(latex_pattern(pattern, base) for pattern in basis)})"


def written_basis(basis: Iterable[Pattern], family: Family) -> list[str]:
    """The patterns as text, in the base of the family."""
    return [write_word(pattern, base_of(family)) for pattern in basis]


def title(basis: Iterable[Pattern], family: Family, base: int = 1) -> str:
    """The name of a class with its family, such as `Av(1212) in matchings`."""
    name = write_class(basis, min(base, base_of(family)))
    record = FAMILIES[family]
    return name if record.is_unrestricted else f"{name} in {record.plural}"


def _contains_any(word: Word, length: int, patterns: set[CayleyPerm]) -> bool:
    if comb(len(word), length) < 3 * len(patterns):
        return any(standardise(values) in patterns for values in combinations(word, length))
    return any(contains(word, pattern) for pattern in patterns)


def _patterns_in(patterns: Any) -> Iterator[Pattern]:
    if isinstance(patterns, str):
        yield from map(trusted_pattern, read_patterns(patterns))
    elif is_one_pattern(patterns):
        yield as_pattern(patterns)
    elif is_from_permuta(patterns, "Av"):
        yield CayleyPerm((0, 0))  # Its members are permutations, which have no ties.
        yield from map(as_pattern, patterns.basis)
    elif isinstance(patterns, Iterable) and not isinstance(patterns, (bytes, Mapping)):
        single_digits = 0
        for item in patterns:
            single_digits += isinstance(item, str) and len(item) == 1 and item.isdigit()
            if single_digits > 1:
                raise InvalidInputError(
                    "single digits stand as patterns; write one pattern without gaps, as '231'"
                )
            yield as_pattern(item)
    else:
        raise InvalidInputError(
            f"{shown(patterns)} is not a basis; give text such as '231, 312', or a list of patterns"
        )
