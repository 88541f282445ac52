import json
import pickle
from itertools import takewhile

import pytest
from hypothesis import given, settings
from permuta import Perm
from tilings import GriddedPerm, Tiling

from cayley_tilings import CayleyTiling, GriddedCayleyPerm, InvalidInputError
from tests import random_tilings
from tests.random_tilings import build, descriptions, members, subpatterns


@settings(max_examples=250)
@given(descriptions())
def test_members_emptiness_and_minimum_size_match_the_definition(description):
    tiling = build(description)
    sizes = range(5)
    for size in sizes:
        found = list(tiling.gridded_perms_of_length(size))
        assert len(set(found)) == len(found)
        assert sorted(tuple(g.patt) for g in found) == sorted(
            w for w, _ in members(description, size)
        )
    least = next((size for size in sizes if members(description, size)), None)
    if tiling.is_empty():
        assert least is None
        assert not any(tiling.gridded_perms_of_length(5))
    else:
        minimum = tiling.minimum_size_of_object()
        assert minimum == least or (least is None and minimum not in sizes)
        smallest = next(tiling.minimal_gridded_perms())
        assert len(smallest) == minimum
        assert smallest in tiling


@given(random_tilings.tilings())
def test_minimal_members_and_membership(tiling):
    small = [g for size in range(5) for g in tiling.gridded_perms_of_length(size)]
    raw = {(tuple(g.patt), g.pos) for g in small}
    expected = [g for g in small if len(subpatterns((tuple(g.patt), g.pos)) & raw) == 1]
    assert list(takewhile(lambda g: len(g) < 5, tiling.minimal_gridded_perms())) == sorted(expected)
    for gridded in random_tilings.all_gridded(3, *tiling.dimensions):
        assert (GriddedCayleyPerm(*gridded) in tiling) == (gridded in raw)


@settings(max_examples=300)
@given(descriptions())
def test_the_simplified_form_is_stable_and_round_trips(description):
    tiling = build(description)
    assert CayleyTiling.from_dict(json.loads(json.dumps(tiling.to_jsonable()))) == tiling
    assert eval(repr(tiling)) == pickle.loads(pickle.dumps(tiling)) == tiling
    if tiling.family == "cayley":
        mirror = tiling.reverse().complement()
        assert mirror.complement().reverse() == tiling
        assert eval(repr(mirror)) == mirror


@pytest.mark.parametrize(
    "original",
    [
        Tiling.from_string("132"),
        Tiling.from_string("1342").insert_cell((0, 0)).place_point_in_cell((0, 0), 1),
        Tiling(
            [GriddedPerm((0, 1), [(0, 0), (2, 0)]), GriddedPerm.single_cell(Perm((1, 0)), (1, 1))],
            [[GriddedPerm((1, 0), [(0, 0), (0, 0)]), GriddedPerm((0,), [(1, 1)])]],
        ),
    ],
)
def test_a_permutation_tiling_keeps_its_members(original):
    tiling = CayleyTiling.from_tiling(original)
    for size in range(5):
        expected = map(GriddedCayleyPerm.from_gridded_perm, original.gridded_perms_of_length(size))
        assert sorted(tiling.gridded_perms_of_length(size)) == sorted(expected)


def test_emptiness_sees_a_cycle_that_no_single_obstruction_shows():
    a, b, c = cells = [(0, 0), (1, 0), (2, 0)]
    forced = [("21", [a, b]), ("21", [b, c]), ("12", [a, c]), ("11", [a, c])]
    occupied = [[GriddedCayleyPerm.point_perm(cell)] for cell in cells]
    obstructions = [GriddedCayleyPerm(*pair) for pair in forced]
    assert CayleyTiling(obstructions, occupied).is_empty()
    assert CayleyTiling(obstructions[:3], occupied).minimum_size_of_object() == 3


def test_long_patterns_are_not_expanded():
    pattern = [(7 * index) % 31 for index in range(31)]
    tiling = CayleyTiling.from_string([pattern, "111"]).add_requirement("121", [(0, 0)] * 3)
    assert tiling.minimum_size_of_object() == 3


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: GriddedCayleyPerm("212", [(0, 1), (1, 0), (1, 0)]), "do not fit"),
        (lambda: GriddedCayleyPerm("12", [(1, 0), (0, 0)]), "do not fit"),
        (lambda: GriddedCayleyPerm("12", [(0, 0)]), "cannot have 1 cells"),
        (lambda: GriddedCayleyPerm("1", [(0, -1)]), "negative"),
        (lambda: GriddedCayleyPerm("1", [3]), "not a cell"),
        (lambda: CayleyTiling(["12"]), "not a GriddedCayleyPerm"),
        (lambda: CayleyTiling().insert_cell((1, 0)), "outside"),
        (lambda: CayleyTiling().place_point_in_cell((0, 0), "north"), "direction"),
        (lambda: CayleyTiling(family="rgf").reverse(), "not closed"),
        (lambda: CayleyTiling(family="rgf").place_point_in_cell((0, 0), "up"), "allows only"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(InvalidInputError, match=cause):
        make()
