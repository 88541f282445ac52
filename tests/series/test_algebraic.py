from itertools import islice
from math import comb

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from cayley_tilings import Av, NoAnswerError
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.system import System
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
                value = series[2][: size + 1]
                for factor in factors:
                    other = series[factor]
                    value = [
                        sum(value[i] * other[k - i] for i in range(k + 1)) for k in range(size + 1)
                    ]
                series[unknown][size] += value[size]
    return series[0]


@settings(max_examples=80)
@given(systems())
def test_random_systems(equations):
    function, expected = solve(System(equations)), iterate(equations, 45)
    assert list(islice(function.terms(), 45)) == expected
    assume(isinstance(function, AlgebraicFunction))
    late = function.coefficient(2000) + function.coefficient(2001)
    assert float(sympy.Float(late) ** (1 / 2000)) == pytest.approx(
        float(function.growth_rate()), rel=0.02
    )
    if text := function.written("sympy"):
        at = sympy.Rational(1, 1000)
        total = sum(term * at**size for size, term in enumerate(expected))
        for formula in (sympy.sympify(text), function.to_sympy()):
            assert abs(sympy.N(formula.subs(x, at), 60) - total) < 1e-40


def test_an_unproductive_system_is_refused():
    with pytest.raises(NoAnswerError, match="not productive"):
        System([[(1,), (0, 0)], ONE])


def test_a_quartic_in_square_roots_and_a_cubic_in_radicals():
    av, at = Av("111_132"), sympy.Rational(1, 100)
    terms = av.enumeration(9)
    assert expansion(av.generating_function(), 9) == terms
    cubic = Av("111_112_213")
    total = sum(term * at**size for size, term in enumerate(cubic.enumeration(25)))
    assert abs(sympy.N(cubic.generating_function().to_radicals().subs(x, at), 50) - total) < 1e-25


def test_substituting_into_an_algebraic_root():
    av = Av("111_112_213")
    root, terms = av.generating_function(), av.enumeration(6)
    assert root.subs(x, 0) == 1
    assert expansion((root - 1) / x, 4) == terms[1:6]
    assert expansion(root.subs(x, x**2), 6) == [1, 0, terms[1], 0, terms[2], 0, terms[3]]
    assert expansion(root.subs(x, x / (1 - x)), 3) == [1, 1, 1 + 3, 1 + 2 * 3 + 10]
    at = sympy.Rational(1, 1000)
    assert str(root.subs(x, at)) == f"{root}.subs(x, 1/1000)"
    value = root.subs(x, at).to_radicals().evalf(30)
    assert abs(value - sum(term * at**n for n, term in enumerate(terms))) < 1e-15
