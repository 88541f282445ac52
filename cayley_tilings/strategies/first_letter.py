"""What the strategies that insert one letter share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

from cayley_tilings.gridded.grid import LEVEL, Grid
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.patterns import Cell, point
from cayley_tilings.gridded.split import Child
from cayley_tilings.gridded.tiling import CayleyTiling, tiling_of, with_tracking
from cayley_tilings.gridded.tracked_statistics import Statistic, Vector
from cayley_tilings.insertion.bridges.slot_words import remove_first_point, restore_first_point
from cayley_tilings.insertion.encoding.letters import (
    EncodingName,
    Letter,
    checked_encoding,
    growth,
    sides,
)
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.specifications.first_letter import FirstLetter, with_point
from cayley_tilings.specifications.tracked_sum import Factor, Summand, TrackedSum
from cayley_tilings.strategies.base import Children, ForwardStrategy, Objects, factor_of

_CELL = (0, 0)
_POINT = tiling_of(Grid((_CELL,), frozenset([0]), ((LEVEL, (_CELL, _CELL)),), ((point(_CELL),),)))


class FirstLetterStrategy(ForwardStrategy):
    """A strategy whose children are the point, and what is left after each possible letter.

    Having the point as a child also keeps the stock rule database from taking a rule with one
    letter for an equivalence.
    """

    parameters = ("encoding",)

    def __init__(self, encoding: EncodingName) -> None:
        super().__init__(ignore_parent=True, inferrable=False, possibly_empty=False)
        self.encoding = checked_encoding(encoding)

    @abstractmethod
    def _following(self, tiling: CayleyTiling) -> dict[Letter, CayleyTiling]:
        """The untracked, non-empty tiling after each letter; none if it does not apply."""

    @abstractmethod
    def _maps(self, tiling: CayleyTiling, letter: Letter | None) -> Child:
        """The maps to and from slots, for the tiling itself or for its child after a letter."""

    def letters(self, tiling: CayleyTiling) -> tuple[Letter, ...]:
        """The letter of each child after the first, which is the point."""
        return tuple(self._following(tiling))

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        following = self._following(comb_class)
        if comb_class.tracked:
            following = {
                letter: with_tracking(child, self._moved(comb_class, letter)[0])
                for letter, child in following.items()
            }
        return (_POINT, *following.values()) if following else None

    def _moved(self, tiling: CayleyTiling, letter: Letter) -> tuple[list[Statistic], Vector]:
        """What each statistic is on the child, and what the inserted point adds to it. The point
        counts its value, so the child does not count the repeats."""
        own = self._maps(tiling, None).from_fine
        cells = self._maps(tiling, letter).to_parent
        origins = {cell: _origin(slot, letter, self.encoding) for cell, slot in cells.items()}
        points = {cell: own[slot] for cell, (slot, _) in origins.items()}
        values = {cell: points[cell] for cell, (_, repeats) in origins.items() if not repeats}
        vertical = ENCODINGS[self.encoding].by_value
        first = own[(letter.slot - 1, letter.flag) if vertical else (0, letter.slot - 1)]
        moved = [s.moved(values if s.axis == "rows" else points) for s in tiling.tracked]
        return moved, tuple(int(statistic.covers(first)) for statistic in tiling.tracked)

    def forward_map(
        self, comb_class: CayleyTiling, obj: GriddedCayleyPerm, children: Children | None = None
    ) -> Objects:
        in_slots = self._maps(comb_class, None).from_child(unwrap(obj))
        letter, rest = remove_first_point(in_slots, self.encoding)
        image, letters = self._maps(comb_class, letter).to_child(rest), self.letters(comb_class)
        index = 1 + letters.index(letter)
        return with_point(wrap(point(_CELL)), index, wrap(image), 1 + len(letters))

    def backward_map(
        self, comb_class: CayleyTiling, objs: Objects, children: Children | None = None
    ) -> Iterator[GriddedCayleyPerm]:
        index = next(index for index in range(1, len(objs)) if objs[index] is not None)
        letter = self.letters(comb_class)[index - 1]
        rest = self._maps(comb_class, letter).from_child(unwrap(objs[index]))
        in_slots = restore_first_point(letter, rest, self.encoding)
        yield wrap(self._maps(comb_class, None).to_child(in_slots))

    def shifts(self, comb_class: CayleyTiling, children: Children | None = None) -> tuple[int, ...]:
        return (0, *(1 for _ in self.letters(comb_class)))

    def constructor(self, comb_class: CayleyTiling, children: Children | None = None) -> Any:
        if not comb_class.tracked:
            return FirstLetter()
        children, summands = children or self(comb_class).children, []
        for at, letter in enumerate(self.letters(comb_class), start=1):
            moved, added = self._moved(comb_class, letter)
            summands.append(Summand((Factor(0, ()), factor_of(at, children[at], moved)), added))
        return TrackedSum(comb_class, children, summands)

    @staticmethod
    def get_op_symbol() -> str:
        return "× ∪"


def _origin(cell: Cell, letter: Letter, encoding: EncodingName) -> tuple[Cell, bool]:
    """For a cell of the slots after a letter: the cell that it was part of, and whether it holds
    the repeats of the inserted value."""
    slot, at = letter.slot - 1, cell[ENCODINGS[encoding].from_the_left]
    before = at if at < slot else max(slot, at - growth(letter, encoding))
    if ENCODINGS[encoding].by_value:
        return (before, cell[1] or letter.flag), cell[1] == 0
    return (0, before), bool(letter.flag) and at == slot + sides(letter)[0]
