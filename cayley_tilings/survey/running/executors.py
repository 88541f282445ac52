"""Handing tasks to this machine's cores, and taking their records as they come."""

from __future__ import annotations

import os
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue

from cayley_tilings.support.budget import checkpoint
from cayley_tilings.survey.records import Record
from cayley_tilings.survey.running import isolation
from cayley_tilings.survey.running.worker import Task

Tasks = Iterator[tuple[str, Task]]
Finished = Generator[tuple[str, Record], None, None]

# Only so many tasks are handed over at once, which keeps memory flat however long the survey is.
WAITING_PER_WORKER = 8


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def locally(tasks: Tasks, workers: int) -> Finished:
    stop = threading.Event()
    pool = ThreadPoolExecutor(workers)
    running: dict[Future[Record], str] = {}
    finished: SimpleQueue[Future[Record]] = SimpleQueue()
    try:
        while True:
            for key, task in islice(tasks, WAITING_PER_WORKER * workers - len(running)):
                future = pool.submit(isolation.run, task, stop.is_set)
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
        isolation.close_idle()
