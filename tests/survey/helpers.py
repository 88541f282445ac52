import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from tests.reference import DATA

STORED = DATA / "stored" / "survey-1.jsonl"
NASTY = "=1+1</script><script>document.title='run'</script>\\input{x}_%"
EASY = ["123_132", "123_321", "132_213", "123_231", "132_312"]
ENDLESS = "12345_654321"
UNPROVED = "1324"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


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


def counting_children():
    found = []
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if "running.worker" in " ".join(child.cmdline()) and child.cpu_times().user > 0.6:
                found.append(child)
    return found


def start(path, *options, before=None):
    def prepare():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if before:
            before()

    command = [sys.executable, "-m", "cayley_tilings", "survey", "-o", path, *options]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, preexec_fn=prepare, **pipes)


def gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True
