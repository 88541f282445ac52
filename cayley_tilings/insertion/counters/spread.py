"""The insertion steps on runs, where a remainder may keep neighbouring parts in different slots.

Say that each gap of a run holds a point that, with one more point on either side of it, would
complete a pattern. The ordinary step has a remainder for each gap. Here they are one, whose two
parts are open to the whole run but must lie *apart*.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, cast

from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.states import cells
from cayley_tilings.insertion.states.horizontal import HorizontalStep
from cayley_tilings.insertion.states.positions import PositionsStep
from cayley_tilings.insertion.states.step import Form, Layout, Remainder, Step, Table, divide
from cayley_tilings.insertion.states.vertical import VerticalStep


class Spread(Remainder):
    """Bit j of `apart` says that parts j and j + 1 lie in different slots. A remainder with
    shaded cells keeps none apart."""

    __slots__ = ("apart",)

    def __init__(self, key: tuple[Any, ...]) -> None:
        super().__init__(key)
        self.apart: int = key[3] if len(key) > 3 else 0


class Widened(NamedTuple):
    """A remainder after each part that is open to one of two neighbours is opened to both."""

    whole: Spread | None
    crossing: Spread | None
    """The same, with the parts kept apart that the gap between the runs used to separate."""
    is_ambiguous: bool
    """Whether that gap separates two parts, but may lie on either side of one between them."""


class StepOnRuns(Step):
    """A step in which each bit stands for a run, except that a letter's own is a single slot.

    Its further tables hold what fusing does to one remainder, which is the same in every type.
    """

    def __init__(self) -> None:
        super().__init__()
        self.remainders: Table[Any, Any] = Table(Spread)
        self.fatal = self.remainders[self.fatal.form, ()]
        self.widened = Table(self._widened)
        self.halves = Table(self._halves)
        self.separated = Table(self._separated)
        self.shortened = Table(self._shortened)
        self.redrawn: Table[tuple[int, int, int], Table[Spread, Spread | None]] = Table(
            lambda key: Table(partial(self._redrawn, *key))
        )

    @abstractmethod
    def next_part(self, form: Form) -> int:
        """The part that holds the first point to be inserted."""

    @abstractmethod
    def single_valued(self, layout: Layout) -> int:
        """The runs in which no slot holds two parts."""

    def bridged(self, remainder: Spread, index: int) -> Iterator[Spread]:
        """Further remainders, each stronger than this one and the same in two neighbouring runs."""
        yield from ()

    def spread(
        self, form: Form, slots: Sequence[int], apart: int, lone: int = 0, free: cells.Free = ()
    ) -> Spread | None:
        """As `intern`. Parts that have no run in common are not marked, so that of two different
        remainders at most one makes the other redundant."""
        plain: Any = self.intern(form, slots, lone, free)
        if apart and plain and not plain.free and (apart := apart & sharing(plain.slots)):
            return cast(Spread, self.remainders[form, plain.slots, (), apart])
        return cast("Spread | None", plain)

    def interned_images(self, remainder: Any, letter: Letter) -> tuple[Remainder, ...]:
        if not remainder.apart:
            return super().interned_images(remainder, letter)
        found = []
        # The letter divides its slot, so afterwards nothing could tell that two parts shared it.
        for case in self._without_sharing(remainder, 1 << letter.slot - 1):
            for form, slots in self.images(case, letter):
                apart = case.apart
                if len(slots) < len(case.slots):  # The point separates the parts beside its own.
                    part = self.next_part(case.form)
                    apart = apart & (1 << part) - 1 >> 1 | apart >> part + 1 << part
                found.append(self.spread(form, slots, apart))
        return tuple(filter(None, found))

    def _without_sharing(self, remainder: Spread, singles: int) -> Iterator[Spread]:
        """Remainders with the same obstructions if some runs are single slots, in which no parts
        that lie apart are both open to one of those."""
        slots = remainder.slots
        clashes = remainder.apart & sharing(slots, singles)
        if not clashes:
            yield remainder
            return
        first = clashes.bit_length() - 1
        shared = slots[first] & slots[first + 1] & singles
        slot = shared & -shared
        for part, side in ((first, slot - 1), (first + 1, -slot << 1)):
            if case := self._narrowed(remainder, part, side):
                yield from self._without_sharing(case, singles)

    def _narrowed(self, remainder: Spread, part: int, runs: int) -> Spread | None:
        slots = list(remainder.slots)
        slots[part] &= runs
        return self.spread(remainder.form, slots, remainder.apart, free=remainder.free)

    def _widened(self, key: tuple[Spread, int]) -> Widened:
        remainder, index = key
        form, slots, apart, both = remainder.form, remainder.slots, remainder.apart, 3 << index
        wide = [runs | both if runs & both else runs for runs in slots]
        if remainder.free:
            free = cells.mapped(remainder.free, lambda runs: runs | both if runs & both else runs)
            return Widened(self.spread(form, wide, 0, free=free), None, False)
        crossing = sharing(wide) & ~sharing(slots)
        return Widened(
            self.spread(form, wide, apart),
            self.spread(form, wide, apart | crossing) if crossing else None,
            not crossing and {1, 2} <= {runs >> index & 3 for runs in slots},
        )

    def _halves(self, key: tuple[Spread, int]) -> list[Spread] | None:
        """The cases in which some part does and does not lie in one run, among those of a bit set;
        None if that is already known of every part."""
        remainder, among = key
        for part, runs in enumerate(remainder.slots):
            inside = runs & among
            if inside and runs != (run := inside & -inside):
                return [x for side in (run, ~run) if (x := self._narrowed(remainder, part, side))]
        return None

    def _separated(self, key: tuple[Spread, int, int]) -> Spread | None:
        """The remainder, with the parts marked that could only share a single-valued run."""
        remainder, lone, single_valued = key
        apart = remainder.apart | ~sharing(remainder.slots, ~single_valued)
        return self.spread(remainder.form, remainder.slots, apart, lone, remainder.free)

    def _shortened(self, key: tuple[Spread, int, int]) -> list[Spread]:
        remainder, singles, lone = key
        cases = self._without_sharing(remainder, singles)
        return [x for r in cases if (x := self.spread(r.form, r.slots, r.apart, lone, r.free))]

    def _redrawn(self, run: int, length: int, lone: int, remainder: Spread) -> Spread | None:
        slots = [moved(runs, run, length) for runs in remainder.slots]
        free = cells.mapped(remainder.free, lambda runs: moved(runs, run, length))
        return self.spread(remainder.form, slots, remainder.apart, lone, free)

    def _compare(self, remainder: Any, others: set[Any]) -> None:
        spread = {other for other in others if other.apart}
        slots = remainder.slots
        apart = remainder.apart | ~sharing(slots) if spread else 0
        for other in spread:
            for parts in self._embeddings[other.form, remainder.form]:
                if not any(slots[p] & ~s for p, s in zip(parts, other.slots, strict=True)) and all(
                    apart & (1 << parts[j + 1]) - (1 << parts[j])
                    or not slots[parts[j]] & slots[parts[j + 1]]
                    for j in range(len(parts) - 1)
                    if other.apart >> j & 1
                ):
                    remainder.stronger.add(other)
                    break
        super()._compare(remainder, others - spread)
        remainder.compared |= spread
        self.entries += len(spread)


class VerticalOnRuns(StepOnRuns, VerticalStep):
    def next_part(self, form: Form) -> int:
        return form[0].index(0)

    def single_valued(self, layout: Layout) -> int:
        return 0

    def fit(self, remainder: Any, layout: Layout) -> Remainder | None:
        fitted = super().fit(remainder, layout)
        if fitted is None or not remainder.apart:
            return fitted
        return self.spread(fitted.form, fitted.slots, remainder.apart)


class PositionsOnRuns(VerticalOnRuns, PositionsStep):
    def single_valued(self, layout: Layout) -> int:
        return PositionsStep.single_points(self, layout)

    def single_points(self, layout: Layout) -> int:
        return 0  # A run holds many positions.

    def fit(self, remainder: Any, layout: Layout) -> Remainder | None:
        """Any two parts in a run of positions lie apart, so that need not be marked."""
        fitted: Any = super().fit(remainder, layout)
        if fitted is None or not fitted.apart:
            return cast("Spread | None", fitted)
        apart = fitted.apart & sharing(fitted.slots, ~self.single_valued(layout))
        return self.spread(fitted.form, fitted.slots, apart)


class HorizontalOnRuns(StepOnRuns, HorizontalStep):
    def next_part(self, form: Form) -> int:
        return form[0][0]

    def single_valued(self, layout: Layout) -> int:
        return layout.old

    def fit(self, remainder: Any, layout: Layout) -> Remainder | None:
        """A run of repeating slots holds many values, but any two of them lie apart."""
        if not remainder.apart:
            return cast(Spread, remainder)
        apart = remainder.apart & sharing(remainder.slots, ~layout.old)
        return self.spread(remainder.form, remainder.slots, apart)


def moved(runs: int, run: int, length: int) -> int:
    """A bit set after a run is drawn so many times, or with length 0 is joined to the next."""
    return divide(runs, run, length) if length else runs & (2 << run) - 1 | runs >> run + 1 << run


def sharing(slots: Sequence[int], among: int = -1) -> int:
    """The bit set of the parts that have one of some runs in common with the next part."""
    return sum([1 << j for j in range(len(slots) - 1) if slots[j] & slots[j + 1] & among])
