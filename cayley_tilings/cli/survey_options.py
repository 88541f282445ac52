"""The options of `survey` and `report`."""

from __future__ import annotations

from argparse import ArgumentParser

from cayley_tilings.cli.options import (
    add_family,
    integer,
)


def add_survey(survey: ArgumentParser) -> None:
    add = survey.add_argument
    source = survey.add_mutually_exclusive_group()
    source.add_argument("file", nargs="?", metavar="FILE", help="one basis a line (default: stdin)")
    source.add_argument("--shape", help="sizes of the patterns: 4,4 or 3,4, or 3+ for any number")
    add("-o", "--output", required=True, metavar="RESULTS.jsonl", help="written, or resumed")
    add("-n", type=integer, default=10, help="the largest size (default 10)")
    add_family(survey)
    add("--regular-only", action="store_true", help="skip classes with no regular encoding")
    add(
        "--search",
        type=float,
        default=5,
        metavar="SECONDS",
        help="time to search for each specification; 0 for none (default 5)",
    )
    add(
        "--timeout",
        type=float,
        default=60,
        dest="class_timeout",
        metavar="SECONDS",
        help="for each class (default 60)",
    )
    add(
        "--memory",
        type=float,
        dest="class_memory",
        metavar="MB",
        help="for each class (default: a share of the machine's)",
    )
    add("--retry", action="store_true", help="run the classes that failed again")
    where = survey.add_mutually_exclusive_group()
    where.add_argument("-j", "--workers", type=integer, help="processes (default: all cores)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    _add_exports(survey)


def _add_exports(parser: ArgumentParser) -> None:
    parser.add_argument("--csv", metavar="FILE", help="write a spreadsheet")
    parser.add_argument("--latex", metavar="FILE", help="write a LaTeX table")
    parser.add_argument("--html", metavar="FILE", help="write a searchable page")


def add_report(report: ArgumentParser) -> None:
    report.add_argument("results", metavar="RESULTS.jsonl")
    _add_exports(report)
