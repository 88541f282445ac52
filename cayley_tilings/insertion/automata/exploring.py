"""Questions about classes with adjacency that no theorem answers, put to their states.

Each gets a fixed amount of work, and has the answer None if that does not settle it.
"""

from __future__ import annotations

import heapq
from typing import Any

from cayley_tilings.insertion.automata.minimise import trimmed
from cayley_tilings.insertion.encoding.letters import Row
from cayley_tilings.insertion.states.alphabet_graph import AlphabetGraph
from cayley_tilings.insertion.states.alphabet_merging import WordCounter
from cayley_tilings.insertion.states.graph import DEAD, StateGraph
from cayley_tilings.insertion.states.merging import TermCounter
from cayley_tilings.insertion.states.step import State
from cayley_tilings.series.rational.components import strong_components
from cayley_tilings.support.budget import checkpoint

_MOST_STATES = 10_000
_MOST_SLOTS = 24


def has_finitely_many_words(graph: StateGraph | AlphabetGraph, has_prefixes: bool) -> bool | None:
    """A cycle on the way to a word gives infinitely many. If the class `has_prefixes` of its
    members, one size without a member ends it."""
    if graph.start == DEAD:
        return True
    counter = TermCounter(graph) if isinstance(graph, StateGraph) else WordCounter(graph)
    for most_slots in range(1, _MOST_SLOTS + 1):
        rows, is_whole = _rows_within(graph, most_slots)
        rows, _ = trimmed(rows, list(filter(graph.accepts, range(len(rows)))))
        successors = [targets for _, targets in rows]
        for first, *others in strong_components(successors, graph.start):
            if others or first in successors[first]:
                return False
        if is_whole or (has_prefixes and not counter.next_term()):
            return True
        if len(graph) > _MOST_STATES:
            break
    return None


def _rows_within(graph: Any, most_slots: int) -> tuple[list[Row], bool]:
    """The edges among the states with at most so many slots, and whether those are all."""
    found: dict[int, Row] = {}
    waiting = [graph.start]
    while waiting and len(graph) <= _MOST_STATES:
        state = waiting.pop()
        if state not in found and graph.slots(state) <= most_slots:
            checkpoint()
            found[state] = graph.row(state)
            waiting += found[state][1]
    reached = {graph.start}.union(*[targets for _, targets in found.values()])
    is_whole = not waiting and reached <= found.keys()
    return [found.get(state, ((), ())) for state in range(len(graph))], is_whole


def has_only_words_of(graph: StateGraph, start: State | None) -> bool | None:
    """Whether every word of the graph is also a word from another state of the same step.

    The two are followed together, short words first. The other's state is None once it has failed.
    """
    if graph.start == DEAD:
        return True
    seen = {(graph.start, start)}
    waiting = [(1, 0, graph.start, start)]
    while waiting and len(seen) < _MOST_STATES:
        least_size, _, state, other = heapq.heappop(waiting)
        if graph.slots(state) > _MOST_SLOTS:
            return None
        if not graph.slots(state) and other is None:
            return False
        for letter, target in zip(*graph.row(state), strict=True):
            pair = target, graph.step.follow(other, [letter])
            if pair not in seen:
                seen.add(pair)
                size = least_size + 1 + graph.slots(target) - graph.slots(state)
                heapq.heappush(waiting, (size, len(seen), *pair))
    return None if waiting else True
