"""The `verify` command, which runs the standalone checker."""

from __future__ import annotations

import sys
from argparse import Namespace

from cayley_tilings import checker
from cayley_tilings.cli.common import read_input
from cayley_tilings.support.progress import Progress


def run(options: Namespace) -> int:
    if options.checker:
        sys.stdout.write(checker.script())
        return 0
    content, name = read_input(options.file, "give a file that `prove --certificate` wrote")
    try:
        with Progress("Checking the certificate", "cases") as progress:
            report = checker.check_file(content, progress.advance, options.strict)
    except checker.Rejected as error:
        if isinstance(error, checker.NotAllProved):
            print(error.report)
        print(f"cayley-tilings: {name}: {error}", file=sys.stderr)
        return error.status
    print(report)
    return 0
