"""Verification of the tilings that have a counter automaton."""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from comb_spec_searcher import VerificationStrategy
from comb_spec_searcher.exception import StrategyDoesNotApply

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.gridded.grid import Grid, occupied
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm, wrap
from cayley_tilings.gridded.patterns import NOTHING, Cell, Gridded
from cayley_tilings.gridded.split import CACHE_SIZE, Child, insert_requirement
from cayley_tilings.gridded.symmetry import SYMMETRIES, Symmetry, reflect, reflect_grid
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.insertion.bridges.grid_step import in_slots
from cayley_tilings.insertion.bridges.slot_words import restore_first_point
from cayley_tilings.insertion.bridges.state_grids import slot_cells, state_of
from cayley_tilings.insertion.counters import walks
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.race import (
    CounterRace,
    closure_of,
    released_closures,
    step_on_runs,
)
from cayley_tilings.insertion.counters.sampling import Words
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import encodings_of
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.specifications.specification import NoObjectsError
from cayley_tilings.strategies.base import Parameters
from cayley_tilings.support.arguments import random_source, whole_number

_MOST_UNDECIDED_SLOTS = 4
_TIMES_MORE, _ALWAYS_ALLOWED = 20, 40_000
"""The work for a rule that exists already, as a multiple of its own and at least."""
_Way = tuple[EncodingName, Symmetry | None, Grid]
"""An encoding, and the mirror image that it is applied to."""


class CounterVerification(Parameters, VerificationStrategy[CayleyTiling, GriddedCayleyPerm]):
    """Count an untracked tiling of one row or one column by a counter automaton, of the tiling or
    of a mirror image, once each slot has been made empty or occupied.

    It gives up on an automaton after about `work` steps, or with None only when the runs of slots
    keep multiplying. With `algebraic`, it takes only automata that give a generating function.

    >>> rule = CounterVerification()(CayleyTiling.from_string("123"))
    >>> rule.count_objects_of_size(8)
    47600
    """

    parameters = ("work", "algebraic")
    _stored_version = 2

    def __init__(self, work: int | None = 2000, algebraic: bool = False) -> None:
        super().__init__(ignore_parent=True)
        self.work = None if work is None else whole_number(work, "work", most=None)
        self.algebraic = bool(algebraic)

    def verified(self, comb_class: CayleyTiling) -> bool:
        if comb_class.tracked or _union(grid_of(comb_class), self.work) is None:
            return False
        return not self.algebraic or self._has_function(comb_class)

    def formal_step(self) -> str:
        return "has a counter automaton"

    def get_genf(self, comb_class: CayleyTiling, funcs: Any = None) -> Any:
        if not self._has_function(comb_class):
            raise NotImplementedError("the counter automaton gives terms, but no formula")
        return self._function(comb_class).to_sympy()

    def get_terms(self, comb_class: CayleyTiling, n: int) -> Any:
        return +Counter({(): sum(part.count(n) for _, part in self._parts(comb_class))})

    def get_objects(self, comb_class: CayleyTiling, n: int) -> Any:
        return comb_class.get_objects(n)

    def random_sample_object_of_size(
        self, comb_class: CayleyTiling, n: int, **parameters: int
    ) -> GriddedCayleyPerm:
        return self._sample(comb_class, n, random_source(random.getrandbits(128)))

    def _sample(self, tiling: CayleyTiling, size: int, source: random.Random) -> GriddedCayleyPerm:
        if not (total := self.get_terms(tiling, size)[()]):
            raise NoObjectsError(f"there is no object of size {size}")
        draw = source.randrange(total)
        path, part = next(x for x in self._parts(tiling) if (draw := draw - x[1].count(size)) < 0)
        word = part.sample(size, source)
        for child in reversed(path):
            word = child.from_child(word)
        return wrap(word)

    def _has_function(self, tiling: CayleyTiling) -> bool:
        return all(part.table is None or part.table.is_a_walk for _, part in self._parts(tiling))

    def _function(self, tiling: CayleyTiling) -> RationalFunction | AlgebraicFunction:
        if not self._has_function(tiling):
            raise NoAnswerError("the counter automaton gives terms, but no formula")
        return _function(tuple(part.table for _, part in self._parts(tiling)))

    def _parts(self, tiling: CayleyTiling) -> _Union:
        # A stored rule may have been found by a race that needed less work than this one does.
        more = None if self.work is None else max(_TIMES_MORE * self.work, _ALWAYS_ALLOWED)
        for work in () if tiling.tracked else (self.work, more):
            if (parts := _union(grid_of(tiling), work)) is not None:
                return parts
        raise StrategyDoesNotApply("the tiling has no counter automaton")

    def _stored_rule(self, tiling: CayleyTiling) -> Any:
        self._parts(tiling)
        return self(tiling, ())


class _Part:
    """A grid whose slots are all occupied; without a table, that of the empty word."""

    def __init__(self, way: _Way | None = None, table: CounterTable | None = None) -> None:
        self._way, self.table = way, table
        self._terms = [int(table is None)]

    def count(self, size: int) -> int:
        terms = self._terms
        if self._way is None or self.table is None:
            return int(size == 0)
        if size >= len(terms):  # A little ahead, since the counting starts again each time.
            layers = Counts(self.table, self._way[0], size + size // 4 + 3).layers()
            self._terms = terms = [layer(self.table.start) for layer in layers]
        return terms[size]

    def sample(self, size: int, source: random.Random) -> Gridded:
        if self._way is None or self.table is None:
            return NOTHING
        (encoding, symmetry, image), word = self._way, NOTHING
        for letter in reversed(_words(self.table, encoding, size).sample(source)):
            word = restore_first_point(letter, word, encoding)
        word = in_slots(image, encoding).to_child(word)
        return word if symmetry is None else reflect(word, image.dimensions, symmetry)


_Union = tuple[tuple[tuple[Child, ...], _Part], ...]
"""Disjoint parts of a grid, each with the chain of children that leads to it."""

_words = lru_cache(maxsize=1)(Words)


@lru_cache(maxsize=CACHE_SIZE)
def _union(grid: Grid, work: int | None) -> _Union | None:
    if not grid.cells:
        return () if grid.obstructions else (((), _Part()),)
    undecided = {way: _undecided(grid, way) for way in _ways(grid)}
    fewest = min(undecided.values(), key=len, default=None)
    if fewest is None or len(fewest) > _MOST_UNDECIDED_SLOTS:
        return None
    if not fewest:
        found = _race([way for way in undecided if not undecided[way]], work)
        return found and (((), _Part(*found)),)
    parts: list[tuple[tuple[Child, ...], _Part]] = []
    for child in reversed(insert_requirement(grid, occupied(fewest[0])).children):  # Hard first.
        if (below := _union(child.grid, work)) is None:
            return None
        parts += [((child, *path), part) for path, part in below]
    return tuple(parts)


def _ways(grid: Grid) -> Iterator[_Way]:
    width, height = grid.dimensions
    if width > 1 and height > 2:
        return
    images: dict[Grid, Symmetry | None] = {grid: None}
    for symmetry in SYMMETRIES if FAMILIES[grid.family].is_unrestricted else ():
        images.setdefault(reflect_grid(grid, symmetry), symmetry)
    for encoding in encodings_of(grid.family):
        for image, used in images.items():
            # The complement only turns a horizontal automaton upside down.
            needless = ENCODINGS[encoding].from_the_left and "complement" in (used or "")
            if not needless and slot_cells(image, encoding) is not None:
                yield encoding, used, image


def _undecided(grid: Grid, way: _Way) -> list[tuple[Cell, ...]]:
    vertical = ENCODINGS[way[0]].by_value
    lines = map(grid.column if vertical else grid.row, range(grid.dimensions[not vertical]))
    return [cells for cells in lines if occupied(cells) not in grid.requirements]


def _race(ways: list[_Way], work: int | None) -> tuple[_Way, CounterTable] | None:
    """The closures of earlier releases get a turn too, since they are quicker on some tilings.
    Stored rules name their work, so it is still counted without a surcharge for long patterns."""
    for released in (False, True):
        entrants = []
        for way in ways:
            step = step_on_runs(way[0])
            start = state_of(way[2], step)
            if released:
                entrants += [(way, closure) for closure in released_closures(step, start)]
            else:
                entrants.append((way, closure_of(step, start)))
        race = CounterRace(entrants, may_be_a_walk=True)
        if found := race.run(math.inf if work is None else work):
            return found
    return None


@lru_cache(maxsize=CACHE_SIZE)
def _function(tables: tuple[CounterTable | None, ...]) -> RationalFunction | AlgebraicFunction:
    empty_words = tables.count(None)
    if empty_words == len(tables):
        return RationalFunction(empty_words)
    first, *others = [table for table in tables if table is not None]
    functions = [walks.function_of(first, empty_words), *(walks.function_of(t, 0) for t in others)]
    if not others:
        return functions[0]
    return solve(System([[(1 + index,) for index in range(len(functions))], *functions]))
