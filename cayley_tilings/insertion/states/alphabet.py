"""The step of the alphabet encoding: the horizontal step, with slots that only repeat.

A slot is a value that is still allowed, and need not be used. So no state is empty, and a remainder
of one point closes its slots. An alphabet that grows has one more slot on top, the *supply*, which
takes no point: it stands for all the values that have yet to join.

For example, over three values the pattern 123 closes the third as soon as the first two are placed:

>>> step = AlphabetStep()
>>> _, state = step.place(step.start([(0, 1, 2)], "cayley", 3), 0)
>>> step.place(state, 1)[0]
Placing(slot=1, closed=4, grows=False)
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from cayley_tilings.insertion.encoding.alphabet import Placing, squeezed
from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.states import cells
from cayley_tilings.insertion.states.horizontal import HorizontalStep
from cayley_tilings.insertion.states.step import Layout, Remainder, State, Table, divide
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family
from cayley_tilings.patterns.words import Bonded, Word


class AlphabetStep(HorizontalStep):
    """Here `old` marks the values and `new` the supply. A point makes the alphabet grow unless its
    slot is `low`, which the family's rule calls idle."""

    name = "alphabet"
    fills_every_slot = False

    def __init__(self) -> None:
        super().__init__()
        self._changed: Table[tuple[int, int], Table[Remainder, Sequence[Remainder]]] = Table(
            lambda key: Table(partial(self.changed, *key))
        )

    def start(
        self, basis: Iterable[Word | Bonded], family: Family, values: int = 1
    ) -> State | None:
        """The state before the first entry. An alphabet that grows has a supply too."""
        supply = 0 if FAMILIES[family].alphabet is None else 1
        layout = Layout(values + supply, (1 << values) - 1, supply << values, family)
        remainders = set(filter(None, (self.whole(pattern, layout.size) for pattern in basis)))
        return None if self.fatal in remainders else self.minimal(self.shapes[layout], remainders)

    def accepts(self, state: State) -> bool:
        """Whether the word may end. It may not while an occurrence waits to be spoilt."""
        return all(remainder.slots for remainder in state[1:])

    def place(self, state: State, slot: int) -> tuple[Placing, State | None]:
        """What a point in a slot does, and the next state unless no word can follow."""
        shape, *remainders = state
        images, fitted = self._moves[Letter("f", slot + 1, 1)].images, shape.fitted
        found = [fit for r in remainders for image in images[r] if (fit := fitted[image])]
        if self.fatal in found:
            return Placing(slot, 0, False), None
        closed = 0
        for remainder in found:
            if len(remainder.slots) == 1 and remainder.form == ((0,), 0) and not remainder.free:
                closed |= remainder.slots[0]
        _, old, new, family, low = layout = shape.layout
        grows = bool(new & ~closed) and not low >> slot & 1
        if new and (rule := FAMILIES[family].alphabet):
            layout = layout._replace(low=rule.idle(slot) | _idle_for_good(layout))
        return Placing(slot, closed & old, grows), self._state(layout, found, closed, grows)

    def without(self, state: State, closed: int) -> State | None:
        """The state of the words that do not use some slots."""
        return self._state(state[0].layout, state[1:], closed, False)

    def changed(self, closed: int, supply: int, remainder: Remainder) -> Sequence[Remainder]:
        """What is left of a remainder when slots close, and a value leaves the `supply` if that bit
        is not 0."""

        def moved(slots: int) -> int:
            return squeezed(divide(slots, supply.bit_length() - 1, 2) if supply else slots, closed)

        free = cells.mapped(remainder.free, moved)
        image = self.intern(remainder.form, list(map(moved, remainder.slots)), free=free)
        return [] if image is None else [image]

    def _state(
        self, layout: Layout, remainders: Sequence[Remainder], closed: int, grows: bool
    ) -> State | None:
        size, old, supply, family, low = layout
        if not grows and not old & ~closed & ~_idle_for_good(layout):
            closed |= supply  # Nothing could make the alphabet grow again.
        if closed or grows:
            changed = self._changed[closed, supply if grows else 0]
            remainders = [image for remainder in remainders for image in changed[remainder]]
            if self.fatal in remainders:
                return None
            size += grows - closed.bit_count()
            if supply & ~closed:
                top = 1 << size - 1
                layout = Layout(size, top - 1, top, family, squeezed(low, closed))
            else:
                layout = Layout(size, (1 << size) - 1, 0, UNRESTRICTED)
        return self.minimal(self.shapes[layout], remainders)


def _idle_for_good(layout: Layout) -> int:
    rule = FAMILIES[layout.family].alphabet
    return layout.low if rule and rule.stays_idle else 0
