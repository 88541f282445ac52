import subprocess
import sys
import weakref
from types import SimpleNamespace

import psutil
import pytest

from cayley_tilings import Av, MemoryLimitError, run_survey
from cayley_tilings.support import budget, memory
from cayley_tilings.support.memory import available_memory
from cayley_tilings.support.progress import Progress
from cayley_tilings.survey.running import isolation

MB = 2**20
HOST = 64_000 * MB
NO_LIMIT_IN_VERSION_1 = 9223372036854771712
MOUNTS = {1: "cgroup cgroup rw,cpu,memory", 2: "cgroup2 cgroup2 rw,nsdelegate"}


@pytest.fixture
def groups(tmp_path, monkeypatch):
    """Put the process, on a large machine, in a tree of cgroups that has the given files."""
    process, mount = tmp_path / "self", tmp_path / "control groups"
    monkeypatch.setattr(memory, "_OWN_PROCESS", process)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=HOST))

    def make(version, own, files, top="/"):
        process.mkdir()
        line = f"4:cpu,memory:{own}" if version == 1 else f"0::{own}"
        (process / "cgroup").write_text(f"9:name=systemd:/other\n{line}\n")
        escaped = str(mount).replace("\\", r"\134").replace(" ", r"\040")
        (process / "mountinfo").write_text(
            f"21 1 8:1 / {tmp_path} rw - ext4 /dev/sda1 rw\n"
            f"22 21 0:5 / {tmp_path} rw - cgroup cgroup rw,pids\n"
            f"23 21 0:6 {top} {escaped} rw,relatime shared:9 - {MOUNTS[version]}\n"
        )
        for name, content in files.items():
            (mount / name).parent.mkdir(parents=True, exist_ok=True)
            (mount / name).write_text(f"{content}\n")

    return make


def test_a_slurm_job_in_version_1(groups):
    job = "slurm/uid_5/job_7"
    files = {
        "memory.limit_in_bytes": NO_LIMIT_IN_VERSION_1,
        f"{job}/memory.limit_in_bytes": 2000 * MB,
        f"{job}/memory.usage_in_bytes": 900 * MB,
        f"{job}/memory.stat": f"total_active_file {100 * MB}\ntotal_inactive_file {500 * MB}",
        f"{job}/step_0/memory.limit_in_bytes": NO_LIMIT_IN_VERSION_1,
        "slurm/uid_5/job_8/memory.limit_in_bytes": 10 * MB,
    }
    groups(1, f"/{job}/step_0", files)
    assert available_memory() == 1700 * MB


def test_the_group_with_least_room_counts_and_not_that_with_the_least_limit(groups):
    files = {
        "user/memory.max": 8000 * MB,
        "user/memory.current": 7900 * MB,
        "user/memory.stat": f"anon 5\nactive_file {50 * MB}\ninactive_file {150 * MB}",
        "user/job:7/memory.max": 2000 * MB,
        "user/job:7/memory.current": 100 * MB,
        "user/job:7/task/memory.max": "max",
    }
    groups(2, "/user/job:7/task", files)
    assert available_memory() == 300 * MB


@pytest.mark.parametrize(
    ("version", "own", "top", "files", "megabytes"),
    [
        (2, "/", "/", {"memory.max": 500 * MB}, 500),
        (2, "/a", "/", {"a/memory.max": "max", "a/memory.high": 500 * MB}, 500),
        (1, "/docker/c", "/docker/c", {"memory.limit_in_bytes": 500 * MB}, 500),
        (1, "/docker/c/a", "/docker/c", {"a/memory.limit_in_bytes": 500 * MB}, 500),
        (1, "/", "/docker/c", {"memory.limit_in_bytes": 500 * MB}, 500),
        (1, "/", "/", {"memory.stat": f"hierarchical_memory_limit {500 * MB}"}, 500),
        (2, "/../a", "/", {"memory.max": 500 * MB, "../a/memory.max": MB}, 500),
        (2, "/", "/", {"memory.max": 500 * MB, "memory.current": 501 * MB}, 0),
        (2, "/", "/", {"memory.max": 2 * HOST}, 64_000),
        (2, "/gone", "/", {"memory.max": "max", "../memory.max": MB}, 64_000),
    ],
)
def test_other_layouts(groups, version, own, top, files, megabytes):
    groups(version, own, files, top)
    assert available_memory() == megabytes * MB


def test_a_system_without_cgroups(groups):
    assert available_memory() == HOST


def test_work_stops_when_an_outer_group_is_full(groups, monkeypatch):
    groups(2, "/job/task", {"job/memory.max": 900 * MB, "job/memory.current": 899 * MB})
    monkeypatch.setattr(budget, "_next_memory_check", 0)
    with pytest.raises(MemoryLimitError, match="this job's share"):
        Av("12345_654321").automaton()


@pytest.mark.parametrize(
    ("megabytes", "workers", "expected"),
    [(1000, 2, (2, 400)), (1000, None, (3, 267)), (200, None, (1, 160)), (40_000, None, (64, 500))],
)
def test_a_survey_shares_out_its_groups_memory(
    groups, monkeypatch, tmp_path, megabytes, workers, expected
):
    groups(2, "/job/task", {"job/memory.max": megabytes * MB})
    monkeypatch.setattr(budget, "_next_memory_check", float("inf"))  # This process is no worker.
    shares = []

    def note_the_shares(tasks, workers):
        shares.extend((workers, task.memory) for _, task in tasks)
        yield from ()

    monkeypatch.setattr(isolation, "cores", lambda: 64)
    monkeypatch.setattr(isolation, "locally", note_the_shares)
    run_survey(["12"], tmp_path / "results.jsonl", workers=workers)
    assert shares == [expected]


def test_refused_memory_is_a_limit_and_the_half_built_work_is_let_go():
    references = []

    def work():
        table = set()
        references.append(weakref.ref(table))
        bytearray(sys.maxsize // 2)

    with pytest.raises(MemoryLimitError, match="system refused") as caught, Progress("Working"):
        work()
    assert caught.value.__traceback__ and references[0]() is None


@pytest.mark.parametrize("timeout", [None, 100])
def test_so_it_is_in_an_iterator(timeout):
    items = budget.timed(map(bytearray, [1, sys.maxsize // 2]), timeout)
    assert next(items) == b"\0"
    with pytest.raises(MemoryLimitError, match="system refused"):
        next(items)


# The checks are switched off, as if one step had outrun them.
OUTRUN = """
import resource, sys, psutil
from cayley_tilings import Av, MemoryLimitError
from cayley_tilings.cli import count, main
from cayley_tilings.support import budget
budget._check_memory = lambda *_, **__: None
room = psutil.Process().memory_info().vms + 20 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (room, room))
"""
LIBRARY = """
try:
    Av("1324").count(60)
except MemoryLimitError as error:
    print("cayley-tilings:", error, file=sys.stderr)
    sys.exit(3)
"""
COMMAND = "sys.exit(main(['count', '1324', '-n', '60', '--only']))"


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
@pytest.mark.parametrize("work", [LIBRARY, COMMAND], ids=["library", "command"])
def test_really_running_out_gives_one_clear_line(work):
    done = subprocess.run([sys.executable, "-c", OUTRUN + work], capture_output=True, text=True)
    message = "stopped, because the system refused the memory for the next step"
    assert (done.returncode, done.stderr) == (3, f"cayley-tilings: {message}\n")
