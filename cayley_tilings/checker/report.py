"""THE WHOLE CHECK, and its report."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from cayley_tilings.checker.claim import read_claim, title
from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.formulas import FORMULAS, Formulas, Statement, ever_more_terms
from cayley_tilings.checker.nodes import check_automaton
from cayley_tilings.checker.reading import (
    Rejected,
    expect,
    fields,
    integers,
    mistaken,
    parsed,
    require,
)

FORMAT = "cayley_tilings.certificate"
KEYS = {
    1: ["terms", "function", "equation"],
    2: ["terms", *FORMULAS, "proofs", "induction"],
}
"""For each version, the keys that are not about the automaton."""


class NotAllProved(Rejected):
    """A strict check of a certificate that holds, but has a formula that it does not prove."""

    def __init__(self, report: str) -> None:
        Exception.__init__(self, "the certificate does not prove every formula that it states")
        self.status, self.report = 1, report


def check_formulas(own: dict[str, Any], paths: Paths) -> list[Statement]:
    stated = {key: own[key] for key in FORMULAS if own[key] is not None}
    proofs = {} if own["proofs"] is None else own["proofs"]
    fields(proofs, "'proofs'", "", **dict.fromkeys(stated))
    formulas = Formulas(paths, len(own["terms"]), own["induction"])
    return [FORMULAS[key](formulas, data, proofs.get(key)) for key, data in stated.items()]


def check(data: Any, tick: Callable[[], object] = lambda: None, strict: bool = False) -> str:
    """The report on a certificate that holds. Any other raises `Rejected`. `tick` is called often,
    so that a caller can show progress or give up."""
    expect(type(data) is dict and data.get("format") == FORMAT, f"its format is not {FORMAT}")
    version = data.get("version")
    if type(version) is not int or version not in KEYS:
        raise mistaken(version, "for this checker the version", "1 or 2")
    rest = {key: data[key] for key in data if key not in ("format", "version")}
    own = dict.fromkeys(KEYS[2]) | {key: rest.pop(key, None) for key in KEYS[version]}
    expect("terms" in data, "the file has no key 'terms'")
    stated = integers(own["terms"], "the terms")
    expect(stated, "there must be a term")

    claim = read_claim(rest, version)
    proved, unproved = [check_automaton(claim, tick)], []
    paths = Paths(claim, tick)
    for terms in ever_more_terms(paths, len(stated)):
        for size, (given, true) in enumerate(zip(stated, terms, strict=False)):
            require(given == true, f"the term of size {size} is {true}, and not as stated")
    statements = check_formulas(own, paths)
    for text, is_proved in statements:
        if is_proved:
            proved.append(f"T{text[1:]}.")
        else:
            unproved.append(
                f"That {text}. It agrees with 21 terms or more, which does not prove it."
            )

    verdict = f"The certificate of {title(claim)} holds"
    verdict += ", but its formula is not proved." if unproved else "."
    remarks = [] if statements else ["Any formula: the file states none."]
    remarks.append("The names of the states, and that no smaller automaton would do.")
    remarks.append("Anything that is not in the file, such as a growth rate.")
    sections = {
        "Proved for all sizes:": proved,
        f"Recomputed, for sizes 0 to {len(stated) - 1}:": [", ".join(map(str, stated))],
        "Not checked:": unproved + remarks,
    }
    report = "\n".join(
        [verdict, *("\n  ".join([head, *lines]) for head, lines in sections.items())]
    )
    if strict and unproved:
        raise NotAllProved(report)
    return report


def check_file(
    content: bytes, tick: Callable[[], object] = lambda: None, strict: bool = False
) -> str:
    """As `check`, for JSON in UTF-8, UTF-16 or UTF-32."""
    try:
        return check(parsed(content), tick, strict)
    except (MemoryError, RecursionError):
        raise Rejected(3, "the certificate is too large") from None


def main(arguments: list[str]) -> int:
    names = [argument for argument in arguments if argument != "--strict"]
    if len(names) != 1 or names[0] in ("-h", "--help"):
        print("usage: python checker.py [--strict] FILE, or - for standard input", file=sys.stderr)
        return 2
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        with open(0 if names[0] == "-" else names[0], "rb") as file:
            content = file.read()
    except OSError as error:
        print(f"cannot read {names[0]}: {error.strerror}", file=sys.stderr)
        return 2
    try:
        print(check_file(content, strict="--strict" in arguments))
    except Rejected as error:
        if isinstance(error, NotAllProved):
            print(error.report)
        print(error, file=sys.stderr)
        return error.status
    except KeyboardInterrupt:
        return 130
    return 0
