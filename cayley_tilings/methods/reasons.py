"""The reasons for which two classes have equal terms, or equal distributions, at every size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.insertion.counters.bisimulation import Blocks
from cayley_tilings.methods import distributions
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.equality import (
    counter_automata,
    have_the_same_terms,
)
from cayley_tilings.methods.findings import Findings, find
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.patterns.equivalences import (
    Chain,
    Names,
    allowing_flat_steps,
    carried,
    equivalents,
    steps_between,
)
from cayley_tilings.patterns.statistics import Statistic, names_if_all_named
from cayley_tilings.proving.theorem import Function
from cayley_tilings.series.algebraic.marked import Marked
from cayley_tilings.series.recurrent import Recurrent

IDENTITY, THEOREM, AUTOMATA = "same class", "theorem", "counter automata"
FUNCTION, RECURRENCE = "generating function", "recurrence"
EXPONENTIAL, MARKED = "exponential generating function", "multivariate generating function"
_MOST_EQUIVALENTS = 3

Pair = tuple[Counting, Counting]
Unequal = tuple[Iterator[Any], Iterator[Any]]
"""The counts of two classes from size 0, which are proved to differ at some size."""


class Side(NamedTuple):
    """One of the two classes. The `chain` leads from it to that of `counting`, of which the other
    fields speak. The kind of reason says which of them is there."""

    chain: Chain
    counting: Counting
    found: Findings | None = None
    automaton: tuple[CounterProof, Blocks] | None = None
    marked: Marked | None = None


class Reason(NamedTuple):
    """Why the classes at the ends of the two chains count alike. If one chain allows flat steps,
    so does the other."""

    kind: str
    sides: tuple[Side, Side]


def by_theorem(pair: Pair, statistics: Sequence[Statistic]) -> Reason | None:
    """From the bases alone."""
    one, other = pair
    if one.family != other.family:
        return None
    if one.basis == other.basis:
        return Reason(IDENTITY, (Side((), one), Side((), other)))
    names = names_if_all_named(statistics)
    chains = None if names is None else steps_between(one.basis, other.basis, one.family, names)
    if chains is None:
        return None
    return Reason(THEOREM, (_after(chains[0], one), _after(chains[1], other)))


def by_proofs(
    pair: Pair, statistics: Sequence[Statistic], search: float
) -> Reason | Unequal | None:
    """From the proofs and formulas that a search with so much work finds for each class."""
    names = names_if_all_named(statistics)
    if names is None:
        return None
    one, other = _with_flat_steps(pair, names)
    found: Reason | Unequal | None
    if names:
        found = _by_marked_functions(one, other, names, search)
    else:
        found = _by_formulas(one, other, search)
    if found is None and not search and names in ((), ("values",)):
        return _by_automata(one, other, by_values=bool(names))
    if found is None or isinstance(found, Reason) or not one.chain:
        return found
    return _counts(pair[0], names), _counts(pair[1], names)  # Those without flat steps are wanted.


def _after(chain: Chain, counting: Counting) -> Side:
    return Side(chain, counting.related(chain[-1].basis, True) if chain else counting)


def _with_flat_steps(pair: Pair, names: Names) -> tuple[Side, Side]:
    """If both forbid <11>, they count alike just when they do without it."""
    one, other = pair
    mine, theirs = (allowing_flat_steps(side.basis, side.family) for side in pair)
    if mine is None or theirs is None or carried(mine, names) is None:
        return Side((), one), Side((), other)
    return _after((mine,), one), _after((theirs,), other)


def _counts(counting: Counting, names: Names) -> Iterator[Any]:
    """Size by size, since it is not known how far they are needed."""
    if not names:
        return counting.terms()
    sizes = range(distributions.MAX_SIZE + 1)
    return (distributions.distribution(counting, names, size) for size in sizes)


def _by_formulas(one: Side, other: Side, search: float) -> Reason | Unequal | None:
    first = find(one.counting, search)
    if _formula(first) is None and first.exponential_function is None:
        return None
    second = find(other.counting, search)
    sides = one._replace(found=first), other._replace(found=second)
    mine, theirs = _formula(first), _formula(second)
    if mine is not None and theirs is not None:
        if not have_the_same_terms(mine, theirs):
            return mine.terms(), theirs.terms()
        are_functions = first.function is not None and second.function is not None
        return Reason(FUNCTION if are_functions else RECURRENCE, sides)
    first.seek_an_exponential_function()
    second.seek_an_exponential_function()
    left, right = first.exponential_function, second.exponential_function
    # One function can be written in two ways, so different texts prove nothing.
    if left and right and left.statement("sympy") == right.statement("sympy"):
        return Reason(EXPONENTIAL, sides)
    return None


def _formula(found: Findings) -> Function | Recurrent | None:
    if found.function is not None:
        return found.function
    return found.induced.sequence if found.induced else None


def _by_marked_functions(
    one: Side, other: Side, names: Names, search: float
) -> Reason | Unequal | None:
    try:
        mine = distributions.function(one.counting, names, search)
        theirs = distributions.function(other.counting, names, search)
    except TimeLimitError:
        raise
    except NoAnswerError:
        return None
    if mine != theirs:
        return _counts(one.counting, names), _counts(other.counting, names)
    return Reason(MARKED, (one._replace(marked=mine), other._replace(marked=theirs)))


def _by_automata(one: Side, other: Side, by_values: bool) -> Reason | None:
    mine: dict[str, Side] = {}
    for shape, side in _automata(one, by_values):
        mine.setdefault(shape, side)
    for shape, side in _automata(other, by_values) if mine else ():
        if shape in mine:
            return Reason(AUTOMATA, (mine[shape], side))
    return None


def _automata(side: Side, by_values: bool) -> Iterator[tuple[str, Side]]:
    """With their shapes. Those of equivalent classes serve too, as each step keeps the values."""
    own = side.counting
    chains = () if own.subject.has_a_long_pattern else equivalents(own.basis, own.family).values()
    for chain in ((), *islice(chains, _MOST_EQUIVALENTS)):
        counting = own.related(chain[-1].basis, False) if chain else own
        with counting.lock:
            found = list(counter_automata(counting, by_values))
        for proof, blocks in found:
            yield blocks.shape, Side((*side.chain, *chain), counting, automaton=(proof, blocks))
