"""The rules of a class's grammar, each worked out when it is first asked for.

They are right for every class, but may never come to an end. A state is the number of a scene.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, count, islice, pairwise

from cayley_tilings.insertion.counters.race import step_on_runs
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, WAIT, Length, Move
from cayley_tilings.insertion.encoding.letters import Letter, growth
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.stacks.forms import ByValue, FromTheLeft
from cayley_tilings.insertion.stacks.grammar import COUNTER, SLOT, STAND_IN, Call, Jump
from cayley_tilings.insertion.stacks.obstructions import Obstructions
from cayley_tilings.insertion.stacks.scenes import Scene, Scenes
from cayley_tilings.insertion.stacks.windows import Window, restored, window_of
from cayley_tilings.insertion.states.step import Table
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED
from cayley_tilings.patterns.words import bits_of

EXPLORING_PER_UNIT = 1000
_ONE_SLOT = Length(1)
_SIDES = ((0, 0), (0, None), (None, None), (None, 0))
"""The slots of a counter before and after a letter's. None stands for any positive number."""


def _can_wait(variant: Variant) -> bool:
    """Whether a new maximum may be announced before its letter, which must then act as a repeat
    does. That fails if the family allows the two different letters."""
    encoding = ENCODINGS[variant.encoding]
    is_alike = encoding.has_empty_moves or FAMILIES[variant.family].is_unrestricted
    return encoding.by_value and is_alike


class Explorer:
    """The variant must have a classical basis, and an encoding whose slots must be filled."""

    def __init__(self, variant: Variant) -> None:
        step = step_on_runs(variant.encoding)
        state = step.start(variant.basis, variant.family)
        patterns = [remainder.form[0] for remainder in state[1:]] if state else []
        forms = ByValue() if ENCODINGS[variant.encoding].by_value else FromTheLeft()
        self.maker = Scenes(Obstructions(step, forms, patterns), _can_wait(variant))
        self.scenes: list[Scene] = []
        self._numbers: dict[Scene, int] = {}
        self._windows: Table[int, Window | None] = Table(self._window)
        self._calls: Table[int, Call | None] = Table(self._call)
        self._moves: Table[int, list[Move]] = Table(lambda state: list(self._letters(state)))
        self._returns: Table[tuple[int, int], Jump | None] = Table(self._return)
        first = self.maker.settled(Scene(state[0].layout, frozenset()), set()) if state else None
        jump = self._jump(first, [_ONE_SLOT])
        self.start = None if jump is None else jump.target

    @property
    def work(self) -> int:
        return self.maker.work

    def runs_of(self, state: int) -> tuple[str, ...]:
        scene = self.scenes[state]
        kinds = dict.fromkeys(bits_of(scene.counters), COUNTER)
        kinds |= dict.fromkeys(bits_of(scene.stand_ins), STAND_IN)
        return tuple([kinds.get(run, SLOT) for run in range(scene.layout.size)])

    def is_exit(self, state: int) -> bool:
        scene = self.scenes[state]
        if scene.due:
            return scene.due.bit_count() == 1 and bool(scene.due & scene.stand_ins)
        return bool(scene.stand_ins & ~self.maker.rest[scene].idle) or not scene.layout.size

    def moves_of(self, state: int) -> list[Move]:
        return self._moves[state]

    def call_of(self, state: int) -> Call | None:
        return self._calls[state]

    def return_of(self, state: int, end: int) -> Jump | None:
        return self._returns[state, end]

    def _jump(self, scene: Scene | None, lengths: Sequence[Length]) -> Jump | None:
        """To the simplest form of a scene whose runs have these lengths."""
        fused = None if scene is None else self.maker.simplest[scene]
        if fused is None:
            return None
        scene, sums, given = fused.scene, [], iter(lengths)
        for run, width in enumerate(fused.widths):
            own = list(islice(given, width))
            if scene.counters >> run & 1:
                pieces = [piece for length in own for piece in length.pieces]
                sums.append(Length(sum(length.constant for length in own), tuple(pieces)))
        if self._numbers.setdefault(scene, len(self.scenes)) == len(self.scenes):
            self.scenes.append(scene)
        return Jump(self._numbers[scene], tuple(sums))

    def _letters(self, state: int) -> Iterator[Move]:
        scene = self.scenes[state]
        lengths, frozen = _lengths(scene), self.maker.rest[scene].frozen
        for run in bits_of((scene.due or (1 << scene.layout.size) - 1) & ~frozen):
            if scene.stand_ins >> run & 1:
                yield from self._waits(scene, run)
                continue
            is_counter = scene.counters >> run & 1
            for before, after in _SIDES if is_counter else _SIDES[:1]:
                left, right, pieces = lengths[:run], lengths[run + 1 :], [False]
                if before is None:
                    left, pieces = [*left, Length(0, (BEFORE,))], [True, *pieces]
                if after is None:
                    right, pieces = [Length(0, (AFTER,)), *right], [*pieces, True]
                drawn = self.maker.split(scene, run, tuple(pieces)) if is_counter else scene
                for letter, jump in self._letters_of_slot(drawn, left, right):
                    yield Move(run, before, after, (), letter.kind, letter.flag, *jump)

    def _waits(self, scene: Scene, run: int) -> Iterator[Move]:
        """The ways to leave the next letter to the slots behind a stand-in."""
        kinds = self.maker.step.kinds(scene.layout, run)
        for flag in [scene.due_flag] if scene.due else [flag for flag in (0, 1) if kinds[flag]]:
            jump = self._jump(self.maker.with_due(scene, run, flag), _lengths(scene))
            if jump is not None:
                yield Move(run, 0, 0, (), WAIT, flag, *jump)

    def _letters_of_slot(
        self, scene: Scene, left: list[Length], right: list[Length]
    ) -> Iterator[tuple[Letter, Jump]]:
        """Those of the one slot between some runs."""
        step = self.maker.step
        dead: set[Letter] = set()
        by_flag = step.kinds(scene.layout, len(left))
        for flag, kinds in enumerate(by_flag[:1] if scene.due else by_flag):
            for letter in (Letter(kind, len(left) + 1, flag) for kind in kinds):
                jump = None
                if dead.isdisjoint(step.weaker(letter)):
                    made = [_ONE_SLOT] * (growth(letter, step.name) + 1)
                    jump = self._jump(self.maker.after(scene, letter), left + made + right)
                if jump is not None:
                    yield letter._replace(flag=scene.due_flag or flag), jump
                elif scene.layout.family == UNRESTRICTED:  # Only there may any point be deleted.
                    dead.add(letter)

    def _window(self, state: int) -> Window | None:
        return window_of(self.maker, self.scenes[state])

    def _call(self, state: int) -> Call | None:
        """If the window finishes no word, the state is left to its moves."""
        if (window := self._windows[state]) is None:
            return None
        lengths = _lengths(self.scenes[state])
        groups = [range(*pair) for pair in pairwise(accumulate(window.widths, initial=0))]
        jump = self._jump(window.scene, [lengths[group.start] for group in groups])
        hidden = tuple([groups[run] for run in bits_of(window.scene.stand_ins)])
        return None if jump is None else Call(jump, hidden)

    def _return(self, key: tuple[int, int]) -> Jump | None:
        call, (whole, end) = self._calls[key[0]], (self.scenes[state] for state in key)
        assert call is not None
        hidden, own = iter(call.hidden), _lengths(whole)
        lengths: list[Length] = []
        for run, length in enumerate(_lengths(end, first=whole.counters.bit_count())):
            lengths += [own[x] for x in next(hidden)] if end.stand_ins >> run & 1 else [length]
        return self._jump(restored(self.maker, whole, call.hidden, end), lengths)


def _lengths(scene: Scene, first: int = 0) -> list[Length]:
    """Of each run, with the counters numbered from `first`."""
    numbers = count(first)
    runs = range(scene.layout.size)
    return [Length(0, (next(numbers),)) if scene.counters >> run & 1 else _ONE_SLOT for run in runs]
