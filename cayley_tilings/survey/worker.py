"""The process that counts classes: a task on each line of stdin, its record on a line of stdout."""

from __future__ import annotations

import json
import os
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

from cayley_tilings.av import Av
from cayley_tilings.budget import limits, seconds_left
from cayley_tilings.errors import LimitError
from cayley_tilings.patterns.family import Family
from cayley_tilings.summary import Summary
from cayley_tilings.survey.records import Record


class Task(NamedTuple):
    basis: list[str]
    family: Family
    size: int
    search_seconds: float
    timeout: float
    memory: float | None


def failure(task: Task, status: str, note: str, seconds: float = 0.0) -> Record:
    """The record of a class whose process gave no answer."""
    data = Summary(Av(task.basis, task.family)).data
    return {**data, "status": status, "note": note, "seconds": round(seconds, 4)}


def solve(task: Task) -> Record:
    summary = Summary(Av(task.basis, task.family))
    with suppress(LimitError, MemoryError), limits(timeout=task.timeout, memory=task.memory):
        list(summary.terms(task.size))
        summary.find_function(task.search_seconds)
        if summary.function is None and task.search_seconds and seconds_left() < 0:
            summary.data["status"] = "timeout"  # The search did not get the time it was promised.
    return summary.data


def serve() -> None:
    threading.Thread(target=_exit_with_parent, args=[os.getppid()], daemon=True).start()
    for line in sys.stdin:
        sys.stdout.write(json.dumps(solve(Task(*json.loads(line)))) + "\n")
        sys.stdout.flush()


def _exit_with_parent(parent: int) -> None:
    """If the survey is killed, nobody wants the class in hand."""
    while os.getppid() == parent and psutil.pid_exists(parent):
        time.sleep(0.25)
    os._exit(0)
