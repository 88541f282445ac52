"""Words that only rise (I), only fall (D) or stay constant (C), and ways to join two of them."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from itertools import pairwise

from cayley_tilings.patterns.words import Word

_ORDER = {"I": operator.lt, "D": operator.gt, "C": operator.eq}


def sequence(trend: str, length: int) -> Word:
    """The increasing, decreasing or constant word of a length."""
    return (0,) * length if trend == "C" else tuple(range(length))[:: 1 if trend == "I" else -1]


def has_trend(values: Sequence[int], trend: str) -> bool:
    return run_length(values, trend) == len(values)


def run_length(values: Sequence[int], trend: str) -> int:
    """The length of the longest prefix that has the trend."""
    in_order = _ORDER[trend]
    breaks = (at for at, pair in enumerate(pairwise(values), start=1) if not in_order(*pair))
    return next(breaks, len(values))


def after_first_rise(values: Sequence[int]) -> Sequence[int]:
    """The word without its longest increasing prefix."""
    return values[run_length(values, "I") :]


def side_by_side(left: str, right: str, pairs: int) -> list[int]:
    """One sequence after the other, with their values in turn.

    >>> side_by_side("I", "D", 3)
    [0, 2, 4, 5, 3, 1]
    """
    even = [2 * value for value in sequence(left, pairs)]
    return even + [2 * value + 1 for value in sequence(right, pairs)]


def one_over_another(lower: str, upper: str, pairs: int) -> list[int]:
    """One sequence above the other, with their entries in turn and the upper one first.

    >>> one_over_another("C", "D", 3)
    [5, 0, 4, 0, 3, 0]
    """
    above = [pairs + value for value in sequence(upper, pairs)]
    return [value for pair in zip(above, sequence(lower, pairs), strict=True) for value in pair]
