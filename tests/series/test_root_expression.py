import math
import pickle
from pathlib import Path

import mpmath
import pytest
import sympy
from flint import fmpz_poly
from sympy import I, Rational

from cayley_tilings import Av, InvalidInputError, NoAnswerError, guess
from cayley_tilings.series.algebraic.function import solve
from cayley_tilings.series.algebraic.root_expression import AlgebraicRoot
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.rational.function import ONE, X
from tests.reference import expansion, x

TERNARY = [math.comb(3 * n, n) // (2 * n + 1) for n in range(60)]
ROOT = solve(System([[(1,), (2, 0, 0, 0)], ONE, X])).to_sympy()
CUBIC = Av("111_112_213").generating_function()
POLYNOMIAL = sum(term * x**size for size, term in enumerate(TERNARY))


def known(at):
    """The function of ternary trees in closed form."""
    scale = mpmath.sqrt(3 * mpmath.mpc(at))
    return 2 / scale * mpmath.sin(mpmath.asin(3 * scale / 2) / 3)


def test_a_quartic_in_square_roots_and_a_cubic_in_radicals():
    av, at = Av("111_132"), Rational(1, 100)
    assert expansion(av.generating_function(), 9) == av.enumeration(9)
    for value in (ROOT.to_radicals().subs(x, at), ROOT.subs(x, at).to_radicals()):
        assert abs(value.evalf(50) - POLYNOMIAL.subs(x, at)) < 1e-40


def test_derivatives():
    root = Av("111_112_213").generating_function()
    series = root.diff(x, 2).series(x, 0, 4).doit().removeO()
    assert series == 6 + 60 * x + 456 * x**2 + 3080 * x**3
    assert ROOT.diff(x, 3).subs(x, 0) == 6 * TERNARY[3]
    assert ROOT.diff(sympy.Symbol("y")) == 0
    assert expansion(ROOT.subs(x, x**2).diff(x), 5) == [0, 2, 0, 4 * 3, 0, 6 * 12]


@pytest.mark.parametrize(
    "use",
    [
        lambda f: (f - 1) / x,
        lambda f: 1 / (f - 1 - x),
        lambda f: sympy.log(f),
        lambda f: f.subs(x, x / (1 - x)),
        lambda f: f.subs(x, sympy.sqrt(x)),
        lambda f: f.subs(x, x * sympy.Symbol("y")),
    ],
)
def test_series(use):
    short = sum(term * x**size for size, term in enumerate(TERNARY[:10]))
    assert (use(ROOT).series(x, 0, 3) - use(short).series(x, 0, 3)).expand().removeO() == 0


def test_series_at_another_point():
    at = Rational(1, 100)
    series = ROOT.subs(x, at + x).series(x, 0, 3)
    assert abs(series.coeff(x, 2).evalf(30) - POLYNOMIAL.diff(x, 2).subs(x, at) / 2) < 1e-25
    with pytest.raises(NoAnswerError, match="inside"):
        ROOT.series(x, Rational(4, 27), 2)


@pytest.mark.parametrize("at", [Rational(1, 100), Rational(4, 27), -3, I / 10, 1 + I])
def test_values(at):
    with mpmath.workdps(90):
        expected = known(sympy.sympify(at)._to_mpmath(300))
        assert abs(ROOT.evalf(30, subs={x: at})._to_mpmath(300) - expected) < 1e-14
        assert abs(ROOT.subs(x, at).evalf(30)._to_mpmath(300) - expected) < 1e-28


def test_floats():
    expected = pytest.approx(float(known(0.01).real), rel=1e-14)
    assert float(ROOT.subs(x, Rational(1, 100))) == expected
    assert ROOT.subs(x, 0.01).is_Float and float(ROOT.subs(x, 0.01)) == expected
    for module in ("math", "mpmath", "sympy", None):
        assert float(sympy.lambdify(x, 2 * ROOT, module)(0.01)) / 2 == expected
    assert ROOT.subs(x, Rational(1, 10)) > 1


def test_arrays():
    numpy = pytest.importorskip("numpy")
    values = sympy.lambdify(x, ROOT)(numpy.array([[0, 0.1], [-1, 1]]))
    expected = [[1, float(known(0.1).real)], [float(known(-1).real), math.nan]]
    numpy.testing.assert_allclose(values, expected)
    twice = sympy.lambdify(x, 2 * ROOT)
    numpy.testing.assert_allclose(twice([[0, 0.1], (-1, 1)]), 2 * values)
    assert twice([]).shape == (0,)
    assert sympy.lambdify(x, CUBIC.diff(x, 5))([0.1]) == pytest.approx([695797.166490470])


def test_where_the_series_diverges_there_is_no_value():
    for root in (ROOT.subs(x, Rational(1, 6)), ROOT.diff(x).subs(x, Rational(4, 27))):
        assert root.evalf() == root
        with pytest.raises(InvalidInputError, match="does not converge"):
            float(root)


def test_printing_and_substituting_keep_the_equation():
    assert str(ROOT.subs(x, sympy.Symbol("F"))).startswith(
        "AlgebraicRoot(F*G**3 - G + 1, G = 1 + F"
    )
    assert str(ROOT.subs(x, Rational(1, 1000))) == f"{ROOT}.subs(x, 1/1000)"
    assert sympy.latex(ROOT**2) == sympy.latex(ROOT) + "^{2}"
    assert ROOT.subs(1, 2) == ROOT.subs("F", 2) == sympy.simplify(ROOT) == ROOT.func(*ROOT.args)
    assert ROOT.free_symbols == {x} and ROOT.subs(x, 0) == 1
    assert pickle.loads(pickle.dumps(ROOT)) == ROOT


@pytest.mark.parametrize("order", [1, 5, 12])
@pytest.mark.parametrize("at", [Rational(1, 10), Rational(1, 10**60), I - 1])
def test_values_of_derivatives(order, at):
    found = ROOT.diff(x, order).subs(x, at).evalf(25)
    with mpmath.workdps(40):
        if abs(at) < 1e-50:
            expected = math.factorial(order) * TERNARY[order]
        else:
            expected = mpmath.diff(known, at._to_mpmath(150), order)
        assert abs(found._to_mpmath(150) / expected - 1) < 1e-23


def test_derivatives_stay_apart():
    second = ROOT.diff(x, 2)
    assert second != ROOT and second + ROOT == ROOT + second and second == ROOT.diff(x).diff(x)
    assert str(second) == f"{ROOT}.diff(x, 2)" and "F^{(2)}" in sympy.latex(second)
    assert pickle.loads(pickle.dumps(second)) == second
    assert eval(sympy.srepr(second), {**vars(sympy), "AlgebraicRoot": AlgebraicRoot}) == second


def test_derivatives_that_were_stored_as_roots_of_their_own_polynomials():
    stored = Path(__file__).parents[1] / "data" / "stored" / "roots-0.2.0.pickle"
    *same, fifth, second = pickle.loads(stored.read_bytes())
    assert same == [CUBIC, CUBIC.subs(x, Rational(1, 10)), 2 * CUBIC + x]
    assert expansion(second, 3) == [6, 60, 456, 3080]
    assert float(fifth.subs(x, Rational(1, 10))) == pytest.approx(695797.166490470, rel=1e-14)


@pytest.mark.parametrize("at", [I / 10, -I / 10, Rational(-1, 10), Rational(4, 27), 1 + I])
def test_radicals_at_a_number(at):
    assert complex(ROOT.subs(x, at).to_radicals()) == pytest.approx(complex(known(complex(at))))


@pytest.mark.parametrize("argument", [-x, I * x, x - 1, 1 / (10**6 * x)])
def test_radicals_of_another_argument(argument):
    found = ROOT.subs(x, argument).to_radicals().subs(x, Rational(1, 100))
    assert complex(found) == pytest.approx(complex(known(complex(argument.subs(x, 0.01)))))


def test_radicals_of_a_derivative_and_where_there_is_no_value():
    assert complex(CUBIC.subs(x, I / 10).to_radicals()) == pytest.approx(0.97325 + 0.0913j, 1e-5)
    expected = complex(mpmath.diff(known, 0.1j, 2))
    assert complex(ROOT.diff(x, 2).subs(x, I / 10).to_radicals()) == pytest.approx(expected)
    with pytest.raises(InvalidInputError, match="does not converge"):
        ROOT.subs(x, 1).to_radicals()


def test_solving():
    """Ternary trees have x = (F - 1)/F^3, on the sheet where F is at most 3/2."""
    for value in (Rational(11, 10), Rational(1, 2), Rational(3, 2), sympy.Integer(1)):
        assert sympy.solve(ROOT - value, x) == [(value - 1) / value**3]
    assert sympy.solve(ROOT - 2, x) == []
    assert sympy.solve(CUBIC - Rational(11, 10), x) == [(5 * sympy.sqrt(165) - 55) / 121]
    assert sympy.solve(CUBIC - 1, x) == [-1, 0]
    for unsolved in (ROOT - sympy.Symbol("y"), ROOT - 2 * x - 1):
        with pytest.raises(NotImplementedError):
            sympy.solve(unsolved, x)


@pytest.mark.parametrize("inner", [-x, x * x - 2 * x, x - 2 * x * x, -x * x], ids=str)
def test_a_guessed_root_with_signed_terms(inner):
    coefficients = fmpz_poly([int(inner.coeff(x, k)) for k in range(3)])
    root = guess(list(map(int, fmpz_poly(TERNARY)(coefficients).coeffs()[:50])))
    root = root.generating_function.to_sympy()
    for at in (Rational(1, 50), I / 50, Rational(1, 5), Rational(-1, 5)):
        found, argument = root.subs(x, at).evalf(), complex(inner.subs(x, at))
        if argument.real > 4 / 27:  # The ray has met a singularity.
            assert found.has(AlgebraicRoot)
        else:
            assert complex(found) == pytest.approx(complex(known(argument)), rel=1e-12)
