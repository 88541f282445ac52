"""Stopping a computation at a chosen checkpoint or line, without the clock."""

import functools
import itertools
import math
import sys
from contextlib import contextmanager
from types import SimpleNamespace
from unittest import mock

from cayley_tilings import limits
from cayley_tilings.support import budget


@functools.cache
def _caches():
    modules = [m for name, m in list(sys.modules.items()) if name.startswith("cayley_tilings.")]
    return [x for module in modules for x in vars(module).values() if hasattr(x, "cache_clear")]


def clear_caches():
    for cache in _caches():
        cache.cache_clear()


@contextmanager
def stopping_at_checkpoint(number):
    clock = SimpleNamespace(monotonic=itertools.count().__next__)
    counting = mock.patch.multiple(budget, time=clock, _next_memory_check=math.inf)
    with counting, limits(timeout=number - 0.5):
        yield


@contextmanager
def ctrl_c_at_line(number, files):
    """Raise `KeyboardInterrupt` at a line run in the files whose names end so."""
    lines = itertools.count(1)

    def on_line(frame, event, _):
        if event == "line" and next(lines) == number:
            raise KeyboardInterrupt
        return on_line

    def on_call(frame, *_):
        return on_line if frame.f_code.co_filename.endswith(files) else None

    before = sys.gettrace()
    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
