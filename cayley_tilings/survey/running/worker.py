"""The process that counts classes: a task on each line of stdin, its record on a line of stdout.

A line that is a list holds a draft of the record, which is to outlive the process.
"""

from __future__ import annotations

import json
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

import psutil

from cayley_tilings.av import Av
from cayley_tilings.errors import CayleyError, LimitError, MemoryLimitError
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.equality import counter_automata
from cayley_tilings.methods.method import BRIEF_SEARCH, WORK_PER_SECOND
from cayley_tilings.patterns.family import Family
from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.formulas.function_recurrence import has_a_short_recurrence, recurrence
from cayley_tilings.summary import Summary
from cayley_tilings.support.budget import limits, seconds_left
from cayley_tilings.support.memory import collecting_less_often
from cayley_tilings.survey import records
from cayley_tilings.survey.records import Record

if TYPE_CHECKING:
    from cayley_tilings.guessing.conjecture import Conjecture

_SIZE_FOR_GUESSING = 80


class Task(NamedTuple):
    basis: list[str]
    family: Family
    size: int
    search_seconds: float
    timeout: float
    memory: float | None
    guess: bool = False
    known: Record | None = None
    """A record that only lacks its conjecture."""


def failure(
    task: Task, status: str, note: str, seconds: float = 0.0, draft: Record | None = None
) -> Record:
    """The record of a class whose process gave no answer, or only a draft of one."""
    if task.known:
        return task.known
    if draft and "release" in draft:  # Only its extras were left to do.
        return draft
    data = draft or Summary(Av(task.basis, task.family)).data
    return _as_record({**data, "status": status, "note": note, "seconds": round(seconds, 4)}, task)


def serve() -> None:
    threading.Thread(target=_exit_with_parent, args=[os.getppid()], daemon=True).start()
    # Opening a limit on memory weighs the process, which takes a fifth as long as a small class.
    for memory, tasks in groupby(
        (Task(*json.loads(line)) for line in sys.stdin), attrgetter("memory")
    ):
        try:
            with limits(memory=memory), collecting_less_often():
                for task in tasks:
                    _send(_solve(task))
        except (MemoryLimitError, MemoryError) as error:
            _send(failure(task, "memory", str(error) or "out of memory"))
            return


def _send(message: object) -> None:
    sys.stdout.write(json.dumps(message) + "\n")
    sys.stdout.flush()


def _solve(task: Task) -> Record:
    """A draft is sent before each step that could cost the process its life."""
    summary = Summary(Av(records.basis_of(task.basis), task.family))
    if task.known is None:
        with _recording_faults(summary.data), limits(timeout=task.timeout):
            list(summary.terms(task.size))
            if not summary.data["vertical"] and not summary.data["horizontal"]:
                _send([summary.data])
            summary.find_function(task.search_seconds)
            if summary.function is None and seconds_left() < 0:  # It did not get its due.
                summary.data["status"] = "timeout"
    record, function = task.known or _as_record(summary.data, task), summary.function
    if summary.has_consequences and record["status"] == "done":
        with _as_an_extra(record, task):
            record["asymptotics"] = summary.asymptotics()
        if isinstance(function, AlgebraicFunction) and has_a_short_recurrence(function):
            with _as_an_extra(record, task):
                record["recurrence"] = str(recurrence(function))
        with _as_an_extra(record, task):
            record["closed_form"] = summary.closed_form()
    if record["counters"] is not None and record["minimal_polynomial"] is None and not task.known:
        with _as_an_extra(record, task), summary.counting.lock:
            found = counter_automata(summary.counting)
            record["automaton_shapes"] = sorted({blocks.digest for _, blocks in found})
    if task.guess and record["minimal_polynomial"] is None and record["terms"]:
        with _as_an_extra(record, task):
            record["conjecture"] = _conjecture(summary.counting, record, task)
    return record


def _as_record(data: Record, task: Task) -> Record:
    record = {**data, **records.survey_keys(task.search_seconds)}
    if record["induction"]:
        record["recurrence"] = record["induction"]["recurrence"]
    if records.only_the_search_was_stopped(record, task.size):
        record.update(status="done", cut_short=True)
    return record


def _conjecture(counting: Counting, record: Record, task: Task) -> Record:
    """A proof gives terms in polynomial time, and so more of them than the record has."""
    from cayley_tilings.methods.conjectures import growth_of, of_terms

    terms = record["terms"]
    if record["induction"]:
        size = max(len(terms) - 1, _SIZE_FOR_GUESSING)
        return _stored(growth_of(counting, records.sequence_of(record), size))
    if record["proof"]:  # A stored record names its proof, but does not hold it.
        counting.prove(task.search_seconds * WORK_PER_SECOND)
    if (proof := counting.proof) is not None:
        terms = max(terms, [*proof.affordable_terms(BRIEF_SEARCH, _SIZE_FOR_GUESSING)], key=len)
    guessed = of_terms(counting, terms)
    if record["exponential_generating_function"]:  # What is proved is no conjecture.
        guessed = replace(guessed, exponential_generating_function=None)
    return _stored(guessed)


def _stored(conjecture: Conjecture) -> Record:
    stored = {
        key: value
        for key, value in conjecture.to_jsonable().items()
        if key not in ("terms", "proved_recurrence", "proved_exponential_function")
    }
    return {**stored, "brief": conjecture.brief(), "size": len(conjecture.terms) - 1}


@contextmanager
def _recording_faults(data: Record) -> Iterator[None]:
    try:
        yield
    except (LimitError, MemoryError):
        pass  # The summary has noted it.
    except Exception as error:  # Nobody sees this process's traceback.
        data.update(status="crashed", note=f"{type(error).__name__}: {error}")


@contextmanager
def _as_an_extra(record: Record, task: Task) -> Iterator[None]:
    """For what only adds to an answer, and is not worth a failure."""
    _send([record])
    with suppress(CayleyError, MemoryError), limits(timeout=task.timeout):
        yield


def _exit_with_parent(parent: int) -> None:
    """If the survey is killed, nobody wants the class in hand."""
    while os.getppid() == parent and psutil.pid_exists(parent):
        time.sleep(0.25)
    os._exit(0)
