from collections import Counter
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings import Av, CayleyPerm, InsertionEncoding, InvalidInputError, Juxtaposition
from cayley_tilings.insertion.encoding.regularity import (
    missed_juxtapositions,
    regular_encodings,
    witness,
)
from tests import brute_force

SIZE3 = list(CayleyPerm.of_length(3))
ALL = [*Juxtaposition.all("vertical"), *Juxtaposition.all("horizontal")]


def tally(family):
    counts = Counter()
    for size in range(1, 14):
        for basis in combinations(SIZE3, size):
            regular = regular_encodings(basis, family)
            counts.update((name, size) for name in (*regular, *["either"] * bool(regular)))
    return {
        n: [counts[n, size] for size in range(1, 14)] for n in ("vertical", "horizontal", "either")
    }


def test_the_corrected_table_of_size_3_bases():
    assert tally("cayley") == {
        "vertical": [0, 0, 67, 377, 960, 1508, 1631, 1267, 713, 286, 78, 13, 1],
        "horizontal": [0, 13, 111, 428, 986, 1513, 1631, 1267, 713, 286, 78, 13, 1],
        "either": [0, 13, 125, 470, 1056, 1583, 1673, 1281, 715, 286, 78, 13, 1],
    }


def test_the_totals_for_restricted_growth_functions():
    assert [sum(row) for row in tally("rgf").values()] == [8051, 8116, 8162]


@pytest.mark.parametrize("juxtaposition", ALL, ids=str)
def test_members_are_the_patterns_of_the_alternation(juxtaposition):
    alternation, av = juxtaposition.alternation(5), Av(juxtaposition.basis)
    for size in range(6):
        inside = {brute_force.standard(sub) for sub in combinations(alternation, size)}
        assert {w for w in CayleyPerm.of_length(size) if w in juxtaposition} == inside
        assert set(av.of_length(size)) == inside


def test_bases_with_the_first_sequence_at_the_bottom():
    assert Juxtaposition("vertical", "C", "I").basis == Av("122,132,212,221,312,321").basis
    assert Juxtaposition("vertical", "I", "D").basis == Av("11,213,231").basis
    with pytest.raises(InvalidInputError):
        Juxtaposition("horizontal", "C", "I")


@pytest.mark.parametrize("juxtaposition", ALL[:11], ids=str)
def test_the_rgf_test_is_containment_in_the_witness(juxtaposition):
    long = witness(juxtaposition, "rgf", 6)
    assert long.is_rgf()
    for size in range(6):
        inside = {brute_force.standard(sub) for sub in combinations(long, size)}
        for pattern in CayleyPerm.of_length(size):
            missed = missed_juxtapositions([pattern], juxtaposition.encoding, "rgf")
            assert (juxtaposition not in missed) == (pattern in inside)


@settings(max_examples=150)
@given(brute_force.bases(3, 4, 4), st.sampled_from(["cayley", "rgf", "matching"]))
def test_a_witness_is_a_member_with_many_slots(basis, family):
    av = Av(basis, family)
    for name in {"horizontal", "vertical" if family != "matching" else "horizontal"}:
        if name not in av.regular_encodings():
            word = av.witness(name, 5)
            assert brute_force.in_family(tuple(word), family)
            assert word.avoids(*basis)
            assert InsertionEncoding(name).most_slots(word) >= 5
