from itertools import islice

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings import Av
from cayley_tilings.series.formulas import asymptotics
from cayley_tilings.series.formulas import linear as formulas
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.rational.graphs import grouped
from cayley_tilings.series.rational.walks import WalkCounts, walk_function, weighted_walk_function
from tests.reference import REGULAR, same

n = sympy.Symbol("n")


@st.composite
def graphs(draw):
    size = draw(st.integers(1, 8))
    rows = [draw(st.lists(st.integers(0, size), min_size=1, max_size=3)) for _ in range(size)]
    return [*rows, []]


@st.composite
def graphs_with_a_large_component(draw):
    size = draw(st.integers(13, 30))
    extra = st.lists(st.integers(0, size), max_size=2)
    return [*([(vertex + 1) % size, *draw(extra)] for vertex in range(size)), []]


def walks(successors, length, weights=None):
    """For each length, the weighted walks from each vertex to the last one."""
    counts = [[int(not row) for row in successors]]
    weights = weights or [[1] * len(row) for row in successors]
    for _ in range(length):
        edges = (zip(*pair, strict=True) for pair in zip(successors, weights, strict=True))
        counts.append([sum(w * counts[-1][t] for t, w in row) for row in edges])
    return counts


@settings(max_examples=200)
@given(graphs() | graphs_with_a_large_component())
def test_walks_in_random_graphs(successors):
    end, expected = len(successors) - 1, walks(successors, 70)
    function = walk_function(successors, 0, end)
    assert list(islice(function.terms(), 71)) == [row[0] for row in expected]
    assert [function.coefficient(size) for size in range(71)] == [row[0] for row in expected]
    counts = WalkCounts(successors, 0, end)
    counts.reach(30)
    for size in (0, 1, 30):
        assert counts.count(successors[0], size) == sum(expected[size][t] for t in successors[0])
    assert same(sympy.sympify(function.written("sympy")), function.to_sympy())


def marked_walk_function(successors, marked, start, end):
    edges = (zip(*row, strict=True) for row in zip(marked, successors, strict=True))
    rows = [grouped(((int(mark),), target) for mark, target in row) for row in edges]
    return weighted_walk_function(rows, start, end, "xy")


@given(graphs() | graphs_with_a_large_component())
def test_marked_walks(successors):
    marked = [
        [(source + target) % 2 == 0 for target in row] for source, row in enumerate(successors)
    ]
    function = marked_walk_function(successors, marked, 0, len(successors) - 1)
    expected = walks(successors, 70, [[1 + 6 * mark for mark in row] for row in marked])
    for row, counts in zip(function.rows(), expected, strict=False):
        assert sum(count * 7**k for k, count in enumerate(row)) == counts[0]
    assert same(sympy.sympify(function.written("sympy")), function.to_sympy())


def test_marked_walks_with_coefficients_too_large_for_the_first_attempt():
    size = 14
    successors = [*([(v + 1) % size] * 20 + [size] for v in range(size)), []]
    marked = [[edge < 9 for edge in range(len(row))] for row in successors]
    function = marked_walk_function(successors, marked, 0, size)
    assert same(function.to_sympy(), sympy.sympify("x / (1 - x * (11 + 9 * y))"))
    successors[5].pop(), marked[5].pop()
    expected = walks(successors, 40, [[1 + 6 * mark for mark in row] for row in marked])
    rows = marked_walk_function(successors, marked, 0, size).rows()
    for counts, row in zip(expected, rows, strict=False):
        assert sum(count * 7**k for k, count in enumerate(row)) == counts[0]


def test_a_graph_large_enough_for_numerators_to_be_freed():
    size = 12_000
    successors = [
        [min(v + 1000, size), min(v + 3001, size), v + 1][: 2 + (v < 999)] for v in range(size)
    ]
    expected = walks([*successors, []], 14)
    function = walk_function([*successors, []], 0, size)
    assert list(islice(function.terms(), 15)) == [row[0] for row in expected]


def assert_formulas_hold(function):
    terms = list(islice(function.terms(), 40))
    recurrence = formulas.recurrence(function)
    rebuilt = list(recurrence.initial_terms)
    while len(rebuilt) < 40:
        rebuilt.append(sum(c * rebuilt[-lag] for lag, c in enumerate(recurrence.coefficients, 1)))
    assert rebuilt == terms
    form = formulas.closed_form(function)
    for size in (form.start, form.start + 1, 25):
        assert sympy.expand(form.expression.subs(n, size)) == terms[size]
    leading = asymptotics.leading_expression(function)
    for size in range(6000, 6006):
        estimate, term = sympy.N(leading.subs(n, size), 30), function.coefficient(size)
        assert abs(estimate / sympy.Integer(term) - 1) < 0.02 if term else estimate == 0
    return leading


@settings(max_examples=60)
@given(graphs())
def test_formulas_of_random_graphs(successors):
    assert_formulas_hold(walk_function(successors, 0, len(successors) - 1))


@pytest.mark.parametrize("basis", [row[0] for row in REGULAR[::4]])
def test_formulas_of_size_3_classes(basis):
    assert_formulas_hold(Av(basis)._counting().function())


@pytest.mark.parametrize(
    ("numerator", "denominator", "leading"),
    [
        ([1, 2, 3], [1], [0, 0]),
        ([1], [1, -3, 3, -1], [n**2 / 2] * 2),
        ([1], [1, -1, -1, 1], [n / 2] * 2),
        ([1], [1, 0, -2], [2 ** (n / 2), 0]),
        ([1, 1, -1, -4], [1, 0, -5, 0, 4], [4 ** (n / 2), 1]),
    ],
    ids=["finite", "polynomial", "quasi-polynomial", "periodic", "two growth rates"],
)
def test_leading_terms_on_even_and_odd_sizes(numerator, denominator, leading):
    found = assert_formulas_hold(RationalFunction(numerator, denominator))
    for size in (100, 101):
        assert found.subs(n, size) == sympy.sympify(leading[size % 2]).subs(n, size)


def test_growth_rates_are_exact():
    assert Av("132_213").growth_rate() == 2 + sympy.sqrt(3)
    assert Av("12_321").growth_rate() == 1
    assert Av("111_123_321").growth_rate() == 0
    rate = Av("231_312_2121").growth_rate()
    assert sympy.minimal_polynomial(rate, n) == n**3 - 5 * n**2 + 6 * n - 4
    assert 3.65 < rate < 3.66
