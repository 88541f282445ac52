"""The rule "a point, then one of these": F = x (F_1 + ... + F_k).

One such rule holds all the letters of a state. A union of products would need a further rule for
every letter, and the stock `get_genf` slows down steeply with the number of rules.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import sympy
from comb_spec_searcher import Constructor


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


def with_point(first: Any, index: int, rest: Any, children: int) -> tuple[Any, ...]:
    """The tuple of objects that has the point first, and `rest` at `index`."""
    return (first, *(rest if at == index else None for at in range(1, children)))
