"""The lock that lets threads share an object."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from functools import partial
from itertools import repeat
from typing import Any

from cayley_tilings.support.blocks import Block
from cayley_tilings.support.budget import checkpoint

_SECONDS_BETWEEN_CHECKS = 0.02


class Lock(Block):
    """A re-entrant lock. A thread that waits for it still obeys its own limits. A copy or an
    unpickled one is a new, free lock."""

    def __init__(self) -> None:
        self._lock = threading.RLock()

    def _opener(self) -> Callable[[], Any]:
        attempts = map(self._lock.acquire, _while_waiting(), repeat(_SECONDS_BETWEEN_CHECKS))
        return partial(any, attempts)

    def _closer(self) -> Callable[..., Any]:
        return self._lock.__exit__

    def __reduce__(self) -> tuple[Any, ...]:
        return Lock, ()


def _while_waiting() -> Iterator[bool]:
    while True:
        yield True
        checkpoint()
