"""The commands and their options. It imports nothing heavy, so that `--help` is instant."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, _ActionsContainer
from collections.abc import Sequence
from typing import Any

from cayley_tilings import __version__
from cayley_tilings.insertion.encoding.letters import ALL_ENCODING_NAMES, ENCODING_NAMES
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.patterns.family_choice import DEFAULT_FAMILY
from cayley_tilings.patterns.statistics import NAMES

PACKS = (
    "vertical_insertion_encoding",
    "horizontal_insertion_encoding",
    "point_placements",
    "row_and_col_placements",
    "vertical_vatter",
    "horizontal_vatter",
)
PROOF_METHODS = ("automaton", "counters", "grammar", "specification")
_FORMATS = {
    "json": "print JSON",
    "latex": "print LaTeX",
    "proof": "print the proof as an article",
    "bfile": "print the terms as an OEIS b-file",
    "dot": "print Graphviz DOT",
    "svg": "print a picture as SVG",
    "tikz": "print a picture as TikZ",
    "html": "print a page with a picture of each rule",
}


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="cayley-tilings",
        description="Enumerate the Cayley permutations, set partitions, matchings, modified "
        "ascent sequences, inversion sequences and ascent sequences that avoid classical, vincular "
        "or mesh patterns.",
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
    _add_class(count)
    count.add_argument("-n", type=_integer, default=10, help="the largest size (default 10)")
    _add_encoding(count, "use this encoding (default: the fastest)", ALL_ENCODING_NAMES)
    what = count.add_mutually_exclusive_group()
    what.add_argument("--only", action="store_true", help="only the term of size N")
    what.add_argument("--by-values", action="store_true", help="split by number of distinct values")
    _add_statistic(what, "split by")
    what.add_argument(
        "--letters",
        type=_integer,
        metavar="K",
        help="count the words over K letters that standardise to a member",
    )
    count.add_argument(
        "--function",
        action="store_true",
        help="with --letters, print the generating function of those words",
    )
    _add_plot(count, "with --by, draw the distribution")
    _add_formats(count, "json", "latex", "bfile")
    _add_limits(count)

    _add_compare(command("compare", "compare:run", "whether two classes have the same terms"))

    check = command("check", "check:run", "which encodings are regular, and why the others are not")
    _add_class(check)
    check.add_argument("--slots", type=_integer, default=4, help="slots in a witness (default 4)")
    _add_formats(check, "json")

    prove = command("prove", "prove:run", "a proof to read, and a certificate to check")
    _add_class(prove)
    prove.add_argument("--latex", metavar="FILE", help="write the article; - for stdout")
    prove.add_argument("--certificate", metavar="FILE", help="write the certificate; - for stdout")
    prove.add_argument(
        "--fragment", action="store_true", help="with --latex, leave out the preamble, for \\input"
    )
    _add_encoding(prove, "use this encoding (default: the shortest proof)", ALL_ENCODING_NAMES)
    prove.add_argument("--method", choices=PROOF_METHODS, help="use this kind of proof")
    prove.add_argument(
        "--specification",
        metavar="FILE",
        help="write out these rules, as `spec --json` stores them",
    )
    prove.add_argument(
        "--equals", metavar="BASIS", help="prove instead that this class has the same terms"
    )
    _add_other_family(prove)
    _add_statistic(prove, "with --equals, prove equal distributions of")
    _add_limits(prove)

    automaton = command(
        "automaton",
        "proofs:automaton",
        "the minimal automaton of a regular class, or one with counters",
    )
    _add_class(automaton)
    _add_encoding(automaton, "use this encoding (default: the fastest)", ALL_ENCODING_NAMES)
    automaton.add_argument(
        "--counters",
        action="store_true",
        help="an automaton with counters, for a class that need not be regular",
    )
    _add_parts(automaton, "say whether a word is accepted; an alphabet reads the word itself")
    _add_formats(automaton, "json", "latex", "dot", "svg", "tikz")
    _add_limits(automaton)

    grammar = command("grammar", "proofs:grammar", "a counter automaton with a stack")
    _add_class(grammar)
    _add_encoding(grammar, "use this encoding (default: the fastest)", ALL_ENCODING_NAMES)
    _add_parts(grammar, "say whether a word is accepted")
    _add_formats(grammar, "json", "latex", "svg", "tikz")
    _add_limits(grammar)

    spec = command("spec", "proofs:specification", "a combinatorial specification of a class")
    _add_class(spec)
    spec.add_argument("--pack", type=_pack, metavar="P", help=f"one of: {', '.join(PACKS)}")
    spec.add_argument(
        "--fusion",
        action="store_true",
        help="search with fusion, added to --pack if one is given",
    )
    spec.add_argument("--rule", type=_integer, metavar="N", help="draw only the rule of F_N")
    _add_formats(spec, "json", "latex", "svg", "tikz", "html")
    _add_limits(spec)

    verify = command(
        "verify", "verify:run", "check a certificate; exit status 1 if it does not hold"
    )
    source = verify.add_mutually_exclusive_group()
    source.add_argument("file", nargs="?", metavar="FILE", help="the certificate, or - for stdin")
    source.add_argument(
        "--checker", action="store_true", help="print the checker, a file that runs by itself"
    )
    verify.add_argument(
        "--strict", action="store_true", help="exit with 1 unless every formula is proved"
    )
    _add_limits(verify)

    encode = command("encode", "words:encode", "the letters and evolution of a Cayley permutation")
    encode.add_argument("word", metavar="WORD", help="such as 31232 or [3,1,2,3,2]")
    _add_encoding(encode, "only this encoding (default: both)")
    _add_formats(encode, "json", "svg", "tikz")

    decode = command("decode", "words:decode", "the Cayley permutation of a word of letters")
    decode.add_argument("letters", nargs="+", metavar="LETTERS", help="such as 'l(1,1) f(1,0)'")
    _add_encoding(decode, "read this encoding (default: the one that fits)")
    _add_formats(decode, "json", "svg", "tikz")

    sample = command("sample", "words:sample", "uniform random members of a class")
    _add_class(sample)
    which = sample.add_mutually_exclusive_group(required=True)
    which.add_argument("-n", type=_integer, help="the size")
    which.add_argument("--rank", metavar="WORD", help="print the rank of a member instead")
    sample.add_argument("--seed", type=_integer, metavar="S", help="make the choice repeatable")
    many = sample.add_mutually_exclusive_group()
    many.add_argument(
        "-k",
        "--samples",
        type=_integer,
        default=1,
        metavar="K",
        help="how many; a picture of several is a heatmap",
    )
    many.add_argument("--all", action="store_true", help="list every member, in order of rank")
    many.add_argument("--unrank", type=_integer, metavar="R", help="the member of rank R, from 0")
    _add_formats(sample, "json", "svg", "tikz")
    _add_limits(sample)

    summary = "conjecture formulas and growth from terms; nothing is proved"
    _add_guess(command("guess", "guess:run", summary))
    _add_learn(command("learn", "learn:run", "conjecture a basis from examples; nothing is proved"))
    _add_survey(command("survey", "survey:run", "count many classes, in parallel and resumably"))

    report = command("report", "survey:report", "summarise and export the results of a survey")
    report.add_argument("results", metavar="RESULTS.jsonl")
    _add_exports(report)
    return parser


def _add_compare(compare: ArgumentParser) -> None:
    add = compare.add_argument
    add("first", metavar="A", help="a basis in one argument, such as 231,312 or 'I_n(000,021)'")
    add("second", metavar="B", help="the other basis")
    _add_family(compare)
    _add_other_family(compare)
    _add_statistic(compare, "compare the distributions of")
    add("-n", type=_integer, help="the largest size to count (default: what a few seconds give)")
    _add_formats(compare, "json", "proof", "latex")
    _add_limits(compare)


def _add_guess(guess: ArgumentParser) -> None:
    # Otherwise argparse takes a list such as -1,1,-2 for an option.
    guess._negative_number_matcher = re.compile("-[0-9]")
    add = guess.add_argument
    add(
        "basis", nargs="*", metavar="BASIS", help="patterns; without any, terms are read from stdin"
    )
    add("--terms", nargs="+", metavar="TERM", help="a list of terms, such as 1,1,2,5,14,42")
    add("--file", "--bfile", metavar="FILE", help="a list of terms or a b-file; - for stdin")
    add("-n", type=_integer, help="the largest size (default: what a few seconds give, or all)")
    add("--offset", type=_integer, metavar="N", help="the size of a list's first term (default 0)")
    _add_family(guess)
    _add_plot(guess, "plot the ratios against 1/n")
    add(
        "--compare",
        action="append",
        default=[],
        metavar="BASIS",
        help="add another class to the plot; may be repeated",
    )
    _add_formats(guess, "json", "latex")
    _add_limits(guess)


def _add_learn(learn: ArgumentParser) -> None:
    add = learn.add_argument
    add("file", nargs="?", metavar="FILE", help="every example of each size (default: stdin)")
    add("-n", type=_integer, help="the largest size (default: that of the longest example)")
    add("--pattern-size", type=_integer, metavar="K", help="the longest pattern (default N - 1)")
    _add_family(learn)
    _add_formats(learn, "json")
    _add_limits(learn)


def _add_survey(survey: ArgumentParser) -> None:
    add = survey.add_argument
    source = survey.add_mutually_exclusive_group()
    source.add_argument("file", nargs="?", metavar="FILE", help="a list or table (default: stdin)")
    source.add_argument("--shape", help="sizes of the patterns: 4,4 or 3,4, or 3+ for any number")
    add("--charset", metavar="NAME", help="of FILE, if it is not Unicode: such as cp1251 or gbk")
    add("-o", "--output", metavar="RESULTS.jsonl", help="keep the results here, or resume them")
    add("-n", type=_integer, default=10, help="the largest size (default 10)")
    _add_family(survey)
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
    where.add_argument(
        "-j",
        "--workers",
        type=_integer,
        help="processes (default: one per core)",
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    _add_exports(survey)


def _add_exports(parser: ArgumentParser) -> None:
    parser.add_argument("--csv", metavar="FILE", help="write a spreadsheet")
    parser.add_argument("--latex", metavar="FILE", help="write a LaTeX table")
    parser.add_argument("--html", metavar="FILE", help="write the atlas, a page to search")
    parser.add_argument("--article", metavar="FILE", help="write one article that proves them all")
    parser.add_argument(
        "--fragment",
        action="store_true",
        help="with --article, leave out the preamble, for \\input",
    )


def _add_parts(parser: ArgumentParser, accepts: str) -> None:
    part = parser.add_mutually_exclusive_group()
    part.add_argument("--state", metavar="NAME", help="show the tiling of one state, such as S")
    part.add_argument("--accepts", metavar="LETTERS", help=accepts)


def _add_class(parser: ArgumentParser) -> None:
    summary = (
        "patterns, such as 231,312,2121, the vincular 1-23 or '1<23>', or the mesh 3241@1:7-8; "
        "or inversion sequences, as 'I_n(000,021)' or '(>,!=,>)'"
    )
    parser.add_argument("basis", nargs="+", metavar="BASIS", help=summary)
    _add_family(parser)


def _add_family(parser: ArgumentParser) -> None:
    kinds = "Cayley permutations, set partitions, matchings, modified ascent sequences, "
    kinds += "inversion sequences or ascent sequences"
    summary = f"{kinds} (default: the one that the input names, or cayley)"
    parser.add_argument("--family", choices=FAMILIES, default=DEFAULT_FAMILY, help=summary)


def _add_other_family(parser: ArgumentParser) -> None:
    summary = "of the second class (default: the one that it names, or as for --family)"
    parser.add_argument("--other-family", choices=FAMILIES, help=summary)


def _add_statistic(parser: _ActionsContainer, verb: str) -> None:
    summary = f"{verb} {', '.join(NAMES[:-1])} or {NAMES[-1]}; several give the joint distribution"
    parser.add_argument("--by", action="append", metavar="STATISTIC", help=summary)


def _add_encoding(
    parser: ArgumentParser, summary: str, names: Sequence[str] = ENCODING_NAMES
) -> None:
    parser.add_argument("--encoding", choices=names, help=summary)


def _add_formats(parser: ArgumentParser, *names: str) -> None:
    group = parser.add_mutually_exclusive_group()
    for name in names:
        options: dict[str, Any] = {"action": "store_const", "dest": "format", "const": name}
        group.add_argument(f"--{name}", help=_FORMATS[name], **options)
    parser.set_defaults(format="text")


def _add_plot(parser: ArgumentParser, summary: str) -> None:
    parser.add_argument("--plot", metavar="FILE", help=f"{summary}, as .png, .svg or .pdf")


def _add_limits(parser: ArgumentParser) -> None:
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="stop after so long")
    parser.add_argument("--memory", type=float, metavar="MB", help="stop at so much memory")


def _integer(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a whole number") from None


def _pack(text: str) -> str:
    name = text.replace("-", "_")
    if name not in PACKS:
        raise ArgumentTypeError(f"{text!r} is not one of: {', '.join(PACKS)}")
    return name
