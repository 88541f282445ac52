"""Running a class in a process of its own, which can be watched, killed and replaced.

An executor, local or on a cluster, calls `run` in its threads. A class that hangs, swells or
crashes then costs one child process, and the executor never notices.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import NamedTuple

import psutil

from cayley_tilings.support.budget import checkpoint
from cayley_tilings.survey.records import Record
from cayley_tilings.survey.running.worker import Task, failure

Tasks = Iterator[tuple[str, Task]]
Finished = Generator[tuple[str, Record], None, None]

# Only so many tasks are handed over at once, which keeps memory flat however long the survey is.
WAITING_PER_WORKER = 8
_SECONDS_BETWEEN_LOOKS = 0.25
_SECONDS_BETWEEN_WEIGHINGS = 0.05
# The child stops by itself at its limits and keeps its terms. It is killed only well past them.
_GRACE_SECONDS = 5
_IDLE_SECONDS = 3
_MEMORY_GRACE = 1.25
_MEGABYTES_WORTH_A_RESTART = 400


class _Job(NamedTuple):
    task: Task
    started: float
    unwanted: Callable[[], bool]


class _Child:
    def __init__(self) -> None:
        # The child must import this very package, wherever it is and whatever the directory holds.
        paths = [str(Path(__file__).parents[3]), *filter(None, sys.path)]
        code = f"import sys; sys.path[:] = {paths!r}; import {__package__}.worker as w; w.serve()"
        self._process = subprocess.Popen(
            [sys.executable, "-c", code],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the survey to handle.
        )
        self._watched = psutil.Process(self._process.pid)
        self._megabytes = self._weighed_at = 0.0
        self._last_used = time.monotonic()
        self._in_hand: _Job | None = None
        self._verdict: tuple[str, str] | None = None
        """The status and the note, once the process has been killed."""
        self._lock = threading.Lock()
        threading.Thread(target=self._watch, daemon=True).start()

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def megabytes(self) -> float:
        """Asking costs as much as a small class does, so a very recent answer stands."""
        if time.monotonic() > self._weighed_at + _SECONDS_BETWEEN_WEIGHINGS:
            with suppress(psutil.Error):
                self._megabytes = self._watched.memory_info().rss / 2**20
            self._weighed_at = time.monotonic()
        return self._megabytes

    def solve(self, task: Task, unwanted: Callable[[], bool] = bool) -> Record:
        assert self._process.stdin and self._process.stdout
        job = self._in_hand = _Job(task, time.monotonic(), unwanted)
        draft = None
        try:
            self._process.stdin.write(json.dumps(task).encode() + b"\n")
            self._process.stdin.flush()
            while isinstance(message := json.loads(self._process.stdout.readline()), list):
                (draft,) = message
            record: Record = message
        except (OSError, ValueError):
            self.close()
            death = "crashed", f"its process died with status {self._process.returncode}"
            status, note = self._verdict or death
            record = failure(task, status, note, time.monotonic() - job.started, draft)
        with self._lock:
            self._in_hand, self._last_used = None, time.monotonic()
        if self._verdict:
            self.close()
        return record

    def _watch(self) -> None:
        while self.is_alive():
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            with self._lock:
                if self._in_hand and (verdict := self._judge(self._in_hand)):
                    self._verdict = verdict
                    self._process.kill()
            # On a cluster nobody may be left to say that the survey is over.
            if time.monotonic() > self._last_used + _IDLE_SECONDS:
                with suppress(ValueError):
                    _idle.remove(self)
                    self.close()

    def _judge(self, job: _Job) -> tuple[str, str] | None:
        task = job.task
        if job.unwanted():
            return "interrupted", "the survey was stopped"
        if time.monotonic() - job.started > task.timeout + _GRACE_SECONDS:
            return "timeout", f"the time limit of {task.timeout:g} s was reached"
        if task.memory and self.megabytes() > task.memory * _MEMORY_GRACE:
            return "memory", f"the memory limit of {task.memory:g} MB was reached"
        return None

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()


_idle: list[_Child] = []


def run(task: Task, unwanted: Callable[[], bool]) -> Record:
    """The record of a class, whatever becomes of its process."""
    child = _take_idle() or _Child()
    record = child.solve(task, unwanted)
    # Python seldom gives memory back, and the next class must not be charged for this one's.
    swollen = min(_MEGABYTES_WORTH_A_RESTART, 0.75 * (task.memory or float("inf")))
    if record["status"] == "done" and child.is_alive() and child.megabytes() < swollen:
        _idle.append(child)
    else:
        child.close()
    return record


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def locally(tasks: Tasks, workers: int) -> Finished:
    """Hand tasks to this machine's cores, and take their records as they come."""
    stop = threading.Event()
    pool = ThreadPoolExecutor(workers)
    running: dict[Future[Record], str] = {}
    finished: SimpleQueue[Future[Record]] = SimpleQueue()
    try:
        while True:
            for key, task in islice(tasks, WAITING_PER_WORKER * workers - len(running)):
                future = pool.submit(run, task, stop.is_set)
                running[future] = key
                future.add_done_callback(finished.put)
            if not running:
                return
            with suppress(Empty):
                future = finished.get(timeout=0.5)
                yield running.pop(future), future.result()
            checkpoint()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
        while child := _take_idle():
            child.close()


def _take_idle() -> _Child | None:
    with suppress(IndexError):
        while not (child := _idle.pop()).is_alive():
            child.close()
        return child
    return None
