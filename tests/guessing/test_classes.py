import pytest
import sympy

from cayley_tilings import Av, NoAnswerError, guess
from tests.guessing.sequences import avoiding_1234, involutions


@pytest.mark.parametrize(
    "av",
    [
        Av("231, 312, 2121"),
        Av("123, 321"),
        Av("111, 123, 321"),
        Av("211, 312"),
        Av("1212", "rgf"),
        Av("1221", "matching"),
    ],
    ids=str,
)
def test_the_guess_equals_the_proof(av):
    found = av.guess()
    assert found.proved_function.growth_rate == pytest.approx(float(av.growth_rate()))
    difference = found.generating_function.to_sympy() - av.generating_function()
    assert sympy.simplify(difference) == 0
    if not av.is_finite():
        assert found.growth.rate.value == pytest.approx(found.proved_function.growth_rate)


def test_a_guess_that_the_proof_contradicts_is_left_out():
    av = Av(["21", "1" * 16])
    found = av.guess(14)
    assert guess(found.terms).found and not found.found
    assert "too long" in str(found)


def test_a_guess_does_not_become_a_result():
    av = Av("111", "rgf")
    found = av.guess(20)
    assert list(found.terms) == involutions(21) and found.recurrence and not found.proved_function
    with pytest.raises(NoAnswerError):
        av.generating_function()


def test_the_usual_number_of_terms_settles_av_1234():
    found = Av("1234").guess()
    assert found.terms[79] == avoiding_1234(79)
    assert found.growth.rate.polynomial == (-54, 54, -18, 1)
