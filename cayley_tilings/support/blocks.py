"""`with` blocks that Ctrl-C cannot leave half open.

Python handles Ctrl-C between any two lines, those of an `__enter__` or `__exit__` included, but
never inside a built-in function. So a block hands `with` the methods of a built-in lock.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any


class _HandedOver:
    """A method that is looked up by calling another, which returns the function to run."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, block: Block | None, kind: type | None = None) -> Callable[..., None]:
        if block is None:  # `ExitStack` looks on the class.
            return lambda block, *error: self.__get__(block)(*error)
        function: Callable[..., None] = getattr(block, self._name)()
        return function


class Block:
    """A context manager that opens and closes in one built-in call each."""

    __enter__ = _HandedOver("_opener")
    __exit__ = _HandedOver("_closer")

    def _opener(self) -> Callable[[], Any]:
        raise NotImplementedError

    def _closer(self) -> Callable[..., Any]:
        raise NotImplementedError
