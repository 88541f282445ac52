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
from cayley_tilings.errors import MemoryLimitError, NoAnswerError, OutOfTimeError, TimeLimitError
from cayley_tilings.insertion.encoding.regularity import is_undecided
from cayley_tilings.methods.by_induction import Induced
from cayley_tilings.methods.method import (
    WORK_PER_SECOND,
    Function,
    Method,
    rounds,
    search_work,
)
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.basis import written_basis
from cayley_tilings.series.algebraic.function import AlgebraicFunction, written_polynomial
from cayley_tilings.series.formulas.function_recurrence import written_recurrence
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.support.budget import seconds_left

STATUSES = ("done", "timeout", "memory", "crashed", "interrupted")
INDUCTION_KEYS = ("induction", "exponential_generating_function", "exponential_minimal_polynomial")


def command_line(name: str, patterns: Sequence[str], family: str, *options: str) -> str:
    """A command about a class, quoted for a shell."""
    chosen = [] if family == "cayley" else ["--family", family]
    return shlex.join(["cayley-tilings", name, ",".join(patterns) or "Av()", *chosen, *options])


class Summary:
    """`data` is filled in as the work goes on, so that it is of use when the work is cut short."""

    def __init__(self, av: Av, encoding: str | None = None) -> None:
        self.counting = av._counting(encoding)
        self.function: Function | None = None
        self.induced: Induced | None = None
        """There if the best formula comes by induction."""
        self.exponential_function: SeriesRoot | None = None
        self.why_no_function = self.why_no_recurrence = ""
        self._may_induce = not self.counting.wants_an_automaton
        regular = av.regular_encodings()
        self.data: dict[str, Any] = {
            "basis": written_basis(av.basis, av.family),
            "family": av.family,
            "vertical": "vertical" in regular,
            "horizontal": None if is_undecided(av.basis, av.family) else "horizontal" in regular,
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
            **dict.fromkeys(INDUCTION_KEYS),
        }

    @property
    def is_factorial(self) -> bool:
        return grows_factorially(self.counting.basis, self.counting.family)

    @property
    def may_search_longer(self) -> bool:
        """Whether more work could still give a formula, or a first proof."""
        counting = self.counting
        if self.function is not None or self.induced or seconds_left() < math.inf:
            return False
        if self._may_induce and counting.proved_by().recursion() is not None:
            return True
        if self.is_factorial and self.data["proof"]:
            return False
        if counting.automata.regular:
            return True
        return counting.search.applies() and not counting.search.proof

    def terms(self, size: int) -> Iterator[int]:
        """Compute the terms up to a size, yielding each."""
        with self._recording():
            for term in islice(self.counting.terms(size), size + 1):
                self.data["terms"].append(term)
                yield term

    def find_function(self, search_seconds: float | None) -> None:
        """Add a proof, and the generating function or else a recurrence. A search gets the work
        that usually takes `search_seconds`, or with None all of the time limit. One that fails is
        no error."""
        search = search_work() if search_seconds is None else search_seconds * WORK_PER_SECOND
        with self._recording():
            try:
                with self.counting.searching():
                    self._find_formula(search)
            except NoAnswerError as error:
                if not (self.is_factorial and self.why_no_function):
                    self.why_no_function = str(error)
            finally:
                method = self._add_proof()
            if self.function is not None:
                self._add_function(self.function)
                return
            if method.proof is not None and self._may_induce and not self.induced:
                try:
                    self.why_no_recurrence = self.counting.induction.failure(method)
                except TimeLimitError as error:  # It looks at the equations of a specification.
                    self.why_no_recurrence = f"no recurrence was proved: {error}"
            self.data["note"] = "; ".join(
                filter(None, [self.why_no_function, self.why_no_recurrence])
            )

    def _find_formula(self, search: float) -> None:
        counting = self.counting
        for work in rounds(search):
            if (
                self.why_no_function
                and counting.proved_by().proof is not None
                and self._induce(work)
            ):
                return
            counting.prove(work)
            try:
                self.function = counting.function(work)
            except OutOfTimeError:
                raise
            except NoAnswerError as error:
                self.why_no_function = str(error)
                if self._induce(work):
                    return
            else:
                if (found := counting.induction.found) and found.function is self.function:
                    self.induced = found
                return

    def _induce(self, work: float) -> bool:
        if not self._may_induce or (induced := self.counting.induced(work)) is None:
            return False
        self.induced = induced
        if not self.is_factorial:
            self.why_no_function = "no rational or algebraic function was found from its recurrence"
        self.function = induced.function
        self.exponential_function = induced.exponential_function
        return True

    def _add_proof(self) -> Method[Any]:
        data = self.data
        method = self.induced.method if self.induced else self.counting.proved_by()
        data.update(method.record(), proof=method.proof_name)
        if method is self.counting.automata:
            data[data["method"]] = True
        if self.induced:
            recurrence = written_recurrence(self.induced.sequence)
            data["induction"] = {
                "recurrence": str(recurrence),
                "polynomials": list(map(list, recurrence.polynomials)),
                "start": recurrence.start,
                "initial_terms": list(recurrence.initial_terms),
            }
        if root := self.exponential_function:
            data["exponential_generating_function"] = root.closed_form("sympy")
            data["exponential_minimal_polynomial"] = root.equation("sympy")
        return method

    def _add_function(self, function: Function) -> None:
        data = self.data
        # All at once, so that a time limit cannot leave a polynomial without its branch.
        data.update(
            generating_function=function.written("sympy"),
            minimal_polynomial=written_polynomial(function, "sympy"),
            branch=function.identifying_terms()
            if isinstance(function, AlgebraicFunction)
            else None,
        )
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
