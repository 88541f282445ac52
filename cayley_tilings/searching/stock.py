"""Mends for `comb_spec_searcher`: its leak, its logging and its database of classes."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar, copy_context
from typing import Any, TypeVar
from weakref import WeakSet

from comb_spec_searcher.class_db import ClassDB
from comb_spec_searcher.utils import TermsCache
from logzero import logger

_Result = TypeVar("_Result")
_quiet = ContextVar("quiet", default=False)


class _LiveCaches(WeakSet[TermsCache]):
    append = WeakSet.add


# The stock list keeps the terms of every rule ever made, and serves only for statistics.
TermsCache.ALL_CACHES = _LiveCaches(TermsCache.ALL_CACHES)  # type: ignore[assignment]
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
