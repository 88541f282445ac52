from itertools import islice
from math import comb

import pytest
import sympy
from hypothesis import given, settings

from cayley_tilings import NoAnswerError
from cayley_tilings.series.algebraic.function import polynomial_of, solve
from cayley_tilings.series.algebraic.half_line import (
    Move,
    Step,
    add_walks,
    marked_walk_function,
    walk_function,
    walk_system,
)
from cayley_tilings.series.algebraic.surd import written_equation
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.rational.function import ONE, ZERO, X
from tests.series.walks import count_walks, moves, positions

DYCK = [Move("a", "a", 1, 0, True), Move("a", "a", -1, 1, True, size=0)]
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(60)]


@settings(max_examples=300)
@given(moves(shifts=range(-3, 4), most=8), positions, positions)
def test_the_equations_count_the_walks(moves, start, end):
    assert walk_system(moves, start, end).terms((0,), 12) == count_walks(moves, start, end, 12)


@settings(max_examples=100)
@given(moves(shifts=(-1, 0, 1), most=6), positions, positions)
def test_the_function_counts_the_walks(moves, start, end):
    terms = list(islice(walk_function(moves, start, end).terms(), 50))
    assert terms == count_walks(moves, start, end, 50)


def test_long_steps():
    duchon = [Move(0, 0, 3, 0, True), Move(0, 0, -2, 0, True)]
    function = walk_function(duchon, (0, 0), (0, 0))
    assert len(function.polynomial) - 1 == comb(5, 2)
    assert list(islice(function.terms(), 60)) == count_walks(duchon, (0, 0), (0, 0), 60)


def test_an_end_that_is_never_reached():
    assert walk_function(DYCK, ("a", 0), ("b", 0)) == ZERO


def test_weights_that_are_unknowns_of_the_surrounding_system():
    """Dyck paths whose steps up weigh x F count ternary trees."""
    equations = [None, X]
    steps = [Step(0, 0, 1, 0, True, (1, 0)), Step(0, 0, -1, 1, True)]
    equations[0] = [(add_walks(equations, steps, (0, 0), (0, 0)),)]
    terms = list(islice(solve(System(equations)).terms(), 50))
    assert terms == [comb(3 * n, n) // (2 * n + 1) for n in range(50)]


def test_a_given_function_may_be_algebraic():
    catalan = walk_function(DYCK, ("a", 0), ("a", 0))
    again = walk_function(DYCK, ("a", 0), ("a", 0))
    function = solve(System([[(1,), (2, 3, 4)], ONE, X, catalan, again]))
    assert polynomial_of(function) == polynomial_of(catalan)
    assert list(islice(function.terms(), 60)) == CATALAN


def test_a_pattern_that_holds_only_for_many_terms_is_not_believed():
    late = [*DYCK, Move("a", "a", 0, 0, True, size=70)]
    terms = list(islice(walk_function(late, ("a", 0), ("a", 0)).terms(), 71))
    assert terms[:60] == CATALAN and terms[70] == comb(140, 70) // 71 + 1


def test_the_work_is_bounded():
    with pytest.raises(NoAnswerError, match="too large"):
        walk_function([Move(0, 0, 3, 0, True), Move(0, 0, -2, 0, True)], (0, 0), (0, 0), 20_000)


@settings(max_examples=60)
@given(moves(shifts=(-1, 0, 1), most=5), positions, positions)
def test_the_function_in_two_variables(moves, start, end):
    function = marked_walk_function(moves, start, end)
    x, y, f = sympy.symbols("x y F")
    for mark in (0, 3):
        terms = count_walks(moves, start, end, 25, mark)
        at = {x: sympy.Rational(1, 10**4), y: mark + sympy.Rational(1, 10**90)}
        total = sum(term * at[x] ** size for size, term in enumerate(terms))
        if text := function.written("sympy"):
            errors = [sympy.sympify(text) - total, function.to_sympy() - total]
        else:
            errors = [sympy.sympify(written_equation(function.polynomial, "sympy")).subs(f, total)]
        assert all(abs(error.subs(at).evalf(10, maxn=600)) < 1e-40 for error in errors)


def test_narayana_numbers():
    """Dyck paths by peaks. The phase says whether the last step went up."""
    moves = [Move(source, "up", 1, 0, True) for source in ("up", "down")]
    moves += [Move(source, "down", -1, 1, True, 1, source == "up", 0) for source in ("up", "down")]
    function = marked_walk_function(moves, ("down", 0), ("down", 0))
    assert (
        function.written("text") == "(1 + x - xy - sqrt(1 - 2x - 2xy + x^2 - 2x^2y + x^2y^2))/(2x)"
    )


def test_a_cubic_in_two_variables_has_only_its_equation():
    moves = [Move(0, 0, 2, 0, True, marked=True), Move(0, 0, -1, 0, True)]
    function = marked_walk_function(moves, (0, 0), (0, 0))
    assert function.written("text") is None
    assert function.to_sympy().equation() == sympy.sympify("x**3*y*F**3 - F + 1")
