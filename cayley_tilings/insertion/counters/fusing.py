"""Deciding whether two neighbouring runs are one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cayley_tilings.insertion.counters.spread import Spread, StepOnRuns, sharing
from cayley_tilings.insertion.states.step import Form, State


class Obstructions:
    """What a type forbids. No two parts share a run in the bit set `lone`. If `most` is given, it
    bounds the length of each run, and runs may fuse that are only exchangeable."""

    def __init__(self, step: StepOnRuns, state: State, lone: int, most: Sequence[float]) -> None:
        self._step, self._lone, self._most = step, lone, most
        self._known: set[Any] = set(state[1:])
        self._single_valued = step.single_valued(state[0].layout) if most else 0

    def across(self, index: int) -> list[Spread] | None:
        """Remainders that forbid just the same when each part that is open to the run at `index` or
        the next is open to both; None if there are none."""
        found: list[Spread] = []
        for remainder in self._known:
            if not self._widen(remainder, 3 << index, found):
                return None
        return found

    def _widen(self, remainder: Spread, both: int, found: list[Spread]) -> bool:
        form, slots, apart = remainder.form, remainder.slots, remainder.apart
        wide = tuple([s | both if s & both else s for s in slots])
        if wide == slots or self._is_implied(form, wide, apart):
            found.append(remainder)
            return True
        if not self._most:
            return False
        crossing = sharing(wide) & ~sharing(slots) & ~apart
        if crossing and self._is_implied(form, wide, apart | crossing):
            found.append(self._step.spread(form, wide, apart | crossing))
            return True
        if self._cannot_occur(slots, apart):
            return True
        for part, runs in enumerate(slots):
            inside = runs & both
            if inside and runs != (lowest := inside & -inside):
                halves = (
                    self._step.spread(form, (*slots[:part], half, *slots[part + 1 :]), apart)
                    for half in (lowest, runs ^ lowest)
                )
                return all(half is None or self._widen(half, both, found) for half in halves)
        return False

    def _is_implied(self, form: Form, slots: Sequence[int], apart: int) -> bool:
        """Whether each way to put the parts in their slots contains a known obstruction."""
        if self._single_valued:
            apart |= ~sharing(slots, ~self._single_valued)
        whole = self._step.spread(form, slots, apart, self._lone)
        if whole is None or whole in self._known or self._step.is_redundant(whole, self._known):
            return True
        slots = whole.slots
        for part, runs in enumerate(slots):
            if runs != (lowest := runs & -runs):
                return all(
                    self._is_implied(form, (*slots[:part], half, *slots[part + 1 :]), apart)
                    for half in (lowest, runs ^ lowest)
                )
        return bool(apart) and self._cannot_occur(slots, apart)

    def _cannot_occur(self, slots: Sequence[int], apart: int) -> bool:
        """Whether the parts that are held to some run need more slots than it has."""
        needed = 1
        for j in range(len(slots) - 1):
            run = slots[j]
            if run != slots[j + 1] or run & run - 1:
                needed = 1
            elif apart >> j & 1 or run & self._single_valued:
                needed += 1
                if needed > self._most[run.bit_length() - 1]:
                    return True
        return False
