"""A progress bar for long work, shown only to a person at a terminal or in a notebook."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO, TypeVar

from cayley_tilings.budget import checkpoint

_QUIET_SECONDS = 1.0
_Item = TypeVar("_Item")


class Progress:
    """A context for one stretch of work. Its bar appears after a second and is wiped at the end.

    `advance` also enforces the limits, so a loop that calls it needs no `checkpoint`.
    """

    def __init__(self, description: str, unit: str, total: int | None = None) -> None:
        self._description, self._unit, self._total = description, unit, total
        self._done = 0
        self._bar: Any = None
        self._show_after: float | None = time.monotonic() + _QUIET_SECONDS

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def advance(self, steps: int = 1) -> None:
        """Record `steps` more units of work."""
        checkpoint()
        self._done += steps
        if self._bar is not None:
            self._bar.update(steps)
        elif self._show_after is not None and time.monotonic() > self._show_after:
            self._show_after = None
            if _someone_is_watching():
                self._bar = self._open_bar()

    def over(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """The items, counting each as a unit of work."""
        for item in items:
            yield item
            self.advance()

    def _open_bar(self) -> Any:
        from tqdm import tqdm

        for line in _open_lines:
            line.finish()
        return tqdm(
            desc=self._description,
            unit=f" {self._unit}",
            total=self._total,
            initial=self._done,
            leave=False,
            file=sys.stderr,
            dynamic_ncols=True,
        )


class _Line:
    def __init__(self, stream: TextIO) -> None:
        self._stream, self._open = stream, False

    def write(self, text: str) -> None:
        print(
            text if self._open else text.removeprefix(", "), end="", file=self._stream, flush=True
        )
        self._open = True

    def finish(self, mark: str = ",") -> None:
        if self._open:
            print(mark, file=self._stream, flush=True)
        self._open = False


_open_lines: list[_Line] = []


@contextmanager
def line_in_progress(stream: TextIO) -> Iterator[Callable[[str], None]]:
    """Write a comma-separated line piece by piece. On a terminal it is broken before a bar
    appears, since the bar would wipe it."""
    line = _Line(stream)
    _open_lines.extend([line] if stream.isatty() else [])
    try:
        yield line.write
    finally:
        _open_lines.clear()
        line.finish("")


def _someone_is_watching() -> bool:
    if os.environ.get("CAYLEY_TILINGS_PROGRESS") == "0" or sys.stderr is None:
        return False
    return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")
