"""The minimal form of a deterministic automaton whose states all lead to acceptance."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from operator import itemgetter
from typing import NamedTuple

from cayley_tilings.insertion.encoding.letters import EMPTY_KIND, Letter, Row, alphabetical
from cayley_tilings.insertion.states.step import Table
from cayley_tilings.series.rational.function import ZERO, RationalFunction
from cayley_tilings.series.rational.walks import WalkCounts, walk_function
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.graphs import coarsest_blocks, leading_to


class Transitions(NamedTuple):
    """A minimal automaton, numbered breadth first from its start with letters in alphabetical
    order, so that equal languages give equal tables. The accepting state is the one with no
    letters, unless that is the start: then nothing is accepted."""

    letters: Sequence[tuple[Letter, ...]]
    targets: Sequence[tuple[int, ...]]

    @property
    def accepting(self) -> int | None:
        return self.targets.index(()) or None

    @property
    def has_empty_letters(self) -> bool:
        return any(x.kind == EMPTY_KIND for letters in set(self.letters) for x in letters)

    def function(self) -> RationalFunction:
        """The generating function of the accepted words, by their points."""
        end = self.accepting
        return ZERO if end is None else walk_function(self.targets_of_points(), 0, end)

    def next_points(self, state: int) -> Iterator[tuple[int, Letter, int]]:
        """Each way to the next point: a number of empty letters, the point's letter and its target.
        Empty letters make no cycle, since each adds a slot."""
        without_a_point = [(0, state)]
        for empty, source in without_a_point:
            checkpoint()
            for letter, target in zip(self.letters[source], self.targets[source], strict=True):
                if letter.kind == EMPTY_KIND:
                    without_a_point.append((empty + 1, target))
                else:
                    yield empty, letter, target

    def targets_of_points(self) -> Sequence[Sequence[int]]:
        """For each state, where its next point can lead."""
        if not self.has_empty_letters:
            return self.targets
        states = range(len(self.targets))
        return [[target for *_, target in self.next_points(state)] for state in states]


NO_WORDS = Transitions([()], [()])


class AutomatonPaths(WalkCounts):
    """The words of an automaton, counted from each state for ranking and sampling at any size. A
    size is a number of points, to which an empty letter does not add."""

    start = 0

    def __init__(self, transitions: Transitions) -> None:
        # If nothing is accepted, the end is a further state that nothing reaches.
        rows = [*transitions.targets_of_points(), ()]
        # Counts are found for what a root reaches, which must include the states that only empty
        # letters lead to.
        rows.append(range(len(transitions.targets)))
        super().__init__(rows, len(rows) - 1, transitions.accepting or 1)
        self._transitions = transitions

    def total(self, size: int) -> int:
        self.reach(size)
        return self.count([0], size)

    def edges(self, state: int, left: int) -> Iterable[tuple[Letter, int]]:
        return zip(self._transitions.letters[state], self._transitions.targets[state], strict=True)


def minimise(rows: Sequence[Row], start: int) -> Transitions:
    """Merge equivalent states. States with the same letters must list them in the same order."""
    signatures = [itemgetter(state, *targets) for state, (_, targets) in enumerate(rows)]
    block = coarsest_blocks([letters for letters, _ in rows], signatures)
    in_order = Table(_alphabetical_order)
    numbers = {block[start]: 0}
    representatives = [start]
    all_letters, all_targets = [], []
    for state in representatives:
        checkpoint()
        letters, targets = rows[state]
        letters, order = in_order[letters]
        renumbered = []
        for index in order:
            target = targets[index]
            number = numbers.get(block[target])
            if number is None:
                number = numbers[block[target]] = len(representatives)
                representatives.append(target)
            renumbered.append(number)
        all_letters.append(letters)
        all_targets.append(tuple(renumbered))
    return Transitions(all_letters, all_targets)


def trimmed(rows: Sequence[Row], ends: Iterable[int]) -> tuple[list[Row], set[int]]:
    """The rows without the edges that cannot lead to an end, and the states that can. A target
    that has no row yet leads nowhere."""
    live = leading_to(ends, [targets for _, targets in rows])
    kept: list[Row] = []
    for letters, targets in rows:
        leads_on = [target in live for target in targets]
        kept.append((tuple(compress(letters, leads_on)), tuple(compress(targets, leads_on))))
    return kept, live


def _alphabetical_order(letters: tuple[Letter, ...]) -> tuple[tuple[Letter, ...], list[int]]:
    order = sorted(range(len(letters)), key=lambda index: alphabetical(letters[index]))
    return tuple([letters[index] for index in order]), order
