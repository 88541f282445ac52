"""The solution of an automaton with one counter, by the first descents of its walks.

The equations are those of `series/algebraic/half_line.py`, but in the automaton's own states, so
that a reader can derive them from the printed moves.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise

from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.counters.writing import state_names
from cayley_tilings.proving.document import Background, Block, Formula, Heading, Paragraph
from cayley_tilings.proving.solutions import not_printed, solved
from cayley_tilings.series.algebraic.system import Equation
from cayley_tilings.series.notation import linear_combination, power
from cayley_tilings.series.rational.function import ONE, X

_Unknown = tuple[int, ...]
"""One state, for the ways to finish from it; or two, for the first descents between them."""
_Side = Counter[tuple[_Unknown, ...]]
"""A sum of products, which is still to be multiplied by x."""

_MOST_STATES, _MOST_TERMS = 20, 150
_WALK = (
    "When there is one counter, and each move changes it by a bounded amount, a word is a walk on "
    "a half line."
)
_IN_GENERAL = (
    " Cut a walk where it first goes below its starting level. The functions of these *first "
    "descents* do not depend on that level once it is high enough, so they are finitely many. Each "
    "descent is a step followed by descents, which gives them polynomial equations, and the low "
    "levels add linear ones."
)
_IN_FULL = (
    " Let the same moves apply for all $a > 1$, so that they lower the "
    "counter by at most 1. For states $X$ and $Y$, let $y_{XY}$ count the words that lead from "
    "$X(a + 1)$ to $Y(a)$, and keep the counter above $a$ until their last letter. These *first "
    "descents* do not depend on $a$. Let $z_{X}$ count the ways to finish a word from $X$, with "
    "any counter at 1. In both, $x$ marks the letters. After its first letter, a word comes down "
    "by first descents, to $a$ or to 1. That gives an equation for each of these functions."
)


def solution(table: CounterTable, empty_words: int) -> Iterator[Block]:
    yield Heading("The equations")
    sides = _sides(table) if len(table.runs) <= _MOST_STATES and _is_plain(table) else {}
    if not 0 < sum(map(len, sides.values())) <= _MOST_TERMS:
        yield Background("Walks", [Paragraph(_WALK + _IN_GENERAL)])
        yield Paragraph("This automaton is such a walk. Its equations are not printed.")
        yield from not_printed(len(table.runs) ** 2)
        return
    states = state_names(table, "_{{{}}}")
    names = {u: f"{'zy'[len(u) - 1]}_{{{''.join(states[s] for s in u)}}}" for u in sides}
    yield Background("Walks", [Paragraph(_WALK + _IN_FULL)])
    yield Paragraph(
        "Our moves are of that kind. Without the functions that are 0, the equations are"
    )
    yield Formula(f"F(x) = 1 + {names[(0,)]}" if empty_words else f"F(x) = {names[(0,)]}")
    for unknown, side in sides.items():
        terms = [(times, _product(term, names)) for term, times in sorted(side.items())]
        yield Formula(f"{names[unknown]} = {linear_combination(terms, '')}")
    numbers = {unknown: number for number, unknown in enumerate(sides)}
    x, one = len(sides), len(sides) + 1
    equations: list[Equation] = [
        [(x, *map(numbers.__getitem__, term)) for term in side.elements()]
        for side in sides.values()
    ]
    start = numbers[(0,)]
    equations += [X, ONE, [(start,), (one,)] if empty_words else [(start,)]]
    yield from solved(equations, {one + 1: "F(x)", **dict(enumerate(names.values()))})


def _is_plain(table: CounterTable) -> bool:
    """Whether each move is for the counter at 1, or else shifts it alike from every higher value.
    A counter stays positive, so it then falls by at most 1. Every move must insert a point."""
    return not table.has_empty_moves and all(
        least <= 2 and any(pieces for _, pieces in move.lengths) if onwards else least == 1
        for state, moves in enumerate(table.moves)
        for move in moves
        for least, onwards in table.ranges(state, move)
    )


def _sides(table: CounterTable) -> dict[_Unknown, _Side]:
    """The right side of each unknown that the start needs."""
    landings: list[set[int]] = [set() for _ in table.runs]

    def paths(state: int, level: int) -> Iterator[tuple[int, ...]]:
        """A move from a level, and then the state after each first descent down to level 1."""
        for _, (target, counters) in table.edges((state, (level,) * sum(table.runs[state]))):
            found: list[tuple[int, ...]] = [(target,)]
            for _ in range(max(counters, default=1) - 1):
                found = [(*path, last) for path in found for last in sorted(landings[path[-1]])]
            yield from found

    known = None
    while known != landings:
        known = list(landings)
        for state, runs in enumerate(table.runs):
            landings[state] = {path[-1] for path in paths(state, 2)} if any(runs) else set()
    sides: dict[_Unknown, _Side] = {}
    waiting: list[_Unknown] = [(0,)]
    for unknown in waiting:
        if unknown in sides:
            continue
        side = sides[unknown] = Counter()
        for path in paths(unknown[0], len(unknown)):
            if len(unknown) == 1:
                finish = [] if path[-1] == table.accepting else [path[-1:]]
                side[(*pairwise(path), *finish)] += 1
            elif path[-1] == unknown[1]:
                side[tuple(sorted(pairwise(path)))] += 1
        waiting += [factor for term in side for factor in term]
    return {unknown: sides[unknown] for unknown in sorted(sides, key=lambda u: (len(u), u))}


def _product(term: tuple[_Unknown, ...], names: dict[_Unknown, str]) -> str:
    return " ".join(["x", *(power(names[u], len(list(own)), "latex") for u, own in groupby(term))])
