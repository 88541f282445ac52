"""The terms and generating function of one class, by whichever method gets there first."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from itertools import islice
from typing import TYPE_CHECKING

from cayley_tilings.arguments import MAX_SINGLE_TERM_SIZE, whole_number
from cayley_tilings.automata.minimise import Transitions
from cayley_tilings.automata.race import AutomatonRace
from cayley_tilings.budget import checkpoint, limits, seconds_left
from cayley_tilings.encoding.letters import EncodingName, counts_a_value
from cayley_tilings.encoding.regularity import (
    encodings_of,
    regular_encodings,
    require_regular,
    why_not_regular,
)
from cayley_tilings.errors import NoAnswerError, NotRegularError
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.basis import Basis, title
from cayley_tilings.patterns.family import Family
from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.integers import printable
from cayley_tilings.series.rational.bivariate import BivariateFunction
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.walks import marked_walk_function
from cayley_tilings.states.variants import TermRace, Variant, variants

if TYPE_CHECKING:
    from cayley_tilings.searching.specification import CayleySpecification

Function = RationalFunction | AlgebraicFunction
Built = tuple[Variant, Transitions]

SEARCH_SECONDS = 20
"""How long a specification is searched for when no time limit is in force."""
BRIEF_SEARCH_SECONDS = 5
"""How long it is searched for when the answer can do without it."""
SMALL_SIZE = 12
"""Up to this size, merging states is not much slower than any automaton, and can be far faster."""
_LARGE_SIZE = 30


def search_limits() -> AbstractContextManager[None]:
    return limits(timeout=SEARCH_SECONDS if seconds_left() == math.inf else None)


class Counting:
    """Only finished results are kept: work in progress is taken out of the object while it runs,
    so an interruption drops it and leaves the object sound."""

    def __init__(self, basis: Basis, family: Family, encoding: EncodingName | None = None) -> None:
        self.basis, self.family, self._encoding = basis, family, encoding
        self._encodings = (encoding,) if encoding else encodings_of(family)
        self.regular = tuple(e for e in regular_encodings(basis, family) if e in self._encodings)
        self.source: Built | None = None
        """The automaton that gave the generating function."""
        self.known_function: Function | None = None
        self._winner: Built | None = None
        self._race: AutomatonRace | None = None
        self._own: dict[EncodingName | None, Built] = {}
        self._specification: CayleySpecification | None = None
        self._searched = False
        self._terms = [int(() not in basis)]
        self._merger: Iterator[int] | None = None
        self._merging_seconds = self._racing_seconds = 0.0

    def terms(self) -> Iterator[int]:
        """The terms from size 0, each as soon as it is known."""
        size = 0
        while self.known_function is None:
            if size < len(self._terms):
                yield self._terms[size]
                size += 1
            elif not self._found_function():
                self._merge_one_size()
        yield from islice(self.known_function.terms(), size, None)

    def first_terms(self, size: int) -> list[int]:
        self._prepare_for(size)
        return list(islice(self.terms(), size + 1))

    def term(self, size: int) -> int:
        if self.regular or self.known_function is not None:
            size = whole_number(size, "the size", most=MAX_SINGLE_TERM_SIZE)
        else:
            size = whole_number(size, "the size, without a regular encoding to use,")
        if self.family == "matching" and size % 2:
            return 0
        self._prepare_for(size)
        if self.known_function is not None:
            return self.known_function.coefficient(size)
        return next(islice(self.terms(), size, None))

    def function(self) -> Function:
        if self.known_function is None:
            if self.regular:
                self.source = next(iter(self._own.values()), None) or self.winner()
                self.known_function = self.source[1].function() + RationalFunction(self._terms[0])
            else:
                with search_limits():
                    self.known_function = self.searched_specification()._function
        return self.known_function

    def function_if_found(self, seconds: float | None) -> Function | None:
        """Search once, for so long. Running out of the caller's own time is still an error."""
        if not self._searched:
            with suppress(NoAnswerError), limits(timeout=seconds):
                self.function()
            checkpoint()
            self._searched = True
        return self.known_function

    def searched_specification(self) -> CayleySpecification:
        """The specification from the schedule of general packs."""
        if self._specification is None:
            if self._encoding:
                self.require_regular()
            if grows_factorially(self.basis, self.family):
                raise NoAnswerError(
                    f"{title(self.basis, self.family)} grows faster than any exponential, so its "
                    "generating function is neither rational nor algebraic"
                )
            from cayley_tilings.methods.search import by_schedule

            with search_limits():
                self._specification = by_schedule(self.basis, self.family)
        return self._specification

    def winner(self) -> Built:
        """The automaton of the variant that wins the race, which is always the same one."""
        self.require_regular()
        while self._winner is None:
            self._run_race(math.inf)
        return self._winner

    def own_automaton(self, encoding: EncodingName | None) -> Built:
        """An automaton of the class itself, and not of a symmetry."""
        if encoding not in self._own:
            if encoding:
                require_regular(self.basis, encoding, self.family)
            self.require_regular()
            names = [encoding] if encoding else self.regular
            entrants = [Variant(name, "identity", self.basis, self.family) for name in names]
            built = [b for b in (self._winner, *self._own.values()) if b and [b[0]] == entrants]
            while not built:
                built += filter(None, [AutomatonRace(entrants).run()])
            self._own[encoding] = built[0]
        return self._own[encoding]

    def require_regular(self) -> None:
        if self._encoding:
            require_regular(self.basis, self._encoding, self.family)
        if not self.regular:
            reasons = (
                f"{e}: {why_not_regular(self.basis, e, self.family)}" for e in self._encodings
            )
            raise NotRegularError(
                f"{title(self.basis, self.family)} has no regular insertion encoding "
                f"({'; '.join(reasons)})"
            )

    def bivariate_function(self) -> BivariateFunction:
        variant, table = self.source or self.winner()
        if table.accepting is None:
            return BivariateFunction.constant(self._terms[0])
        marked = [[counts_a_value(x, variant.encoding) for x in row] for row in table.letters]
        return marked_walk_function(table.targets, marked, 0, table.accepting).plus(self._terms[0])

    def triangle_rows(self, size: int, most_values: int | None = None) -> Iterator[list[int]]:
        """For each size up to `size`, the counts by number of distinct values."""
        if self.regular and size > SMALL_SIZE:
            yield from islice(self.bivariate_function().rows(most_values), size + 1)
            return
        yield self._terms[:1]
        bits = size * size.bit_length() + 1  # No count reaches size^size.
        race = TermRace(variants(self.basis, self.family, self._encodings), bits)
        for length, packed in enumerate(islice(race, size), start=1):
            yield [printable(packed >> bits * k & (1 << bits) - 1) for k in range(length + 1)]

    def _prepare_for(self, size: int) -> None:
        if self.regular and size > _LARGE_SIZE:
            self.function()
        elif size > 5 * _LARGE_SIZE:
            self.function_if_found(BRIEF_SEARCH_SECONDS)

    def _found_function(self) -> bool:
        """Give the generating function its share of the time, and say whether it is known."""
        if self.regular:
            share = 0.03 + 3 * self._merging_seconds - self._racing_seconds
            if not self._own and self._winner is None and share > 0:
                self._run_race(share)
            if self._own or self._winner:
                self.function()
        elif self._merging_seconds > (1 if len(self._terms) > _LARGE_SIZE else 10):
            self.function_if_found(BRIEF_SEARCH_SECONDS)
        return self.known_function is not None

    def _run_race(self, seconds: float) -> None:
        race = self._race or AutomatonRace(variants(self.basis, self.family, self.regular))
        self._race, started = None, time.monotonic()
        self._winner = race.run(seconds)
        self._race = None if self._winner else race
        self._racing_seconds += time.monotonic() - started

    def _merge_one_size(self) -> None:
        merger, self._merger, started = self._merger, None, time.monotonic()
        if merger is None:
            race = TermRace(variants(self.basis, self.family, self._encodings))
            merger = islice(race, len(self._terms) - 1, None)
        self._terms.append(printable(next(merger)))
        self._merger = merger
        self._merging_seconds += time.monotonic() - started
