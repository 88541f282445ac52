import pickle
from collections import Counter
from itertools import combinations
from math import log
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from permuta import Perm

from cayley_tilings import CayleyPerm, InvalidInputError
from tests import brute_force


def test_generation_is_sorted_complete_and_lazy():
    for size in range(7):
        assert list(CayleyPerm.of_length(size)) == brute_force.members((), size)
    assert next(CayleyPerm.of_length(5000)) == (0,) * 5000


@given(brute_force.words(0, 4), brute_force.words(0, 9))
def test_occurrences_are_those_of_the_definition(pattern, word):
    expected = [
        at
        for at in combinations(range(len(word)), len(pattern))
        if brute_force.standard([word[i] for i in at]) == pattern
    ]
    assert list(CayleyPerm(pattern).occurrences_in(word)) == expected
    assert CayleyPerm(word).contains(pattern) == bool(expected)
    assert CayleyPerm(word).avoids(pattern) == (not expected)
    assert (pattern in CayleyPerm(word)) == bool(expected)


@given(brute_force.words(0, 14))
def test_round_trips(values):
    word = CayleyPerm(values)
    assert CayleyPerm.from_ordered_set_partition(word.to_ordered_set_partition()) == word
    assert CayleyPerm.from_string(str(word)) == word
    assert eval(repr(word)) == pickle.loads(pickle.dumps(word)) == word
    assert word.reverse().reverse() == word.complement().complement() == word
    assert word.is_rgf() == brute_force.in_family(values, "rgf")
    assert word.is_matching() == brute_force.in_family(values, "matching")
    rgf = CayleyPerm.from_set_partition(word.to_ordered_set_partition())
    assert rgf.is_rgf()
    assert set(rgf.to_set_partition()) == set(word.to_ordered_set_partition())


def test_agrees_with_permuta_on_permutations():
    other = Perm((1, 2, 0))
    for perm in Perm.of_length(4):
        word = CayleyPerm.from_perm(perm)
        assert word.to_perm() == perm
        assert word.complement() == perm.complement()
        assert word.direct_sum(other, other) == perm.direct_sum(other, other)
        assert word.skew_sum(other, other) == perm.skew_sum(other, other)
        assert word.remove(1) == perm.remove(1)


def test_sorts_by_length_first():
    short, long = CayleyPerm((1, 0)), CayleyPerm((0, 0, 0))
    assert short < long and short <= long and long > short and long >= short


def test_random_is_uniform():
    source = Random(1)
    counts = Counter(CayleyPerm.random(3, seed=source) for _ in range(2600))
    assert len(counts) == 13
    assert sum((count - 200) ** 2 / 200 for count in counts.values()) < 33  # p = 0.001


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: CayleyPerm((0, 2)), "1 is missing"),
        (lambda: CayleyPerm((1, 2)), "one_based"),
        (lambda: CayleyPerm((0, -1)), "negative"),
        (lambda: CayleyPerm((0, 1.0)), "whole number"),
        (lambda: CayleyPerm((False, True)), "whole number"),
        (lambda: CayleyPerm("01"), "from_string"),
        (lambda: CayleyPerm({0, 1}), "not a pattern"),
        (lambda: CayleyPerm.one_based((0, 1)), "holds a 0"),
        (lambda: CayleyPerm((0, 0)).to_perm(), "repeats a value"),
        (lambda: CayleyPerm((1, 0)).to_set_partition(), "not a restricted growth"),
        (lambda: CayleyPerm.from_ordered_set_partition([[0], [0]]), "exactly once"),
        (lambda: CayleyPerm.from_set_partition([[0], []]), "non-empty"),
        (lambda: CayleyPerm.of_length(-1), "negative"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(InvalidInputError, match=cause):
        make()


@given(st.randoms(use_true_random=True))
def test_occurrences_of_long_patterns(random):
    word = CayleyPerm.to_standard(random.choices(range(3), k=12))
    at = sorted(random.sample(range(12), random.choice([7, 8])))
    pattern = brute_force.standard([word[index] for index in at])
    assert list(CayleyPerm(pattern).occurrences_in(word)) == [
        at
        for at in combinations(range(12), len(pattern))
        if brute_force.standard([word[index] for index in at]) == pattern
    ]
    assert CayleyPerm((0,) * 64).avoids((0,) * 30 + (1,))


def test_a_long_random_word_has_the_typical_number_of_values():
    assert abs(CayleyPerm.random(5000, seed=1).number_of_values() - 5000 / (2 * log(2))) < 120
