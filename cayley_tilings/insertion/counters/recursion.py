"""A counter automaton as a linear recursion on polynomials.

The polynomial of a state at length n counts the words of n letters that finish from it. Its
variables u, v, ... mark the counters, each less one.
"""

from __future__ import annotations

from cayley_tilings.insertion.counters.table import CounterTable, Move
from cayley_tilings.series.differential.forms import ZERO, Polynomial, Ring, Symbol, plain, summed
from cayley_tilings.series.differential.recursion import Recursion, Unknown


def recursion_of(table: CounterTable, empty_words: int) -> Recursion:
    """Its output is the number of words of n letters, and `empty_words` for n = 0."""
    ring = Ring(table.counters)
    unknowns = [
        Unknown(sum(runs), int(not runs), summed(_summand(ring, table, state, m) for m in moves))
        for state, (runs, moves) in enumerate(zip(*table, strict=True))
    ]
    start = plain(0, (ZERO,) * unknowns[0].arity)
    unknowns.append(Unknown(0, empty_words, {}))
    unknowns.append(Unknown(0, None, {start: ring.one, Symbol(len(unknowns) - 1): ring.one}))
    return Recursion(ring, unknowns, Symbol(len(unknowns) - 1))


def _summand(ring: Ring, table: CounterTable, state: int, move: Move) -> tuple[Symbol, Polynomial]:
    """Summing f's coefficient at c + i + j + ... - 1 times p^(i-1) q^(j-1) ..., over all positive
    i, j, ..., gives the divided difference of f at c zeros and p, q, ..."""
    own, weight = table.counter_of(state, move), ring.one
    for variable, (least, _) in enumerate(table.ranges(state, move), start=1):
        weight *= ring.node(variable) ** (least - 1)
    nodes = [
        (*[ZERO] * constant, *sorted(1 + (piece if piece >= 0 else own or 0) for piece in pieces))
        for constant, pieces in move.lengths
    ]
    return Symbol(move.target, tuple(nodes)), weight
