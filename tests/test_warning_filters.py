"""Some dependencies change the warning filters as they are imported. Ours must not pass that on."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
MEDDLERS = re.compile(
    r"^(?:with .*\n +)?(?:from|import) (comb_spec_searcher|sympy|tilings|matplotlib|distributed)\b",
    re.M,
)
# Python runs a package's __init__.py before any of its modules, and these three see to it there.
PACKAGES = ("searching", "specifications", "strategies")


def modules_that_import_a_meddler():
    for file in sorted((ROOT / "cayley_tilings").rglob("*.py")):
        parts = file.relative_to(ROOT).with_suffix("").parts
        if parts[1] not in PACKAGES and MEDDLERS.search(file.read_text(encoding="utf-8")):
            yield ".".join(parts)


@pytest.mark.parametrize(
    "statement",
    [
        "from cayley_tilings import *",
        "from cayley_tilings import Av; Av('231').specification()",
        "import cayley_tilings.searching.stock",
        "import cayley_tilings.specifications.symbolic",
        "import cayley_tilings.strategies.tracking",
        *(f"import {module}" for module in modules_that_import_a_meddler()),
    ],
)
def test_the_callers_filters_stay_as_they_were(statement):
    code = (
        "import gc, os, warnings; gc.disable(); warnings.simplefilter('error', UserWarning)\n"
        f"before = list(warnings.filters)\n{statement}\n"
        "assert warnings.filters == before, [f for f in warnings.filters if f not in before]\n"
        "os._exit(0)"  # Collecting and tidying up would take a third of the time.
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
