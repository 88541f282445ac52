"""Deciding whether two neighbouring runs are one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from cayley_tilings.insertion.counters.spread import Spread, StepOnRuns
from cayley_tilings.insertion.states.step import State
from cayley_tilings.insertion.states.surcharge import Surcharge

_CONTENT = attrgetter("form", "slots", "apart", "free")


class Obstructions:
    """What a type forbids. No two parts share a run in the bit set `lone`. `most` bounds the length
    of each run; without it, no parts are kept apart, and so only alike runs fuse."""

    def __init__(
        self, step: StepOnRuns, state: State, lone: int, most: Sequence[float], surcharge: Surcharge
    ) -> None:
        self._step, self._lone, self._most, self._surcharge = step, lone, most, surcharge
        # A state is in order of address, and the work up to a failure must not depend on that.
        self._in_order = sorted(state[1:], key=_CONTENT)
        self._known: set[Any] = set(state[1:])
        self._single_valued = step.single_valued(state[0].layout) if most else 0

    def across(self, index: int) -> list[Spread] | None:
        """Remainders that forbid just the same when each part that is open to the run at `index` or
        the next is open to both; None if there are none."""
        found: list[Spread] = []
        for remainder in self._in_order:
            if not self._widen(remainder, index, found):
                return None
        return found

    def _widen(self, remainder: Spread, index: int, found: list[Spread]) -> bool:
        self._surcharge.look_at(remainder)
        whole, crossing, is_ambiguous = self._step.widened[remainder, index]
        if whole is remainder or self._is_implied(whole):
            found.append(remainder)
            return True
        if not self._most:
            return False
        if crossing is not None and self._is_implied(crossing):
            found.append(crossing)
            return True
        for bridged in self._step.bridged(remainder, index):
            if self._is_implied(bridged):
                found.append(bridged)
                return True
        if remainder.apart or self._single_valued:
            # In a short run some cases cannot occur, and those need not hold of the other run.
            if self._cannot_occur(remainder):
                return True
            is_ambiguous |= min(self._most[index : index + 2]) < math.inf
        halves = self._step.halves[remainder, 3 << index] if is_ambiguous else None
        return halves is not None and all(self._widen(half, index, found) for half in halves)

    def _is_implied(self, remainder: Any) -> bool:
        """Whether each way to put the parts in their runs contains a known obstruction."""
        step = self._step
        if self._lone or self._single_valued:
            remainder = step.separated[remainder, self._lone, self._single_valued]
        if remainder is None or remainder in self._known:
            return True
        self._surcharge.look_at(remainder)
        if step.is_redundant(remainder, self._known):
            return True
        halves = step.halves[remainder, -1]
        if halves is None:
            return bool(remainder.apart) and self._cannot_occur(remainder)
        return all(map(self._is_implied, halves))

    def _cannot_occur(self, remainder: Spread) -> bool:
        """Whether the parts that are held to some run need more slots than it has."""
        slots, needed = remainder.slots, 1
        for j, run in enumerate(slots[:-1]):
            if run != slots[j + 1] or run & run - 1:
                needed = 1
            elif remainder.apart >> j & 1 or run & self._single_valued:
                needed += 1
                if needed > self._most[run.bit_length() - 1]:
                    return True
        return False
