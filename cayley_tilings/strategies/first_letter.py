"""The rule "a point, then one of these": F = x (F_1 + ... + F_k).

One such rule holds all the letters of a state. A union of products would need a further rule for
every letter, and the stock `get_genf` slows down steeply with the number of rules.
"""

from __future__ import annotations

import random
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import sympy
from comb_spec_searcher import Constructor, Strategy

from cayley_tilings.encoding.letters import EncodingName, Letter, checked_encoding
from cayley_tilings.encoding.slot_words import remove_first_point, restore_first_point
from cayley_tilings.gridded.grid import LEVEL, Grid
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, unwrap, wrap
from cayley_tilings.gridded.patterns import point
from cayley_tilings.gridded.split import Child
from cayley_tilings.gridded.tiling import CayleyTiling, tiling_of
from cayley_tilings.strategies.base import Children, Objects, Parameters

_CELL = (0, 0)
_POINT = tiling_of(Grid((_CELL,), frozenset([0]), ((LEVEL, (_CELL, _CELL)),), ((point(_CELL),),)))


class FirstLetter(Constructor[Any, Any]):
    """The first child is the single point. An object is that and an object of one other child."""

    def can_be_equivalent(self) -> bool:
        return False

    def get_equation(self, lhs_func: Any, rhs_funcs: tuple[Any, ...]) -> Any:
        return sympy.Eq(lhs_func, sympy.Symbol("x") * sympy.Add(*rhs_funcs[1:]))

    def reliance_profile(self, n: int, **parameters: int) -> Any:
        raise NotImplementedError("the searcher does not use reliance profiles")

    def get_terms(self, parent_terms: Callable[[int], Any], subterms: Any, n: int) -> Any:
        total = sum(terms(n - 1)[()] for terms in subterms[1:]) if n else 0
        return Counter({(): total} if total else {})

    def get_sub_objects(self, subobjs: Any, n: int) -> Iterator[Any]:
        for index in range(1, len(subobjs) if n else 0):
            if rest := subobjs[index](n - 1).get(()):
                blanks = [[None]] * len(subobjs)
                yield (), (subobjs[0](1)[()], *blanks[1:index], rest, *blanks[index + 1 :])

    def random_sample_sub_objects(
        self, parent_count: int, subsamplers: Any, subrecs: Any, n: int, **parameters: int
    ) -> tuple[Any, ...]:
        draw, index = random.randrange(parent_count), 0
        while draw >= 0:
            index += 1
            draw -= subrecs[index](n=n - 1)
        return _with_point(subsamplers[0](n=1), index, subsamplers[index](n=n - 1), len(subrecs))

    def equiv(self, other: Constructor[Any, Any], data: object = None) -> tuple[bool, object]:
        return isinstance(other, FirstLetter), None

    def __str__(self) -> str:
        return "a point times a disjoint union"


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
        return _with_point(wrap(point(_CELL)), index, wrap(image), 1 + len(letters))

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


def _with_point(first: Any, index: int, rest: Any, children: int) -> tuple[Any, ...]:
    """The tuple of objects that has the point first, and `rest` at `index`."""
    return (first, *(rest if at == index else None for at in range(1, children)))
