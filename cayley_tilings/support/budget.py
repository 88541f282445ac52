"""Time and memory limits that long computations obey.

A limit is set around a block of code, so it needs no passing from call to call. Long loops call
`checkpoint`, which raises once a limit is spent.
"""

from __future__ import annotations

import math
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ContextDecorator
from contextvars import ContextVar
from itertools import islice
from traceback import clear_frames
from typing import Any, NamedTuple, TypeVar

from cayley_tilings.errors import InvalidInputError, MemoryLimitError, TimeLimitError
from cayley_tilings.support.arguments import positive_number
from cayley_tilings.support.blocks import Block
from cayley_tilings.support.memory import available_memory

_MEGABYTE = 2**20
_SECONDS_BETWEEN_MEMORY_CHECKS = 0.1
_SHARE_OF_MEMORY = 0.8
_SMALL_STEP = 8 * _MEGABYTE
_Item = TypeVar("_Item")


class _Budget(NamedTuple):
    """The tightest limits of a block and those around it. They hold while `is_open()`."""

    deadline: float = math.inf
    seconds: float = math.inf
    megabytes: float = math.inf
    is_open: Callable[[], bool] = lambda: True
    outer: Any = None


_budget: ContextVar[_Budget] = ContextVar("budget", default=_Budget())  # noqa: B039
_next_memory_check = time.monotonic() + 1  # Short runs never pay for importing psutil.


class _Limits(Block, ContextDecorator):
    def __init__(
        self, timeout: float | None, memory: float | None, started: float | None = None
    ) -> None:
        self._timeout, self._memory, self._started = timeout, memory, started
        self._open, self._was_opened = threading.Lock(), False

    def _opener(self) -> Callable[[], Any]:
        global _next_memory_check
        if self._was_opened:
            raise InvalidInputError("a block of limits opens only once; call limits() again")
        self._was_opened = True
        outer = _current()
        budget = outer._replace(is_open=self._open.locked, outer=outer)
        if self._timeout is not None:
            seconds = positive_number(self._timeout, "timeout")
            if (deadline := (self._started or time.monotonic()) + seconds) < budget.deadline:
                budget = budget._replace(deadline=deadline, seconds=seconds)
        if self._memory is not None:
            megabytes = positive_number(self._memory, "memory")
            budget = budget._replace(megabytes=min(budget.megabytes, megabytes))
            _next_memory_check = 0
        _budget.set(budget)
        return self._open.acquire

    def _closer(self) -> Callable[..., Any]:
        return self._open.__exit__

    def _recreate_cm(self) -> _Limits:
        return _Limits(self._timeout, self._memory)


def limits(*, timeout: float | None = None, memory: float | None = None) -> _Limits:
    """Stop the package's work inside the block after `timeout` seconds or at `memory` megabytes.

    The limits bind the thread that opens the block, and the memory is that of the whole process.
    Whatever `memory` is, work also stops before it takes more than four fifths of what the machine
    can give it. Nested blocks keep the tighter limits.

    >>> from cayley_tilings import Av
    >>> with limits(timeout=0.05):
    ...     Av("1324").count(60)
    Traceback (most recent call last):
    cayley_tilings.errors.TimeLimitError: the time limit of 0.05 s was reached
    """
    return _Limits(timeout, memory)


def timed(items: Iterable[_Item], timeout: float | None) -> Iterator[_Item]:
    """The items, of which none is worked out later than `timeout` seconds from now."""
    if timeout is None:
        return _with_memory_errors_as_limits(items)
    started, remaining = time.monotonic(), iter(items)
    positive_number(timeout, "timeout")

    def within_the_limit() -> Iterator[_Item]:
        while True:
            with _Limits(timeout, None, started):
                checkpoint()
                found = list(islice(remaining, 1))
            if not found:
                return
            yield found[0]

    return _with_memory_errors_as_limits(within_the_limit())


def _with_memory_errors_as_limits(items: Iterable[_Item]) -> Iterator[_Item]:
    try:
        yield from items
    except MemoryError as error:
        raise as_limit_error(error) from None


def as_limit_error(error: MemoryError) -> MemoryLimitError:
    """What to raise when the system refuses memory before any limit is noticed."""
    clear_frames(error.__traceback__)  # Or the half-built tables would live as long as the error.
    return MemoryLimitError("stopped, because the system refused the memory for the next step")


def checkpoint() -> None:
    """Raise a `LimitError` if a limit is spent. It is cheap enough for every turn of a loop."""
    global _next_memory_check
    now = time.monotonic()
    if now > _budget.get().deadline and now > (budget := _current()).deadline:
        raise TimeLimitError(f"the time limit of {budget.seconds:g} s was reached")
    if now > _next_memory_check:
        _check_memory(_current().megabytes)
        _next_memory_check = now + _SECONDS_BETWEEN_MEMORY_CHECKS


def reserve(size: float) -> None:
    """Raise a `MemoryLimitError` unless so many more bytes fit. Call it before one large step in
    FLINT, which ends the process if it is refused memory."""
    if size > _SMALL_STEP:
        _check_memory(_current().megabytes, size)


def reserve_addresses(size: float) -> None:
    """As `reserve`, for address space that is mapped but mostly never used."""
    if _process_limit("RLIMIT_AS") < math.inf:
        _check_memory(_current().megabytes, mapped=size)


def seconds_left() -> float:
    """The time until the tightest deadline, or infinity if there is none."""
    return _current().deadline - time.monotonic()


def _current() -> _Budget:
    budget = _budget.get()
    while not budget.is_open():
        budget = budget.outer
    return budget


def _check_memory(megabytes: float, wanted: float = 0, mapped: float = 0) -> None:
    import psutil

    held = psutil.Process().memory_info()
    if held.rss + wanted > megabytes * _MEGABYTE:
        raise MemoryLimitError(f"the memory limit of {megabytes:g} MB was reached")
    stopped = f"stopped at {held.rss // _MEGABYTE:,} MB, because"
    if held.rss + wanted > _SHARE_OF_MEMORY * (held.rss + available_memory()):
        raise MemoryLimitError(
            f"{stopped} the machine is running out of memory, or this job's share of it is"
        )
    for name, used in (("RLIMIT_AS", held.vms + mapped), ("RLIMIT_DATA", getattr(held, "data", 0))):
        if used + wanted > _SHARE_OF_MEMORY * _process_limit(name):
            raise MemoryLimitError(f"{stopped} the process is near its limit on memory (ulimit)")


def _process_limit(name: str) -> float:
    if sys.platform == "win32":
        return math.inf
    import resource

    limit = resource.getrlimit(getattr(resource, name))[0]
    return math.inf if limit == resource.RLIM_INFINITY else limit
