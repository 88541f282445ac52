"""A specification whose counting, solving, sampling, printing and loading are fast and safe."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from comb_spec_searcher import CombinatorialSpecification
from comb_spec_searcher.exception import InvalidOperationError
from comb_spec_searcher.utils import RecursionLimit

from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.gridded.tiling import fixed_parameters
from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.series.algebraic.function import AlgebraicFunction, sympy_polynomial
from cayley_tilings.series.productivity import counting_order
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.specifications import rule_display
from cayley_tilings.specifications.catalytic import CatalyticSystem
from cayley_tilings.specifications.leaves import has_own_terms
from cayley_tilings.specifications.loading import in_first_release, read_rules
from cayley_tilings.specifications.rules import NumberedRules, UnsupportedRuleError, stated_needs
from cayley_tilings.specifications.symbolic import power_series_solution
from cayley_tilings.specifications.tables import Tables
from cayley_tilings.support.arguments import Seed, random_source, whole_number
from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.locks import Lock
from cayley_tilings.support.stored import header

_GLOBAL_GENERATOR = Lock()


class NoObjectsError(InvalidInputError, InvalidOperationError):
    """There is nothing of the size to sample."""


class Specification(CombinatorialSpecification[Any, Any], Pictured):
    """All of a `CayleySpecification` that needs no knowledge of particular strategies."""

    def __init__(self, root: Any, rules: Iterable[Any], group_equiv: bool = True) -> None:
        super().__init__(root, _with_checkpoints(rules), group_equiv)
        for rule in self:  # The stock rules for empty tilings carry a mark that spoils equality.
            vars(rule.strategy).pop("__orig_class__", None)
        self._lock = Lock()
        self._rules: NumberedRules | None = None
        try:
            self._rules = NumberedRules(self)
        except UnsupportedRuleError:
            counting_order(self.number_of_rules(), stated_needs(self))
        self._tables = None if self._rules is None else Tables(self._rules)
        self._system: CatalyticSystem | str | None = None
        self._solution: RationalFunction | AlgebraicFunction | str | None = None
        # From this size on, a term is worth solving for the function.
        is_tracked = self._rules and self._rules.is_tracked
        self._large = 200 if is_tracked else 1000 if any(map(has_own_terms, self)) else 32

    def count_objects_of_size(self, n: int, **parameters: int) -> int:
        """The number of objects of a size. Statistics that the root tracks may be fixed by name."""
        return sum(self._matching(self.get_terms(n), parameters).values())

    def get_terms(self, n: int) -> Counter[Vector]:
        """The numbers of objects of a size, by the statistics that the root tracks."""
        n = whole_number(n, "n")
        with self._lock:
            if self._tables is None:
                with RecursionLimit(n * self.number_of_rules()):
                    return +super().get_terms(n)
            if n >= self._large and not self.root.extra_parameters:
                function = self._solved()
                if not isinstance(function, str):
                    terms: Counter[Vector] = Counter({(): function.coefficient(n)})
                    return +terms
            return self._tables.terms(n)

    def get_objects(self, n: int) -> Any:
        """The objects of a size, by the statistics that the root tracks."""
        with self._lock:
            return super().get_objects(whole_number(n, "n"))

    def generate_objects_of_size(self, n: int, **parameters: int) -> Iterator[Any]:
        # On a size without objects the stock method leaves an entry that fails `sanity_check`.
        for values in self._matching(self.get_terms(n), parameters):
            yield from self.get_objects(n)[values]

    def has_generating_function(self) -> bool:
        """Whether the rules are of a kind that gives an algebraic generating function. Nothing is
        solved for the answer."""
        return not isinstance(self._algebraic_system(), str)

    def get_genf(self, check: int = 6) -> Any:
        """The generating function as a sympy expression in `x`. It is exact; `check` is unused.
        It counts by size alone, whatever the root tracks."""
        with self._lock:
            is_ours = self.has_generating_function() or any(map(has_own_terms, self))
            found = None if is_ours else power_series_solution(self)
            return self._function.to_sympy() if found is None else found

    def minimal_polynomial(self) -> Any:
        """The irreducible polynomial in `x` and `F` of which the generating function is a root."""
        with self._lock:
            return sympy_polynomial(self._function)

    def random_sample_object_of_size(self, n: int, *, seed: Seed = None, **parameters: int) -> Any:
        """A uniform object. Without `seed` it follows Python's global generator, as the stock
        method does."""
        n = whole_number(n, "n")
        source = random_source(random.getrandbits(128) if seed is None else seed)
        with self._lock:
            terms = self._tables.terms(n) if self._tables else self.get_terms(n)
            if not (counts := self._matching(terms, parameters)):
                wanted = "such object" if parameters else "object"
                raise NoObjectsError(f"there is no {wanted} of size {n}")
            draw = source.randrange(sum(counts.values()))
            values = next(v for v, count in counts.items() if (draw := draw - count) < 0)
            if self._tables is not None:
                return self._tables.sample(n, values, source)
            named = dict(zip(self.root.extra_parameters, values, strict=True))
            with _GLOBAL_GENERATOR:  # Rules of other kinds draw from it.
                before = random.getstate()
                random.seed(source.getrandbits(128))
                try:
                    return super().random_sample_object_of_size(n, **named)
                finally:
                    random.setstate(before)

    def _matching(self, terms: Counter[Vector], parameters: dict[str, int]) -> dict[Vector, int]:
        fixed = fixed_parameters(self.root, parameters).items()
        return {own: c for own, c in terms.items() if all(own[i] == k for i, k in fixed)}

    def rule_picture(self, label: int) -> Picture:
        """The picture of the rule for the tiling with a label; the root has label 0."""
        label = whole_number(label, "the number of the rule", most=self.number_of_rules() - 1)
        return rule_display.rule_picture(self, self.get_rule(label))

    def to_jsonable(self) -> dict[str, Any]:
        """A dict that `json` can write, and that this class and the stock one both read."""
        version = 1 if all(map(in_first_release, self)) else 2
        return {**header("specification", version), **super().to_jsonable()}

    @classmethod
    def from_dict(cls, d: dict[str, Any], strategies: Iterable[type] = ()) -> Any:
        """The inverse of `to_jsonable`, given the classes of the strategies and tilings in it."""
        return cls(*read_rules(d, strategies), group_equiv=False)

    def _algebraic_system(self) -> CatalyticSystem | str:
        """The system that the function solves, or why there is none."""
        with self._lock:
            if self._rules is None:
                return "the specification has a rule that is not a union, a product or a fusion"
            if self._system is None:
                try:
                    self._system = CatalyticSystem(self._rules)
                except UnsupportedRuleError:
                    self._system = (
                        "this specification gives no algebraic generating function; the answer is "
                        "its equations, which give the terms in polynomial time"
                    )
            return self._system

    def _solved(self) -> RationalFunction | AlgebraicFunction | str:
        """The function, or why there is none."""
        with self._lock:
            if self._solution is None:
                system = self._algebraic_system()
                try:
                    self._solution = system if isinstance(system, str) else system.solve()
                except NoAnswerError as error:
                    self._solution = str(error)
            return self._solution

    @property
    def _function(self) -> RationalFunction | AlgebraicFunction:
        if isinstance(function := self._solved(), str):
            raise NoAnswerError(function)
        return function

    def _picture(self) -> Picture:
        return rule_display.specification_picture(self)

    def _repr_html_(self) -> str:
        return rule_display.specification_html(self)

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickling the rules themselves recurses once for each of them.
        parts = [part for rule in self for part in getattr(rule, "rules", [rule])]
        kinds = {type(thing) for part in parts for thing in (part.strategy, part.comb_class)}
        return type(self).from_dict, (self.to_jsonable(), kinds)

    def __repr__(self) -> str:
        return f"<specification with {self.number_of_rules():,} rules>"

    def __str__(self) -> str:
        return rule_display.specification_text(self, base=0)


def _with_checkpoints(rules: Iterable[Any]) -> Iterator[Any]:
    for rule in rules:
        checkpoint()
        yield rule
