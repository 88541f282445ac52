"""Choosing among the encodings and symmetries of a class by letting them compete.

The races count states and never seconds, so the winner is the same on every run.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import cast

from cayley_tilings.insertion.automata.minimise import NO_WORDS, Transitions, minimise, trimmed
from cayley_tilings.insertion.encoding.letters import Row
from cayley_tilings.insertion.states.graph import DEAD, StateGraph
from cayley_tilings.insertion.states.surcharge import Surcharge
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.support.progress import Progress

_HEAD_START = 128
_STATES_PER_TURN = 8
_WIDE = 200
_STEPS_PER_STATE = 5


class _Exploration:
    def __init__(self, graph: StateGraph, surcharge: Surcharge | None = None) -> None:
        self.graph, self._surcharge = graph, surcharge
        self.rows: list[Row] = []
        self.work = 0

    def advance(self, states: int) -> bool:
        """Do the work of some more states, and say whether none is left."""
        rows, graph = self.rows, self.graph
        goal = self.work + states
        while self.work < goal and len(rows) < len(graph.states):
            state, known = len(rows), len(graph.states)
            rows.append(self._row(state))
            self.work += 1
            if self._surcharge is not None:
                for new in graph.states[known:]:
                    self._surcharge.look_at(*new[1:])
            if not graph.exact:  # Its slots may grow without bound, and one row then costs more.
                met = state, *range(known, len(graph))
                self.work += sum(graph.slots(s) ** 2 * len(graph.states[s]) for s in met) // _WIDE
        return len(rows) == len(graph)

    def finished(self) -> tuple[list[Row], int]:
        """The rows and the start, without the empty states that the graph could not tell."""
        graph = self.graph
        if graph.exact:
            return self.rows, graph.start
        rows, live = trimmed(self.rows, [s for s in range(len(graph)) if not graph.slots(s)])
        return rows, graph.start if graph.start in live else DEAD

    def outlook(self) -> float:
        """Lower is more promising: the work done, weighted by how fast new states still appear."""
        return self.work * (len(self.graph) / len(self.rows)) ** 3

    def _row(self, state: int) -> Row:
        return self.graph.row(state)


class _ExplorationBySlots(_Exploration):
    """Empty moves lead on and on through empty states that the graph cannot tell. So the slots are
    bounded, and the bound is raised for as long as some word reaches it. Then none passes it: one
    more entry in the standard form of a member needs at most one more slot."""

    _most_slots = 2

    def advance(self, states: int) -> bool:
        if not super().advance(states):
            return False
        graph = self.graph
        _, live = trimmed(self.rows, [s for s in range(len(graph)) if not graph.slots(s)])
        if all(graph.slots(state) < self._most_slots for state in live):
            return True
        self._most_slots += 1
        self.rows.clear()  # The graph remembers them.
        super().advance(1)
        return False

    def _row(self, state: int) -> Row:
        return self.graph.row(state) if self.graph.slots(state) <= self._most_slots else ((), ())


def minimal_transitions(graph: StateGraph) -> Transitions:
    """The minimal automaton of a graph that is finite."""
    exploration = _Exploration(graph)
    with Progress("Building the automaton", "states") as progress:
        while not exploration.advance(_STATES_PER_TURN):
            progress.advance(_STATES_PER_TURN)
    return _minimal(*exploration.finished())


def _minimal(rows: list[Row], start: int) -> Transitions:
    return NO_WORDS if start == DEAD else minimise(rows, start)


class AutomatonRace:
    """Explores variants in turns until one is finished, which is certain if they are regular and
    classical, or have a regular classical part. An easy class is finished by the first variant
    before any other starts. The turns do not depend on how the work is sliced."""

    def __init__(self, entrants: Sequence[Variant], with_surcharge: bool = False) -> None:
        self._entrants = entrants
        self._surcharge = Surcharge(applies=True) if with_surcharge else None
        self._explorations: list[_Exploration] = []
        self.work = 0
        """The number of states expanded so far, where wide ones with adjacency count as several.
        So do those with long remainders, if there is a surcharge; it has no say in who wins."""

    def run(self, work: float | None = None) -> tuple[Variant, Transitions] | None:
        """Expand about so many more states, or as many as it takes, and return the winner and its
        automaton if there is one. A race that was won or interrupted must be thrown away."""
        stop = math.inf if work is None else self.work + work
        running = self._explorations
        with Progress("Building the automaton", "states") as progress:
            while True:
                if len(running) < len(self._entrants) and (
                    not running or running[0].work >= _HEAD_START
                ):
                    index = len(running)
                    graph = cast(StateGraph, self._entrants[index].graph())
                    kind = _ExplorationBySlots if graph.has_empty_moves else _Exploration
                    running.append(kind(graph, self._surcharge))
                else:
                    index = min(range(len(running)), key=lambda i: running[i].outlook())
                finished = running[index].advance(_STATES_PER_TURN)
                self.work = sum(exploration.work for exploration in running)
                if self._surcharge is not None:
                    self.work += self._surcharge.steps // _STEPS_PER_STATE
                if finished:
                    break
                progress.advance(_STATES_PER_TURN)
                if self.work >= stop:
                    return None
        rows, start = running[index].finished()
        running.clear()  # The states are no longer needed, and are most of the memory.
        return self._entrants[index], _minimal(rows, start)
