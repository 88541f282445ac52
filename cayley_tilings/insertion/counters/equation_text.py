"""The catalytic equations of a counter automaton as text, in LaTeX and in sympy."""

from __future__ import annotations

from typing import Any

from cayley_tilings.drawing.latex import display
from cayley_tilings.drawing.prose import on_derivatives
from cayley_tilings.insertion.counters.equations import VARIABLES, Reading, system
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.counters.writing import COUNTER_NAMES, state_names
from cayley_tilings.series import notation


def in_sympy(table: CounterTable, empty_words: int) -> list[Any]:
    """The system in sympy."""
    from sympy import Add, Eq, Function, symbols, sympify

    names, placeholders = state_names(table), symbols("z1:6")

    def applied(state: int | None, readings: tuple[Reading, ...]) -> Any:
        arguments = [
            z if order else sympify(at)
            for z, (order, at) in zip(placeholders, readings, strict=False)
        ]
        value = Function("F" if state is None else names[state])(symbols("x"), *arguments)
        for z, (order, at) in zip(placeholders, readings, strict=False):
            value = value.diff(z, order).subs(z, sympify(at)) if order else value
        return value

    return [
        Eq(
            applied(state, _whole(table, state)),
            Add(
                notation.sympy_quotient(notation.sympy_polynomial(constant[0]), constant[1]),
                *(
                    notation.sympy_quotient(notation.sympy_polynomial(top), bottom) * applied(*key)
                    for key, (top, bottom) in terms.items()
                ),
            ),
        )
        for state, constant, terms in system(table, empty_words)
    ]


def summands(table: CounterTable, empty_words: int, latex: bool) -> list[tuple[str, list[str]]]:
    """The left side of each equation, and the summands on its right. All but the first begin with
    their sign."""
    names = state_names(table, "_{{{}}}" if latex else "{}")

    def applied(state: int | None, readings: tuple[Reading, ...]) -> str:
        name = "F" if state is None else names[state]
        by = "".join(u * order for u, (order, _) in zip(VARIABLES, readings, strict=False))
        if by:
            name = rf"\partial_{{{by}}}{name}" if latex else f"{name}_{by}"
        return f"{name}({', '.join(['x', *(at for _, at in readings)])})"

    written = []
    for state, constant, terms in system(table, empty_words):
        top, bottom = constant
        parts = []
        if top != 0:
            parts.append(f"+ {notation.quotient('1', bottom, 'latex' if latex else 'text')}")
        for key in sorted(terms, key=lambda key: (key[0], [(at < "a", at, k) for k, at in key[1]])):
            parts.append(notation.signed_multiple(*terms[key], applied(*key), latex))
        first, *rest = parts or ["0"]
        first = f"-{first[2:]}" if first.startswith("- ") else first.removeprefix("+ ")
        written.append((applied(state, _whole(table, state)), [first, *rest]))
    return written


def written_equations(table: CounterTable, empty_words: int, latex: bool) -> str:
    return laid_out(summands(table, empty_words, latex), latex)


def laid_out(equations: list[tuple[str, list[str]]], latex: bool) -> str:
    """Left sides with their summands, in lines that end between summands."""
    lines = []
    for left, (first, *rest) in equations:
        if latex:
            lines.append(display(" ".join([left, "=", first, *rest])))
            continue
        lines.append(f"{left} = {first}")
        for part in rest:
            if len(lines[-1]) + len(part) >= notation.COLUMNS:
                lines.append("   ")
            lines[-1] += f" {part}"
    return "\n".join(lines)


def legend(table: CounterTable) -> str:
    """What the functions count, with formulas between dollar signs."""
    marked = "points" if table.has_empty_moves else "letters"
    text = "The function of a state counts the words that lead to it from the start"
    if table.counters:
        state = max(range(len(table.runs)), key=lambda state: sum(table.runs[state]))
        name = state_names(table, "_{{{}}}")[state]
        counters, variables = COUNTER_NAMES[: table.counters], VARIABLES[: table.counters]
        powers = " ".join(f"{u}^{{{a}-1}}" for u, a in zip(variables, counters, strict=True))
        text += (
            f": the coefficient of $x^n {powers}$ in ${name}(x, {', '.join(variables)})$ is the "
            f"number of words of $n$ {marked} that lead to ${name}({', '.join(counters)})$"
        )
    else:
        text += f", and $x$ marks their {marked}"
    if table.is_sieved:
        text += (
            ". Here a word over $k$ values counts as $1/2^{k+1}$, so that the words whose values "
            "renumber to one Cayley permutation add up to 1. Hence $F(x)$, in which $1/2$ is the "
            "empty word over no values, is the generating function of the class."
        )
    else:
        words = "words that may end" if table.ends else "finished words and any empty member"
        text += f". $F(x)$ counts the {words}, so it is the generating function of the class."
    keys = (key for equation in system(table, 0) for key in equation.terms)
    for state, readings in keys:
        if by := [u for u, (order, _) in zip(VARIABLES, readings, strict=False) if order]:
            name, own = state_names(table, "_{{{}}}")[state], VARIABLES[: len(readings)]
            return text + on_derivatives(by[0], name, f"${name}(x, {', '.join(own)})$")
    return text


def _whole(table: CounterTable, state: int | None) -> tuple[Reading, ...]:
    return tuple((0, u) for u in VARIABLES[: 0 if state is None else sum(table.runs[state])])
