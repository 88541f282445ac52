"""Choosing, for one class and one question, among an ordered list of methods."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, islice
from typing import Any, TypeVar, cast

from cayley_tilings.errors import NoAnswerError, NotRegularError, OutOfTimeError, TimeLimitError
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.regularity import all_encodings_of
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_alphabet import ByAlphabet
from cayley_tilings.methods.by_automaton import ByAutomaton
from cayley_tilings.methods.by_counters import ByCounters, Closed
from cayley_tilings.methods.by_induction import ByInduction, Induced, work_beside
from cayley_tilings.methods.by_merging import ByMerging
from cayley_tilings.methods.by_search import BySearch
from cayley_tilings.methods.method import (
    BRIEF_SEARCH,
    SMALL_SIZE,
    Function,
    Method,
    Sampler,
    Subject,
    rounds,
    search_work,
)
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.family import Family
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.support.arguments import (
    LONGEST_ORDINARY_PATTERN,
    MAX_SINGLE_TERM_SIZE,
    whole_number,
)
from cayley_tilings.support.locks import Lock

METHODS: tuple[type[Method[Any]], ...] = (ByAutomaton, ByCounters, ByAlphabet, BySearch)
"""In order of preference. Merging states is what is left when none has succeeded."""

_HOPELESS_FOR_MERGING = 150
_DEAR_TERMS = 256
"""Terms that take more work than this are worth an attempt at a recurrence."""
_SIZES_AT_ONCE = 5
"""These first terms, or rows of a triangle, do not wait for a proof."""
_Kind = TypeVar("_Kind")
_Source = Function | Recurrent | Method[Any]


class Counting:
    """All that is known of one class. Any thread may use it."""

    def __init__(self, basis: Basis, family: Family, encoding: EncodingName | None = None) -> None:
        self.basis, self.family, self._encoding = basis, family, encoding
        self.wants_an_automaton = encoding not in (None, "alphabet")
        """To name an encoding that can have a finite automaton is to ask for that."""
        self.lock = Lock()
        encodings = (encoding,) if encoding else all_encodings_of(family, basis)
        if not encoding and family in ("modified", "inversion"):
            encodings = encodings[:1]  # The encodings by value are not raced yet.
        self.subject = Subject(basis, family, encodings, self.lock)
        self._methods = [method(self.subject) for method in METHODS]
        self.automata, self.counters = self._method(ByAutomaton), self._method(ByCounters)
        self.alphabet, self.search = self._method(ByAlphabet), self._method(BySearch)
        self.induction = ByInduction(self.subject)
        self._merging = ByMerging(self.subject)
        self._solved: tuple[Method[Any], Function] | None = None
        self._wider: dict[Basis, Counting] = {}

    @property
    def known_function(self) -> Function | None:
        return None if self._solved is None else self._solved[1]

    def terms(self, size: int = 0) -> Iterator[int]:
        """The terms from size 0, each as soon as it is known. They are wanted up to `size`."""
        source: _Source | None = None
        wider, at_once = self._without_long_patterns(size)
        if wider is not self:
            yield from islice(wider.terms(size), at_once)
        elif size > SMALL_SIZE and not self.automata.regular:
            at_once = _SIZES_AT_ONCE + 1
            yield from islice(self._merging.terms(_SIZES_AT_ONCE), at_once)
        for index in count(at_once):
            # The best way can change as merging grows dear, or as a lazy caller goes further.
            if source in (None, self._merging) or (index > size and index % 64 == 0):
                with self.lock:
                    if (fastest := self._for_terms(max(size, index))) is not source:
                        source = fastest
                        found = source.terms(size) if isinstance(source, Method) else source.terms()
                        terms = islice(found, index, None)
            yield next(terms)

    def first_terms(self, size: int) -> list[int]:
        return list(islice(self.terms(size), size + 1))

    def term(self, size: int) -> int:
        if self.automata.regular or self.known_function is not None:
            size = whole_number(size, "the size", most=MAX_SINGLE_TERM_SIZE)
        else:
            size = whole_number(size, "the size, without a regular encoding to use,")
        if self.family == "matching" and size % 2:
            return 0
        if (wider := self._without_long_patterns(size)[0]) is not self:
            return wider.term(size)
        with self.lock:
            source = self._for_terms(size)
        if not isinstance(source, Method):
            return source.coefficient(size)
        return next(islice(self.terms(size), size, None))

    def function(self, search: float | None = None) -> Function:
        """The generating function, if need be after a search with so much work."""
        with self.lock:
            if self._solved is None:
                self._solved = self._solve(search_work() if search is None else search)
            return self._solved[1]

    def induced(self, search: float) -> Induced | None:
        """A recurrence by induction on a proof, with the work that goes with so long a search."""
        with self.lock:
            self.prove(search)
            with self.searching():
                for method in self._methods:
                    self._induce(method, search)
            return self.induction.within(work_beside(search))

    def best_formula(self) -> Function | Induced:
        """The generating function, or else a proved recurrence."""
        with self.lock:
            if (function := self.function_if_found(BRIEF_SEARCH)) is not None:
                return function
            for work in rounds(search_work()):
                if induced := self.induced(work):
                    return induced if induced.function is None else induced.function
                if (function := self.function_if_found(work)) is not None:
                    return function
            method = self.proved_by()
            why = self.failure() if method.proof is None else self.induction.failure(method)
            raise NoAnswerError(why)

    def prove(self, search: float) -> None:
        """Find a proof even if it can give no function, if need be by a search."""
        with self.lock, self.searching():
            next(self._proofs(search), None)

    def function_if_found(self, search: float = BRIEF_SEARCH) -> Function | None:
        try:
            return self.function(search)
        except OutOfTimeError:
            raise
        except NoAnswerError:
            return None

    def proved_by(self) -> Method[Any]:
        """The method that gave the function, or else the first with a proof, or else merging."""
        if self._solved is not None:
            return self._solved[0]
        return next((method for method in self._methods if method.proof is not None), self._merging)

    def triangle_rows(self, size: int, most_values: int | None = None) -> Iterator[list[int]]:
        """For each size up to `size`, the counts by number of distinct values."""
        if (wider := self._without_long_patterns(size)[0]) is not self:
            yield from wider.triangle_rows(size, most_values)
            return
        first = _SIZES_AT_ONCE if size > SMALL_SIZE else size
        yield from self._merging.triangle_rows(first, most_values)
        if size > first:
            with self.lock:
                rows = self.by_values().triangle_rows(size, most_values)
            yield from islice(rows, first + 1, None)

    def by_values(self) -> Method[Any]:
        """The first method that is quick to succeed and can count by values, or else merging."""
        with self.lock:
            others = (method for method in self._methods if method is not self.search)
            return next((m for m in others if m.succeeds(m.work_for_proof(0))), self._merging)

    def variants_for_statistics(self, size: int) -> list[Variant]:
        """An alphabet that closes has only polynomially many states."""
        if size > SMALL_SIZE and self.alphabet.applies() and self.by_values() is self.alphabet:
            return [cast(Closed, self.alphabet.proof)[0]]
        return self.subject.variants()

    def bivariate_function(self) -> Any:
        """The function of size and number of distinct values."""
        with self.lock:
            if self.automata.is_finite() or self.wants_an_automaton:
                return self.automata.bivariate_function()
            if self.counters.finds_a_walk():
                return self.counters.bivariate_function()
        raise NotRegularError(
            f"no regular insertion encoding was found for {self.subject.title}, nor a walk with "
            "one counter in the vertical or horizontal encoding, and the two-variable function "
            "needs one of them; see triangle()"
        )

    def sampler(self, size: int) -> Sampler | None:
        """For a size above the small ones. It never depends on what was asked before."""
        with self.lock:
            if self.automata.regular:
                return self.automata.sampler(size)
            rival = math.inf if size > 2 * SMALL_SIZE else BRIEF_SEARCH
            return self.fastest(size, rival, strictly=True).sampler(size)

    def failure(self) -> str:
        """What was tried without success."""
        proved = {method.proof_name for method in self._methods if method.proof is not None}
        failures = [method.failure() for method in self._methods if method.proof_name not in proved]
        unfinished = f"the work on {self.subject.title} was not finished"
        return "; ".join(dict.fromkeys(filter(None, failures))) or unfinished

    @contextmanager
    def searching(self) -> Iterator[None]:
        """A block in which running out of time means that no answer was found."""
        try:
            yield
        except TimeLimitError as error:
            if self.automata.regular or isinstance(error, OutOfTimeError):
                raise
            raise OutOfTimeError(f"{self.failure()}; {error}") from None

    def _without_long_patterns(self, size: int) -> tuple[Counting, int]:
        """The class without the long patterns that no word of a size has room for, and the least
        size at which the two can differ; or this class and 0, if that would be no help."""
        room = max(size, LONGEST_ORDINARY_PATTERN)
        if self.subject.longest <= room or self._solved is not None:
            return self, 0
        basis = tuple(pattern for pattern in self.basis if len(pattern) <= room)
        wider = self._wider.get(basis) or Counting(basis, self.family, self._encoding)
        shortest_dropped = min(len(pattern) for pattern in self.basis if len(pattern) > room)
        return self._wider.setdefault(basis, wider), shortest_dropped

    def _method(self, kind: type[_Kind]) -> _Kind:
        return next(method for method in self._methods if isinstance(method, kind))

    def _solve(self, search: float) -> tuple[Method[Any], Function]:
        if self.wants_an_automaton:
            self.automata.require_finite()
        if grows_factorially(self.basis, self.family):
            raise NoAnswerError(
                f"{self.subject.title} grows faster than any exponential, so its generating "
                "function is neither rational nor algebraic"
            )
        reasons = {}
        with self.searching():
            for work, method in self._proofs(search):
                try:
                    return method, method.function()
                except NoAnswerError as error:
                    reasons[method] = str(error)
                found = self._induce(method, work, for_function=True)
                if found and found.function is not None:
                    return found.method, found.function
        # With a proof, it does not matter which other methods failed.
        raise NoAnswerError(reasons.get(self.proved_by()) or self.failure())

    def _induce(
        self, method: Method[Any], search: float, for_function: bool = False
    ) -> Induced | None:
        """Beside a brief search, only the first proof and an alphabet get an attempt."""
        is_due = search > BRIEF_SEARCH or method in (self.proved_by(), self.alphabet)
        if method.proof is not None and is_due:
            return self.induction.attempt(method, work_beside(search), for_function)
        return None

    def _proofs(self, search: float) -> Iterator[tuple[float, Method[Any]]]:
        """Round by round, the work and each method that succeeds. Each has a brief try before any
        has a long one."""
        for work in rounds(search):
            for method in self._methods:
                if method.succeeds(method.work_for_proof(work)):
                    yield work, method
                elif method is self.automata and self.automata.regular:
                    break  # A search would only build the same automaton, and without a bound.

    def _for_terms(self, size: int) -> _Source:
        if self._solved is not None:
            return self._solved[1]
        if self.induction.found is not None:
            return self.induction.found.sequence
        if size < len(self._merging.known):
            return self._merging
        rival = math.inf if size > _HOPELESS_FOR_MERGING else self._merging.work
        method = self.fastest(size, rival)
        if (function := method.formula_for(size)) is not None:
            return function
        if method.proof is not None and (cost := method.counting_cost(size)) > _DEAR_TERMS:
            # Rounded down, so that a lazy caller does not start again for every few terms.
            self.induction.attempt_as_a_help(method, 4 ** int(math.log(cost / 4, 4)))
        return method if self.induction.found is None else self.induction.found.sequence

    def fastest(self, size: int, rival: float, strictly: bool = False) -> Method[Any]:
        """The method that is cheapest for a size, after each has had the work that it deserves.
        `strictly` passes over a proof that is only there because more was spent on it before."""
        best: Method[Any] = self._merging
        for method in [self.automata] if self.automata.regular else self._methods:
            work = method.work_for_size(size, rival)
            if method.succeeds(work) and not (strictly and method.work > work):
                if (cost := method.cost(size)) < rival or best is self._merging:
                    best, rival = method, cost
                if not rival:
                    break
        return best
