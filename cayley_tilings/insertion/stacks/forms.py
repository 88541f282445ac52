"""What the forms of obstructions mean, in an encoding that goes by value or from left to right."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import product

from cayley_tilings.insertion.encoding.letters import EMPTY_KIND, Letter
from cayley_tilings.insertion.states.step import Form, Layout
from cayley_tilings.patterns.words import Word


class Forms(ABC):
    small: tuple[Form, ...]
    """Those of one or two points."""
    has_ties: bool
    """Whether a point can be tied to the maximum. A slot then has two kinds of point."""

    @abstractmethod
    def parts(self, form: Form) -> int:
        """How many it has."""

    @abstractmethod
    def of_pattern(self, pattern: Word) -> list[Form]:
        """The ways in which a pattern can occur among the points to come."""

    @abstractmethod
    def shorter(self, form: Form) -> Iterator[tuple[Form, int | None]]:
        """The form without each point, and the part that goes with that point, if any."""

    @abstractmethod
    def longer(self, form: Form, part: int) -> Iterator[Form]:
        """The forms with one more point, which is a new part with this number."""

    def closed(self, layout: Layout) -> list[tuple[Form, int]]:
        """Each kind of point, with the bit set of the runs that the layout denies it."""
        return []

    def opened(self, layout: Layout) -> Layout:
        """The layout without what `closed` says of it."""
        return layout

    def renews(self, letter: Letter) -> bool:
        """Whether a letter changes the obstructions that lie wholly in other slots."""
        return False

    @abstractmethod
    def filling(self, run: int, flag: int) -> Letter:
        """The letter that gives a slot one point, like that of the letters with a flag."""


class ByValue(Forms):
    """A part is an entry. Its *level* is 0 if it is tied to the maximum, and otherwise positive."""

    small = tuple(product([(0,), (0, 0), (0, 1), (1, 0)], (True, False)))
    has_ties = True

    def parts(self, form: Form) -> int:
        return len(form[0])

    def of_pattern(self, pattern: Word) -> list[Form]:
        return [(pattern, False), (pattern, True)]

    def shorter(self, form: Form) -> Iterator[tuple[Form, int | None]]:
        levels = _levels(form)
        for part in range(len(levels)):
            yield _with_levels(levels[:part] + levels[part + 1 :]), part

    def longer(self, form: Form, part: int) -> Iterator[Form]:
        levels = [2 * level for level in _levels(form)]
        for level in reversed(range(max(levels) + 2)):
            yield _with_levels([*levels[:part], level, *levels[part:]])

    def closed(self, layout: Layout) -> list[tuple[Form, int]]:
        every = (1 << layout.size) - 1
        return [(((0,), True), every & ~layout.old), (((0,), False), every & ~layout.new)]

    def opened(self, layout: Layout) -> Layout:
        return layout._replace(old=0, new=(1 << layout.size) - 1 if layout.new else 0)

    def renews(self, letter: Letter) -> bool:
        return bool(letter.flag) or letter.kind == EMPTY_KIND

    def filling(self, run: int, flag: int) -> Letter:
        return Letter("f", run + 1, flag)


class FromTheLeft(Forms):
    """A part is a value."""

    small = (((0,), 0), ((0, 0), 0), ((0, 1), 0), ((1, 0), 0))
    has_ties = False

    def parts(self, form: Form) -> int:
        return len(set(form[0]))

    def of_pattern(self, pattern: Word) -> list[Form]:
        return [(pattern, 0)]

    def shorter(self, form: Form) -> Iterator[tuple[Form, int | None]]:
        word = form[0]
        for at, value in enumerate(word):
            rest = word[:at] + word[at + 1 :]
            if value in rest:
                yield (rest, 0), None
            else:
                yield (tuple([other - (other > value) for other in rest]), 0), value

    def longer(self, form: Form, part: int) -> Iterator[Form]:
        word = [value + (value >= part) for value in form[0]]
        for at in range(len(word) + 1):
            yield (*word[:at], part, *word[at:]), 0

    def filling(self, run: int, flag: int) -> Letter:
        return Letter("f", run + 1, 0)


def _levels(form: Form) -> list[int]:
    pattern, is_tied = form
    return [value + (not is_tied) for value in pattern]


def _with_levels(levels: Sequence[int]) -> Form:
    order = sorted(set(levels))
    return tuple(map(order.index, levels)), 0 in levels
