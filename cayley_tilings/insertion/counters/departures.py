"""What a move adds to the function of the words that finish from its state.

The variables u, v, ... of that function mark the counters, each less one.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction

from cayley_tilings.insertion.counters.table import (
    AFTER,
    BEFORE,
    CounterTable,
    Length,
    Move,
    Weights,
)
from cayley_tilings.series.differential.forms import ZERO, Symbol
from cayley_tilings.series.substitution.equations import Equation, Equations, Term


def departure(table: CounterTable, state: int, move: Move) -> Term:
    """A piece that an alphabet closes may have any length, and so gives a geometric series."""
    own, ranges = table.counter_of(state, move), table.ranges(state, move)
    kept = {piece for length in move.lengths for piece in length.pieces}
    sides = [side for side, size in ((BEFORE, move.before), (AFTER, move.after)) if size is None]
    free = [
        counter + 1
        for counter, (_, onwards) in enumerate(ranges)
        for piece in (sides if counter == own else [counter])
        if onwards and piece not in kept
    ]
    symbol = Symbol(move.target, tuple([nodes_of(length, own) for length in move.lengths]))
    return Term(symbol, move.size, tuple([least - 1 for least, _ in ranges]), tuple(free))


def nodes_of(length: Length, own: int | None = None) -> tuple[int, ...]:
    """Summing f's coefficient at c + i + j + ... - 1 times p^(i-1) q^(j-1) ..., over all positive
    i, j, ..., gives the divided difference of f at c zeros and p, q, ... The sides of a letter have
    the variable of its `own` counter."""
    variables = [1 + (piece if piece >= 0 else own or 0) for piece in length.pieces]
    return (*[ZERO] * length.constant, *sorted(variables))


def finishing_equations(table: CounterTable, weights: Weights | None = None) -> Equations:
    """Where every slot needs a point, a word is at least as long as it has slots. An empty move
    adds a slot, so with that the equations have only one solution."""
    equations = []
    for state, (runs, moves) in enumerate(zip(table.runs, table.moves, strict=True)):
        terms: Counter[Term] = Counter()
        for number, move in enumerate(moves):
            terms[departure(table, state, move)] += weights[state][number] if weights else 1
        if table.accepts(state):
            terms[Term(None, free=tuple(range(1, sum(runs) + 1)))] = 1
        equations.append(Equation(sum(runs), dict(terms), None if table.ends else len(runs)))
    if table.is_sieved:  # A word over k values weighs 1/2^(k + 1).
        return Equations(tuple(equations), Fraction(1, 2), Fraction(1, 4))
    return Equations(tuple(equations))
