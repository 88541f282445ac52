"""The extra work that long patterns cause in a closure.

A closure counts its steps, and with patterns of ordinary length they all take about as long. But a
remainder of 20 values that is open to three runs has 231 cases, and one attempt to fuse two runs
may look at them all. So each look at a long remainder is charged too.
"""

from __future__ import annotations

import math

from cayley_tilings.insertion.states.step import Remainder
from cayley_tilings.support.arguments import LONGEST_ORDINARY_PATTERN
from cayley_tilings.support.budget import checkpoint

_ENTRIES_PER_STEP = 8
_CELLS_PER_ENTRY = 4
_DEAREST_TURN = 30_000
"""In steps. A turn cannot be paused, so this bounds how far a race can overrun its work."""


class TurnTooDearError(Exception):
    """One turn of a closure was left unfinished, so the closure must be thrown away."""


class Surcharge:
    """It depends on the remainders alone, and never on what is cached. If it is `waived`, work is
    counted as in the releases that had none, so that all that they closed still closes."""

    def __init__(self, waived: bool) -> None:
        self._waived = waived
        self._entries = 0
        self._most_steps = math.inf

    @property
    def steps(self) -> int:
        return self._entries // _ENTRIES_PER_STEP

    def begin_turn(self) -> None:
        """Until `end_turn`, a look that makes the turn too dear raises `TurnTooDearError`."""
        self._most_steps = self.steps + _DEAREST_TURN

    def end_turn(self) -> None:
        self._most_steps = math.inf

    def look_at(self, *remainders: Remainder) -> None:
        for remainder in remainders:
            if len(remainder.form[0]) > LONGEST_ORDINARY_PATTERN:
                self._charge(remainder)

    def _charge(self, remainder: Remainder) -> None:
        checkpoint()
        if self._waived:
            return
        cells = sum(map(len, remainder.free))
        self._entries += len(remainder.form[0]) + cells // _CELLS_PER_ENTRY
        if self.steps > self._most_steps:
            raise TurnTooDearError
