"""The choice of method: the same answers from any thread, under any clock, and within any limit."""

import inspect
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest

from cayley_tilings import (
    Av,
    CayleyPack,
    InvalidInputError,
    NoAnswerError,
    TimeLimitError,
    run_survey,
)
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.summary import Summary
from tests import brute_force
from tests.reference import HARE


@pytest.fixture
def busy_threads():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(4) as pool:
        yield pool
    sys.setswitchinterval(before)


def test_two_threads_count_one_class(busy_threads):
    av = Av("1324")
    assert list(busy_threads.map(av.count, [12, 13])) == [3266662000, 35745545040]
    assert av.enumeration(13)[12:] == [3266662000, 35745545040]


@pytest.mark.parametrize("basis", [HARE, "1234_2143", "123", "112", "231", "1324", "1-23"])
def test_threads_get_what_one_thread_gets(basis, busy_threads):
    large = 13 if basis in ("1324", "1-23") else 32
    questions = [
        lambda av: av.enumeration(large),
        lambda av: av.count(large - 1),
        lambda av: list(islice(av.terms(), 10)),
        lambda av: av.triangle(13),
        lambda av: av.random(large, seed=1),
        lambda av: av.random(7, seed=2),
        lambda av: av.unrank(9, 1000),
        lambda av: av.rank(next(av.of_length(8))),
    ]
    shared = Av(basis)
    together = list(busy_threads.map(lambda ask: ask(shared), questions * 2))
    assert together == [ask(Av(basis)) for ask in questions] * 2


def test_threads_share_the_tables_of_the_steps(busy_threads):
    bases = ["1342_2413", "2431_3142", "1423_3241", "2314_4132", "1213_2131", "3121_1332"]
    found = busy_threads.map(lambda basis: Av(basis).enumeration(6), bases)
    assert list(found) == [brute_force.terms(basis, 6) for basis in bases]


@pytest.mark.parametrize("basis", ["1234_2143", "123", "231", "112"])
def test_a_slow_clock_changes_nothing(basis, monkeypatch):
    def answers():
        summary = Summary(Av(basis))
        list(summary.terms(14))
        summary.find_function(5)
        return {**summary.data, "seconds": None}, Av(basis).random(40, seed=3)

    expected, minutes = answers(), count(int(time.monotonic()), 60)
    monkeypatch.setattr("cayley_tilings.support.budget._check_memory", lambda *_: None)
    monkeypatch.setattr("cayley_tilings.support.budget._next_memory_check", 0)
    monkeypatch.setattr(time, "monotonic", lambda: next(minutes))
    assert answers() == expected


@pytest.mark.usefixtures("without_grammars")
def test_a_sample_does_not_use_a_proof_that_more_effort_found():
    used = Av("1213_321")
    used.counter_automaton()
    assert used.random(14, seed=1) == Av("1213_321").random(14, seed=1)


@pytest.mark.parametrize(
    ("basis", "method", "counters", "has_function"),
    [
        ("123", "counter automaton", 1, True),
        ("112", "counter automaton", 1, False),
        ("132", "counter automaton", 2, True),
        ("132_1212", "specification", None, True),
        ("112_2121", "tracked specification", None, False),
        ("1324", "merged states", None, False),
    ],
)
@pytest.mark.usefixtures("without_grammars")
def test_records_name_the_proof(basis, method, counters, has_function):
    summary = Summary(Av(basis))
    summary.find_function(1.5 if basis != "1324" else 0.1)
    data = summary.data
    assert (data["method"], data["counters"], data["status"]) == (method, counters, "done")
    assert (data["minimal_polynomial"] is not None) == has_function != bool(data["note"])


LONG = Av("13524_246135")
MEMBER = tuple(range(40))
CALLS = {
    "count": [40],
    "enumeration": [40],
    "terms": [],
    "triangle": [40],
    "count_words": [40, 30],
    "of_length": [40],
    "up_to_length": [40],
    "rank": [MEMBER],
    "unrank": [40, 0],
    "random": [40],
    "heatmap": [40],
    "guess": [40],
    "distribution": ["descents", 40],
    "counter_automaton": [],
    "specification": [],
    **{
        name: []
        for name in ("generating_function", "minimal_polynomial", "recurrence", "closed_form")
    },
    "growth_rate": [],
    "asymptotics": [],
}
INSTANT = {"is_finite", "regular_encodings", "missed_juxtapositions", "witness"}


@pytest.mark.parametrize("name", CALLS)
def test_a_timeout_stops_the_method(name):
    with pytest.raises(TimeLimitError):
        answer = getattr(Av(LONG.basis), name)(*CALLS[name], timeout=0.05)
        for _ in answer:
            pass


def test_every_method_that_can_run_long_takes_a_timeout():
    for name, method in inspect.getmembers(Av, inspect.isfunction):
        if not name.startswith("_") and name not in INSTANT:
            assert "timeout" in inspect.signature(method).parameters, name
    with pytest.raises(InvalidInputError, match="positive"):
        Av("12").terms(timeout=0)


@pytest.mark.usefixtures("without_grammars")
def test_a_brief_search_comes_before_a_long_race_for_counters():
    av = Av("123_1212")
    av.generating_function(timeout=1000)
    (counters,) = av._counting().offering(Gives.TRANSLATION_TO_RULES)
    assert av._counting().proof.name == "specification" and counters.work < 1000


def test_a_search_out_of_time_is_also_no_answer():
    with pytest.raises(NoAnswerError, match="time limit") as stop:
        Av("1324").generating_function(timeout=0.05)
    assert isinstance(stop.value, TimeLimitError)


@pytest.mark.parametrize("patterns", [("123", "321"), ("123", "321", "11"), ((0, 1), (1, 0))])
def test_patterns_as_separate_arguments(patterns):
    with pytest.raises(InvalidInputError, match=r"as in Av\('123, 321'\)"):
        Av(*patterns)


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
@pytest.mark.parametrize(
    ("kilobytes", "arguments", "status"),
    [
        (250_000, f"sample {HARE} -n 25000", 0),
        (250_000, "count 123456 -n 40", 3),
    ],
)
def test_a_limit_on_address_space_is_respected(kilobytes, arguments, status):
    command = f"ulimit -v {kilobytes}; exec {sys.executable} -m cayley_tilings {arguments}"
    done = subprocess.run(["bash", "-c", command], capture_output=True, text=True, check=False)
    assert done.returncode == status and "Traceback" not in done.stderr
    assert not status or "memory" in done.stderr


def test_a_fused_insertion_encoding_gets_a_fixed_amount_of_work(monkeypatch):
    monkeypatch.setattr("cayley_tilings.methods.requested.search_work", lambda: 100)
    pack = CayleyPack.horizontal_insertion_encoding().make_fusion()
    for av in (Av("1324"), Av("123123", "matching")):
        with pytest.raises(NoAnswerError, match="no specification"):
            av.specification(pack)


def test_undecided_classes_are_not_called_irregular(tmp_path, in_process):
    assert "Regular encodings: undecided" in Av("123", "modified")._repr_html_()
    results = run_survey(
        ["123", "221"], tmp_path / "r.jsonl", family="modified", regular_only=True, workers=1
    )
    assert [record["generating_function"] for record in results] == ["(1 - x)/(1 - 2*x)"]


@pytest.mark.parametrize("space", [" ", "~", "\\ "])
def test_a_space_beside_an_underline_is_refused(space):
    for text in (rf"\underline{{12}}{space}\underline{{21}}", rf"12{space}\underline{{21}}"):
        with pytest.raises(InvalidInputError, match="one pattern or two"):
            Av(text)
    assert len(Av(r"\underline{12}, \underline{21}").basis) == 2
