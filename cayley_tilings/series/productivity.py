"""The test that rules or equations determine their terms, and the order in which to count them."""

from __future__ import annotations

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.support.budget import checkpoint

Need = tuple[int, int, int]
"""(parent, child, shift): size n of the parent takes the child up to size n - shift."""


class NotProductiveError(NoAnswerError):
    """The rules do not determine the counts."""


def counting_order(classes: int, needs: Iterable[Need]) -> list[int]:
    """Raises `NotProductiveError` unless the shifts along every cycle have a positive sum. If none
    is negative, each class comes after those whose term of the same size it needs.

    >>> counting_order(2, [(0, 1, 0), (1, 0, 1)])
    [1, 0]
    """
    needs, lags = list(needs), [0] * classes
    # Bellman and Ford: the lags settle unless a cycle is negative, and at once if no shift is.
    for _ in range(classes + 1):
        checkpoint()
        before = list(lags)
        for parent, child, shift in needs:
            lags[child] = min(lags[child], lags[parent] + shift)
        if lags == before:
            # The shifts of a cycle now sum to 0 exactly if none of its needs has any slack.
            sorter = TopologicalSorter(dict.fromkeys(range(classes), ()))
            for parent, child, shift in needs:
                if lags[child] == lags[parent] + shift:
                    sorter.add(parent, child)
            try:
                return list(sorter.static_order())
            except CycleError:
                break
    raise NotProductiveError("the specification is not productive: a count depends on itself")
