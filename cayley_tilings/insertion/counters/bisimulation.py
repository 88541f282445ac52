"""Counter automata that count alike state by state, once their letters are forgotten.

Without its letters a state is a sum, in `summands.py`, which says how many moves lead from each
value of its counters to each configuration. Put the states into blocks so that those of a block
have as many counters, all accept or none does, and have the same sum when every target is replaced
by its block. By induction on the number of moves, as many words of each length then finish from any
two states of a block, at equal counters.

The blocks are numbered by sorting their sums, so the numbers do not depend on those of the states.
Two automata therefore count alike if their blocks come out the same. Here the first has two moves
from the start to one state, and the second has one move to each of two states that are alike:

>>> from cayley_tilings.insertion.counters.table import CounterTable, Move
>>> def table(*rows):
...     moves = [tuple(Move(0, 0, 0, (), "f", 1, to, ()) for to in row) for row in rows]
...     return CounterTable(tuple((False,) * bool(row) for row in rows), tuple(moves))
>>> one, other = blocks_of(table([1, 1], [2], [])), blocks_of(table([1, 2], [3], [3], []))
>>> one.shape == other.shape, one.of_state, other.of_state
(True, [1, 0, 2], [1, 0, 0, 2])
"""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import sha256
from operator import add
from typing import Any, NamedTuple

from cayley_tilings.insertion.counters.summands import Summand, summands
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.support.budget import checkpoint

_Sum = tuple[tuple[Any, ...], ...]


class Blocks(NamedTuple):
    of_state: list[int]
    shape: str
    """All that the numbers of words depend on: the block of the start, and each block's sum."""

    @property
    def digest(self) -> str:
        """What a survey stores for the shape."""
        return sha256(self.shape.encode()).hexdigest()


def blocks_of(table: CounterTable, marking: EncodingName | None = None) -> Blocks:
    """With the table's encoding as `marking`, the moves that bring a new value are told apart."""
    states = range(len(table.runs))
    terms = [summands(table, state, marking) for state in states]
    kinds = [(table.accepts(state), sum(table.runs[state])) for state in states]
    block = [0] * len(states)
    while True:
        checkpoint()
        sums = [(block[state], kinds[state], _sum(terms[state], block)) for state in states]
        numbers = {one: number for number, one in enumerate(sorted(set(sums)))}
        if len(numbers) == len(set(block)):
            return Blocks(block, repr((table.is_sieved, block[0], list(numbers))))
        block = [numbers[one] for one in sums]


def _sum(terms: Sequence[Summand], block: Sequence[int]) -> _Sum:
    weights: dict[tuple[Any, ...], tuple[int, ...]] = {}
    for term in terms:
        lengths = tuple((constant, tuple(sorted(pieces))) for constant, pieces in term.lengths)
        cut = () if term.cut is None else (term.cut,)
        key = block[term.target], lengths, term.ranges, term.is_empty, term.is_marked, cut
        before = weights.get(key, (0,) * len(term.weight))
        weights[key] = tuple(map(add, before, term.weight))
    return tuple(sorted(weights.items()))
