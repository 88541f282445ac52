"""The extra work that long patterns cause, so that a brief attempt is brief for them too.

The races count steps or states, and with patterns of ordinary length those all take about as long.
But a remainder of 20 values that is open to three runs has 231 cases, and one attempt to fuse two
runs may look at them all. So each look at a long remainder is charged too.
"""

from __future__ import annotations

import math

from cayley_tilings.insertion.states.step import Remainder
from cayley_tilings.support.arguments import LONGEST_ORDINARY_PATTERN
from cayley_tilings.support.budget import checkpoint

_ENTRIES_PER_STEP = 8
_CELLS_PER_ENTRY = 4
_DEAREST_TURN = 30_000
"""In steps. A turn of a closure cannot be paused, so this bounds how far its race can overrun."""


class TurnTooDearError(Exception):
    """A turn was left unfinished."""


class Surcharge:
    """It depends on the remainders alone, and never on what is cached. Loading does without it,
    since what was stored by a release that had none must be found again."""

    def __init__(self, applies: bool) -> None:
        self._applies = applies
        self._entries = 0
        self._most_steps = math.inf

    @property
    def steps(self) -> int:
        """In the steps of a closure."""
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
        if self._applies:
            cells = sum(map(len, remainder.free))
            self._entries += len(remainder.form[0]) + cells // _CELLS_PER_ENTRY
            if self.steps > self._most_steps:
                raise TurnTooDearError
