"""The insertion steps on runs, where a remainder may keep neighbouring parts in different slots.

Say that each gap of a run holds a point that, with one more point on either side of it, would
complete a pattern. The ordinary step has a remainder for each gap. Here they are one, whose two
parts are open to the whole run but must lie *apart*.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from cayley_tilings.insertion.encoding.letters import EncodingName, Letter
from cayley_tilings.insertion.states.graph import shared_step
from cayley_tilings.insertion.states.horizontal import HorizontalStep
from cayley_tilings.insertion.states.step import Form, Layout, Remainder, Step, Table, divide
from cayley_tilings.insertion.states.vertical import VerticalStep


class Spread(Remainder):
    """Bit j of `apart` says that parts j and j + 1 lie in different slots."""

    __slots__ = ("apart",)

    def __init__(self, key: tuple[Any, ...]) -> None:
        super().__init__(key[:2])
        self.apart: int = key[2] if len(key) > 2 else 0


class StepOnRuns(Step):
    """A step in which each bit stands for a run, except that a letter's own is a single slot."""

    def __init__(self) -> None:
        super().__init__()
        self.remainders: Table[Any, Any] = Table(Spread)
        self.fatal = self.remainders[self.fatal.form, ()]
        self.widened = Table(lambda key: self._widened(*key))
        self.halves = Table(lambda key: self._halves(*key))
        self.separated = Table(lambda key: self._separated(*key))
        self.shortened = Table(lambda key: self._shortened(*key))
        self.redrawn = Table(lambda key: Table(partial(self._redrawn, *key)))

    def _widened(self, remainder: Spread, index: int) -> tuple[Spread, Spread | None, bool]:
        form, slots, apart, both = remainder.form, remainder.slots, remainder.apart, 3 << index
        wide = tuple([s | both if s & both else s for s in slots])
        if wide == slots:
            return remainder, None, False
        crossing = sharing(wide) & ~sharing(slots)
        sides = {s >> index & 3 for s in slots}
        return (
            self.spread(form, wide, apart),
            self.spread(form, wide, apart | crossing) if crossing else None,
            {1, 2} <= sides and not crossing,
        )

    def _halves(self, remainder: Spread, among: int) -> list[Spread] | None:
        form, slots, apart = remainder.form, remainder.slots, remainder.apart
        for part, runs in enumerate(slots):
            inside = runs & among
            if inside and runs != (lowest := inside & -inside):
                halves = ((*slots[:part], h, *slots[part + 1 :]) for h in (lowest, runs ^ lowest))
                return list(filter(None, [self.spread(form, half, apart) for half in halves]))
        return None

    def _separated(self, remainder: Spread, lone: int, single_valued: int) -> Spread | None:
        apart = remainder.apart | ~sharing(remainder.slots, ~single_valued)
        return self.spread(remainder.form, remainder.slots, apart, lone)

    def _shortened(self, remainder: Spread, singles: int, lone: int) -> list[Spread]:
        cases = self._without_sharing(remainder, singles)
        return list(filter(None, [self.spread(r.form, r.slots, r.apart, lone) for r in cases]))

    def _redrawn(self, run: int, length: int, lone: int, remainder: Spread) -> Spread | None:
        slots = [moved(runs, run, length) for runs in remainder.slots]
        return self.spread(remainder.form, slots, remainder.apart, lone)

    @abstractmethod
    def next_part(self, form: Form) -> int:
        """The part that holds the first point to be inserted."""

    @abstractmethod
    def single_valued(self, layout: Layout) -> int:
        """The runs in which no slot holds two parts."""

    def spread(self, form: Form, slots: Sequence[int], apart: int, lone: int = 0) -> Any:
        """As `intern`. Parts that have no run in common are not marked, so that of two different
        remainders at most one makes the other redundant."""
        plain = self.intern(form, slots, lone)
        if plain is None or not apart:
            return plain
        apart &= sharing(plain.slots)
        return self.remainders[form, plain.slots, apart] if apart else plain

    def interned_images(self, remainder: Any, letter: Letter) -> tuple[Remainder, ...]:
        if not remainder.apart:
            return super().interned_images(remainder, letter)
        found = []
        for case in self._without_sharing(remainder, 1 << letter.slot - 1):
            for form, slots in self.images(case, letter):
                apart = case.apart
                if len(slots) < len(case.slots):  # The point separates the parts beside its own.
                    part = self.next_part(case.form)
                    apart = apart & (1 << part) - 1 >> 1 | apart >> part + 1 << part
                found.append(self.spread(form, slots, apart))
        return tuple(filter(None, found))

    def _without_sharing(self, remainder: Spread, singles: int) -> Iterator[Spread]:
        """Remainders with the same obstructions, in which no parts that lie apart are both open to
        a single slot. The letter divides that slot, and so could not tell afterwards."""
        slots = remainder.slots
        clashes = remainder.apart & sharing(slots, singles)
        if not clashes:
            yield remainder
            return
        first = clashes.bit_length() - 1
        shared = slots[first] & slots[first + 1] & singles
        slot = shared & -shared
        for part, side in ((first, slot - 1), (first + 1, -slot << 1)):
            narrowed = (*slots[:part], slots[part] & side, *slots[part + 1 :])
            if (case := self.spread(remainder.form, narrowed, remainder.apart)) is not None:
                yield from self._without_sharing(case, singles)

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


class _Vertical(StepOnRuns, VerticalStep):
    def next_part(self, form: Form) -> int:
        return form[0].index(0)

    def single_valued(self, layout: Layout) -> int:
        return 0

    def fit(self, remainder: Any, layout: Layout) -> Remainder | None:
        fitted = super().fit(remainder, layout)
        if fitted is None or not remainder.apart:
            return fitted
        spread: Spread = self.spread(fitted.form, fitted.slots, remainder.apart)
        return spread


class _Horizontal(StepOnRuns, HorizontalStep):
    def next_part(self, form: Form) -> int:
        return form[0][0]

    def single_valued(self, layout: Layout) -> int:
        return layout.old

    def fit(self, remainder: Any, layout: Layout) -> Remainder | None:
        """A run of repeating slots holds many values, but any two of them lie apart."""
        apart = remainder.apart and remainder.apart & sharing(remainder.slots, ~layout.old)
        if apart != remainder.apart:
            remainder = self.spread(remainder.form, remainder.slots, apart)
        fitted: Spread = remainder
        return fitted


def step_on_runs(encoding: EncodingName) -> StepOnRuns:
    return shared_step("horizontal", _Vertical if encoding == "vertical" else _Horizontal)


def moved(runs: int, run: int, length: int) -> int:
    """A bit set after a run is drawn so many times, or with length 0 is joined to the next."""
    return divide(runs, run, length) if length else runs & (2 << run) - 1 | runs >> run + 1 << run


def sharing(slots: Sequence[int], among: int = -1) -> int:
    """The bit set of the parts that have one of some runs in common with the next part."""
    return sum([1 << j for j in range(len(slots) - 1) if slots[j] & slots[j + 1] & among])
