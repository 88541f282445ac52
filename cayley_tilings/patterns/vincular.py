"""Vincular patterns, in which some neighbouring entries must be neighbours in the word too."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import Any

from cayley_tilings.patterns import words
from cayley_tilings.patterns.cayley_perm import CayleyPerm, PatternLike, as_cayley_perm, trusted
from cayley_tilings.patterns.notation import latex_pattern, read_pattern, write_word
from cayley_tilings.patterns.words import Bonded, parts_of
from cayley_tilings.support.arguments import listed, whole_number


@total_ordering
class VincularPattern(Bonded):
    """A Cayley permutation, some of whose entries must directly follow the entry before them.

    `adjacent` lists the zero-based indices of those entries, as in `permuta`. In text they stand
    between angle brackets, or have no dash between them.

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
        super().__init__(tuple(values), sum(1 << index for index in indices))

    @classmethod
    def from_string(cls, text: str) -> VincularPattern:
        """Read `1-23`, `1<23>` or `1\\underline{23}`, in either base.

        >>> VincularPattern.from_string("<123>").adjacent
        (1, 2)
        """
        word, bonds = parts_of(read_pattern(text))
        return cls(word, _indices(bonds))

    @property
    def word(self) -> CayleyPerm:
        """The classical pattern with the same entries."""
        return trusted(self._values)

    @property
    def adjacent(self) -> tuple[int, ...]:
        """The indices of the entries that must directly follow the entry before them."""
        return _indices(self._bonds)

    def occurrences_in(self, word: PatternLike) -> Iterator[tuple[int, ...]]:
        """The zero-based index tuples at which the pattern occurs in `word`.

        >>> list(VincularPattern.from_string("1-21").occurrences_in("21321"))
        [(0, 2, 3), (1, 3, 4)]
        """
        return words.occurrences(self._values, as_cayley_perm(word), bonds=self._bonds)

    def reverse(self) -> VincularPattern:
        """The pattern read from right to left."""
        return VincularPattern(self.word.reverse(), [len(self) - at for at in self.adjacent])

    def complement(self) -> VincularPattern:
        """The pattern turned upside down."""
        return VincularPattern(self.word.complement(), self.adjacent)

    def all_syms(self) -> tuple[VincularPattern, ...]:
        """The distinct images under reverse and complement, in increasing order.

        >>> print(*VincularPattern.from_string("1-21").all_syms())
        <01>0 0<10> <10>1 1<01>
        """
        flipped = self.complement()
        return tuple(sorted({self, self.reverse(), flipped, flipped.reverse()}))

    def latex(self) -> str:
        """One-based, with adjacent entries underlined, for math mode."""
        return latex_pattern(self)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __lt__(self, other: object) -> bool:
        """Patterns sort as their words do, and a classical one comes before the vincular ones."""
        if not isinstance(other, (Bonded, tuple)):
            return NotImplemented
        return (len(self), parts_of(self)) < (len(other), parts_of(other))

    def __reduce__(self) -> tuple[Any, ...]:
        return VincularPattern, (self._values, self.adjacent)

    def __repr__(self) -> str:
        return f"VincularPattern({self._values}, adjacent={self.adjacent})"

    def __str__(self) -> str:
        return write_word(self, base=0)


Pattern = CayleyPerm | VincularPattern


def as_pattern(value: object) -> Pattern:
    """Read a pattern of either kind. One without adjacent entries is a `CayleyPerm`."""
    if isinstance(value, str):
        return trusted_pattern(read_pattern(value))
    return trusted_pattern(value) if isinstance(value, Bonded) else as_cayley_perm(value)


def trusted_pattern(pattern: words.Word | Bonded) -> Pattern:
    word, bonds = parts_of(pattern)
    return VincularPattern(trusted(word), _indices(bonds)) if bonds else trusted(word)


def word_of(pattern: Pattern) -> CayleyPerm:
    """The entries of a pattern of either kind."""
    return pattern.word if isinstance(pattern, VincularPattern) else pattern


def _indices(bonds: int) -> tuple[int, ...]:
    return tuple([index for index in range(bonds.bit_length()) if bonds >> index & 1])
