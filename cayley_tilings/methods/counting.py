"""Choosing, for one class and one question, among an ordered list of methods."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count, islice
from typing import Any

from cayley_tilings.errors import (
    MemoryLimitError,
    NoAnswerError,
    NotRegularError,
    OutOfTimeError,
    TimeLimitError,
)
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.by_alphabet import ByAlphabet
from cayley_tilings.methods.by_automaton import ByAutomaton
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.by_induction import ByInduction, Induced, work_beside
from cayley_tilings.methods.by_merging import ByMerging, affordable_merged_terms
from cayley_tilings.methods.by_search import BySearch
from cayley_tilings.methods.by_stacks import ByStacks
from cayley_tilings.methods.by_theorem import ByEquivalence, ByFlatSteps
from cayley_tilings.methods.method import BRIEF_SEARCH, Method, rounds, search_work
from cayley_tilings.methods.proofs.proof import SMALL_SIZE, CountingProof, Gives, Sampler
from cayley_tilings.methods.proofs.related import RelatedProof
from cayley_tilings.methods.subject import Subject
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.equivalences import Chain
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.proving.theorem import Function
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.support.arguments import (
    LONGEST_ORDINARY_PATTERN,
    MAX_SINGLE_TERM_SIZE,
    whole_number,
)
from cayley_tilings.support.locks import Lock

METHODS: tuple[type[Method], ...] = (ByAutomaton, ByCounters, ByAlphabet, ByStacks, BySearch)
"""In order of preference. A proof of a related class comes next, and merging states is what is left
when none has succeeded."""

_HOPELESS_FOR_MERGING = 150
_DEAR_TERMS = 256
"""Terms that take more work than this are worth an attempt at a recurrence."""
_FOR_A_TABLE = 12_000
"""The most work that substitution gets before an induction has its turn."""
_SIZES_AT_ONCE = 5
"""These first terms, or rows of a triangle, do not wait for a proof."""
_Counter = CountingProof | ByMerging
"""What finds its terms one after another."""
_Source = Function | ExponentialFunction | Recurrent | _Counter
_Solved = tuple[CountingProof, Function, Induced | None]


class Counting:
    """All that is known of one class. Any thread may use it, but what returns a method or a proof
    is for a caller that holds the `lock`. It tells proofs apart only by what they give."""

    def __init__(
        self,
        basis: Basis,
        family: Family,
        encoding: EncodingName | None = None,
        *,
        lock: Lock | None = None,
        may_borrow: bool = True,
    ) -> None:
        self.basis, self.family, self._encoding = basis, family, encoding
        self.wants_an_automaton = encoding is not None and ENCODINGS[encoding].is_in_paper
        """To name an encoding of the paper is to ask for its finite automaton."""
        self.subject = Subject.of(basis, family, encoding, lock)
        self.lock = self.subject.lock
        self.induction = ByInduction(self.subject)
        self._methods = [method(self.subject) for method in METHODS]
        self._methods.sort(key=lambda method: not method.comes_first())
        if may_borrow and encoding is None and not self.subject.regular:
            own = self._methods.copy()
            for method in (ByFlatSteps, ByEquivalence):
                self._methods.append(method(self.subject, self.related, own))
        self._related: dict[tuple[Basis, bool], Counting] = {}
        self._used: list[CountingProof] = []
        """The proofs that have given terms, a triangle or an exponential function."""
        self._merging = ByMerging(self.subject)
        self._wider: dict[Basis, Counting] = {}
        self.known_exponential_function: ExponentialFunction | None = None
        self._solved: _Solved | None = None

    @property
    def proof(self) -> CountingProof | None:
        """Of those found so far, the one that gave the function, or else the first."""
        if self._solved is not None:
            return self._solved[0]
        return next(iter(self._known_proofs()), None)

    @property
    def known_function(self) -> Function | None:
        return None if self._solved is None else self._solved[1]

    @property
    def induction_behind_function(self) -> Induced | None:
        return None if self._solved is None else self._solved[2]

    def related(self, basis: Basis, may_borrow: bool) -> Counting:
        """That of another class of the family, which is kept with this one and shares its lock."""
        with self.lock:
            if (basis, may_borrow) not in self._related:
                counting = Counting(basis, self.family, lock=self.lock, may_borrow=may_borrow)
                self._related[basis, may_borrow] = counting
            return self._related[basis, may_borrow]

    def cited_steps(self) -> Chain:
        """The steps by theorems on which any of the answers so far rests. It waits for no lock."""
        induced = self.induction.found
        proofs = [self.proof, induced and induced.proof, *self._used]
        chains = [proof.cited_steps() for proof in proofs if isinstance(proof, RelatedProof)]
        chains += [wider.cited_steps() for wider in list(self._wider.values())]
        return tuple(dict.fromkeys(step for chain in chains for step in chain))

    def theorems(self) -> list[dict[str, Any]]:
        """The same as plain data."""
        return [step.to_jsonable(self.family) for step in self.cited_steps()]

    def affordable_terms(self, work: float, most: int) -> Iterator[int]:
        """To a size of at most `most`: as many as a proof that is soon found gives for the work, or
        else as a second or two of merging gives."""
        with self.lock:  # This is too little work for a search.
            proof = self.fastest(most, BRIEF_SEARCH, strictly=True)
            if proof is None:
                return affordable_merged_terms(self.subject, most)
            return self._using(proof).affordable_terms(work, most)

    def terms(self, size: int = 0) -> Iterator[int]:
        """The terms from size 0, each as soon as it is known. They are wanted up to `size`."""
        source: _Source | None = None
        wider, at_once = self._without_long_patterns(size)
        if wider is not self:
            yield from islice(wider.terms(size), at_once)
        elif size > SMALL_SIZE and not self.subject.regular:
            at_once = _SIZES_AT_ONCE + 1
            yield from islice(self._merging.terms(_SIZES_AT_ONCE), at_once)
        for index in count(at_once):
            # The best way can change as merging grows dear, or as a lazy caller goes further.
            if source in (None, self._merging) or (index > size and index % 64 == 0):
                with self.lock:
                    if (fastest := self._for_terms(max(size, index))) is not source:
                        source = fastest
                        if isinstance(source, _Counter | ExponentialFunction):
                            found = source.terms(size)
                        else:
                            found = source.terms()
                        terms = islice(found, index, None)
            yield next(terms)

    def first_terms(self, size: int) -> list[int]:
        return list(islice(self.terms(size), size + 1))

    def term(self, size: int) -> int:
        if self.subject.regular or self.known_function is not None:
            size = whole_number(size, "the size", most=MAX_SINGLE_TERM_SIZE)
        else:
            size = whole_number(size, "the size, without a regular encoding to use,")
        if not FAMILIES[self.family].may_have_size(size):
            return 0
        if (wider := self._without_long_patterns(size)[0]) is not self:
            return wider.term(size)
        with self.lock:
            source = self._for_terms(size)
        if not isinstance(source, _Counter):
            return source.coefficient(size)
        return next(islice(self.terms(size), size, None))

    def function(self, search: float | None = None) -> Function:
        """The generating function, if need be after a search with so much work."""
        with self.lock:
            if self._solved is None:
                self._solved = self._solve(search_work() if search is None else search)
            return self._solved[1]

    def solves_a_known_proof(self, search: float) -> bool:
        """Whether some proof in hand gives the function, with less work than a long search has."""
        work = min(work_beside(search), _FOR_A_TABLE)
        with self.lock, self.searching():
            for proof in () if self.subject.is_factorial else self._known_proofs():
                found = None if self._solved else proof.function_within(work)
                if found is not None:
                    self._solved = proof, found, None
            return self._solved is not None

    def exponential_functions(self, search: float) -> dict[CountingProof, ExponentialFunction]:
        """Those that the proofs in hand give, with the work that goes with so long a search."""
        with self.lock, self.searching():
            found = {}
            if search and not self.subject.regular:
                list(self.successes(Gives.EXPONENTIAL_FUNCTION))
            for proof in self._known_proofs():
                if (function := proof.exponential_function(work_beside(search))) is not None:
                    found[self._using(proof)] = self.known_exponential_function = function
            return found

    def induced(self, search: float) -> Induced | None:
        """A recurrence by induction on a proof, with the work that goes with so long a search."""
        with self.lock:
            self.prove(search)
            with self.searching():
                if self._known_proofs() and self._first_to_induce() is None:
                    rest = self._successes_by_rounds(search)
                    next((one for _, one in rest if one.insist().may_be_linear), None)
                for proof in self._known_proofs():
                    self._induce(proof, search)
            return self.induction.within(work_beside(search))

    def prove(self, search: float) -> CountingProof | None:
        """Find a proof even if it can give no function, if need be by a search."""
        with self.lock, self.searching():
            next(self._successes_by_rounds(search), None)
            return self.proof

    def function_if_found(self, search: float = BRIEF_SEARCH) -> Function | None:
        try:
            return self.function(search)
        except OutOfTimeError:
            raise
        except NoAnswerError:
            return None

    def offering(self, wanted: Gives) -> list[Method]:
        """The methods whose proofs give something, in order of preference."""
        return [method for method in self._methods if wanted in method.finds.gives]

    def successes(self, wanted: Gives, search: float = 0) -> Iterator[Method]:
        """The methods that find a proof which gives something, each tried only when it is reached.
        Without a search they get the little work that they deserve in any case."""
        for method in self.offering(wanted):
            proof = method.attempt(method.work_for_proof(search))
            if proof is not None and proof.offers(wanted):
                yield method
            elif proof is None and self.subject.regular and Gives.AUTOMATON in method.finds.gives:
                return  # A search would only build the same automaton, and without a bound.

    def proof_with(self, wanted: Gives, search: float = 0) -> CountingProof | None:
        """The first proof that gives something."""
        return next((method.proof for method in self.successes(wanted, search)), None)

    def insist_on(self, wanted: Gives) -> CountingProof:
        """The same after all the work that is allowed, or else the first method's refusal."""
        return self.proof_with(wanted, math.inf) or self.offering(wanted)[0].insist()

    def own_automaton(self, encoding: EncodingName | None) -> CountingProof:
        """A proof by a finite automaton of the class itself, and not of a symmetry."""
        return self.offering(Gives.AUTOMATON)[0].own_proof(encoding)

    def has_an_automaton(self) -> bool:
        """Whether the class is regular, by a theorem or a brief attempt."""
        with self.lock:
            return bool(self.subject.regular or self.proof_with(Gives.AUTOMATON))

    def may_gain_from_more_work(self) -> bool:
        """After a search that gave no formula: whether a longer one has a fair chance of that, or
        of a first proof."""
        with self.lock:
            further = [
                method.work_for_proof(math.inf)
                for method in self._methods
                if method.applies() and method.proof is None and not method.exhausted
                if method.work < method.work_for_proof(math.inf)
            ]
            if (proof := self.proof) is None:
                return bool(further)
            may_solve = math.inf in further and not self.subject.is_factorial
            may_induce = not self.wants_an_automaton and any(
                known.recursion() is not None for known in self._known_proofs()
            )
            return (may_solve or may_induce) and not self.induction.seems_hopeless(proof)

    def triangle_rows(self, size: int, most_values: int | None = None) -> Iterator[list[int]]:
        """For each size up to `size`, the counts by number of distinct values."""
        if (wider := self._without_long_patterns(size)[0]) is not self:
            yield from wider.triangle_rows(size, most_values)
            return
        first = _SIZES_AT_ONCE if size > SMALL_SIZE else size
        yield from self._merging.triangle_rows(first, most_values)
        if size > first:
            with self.lock:
                proof = self.proof_with(Gives.TRIANGLE)
                counter = self._merging if proof is None else self._using(proof)
                rows = counter.triangle_rows(size, most_values)
            yield from islice(rows, first + 1, None)

    def variants_for_statistics(self, size: int) -> list[Variant]:
        """Those whose states are merged. A proof may know one that has only polynomially many."""
        with self.lock:
            if size > SMALL_SIZE and any(m.applies() for m in self.offering(Gives.FEW_STATES)):
                proof = self.proof_with(Gives.TRIANGLE)
                if proof is not None and Gives.FEW_STATES in proof.gives:
                    return [proof.variant_with_few_states()]
        found = [one for one in self.subject.variants() if ENCODINGS[one.encoding].reads_statistics]
        if not found:
            raise NoAnswerError(f"the {self.subject.encodings[0]} encoding counts only by values")
        return found

    def bivariate_function(self) -> Any:
        """The function of size and number of distinct values."""
        with self.lock:
            if self.wants_an_automaton:
                self.insist_on(Gives.AUTOMATON)
            for method in self.successes(Gives.FUNCTION_BY_VALUES):
                if (function := method.insist().function_by_values()) is not None:
                    return function
        raise NotRegularError(
            f"no regular insertion encoding was found for {self.subject.title}, and no counter "
            "automaton was solved with a variable for the values; see triangle(), or make a longer "
            "attempt with multivariate_generating_function('values')"
        )

    def sampler(self, size: int) -> Sampler | None:
        """For a size above the small ones. It never depends on what was asked before."""
        with self.lock:
            if self.subject.regular:
                return next(self.successes(Gives.SAMPLES)).standard_proof().sampler(size)
            rival = math.inf if size > 2 * SMALL_SIZE else BRIEF_SEARCH
            proof = self.fastest(size, rival, Gives.SAMPLES, strictly=True)
            return (proof or self._merging).sampler(size)

    def fastest(
        self, size: int, rival: float, wanted: Gives = Gives.TERMS, strictly: bool = False
    ) -> CountingProof | None:
        """The proof that is cheapest for a size, after each method has had the work that it
        deserves. `strictly` passes over one that is only there because more was spent before."""
        best = None
        # Nothing is worth a search beside an automaton that is sure to come.
        for method in self.offering(Gives.AUTOMATON if self.subject.regular else wanted):
            work = method.work_for_size(size, rival)
            if (proof := method.attempt(work)) and not (strictly and method.work > work):
                if (cost := proof.cost(size)) < rival or best is None:
                    best, rival = proof, cost
                if not rival:
                    break
        return best

    def failure(self) -> str:
        """What was tried without success."""
        proved = {proof.name for proof in self._known_proofs()}
        failures = [method.failure() for method in self._methods if method.finds.name not in proved]
        unfinished = f"the work on {self.subject.title} was not finished"
        return "; ".join(dict.fromkeys(filter(None, failures))) or unfinished

    @contextmanager
    def searching(self) -> Iterator[None]:
        """A block in which running out of time means that no answer was found."""
        try:
            yield
        except TimeLimitError as error:
            if self.subject.regular or isinstance(error, OutOfTimeError):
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

    def _using(self, proof: CountingProof) -> CountingProof:
        if proof not in self._used:
            self._used.append(proof)
        return proof

    def _known_proofs(self) -> list[CountingProof]:
        return [method.proof for method in self._methods if method.proof is not None]

    def _solve(self, search: float) -> _Solved:
        if self.wants_an_automaton:
            self.insist_on(Gives.AUTOMATON)
        if self.subject.is_factorial:
            raise NoAnswerError(
                f"{self.subject.title} grows faster than any exponential, so its generating "
                "function is neither rational nor algebraic"
            )
        reasons = {}
        with self.searching():
            for work, method in self._successes_by_rounds(search):
                proof, to_solve = method.insist(), method.proof_to_solve()
                try:
                    return to_solve, to_solve.function(), None
                except NoAnswerError as error:
                    reasons[proof] = str(error)
                if (solved := self._solve_with_work(proof, work)) is not None:
                    return solved
            # With a proof, it does not matter which other methods failed.
            if (first := self.proof) is None:
                raise NoAnswerError(self.failure())
            if self.induction.was_tried(first):
                raise NoAnswerError(f"{reasons[first]}; induction gave no function either")
        raise NoAnswerError(reasons[first])

    def _solve_with_work(self, proof: CountingProof, search: float) -> _Solved | None:
        """By substitution, by induction, and by a longer attempt at substitution."""
        function = proof.function_within(min(work_beside(search), _FOR_A_TABLE))
        if function is None:
            found = self._induce(proof, search, for_function=True)
            if found and found.function is not None:
                return found.proof, found.function, found
            function = proof.function_within(work_beside(search))
        return None if function is None else (proof, function, None)

    def _induce(
        self, proof: CountingProof, search: float, for_function: bool = False
    ) -> Induced | None:
        """Beside a brief search, not every proof gets an attempt."""
        if search > BRIEF_SEARCH or proof is self._first_to_induce() or proof.is_quick_to_induce:
            return self.induction.attempt(proof, work_beside(search), for_function)
        return None

    def _first_to_induce(self) -> CountingProof | None:
        proofs = filter(None, [self.proof, *self._known_proofs()])
        return next((proof for proof in proofs if proof.may_be_linear), None)

    def _successes_by_rounds(self, search: float) -> Iterator[tuple[float, Method]]:
        """Round by round, the work and each method that succeeds. Each has a brief try before any
        has a long one."""
        for work in rounds(search):
            for method in self.successes(Gives.TERMS, work):
                yield work, method

    def _for_terms(self, size: int) -> _Source:
        if self._solved is not None:
            return self._solved[1]
        if self.induction.found is not None:
            return self.induction.found.sequence
        if size < len(self._merging.known):
            return self._merging
        rival = math.inf if size > _HOPELESS_FOR_MERGING else self._merging.work
        if (proof := self.fastest(size, rival)) is None:
            return self.known_exponential_function or self._merging
        self._using(proof)
        if (function := proof.formula_for(size)) is not None:
            return function
        if (cost := proof.counting_cost(size)) > _DEAR_TERMS:
            # Rounded down, so that a lazy caller does not start again for every few terms.
            work = 4 ** int(math.log(cost / 4, 4))
            with suppress(MemoryLimitError):  # The terms may fit although a formula does not.
                return self._formula_as_a_help(proof, work) or proof
        return proof

    def _formula_as_a_help(self, proof: CountingProof, work: float) -> _Source | None:
        function = None if self.subject.is_factorial else proof.function_within(work)
        if function is not None:
            return function
        self.induction.attempt_as_a_help(proof, work)
        if self.induction.found is not None:  # A recurrence is quicker than dividing series.
            return self.induction.found.sequence
        return self.known_exponential_function or proof.exponential_function(work)
