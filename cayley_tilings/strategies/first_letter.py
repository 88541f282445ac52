"""What the strategies that insert one letter share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator

from comb_spec_searcher import Strategy

from cayley_tilings.bridges.slot_words import remove_first_point, restore_first_point
from cayley_tilings.encoding.letters import EncodingName, Letter, checked_encoding
from cayley_tilings.gridded.grid import LEVEL, Grid
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.patterns import point
from cayley_tilings.gridded.split import Child
from cayley_tilings.gridded.tiling import CayleyTiling, tiling_of
from cayley_tilings.searching.first_letter import FirstLetter, with_point
from cayley_tilings.strategies.base import Children, Objects, Parameters

_CELL = (0, 0)
_POINT = tiling_of(Grid((_CELL,), frozenset([0]), ((LEVEL, (_CELL, _CELL)),), ((point(_CELL),),)))


class FirstLetterStrategy(Parameters, Strategy[CayleyTiling, GriddedCayleyPerm]):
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
        """The non-empty tiling after each letter; nothing if the strategy does not apply."""

    @abstractmethod
    def _maps(self, tiling: CayleyTiling, letter: Letter | None) -> Child:
        """The maps to and from slots, for the tiling itself or for its child after a letter."""

    def letters(self, tiling: CayleyTiling) -> tuple[Letter, ...]:
        """The letter of each child after the first, which is the point."""
        return tuple(self._following(tiling))

    def decomposition_function(self, comb_class: CayleyTiling) -> Children | None:
        following = self._following(comb_class)
        return (_POINT, *following.values()) if following else None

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

    def can_be_equivalent(self) -> bool:
        return False

    def is_two_way(self, comb_class: CayleyTiling) -> bool:
        return False

    def is_reversible(self, comb_class: CayleyTiling) -> bool:
        return False

    def shifts(self, comb_class: CayleyTiling, children: Children | None = None) -> tuple[int, ...]:
        return (0, *(1 for _ in self.letters(comb_class)))

    def constructor(
        self, comb_class: CayleyTiling, children: Children | None = None
    ) -> FirstLetter:
        return FirstLetter()

    def reverse_constructor(
        self, idx: int, comb_class: CayleyTiling, children: Children | None = None
    ) -> FirstLetter:
        raise NotImplementedError("an insertion rule is not reversible")

    @staticmethod
    def get_op_symbol() -> str:
        return "× ∪"
