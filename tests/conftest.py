import gc
import json
import os
import re
import shutil
import subprocess
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from cayley_tilings.cli import main
from cayley_tilings.methods.by_stacks import ByStacks
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.survey.running import isolation, worker

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws the constants that it finds in local modules, so the examples would depend
# on which modules earlier tests have imported. It has no setting for that.
providers.is_local_module_file = lambda path: False

# The engines make millions of small tuples and few cycles. At Python's usual rate, looking for
# those cycles takes a large share of the tests' time.
gc.set_threshold(100_000)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def in_process(monkeypatch):
    """Surveys count in this process, for tests of their records and files. Memory has no limit."""

    def run(task, unwanted):
        sent = worker.Task(*json.loads(json.dumps(task)))
        return json.loads(json.dumps(worker._solve(sent)))

    monkeypatch.setattr(isolation, "run", run)
    monkeypatch.setattr(worker, "_send", lambda draft: None)


@pytest.fixture
def only_new_garbage():
    """The collector passes over all that earlier tests have left, and so is quick."""
    gc.freeze()
    yield
    gc.unfreeze()


@pytest.fixture
def pdflatex(tmp_path):
    """Compile the body of a document, failing on any LaTeX error."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")

    def compile_body(body):
        preamble = "\\documentclass{article}\\usepackage{amsmath,longtable,tikz}\\begin{document}"
        (tmp_path / "a.tex").write_text(f"{preamble}\n{body}\n\\end{{document}}", encoding="utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)

    return compile_body


@pytest.fixture
def overfull(pdflatex):
    """The boxes that stick out when the body is set as an article. It must compile."""

    def boxes(body):
        result = pdflatex(body)
        log = result.stdout.decode(errors="replace")
        assert result.returncode == 0, log[-2000:]
        return re.findall(r"Overfull \\[hv]box.*", log)

    return boxes


@pytest.fixture
def chromium(tmp_path):
    """The command that starts it."""
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program:
        pytest.skip("Chromium is not installed")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    return [program, *flags, f"--user-data-dir={tmp_path / 'profile'}"]


@pytest.fixture
def browser(chromium, tmp_path):
    """The document of a page once its scripts have run."""

    def load(html):
        page = tmp_path / "page.html"
        page.write_text(html, encoding="utf-8")
        command = [*chromium, "--dump-dom", page.as_uri()]
        return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()

    return load


QUICK = (
    *("cayley_tilings/", "README.md", "docs/", "tests/test_released.py"),
    "tests/test_stored.py::test_stored",
    "tests/support/test_progress.py",
    "tests/series/test_rational.py",
    "tests/survey/test_running.py::test_a_dead_worker",
    "tests/survey/test_running.py::test_a_stopped_run",
    "tests/survey/test_running.py::test_limits_are_recorded",
    "tests/survey/test_cluster.py",
    "tests/drawing/test_charts.py",
)


def pytest_collection_modifyitems(items):
    """Between them, these call every dependency."""
    for item in items:
        if item.nodeid.startswith(QUICK):
            item.add_marker(pytest.mark.quick)


@pytest.fixture
def without_grammars(monkeypatch):
    """For tests of later methods, before which a search for a grammar would only take time."""
    monkeypatch.setattr(ByStacks, "applies", lambda method: False)


@pytest.fixture
def without_substitution(monkeypatch):
    """For tests of the induction, on classes whose algebraic function a table would give first."""
    monkeypatch.setattr(CounterProof, "function_within", lambda proof, work: None)
