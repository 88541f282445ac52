"""What `count --latex` prints, made to fit the page of an article."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from cayley_tilings.drawing import latex
from cayley_tilings.drawing.tikz import escape
from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.methods.findings import Findings
from cayley_tilings.proving.theorem import Function
from cayley_tilings.series.algebraic.function import written_polynomial
from cayley_tilings.series.formulas.function_recurrence import (
    has_a_short_recurrence,
    recurrence,
    written_recurrence,
)
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.summary import Summary

_TERMS_IN_A_PARAGRAPH = 200


def print_terms(terms: Iterable[int]) -> None:
    """Each as soon as it is known. The output compiles even if the work is stopped."""
    print("\\begin{flushleft}\nTerms from $n = 0$:")
    try:
        for count, term in enumerate(terms, start=1):
            # TeX holds a whole paragraph in memory, and a whole line in a small buffer.
            end = "\n" if count % _TERMS_IN_A_PARAGRAPH == 0 else ""
            print(f"{latex.wrapped(latex.number(term))},{end}", flush=True)
    finally:
        print("\\ldots\n\\end{flushleft}", flush=True)


def print_triangle(rows: Iterable[list[int]]) -> None:
    """The rows that are known when the work ends or is stopped."""
    known: list[list[int]] = []
    try:
        for row in rows:
            known.append(row)
    finally:
        print(latex.triangle(known), flush=True)


def citation(grounds: str) -> str:
    return latex.ragged(f"This rests on a related class. {escape(grounds)}")


def function_lines(summary: Summary) -> Iterator[str]:
    if summary.found.induced:
        yield latex.ragged(f"Proved by induction on a {summary.data['proof']}:")
    function = summary.function
    if function is None and summary.has_a_formula:
        yield from _lines_without_a_function(summary.found)
        return
    if function is None:
        data = summary.data
        words = "This program found no generating function"
        if data["proof"]:
            words = f"A {data['proof']} counts the class, but this program found no formula"
        if data["note"]:
            words += f": {escape(data['note'])}"
        yield latex.ragged(f"{words}.")
        return
    yield latex.display(f"F(x) = {_formula(function)}")
    if not isinstance(function, RationalFunction):
        yield latex.display(f"{written_polynomial(function, 'latex')} = 0")
    if has_a_short_recurrence(function):
        yield latex.display(recurrence(function).latex())
    yield from _consequences(summary.found)
    yield latex.ragged(f"The growth rate is {_growth_rate(function)}.")


def _lines_without_a_function(found: Findings) -> Iterator[str]:
    if found.induced:
        proved = written_recurrence(found.induced.sequence)
        yield latex.display(proved.latex())
        first = (f"$a_{{{n}}} = {latex.number(a)}$" for n, a in enumerate(proved.initial_terms))
        yield latex.ragged(f"with {', '.join(first)}.")
    if found.exponential_function:
        words = r"The exponential generating function, $\sum a_n x^n/n!$"
        if solved := found.solved_exponentially:
            words += f", proved by substitution in a {solved.name}"
        yield latex.ragged(f"{words}:")
        yield latex.display(found.exponential_function.statement("latex"))
    yield from _consequences(found)


def _consequences(found: Findings) -> Iterator[str]:
    if form := found.closed_form():
        yield latex.display(form.latex())
    with suppress(NoAnswerError, TimeLimitError):
        yield latex.display(found.written_asymptotics("latex"))


def _formula(function: Function) -> str:
    """Where there is none, enough of the series to pick the root of the minimal polynomial."""
    text = function.written("latex")
    if text is not None or isinstance(function, RationalFunction):
        return text or ""
    return function.written_beginning("latex") + r" + \cdots"


def _growth_rate(function: Function) -> str:
    import sympy

    rate = function.growth_rate()
    if rate.polynomial.degree() <= 2:
        return f"${sympy.latex(rate.to_sympy())}$"
    return rf"${rate.decimals()}\ldots$, a root of {latex.inline(rate.written_polynomial('latex'))}"
