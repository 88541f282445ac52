import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice
from math import comb

import flint
import pytest
import sympy
from flint import fmpz_poly
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from cayley_tilings import NoAnswerError
from cayley_tilings.series.algebraic import system as system_module
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.formulas.asymptotics import written_leading_terms
from cayley_tilings.series.rational.function import ONE, RationalFunction, X
from tests.reference import expansion, x


@pytest.mark.parametrize("arity", [2, 3, 4, 5])
def test_trees(arity):
    function = solve(System([[(1,), (2, *[0] * arity)], ONE, X]))
    expected = [comb(arity * n, n) // ((arity - 1) * n + 1) for n in range(120)]
    assert list(islice(function.terms(), 120)) == expected
    assert function.coefficient(119) == expected[119]
    assert function.growth_rate().to_sympy() == sympy.Rational(
        arity**arity, (arity - 1) ** (arity - 1)
    )
    assert expansion(function.to_sympy(), 8) == expected[:9]


@st.composite
def systems(draw):
    """Unknowns 0 and 1, each 1 + x times a sum of products; 2 is 1, 3 is x and 4 is 1/(1 - 2x)."""
    products = st.lists(
        st.lists(st.sampled_from([0, 0, 1, 1, 3, 4]), max_size=2), min_size=1, max_size=2
    )
    equations = [[(2,), *((3, *factors) for factors in draw(products))] for _ in range(2)]
    return [*equations, ONE, X, RationalFunction(1, [1, -2])]


def iterate(equations, length):
    series = [[0] * length for _ in range(2)] + [
        list(islice(f.terms(), length)) for f in equations[2:]
    ]
    for size in range(length):
        for unknown in range(2):
            for factors in equations[unknown]:
                value = fmpz_poly(series[2][: size + 1])
                for factor in factors:
                    value *= fmpz_poly(series[factor][: size + 1])
                series[unknown][size] += int(value[size])
    return series[0]


@settings(max_examples=50)
@given(systems())
def test_random_systems(equations):
    function, expected = solve(System(equations)), iterate(equations, 45)
    assert list(islice(function.terms(), 45)) == expected
    assume(isinstance(function, AlgebraicFunction))
    late = function.coefficient(400) + function.coefficient(401)
    assert float(sympy.Float(late) ** (1 / 400)) == pytest.approx(
        float(function.growth_rate()), rel=0.06
    )
    if text := function.written("sympy"):
        at = sympy.Rational(1, 1000)
        total = sum(term * at**size for size, term in enumerate(expected))
        for formula in (sympy.sympify(text), function.to_sympy()):
            assert abs(sympy.N(formula.subs(x, at), 60) - total) < 1e-40


def test_an_unproductive_system_is_refused():
    with pytest.raises(NoAnswerError, match="not productive"):
        System([[(1,), (0, 0)], ONE])


def test_a_root_that_others_follow_for_many_terms():
    """F = 1/(1 - x) + x^9 C, whose conjugate differs first at x^8."""
    catalan = [(3,), (4, 2, 2)]
    equations = [[(1,), (5, 2)], RationalFunction(1, [1, -1]), catalan, ONE, X]
    function = solve(System([*equations, RationalFunction([0] * 9 + [1])]))
    expected = [1] * 9 + [1 + comb(2 * n, n) // (n + 1) for n in range(191)]
    assert function.branch.terms(200) == expected == list(islice(function.terms(), 200))


def test_independent_square_roots_multiply_the_degree():
    trees = [[(4,), (5 + k, 1 + k, 1 + k)] for k in range(3)]
    system = System([[(1, 2, 3)], *trees, ONE, *(RationalFunction([0, k]) for k in (1, 2, 3))])
    function = solve(system)
    assert len(function.polynomial) - 1 == 8 and str(function.growth_rate()) == "12"
    assert list(islice(function.terms(), 150)) == system.terms((0,), 150)


def test_threads_share_a_function():
    def work(function, size):
        terms = function.system.terms((0,), size)
        return terms, function.coefficient(size), written_leading_terms(function, "text")

    def trees():
        return solve(System([[(1,), (2, 0), (2, 0, 0, 0)], ONE, X]))

    sizes, shared, before = range(60, 76), trees(), flint.ctx.prec
    expected = [work(trees(), size) for size in sizes]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(work, [shared] * len(sizes), sizes)) == expected
    finally:
        sys.setswitchinterval(interval)
    assert flint.ctx.prec == before
    assert pickle.loads(pickle.dumps(shared)).coefficient(60) == expected[0][1]


def test_an_interrupted_expansion_goes_on(monkeypatch):
    expected = [comb(3 * n, n) // (2 * n + 1) for n in range(8)]
    convolution = system_module._convolution
    for stop in range(24):
        system, calls = System([[(1,), (2, 0, 0, 0)], ONE, X]), count()

        def interrupted(*arguments, calls=calls, stop=stop):
            if next(calls) == stop:
                raise KeyboardInterrupt
            return convolution(*arguments)

        monkeypatch.setattr(system_module, "_convolution", interrupted)
        with pytest.raises(KeyboardInterrupt):
            system.terms((0,), 8)
        assert system.terms((0,), 8) == expected
