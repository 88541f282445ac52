"""Handing tasks to a Dask cluster, which may be unfit from the start or fail at any time."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pkgutil import resolve_name
from queue import Empty, SimpleQueue
from typing import Any

from cayley_tilings.errors import CayleyError, InvalidInputError, LimitError, missing_extra
from cayley_tilings.support.arguments import shown
from cayley_tilings.support.budget import checkpoint, seconds_left
from cayley_tilings.survey.records import Record, release
from cayley_tilings.survey.running import isolation
from cayley_tilings.survey.running.isolation import WAITING_PER_WORKER, Finished, Tasks
from cayley_tilings.survey.running.worker import Task, failure

_CONNECTION_SECONDS = 10
_SECONDS_BETWEEN_ROLL_CALLS = 1
# The standard library looks this up, so a machine can answer even if it lacks the package.
_VERSION = "cayley_tilings:__version__"
_NO_REPLY = (TimeoutError, asyncio.TimeoutError)
_RESUMES = "The results so far are kept, and the same command resumes"


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A client of a cluster whose machines all have this release of the package."""
    try:
        import distributed
    except ImportError:
        raise missing_extra("a cluster", "distributed", "distributed") from None
    if not isinstance(address, str) or not address.strip():
        raise InvalidInputError(f"{shown(address)} is not the address of a Dask scheduler")
    try:
        client = distributed.Client(address, timeout=_patience(), set_as_default=False)
    except (OSError, ValueError) as error:
        checkpoint()
        raise InvalidInputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    try:
        with _failures_explained():
            try:
                version = client.run_on_scheduler(
                    resolve_name, _VERSION, callback_timeout=_patience()
                )
            except (ImportError, AttributeError) as error:
                version = error
            _require_this_release("the scheduler", version)
            _roll_call(client)
        yield client
    finally:
        with suppress(Exception):
            client.close(timeout=2)


def run(tasks: Tasks, client: Any, timeout: float) -> Finished:
    """Give up once no worker has answered for as long as one class may take."""
    from distributed import KilledWorker

    running: dict[Any, tuple[str, Task]] = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    heard, threads = time.monotonic(), 0
    with _failures_explained():
        while True:
            if len(running) <= 2 * threads or not threads:  # The cluster may have grown.
                with suppress(*_NO_REPLY):
                    threads = sum(client.nthreads(callback_timeout=_patience()).values())
            room = WAITING_PER_WORKER * max(8, threads) - len(running)
            for key, task in islice(tasks, max(0, room)):
                future = client.submit(_on_a_worker, tuple(task), pure=False)
                running[future] = key, task
                future.add_done_callback(finished.put)
            if not running:
                return
            checkpoint()
            try:
                future = finished.get(timeout=_SECONDS_BETWEEN_ROLL_CALLS)
            except Empty:
                if _roll_call(client):
                    heard = time.monotonic()
                elif time.monotonic() > heard + timeout:
                    raise LimitError(
                        f"no worker of the cluster has answered for {timeout:g} s. {_RESUMES}"
                    ) from None
                continue
            key, task = running.pop(future)
            try:
                record = future.result(timeout=_patience())
            except KilledWorker:
                record = failure(task, "crashed", "it killed the cluster's workers")
            except _NO_REPLY:  # Its worker went with the result, which Dask computes again.
                running[future] = key, task
                future.add_done_callback(finished.put)
                continue
            except Exception:
                _roll_call(client)  # The likeliest cause is an unfit worker that joined late.
                raise
            if task.known is None:
                _require_this_release("a worker", record.get("release", "0.1.0"))
            heard = time.monotonic()
            yield key, record


def _on_a_worker(fields: tuple[Any, ...]) -> Record:
    """Dask cannot stop a task that has started, but marks it when its client has gone."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return isolation.run(Task(*fields), lambda: task.state in ("cancelled", "forgotten"))


def _roll_call(client: Any) -> bool:
    """Whether any worker answers. Those that do must be fit."""
    try:
        answers = client.run(
            resolve_name, _VERSION, on_error="return", callback_timeout=_patience()
        )
    except _NO_REPLY:
        return False
    versions = {name: answer for name, answer in answers.items() if not isinstance(answer, OSError)}
    for name, version in versions.items():
        _require_this_release(f"the worker {name}", version)
    return bool(versions)


def _require_this_release(machine: str, version: object) -> None:
    if version != release():
        has = (
            f"has cayley_tilings {version}" if isinstance(version, str) else "lacks cayley_tilings"
        )
        raise LimitError(
            f"{machine} {has}; the scheduler and every worker need version {release()}, as here. "
            + _RESUMES
        )


def _patience() -> float:
    return max(0.1, min(_CONNECTION_SECONDS, seconds_left()))


@contextmanager
def _failures_explained() -> Iterator[None]:
    try:
        yield
    except CayleyError:
        raise
    except (Exception, asyncio.CancelledError) as error:  # Dask fails in many ways.
        checkpoint()
        raise LimitError(
            f"the cluster failed ({type(error).__name__}: {error}). {_RESUMES}"
        ) from error
