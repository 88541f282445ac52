"""The article of a survey. A record names its proof but does not hold it, so each is found again.

Every formula in the article comes from such a proof, and none from stored text.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.findings import Findings
from cayley_tilings.methods.method import BRIEF_SEARCH, WORK_PER_SECOND
from cayley_tilings.methods.narrowed import Narrowed
from cayley_tilings.methods.writing_up import shortest
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.family import Family
from cayley_tilings.proving.collection import Entry, Group, collection
from cayley_tilings.proving.document import Document
from cayley_tilings.proving.statement import TERMS
from cayley_tilings.support.progress import Progress
from cayley_tilings.survey.records import Record, basis_of, has_formula
from cayley_tilings.survey.reporting.rows import Row


def document(rows: Sequence[Row], family: Family, unfinished: str) -> Document:
    with Progress("Writing the proofs", "classes", len(rows)) as progress:
        entries = [_entry(row) for row in progress.over(rows)]
    notes = [f"The survey is unfinished: {unfinished.partition(';')[0]}."] if unfinished else []
    if any(row.record["search_seconds"] * WORK_PER_SECOND > BRIEF_SEARCH for row in rows):
        notes.append(
            "The survey searched for longer than `prove` does, so for some classes that command "
            "may need `--timeout SECONDS`."
        )
    return collection(list(_groups(rows, entries)), family, notes)


def _groups(rows: Sequence[Row], entries: Sequence[Entry]) -> Iterator[Group]:
    """The Wilf classes, with the numbers that the other exports give them, and then the rest. A
    class is only put in one if its theorem has a formula to show for it."""
    numbered: dict[int, list[Entry]] = {}
    members: dict[int | None, list[Basis]] = {}
    for row, entry in zip(rows, entries, strict=True):
        if row.wilf_class:
            members.setdefault(row.wilf_class, []).append(entry.basis)
    others = []
    for row, entry in zip(rows, entries, strict=True):
        if row.wilf_class and entry.proved and entry.proved[0].has_a_formula:
            numbered.setdefault(row.wilf_class, []).append(entry)
        else:
            bases = (one for one in members.get(row.wilf_class, ()) if one != entry.basis)
            others.append(
                entry._replace(equivalent=next(bases, None), citation=row.cited_for_its_class)
            )
    for number, alike in sorted(numbered.items()):
        if len({tuple(entry.terms) for entry in alike}) > 1:
            raise InvalidInputError(
                f"the stored survey is damaged: the classes of W{number} have different terms"
            )
        yield Group(number, alike)
    yield from (Group(None, [entry]) for entry in sorted(others, key=lambda one: not one.proved))


def _entry(row: Row) -> Entry:
    record = row.record
    basis, terms = basis_of(record["basis"]), record["terms"]
    if record["status"] != "done":
        return Entry(basis, terms, remark=f"the program {row.instead_of_formula}")
    if record["proof"] is None:
        return Entry(basis, terms, remark="the program found none")
    counting = Narrowed(Counting(basis, record["family"]))
    found = _findings(counting, record)
    if found.proof is None:
        return Entry(basis, terms, remark="the survey's proof was not found again")
    written = shortest(counting, found)
    proved = list(islice(written.terms(), TERMS))
    if proved[: len(terms)] != terms[:TERMS]:
        raise InvalidInputError(f"the stored survey is damaged: {row.name} has the wrong terms")
    is_lost = has_formula(record) and not written.theorem.has_a_formula
    remark = "The survey has a formula, but its proof was not found again" if is_lost else ""
    return Entry(basis, proved, (written.theorem, written.argument), remark)


def _findings(counting: Counting, record: Record) -> Findings:
    """With the survey's work. No formula is sought where it found none."""
    found = Findings(counting, record["search_seconds"] * WORK_PER_SECOND)
    found.seek_a_proof()
    if found.proof is not None and has_formula(record):
        found.seek_a_formula()
        found.seek_an_exponential_function()
    return found
