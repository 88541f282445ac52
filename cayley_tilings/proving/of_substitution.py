"""The sections of an article whose equations are solved by a table of functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import lcm
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.drawing.prose import formula
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.equations import VARIABLES
from cayley_tilings.insertion.counters.solving import Solution
from cayley_tilings.insertion.counters.writing import COUNTER_NAMES
from cayley_tilings.proving.document import Block, Formula, Heading, Paragraph
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.surd import written_equation
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.notation import Style
from cayley_tilings.series.substitution.equations import ZERO, Equation, Term
from cayley_tilings.series.substitution.fields import (
    ROOT_NAMES,
    AlgebraicField,
    Element,
    ExponentialField,
)
from cayley_tilings.series.substitution.table import Entry, Factor, Powers, Table

_LONGEST = 12_000
"""The characters in a list of formulas that is still printed."""
_WIDEST_FRACTION = 110
_STYLES: tuple[Style, Style] = ("latex", "text")
_DIFFERENCES = (
    " An argument in square brackets is a *divided difference*: $f([y, z])$ is "
    "$(f(y) - f(z))/(y - z)$, and $f([y, z, ...])$ is $(f([y, ...]) - f([z, ...]))/(y - z)$. These "
    "are power series, so entries may then be made equal, and their order does not matter. Thus "
    "$f([u, u])$ is the derivative, $f([0, u])$ lowers each power of $u$ by one, and $f([u, v])$ "
    "also shares it out between $u$ and $v$ in every way."
)


def sections(solution: Solution, machine: CounterAutomaton, is_named: bool) -> Iterator[Block]:
    """Only a machine whose states the article has named gets its equations and table printed."""
    names, table = machine._state_names("_{{{}}}"), solution.table
    yield Heading(
        "The equations" + (" of the exponential function" if solution.exponential else "")
    )
    yield Paragraph(_meaning(machine, names) + (_DIFFERENCES if machine.counters else ""))
    equations = [
        _equation(name, equation, names)
        for name, equation in zip(names, solution.system.equations, strict=True)
        if name
    ]
    yield from _listed(equations, is_named, "These equations are too long to print.")
    yield Paragraph(_uniqueness(machine))
    yield Heading("The solution")
    yield from _field(table)
    yield Paragraph(
        "The program guessed the following solution from the first terms. Each $d_i(z)$ is a "
        "factor of some denominators."
        if table.factors
        else "The program guessed the following solution from the first terms."
    )
    rows = [_factor(number, factor) for number, factor in enumerate(table.factors, start=1)]
    for state, (name, entry) in enumerate(zip(names, table.entries, strict=True)):
        if name:
            is_derivative = state == 0 and table.starts_with_derivative
            rows.append(_entry(rf"\partial_x {name}" if is_derivative else name, entry))
    yield from _listed(rows, is_named, "It is too long to print.")
    yield Paragraph(_check(solution, machine) + " " + _conclusion(solution, machine, names[0]))


def _meaning(machine: CounterAutomaton, names: Sequence[str]) -> str:
    text = (
        "Give each state a power series that counts the ways to finish a word from it. The power "
        "of $x$ is the number of points that they add."
    )
    if machine.counters:
        name = names[max(range(len(names)), key=lambda state: sum(machine._table.runs[state]))]
        marks, values = VARIABLES[: machine.counters], COUNTER_NAMES[: machine.counters]
        powers = " ".join(f"{u}^{{{a}-1}}" for u, a in zip(marks, values, strict=True))
        text += (
            f" The coefficient of ${powers}$ in ${name}({', '.join(marks)})$ counts those from "
            f"${name}({', '.join(values)})$. From here on, the arguments after a name are values "
            "of these variables, and not of the counters."
        )
    return text + " Each way is empty or begins with a move, which gives the equations below."


def _uniqueness(machine: CounterAutomaton) -> str:
    if not machine._table.has_empty_moves:
        return (
            "On the right, every function has the factor $x$. So the coefficients of each power of "
            "$x$ follow from those of the power before, and there is one solution in power series."
        )
    return (
        "Each slot needs a point, so the series of a configuration with $k$ slots has the factor "
        "$x^k$. On the right, every function has the factor $x$, or comes from an empty move and "
        "so has one slot more. Hence there is only one solution in power series with those factors."
    )


def _field(table: Table) -> Iterator[Block]:
    field = table.field
    if isinstance(field, AlgebraicField):
        for name, root in zip(ROOT_NAMES, field.roots, strict=False):
            start = notation.polynomial(fmpz_poly(root.beginning()), "latex")
            yield Paragraph(rf"Let ${name} = {start} + \cdots$ be the one such power series with")
            sides = (written_equation(root.polynomial, style, name) for style in _STYLES)
            yield Formula(*(f"{side} = 0" for side in sides))
        return
    text = (
        "Now put $x^n/n!$ for $x^n$ in each series, and keep its name. In the equations, a factor "
        "$x$ then stands for the integral from 0 to $x$. Write $h = e^x$"
    )
    if isinstance(field, ExponentialField) and field.exponent:
        function = ExponentialFunction(field.context.gen(0), field.one, exponent=field.exponent)
        text += f" and $g = {function.closed_form('latex')}$"
    yield Paragraph(text + ".")


def _check(solution: Solution, machine: CounterAutomaton) -> str:
    text = "These are power series in $x$ and the other variables"
    text += ", with the factors that were asked for. " if machine._table.has_empty_moves else ". "
    if solution.exponential:
        text += (
            "Substitute them into each equation, and differentiate by $x$. The two sides are then "
            "the same rational function, and before that they agree at $x = 0$."
        )
    else:
        text += "Substitute them into each equation, and clear the denominators. The difference "
        text += "of the two sides is then 0"
        has_roots = solution.table.field.context.nvars() > 1
        text += ", once it is reduced by the definitions above." if has_roots else "."
    return f"{text} The program did this in exact arithmetic. So they are the solution."


def _conclusion(solution: Solution, machine: CounterAutomaton, start: str) -> str:
    value = f"${_applied(start, ['0'] * solution.system.equations[0].arity)}$"
    if machine._table.is_sieved:
        value = rf"${start}(1/2)/4$, by the formula $a_n = \sum_k w_{{n,k}}/2^{{k+1}}$"
    if solution.table.starts_with_derivative:
        ending = "The table gives its derivative, which is that of the theorem."
    elif solution.polynomial:
        ending = "One more substitution shows that it satisfies the equation of the theorem."
    else:
        ending = "That is the function of the theorem."
    return f"But for its constant term $a_0$, the function of the class is {value}. {ending}"


def _listed(formulas: Sequence[Formula], is_named: bool, excuse: str) -> Iterator[Block]:
    if is_named and sum(len(one.latex) for one in formulas) <= _LONGEST:
        yield from formulas
    else:
        yield Paragraph(excuse)


def _equation(name: str, equation: Equation, names: Sequence[str]) -> Formula:
    terms = [(times, _term(term, names)) for term, times in equation.terms.items()]
    right = notation.linear_combination(terms, " ")
    return Formula(f"{_applied(name, VARIABLES[: equation.arity])} = {right}")


def _term(term: Term, names: Sequence[str]) -> str:
    factors = [notation.power("x", term.size, "latex"), _monomial(term.powers, "latex")]
    if term.symbol and names[term.symbol.unknown]:
        arguments = []
        for nodes in term.symbol.nodes:
            written = ", ".join("0" if node == ZERO else VARIABLES[node - 1] for node in nodes)
            arguments.append(f"[{written}]" if len(nodes) > 1 else written)
        factors.append(_applied(names[term.symbol.unknown], arguments))
    text = " ".join(filter(None, factors))
    if not term.free:
        return text
    below = _product([f"(1 - {VARIABLES[variable - 1]})" for variable in term.free], "latex")
    return rf"\frac{{{text or 1}}}{{{below[1:-1] if len(term.free) == 1 else below}}}"


def _factor(number: int, factor: Factor) -> Formula:
    def side(style: Style) -> str:
        terms = [
            _multiple(c, notation.power("z", k, style), style) for k, c in enumerate(factor, 1)
        ]
        right = notation.signed_sum(["+ 1", *filter(None, terms)])
        return f"{_factor_name(number, 'z', style)} = {right}"

    return Formula(*map(side, _STYLES))


def _entry(name: str, entry: Entry) -> Formula:
    """The denominator stands on the left, so that a long numerator can be broken."""

    def side(style: Style) -> str:
        factors = [
            _factor_name(number + 1, variable, style)
            for variable, numbers in zip(VARIABLES, entry.denominator, strict=False)
            for number in numbers
        ]
        left = _applied(name, VARIABLES[: len(entry.denominator)])
        left = left if style == "latex" else formula(left, "text")
        terms = [
            _multiple(c, _monomial(p, style), style) for p, c in sorted(entry.numerator.items())
        ]
        return f"{_product(factors, style)} {left} = {notation.signed_sum(terms)}".strip()

    return Formula(*map(side, _STYLES))


def _multiple(element: Element, monomial: str, style: Style) -> str:
    """With its sign in front; empty if it is 0."""
    if not element.top:
        return ""
    top, bottom = _in_integers(element)
    lead = "+" if notation.sign(top) == notation.sign(bottom) else "-"
    above = notation.product(top * notation.sign(top), style) or "1"
    below = notation.product(bottom * notation.sign(bottom), style)
    if not below:
        text = "" if above == "1" and monomial else above
    elif style == "latex" and max(len(above), len(below)) <= _WIDEST_FRACTION:
        is_one_sum = above.count("(") == 1 and above[0] + above[-1] == "()"
        text = notation.quotient(
            above[1:-1] if is_one_sum else above, bottom * notation.sign(bottom), style
        )
    else:
        is_one_factor = len(notation.factored(bottom)[1]) == 1 and not below[0].isdigit()
        text = f"{above}/{below}" if is_one_factor else f"{above}/({below})"
    return f"{lead} {' '.join(filter(None, [text, monomial]))}"


def _in_integers(element: Element) -> tuple[Any, Any]:
    """In lowest terms, with x as the first variable, and h and g in place of E and W."""
    common = element.top.gcd(element.bottom)
    parts = [element.top / common, element.bottom / common]
    scale = lcm(*[int(c.q) for part in parts for c in part.coeffs()])
    names = [{"W": "g", "E": "h"}.get(name, name) for name in reversed(common.context().names())]
    context = fmpz_mpoly_ctx.get(tuple(names), "lex")
    top, bottom = (
        context.from_dict({powers[::-1]: (c * scale).p for powers, c in part.terms()})
        for part in parts
    )
    content = top.gcd(bottom)
    return top / content, bottom / content


def _factor_name(number: int, variable: str, style: Style) -> str:
    return f"d_{{{number}}}({variable})" if style == "latex" else f"d_{number}({variable})"


def _monomial(powers: Powers, style: Style) -> str:
    pairs = zip(VARIABLES, powers, strict=False)
    return " ".join(notation.power(variable, k, style) for variable, k in pairs if k)


def _product(factors: Sequence[str], style: Style) -> str:
    return " ".join(notation.power(one, len(list(run)), style) for one, run in groupby(factors))


def _applied(name: str, arguments: Sequence[str]) -> str:
    return f"{name}({', '.join(arguments)})" if arguments else name
