import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import islice
from math import prod

import pytest
import sympy
from flint import ctx, fmpq, fmpq_series, fmpz_poly

from cayley_tilings import Av, InvalidInputError, NoAnswerError, NotRegularError, TimeLimitError
from cayley_tilings.insertion.counters import marked_solving
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.marking import marked
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.encoding.letters import ALL_ENCODING_NAMES
from cayley_tilings.insertion.states.variants import TermRace, variants
from cayley_tilings.methods import distributions
from cayley_tilings.methods.distributions import distribution, function, mean, mean_formula
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.patterns.statistics import NAMES, UNBOUNDED
from cayley_tilings.series.algebraic.marked import MarkedFunction
from cayley_tilings.series.differential.meter import Meter
from tests import brute_force
from tests.random_classes import random_class

BOUNDED = [name for name in NAMES if name not in UNBOUNDED]
x, y, z, n = sympy.symbols("x y z n")


def counting(*arguments):
    return Av(*arguments)._counting()


def tally(words, names, family="cayley"):
    return Counter(tuple(brute_force.statistic(name, w, family) for name in names) for w in words)


def members_of(av, size):
    return brute_force.vincular_members(tuple((tuple(p), ()) for p in av.basis), size, av.family)


def terms_of(polynomial):
    return {powers[1:]: times for powers, times in polynomial.terms()} if polynomial else {}


def test_published_rows():
    assert distribution(counting(), "weak_descents", 5) == [1, 64, 276, 184, 16]  # A366173
    assert distribution(counting((), "rgf"), "ascents", 6) == [1, 15, 71, 89, 26, 1]  # A056858
    assert distribution(counting("11"), "descents", 5) == [1, 26, 66, 26, 1]  # Eulerian numbers
    mahonian = [1, 4, 9, 15, 20, 22, 20, 15, 9, 4, 1]  # A008302
    assert distribution(counting("11"), "inversions", 5) == mahonian
    assert distribution(counting("11"), "major_index", 5) == mahonian
    assert distribution(counting((), "inversion"), "zeros", 5) == [0, 24, 50, 35, 10, 1]  # Stirling


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(4))
def test_each_statistic_in_each_variant(seed, family):
    parts, basis = random_class(seed + 50)
    if seed % 2:  # Classical, and so by value too.
        parts = tuple((word, ()) for word, _ in parts)
        basis = Av([word for word, _ in parts]).basis
    size = 6 if family in ("rgf", "matching") else 5
    members = brute_force.vincular_members(parts, size, family)
    several = random.Random(f"{seed} {family}").sample(NAMES, 3)
    for names in [*([name] for name in NAMES), several]:
        expected = tally(members, names, family)
        able = [v for v in variants(basis, family, ALL_ENCODING_NAMES) if v.counts(names)]
        assert able, names
        for variant in able:
            *_, last = islice(TermRace([variant], statistics=names), size)
            assert terms_of(last) == expected, (names, variant)
    # By the variant that the class chooses, and by listing.
    av, expected = Av(basis, family), tally(members, NAMES, family)
    assert av.distribution(several, size) == tally(members, several, family)
    assert av.distribution([*NAMES, len], size) == {(*k, size): c for k, c in expected.items()}


def test_inversions_and_the_major_index_beyond_listing():
    q = fmpz_poly([0, 1])
    rows = [q**0]
    for size in range(14):  # The largest entry has k after it, which are less than all before it.
        parts = (q ** (k * (size - k + 1)) * rows[k] * rows[size - k] for k in range(size + 1))
        rows.append(sum(parts))
    assert distribution(counting("11, 132"), "inversions", 14) == rows[14].coeffs()
    # A word that never rises chooses its descents freely.
    freely = prod(1 + q**k for k in range(1, 45))
    assert distribution(counting("12"), "major_index", 45) == freely.coeffs()
    assert mean(counting("12"), "major_index", 45) == Fraction(45 * 44, 4)


def test_functions_of_a_word():
    av = Av("11")
    assert av.distribution(lambda word: word[0] < word[1], 3) == [3, 3]
    assert av.distribution(lambda word: word[0] - 1.0, 3) == {-1: 2, 0: 2, 1: 2}
    assert av.distribution(lambda word: Fraction(word[0], 2), 2) == {0: 1, Fraction(1, 2): 1}
    assert av.distribution(lambda word: 10**12 * word[0], 2) == {0: 1, 10**12: 1}
    assert av.distribution([min, "first"], 2) == {(0, 1): 1, (0, 2): 1}
    assert av.mean(lambda word: sympy.Rational(-word[0], 3), 3) == Fraction(-1, 3)
    assert list(distributions.distributions(av._counting(), max, 2)) == [[1], [1], [0, 2]]
    assert Av("1").distribution(max, 2) == []
    with pytest.raises(TimeLimitError):
        av.distribution(max, 15, timeout=0.05)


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
    for names in [*([name] for name in BOUNDED), *pairs]:
        rows = list(islice(function(counted, names).coefficients(), 13))
        assert terms_of(rows[6]) == tally(members, names, family)
        assert distributions._distribution(rows[12]) == distribution(counted, names, 12)
    for name in ("descents", "weak_ascents") if members else ():
        values = [brute_force.statistic(name, word) for word in members]
        assert mean(counted, name, 6) == Fraction(sum(values), len(values))
        assert mean(counted, name, 50) == distributions.mean_of(distribution(counted, name, 50))


def test_formulas():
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
        (lambda: function(counting("112"), "ascents", 5000), NotRegularError, "grows too fast"),
        (lambda: function(counting("21"), "inversions"), NotRegularError, "any amount"),
        (lambda: function(counting("021", "ascent"), "values", 5000), NotRegularError, "carry"),
        (lambda: function(counting("21"), max), InvalidInputError, "named statistic"),
        (lambda: mean_formula(counting("21"), max), InvalidInputError, "named statistic"),
        (lambda: Av("21").mean(lambda word: None, 2), InvalidInputError, "returned None"),
        (lambda: Av("21").mean(lambda word: float("nan"), 2), InvalidInputError, "finite real"),
        (lambda: Av("21").distribution(tuple, 2), InvalidInputError, "list of functions"),
        (lambda: Av("21").distribution(lambda w: w[5], 1), InvalidInputError, r"\(0,\): Index"),
        (lambda: Av("11, 12, 21").moments("values"), NoAnswerError, "finite"),
        (lambda: Av("111, 1212", "rgf").moments("last"), NoAnswerError, "several curves"),
        (lambda: Av("21").moments("ascents,values"), InvalidInputError, "one statistic"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize("basis", ["123", "123, 132"])
def test_the_function_by_values_alone(basis):
    av = Av(basis)
    series = av.multivariate_generating_function(["values"]).subs(y, 2).series(x, 0, 6)
    for size in range(6):
        members = brute_force.members(av.basis, size)
        assert series.coeff(x, size) == sum(2 ** len(set(word)) for word in members)


@pytest.mark.parametrize(
    ("basis", "family", "encoding"),
    [
        ("231", "cayley", "vertical"),
        ("123", "cayley", "alphabet"),
        ("1221", "rgf", "horizontal"),
        ("1212", "rgf", "alphabet"),
        ("1212", "matching", "horizontal"),
        ("312", "modified", "vertical"),
        ("021", "inversion", "alphabet"),
        ("012", "inversion", "positions"),
        ("101", "ascent", "alphabet"),
    ],
)
def test_counter_automata_carry_each_statistic(basis, family, encoding):
    av = Av(basis, family)
    variant, table = CounterRace(entrants(variants(av.basis, family, [encoding])), False).run(10**5)
    members, carried = members_of(av, 6), [name for name in BOUNDED if variant.tracker([name])]
    assert table.counters and len(carried) >= 9
    for name in carried:
        product, gains = marked(table, encoding, variant.tracker([name]), Meter(10**9))
        weights = [[10 ** (4 * gain) for (gain,) in row] for row in gains]
        counts = Counts(product, encoding, 6, of_moves=weights)
        *_, last = counts.layers()
        expected = sum(10 ** (4 * brute_force.statistic(name, w, family)) for w in members)
        assert counts.members(last) == expected, name


@pytest.mark.parametrize(
    ("basis", "family", "names", "degree"),
    [
        ("123", "cayley", ["descents"], 2),
        ("123", "cayley", ["ascents", "first"], 2),
        ("132", "cayley", ["values"], 2),
        ("012", "inversion", ["ascents"], 1),
        ("012", "inversion", ["values"], 1),
        ("021", "inversion", ["ascents"], 3),
        ("021", "inversion", ["ascents", "zeros"], 3),
        ("021", "ascent", ["right_to_left_minima"], 2),
        ("1212", "matching", ["plateaus"], 2),
        ("213", "modified", ["largest_occurrences"], 2),
        ("000, 001, 010", "inversion", ["largest"], 1),
        ("01", "ascent", ["plateaus", "zeros", "last", "first"], 1),
    ],
)
def test_functions_of_other_classes(basis, family, names, degree):
    av = Av(basis, family)
    found = function(av._counting(), names)
    assert (len(found.polynomial) - 1 if isinstance(found, MarkedFunction) else 1) == degree
    rows = list(islice(found.coefficients(), 13))
    assert terms_of(rows[6]) == tally(members_of(av, 6), names, family)
    assert distributions._distribution(rows[12]) == av.distribution(names, 12)


def test_a_table_that_is_right_only_at_the_marks_is_refused(monkeypatch):
    def spoilt(table, field):
        lifted = lift(table, field)
        (powers, (top, bottom)), *_ = lifted.entries[1].numerator.items()
        variable, value = field.context.gens()[-2], field.generators[-1][0]
        changed = type(field.constant(1))(top + (variable - value) * field.x**9, bottom)
        lifted.entries[1].numerator[powers] = changed
        return lifted

    lift = marked_solving.lifted_table
    monkeypatch.setattr(marked_solving, "lifted_table", spoilt)
    with pytest.raises(NotRegularError, match="could not be read off"):
        function(counting("012", "inversion"), "ascents", 5000)


def test_functions_are_compared_exactly():
    one, other = (function(counting(basis), "values") for basis in ("123", "132"))
    assert one == other and hash(one) == hash(other)
    assert one != function(counting("123"), "ascents") != function(counting("21"), "ascents")
    rising, falling = counting("21"), counting("12")
    assert function(rising, "ascents") == function(falling, "descents") != function(rising, "zeros")
    assert function(rising, "ascents,values") != function(rising, "values,ascents")
    # The two roots of one equation.
    u, v = one.ring.gens()
    polynomial = [-u * v, -(2 * u**0), u**0]
    assert MarkedFunction(polynomial, [0 * u]) != MarkedFunction(polynomial, [2 * u**0])


def test_a_root_without_a_closed_form():
    av = Av("021", "inversion")
    root = av.multivariate_generating_function("ascents")
    ascents = [[brute_force.statistic("ascents", w) for w in members_of(av, k)] for k in range(6)]

    def series(weight):
        return sum(weight(a) * x**size for size, row in enumerate(ascents) for a in row)

    def agrees(expression, weight):
        return sympy.expand(expression.series(x, 0, 6).removeO() - series(weight)) == 0

    assert agrees(root, lambda a: y**a) and agrees(root.subs(y, 0), lambda a: 0**a)
    assert agrees(root.subs(y, sympy.Rational(-2, 3)), lambda a: sympy.Rational(-2, 3) ** a)
    assert root.subs(y, 1) == av.generating_function()
    slope = root.diff(y).subs(y, 1).subs(x, sympy.Rational(1, 1000))
    assert abs(slope - series(lambda a: a).subs(x, sympy.Rational(1, 1000))).evalf(30) < 1e-14
    assert pickle.loads(pickle.dumps(root)) == root and "F**3*y" in str(root)


def test_published_moments():
    # The blocks of a non-crossing partition have the Narayana numbers.
    assert Av("1212", "rgf").moments("values") == (n / 2, n / 8)
    assert Av("1212", "matching").moments("plateaus") == (n / 4, n / 16)
    assert Av("1212", "matching").moments("values") == (n / 2, 0)
    # The first entry of a permutation that avoids 12 and 11 is its size.
    assert Av("11, 12").moments("first") == (n, 0)


@pytest.mark.parametrize(
    ("basis", "family", "name"),
    [
        ("231, 312, 2121", "cayley", "descents"),
        ("112, 122", "modified", "largest"),
        ("112, 122", "modified", "right_to_left_maxima"),
        ("012", "inversion", "zeros"),
        ("123", "cayley", "values"),
        ("123", "cayley", "least_occurrences"),
        ("1221", "rgf", "right_to_left_minima"),
    ],
)
def test_moments_agree_with_far_rows(basis, family, name):
    """Sympy differentiates the function. An error that falls like 1/n is taken out by comparing two
    sizes."""
    av = Av(basis, family)
    series = function(av._counting(), name).to_sympy()
    sums = [series, y * series.diff(y), y * (y * series.diff(y)).diff(y)]
    terms = [far_terms(one.subs(y, 1), 401) for one in sums]
    moments, ratios = av.moments(name), []
    for size in (200, 400):
        number, first, second = (Fraction(one[size]) for one in terms)
        exact = first / number, second / number - (first / number) ** 2
        pairs = zip(exact, moments, strict=True)
        ratios.append([float(value) / float(term.subs(n, size)) for value, term in pairs])
    assert all(abs(2 * late - early - 1) < 0.003 for early, late in zip(*ratios, strict=True))


def far_terms(expression, length):
    """The coefficients of an expression in x with square roots, by FLINT's series."""

    def value(part):
        if part.is_Rational:
            return fmpq_series([fmpq(part.p, part.q)], prec=length + 20)
        if part.is_Symbol:
            return fmpq_series([0, 1], prec=length + 20)
        if part.is_Pow:
            base = value(part.base)
            return (base.sqrt() if part.exp.q == 2 else base) ** abs(part.exp.p)
        return (sum if part.is_Add else prod)(map(value, part.args))

    top, bottom = sympy.fraction(sympy.together(expression))
    before, ctx.cap = ctx.cap, length + 20
    try:
        series = value(top) / value(bottom)
        return [int(series[size]) for size in range(length)]
    finally:
        ctx.cap = before
