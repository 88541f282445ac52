"""The obstructions behind an automaton's states, which minimising it has thrown away."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from cayley_tilings.insertion.counters.closure import ANY
from cayley_tilings.insertion.counters.closure import Node as Node
from cayley_tilings.insertion.counters.race import entrants
from cayley_tilings.insertion.counters.table import CounterTable, Move
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.graph import DEAD
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.support.budget import checkpoint


class Placed(NamedTuple):
    """A node, with the state of the smallest automaton that it went into."""

    node: Node
    owner: int | None
    """None if it was dropped, because it finishes no word."""
    following: list[int]
    """The node that each move of its owner leads to."""
    dead_ends: list[Move]


def nodes_of_automaton(variant: Variant, table: CounterTable) -> Iterator[Node]:
    """Empty moves lead to ever more states that finish no word. The checker needs only those with
    at most one slot more than the table has."""
    graph = variant.graph()
    if graph.start == DEAD:
        return
    has_empty_moves = ENCODINGS[variant.encoding].has_empty_moves
    most_slots = 1 + max(map(len, table.runs)) if has_empty_moves else math.inf
    order, numbers = [graph.start], {graph.start: 0}
    for number in order:
        checkpoint()
        moves = []
        for letter, target in zip(*graph.row(number), strict=True):
            if graph.slots(target) > most_slots:
                continue
            if numbers.setdefault(target, len(order)) == len(order):
                order.append(target)
            moves.append(
                Move(letter.slot - 1, 0, 0, (), letter.kind, letter.flag, numbers[target], ())
            )
        yield Node(graph.states[number], (1,) * graph.slots(number), moves)


def nodes_of_counter_automaton(variant: Variant) -> Iterator[Node]:
    """The variant must be one that has closed before."""
    [(_, closure)] = entrants([variant])
    while not closure.is_closed:
        assert not closure.is_too_dear
        checkpoint()
        closure.advance()
    yield from closure.walk()


def placed(nodes: Iterator[Node], table: CounterTable) -> Iterator[Placed]:
    """Follow the nodes, each of which is reached from an earlier one, and the table together."""
    owners = {0: 0}
    for number, node in enumerate(nodes):
        owner = owners.get(number)
        unmatched = {move._replace(target=0): move for move in node.moves}
        following = []
        for move in () if owner is None else table.moves[owner]:
            following.append(unmatched.pop(move._replace(target=0)).target)
            owners[following[-1]] = move.target
        yield Placed(node, owner, following, list(unmatched.values()))


def widths(node: Node) -> list[int]:
    """For each run, how many runs of the table it is. A fixed run is written slot by slot."""
    return [1 if length == ANY else int(length) for length in node.lengths]
