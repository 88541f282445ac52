"""The alphabet encoding on runs of values.

A value that an occurrence has used up may still matter: after the 2 of 2-13, the 1 and the 3 must
have a used value between them. The ordinary step has a remainder for each such value. Here they are
one, with a *ghost*: a part that has no entry, and only asks for a slot between its neighbours. A
remainder has at most one.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, cast

from cayley_tilings.insertion.counters.runs import (
    NEW,
    Bounds,
    Outcome,
    RunStep,
    Type,
    pieces_beside,
)
from cayley_tilings.insertion.counters.spread import HorizontalOnRuns, Spread
from cayley_tilings.insertion.counters.table import NO_WORDS_OVER_AN_ALPHABET
from cayley_tilings.insertion.encoding.alphabet import KIND
from cayley_tilings.insertion.states.alphabet import AlphabetStep
from cayley_tilings.insertion.states.step import Layout, Remainder, State
from cayley_tilings.patterns.words import bits_of, forced_occurrences

_LONGEST_KNOWN_RUN = 3


class AlphabetOnRuns(HorizontalOnRuns, AlphabetStep):
    def fit(self, remainder: Any, layout: Layout) -> Remainder | None:
        """A ghost is dropped once it is sure of a slot."""
        ghost, slots = _ghost(remainder), remainder.slots
        if ghost is not None and slots[ghost] & _between(slots, ghost - 1, ghost + 1):
            return self._without_ghost(remainder, ghost, slots)
        return super().fit(remainder, layout)

    def changed(self, closed: int, supply: int, remainder: Remainder) -> Sequence[Remainder]:
        """A ghost may still lie in a run that closes, which then separates its neighbours."""
        cases: list[Remainder | None] = [remainder]
        if (ghost := _ghost(remainder)) is not None:
            for run in bits_of(remainder.slots[ghost] & closed):
                sides = enumerate(remainder.slots)
                slots = [s & ((1 << run) - 1 if part < ghost else -2 << run) for part, s in sides]
                cases.append(self._without_ghost(remainder, ghost, slots))
        change = super().changed
        return [image for case in cases if case for image in change(closed, supply, case)]

    def bridged(self, remainder: Spread, index: int) -> Iterator[Spread]:
        (word, bonds), slots = remainder.form, remainder.slots
        for part in range(1, len(slots) if _ghost(remainder) is None and not remainder.free else 0):
            if (runs := _between(slots, part - 1, part)) & 3 << index:
                form = tuple([value + (value >= part) for value in word]), bonds
                haunted = self.spread(form, [*slots[:part], runs, *slots[part:]], 0)
                yield cast(Spread, self.widened[cast(Spread, haunted), index].whole)

    def _compare(self, remainder: Any, others: set[Any]) -> None:
        haunted = {other for other in others if _ghost(other) is not None}
        remainder.stronger.update(other for other in haunted if _haunts(other, remainder))
        super()._compare(remainder, others - haunted)
        remainder.compared |= haunted
        self.entries += len(haunted)

    def _without_ghost(self, remainder: Any, ghost: int, slots: Sequence[int]) -> Remainder | None:
        word, bonds = remainder.form
        form = tuple([value - (value > ghost) for value in word]), bonds
        return self.intern(form, [*slots[:ghost], *slots[ghost + 1 :]])


def _ghost(remainder: Remainder) -> int | None:
    word = remainder.form[0]
    return next((part for part in range(len(remainder.slots)) if part not in word), None)


def _between(slots: Sequence[int], lower: int, upper: int) -> int:
    """The runs that are sure to lie above one part and below another, either of which may be past
    the end."""
    above = -1 << slots[lower].bit_length() if lower >= 0 else -1
    return above & (slots[upper] & -slots[upper]) - 1 if upper < len(slots) else above


def _haunts(small: Remainder, large: Remainder) -> bool:
    """Whether each occurrence of a remainder holds one of another, which has a ghost."""
    ghost, slots = cast(int, _ghost(small)), large.slots
    wanted = [*small.slots[:ghost], *small.slots[ghost + 1 :]]
    for indices in forced_occurrences(small.form, large.form):
        parts = sorted({large.form[0][index] for index in indices})
        if not any(slots[part] & ~runs for part, runs in zip(parts, wanted, strict=True)):
            lower, upper = [-1, *parts, len(slots)][ghost : ghost + 2]
            runs = small.slots[ghost]
            if runs & _between(slots, lower, upper) or any(
                not slots[part] & ~runs for part in range(lower + 1, upper)
            ):
                return True
    return False


class AlphabetRuns(RunStep):
    """No run is too long to finish a word, since no slot needs a point."""

    _step: AlphabetOnRuns
    no_words = NO_WORDS_OVER_AN_ALPHABET

    def bounds(self, source: Type, sizes: Sequence[float]) -> Bounds:
        """Each part takes a value of its own, and a ghost may come between two of them."""
        longest = min(_LONGEST_KNOWN_RUN, max([2, *[len(r.slots) - 1 for r in source.state[1:]]]))
        return tuple([size if size <= longest else math.inf for size in sizes])

    def allows(self, source: Type, run: int, length: int) -> bool:
        return True

    def ends(self, state: State) -> bool:
        return self._step.accepts(state)

    def takes_points(self, state: State) -> int:
        values: int = state[0].layout.old.bit_length()
        return values

    def _may_finish(self, state: State) -> bool:
        return True

    def _letters(self, source: Type, run: int, before: bool, after: bool) -> Iterator[Outcome]:
        values = self.takes_points(source.state)
        if run == values:
            return
        self.steps += 2
        self.surcharge.look_at(*source.state[1:])
        stretched = self._stretched(source.state, run, 1 + before + after)
        (_, closed, grows), state = self._step.place(stretched, run + before)
        if state is not None:
            left, right = pieces_beside(run, before, after, values)
            pieces = [*left, NEW, *right]
            gone = tuple([pieces[index] for index in bits_of(closed)])
            kept = [piece for piece in pieces if piece not in gone]
            if grows:
                kept.append(NEW)
            if state[0].layout.new:  # The supply is one slot.
                kept.append(NEW)
            yield Outcome(KIND, int(grows), Type(state), tuple([(piece,) for piece in kept]), gone)
