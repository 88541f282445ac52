"""Asymptotics from exponential generating functions, against exact terms and published results."""

from itertools import islice

import pytest
import sympy
from sympy import Symbol, factorial, log, sqrt

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.exponential.function import CONTEXT, ExponentialFunction
from cayley_tilings.series.formulas.factorial_asymptotics import (
    factorial_expression,
    written_factorial_terms,
)
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.series.formulas.zero_between import ZeroBetween

W, E, x = CONTEXT.gens()
ONE = x**0
n = Symbol("n")


def ratio(function, size, term):
    expression = factorial_expression(function)
    # Otherwise sympy finds each zero again, at many precisions.
    zeros = {zero: zero.evalf(40) for zero in expression.atoms(ZeroBetween)}
    return (term / expression.xreplace(zeros).subs(n, size)).evalf(30)


def test_the_fubini_numbers_have_their_published_asymptotics():
    fubini = ExponentialFunction(ONE, 2 - E)
    assert sympy.simplify(factorial_expression(fubini) * 2 * log(2) ** (n + 1) / factorial(n)) == 1
    assert written_factorial_terms(fubini, "text") == "a(n) ~ 1/(2*log(2)) * n! * (1/log(2))^n"


@pytest.mark.parametrize(
    "function",
    [
        SeriesRoot(((-2,), (2, -2, -1)), (1, 1, 3), exponential=True),
        ExponentialFunction(2 * ONE, 2 - 2 * x - x**2),
    ],
)
def test_blocks_of_at_most_two(function):
    published = factorial(n) * ((1 + sqrt(3)) / 2) ** (n + 1) / sqrt(3)
    assert abs((factorial_expression(function) / published).subs(n, 7).evalf(30) - 1) < 1e-25


@pytest.mark.parametrize(
    ("function", "error"),
    [
        (ExponentialFunction(ONE, E * (1 - x)), 1e-20),
        (ExponentialFunction(ONE, 1 - x * E), 1e-20),
        (ExponentialFunction(ONE, 2 - W, exponent=E - 1), 1e-20),
        (ExponentialFunction(W, 2 - E, exponent=E - 1), 1e-20),
        (ExponentialFunction(ONE, 1 + E - E**2), 1e-20),
        (ExponentialFunction(ONE, 2 + E - E**3 - E**2), 1e-20),
        (ExponentialFunction(E - 1, x * (2 - E) * (1 - x)), 1e-20),
        (ExponentialFunction(x, (E - 1) * (2 - E)), 1e-20),
        (ExponentialFunction(ONE, (2 - E) * (10 - 14 * x)), 0.01),
        (ExponentialFunction(ONE, (2 - E) ** 3), 0.03),
        (ExponentialFunction(ONE, (2 - E) ** 2, order=1, first=1), 0.01),
        (ExponentialFunction(ONE, 1 - 2 * x, order=1, first=1), 1e-20),
        (ExponentialFunction(6 * ONE, 6 - 6 * x - 3 * x**2 - x**3), 1e-20),
        (ExponentialFunction(2 + 5 * x, 2 - 3 * x**2), 1e-20),
    ],
    ids=str,
)
def test_the_leading_term_agrees_with_late_terms(function, error):
    for size, term in islice(enumerate(function.beginning(202)), 200, None):
        assert abs(ratio(function, size, term) - 1) < error
    assert "n!" in written_factorial_terms(function, "latex")


def test_digits_are_given_where_the_pole_has_no_name():
    # The pole is the omega constant s = 0.5671432904..., and C = 1/(1 + s).
    written = written_factorial_terms(ExponentialFunction(ONE, 1 - x * E), "text")
    assert written == "a(n) ~ C * n! * r^n, C = 0.6381037433..., r = 1.763222834..."


def test_an_algebraic_function():
    double_factorials = SeriesRoot(((-1,), (), (1, -2)), (1, 1, 3), exponential=True)
    assert abs(ratio(double_factorials, 500, sympy.factorial2(999)) - 1) < 1e-3
    halved = SeriesRoot(((-1,), (), (1, -1)), (1,), exponential=True)
    assert factorial_expression(halved) == factorial(n) / sqrt(sympy.pi) / sqrt(n)


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (ExponentialFunction(W, ONE, exponent=E - 1), "entire"),
        (ExponentialFunction(E, 1 - x**2), "alone nearest"),
        (ExponentialFunction(ONE, (2 - E) * (1 + 4 * x**2)), "alone nearest"),
        (ExponentialFunction(ONE, 2 - W, exponent=x**2), "alone nearest"),
        (ExponentialFunction(ONE, 1 + E), "no pole"),
        (SeriesRoot(((-1,), (), (1, 0, -1)), (1, 0, 1), exponential=True), "several"),
    ],
    ids=str,
)
def test_without_one_nearest_singularity_there_is_no_answer(function, reason):
    with pytest.raises(NoAnswerError, match=reason):
        factorial_expression(function)
