from itertools import islice
from math import comb

import pytest
import sympy
from flint import fmpz_poly
from hypothesis import assume, example, given, settings

from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.half_line import Move, walk_function
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.formulas.asymptotics import leading_expression, written_leading_terms
from cayley_tilings.series.formulas.function_recurrence import recurrence
from cayley_tilings.series.rational.function import ONE, RationalFunction, X
from tests.series.walks import count_walks, moves, positions

n = sympy.Symbol("n")
ROOT_PI = sympy.sqrt(sympy.pi)


def trees(weight):
    """The root of F = 1 + weight F^2."""
    return solve(System([[(1,), (2, 0, 0)], ONE, RationalFunction(weight)]))


def combined(equation, *functions):
    return solve(System([equation, *functions]))


CATALAN = trees([0, 1])


def ratio_error(function, size):
    expression, errors = leading_expression(function), []
    for at, term in enumerate(islice(function.terms(), size, size + 6), start=size):
        estimate = expression.subs(n, at).evalf(20)
        assert term or estimate == 0
        errors.append(abs(estimate / int(term) - 1) if term else 0)
    return max(errors)


def check_ratio(function, size, tolerance):
    assert ratio_error(function, size) < tolerance


def check_recurrence(function, terms):
    found = recurrence(function)
    assert list(found.initial_terms[: len(terms)]) == terms[: found.start]
    for size in range(found.start, len(terms)):
        weights = [sum(c * size**k for k, c in enumerate(p)) for p in found.polynomials]
        assert weights[0] and not sum(w * terms[size - lag] for lag, w in enumerate(weights))


def test_catalan_numbers():
    assert leading_expression(CATALAN) == 4**n / (ROOT_PI * n ** sympy.Rational(3, 2))
    assert written_leading_terms(CATALAN, "text") == "a(n) ~ 1/sqrt(pi) * n^(-3/2) * 4^n"
    assert written_leading_terms(CATALAN, "latex").endswith(r"\cdot n^{-3/2} \cdot 4^n")
    found = recurrence(CATALAN)
    assert found.latex() == r"(n + 1)a_n = 2(2n - 1)a_{n-1} \quad (n \ge 1)"
    assert found._repr_latex_() == rf"${found.latex()}, \quad \text{{after }} 1$"
    assert (found.coefficients, found.order, found.start) == ((n + 1, 2 - 4 * n), 1, 1)


def test_the_formula_of_oeis_a052709():
    function, two = trees([0, 1, 1]), sympy.Integer(2)
    assert function.written("text") == "(1 - sqrt(1 - 4x - 4x^2))/(2x(1 + x))"
    root = sympy.sqrt(2)
    known = sympy.sqrt(2 - root) * two ** (n - 1 / two) * (1 + root) ** (n - 1) / ROOT_PI
    # The two differ by the shift of n in the polynomial factor.
    ratio = leading_expression(function).subs(n, n - 1) * (n - 1) ** (3 / two) / known
    assert all(abs(ratio.subs(n, size).evalf(50) - 1) < 1e-45 for size in (2, 9))


CASES = {
    "a pole before the branch point": (
        lambda: combined([(1,), (2, 3, 0)], ONE, RationalFunction([0, 3]), CATALAN),
        "9/2",
        0,
    ),
    "a pole only on the other sheet": (
        lambda: combined([(1,), (2, 3, 3, 0)], ONE, RationalFunction([0, 0, 1]), CATALAN),
        "4",
        -1.5,
    ),
    "a pole at the branch point": (
        lambda: combined([(1, 2, 2)], CATALAN, RationalFunction(1, [1, -4])),
        "4",
        1,
    ),
    "an inverse square root": (
        lambda: combined([(1,), (2, 3, 0)], ONE, RationalFunction([0, 2]), CATALAN),
        "4",
        -0.5,
    ),
    "a fourth root": (
        lambda: combined([(1,), (2, 3, 0, 0)], ONE, RationalFunction([0, 2]), trees([0, 4])),
        "16",
        -1.25,
    ),
    "a weaker singularity on the circle": (
        lambda: combined([(1,), (2,)], trees([0, 0, 1]), RationalFunction(1, [1, -2])),
        "2",
        0,
    ),
}


# With u for 1 - x/radius, these functions begin 2/u^2 and 2 - 2u^(1/4).
QUARTER = sympy.Rational(1, 4)
SLOW_TO_CONVERGE = {
    "a pole at the branch point": 2 * n * 4**n,
    "a fourth root": 16**n * n ** (-1 - QUARTER) / (2 * sympy.gamma(1 - QUARTER)),
}


@pytest.mark.parametrize("case", CASES)
def test_kinds_of_singularity(case):
    make, rate, exponent = CASES[case]
    function = make()
    assert str(function.growth_rate()) == rate
    assert function.singularity.blow_up.exponent == exponent
    if case in SLOW_TO_CONVERGE:
        assert sympy.gammasimp(leading_expression(function) / SLOW_TO_CONVERGE[case]) == 1
    check_ratio(function, 3000, 0.3 if case in SLOW_TO_CONVERGE else 0.02)
    check_recurrence(function, function.system.terms((0,), 80))


def test_the_sheets_cross_before_the_singularity():
    """(1 - 5x) C + 9x/(1 - 4x) meets its conjugate at 1/5."""
    signed = RationalFunction([1, -5])
    function = combined([(1, 2), (3,)], CATALAN, signed, RationalFunction([0, 9], [1, -4]))
    assert function.branch.discriminant % signed.numerator**2 == 0
    assert leading_expression(function) == 9 * 4**n / 4


@pytest.mark.parametrize("period", [2, 3])
def test_several_dominant_singularities(period):
    function = trees([0] * period + [1])
    expression = leading_expression(function)
    assert expression.subs(n, 3 * period + 1) == 0
    assert f"; 0 for n = 1 (mod {period})" in written_leading_terms(function, "text")
    check_ratio(function, 3000, 0.002)


def test_residues_with_different_exponents():
    even = RationalFunction(1, [1, 0, -4])
    function = combined([(1, 2), (3,)], X, trees([0, 0, 1]), even)
    assert leading_expression(function).subs(n, 10) == 2**10
    check_ratio(function, 3000, 0.002)


def test_a_pole_of_the_other_sheet_on_the_circle_is_no_rival():
    """The weight is 1/4 at the radius 1/8, and 0 at -1/8, where the conjugate has a pole."""
    function = trees([0, 1, 8])
    assert str(function.growth_rate()) == "8"
    assert not leading_expression(function).has(sympy.Piecewise)
    check_ratio(function, 3000, 0.002)


@pytest.mark.parametrize("arity", [3, 4])
def test_trees_have_a_recurrence_of_order_one(arity):
    function = solve(System([[(1,), (2, *[0] * arity)], ONE, X]))
    assert recurrence(function).order == 1
    check_recurrence(function, [comb(arity * k, k) // ((arity - 1) * k + 1) for k in range(50)])
    check_ratio(function, 2000, 0.002)


@settings(max_examples=30)
@given(moves(shifts=(-1, 0, 1), most=4), positions, positions)
@example(
    [Move("a", "a", -1, 2, True), Move("a", "b", 0, 0, True, 2), Move("b", "a", 1, 0, False, 4)],
    ("a", 0),
    ("a", 0),
)
def test_random_walks(moves, start, end):
    moves = [*moves, Move("a", "a", 1, 0, True), Move("a", "a", -1, 0, True)]
    function = walk_function(moves, start, end)
    assume(isinstance(function, AlgebraicFunction))
    check_recurrence(function, count_walks(moves, start, end, 70))
    # A near singularity of another sheet delays the leading term, but its error then falls as 1/n.
    if (error := ratio_error(function, 6000)) >= 0.1:
        check_ratio(function, 24_000, error / 3)


def test_many_roots_that_meet_at_zero():
    weights = RationalFunction([0, 1], [1, 0, -1]), RationalFunction([0, 0, 0, 1])
    function = solve(System([[(2,), (3, 0, 0), (4, 1)], [(2,), (3, 1, 1)], ONE, *weights]))
    assert function.branch.discriminant.truncate(12) == 0
    check_ratio(function, 3000, 0.02)


@pytest.mark.parametrize("order", [4, 12])
def test_a_pole_of_high_order(order):
    pole = RationalFunction(1, fmpz_poly([1, -5]) ** order)
    function = combined([(1, 2)], CATALAN, pole)
    assert str(function.growth_rate()) == "5"
    at_the_pole = (5 - sympy.sqrt(5)) / 2
    known = at_the_pole * n ** (order - 1) * 5**n / sympy.factorial(order - 1)
    assert sympy.simplify(leading_expression(function) / known) == 1


def test_sheets_that_agree_to_a_high_order_at_zero():
    late = RationalFunction([0] * 30 + [1])
    function = combined([(1, 2), (3,)], CATALAN, late, RationalFunction(1, [1, -1]))
    assert str(function.growth_rate()) == "4"


@pytest.mark.parametrize(
    "make",
    [
        lambda: trees([0, 1, 1]),
        lambda: trees([0, 0, 1]),
        lambda: RationalFunction(1, [1, -1, -1]),
        lambda: RationalFunction([1, 1], [1, 0, -6, 0, 9]),
        CASES["a fourth root"][0],
    ],
)
def test_the_written_term_is_exact(make):
    """A base that is rounded to ten digits is far out at these sizes."""
    function = make()
    cases = written_leading_terms(function, "text").removeprefix("a(n) ~ ").split("; ")
    for size, case in enumerate(cases, start=10**12):
        written = sympy.sympify(case.split(" for ")[0])
        exact = leading_expression(function).subs(sympy.Mod(n, len(cases)), size % len(cases))
        assert written == exact or abs((written / exact).evalf(30, subs={n: size}) - 1) < 1e-20


def test_numbers_of_higher_degree_are_named():
    """The tribonacci numbers, and then a function whose constant has a polynomial of its own."""
    function = RationalFunction(1, [1, -1, -1, -1])
    text = "a(n) ~ C * r^n, C = 0.6184199223..., r = 1.839286755..."
    assert written_leading_terms(function, "text") == text
    formula = written_leading_terms(function, "latex")
    assert formula.endswith(
        r"r^n, \quad r = 1.839286755\ldots \text{ and } r^{3} - r^{2} - r - 1 = 0"
    )
    function = trees([0, 1, 0, 1])
    constant = float(leading_expression(function).subs(n, 1)) / float(function.growth_rate())
    assert f"C = {constant:.15f}"[:16] + "..." in written_leading_terms(function, "text")
    assert r"\sqrt{s}" in written_leading_terms(function, "latex")
