"""Listing, ranking and unranking the words of a size, in alphabetical order of their letters."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Protocol

from cayley_tilings.insertion.encoding.records import EMPTY_KIND
from cayley_tilings.insertion.states.alphabet_graph import AlphabetGraph
from cayley_tilings.insertion.states.graph import DEAD, StateGraph
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.progress import Progress

Letter = Any
"""A letter of any encoding."""


class Paths(Protocol):
    """A deterministic automaton that knows how many words of each length leave each state."""

    start: int

    def total(self, size: int) -> int:
        """The number of words of a positive size. Call it before the other methods."""

    def edges(self, state: int, left: int) -> Iterable[tuple[Letter, int]]:
        """In alphabetical order, at least those edges that start a word of length `left`."""

    def count(self, states: Sequence[int], left: int) -> int:
        """The number of words of a length from any of the states."""


class MergedPaths:
    """For any class, from the states that words of the size pass through."""

    def __init__(self, graph: StateGraph | AlphabetGraph) -> None:
        self.graph = graph
        self.start = graph.start
        self._counts: defaultdict[int, dict[int, int]] = defaultdict(dict)

    def total(self, size: int) -> int:
        if self.start == DEAD:
            return 0
        graph, counts = self.graph, self._counts
        levels = [self._uncounted({self.start}, size)]
        with Progress("Merging states", "states") as progress:
            while levels[-1]:
                left = size - len(levels) + 1
                reached: set[int] = set()
                for state in levels[-1]:
                    reached.update(graph.targets_within(state, left - 1))
                    progress.advance()
                levels.append(self._uncounted(reached, left - 1))
            for left, level in enumerate(reversed(levels), start=size - len(levels) + 1):
                for state in level:
                    longer = self.count(graph.targets_within(state, left - 1), left - 1)
                    longer += self.count(self._empty_targets(state, left), left)
                    counts[left][state] = longer if left else int(graph.accepts(state))
                checkpoint()
        return counts[size][self.start]

    def edges(self, state: int, left: int) -> Iterable[tuple[Letter, int]]:
        return self.graph.edges(state, left - 1)

    def count(self, states: Sequence[int], left: int) -> int:
        return sum(map(self._counts[left].__getitem__, states))

    def _uncounted(self, states: set[int], left: int) -> list[int]:
        """Those of the states, and of the targets of their empty moves, that have no count yet for
        a length. An empty move adds a slot, so its target comes before its source."""
        found = list(states - self._counts[left].keys())
        for state in found:
            for target in self._empty_targets(state, left):
                if target not in states and target not in self._counts[left]:
                    states.add(target)
                    found.append(target)
        return sorted(found, key=self.graph.slots, reverse=True)

    def _empty_targets(self, state: int, left: int) -> Sequence[int]:
        graph = self.graph
        return graph.empty_targets(state, left) if isinstance(graph, StateGraph) else ()


def unrank(paths: Paths, size: int, index: int) -> list[Letter]:
    """The word of a size that has `index` words before it, which must be below their total."""
    state, left, letters = paths.start, size, []
    while left:
        checkpoint()
        *others, chosen = paths.edges(state, left)
        for edge in others:
            below = paths.count([edge[1]], left - _points(edge[0]))
            if index < below:
                chosen = edge
                break
            index -= below
        letters.append(chosen[0])
        state, left = chosen[1], left - _points(chosen[0])
    return letters


def _points(letter: Letter) -> int:
    return 0 if letter[0] == EMPTY_KIND else 1


def rank(paths: Paths, letters: Sequence[Letter]) -> int:
    """The number of words of the same size before an accepted word without empty moves."""
    state, index = paths.start, 0
    for done, letter in enumerate(letters):
        checkpoint()
        left, earlier = len(letters) - done, []
        for candidate, target in paths.edges(state, left):
            if candidate == letter:
                state = target
                break
            earlier.append(target)
        index += paths.count(earlier, left - 1)
    return index


def words(graph: StateGraph | AlphabetGraph, size: int) -> Iterator[list[Letter]]:
    """The words of a positive size, lazily, in a graph without empty moves. Nothing is counted
    first; dead ends are remembered."""
    if graph.start == DEAD:
        return
    edges: dict[tuple[int, int], list[tuple[Letter, int]]] = {}
    barren: set[tuple[int, int]] = set()
    letters: list[Letter] = []
    found = 0
    stack = [(graph.start, found, iter(graph.edges(graph.start, size - 1)))]
    while stack:
        checkpoint()
        state, found_before, rest = stack[-1]
        left = size - len(stack)
        for letter, target in rest:
            if left == 0:
                if graph.accepts(target):
                    found += 1
                    yield [*letters, letter]
            elif (target, left) not in barren:
                if (target, left) not in edges:
                    edges[target, left] = list(graph.edges(target, left - 1))
                letters.append(letter)
                stack.append((target, found, iter(edges[target, left])))
                break
        else:
            if found == found_before:
                barren.add((state, left + 1))
            stack.pop()
            del letters[-1:]
