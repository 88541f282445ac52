"""What leads from the equations of a grammar to its generating function."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from cayley_tilings.insertion.stacks.equation_text import written_series
from cayley_tilings.insertion.stacks.equations import Series
from cayley_tilings.insertion.stacks.grammar import COUNTER, GrammarTable
from cayley_tilings.insertion.stacks.one_variable import Pair
from cayley_tilings.insertion.stacks.solving import GrammarSolution
from cayley_tilings.insertion.stacks.writing import symbol
from cayley_tilings.proving import of_grammars
from cayley_tilings.proving.document import (
    Background,
    Block,
    Formula,
    Heading,
    Paragraph,
    printed_or_excused,
)
from cayley_tilings.proving.solutions import not_printed, solved
from cayley_tilings.series.algebraic.layers import Factor, Layer, Side
from cayley_tilings.series.notation import linear_combination, power

_LONGEST = 8000
_TOPIC = "One catalytic variable"
_VARIABLE = (
    "Suppose that no exit has a counter, and that no state with moves has more than one. Put the "
    "right side of its equation for each call that has counters. For a series $U(a)$ that is left, "
    r"let $g(u) = \sum_{a \ge 1} U(a) u^{a-1}$. Each power of $x$ has a polynomial in $u$ as its "
    "coefficient. We write divided differences with square brackets, so $g[0, u]$ is "
    "$(g(u) - g(0))/u$, the sum for $U(a+1)$, and $g[p, p]$ is a derivative. A sum over the slots "
    "of a run becomes a product of such functions, if the two sides of the letter go to different "
    "factors. There we write $g(u) - g(0)$ for $u g[0, u]$. Series that have the same equation are "
    "equal, and get one name. A function may be multiplied by a power of $u$."
)
_LEMMA = (
    "Let some power series satisfy polynomial equations in $x$, $u$, each other, and their divided "
    "differences at zeros and $u$, where each term in the equation of a function of $u$ has the "
    "factor $x$. Call a set of functions of $u$ that all depend on each other a *layer*. Suppose "
    "that the equations of each layer have at most one divided difference of its own functions "
    "that depends on $u$, and that this is some $g[0, u]$. Then the values at $u = 0$ are part of "
    "the solution of a finite polynomial system in $x$ alone, which determines each coefficient "
    "from earlier ones."
)
_PROOF = (
    "This is the kernel method, and for a layer that is not linear it is the quadratic method. "
    "Take a layer that has $g[0, u]$, and treat the functions of other layers, and all values at "
    "0, as known. Its equations then make $g(u)$ a function of $u$ and $g[0, u]$. Let $s(u)$ be "
    "the derivative by $g[0, u]$, which the chain rule gives. It has the factor $x$, so just one "
    "power series $p$ has $p = s(p)$. This is the *root* of the layer.",
    "The unknowns of the system are the roots, and divided differences whose nodes are roots and "
    "zeros. The rule $(fh)[q, r, t] = f[q] h[q, r, t] + f[q, r] h[r, t] + f[q, r, t] h[t]$, and "
    "its like for any number of nodes, turn the equation of a function into one for such a "
    "difference. That of $g[0, M]$, for a list $M$ of nodes, would need ever longer lists. So take "
    "the equation of $g$ at the nodes $p, M$ instead. Its left side is $p g[0, p, M] + g[0, M]$. "
    "If the layer is linear in its own functions of $u$, or if $M$ ends with $p$, the right side "
    "has $g[0, p, M]$ with the coefficient $s(p)$, once those functions are expanded in the same "
    "way. These terms cancel, which leaves an equation for $g[0, M]$. In any other case, use "
    "$g[N, q] = g[N, p] + (q - p) g[N, q, p]$ first.",
    "Within one layer, the lists that arise in this way are longer than the first by a bounded "
    "amount. Only lower layers are asked for further lists, apart from finitely many values at 0, "
    "so the system is finite. Each equation that comes from a function of $u$ keeps its factor "
    "$x$.",
)


def solution(table: GrammarTable, found: GrammarSolution) -> Iterator[Block]:
    sides = found.in_one_variable.sides
    if table.counters:
        yield from _in_one_variable(table, found)
        yield from not_printed(len(found.elimination.equations))
    elif of_grammars.is_short(table):
        numbers = map(found.elimination.number_of, range(len(sides)))
        names = [" = ".join(own) for own in _series(table, found)]
        yield from solved(found.elimination.equations, dict(zip(numbers, names, strict=True)))
    else:
        yield from not_printed(len(sides))


def _in_one_variable(table: GrammarTable, found: GrammarSolution) -> Iterator[Block]:
    sides, unknowns, shifts = found.in_one_variable
    with_u = {number for (state, _), number in unknowns.items() if COUNTER in table.runs[state]}
    names = ["F", *(f"g_{{{number}}}" for number in range(1, len(sides)))]
    lefts = [_factor(Factor(number, 0, number in with_u), names) for number in range(len(sides))]
    yield Heading("One catalytic variable")
    yield Background(_TOPIC, [Paragraph(_VARIABLE)])
    excuse = "Our grammar is of that kind. Its equations in $u$ are too long to print."
    if of_grammars.is_short(table):
        yield Paragraph("Our grammar is of that kind. Let")
        for number, own in list(enumerate(_series(table, found)))[1:]:
            sums = [_summed(one, shifts[number]) for one in own] if number in with_u else own
            yield Formula(" = ".join([lefts[number], *sums]))
        yield Paragraph("Their equations follow from those of the grammar.")
        pairs = zip(lefts, sides, strict=True)
        formulas = [Formula(f"{left} = {_side(side, names)}") for left, side in pairs]
        yield from printed_or_excused(formulas, _LONGEST, "They are too long to print.")
    else:
        yield Paragraph(excuse, omits=2 * len(sides))
    first, *later = _PROOF
    proof = [Paragraph(_LEMMA, "Lemma"), Paragraph(first, "Proof"), *map(Paragraph, later)]
    yield Background(_TOPIC, proof)
    yield Paragraph(
        f"{_roots(found.elimination.layers, names)} The program wrote out the polynomial system of "
        "the lemma, and checked that it determines each coefficient from earlier ones."
    )


def _series(table: GrammarTable, found: GrammarSolution) -> list[list[str]]:
    """For each unknown, the names that it has in the equations of the grammar."""
    pairs: defaultdict[int, list[Pair]] = defaultdict(list)
    for pair, number in sorted(found.in_one_variable.unknowns.items()):
        pairs[number].append(pair)
    names = [
        [written_series(table, Series(*(symbol(table, s) for s in x)), True) for x in pairs[number]]
        for number in range(len(found.in_one_variable.sides))
    ]
    names[0].insert(0, "F")
    return names


def _summed(series: str, shift: int) -> str:
    exponent = linear_combination([(1, "a"), (shift - 1, "")], "")
    return rf"\sum_{{a}} {series} u^{{{exponent}}}"


def _roots(layers: Sequence[Layer], names: Sequence[str]) -> str:
    if not layers:
        return "Here no layer needs a root."
    *others, last = (f"${_factor(Factor(layer.root, 1, True), names)}$" for layer in layers)
    if not others:
        return f"Here one layer needs a root, for {last}."
    return f"Here {len(layers)} layers need a root each, for {', '.join(others)} and {last}."


def _side(side: Side, names: Sequence[str]) -> str:
    terms = []
    for (size, of_u, factors), times in sorted(side.items(), key=lambda term: term[0].factors):
        parts = [power("x", size, "latex"), power("u", of_u, "latex")]
        parts += [power(_factor(f, names), len(list(own)), "latex") for f, own in groupby(factors)]
        terms.append((times, " ".join(filter(None, parts))))
    return linear_combination(terms, "")


def _factor(factor: Factor, names: Sequence[str]) -> str:
    name, nodes = names[factor.unknown], ["0"] * factor.zeros + ["u"] * factor.has_u
    if len(nodes) > 1:
        return f"{name}[{', '.join(nodes)}]"
    return f"{name}({nodes[0]})" if nodes else name
