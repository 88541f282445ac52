"""The rules of a grammar with counters.

Its states are those of a counter automaton, except that a run may also be a *stand-in* for hidden
slots. The *paths* of a state go from it to an *exit*: a state in which the hidden slots are needed
again, or one with no slots. A state that is no exit has one of two kinds of rule.

- It has *moves*, as in a counter automaton. A path is a letter and then a path of its target.
  A move of the kind `WAIT` reads no letter. It says that the next letter, which has its flag, goes
  into the slots behind the stand-in that is its run, and it leads to an exit.
- It is a *call*. A path is a path of its *window*, and then a path of the state to which it
  *returns* from the window's exit.

For example, the permutations that avoid 1342 have a state with a slots and then b frozen ones. Its
window W(a) has a slots and a stand-in, and leaves by the exit that is only the stand-in. The call
returns from there to the state with b slots.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, Protocol

from cayley_tilings.insertion.counters.table import WAIT, Configuration, Length, Move
from cayley_tilings.insertion.encoding.letters import Letter

SLOT, COUNTER, STAND_IN = "slot", "counter", "stand-in"


class Jump(NamedTuple):
    """A state, and its counters as sums of the counters that are known."""

    target: int
    lengths: tuple[Length, ...]

    def at(self, values: Sequence[int]) -> Configuration:
        piece = values.__getitem__
        return self.target, tuple([c + sum(map(piece, pieces)) for c, pieces in self.lengths])


class Call(NamedTuple):
    window: Jump
    hidden: tuple[range, ...]
    """For each stand-in of the window, the runs of the calling state that it hides."""


class Rules(Protocol):
    """What counting needs. The rules may be worked out as they are asked for."""

    @property
    def start(self) -> int | None:
        """A state with one run, which starts as one slot; None if no word has a point."""

    def runs_of(self, state: int) -> Sequence[str]: ...
    def is_exit(self, state: int) -> bool: ...
    def moves_of(self, state: int) -> Sequence[Move]: ...
    def call_of(self, state: int) -> Call | None: ...
    def return_of(self, state: int, end: int) -> Jump | None:
        """The exit's counters are numbered after those of the call. None if no word is left."""


class GrammarTable(NamedTuple):
    """Finitely many rules. State 0 is the start, and each state has a path."""

    runs: tuple[tuple[str, ...], ...]
    moves: tuple[tuple[Move, ...], ...]
    calls: tuple[Call | None, ...]
    returns: tuple[Mapping[int, Jump], ...]
    """For a call, by the exit of its window."""
    exits: tuple[tuple[int, ...], ...]
    """Those at which the paths of each state may end. An exit has only itself."""

    @property
    def start(self) -> int | None:
        return 0 if self.runs else None

    @property
    def counters(self) -> int:
        return max((runs.count(COUNTER) for runs in self.runs), default=0)

    @property
    def has_calls(self) -> bool:
        return any(self.calls)

    def runs_of(self, state: int) -> Sequence[str]:
        return self.runs[state]

    def is_exit(self, state: int) -> bool:
        return self.exits[state] == (state,)

    def moves_of(self, state: int) -> Sequence[Move]:
        return self.moves[state]

    def call_of(self, state: int) -> Call | None:
        return self.calls[state]

    def return_of(self, state: int, end: int) -> Jump | None:
        return self.returns[state].get(end)


def sizes_of(runs: Sequence[str], values: Sequence[int], hidden: Sequence[int] = ()) -> list[int]:
    """The slots in each run. A stand-in counts as 1 unless its `hidden` slots are given."""
    given = {SLOT: iter(()), COUNTER: iter(values), STAND_IN: iter(hidden)}
    return [next(given[run], 1) for run in runs]


def edges(
    rules: Rules, source: Configuration, hidden: Sequence[int] = ()
) -> Iterator[tuple[Letter, Configuration]]:
    """The letters of a state that has moves, each with the configuration that it leads to."""
    state, values = source
    sizes = sizes_of(rules.runs_of(state), values, hidden)
    for move in rules.moves_of(state):
        size = 1 if move.kind == WAIT else sizes[move.run]
        first, jump = sum(sizes[: move.run]), Jump(move.target, move.lengths)
        for before in move.offsets(size):
            letter = Letter(move.kind, first + 1 + before, move.flag)
            yield letter, jump.at((*values, size - 1 - before, before))
