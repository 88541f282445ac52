"""An induction, as the checker reads it.

The checker knows only the polynomials of the automaton's states. So each unknown of the recursion
is replaced by its origins, and the lines that only define a symbol become 0 and are left out.
"""

from __future__ import annotations

from typing import Any

from flint import fmpz_poly

from cayley_tilings.checker.polynomials import MARKS
from cayley_tilings.insertion.counters.recursion import recursion_of
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.series.differential.derivation import (
    TERM,
    Combination,
    Definition,
    Derivation,
    Later,
    Line,
    Taylor,
)
from cayley_tilings.series.differential.forms import ONE, ZERO, Form, Symbol, summed
from cayley_tilings.series.differential.recursion import Recursion

_NODES = {ZERO: "0", ONE: "1", **dict(enumerate(MARKS, start=1))}


def induction_data(
    table: CounterTable, recursion: Recursion, derivation: Derivation
) -> dict[str, Any]:
    """The recursion must be one that the table gives."""
    count = len(derivation.carried)
    numbers = {number: number for number in range(count)}
    """The new number of each line that is kept."""
    used = {premise for line in derivation.lines for premise in line.premises}
    lines: list[dict[str, Any]] = []
    for number, line in enumerate(derivation.lines[count:], start=count):
        is_needed = number in used or number == len(derivation.lines) - 1
        if is_needed and (written := _line(line, numbers, recursion)):
            numbers[number] = count + len(lines)
            lines.append(written)
    data = {
        "paths": "reach" if table.ends else "finish",
        "base": derivation.base,
        "relations": [_form(relation, recursion) for relation in derivation.relations],
        "lines": lines,
        "carried": [_carried(derivation.lines[n], n, numbers) for n in derivation.carried],
    }
    if table.has_empty_moves:
        whole = recursion_of(table, 0)
        assert whole is not None
        data["steps"] = [_form(step.form, whole) for step in whole.unknowns[: len(table.runs)]]
    return data


def in_n(weight: fmpz_poly) -> str:
    return in_x(weight).replace("x", "n")


def in_x(polynomial: fmpz_poly) -> str:
    terms = [f"{c}*x^{power}" for power, c in enumerate(polynomial.coeffs()) if c]
    text = " + ".join(terms).replace("*x^0", "").replace(" + -", " - ")
    return text or "0"


def _line(line: Line, numbers: dict[int, int], recursion: Recursion) -> dict[str, Any] | None:
    """None if the checker sees by itself that its form is 0."""
    rule, premises = line.rule, [numbers[n] for n in line.premises if n in numbers]
    if isinstance(rule, Definition):
        return {"term": True} if rule.symbol == Symbol(TERM) else None
    if not premises:
        return None
    if isinstance(rule, Taylor):
        places = "".join(_NODES[place] for place in rule.places)
        return {"taylor": premises[0], "at": places, "orders": list(rule.orders)}
    if isinstance(rule, Later):
        return {"later": premises[0]}
    return {"form": _form(line.form, recursion), **_combination(line, numbers)}


def _carried(line: Line, number: int, numbers: dict[int, int]) -> dict[str, Any]:
    """The checker works out the form itself, so the line is only written if another uses it."""
    if number in numbers:
        return {"times": "1", "is": [["1", numbers[number]]]}
    return _combination(line, numbers)


def _combination(line: Line, numbers: dict[int, int]) -> dict[str, Any]:
    assert isinstance(line.rule, Combination)
    pairs = zip(line.rule.cofactors, line.premises, strict=True)
    multiples = [[str(cofactor), numbers[n]] for cofactor, n in pairs if n in numbers]
    return {"times": str(line.rule.multiplier), "is": multiples}


def _form(form: Form, recursion: Recursion) -> dict[str, str]:
    terms = []
    for symbol, coefficient in form.items():
        if symbol.unknown <= TERM:
            terms.append((symbol, coefficient))
            continue
        for origin in recursion.origins[symbol.unknown]:
            state, nodes = origin.filled(symbol.nodes)
            terms.append((Symbol(state, tuple(filter(None, nodes))), coefficient))
    return {_symbol(symbol): str(coefficient) for symbol, coefficient in summed(terms).items()}


def _symbol(symbol: Symbol) -> str:
    if symbol.unknown <= TERM:
        return f"a(n+{TERM - symbol.unknown})"
    counters = [",".join(sorted(_NODES[node] for node in nodes)) for nodes in symbol.nodes]
    return f"{symbol.unknown}[{';'.join(counters)}]"
