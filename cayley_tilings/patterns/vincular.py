"""Vincular patterns, in which some neighbouring entries must be neighbours in the word too."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.cayley_perm import (
    CayleyPerm,
    PatternLike,
    any_kind,
    as_cayley_perm,
    trusted,
)
from cayley_tilings.patterns.mesh import MeshPattern
from cayley_tilings.patterns.notation import read_pattern
from cayley_tilings.patterns.words import Bonded, Word, bits_of, is_mesh, parts_of, shading_of
from cayley_tilings.support.arguments import listed, shown, whole_number


class VincularPattern(MeshPattern):
    """A Cayley permutation, some of whose entries must directly follow the entry before them.

    `adjacent` lists the zero-based indices of those entries, as in `permuta`. In text they stand
    between angle brackets, or have no dash between them. It is the `MeshPattern` whose columns
    before those entries are wholly shaded.

    >>> pattern = VincularPattern.from_string("1-23")
    >>> pattern
    VincularPattern((0, 1, 2), adjacent=(2,))
    >>> print(pattern, pattern.reverse(), pattern.latex())
    0<12> <21>0 1\\underline{23}
    >>> CayleyPerm.from_string("2314").avoids(pattern)
    True
    """

    __slots__ = ()

    def __init__(self, word: PatternLike, adjacent: Iterable[int]) -> None:
        values = as_cayley_perm(word)
        indices = {
            whole_number(index, "the index of an adjacent entry", 1, max(0, len(values) - 1))
            for index in listed(adjacent, "adjacent")
        }
        Bonded.__init__(self, tuple(values), sum(1 << index for index in indices))

    @classmethod
    def from_string(cls, text: str) -> VincularPattern:
        """Read `1-23`, `1<23>` or `1\\underline{23}`, in either base.

        >>> VincularPattern.from_string("<123>").adjacent
        (1, 2)
        """
        pattern = read_pattern(text)
        if is_mesh(pattern):
            raise InvalidInputError(f"{shown(text)} is not vincular; use MeshPattern.from_string")
        return cls._of(parts_of(pattern)[0], shading_of(pattern))

    @property
    def adjacent(self) -> tuple[int, ...]:
        """The indices of the entries that must directly follow the entry before them."""
        return bits_of(self._bonds)

    def __reduce__(self) -> tuple[Any, ...]:
        return VincularPattern, (self._values, self.adjacent)

    def __repr__(self) -> str:
        return f"VincularPattern({self._values}, adjacent={self.adjacent})"


Pattern = CayleyPerm | MeshPattern


def as_pattern(value: object) -> Pattern:
    """Read a pattern of any kind, as the first of `CayleyPerm`, `VincularPattern` and
    `MeshPattern` that can express it."""
    return value if isinstance(value, CayleyPerm) else trusted_pattern(any_kind(value))


def trusted_pattern(pattern: Word | Bonded) -> Pattern:
    word, bonds = parts_of(pattern)
    if is_mesh(pattern):
        return MeshPattern._of(word, shading_of(pattern))
    return VincularPattern(trusted(word), bits_of(bonds)) if bonds else trusted(word)


def word_of(pattern: Pattern) -> CayleyPerm:
    """The entries of a pattern of any kind."""
    return pattern.word if isinstance(pattern, MeshPattern) else pattern
