"""The insertion step seen on grids: the children of a grid, and the maps of its members."""

from __future__ import annotations

from functools import lru_cache

from cayley_tilings.encoding.graph import DEAD, StateGraph, shared_step
from cayley_tilings.encoding.letters import KINDS, EncodingName, Letter, growth, sides
from cayley_tilings.encoding.state_grids import grid_of_state, state_of
from cayley_tilings.encoding.step import State
from cayley_tilings.gridded.grid import Grid
from cayley_tilings.gridded.patterns import Gridded
from cayley_tilings.gridded.split import CACHE_SIZE, Child, child_of
from cayley_tilings.patterns.words import standardise

_MOST_KEPT_STATES = 20_000
_idle: dict[EncodingName, tuple[StateGraph, dict[int, Child]]] = {}


@lru_cache(maxsize=CACHE_SIZE)
def children(grid: Grid, encoding: EncodingName) -> dict[Letter, Child]:
    """The non-empty grid after each letter, for a grid whose slots are all occupied."""
    # The graph is taken out while in use, so an interruption or another thread cannot spoil it.
    graph, made = _idle.pop(encoding, None) or (StateGraph(shared_step(encoding), None), {})
    number = graph.number(state_of(grid, graph.step))
    found = {}
    for letter, target in graph.edges(number, graph.slots(number) + 2) if number != DEAD else ():
        if target not in made:
            made[target] = child_of_state(graph.states[target], encoding)
        found[letter] = made[target]
    if len(graph) < _MOST_KEPT_STATES:
        _idle[encoding] = graph, made
    return found


def child_of_state(state: State, encoding: EncodingName) -> Child:
    return child_of(grid_of_state(state, encoding))


def remove_first_point(grid: Grid, encoding: EncodingName, word: Gridded) -> tuple[Letter, Gridded]:
    """A member's first letter, and its other points as a member of that letter's child."""
    values, cells = word
    vertical = encoding == "vertical"
    first = values.index(0) if vertical else 0
    slot = cells[first][not vertical]
    # Where each other point lies along the slots: before (-1), at (0) or after (1) the first.
    others = [
        (value, cell[not vertical], _sign(index - first if vertical else value - values[first]))
        for index, (value, cell) in enumerate(zip(values, cells, strict=True))
        if index != first
    ]
    pieces = sorted({side for _, at, side in others if at == slot})
    flag = cells[first][1] == grid.dimensions[1] - 1 if vertical else 0 in pieces
    letter = Letter(KINDS[encoding][2 * (-1 in pieces) + (1 in pieces)], slot + 1, int(flag))
    fine = []
    for value, at, side in others:
        at += pieces.index(side) if at == slot else (at > slot) * (len(pieces) - 1)
        fine.append((at, int(value > 0)) if vertical else (0, at))
    rest = standardise(value for value, _, _ in others), tuple(fine)
    return letter, children(grid, encoding)[letter].to_child(rest)


def restore_first_point(grid: Grid, encoding: EncodingName, letter: Letter, rest: Gridded) -> Gridded:
    """The inverse of `remove_first_point`."""
    values, fine = children(grid, encoding)[letter].from_child(rest)
    slot, before = letter.slot - 1, sides(letter)[0]
    change = growth(letter, encoding)

    def undivided(at: int) -> int:
        return at if at < slot else max(slot, at - change)

    if encoding == "horizontal":
        value = len({v for v, (_, row) in zip(values, fine, strict=True) if row < slot + before})
        lifted = values if letter.flag else [v + (v >= value) for v in values]
        return (value, *lifted), ((0, slot), *((0, undivided(row)) for _, row in fine))
    top = grid.dimensions[1] - 1
    rows = (top if letter.flag else 0, top)
    lifted = values if any(row == 0 for _, row in fine) else [v + 1 for v in values]
    cells = [(undivided(column), rows[row]) for column, row in fine]
    index = sum(column < slot + before for column, _ in fine)
    return (
        (*lifted[:index], 0, *lifted[index:]),
        (*cells[:index], (slot, rows[0]), *cells[index:]),
    )


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)
