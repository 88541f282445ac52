import random
from collections import Counter
from fractions import Fraction
from itertools import islice

import pytest
import sympy

from cayley_tilings import Av, InvalidInputError, NoAnswerError, NotRegularError
from cayley_tilings.insertion.encoding.letters import ENCODING_NAMES
from cayley_tilings.insertion.states.variants import TermRace, variants
from cayley_tilings.methods import distributions
from cayley_tilings.methods.distributions import distribution, function, mean, mean_formula
from cayley_tilings.patterns.statistics import STATISTICS
from tests import brute_force
from tests.random_classes import SLOT_FAMILIES, random_class


def counting(*arguments):
    return Av(*arguments)._counting()


def tally(words, names):
    return Counter(tuple(brute_force.statistic(name, word) for name in names) for word in words)


def terms_of(polynomial):
    return {powers[1:]: times for powers, times in polynomial.terms()}


def test_published_rows():
    assert distribution(counting(), "weak_descents", 5) == [1, 64, 276, 184, 16]  # A366173
    assert distribution(counting((), "rgf"), "ascents", 6) == [1, 15, 71, 89, 26, 1]  # A056858
    assert distribution(counting("11"), "descents", 5) == [1, 26, 66, 26, 1]  # Eulerian numbers


@pytest.mark.parametrize("family", SLOT_FAMILIES)
@pytest.mark.parametrize("seed", range(6))
def test_each_statistic_in_each_variant(seed, family):
    parts, basis = random_class(seed + 50)
    if seed % 2:  # Classical, and so vertical too.
        parts = tuple((word, ()) for word, _ in parts)
        basis = Av([word for word, _ in parts]).basis
    size = 6 if family != "cayley" else 5
    members = brute_force.vincular_members(parts, size, family)
    several = random.Random(seed).sample(list(STATISTICS), 3)
    for names in [*([name] for name in STATISTICS), several, list(STATISTICS)]:
        expected = tally(members, names)
        for variant in variants(basis, family, ENCODING_NAMES):
            *_, last = islice(TermRace([variant], statistics=names), size)
            assert terms_of(last) == expected, (names, variant)


@pytest.mark.parametrize(
    ("basis", "family"),
    [
        ("231, 312, 2121", "cayley"),
        ("211, 212, 213, 312", "cayley"),
        ("123, 321", "cayley"),
        ("132, 213, <11>", "cayley"),
        ("123, 1-22", "modified"),
        ("1212, 1221", "matching"),
        ("1234", "rgf"),
        ("1", "cayley"),
        ("ε", "cayley"),
    ],
)
def test_functions_and_means_of_regular_classes(basis, family):
    av = Av(basis, family)
    counted, members = av._counting(), list(av.of_length(6))
    pairs = [["ascents", "right_to_left_minima"], ["plateaus", "values", "left_to_right_maxima"]]
    for names in [*([name] for name in STATISTICS), *pairs]:
        rows = list(islice(function(counted, names).coefficients(), 13))
        assert terms_of(rows[6]) == tally(members, names)
        assert distributions._distribution(rows[12]) == distribution(counted, names, 12)
    for name in ("descents", "weak_ascents") if members else ():
        values = [brute_force.statistic(name, word) for word in members]
        assert mean(counted, name, 6) == Fraction(sum(values), len(values))
        assert mean(counted, name, 50) == distributions.mean_of(distribution(counted, name, 50))


def test_formulas():
    x, y, z, n = sympy.symbols("x y z n")
    rising = counting("21")  # After the first entry, each is an ascent or a plateau.
    found = function(rising, "ascents, plateaus").to_sympy()
    assert sympy.cancel(found - 1 - x / (1 - x * y - x * z)) == 0
    assert sympy.sympify(function(rising, "ascents, plateaus").written("sympy")) == found
    assert sympy.simplify(mean_formula(rising, "ascents").args[0].expr - (n - 1) / 2) == 0
    assert mean(rising, "ascents", 10**5) == Fraction(10**5 - 1, 2)
    formula = mean_formula(counting("123, 132"), "left to right minima")
    assert formula.subs(n, 9) == mean(counting("123, 132"), "left-to-right-minima", 9)


def test_shapes_of_the_answers():
    assert list(distributions.distributions(counting("12, 11"), "values", 2)) == [
        [1],
        [0, 1],
        [0, 0, 1],
    ]
    assert distribution(counting("12"), "ascents", 4) == [8]
    assert distribution(counting((), "matching"), "ascents", 3) == []
    assert distribution(counting(), ["ascents", "descents"], 2) == {(0, 0): 1, (0, 1): 1, (1, 0): 1}


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: distribution(counting(), "peaks", 3), InvalidInputError, "one of 'values'"),
        (lambda: distribution(counting(), [], 3), InvalidInputError, "at least one"),
        (lambda: distribution(counting(), 3, "ascents"), InvalidInputError, "not the name"),
        (lambda: distribution(counting(), "values,values", 3), InvalidInputError, "twice"),
        (lambda: distribution(counting(), "ascents", -1), InvalidInputError, "negative"),
        (lambda: mean(counting(), "ascents,descents", 3), InvalidInputError, "one statistic"),
        (lambda: mean(counting("1"), "ascents", 3), InvalidInputError, "no members"),
        (lambda: mean(counting("1"), "ascents", 300), InvalidInputError, "no members"),
        (lambda: mean_formula(counting("11,12,21"), "values"), NoAnswerError, "finite"),
        (lambda: function(counting("123"), "ascents"), NotRegularError, "no regular"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize("basis", ["123", "123, 132"])
def test_the_function_by_values_alone(basis):
    av, (x, y) = Av(basis), sympy.symbols("x y")
    series = av.multivariate_generating_function(["values"]).subs(y, 2).series(x, 0, 6)
    for size in range(6):
        members = brute_force.members(av.basis, size)
        assert series.coeff(x, size) == sum(2 ** len(set(word)) for word in members)
