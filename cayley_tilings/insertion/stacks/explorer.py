"""The rules of a class's grammar, each worked out when it is first needed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice, product
from typing import NamedTuple

from cayley_tilings.insertion.counters.race import step_on_runs
from cayley_tilings.insertion.counters.table import AFTER, BEFORE, Length, Move
from cayley_tilings.insertion.encoding.letters import Letter, growth
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.stacks.obstructions import ByValue, FromTheLeft
from cayley_tilings.insertion.stacks.scenes import Scene, Scenes
from cayley_tilings.insertion.stacks.windows import Window, restored, window_of
from cayley_tilings.insertion.states.step import Table
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.family import UNRESTRICTED
from cayley_tilings.patterns.words import bits_of

ONE_SLOT = Length(1)


class Jump(NamedTuple):
    target: int
    lengths: tuple[Length, ...]


class Call(NamedTuple):
    window: Jump
    hidden: tuple[range, ...]
    """For each stand-in of the window, the runs that it hides."""


class Explorer:
    def __init__(self, variant: Variant) -> None:
        step = step_on_runs(variant.encoding)
        self.encoding = variant.encoding
        state = step.start(variant.basis, variant.family)
        patterns = [remainder.form[0] for remainder in state[1:]] if state else []
        kind = ByValue if ENCODINGS[variant.encoding].by_value else FromTheLeft
        self._scenes = Scenes(kind(step, patterns), max([4, *map(len, patterns)]) - 1)
        self.scenes: list[Scene] = []
        self._numbers: dict[Scene, int] = {}
        self._windows: Table[int, Window | None] = Table(lambda at: window_of(self._scenes, self.scenes[at]))
        self.call: Table[int, Call | None] = Table(self._call)
        self.moves: Table[int, list[Move]] = Table(lambda at: list(self._moves(self.scenes[at])))
        self.back: Table[tuple[int, int], Jump | None] = Table(self._back)
        self.start = None
        if state is not None:
            first = self._scenes.settled(Scene(state[0].layout, frozenset()), set())
            self.start = self._jump(first, [ONE_SLOT])

    @property
    def work(self) -> int:
        return self._scenes.work

    def is_exit(self, at: int) -> bool:
        return self._is_exit(self.scenes[at])

    def _is_exit(self, scene: Scene) -> bool:
        return bool(scene.stand_ins & ~self._scenes.frozen[scene]) or not scene.layout.size

    def special_cases(self, at: int) -> Iterator[tuple[Scene, tuple[Length, ...]]]:
        """The scenes that this one is if some counters are small, each with all the counters."""
        scenes = self._scenes
        cases: list[tuple[Scene, tuple[int, ...]]] = [(self.scenes[at], ())]
        for run in reversed(bits_of(self.scenes[at].counters)):
            longer = [(scene, (0, *values)) for scene, values in cases]
            for (scene, values), value in product(cases, range(1, scenes.fewest_fused)):
                drawn = scenes.split(scene, run, (False,) * value)
                if (settled := scenes.settled(drawn, set(drawn.forbidden))) is not None:
                    longer.append((settled, (value, *values)))
            cases = longer
        for scene, values in cases[1:]:
            fused = scenes.simplest[scene]
            if fused and len(fused.widths) == scene.layout.size and self._is_exit(fused.scene) == self.is_exit(at):
                kept = count()
                yield fused.scene, tuple([Length(x) if x else Length(0, (next(kept),)) for x in values])

    def _jump(self, scene: Scene | None, lengths: Sequence[Length]) -> Jump | None:
        """To a scene whose runs have these lengths."""
        fused = None if scene is None else self._scenes.simplest[scene]
        if fused is None:
            return None
        scene, sums, pieces = fused.scene, [], iter(lengths)
        for run, width in enumerate(fused.widths):
            own = list(islice(pieces, width))
            if scene.counters >> run & 1:
                sums.append(Length(sum(x.constant for x in own), tuple([p for x in own for p in x.pieces])))
        if self._numbers.setdefault(scene, len(self.scenes)) == len(self.scenes):
            self.scenes.append(scene)
        return Jump(self._numbers[scene], tuple(sums))

    def _moves(self, scene: Scene) -> Iterator[Move]:
        step, lengths = self._scenes.step, _lengths(scene)
        live = (1 << scene.layout.size) - 1 & ~self._scenes.frozen[scene]
        for run in bits_of(live):
            sides = [(0, 0), (0, None), (None, None), (None, 0)] if scene.counters >> run & 1 else [(0, 0)]
            for before, after in sides:
                left = lengths[:run] + [Length(0, (BEFORE,))] * (before is None)
                right = [Length(0, (AFTER,))] * (after is None) + lengths[run + 1 :]
                drawn = scene
                if scene.counters >> run & 1:
                    pieces = (True,) * (before is None) + (False,) + (True,) * (after is None)
                    drawn = self._scenes.split(scene, run, pieces)
                dead = set()
                for flag, kinds in enumerate(step.kinds(drawn.layout, len(left))):
                    for kind in kinds:
                        letter = Letter(kind, len(left) + 1, flag)
                        jump = None
                        if dead.isdisjoint(step.weaker(letter)):
                            made = [ONE_SLOT] * (growth(letter, self.encoding) + 1)
                            jump = self._jump(self._scenes.after(drawn, letter), left + made + right)
                        if jump is not None:
                            yield Move(run, before, after, (), kind, flag, *jump)
                        elif scene.layout.family == UNRESTRICTED:
                            dead.add(letter)

    def _call(self, at: int) -> Call | None:
        if (window := self._windows[at]) is None:
            return None
        lengths, hidden, first = _lengths(self.scenes[at]), [], 0
        seen = []
        for run, width in enumerate(window.widths):
            seen.append(lengths[first])
            if window.scene.stand_ins >> run & 1:
                hidden.append(range(first, first + width))
            first += width
        jump = self._jump(window.scene, seen)
        return None if jump is None else Call(jump, tuple(hidden))

    def _back(self, key: tuple[int, int]) -> Jump | None:
        """The counters of the exit are numbered after those of the scene."""
        whole, exit, window = self.scenes[key[0]], self.scenes[key[1]], self._windows[key[0]]
        scene, places = restored(self._scenes, whole, window, exit)
        own = dict(zip(places, _lengths(whole)))
        others = iter(x for run, x in enumerate(_lengths(exit, whole.counters.bit_count())) if not exit.stand_ins >> run & 1)
        if scene is None:
            return None
        return self._jump(scene, [own[run] if run in own else next(others) for run in range(scene.layout.size)])


def _lengths(scene: Scene, first: int = 0) -> list[Length]:
    counters = bits_of(scene.counters)
    return [Length(0, (first + counters.index(run),)) if run in counters else ONE_SLOT for run in range(scene.layout.size)]
