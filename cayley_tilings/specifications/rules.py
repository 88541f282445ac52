"""The rules of a specification as numbered sums of products."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from comb_spec_searcher import CartesianProduct, CombinatorialSpecification, DisjointUnion
from comb_spec_searcher.strategies.constructor import Complement
from comb_spec_searcher.strategies.rule import VerificationRule

from cayley_tilings.series.productivity import Need, counting_order
from cayley_tilings.specifications.first_letter import FirstLetter
from cayley_tilings.specifications.tracked_sum import Factor, Summand, TrackedSum
from cayley_tilings.support.budget import checkpoint


class UnsupportedRuleError(Exception):
    """A rule is of a kind that this way of counting or solving does not take."""


class NumberedRules:
    """The rules as plain data, numbered so that the root's is 0.

    Class i is `rules[i].comb_class`. It is the sum of `summands[i]`, or a verified leaf if that is
    None. A factor at position p of a summand is class `children[i][p]`, and says how its statistics
    add to those of class i. A verified class with tracking is replaced by its own rules if its
    strategy has them, and all such classes share those. Raises `UnsupportedRuleError` for a rule
    that is no sum of products, and `NotProductiveError`.

    >>> from cayley_tilings import Av
    >>> rules = NumberedRules(Av("11, 21").specification())
    >>> for children, summands in zip(rules.children, rules.summands):
    ...     print(summands and [[children[f.position] for f in s.factors] for s in summands])
    [[1], [2]]
    None
    [[3, 1], [3, 2]]
    None
    """

    def __init__(self, specification: CombinatorialSpecification[Any, Any]) -> None:
        own = sorted(specification, key=lambda rule: specification.get_label(rule.comb_class))
        # A class is known together with its source of rules, which is None for the specification.
        keys: list[tuple[Any, Any]] = [(rule.comb_class, None) for rule in own]
        numbers = {key: number for number, key in enumerate(keys)}
        self.rules: list[Any] = []
        self.children: list[list[int]] = []
        for number, (member, source) in enumerate(keys):
            checkpoint()
            source = source or source_of_rules(own[number].strategy, member)
            self.rules.append(rule := source(member) if source else own[number])
            for key in ((child, source) for child in rule.children):
                if numbers.setdefault(key, len(keys)) == len(keys):
                    keys.append(key)
            self.children.append([numbers[child, source] for child in rule.children])
        self.summands = [summands_of(rule) for rule in self.rules]
        self.is_tracked = any(rule.comb_class.extra_parameters for rule in self.rules)
        needs = (
            (number, self.children[number][factor.position], self.shift(number, summand, [at]))
            for number, summands in enumerate(self.summands)
            for summand in summands or ()
            for at, factor in enumerate(summand.factors)
        )
        self.order = counting_order(len(keys), needs)

    def shift(self, number: int, summand: Summand, some: Sequence[int]) -> int:
        """A size that the other factors of a summand take up at least, besides some of them."""
        factors = [self.children[number][factor.position] for factor in summand.factors]
        if not any(self.children[factors[at]] for at in some):
            return 0  # Leaves wait for nothing, and a least size can be dear.
        others = (factor for at, factor in enumerate(factors) if at not in some)
        return sum(self.rules[other].comb_class.minimum_size_of_object() for other in others)


def source_of_rules(strategy: Any, member: Any) -> Any:
    """For a verified class with tracking: a function from it, and from all that it leads to, to
    their rules. None for any other."""
    has_rules = member.extra_parameters and hasattr(strategy, "_source_of_rules")
    return strategy._source_of_rules(member) if has_rules else None


def summands_of(rule: Any) -> tuple[Summand, ...] | None:
    """The rule as a sum of products of its children; None for a verified class."""
    if isinstance(rule, VerificationRule):
        if rule.children:
            raise UnsupportedRuleError
        return None
    constructor, names = rule.constructor, rule.comb_class.extra_parameters
    positions = range(len(rule.children))
    if isinstance(constructor, TrackedSum):
        return constructor.summands
    maps = getattr(constructor, "extra_parameters", None) or [{}] * len(positions)
    groups: list[tuple[int, ...]]
    if type(constructor) is FirstLetter:
        groups = [(0, position) for position in positions[1:]]
    elif type(constructor) is CartesianProduct:
        groups = [tuple(positions)]
    elif type(constructor) is DisjointUnion:
        groups = [(position,) for position in positions]
    elif len(positions) == 1 and rule.is_equivalence():
        if isinstance(constructor, Complement):
            maps = [{own: other for other, own in maps[0].items()}]
        elif names:
            raise UnsupportedRuleError
        groups = [(0,)]
    else:
        raise UnsupportedRuleError

    def factor(at: int) -> Factor:
        own = rule.children[at].extra_parameters
        return Factor(at, tuple(tuple(int(maps[at].get(k) == c) for k in names) for c in own))

    return tuple(Summand(tuple(map(factor, group)), (0,) * len(names)) for group in groups)


def stated_needs(rules: CombinatorialSpecification[Any, Any]) -> Iterable[Need]:
    """The needs of rules of any kind, as their strategies state them."""
    numbers = {rule.comb_class: number for number, rule in enumerate(rules)}
    for parent, rule in enumerate(rules):
        shifts = (0,) * len(rule.children) if rule.is_equivalence() else rule.shifts()
        for child, shift in zip(rule.children, shifts, strict=True):
            yield parent, numbers[child], shift
