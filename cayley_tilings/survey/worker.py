"""The process that counts classes: a task on each line of stdin, its record on a line of stdout.

A line that is a list holds a draft of the record, which is to outlive the process.
"""

from __future__ import annotations

import json
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

import psutil

from cayley_tilings.av import Av
from cayley_tilings.budget import limits, seconds_left
from cayley_tilings.errors import CayleyError, LimitError
from cayley_tilings.patterns.family import Family
from cayley_tilings.summary import Summary
from cayley_tilings.survey import records
from cayley_tilings.survey.records import Record

_SECONDS_FOR_EXTRAS = 10
# With few counters, enough terms for a good guess cost next to nothing.
_MOST_COUNTERS = 2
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
    if finished := task.known or (draft and "release" in draft and draft):
        return finished
    data = draft or Summary(Av(task.basis, task.family)).data
    return _as_record({**data, "status": status, "note": note, "seconds": round(seconds, 4)}, task)


def solve(task: Task, keep: Callable[[Record], None]) -> Record:
    """`keep` is given a draft before each step that could cost the process its life."""
    summary = Summary(Av(task.basis, task.family))
    if task.known is None:
        with suppress(LimitError, MemoryError), limits(timeout=task.timeout, memory=task.memory):
            list(summary.terms(task.size))
            if not summary.data["vertical"] and not summary.data["horizontal"]:
                keep(summary.data)
            summary.find_function(task.search_seconds)
            if summary.function is None and seconds_left() < 0:  # It did not get its due.
                summary.data["status"] = "timeout"
    record = task.known or _as_record(summary.data, task)
    if record["minimal_polynomial"] is None and task.guess and record["terms"]:
        keep(record)
        with _if_affordable(task):
            terms = record["terms"]
            if record["counters"] is not None and record["counters"] <= _MOST_COUNTERS:
                terms = max(terms, summary.counting.first_terms(_SIZE_FOR_GUESSING), key=len)
            record["conjecture"] = _conjecture(terms)
    return record


def serve() -> None:
    def send(message: object) -> None:
        sys.stdout.write(json.dumps(message) + "\n")
        sys.stdout.flush()

    threading.Thread(target=_exit_with_parent, args=[os.getppid()], daemon=True).start()
    for line in sys.stdin:
        send(solve(Task(*json.loads(line)), lambda draft: send([draft])))


def _as_record(data: Record, task: Task) -> Record:
    record = {**data, **records.survey_keys(task.search_seconds)}
    if records.only_the_search_was_stopped(record, task.size):
        record.update(status="done", cut_short=True)
    return record


def _conjecture(terms: list[int]) -> Record:
    from cayley_tilings.guessing.conjecture import guess

    conjecture = guess(terms)
    stored = {key: value for key, value in conjecture.to_jsonable().items() if key != "terms"}
    return {**stored, "brief": conjecture.brief(), "size": len(terms) - 1}


@contextmanager
def _if_affordable(task: Task) -> Iterator[None]:
    """For what only adds to an answer, and is not worth a failure."""
    seconds = min(task.timeout, _SECONDS_FOR_EXTRAS)
    with suppress(CayleyError, MemoryError), limits(timeout=seconds, memory=task.memory):
        yield


def _exit_with_parent(parent: int) -> None:
    """If the survey is killed, nobody wants the class in hand."""
    while os.getppid() == parent and psutil.pid_exists(parent):
        time.sleep(0.25)
    os._exit(0)
