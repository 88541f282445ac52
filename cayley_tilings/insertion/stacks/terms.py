"""The terms of any class by windows and exits, on rules that are worked out as they are met."""

from __future__ import annotations

from collections.abc import Sequence

from cayley_tilings.insertion.stacks.counts import STEPS_PER_UNIT, StackCounts
from cayley_tilings.insertion.stacks.explorer import EXPLORING_PER_UNIT, Explorer
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.support.budget import checkpoint

_STEPS_IN_A_TURN = 200
_MOST_VARIANTS = {8: 2, 12: 1}
"""After each of these sizes, only so many go on: those with the fewest states."""


class WindowTerms:
    """The terms of sizes 1, 2, ..., from several variants at first and then from the best. It must
    be thrown away if it is interrupted."""

    def __init__(self, variants: Sequence[Variant]) -> None:
        explorers = [(Explorer(variant), variant.encoding) for variant in variants]
        self._entrants = [(one, StackCounts(one, encoding)) for one, encoding in explorers]
        self.terms: list[int] = []
        self.work = 0.0

    def take_a_turn(self) -> None:
        """Do a little more work, which may add a term."""
        checkpoint()
        explorer, counts = min(self._entrants, key=lambda entrant: entrant[1].size)
        before = _work(explorer, counts)
        term = counts.advance(_STEPS_IN_A_TURN)
        self.work += _work(explorer, counts) - before
        if term is None:
            return
        if counts.size > len(self.terms):
            self.terms.append(term)
        assert term == self.terms[-1], "the variants of a class must agree"
        if counts.size in _MOST_VARIANTS and counts is self._entrants[-1][1]:
            self._entrants.sort(key=lambda entrant: len(entrant[0].scenes))
            del self._entrants[_MOST_VARIANTS[counts.size] :]


def _work(explorer: Explorer, counts: StackCounts) -> float:
    return explorer.work / EXPLORING_PER_UNIT + counts.work / STEPS_PER_UNIT
