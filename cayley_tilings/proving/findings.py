"""What is proved of a class, and by which method."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any, NamedTuple

from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.methods.by_induction import Induced
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import Function, Method, rounds, search_work
from cayley_tilings.support.budget import limits, seconds_left

_SECONDS_FOR_WRITING = 10
"""Kept from a time limit, but at most half of it, and at least a fifth."""


class Findings(NamedTuple):
    """`induced` is there if the formulas come by induction on the method's proof."""

    counting: Counting
    method: Method[Any]
    function: Function | None
    induced: Induced | None


def find(counting: Counting) -> Findings:
    """A proof, with any formula that a brief attempt gives. With a time limit the attempt goes on
    for most of it."""
    works, refusal = rounds(search_work()), f"no proof was found for {counting.subject.title}"
    with counting.lock:
        try:
            while works and not _proves(counting, works[0]):
                del works[0]
        except TimeLimitError as error:
            raise type(error)(f"{refusal}: {error}") from None
        if not works:
            raise NoAnswerError(f"{refusal}: {counting.failure()}")
        _seek_a_formula(counting, works)
        function, induced = counting.known_function, counting.induction.found
        if induced and function is not None and induced.function is not function:
            induced = None
        method = induced.method if induced else counting.proved_by()
        return Findings(counting, method, induced.function if induced else function, induced)


def _proves(counting: Counting, work: float) -> bool:
    counting.prove(work)
    return counting.proved_by().proof is not None


def _seek_a_formula(counting: Counting, works: list[float]) -> None:
    left, timeout = seconds_left(), None
    if left < math.inf:
        timeout = max(1e-9, left - max(left / 5, min(left / 2, _SECONDS_FOR_WRITING)))
    with suppress(TimeLimitError), limits(timeout=timeout):
        for work in works if timeout else works[:1]:
            if counting.function_if_found(work) or counting.induced(work):
                return
