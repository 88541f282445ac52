from itertools import repeat

import pytest
from hypothesis import given
from permuta import Perm

from cayley_tilings import Av, CayleyPerm, InvalidInputError
from tests import brute_force

HARE = ((1, 2, 0), (2, 0, 1), (1, 0, 1, 0))


@pytest.mark.parametrize(
    "basis",
    [
        "231,312,2121",
        "231_312_2121",
        " 231 312\t2121\n",
        "120; 201; 1010",
        "Av(231, 312, 2121)",
        r"$\Av(231,312,2121)$",
        r"\(\operatorname{Av}\left(\{231,\,312,\,2121\}\right)\)",
        "{231, 312, 2121}",
        "[231, 312, 2121]",
        "[[2,3,1],[3,1,2],[2,1,2,1]]",
        "(2,3,1), (3,1,2), (2,1,2,1)",
        "['231', '312', '2121']",
        "2121, 312, 231, 231, 2341",
        ["231", "312", "2121"],
        [(1, 2, 0), [3, 1, 2], CayleyPerm((1, 0, 1, 0))],
        {Perm((1, 2, 0)), Perm((2, 0, 1)), "2121"},
        iter(HARE),
    ],
)
def test_spellings_of_one_basis(basis):
    assert Av(basis).basis == HARE


@pytest.mark.parametrize(
    ("text", "basis"),
    [
        ("[2,3,1]", [(1, 2, 0)]),
        ("[1,1]", [(0, 0)]),
        ("[01, 10]", [(0, 1), (1, 0)]),
        ("10", [(1, 0)]),
        ("[10,1,2,3,4,5,6,7,8,9]", [(9, *range(9))]),
        ("1", [(0,)]),
        ("Av()", []),
        ("ε", [()]),
        ("[[]]", [()]),
    ],
)
def test_edge_spellings(text, basis):
    assert list(Av(text).basis) == basis


@pytest.mark.parametrize(
    ("basis", "cause"),
    [
        ("135", "did you mean 123"),
        ("2 3 1", "without gaps"),
        ("1 1 1", "without gaps"),
        ("1,1", "without gaps"),
        ("Av(2,3,1)", "without gaps"),
        (["1", "1"], "without gaps"),
        ("2(31)", "vincular"),
        ("-12", "negative"),
        ("abc", "letter"),
        ("１２", "character"),  # noqa: RUF001
        ("", "empty"),
        (" , ", "empty"),
        ([""], "empty"),
        ("[12, 21", "never closed"),
        ("12)", "closes nothing"),
        ("[" * 5000, "nested"),
        ([231, 312], "not a pattern"),
        (231, "not a basis"),
        (None, "not a basis"),
        ("1" * 65, "limit of 64"),
        (repeat("12"), "limited to 10,000"),
    ],
)
def test_refusals(basis, cause):
    with pytest.raises(InvalidInputError, match=cause):
        Av(basis)


@given(brute_force.bases(1, 6, 30))
def test_only_redundant_patterns_are_dropped(patterns):
    minimal = {
        p for p in patterns if not any(q != p and brute_force.contains(p, q) for q in patterns)
    }
    av = Av(patterns)
    assert set(av.basis) == minimal
    assert Av(str(av)) == eval(repr(av)) == av
