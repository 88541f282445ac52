"""Verification by a counter automaton, against the members of the tiling."""

import json
import pickle
import random
import re
from collections import Counter

import pytest
from comb_spec_searcher.exception import StrategyDoesNotApply
from hypothesis import given, settings

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleyScope,
    CayleySpecification,
    CayleyTiling,
    InvalidInputError,
    NoAnswerError,
)
from cayley_tilings.strategies import CounterVerification
from tests import brute_force
from tests.random_tilings import tilings
from tests.reference import DATA
from tests.strategies.test_bijections import rules


def verified(basis, family="cayley"):
    root = CayleyTiling.from_string(basis, family)
    return CayleySpecification(root, [CounterVerification(None)(root)])


def test_on_random_tilings():
    found = []

    def without_long_requirements(tiling):
        points = [x for x in tiling.requirements if all(len(g) == 1 for g in x)]
        return CayleyTiling(tiling.obstructions, points, tiling.dimensions, family=tiling.family)

    shapes = [(1, 1), (2, 1), (3, 1), (1, 2), (1, 3), (2, 2)]

    @settings(max_examples=120)
    @given(tilings(shapes=shapes).map(without_long_requirements))
    def check(tiling):
        for rule in rules(CounterVerification(1000), tiling):
            found.append(rule)
            members = [set(tiling.objects_of_size(size)) for size in range(6)]
            assert list(map(rule.count_objects_of_size, range(6))) == list(map(len, members))
            for size, own in enumerate(members):
                assert not own or rule.random_sample_object_of_size(size) in own
            if rule.strategy._has_function(tiling):
                function = rule.strategy._function(tiling)
                assert list(map(function.coefficient, range(6))) == list(map(len, members))

    check()
    assert len(found) >= 30


@pytest.mark.parametrize(
    ("basis", "family", "algebraic"),
    [
        ("123", "cayley", True),
        ("111", "cayley", False),
        ("121_213", "cayley", None),
        ("1221", "rgf", None),
        ("1212", "matching", True),
        ("1221", "matching", True),
    ],
)
def test_the_root_of_a_class(basis, family, algebraic):
    spec = CayleySpecification.from_dict(
        json.loads(json.dumps(verified(basis, family).to_jsonable()))
    )
    assert [spec.count_objects_of_size(n) for n in range(8)] == brute_force.terms(basis, 7, family)
    assert sorted(spec.generate_objects_of_size(4)) == sorted(spec.root.objects_of_size(4))
    assert spec.random_sample_object_of_size(16, seed=1) in spec.root
    assert "has a counter automaton" in str(spec) and spec.to_jsonable()["version"] == 2
    assert algebraic is None or spec.has_generating_function() == algebraic
    if spec.has_generating_function():
        assert spec._function.coefficient(30) == spec.count_objects_of_size(30)
    else:
        with pytest.raises(NoAnswerError, match="polynomial time"):
            spec.get_genf()


def test_samples_are_uniform():
    spec, source = verified("123"), random.Random(0)
    seen = Counter(spec.random_sample_object_of_size(4, seed=source) for _ in range(20 * 56))
    assert len(seen) == 56 and sum((times - 20) ** 2 / 20 for times in seen.values()) < 100


def test_verified_children():
    root = CayleyTiling.from_string("123").place_point_in_cell((0, 0), "down")
    pack = CayleyPack.point_placements().add_verification(CounterVerification())
    spec = CayleyScope(root, pack).auto_search(max_classes=50)
    assert any(isinstance(rule.strategy, CounterVerification) for rule in spec)
    assert [spec.count_objects_of_size(n) for n in range(1, 11)] == Av("123").enumeration(10)[1:]
    assert spec._function.coefficient(40) == verified("123").count_objects_of_size(40)
    assert spec.random_sample_object_of_size(12, seed=0) in root


def test_released_specifications_load_however_little_work_they_name():
    """Each but the last names the least work with which 0.2.0 verified it."""
    lines = (DATA / "released" / "counter-specifications-0.2.0.jsonl").read_text().splitlines()
    _, pickled = pickle.loads((DATA / "released" / "counters-0.2.0.pickle").read_bytes())
    for line, unpickled in zip(lines, pickled, strict=True):
        members = [len(list(unpickled.root.objects_of_size(n))) for n in range(6)]
        texts = line, re.sub(r'"work":\d+', '"work":0', line)
        loaded = [CayleySpecification.from_dict(json.loads(text)) for text in texts]
        assert loaded[0].to_jsonable() == json.loads(line)
        for spec in (unpickled, *loaded):
            assert list(map(spec.count_objects_of_size, range(6))) == members
            assert spec.has_generating_function() or '"algebraic":true' not in line


def test_a_stored_rule_with_no_automaton_is_refused():
    data = verified("123").to_jsonable()
    data["root"] = data["rules"][0]["comb_class"] = (
        CayleyTiling.from_string("123").place_point_in_cell((0, 0), "left").to_jsonable()
    )
    with pytest.raises(InvalidInputError, match="does not apply"):
        CayleySpecification.from_dict(data)


@pytest.mark.parametrize("basis", ["121", "111_112", "112_212", "1111_121", "11_1342_3124"])
def test_the_default_work_is_enough(basis):
    rule = CounterVerification()(CayleyTiling.from_string(basis))
    assert list(map(rule.count_objects_of_size, range(7))) == brute_force.terms(basis, 6)


def test_what_is_not_verified():
    assert not CounterVerification().verified(CayleyTiling.from_string("1324"))
    assert not CounterVerification(0).verified(CayleyTiling.from_string("123"))
    assert not CounterVerification(algebraic=True).verified(CayleyTiling.from_string("111"))
    assert not CounterVerification().verified(CayleyTiling.from_string("123").track_rows([0]))


def test_an_open_class_is_refused_and_not_tried_without_end():
    with pytest.raises(StrategyDoesNotApply):
        CounterVerification().get_terms(CayleyTiling.from_string("1432"), 4)
