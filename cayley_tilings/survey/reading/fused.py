"""Telling one long pattern, 123321, from a basis, 123,321, that a spreadsheet saved as a number."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from heapq import nsmallest

from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.survey.reading.markup import is_pattern

_LONG_NUMBER = re.compile("[0-9]{5,60}")
_MOST_SPLITS = 50


def ambiguous_lines(
    texts: dict[int, str], notify: Callable[[int, str], None]
) -> Iterator[tuple[int, str]]:
    """The lines that read both ways, each with its fault. A number that cannot be split is one
    pattern, and shows that those of its length are too."""
    splits = {line: _splits(text) for line, text in texts.items() if _LONG_NUMBER.fullmatch(text)}
    whole = {len(texts[line]): line for line in reversed(splits) if not splits[line]}
    noticed = set()
    for line, ways in splits.items():
        text, size = texts[line], len(texts[line])
        # Nobody means a redundant basis, such as 11,111. One that was not tried may be a basis.
        bases = [way for way in ways if len(as_basis(way)) == len(way)]
        if not (bases := bases or ways[_MOST_SPLITS - 1 :]) or size in noticed:
            continue
        if size in whole:
            noticed.add(size)
            notify(line, f"{text} and its like are read as one pattern, as {texts[whole[size]]} is")
        else:
            fault = (
                f"{text} may be {','.join(bases[0])} as a spreadsheet saves it; write "
                f"Av({', '.join(bases[0])}), or Av({text}) for the one pattern of size {size}"
            )
            yield line, fault


def _splits(text: str) -> list[tuple[str, ...]]:
    """The lists of patterns, likeliest first, that would read as this number if their commas
    separated thousands. A spreadsheet asks only that three digits or more follow each comma."""

    @cache
    def up_to(end: int) -> list[tuple[str, ...]]:
        ways: list[tuple[str, ...]] = []
        for start in range(2, end - 2):
            before, last = text[:start], text[start:end]
            if is_pattern(last):
                ways += [(*parts, last) for parts in up_to(start)]
                if is_pattern(before):
                    ways.append((before, last))
        return nsmallest(_MOST_SPLITS, ways, key=lambda way: (max(map(len, way)), -len(way[-1])))

    return up_to(len(text))
