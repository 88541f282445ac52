"""The catalytic equations of a counter automaton, in sympy."""

from __future__ import annotations

import re
from collections import defaultdict
from math import factorial, prod
from typing import Any

from sympy import Add, Eq, Function, Symbol, factor_terms, latex, symbols

from cayley_tilings.drawing.latex import display
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, CounterTable, Move
from cayley_tilings.insertion.counters.writing import state_names

_X = Symbol("x")
_VARIABLES = symbols("u v w s t")
_PLACEHOLDERS = symbols("z1:6")


def equations(table: CounterTable, empty_words: int) -> list[Any]:
    """First F(x), and then the function of each state, which counts the ways to reach it."""
    functions = [Function(name or "F") for name in state_names(table)]
    weights: list[defaultdict[Any, Any]] = [defaultdict(int) for _ in functions]
    for state, moves in enumerate(table.moves):
        for move in moves:
            # A piece of length k is marked by the (k - 1)-th power, and so is a sum of pieces.
            lengths = zip(_VARIABLES, move.lengths, strict=False)
            weight = prod(u ** (constant + len(pieces) - 1) for u, (constant, pieces) in lengths)
            weights[move.target][_moved(table, state, move, functions[state])] += weight
    found = [] if () in table.runs else [Eq(Function("F")(_X), empty_words)]
    for state in sorted(range(len(functions)), key=lambda state: bool(table.runs[state])):
        runs = table.runs[state]
        arrivals = Add(*(_X * factor_terms(w) * moved for moved, w in weights[state].items()))
        constant = int(state == 0) if runs else empty_words
        found.append(Eq(functions[state](_X, *_VARIABLES[: sum(runs)]), constant + arrivals))
    return found


def written_equations(system: list[Any], as_latex: bool) -> str:
    """As text there is one summand on each line, since they can be long."""
    if as_latex:
        brackets = (re.sub(r"\\left|\\right", "", latex(equation)) for equation in system)
        return "\n".join(map(display, brackets))
    lines = []
    for equation in system:
        first, *rest = map(str, equation.rhs.as_ordered_terms())
        lines.append(f"{equation.lhs} = {first}")
        lines += [f"    {term}" if term.startswith("-") else f"    + {term}" for term in rest]
    return "\n".join(lines)


def _moved(table: CounterTable, state: int, move: Move, function: Any) -> Any:
    """The state's function, with each piece marked by the variable of the counter that it joins."""
    ranges, own = table.ranges(state, move), table.counter_of(state, move)
    marks = {p: u for u, (_, ps) in zip(_VARIABLES, move.lengths, strict=False) for p in ps}
    moved = function(_X, *_PLACEHOLDERS[: len(ranges)])
    for counter, (least, onwards) in enumerate(ranges):
        z = _PLACEHOLDERS[counter]
        if not onwards:
            moved = _coefficient(moved, z, least - 1)
        elif counter != own:
            moved = moved.subs(z, marks[counter])
        elif not move.goes_anywhere:
            moved = _tail(moved, z, least - 1).subs(z, marks.get(BEFORE, marks.get(AFTER)))
        else:
            tail, p, q = _tail(moved, z, 1), marks[BEFORE], marks[AFTER]
            moved = (
                tail.diff(z).subs(z, p) if p == q else (tail.subs(z, p) - tail.subs(z, q)) / (p - q)
            )
    return moved


def _coefficient(series: Any, z: Any, power: int) -> Any:
    return series.diff(z, power).subs(z, 0) / factorial(power)


def _tail(series: Any, z: Any, power: int) -> Any:
    """The series from a power on, divided by that power."""
    return (series - Add(*(_coefficient(series, z, k) * z**k for k in range(power)))) / z**power
