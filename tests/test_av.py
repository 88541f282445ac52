import pickle
import subprocess
import sys
from collections import Counter
from itertools import islice, product
from random import Random

import permuta
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from tilings.tilescope import TileScope, TileScopePack

from cayley_tilings import (
    Av,
    CayleyPerm,
    InvalidInputError,
    MemoryLimitError,
    NoAnswerError,
    NotRegularError,
    TimeLimitError,
    limits,
)
from cayley_tilings.support import budget
from tests import brute_force
from tests.reference import HARE, HARE_TERMS, PUBLISHED, SIZE3, expansion, same, x

FAMILIES = st.sampled_from(["cayley", "rgf", "matching"])
LARGEST = {"cayley": 6, "rgf": 7, "matching": 8}
SMALL_BASES = brute_force.bases(2, 4, 6)


@pytest.mark.parametrize(("family", "basis", "terms"), PUBLISHED)
def test_published_sequences(family, basis, terms):
    av = Av(basis, family)
    assert av.enumeration(len(terms) - 1) == terms
    for encoding in av.regular_encodings():
        assert expansion(av.generating_function(encoding=encoding), len(terms) - 1) == terms


@pytest.mark.parametrize(
    ("basis", "function"),
    [
        ("123_321", "(4*x**4 - 2*x**3 + 7*x**2 - 4*x + 1)/((x - 1)**3*(2*x - 1))"),
        ("123_132", "(2*x**2 - 4*x + 1)/((x - 1)*(4*x - 1))"),
        ("132_312", "(2*x**2 - 4*x + 1)/((x - 1)*(4*x - 1))"),
        ("132_213", "(x**4 - 6*x**3 + 8*x**2 - 5*x + 1)/((x**2 - 4*x + 1)*(2*x**2 - 2*x + 1))"),
        (
            "123_231",
            "(12*x**6 - 56*x**5 + 96*x**4 - 86*x**3 + 41*x**2 - 10*x + 1)"
            "/((x - 1)**2*(2*x - 1)**3*(3*x - 1))",
        ),
    ],
)
def test_the_papers_last_table(basis, function):
    assert same(Av(basis).generating_function(), sympy.sympify(function))


@pytest.mark.parametrize(("basis", "terms"), [(b, t) for b, states, t in SIZE3 if not states])
def test_size_3_classes_that_are_not_regular(basis, terms):
    av = Av(basis)
    assert av.enumeration(9) == terms
    if {"132", "213", "231", "312"} & set(basis.split("_")):
        merged = av.enumeration(14)
        polynomial = sympy.Poly(av.minimal_polynomial(), sympy.Symbol("F"))
        series, value = sympy.Poly(merged[::-1], x), sympy.Poly(0, x)
        for coefficient in polynomial.all_coeffs():
            value = value * series + sympy.Poly(coefficient, x)
        assert all(value.nth(n) == 0 for n in range(15))
        assert av.enumeration(14) == merged


@settings(max_examples=120)
@given(brute_force.bases(2, 5, 6), FAMILIES)
def test_random_classes_match_brute_force(basis, family):
    size = LARGEST[family]
    expected = brute_force.terms(basis, size, family)
    for encoding in (None, "horizontal", *["vertical"] * (family != "matching")):
        assert Av(basis, family).enumeration(size, encoding=encoding) == expected
    av, members = Av(basis, family), brute_force.members(basis, size, family)
    assert sorted(av.of_length(size)) == members
    by_values = Counter(len(set(word)) for word in members)
    assert av.triangle(size)[size] == [by_values[k] for k in range(size + 1)]


@settings(max_examples=120)
@given(SMALL_BASES, brute_force.words(3, 3), FAMILIES)
def test_random_regular_classes(basis, short, family):
    av = Av([*basis, short], family)
    for encoding in av.regular_encodings():
        merged = [sum(row) for row in Av(av.basis, family).triangle(12)]
        fresh = Av(av.basis, family)
        fresh.automaton(encoding)
        assert fresh.enumeration(12) == merged
        assert fresh.triangle(13)[:13] == av.triangle(12)
        assert fresh.is_finite() == (fresh.growth_rate() == 0)
    assert av.regular_encodings() or not av.is_finite()


@pytest.mark.parametrize("basis", ["123_3214", "132_4321", "321_2413_3412"])
def test_permutation_classes_agree_with_tilings_and_permuta(basis):
    terms = Av(f"11_{basis}").enumeration(12)
    specification = TileScope(basis, TileScopePack.regular_insertion_encoding(3)).auto_search()
    assert terms == [specification.count_objects_of_size(n) for n in range(13)]
    assert terms[:8] == permuta.Av.from_string(basis).enumeration(7)


def test_the_extreme_classes():
    assert Av([]).enumeration(6) == [1, 1, 3, 13, 75, 541, 4683]
    assert Av([], "rgf").enumeration(6) == [1, 1, 2, 5, 15, 52, 203]
    assert Av([], "matching").enumeration(6) == [1, 0, 1, 0, 3, 0, 15]
    for basis, first in (("1", 1), ([()], 0)):
        av = Av(basis)
        assert av.enumeration(3) == [first, 0, 0, 0]
        assert av.generating_function() == av.bivariate_generating_function() == first
        assert len(list(av.up_to_length(20))) == first
        assert av.is_finite() and av.count(10**9) == 0


def test_long_patterns():
    increasing = list(range(30))
    assert Av(["21", "11", increasing]).generating_function() == sum(x**n for n in range(30))
    assert Av([[(7 * i) % 31 for i in range(31)]]).enumeration(6) == Av([]).enumeration(6)


def test_huge_terms_come_from_the_recurrence_and_print():
    av = Av("123_132")
    assert av.count(50_000) == (4**50_000 + 2) // 6
    assert len(str(av.count(50_000))) == len(f"{av.count(50_000)}") == 30103
    assert Av("211_312").count(3000) == Av("211_312").enumeration(3000)[-1]
    with pytest.raises(InvalidInputError, match="digits"):
        av.count(10**15)


@settings(max_examples=100)
@given(
    SMALL_BASES, FAMILIES, st.lists(st.integers(0, 5), min_size=17, max_size=22), st.integers(0, 9)
)
def test_membership_of_long_words(basis, family, values, seed):
    av = Av(basis[:2], family)
    words = [CayleyPerm.to_standard(values), CayleyPerm.to_standard(sorted(values))]
    for member in islice(av.of_length(18), seed, seed + 1):
        words += [member, CayleyPerm.to_standard([*member, values[0]])]
    for word in words:
        expected = brute_force.in_family(tuple(word), family) and word.avoids(*av.basis)
        assert (word in av) == expected


@settings(max_examples=150)
@given(brute_force.bases(1, 3, 3), FAMILIES, brute_force.bases(0, 3, 2), FAMILIES)
def test_is_subclass(basis, family, other_basis, other_family):
    expected = all(
        set(brute_force.members(basis, n, family))
        <= set(brute_force.members(other_basis, n, other_family))
        for n in range(7)
    )
    assert Av(basis, family).is_subclass(Av(other_basis, other_family)) == expected


@pytest.mark.parametrize("basis", [HARE, "123", "11"])
def test_words_over_an_alphabet(basis):
    patterns = brute_force.patterns(basis)
    for letters in (0, 1, 3):
        words = product(range(letters), repeat=5)
        expected = sum(not any(brute_force.contains(w, p) for p in patterns) for w in words)
        assert Av(basis).count_words(5, letters) == expected


def test_the_bivariate_function_and_long_words():
    y = sympy.Symbol("y")
    av = Av(HARE)
    rows = expansion(av.bivariate_generating_function(), 5)
    assert [sympy.Poly(row, y).all_coeffs()[::-1] for row in rows] == av.triangle(5)
    assert Av("21").count_words(500, 4) == sympy.binomial(503, 3)


CLASSES = [
    (HARE, "cayley"),
    ("132_1221", "cayley"),
    ("1212_123", "rgf"),
    ("1221", "rgf"),
    ("1212", "matching"),
]


@pytest.mark.parametrize(("basis", "family"), CLASSES)
def test_rank_follows_generation_and_inverts_unrank(basis, family):
    av = Av(basis, family)
    for size in (0, 6, 14):
        for rank, word in enumerate(islice(av.of_length(size), 300)):
            assert av.unrank(size, rank) == word
            assert av.rank(word) == rank
        assert av.rank(av.unrank(size, av.count(size) - 1)) == av.count(size) - 1
    with pytest.raises(InvalidInputError, match="above the limit"):
        av.unrank(6, av.count(6))


@pytest.mark.parametrize(
    ("basis", "family", "size"),
    [(HARE, "cayley", 4), ("123", "cayley", 4), ("1212", "matching", 10), ("12_321", "cayley", 40)],
)
def test_sampling_is_uniform(basis, family, size):
    av, source = Av(basis, family), Random(5)
    members = av.count(size)
    drawn = Counter(av.random(size, seed=source) for _ in range(40 * members))
    assert len(drawn) == members and all(word in av for word in drawn)
    statistic = sum((count - 40) ** 2 / 40 for count in drawn.values())
    assert statistic < members + 4.5 * (2 * members) ** 0.5


def test_large_members():
    av = Av(HARE)
    word = av.random(10_000, seed=1)
    assert len(word) == 10_000 and word in av
    word = av.random(3000, seed=1)
    assert av.unrank(3000, av.rank(word)) == word
    assert len(next(av.of_length(10_000))) == len(next(Av("1324").of_length(10_000))) == 10_000


@pytest.mark.parametrize(("basis", "size"), [("1432_4123", 60), ("231", 150), ("123", 40)])
def test_a_seed_gives_a_member_whatever_came_before(basis, size):
    used = Av(basis)
    used.enumeration(8), used.unrank(13, 0), used.random(20)
    word = Av(basis).random(size, seed=7)
    assert word == used.random(size, seed=7) != used.random(size, seed=8)
    assert len(word) == size and word in used


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Av("12").count(-1), InvalidInputError, "negative"),
        (lambda: Av("12").count(2.0), InvalidInputError, "whole number"),
        (lambda: Av("12").enumeration(10**9), InvalidInputError, "limit"),
        (lambda: Av("1324").count(10**9), InvalidInputError, "without a regular"),
        (lambda: Av("12", "sets"), InvalidInputError, "family"),
        (lambda: Av("12").automaton("diagonal"), InvalidInputError, "encoding"),
        (
            lambda: Av("12", "matching").automaton("vertical"),
            InvalidInputError,
            "only the horizontal",
        ),
        (lambda: Av("12").generating_function(timeout=0), InvalidInputError, "positive"),
        (lambda: Av("11_12_21").random(2), InvalidInputError, "no members of size 2"),
        (lambda: Av("11_12_21").random(500), InvalidInputError, "no members"),
        (lambda: Av("1212", "matching").random(501), InvalidInputError, "no members"),
        (lambda: Av("12").rank("12"), InvalidInputError, "not in"),
        (
            lambda: Av("123_321").generating_function(encoding="vertical"),
            NotRegularError,
            "vertical",
        ),
        (lambda: Av("112").bivariate_generating_function(), NotRegularError, "no regular"),
        (lambda: Av("211_312").closed_form(), NoAnswerError, "not rational"),
    ],
)
def test_refusals(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_limits_stop_the_work():
    av = Av("12345_654321")
    with pytest.raises(TimeLimitError):
        av.generating_function(timeout=0.2)
    with pytest.raises(MemoryLimitError, match="1 MB"), limits(memory=1):
        av.automaton()
    assert av.enumeration(6) == brute_force.terms("12345_654321", 6)


def test_work_stops_when_the_machine_runs_out_of_memory(monkeypatch):
    monkeypatch.setattr(budget, "available_memory", lambda: 2**20)
    monkeypatch.setattr(budget, "_next_memory_check", 0)
    with pytest.raises(MemoryLimitError, match="machine is running out"):
        Av("12345_654321").automaton()


@pytest.mark.parametrize("basis", ["1234_2143", "1324"])
def test_an_interruption_at_any_line_leaves_the_class_usable(basis):
    def work(av):
        return av.enumeration(7), av.unrank(6, 100), av.random(6, seed=1)

    expected, interrupted = work(Av(basis)), 0
    for lines in (int(1.5**power) for power in range(10, 29)):
        av, countdown = Av(basis), iter(range(lines))

        def trace(frame, event, arg, countdown=countdown):
            ours = event == "line" and "cayley_tilings" in frame.f_code.co_filename
            if ours and next(countdown, None) is None:
                raise KeyboardInterrupt
            return trace

        before = sys.gettrace()
        sys.settrace(trace)
        try:
            work(av)
        except KeyboardInterrupt:
            interrupted += 1
        finally:
            sys.settrace(before)
        assert work(av) == expected
    assert interrupted > 10


def test_a_class_is_a_value():
    av = Av(HARE)
    assert av.enumeration(10) == HARE_TERMS
    assert pickle.loads(pickle.dumps(av)) == av != Av(HARE, "rgf")
    assert len({av, Av("2121, 312, 231")}) == 1


def test_showing_a_class_computes_nothing():
    av = Av("12345_654321")
    with limits(timeout=1e-9):
        assert "Av(12345, 654321)" in av._repr_html_()


@pytest.mark.parametrize(
    "code",
    [
        "import cayley_tilings",
        "from cayley_tilings import Av; Av('123,132').count(99)",
        "from cayley_tilings.cli import main; main(['check', '123'])",
    ],
)
def test_light_work_imports_nothing_heavy(code):
    check = "; import sys; assert not {'sympy', 'permuta', 'comb_spec_searcher'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code + check], capture_output=True).returncode == 0


def test_a_long_constant_pattern():
    # Compositions with parts below 40.
    assert Av(["1" * 40, "21"]).enumeration(41)[-3:] == [2**38, 2**39 - 1, 2**40 - 3]


def test_matchings_with_long_patterns_and_odd_sizes():
    assert not Av("1212", "matching").is_subclass(Av("87654321"))
    assert Av("1221", "matching").is_subclass(Av("654321"))
    assert Av("123123", "matching").count(1001) == 0
    with pytest.raises(InvalidInputError, match=r"Av\(1212\) in .*matchings has no members"):
        Av("1212", "matching").random(3)


def test_long_counts_can_be_formatted():
    count = Av("21").count(20_001)
    assert f"{count:,}".replace(",", "") == f"{count:d}" == str(count)
    assert f"{count:x}" == "1" + "0" * 5000
