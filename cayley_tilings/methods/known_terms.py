"""Terms that are dear to compute, kept for all who ask."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, islice

from cayley_tilings.series.integers import printable
from cayley_tilings.support.locks import Lock


class KnownTerms:
    """`source(size)` gives the terms from size 0, at least up to `size`. It is started again if it
    runs out or is interrupted."""

    def __init__(self, source: Callable[[int], Iterator[int]], lock: Lock) -> None:
        self._source, self._lock = source, lock
        self._terms: list[int] = []
        self._running: Iterator[int] | None = None

    def __len__(self) -> int:
        return len(self._terms)

    def up_to(self, size: int) -> Iterator[int]:
        """The terms without end, of which those up to `size` are sure to be wanted."""
        for index in count():
            with self._lock:
                while index >= len(self._terms):
                    self._extend(size)
            yield self._terms[index]

    def _extend(self, size: int) -> None:
        running, self._running = self._running, None
        known = len(self._terms)
        # Sizes grow geometrically, so that asking for one term after another costs little more.
        running = running or islice(self._source(max(size, known * 3 // 2)), known, None)
        if (term := next(running, None)) is not None:
            self._terms.append(printable(term))
            self._running = running
