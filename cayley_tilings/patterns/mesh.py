"""Mesh patterns, whose occurrences must leave some regions of the word's plot empty."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import total_ordering
from html import escape
from typing import Any, TypeVar

from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.drawing.plots import mesh_picture
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns import words
from cayley_tilings.patterns.cayley_perm import (
    CayleyPerm,
    PatternLike,
    as_cayley_perm,
    host_of,
    trusted,
)
from cayley_tilings.patterns.cells import barred
from cayley_tilings.patterns.notation import latex_pattern, read_pattern, write_word
from cayley_tilings.patterns.words import Bonded, Word, bits_of, number_of_rows, shading_of
from cayley_tilings.support.arguments import listed, shown, whole_number

_Self = TypeVar("_Self", bound="MeshPattern")


@total_ordering
class MeshPattern(Bonded, Pictured):
    """A Cayley permutation with shaded cells, in which no other entry of the word may lie.

    A cell is a zero-based (column, row). Column j is the gap before entry j, and the last column
    follows the last entry. Row 2v + 1 is the value v itself, so it concerns other entries equal to
    v, and the even rows lie below, between and above the values. The empty word takes no shading.

    `adjacent` shades whole columns. `adjacent_values` shades the whole row 2v for each v given, so
    that no value lies between v - 1 and v. With whole inner columns alone, the pattern equals a
    `VincularPattern`.

    >>> pattern = MeshPattern((2, 1, 3, 0), [(1, 7), (1, 8)])
    >>> print(pattern, pattern.reverse())
    2130@1:7-8 0312@3:7-8
    >>> CayleyPerm.from_string("3241").contains(pattern), pattern in CayleyPerm.from_string("34241")
    (True, False)
    >>> print(MeshPattern("231", adjacent=[1], adjacent_values=[1]))
    120@0-3:2+1:0-6
    """

    __slots__ = ()

    def __init__(
        self,
        word: PatternLike,
        cells: Iterable[tuple[int, int]] = (),
        *,
        adjacent: Iterable[int] = (),
        adjacent_values: Iterable[int] = (),
    ) -> None:
        values = tuple(as_cayley_perm(word))
        height = number_of_rows(values)
        rows = {
            2 * whole_number(value, "an adjacent value", most=height // 2)
            for value in listed(adjacent_values, "adjacent_values")
        }
        shading = [sum(1 << row for row in rows)] * (len(values) + 1)
        for index in listed(adjacent, "adjacent"):
            column = whole_number(index, "the index of an adjacent entry", most=len(values))
            shading[column] = (1 << height) - 1
        for cell in listed(cells, "cells"):
            if not isinstance(cell, (tuple, list)) or len(cell) != 2:
                raise InvalidInputError(f"a cell is a pair (column, row), not {shown(cell)}")
            column = whole_number(cell[0], f"the column of {shown(cell)}", most=len(values))
            row = whole_number(cell[1], f"the row of {shown(cell)}", most=height - 1)
            shading[column] |= 1 << row
        super().__init__(*words.key_of(words.shaded(values, shading)))

    @classmethod
    def _of(cls: type[_Self], word: Word, shading: Sequence[int]) -> _Self:
        pattern = cls.__new__(cls)
        Bonded.__init__(pattern, *words.key_of(words.shaded(tuple(word), shading)))
        return pattern

    @classmethod
    def from_string(cls, text: str) -> MeshPattern:
        """Read a pattern in either base, then `@` and its cells as `column:row`, joined by `+`.

        `1:7-8` is a run of rows, `1:` a whole column and `:2` a whole row. `v12` makes the values
        1 and 2 adjacent. `3bar5241` has a bar over the 5.

        >>> MeshPattern.from_string("3241@1:7+1:8")
        MeshPattern((2, 1, 3, 0), [(1, 7), (1, 8)])
        >>> print(MeshPattern.from_string("23-1@v12"), MeshPattern.from_string("3bar5241"))
        120@0-3:2+1:0-6 2130@1:8
        """
        pattern = read_pattern(text)
        return MeshPattern._of(words.parts_of(pattern)[0], shading_of(pattern))

    @staticmethod
    def barred(word: PatternLike, index: int) -> MeshPattern:
        """The pattern with a bar over the entry at a zero-based index.

        It occurs where the other entries occur and no further entry completes them to an
        occurrence of the whole word, ties included.

        >>> MeshPattern.barred("35241", 1), MeshPattern.barred("121", 2)
        (MeshPattern((2, 1, 3, 0), [(1, 8)]), MeshPattern((0, 1), [(2, 1)]))
        """
        values = tuple(as_cayley_perm(word))
        pattern = barred(values, whole_number(index, "index", most=len(values) - 1))
        return MeshPattern._of(pattern._values, shading_of(pattern))

    @property
    def word(self) -> CayleyPerm:
        """The classical pattern with the same entries."""
        return trusted(self._values)

    @property
    def cells(self) -> tuple[tuple[int, int], ...]:
        """The shaded cells, as (column, row), in increasing order."""
        columns = enumerate(shading_of(self))
        return tuple([(column, row) for column, rows in columns for row in bits_of(rows)])

    def occurrences_in(self, word: PatternLike) -> Iterator[tuple[int, ...]]:
        """The zero-based index tuples at which the pattern occurs in `word`.

        >>> list(MeshPattern.from_string("21@0:").occurrences_in("21321"))
        [(0, 1), (0, 4)]
        """
        return words.shaded_occurrences(self, host_of(word))

    def reverse(self: _Self) -> _Self:
        """The pattern read from right to left."""
        return self._of(self._values[::-1], shading_of(self)[::-1])

    def complement(self: _Self) -> _Self:
        """The pattern turned upside down."""
        height = number_of_rows(self._values)
        flipped = [int(f"{rows:0{height}b}"[::-1], 2) for rows in shading_of(self)]
        return self._of(self.word.complement(), flipped)

    def all_syms(self: _Self) -> tuple[_Self, ...]:
        """The distinct images under reverse and complement, in increasing order.

        >>> print(*MeshPattern.from_string("11@0:2").all_syms())
        00@2:0 00@2:2 00@0:0 00@0:2
        """
        flipped = self.complement()
        return tuple(sorted({self, self.reverse(), flipped, flipped.reverse()}))

    def latex(self) -> str:
        """For math mode: the word, one-based with adjacent entries underlined, and any other cells.

        >>> print(MeshPattern.from_string("23-1@v12").latex())
        (\\underline{23}1,\\{(0..3,2)\\})
        """
        return latex_pattern(self)

    def _picture(self) -> Picture:
        return mesh_picture(self._values, self.cells)

    def _repr_html_(self) -> Any:
        """A notebook shows a vincular pattern by its LaTeX, which says all there is."""
        if not words.is_mesh(self):
            return None
        return f"<div>{self.to_svg()}<div>{escape(write_word(self))}</div></div>"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __lt__(self, other: object) -> bool:
        """Patterns sort as their words do, and more shading comes after less."""
        if not isinstance(other, (Bonded, tuple)):
            return NotImplemented
        return (len(self), words.key_of(self)) < (len(other), words.key_of(other))

    def __reduce__(self) -> tuple[Any, ...]:
        return MeshPattern, (self._values, self.cells)

    def __repr__(self) -> str:
        return f"MeshPattern({self._values}, {list(self.cells)})"

    def __str__(self) -> str:
        return write_word(self, base=0)
