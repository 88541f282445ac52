"""The non-empty states of a class, numbered as they are met, with their edges found on demand."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator

from cayley_tilings.insertion.encoding.letters import EncodingName, Letter, alphabetical
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.horizontal import HorizontalStep
from cayley_tilings.insertion.states.positions import PositionsStep
from cayley_tilings.insertion.states.step import GROWTHS, State, Step, fatal_moves
from cayley_tilings.insertion.states.vertical import VerticalStep
from cayley_tilings.patterns.family import UNRESTRICTED, Family
from cayley_tilings.patterns.words import Bonded, Word
from cayley_tilings.support.budget import checkpoint

DEAD = -1
_MOST_SHARED_ENTRIES = 300_000
_STEPS = {step.name: step for step in (VerticalStep, HorizontalStep, PositionsStep)}
_shared: dict[type[Step], Step] = {}


def shared_step(kind: EncodingName | type[Step]) -> Step:
    """The step whose tables all classes share. It is replaced once they outgrow their bound."""
    if isinstance(kind, str):
        kind = _STEPS[kind]
    step = _shared.get(kind)
    if step is None or step.entries > _MOST_SHARED_ENTRIES:
        step = _shared[kind] = kind()
    return step


class StateGraph:
    """The states that can be reached from a start and lead to at least one word.

    Where more than order matters, deleting a point can take a word out of the class, and
    emptiness has no such test. The graph is then not `exact`: it keeps every state whose relaxation
    has a word.

    A graph is for one thread at a time, and must be thrown away if its work is interrupted. The
    step's tables stay sound.
    """

    cost_of_state = 1.0
    """The time that a state takes, by which other graphs are measured."""

    def __init__(self, step: Step, start: State | None) -> None:
        self.step = step
        self.encoding = step.name
        self.has_empty_moves = ENCODINGS[step.name].has_empty_moves
        """If so, they are the only letters that add a slot."""
        self._point_growths = GROWTHS[:1] if self.has_empty_moves else GROWTHS
        self.states: list[State] = []
        self.fills: list[tuple[int, ...]] = []
        """For each state, the targets of the letters that remove a slot."""
        self._others: dict[int, dict[int, tuple[int, ...]]] = {0: {}, 1: {}, 2: {}}
        self._live: list[int] = []
        self._numbers: dict[State | None, int] = {None: DEAD}
        self._relaxations: StateGraph | None = None
        self.exact = start is None or step.relaxed(start) == start
        self.start = self.number(start)

    @classmethod
    def of_class(
        cls, basis: Iterable[Word | Bonded], encoding: EncodingName, family: Family
    ) -> StateGraph:
        step = shared_step(encoding)
        return cls(step, step.start(basis, family))

    def __len__(self) -> int:
        return len(self.states)

    def slots(self, number: int) -> int:
        size: int = self.states[number][0].size
        return size

    def length(self, number: int) -> int:
        """One more than the number of a state's remainders."""
        return len(self.states[number])

    def accepts(self, number: int) -> bool:
        return not self.slots(number)

    def number(self, state: State | None) -> int:
        """The number of a state, or `DEAD` if no word can be finished from it."""
        known = self._numbers.get(state)
        if known is not None:
            return known
        assert state is not None
        # An explicit stack, since the depth is the number of slots.
        stack = [self._admit(state)]
        while stack:
            unknown = next(stack[-1], None)
            if unknown is None:
                stack.pop()
            else:
                stack.append(self._admit(unknown))
        return self._numbers[state]

    def targets(self, number: int, change: int) -> tuple[int, ...]:
        """The states after the live letters that change the number of slots by `change`."""
        if change < 0:
            return self.fills[number]
        table = self._others[change]
        found = table.get(number)
        if found is None:
            if change:
                self.targets(number, change - 1)
            shape, *remainders = self.states[number]
            live, targets = self._live[number], []
            apply, numbers = self.step.apply, self._numbers
            # The other classes are not closed downwards, so a weaker letter tells nothing.
            dead = ~live if self.exact and shape.layout.family == UNRESTRICTED else 0
            fatal = fatal_moves(remainders)
            for move in shape.moves[change]:
                if not (fatal & move.bit or dead & move.needs):
                    child = apply(shape, remainders, move)
                    target = numbers.get(child)
                    if target is None:
                        target = self.number(child)
                    if target != DEAD:
                        live |= move.bit
                        targets.append(target)
            self._live[number] = live
            found = table[number] = tuple(targets)
        return found

    def row(self, number: int) -> tuple[tuple[Letter, ...], tuple[int, ...]]:
        """All the live letters of a state and their targets, in order of growth."""
        targets = self.fills[number]
        for change in GROWTHS[1:]:
            targets += self.targets(number, change)
        return self.states[number][0].letters[self._live[number]], targets

    def targets_within(self, number: int, most_slots: int) -> list[int]:
        """The targets of one more point that have at most so many slots."""
        changes = self._point_growths[: max(0, most_slots - self.slots(number) + 2)]
        return [target for change in changes for target in self.targets(number, change)]

    def empty_targets(self, number: int, most_slots: int) -> tuple[int, ...]:
        """The targets of empty moves that have at most so many slots."""
        if self.has_empty_moves and self.slots(number) < most_slots:
            return self.targets(number, 1)
        return ()

    def edges(self, number: int, most_slots: int) -> list[tuple[Letter, int]]:
        """The live letters by which the next point can leave at most `most_slots` slots, in
        alphabetical order."""
        edges: list[tuple[Letter, int]] = []
        for change in self._point_growths[: max(0, most_slots - self.slots(number) + 2)]:
            edges += self.edges_of_growth(number, change)
        if self.empty_targets(number, most_slots + 1):
            edges += self.edges_of_growth(number, 1)
        return sorted(edges, key=lambda edge: alphabetical(edge[0]))

    def edges_of_growth(self, number: int, change: int) -> Iterator[tuple[Letter, int]]:
        targets = self.targets(number, change)
        moves, live = self.states[number][0].moves[change], self._live[number]
        return zip([move.letter for move in moves if move.bit & live], targets, strict=True)

    def _admit(self, state: State) -> Generator[State, None, None]:
        """Decide whether a state is empty, yielding each unknown state that must be decided first.

        Deleting points from a word leaves one point in each slot, and the few that the family
        needs, so only the letters that fill a slot and the family's detour have to be tried.
        """
        checkpoint()
        numbers, apply = self._numbers, self.step.apply
        # A detour is only taken when no fill works, so a cycle of detours really is dead.
        numbers[state] = DEAD
        shape, *remainders = state
        live, targets, fatal = 0, [], fatal_moves(remainders)
        for move in shape.moves[-1]:
            child = None if fatal & move.bit else apply(shape, remainders, move)
            if child is not None:
                target = numbers.get(child)
                if target is None:
                    yield child
                    target = numbers[child]
                if target != DEAD:
                    live |= move.bit
                    targets.append(target)
        if targets or not shape.size:
            pass
        elif (relaxed := self.step.relaxed(state)) != state:
            if self._relaxations is None:
                self._relaxations = StateGraph(self.step, None)
            if self._relaxations.number(relaxed) == DEAD:
                return
        else:
            detour = self.step.detour(shape.layout)
            child = None if detour is None else self.step.follow(state, [detour])
            if child is not None and child not in numbers:
                yield child
            if numbers[child] == DEAD:
                return
        numbers[state] = len(self.states)
        self.states.append(state)
        self.fills.append(tuple(targets))
        self._live.append(live)
