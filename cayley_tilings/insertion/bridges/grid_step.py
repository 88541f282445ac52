"""The insertion step seen on grids: the children of a grid."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from cayley_tilings.gridded.grid import NO_OBJECTS, Grid
from cayley_tilings.gridded.split import CACHE_SIZE, Child, child_of
from cayley_tilings.gridded.tiling import CayleyTiling, tiling_of
from cayley_tilings.insertion.bridges.state_grids import grid_of_state, state_of
from cayley_tilings.insertion.encoding.letters import EncodingName, Letter
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.graph import DEAD, StateGraph, shared_step
from cayley_tilings.insertion.states.step import State
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.family import Family

_MOST_KEPT_STATES = 20_000
_idle: dict[EncodingName, tuple[StateGraph, dict[int, Child]]] = {}


@lru_cache(maxsize=CACHE_SIZE)
def children(grid: Grid, encoding: EncodingName) -> dict[Letter, Child]:
    """The non-empty grid after each letter, for a grid whose slots are all occupied."""
    # The graph is taken out while in use, so an interruption or another thread cannot spoil it.
    graph, made = _idle.pop(encoding, (StateGraph(shared_step(encoding), None), {}))
    number = graph.number(state_of(grid, graph.step))
    found = {}
    for letter, target in graph.edges(number, graph.slots(number) + 2) if number != DEAD else ():
        if target not in made:
            made[target] = child_of_state(graph.states[target], encoding)
        found[letter] = made[target]
    if len(graph) < _MOST_KEPT_STATES:
        _idle[encoding] = graph, made
    return found


def tiling_after(
    letters: Iterable[Letter], basis: Basis, family: Family, encoding: EncodingName
) -> CayleyTiling:
    """The factored tiling that some first letters leave of a classical class."""
    step = shared_step(encoding)
    reached = step.follow(step.start(basis, family), letters)
    return tiling_of(child_of_state(reached, encoding).grid if reached else NO_OBJECTS)


def child_of_state(state: State, encoding: EncodingName) -> Child:
    return child_of(grid_of_state(state, encoding))


def in_slots(grid: Grid, encoding: EncodingName) -> Child:
    """The grid, with the maps between its cells and those that `slot_words` uses."""
    lift = 2 - grid.dimensions[1] if ENCODINGS[encoding].by_value else 0
    to_slots = {(x, y): (x, y + lift) for x, y in grid.cells}
    return Child(grid, {fine: cell for cell, fine in to_slots.items()}, to_slots)
