"""The sections of an article whose equations are solved by a table of functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from cayley_tilings.drawing.prose import formula
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.equations import VARIABLES
from cayley_tilings.insertion.counters.solving import Solution
from cayley_tilings.insertion.counters.writing import COUNTER_NAMES
from cayley_tilings.proving.document import (
    Background,
    Block,
    Formula,
    Heading,
    Paragraph,
    printed_or_excused,
)
from cayley_tilings.proving.elements import STYLES, multiple, roots
from cayley_tilings.series import notation
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.notation import Style
from cayley_tilings.series.substitution.equations import ZERO, Equation, Term
from cayley_tilings.series.substitution.fields import AlgebraicField, ExponentialField
from cayley_tilings.series.substitution.table import Entry, Factor, Powers, Table

_LONGEST = 12_000
"""The characters in a list of formulas that is still printed."""
_TOPIC = "Equations and tables"
_DIFFERENCES = (
    "An argument in square brackets is a *divided difference*: $f([y, z])$ is "
    r"$(f(y) - f(z))/(y - z)$, and $f([y, z, \ldots])$ is "
    r"$(f([y, \ldots]) - f([z, \ldots]))/(y - z)$. These are power series, so entries may then be "
    "made equal: $f([u, u])$ is the derivative. For example, a move from $X(a)$ to $Y(a)$ adds "
    "$xY(u)$ to $X(u)$. One to $Y(1)$ from $a = 1$ adds $xY(0)$, one to $Y(a - 1)$ from $a > 1$ "
    "adds $xuY(u)$, and one to $Y(a + 1)$ adds $xY([0, u])$."
)
_JOINING = " A move from $X(a, b)$ to $Y(a + b)$ adds $xY([u, v])$ to $X(u, v)$."
_FORGETTING = " A counter that may have any value, and is then forgotten, gives $1/(1 - u)$."
_ANYWHERE = (
    " A row with $i$ is summed over $i$: the moves from $X(a)$ to $Y(a - i)$ for $1 < i < a$ add "
    "$xu^2Y(u)/(1 - u)$."
)
_EXPONENTIAL = (
    "For an exponential function, put $x^n/n!$ for $x^n$ in each series, and keep its name. In "
    "the equations, a factor $x$ then stands for the integral from 0 to $x$."
)


def sections(solution: Solution, machine: CounterAutomaton, is_named: bool) -> Iterator[Block]:
    """Only a machine whose states the article has named gets its equations and table printed."""
    names, table = machine._state_names("_{{{}}}"), solution.table
    most = _LONGEST if is_named else 0
    yield Heading(
        "The equations" + (" of the exponential function" if solution.exponential else "")
    )
    yield Background(_TOPIC, list(_meaning(solution, machine)))
    equations = [
        _equation(name, equation, names)
        for name, equation in zip(names, solution.system.equations, strict=True)
        if name
    ]
    yield Paragraph("The moves give one equation for each state.")
    yield from printed_or_excused(equations, most, "These equations are too long to print.")
    yield Background(_TOPIC, [Paragraph(_uniqueness(machine))])
    yield Heading("The solution")
    yield from _field(table)
    text = "The program guessed a table of functions from the first terms."
    if table.factors:
        text += " Their denominators are products of polynomials $d_i$, and stand on the left."
    yield Paragraph(text)
    rows = [_factor(number, factor) for number, factor in enumerate(table.factors, start=1)]
    for state, (name, entry) in enumerate(zip(names, table.entries, strict=True)):
        if name:
            is_derivative = state == 0 and table.starts_with_derivative
            rows.append(_entry(rf"\partial_x {name}" if is_derivative else name, entry))
    yield from printed_or_excused(rows, most, "The table is too long to print.")
    yield Background(_TOPIC, [Paragraph(_check(solution, machine))])
    yield Paragraph(_conclusion(solution, machine, names[0]))


def _meaning(solution: Solution, machine: CounterAutomaton) -> Iterator[Paragraph]:
    text = (
        "Give each state a power series that counts the ways to finish a word from it. The power "
        "of $x$ is the number of points that they add."
    )
    if machine.counters:
        text += (
            " The coefficient of $u^{a-1}$ in the series $X(u)$ counts those from the state "
            "$X(a)$. In equations and tables, the arguments after a name are values of the "
            "variables, and not of the counters."
        )
    for variable, counter in zip(VARIABLES[1 : machine.counters], COUNTER_NAMES[1:], strict=False):
        text += f" In the same way, ${variable}$ marks the counter ${counter}$."
    yield Paragraph(f"{text} Each way is empty or begins with a move.")
    if machine.counters:
        terms = [term for equation in solution.system.equations for term in equation.terms]
        arguments = (nodes for term in terms if term.symbol for nodes in term.symbol.nodes)
        text = _DIFFERENCES
        if any(len(set(nodes) - {ZERO}) > 1 for nodes in arguments):
            text += _JOINING
        if any(term.free for term in terms):
            text += _FORGETTING
        if any(move.goes_anywhere for row in machine._table.moves for move in row):
            text += _ANYWHERE
        yield Paragraph(text)


def _uniqueness(machine: CounterAutomaton) -> str:
    if not machine._table.has_empty_moves:
        return (
            "On the right of an equation, every function has the factor $x$. So the coefficients "
            "of each power of $x$ follow from those of the power before, and there is only one "
            "solution in power series."
        )
    return (
        "With empty moves, we use that each slot needs a point. So the series of a configuration "
        "with $k$ slots has the factor $x^k$. On the right, every function has the factor $x$, or "
        "comes from an empty move and so has one slot more. Hence there is only one solution in "
        "power series with those factors."
    )


def _field(table: Table) -> Iterator[Block]:
    field = table.field
    if isinstance(field, AlgebraicField):
        yield from roots(field)
        return
    yield Background(_TOPIC, [Paragraph(_EXPONENTIAL)])
    text = "We find exponential functions, and write $h = e^x$"
    if isinstance(field, ExponentialField) and field.exponent:
        function = ExponentialFunction(field.context.gen(0), field.one, exponent=field.exponent)
        text += f" and $g = {function.closed_form('latex')}$"
    yield Paragraph(text + ".")


def _check(solution: Solution, machine: CounterAutomaton) -> str:
    kind = " of exponential functions" if solution.exponential else ""
    text = f"To check a table{kind}, expand its coefficients to see that they are power series."
    if machine._table.has_empty_moves:
        text += " With empty moves, they must also have the factors that were asked for."
    text += " Then replace each function in each equation by its row of the table, at the "
    text += "arguments that it has in the equation."
    if solution.exponential:
        text += (
            " The two sides agree at $x = 0$, and their derivatives by $x$ are the same rational "
            "function."
        )
    else:
        text += " Subtract one side from the other, and clear the denominators."
        if solution.table.field.context.nvars() > 1:
            text += " Reduce the result by the equation of each series that the table names."
        text += " What remains is 0."
    return f"{text} The program did this in exact arithmetic, so the table is the solution."


def _conclusion(solution: Solution, machine: CounterAutomaton, start: str) -> str:
    table, value = machine._table, _applied(start, ["0"] * solution.system.equations[0].arity)
    constant = Fraction(solution.terms[0] - table.accepts(0))
    reason = ""
    if table.is_sieved:  # The empty alphabet has the weight 1/2, and is not in the table.
        value, constant = f"{start}(1/2)/4", solution.terms[0] - Fraction(table.accepts(0), 2)
        reason = r", by the formula $a_n = \sum_k w_{n,k}/2^{k+1}$"
    if solution.table.starts_with_derivative:
        ending = "The table gives its derivative, which is that of the theorem."
    elif solution.polynomial and len(solution.polynomial) > 2:
        ending = "By the table this is $p$, the function of the theorem."
        field = solution.table.field
        if isinstance(field, AlgebraicField) and not _is_first_root(field, solution):
            ending = "Put its value from the table for $F$ in the equation of the theorem: that "
            ending += "reduces to 0 too, and the first terms agree."
    else:
        ending = "By the table, this is the function of the theorem."
    kind = "exponential generating function" if solution.exponential else "generating function"
    total = f"{constant} + {value}" if constant else value
    return f"The {kind} of the class is ${total}${reason}. {ending}"


def _is_first_root(field: AlgebraicField, solution: Solution) -> bool:
    root, terms = field.roots[0], solution.terms
    polynomials = solution.polynomial, [-part for part in solution.polynomial or ()]
    return list(root.polynomial) in polynomials and root.terms(len(terms)) == terms


def _equation(name: str, equation: Equation, names: Sequence[str]) -> Formula:
    right = " + ".join(_term(times, term, names) for term, times in equation.terms.items()) or "0"
    return Formula(f"{_applied(name, VARIABLES[: equation.arity])} = {right}")


def _term(times: int, term: Term, names: Sequence[str]) -> str:
    factors = ["" if times == 1 else str(times)]
    factors += [notation.power("x", term.size, "latex"), _monomial(term.powers, "latex")]
    if term.symbol and names[term.symbol.unknown]:
        arguments = []
        for nodes in term.symbol.nodes:
            written = ", ".join("0" if node == ZERO else VARIABLES[node - 1] for node in nodes)
            arguments.append(f"[{written}]" if len(nodes) > 1 else written)
        factors.append(_applied(names[term.symbol.unknown], arguments))
    text = " ".join(filter(None, factors)) or "1"
    if not term.free:
        return text
    below = _product([f"(1 - {VARIABLES[variable - 1]})" for variable in term.free], "latex")
    return rf"\frac{{{text}}}{{{below[1:-1] if len(term.free) == 1 else below}}}"


def _factor(number: int, factor: Factor) -> Formula:
    def side(style: Style) -> str:
        terms = [multiple(c, notation.power("z", k, style), style) for k, c in enumerate(factor, 1)]
        right = notation.signed_sum(["+ 1", *filter(None, terms)])
        return f"{_factor_name(number, 'z', style)} = {right}"

    return Formula(*map(side, STYLES))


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
            multiple(c, _monomial(p, style), style) for p, c in sorted(entry.numerator.items())
        ]
        return f"{_product(factors, style)} {left} = {notation.signed_sum(terms)}".strip()

    return Formula(*map(side, STYLES))


def _factor_name(number: int, variable: str, style: Style) -> str:
    return f"d_{{{number}}}({variable})" if style == "latex" else f"d_{number}({variable})"


def _monomial(powers: Powers, style: Style) -> str:
    pairs = zip(VARIABLES, powers, strict=False)
    return " ".join(notation.power(variable, k, style) for variable, k in pairs if k)


def _product(factors: Sequence[str], style: Style) -> str:
    return " ".join(notation.power(one, len(list(run)), style) for one, run in groupby(factors))


def _applied(name: str, arguments: Sequence[str]) -> str:
    return f"{name}({', '.join(arguments)})" if arguments else name
