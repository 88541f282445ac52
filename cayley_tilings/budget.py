"""Time and memory limits that long computations obey.

A limit is set around a block of code, so it needs no passing from call to call. Long loops call
`checkpoint`, which raises once a limit is spent.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from cayley_tilings.arguments import positive_number
from cayley_tilings.errors import MemoryLimitError, TimeLimitError

_MEGABYTE = 2**20
_SECONDS_BETWEEN_MEMORY_CHECKS = 0.1
_SHARE_OF_MEMORY = 0.8


class _Budget(NamedTuple):
    deadline: float = math.inf
    seconds: float = math.inf
    megabytes: float = math.inf


_UNLIMITED = _Budget()
_budget: ContextVar[_Budget] = ContextVar("budget", default=_UNLIMITED)
_next_memory_check = time.monotonic() + 1  # Short runs never pay for importing psutil.


@contextmanager
def limits(*, timeout: float | None = None, memory: float | None = None) -> Iterator[None]:
    """Stop the package's work inside the block after `timeout` seconds or at `memory` megabytes.

    The memory is that of the whole process. Whatever `memory` is, work also stops before it takes
    more than four fifths of what the machine can give it. Nested blocks keep the tighter limits.

    >>> from cayley_tilings import Av
    >>> with limits(timeout=0.05):
    ...     Av("1324").count(60)
    Traceback (most recent call last):
    cayley_tilings.errors.TimeLimitError: the time limit of 0.05 s was reached
    """
    global _next_memory_check
    budget = outer = _budget.get()
    if timeout is not None:
        deadline = time.monotonic() + positive_number(timeout, "timeout")
        if deadline < budget.deadline:
            budget = budget._replace(deadline=deadline, seconds=float(timeout))
    if memory is not None:
        budget = budget._replace(megabytes=min(budget.megabytes, positive_number(memory, "memory")))
        _next_memory_check = 0
    try:
        _budget.set(budget)
        yield
    except GeneratorExit:
        # Ctrl-C kept the block from closing, and the outer block may be over by now.
        if _budget.get() is not budget:
            outer = _budget.get()
        raise
    finally:
        _budget.set(outer)


def checkpoint() -> None:
    """Raise a `LimitError` if a limit is spent. It is cheap enough for every turn of a loop."""
    global _next_memory_check
    now = time.monotonic()
    budget = _budget.get()
    if now > budget.deadline:
        raise TimeLimitError(f"the time limit of {budget.seconds:g} s was reached")
    if now > _next_memory_check:
        _check_memory(budget.megabytes)
        _next_memory_check = now + _SECONDS_BETWEEN_MEMORY_CHECKS


def seconds_left() -> float:
    """The time until the tightest deadline, or infinity if there is none."""
    return _budget.get().deadline - time.monotonic()


def _check_memory(megabytes: float) -> None:
    import psutil

    used = psutil.Process().memory_info().rss
    if used > megabytes * _MEGABYTE:
        raise MemoryLimitError(f"the memory limit of {megabytes:g} MB was reached")
    obtainable = min(used + psutil.virtual_memory().available, _container_memory())
    if used > _SHARE_OF_MEMORY * obtainable:
        raise MemoryLimitError(
            f"stopped at {used // _MEGABYTE:,} MB, because the machine is running out of memory"
        )


def _container_memory() -> float:
    """A hosted notebook is killed at its container's limit, which psutil does not report."""
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        try:
            return int(Path("/sys/fs/cgroup", name).read_text())
        except (OSError, ValueError):
            continue
    return math.inf
