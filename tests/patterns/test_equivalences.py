"""Each step between bases, against members that are listed from the definitions."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings.patterns import equivalences
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.patterns.statistics import NAMES
from cayley_tilings.survey.bases import of_shape, up_to_symmetry
from tests import brute_force

PREFIXES = [(0, 1), (1, 0), (0, 1, 2), (2, 1, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)]


def by_multiset(basis, size):
    return Counter(tuple(sorted(word)) for word in brute_force.members(basis, size))


@st.composite
def prefixed_bases(draw):
    prefix = draw(st.sampled_from(PREFIXES))
    rests = draw(st.lists(brute_force.words(1, 4 - len(prefix) + 1), min_size=1, max_size=3))
    constants = [(0,) * length for length in draw(st.lists(st.integers(3, 4), max_size=1))]
    return as_basis([*constants, *((*prefix, *(v + max(prefix) + 1 for v in r)) for r in rests)])


@settings(max_examples=5)
@given(prefixed_bases())
def test_a_prefix_can_change_with_every_multiset_kept(basis):
    steps = [s for s in equivalences._steps_from(basis, False) if s.citation and s.basis != basis]
    assert steps and all(as_basis(step.basis) == step.basis for step in steps)
    assert by_multiset(basis, 6) == by_multiset(steps[-1].basis, 6)


@pytest.mark.parametrize(("one", "other"), [("2132", "1223"), ("111,2132", "111,1322")])
def test_a_lone_least_and_largest_entry_can_move(one, other):
    one, other = as_basis(one), as_basis(other)
    chain = equivalences.chain_between(one, other, "cayley")
    assert "Mansour" in next(s for s in chain if s.kind == equivalences.LONE_EXTREMES).citation
    assert by_multiset(one, 6) == by_multiset(other, 6)


@pytest.mark.parametrize(
    ("one", "other", "family"),
    [
        ("123, 2211", "213, 2211", "cayley"),  # One pattern lacks the prefix.
        ("1231", "2131", "cayley"),  # The rest is not above it.
        ("1232, 1322", "1232, 2213", "cayley"),  # Two patterns would be rearranged.
        ("<12>3", "<21>3, <11>", "cayley"),
        ("123", "213", "rgf"),
        ("123", "213", "modified"),
        ("012", "102", "inversion"),
        ("<11>, 123", "123", "cayley"),
    ],
)
def test_no_chain_is_found_outside_the_hypotheses(one, other, family):
    assert equivalences.steps_between(as_basis(one), as_basis(other), family) is None


def test_the_statistics_that_a_chain_is_said_to_keep():
    kept = {}
    for one, other in [("123", "132"), ("123", "213"), ("112", "121"), ("132", "213")]:
        bases = as_basis(one), as_basis(other)
        names = [n for n in NAMES if equivalences.steps_between(*bases, "cayley", (n,))]
        for name in names:
            mine, theirs = (
                Counter(brute_force.statistic(name, w) for w in brute_force.members(basis, 5))
                for basis in bases
            )
            assert mine == theirs, (one, other, name)
        kept[one, other] = set(names)
    assert kept["123", "213"] == {"values", "largest", "zeros"} | {
        f"{end}_occurrences" for end in ("least", "largest")
    }
    assert {"ascents", "inversions"} < kept["132", "213"] and "first" not in kept["132", "213"]


def test_the_statistics_that_ignore_flat_steps():
    step = equivalences.allowing_flat_steps(as_basis("<11>"), "cayley")
    words = brute_force.members("", 4)
    for name in NAMES:
        is_blind = all(
            brute_force.statistic(name, w) == brute_force.statistic(name, w[: i + 1] + w[i:])
            for w in words
            for i in range(len(w))
        )
        assert is_blind == (equivalences.carried(step, (name,)) is not None), name


@pytest.mark.parametrize(
    ("size", "symmetry_classes", "left"), [(3, 5, 3), (4, 24, 16), (5, 143, 116)]
)
def test_the_wilf_classes_of_one_pattern(size, symmetry_classes, left):
    bases = up_to_symmetry(of_shape(str(size)), "cayley").values()
    keys = {
        min([equivalences.least_image(basis, "cayley"), *equivalences.equivalents(basis, "cayley")])
        for basis in bases
    }
    assert (len(bases), len(keys)) == (symmetry_classes, left)


def test_the_search_ends_for_the_longest_patterns():
    basis = as_basis([(1,) * 30 + (0, 2) + (1,) * 32])
    assert len(equivalences.equivalents(basis, "cayley")) > 100
