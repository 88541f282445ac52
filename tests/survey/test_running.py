import csv
import io
import json
import os
import signal
import sys
import threading

import psutil
import pytest

import cayley_tilings
from cayley_tilings import InvalidInputError, SurveyResults, run_survey
from cayley_tilings.survey.reading.basis_file import read_bases
from cayley_tilings.survey.reporting.exports import OPENINGS
from cayley_tilings.survey.running import isolation, worker
from cayley_tilings.survey.running.worker import Task
from tests import brute_force
from tests.reference import DATA
from tests.survey.helpers import (
    EASY,
    ENDLESS,
    UNPROVED,
    counting_children,
    gone,
    lines,
    posix,
    start,
    statuses,
    wait_for,
)

BY_SEARCH = "231_1221"


def test_records_are_those_of_count(cli, path, monkeypatch):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO(b"123,132\n321,312\n211,312\n112\n"))
    )
    status, out, _ = cli("survey", "-o", path, "-n", "6", "--search", "60")
    assert (status, out.splitlines()[0]) == (0, "classes: 3")
    for record in lines(path):
        counted = json.loads(cli("count", *record["basis"], "-n", "6", "--json").out)
        assert {**record, "seconds": 0} == {**record, **counted, "seconds": 0}
        assert record["terms"] == brute_force.terms("_".join(record["basis"]), 6)


@pytest.mark.usefixtures("in_process")
@pytest.mark.usefixtures("without_grammars")
def test_proved_wilf_classes_are_kept_apart_from_agreeing_terms(path):
    bases = [*EASY, "112_212_213", "121_132_212", "211_312", "112", "121"]
    results = run_survey([*bases, "111_112", "112_122", "112_212"], path, n=3, search=5)

    def named(groups):
        return sorted(sorted(statuses(group)) for group in groups if len(group) > 1)

    assert named(results.wilf_classes()) == [["112_212_213", "121_132_212"], ["123_132", "132_312"]]
    assert ["112", "121"] in named(results.wilf_classes(recurrences=True))
    (agreeing,) = named(results.agreeing_classes())  # To size 3 they all end in 11.
    assert {"111_112", "112_122", "123_132"} <= set(agreeing)


@pytest.mark.parametrize("cut", [0, 10, -1, -2, -200, None])
@pytest.mark.usefixtures("in_process")
def test_resuming_after_a_torn_write(path, cut):
    run_survey(EASY, path, workers=1)
    whole = path.read_bytes()
    path.write_bytes(whole + b"\0\0\0" if cut is None else whole[:cut])
    run_survey(EASY, path, workers=1)
    assert sorted("_".join(record["basis"]) for record in lines(path)) == sorted(EASY)
    assert path.read_bytes().startswith(whole[:cut].rpartition(b"\n")[0])


@pytest.mark.usefixtures("in_process")
def test_other_settings_and_other_files_are_refused_and_left_alone(path, tmp_path):
    run_survey(EASY[:2], path)
    before = path.read_bytes()
    for bases, options in ((EASY, {"n": 9}), (EASY, {"family": "rgf"}), (EASY[2:], {})):
        with pytest.raises(InvalidInputError, match="other settings"):
            run_survey(bases, path, **options)
    assert path.read_bytes() == before
    assert len(run_survey(EASY, path)) == 5
    header, *records = before.splitlines(keepends=True)
    for content, cause in (
        (b"my thesis", "not the results"),
        (b'{"a": 1}\n', "not the results"),
        (header.replace(b'"version": 3', b'"version": 9'), "version 9"),
        (header + b"oops\n" + records[0], "line 2, is damaged"),
        (header + records[0].replace(b'"terms"', b'"x"'), "line 2.*terms"),
    ):
        path.write_bytes(content)
        with pytest.raises(InvalidInputError, match=cause):
            run_survey(EASY, path)
        assert path.read_bytes() == content


def test_a_bad_line_stops_it_before_any_work(cli, path, tmp_path):
    (tmp_path / "bases.txt").write_text("123,132\n135\n")
    status, _, err = cli("survey", tmp_path / "bases.txt", "-o", path)
    assert status == 2 and "line 2" in err and not path.exists()


def test_limits_are_recorded_and_a_retry_replaces_them(path):
    bases = ["1243_4321", "123_132"]
    assert statuses(run_survey(bases, path, memory=1)) == dict.fromkeys(bases, "memory")
    assert statuses(run_survey(bases, path)) == dict.fromkeys(bases, "memory")
    results = run_survey(bases, path, retry=True, timeout=0.6)
    assert statuses(results)["1243_4321"] == "timeout"
    assert results[1]["terms"][:4] == [1, 1, 3, 13]
    assert run_survey(bases, path, retry=True, memory=1)[1]["terms"] == results[1]["terms"]
    assert statuses(run_survey(bases, path, retry=True)) == dict.fromkeys(bases, "done")
    assert len(lines(path)) == 2
    assert os.listdir(path.parent) == [path.name]


def test_a_dead_worker_costs_one_class(path):
    threading.Thread(target=lambda: wait_for(counting_children)[0].kill()).start()
    results = run_survey([ENDLESS, *EASY], path, workers=1)
    assert statuses(results) == {ENDLESS: "crashed", **dict.fromkeys(EASY, "done")}


@posix
def test_a_frozen_worker_is_killed(monkeypatch):
    monkeypatch.setattr(isolation, "_GRACE_SECONDS", 0)
    child = isolation._Child()
    child._watched.suspend()
    assert child.solve(Task(["12"], "cayley", 5, 0, 0.3, None))["status"] == "timeout"
    assert not child.is_alive()


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_stopped_run_frees_the_file_and_its_workers_and_resumes(path, tmp_path, name):
    bases = [*EASY[:2], ENDLESS, *EASY[2:]]
    (tmp_path / "bases").write_text("\n".join(bases))
    with start(path, tmp_path / "bases", "-j", "1") as run:
        wait_for(lambda: path.exists() and path.read_text().count("\n") == 3)
        workers = psutil.Process(run.pid).children()
        with pytest.raises(InvalidInputError, match="in use by another run"):
            run_survey(bases, path)
        run.send_signal(getattr(signal, name))
        assert run.wait() == (130 if name == "SIGINT" else -9)
        assert "Traceback" not in run.stderr.read()

    assert workers and wait_for(lambda: all(map(gone, workers)))
    kept = path.read_bytes()
    run_survey(bases, path, timeout=1)
    assert path.read_bytes().startswith(kept) and len(lines(path)) == 6


@posix
def test_a_full_disk(path):
    import resource

    options = ("--shape", "3,3", "--regular-only")
    with start(
        path, *options, before=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))
    ) as run:
        assert run.wait() == 3
        assert "the same command resumes" in run.stderr.read()
    assert 0 < len(lines(path)) < 5
    with start(path, *options) as run:
        assert run.wait() == 0
    assert sorted(statuses(lines(path))) == sorted(EASY) and len(lines(path)) == 5


@pytest.mark.usefixtures("in_process")
def test_a_search_that_ends_without_a_proof_is_done(path, cli):
    for limits in ({"search": 0.01}, {"search": 1000, "timeout": 1}):
        (record,) = results = run_survey([UNPROVED], path, n=5, **limits)
        assert (record["status"], record["proof"]) == ("done", None)
        assert record["terms"] == brute_force.terms(UNPROVED, 5)
        assert record["cut_short"] == ("timeout" in limits) == ("cut short" in str(results))
    assert "no proof found by this program: 1" in cli("report", path).out


def test_terms_outlive_a_search_that_kills_its_process(path):
    threading.Thread(target=lambda: wait_for(counting_children)[0].kill()).start()
    (record,) = run_survey([UNPROVED], path, n=4, search=1000)
    assert (record["status"], record["terms"]) == ("crashed", brute_force.terms(UNPROVED, 4))


@pytest.fixture
def solved(monkeypatch):
    """The classes that are handed to a process."""
    bases, run = [], isolation.run

    def noting(task, unwanted):
        bases.append("_".join(task.basis) + " guess" * bool(task.known))
        return run(task, unwanted)

    monkeypatch.setattr(isolation, "run", noting)
    return bases


@pytest.mark.usefixtures("without_grammars")
def test_only_classes_without_a_formula_are_continued(path, solved, monkeypatch):
    bases = ["123_132", UNPROVED]

    def redone(**options):
        solved.clear()
        results = run_survey(bases, path, n=5, workers=1, **options)
        assert len(lines(path)) == 2 and "unfinished" not in str(results)
        return solved

    assert redone(search=0) == bases
    assert redone(search=0.01) == [UNPROVED]
    assert redone(search=0.01) == redone(search=0) == redone(search=0, retry=True) == []
    assert redone(search=0, guess=True) == [f"{UNPROVED} guess"]
    assert redone(search=0, guess=True) == []
    monkeypatch.setattr(cayley_tilings, "__version__", "99.0")
    assert redone(search=0, memory=1) == [UNPROVED]
    kept = lines(path)[-1]
    assert kept["status"] == "done" and kept["conjecture"] and len(kept["terms"]) == 6


@pytest.mark.usefixtures("in_process")
def test_a_longer_search_finds_more(path, without_grammars):
    assert run_survey([BY_SEARCH], path, search=0)[0]["proof"] is None
    assert run_survey([BY_SEARCH], path, search=1)[0]["proof"]


def test_a_survey_of_version_1_is_migrated_and_continued(path, solved):
    header, *old = map(json.loads, (DATA / "stored" / "survey-1.jsonl").read_text().splitlines())
    old[0]["status"] = "timeout"  # As that release marked a search that had ended.
    old[1].update(status="timeout", terms=[1, 1])
    path.write_text("".join(json.dumps(line) + "\n" for line in (header, *old)))
    opened = {tuple(record["basis"]): record for record in SurveyResults.load(path)}
    old[0]["status"] = "done"
    assert all(opened[tuple(record["basis"])].items() >= record.items() for record in old)
    proofs = [opened[tuple(record["basis"])]["proof"] for record in old]
    assert proofs == [None, None, *["automaton"] * 2, *["specification"] * 2, "automaton"]

    results = run_survey([record["basis"] for record in old], path, workers=1)
    assert solved == ["112", "121"] and not results.failures()
    assert json.loads(path.read_text().partition("\n")[0])["version"] == 3
    assert all(r == opened[tuple(r["basis"])] for r in results if len(r["basis"]) > 1)


@pytest.mark.usefixtures("in_process")
def test_a_report_says_what_is_left(path, cli, tmp_path):
    run_survey([*EASY, UNPROVED], path, n=4, search=0, workers=1)
    assert "unfinished" not in cli("report", path).out
    header, _, *records = path.read_text().splitlines(keepends=True)
    path.write_text(
        header.replace('"search_seconds": 0.0', '"search_seconds": 9') + "".join(records)
    )
    out = cli("report", path, "--html", tmp_path / "h", "--latex", tmp_path / "l").out
    for text in (out, (tmp_path / "h").read_text(), (tmp_path / "l").read_text()):
        assert "unfinished: 1 of 6 classes have not been run, and 1 without a proof" in text


@pytest.mark.usefixtures("in_process")
def test_the_family_of_an_export_is_heeded(cli, path, tmp_path):
    (record,) = results = run_survey(["1212_1221"], path, family="rgf", search=0)
    for kind in ("csv", "latex"):
        (tmp_path / kind).write_text(getattr(results, f"to_{kind}")())
        again = ("survey", tmp_path / kind, "--search", "0", "-o", tmp_path / f"{kind}.jsonl")
        status, _, err = cli(*again, "--family", "cayley")
        assert status == 2 and "names the family rgf" in err
        assert cli(*again).status == 0
        assert lines(again[-1])[0]["terms"] == record["terms"]


@pytest.mark.usefixtures("in_process")
def test_other_columns_and_merged_bases_reach_every_export(cli, path, tmp_path):
    def exported(table):
        (tmp_path / "in").write_text(table)
        assert cli("survey", tmp_path / "in", "-o", path).status == 0
        return SurveyResults.load(path)

    exported('basis,note\n"123,132",draft\n"321,312",mirror\n"123,321",\n')
    exported('basis,note\n"123,132",=first\n"321,312",mirror\n"123,321",\n')
    results = exported("123,132\n123,321\n")
    merged, alone = csv.DictReader(results.to_csv().splitlines())
    assert merged["given_as"] == "Av(123, 132); Av(312, 321)"
    assert (merged["note (given)"], alone["given_as"]) == ("'=first; mirror", "")
    for text in (results.to_latex(), results.to_html()):
        assert "Av(312, 321)" in text and "mirror" in text and "draft" not in text


@pytest.mark.usefixtures("in_process")
def test_conjectures_are_stored_and_prove_nothing(path):
    results = run_survey(["111", "112", "121", "123"], path, n=14, search=0, guess=True)
    assert results[0]["conjecture"]["brief"] == "conjecture: E(x) = 2/(2 - 2x - x^2)"
    assert results[1]["conjecture"]["proved"] is False and results[0]["induction"] is None
    assert results.wilf_classes(recurrences=True) == [[results[3]]]

    results = run_survey(["111", "112", "121", "123"], path, n=14, guess=True)
    stored = results[0]["conjecture"]
    assert stored["recurrence"] is stored["exponential_generating_function"] is None
    assert stored["growth"]["rate"] == pytest.approx(1 / (3**0.5 - 1))  # The pole of its function.
    assert results.wilf_classes() == [[results[3]]] and results[3]["conjecture"] is None
    assert results[3]["recurrence"].startswith("(n + 1)a(n) = 3(3n - 1)a(n-1) - ")
    assert "n^(-3/2)" in results[3]["asymptotics"]


@pytest.mark.parametrize(("family", "classes"), [("cayley", 3), ("modified", 4)])
@pytest.mark.usefixtures("in_process")
def test_vincular_patterns_and_modified_ascent_sequences(path, family, classes, overfull):
    results = run_survey(["1-23", "32-1", "<11>", "123, <11>"], path, family=family, n=5, search=0)
    assert len(results) == classes and not results.failures()
    for record in results:
        assert record["terms"] == cayley_tilings.Av(record["basis"], family).enumeration(5)
    assert read_bases(results.to_csv().encode(), "f", len).family == family
    assert r"$1\underline{23}$" in results.to_latex() and overfull(results.to_latex()) == []
    assert "1<23>" not in results.to_html() + results._repr_html_()


def test_a_fault_in_a_class_is_recorded_with_its_cause(monkeypatch):
    monkeypatch.setattr(worker.Summary, "find_function", lambda *_: 1 / 0)
    record = worker._solve(Task(["11", "12"], "cayley", 2, 0, 60, None))
    assert (record["status"], record["terms"]) == ("crashed", [1, 1, 1])
    assert record["note"] == "ZeroDivisionError: division by zero"


@pytest.mark.parametrize("kind", ["html", "csv", "latex"])
@pytest.mark.usefixtures("in_process")
def test_an_export_needs_no_results_file(cli, tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    status, out, err = cli("survey", "--shape", "2", "-j", 1, f"--{kind}", "export")
    assert status == 0 and "classes: 2" in out and "without -o" in err
    assert [file.name for file in tmp_path.iterdir()] == ["export"]
    assert (tmp_path / "export").read_text("utf-8").startswith(OPENINGS[kind])
    assert cli("survey", "--shape", "2").status == 2


@pytest.mark.usefixtures("in_process")
def test_bases_may_name_their_family(tmp_path):
    (record,) = run_survey(["I_n(000, 011)"], tmp_path / "named.jsonl", n=4, workers=1)
    assert (record["family"], record["terms"]) == ("inversion", [1, 1, 2, 4, 8])
    with pytest.raises(InvalidInputError, match="basis 2 is of the family cayley"):
        run_survey(["I_n(000, 011)", "123"], tmp_path / "mixed.jsonl")
