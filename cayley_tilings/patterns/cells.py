"""The ways to write shading: `3241@1:7-8`, `23-1@v12` and `3bar5241`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.words import Bonded, Word, number_of_rows, shaded, standardise
from cayley_tilings.support.arguments import shown

TOKEN = r"@[-0-9:+v@]*"
"""Text that may be the shading of the pattern before it."""
BARRED_TOKEN = r"[0-9]*(?:bar[0-9]+)+"
"""Text that may be one barred pattern, once `plain` has been applied."""

_BAR = re.compile(r"\\(?:bar|overline)\s*(?:\{\s*([0-9])\s*\}|([0-9]))|([0-9])[\u0304\u0305]")
_BRACED_BAR = re.compile(r"\{\s*\\?bar\s*(?:([0-9])|\{([0-9])\})\s*\}")
_SPACE = r"(?:\s|~|\\[,;: ])+"
_SPACE_AT_BAR = re.compile(rf"[0-9]{_SPACE}\\(?:bar|overline)|(?:{_BAR.pattern}){_SPACE}[0-9]")
_PAIR = re.compile(r"\([^(),]+,[\s\\,]*\{[\s\\,]*\([0-9.]+,\s*[0-9.]+\)")
_SPAN = r"(?:([0-9]{1,9})(?:-([0-9]{1,9}))?)?"
_RECTANGLE = re.compile(rf"(?=.*[0-9]){_SPAN}:{_SPAN}")
_HOW = "write column:row after the @, with + between cells, as 3241@1:7+1:8 or 3241@1:7-8"


def plain(text: str) -> str:
    """The bars of LaTeX, Unicode and the OEIS as `bar` before the entry.

    >>> plain("352{bar 4}1")
    '352bar41'
    """
    unbraced = _BRACED_BAR.sub(r"\\bar{\1\2}", text)
    if _SPACE_AT_BAR.search(unbraced):
        raise InvalidInputError(
            f"{shown(text)} has a space beside a bar, so it could be one pattern or two; "
            "write a comma between patterns, and nothing within one"
        )
    if _PAIR.search(text):
        raise InvalidInputError(
            f"{shown(text)} pairs a word with cells, but authors number the rows in different "
            "ways; write 3241@1:8, doubling the rows only if the mesh was drawn for permutations"
        )
    return _BAR.sub(lambda found: f"bar{found[1] or found[2] or found[3]}", unbraced)


def read_shading(token: str, word: Word, base: int) -> list[int]:
    """The shaded rows of each column, from what follows the `@` of a pattern that starts at `base`.

    >>> read_shading("12@0:1-2+2:", (0, 1), 1), read_shading("12@v12", (0, 1), 1)
    ([6, 0, 31], [4, 4, 4])
    """
    shading = [0] * (len(word) + 1)
    for part in re.split(r"[+@]", token.partition("@")[2]):
        if re.fullmatch(r"v[0-9]{2,}", part):
            columns = range(len(shading))
            rows = _rows_between(token, [int(digit) - base for digit in part[1:]], word)
        elif found := _RECTANGLE.fullmatch(part):
            columns = _span(token, "column", found[1], found[2], len(shading))
            rows = sum(
                1 << r for r in _span(token, "row", found[3], found[4], number_of_rows(word))
            )
        else:
            raise InvalidInputError(f"{shown(token)} is not a mesh pattern; {_HOW}")
        for column in columns:
            shading[column] |= rows
    return shading


def write_shading(shading: Sequence[int]) -> str:
    """The text that `read_shading` reads, from the `@` on."""
    parts = (":".join(_written(span, "-") for span in both) for both in rectangles(shading))
    return "@" + "+".join(parts)


def latex_shading(shading: Sequence[int], mesh: Sequence[int]) -> str:
    """A set of cells that covers the mesh, for math mode, with `1..3` for a run of them."""
    parts = []
    for columns, rows in rectangles(shading):
        if len(columns) * len(rows) <= 2:
            parts += [f"({column},{row})" for column in columns for row in rows]
        elif any(mesh[column] for column in columns):
            parts.append(f"({_written(columns, '..')},{_written(rows, '..')})")
    return r"\{" + ",".join(dict.fromkeys(parts)) + r"\}"


def barred(word: Word, index: int) -> Bonded:
    """The other entries of a word, with the cell shaded in which the entry at `index` lay."""
    rest = word[:index] + word[index + 1 :]
    shading = [0] * len(word)
    shading[index] = 1 << 2 * word[index] + (word[index] in rest)
    return shaded(standardise(rest), shading)


def _span(token: str, name: str, first: str | None, last: str | None, size: int) -> range:
    if first is None:
        return range(size)
    start, end = int(first), int(last or first)
    if start > end:
        raise InvalidInputError(
            f"{shown(token)} has the {name}s {start}-{end}, which run backwards"
        )
    if end >= size:
        raise InvalidInputError(
            f"{shown(token)} has no {name} {end}; the {name}s of this pattern are 0 to {size - 1}"
        )
    return range(start, end + 1)


def _rows_between(token: str, values: list[int], word: Word) -> int:
    if not set(values) <= set(word) or any(high != low + 1 for low, high in pairwise(values)):
        raise InvalidInputError(
            f"{shown(token)} must have successive values of the pattern after the v, as 231@v12"
        )
    return sum(1 << 2 * value for value in values[1:])


def rectangles(shading: Sequence[int]) -> Iterator[tuple[range, range]]:
    """Columns and rows that cover the shading: each run of rows, as wide as it can be made."""
    covered = [0] * len(shading)
    for column, rows in enumerate(shading):
        for run in re.finditer("1+", f"{rows:b}"[::-1]):
            mask = (1 << run.end()) - (1 << run.start())
            if not mask & ~covered[column]:
                continue
            start, stop = column, column + 1
            while start and not mask & ~shading[start - 1]:
                start -= 1
            while stop < len(shading) and not mask & ~shading[stop]:
                stop += 1
            covered[start:stop] = [done | mask for done in covered[start:stop]]
            yield range(start, stop), range(*run.span())


def _written(span: range, joint: str) -> str:
    return f"{span[0]}{joint}{span[-1]}" if len(span) > 1 else str(span[0])
