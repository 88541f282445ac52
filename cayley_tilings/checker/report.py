"""THE WHOLE CHECK, and its report. A file may also name a RELATED class, whose numbers follow from
those of its own by published theorems. The checker only repeats that, as not checked.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from cayley_tilings.checker.claim import Claim, read_claim, title
from cayley_tilings.checker.classes import class_name, read_pattern
from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.formulas import FORMULAS, Formulas, Statement, ever_more_terms
from cayley_tilings.checker.nodes import check_automaton
from cayley_tilings.checker.reading import (
    Rejected,
    choice,
    expect,
    fields,
    integers,
    items,
    mistaken,
    parsed,
    require,
)

FORMAT = "cayley_tilings.certificate"
KEYS = {
    1: ["terms", "function", "equation"],
    2: ["terms", *FORMULAS, "proofs", "induction", "related"],
}
"""For each version, the keys that are not about the automaton."""
STEPS = {
    "symmetry": "a symmetry",
    "flat steps": "the substitution of x/(1 + x) for x, which forbids equal neighbours",
    "monotone prefix": "Jelinek and Mansour's theorem on monotone prefixes",
    "two-valued prefix": "Jelinek and Mansour's theorem on prefixes with two values",
    "lone extremes": "Jelinek and Mansour's theorem on patterns with one 1 and one 3",
}


class NotAllProved(Rejected):
    """A strict check of a certificate that holds, but does not prove all that it states."""

    def __init__(self, report: str) -> None:
        Exception.__init__(self, "the certificate does not prove all that it states")
        self.status, self.report = 1, report


def check_formulas(own: dict[str, Any], paths: Paths) -> list[Statement]:
    stated = {key: own[key] for key in FORMULAS if own[key] is not None}
    proofs = {} if own["proofs"] is None else own["proofs"]
    fields(proofs, "'proofs'", "", **dict.fromkeys(stated))
    formulas = Formulas(paths, len(own["terms"]), own["induction"])
    return [FORMULAS[key](formulas, data, proofs.get(key)) for key, data in stated.items()]


def related_class(data: Any, claim: Claim) -> tuple[str, str]:
    """Its name, and the steps that lead from it."""
    basis, steps = fields(data, "the related class", "basis steps")
    patterns = [read_pattern(each, True) for each in items(basis, "its basis")]
    kinds = [choice(step, "a step", STEPS) for step in items(steps, "its steps")]
    expect(kinds, "there must be a step from the related class")
    return class_name(patterns, claim.family), "; then ".join(STEPS[kind] for kind in kinds)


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
    which = "its formula is" if len(unproved) == len(statements) else "some of its formulas are"
    doubts = [f"{which} not proved"] if unproved else []
    if own["related"] is not None:
        name, steps = related_class(own["related"], claim)
        doubts.append(f"the steps from {name} are not checked")
        unproved.append(f"That the numbers of {name} follow from these, by {steps}.")
    verdict += f", but {' and '.join(doubts)}." if doubts else "."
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
