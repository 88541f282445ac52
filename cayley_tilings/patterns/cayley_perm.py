"""The Cayley permutation, as an immutable value."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import TYPE_CHECKING, Any

from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.drawing.plots import word_picture
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns import words
from cayley_tilings.patterns.family import in_family
from cayley_tilings.patterns.generation import all_words, random_word
from cayley_tilings.patterns.notation import (
    from_either_base,
    kind_of,
    read_pattern,
    read_word,
    write_word,
)
from cayley_tilings.patterns.statistics import STATISTICS
from cayley_tilings.support.arguments import Seed, random_source, shown, whole_number

if TYPE_CHECKING:
    from permuta import Perm


class CayleyPerm(tuple[int, ...], Pictured):
    """A word over 0, 1, 2, ... in which every value up to the largest occurs.

    Cayley permutations sort by length first, then lexicographically.

    >>> word = CayleyPerm((1, 0, 2, 0))
    >>> print(word)
    1020
    >>> word.contains("211"), word.avoids("123", "111")
    (True, True)
    """

    __slots__ = ()

    def __new__(cls, values: Iterable[int] = ()) -> CayleyPerm:
        entries = integers_of(values)
        if from_either_base(entries) != entries:
            raise InvalidInputError(
                f"{shown(entries)} has no 0, but Python values are zero-based; "
                "use CayleyPerm.one_based for values that start at 1"
            )
        return super().__new__(cls, entries)

    @classmethod
    def from_string(cls, text: str) -> CayleyPerm:
        """Read a word in either base. Brackets allow values above 9.

        >>> CayleyPerm.from_string("2131") == CayleyPerm.from_string("[1,0,2,0]")
        True
        """
        return trusted(read_word(text))

    @classmethod
    def one_based(cls, values: Iterable[int]) -> CayleyPerm:
        """The Cayley permutation with the given values, which start at 1.

        >>> CayleyPerm.one_based([2, 1, 2])
        CayleyPerm((1, 0, 1))
        """
        entries = integers_of(values)
        if 0 in entries:
            raise InvalidInputError(f"{shown(entries)} holds a 0, so it is not one-based")
        return trusted(from_either_base(entries))

    @classmethod
    def to_standard(cls, values: Iterable[Any]) -> CayleyPerm:
        """The Cayley permutation whose entries compare as `values` do, ties included.

        >>> CayleyPerm.to_standard([4, 6, 7, 4])
        CayleyPerm((0, 1, 2, 0))
        """
        try:
            return trusted(words.standardise(values))
        except TypeError as error:
            raise InvalidInputError(f"cannot standardise {shown(values)}: {error}") from None

    @classmethod
    def from_perm(cls, perm: Perm) -> CayleyPerm:
        """The Cayley permutation with the values of a `permuta.Perm`.

        >>> from permuta import Perm
        >>> CayleyPerm.from_perm(Perm((1, 0)))
        CayleyPerm((1, 0))
        """
        return cls(perm)

    def to_perm(self) -> Perm:
        """The `permuta.Perm` with these values, which must all differ.

        >>> CayleyPerm((1, 0)).to_perm()
        Perm((1, 0))
        """
        from permuta import Perm

        if self.number_of_values() != len(self):
            raise InvalidInputError(f"{shown(self)} repeats a value, so it is not a permutation")
        return Perm(self)

    @classmethod
    def from_ordered_set_partition(cls, blocks: Iterable[Iterable[int]]) -> CayleyPerm:
        """The word that has value `v` at the zero-based indices in block `v`.

        >>> print(CayleyPerm.from_ordered_set_partition([{1, 4}, {0, 3}, {2}]))
        10210
        """
        listed = _blocks(blocks)
        value_at = {index: value for value, block in enumerate(listed) for index in block}
        return trusted(value_at[index] for index in range(len(value_at)))

    def to_ordered_set_partition(self) -> tuple[frozenset[int], ...]:
        """For each value in turn, the zero-based indices at which it occurs.

        >>> CayleyPerm((1, 0, 1)).to_ordered_set_partition()
        (frozenset({1}), frozenset({0, 2}))
        """
        blocks: list[list[int]] = [[] for _ in range(self.number_of_values())]
        for index, value in enumerate(self):
            blocks[value].append(index)
        return tuple(map(frozenset, blocks))

    @classmethod
    def from_set_partition(cls, blocks: Iterable[Iterable[int]]) -> CayleyPerm:
        """The restricted growth function of a partition of 0, 1, ..., n - 1.

        >>> print(CayleyPerm.from_set_partition([{1, 4}, {0, 3}, {2}]))
        01201
        """
        return cls.from_ordered_set_partition(sorted(_blocks(blocks), key=min))

    def to_set_partition(self) -> tuple[frozenset[int], ...]:
        """The blocks of a restricted growth function, in order of their least elements.

        >>> CayleyPerm((0, 1, 0)).to_set_partition()
        (frozenset({0, 2}), frozenset({1}))
        """
        if not self.is_rgf():
            raise InvalidInputError(
                f"{shown(self)} is not a restricted growth function; see to_ordered_set_partition"
            )
        return self.to_ordered_set_partition()

    @classmethod
    def of_length(cls, length: int) -> Iterator[CayleyPerm]:
        """All Cayley permutations of a length, lazily and in increasing order.

        >>> print(*CayleyPerm.of_length(2))
        00 01 10
        """
        return map(trusted, all_words(whole_number(length, "length")))

    @classmethod
    def random(cls, length: int, *, seed: Seed = None) -> CayleyPerm:
        """A Cayley permutation of a length, chosen uniformly.

        >>> len(CayleyPerm.random(50, seed=1))
        50
        """
        return trusted(random_word(whole_number(length, "length"), random_source(seed)))

    def number_of_values(self) -> int:
        """The number of distinct values, or of blocks.

        >>> CayleyPerm((1, 0, 1)).number_of_values()
        2
        """
        return max(self, default=-1) + 1

    def number_of_ascents(self) -> int:
        """The number of entries that are smaller than the next.

        >>> CayleyPerm.from_string("2144312").number_of_ascents()
        2
        """
        return STATISTICS["ascents"](self)

    def number_of_descents(self) -> int:
        """The number of entries that are larger than the next.

        >>> CayleyPerm.from_string("2144312").number_of_descents()
        3
        """
        return STATISTICS["descents"](self)

    def number_of_plateaus(self) -> int:
        """The number of entries that equal the next.

        >>> CayleyPerm.from_string("2144312").number_of_plateaus()
        1
        """
        return STATISTICS["plateaus"](self)

    def number_of_weak_ascents(self) -> int:
        """The number of entries that are at most the next.

        >>> CayleyPerm.from_string("2144312").number_of_weak_ascents()
        3
        """
        return STATISTICS["weak_ascents"](self)

    def number_of_weak_descents(self) -> int:
        """The number of entries that are at least the next.

        >>> CayleyPerm.from_string("2144312").number_of_weak_descents()
        4
        """
        return STATISTICS["weak_descents"](self)

    def number_of_left_to_right_maxima(self) -> int:
        """The number of entries that are larger than all before them.

        >>> CayleyPerm.from_string("2144312").number_of_left_to_right_maxima()
        2
        """
        return STATISTICS["left_to_right_maxima"](self)

    def number_of_left_to_right_minima(self) -> int:
        """The number of entries that are smaller than all before them.

        >>> CayleyPerm.from_string("2144312").number_of_left_to_right_minima()
        2
        """
        return STATISTICS["left_to_right_minima"](self)

    def number_of_right_to_left_maxima(self) -> int:
        """The number of entries that are larger than all after them.

        >>> CayleyPerm.from_string("2144312").number_of_right_to_left_maxima()
        3
        """
        return STATISTICS["right_to_left_maxima"](self)

    def number_of_right_to_left_minima(self) -> int:
        """The number of entries that are smaller than all after them.

        >>> CayleyPerm.from_string("2144312").number_of_right_to_left_minima()
        2
        """
        return STATISTICS["right_to_left_minima"](self)

    def is_rgf(self) -> bool:
        """Whether the values first occur in increasing order.

        >>> CayleyPerm((0, 1, 0)).is_rgf(), CayleyPerm((1, 0, 1)).is_rgf()
        (True, False)
        """
        return in_family(self, "rgf")

    def is_matching(self) -> bool:
        """Whether this is a restricted growth function with each value exactly twice.

        >>> CayleyPerm((0, 1, 0, 1)).is_matching()
        True
        """
        return in_family(self, "matching")

    def is_modified_ascent_sequence(self) -> bool:
        """Whether the first occurrences of the values are the first entry and the ascent tops.

        >>> CayleyPerm.from_string("1312").is_modified_ascent_sequence()
        True
        """
        return in_family(self, "modified")

    def contains(self, *patterns: PatternLike | words.Bonded) -> bool:
        """Whether every one of the patterns is the standardisation of some subsequence, with
        the adjacent entries of a vincular pattern side by side and the cells of a mesh empty.

        >>> CayleyPerm.from_string("21321").contains("121", "321", "2-13")
        True
        """
        return all(words.contains(self, any_kind(pattern)) for pattern in patterns)

    def avoids(self, *patterns: PatternLike | words.Bonded) -> bool:
        """Whether the word contains none of the patterns.

        >>> CayleyPerm.from_string("21321").avoids("123")
        True
        """
        return not any(words.contains(self, any_kind(pattern)) for pattern in patterns)

    def occurrences_in(self, word: PatternLike) -> Iterator[tuple[int, ...]]:
        """The zero-based index tuples at which `word` standardises to this pattern.

        >>> list(CayleyPerm.from_string("121").occurrences_in("21321"))
        [(0, 2, 3), (1, 2, 4), (1, 3, 4)]
        """
        return words.occurrences(self, host_of(word))

    def reverse(self) -> CayleyPerm:
        """The word read from right to left.

        >>> print(CayleyPerm((0, 0, 1)).reverse())
        100
        """
        return trusted(reversed(self))

    def complement(self) -> CayleyPerm:
        """The word turned upside down.

        >>> print(CayleyPerm((0, 0, 1)).complement())
        110
        """
        top = self.number_of_values() - 1
        return trusted(top - value for value in self)

    def all_syms(self) -> tuple[CayleyPerm, ...]:
        """The distinct images under reverse and complement, in increasing order.

        >>> print(*CayleyPerm((0, 1, 0)).all_syms())
        010 101
        """
        flipped = self.complement()
        return tuple(sorted({self, self.reverse(), flipped, flipped.reverse()}))

    def direct_sum(self, *others: PatternLike) -> CayleyPerm:
        """This word followed by the others, each above all that precedes it.

        >>> print(CayleyPerm((0, 0)).direct_sum("21"))
        0021
        """
        values = list(self)
        for other in map(as_cayley_perm, others):
            shift = max(values, default=-1) + 1
            values.extend(value + shift for value in other)
        return trusted(values)

    def skew_sum(self, *others: PatternLike) -> CayleyPerm:
        """This word followed by the others, each below all that precedes it.

        >>> print(CayleyPerm((0, 0)).skew_sum("12"))
        2201
        """
        flipped = (as_cayley_perm(other).complement() for other in others)
        return self.complement().direct_sum(*flipped).complement()

    def remove(self, index: int) -> CayleyPerm:
        """The standardisation of the word without its entry at a zero-based index.

        >>> print(CayleyPerm((1, 0, 2)).remove(0))
        01
        """
        index = whole_number(index, "index", most=len(self) - 1)
        return trusted(words.standardise(self[:index] + self[index + 1 :]))

    def ascii_plot(self) -> str:
        """The plot as text, with the largest value on top.

        >>> print(CayleyPerm((1, 0, 1)).ascii_plot())
        ● · ●
        · ● ·
        """
        rows = reversed(range(self.number_of_values()))
        return "\n".join(" ".join("●" if value == row else "·" for value in self) for row in rows)

    def _picture(self) -> Picture:
        return word_picture(self)

    def _repr_html_(self) -> str:
        name = write_word(self) if 0 < len(self) <= 40 else ""
        return f"<div>{self.to_svg()}<div>{name}</div></div>"

    def __contains__(self, pattern: object) -> bool:
        """As in `permuta`, `pattern in word` is pattern containment."""
        return words.contains(self, any_kind(pattern))

    def __lt__(self, other: tuple[int, ...]) -> bool:
        if isinstance(other, words.Bonded):
            return NotImplemented
        return (len(self), tuple(self)) < (len(other), tuple(other))

    def __le__(self, other: tuple[int, ...]) -> bool:
        if isinstance(other, words.Bonded):
            return NotImplemented
        return (len(self), tuple(self)) <= (len(other), tuple(other))

    def __gt__(self, other: tuple[int, ...]) -> bool:
        return not self <= other

    def __ge__(self, other: tuple[int, ...]) -> bool:
        return not self < other

    def __repr__(self) -> str:
        return f"CayleyPerm({tuple(self)!r})"

    def __str__(self) -> str:
        return write_word(self, base=0)


PatternLike = str | Iterable[int]


def trusted(values: Iterable[int]) -> CayleyPerm:
    """Wrap values that are known to be a zero-based Cayley permutation, without checking."""
    return tuple.__new__(CayleyPerm, values)


def as_cayley_perm(value: object) -> CayleyPerm:
    """Read a `CayleyPerm`, a `Perm`, text, or a sequence of integers in either base."""
    if isinstance(value, CayleyPerm):
        return value
    if isinstance(value, str):
        return trusted(read_word(value))
    return trusted(from_either_base(integers_of(value)))


def host_of(word: object) -> words.Word:
    """A word to search for patterns. Only their order matters, so integers may skip values."""
    return read_word(word) if isinstance(word, str) else integers_of(word)


def any_kind(pattern: Any) -> words.Word | words.Bonded:
    """Read a classical, vincular or mesh pattern, ours or `permuta`'s."""
    if isinstance(pattern, (CayleyPerm, words.Bonded)):
        return pattern
    if isinstance(pattern, str):
        return read_pattern(pattern)
    if not is_from_permuta(pattern, "MeshPatt"):
        return as_cayley_perm(pattern)
    shading = [0] * (len(pattern) + 1)
    for column, row in pattern.shading:
        shading[column] |= 1 << 2 * row
    # A value's own row is shaded where the rows on both sides are.
    return words.shaded(tuple(pattern.pattern), [rows | rows << 1 & rows >> 1 for rows in shading])


def is_one_pattern(value: object) -> bool:
    """Whether `value` is a pattern of ours or of `permuta`."""
    return isinstance(value, (CayleyPerm, words.Bonded)) or is_from_permuta(
        value, "Perm", "MeshPatt"
    )


def is_from_permuta(value: object, *classes: str) -> bool:
    """Found without importing `permuta`: whoever holds one of its objects has done so."""
    permuta = sys.modules.get("permuta")
    return any(isinstance(value, getattr(permuta, name, ())) for name in classes)


def integers_of(values: Any) -> words.Word:
    if isinstance(values, str):
        raise InvalidInputError(f"{shown(values)} is text; use CayleyPerm.from_string to read it")
    if isinstance(values, words.Bonded):
        raise InvalidInputError(
            f"{values} is a {kind_of(values)} pattern, but a word is needed here"
        )
    if not isinstance(values, Iterable) or isinstance(values, (Set, Mapping, bytes)):
        if is_from_permuta(values, "MeshPatt"):
            raise InvalidInputError(
                f"{shown(values)} has a shading, but a word is needed here; "
                "a basis takes it as it is"
            )
        raise InvalidInputError(
            f"{shown(values)} is not a pattern; write one as '231' or as the tuple (1, 2, 0)"
        )
    return tuple([whole_number(value, "a value in a word", most=None) for value in values])


def _blocks(blocks: Any) -> list[list[int]]:
    try:
        listed = [
            [whole_number(index, "an index", most=None) for index in block] for block in blocks
        ]
    except TypeError:
        raise InvalidInputError(f"{shown(blocks)} is not a collection of blocks") from None
    indices = sorted(index for block in listed for index in block)
    if not all(listed) or indices != list(range(len(indices))):
        raise InvalidInputError(
            "the blocks must be non-empty and hold each of 0, 1, ..., n - 1 exactly once, "
            f"but they are {shown(listed)}"
        )
    return listed
