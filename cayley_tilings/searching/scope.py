"""A searcher that is deterministic and quiet, and can be stopped and continued anywhere."""

from __future__ import annotations

import math
import time
from collections import deque
from html import escape
from typing import Any

from comb_spec_searcher import (
    CombinatorialClass,
    CombinatorialSpecificationSearcher,
    StrategyPack,
)
from comb_spec_searcher.class_db import ClassDB
from comb_spec_searcher.class_queue import CSSQueue
from comb_spec_searcher.exception import ExceededMaxtimeError, SpecificationNotFound
from comb_spec_searcher.rule_db import RuleDBForest
from comb_spec_searcher.rule_db.abstract import RuleDBAbstract

from cayley_tilings.errors import InvalidInputError, NoAnswerError, TimeLimitError
from cayley_tilings.gridded.tiling import CayleyTiling
from cayley_tilings.patterns.basis import BasisLike
from cayley_tilings.searching.extraction import rules_from
from cayley_tilings.searching.result import CayleySpecification
from cayley_tilings.searching.stock import LabellingClassDB, mend, quietly
from cayley_tilings.searching.work import TICKS, ticks_to_build, ticks_to_examine
from cayley_tilings.support.arguments import positive_number, shown, whole_number
from cayley_tilings.support.budget import limits
from cayley_tilings.support.locks import Lock
from cayley_tilings.support.progress import Progress, waiting
from cayley_tilings.support.stored import VERSIONS, check_header, header

_TICKS_FOR_BOOKKEEPING = 60


class NoSpecificationError(NoAnswerError, SpecificationNotFound):
    """The pack has nothing left to try."""


class SearchTimeError(TimeLimitError, ExceededMaxtimeError):
    """The search ran out of time."""


class CayleyScope(CombinatorialSpecificationSearcher[Any]):
    """The searcher for a basis or a tiling, parallel to `TileScope` and with its arguments.

    It looks for a specification after fixed amounts of work, so a search always finds the same
    one, even if a limit stops it and it is continued.

    >>> from cayley_tilings import CayleyPack
    >>> spec = CayleyScope("231, 312, 2121", CayleyPack.vertical_insertion_encoding()).auto_search()
    >>> spec.count_objects_of_size(10)
    99081
    """

    def __init__(
        self,
        start_class: BasisLike | CayleyTiling,
        strategy_pack: StrategyPack,
        ruledb: RuleDBAbstract | None = None,
        classdb: ClassDB[Any] | None = None,
        classqueue: CSSQueue | None = None,
        expand_verified: bool = False,
        debug: bool = False,
    ) -> None:
        _require(strategy_pack, StrategyPack, "a pack, such as CayleyPack.point_placements()")
        _require(ruledb, RuleDBAbstract | None, "a rule database, such as RuleDBForest()")
        _require(classdb, ClassDB | None, "a ClassDB")
        _require(classqueue, CSSQueue | None, "a queue, such as DefaultQueue(pack)")
        if ruledb is not None and ruledb._searcher is not None:
            raise InvalidInputError("the rule database belongs to another searcher; make a new one")
        if not isinstance(start_class, CombinatorialClass):
            start_class = CayleyTiling.from_string(start_class)
        self._lock = Lock()
        self._ticks = self._packets = self._next_look = 0
        self._waiting: deque[tuple[int, Any, bool]] = deque()
        self._added: set[tuple[int, tuple[int, ...], type]] = set()
        self._taking_packet = False
        self._verifying: tuple[int, tuple[int, ...], Any] | None = None
        super().__init__(
            start_class,
            strategy_pack,
            ruledb=ruledb,
            classdb=LabellingClassDB(type(start_class)) if classdb is None else classdb,
            classqueue=classqueue,
            expand_verified=expand_verified,
            debug=debug,
        )

    @property
    def work(self) -> int:
        """The work done so far, in units of which about 1000 take a second."""
        return self._ticks // TICKS

    def auto_search(  # type: ignore[override]
        self,
        *,
        max_expansion_time: float | None = None,
        max_classes: int | None = None,
        max_work: int | None = None,
        smallest: bool = False,
        status_update: float | None = None,
        perc: float = 1,
    ) -> CayleySpecification:
        """Search until a specification is found, for at most `max_expansion_time` seconds, and
        until `max_classes` tilings have been seen or `work` reaches `max_work`.

        The status is logged every `status_update` seconds. `smallest` is as for
        `get_specification`. `perc` has no effect, since no choice is made by the clock.
        """
        most_classes, most_work = _cap(max_classes, "max_classes"), _cap(max_work, "max_work")
        if status_update is not None:
            positive_number(status_update, "status_update")
        positive_number(perc, "perc")
        try:
            with limits(timeout=max_expansion_time), waiting(), self._lock:
                self._search(most_classes, most_work, status_update)
                return self.get_specification(smallest=smallest)
        except TimeLimitError as error:
            raise SearchTimeError(str(error)) from None

    def get_specification(
        self, minimization_time_limit: float = 0, smallest: bool = False
    ) -> CayleySpecification:
        """The specification among the rules found so far. A fixed effort goes into making it
        small, whatever the time given. With `smallest`, no other has fewer rules, equivalences
        apart."""
        with self._lock:
            if not self.has_specification():
                raise NoSpecificationError("no specification has been found yet")
            rules = rules_from(self.ruledb, smallest)
            return quietly(lambda: CayleySpecification(self.start_class, rules))

    def has_specification(self) -> bool:
        """Whether the rules found so far hold a specification."""
        with self._lock:
            return bool(super().has_specification())

    def do_level(self) -> None:
        """Expand the tilings of one level of the queue."""
        with self._lock:
            self._recover()
            super().do_level()

    def status(self, elaborate: bool) -> str:
        """The stock report on the search."""
        with self._lock:
            return str(super().status(elaborate))

    def try_verify(self, comb_class: Any, label: int) -> None:
        """Apply the verification strategies, unless that has been done to the end."""
        with self._lock:
            try:
                super().try_verify(comb_class, label)
            except BaseException:
                self.tried_to_verify.discard(label)
                raise

    def add_rule(self, start_label: int, end_labels: tuple[int, ...], rule: Any) -> None:
        """Record a rule. The queue hears of it last, and once, so that a stop changes nothing."""
        with self._lock:
            if (key := (start_label, end_labels, type(rule.strategy))) in self._added:
                return
            ticks = _TICKS_FOR_BOOKKEEPING + ticks_to_build(rule.strategy, rule.children)
            for child, label in zip(rule.children, end_labels, strict=True):
                if not rule.possibly_empty:
                    self.classdb.set_empty(label, empty=False)
                if self.symmetries and label not in self.symmetry_expanded:
                    self._symmetry_expand(child, label)
                self.try_verify(child, label)
            self._verifying = None if end_labels else (start_label, end_labels, rule)
            self.ruledb.add(start_label, end_labels, rule)
            self._verifying = None
            for label in end_labels:
                if rule.workable:
                    self.classqueue.add(label)
                if not rule.inferrable:
                    self.classqueue.set_not_inferrable(label)
            if rule.ignore_parent:
                self.classqueue.set_stop_yielding(start_label)
            self._ticks += ticks
            self._added.add(key)

    def _search(self, most_classes: float, most_work: float, status_update: float | None) -> None:
        self._recover()
        seen, name = self.classdb.comb_class_list, self.strategy_pack.name
        started = reported = time.time()
        with Progress(f"Searching with {name}", "tilings") as progress:
            while True:
                if self._packets >= self._next_look:
                    if self.has_specification():
                        return
                    self._next_look = self._packets + 20 + self._packets // 8
                if len(seen) >= most_classes or self.work >= most_work:
                    raise NoSpecificationError(
                        f"{name} found no specification in {len(seen):,} tilings"
                    )
                before = len(seen)
                if not self._take_packet():
                    break
                self._catch_up()
                progress.advance(len(seen) - before)
                if status_update is not None and time.time() - reported > status_update:
                    self._log_status(started, math.ceil(status_update))
                    reported = time.time()
        if not self.has_specification():
            raise NoSpecificationError(f"{name} has nothing left to try")

    def _take_packet(self) -> bool:
        self._taking_packet = True
        for packet in self.classqueue:
            if self.expand_verified or not self.ruledb.is_verified(packet.label):
                self._waiting.append(packet)
                break
        self._taking_packet = False
        return bool(self._waiting)

    def _expand(self, comb_class: Any, label: int, strategies: Any, inferral: bool) -> None:
        self._waiting.append((label, strategies, inferral))
        self._catch_up()

    def _catch_up(self) -> None:
        # A packet waits until it is done, or a stop would lose its rules for good.
        while self._waiting:
            label, strategies, inferral = self._waiting[0]
            tiling = self.classdb.get_class(label)
            super()._expand(tiling, label, strategies, inferral)
            ticks = sum(ticks_to_examine(strategy, tiling) for strategy in strategies)
            self._waiting.popleft()
            self._added.clear()
            self._packets += 1
            self._ticks += _TICKS_FOR_BOOKKEEPING + ticks

    def _inferral_expand(
        self, comb_class: Any, label: int, inferral_strategies: Any, skip: Any = None
    ) -> None:
        try:
            super()._inferral_expand(comb_class, label, inferral_strategies, skip)
        except BaseException:
            self.inferral_expanded.discard(label)
            raise

    def _recover(self) -> None:
        mend(self.classdb)
        if self._verifying is not None:  # The database marks a label before it stores the rule.
            self.add_rule(*self._verifying)
        if self._taking_packet:  # Ctrl-C struck inside the queue, which may have lost a label.
            getattr(self.classqueue, "_initial_expanded", set()).clear()
            for label in sorted(self.tried_to_verify):
                self.classqueue.add(label)
            self._taking_packet = False
        self._catch_up()

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {**vars(self), **header("scope", VERSIONS["scope"])}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A search in an older version of the format starts again, from its root and its pack."""
        # No header: 0.2.0 wrote version 2, and 0.1.0, which had no lock, wrote version 1.
        state = {**header("scope", 1 + ("_lock" in state)), **state}
        check_header(state, "scope")
        vars(self).update({k: v for k, v in state.items() if k not in header("scope")})
        if state["version"] < VERSIONS["scope"]:
            database: Any = type(self.ruledb)()
            if isinstance(self.ruledb, RuleDBForest):
                database.reverse = self.ruledb.reverse
            kept = self.start_class, self.strategy_pack, database
            CayleyScope.__init__(self, *kept, expand_verified=self.expand_verified)

    def _repr_html_(self) -> str:
        return f"<pre>{escape(repr(self))}</pre>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, CayleyScope):
            return NotImplemented
        return {**vars(self), "_lock": None} == {**vars(other), "_lock": None}

    def __repr__(self) -> str:
        seen = len(self.classdb.comb_class_list)
        return f"<CayleyScope with {self.strategy_pack.name}, {seen:,} tilings seen>"


def _require(value: object, kind: Any, what: str) -> None:
    if not isinstance(value, kind):
        raise InvalidInputError(f"{shown(value)} is not {what}")


def _cap(value: int | None, name: str) -> float:
    return math.inf if value is None else whole_number(value, name, most=None)
