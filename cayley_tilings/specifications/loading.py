"""Reading a stored specification without trusting it."""

from __future__ import annotations

from collections.abc import Iterable
from copy import deepcopy
from typing import Any

from comb_spec_searcher import AtomStrategy, CombinatorialClass
from comb_spec_searcher.exception import StrategyDoesNotApply
from comb_spec_searcher.strategies import EmptyStrategy
from comb_spec_searcher.strategies.rule import EquivalencePathRule
from comb_spec_searcher.strategies.strategy import AbstractStrategy

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import shown
from cayley_tilings.support.stored import check_header, reading


def read_rules(data: Any, kinds: Iterable[type]) -> tuple[Any, list[Any]]:
    """The root and the rules, of which the classes and strategies must be among `kinds`. Data from
    the stock `to_jsonable` has no header, and is read too."""
    if not isinstance(data, dict) or "format" in data or "root" not in data:
        check_header(data, "specification")
    reader = _Reader(kinds)
    with reading("specification"):
        try:
            root = reader.built(data["root"], "comb_class", CombinatorialClass)
            rules = [reader.rule(item) for item in data["rules"]]
        except (StrategyDoesNotApply, AssertionError, NotImplementedError):
            raise InvalidInputError("a strategy does not apply to its tiling") from None
        parents = {rule.comb_class for rule in rules}
        needed = {root, *(child for rule in rules for child in rule.children)}
        if root not in parents or not all(other.is_empty() for other in needed - parents):
            raise InvalidInputError("a tiling has no rule")
    return root, rules


def in_first_release(rule: Any) -> bool:
    """Whether version 1 of the format can hold a rule."""
    return not any(
        part.comb_class.extra_parameters or getattr(part.strategy, "_stored_version", 1) > 1
        for part in getattr(rule, "rules", [rule])
    )


class _Reader:
    def __init__(self, kinds: Iterable[type]) -> None:
        allowed = (AtomStrategy, EmptyStrategy, *kinds)
        self._allowed = {(kind.__module__, kind.__name__): kind for kind in allowed}

    def built(self, data: Any, key: str, base: type) -> Any:
        data = deepcopy(data)
        name = data.pop("class_module"), data.pop(key)
        kind: Any = self._allowed.get(name)
        if kind is None or not issubclass(kind, base):
            raise InvalidInputError(
                f"it names the unknown class {shown(name[1])} of {shown(name[0])}; "
                "pass a strategy of your own in strategies="
            )
        return kind.from_dict(data)

    def rule(self, data: Any) -> Any:
        kind = data["rule_class"]
        if kind == "EquivalencePathRule":
            return EquivalencePathRule(self._path([self.rule(item) for item in data["rules"]]))
        if kind == "EquivalenceRule":
            return self._equivalence(data["original_rule"]).to_equivalence_rule()
        if kind == "ReverseRule":
            original = self.rule(data["original_rule"])
            if data["idx"] not in range(len(original.children)):
                raise InvalidInputError("a reversed rule names no child")
            return original.to_reverse_rule(data["idx"])
        strategy = self.built(data["strategy"], "strategy_class", AbstractStrategy)
        parent = self.built(data["comb_class"], "comb_class", CombinatorialClass)
        rule = getattr(strategy, "_stored_rule", strategy)(parent)
        if kind != getattr(rule, "stock", type(rule)).__name__:
            raise InvalidInputError(
                f"{shown(kind)} is not the kind of rule that its strategy makes"
            )
        stored = [self.built(c, "comb_class", CombinatorialClass) for c in data.get("children", ())]
        if list(rule.children) != stored:
            raise InvalidInputError(f"the children of the rule '{rule.formal_step}' are wrong")
        return rule

    def _equivalence(self, data: Any) -> Any:
        rule = self.rule(data)
        if not rule.is_equivalence():
            raise InvalidInputError(f"the rule '{rule.formal_step}' is not an equivalence")
        return rule

    def _path(self, rules: list[Any]) -> list[Any]:
        ends = [rule.children for rule in rules[:-1]]
        joined = ends == [(rule.comb_class,) for rule in rules[1:]]
        if not joined or not all(r.is_equivalence() and len(r.children) == 1 for r in rules):
            raise InvalidInputError("a chain of equivalences is broken")
        return rules
