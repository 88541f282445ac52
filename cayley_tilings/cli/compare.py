"""The command `compare`."""

from __future__ import annotations

from argparse import Namespace

from cayley_tilings.av import Av
from cayley_tilings.cli.common import print_json
from cayley_tilings.comparison import Comparison
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.class_names import read_name
from cayley_tilings.patterns.family import Family


def run(options: Namespace) -> None:
    found = compared(options.first, options.second, options, options.n)
    if options.format == "json":
        print_json(found.to_jsonable())
    elif options.format == "latex":
        print(found.proof().to_latex())
    else:
        print(found.proof() if options.format == "proof" else found)


def compared(first: str, second: str, options: Namespace, size: int | None = None) -> Comparison:
    """`--family` is also that of the second class, unless its name or `--other-family` says."""
    if not first.strip() or not second.strip():
        raise InvalidInputError("an argument is empty; give patterns such as 231,312")
    family: Family = options.other_family or read_name(second)[1] or options.family
    by = None if options.by is None else ",".join(options.by)
    return Av(first, options.family).compare(Av(second, family), by, length=size)
