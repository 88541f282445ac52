"""Choosing the rules of one specification from a database, always in the same way."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from typing import Any

from comb_spec_searcher.rule_db import RuleDBForest
from comb_spec_searcher.rule_db.base import RuleDBBase
from comb_spec_searcher.rule_db.forest import ForestRuleExtractor
from comb_spec_searcher.specification_extrator import SpecificationRuleExtractor
from comb_spec_searcher.tree_searcher import Node

from cayley_tilings.support.budget import checkpoint

_ATTEMPTS_AT_SMALLNESS = 30
_Rules = dict[int, set[tuple[int, ...]]]
_RuleKeys = dict[int, tuple[int, ...]]


def rules_from(database: Any, smallest: bool) -> Iterator[Any]:
    """The rules of a specification that the database is known to hold."""
    root = database.root_label
    if type(database) is RuleDBForest:
        forest = _ForestExtractor(root, database, database.classdb, database.strategy_pack)
        forest.check()
        rules = forest.rules(database._rule_cache)
    elif isinstance(database, RuleDBBase) and not database.iterative:
        keys = _small_choice(database.pruned_dict, database.equivdb[root])
        if smallest:
            keys = _smallest_choice(database.pruned_dict, keys)
        rules = SpecificationRuleExtractor(root, _Choice(keys), database, database.classdb).rules()
    else:
        rules = database.get_specification_rules(minimization_time_limit=0, smallest=smallest)
    yield from rules


class _ForestExtractor(ForestRuleExtractor):
    def _is_productive(self, rule_keys: Iterable[Any]) -> bool:
        checkpoint()
        return super()._is_productive(rule_keys)


class _Choice(Node):
    def __init__(self, keys: _RuleKeys) -> None:
        super().__init__(next(iter(keys)))
        self._keys = keys

    def rule_keys(self) -> set[tuple[int, tuple[int, ...]]]:
        return set(self._keys.items())


def _small_choice(rules: _Rules, root: int) -> _RuleKeys:
    """One rule for each class that the root needs: the smallest of a few seeded attempts."""
    source = random.Random(0)

    def attempt(noise: float) -> _RuleKeys:
        chosen: _RuleKeys = {}
        needed, known = [root], {root}
        for label in needed:
            chosen[label] = min(
                sorted(rules[label]),
                key=lambda ends: len(set(ends) - known) + noise * source.random(),
            )
            needed += sorted(set(chosen[label]) - known)
            known.update(chosen[label])
        checkpoint()
        return chosen

    noises = [0]
    if sum(map(len, rules.values())) > len(rules):  # Some class has a choice of rules.
        noises += [3] * _ATTEMPTS_AT_SMALLNESS
    return min(map(attempt, noises), key=len)


def _smallest_choice(rules: _Rules, best: _RuleKeys) -> _RuleKeys:
    """The choice with the fewest classes, by branch and bound. It can take exponential time."""
    stack: list[tuple[_RuleKeys, list[int]]] = [({}, [next(iter(best))])]
    while stack:
        checkpoint()
        chosen, needed = stack.pop()
        if len(needed) >= len(best):
            continue
        if len(chosen) == len(needed):
            best = chosen
            continue
        label = needed[len(chosen)]
        for ends in sorted(rules[label]):
            stack.append(({**chosen, label: ends}, list(dict.fromkeys([*needed, *ends]))))
    return best
