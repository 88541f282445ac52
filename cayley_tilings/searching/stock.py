"""Mends for `comb_spec_searcher`: its leak, its logging and its database of classes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextvars import ContextVar, copy_context
from typing import Any, TypeVar
from weakref import ref

from comb_spec_searcher.class_db import ClassDB
from comb_spec_searcher.utils import TermsCache
from logzero import logger

_Result = TypeVar("_Result")
_quiet = ContextVar("quiet", default=False)


class _LiveCaches:
    """Not a `WeakSet`, whose callback is Python code, in which Ctrl-C would be swallowed."""

    def __init__(self) -> None:
        self._references: set[ref[TermsCache]] = set()

    def append(self, cache: TermsCache) -> None:
        self._references.add(ref(cache, self._references.discard))

    def __iter__(self) -> Iterator[TermsCache]:
        caches = [reference() for reference in self._references.copy()]
        return (cache for cache in caches if cache is not None)

    def __len__(self) -> int:
        return len(self._references)


# The stock list keeps the terms of every rule ever made, and serves only for statistics.
TermsCache.ALL_CACHES = _LiveCaches()  # type: ignore[assignment]
logger.addFilter(lambda _: not _quiet.get())


def quietly(function: Callable[[], _Result]) -> _Result:
    """Call a function without the searcher's log messages. Other threads keep theirs."""
    context = copy_context()
    context.run(_quiet.set, True)
    return context.run(function)


class LabellingClassDB(ClassDB[Any]):
    """Labels a class when asked whether it is empty, which `RuleDBForgetStrategy` assumes."""

    def is_empty(self, comb_class: Any, label: int | None = None) -> bool:
        return super().is_empty(comb_class, self.get_label(comb_class) if label is None else label)


def mend(classes: ClassDB[Any]) -> None:
    """Drop or complete an entry that Ctrl-C left half written."""
    size = len(classes.label_dict)
    del classes.comb_class_list[size:]
    classes.empty_list += [None] * (size - len(classes.empty_list))
