"""States with counters and stand-ins, and what keeps them few: inference and fusing.

A *scene* is a state of the insertion step in which a run is one slot, a counter, or a *stand-in*
for slots that a window has hidden. Its obstructions hold whatever the lengths of the runs.

For example, let three slots a, b and c forbid 21 from a to b, and from b to c. Slot b must get a
point, which would be at least each point of a and at most each point of c. So 21 from a to c is
*inferred*. If 11 is forbidden too, the next point can only go into a, and b and c are *frozen*.

With 12 for 21, and equal values allowed, the next point can go into a. But then b and c get nothing
but repeats of it, and so become one run. Such a slot is *idle*, and a window may hide it too. When
its point does come, the window is left by a scene in which that point is *due*.
"""

from __future__ import annotations

from collections.abc import Iterable, Set
from itertools import chain
from typing import NamedTuple

from cayley_tilings.insertion.counters.spread import moved
from cayley_tilings.insertion.encoding.letters import EMPTY_KIND, Letter, growth
from cayley_tilings.insertion.stacks.obstructions import Images, Obstruction, Obstructions, Pieces
from cayley_tilings.insertion.states.step import Layout, Table, divide
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED

Forbidden = frozenset[Obstruction]
_Filling = tuple[Images, list[Obstruction], Layout]
"""What a letter makes of small obstructions, of the basis, and of the layout."""


class Scene(NamedTuple):
    layout: Layout
    forbidden: Forbidden
    counters: int = 0
    """This and the next three are bit sets of runs."""
    stand_ins: int = 0
    widened: int = 0
    """The stand-ins for several slots that each hold only one part."""
    due: int = 0
    """If there are any, the next point goes into one of these, and is tied."""
    is_renewed: bool = False
    """With stand-ins: whether the maximum has changed since they were made."""
    due_flag: int = 0
    """The flag of that point's letter. If it is 1, the maximum has been raised ahead of it."""

    @property
    def marks(self) -> tuple[int, int, int, int]:
        return self.counters, self.stand_ins, self.widened, self.due

    def redrawn(self, run: int, length: int) -> Scene:
        """With a run drawn so many times, or with length 0 joined to the next, which must be marked
        alike. It has no obstructions yet."""
        counters, stand_ins, widened, due = (moved(bits, run, length) for bits in self.marks)
        marks = counters, stand_ins, widened, due
        layout = redrawn(self.layout, run, length)
        return Scene(layout, frozenset(), *marks, self.is_renewed, self.due_flag)


class Rest(NamedTuple):
    """Two bit sets of runs."""

    frozen: int
    """No slot of these can take the next letter."""
    idle: int
    """These may be hidden. They are frozen, or a point in one would leave some other run nothing
    but repeats of its value."""


class Fused(NamedTuple):
    scene: Scene
    widths: tuple[int, ...]
    """How many runs went into each."""


def images_of(forbidden: Iterable[Obstruction], images: Images) -> set[Obstruction]:
    return set(chain.from_iterable(map(images.__getitem__, forbidden)))


def redrawn(layout: Layout, run: int, length: int) -> Layout:
    """With a run drawn so many times, or with length 0 joined to the next."""
    size, old, new, family, low = layout
    bits = [moved(some, run, length) for some in (old, new, low)]
    return Layout(size + length - 1, bits[0], bits[1], family, bits[2])


def _points(forbidden: Iterable[Obstruction]) -> Forbidden:
    return frozenset([one for one in forbidden if len(one.form[0]) == 1])


def _small(forbidden: Iterable[Obstruction]) -> list[Obstruction]:
    """Those of one or two points that can occur where each run is one slot."""
    return [one for one in forbidden if one.is_small and not one.spreads]


class Scenes:
    """The scenes of one class. `work` depends only on what has been asked of this object."""

    def __init__(self, table: Obstructions, may_wait: bool) -> None:
        self.table, self.step, self.forms = table, table.step, table.forms
        self.fewest_fused = max([4, *map(len, table.patterns)]) - 1
        """So many single slots show all the obstructions of a counter, and only then become one."""
        self.simplest: Table[Scene, Fused | None] = Table(self._simplest)
        """After inference and fusing; None if it plainly finishes no word."""
        self.rest: Table[Scene, Rest] = Table(self._rest)
        self._may_wait = may_wait
        self._fused: Table[Scene, Fused] = Table(self._fuse)
        self._settled: Table[tuple[Layout, Forbidden], Layout | None] = Table(self._settled_layout)
        self._fillings = Table(self._fillings_of_run)
        self.steps = 0

    @property
    def work(self) -> int:
        return self.steps + self.table.work

    def narrow(self, scene: Scene) -> int:
        """The bit set of the runs in which no slot holds two parts."""
        return self.step.single_valued(scene.layout) & ~scene.widened

    def settled(self, scene: Scene, forbidden: set[Obstruction]) -> Scene | None:
        """With the least of these obstructions that can occur, and the layout that they leave."""
        if self.table.fatal in forbidden:
            return None
        if (layout := self._settled[scene.layout, _points(forbidden)]) is None:
            return None
        self.steps += len(forbidden)
        forbidden.discard(self.table.basis)
        forbidden |= self.table.closed[layout]
        narrow = self.step.single_valued(layout) & ~scene.widened
        least = [x for x in forbidden if forbidden.isdisjoint(x.below) and not x.shares & narrow]
        # If no stand-in can repeat the maximum, it does not matter when that came.
        is_renewed = scene.is_renewed or (self.forms.has_ties and not layout.old & scene.stand_ins)
        is_renewed = is_renewed and scene.stand_ins > 0
        return Scene(layout, frozenset(least), *scene.marks, is_renewed, scene.due_flag)

    def split(self, scene: Scene, run: int, pieces: Pieces) -> Scene:
        """With a counter drawn as several runs. Its obstructions need not be the least."""
        forbidden = images_of(scene.forbidden, self.table.split[run, pieces, False])
        drawn = scene.redrawn(run, len(pieces))
        singles = sum(1 << run + k for k, is_counter in enumerate(pieces) if not is_counter)
        return drawn._replace(forbidden=frozenset(forbidden), counters=drawn.counters & ~singles)

    def after(self, scene: Scene, letter: Letter) -> Scene | None:
        """The letter's run must be one slot."""
        index, pieces = letter.slot - 1, growth(letter, self.step.name) + 1
        counters, stand_ins, widened, _ = (divide(bits, index, pieces) for bits in scene.marks)
        forbidden = images_of(scene.forbidden, self.table.after[letter,])
        forbidden |= self.table.begun[letter, scene.layout.size, counters]
        is_renewed = bool(stand_ins) and (scene.is_renewed or self.forms.renews(letter))
        layout = self.step.next_layout(scene.layout, letter)
        return self.settled(
            Scene(layout, frozenset(), counters, stand_ins, widened, 0, is_renewed), forbidden
        )

    def with_due(self, scene: Scene, run: int, flag: int) -> Scene | None:
        """If the next point goes into a run, as a new maximum or as a repeat."""
        layout, forbidden = scene.layout, set(scene.forbidden)
        if flag and not scene.due:
            forbidden = images_of(forbidden, self.table.placed[tuple(range(layout.size)), True])
            scene = scene._replace(is_renewed=True)
            layout = layout._replace(old=layout.new)
        layout = layout._replace(old=layout.old & -1 << run, low=0)
        if not layout.old >> run & 1:
            return None
        # The single points that it forbids in the other runs.
        letter = self.forms.filling(run, 0)
        left = images_of(_small(forbidden), self.table.after[letter,])
        if self.table.fatal in (left := left | self.table.begun[letter, layout.size, 0]):
            return None
        others = tuple([other for other in range(layout.size) if other != run])
        forbidden |= images_of(_points(left), self.table.placed[others, False])
        return self.settled(scene._replace(layout=layout, due=1 << run, due_flag=flag), forbidden)

    def is_inferred(self, one: Obstruction, forbidden: Set[Obstruction], size: int) -> bool:
        """Whether it would leave some other run no way to get a point."""
        return any(
            not any(map(forbidden.isdisjoint, ways)) for ways in self.table.witnesses[one, size]
        )

    def _settled_layout(self, key: tuple[Layout, Forbidden]) -> Layout | None:
        layout, points = key
        if points and not self.forms.has_ties:
            return None  # Such a slot has only one kind of point.
        lone = [self.step.intern(one.form, [1 << one.runs[0]]) for one in points]
        state = self.step.settle(self.step.shapes[layout], list(filter(None, lone)))
        return None if state is None else state[0].layout

    def _simplest(self, scene: Scene) -> Fused | None:
        inferred = self.inferred(scene)
        return None if inferred is None else self._fused[inferred]

    def inferred(self, scene: Scene) -> Scene | None:
        """With each obstruction of one or two points that leaves some other run no point."""
        forbidden = set(scene.forbidden)
        avoids = forbidden.isdisjoint
        waiting = self.table.small[scene.layout.size, scene.counters, self.narrow(scene)]
        is_growing = True
        while is_growing:
            is_growing, left = False, []
            self.steps += len(waiting) * scene.layout.size // 2
            for one, witnesses in waiting:
                if avoids(one.within):
                    for ways in witnesses:
                        if not any(map(avoids, ways)):
                            forbidden.add(one)
                            is_growing = True
                            break
                    else:
                        left.append((one, witnesses))
            waiting = left
        return scene if len(forbidden) == len(scene.forbidden) else self.settled(scene, forbidden)

    def _rest(self, scene: Scene) -> Rest:
        """The runs that take only repeats are soon gone. So they are not idle, and nor are those
        that only rest because of them."""
        layout, small = scene.layout, _small(scene.forbidden)
        if not FAMILIES[layout.family].is_classical:  # What these rules forbid does not last.
            layout = layout._replace(family=UNRESTRICTED, low=0)
        rest, every = self._at_rest(layout, small), (1 << layout.size) - 1
        if not self.forms.has_ties or layout.new == every:
            return rest
        small = [one for one in small if one.form != ((0,), False)]
        lasting = self._at_rest(layout._replace(new=every), small).idle & layout.new
        return Rest(rest.frozen, lasting | rest.frozen & scene.stand_ins)

    def _at_rest(self, layout: Layout, small: list[Obstruction]) -> Rest:
        """A letter forbids in the other runs all that filling its slot with that point does."""
        frozen = idle = 0
        for run in range(layout.size):
            if (fillings := self._fillings[layout, run]) is None:
                continue
            is_frozen = is_idle = True
            for images, begun, following in fillings:
                left = images_of(small, images).union(begun)
                if self.table.fatal not in left and (
                    settled := self._settled[following, _points(left)]
                ):
                    is_frozen = False
                    is_idle = is_idle and self._may_wait and settled.new != following.new
            frozen, idle = frozen | is_frozen << run, idle | is_idle << run
        self.steps += len(small) * layout.size
        return Rest(frozen, idle)

    def _fillings_of_run(self, key: tuple[Layout, int]) -> list[_Filling] | None:
        """None if it has a letter that inserts no point."""
        layout, run = key
        twice = redrawn(layout, run, 2)
        kinds = [self.step.kinds(*slot) for slot in ((layout, run), (twice, run), (twice, run + 1))]
        if any(EMPTY_KIND in "".join(pair) for pair in kinds):
            return None
        flags = [flag for flag in (0, 1) if any(pair[flag] for pair in kinds)]
        found = []
        for letter in dict.fromkeys(self.forms.filling(run, flag) for flag in flags):
            begun = [x for x in self.table.begun[letter, layout.size, 0] if len(x.form[0]) < 2]
            following = self.step.next_layout(layout._replace(family=UNRESTRICTED, low=0), letter)
            found.append((self.table.after[letter,], begun, following))
        return found

    def _fuse(self, scene: Scene) -> Fused:
        """An idle run stays apart from one that is not, so that a window can hide it."""
        widths, idle = [1] * scene.layout.size, self.rest[scene].idle
        first = scene.layout.size - 2
        while first >= 0:
            count = 2 if scene.counters >> first & 3 else self.fewest_fused
            span = (1 << count) - 1 << first
            borders = (
                self.step.borders(scene.layout) | idle ^ idle >> 1 | scene.due ^ scene.due >> 1
            )
            borders &= span & span >> 1
            may_fuse = first + count <= len(widths) and not (borders or scene.stand_ins & span)
            if may_fuse and (fused := self._as_one_run(scene, first, count)):
                scene = fused
                widths[first : first + count] = [sum(widths[first : first + count])]
                for _ in range(count - 1):
                    idle = moved(idle, first, 0)
            else:
                first -= 1
        return Fused(scene, tuple(widths))

    def _as_one_run(self, scene: Scene, first: int, count: int) -> Scene | None:
        """None unless the slots of so many runs are exchangeable."""
        span, forbidden = (1 << count) - 1 << first, scene.forbidden
        pieces = tuple([bool(scene.counters >> run & 1) for run in range(first, first + count)])
        joined = self.table.joined[first, count, False]
        split = self.table.split[first, pieces, False]
        self.steps += len(forbidden) // 4
        for one in forbidden:
            if one.used & span:
                for sibling in split[joined[one][0]]:
                    if forbidden.isdisjoint(sibling.within):
                        return None
        self.steps += len(forbidden)
        fused = scene._replace(counters=scene.counters | span)
        for _ in range(count - 1):
            fused = fused.redrawn(first, 0)
        return self.settled(fused, images_of(forbidden, joined))
