"""A class of a survey as every export sees it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cayley_tilings.patterns.equivalences import JELINEK_AND_MANSOUR, grounds
from cayley_tilings.series.formulas.function_recurrence import written_recurrence
from cayley_tilings.series.formulas.polynomial_recurrence import PolynomialRecurrence
from cayley_tilings.survey.records import Record, sequence_of

ANSWERS = {
    "rational": "rational",
    "algebraic": "algebraic and not rational",
    "recurrence": "with a recurrence and no algebraic function found",
    "exponential": "with only an exponential generating function",
    "proved": "proved with counters or catalytic variables only",
    "terms": "no proof found by this program",
    "failed": "failed",
}
"""The kinds of answer, best first."""
_CONJECTURED = {
    "minimal_polynomial": "generating function",
    "exponential_minimal_polynomial": "exponential generating function",
    "exponential_generating_function": "exponential generating function",
    "recurrence": "recurrence",
    "growth": "growth",
}
"""The line `brief` of a stored conjecture states the first of these that it has."""
_FAILURES = {
    "timeout": "ran out of time",
    "memory": "ran out of memory",
    "crashed": "crashed",
    "interrupted": "was interrupted",
}


def answer(record: Record) -> str:
    if record["status"] != "done":
        return "failed"
    if record["minimal_polynomial"] is not None:
        return "rational" if record["branch"] is None else "algebraic"
    if record["induction"] is not None:
        return "recurrence"
    if record["exponential_generating_function"] is not None:
        return "exponential"
    return "terms" if record["proof"] is None else "proved"


class Row(NamedTuple):
    record: Record
    wilf_class: int | None
    agreement: int | None
    given: Sequence[tuple[str, dict[str, str]]]
    """The user's rows that are this class up to symmetry: each basis, and its other cells."""
    reasons: Sequence[str] = ()
    """Those of its Wilf class, for the equalities that no formula shows."""

    @property
    def rests_on(self) -> str:
        """The theorems behind its own results, and then the reasons of its Wilf class."""
        own = [grounds(self.record["theorems"])] if self.record["theorems"] else []
        return " ".join(dict.fromkeys([*own, *self.reasons]))

    @property
    def cited_for_its_class(self) -> str:
        """The paper on which its Wilf class rests, if any."""
        is_cited = any(JELINEK_AND_MANSOUR in reason for reason in self.reasons)
        return JELINEK_AND_MANSOUR if is_cited else ""

    @property
    def name(self) -> str:
        return f"Av({', '.join(self.record['basis'])})"

    @property
    def formula(self) -> tuple[str, bool] | None:
        """The generating function, or else its minimal polynomial, and whether it is the latter."""
        closed, polynomial = self.record["generating_function"], self.record["minimal_polynomial"]
        return (closed or polynomial, not closed) if closed or polynomial else None

    @property
    def exponential_formula(self) -> tuple[str, bool] | None:
        """The same for the exponential generating function."""
        closed = self.record["exponential_generating_function"]
        polynomial = self.record["exponential_minimal_polynomial"]
        return (closed or polynomial, not closed) if closed or polynomial else None

    @property
    def recurrence(self) -> PolynomialRecurrence | None:
        """The one by induction. It is written from the numbers, which were checked on loading."""
        return written_recurrence(sequence_of(self.record)) if self.record["induction"] else None

    @property
    def closed_form(self) -> str | None:
        form = self.record["closed_form"]
        return None if form is None else f"a(n) = {form['expression']} for n >= {form['start']}"

    @property
    def instead_of_formula(self) -> str:
        record = self.record
        if record["status"] != "done":
            return _FAILURES[record["status"]]
        if record["proof"] is None:
            return "this program found none"
        if record["induction"] is not None:
            return "a proved recurrence"
        if exponential := record["exponential_generating_function"]:
            return f"E = {exponential}"
        return f"no formula; counted by a {record['proof']}"

    @property
    def conjecture(self) -> str:
        """It always says that it is one."""
        text = (self.record["conjecture"] or {}).get("brief", "")
        return f"conjecture: {text.removeprefix('conjecture: ')}" if text else ""

    @property
    def conjectured(self) -> str:
        """What the conjecture is about, such as `conjectured recurrence`."""
        stored = self.record["conjecture"] or {}
        kinds = (f"conjectured {kind}" for key, kind in _CONJECTURED.items() if stored.get(key))
        return next(kinds, "conjectured formula")

    @property
    def label(self) -> str:
        labels = []
        if self.wilf_class:
            labels.append(f"W{self.wilf_class}")
        if self.agreement:
            labels.append(f"T{self.agreement}?")
        return " ".join(labels)

    @property
    def given_as(self) -> str:
        """The given bases, unless they are only the class's own."""
        names = [name for name, _ in self.given]
        return "; ".join(names) if names != [self.name] else ""

    def cell(self, heading: str) -> str:
        """The user's cells under a heading, in the order of the given bases."""
        cells = [cells.get(heading, "") for _, cells in self.given]
        return "; ".join(cells) if any(cells) else ""


def headings(rows: Sequence[Row]) -> list[str]:
    """Those of the user's columns."""
    return list(dict.fromkeys(h for row in rows for _, cells in row.given for h in cells))
