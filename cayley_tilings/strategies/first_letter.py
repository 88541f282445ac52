"""The rule "a point, then one of these": F = x (F_1 + ... + F_k).

One such rule holds all the letters of a state. A union of products would need a further rule for
every letter, and the stock `get_genf` slows down steeply with the number of rules.
"""

from __future__ import annotations

import random
from abc import abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import sympy
from comb_spec_searcher import CombinatorialClass, CombinatorialObject, Constructor, Strategy

from cayley_tilings.encoding.letters import Letter
from cayley_tilings.strategies.base import Parameters

_Class = TypeVar("_Class", bound=CombinatorialClass[Any])
_Object = TypeVar("_Object", bound=CombinatorialObject)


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
        return with_point(subsamplers[0](n=1), index, subsamplers[index](n=n - 1), len(subrecs))

    def equiv(self, other: Constructor[Any, Any], data: object = None) -> tuple[bool, object]:
        return isinstance(other, FirstLetter), None

    def __str__(self) -> str:
        return "a point times a disjoint union"


class FirstLetterStrategy(Parameters, Strategy[_Class, _Object]):
    """A strategy whose children are the point, and what is left after each possible letter.

    Having the point as a child also keeps the stock rule database from taking a rule with one
    letter for an equivalence.
    """

    def __init__(self) -> None:
        super().__init__(ignore_parent=True, inferrable=False, possibly_empty=False)

    @abstractmethod
    def letters(self, comb_class: _Class, /) -> tuple[Letter, ...]:
        """The letter of each child after the first."""

    def can_be_equivalent(self) -> bool:
        return False

    def is_two_way(self, comb_class: _Class) -> bool:
        return False

    def is_reversible(self, comb_class: _Class) -> bool:
        return False

    def shifts(
        self, comb_class: _Class, children: tuple[_Class, ...] | None = None
    ) -> tuple[int, ...]:
        children = children or self.decomposition_function(comb_class) or ()
        return (0, *[1] * (len(children) - 1))

    def constructor(
        self, comb_class: _Class, children: tuple[_Class, ...] | None = None
    ) -> FirstLetter:
        return FirstLetter()

    def reverse_constructor(
        self, idx: int, comb_class: _Class, children: tuple[_Class, ...] | None = None
    ) -> FirstLetter:
        raise NotImplementedError("an insertion rule is not reversible")

    @staticmethod
    def get_op_symbol() -> str:
        return "|"


def with_point(point: Any, index: int, rest: Any, children: int) -> tuple[Any, ...]:
    """The tuple of objects that has the point first, and `rest` at `index`."""
    return (point, *(rest if at == index else None for at in range(1, children)))


def chosen_index(objs: tuple[Any, ...]) -> int:
    return next(index for index in range(1, len(objs)) if objs[index] is not None)
