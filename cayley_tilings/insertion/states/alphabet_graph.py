"""The states of the alphabet encoding, numbered as they are met, with edges found on demand."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import cast

from cayley_tilings.insertion.encoding.alphabet import Alphabet, Placing
from cayley_tilings.insertion.states.alphabet import AlphabetStep
from cayley_tilings.insertion.states.graph import DEAD, shared_step
from cayley_tilings.insertion.states.step import State, Table
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.words import Bonded, Word
from cayley_tilings.series.rational.function import ZERO, RationalFunction
from cayley_tilings.series.rational.walks import walk_function
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.graphs import leading_to
from cayley_tilings.support.progress import Progress


class AlphabetGraph:
    """Like a `StateGraph`, it is for one thread, and must be thrown away if it is interrupted. In
    the Cayley family, `start` is that of the words over so many `values`."""

    cost_of_state = 1.0
    encoding = AlphabetStep.name

    def __init__(self, basis: Iterable[Word | Bonded], family: Family, values: int = 1) -> None:
        self.step = cast(AlphabetStep, shared_step(AlphabetStep))
        self._basis, self.family = tuple(basis), family
        self.states: list[State] = []
        self._numbers: dict[State | None, int] = {None: DEAD}
        self._rows: Table[int, tuple[tuple[Placing, ...], tuple[int, ...]]] = Table(self._row)
        self._placings: dict[Placing, Placing] = {}
        self.without: Table[tuple[int, int], int] = Table(
            lambda key: self._number(self.step.without(self.states[key[0]], key[1]))
        )
        """From a state and a bit set of slots, the state of its words that do not use them."""
        self.start = self.start_with(values)

    def __len__(self) -> int:
        return len(self.states)

    def start_with(self, values: int) -> int:
        return self._number(self.step.start(self._basis, self.family, values))

    def slots(self, number: int) -> int:
        size: int = self.states[number][0].size
        return size

    def values(self, number: int) -> int:
        """The number of slots without the supply."""
        old: int = self.states[number][0].layout.old
        return old.bit_length()

    def length(self, number: int) -> int:
        """One more than the number of a state's remainders."""
        return len(self.states[number])

    def accepts(self, number: int) -> bool:
        return self.step.accepts(self.states[number])

    def row(self, number: int) -> tuple[tuple[Placing, ...], tuple[int, ...]]:
        """The letters of a state, from the least value up, and their targets."""
        return self._rows[number]

    def edges(self, number: int, left: int) -> Iterable[tuple[Placing, int]]:
        """Whatever number of letters is `left` after them, since no slot needs a point."""
        return zip(*self._rows[number], strict=True)

    def targets_within(self, number: int, left: int) -> Sequence[int]:
        return self._rows[number][1] if left >= 0 else ()

    def letters_of(self, word: Word) -> list[Placing]:
        """The letters of a member, in a family whose alphabet grows."""
        state, alphabet, letters = self.start, Alphabet(), []
        for value in word:
            slot = alphabet.allowed.index(value)
            letter, state = next(edge for edge in self.edges(state, 0) if edge[0].slot == slot)
            letters.append(letter)
            alphabet.place(letter)
        return letters

    def explore(self, most_states: float) -> bool:
        """Find every edge, unless there are more states than this."""
        with Progress("Building the automaton", "states") as progress:
            for number, _ in enumerate(self.states):
                if len(self) > most_states:
                    return False
                self.row(number)
                progress.advance()
        return True

    def function(self) -> RationalFunction:
        """The generating function of the words from the start, once all is explored."""
        states = range(len(self))
        if self.start == DEAD:
            return ZERO
        return ending_anywhere([self.row(s)[1] for s in states], list(map(self.accepts, states)))

    def _number(self, state: State | None) -> int:
        number = self._numbers.setdefault(state, len(self.states))
        if state is not None and number == len(self.states):
            self.states.append(state)
        return number

    def _row(self, number: int) -> tuple[tuple[Placing, ...], tuple[int, ...]]:
        checkpoint()
        state, letters, targets = self.states[number], [], []
        for slot in range(state[0].layout.old.bit_length()):
            letter, reached = self.step.place(state, slot)
            if reached is not None:
                letters.append(self._placings.setdefault(letter, letter))
                targets.append(self._number(reached))
        return tuple(letters), tuple(targets)


def ending_anywhere(targets: Sequence[Sequence[int]], ends: Sequence[bool]) -> RationalFunction:
    """The generating function of the walks from vertex 0 that stop at any of the ends."""
    last = len(targets)
    rows = [[*row, *[last] * sum(ends[target] for target in row)] for row in targets]
    leads_on = leading_to([last], rows)
    rows = [[target for target in row if target in leads_on] for row in rows]
    longer = walk_function([*rows, []], 0, last) if 0 in leads_on else ZERO
    return longer + RationalFunction(int(ends[0]))
