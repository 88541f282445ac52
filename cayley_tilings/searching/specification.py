"""A specification whose counting, solving, sampling, printing and loading are fast and safe."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from comb_spec_searcher import CombinatorialSpecification
from comb_spec_searcher.exception import InvalidOperationError

from cayley_tilings.arguments import Seed, random_source, whole_number
from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.searching import rule_display
from cayley_tilings.searching.equations import Equations, UnsupportedRuleError
from cayley_tilings.searching.loading import read_rules
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve, sympy_polynomial
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.stored import header

_TERMS_WITHOUT_SOLVING = 32


class NoObjectsError(InvalidInputError, InvalidOperationError):
    """There is nothing of the size to sample."""


class CayleySpecification(CombinatorialSpecification[Any, Any], Pictured):
    """A productive `CombinatorialSpecification`, solved by exact elimination.

    >>> from cayley_tilings import Av
    >>> spec = Av("211, 312").specification()
    >>> spec.minimal_polynomial()
    2*F**2*x + F*(-x - 1) + 1
    """

    def __init__(self, root: Any, rules: Iterable[Any], group_equiv: bool = True) -> None:
        super().__init__(root, rules, group_equiv)
        for rule in self:  # The stock rules for empty tilings carry a mark that spoils equality.
            vars(rule.strategy).pop("__orig_class__", None)
        self._equations: Equations | None
        try:
            self._equations = Equations(self)
        except UnsupportedRuleError:
            self._equations = None

    def count_objects_of_size(self, n: int, **parameters: int) -> int:
        if self._equations is None:
            return super().count_objects_of_size(n, **parameters)
        if whole_number(n, "n") < _TERMS_WITHOUT_SOLVING:
            return self._equations.system.terms((0,), _TERMS_WITHOUT_SOLVING)[n]
        return self._function.coefficient(n)

    def generate_objects_of_size(self, n: int, **parameters: int) -> Iterator[Any]:
        # On a size without objects the stock method leaves an entry that fails `sanity_check`.
        if self.count_objects_of_size(whole_number(n, "n"), **parameters):
            yield from super().generate_objects_of_size(n, **parameters)

    def get_genf(self, check: int = 6) -> Any:
        """The generating function as a sympy expression in `x`. It is exact; `check` is unused."""
        return super().get_genf(check) if self._equations is None else self._function.to_sympy()

    def minimal_polynomial(self) -> Any:
        """The irreducible polynomial in `x` and `F` of which the generating function is a root."""
        return sympy_polynomial(self._function)

    def random_sample_object_of_size(self, n: int, *, seed: Seed = None, **parameters: int) -> Any:
        """A uniform object. Without `seed` it follows Python's global generator, as the stock
        method does."""
        if self._equations is None:
            return super().random_sample_object_of_size(n, **parameters)
        if not self._equations.system.terms((0,), whole_number(n, "n") + 1)[n]:
            raise NoObjectsError(f"there is no object of size {n}")
        return self._equations.sample(
            n, random_source(random.getrandbits(128) if seed is None else seed)
        )

    def rule_picture(self, label: int) -> Picture:
        """The picture of the rule for the tiling with a label; the root has label 0."""
        label = whole_number(label, "the number of the rule", most=self.number_of_rules() - 1)
        return rule_display.rule_picture(self, self.get_rule(label))

    def to_jsonable(self) -> dict[str, Any]:
        """A dict that `json` can write, and that this class and the stock one both read."""
        return {**header("specification"), **super().to_jsonable()}

    @classmethod
    def from_dict(cls, d: dict[str, Any], strategies: Iterable[type] = ()) -> CayleySpecification:
        """The inverse of `to_jsonable`. Every rule is worked out again, and nothing that the data
        names is imported: list the classes of your own strategies in `strategies`."""
        return cls(*read_rules(d, strategies), group_equiv=False)

    @cached_property
    def _function(self) -> RationalFunction | AlgebraicFunction:
        if self._equations is None:
            raise NoAnswerError("the specification has a rule that is not a union or a product")
        return solve(self._equations.system)

    def _picture(self) -> Picture:
        return rule_display.specification_picture(self)

    def _repr_html_(self) -> str:
        return rule_display.specification_html(self)

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickling the rules themselves recurses once for each of them.
        kinds = {type(part.strategy) for rule in self for part in getattr(rule, "rules", [rule])}
        return CayleySpecification.from_dict, (self.to_jsonable(), kinds)

    def __repr__(self) -> str:
        return f"<specification with {self.number_of_rules():,} rules>"

    def __str__(self) -> str:
        return rule_display.specification_text(self, base=0)
