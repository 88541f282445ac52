"""COUNTING. From here on the letters are forgotten, and only the numbers of paths matter.

A CONFIGURATION is a state with values for its counters. Each move gives one edge for each slot of
its run to which it applies. The term a(n), for n >= 1, is the number of paths with n points from
the start to a state that ends.

If the claim is SIEVED, the paths from the start with its counter at j are the w(n, j) words over j
letters. Those that use all of k letters number the sum of (-1)^(k - j) C(k, j) w(n, j) over j, and
a(n) is the sum of that over k, up to any bound that is at least n.

An automaton FILLS ITS SLOTS if it ends only with no slot, each point removes at most one slot, and
each empty move adds one. Then a path with n points to come has at most n slots. That is required
if there are empty moves, since it makes the number of paths finite.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from math import comb
from typing import NamedTuple

from cayley_tilings.checker.claim import ONE_SLOT, Claim, Move, State, variables
from cayley_tilings.checker.reading import require

Configuration = tuple[int, tuple[int, ...]]
Sizes = list[tuple[int, list[str]]]
"""For each counter of a state, a constant and the free variables that are added to it."""


class Transfer(NamedTuple):
    """A move, as one edge for each way to give positive values to some FREE variables."""

    source: int
    target: int
    points: int
    old: Sizes
    new: Sizes


def counters_of(state: State) -> list[str]:
    return [name for name in state.runs if name != ONE_SLOT]


def free_in(sizes: Sizes) -> list[str]:
    return sorted(name for _, names in sizes for name in names)


def transfer(claim: Claim, source: int, move: Move) -> Transfer:
    def size(constant: int, names: list[str]) -> tuple[int, list[str]]:
        fixed = sum(move.when.get(name, 0) for name in names)
        return constant + fixed, [name for name in names if name not in move.when]

    state = claim.states[source]
    old = [
        size(1, ["before", "after"]) if name == state.runs[move.run] else size(0, [name])
        for name in counters_of(state)
    ]
    new = [size(*length) for length in move.lengths]
    fits = len(new) == len(counters_of(claim.states[move.target]))
    fits = fits and all(constant or names for constant, names in new)
    fits = fits and len(set(free_in(new))) == len(free_in(new))
    require(fits, f"a move of state {source} does not share out its slots among the counters")
    return Transfer(source, move.target, move.points, old, new)


class Paths:
    """The automaton of a claim, with the terms that have been counted so far."""

    def __init__(self, claim: Claim, tick: Callable[[], object]) -> None:
        self.claim, self.states, self.tick = claim, claim.states, tick
        self.arities = [len(counters_of(state)) for state in self.states]
        self.transfers = [
            [transfer(claim, source, move) for move in state.moves]
            for source, state in enumerate(self.states)
        ]
        moves = [move for row in self.transfers for move in row]
        self.has_empty_moves = any(move.points == 0 for move in moves)
        self.fills_its_slots = all(map(self.keeps_slots, moves)) and not any(
            state.ends and state.runs for state in self.states
        )
        require(self.fills_its_slots or not self.has_empty_moves, "empty moves might never end")
        require(self.arities[0] == 1 or not claim.is_sieved, "state 0 must have one counter")
        self.known: list[int] = []

    def slots(self, configuration: Configuration) -> int:
        state, values = configuration
        return len(self.states[state].runs) - len(values) + sum(values)

    def keeps_slots(self, move: Transfer) -> bool:
        old = self.slots((move.source, tuple(constant for constant, _ in move.old)))
        new = self.slots((move.target, tuple(constant for constant, _ in move.new)))
        is_enough = new >= old - 1 if move.points else new == old + 1
        return is_enough and free_in(move.old) == free_in(move.new)

    def edges(self, configuration: Configuration) -> Counter[tuple[Configuration, int]]:
        """How many edges lead to each configuration, with each number of points."""
        state = self.states[configuration[0]]
        size = dict(zip(counters_of(state), configuration[1], strict=True))
        found: Counter[tuple[Configuration, int]] = Counter()
        for move in state.moves:
            length, names = size.get(state.runs[move.run], 1), variables(state.runs, move.run)
            for before in range(length):
                value = {**size, "before": before, "after": length - 1 - before}
                if all(value[x] == move.when[x] if x in move.when else value[x] for x in names):
                    sums = [c + sum(value[x] for x in added) for c, added in move.lengths]
                    found[(move.target, tuple(sums)), move.points] += 1
        return found

    def starts(self, most: int) -> dict[Configuration, int]:
        """With their weights, for sizes up to `most`."""
        if not self.claim.is_sieved:
            return {(0, (1,) * self.arities[0]): 1}
        return {
            (0, (j,)): sum((-1) ** (k - j) * comb(k, j) for k in range(j, most + 1))
            for j in range(1, most + 1)
        }

    def count(self, most: int) -> list[int]:
        """The terms of sizes 0 to `most`. Paths are grouped by their points and then by their
        slots, so that every edge leads to a later group."""
        groups: defaultdict[tuple[int, int], Counter[Configuration]] = defaultdict(Counter)
        edges: dict[Configuration, list[tuple[Configuration, int, int, int]]] = {}
        for start, weight in self.starts(most).items():
            groups[0, self.slots(start)][start] = weight
        terms = [0] * (most + 1)
        while groups:
            size, _ = first = min(groups)
            for source, ways in groups.pop(first).items():
                self.tick()
                if self.states[source[0]].ends:
                    terms[size] += ways
                if source not in edges and size < most:
                    found = self.edges(source).items()
                    edges[source] = [(to, points, self.slots(to), n) for (to, points), n in found]
                for target, points, slots, times in edges.get(source, ()):
                    if size + points + (slots if self.fills_its_slots else 0) <= most:
                        groups[size + points, slots][target] += ways * times
        return [self.claim.empty_words, *terms[1:]]

    def terms(self, length: int) -> list[int]:
        """The first so many."""
        if len(self.known) < length:
            self.known = self.count(length - 1)
        return self.known[:length]
