"""Comparing two classes: the search for a size at which they differ, or for a reason why none does.

Counting and proving take turns, from cheap to dear, and each step has a counted amount of work.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from cayley_tilings.errors import LimitError, TimeLimitError
from cayley_tilings.methods import distributions, reasons
from cayley_tilings.methods.by_merging import affordable_merged_terms
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.methods.proofs.proof import SMALL_SIZE
from cayley_tilings.methods.reasons import Reason
from cayley_tilings.patterns.statistics import Statistic, as_statistics, names_if_all_named
from cayley_tilings.support.arguments import whole_number
from cayley_tilings.support.budget import limits, seconds_left

_CHECKED_SIZE = 7
"""The terms of classes that a theorem joins are compared this far all the same."""
_FIRST_SIZE, _LAST_SIZE = 10, 100
_COUNTING_WORK = 1000
_MOST_LISTED, _MOST_MERGED = 30_000, 3_000_000
"""The members of the largest size that is split by a function, and by a named statistic."""
_SHARE_OF_THE_TIME, _SHARE_BEFORE_COUNTING = 0.9, 0.5
"""What a search may use of the time left: as a rule, and while sizes that were asked for wait."""


class Comparing:
    """It is filled in as the work goes on. Without `counts` or a `reason`, nothing is decided."""

    def __init__(
        self,
        one: Counting,
        other: Counting,
        by: object,
        length: object,
        search: float = BRIEF_SEARCH,
    ) -> None:
        self.sides, self._search = (one, other), search
        self.statistics: tuple[Statistic, ...] = () if by is None else as_statistics(by)
        self._length = None if length is None else whole_number(length, "the size")
        self.size = -1
        """The largest that has been compared. The classes agree at all smaller ones."""
        self.counts: tuple[Any, Any] | None = None
        """Those of that size, if they differ."""
        self.reason: Reason | None = None

    def run(self) -> None:
        self.reason = reasons.by_theorem(self.sides, self.statistics)
        if self.reason is not None:
            one, other = (_first_terms(side, _CHECKED_SIZE) for side in self.sides)
            assert all(a == b for a, b in zip(one, other, strict=False)), "a theorem must hold"
            return
        try:
            self._count_and_search()
        except LimitError as error:
            if self.size < 0 or self._is_decided:
                raise
            raise type(error)(f"{error}; the classes agree up to size {self.size}") from None

    def _count_and_search(self) -> None:
        self._compare_small_sizes()
        has_sizes_left = self._length is not None and self._length > self.size
        with _within(_SHARE_BEFORE_COUNTING if has_sizes_left else _SHARE_OF_THE_TIME):
            self._seek_a_reason(0)
            if not self.statistics and self._length is None:
                self._compare(lambda side: side.affordable_terms(_COUNTING_WORK, _LAST_SIZE))
            self._seek_a_reason(self._search)
        if self._length is not None:
            self._compare_to(self._length)
        if seconds_left() < math.inf:
            with _within(_SHARE_OF_THE_TIME):
                self._seek_a_reason(math.inf)

    @property
    def _is_decided(self) -> bool:
        return self.counts is not None or self.reason is not None

    def _compare_small_sizes(self) -> None:
        most = SMALL_SIZE if self.statistics else _FIRST_SIZE
        if self._length is not None:
            most = min(most, self._length)
        if not self.statistics:
            self._compare(lambda side: _first_terms(side, most))
            return
        is_named = names_if_all_named(self.statistics) is not None
        members, size = _MOST_MERGED if is_named else _MOST_LISTED, 0
        for mine, theirs in zip(*(_first_terms(s, most) for s in self.sides), strict=False):
            if max(mine, theirs) > members:
                break
            size += 1
        self._compare_to(size - 1)
        if is_named and not self._is_decided:  # They differ at the latest where their sums do.
            pairs = zip(*(_first_terms(side, most) for side in self.sides), strict=False)
            self._compare_to(next((n for n, (one, other) in enumerate(pairs) if one != other), 0))

    def _compare_to(self, size: int) -> None:
        if size <= self.size:
            return
        if self.statistics:
            self._compare(lambda side: distributions.distributions(side, self.statistics, size))
        else:
            self._compare(lambda side: islice(side.terms(size), size + 1))

    def _compare(self, counts_of: Callable[[Counting], Iterable[Any]]) -> None:
        """From size 0, until the counts differ or those of one side end."""
        if not self._is_decided:
            self._compare_counts(*map(counts_of, self.sides))

    def _compare_counts(self, mine: Iterable[Any], theirs: Iterable[Any]) -> None:
        for size, (one, other) in enumerate(zip(mine, theirs, strict=False)):
            self.size = max(self.size, size)
            if one != other:
                self.counts = one, other
                return

    def _seek_a_reason(self, search: float) -> None:
        if self._is_decided:
            return
        found = reasons.by_proofs(self.sides, self.statistics, search)
        if isinstance(found, Reason):
            self.reason = found
        elif found is not None:  # Formulas differ, so this comes to an end.
            self._compare_counts(*found)


def _first_terms(counting: Counting, most: int) -> Iterator[int]:
    return affordable_merged_terms(counting.subject, most)


@contextmanager
def _within(share: float) -> Iterator[None]:
    """A share of the time that is left, for work without which there is still an answer."""
    left = seconds_left()
    timeout = None if left == math.inf else max(1e-9, share * left)
    with suppress(TimeLimitError), limits(timeout=timeout):
        yield
