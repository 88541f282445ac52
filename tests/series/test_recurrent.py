"""Equality of sequences with recurrences is decided, also when they part late."""

from math import comb, prod

import pytest
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from cayley_tilings.series.recurrent import Recurrent

N, ONE = fmpz_poly([0, 1]), fmpz_poly([1])
CATALAN = Recurrent([N + 1, 2 - 4 * N], [1])
WEIGHTS = st.lists(st.lists(st.integers(-3, 3), max_size=2).map(fmpz_poly), min_size=1, max_size=2)


def after(outer, inner):
    """The operator that applies `inner`, and then `outer`."""
    product = [0 * ONE] * (len(outer) + len(inner) - 1)
    for i, left in enumerate(outer):
        for j, right in enumerate(inner):
            product[i + j] += left * right(N - i)
    return product


def test_terms():
    assert CATALAN.beginning(30) == [comb(2 * n, n) // (n + 1) for n in range(30)]
    assert CATALAN.coefficient(1000) == comb(2000, 1000) // 1001


@given(WEIGHTS, WEIGHTS, WEIGHTS)
def test_two_multiples_of_one_recurrence(shared, first, second):
    inner = Recurrent([ONE, *shared], [1, 2, 3])
    one, other = (
        Recurrent.checked_down(after([ONE, *outer], inner.weights), 6, inner.beginning)
        for outer in (first, second)
    )
    assert one.beginning(30) == inner.beginning(30)
    assert one.has_the_terms_of(other) and other.has_the_terms_of(one)
    assert one.satisfying(inner.weights).beginning(30) == inner.beginning(30)


@given(WEIGHTS, WEIGHTS)
def test_random_pairs(first, second):
    one, other = Recurrent([ONE, *first], [1, 1]), Recurrent([ONE, *second], [1, 1])
    assert one.has_the_terms_of(other) == (one.beginning(60) == other.beginning(60))


def test_sequences_that_part_at_size_50():
    ones = Recurrent([ONE, -ONE], [1])
    by_a_factor = Recurrent([ONE, -1 - prod(N - k for k in range(1, 50))], [1])
    by_a_root = Recurrent([N - 50, 50 - N], [1] * 50 + [2])
    for late in (by_a_factor, by_a_root):
        assert late.beginning(50) == [1] * 50 and late.coefficient(50) != 1
        assert not late.has_the_terms_of(ones) and not ones.has_the_terms_of(late)
    assert ones.satisfying(by_a_factor.weights) is None


def test_a_recurrence_that_starts_to_hold_late():
    """The differences are the binomial coefficients of 40, which end."""
    sums = [sum(comb(40, k) for k in range(n + 1)) for n in range(60)]
    sequence = Recurrent(after([N, N - 41], [ONE, -ONE]), sums[:2])
    assert sequence.beginning(60) == sums
    assert sequence.satisfying([ONE, -ONE]).first == sums[:41]


@pytest.mark.parametrize(("period", "residue"), [(2, 0), (2, 1), (3, 2)])
def test_sections(period, residue):
    motzkin = Recurrent([N + 2, -2 * N - 1, 3 - 3 * N], [1, 1])
    aerated = Recurrent([N + 2, 0 * ONE, 4 - 4 * N], [1, 0])
    for sequence in (CATALAN, motzkin, aerated):
        wanted = sequence.beginning(40 * period)[residue::period]
        assert sequence.section(period, residue).beginning(40) == wanted
