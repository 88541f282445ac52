"""The options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from cayley_tilings.insertion.encoding.letters import ENCODING_NAMES
from cayley_tilings.patterns.family import FAMILIES

_FORMATS = {
    "json": "print JSON",
    "latex": "print LaTeX",
    "bfile": "print the terms as an OEIS b-file",
    "dot": "print Graphviz DOT",
    "svg": "print a picture as SVG",
    "tikz": "print a picture as TikZ",
    "html": "print a page with a picture of each rule",
}


def add_class(parser: ArgumentParser) -> None:
    summary = "patterns, such as 231,312,2121; a vincular pattern is written 1-23 or '1<23>'"
    parser.add_argument("basis", nargs="+", metavar="BASIS", help=summary)
    add_family(parser)


def add_family(parser: ArgumentParser, default: str = "cayley", **more: Any) -> None:
    kinds = "Cayley permutations, set partitions, matchings, or modified ascent sequences"
    summary = f"{kinds} (default: {default})"
    parser.add_argument("--family", choices=FAMILIES, default="cayley", help=summary, **more)


def add_encoding(parser: ArgumentParser, summary: str) -> None:
    parser.add_argument("--encoding", choices=ENCODING_NAMES, help=summary)


def add_formats(parser: ArgumentParser, *names: str) -> None:
    group = parser.add_mutually_exclusive_group()
    for name in names:
        options: dict[str, Any] = {"action": "store_const", "dest": "format", "const": name}
        group.add_argument(f"--{name}", help=_FORMATS[name], **options)
    parser.set_defaults(format="text")


def add_limits(parser: ArgumentParser) -> None:
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="stop after so long")
    parser.add_argument("--memory", type=float, metavar="MB", help="stop at so much memory")


def integer(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a whole number") from None
