"""Each cluster is started here, on the loopback address."""

import os
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil
import pytest

import cayley_tilings
from cayley_tilings import (
    LimitError,
    MissingExtraError,
    SurveyResults,
    TimeLimitError,
    limits,
    run_survey,
)
from cayley_tilings.survey.running import cluster
from tests import brute_force
from tests.survey.helpers import (
    EASY,
    ENDLESS,
    counting_children,
    gone,
    lines,
    posix,
    start,
    statuses,
    wait_for,
)

PACKAGE = Path(cayley_tilings.__file__).parent
NODE = """
import asyncio, distributed
async def main():
    async with distributed.%s, host="127.0.0.1", dashboard_address="127.0.0.1:0") as node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(main())
"""
SCHEDULER = NODE % "Scheduler(dashboard=False"
WORKER = NODE % "Worker({!r}, nthreads=1"
LACKING = "import sys; sys.modules['cayley_tilings'] = None"
OLDER = "import cayley_tilings; cayley_tilings.__version__ = '0.0.1'"


@contextmanager
def machine(code, before=""):
    environment = {**os.environ, "PYTHONPATH": str(PACKAGE.parent)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with subprocess.Popen([sys.executable, "-c", before + code], env=environment, **pipes) as node:
        try:
            node.address = node.stdout.readline().strip()
            yield node
        finally:
            node.kill()


@pytest.fixture(scope="module")
def address():
    with machine(SCHEDULER) as scheduler:
        yield scheduler.address


def test_a_lost_worker_costs_no_class(path, address):
    with machine(WORKER.format(address)), machine(WORKER.format(address)):
        killer = threading.Thread(target=lambda: wait_for(counting_children)[0].parent().kill())
        killer.start()
        results = run_survey([ENDLESS, *EASY], path, scheduler=address, timeout=5)
        killer.join()
    assert statuses(results) == {ENDLESS: "timeout", **dict.fromkeys(EASY, "done")}
    assert results[0]["terms"][:7] == brute_force.terms("123_132", 6)
    assert len(SurveyResults.load(path)) == len(lines(path)) == 6


def test_nobody_waits_for_ever_without_workers(path, address):
    with pytest.raises(LimitError, match=r"no worker of the cluster has answered for 0\.5 s"):
        run_survey(EASY, path, scheduler=address, timeout=0.5)
    with pytest.raises(TimeLimitError), limits(timeout=1):
        run_survey(EASY, path, scheduler=address)


@posix
@pytest.mark.parametrize("name", ["SIGKILL", "SIGSTOP"])
def test_the_last_worker_dies_or_freezes(path, address, name, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECTION_SECONDS", 3)
    with machine(WORKER.format(address)) as worker:

        def end():
            wait_for(psutil.Process(worker.pid).children)
            worker.send_signal(getattr(signal, name))

        threading.Thread(target=end).start()
        with pytest.raises(LimitError, match=r"no worker.*the same command resumes"):
            run_survey([ENDLESS], path, scheduler=address, timeout=2)


@pytest.mark.parametrize(
    ("before", "cause"), [(LACKING, "lacks cayley_tilings"), (OLDER, "has cayley_tilings 0.0.1")]
)
def test_an_unfit_worker_is_named(path, address, before, cause):
    with machine(WORKER.format(address), before) as worker, pytest.raises(LimitError) as stop:
        run_survey(EASY, path, scheduler=address)
    assert f"the worker {worker.address} {cause}" in str(stop.value) and not path.exists()


def test_an_unfit_worker_that_joins_late_adds_no_record(path, address, tmp_path):
    shutil.copytree(PACKAGE, copy := tmp_path / "old" / "cayley_tilings")
    with (copy / "__init__.py").open("a") as file:
        file.write("__version__ = '0.0.1'\n")
    with ExitStack() as stack:

        def join():
            wait_for(path.exists)
            before = f"import sys; sys.path.insert(0, {str(copy.parent)!r})"
            stack.enter_context(machine(WORKER.format(address), before))

        (thread := threading.Thread(target=join)).start()
        with pytest.raises(LimitError, match=r"has cayley_tilings 0\.0\.1"):
            run_survey(EASY, path, scheduler=address)
        thread.join()
    assert lines(path) == []


def test_the_scheduler_needs_the_package(path):
    with (
        machine(SCHEDULER, LACKING) as scheduler,
        pytest.raises(LimitError, match="scheduler lacks"),
    ):
        run_survey(EASY, path, scheduler=scheduler.address)


@posix
def test_a_stopped_survey_leaves_nothing_running_on_the_workers(path, address, tmp_path):
    (tmp_path / "bases").write_text(ENDLESS)
    with machine(WORKER.format(address)):
        for stop, status in ((signal.SIGINT, 130), (signal.SIGKILL, -9)):
            with start(path, tmp_path / "bases", "--scheduler", address, "--timeout", "900") as run:
                (child,) = wait_for(counting_children)
                run.send_signal(stop)
                assert run.wait() == status and "Traceback" not in run.stderr.read()
            assert wait_for(lambda: gone(child))  # noqa: B023


def test_a_cluster_needs_the_extra(path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(MissingExtraError, match="pip install distributed"):
        run_survey(EASY, path, scheduler="tcp://127.0.0.1:1")
    assert not path.exists()
