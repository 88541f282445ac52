"""The options of `survey` and `report`."""

from __future__ import annotations

from argparse import Action, ArgumentParser, Namespace
from typing import Any

from cayley_tilings.cli.options import add_family, integer


class _NotedFamily(Action):
    """The default gives way to the family of a file, and the same word typed out does not."""

    def __call__(self, _: ArgumentParser, options: Namespace, value: Any, *__: Any) -> None:
        options.family, options.family_was_given = value, True


def add_survey(survey: ArgumentParser) -> None:
    add = survey.add_argument
    source = survey.add_mutually_exclusive_group()
    source.add_argument("file", nargs="?", metavar="FILE", help="a list or table (default: stdin)")
    source.add_argument("--shape", help="sizes of the patterns: 4,4 or 3,4, or 3+ for any number")
    add("--charset", metavar="NAME", help="of FILE, if it is not Unicode: such as cp1251 or gbk")
    add("-o", "--output", metavar="RESULTS.jsonl", help="keep the results here, or resume them")
    add("-n", type=integer, default=10, help="the largest size (default 10)")
    add_family(survey, "the one that the file names, or cayley", action=_NotedFamily)
    survey.set_defaults(family_was_given=False)
    add("--regular-only", action="store_true", help="skip classes with no regular encoding")
    add(
        "--search",
        type=float,
        default=5,
        metavar="SECONDS",
        help="work to spend on each proof, in nominal seconds; 0 for none (default 5)",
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
    add("--retry", action="store_true", help="run the classes that met a limit again")
    add("--guess", action="store_true", help="store a conjecture where no formula is proved")
    where = survey.add_mutually_exclusive_group()
    where.add_argument("-j", "--workers", type=integer, help="processes (default: all cores)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    _add_exports(survey)


def _add_exports(parser: ArgumentParser) -> None:
    parser.add_argument("--csv", metavar="FILE", help="write a spreadsheet")
    parser.add_argument("--latex", metavar="FILE", help="write a LaTeX table")
    parser.add_argument("--html", metavar="FILE", help="write the atlas, a page to search")


def add_report(report: ArgumentParser) -> None:
    report.add_argument("results", metavar="RESULTS.jsonl")
    _add_exports(report)
