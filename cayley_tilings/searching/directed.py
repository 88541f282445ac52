"""A search that works only on the tilings that one candidate specification still needs.

Most tilings have a *forced* step, such as factoring, which is always taken. The others are
*open*, and have a list of choices. Each open tiling that the root needs takes its first choice
that leads to no lost tiling, and is lost itself when it runs out of choices. A tiling that has
been met before counts as solved until it is lost, which is how recursion is found.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from comb_spec_searcher import CartesianProductStrategy

from cayley_tilings.gridded.objects import TooManyWordsError
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.searching.result import CayleySpecification
from cayley_tilings.searching.work import (
    TICKS_PER_TRACKED_CHILD,
    TICKS_PER_WORD,
    Jobs,
    ticks_to_build,
    ticks_to_examine,
)
from cayley_tilings.specifications.rules import source_of_rules
from cayley_tilings.strategies.base import rule_of
from cayley_tilings.support.budget import checkpoint

_LONGEST_FORCED_CHAIN = 150
_FIRST_WORDS = 10_000
Choices = Callable[[CayleyTiling], Iterable[Any]]


class Plan(NamedTuple):
    """What one attempt may do. A step is a strategy, or a function that lists strategies for a
    tiling, of which the first that applies is taken."""

    forced: Sequence[Any]
    fits: Callable[[CayleyTiling], bool]
    """A tiling that has no forced step and does not fit is lost."""
    slow: Sequence[Any]
    """Further forced steps, which are only worth trying on a tiling that fits."""
    choices: Choices
    """The strategies to try on an open tiling, in order."""


class Node:
    """A tiling that is not empty, with the steps that have been worked out for it."""

    __slots__ = ("steps", "tiling")

    def __init__(self, tiling: CayleyTiling) -> None:
        self.tiling = tiling
        self.steps: dict[str, Step | None] = {}


class Step(NamedTuple):
    strategy: Any
    children: tuple[Node, ...]
    """Those that are not empty."""
    same_size: tuple[bool, ...]
    """For each child, whether the parent's term of a size needs the child's term of that size."""


Solution = dict[CayleyTiling, Any]
"""The strategy of each tiling of a specification, the root first."""
_Needs = dict[Node, bool]
"""The open tilings that forced steps lead to, and whether each is needed at the same size."""


class Universe:
    """The tilings and steps that the attempts at one root share, and what they have cost."""

    def __init__(self, root: CayleyTiling) -> None:
        self.root = Node(root)
        self.ticks = 0
        self._nodes = {root: self.root}

    def __len__(self) -> int:
        return len(self._nodes)

    def first_step(self, node: Node, steps: Iterable[Any]) -> Jobs[Step | None]:
        """The first of some steps that applies."""
        for given in steps:
            self.ticks += 5
            if (name := sys.intern(repr(given))) not in node.steps:
                # A long search for members is begun again and again, so that it can be paused.
                words = _FIRST_WORDS
                while (done := (yield partial(_applied, given, node.tiling, words))) is None:
                    self.ticks += TICKS_PER_WORD * words
                    words *= 2
                ticks, strategy, children = done
                self.ticks += ticks
                nodes = tuple([self._nodes.setdefault(child, Node(child)) for child in children])
                node.steps[name] = strategy and Step(strategy, nodes, _same_size(strategy, nodes))
            if (step := node.steps[name]) is not None:
                return step
        return None

    def pay_for_leaves(self, solution: Solution) -> Jobs[None]:
        """A verified tiling with tracking is counted by further rules, which can be far more than
        those of the solution. They are worked out here, where that is charged and can be paused."""
        waiting = [(tiling, source_of_rules(step, tiling)) for tiling, step in solution.items()]
        seen = set()
        for tiling, source in waiting:
            if source and (tiling, source) not in seen:
                seen.add((tiling, source))
                rule = yield partial(source, tiling)
                self.ticks += TICKS_PER_TRACKED_CHILD * len(rule.children)
                waiting += [(child, source) for child in rule.children]


class Attempt:
    """One search of a universe by one plan."""

    def __init__(self, universe: Universe, plan: Plan) -> None:
        self._universe, self._plan = universe, plan
        self._forced: dict[Node, Step] = {}
        self._needs: dict[Node, _Needs | None] = {}
        self._untried: dict[Node, Iterator[Any]] = {}
        self._chosen: dict[Node, tuple[Step, _Needs]] = {}
        self._lost: set[Node] = set()

    def solve(self) -> Jobs[Solution | None]:
        """None if the root is lost."""
        needs = yield from self._needs_of(self._universe.root, 0)
        while needs is not None and self._lost.isdisjoint(needs):
            yield checkpoint
            needed, undecided = self._survey(needs)
            if not undecided:
                return self._solution()
            for node in undecided[: 1 + needed // 10]:
                if not (yield from self._choose(node)):
                    self._lost.add(node)
                    break
        return None

    def _survey(self, needs: _Needs) -> tuple[int, list[Node]]:
        """How many open tilings the root needs now, and those without a choice that stands."""
        needed, seen, undecided = list(needs), set(needs), []
        for node in needed:
            if (below := self._standing(node)) is None:
                undecided.append(node)
            else:
                self._universe.ticks += 1 + len(below) // 8
                needed += [other for other in below if other not in seen]
                seen.update(below)
        # The likeliest to be lost go first, since a loss can make the rest needless.
        undecided.sort(key=lambda n: (n not in self._chosen, -len(grid_of(n.tiling).cells)))
        return len(needed), undecided

    def _standing(self, node: Node) -> _Needs | None:
        chosen = self._chosen.get(node)
        return chosen[1] if chosen and self._lost.isdisjoint(chosen[1]) else None

    def _choose(self, node: Node) -> Jobs[bool]:
        if node not in self._untried:
            self._untried[node] = iter(self._plan.choices(node.tiling))
        for strategy in self._untried[node]:
            self._universe.ticks += 30
            step = yield from self._universe.first_step(node, [strategy])
            needs = None if step is None else (yield from self._needs_after(step, 0))
            if step is not None and needs is not None and not self._is_circular(node, needs):
                self._chosen[node] = step, needs
                return True
        return False

    def _needs_of(self, node: Node, depth: int) -> Jobs[_Needs | None]:
        if node not in self._needs:
            self._needs[node] = None  # Forced steps that go round in a circle prove nothing.
            fits = self._plan.fits(node.tiling)
            steps = (*self._plan.forced, *(self._plan.slow if fits else ()))
            step = yield from self._universe.first_step(node, steps)
            if step is not None and depth < _LONGEST_FORCED_CHAIN:
                self._forced[node] = step
                self._needs[node] = yield from self._needs_after(step, depth + 1)
            elif step is None and fits:
                self._needs[node] = {node: True}
        return self._needs[node]

    def _needs_after(self, step: Step, depth: int) -> Jobs[_Needs | None]:
        needs: _Needs = {}
        # The last child is the fullest, and so the first to fail.
        for child, same_size in zip(step.children[::-1], step.same_size[::-1], strict=True):
            below = yield from self._needs_of(child, depth)
            if below is None or not self._lost.isdisjoint(below):
                return None
            self._universe.ticks += 3 + len(below) // 4
            for node, same in below.items():
                needs[node] = needs.get(node, False) or (same_size and same)
        return needs

    def _is_circular(self, node: Node, needs: _Needs) -> bool:
        """Whether a term of the tiling would need itself by this one choice. Refusing it steers
        the search to rules that will pass `counting_order`."""
        stack, seen = [needs], set()
        while stack:
            for other, same_size in stack.pop().items():
                if same_size and other not in seen:
                    seen.add(other)
                    stack.append(self._standing(other) or {})
        return node in seen

    def _solution(self) -> Solution:
        nodes, solution = [self._universe.root], {}
        for node in nodes:
            if node.tiling not in solution:
                step = self._forced.get(node) or self._chosen[node][0]
                solution[node.tiling] = step.strategy
                nodes += step.children
        return solution


def specification_of(solution: Solution) -> CayleySpecification:
    rules = (rule_of(strategy, tiling) for tiling, strategy in solution.items())
    return CayleySpecification(next(iter(solution)), rules)


def _applied(given: Any, tiling: CayleyTiling, words: int) -> tuple[int, Any, list[Any]] | None:
    """The price, the strategy or None, and the children that are not empty. None if a search for
    members needs more than so many words."""
    try:
        ticks = ticks_to_examine(given, tiling, words)
        for strategy in [given] if hasattr(given, "decomposition_function") else given(tiling):
            if (children := strategy.decomposition_function(tiling)) is not None:
                ticks += ticks_to_build(strategy, children, words)
                kept = [c for c in children if not (strategy.possibly_empty and c.is_empty())]
                return ticks, strategy, kept
    except TooManyWordsError:
        return None
    return ticks, None, []


def _same_size(strategy: Any, children: Sequence[Node]) -> tuple[bool, ...]:
    if not isinstance(strategy, CartesianProductStrategy):
        return (True,) * len(children)
    # Exactly the tilings with a requirement have no empty member.
    occupied = [bool(grid_of(child.tiling).requirements) for child in children]
    return tuple(sum(occupied) == own for own in occupied)
