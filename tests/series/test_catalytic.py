"""Eliminating a catalytic variable, against expanding the equations as they stand."""

import random
from collections import Counter
from math import inf, prod

import pytest
from flint import fmpz_mpoly_ctx

from cayley_tilings.series.algebraic.catalytic import Elimination
from cayley_tilings.series.algebraic.function import polynomial_of, solve
from cayley_tilings.series.algebraic.layers import (
    Factor,
    Monomial,
    OtherKindError,
    layers_of,
    merged,
    shifted,
)
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.differential.meter import Meter

RING = fmpz_mpoly_ctx.get(("x", "u"), "lex")
x, u = RING.gens()
LENGTH = 9


def at_u(unknown, zeros=0):
    return Factor(unknown, zeros, True)


def side(*terms):
    """Each term is a power of u and some factors, and gets the factor x."""
    return Counter(Monomial(1, power, tuple(sorted(factors))) for power, *factors in terms)


def expanded(sides):
    """Each round makes one more power of x right."""

    def value(factor):
        whole = values[factor.unknown]
        if factor.has_u:
            return whole // u**factor.zeros
        return whole // u ** (factor.zeros - 1) % u if factor.zeros else whole

    values = [0 * x] * len(sides)
    for known in range(1, LENGTH + 1):
        values = [
            sum((c * x**k * u**j * prod(map(value, f)) for (k, j, f), c in one.items()), 0 * x)
            % x**known
            for one in sides
        ]
    return [values[0][size, 0] for size in range(LENGTH)]


def system_of(sides):
    sides, _ = shifted(merged(sides)[0], Meter(inf))
    return System(Elimination(sides, Meter(inf)).equations)


def random_sides(source):
    """Unknowns 1 and 2 may use 3 and 4, and either pair may depend on each other."""
    sides = [side((0, Factor(1, 1)), (0, Factor(2, 2)), (0, Factor(4, 1), Factor(0)))]
    for root, other, lower in [(1, 2, [3, 4]), (3, 4, [])]:
        own = [at_u(root), at_u(root, 1), at_u(other)]
        known = [Factor(0), Factor(root, 1), Factor(other, 2)]
        known += [at_u(unknown, zeros) for unknown in lower for zeros in range(3)]
        most = source.choice([1, 2])
        for _ in range(2):
            terms = [(source.randrange(3),), (0, at_u(root, 1)), (1, at_u(other))]
            for _ in range(3):
                factors = source.choices(own, k=source.randint(0, most))
                terms.append((source.randrange(3), *factors, source.choice(known)))
            sides.append(side(*terms))
    return sides


@pytest.mark.parametrize("seed", range(30))
def test_the_system_has_the_terms_of_the_equations(seed):
    sides = random_sides(random.Random(seed))
    assert system_of(sides).terms((0,), LENGTH) == expanded(sides)


def test_planar_maps_have_tuttes_function():
    """With M = 1 + G and t = 1 + u, M = 1 + x t^2 M^2 + x t (tM - M(1))/(t - 1)."""
    g, difference = at_u(1), at_u(1, 1)
    square = [(k, *factors) for k in (0, 1, 1, 2) for factors in ((), (g,), (g,), (g, g))]
    rest = [(k, *factors) for k in (0, 1) for factors in ((), (g,), (difference,))]
    whole = {Monomial(0, 0, ()): 1, Monomial(0, 0, (Factor(1, 1),)): 1}
    function = solve(system_of([whole, side(*square, *rest)]))
    assert [c.coeffs() for c in polynomial_of(function)] == [[-1, 16], [1, -18], [0, 0, 27]]


def test_a_power_of_u_can_spare_a_root():
    sides = [
        side((0, Factor(1, 1)), (0, Factor(2, 1))),
        side((0,), (0, at_u(1, 1)), (1, at_u(2)), (1, at_u(1), at_u(2))),
        side((1,), (0, at_u(1, 2)), (0, at_u(2)), (1, at_u(1, 1), at_u(2))),
    ]
    with pytest.raises(OtherKindError):
        layers_of(sides)
    assert system_of(sides).terms((0,), LENGTH) == expanded(sides)


def test_a_walk_with_long_steps_both_ways_is_refused():
    sides = [side((0, Factor(1, 1))), side((0,), (2, at_u(1)), (0, at_u(1, 2)))]
    with pytest.raises(OtherKindError, match="several roots"):
        system_of(sides)


def test_only_unknowns_with_the_same_equation_are_merged():
    whole = side(*[(0, Factor(unknown, 1)) for unknown in (1, 2, 3)])
    sides = [whole, side((0,), (1, at_u(2))), side((0,), (1, at_u(1))), side((0,), (2, at_u(3)))]
    assert merged(sides)[1] == [0, 1, 1, 2]
