"""The options of `guess`."""

from __future__ import annotations

import re
from argparse import ArgumentParser

from cayley_tilings.cli.options import add_family, add_formats, add_limits, integer


def add_guess(guess: ArgumentParser) -> None:
    # Otherwise argparse takes a list such as -1,1,-2 for an option.
    guess._negative_number_matcher = re.compile("-[0-9]")
    add = guess.add_argument
    add(
        "basis", nargs="*", metavar="BASIS", help="patterns; without any, terms are read from stdin"
    )
    add("--terms", nargs="+", metavar="TERM", help="a list of terms, such as 1,1,2,5,14,42")
    add("--file", "--bfile", metavar="FILE", help="a list of terms or a b-file; - for stdin")
    add("-n", type=integer, help="the largest size (default: what a few seconds give, or all)")
    add("--offset", type=integer, metavar="N", help="the size of a list's first term (default 0)")
    add_family(guess)
    add_plot(guess, "plot the ratios against 1/n")
    add(
        "--compare",
        action="append",
        default=[],
        metavar="BASIS",
        help="add another class to the plot; may be repeated",
    )
    add_formats(guess, "json", "latex")
    add_limits(guess)


def add_plot(parser: ArgumentParser, summary: str) -> None:
    parser.add_argument("--plot", metavar="FILE", help=f"{summary}, as .png, .svg or .pdf")
