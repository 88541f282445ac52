"""The one equation of a move: what it adds to the function of the words that reach its target."""

from __future__ import annotations

from typing import NamedTuple

from cayley_tilings.insertion.counters.table import AFTER, BEFORE, CounterTable, Move
from cayley_tilings.series.differential.forms import ONE, ZERO, Symbol


class Arrival(NamedTuple):
    """A divided difference of the source's function, times these powers of u, v, ..."""

    source: Symbol
    powers: tuple[int, ...]


def arrival(table: CounterTable, state: int, move: Move) -> Arrival:
    """A counter whose value is k is marked by the (k - 1)-th power of its variable, and so is each
    piece, by the variable of the counter that it joins, or by 1 if it is closed. A counter's nodes
    are the marks of its pieces, and a zero for each of its slots that is in no piece."""
    marks: dict[int, int] = {}
    for variable, (_, pieces) in enumerate(move.lengths, start=1):
        marks.update(dict.fromkeys(pieces, variable))
    own = table.counter_of(state, move)
    sides = [side for side, size in ((BEFORE, move.before), (AFTER, move.after)) if size is None]
    nodes = []
    for counter, (least, onwards) in enumerate(table.ranges(state, move)):
        free = []
        if onwards:
            free = [marks.get(piece, ONE) for piece in (sides if counter == own else [counter])]
        nodes.append(tuple(sorted([*[ZERO] * (least - len(free)), *free])))
    powers = [constant + len(pieces) - 1 for constant, pieces in move.lengths]
    return Arrival(Symbol(state, tuple(nodes)), tuple(powers))
