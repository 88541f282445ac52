"""Handing tasks to a thread pool or to a Dask cluster, and taking their records as they come."""

from __future__ import annotations

import os
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from cayley_tilings.arguments import shown
from cayley_tilings.budget import checkpoint
from cayley_tilings.errors import InvalidInputError, LimitError, missing_extra
from cayley_tilings.survey import isolation
from cayley_tilings.survey.records import Record
from cayley_tilings.survey.worker import Task, failure

Tasks = Iterator[tuple[str, Task]]
Finished = Generator[tuple[str, Record], None, None]

# Only so many tasks are handed over at once, which keeps memory flat however long the survey is.
_WAITING_PER_WORKER = 8
_CONNECTION_SECONDS = 10


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def locally(tasks: Tasks, workers: int) -> Finished:
    stop = threading.Event()
    pool = ThreadPoolExecutor(workers)
    running: dict[Future[Record], str] = {}
    finished: SimpleQueue[Future[Record]] = SimpleQueue()
    try:
        while True:
            for key, task in islice(tasks, _WAITING_PER_WORKER * workers - len(running)):
                future = pool.submit(isolation.run, task, stop)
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


def connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise missing_extra("a cluster", "distributed", "distributed") from None
    if not isinstance(address, str) or not address.strip():
        raise InvalidInputError(f"{shown(address)} is not the address of a Dask scheduler")
    try:
        return distributed.Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InvalidInputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def on_cluster(tasks: Tasks, client: Any) -> Finished:
    from distributed import KilledWorker, as_completed

    running: dict[Any, tuple[str, Task]] = {}
    completed = as_completed(loop=client.loop)
    try:
        window = _WAITING_PER_WORKER * max(8, sum(client.nthreads().values()))
        while True:
            for key, task in islice(tasks, window - len(running)):
                future = client.submit(isolation.run, task, pure=False)
                running[future] = key, task
                completed.add(future)
            if not running:
                return
            future = next(completed)
            key, task = running.pop(future)
            try:
                record = future.result()
            except KilledWorker:
                record = failure(task, "crashed", "it killed the cluster's workers")
            yield key, record
            checkpoint()
    except LimitError:
        raise
    except Exception as error:  # Dask has many ways to say that the cluster is gone or unfit.
        raise LimitError(
            f"the cluster failed ({type(error).__name__}: {error}). The results so far are kept, "
            "and the same command resumes"
        ) from error
    finally:
        with suppress(Exception):
            client.run(isolation.close_idle)
