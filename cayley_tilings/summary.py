"""What `count --json` and a survey report about a class."""

from __future__ import annotations

import math
import shlex
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from cayley_tilings.av import Av
from cayley_tilings.errors import MemoryLimitError, NoAnswerError, TimeLimitError
from cayley_tilings.methods.method import WORK_PER_SECOND, Function, search_work
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.series.algebraic.function import AlgebraicFunction, written_polynomial
from cayley_tilings.support.budget import seconds_left

STATUSES = ("done", "timeout", "memory", "crashed", "interrupted")


def command_line(name: str, patterns: Sequence[str], family: str, *options: str) -> str:
    """A command about a class, quoted for a shell."""
    chosen = [] if family == "cayley" else ["--family", family]
    return shlex.join(["cayley-tilings", name, ",".join(patterns) or "Av()", *chosen, *options])


class Summary:
    """`data` is filled in as the work goes on, so that it is of use when the work is cut short."""

    def __init__(self, av: Av, encoding: str | None = None) -> None:
        self.counting = av._counting(encoding)
        self.function: Function | None = None
        regular = av.regular_encodings()
        self.data: dict[str, Any] = {
            "basis": [write_word(pattern) for pattern in av.basis],
            "family": av.family,
            "vertical": "vertical" in regular,
            "horizontal": None if self.counting.automata.is_undecided else "horizontal" in regular,
            "proof": None,
            "method": "merged states",
            "symmetry": None,
            "states": None,
            "counters": None,
            "terms": [],
            "generating_function": None,
            "minimal_polynomial": None,
            "branch": None,
            "growth_rate": None,
            "growth_rate_polynomial": None,
            "seconds": 0.0,
            "status": "done",
            "note": None,
        }

    @property
    def is_factorial(self) -> bool:
        return grows_factorially(self.counting.basis, self.counting.family)

    @property
    def may_search_longer(self) -> bool:
        """Whether more work could still give a function, or a first proof."""
        counting = self.counting
        if self.is_factorial and self.data["proof"]:
            return False
        return (
            counting.search.applies() and seconds_left() == math.inf and not counting.search.proof
        )

    def terms(self, size: int) -> Iterator[int]:
        """Compute the terms up to a size, yielding each."""
        with self._recording():
            for term in islice(self.counting.terms(size), size + 1):
                self.data["terms"].append(term)
                yield term

    def find_function(self, search_seconds: float | None) -> None:
        """Add a proof and the generating function. A search gets the work that usually takes
        `search_seconds`, or with None all of the time limit. One that fails is no error."""
        counting, data = self.counting, self.data
        search = search_work() if search_seconds is None else search_seconds * WORK_PER_SECOND
        with self._recording():
            try:
                counting.prove(search)
                function = self.function = counting.function(search)
            except NoAnswerError as error:
                data["note"] = str(error)
                return
            finally:
                method = counting.proved_by()
                data.update(method.record(), proof=method.proof_name)
                if method is counting.automata:
                    data[data["method"]] = True
            data["generating_function"] = function.written("sympy")
            data["minimal_polynomial"] = written_polynomial(function, "sympy")
            if isinstance(function, AlgebraicFunction):
                data["branch"] = function.identifying_terms()
            rate = function.growth_rate()
            data["growth_rate"] = float(rate)
            data["growth_rate_polynomial"] = rate.written_polynomial("sympy")

    @contextmanager
    def _recording(self) -> Iterator[None]:
        started = time.monotonic()
        try:
            yield
        except TimeLimitError as error:
            self.data.update(status="timeout", note=str(error))
            raise
        except (MemoryLimitError, MemoryError) as error:
            self.data.update(status="memory", note=str(error) or "out of memory")
            raise
        except KeyboardInterrupt:
            self.data.update(status="interrupted")
            raise
        finally:
            self.data["seconds"] = round(self.data["seconds"] + time.monotonic() - started, 4)
