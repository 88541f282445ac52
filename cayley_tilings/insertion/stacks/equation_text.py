"""The equations of a grammar as text, in LaTeX and in sympy."""

from __future__ import annotations

from typing import Any

from cayley_tilings.insertion.stacks import writing
from cayley_tilings.insertion.stacks.equations import (
    Series,
    Summand,
    is_named_by_its_state,
    of_the_start,
    system,
)
from cayley_tilings.insertion.stacks.grammar import GrammarTable


def written_series(table: GrammarTable, series: Series, latex: bool) -> str:
    """Such as `A(a-1)`, `[G(a), K(p)]`, or from an exit `chi(p = a+1)`."""
    source, end = series
    if table.is_exit(source.state):
        pairs = zip(end.counters, source.counters, strict=True)
        return _indicator(", ".join(f"{name} = {value}" for name, value in pairs), latex)
    names = writing.state_names(table, "_{{{}}}" if latex else "{}")
    if latex:  # No line ends within braces.
        kept = [value if value.isalnum() else f"{{{value}}}" for value in source.counters]
        source = source._replace(counters=tuple(kept))
    if is_named_by_its_state(table, series):
        return source.written(names)
    return writing.path(source, end, names)


def summands(table: GrammarTable, empty_words: int, latex: bool) -> list[tuple[str, list[str]]]:
    """The left side of each equation, and the pieces of its right side, between which a line may
    end. The first gives the generating function."""
    whole = ["1"] if empty_words else []
    if (start := of_the_start(table)) is not None:
        whole.append(written_series(table, start, latex))
    written = [("F", [" + ".join(whole) or "0"])]
    for left, right in system(table):
        first, *rest = (piece for summand in right for piece in _pieces(table, summand, latex))
        written.append((written_series(table, left, latex), [first.removeprefix("+ "), *rest]))
    return written


def legend(table: GrammarTable) -> str:
    """What the series count, with formulas between dollar signs."""
    text = (
        "The series $[U, V]$ counts the words that lead from $U$ to the exit $V$, and $x$ marks "
        "their points. If $U$ can reach only one exit, and that has no counters, its series is "
        "just called $U$. The end is such an exit."
    )
    if not table.has_calls:
        text = "The series of a state counts the ways to finish a word from it, by their points."
    if table.counters:
        text += (
            " An equation holds for all positive values of its counters, and "
            r"$\chi(P)$ is 1 if $P$ holds and 0 if not."
        )
    if writing.has_an_exit_with_counters(table):
        text += " A sum over the counters of an exit, such as $j$, takes all positive values."
    return f"{text} $F$ is the generating function of the class."


def in_sympy(table: GrammarTable, empty_words: int) -> list[Any]:
    from sympy import Add, Eq, Function, KroneckerDelta, Mul, Symbol, sympify

    names, x = writing.state_names(table), Symbol("x")

    def applied(series: Series) -> Any:
        source, end = series
        own, last = (list(map(sympify, symbol.counters)) for symbol in series)
        if table.is_exit(source.state):
            return Mul(*map(KroneckerDelta, last, own))
        name = names[source.state]
        if not is_named_by_its_state(table, series):
            name += f"_{names[end.state]}"
        return Function(name)(x, *own, *last)

    def value(summand: Summand) -> Any:
        products = summand.products.items()
        total = Add(*(times * Mul(*map(applied, product)) for product, times in products))
        return _summed(x * total if summand.has_a_point else total, summand)

    start = of_the_start(table)
    whole = Eq(Function("F")(x), empty_words + (0 if start is None else applied(start)))
    return [whole, *(Eq(applied(left), Add(*map(value, right))) for left, right in system(table))]


def _summed(total: Any, summand: Summand) -> Any:
    """In sympy, with its condition and its sums."""
    from sympy import Eq, Piecewise, Sum, Symbol, oo

    for name in summand.free:
        total = Sum(total, (Symbol(name), 1, oo))
    if summand.is_over_a_run:
        size = Symbol(summand.condition[-1])
        # To sympy a sum from 2 to 0 is not empty.
        return Piecewise((Sum(total, (Symbol("i"), 2, size - 1)), size > 2), (0, True))
    if not summand.condition:
        return total
    name, relation, bound = summand.condition.split()
    holds = Eq(Symbol(name), int(bound)) if relation == "=" else Symbol(name) > int(bound)
    return Piecewise((total, holds), (0, True))


def _pieces(table: GrammarTable, summand: Summand, latex: bool) -> list[str]:
    """One for each product, with its sign."""
    factors = ["x"] if summand.has_a_point else []
    if summand.is_over_a_run or summand.free:
        where = summand.condition or ", ".join(summand.free)
        factors.append(rf"\sum_{{{where}}}" if latex else f"sum({where})")
    elif summand.condition:
        factors.append(_indicator(summand.condition, latex))
    products = [
        (times, [written_series(table, series, latex) for series in product])
        for product, times in summand.products.items()
    ]
    if len(products) == 1 or not factors:
        return [f"+ {_multiple(times, factors + series)}" for times, series in products]
    first, *others, last = (_multiple(*product) for product in products)
    return [f"+ {' '.join(factors)} ({first}", *(f"+ {other}" for other in others), f"+ {last})"]


def _multiple(times: int, factors: list[str]) -> str:
    return " ".join(factors) if times == 1 and factors else f"{times}{' '.join(factors)}"


def _indicator(condition: str, latex: bool) -> str:
    return rf"\chi({{{condition}}})" if latex else f"chi({condition})"
