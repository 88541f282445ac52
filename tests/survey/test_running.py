import io
import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

import psutil
import pytest

from cayley_tilings import InvalidInputError, MissingExtraError, SurveyResults, run_survey
from cayley_tilings.survey import isolation
from cayley_tilings.survey.worker import Task
from tests import brute_force

EASY = ["123_132", "123_321", "132_213", "123_231", "132_312"]
ENDLESS = "12345_654321"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results.jsonl"


def lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()[1:]]


def statuses(results):
    return {"_".join(record["basis"]): record["status"] for record in results}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def test_records_are_those_of_count(cli, path, monkeypatch):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO(b"123,132\n321,312\n211,312\n112\n"))
    )
    status, out, _ = cli("survey", "-o", path, "-n", "6", "--search", "60")
    assert (status, out.splitlines()[0]) == (0, "classes: 3")
    for record in lines(path):
        counted = json.loads(cli("count", *record["basis"], "-n", "6", "--json").out)
        assert {**record, "seconds": 0} == {**counted, "seconds": 0}
        assert record["terms"] == brute_force.terms("_".join(record["basis"]), 6)


def test_proved_wilf_classes_are_kept_apart_from_agreeing_terms(path):
    bases = [*EASY, "112_212_213", "121_132_212", "211_312", "112", "121"]
    results = run_survey(bases, path, n=3, search=60)

    def named(groups):
        return sorted(sorted(statuses(group)) for group in groups if len(group) > 1)

    assert named(results.wilf_classes()) == [["112_212_213", "121_132_212"], ["123_132", "132_312"]]
    assert named(results.agreeing_classes()) == [["112", "121"]]


@pytest.mark.parametrize("cut", [0, 10, -1, -2, -200, None])
def test_resuming_after_a_torn_write(path, cut):
    run_survey(EASY, path, workers=1)
    whole = path.read_bytes()
    path.write_bytes(whole + b"\0\0\0" if cut is None else whole[:cut])
    run_survey(EASY, path, workers=1)
    assert sorted("_".join(record["basis"]) for record in lines(path)) == sorted(EASY)
    assert path.read_bytes().startswith(whole[:cut].rpartition(b"\n")[0])


def test_other_settings_and_other_files_are_refused_and_left_alone(path, tmp_path):
    run_survey(EASY[:2], path)
    before = path.read_bytes()
    for bases, options in ((EASY, {"n": 9}), (EASY, {"family": "rgf"}), (EASY[2:], {})):
        with pytest.raises(InvalidInputError, match="other settings"):
            run_survey(bases, path, **options)
    assert path.read_bytes() == before
    assert len(run_survey(EASY, path)) == 5
    header, *records = before.splitlines(keepends=True)
    for content, cause in (
        (b"my thesis", "not the results"),
        (b'{"a": 1}\n', "not the results"),
        (header.replace(b'"version": 1', b'"version": 9'), "version 9"),
        (header + b"oops\n" + records[0], "line 2, is damaged"),
        (header + records[0].replace(b'"terms"', b'"x"'), "line 2.*terms"),
    ):
        path.write_bytes(content)
        with pytest.raises(InvalidInputError, match=cause):
            run_survey(EASY, path)
        assert path.read_bytes() == content


def test_a_bad_line_stops_it_before_any_work(cli, path, tmp_path):
    (tmp_path / "bases.txt").write_text("123,132\n135\n")
    status, _, err = cli("survey", tmp_path / "bases.txt", "-o", path)
    assert status == 2 and "line 2" in err and not path.exists()


def test_limits_are_recorded_and_a_retry_replaces_them(path):
    bases = ["1243_4321", "123_132"]
    assert statuses(run_survey(bases, path, memory=1)) == dict.fromkeys(bases, "memory")
    assert statuses(run_survey(bases, path)) == dict.fromkeys(bases, "memory")
    results = run_survey(bases, path, retry=True, timeout=0.2)
    assert statuses(results)["1243_4321"] == "timeout"
    assert results[1]["terms"][:4] == [1, 1, 3, 13]
    assert run_survey(bases, path, retry=True, memory=1)[1]["terms"] == results[1]["terms"]
    assert statuses(run_survey(bases, path, retry=True)) == dict.fromkeys(bases, "done")
    assert len(lines(path)) == 2
    assert os.listdir(path.parent) == [path.name]


def counting_children():
    found = []
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if "survey.worker" in " ".join(child.cmdline()) and child.cpu_times().user > 0.6:
                found.append(child)
    return found


def test_a_dead_worker_costs_one_class(path):
    threading.Thread(target=lambda: wait_for(counting_children)[0].kill()).start()
    results = run_survey([ENDLESS, *EASY], path, workers=1)
    assert statuses(results) == {ENDLESS: "crashed", **dict.fromkeys(EASY, "done")}


@posix
def test_a_frozen_worker_is_killed(monkeypatch):
    monkeypatch.setattr(isolation, "_GRACE_SECONDS", 0)
    child = isolation._Child()
    child._watched.suspend()
    assert child.solve(Task(["12"], "cayley", 5, 0, 0.3, None), None)["status"] == "timeout"
    assert not child.is_alive()


def start(path, *options, before=None):
    def prepare():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if before:
            before()

    command = [sys.executable, "-m", "cayley_tilings", "survey", "-o", path, *options]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, preexec_fn=prepare, **pipes)


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_stopped_run_frees_the_file_and_its_workers_and_resumes(path, tmp_path, name):
    bases = [*EASY[:2], ENDLESS, *EASY[2:]]
    (tmp_path / "bases").write_text("\n".join(bases))
    with start(path, tmp_path / "bases", "-j", "1") as run:
        wait_for(lambda: path.exists() and path.read_text().count("\n") == 3)
        workers = psutil.Process(run.pid).children()
        with pytest.raises(InvalidInputError, match="in use by another run"):
            run_survey(bases, path)
        run.send_signal(getattr(signal, name))
        assert run.wait() == (130 if name == "SIGINT" else -9)
        assert "Traceback" not in run.stderr.read()

    def gone(worker):
        with suppress(psutil.NoSuchProcess):
            return worker.status() == psutil.STATUS_ZOMBIE
        return True

    assert workers and wait_for(lambda: all(map(gone, workers)))
    kept = path.read_bytes()
    run_survey(bases, path, timeout=1)
    assert path.read_bytes().startswith(kept) and len(lines(path)) == 6


@posix
def test_a_full_disk(path):
    import resource

    options = ("--shape", "3,3", "--regular-only")
    with start(
        path, *options, before=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))
    ) as run:
        assert run.wait() == 3
        assert "the same command resumes" in run.stderr.read()
    assert 0 < len(lines(path)) < 5
    with start(path, *options) as run:
        assert run.wait() == 0
    assert sorted(statuses(lines(path))) == sorted(EASY) and len(lines(path)) == 5


def test_on_a_dask_cluster_that_loses_a_worker(path):
    from distributed import LocalCluster

    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(
        host="127.0.0.1", scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options
    ) as cluster:
        killer = threading.Thread(target=lambda: wait_for(counting_children)[0].parent().kill())
        killer.start()
        results = run_survey([ENDLESS, *EASY], path, scheduler=cluster.scheduler_address, timeout=4)
        killer.join()
    assert statuses(results) == {ENDLESS: "timeout", **dict.fromkeys(EASY, "done")}
    assert results[0]["terms"][:7] == brute_force.terms("123_132", 6)
    assert len(SurveyResults.load(path)) == len(lines(path)) == 6


def test_a_cluster_needs_the_extra(path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(MissingExtraError, match="pip install distributed"):
        run_survey(EASY, path, scheduler="tcp://127.0.0.1:1")
    assert not path.exists()
