"""The tests that prove two classes to have the same terms. `compare` and surveys both use these."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import islice

from flint import fmpz_poly

from cayley_tilings.insertion.counters.bisimulation import Blocks, blocks_of
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.equivalences import allowing_flat_steps, equivalents, least_image
from cayley_tilings.patterns.family import Family
from cayley_tilings.proving.theorem import Function
from cayley_tilings.series.algebraic import holonomic
from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.function import AlgebraicFunction, polynomial_of
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Recurrent

QUICK_LENGTH = 60
"""So many terms tell nearly all different sequences apart, before any algebra."""


def theorem_key(basis: Basis, family: Family) -> Hashable:
    """Classes with the same key are joined by a chain of theorems."""
    step = allowing_flat_steps(basis, family)
    if step is not None:
        basis = step.basis
    return family, step is None, min([least_image(basis, family), *equivalents(basis, family)])


def counter_automata(
    counting: Counting, by_values: bool = False
) -> Iterator[tuple[CounterProof, Blocks]]:
    """Those of the class's own that are soon found, in any encoding and symmetry. Two classes
    count alike if they have two with the same shape. The lock must be held."""
    if not counting.subject.empty_words:  # The tables leave the empty word out.
        return
    for method in counting.successes(Gives.COUNTER_AUTOMATON):
        for proof in method.every_proof() if isinstance(method, ByCounters) else ():
            if not by_values:
                yield proof, blocks_of(proof.table)
            elif not proof.table.ends:  # An alphabet does not record which values are new.
                yield proof, blocks_of(proof.table, proof.variant.encoding)


def have_the_same_terms(one: Function | Recurrent, other: Function | Recurrent) -> bool:
    """Either answer is proved."""
    if isinstance(one, Recurrent):
        if isinstance(other, Recurrent):
            return one == other or one.has_the_terms_of(other)
        return is_a_root(one, polynomial_of(other), _branch(other))
    if isinstance(other, Recurrent):
        return have_the_same_terms(other, one)
    is_proportional = _are_proportional(polynomial_of(one), polynomial_of(other))
    return is_proportional and _branch(one) == _branch(other)


def is_a_root(sequence: Recurrent, polynomial: list[fmpz_poly], branch: Sequence[int]) -> bool:
    """Whether the terms are those of the root of an irreducible polynomial that the first terms in
    `branch` single out. Either answer is proved."""
    if sequence.beginning(len(branch)) != list(branch):
        return False
    # If this passes, that root is the one that the sequence singles out (Hensel's lemma).
    length = 2 * len(branch) + QUICK_LENGTH
    series, value = fmpz_poly(sequence.beginning(length)), fmpz_poly()
    for coefficient in reversed(polynomial):
        value = (value * series + coefficient).truncate(length)
    if value:
        return False
    if len(polynomial) == 2:
        function = RationalFunction(-polynomial[0], polynomial[1])
        own = Recurrent.checked_down(
            *holonomic.operator_of(polynomial), lambda n: list(islice(function.terms(), n))
        )
        return sequence.has_the_terms_of(own)
    root = Branch(polynomial, sequence.beginning)
    own = holonomic.recurrence_of(root, holonomic.differential_equation(root))
    return sequence.has_the_terms_of(own)


def _are_proportional(mine: Sequence[fmpz_poly], theirs: Sequence[fmpz_poly]) -> bool:
    return len(mine) == len(theirs) and all(
        own * theirs[-1] == their * mine[-1] for own, their in zip(mine, theirs, strict=True)
    )


def _branch(function: Function) -> list[int]:
    return function.identifying_terms() if isinstance(function, AlgebraicFunction) else []
