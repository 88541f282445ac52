"""Functions of e^x, sin x and cos x are found from the terms that sympy gives them."""

import pickle
from math import factorial

import pytest
import sympy
from sympy import QQ
from sympy.polys.ring_series import rs_cos, rs_exp, rs_mul, rs_series_inversion, rs_sin

from cayley_tilings import MemoryLimitError, guess
from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.exponential import guess_elementary, guess_exponential

LENGTH = 44
_, x = sympy.ring("x", QQ)


def exp(series):
    return rs_exp(series, x, LENGTH)


def over(top, bottom):
    return rs_mul(top + 0 * x, rs_series_inversion(bottom, x, LENGTH), x, LENGTH)


def terms_of(series):
    return [int(series.coeff(x**n) * factorial(n)) for n in range(LENGTH)]


e, sin, cos = exp(x), rs_sin(x, x, LENGTH), rs_cos(x, x, LENGTH)
EXPONENTIAL = {
    "E(x) = 1/(2 - e^x)": terms_of(over(1, 2 - e)),
    "E(x) = exp(e^x - 1)": terms_of(exp(e - 1)),
    "E(x) = exp(x + x^2/2)": terms_of(exp(x + x**2 / 2)),
    "E(x) = exp(x^2/2)": terms_of(exp(x**2 / 2)),
    "E(x) = exp(e^x - 1 - x)": terms_of(exp(e - 1 - x)),
    "E(x) = exp(x e^x)": terms_of(exp(x * e)),
    "E(x) = 1/(1 - x)^2": terms_of(over(1, (1 - x) ** 2)),
    "E(x) = e^(-x)/(1 - x)": terms_of(over(exp(-x), 1 - x)),
    "E(x) = exp(e^x - 1) - 1": terms_of(exp(e - 1) - 1),
    "E(x) = x + exp(e^x - 1)": terms_of(x + exp(e - 1)),
    "E(x) = (1 + exp(x^2) - x exp(x^2))/(1 - x)": terms_of(over(1, 1 - x) + exp(x**2)),
    "E(x) = exp(e^x - 1)/(2 - e^x)": terms_of(over(exp(e - 1), 2 - e)),
    "E'(x) = 1/(2 - e^x)^2, where E(0) = 1": [1, *terms_of(over(1, (2 - e) ** 2))],
    "E'(x) = exp(e^x - 1), where E(0) = 3": [3, *terms_of(exp(e - 1))],
}
TRIGONOMETRIC = {
    "E(x) = (1 + sin(x))/cos(x)": terms_of(over(1 + sin, cos)),
    "E(x) = 1/(1 - sin(x))": terms_of(over(1, 1 - sin)),
    "E(x) = 1/cos(x)": terms_of(over(1, cos)),
    "E(x) = sin(x)/cos(x)": terms_of(over(sin, cos)),
}


@pytest.mark.parametrize("statement", EXPONENTIAL)
def test_exponential_functions_are_found(statement):
    terms = EXPONENTIAL[statement]
    found = guess_exponential(Sample(terms[:36]))
    assert found.statement("text") == statement
    assert [term for term, _ in zip(found.terms(), terms, strict=False)] == terms
    assert found.coefficient(LENGTH - 1) == terms[LENGTH - 1]
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize("statement", [*EXPONENTIAL, *TRIGONOMETRIC])
def test_sympy_reads_the_same_function(statement):
    terms = (EXPONENTIAL | TRIGONOMETRIC)[statement]
    found = guess_elementary(Sample(terms[:36]))
    assert found.statement("text") == statement
    function, variable = found.to_sympy(), sympy.Symbol("x")
    for term in terms[:4]:
        assert function.subs(variable, 0).doit() == term
        function = function.diff(variable)


@pytest.mark.parametrize("statement", [*EXPONENTIAL, *TRIGONOMETRIC])
def test_a_wrong_last_term_leaves_no_function(statement):
    *terms, last = (EXPONENTIAL | TRIGONOMETRIC)[statement][:31]
    assert guess_elementary(Sample([*terms, last + 1])) is None


@pytest.mark.parametrize(
    ("terms", "brief"),
    [
        ([int(sympy.bell(n)) for n in range(12)], "exp(e^x - 1)"),
        ([1, 1, 3, 13, 75, 541, 4683, 47293, 545835, 7087261, 102247563], "1/(2 - e^x)"),
        ([int(sympy.andre(n)) for n in range(14)], "(1 + sin(x))/cos(x)"),
        ([int(sympy.andre(n)) for n in range(1, 14)], "1/(1 - sin(x))"),
    ],
)
def test_guess_knows_the_bell_fubini_and_euler_numbers(terms, brief):
    found = pickle.loads(pickle.dumps(guess(terms)))
    assert found.brief() == f"conjecture: E(x) = {brief}"
    function = found.exponential_generating_function
    assert function.fitted + function.confirmed == len(terms) and function.confirmed >= 4
    assert (
        sympy.sympify(found.to_jsonable()["exponential_generating_function"]) == function.to_sympy()
    )
    assert found.proved_exponential_function is None and "Conjectured exponential" in found.latex()
    assert not guess(terms[:6]).found


def test_guess_reports_refused_memory_as_a_limit(monkeypatch):
    def refuse(*_):
        raise MemoryError

    monkeypatch.setattr("cayley_tilings.guessing.conjecture.guess_function", refuse)
    with pytest.raises(MemoryLimitError):
        guess([1, 2, 3])
