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
from cayley_tilings.insertion.encoding.letters import ENCODING_NAMES
from cayley_tilings.insertion.encoding.regularity import all_encodings_of, is_regular
from cayley_tilings.methods.findings import Findings
from cayley_tilings.methods.method import WORK_PER_SECOND, search_work
from cayley_tilings.patterns.basis import written_basis
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.proving.theorem import Function
from cayley_tilings.series.algebraic.function import AlgebraicFunction, written_polynomial
from cayley_tilings.series.formulas.function_recurrence import written_recurrence
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.budget import seconds_left

STATUSES = ("done", "timeout", "memory", "crashed", "interrupted")
INDUCTION_KEYS = ("induction", "exponential_generating_function", "exponential_minimal_polynomial")


def command_line(name: str, patterns: Sequence[str], family: str, *options: str) -> str:
    """A command about a class, quoted for a shell."""
    chosen = [] if FAMILIES[family].is_unrestricted else ["--family", family]
    return shlex.join(["cayley-tilings", name, ",".join(patterns) or "Av()", *chosen, *options])


class Summary:
    """`data` is filled in as the work goes on, so that it is of use when the work is cut short."""

    def __init__(self, av: Av, encoding: str | None = None) -> None:
        self.counting = av._counting(encoding)
        self.found = Findings(self.counting, 0)
        self.why_no_function = self.why_no_recurrence = ""
        expressed = all_encodings_of(av.family, av.basis)
        self.data: dict[str, Any] = {
            "basis": written_basis(av.basis, av.family),
            "family": av.family,
            **{x: x in expressed and is_regular(av.basis, x, av.family) for x in ENCODING_NAMES},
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
            "asymptotics": None,
            "closed_form": None,
            "theorems": None,
        }

    @property
    def function(self) -> Function | None:
        return self.found.function

    @property
    def has_a_formula(self) -> bool:
        found = self.found
        return any(
            one is not None for one in (found.function, found.exponential_function, found.induced)
        )

    def may_search_longer(self) -> bool:
        """Whether more work has a fair chance of a formula, or of a first proof. It takes a quick
        look at the terms, which may tell more of why there is no recurrence."""
        if self.has_a_formula or seconds_left() < math.inf:
            return False
        may_gain = self.counting.may_gain_from_more_work()
        self._explain_the_induction()
        return may_gain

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
        found = self.found = Findings(self.counting, search)
        with self._recording():
            try:
                found.seek_a_formula()
                found.seek_an_exponential_function()
                self.why_no_function = found.why_no_function
            except NoAnswerError as error:  # It ran out of time.
                self.why_no_function = str(error)
                if self.counting.subject.is_factorial and found.why_no_function:
                    self.why_no_function = found.why_no_function
            finally:
                self._add_proof()
            if found.function is not None:
                self._add_function(found.function)
                return
            self._explain_the_induction()
            self.data["note"] = "; ".join(
                filter(None, [self.why_no_function, self.why_no_recurrence])
            )

    @property
    def has_consequences(self) -> bool:
        """Whether `asymptotics` and `closed_form` belong in the record. Those of a rational
        function do not, as they would cost far more than the function."""
        return self.has_a_formula and not isinstance(self.function, RationalFunction)

    def asymptotics(self) -> str | None:
        try:
            return self.found.written_asymptotics("text")
        except (NoAnswerError, TimeLimitError):
            return None

    def closed_form(self) -> dict[str, Any] | None:
        form = self.found.closed_form()
        return None if form is None else {"expression": str(form.expression), "start": form.start}

    def _explain_the_induction(self) -> None:
        if self.found.may_induce and not self.found.induced:
            try:
                self.why_no_recurrence = self.found.why_no_recurrence()
            except TimeLimitError as error:  # It looks at the equations of a specification.
                self.why_no_recurrence = f"no recurrence was proved: {error}"

    def _add_proof(self) -> None:
        data, found = self.data, self.found
        if (proof := found.proof) is not None:
            data.update(proof.record(), proof=proof.name)
        if found.induced:
            recurrence = written_recurrence(found.induced.sequence)
            data["induction"] = {
                "recurrence": str(recurrence),
                "polynomials": list(map(list, recurrence.polynomials)),
                "start": recurrence.start,
                "initial_terms": list(recurrence.initial_terms),
            }
        if root := found.exponential_function:
            data["exponential_generating_function"] = root.closed_form("sympy")
            data["exponential_minimal_polynomial"] = root.equation("sympy")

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
            self.data["theorems"] = self.counting.theorems() or None
            self.data["seconds"] = round(self.data["seconds"] + time.monotonic() - started, 4)
