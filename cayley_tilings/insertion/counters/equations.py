"""The catalytic equations of a counter automaton, for reading and in sympy.

The function of a state counts the words that reach it: x marks the letters, and a counter whose
value is k is marked by the (k - 1)-th power of its variable.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress, product
from math import factorial, prod
from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx

from cayley_tilings.drawing.latex import display
from cayley_tilings.drawing.prose import on_derivatives
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, CounterTable, Move
from cayley_tilings.insertion.counters.writing import COUNTER_NAMES, state_names
from cayley_tilings.series import notation
from cayley_tilings.support.budget import checkpoint

VARIABLES = "uvwst"
_RING = fmpz_mpoly_ctx.get(("x", *VARIABLES), "lex")
_ONE = _RING.constant(1)
_VALUES = {"1": _ONE, **dict(zip(("x", *VARIABLES), _RING.gens(), strict=True))}

_Reading = tuple[int, str]
"""How often a variable is differentiated, and what is then put in its place."""
_Fraction = tuple[Any, Any]


class Equation(NamedTuple):
    """The function of a state, or F if `state` is None, is a constant plus multiples of the
    functions of states, each with a reading for every counter."""

    state: int | None
    constant: _Fraction
    terms: dict[tuple[int, tuple[_Reading, ...]], _Fraction]


def system(table: CounterTable, empty_words: int) -> list[Equation]:
    """First F(x), and then the function of each state."""
    found = [Equation(state, (_ONE * (state == 0), _ONE), {}) for state in range(len(table.runs))]
    whole = Equation(None, (_ONE * empty_words * (not table.ends), _ONE), {})
    if table.accepting is None:
        found.append(whole)
    else:
        found[table.accepting] = whole
    if table.is_sieved:  # A word over k values weighs 1/2^(k + 1), and k = 0 has the empty word.
        found[0] = Equation(0, (_ONE, 4 - 2 * _VALUES["u"]), {})
        found[-1] = Equation(None, (_ONE, 2 * _ONE), whole.terms)
    for state in compress(range(len(table.runs)), table.ends):
        whole.terms[state, ((0, "1"),) * sum(table.runs[state])] = _ONE, _ONE
    for state, moves in enumerate(table.moves):
        checkpoint()
        for move in moves:
            terms = found[move.target].terms
            for readings, (top, bottom) in _moved(table, state, move):
                old_top, old_bottom = terms.pop((state, readings), (0, _ONE))
                top, bottom = top * old_bottom + old_top * bottom, bottom * old_bottom
                if top != 0:
                    common = top.gcd(bottom)
                    terms[state, readings] = top / common, bottom / common
    return sorted(found, key=lambda equation: equation.state is not None)


def equations(table: CounterTable, empty_words: int) -> list[Any]:
    """The system in sympy."""
    from sympy import Add, Eq, Function, symbols, sympify

    names, placeholders = state_names(table), symbols("z1:6")

    def applied(state: int | None, readings: tuple[_Reading, ...]) -> Any:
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

    def applied(state: int | None, readings: tuple[_Reading, ...]) -> str:
        name = "F" if state is None else names[state]
        by = "".join(u * order for u, (order, _) in zip(VARIABLES, readings, strict=False))
        if by:
            name = rf"\partial_{{{by}}}{name}" if latex else f"{name}_{by}"
        return f"{name}({', '.join(['x', *(at for _, at in readings)])})"

    written = []
    for state, constant, terms in system(table, empty_words):
        top, bottom = constant
        parts = [f"+ {notation.quotient('1', bottom, 'latex' if latex else 'text')}"] * (top != 0)
        for key in sorted(terms, key=lambda key: (key[0], [(at < "a", at, k) for k, at in key[1]])):
            parts.append(notation.signed_multiple(*terms[key], applied(*key), latex))
        first, *rest = parts or ["0"]
        first = first.removeprefix("+ ").replace("- ", "-", first.startswith("-"))
        written.append((applied(state, _whole(table, state)), [first, *rest]))
    return written


def written_equations(table: CounterTable, empty_words: int, latex: bool) -> str:
    lines = []
    for left, (first, *rest) in summands(table, empty_words, latex):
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
    text = "The function of a state counts the words that lead to it from the start"
    if table.counters:
        state = max(range(len(table.runs)), key=lambda state: sum(table.runs[state]))
        name = state_names(table, "_{{{}}}")[state]
        counters, variables = COUNTER_NAMES[: table.counters], VARIABLES[: table.counters]
        powers = " ".join(f"{u}^{{{a}-1}}" for u, a in zip(variables, counters, strict=True))
        text += (
            f": the coefficient of $x^n {powers}$ in ${name}(x, {', '.join(variables)})$ is the "
            f"number of words of $n$ letters that lead to ${name}({', '.join(counters)})$"
        )
    else:
        text += ", and $x$ marks their letters"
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


def _whole(table: CounterTable, state: int | None) -> tuple[_Reading, ...]:
    return tuple((0, u) for u in VARIABLES[: 0 if state is None else sum(table.runs[state])])


def _moved(
    table: CounterTable, state: int, move: Move
) -> Iterator[tuple[tuple[_Reading, ...], _Fraction]]:
    """The state's function, with each piece marked by the variable of the counter that it joins."""
    own = table.counter_of(state, move)
    lengths = list(zip(VARIABLES, move.lengths, strict=False))
    marks = {piece: u for u, (_, pieces) in lengths for piece in pieces}
    # A piece of length k is marked by the (k - 1)-th power, and so is a sum of pieces.
    weight = prod((_VALUES[u] ** (c + len(ps) - 1) for u, (c, ps) in lengths), start=_VALUES["x"])
    choices: list[list[tuple[_Reading, Any, Any]]] = []
    for counter, (least, onwards) in enumerate(table.ranges(state, move)):
        p, q = marks.get(BEFORE, "1"), marks.get(AFTER, "1")
        if not onwards:
            choices.append([((least - 1, "0"), 1, factorial(least - 1))])
        elif counter != own:
            choices.append([((0, marks.get(counter, "1")), 1, 1)])
        elif not move.goes_anywhere:
            choices.append(_tail(p if move.before is None else q, least - 1))
        elif p == q:  # The derivative of the tail.
            z = _VALUES[p]
            choices.append([((1, p), 1, z), ((0, p), -1, z**2), ((0, "0"), 1, z**2)])
        else:  # Its divided difference.
            gap = _VALUES[p] - _VALUES[q]
            ends = (p, gap), (q, -gap)
            choices.append([(r, a, b * by) for at, by in ends for r, a, b in _tail(at, 1)])
    for chosen in product(*choices):
        top, bottom = prod(c[1] for c in chosen), prod(c[2] for c in chosen)
        yield tuple(c[0] for c in chosen), (weight * top, _ONE * bottom)


def _tail(at: str, power: int) -> list[tuple[_Reading, Any, Any]]:
    """A series from a power on, divided by that power."""
    z = _VALUES[at]
    low = [((k, "0"), -1, factorial(k) * z ** (power - k)) for k in range(power)]
    return [((0, at), 1, z**power), *low]
