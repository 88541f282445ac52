"""A counter automaton as a linear recursion on polynomials.

The polynomial of a state at length n counts the words of n points that finish from it. Its
variables u, v, ... mark the counters, each less one. From an alphabet, words finish whatever the
counters are, so there it counts the words of n letters that reach a state of the lumped table.

An empty move leads to a polynomial of the same length, whose own equation is substituted. If it
leads back to its state, it is summed over all its repetitions. For example, let it take a to a + 1,
and let Q count the words that begin otherwise. Then the state's number at a is the sum of Q's at a,
a + 1, ..., so its polynomial is Q(u) + (Q(u) - Q(1))/(u - 1).
"""

from __future__ import annotations

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from math import prod

from cayley_tilings.insertion.counters.arrivals import arrival
from cayley_tilings.insertion.counters.departures import departure, nodes_of
from cayley_tilings.insertion.counters.lumping import lumping
from cayley_tilings.insertion.counters.table import CounterTable, Length, Move
from cayley_tilings.series.differential.forms import (
    ONE,
    ZERO,
    Form,
    Polynomial,
    Ring,
    Symbol,
    plain,
    summed,
)
from cayley_tilings.series.differential.recursion import Recursion, Section, Unknown
from cayley_tilings.support.budget import checkpoint


def recursion_of(table: CounterTable, empty_words: int) -> Recursion | None:
    """Its output is the number of words of n points, and `empty_words` for n = 0. A sieved table
    has none, since all its alphabets together make no polynomial. Nor has a table with a cycle of
    empty moves that cannot be summed."""
    if table.ends:
        return None if table.is_sieved else _reaching(table)
    ring = Ring(table.counters)
    if (forms := _finishing(ring, table)) is None:
        return None
    unknowns = [Unknown(sum(runs), int(not runs), forms[s]) for s, runs in enumerate(table.runs)]
    start = plain(0, (ZERO,) * unknowns[0].arity)
    unknowns.append(Unknown(0, empty_words, {}))
    unknowns.append(Unknown(0, None, {start: ring.one, Symbol(len(unknowns) - 1): ring.one}))
    origins = [[Section(state, (None,) * sum(runs))] for state, runs in enumerate(table.runs)]
    return Recursion(ring, unknowns, Symbol(len(unknowns) - 1), [*origins, [], [Section(*start)]])


def _finishing(ring: Ring, table: CounterTable) -> dict[int, Form] | None:
    """The polynomial of each state, by the polynomials of one point fewer."""
    needs = {
        state: [move.target for move in moves if move.is_empty and move.target != state]
        for state, moves in enumerate(table.moves)
    }
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError:
        return None
    forms: dict[int, Form] = {}
    for state in order:
        checkpoint()
        terms, loops = [], []
        for move in table.moves[state]:
            symbol, weight = _summand(ring, table, state, move)
            if not move.is_empty:
                terms.append((symbol, weight))
            elif move.target == state:
                loops.append(move)
            else:
                reached = ring.divided(forms[move.target], symbol.nodes)
                terms += [(other, weight * times) for other, times in reached.items()]
        form = summed(terms)
        if loops:
            if (repetitions := _repetitions(table, state, loops)) is None:
                return None
            form = summed(
                term for nodes in repetitions for term in ring.divided(form, nodes).items()
            )
        forms[state] = form
    return forms


def _repetitions(
    table: CounterTable, state: int, loops: list[Move]
) -> list[list[tuple[int, ...]]] | None:
    """The nodes of divided differences that together take an empty loop any number of times.

    There must be one loop, which always applies, and which in the end only adds 1 to one counter.
    Its further repetitions are then one more piece of that counter, which is marked by 1.
    """
    loop, *others = loops
    if others or loop.given or table.counter_of(state, loop) is not None:
        return None
    lengths = [Length(0, (counter,)) for counter in range(len(loop.lengths))]
    found = []
    for _ in range(len(lengths) + 1):
        nodes = [nodes_of(length) for length in lengths]
        found.append(nodes)
        following = [_composed(length, lengths) for length in loop.lengths]
        for counter, (constant, pieces) in enumerate(lengths):
            longer = Length(constant + 1, pieces)
            if following == [*lengths[:counter], longer, *lengths[counter + 1 :]]:
                if counter not in loop.lengths[counter].pieces:
                    break  # It grew this time, but is not kept the next.
                return [*found, [*nodes[:counter], (ONE, *nodes[counter]), *nodes[counter + 1 :]]]
        lengths = following
    return None


def _composed(length: Length, counters: list[Length]) -> Length:
    """A length, if the counters that it adds up have these lengths themselves."""
    parts = [counters[piece] for piece in length.pieces]
    pieces = sorted(piece for part in parts for piece in part.pieces)
    return Length(length.constant + sum(part.constant for part in parts), tuple(pieces))


def _summand(ring: Ring, table: CounterTable, state: int, move: Move) -> tuple[Symbol, Polynomial]:
    symbol, _, powers, _ = departure(table, state, move)
    assert symbol is not None
    return symbol, _monomial(ring, powers)


def _monomial(ring: Ring, powers: Sequence[int]) -> Polynomial:
    return prod(map(pow, ring.generators[1:], powers), start=ring.one)


def _reaching(whole: CounterTable) -> Recursion:
    table, places = lumping(whole)
    ring = Ring(table.counters)
    arrivals: list[list[tuple[Symbol, Polynomial]]] = [[] for _ in table.runs]
    for state, moves in enumerate(table.moves):
        for move in moves:
            source, powers = arrival(table, state, move)
            arrivals[move.target].append((source, _monomial(ring, powers)))
    arities = list(map(sum, table.runs))
    unknowns = [Unknown(arities[s], int(s == 0), summed(terms)) for s, terms in enumerate(arrivals)]
    total = {plain(s, (ONE,) * arity): ring.one for s, arity in enumerate(arities) if table.ends[s]}
    origins: list[list[Section]] = [[] for _ in range(len(unknowns) + 1)]
    for state, (lump, kept) in places.items():
        counters = range(sum(whole.runs[state]))
        origins[lump].append(
            Section(state, tuple([None if c in kept else (ONE,) for c in counters]))
        )
        if whole.ends[state]:
            origins[-1].append(Section(state, ((ONE,),) * len(counters)))
    return Recursion(ring, [*unknowns, Unknown(0, None, total)], Symbol(len(unknowns)), origins)
