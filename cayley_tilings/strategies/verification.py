"""Verification of the tilings that have a regular insertion encoding."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from functools import lru_cache
from typing import Any

from comb_spec_searcher import StrategyPack, VerificationStrategy
from comb_spec_searcher.exception import StrategyDoesNotApply

from cayley_tilings.gridded.grid import Grid, occupied
from cayley_tilings.gridded.gridded_cayley_perm import GriddedCayleyPerm
from cayley_tilings.gridded.split import CACHE_SIZE, insert_requirement
from cayley_tilings.gridded.tiling import CayleyTiling, grid_of
from cayley_tilings.insertion.automata.race import minimal_transitions
from cayley_tilings.insertion.bridges.state_grids import slot_cells, state_of, unbounded_slots
from cayley_tilings.insertion.encoding.letters import ENCODING_NAMES, EncodingName
from cayley_tilings.insertion.states.graph import StateGraph, shared_step
from cayley_tilings.series.rational.function import ONE, ZERO, RationalFunction
from cayley_tilings.specifications.specification import Specification
from cayley_tilings.specifications.symbolic import linear_function
from cayley_tilings.strategies.base import Parameters
from cayley_tilings.strategies.insertion import InsertionRules, insertion_pack
from cayley_tilings.support.budget import checkpoint

_MOST_UNDECIDED_SLOTS = 6


class RegularVerification(Parameters, VerificationStrategy[CayleyTiling, GriddedCayleyPerm]):
    """Count a tiling of one row or one column by an insertion encoding that is regular on it.

    >>> RegularVerification().get_genf(CayleyTiling.from_string("12, 21"))
    1/(1 - x)
    """

    def __init__(self) -> None:
        super().__init__(ignore_parent=True)

    def verified(self, comb_class: CayleyTiling) -> bool:
        return _regular_encoding(grid_of(comb_class)) is not None

    def formal_step(self) -> str:
        return "has a regular insertion encoding"

    def pack(self, comb_class: CayleyTiling) -> StrategyPack:
        return insertion_pack(_encoding(comb_class))

    def get_specification(self, comb_class: CayleyTiling) -> Specification:
        return _specification(comb_class)

    def get_genf(self, comb_class: CayleyTiling, funcs: Any = None) -> Any:
        if comb_class.tracked:
            return linear_function(self.get_specification(comb_class))
        return self._function(comb_class).to_sympy()

    def get_terms(self, comb_class: CayleyTiling, n: int) -> Any:
        if comb_class.tracked:
            return self.get_specification(comb_class).get_terms(n)
        return +Counter({(): self._function(comb_class).coefficient(n)})

    def get_objects(self, comb_class: CayleyTiling, n: int) -> Any:
        found = self.get_specification(comb_class).get_objects(n)
        return defaultdict(list, {values: list(own) for values, own in found.items() if own})

    def _function(self, tiling: CayleyTiling) -> RationalFunction:
        return _function(grid_of(tiling), _encoding(tiling))

    def _source_of_rules(self, tiling: CayleyTiling) -> InsertionRules:
        return InsertionRules(_encoding(tiling))

    def _sample(self, tiling: CayleyTiling, size: int, source: random.Random, **values: int) -> Any:
        specification = self.get_specification(tiling)
        return specification.random_sample_object_of_size(size, seed=source, **values)


@lru_cache(maxsize=CACHE_SIZE)
def _regular_encoding(grid: Grid) -> EncodingName | None:
    for encoding in reversed(ENCODING_NAMES):
        slots = slot_cells(grid, encoding)
        few = slots is not None and len(slots) - len(grid.requirements) <= _MOST_UNDECIDED_SLOTS
        if few and not unbounded_slots(grid, encoding):
            return encoding
    return None


def _encoding(tiling: CayleyTiling) -> EncodingName:
    encoding = _regular_encoding(grid_of(tiling))
    if encoding is None:
        raise StrategyDoesNotApply("the tiling has no regular insertion encoding")
    return encoding


@lru_cache(maxsize=CACHE_SIZE)
def _function(grid: Grid, encoding: EncodingName) -> RationalFunction:
    if not grid.cells:
        return ZERO if grid.obstructions else ONE
    for cells in slot_cells(grid, encoding) or ():
        if occupied(cells) not in grid.requirements:
            without, within = insert_requirement(grid, occupied(cells)).children
            return _function(without.grid, encoding) + _function(within.grid, encoding)
    step = shared_step(encoding)
    return minimal_transitions(StateGraph(step, state_of(grid, step))).function()


@lru_cache(maxsize=64)
def _specification(tiling: CayleyTiling) -> Specification:
    rule_of, rules, waiting = InsertionRules(_encoding(tiling)), {}, [tiling]
    for each in waiting:
        if each not in rules:
            checkpoint()
            rules[each] = rule_of(each)
            waiting += rules[each].children
    return Specification(tiling, rules.values())
