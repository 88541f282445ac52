import itertools
import json
import math
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleySpecification,
    CayleyTiling,
    NoAnswerError,
    TimeLimitError,
)
from cayley_tilings.methods import requested, search
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.methods.search import Schedule, by_pack
from cayley_tilings.searching import directed
from tests import brute_force
from tests.strategies.interruptions import clear_caches, ctrl_c_at_line, stopping_at_checkpoint


def schedule(basis, family="cayley", **options):
    return Schedule(Av(basis, family).basis, family, **options)


def assert_right(specification, basis, family="cayley"):
    counted = [specification.count_objects_of_size(n) for n in range(7)]
    assert counted == brute_force.terms(basis, 6, family)
    members = brute_force.members(basis, 4, family)
    assert sorted(g.patt for g in specification.generate_objects_of_size(4)) == members


@pytest.mark.parametrize(
    ("basis", "family", "work"),
    [
        ("132_2213", "cayley", 400),
        ("312_1132", "cayley", 400),
        ("132_1112", "cayley", 200),
        ("132_1221", "cayley", 200),
        ("123_2413", "cayley", 1000),
        ("1212", "rgf", 50),
        ("1212", "matching", 50),
    ],
)
def test_algebraic_classes_are_found_without_tracking(basis, family, work):
    found = schedule(basis, family).advance(work)
    assert_right(found, basis, family)
    assert not any(rule.comb_class.tracked for rule in found)
    assert found.random_sample_object_of_size(30, seed=1).patt in Av(basis, family)


@pytest.mark.parametrize(
    ("basis", "family"), [("123_1212", "cayley"), ("112_2132", "cayley"), ("1221", "rgf")]
)
def test_classes_that_need_fusion(basis, family):
    found = schedule(basis, family).advance(2000)
    assert any(rule.comb_class.tracked for rule in found)
    assert_right(found, basis, family)
    assert found.random_sample_object_of_size(12, seed=1).patt in Av(basis, family)
    assert CayleySpecification.from_dict(json.loads(json.dumps(found.to_jsonable()))) == found
    assert schedule(basis, family, fusion=False).advance(300) is None


@settings(max_examples=6, derandomize=True, deadline=None)
@given(
    st.sampled_from(["132", "231", "213", "312", "112", "121"]),
    st.lists(st.sampled_from(brute_force.members("11111", 4)), min_size=1, max_size=2),
)
def test_whatever_is_found_is_right(short, longer):
    basis = "_".join([short, *("".join(str(v + 1) for v in word) for word in longer)])
    found = schedule(basis).advance(3000 if len(set(short)) == 3 else 150)
    if found is not None or len(set(short)) == 3:
        assert_right(found, basis)


def test_the_empty_class():
    assert schedule([()]).advance(1).get_genf() == 0


@pytest.mark.parametrize("basis", ["132_2131", "112_2132"])
def test_slices_stops_and_caches_change_nothing(basis):
    whole = schedule(basis)
    expected = whole.advance(math.inf).to_jsonable()
    for size in (0.3, 7):
        clear_caches()
        sliced = schedule(basis)
        found = next(filter(None, map(sliced.advance, itertools.repeat(size))))
        assert (found.to_jsonable(), sliced.work) == (expected, whole.work)
    clear_caches()
    stopped, found = schedule(basis), None
    for number in itertools.count(1):
        try:
            with stopping_at_checkpoint(1 + 1.1**number):
                found = stopped.advance(math.inf)
            break
        except TimeLimitError:
            pass
    assert number > 10
    assert (found.to_jsonable(), stopped.work) == (expected, whole.work)


def test_ctrl_c_anywhere_changes_nothing():
    whole = schedule("1212", "rgf")
    expected = whole.advance(math.inf).to_jsonable()
    for number in itertools.count(1, 151):
        stopped = schedule("1212", "rgf")
        try:
            with ctrl_c_at_line(number, ("directed.py", "work.py")):
                stopped.advance(math.inf)
        except KeyboardInterrupt:
            assert (stopped.advance(math.inf).to_jsonable(), stopped.work) == (expected, whole.work)
        else:
            break
    assert number > 1000


def test_threads_share_a_schedule():
    whole, shared = schedule("132_1221"), schedule("132_1221")
    expected = whole.advance(math.inf)
    with ThreadPoolExecutor(4) as pool:
        found = list(filter(None, pool.map(shared.advance, [5] * 40)))
    assert found[0] == expected and shared.work == whole.work


def test_a_schedule_keeps_to_its_work_and_gives_up(monkeypatch):
    monkeypatch.setattr(search, "MOST_WORK", 200)
    hopeless = schedule("1324")
    assert hopeless.advance(100) is None
    assert 100 <= hopeless.work < 130 and not hopeless.exhausted
    assert hopeless.advance(math.inf) is None
    assert hopeless.work < 230 and hopeless.exhausted
    assert "Av(1324); tried placements on up to 3 cells" in hopeless.tried()


def test_tracked_leaves_are_charged_and_counted_together():
    brief = schedule("1123_2311")
    assert brief.advance(2500) is None  # The rules are found by now, but not those of the leaves.
    found = brief.advance(BRIEF_SEARCH - 2500)
    assert_right(found, "1123_2311")
    assert len(found._rules.rules) < 2500
    assert found.random_sample_object_of_size(10, seed=1).patt in Av("1123_2311")


def test_a_long_test_for_emptiness_is_paused_and_charged_whatever_is_cached(monkeypatch):
    usual = schedule("132_1221")
    expected = usual.advance(math.inf)
    monkeypatch.setattr(directed, "_FIRST_WORDS", 1)
    warm, cold = schedule("132_1221"), schedule("132_1221")
    assert warm.advance(math.inf) == expected
    clear_caches()
    assert cold.advance(math.inf) == expected
    assert cold._ticks == warm._ticks > usual._ticks


def test_fusion_tries_the_mirror_images():
    found = requested.with_fusion(Av("123")._counting())
    assert found.root == CayleyTiling.from_string("123") and found.number_of_rules() < 20
    assert found._function.coefficient(7) == brute_force.terms("123", 7)[7]
    assert_right(CayleySpecification.from_dict(found.to_jsonable()), "123")


def test_factorial_growth_leaves_nothing_to_try_without_fusion():
    hopeless = schedule("112", fusion=False)
    assert hopeless.advance(1) is None and hopeless.exhausted


def test_one_pack_keeps_to_its_work():
    with pytest.raises(NoAnswerError, match="point_placements found no specification"):
        by_pack(Av("1324").basis, "cayley", CayleyPack.point_placements(), work=50)


@pytest.mark.parametrize("work", [0, 500], ids=["verified", "spelt out"])
@pytest.mark.parametrize("basis", ["123", "111", "112", "121_213"])
def test_a_counter_automaton_gives_a_specification(basis, work, monkeypatch):
    monkeypatch.setattr(search, "_WORK_FOR_FUSED_SLOTS", work)
    av = Av(basis)
    counters = av._counting().prove(0)
    found = search.by_counters(av.basis, "cayley", counters.variant)
    assert (found.number_of_rules() > 1) == bool(work) or counters.is_solvable()
    assert found.has_generating_function() or not counters.is_solvable()
    assert_right(CayleySpecification.from_dict(found.to_jsonable()), basis)
