"""The sections of an article whose formulas come by induction on an automaton or on rules."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from cayley_tilings.drawing.prose import formula, on_derivatives
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.equations import VARIABLES
from cayley_tilings.insertion.counters.lumping import lumped
from cayley_tilings.insertion.counters.writing import COUNTER_NAMES
from cayley_tilings.proving import of_alphabets
from cayley_tilings.proving.document import (
    Background,
    Block,
    Formula,
    Heading,
    Paragraph,
    printed_or_excused,
)
from cayley_tilings.proving.theorem import Theorem
from cayley_tilings.series import notation
from cayley_tilings.series.differential.forms import ONE, ZERO, Form, Ring, Symbol, halves
from cayley_tilings.series.differential.induction import derivation
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Recursion
from cayley_tilings.series.formulas.function_recurrence import written_recurrence
from cayley_tilings.series.recurrent import Recurrent

_LONGEST = 9000
"""The characters in a list of formulas that is still printed."""
_MOST_WORK_REPEATED = 10_000
_LINES_OF_AN_INDUCTION = 200
"""A guess at the length of one that is not even written out."""
_TOPIC = "Recurrences by induction"
_END = r"\delta "
_ARGUMENTS = (
    " From here on, the arguments after a name are values of these variables, and not of the "
    "counters."
)


def sections(
    theorem: Theorem, machine: CounterAutomaton | None, marked: str, preparation: str = ""
) -> Iterator[Block]:
    """The polynomials are named after the states of `machine`, if that is printed. `marked` is
    what their variables stand for, and a `preparation` says how they come about."""
    assert theorem.induction is not None
    recursion, _, work = theorem.induction
    if machine and machine._table.ends and (table := lumped(machine._table)) != machine._table:
        machine = CounterAutomaton(machine._variant, table)
        yield from of_alphabets.smaller(machine)
    if machine:
        names = [name or _END for name in machine._state_names("_{{{}}}")]
        names += ["a_n"] if machine._table.ends else [_END, "a_n"]
        yield Heading("The equations")
        yield from _equations(recursion, machine, names)
    yield Heading("The recurrence")
    if preparation:
        yield Paragraph(preparation)
    if machine is None:
        yield Paragraph(
            "For each length $n$, the counts make finitely many polynomials, whose variables mark "
            f"the {marked}. Those of length $n + 1$ are linear in those of length $n$, in their "
            "derivatives, and in their values at special points."
        )
    if machine is None or work > _MOST_WORK_REPEATED:
        yield Paragraph(
            "The program guessed linear relations among the polynomials of one length, with "
            "coefficients that are polynomials in $n$ and the variables. The relations are not "
            "printed.",
            omits=_LINES_OF_AN_INDUCTION,
        )
        yield from _argument(None, theorem)
        return
    written = derivation(recursion, Meter(math.inf))
    relations, base, sequence = sorted(written.relations, key=len), written.base, written.sequence
    # The end only counts the empty word, so it plays no part beyond length 0.
    kept = [{s: c for s, c in r.items() if names[s.unknown] != _END} for r in relations]
    formulas = [_formula("0", form, recursion.ring, names) for form in kept if form]
    yield Paragraph(
        f"From small lengths, the program guessed {len(formulas)} linear relations among these "
        rf"polynomials. We claim that they hold for every $n \ge {base}$, so the *base* is {base}."
    )
    yield from printed_or_excused(formulas, _LONGEST, "They are too long to print.")
    yield from _argument(sequence, theorem)


def _equations(
    recursion: Recursion, machine: CounterAutomaton, names: Sequence[str]
) -> Iterator[Block]:
    runs, counters = machine._table.runs, machine.counters
    widest = max(range(len(runs)), key=lambda state: sum(runs[state]))
    marks, values = VARIABLES[:counters], COUNTER_NAMES[:counters]
    powers = " ".join(f"{u}^{{{a}-1}}" for u, a in zip(marks, values, strict=True))
    example = ""
    if counters:
        example = (
            f" For example, the coefficient of ${powers}$ in ${names[widest]}({', '.join(marks)})$ "
            f"is that number for the state ${names[widest]}({', '.join(values)})$."
        )
    if ends := machine._table.ends:
        final = (Symbol(s, ((ONE,),) * sum(runs[s])) for s in range(len(runs)) if ends[s])
        total = " + ".join(_symbol(symbol, names, latex=True) for symbol in final)
        text = f"the words of $n$ letters that lead to it.{example}"
        text += f" So $a_n = {total}$. At $n = 0$ the start has the polynomial 1, and all others "
        text += "have 0."
    else:
        start = _symbol(Symbol(0, ((ZERO,),) * sum(runs[0])), names, latex=True)
        text = f"the ways to finish a word from it with length $n$.{example}"
        text += rf" So $a_n = {start}$ for $n > 0$. The polynomial of the end is $\delta$, which "
        text += "is 1 for $n = 0$ and otherwise 0. All the others are 0 at $n = 0$."
    if machine._table.has_empty_moves:
        text += " An empty move keeps the length, so the equation of its target is substituted. If "
        text += "it leads back to its own state, it is first summed over all its repetitions."
    if counters:
        name = names[widest]
        text += _ARGUMENTS + on_derivatives(marks[-1], name, f"${name}({', '.join(marks)})$")
    yield Paragraph(
        f"Fix a length $n$, and give each state a polynomial that counts {text} With a raised plus "
        f"sign for the length $n + 1$, summing over the {'last' if ends else 'first'} move gives"
    )
    formulas = [
        _formula(_applied(f"{names[state]}^{{+}}", VARIABLES[:arity]), form, recursion.ring, names)
        for state, (arity, _, form) in enumerate(recursion.unknowns[: len(runs)])
        if names[state] != _END
    ]
    excuse = "an equation for each state. These are too long to print."
    yield from printed_or_excused(formulas, _LONGEST, excuse)


def _argument(sequence: Recurrent | None, theorem: Theorem) -> Iterator[Block]:
    """`sequence` has the first recurrence that the relations give, if that is known."""
    assert theorem.induction is not None
    induction = Paragraph(
        "The proof is by induction on $n$, and the program carried it out in exact arithmetic. It "
        "checked the relations directly at the base length. It then wrote each relation at length "
        "$n + 1$, and substituted the equations. A multiple of the result is a combination of the "
        "relations at length $n$, their derivatives, and their values at special points, where a "
        "variable is 0, 1 or another variable. From the base on, no multiplier is 0. These "
        "identities are not printed."
    )
    dependence = Paragraph(
        r"The equations also express $a_n, a_{n+1}, \ldots$ by the polynomials of length $n$. "
        "Reduced by the relations, these expressions lie in a space of finite dimension over the "
        "rational functions of $n$. So they have a linear dependence, which is a recurrence from "
        "the base on. Smaller sizes are checked one by one."
    )
    yield Background(_TOPIC, [induction, dependence])
    first = None if sequence is None else written_recurrence(sequence)
    if first == written_recurrence(theorem.induction.sequence):
        yield Paragraph("The first such dependence is the recurrence of the theorem.")
    else:
        order = f" of order {first.order}" if first else ""
        yield Paragraph(
            f"The first such dependence is a recurrence{order}. That of the theorem was suggested "
            "by the terms, and is proved from it by Euclid's algorithm: their greatest common "
            "right divisor gives 0 on enough consecutive terms, and hence on all later ones."
        )
    if theorem.function or (theorem.exponential_function and not theorem.is_solved_exponentially):
        kind = "generating function" if theorem.function else "exponential generating function"
        yield Paragraph(
            f"The {kind} comes from that recurrence. It was guessed from the terms, and its "
            "equation gives a recurrence for its coefficients. The program showed, by Euclid's "
            "algorithm on the two recurrences, that the numbers $a_n$ satisfy that one too, and "
            "that enough first terms agree."
        )


def _formula(left: str, form: Form, ring: Ring, names: Sequence[str]) -> Formula:
    terms: dict[Symbol, tuple[Any, Any]] = {}
    waiting = [(symbol, top, ring.one) for symbol, top in form.items()]
    for symbol, top, bottom in waiting:
        if split := halves(symbol):
            gap = ring.node(split[2]) - ring.node(split[3])
            waiting += [(split[0], top, bottom * gap), (split[1], -top, bottom * gap)]
        else:
            bottom = bottom * math.prod(map(math.factorial, symbol.orders))
            notation.add_quotient(terms, symbol, top, bottom)
    order = sorted(terms, key=lambda s: (s.unknown, [(p < 0, p) for p in s.places], s.orders))
    if left == "0" and notation.sign(terms[order[0]][0]) < 0:
        terms = {symbol: (-top, bottom) for symbol, (top, bottom) in terms.items()}
    sides = [
        notation.signed_sum(
            notation.signed_multiple(*terms[s], _symbol(s, names, latex), latex, "n") for s in order
        )
        for latex in (True, False)
    ]
    if left == "0":
        return Formula(*(f"{side} = 0" for side in sides))
    return Formula(f"{left} = {sides[0]}", f"{_typed(left)} = {sides[1]}")


def _symbol(symbol: Symbol, names: Sequence[str], latex: bool) -> str:
    by = "".join(u * order for u, order in zip(VARIABLES, symbol.orders, strict=False))
    name = names[symbol.unknown]
    if not latex:
        name = _typed(name)
    if by:
        name = rf"\partial_{{{by}}}{name}" if latex else f"{name}_{by}"
    places = [
        VARIABLES[place - 1] if place > 0 else str(int(place == ONE)) for place in symbol.places
    ]
    return _applied(name, places)


def _applied(name: str, arguments: Sequence[str]) -> str:
    return f"{name}({', '.join(arguments)})" if arguments else name


def _typed(latex: str) -> str:
    return formula(latex, "text").strip()
