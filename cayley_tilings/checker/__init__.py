"""The checker of certificates. It imports nothing else of ours, and only the standard library.

Each of the `PARTS` holds one step of the argument, first in words and then in code. `script` joins
them into the one file that a referee gets, so no two may define the same name.
"""

from __future__ import annotations

import ast
from collections import defaultdict
from importlib.resources import files

from cayley_tilings.checker.reading import Rejected
from cayley_tilings.checker.report import NotAllProved, check, check_file

__all__ = ["NotAllProved", "Rejected", "check", "check_file", "script"]

PARTS = (
    "reading",
    "classes",
    "claim",
    "limits",
    "obstructions",
    "letters",
    "insertions",
    "alphabets",
    "positions",
    "dead_letters",
    "nodes",
    "counting",
    "polynomials",
    "equations",
    "series",
    "tables",
    "forms",
    "induction",
    "recurrences",
    "formulas",
    "report",
)

_OPENING = '''"""Check a certificate of the numbers of words that avoid some patterns.

    python checker.py [--strict] FILE

This file needs Python 3.10 or later and nothing else. Its exit status is 0 if the certificate
holds, 1 if it does not, 2 if the file is not a certificate, and 3 if the check could not finish.
With --strict it is also 1 if the file states something that it does not prove.

The file has numbered parts. Each gives one step of the argument, first in words and then in code.
"""

from __future__ import annotations

import sys

if sys.hexversion < 0x030A0000:
    print("the check did not finish: it needs Python 3.10 or later", file=sys.stderr)
    sys.exit(3)

'''
_CLOSING = """

if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
"""


def script() -> str:
    """The whole checker, as one file that runs by itself."""
    modules: set[str] = set()
    names: defaultdict[str, set[str]] = defaultdict(set)
    sections = []
    for number, part in enumerate(PARTS, start=1):
        source = files(__name__).joinpath(f"{part}.py").read_text(encoding="ascii")
        tree, code_starts = ast.parse(source), 0
        for statement in tree.body:
            if isinstance(statement, ast.Import):
                modules.update(alias.name for alias in statement.names)
            elif isinstance(statement, ast.ImportFrom):
                names[statement.module or ""].update(alias.name for alias in statement.names)
            else:
                continue
            code_starts = statement.end_lineno or 0
        words = f"PART {number}\n\n{ast.get_docstring(tree)}"
        comment = "".join(f"# {line}".rstrip() + "\n" for line in words.splitlines())
        code = "\n".join(source.splitlines()[code_starts:]).strip()
        sections.append(f"\n\n# {'=' * 98}\n{comment}\n\n{code}\n")
    imports = [f"import {module}\n" for module in sorted(modules - {"sys"})]
    for module in sorted(names):
        if module != "__future__" and not module.startswith(__name__):
            imports.append(f"from {module} import {', '.join(sorted(names[module]))}\n")
    return "".join([_OPENING, *imports, *sections, _CLOSING])
