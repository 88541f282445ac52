"""The checker's report, its exit statuses, and the script that a referee gets."""

import ast
import copy
import io
import json
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from random import Random

import pytest

from cayley_tilings import Av, NoAnswerError, checker
from cayley_tilings.checker.report import STEPS
from cayley_tilings.methods.by_alphabet import ByAlphabet
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.by_search import BySearch
from cayley_tilings.methods.by_stacks import ByStacks
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.patterns import equivalences
from tests.proving.formula_edits import places
from tests.proving.test_certified_formulas import (
    BELL,
    EMPTY_MOVES,
    LUMPED,
    by_induction,
    certificate_of,
)
from tests.reference import DATA, HARE

SAMPLE = DATA / "stored" / "certificate-1.json"


def rejection(data):
    with pytest.raises(checker.Rejected) as caught:
        checker.check(data)
    return caught.value.status, str(caught.value)


def test_the_report_says_what_is_not_proved():
    def parts(data):
        return checker.check(data).split("Not checked:")

    hare = "function is (1 - 4x + 4x^2 - 2x^3)/(1 - 5x + 6x^2 - 4x^3)"
    assert hare in parts(certificate_of(HARE))[0]
    for basis in ("123", "132, 231", "112"):
        data = dict(certificate_of(basis))
        proved, unproved = parts(data)
        assert proved.splitlines()[0].endswith("holds.") and "not prove" not in unproved
        del data["proofs"]
        proved, unproved = parts(data)
        assert "function" not in proved and "function" in unproved and "not prove" in unproved
        assert proved.splitlines()[0].endswith("holds, but its formula is not proved.")
    del data["recurrence"], data["exponential_function"]
    proved, unproved = parts(data)
    assert "function" not in proved and "the file states none" in unproved and "names" in unproved


def test_a_strict_check_needs_every_formula_to_be_proved(cli, tmp_path):
    data, path = copy.deepcopy(certificate_of("112")), tmp_path / "c.json"
    path.write_text(json.dumps(data))
    assert cli("verify", "--strict", path).status == 0
    del data["proofs"]["recurrence"]
    path.write_text(json.dumps(data))
    assert "holds, but some of its formulas are not proved." in cli("verify", path).out
    for file in (path, SAMPLE):
        lenient, strict = cli("verify", file), cli("verify", "--strict", file)
        assert (lenient.status, strict.status) == (0, 1) and strict.out == lenient.out
        assert "does not prove all" in strict.err


def test_the_steps_from_a_related_class_are_said_not_to_be_checked(monkeypatch):
    monkeypatch.setattr(ByAlphabet, "applies", lambda method: False)
    proof = Av("<11>, 123").proof()
    data = proof.certificate()
    assert data["related"]["steps"] == ["flat steps"] and "--strict" not in str(proof)
    proved, unproved = checker.check(data).split("Not checked:")
    assert "of Av(123) in Cayley permutations holds, but the steps from Av(<11>, 123)" in proved
    assert "F satisfies" in proved and "x/(1 + x)" in unproved
    with pytest.raises(checker.NotAllProved):
        checker.check(data, strict=True)
    assert STEPS.keys() == {
        *(equivalences.SYMMETRY, equivalences.FLAT_STEPS, equivalences.LONE_EXTREMES),
        *(equivalences.MONOTONE_PREFIX, equivalences.TWO_VALUED_PREFIX),
    }
    assert rejection({**data, "related": {"basis": [], "steps": ["proved"]}})[0] == 2


def borrowed_proof(patch):
    """That of Av(132), which is given no proof of its own for as long as the patch lasts."""
    own, applies = Av("132").basis, ByCounters.applies
    patch.setattr(BySearch, "applies", lambda method: False)
    patch.setattr(ByStacks, "applies", lambda method: False)
    patch.setattr(ByCounters, "applies", lambda one: applies(one) and one.subject.basis != own)
    proof = Av("132").proof()
    assert "related class" in repr(proof)
    return proof


def test_a_class_that_borrows_its_proof_keeps_its_own_automaton(monkeypatch):
    with monkeypatch.context() as patch:
        proof = borrowed_proof(patch)
    data = proof.certificate()
    assert "related" not in data and data["basis"] == [[1, 3, 2]]
    assert "F satisfies" in checker.check(data, strict=True)


def test_without_an_automaton_it_gets_that_of_its_equivalent(monkeypatch):
    proof = borrowed_proof(monkeypatch)
    report = checker.check(proof.certificate())
    assert "of Av(123) in Cayley permutations holds, but the steps from Av(132)" in report
    monkeypatch.setattr(CounterProof, "offers", lambda proof, wanted: False)
    with pytest.raises(NoAnswerError, match=r"no certificate for Av\(132\)"):
        proof.certificate()


def test_a_symbol_with_too_many_counters_gets_a_verdict():
    data = copy.deepcopy(by_induction(*LUMPED))
    runs, state = list("abcdef"), len(data["states"])
    data["states"].append({"name": "unreached", "runs": runs, "ends": False, "moves": []})
    nothing = [{"pattern": [], "runs": []}]
    data["nodes"].append({"state": state, "runs": runs, "obstructions": nothing, "next": []})
    data["induction"] |= {"relations": [{f"{state}[0;0;0;0;0;0]": "1"}], "lines": [{"later": 0}]}
    status, said = rejection(data)
    assert status == 3 and "at most 5 counters" in said


def test_a_file_has_the_oldest_version_that_holds_it():
    assert certificate_of(HARE)["version"] == 1
    for data in (certificate_of("123"), certificate_of("001, 012", "inversion")):
        assert data["version"] == 2 and rejection({**data, "version": 1})[0] == 2


def test_any_json_for_a_formula_gets_a_verdict():
    random = Random(2)
    junk = [None, -1, 0, 2, 10**30, "", "u", "0", [], [[]], [0], ["1"], {}, {"a": 1}, True, 1.0]
    for sample in (
        certificate_of("1212", "rgf"),
        certificate_of(*BELL),
        by_induction(*EMPTY_MOVES),
    ):
        data = copy.deepcopy(sample)
        own = data.keys() - {"states", "nodes", "basis", "terms"}
        found = [place for key in sorted(own) for place in places(data, key)]
        for holder, key in random.sample(found, min(25, len(found))):
            kept = holder[key]
            holder[key] = random.choice(junk)
            with suppress(checker.Rejected):
                checker.check(data)
            holder[key] = kept
            if isinstance(kept, dict):
                kept["proved"] = True
                assert rejection(data)[0] == 2
                del kept["proved"]
    assert "unknown key 'growth'" in rejection({**data, "growth": 4})[1]


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("version", 3, "version must be 1 or 2, not 3"),
        ("version", 1.0, "version must be 1 or 2, not 1.0"),
        ("terms", [1, "1"], 'whole numbers, not "1"'),
        ("terms", [1, 1.2e21], "whole numbers, not 1.2e+21"),
        ("family", "Cayley", '"ascent"], not "Cayley"'),
        ("family", "\ud800" * 99, "\\ud800\\ud..."),
    ],
    ids=range(6),
)
def test_a_refusal_quotes_the_wrong_value(key, value, reason):
    status, said = rejection({**certificate_of("123"), key: value})
    assert status == 2 and said.endswith(reason)


NO_CERTIFICATES = [
    (b" \n", "is empty"),
    (b"[]", "its format"),
    (b'{"format": "cayley_tilings.automaton", "version": 1}', "its format"),
    (b"7" * 5000, "its format"),
    (b"\xff\x00\xfe", "not JSON"),
    (SAMPLE.read_bytes()[:-9], "not JSON"),
    (SAMPLE.read_bytes() * 2, "not JSON"),
    (b"[" * 10**6, "too deeply"),
    (b'{"terms": [2], ' + SAMPLE.read_bytes()[1:], "'terms' twice"),
    (SAMPLE.read_bytes().replace(b"1516", b"NaN"), "whole numbers"),
]


@pytest.mark.parametrize(("content", "cause"), NO_CERTIFICATES, ids=range(len(NO_CERTIFICATES)))
def test_a_file_that_is_no_certificate(content, cause, cli, tmp_path):
    (tmp_path / "file").write_bytes(content)
    status, out, err = cli("verify", tmp_path / "file")
    assert (status, out) == (2, "") and "not a certificate" in err and cause in err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_the_stored_sample_however_it_is_saved(encoding, cli, monkeypatch):
    content = SAMPLE.read_text().replace("\n", "\r\n").encode(encoding)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    status, out, _ = cli("verify", "-")
    assert status == 0 and "1, 1, 3, 12, 56, 284" in out


def test_the_parts_join_without_a_clash():
    tree = ast.parse(checker.script(), feature_version=(3, 8))  # To say that it is too old.
    names = Counter()
    for statement in tree.body:
        if isinstance(statement, (ast.Import, ast.ImportFrom)):
            module = getattr(statement, "module", statement.names[0].name)
            assert module.partition(".")[0] in sys.stdlib_module_names
            names.update(alias.name for alias in statement.names)
        elif isinstance(statement, (ast.FunctionDef, ast.ClassDef)):
            names[statement.name] += 1
        elif isinstance(statement, (ast.Assign, ast.AnnAssign)):
            stored = (x for x in ast.walk(statement) if isinstance(x, ast.Name))
            names.update(x.id for x in stored if isinstance(x.ctx, ast.Store))
    assert names and [name for name in names if names[name] > 1] == []
    imports = [x for x in ast.walk(tree) if isinstance(x, (ast.Import, ast.ImportFrom))]
    assert all(statement in tree.body for statement in imports)


def test_the_checker_runs_by_itself(cli, tmp_path):
    (tmp_path / "checker.py").write_text(cli("verify", "--checker").out, encoding="ascii")
    (tmp_path / "false.json").write_text(SAMPLE.read_text().replace("1516", "1517"))
    for *options, name, status, text in [
        (SAMPLE, 0, "holds"),
        ("--strict", SAMPLE, 1, "does not prove all"),
        *[("--strict", path, 0, "holds.") for path in SAMPLE.parent.glob("certificate-2*.json")],
        ("false.json", 1, "does not hold: the term of size 6 is 1516"),
        ("absent.json", 2, "cannot read"),
        (".", 2, "cannot read"),
    ]:
        command = [sys.executable, "-I", "-S", "checker.py", *options, name]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == status and text in done.stdout + done.stderr
        assert cli("verify", *options, tmp_path / name).status == status
