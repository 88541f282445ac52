"""The catalytic equations of a counter automaton.

The function of a state counts the words that reach it: x marks their points, and a counter whose
value is k is marked by the (k - 1)-th power of its variable.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress
from math import factorial, prod
from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx

from cayley_tilings.insertion.counters.arrivals import arrival
from cayley_tilings.insertion.counters.table import CounterTable, Move
from cayley_tilings.series import notation
from cayley_tilings.series.differential.forms import ONE, ZERO, halves
from cayley_tilings.support.budget import checkpoint

VARIABLES = "uvwst"
_RING = fmpz_mpoly_ctx.get(("x", *VARIABLES), "lex")
_X, *_MARKS = _RING.gens()
_ZERO, _ONE = _RING.constant(0), _RING.constant(1)
_NAME_OF_NODE = {ZERO: "0", ONE: "1", **dict(enumerate(VARIABLES, start=1))}
_VALUE_OF_NODE = {ZERO: _ZERO, ONE: _ONE, **dict(enumerate(_MARKS, start=1))}

Reading = tuple[int, str]
"""How often a variable is differentiated, and what is then put in its place."""
_Fraction = tuple[Any, Any]


class Equation(NamedTuple):
    """The function of a state, or F if `state` is None, is a constant plus multiples of the
    functions of states, each with a reading for every counter."""

    state: int | None
    constant: _Fraction
    terms: dict[tuple[int, tuple[Reading, ...]], _Fraction]


def system(table: CounterTable, empty_words: int) -> list[Equation]:
    """First F(x), and then the function of each state."""
    found = [Equation(state, (_ZERO, _ONE), {}) for state in range(len(table.runs))]
    found[0] = Equation(0, (_ONE, _ONE), {})
    # Over an alphabet the empty word ends at the start, so it is counted there.
    whole = Equation(None, (_ZERO if table.ends else _RING.constant(empty_words), _ONE), {})
    if table.accepting is None:
        found.append(whole)
    else:
        found[table.accepting] = whole
    if table.is_sieved:  # A word over k values weighs 1/2^(k + 1), and k = 0 has the empty word.
        found[0] = Equation(0, (_ONE, 4 - 2 * _MARKS[0]), {})
        found[-1] = Equation(None, (_ONE, 2 * _ONE), whole.terms)
    for state in compress(range(len(table.runs)), table.ends):
        whole.terms[state, ((0, "1"),) * sum(table.runs[state])] = _ONE, _ONE
    for state, moves in enumerate(table.moves):
        checkpoint()
        for move in moves:
            for readings, top, bottom in _terms(table, state, move):
                notation.add_quotient(found[move.target].terms, (state, readings), top, bottom)
    return sorted(found, key=lambda equation: equation.state is not None)


def _terms(
    table: CounterTable, state: int, move: Move
) -> Iterator[tuple[tuple[Reading, ...], Any, Any]]:
    """A move's divided difference, written out as quotients of values and derivatives."""
    source, powers = arrival(table, state, move)
    waiting = [(source, prod(map(pow, _MARKS, powers), start=_X**move.size), _ONE)]
    while waiting:
        symbol, top, bottom = waiting.pop()
        if (split := halves(symbol)) is None:
            places = [_NAME_OF_NODE[node] for node in symbol.places]
            readings = tuple(zip(symbol.orders, places, strict=True))
            yield readings, top, bottom * prod(map(factorial, symbol.orders))
        else:
            upper, lower, p, q = split
            bottom *= _VALUE_OF_NODE[p] - _VALUE_OF_NODE[q]
            waiting += [(lower, -top, bottom), (upper, top, bottom)]
