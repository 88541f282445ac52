"""A graph with the words of a `StateGraph`, which is quicker and smaller once states are many.

It is for counting only: its states are packed, and vertically they are not the paper's.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator, Iterator, Sequence

from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.graph import DEAD, StateGraph
from cayley_tilings.insertion.states.packing import Packing, Packings
from cayley_tilings.insertion.states.step import GROWTHS, State, Step
from cayley_tilings.insertion.states.vertical_packing import VerticalPacking
from cayley_tilings.patterns.family import UNRESTRICTED
from cayley_tilings.support.budget import checkpoint

_LEAST_LENGTH = 3000
_LEAST_HORIZONTAL_LENGTH_PER_SHAPE = 600
_EDGES_PER_IMAGE = 8
"""Learning the image of a remainder takes as long as finding so many edges."""


def is_worth_packing(graph: StateGraph) -> bool:
    """Each shape needs tables of its own. Vertically the fewer moves soon repay them, but
    horizontally only many states, or long ones, do."""
    length = sum(map(len, graph.states))
    if ENCODINGS[graph.encoding].by_value or length < _LEAST_LENGTH:
        return length >= _LEAST_LENGTH
    return length >= _LEAST_HORIZONTAL_LENGTH_PER_SHAPE * len({state[0] for state in graph.states})


class PackedGraph:
    """A move that only closes a slot is among the `fills`, since it too keeps the weight.

    Like a `StateGraph`, it is for one thread, and must be thrown away if it is interrupted.
    """

    cost_of_state = 0.4

    def __init__(self, step: Step, start: State) -> None:
        self.encoding = step.name
        self._edges = array("I", [0])
        """Rows of targets, each after its length. Tuples would take three times the room."""
        self._rows = {change: array("Q") for change in GROWTHS}
        """Where each state's row starts, or 0 if it is not yet known."""
        self._packings: list[Packing] = []
        self._codes: list[int] = []
        self._live: list[int] = []
        """The bits of each state's live moves. Equal ones share an integer from `_shared`."""
        self._shared: dict[int, int] = {}
        self._step, self._exact = step, step.relaxed(start) == start
        self._plain = StateGraph(step, None)
        kind = VerticalPacking if ENCODINGS[step.name].by_value else Packing
        self._by_layout = Packings(step, kind)
        packing = self._by_layout[start[0].layout]
        packed = None if packing is None else packing.pack(None, start[1:])
        self.start = DEAD if packed is None else self._number(*packed)

    def __len__(self) -> int:
        return len(self._codes)

    @property
    def steps(self) -> int:
        """A measure of the time that the graph has taken, the same on every run."""
        return len(self._edges) + _EDGES_PER_IMAGE * self._by_layout.images

    def slots(self, number: int) -> int:
        return self._packings[number].shape.size

    def length(self, number: int) -> int:
        """One more than the number of a state's remainders."""
        return 1 + self._codes[number].bit_count()

    def targets(self, number: int, change: int) -> Sequence[int]:
        """The states after the live moves that change the number of slots by `change`."""
        rows, edges = self._rows[change], self._edges
        if number >= len(rows):
            rows.extend([0] * (len(self) - len(rows)))
        if row := rows[number]:
            return edges[row : row + edges[row - 1]]
        if change:
            self.targets(number, change - 1)
        source, live, targets = self._packings[number], self._live[number], []
        remainders = source.unpack(self._codes[number])
        dead = ~live if self._is_classical(source) else 0
        for move, bit, to in source.open_routes(change, remainders):
            if move and not dead & move.needs and (child := to.pack(move, remainders)):
                packing, code = child
                target = packing.numbers.get(code & packing.telling)
                if target is None:
                    target = self._number(packing, code)
                if target != DEAD:
                    live |= bit
                    targets.append(target)
        self._live[number] = self._shared.setdefault(live, live)
        rows[number] = self._stored(targets)
        return targets

    def edges_of_growth(self, number: int, change: int) -> Iterator[tuple[Letter | None, int]]:
        """The move that closes a slot comes last, and has no letter."""
        targets = self.targets(number, change)
        routes, live = self._packings[number].routes[change], self._live[number]
        letters = [move.letter for move, bit, _ in routes if move and bit & live]
        return zip([*letters, None], targets, strict=False)

    def _stored(self, targets: list[int]) -> int:
        self._edges.append(len(targets))
        self._edges.fromlist(targets)
        return len(self._edges) - len(targets)

    def _is_classical(self, packing: Packing) -> bool:
        """Whether deleting points from a word of the state always leaves a word."""
        return self._exact and packing.shape.layout.family == UNRESTRICTED

    def _number(self, packing: Packing, code: int) -> int:
        # An explicit stack, since the depth grows with the number of slots.
        stack = [self._admit(packing, code)]
        while stack:
            unknown = next(stack[-1], None)
            if unknown is None:
                stack.pop()
            else:
                stack.append(self._admit(*unknown))
        return packing.numbers[code & packing.telling]

    def _admit(self, source: Packing, packed: int) -> Generator[tuple[Packing, int], None, None]:
        """Number a new state, yielding each unknown state that must be numbered first."""
        checkpoint()
        remainders, live, targets = source.unpack(packed), 0, []
        for move, bit, to in source.open_routes(-1, remainders):
            if child := to.pack(move, remainders):
                packing, code = child
                target = packing.numbers.get(code & packing.telling)
                if target is None:
                    yield child
                    target = packing.numbers[code & packing.telling]
                if target != DEAD:
                    live |= bit
                    targets.append(target)
        key, own = packed & source.telling, packed & source.own
        if not live and source.shape.size:
            if self._is_classical(source):  # It can do nothing, or only close a slot.
                source.numbers[key] = targets[0] if targets else DEAD
                return
            if not targets:  # The family or adjacency may need more than fills.
                state = self._step.minimal(source.shape, remainders)
                if self._plain.number(self._step.relaxed(state)) == DEAD:
                    source.numbers[key] = DEAD
                    return
        source.numbers[key] = len(self._codes)
        self._rows[-1].append(self._stored(targets))
        self._packings.append(source)
        self._codes.append(key if key == own else own)  # One integer takes less room than two.
        self._live.append(self._shared.setdefault(live, live))
