import pickle
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cayley_tilings import CayleyPerm, InvalidInputError
from cayley_tilings.patterns.basis import SYMMETRIES, as_basis, latex_class, title
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.statistics import STATISTICS, image_of
from cayley_tilings.patterns.vincular import VincularPattern
from tests import brute_force


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("1-23", "1<23>"),
        ("0-12", "1<23>"),
        ("1<23>", "1<23>"),
        ("1\N{EN DASH}23", "1<23>"),
        (r"1\underline{23}", "1<23>"),
        (r"$\Av(1\text{-}23,\,2\underline{1 1})$", "1<23>, 2<11>"),
        (r"\underline{12}\,\underline{34}", "<12><34>"),
        (r"2\,\underline{41}\,3", "2<41>3"),
        ("[1,<2, 3>]", "1<23>"),
        ("[1-23, <11>]", "<11>, 1<23>"),
        ("[<11>,<123>]", "<11>, <123>"),
        ("[<11>]", "<11>"),
        ("1-2-3", "123"),
        ("<1>23", "123"),
        ("123-321", "<123><321>"),
        ("21-3_321 <11>", "<11>, <21>3, 321"),
        ("[<10,1>,2,3,4,5,6,7,8,9]", "[<10,1>,2,3,4,5,6,7,8,9]"),
        ("1-23, 123", "123"),
        ("1-23, <123>, 1-2-34, 12-3", "<12>3, 1<23>"),
        ("<11>, 1-22, 111", "<11>, 111"),
    ],
)
def test_the_title_shows_how_text_was_read(text, read):
    assert title(as_basis(text), "cayley") == f"Av({read})"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1-", "not a vincular pattern"),
        ("<12", "not a vincular pattern"),
        ("<>", "not a vincular pattern"),
        ("<1<2>>", "not a vincular pattern"),
        ("1-<23>", "not a vincular pattern"),
        ("[<1,2>,3 4]", "not a vincular pattern"),
        ("12>", "not a vincular pattern"),
        ("1 - 23", "stray dash"),
        ("1 <12>", "single digits"),
        ("1-24", "the value 3 is missing"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InvalidInputError, match=cause):
        as_basis(text)


def test_a_vincular_pattern_is_not_a_word():
    for make in (CayleyPerm.from_string, CayleyPerm((0,)).direct_sum):
        with pytest.raises(InvalidInputError, match="a word is needed"):
            make("1-23")
    for adjacent in ([0], [3], 2, ["1"]):
        with pytest.raises(InvalidInputError, match="adjacent"):
            VincularPattern("123", adjacent)


def test_latex():
    expected = r"\mathrm{Av}(231, \underline{12}\,\underline{43})"
    assert latex_class(as_basis("12-43, 231")) == expected


@given(brute_force.vincular_patterns(2, 12))
def test_round_trips(parts):
    (pattern,) = basis = as_basis([VincularPattern(*parts)])
    for text in (str(pattern), write_word(pattern), latex_class(basis)):
        assert as_basis(text) == basis
    assert pickle.loads(pickle.dumps(pattern)) == eval(repr(pattern)) == pattern


@given(brute_force.vincular_patterns(1, 4), brute_force.words(0, 9))
def test_occurrences_and_symmetries(parts, values):
    pattern, word = VincularPattern(*parts), CayleyPerm(values)
    expected = [
        at
        for at in combinations(range(len(word)), len(pattern))
        if brute_force.standard([word[i] for i in at]) == parts[0]
        and all(at[i] - at[i - 1] == 1 for i in parts[1])
    ]
    assert list(pattern.occurrences_in(word)) == expected
    for image in SYMMETRIES.values():
        assert (image(pattern) in image(word)) == bool(expected)
    assert word.avoids(str(pattern)) != word.contains(pattern) == bool(expected)


@given(st.lists(brute_force.vincular_patterns(2, 4), max_size=8), brute_force.words(0, 7))
def test_reducing_a_basis_keeps_its_class(patterns, word):
    basis = as_basis([VincularPattern(*parts) for parts in patterns])
    expected = not any(brute_force.contains_vincular(word, *parts) for parts in patterns)
    assert CayleyPerm(word).avoids(*basis) == expected
    assert as_basis(reversed(basis)) == basis == tuple(sorted(set(basis)))


@given(brute_force.words(0, 9))
def test_statistics_of_a_word(values):
    word = CayleyPerm(values)
    assert word.is_modified_ascent_sequence() == brute_force.in_family(values, "modified")
    for name in STATISTICS:
        expected = brute_force.statistic(name, values)
        assert getattr(word, f"number_of_{name}")() == expected
        for symmetry, image in SYMMETRIES.items():
            assert brute_force.statistic(image_of(name, symmetry), image(word)) == expected
