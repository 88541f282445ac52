"""The layers of the package, its public names, and the examples in the docs."""

import ast
import re
import shlex
import subprocess
import sys
from doctest import ELLIPSIS, OutputChecker
from graphlib import TopologicalSorter
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import cayley_tilings
from cayley_tilings import Av, strategies

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LAYERS = [
    *("checker", "errors", "support", "drawing", "series", "guessing", "patterns", "gridded"),
    *("insertion.encoding", "insertion.states", "insertion.bridges", "insertion.automata"),
    *("insertion.counters", "insertion", "specifications", "strategies", "searching", "proving"),
    *(
        "methods",
        "proof",
        "comparison",
        "av",
        "summary",
        "survey.bases",
        "survey.columns",
        "survey.files",
        "survey.records",
    ),
    *("survey.reading", "survey.reporting", "survey.running", "survey", "learning"),
    *("cli", "__main__"),
]


def layer_of(module):
    return next(i for i, layer in enumerate(LAYERS) if f"{module}.".startswith(f"{layer}."))


def source_files():
    package = ROOT / "cayley_tilings"
    return {
        ".".join(f.relative_to(package).with_suffix("").parts): f for f in package.rglob("*.py")
    }


def imports_in(text, modules):
    """The modules of the package that some source imports, wherever and however it says so."""
    for node in ast.walk(ast.parse(text)):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        for package, _, path in (name.partition(".") for name in names):
            homes = (path, f"{path}.__init__", path.rpartition(".")[0])
            homes += (f"{homes[2]}.__init__", "__init__")
            if package == "cayley_tilings" and path != "__version__":
                yield next(home for home in homes if home in modules)


def imports_by_name(text):
    """Whether some source imports while it runs, which hides from `imports_in` what it takes."""
    return bool(re.search(r"\b(import_module|__import__|resolve_name|runpy|exec_module)\b", text))


def test_imports_point_downwards_and_make_no_circle():
    files = source_files()
    texts = {own: file.read_text(encoding="utf-8") for own, file in files.items()}
    graph = {own: set(imports_in(text, files)) for own, text in texts.items()}
    TopologicalSorter(graph).prepare()
    for own in graph.keys() - {"__init__"}:
        for other in graph[own]:
            assert other != "__init__" and layer_of(other) <= layer_of(own), f"{own}: {other}"
    # Names and commands are resolved from the top, and the other two take their names from users.
    hidden = {own for own, text in texts.items() if imports_by_name(text)}
    assert hidden <= {"__init__", "cli.__init__", "support.moved", "survey.running.cluster"}


def test_every_way_to_import_is_seen():
    for text, module in {
        "import cayley_tilings.strategies": "strategies.__init__",
        "from cayley_tilings import strategies": "strategies.__init__",
        "from cayley_tilings import Av": "__init__",
        "from cayley_tilings.strategies import Fusion": "strategies.__init__",
        "def f():\n from cayley_tilings.strategies import packs": "strategies.packs",
    }.items():
        assert list(imports_in(text, source_files())) == [module]
    assert imports_by_name("from importlib import import_module")
    assert imports_by_name("__import__(name)")


def test_every_public_name_is_documented():
    reference = "".join(page.read_text(encoding="utf-8") for page in PAGES[1:])
    for module in (cayley_tilings, strategies):
        for name in module.__all__:
            thing = getattr(module, name)
            assert thing.__doc__ and f"`{name}" in reference, name
            for member in (
                vars(thing) if module is cayley_tilings and isinstance(thing, type) else ()
            ):
                assert member.startswith("_") or re.search(rf"[`.]{member}\b", reference), member


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_and_links_in_the_docs(page, cli, tmp_path, monkeypatch):
    text = page.read_text(encoding="utf-8")
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", text):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (name, anchor)
    monkeypatch.chdir(tmp_path)
    for command, expected in re.findall(
        r"^\$ cayley-tilings (.*)\n((?:(?!\$ |```).*\n)*)", text, re.M
    ):
        _, out, err = cli(*shlex.split(command))
        assert OutputChecker().check_output(expected, out + err, ELLIPSIS), out + err


def test_the_listed_classes_of_size_4():
    text = (ROOT / "docs" / "size-4.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (Av\(.*?\)) \|.*?\|.*?\| (\d+) \| ([\d.]+) \|", text, re.M)
    assert len(rows) == 14
    for name, by_brute_force, growth in rows:
        if name != "Av(1234, 4231)":  # Too slow for a test.
            function = Av(name)._counting().function()
            assert function.coefficient(9) == int(by_brute_force)
            assert round(float(function.growth_rate()), 4) == float(growth)


@pytest.mark.parametrize("name", ["tour", "counters", "own_strategy"])
def test_notebooks_run(name):
    notebook = nbformat.read(ROOT / "docs" / f"{name}.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": ROOT}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("<svg" in output.get("data", {}).get("text/html", "") for output in outputs) >= 2


def test_the_papers_tables_are_recomputed():
    command = [sys.executable, "-X", "utf8", ROOT / "examples" / "paper_tables.py", "--sample", "3"]
    output = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    assert "regular in all: 7294" in output
    assert "SB(1) = Av(211, 212, 213, 312); basis sizes [4, 52, 1316]" in output
    assert len(re.findall(r"\d+ / [\d.]+ / \d+", output)) == 12
