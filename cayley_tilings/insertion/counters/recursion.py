"""A counter automaton as a linear recursion on polynomials.

The polynomial of a state at length n counts the words of n letters that finish from it. Its
variables u, v, ... mark the counters, each less one. From an alphabet, words finish whatever the
counters are, so there it counts the words of n letters that reach a state of the `lumped` table.
"""

from __future__ import annotations

from cayley_tilings.insertion.counters.lumping import lumped
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, CounterTable, Move
from cayley_tilings.series.differential.forms import (
    ONE,
    ZERO,
    Polynomial,
    Ring,
    Symbol,
    plain,
    summed,
)
from cayley_tilings.series.differential.recursion import Recursion, Unknown


def recursion_of(table: CounterTable, empty_words: int) -> Recursion | None:
    """Its output is the number of words of n letters, and `empty_words` for n = 0. A sieved table
    has none, since all its alphabets together make no polynomial."""
    if table.ends:
        return None if table.is_sieved else _reaching(lumped(table))
    ring = Ring(table.counters)
    unknowns = [
        Unknown(sum(runs), int(not runs), summed(_summand(ring, table, state, m) for m in moves))
        for state, (runs, moves) in enumerate(zip(table.runs, table.moves, strict=True))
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


def _reaching(table: CounterTable) -> Recursion:
    ring = Ring(table.counters)
    arrivals: list[list[tuple[Symbol, Polynomial]]] = [[] for _ in table.runs]
    for state, moves in enumerate(table.moves):
        for move in moves:
            arrivals[move.target].append(_arrival(ring, table, state, move))
    arities = list(map(sum, table.runs))
    unknowns = [Unknown(arities[s], int(s == 0), summed(terms)) for s, terms in enumerate(arrivals)]
    total = {plain(s, (ONE,) * arity): ring.one for s, arity in enumerate(arities) if table.ends[s]}
    return Recursion(ring, [*unknowns, Unknown(0, None, total)], Symbol(len(unknowns)))


def _arrival(ring: Ring, table: CounterTable, state: int, move: Move) -> tuple[Symbol, Polynomial]:
    """Each piece is marked by the variable of the counter that it joins, or by 1 if it is closed. A
    counter's nodes are those marks, and a zero for each of its slots that is in no piece."""
    own, weight, marks = table.counter_of(state, move), ring.one, {}
    for variable, (constant, pieces) in enumerate(move.lengths, start=1):
        weight *= ring.node(variable) ** (constant + len(pieces) - 1)
        marks.update(dict.fromkeys(pieces, variable))
    sides = [side for side, size in ((BEFORE, move.before), (AFTER, move.after)) if size is None]
    nodes = []
    for counter, (least, onwards) in enumerate(table.ranges(state, move)):
        free = [
            marks.get(piece, ONE) for piece in (sides if counter == own else [counter])
        ] * onwards
        nodes.append(tuple(sorted([*[ZERO] * (least - len(free)), *free])))
    return Symbol(state, tuple(nodes)), weight
