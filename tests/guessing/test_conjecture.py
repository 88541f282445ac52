import json
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import islice
from math import comb, factorial, isqrt, log, prod, sqrt

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from cayley_tilings import Av, InvalidInputError
from cayley_tilings.guessing.conjecture import guess
from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.extrapolation import estimated_growth
from cayley_tilings.series.rational.function import RationalFunction
from tests.guessing import sequences

n, t, x = sympy.symbols("n t x")
AV_1324 = [
    *(1, 1, 3, 13, 74, 508, 3962, 33800, 308096, 2956524, 29574848, 306268992, 3266662000),
    *(35745545040, 400042557440, 4567322512176, 53086355974912, 627061532677888, 7516196585540160),
]


def residue(record, term, size):
    polynomials = map(sympy.sympify, record["recurrence"])
    return sum(p.subs(n, size) * term(size - lag) for lag, p in enumerate(polynomials))


def expansion(function, count):
    return sympy.Poly(function.to_sympy().series(x, n=count).removeO(), x).all_coeffs()[::-1]


@pytest.fixture(scope="module")
def increasing():
    return guess(map(sequences.avoiding_1234, range(80)))


def test_the_recurrence_of_av_1234_holds_far_beyond_its_terms(increasing):
    record = increasing.to_jsonable()
    assert (increasing.recurrence.order, increasing.recurrence.degree) == (6, 6)
    assert record["confirmed"]["recurrence"] == 18
    assert record["generating_function"] is record["minimal_polynomial"] is None
    for size in (record["recurrence_start"], 120):
        assert residue(record, sequences.avoiding_1234, size) == 0
    assert residue(record, sequences.avoiding_1234, record["recurrence_start"] - 1) != 0
    assert sympy.sympify(record["growth"]["rate_polynomial"]) == t**3 - 18 * t**2 + 54 * t - 54
    assert "14.54196630" in str(increasing) and record["growth"]["exponent"] == -4


def test_the_exponential_function_of_av_111():
    found = guess(sequences.avoiding_111(30))
    assert sympy.cancel(found.exponential_generating_function.to_sympy() * (2 - 2 * x - x**2)) == 2
    assert found.generating_function is None and found.growth.is_factorial
    assert found.growth.rate.value == pytest.approx((1 + sqrt(3)) / 2)


@pytest.mark.parametrize(
    "term, exponential",
    [
        (lambda k: comb(2 * k, k) // (k + 1), False),
        (lambda k: (-3) ** k * comb(2 * k, k) + 2**k, False),
        (lambda k: comb(3 * k, k) // (2 * k + 1), False),
        (lambda k: 7 if k == 0 else comb(k - 1, k // 2) if k % 2 else 0, False),
        (lambda k: comb(2 * k - 6, k - 3) if k >= 3 else 0, False),
        (lambda k: factorial(2 * k) // factorial(k) // 2**k, True),
        (lambda k: factorial(3 * k) // factorial(2 * k + 1), True),
        (lambda k: prod(range(1, 3 * k, 3)), True),
        (lambda k: -prod(range(1, 4 * k, 4)), True),
    ],
)
def test_algebraic_functions_are_on_the_right_branch(term, exponential):
    found = guess(map(term, range(50)))
    function = found.exponential_generating_function if exponential else found.generating_function
    assert not function.is_rational
    wanted = [sympy.Rational(term(k), factorial(k * exponential)) for k in range(8)]
    assert expansion(function, 8) == wanted
    assert residue(found.to_jsonable(), term, 101) == 0


def test_a_square_root_whose_radicand_does_not_start_with_a_square():
    terms = [
        0 if k % 3 else factorial(k) * comb(2 * k // 3, k // 3) // 6 ** (k // 3) for k in range(45)
    ]
    function = guess(terms).exponential_generating_function
    assert function.to_sympy() == sympy.sqrt(9 - 6 * x**3) / (3 - 2 * x**3)


@given(
    st.lists(st.integers(-9, 9), min_size=1, max_size=9).filter(any),
    st.lists(st.integers(-3, 3), max_size=5),
    st.integers(0, 3),
)
def test_rational_functions_are_recovered(numerator, denominator, offset):
    function = RationalFunction([0] * offset + numerator, [1, *denominator])
    terms = list(islice(function.terms(), 150))
    found = guess(terms[offset:90], offset=offset)
    below, above = found.generating_function.polynomials()
    assert RationalFunction(-below, above) == function
    polynomials = found.recurrence.polynomials()
    for size in range(found.recurrence.start, 150):
        assert sum(p(size) * terms[size - lag] for lag, p in enumerate(polynomials)) == 0


@pytest.mark.parametrize(
    "terms, power, rate, exponent, stretch",
    [
        (sequences.catalan(12), 0, 4, -1.5, []),
        (sequences.involutions(20), 0.5, 1, -0.25, [(1, Fraction(1, 2))]),
        ([sum(comb(k, j) ** 3 for j in range(k + 1)) for k in range(30)], 0, 8, -1, []),
        ([factorial(k) ** 2 * 3**k * (k + 1) for k in range(30)], 2, 3, 1, []),
        ([k**2 * 2**k + 1 for k in range(30)], 0, 2, 2, []),
        ([comb(k, k // 2) for k in range(30)], 0, 2, -0.5, []),
    ],
)
def test_growth_from_a_formula(terms, power, rate, exponent, stretch):
    growth = guess(terms).growth
    found = growth.factorial_power, growth.rate, growth.exponent
    assert [(one.value, one.spread) for one in found] == [(power, 0), (rate, 0), (exponent, 0)]
    assert [(round(c, 6), s) for c, s in growth.stretch] == stretch
    assert not growth.oscillates


def test_signs_and_zeros_are_reported_as_oscillation():
    matchings = [
        0 if k % 2 else factorial(k) // factorial(k // 2) // 2 ** (k // 2) for k in range(30)
    ]
    for terms in (
        matchings,
        [(-2) ** k for k in range(12)],
        [2**k * (1 + k % 2) for k in range(20)],
    ):
        assert guess(terms).growth.oscillates


@pytest.mark.parametrize(
    "terms, rate, exponent",
    [
        (lambda: Av("123").enumeration(19), 4 + 2 * sqrt(2), -1.5),
        (lambda: Av("211, 312").enumeration(19), 3 + 2 * sqrt(2), -1.5),
        (lambda: Av("231, 312, 2121").enumeration(19), 3.6589670819, 0),
        (lambda: list(map(sequences.avoiding_1234, range(20))), 14.5419663056, -4),
        (lambda: [comb(k, k // 2) * (1 - k % 2) for k in range(40)], 2, -0.5),
        (lambda: Av([]).enumeration(14), 1 / log(2), 0),
    ],
)
def test_estimates_from_twenty_terms_without_any_formula(terms, rate, exponent):
    growth = estimated_growth(Sample(terms()))
    for estimate in (growth, *growth.others):
        assert estimate.rate.value == pytest.approx(rate, rel=1e-3)
        assert estimate.exponent.value == pytest.approx(exponent, abs=0.05)
        assert estimate.is_factorial == (rate < 2)


def test_bell_numbers_get_no_rate():
    found = guess(sequences.bell(40))
    assert not found.recurrence and found.growth.is_factorial and found.growth.rate is None


@pytest.mark.parametrize(
    "terms",
    [
        AV_1324,
        sequences.primes(30),
        sequences.partitions(36),
        [int(isqrt(k) ** 2 == k) for k in range(36)],
    ],
    ids=["1324", "primes", "partitions", "squares"],
)
def test_nothing_is_invented_from_any_number_of_terms(terms):
    assert [count for count in range(1, len(terms) + 1) if guess(terms[:count]).found] == []


@pytest.mark.parametrize("seed", range(3))
def test_nothing_is_invented_for_random_terms(seed):
    source = random.Random(seed)
    for draw in (
        lambda k: source.randrange(2),
        lambda k: source.randrange(10**6),
        lambda k: source.randrange(5**k + 1) * (k % 2),
        lambda k: source.randrange(1, 10**6) * (k >= 20),
    ):
        assert not guess(map(draw, range(30 + 10 * seed))).found


@pytest.mark.parametrize("terms", [sequences.catalan(60), sequences.avoiding_111(60), [1] * 600])
def test_one_wrong_last_term_refutes_everything(terms):
    assert guess(terms).found and not guess([*terms[:-1], terms[-1] + 1]).found


def test_the_last_term_counts_where_the_equation_sees_it_late():
    terms = [1, 1, 1, *(1 + c for c in sequences.catalan(57))]
    assert not guess(terms).generating_function.is_rational
    assert not guess([*terms[:-1], terms[-1] + 1]).found


@pytest.mark.parametrize(
    "term, power, rate",
    [
        (lambda k: Fraction(2, 3) ** k + Fraction(1, 2), 0, 1),
        (lambda k: Fraction(comb(2 * k, k), 3 * 4**k), 0, 1),
        (lambda k: Fraction(comb(3 * k, k), (2 * k + 1) * 5**k * 7), 0, 27 / 20),
        (lambda k: Fraction(factorial(k), 2 ** (k + 1)), 1, 0.5),
        (lambda k: Fraction(3**k, factorial(k)), -1, 3),
        (lambda k: sum(Fraction(1, j) for j in range(1, k + 2)), 0, 1),
    ],
)
def test_fractions(term, power, rate):
    found = guess(map(term, range(40)))
    record = json.loads(json.dumps(found.to_jsonable()))
    assert list(map(Fraction, record["terms"])) == list(map(term, range(40)))
    assert residue(record, term, 101) == 0
    assert (found.growth.factorial_power.value, found.growth.rate.value) == (power, rate)
    if function := found.generating_function or found.exponential_generating_function:
        assert expansion(function, 6) == [term(k) / factorial(k * power) for k in range(6)]
    assert pickle.loads(pickle.dumps(found)) == found == guess(map(sympy.Rational, found.terms))


def test_fractions_without_a_formula():
    terms = [Fraction(prime * 3**k, 2**k) for k, prime in enumerate(sequences.primes(30))]
    assert not guess(terms).found
    growth = estimated_growth(
        Sample([Fraction(c, 3**k) for k, c in enumerate(sequences.catalan(20))])
    )
    assert [one.rate.value for one in (growth, *growth.others)] == pytest.approx([4 / 3] * 2)


def test_too_few_terms():
    found = guess([1, 2, 4, 8, 16])
    assert not found.found and "too few terms" in str(found)


def test_every_form_says_conjecture(increasing, overfull):
    found = [increasing, guess(sequences.involutions(20)), guess(AV_1324), guess([0])]
    found += [guess([comb(3 * k, k) for k in range(30)]), guess(sequences.bell(20))]
    for one in found:
        record = json.loads(json.dumps(one.to_jsonable()))
        assert record["proved"] is False
        parts = one.recurrence, one.generating_function, one.growth, one.growth and one.growth.rate
        forms = [one, one.latex(), one.brief(), one._repr_html_(), record, *filter(None, parts)]
        assert all("conjecture" in str(form).lower() for form in forms)
        assert pickle.loads(pickle.dumps(one)) == one
    assert overfull("\n".join(one.latex() for one in found)) == []


def test_threads_agree():
    lists = [AV_1324, sequences.involutions(20), sequences.catalan(12)] * 2
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(guess, lists)) == list(map(guess, lists))


@pytest.mark.parametrize("terms", ["1,2,3", [], [1, 2.0], [True], {1, 2}, {0: 1}, 5])
def test_bad_terms(terms):
    with pytest.raises(InvalidInputError):
        guess(terms)


def test_a_wild_exponent_puts_the_form_in_doubt():
    warning = "the assumed form may be wrong"
    wild = Av("120", "ascent").guess(30)
    assert wild.growth.exponent.value < -10 and "form is wrong" in wild.brief()
    assert warning in str(wild) and warning in wild.latex() and warning in str(wild.to_jsonable())
    # A large exponent is no cause for doubt if the estimates settle, nor is a small one.
    for terms in ([(n + 1) ** 9 * 2**n for n in range(20)], sequences.catalan(9)):
        assert guess(terms).growth.exponent and warning not in str(guess(terms))
