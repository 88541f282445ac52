"""A searcher that is deterministic and quiet, and keeps its time limit."""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from comb_spec_searcher import (
    CombinatorialClass,
    CombinatorialSpecificationSearcher,
    StrategyPack,
)
from comb_spec_searcher.exception import ExceededMaxtimeError, SpecificationNotFound
from comb_spec_searcher.specification_extrator import SpecificationRuleExtractor
from comb_spec_searcher.tree_searcher import Node
from comb_spec_searcher.utils import TermsCache

from cayley_tilings.arguments import shown, whole_number
from cayley_tilings.budget import checkpoint, limits
from cayley_tilings.errors import InvalidInputError, NoAnswerError, TimeLimitError
from cayley_tilings.gridded.tiling import CayleyTiling
from cayley_tilings.patterns.basis import BasisLike
from cayley_tilings.progress import Progress
from cayley_tilings.searching.specification import CayleySpecification

_ATTEMPTS_AT_SMALLNESS = 30
_RuleKeys = dict[int, tuple[int, ...]]


class NoSpecificationError(NoAnswerError, SpecificationNotFound):
    """The pack has nothing left to try."""


class SearchTimeError(TimeLimitError, ExceededMaxtimeError):
    """The search ran out of time."""


class CayleyScope(CombinatorialSpecificationSearcher[Any]):
    """The searcher for a basis or a tiling, parallel to `TileScope`.

    It looks for a specification after fixed amounts of work, so a search always finds the same
    one. A search that was stopped by its time limit can be continued.

    >>> from cayley_tilings import CayleyPack
    >>> spec = CayleyScope("231, 312, 2121", CayleyPack.vertical_insertion_encoding()).auto_search()
    >>> spec.count_objects_of_size(10)
    99081
    """

    def __init__(self, start_class: BasisLike | CayleyTiling, strategy_pack: StrategyPack) -> None:
        if not isinstance(strategy_pack, StrategyPack):
            raise InvalidInputError(
                f"{shown(strategy_pack)} is not a pack, such as CayleyPack.point_placements()"
            )
        if not isinstance(start_class, CombinatorialClass):
            start_class = CayleyTiling.from_string(start_class)
        self._packets = 0
        self._next_look = 0
        self._unfinished: Any = None
        with _without_leaks():
            super().__init__(start_class, strategy_pack)

    def auto_search(  # type: ignore[override]
        self, *, max_expansion_time: float | None = None, max_classes: int | None = None
    ) -> CayleySpecification:
        """Search until a specification is found, for at most `max_expansion_time` seconds and
        until `max_classes` tilings have been seen."""
        if max_classes is not None:
            whole_number(max_classes, "max_classes", most=None)
        try:
            with limits(timeout=max_expansion_time), _without_leaks():
                self._search(max_classes)
                return self.get_specification()
        except TimeLimitError as error:
            raise SearchTimeError(str(error)) from None

    def get_specification(
        self, minimization_time_limit: float = 0, smallest: bool = False
    ) -> CayleySpecification:
        """The specification among the rules found so far. A fixed effort goes into making it
        small, whatever the arguments."""
        if not self.has_specification():
            raise NoSpecificationError("no specification has been found yet")
        database: Any = self.ruledb
        keys = _small_choice(database.pruned_dict, database.equivdb[self.start_label])
        extractor = SpecificationRuleExtractor(
            self.start_label, _Choice(keys), database, self.classdb
        )
        return CayleySpecification(self.start_class, _with_checkpoints(extractor.rules()))

    def _search(self, max_classes: int | None) -> None:
        seen = self.classdb.comb_class_list
        with Progress(f"Searching with {self.strategy_pack.name}", "tilings") as progress:
            while True:
                if self._packets >= self._next_look:
                    if self.has_specification():
                        return
                    self._next_look = self._packets + 20 + self._packets // 8
                if max_classes is not None and len(seen) >= max_classes:
                    raise NoSpecificationError(
                        f"{self.strategy_pack.name} found no specification in {len(seen):,} tilings"
                    )
                before = len(seen)
                if not self._expand_next():
                    break
                progress.advance(len(seen) - before)
        if not self.has_specification():
            raise NoSpecificationError(f"{self.strategy_pack.name} has nothing left to try")

    def _expand_next(self) -> bool:
        # A packet that was cut short is done again, or its rules would be lost for good.
        packet = self._unfinished = self._unfinished or next(self.classqueue, None)
        if packet is None:
            return False
        label, strategies, inferral = packet
        if not self.ruledb.is_verified(label):
            self._expand(self.classdb.get_class(label), label, strategies, inferral)
        self._unfinished = None
        self._packets += 1
        return True

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(repr(self))}</pre>"

    def __repr__(self) -> str:
        seen = len(self.classdb.comb_class_list)
        return f"<CayleyScope with {self.strategy_pack.name}, {seen:,} tilings seen>"


class _Choice(Node):
    def __init__(self, keys: _RuleKeys) -> None:
        super().__init__(next(iter(keys)))
        self._keys = keys

    def rule_keys(self) -> set[tuple[int, tuple[int, ...]]]:
        return set(self._keys.items())


def _small_choice(rules: dict[int, set[tuple[int, ...]]], root: int) -> _RuleKeys:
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

    choices = sum(map(len, rules.values())) > len(rules)
    return min(map(attempt, [0] + [3] * _ATTEMPTS_AT_SMALLNESS * choices), key=len)


def _with_checkpoints(rules: Iterator[Any]) -> Iterator[Any]:
    for rule in rules:
        checkpoint()
        yield rule


@contextmanager
def _without_leaks() -> Iterator[None]:
    """`comb_spec_searcher` keeps every rule's cache in a global list, only for statistics."""
    before = len(TermsCache.ALL_CACHES)
    try:
        yield
    finally:
        del TermsCache.ALL_CACHES[before:]
