"""The insertion step on runs of exchangeable slots, for every length of the runs at once.

A *type* is a state in which each slot stands for a run of one or more slots: its remainders hold
however their parts are spread over the run. A letter only tells apart the slots before its own, its
own, and those after it, so the step on at most three stand-ins for the run is the step for all.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from cayley_tilings.insertion.counters.fusing import Obstructions
from cayley_tilings.insertion.counters.spread import StepOnRuns, moved
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, NO_WORDS
from cayley_tilings.insertion.states.step import GROWTHS, Layout, State, divide
from cayley_tilings.insertion.states.surcharge import Surcharge
from cayley_tilings.patterns.family import UNRESTRICTED

NEW = -3
Bounds = tuple[float, ...]
"""For each run or piece, a length that it does not exceed."""
Fusion = Literal["exchangeable", "alike", "lone"]
"""Which slots make a run. Release 0.2.0 fused only alike ones, with or without knowing which
repeating slots are `lone`, and its stored automata are checked by closing them in the same way."""


class Type(NamedTuple):
    state: State
    lone: int = 0
    """The bit set of the runs that are known to be one repeating slot, and so to hold one value."""


class Outcome(NamedTuple):
    """What a letter makes of a type. Each run of the target is a sum of pieces: the number of an
    old run, `BEFORE` or `AFTER` for what is left of the letter's own run, or `NEW` for one slot.
    In an alphabet some pieces may be `closed`, and there `NEW` is the letter's own slot."""

    kind: str
    flag: int
    target: Type
    pieces: tuple[tuple[int, ...], ...]
    closed: tuple[int, ...] = ()


def pieces_beside(run: int, before: bool, after: bool, runs: int) -> tuple[list[int], list[int]]:
    """The pieces on each side of a letter's slot, among so many runs."""
    left, right = list(range(run)), list(range(run + 1, runs))
    if before:
        left.append(BEFORE)
    if after:
        right.insert(0, AFTER)
    return left, right


class RunStep:
    """The outcomes of letters, for the types of one class. `work` does not depend on any cache
    that another class could have filled."""

    no_words = NO_WORDS

    def __init__(self, step: StepOnRuns, fusion: Fusion, with_surcharge: bool = False) -> None:
        self._step = step
        self.surcharge = Surcharge(with_surcharge)
        self._knows_lone_slots = fusion == "lone"
        self.exchanges = fusion == "exchangeable"
        self._fillable: dict[State | None, bool] = {None: False}
        self._allowed: dict[tuple[State, int, int], bool] = {}
        self._shortened: dict[tuple[Type, int], Type] = {}
        self._stepped: dict[tuple[Type, int, bool, bool], list[Outcome]] = {}
        self._fused: dict[tuple[Type, Bounds], tuple[Type, tuple[int, ...]] | None] = {}
        self.steps = 0

    @property
    def work(self) -> int:
        return self.steps + self.surcharge.steps

    def bounds(self, source: Type, sizes: Sequence[float]) -> Bounds:
        """The sizes that are too short for a remainder to show all the parts that it keeps apart.
        Each gap takes a point of the pattern, so there are at most half as many as entries."""
        if not self.exchanges:
            return ()
        longest = max([1, *[(len(r.form[0]) - 1) // 2 for r in source.state[1:]]])
        return tuple([size if size <= longest else math.inf for size in sizes])

    def shortened(self, source: Type, singles: int) -> Type:
        """The type without what it says only of longer runs, if those in a bit set are one slot."""
        if not self.exchanges:
            return source
        if (source, singles) not in self._shortened:
            step, (shape, *remainders) = self._step, source.state
            lone = singles & step.single_valued(shape.layout)
            found = [case for r in remainders for case in step.shortened[r, singles, lone]]
            self.steps += len(found) // 4
            self.surcharge.look_at(*found)
            self._shortened[source, singles] = Type(step.minimal(shape, found))
        return self._shortened[source, singles]

    def allows(self, source: Type, run: int, length: int) -> bool:
        """False only if no word is finished when the run has this length, or a greater one."""
        key = source.state, run, length
        if key not in self._allowed:
            self._allowed[key] = self._may_finish(self._stretched(*key))
        return self._allowed[key]

    def ends(self, state: State) -> bool | None:
        """Whether a word may end here; None if it does just when no slot is left."""
        return None

    def takes_points(self, state: State) -> int:
        """How many of the runs, from the first, can take a point."""
        size: int = state[0].size
        return size

    def outcomes(
        self, source: Type, run: int, before: bool, after: bool, bounds: Bounds
    ) -> Iterator[Outcome]:
        """The letters in a slot of a run that has, or has not, slots before and after that one.
        They are right whenever the pieces are within their bounds."""
        key = source, run, before, after
        if key not in self._stepped:
            self._stepped[key] = list(self._letters(*key))
        for kind, flag, reached, singles, closed in self._stepped[key]:
            most = bounds and tuple([bounds[piece] for (piece,) in singles])
            if (reached, most) not in self._fused:
                self._fused[reached, most] = self._fuse(reached, list(most))
            if (fused := self._fused[reached, most]) is not None:
                pieces = iter(singles)
                runs = tuple([tuple([next(pieces)[0] for _ in range(n)]) for n in fused[1]])
                yield Outcome(kind, flag, fused[0], runs, closed)

    def _letters(self, source: Type, run: int, before: bool, after: bool) -> Iterator[Outcome]:
        """The outcomes before any runs are fused."""
        step = self._step
        index, stand_ins = run + before, 1 + before + after
        shape, *remainders = self._stretched(source.state, run, stand_ins)
        lone = divide(source.lone & ~(1 << run), run, stand_ins)
        left, right = pieces_beside(run, before, after, source.state[0].size)
        for change in GROWTHS:
            for move in shape.moves[change]:
                if move.letter.slot != index + 1:
                    continue
                self.steps += 1
                self.surcharge.look_at(*remainders)
                state = step.apply(shape, remainders, move)
                if state is None:
                    continue
                made = (1 << change + 1) - 1 << index
                repeating = state[0].layout.old if self._knows_lone_slots else 0
                reached = Type(state, divide(lone, index, change + 1) | made & repeating)
                pieces = tuple([(piece,) for piece in (*left, *[NEW] * (change + 1), *right)])
                yield Outcome(move.letter.kind, move.letter.flag, reached, pieces)

    def _fuse(self, reached: Type, most: list[float]) -> tuple[Type, tuple[int, ...]] | None:
        """The type with its neighbours fused, and how many went into each run; None if dead."""
        state, lone = reached
        self.steps += state[0].size * len(state) // 2
        if lone:
            state = self._redrawn(state, 0, 1, lone)
        sizes = [1] * state[0].size
        borders = self._step.borders(state[0].layout)
        obstructions = Obstructions(self._step, state, lone, most, self.surcharge)
        for index in reversed(range(len(sizes) - 1)):
            if not borders >> index & 1 and (remainders := obstructions.across(index)) is not None:
                lone = moved(lone & ~(3 << index), index, 0)
                state = self._redrawn((state[0], *remainders), index, 0, lone)
                sizes[index] += sizes.pop(index + 1)
                if most:
                    most[index] += most.pop(index + 1)
                obstructions = Obstructions(self._step, state, lone, most, self.surcharge)
        return (Type(state, lone), tuple(sizes)) if self._may_finish(state) else None

    def _may_finish(self, state: State) -> bool:
        """Deleting points from a word leaves one point in each slot, if we give up its family
        and its conditions on adjacency."""
        shape, *remainders = self._step.relaxed(state)
        layout = shape.layout._replace(family=UNRESTRICTED)
        return self._can_fill((self._step.shapes[layout], *remainders))

    def _can_fill(self, state: State | None) -> bool:
        if state not in self._fillable:
            assert state is not None
            shape, *remainders = state
            self.steps += 2
            self.surcharge.look_at(*remainders)
            children = (self._step.apply(shape, remainders, move) for move in shape.moves[-1])
            self._fillable[state] = not shape.size or any(map(self._can_fill, children))
        return self._fillable[state]

    def _stretched(self, state: State, run: int, length: int) -> State:
        return state if length == 1 else self._redrawn(state, run, length)

    def _redrawn(self, state: State, run: int, length: int, lone: int = 0) -> State:
        """The state with a run drawn so many times, or with length 0 joined to the next."""
        step = self._step
        size, old, new, family, low = state[0].layout
        old, new, low = moved(old, run, length), moved(new, run, length), moved(low, run, length)
        shape = step.shapes[Layout(size + length - 1, old, new, family, low)]
        self.surcharge.look_at(*state[1:])
        remainders = map(step.redrawn[run, length, lone].__getitem__, state[1:])
        return step.minimal(shape, list(filter(None, remainders)))
