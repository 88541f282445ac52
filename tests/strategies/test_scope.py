import gc
import itertools
import logging
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from comb_spec_searcher.bijection import EqPathParallelSpecFinder, ParallelSpecFinder
from comb_spec_searcher.class_db import ClassDB
from comb_spec_searcher.class_queue import DefaultQueue
from comb_spec_searcher.isomorphism import Bijection
from comb_spec_searcher.rule_db import RuleDB, RuleDBForest, RuleDBForgetStrategy
from comb_spec_searcher.utils import TermsCache

from cayley_tilings import (
    CayleyPack,
    CayleyScope,
    CayleySpecification,
    CayleyTiling,
    GriddedCayleyPerm,
    InvalidInputError,
    NoAnswerError,
    TimeLimitError,
    strategies,
)
from cayley_tilings.searching.extraction import _small_choice, _smallest_choice
from tests import brute_force
from tests.strategies.interruptions import clear_caches, ctrl_c_at_line, stopping_at_checkpoint

LEFTMOST = CayleyPack.point_placements(directions=["left"], verify_regular=False)


def assert_counts(specification, basis):
    counted = [specification.count_objects_of_size(n) for n in range(7)]
    assert counted == brute_force.terms(basis, 6)


@pytest.fixture
def log(caplog):
    logger = logging.getLogger("logzero_default")
    level = logger.level
    logger.setLevel(logging.INFO)
    logger.addHandler(caplog.handler)
    yield caplog
    logger.removeHandler(caplog.handler)
    logger.setLevel(level)


@pytest.mark.parametrize(
    ("basis", "pack", "database", "stride"),
    [
        ("12_21", CayleyPack.horizontal_vatter(), RuleDB, 1),
        ("123_132", CayleyPack.horizontal_vatter(), RuleDB, 997),
        ("12_21", CayleyPack.vertical_insertion_encoding(), RuleDBForest, 1),
        ("321", CayleyPack.vertical_insertion_encoding().make_fusion(), RuleDB, 7),
        ("12", CayleyPack.point_placements(symmetries=True, verify_regular=False), RuleDB, 23),
        ("112_213", LEFTMOST, RuleDBForest, 41),
    ],
    ids=["vatter", "larger", "insertion", "fusion", "symmetries", "placements"],
)
def test_a_stop_at_any_checkpoint_changes_nothing(basis, pack, database, stride):
    whole = CayleyScope(basis, pack, database())
    expected = whole.auto_search()
    assert_counts(expected, basis)
    for number in itertools.count(1, stride):
        clear_caches()
        scope = CayleyScope(basis, pack, database())
        try:
            with stopping_at_checkpoint(number):
                scope.auto_search()
        except TimeLimitError:
            assert scope.auto_search().rules_dict == expected.rules_dict, number
            assert scope._ticks == whole._ticks, number
        else:
            break
    assert number > 2 * stride


def test_a_search_goes_on_after_ctrl_c_in_its_bookkeeping():
    files = ("class_db.py", "class_queue.py", "equiv_db.py", "rule_db/base.py")
    for number in itertools.count(1, 37):
        scope = CayleyScope("12", CayleyPack.horizontal_vatter())
        try:
            with ctrl_c_at_line(number, files):
                scope.auto_search()
        except KeyboardInterrupt:
            assert_counts(scope.auto_search(), "12")
        else:
            break
    assert number > 500


@pytest.mark.parametrize(
    "database",
    [RuleDB, RuleDBForgetStrategy, RuleDBForest, lambda: RuleDBForest(reverse=False)],
    ids=["default", "forget", "forest", "forwards"],
)
@pytest.mark.parametrize(
    ("basis", "pack"),
    [
        ("12", CayleyPack.row_and_col_placements(verify_regular=False)),
        ("121_312", CayleyPack.point_placements()),
        ("123_132", CayleyPack.horizontal_insertion_encoding()),
        ("321", CayleyPack.vertical_insertion_encoding().make_fusion()),
    ],
    ids=["rows", "points", "insertion", "fusion"],
)
def test_each_rule_database(database, basis, pack, log):
    assert_counts(CayleyScope(basis, pack, ruledb=database()).auto_search(), basis)
    assert not log.records


def test_the_arguments_of_the_stock_searcher(log):
    classes, queue = ClassDB(CayleyTiling), DefaultQueue(LEFTMOST)
    scope = CayleyScope("112_213", LEFTMOST, RuleDB(), classes, queue, False, False)
    assert_counts(scope.auto_search(status_update=1e-9, perc=5, smallest=True), "112_213")
    assert scope.classdb is classes and scope.classqueue is queue and queue.levels_completed
    assert "CSS status" in log.text


def test_expanding_verified_tilings():
    def expanded(expand_verified):
        pack = LEFTMOST.add_verification(LeftOpen())
        scope = CayleyScope("112_213", pack, expand_verified=expand_verified)
        assert_counts(scope.auto_search(), "112_213")
        verified = {parent for parent, children in scope.ruledb if not children}
        return verified & {parent for parent, children in scope.ruledb if children}

    class LeftOpen(strategies.RegularVerification):
        ignore_parent = False

    assert expanded(True) and not expanded(False)


def test_the_smallest_choice_beats_the_greedy_one():
    rules = {0: {(1,), (5, 6, 7, 8, 9)}, **{n: {()} for n in range(5, 10)}}
    rules.update({1: {(10,)}, **{n: {(n + 1,)} for n in range(10, 20)}, 20: {()}})
    assert len(greedy := _small_choice(rules, 0)) == 13
    assert sorted(_smallest_choice(rules, greedy)) == [0, 5, 6, 7, 8, 9]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ruledb": "forest"}, "rule database"),
        ({"ruledb": RuleDBForest}, "rule database"),
        ({"classdb": {}}, "ClassDB"),
        ({"classqueue": []}, "queue"),
        ({"ruledb": CayleyScope("12", LEFTMOST).ruledb}, "another searcher"),
    ],
)
def test_bad_parts(options, message):
    with pytest.raises(InvalidInputError, match=message):
        CayleyScope("12", LEFTMOST, **options)


@pytest.mark.parametrize("name", ["status_update", "perc", "max_work", "max_classes"])
def test_bad_options(name):
    with pytest.raises(InvalidInputError, match=name):
        CayleyScope("12", LEFTMOST).auto_search(**{name: -1})


def test_work_can_be_capped_and_a_scope_pickled():
    scope = CayleyScope("112_213", LEFTMOST)
    with pytest.raises(NoAnswerError, match="found no specification"):
        scope.auto_search(max_work=5)
    assert 5 <= scope.work < 15
    copy = pickle.loads(pickle.dumps(scope))
    assert copy == scope
    assert copy.auto_search() == CayleyScope("112_213", LEFTMOST).auto_search()


def test_threads_share_a_scope_and_the_tables():
    expected = CayleyScope("112_213", LEFTMOST).auto_search()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        clear_caches()
        shared = CayleyScope("112_213", LEFTMOST)
        scopes = [shared, CayleyScope("112_213", LEFTMOST)] * 3
        with ThreadPoolExecutor(6) as pool:
            assert list(pool.map(CayleyScope.auto_search, scopes)) == [expected] * 6
    finally:
        sys.setswitchinterval(interval)
    assert shared.work == scopes[1].work


def test_a_dropped_specification_leaves_no_terms_behind(only_new_garbage):
    stored = CayleyScope("112_213", LEFTMOST).auto_search().to_jsonable()
    gc.collect()
    before = len(TermsCache.ALL_CACHES)
    specification = CayleySpecification.from_dict(stored)
    assert len(TermsCache.ALL_CACHES) > before
    del specification
    gc.collect()
    assert len(TermsCache.ALL_CACHES) == before


@pytest.mark.parametrize("finder", [ParallelSpecFinder, EqPathParallelSpecFinder])
def test_a_bijection_between_wilf_equivalent_classes(finder):
    highest = CayleyPack.point_placements(directions=["up"], verify_regular=False)
    scopes = CayleyScope("112_213", LEFTMOST), CayleyScope("121_132", highest)
    bijection = Bijection.construct(*finder(*scopes).find())
    for size in range(6):
        members = brute_force.members("112_213", size)
        words = [GriddedCayleyPerm.single_cell(member, (0, 0)) for member in members]
        images = list(map(bijection.map, words))
        assert sorted(image.patt for image in images) == brute_force.members("121_132", size)
        assert list(map(bijection.inverse_map, images)) == words
