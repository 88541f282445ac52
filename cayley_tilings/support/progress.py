"""One progress bar for all long work, shown only to a person at a terminal or in a notebook.

The work only counts what it has done. A thread of the bar's own draws it, so that its clock runs
even when nothing advances.
"""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from contextvars import Context, copy_context
from typing import Any, TextIO, TypeVar, cast
from weakref import WeakKeyDictionary

from cayley_tilings.support.budget import as_limit_error, checkpoint

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_FRAMES = 0.2
_Item = TypeVar("_Item")


class Progress:
    """A context for one stretch of work. The bar appears a second after the outermost stretch
    opens, and is wiped when that closes. A generator must not yield while it has one open.

    `advance` also enforces the limits, so a loop that calls it needs no `checkpoint`. If the
    system refuses memory before a limit is noticed, the stretch raises `MemoryLimitError` too.
    """

    def __init__(self, description: str, unit: str = "", total: int | None = None) -> None:
        self.description, self.unit, self.total = description, unit, total
        self.done = 0

    def __enter__(self) -> Progress:
        if _someone_is_watching():
            _bar.open(self)
        return self

    def __exit__(self, _kind: object, error: object, _traceback: object) -> None:
        if _bar.stretches:
            _bar.close(self)
        if isinstance(error, MemoryError):
            raise as_limit_error(error) from None

    def advance(self, steps: int = 1) -> None:
        """Record `steps` more units of work."""
        checkpoint()
        self.done += steps

    def over(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """The items, counting each as a unit of work."""
        for item in items:
            yield item
            self.advance()


def waiting() -> Progress:
    """A block whose stretches share one bar and one clock."""
    return Progress("Working")


@contextmanager
def command_bar() -> Iterator[None]:
    """As `waiting`, for a whole program: the bar makes way for whatever is printed."""
    if not _someone_is_watching():
        yield
        return
    out, err = (cast(TextIO, _SharedStream(stream)) for stream in (sys.stdout, sys.stderr))
    with waiting(), redirect_stdout(out), redirect_stderr(err):
        yield


@contextmanager
def paused() -> Iterator[None]:
    """No bar for a block that waits for a person, as reading stdin may."""
    with _bar.lock:
        _bar.wipe()
        _bar.pauses += 1
    try:
        yield
    finally:
        with _bar.lock:
            _bar.pauses -= 1


@contextmanager
def line_in_progress(stream: TextIO) -> Iterator[Callable[[str], None]]:
    """Write a comma-separated line piece by piece. On a terminal it is broken before the bar
    appears, since the bar would wipe it."""
    line = _Line(stream)
    with _bar.lock:
        _bar.line = line if stream.isatty() else None
    try:
        yield line.write
    finally:
        with _bar.lock:
            _bar.line = None
        line.finish("")


class _Bar:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.stretches: WeakKeyDictionary[Progress, tuple[int, float]] = WeakKeyDictionary()
        """The thread and the starting time of each open stretch, oldest first."""
        self.line: _Line | None = None
        self.pauses = 0
        self.mid_line = False
        self.not_before = 0.0
        self._started = 0.0
        self._width = 0
        self._stream, self._context = sys.stderr, Context()
        self._ticker: threading.Thread | None = None

    def open(self, stretch: Progress) -> None:
        with self.lock:
            now = time.monotonic()
            if not self.stretches:
                # A notebook finds the cell to print in through the context.
                self._stream, self._context = sys.stderr, copy_context()
                self._started, self.not_before = now, now + _QUIET_SECONDS
            self.stretches[stretch] = threading.get_ident(), now
            if self._ticker is None or not self._ticker.is_alive():
                self._ticker = threading.Thread(target=self._tick, daemon=True)
                with suppress(RuntimeError):  # The work matters more than its bar.
                    self._ticker.start()

    def close(self, stretch: Progress) -> None:
        """Close it with any stretch that an interruption left open inside it."""
        with self.lock:
            own = self._of_thread(threading.get_ident())
            for inner in own[own.index(stretch) :] if stretch in own else [stretch]:
                self.stretches.pop(inner, None)
            if not self.stretches:
                self.wipe()

    def wipe(self) -> None:
        if self._width:
            self._write(f"\r{' ' * self._width}\r")
            self._width = 0

    def draw(self) -> None:
        with self.lock:
            opened = list(self.stretches.values())
            if not opened or self.pauses:
                self.wipe()
            elif time.monotonic() >= self.not_before:
                if self.line is not None:
                    self.line.finish()
                if not self.mid_line:
                    text = self._frame(self._of_thread(opened[0][0]))
                    self._write(f"\r{text:<{self._width}}")
                    self._width = len(text)

    def _tick(self) -> None:
        while True:
            time.sleep(_SECONDS_BETWEEN_FRAMES)
            with self.lock:
                self.draw()
                if not self.stretches:
                    self._ticker = None
                    return

    def _of_thread(self, thread: int) -> list[Progress]:
        return [stretch for stretch, (own, _) in self.stretches.items() if own == thread]

    def _frame(self, stretches: list[Progress]) -> str:
        """The outermost stretch that counts something, and the innermost if it has lasted."""
        from tqdm import tqdm

        counted = [stretch for stretch in stretches if stretch.unit] or stretches[-1:]
        if not counted:
            return ""
        main, inner, now = counted[0], counted[-1], time.monotonic()
        text = f"[{tqdm.format_interval(now - self._started)}] {main.description}"
        if main.total and main.done <= main.total:
            meter = f" |{{bar:16}}| {main.done:,}/{main.total:,} {main.unit}"
            if main.done:
                meter += ", {remaining} left"
            text += tqdm.format_meter(
                main.done,
                main.total,
                now - self.stretches[main][1],
                ascii="utf" not in (getattr(self._stream, "encoding", "") or "").lower(),
                bar_format=meter,
            )
        elif main.unit:
            text += f": {main.done:,} {main.unit}"
        if inner is not main and now - self.stretches[inner][1] > _SECONDS_BETWEEN_FRAMES:
            text += f"; {inner.description}: {inner.done:,} {inner.unit}"
        return text[: _columns(self._stream) - 1]

    def _write(self, text: str) -> None:
        with suppress(OSError, ValueError):  # The terminal has gone.
            self._context.copy().run(print, text, end="", file=self._stream, flush=True)


_bar = _Bar()
if hasattr(os, "register_at_fork"):  # The child has no drawing thread to let go of the lock.
    os.register_at_fork(after_in_child=lambda: _Bar.__init__(_bar))


class _SharedStream:
    """Stands in for stdout or stderr while the bar may be on the same screen."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._on_screen = stream, stream.isatty()

    def write(self, text: str) -> int:
        if not self._on_screen:
            _bar.pauses += 1  # A write that lasts is waiting for a pager, which has the screen.
            try:
                return self._stream.write(text)
            finally:
                _bar.pauses -= 1
        with _bar.lock:
            if text:
                _bar.wipe()
                _bar.mid_line = not text.endswith("\n")
                quiet = _QUIET_SECONDS if _bar.mid_line else _SECONDS_BETWEEN_FRAMES
                _bar.not_before = max(_bar.not_before, time.monotonic() + quiet)
            return self._stream.write(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


class _Line:
    def __init__(self, stream: TextIO) -> None:
        self._stream, self._open = stream, False

    def write(self, text: str) -> None:
        if _bar.line is not self:
            self._print(text)
            return
        with _bar.lock:
            _bar.wipe()
            self._print(text if self._open else text.removeprefix(", "))
            _bar.not_before = time.monotonic() + _QUIET_SECONDS

    def finish(self, mark: str = ",") -> None:
        if self._open:
            self._print(f"{mark}\n")
        self._open = False

    def _print(self, text: str) -> None:
        print(text, end="", file=self._stream, flush=True)
        self._open = True


def _columns(stream: TextIO) -> int:
    try:
        return os.get_terminal_size(stream.fileno()).columns or 80
    except (OSError, ValueError):
        return 100


def _someone_is_watching() -> bool:
    stream = sys.stderr
    if stream is None or getattr(stream, "closed", False):
        return False
    on_screen = type(stream).__module__.startswith("ipykernel") or (
        hasattr(stream, "isatty") and stream.isatty()
    )
    return on_screen and os.environ.get("CAYLEY_TILINGS_PROGRESS") != "0"
