import gc
import json
import logging
import pickle
import subprocess
import sys
from collections import Counter
from random import Random

import pytest
import sympy
from comb_spec_searcher import (
    CombinatorialSpecification,
    CombinatorialSpecificationSearcher,
    SpecificationDrawer,
)
from comb_spec_searcher.exception import ExceededMaxtimeError
from comb_spec_searcher.rule_db import RuleDBForest, RuleDBForgetStrategy
from comb_spec_searcher.utils import TermsCache

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleyScope,
    CayleySpecification,
    CayleyTiling,
    InvalidInputError,
    NoAnswerError,
    NotRegularError,
    TimeLimitError,
    strategies,
)
from tests import brute_force
from tests.reference import HARE, HARE_FUNCTION, HARE_TERMS, expansion, same, x
from tests.strategies.interruptions import stopping_at_checkpoint


def stock(basis, pack, family="cayley", **options):
    root = CayleyTiling.from_string(basis, family)
    return CombinatorialSpecificationSearcher(root, pack, **options).auto_search()


def counts(specification, size):
    return [specification.count_objects_of_size(n) for n in range(size + 1)]


def assert_everything_works(specification, basis, family="cayley"):
    stored = json.dumps(specification.to_jsonable())
    assert counts(specification, 6) == brute_force.terms(basis, 6, family)
    members = brute_force.members(basis, 4, family)
    assert sorted(g.patt for g in specification.generate_objects_of_size(4)) == members
    assert not members or specification.random_sample_object_of_size(4).patt in members
    for reader in {CombinatorialSpecification, type(specification)}:
        assert counts(reader.from_dict(json.loads(stored)), 6) == counts(specification, 6)
    assert "<svg" in SpecificationDrawer(specification).to_html()
    assert "rules" in str(specification)
    assert specification.sanity_check(3)


@pytest.mark.parametrize("encoding", ["vertical", "horizontal"])
def test_the_stock_searcher_solves_the_hare_pop_stack(encoding):
    specification = stock(HARE, getattr(CayleyPack, f"{encoding}_insertion_encoding")())
    assert counts(specification, 10) == HARE_TERMS
    assert same(specification.get_genf(), HARE_FUNCTION)
    assert specification.random_sample_object_of_size(150).patt in Av(HARE)
    assert_everything_works(specification, HARE)


@pytest.mark.parametrize(
    ("basis", "family"),
    [
        ("1", "cayley"),
        ("11_12_21", "cayley"),
        ("12_21", "cayley"),
        ("11_21", "cayley"),
        ("111_123_321", "cayley"),
        ("123_1212", "rgf"),
        ("12", "rgf"),
        ("11", "rgf"),
        ("1212_1221", "matching"),
        ("12_21", "matching"),
        ("11", "matching"),
    ],
)
@pytest.mark.parametrize("method", ["insertion_encoding", "vatter"])
def test_the_stock_searcher_on_small_classes_and_families(basis, family, method):
    for encoding in Av(basis, family).regular_encodings():
        pack = getattr(CayleyPack, f"{encoding}_{method}")()
        specification = stock(basis, pack, family)
        assert expansion(specification.get_genf(), 6) == brute_force.terms(basis, 6, family)
        assert_everything_works(specification, basis, family)


@pytest.mark.parametrize(
    "pack", ["vertical_insertion_encoding", "horizontal_vatter", "point_placements"]
)
def test_an_empty_root_counts_nothing(pack):
    pack = getattr(CayleyPack, pack)()
    assert counts(stock([()], pack), 3) == [0, 0, 0, 0]
    assert CayleyScope([()], pack).auto_search().get_genf() == 0


@pytest.mark.parametrize("pack", ["vertical_insertion_encoding", "horizontal_vatter"])
def test_a_search_that_cannot_end_is_refused(pack):
    with pytest.raises(NotRegularError, match=r"\(D, D\)"):
        stock("123", getattr(CayleyPack, pack)())
    with pytest.raises(InvalidInputError, match="needs"):
        CayleyScope(CayleyTiling(dimensions=(2, 2)), getattr(CayleyPack, pack)()).auto_search()


@pytest.mark.parametrize(
    "pack",
    [
        CayleyPack.point_placements(),
        CayleyPack.point_placements(2, symmetries=True),
        CayleyPack.point_placements(directions=["right"], verify_regular=False),
        CayleyPack.row_and_col_placements(),
    ],
    ids=["plain", "symmetries", "unverified", "rows"],
)
def test_general_packs(pack):
    assert CayleyPack.from_dict(json.loads(json.dumps(pack.to_jsonable()))) == pack
    assert_everything_works(stock("211_312", pack), "211_312")
    assert_everything_works(CayleyScope("211_312", pack).auto_search(), "211_312")


def test_a_specification_that_uses_symmetries():
    pack = CayleyPack.point_placements(directions=["up"], symmetries=True, verify_regular=False)
    for specification in (stock("132_231", pack), CayleyScope("132_231", pack).auto_search()):
        assert "Reflection" in json.dumps(specification.to_jsonable())
        assert_everything_works(specification, "132_231")


def test_the_forest_database_and_expanding_verified_classes():
    specification = stock(
        "211_312", CayleyPack.point_placements(), ruledb=RuleDBForest(reverse=False)
    )
    assert counts(specification.expand_verified(), 6) == brute_force.terms("211_312", 6)


SCHROEDER = 1 + (1 - 3 * x - sympy.sqrt(1 - 6 * x + x**2)) / (4 * x)
HARE_STACK = sympy.Rational(1, 2) + 1 / (1 + sympy.sqrt(1 - 8 * x + 8 * x**2))


@pytest.mark.parametrize(
    ("basis", "function"), [("211_312", SCHROEDER), ("231_221", SCHROEDER), ("231", HARE_STACK)]
)
def test_algebraic_classes(basis, function):
    av = Av(basis)
    assert same(av.generating_function(), function)
    specification = av.specification()
    assert sorted(g.patt for g in specification.generate_objects_of_size(5)) == brute_force.members(
        basis, 5
    )
    assert specification.random_sample_object_of_size(300, seed=1).patt in av
    assert counts(pickle.loads(pickle.dumps(specification)), 40) == Av(basis).enumeration(40)


def test_sampling_from_a_specification_is_uniform():
    specification, source = Av("211_312").specification(), Random(2)
    drawn = Counter(specification.random_sample_object_of_size(4, seed=source) for _ in range(2250))
    assert len(drawn) == 45
    assert sum((count - 50) ** 2 / 50 for count in drawn.values()) < 79  # p = 0.001


def test_the_scope_is_deterministic_across_processes():
    code = (
        "import json; from cayley_tilings import Av;"
        "print(json.dumps(Av('112, 132').specification().to_jsonable()))"
    )
    outputs = {
        subprocess.run(
            [sys.executable, "-c", code],
            env={"PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed in ("1", "2")
    }
    assert outputs == {json.dumps(Av("112, 132").specification().to_jsonable()).encode() + b"\n"}


def test_the_scope_is_quiet_and_leaves_no_caches(caplog, only_new_garbage):
    logger = logging.getLogger("logzero_default")
    logger.addHandler(caplog.handler)
    caches = len(TermsCache.ALL_CACHES)
    try:
        CayleyScope("211_312", CayleyPack.point_placements()).auto_search().get_genf()
    finally:
        logger.removeHandler(caplog.handler)
    assert not caplog.records
    gc.collect()
    assert len(TermsCache.ALL_CACHES) <= caches


def test_a_stopped_search_can_be_continued():
    scope = CayleyScope("231", CayleyPack.point_placements(directions=["up"]))
    with pytest.raises(ExceededMaxtimeError) as stopped:
        scope.auto_search(max_expansion_time=1e-4)
    assert isinstance(stopped.value, TimeLimitError)
    with pytest.raises(NoAnswerError, match="no specification"):
        scope.auto_search(max_classes=50)
    assert same(scope.auto_search().get_genf(), HARE_STACK)


def test_failure_says_what_was_tried(monkeypatch):
    stopped = pytest.raises(
        NoAnswerError, match=r"tried point_placements \(\d+ tilings.*time limit"
    )
    with stopped, stopping_at_checkpoint(500):
        Av("1324").specification(CayleyPack.point_placements())
    monkeypatch.setattr("cayley_tilings.methods.search.MOST_WORK", 50)
    with pytest.raises(NoAnswerError, match=r"tried placements on up to 3 cells \(\d+ tilings"):
        Av("1324").specification()
    with pytest.raises(NoAnswerError, match="faster than any exponential"):
        Av("112").generating_function()


def test_a_wrong_strategy_is_caught_before_its_specification_is_returned():
    class Wrong(strategies.RegularVerification):
        def verified(self, comb_class):
            return True

        def _function(self, tiling):
            return super()._function(CayleyTiling.from_string("123_132"))

    pack = CayleyPack.point_placements().add_verification(Wrong(), replace=True)
    with pytest.raises(NoAnswerError, match="counts 11 members of size 3, but there are 12"):
        Av("123").specification(pack)


def test_generating_a_size_without_members_changes_nothing():
    specification = Av("123", "matching").specification()
    assert [len(list(specification.generate_objects_of_size(n))) for n in range(5)] == [
        1,
        0,
        1,
        0,
        3,
    ]
    assert specification.sanity_check(4)


def test_a_specification_with_empty_tilings_equals_its_copy():
    specification = CayleyScope("211_312", CayleyPack.row_and_col_placements()).auto_search()
    assert CayleySpecification.from_dict(specification.to_jsonable()) == specification


def test_vatters_method_with_the_forgetful_database():
    specification = stock("123_132", CayleyPack.horizontal_vatter(), ruledb=RuleDBForgetStrategy())
    assert counts(specification, 10)[1:] == [(4**n + 2) // 6 for n in range(1, 11)]


@pytest.mark.parametrize("options", [{"directions": None}, {"ties": 5}, {"directions": "up"}])
def test_options_that_are_not_lists(options):
    with pytest.raises(InvalidInputError, match="must be a list"):
        CayleyPack.point_placements(**options)


@pytest.mark.parametrize("basis", ["12", "132_231", "112_132"])
@pytest.mark.parametrize("name", ["point_placements", "row_and_col_placements"])
def test_the_placement_packs_with_the_forgetful_database(name, basis):
    pack = getattr(CayleyPack, name)(directions=["up"], verify_regular=False)
    specification = stock(basis, pack, ruledb=RuleDBForgetStrategy())
    assert counts(specification, 6) == brute_force.terms(basis, 6)
