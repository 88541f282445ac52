"""The commands and their options. It imports nothing heavy, so that `--help` is instant."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError

from cayley_tilings import __version__
from cayley_tilings.cli.guess_options import add_guess, add_plot
from cayley_tilings.cli.options import (
    add_class,
    add_encoding,
    add_formats,
    add_limits,
    integer,
)
from cayley_tilings.cli.survey_options import add_report, add_survey

PACKS = (
    "vertical_insertion_encoding",
    "horizontal_insertion_encoding",
    "point_placements",
    "row_and_col_placements",
    "vertical_vatter",
    "horizontal_vatter",
)


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="cayley-tilings",
        description="Enumerate the Cayley permutations, set partitions, matchings and modified "
        "ascent sequences that avoid classical or vincular patterns.",
        epilog="Exit status: 0 done, 2 bad input, 3 a limit was reached or no answer was found, "
        "130 interrupted.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.set_defaults(timeout=None, memory=None)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(name: str, handler: str, summary: str) -> ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(handler=handler)
        return added

    count = command("count", "count:run", "the terms and generating function of a class")
    add_class(count)
    count.add_argument("-n", type=integer, default=10, help="the largest size (default 10)")
    add_encoding(count, "use this encoding (default: the fastest)")
    what = count.add_mutually_exclusive_group()
    what.add_argument("--only", action="store_true", help="only the term of size N")
    what.add_argument("--by-values", action="store_true", help="split by number of distinct values")
    what.add_argument(
        "--by",
        action="append",
        metavar="STATISTIC",
        help="split by values, ascents, descents, plateaus, weak_ascents, weak_descents, "
        "left_to_right_maxima, left_to_right_minima, right_to_left_maxima or right_to_left_minima; "
        "several give the joint distribution",
    )
    what.add_argument(
        "--letters",
        type=integer,
        metavar="K",
        help="count the words over K letters that standardise to a member",
    )
    add_plot(count, "with --by, draw the distribution")
    add_formats(count, "json", "latex", "bfile")
    add_limits(count)

    check = command("check", "check:run", "which encodings are regular, and why the others are not")
    add_class(check)
    check.add_argument("--slots", type=integer, default=4, help="slots in a witness (default 4)")
    add_formats(check, "json")

    automaton = command(
        "automaton",
        "proofs:automaton",
        "the minimal automaton of a regular class, or one with counters",
    )
    add_class(automaton)
    add_encoding(automaton, "use this encoding (default: the fastest)")
    automaton.add_argument(
        "--counters",
        action="store_true",
        help="an automaton with counters, for a class that need not be regular",
    )
    part = automaton.add_mutually_exclusive_group()
    part.add_argument("--state", metavar="NAME", help="show the tiling of one state, such as S")
    part.add_argument("--accepts", metavar="LETTERS", help="say whether a word is accepted")
    add_formats(automaton, "json", "latex", "dot", "svg", "tikz")
    add_limits(automaton)

    spec = command("spec", "proofs:specification", "a combinatorial specification of a class")
    add_class(spec)
    spec.add_argument("--pack", type=_pack, metavar="P", help=f"one of: {', '.join(PACKS)}")
    spec.add_argument(
        "--fusion",
        action="store_true",
        help="search with fusion, added to --pack if one is given",
    )
    spec.add_argument("--rule", type=integer, metavar="N", help="draw only the rule of F_N")
    add_formats(spec, "json", "latex", "svg", "tikz", "html")
    add_limits(spec)

    encode = command("encode", "words:encode", "the letters and evolution of a Cayley permutation")
    encode.add_argument("word", metavar="WORD", help="such as 31232 or [3,1,2,3,2]")
    add_encoding(encode, "only this encoding (default: both)")
    add_formats(encode, "json", "svg", "tikz")

    decode = command("decode", "words:decode", "the Cayley permutation of a word of letters")
    decode.add_argument("letters", nargs="+", metavar="LETTERS", help="such as 'l(1,1) f(1,0)'")
    add_encoding(decode, "read this encoding (default: the one that fits)")
    add_formats(decode, "json", "svg", "tikz")

    sample = command("sample", "words:sample", "uniform random members of a class")
    add_class(sample)
    which = sample.add_mutually_exclusive_group(required=True)
    which.add_argument("-n", type=integer, help="the size")
    which.add_argument("--rank", metavar="WORD", help="print the rank of a member instead")
    sample.add_argument("--seed", type=integer, metavar="S", help="make the choice repeatable")
    many = sample.add_mutually_exclusive_group()
    many.add_argument(
        "-k",
        "--samples",
        type=integer,
        default=1,
        metavar="K",
        help="how many; a picture of several is a heatmap",
    )
    many.add_argument("--all", action="store_true", help="list every member, in order of rank")
    many.add_argument("--unrank", type=integer, metavar="R", help="the member of rank R, from 0")
    add_formats(sample, "json", "svg", "tikz")
    add_limits(sample)

    add_guess(
        command(
            "guess", "guess:run", "conjecture formulas and growth from terms; nothing is proved"
        )
    )
    add_survey(command("survey", "survey:run", "count many classes, in parallel and resumably"))
    add_report(command("report", "survey:report", "summarise and export the results of a survey"))
    return parser


def _pack(text: str) -> str:
    name = text.replace("-", "_")
    if name not in PACKS:
        raise ArgumentTypeError(f"{text!r} is not one of: {', '.join(PACKS)}")
    return name
