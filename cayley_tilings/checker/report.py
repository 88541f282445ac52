"""The whole check, and its report."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from cayley_tilings.checker.claim import ONE_SLOT, read_claim, title
from cayley_tilings.checker.counting import count_members, solves
from cayley_tilings.checker.nodes import check_automaton
from cayley_tilings.checker.reading import (
    Rejected,
    expect,
    fields,
    integers,
    items,
    number,
    parsed,
    require,
)

FORMAT, VERSION = "cayley_tilings.certificate", 2


def written(coefficients: list[int]) -> str:
    powers = ["", "x", *(f"x^{n}" for n in range(2, len(coefficients)))]
    text = "".join(
        f" {'+-'[c < 0]} {'' if abs(c) == 1 and power else abs(c)}{power}"
        for c, power in zip(coefficients, powers, strict=False)
        if c
    )
    sign = "-" if text.startswith(" -") else ""
    return f"({sign}{text[3:] or 0})"


def check(data: Any, tick: Callable[[], object] = lambda: None) -> str:
    """The report on a certificate that holds. Any other raises `Rejected`. `tick` is called often,
    so that a caller can show progress or give up."""
    expect(type(data) is dict and data.get("format") == FORMAT, f"its format is not {FORMAT}")
    version = number(data.get("version"), "for this checker the version", 1, VERSION)
    rest = {key: data[key] for key in data if key not in ("format", "version")}
    stated = integers(rest.pop("terms", None), "the terms")
    function, equation = rest.pop("function", None), rest.pop("equation", None)
    if function is not None:
        function = fields(function, "the function", "numerator denominator")
        function = [integers(side, "each side of the function") for side in function]
        expect(any(function[1][:1]), "the denominator must have a constant term")
    if equation is not None:
        equation = [integers(x, "a row of the equation") for x in items(equation, "the equation")]
        expect(any(map(any, equation[1:])), "the equation must involve F")
    expect(stated, "there must be a term")
    claim = read_claim(rest, version)
    proved = [check_automaton(claim, tick)]

    has_counters = any(name != ONE_SLOT for state in claim.states for name in state.runs)
    last = len(stated) - 1
    most = last + max(map(len, [[], *(function or []), *(equation or [])]))
    if function and not has_counters:
        most = max(most, len(claim.states) + max(map(len, function)))
    terms = count_members(claim, most, tick)
    for size, (given, true) in enumerate(zip(stated, terms, strict=False)):
        require(given == true, f"the term of size {size} is {true}, and not as stated")

    unproved = []
    compared = f"It agrees with the terms to size {most}, which does not prove it."
    if function:
        top, bottom = function
        require(solves(terms, [[-c for c in top], bottom]), "the function does not give the terms")
        text = f"he generating function is {written(top)}/{written(bottom)}."
        if has_counters:
            unproved.append(f"That t{text} {compared}")
        else:
            proved.append(f"T{text}")
    if equation:
        require(solves(terms, equation), "the terms do not satisfy the equation")
        powers = ["", "F", *(f"F^{n}" for n in range(2, len(equation)))]
        text = " + ".join(written(c) + x for c, x in zip(equation, powers, strict=False))
        unproved.append(f"That the generating function F satisfies {text} = 0. {compared}")
    verdict = f"The certificate of {title(claim)} holds"
    verdict += ", but its formula is not proved." if unproved else "."
    if not function and not equation:
        unproved.append("Any generating function: the file states none.")
    unproved.append("The names of the states, and that no smaller automaton would do.")
    unproved.append("Anything that is not in the file, such as a recurrence or a growth rate.")
    sections = {
        "Proved for all sizes:": proved,
        f"Recomputed, for sizes 0 to {last}:": [", ".join(map(str, stated))],
        "Not checked:": unproved,
    }
    return "\n".join([verdict, *("\n  ".join([head, *lines]) for head, lines in sections.items())])


def check_file(content: bytes, tick: Callable[[], object] = lambda: None) -> str:
    """As `check`, for JSON in UTF-8, UTF-16 or UTF-32."""
    try:
        return check(parsed(content), tick)
    except (MemoryError, RecursionError):
        raise Rejected(3, "the certificate is too large") from None


def main(arguments: list[str]) -> int:
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print("usage: python checker.py FILE, or - for standard input", file=sys.stderr)
        return 2
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        with open(0 if arguments[0] == "-" else arguments[0], "rb") as file:
            content = file.read()
    except OSError as error:
        print(f"cannot read {arguments[0]}: {error.strerror}", file=sys.stderr)
        return 2
    try:
        print(check_file(content))
    except Rejected as error:
        print(error, file=sys.stderr)
        return error.status
    except KeyboardInterrupt:
        return 130
    return 0
