"""Closed forms of recurrences of order 1, against the terms of the recurrences."""

import random

import pytest
from flint import fmpz_poly

from cayley_tilings.series.formulas.hypergeometric import hypergeometric_form
from cayley_tilings.series.recurrent import Recurrent

n = fmpz_poly([0, 1])
ONE = n**0


def assert_gives_the_terms(form, sequence):
    terms = sequence.beginning(form.start + 12)
    for size in range(form.start, len(terms)):
        assert form.expression.subs("n", size).doit() == terms[size]


@pytest.mark.parametrize(
    ("weights", "first", "expected"),
    [
        ([ONE, -n - 1], [1, 1], "factorial(n + 1)/2 for n >= 1"),
        ([ONE, 1 - n], [1, 1], "factorial(n - 1) for n >= 1"),
        ([ONE, 1 - 2 * n], [1], "factorial(2*n)/(2**n*factorial(n)) for n >= 0"),
        (
            [2 * n * (2 * n + 1), -3 * (3 * n - 1) * (3 * n - 2)],
            [1],
            "binomial(3*n, n)/(2*n + 1) for n >= 0",
        ),
        ([ONE, 2 - 3 * n], [1], "3**n*RisingFactorial(1/3, n) for n >= 0"),
        ([ONE, -(n**2) - 1], [1], "Product(k**2 + 1, (k, 1, n)) for n >= 0"),
        ([(n - 1) ** 2 + 1, -n * (n**2 + 1)], [1], "(n**2 + 1)*factorial(n) for n >= 0"),
        # The factorials, by a recurrence of order 2.
        ([ONE, 1 - n, 1 - n], [1, 1], "factorial(n) for n >= 0"),
    ],
)
def test_known_forms(weights, first, expected):
    sequence = Recurrent(weights, first)
    form = hypergeometric_form(sequence)
    assert str(form) == f"a(n) = {expected}"
    assert_gives_the_terms(form, sequence)


def test_random_products():
    draw = random.Random(1)
    for _ in range(30):
        above = fmpz_poly([draw.randint(1, 3)])
        for _ in range(draw.randint(1, 3)):
            above *= draw.randint(1, 4) * n + draw.randint(-6, 6)
        weight = n + draw.randint(-4, 4)
        weights = [weight(n - 1), -above * weight]
        sequence = Recurrent(weights, [5] * 8 + [int(weight(8))])
        assert_gives_the_terms(hypergeometric_form(sequence), sequence)


def test_other_solutions_of_the_same_recurrence_have_no_closed_form():
    derangements = Recurrent([ONE, 1 - n, 1 - n], [1, 0])
    assert hypergeometric_form(derangements) is None


def test_a_ratio_that_holds_only_for_many_terms_is_not_believed():
    # The factorials, until a term a(n-2) that was 0 for 60 sizes comes in.
    late = ONE
    for size in range(60):
        late *= n - size
    assert hypergeometric_form(Recurrent([ONE, -n, -late], [1, 1])) is None
