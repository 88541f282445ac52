"""The verified classes of a specification: their functions, terms and samples."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from itertools import islice
from typing import Any

import sympy
from comb_spec_searcher import AtomStrategy
from comb_spec_searcher.exception import InvalidOperationError
from comb_spec_searcher.strategies import EmptyStrategy

from cayley_tilings.gridded.tracked_statistics import Vector
from cayley_tilings.series.rational.function import ZERO, RationalFunction

STOCK_STRATEGIES = (AtomStrategy, EmptyStrategy)
"""Those of the searcher that our own packs use."""


def has_own_terms(rule: Any) -> bool:
    """Whether a verified class has terms that cost less than its function, if it has one."""
    return hasattr(rule.strategy, "_has_function")


def has_function(rule: Any) -> bool:
    """Whether `function_of` gives one. Nothing is solved for the answer."""
    if has_own_terms(rule):
        return bool(rule.strategy._has_function(rule.comb_class))
    return hasattr(rule.strategy, "_function") or function_of(rule) is not None


def function_of(rule: Any) -> Any:
    """The function by size alone, or None. That of a user's strategy must be rational."""
    strategy, verified = rule.strategy, rule.comb_class
    if isinstance(strategy, EmptyStrategy):
        return ZERO
    if isinstance(strategy, AtomStrategy) or (verified.extra_parameters and verified.is_atom()):
        return RationalFunction([0] * verified.minimum_size_of_object() + [1])
    if hasattr(strategy, "_function"):
        return strategy._function(verified)
    if verified.extra_parameters:
        return None
    try:
        parts = sympy.fraction(sympy.cancel(strategy.get_genf(verified)))
        top, bottom = (sympy.Poly(part, sympy.Symbol("x"), domain="ZZ") for part in parts)
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError, InvalidOperationError):
        return None
    return RationalFunction(*([int(c) for c in p.all_coeffs()[::-1]] for p in (top, bottom)))


def terms_of(rule: Any) -> Callable[[range], Iterable[Mapping[Vector, int]]]:
    """A way to the numbers of objects of some sizes, by their statistics."""
    strategy, verified = rule.strategy, rule.comb_class
    if not (verified.extra_parameters or has_own_terms(rule)) and has_function(rule):
        function = cache(partial(function_of, rule))
        return lambda sizes: ({(): n} for n in islice(function().terms(), sizes.start, sizes.stop))
    if isinstance(strategy, AtomStrategy):  # The stock strategy refuses statistics.
        only = verified.minimum_size_of_object()
        return lambda sizes: (verified.get_terms(n) if n == only else {} for n in sizes)
    return lambda sizes: (strategy.get_terms(verified, n) for n in sizes)


def sample_of(rule: Any, size: int, values: Vector, source: random.Random) -> Any:
    verified = rule.comb_class
    parameters = dict(zip(verified.extra_parameters, values, strict=True))
    if hasattr(rule.strategy, "_sample"):
        return rule.strategy._sample(verified, size, source, **parameters)
    if not isinstance(rule.strategy, AtomStrategy):
        return rule.random_sample_object_of_size(size, **parameters)
    return next(verified.objects_of_size(size)) if parameters else rule.get_objects(size)[()][0]
