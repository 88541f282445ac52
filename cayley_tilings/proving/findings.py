"""What is proved of a class, and by which method."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.methods.by_induction import Induced
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import Function, Method, rounds, search_work
from cayley_tilings.support.budget import checkpoint, limits, seconds_left

_SHARE_FOR_THE_SEARCH = 0.8
"""Of a time limit. The rest is kept for writing down what was found."""


class Findings(NamedTuple):
    """`induced` is there if the formulas come by induction on the method's proof."""

    counting: Counting
    method: Method[Any]
    function: Function | None
    induced: Induced | None


def find(counting: Counting) -> Findings:
    """A proof, with any formula that a brief attempt gives. With a time limit the attempt goes on
    for most of it."""
    left, ran_out = seconds_left(), None
    with counting.lock:
        try:
            with limits(
                timeout=None if left == math.inf else max(1e-9, left * _SHARE_FOR_THE_SEARCH)
            ):
                for work in rounds(search_work()):
                    counting.prove(work)
                    if counting.function_if_found(work) or counting.induced(work):
                        break
                    if left == math.inf and counting.proved_by().proof is not None:
                        break
        except TimeLimitError as error:
            ran_out = error
        function, induced = counting.known_function, counting.induction.found
        if induced and function is not None and induced.function is not function:
            induced = None
        method = induced.method if induced else counting.proved_by()
        if method.proof is None:
            reason = counting.failure() + "; the time ran out" * bool(ran_out)
            raise (type(ran_out) if ran_out else NoAnswerError)(
                f"no proof was found for {counting.subject.title}: {reason}"
            )
        checkpoint()
        return Findings(counting, method, induced.function if induced else function, induced)
