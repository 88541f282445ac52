"""Weighted walks on a half line with finitely many phases, as a system of equations.

From some level on, every level has the same steps. A walk from such a level is cut where it first
goes below it, and the weights of those first descents do not depend on the level.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.marked import Marked, solve_marked
from cayley_tilings.series.algebraic.marks import Marks
from cayley_tilings.series.algebraic.solver import MOST_WORK
from cayley_tilings.series.algebraic.system import Equation, System
from cayley_tilings.series.rational.components import derivable
from cayley_tilings.series.rational.function import ONE, RationalFunction
from cayley_tilings.series.rational.graphs import grouped, lumped
from cayley_tilings.support.budget import checkpoint

Position = tuple[Hashable, int]
"""A phase and a level."""
_Edge = tuple[int, int, int, bool, tuple[int, ...]]
"""A `Step` without its source, between numbered phases."""


class Step(NamedTuple):
    """From `source` at `level`, or at any higher one too if `onwards`, to `target` at that level
    plus `shift`, unless that is below 0. It weighs the product of the unknowns in `weight`."""

    source: Hashable
    target: Hashable
    shift: int
    level: int
    onwards: bool
    weight: tuple[int, ...] = ()


class Move(NamedTuple):
    """A step that weighs `times` x^`size`, and also y if it is `marked` and marks are counted.
    With several variables, `marked` has the power of each."""

    source: Hashable
    target: Hashable
    shift: int
    level: int
    onwards: bool
    times: int = 1
    marked: bool | tuple[int, ...] = False
    size: int = 1


def walk_function(
    moves: Iterable[Move], start: Position, end: Position, most_work: int = MOST_WORK
) -> RationalFunction | AlgebraicFunction:
    """The generating function of the walks from `start` to `end`.

    >>> dyck = [Move("a", "a", 1, 0, True), Move("a", "a", -1, 1, True, size=0)]
    >>> print(walk_function(dyck, ("a", 0), ("a", 0)).written("text"))
    (1 - sqrt(1 - 4x))/(2x)
    """
    return solve(walk_system(moves, start, end), most_work)


def marked_walk_function(
    moves: Iterable[Move],
    start: Position,
    end: Position,
    marks: Marks | None = None,
    most_work: int = MOST_WORK,
) -> Marked:
    """Count the walks by size (x) and by the number of marked moves (y).

    >>> motzkin = [Move(0, 0, shift, 0, True, marked=shift == 0) for shift in (-1, 0, 1)]
    >>> print(marked_walk_function(motzkin, (0, 0), (0, 0)).written("text"))
    (1 - xy - sqrt(1 - 2xy - 4x^2 + x^2y^2))/(2x^2)
    """
    marks = marks or Marks(1)
    return solve_marked(walk_system(moves, start, end, marks.values), marks, most_work)


def walk_system(
    moves: Iterable[Move], start: Position, end: Position, marks: Sequence[int] = (1,)
) -> System:
    """The system of the walks, in which unknowns 1, 2, ... are y, z, ... with these values."""
    equations: list[Equation] = [[], *map(RationalFunction, marks)]
    sizes: dict[int, int] = {}
    steps = []
    for move in moves:
        if move.size not in sizes:
            sizes[move.size] = len(equations)
            equations.append(RationalFunction([0] * move.size + [1]))
        weight: tuple[int, ...] = (sizes[move.size],) if move.size else ()
        powers = move.marked if isinstance(move.marked, tuple) else (move.marked,)
        for unknown, (mark, power) in enumerate(zip(marks, powers, strict=False), start=1):
            if mark != 1:
                weight += (unknown,) * power
        steps += [Step(*move[:5], weight)] * move.times
    equations[0] = [(add_walks(equations, steps, start, end),)]
    return System(equations)


def add_walks(
    equations: list[Equation], steps: Iterable[Step], start: Position, end: Position
) -> int:
    """Append the equations of the walks from `start` to `end`, and return their unknown.

    A walk may pass through `end` and go on. A step that is listed twice counts twice.
    """
    leaving, phases = _merge_phases(steps, start[0], end[0])
    walks = _Walks(equations, leaving, (phases[end[0]], end[1]))
    return walks.write((phases[start[0]], start[1]))


def _merge_phases(
    steps: Iterable[Step], start: Hashable, end: Hashable
) -> tuple[list[list[Any]], dict[Hashable, int]]:
    """Number the phases, giving one number to those that no walk to `end` tells apart."""
    leaving: dict[Hashable, list[tuple[Any, Hashable]]] = {end: [], start: []}
    for source, target, shift, level, onwards, weight in steps:
        if onwards or min(level, level + shift) >= 0:
            leaving.setdefault(target, [])
            kind = shift, max(level, -shift, 0), bool(onwards), tuple(sorted(weight))
            leaving.setdefault(source, []).append((kind, target))
    places = {phase: place for place, phase in enumerate(leaving)}
    rows = [grouped((kind, places[to]) for kind, to in own) for own in leaving.values()]
    numbers = dict(zip(leaving, lumped(rows, end=0)[1], strict=True))
    examples = {number: leaving[phase] for phase, number in numbers.items()}
    return [[(numbers[to], *kind) for kind, to in own] for own in examples.values()], numbers


_Place = tuple[int, int]
_Key = tuple[_Place, _Place | None]
"""The walks from a position to the end (None), or else the first descents from a height of 0 or
more to a negative one."""
_Summand = tuple[tuple[int, ...], tuple[_Key, ...]]
"""A weight, times the walks of each of some kinds."""


class _Walks:
    def __init__(self, equations: list[Equation], leaving: list[list[_Edge]], end: _Place) -> None:
        self._equations, self._leaving, self._end = equations, leaving, end
        levels = (level + (not onwards) for edges in leaving for _, _, level, onwards, _ in edges)
        self._uniform_from = max(end[1] + 1, max(levels, default=0))
        self._descents: list[set[_Place]] = [set() for _ in leaving]
        grown = True
        while grown:
            checkpoint()
            grown = False
            for phase in reversed(range(len(leaving))):
                for target, shift in {(t, s) for t, s, _, onwards, _ in leaving[phase] if onwards}:
                    if not (landings := self._landings((target, shift))) <= self._descents[phase]:
                        self._descents[phase] |= landings
                        grown = True

    def write(self, start: _Place) -> int:
        """Append the unknowns that the start needs, but for those that are 0."""
        summands = _explore((start, None), lambda key: list(self._summands(*key)))
        alive = derivable((key, keys) for key, own in summands.items() for _, keys in own)
        needed = _explore(
            (start, None), lambda key: [s for s in summands[key] if alive.issuperset(s[1])]
        )
        equations = self._equations
        one = len(equations)
        numbers = {key: number for number, key in enumerate(needed, start=one + 1)}
        equations += [ONE, *[[]] * len(needed)]
        sums: dict[tuple[tuple[int, ...], ...], int] = {}
        for key, own in needed.items():
            # A weight is multiplied once, by the sum of all that follows it.
            following = defaultdict(list)
            for weight, keys in own:
                following[weight].append(tuple(numbers[k] for k in keys) or (one,))
            equation = following.pop((), [])
            for weight, products in following.items():
                if len(products) > 1 and (whole := tuple(sorted(products))) not in sums:
                    sums[whole] = len(equations)
                    equations.append(whole)
                equation.append(weight + (products[0] if len(products) == 1 else (sums[whole],)))
            equations[numbers[key]] = equation
        return numbers[start, None]

    def _landings(self, place: _Place) -> set[_Place]:
        """Where a walk from a phase at a height can first be at a negative height."""
        landings, seen, waiting = set(), {place}, [place]
        for phase, height in waiting:
            if height < 0:
                landings.add((phase, height))
                continue
            lower = {(target, height + drop) for target, drop in self._descents[phase]} - seen
            seen |= lower
            waiting += lower
        return landings

    def _summands(self, place: _Place, goal: _Place | None) -> Iterator[_Summand]:
        phase, height = place
        openings: list[tuple[tuple[int, ...], tuple[_Key, ...], _Place]]
        if height >= (1 if goal else self._uniform_from):
            openings = [
                ((), (((phase, 0), (target, drop)),), (target, height + drop))
                for target, drop in sorted(self._descents[phase])
            ]
        else:
            openings = [
                (weight, (), (target, height + shift))
                for target, shift, level, onwards, weight in self._leaving[phase]
                if (onwards if goal else height >= level if onwards else height == level)
            ]
        if goal is None and place == self._end:
            yield (), ()
        for weight, keys, reached in openings:
            if reached == goal:
                yield weight, keys
            elif goal is None or goal in self._landings(reached):
                yield weight, (*keys, (reached, goal))


def _explore(first: _Key, expand: Callable[[_Key], list[_Summand]]) -> dict[_Key, list[_Summand]]:
    found: dict[_Key, list[_Summand]] = {}
    waiting = [first]
    for key in waiting:
        if key not in found:
            checkpoint()
            found[key] = expand(key)
            waiting += [other for _, keys in found[key] for other in keys]
    return found
