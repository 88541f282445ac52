"""Certificates hold, and the checker accepts nothing false."""

import ast
import copy
import io
import json
import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from random import Random

import pytest

from cayley_tilings import Av, NoAnswerError, checker
from cayley_tilings.methods.certifying import certificate
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.proving.certificate import is_covered
from tests import brute_force
from tests.proving import judge
from tests.reference import DATA, HARE

SAMPLE = DATA / "stored" / "certificate-1.json"
CLASSES = [
    (HARE, "cayley", "vertical"),
    ("123, 321", "cayley", "horizontal"),
    ("123", "cayley", None),
    ("132, 213", "cayley", None),
    ("112", "cayley", None),
    ("132, 231", "cayley", None),
    ("1212", "rgf", "horizontal"),
    ("1212", "rgf", "vertical"),
    ("123", "rgf", "vertical"),
    ("1122", "matching", None),
]


@cache
def certificate_of(basis, family="cayley", encoding=None):
    return certificate(Av(basis, family=family)._counting(encoding))


def rejection(data):
    with pytest.raises(checker.Rejected) as caught:
        checker.check(data)
    return caught.value.status, str(caught.value)


def written(words):
    return ", ".join("".join(str(value + 1) for value in word) for word in words)


@pytest.mark.parametrize(
    "case",
    [
        *CLASSES,
        ("1", "cayley", None),
        ("11", "matching", None),
        ((), "rgf", None),
        (((),), "rgf", None),
    ],
    ids=str,
)
def test_certificates_hold_and_are_true(case):
    data = certificate_of(*case)
    assert "holds" in checker.check_file(json.dumps(data).encode())
    assert judge.is_true(data)


def test_a_sample_of_classes():
    random, patterns = Random(1), brute_force.members((), 3)
    cases = [(random.sample(patterns, random.randint(2, 7)), "cayley", None) for _ in range(12)]
    for encoding in ("vertical", "horizontal"):
        partitions = brute_force.members((), 4, "rgf")
        cases += [(random.sample(partitions, 3), "rgf", encoding) for _ in range(4)]
    for basis, family, encoding in cases:
        data = certificate_of(written(basis), family, encoding)
        assert "holds" in checker.check(data)
        assert data["terms"][:6] == brute_force.terms(basis, 5, family)


@pytest.mark.parametrize("basis", ["1234", "2143"])
def test_classes_with_several_counters(basis):
    data = certificate_of(basis)
    assert max(len({*state["runs"]} - {1}) for state in data["states"]) > 1
    assert "holds" in checker.check(data) and judge.is_true(data)


def test_a_class_whose_first_proof_is_a_specification():
    counting = Av("211, 312")._counting()
    assert counting.proof_with(Gives.SPECIFICATION, BRIEF_SEARCH)
    assert counting.proof.name == "specification"
    assert "counter automaton" in checker.check(certificate(counting))


def test_the_states_are_those_that_users_see():
    automaton, states = Av("123").counter_automaton(), certificate_of("123")["states"]
    for number, state in enumerate(states):
        shown = automaton.moves(state["name"] or number)
        assert [(m.kind, m.flag, m.target) for m in shown] == [
            (m["kind"], m["flag"], m["to"]) for m in state["moves"]
        ]
    automaton = Av(HARE).automaton("vertical")
    for number, state in enumerate(certificate_of(*CLASSES[0])["states"]):
        moves = {(m["kind"], m["run"], m["flag"]): m["to"] for m in state["moves"]}
        assert automaton.transitions(state["name"] or number) == moves


@pytest.mark.parametrize("edit", judge.EDITS, ids=lambda edit: edit.__name__)
def test_no_false_edit_is_accepted(edit):
    samples = [certificate_of(*case) for case in CLASSES] * 3
    rejected = 0
    for data in judge.edited_copies(samples, edit):
        try:
            checker.check(data)
        except checker.Rejected:
            rejected += 1
        else:
            assert edit is not judge.change_coefficient and judge.is_true(data), data["basis"]
    assert rejected >= 9


@pytest.mark.parametrize("edit", judge.EDITS, ids=lambda edit: edit.__name__)
def test_the_judge_sees_false_edits(edit):
    random = Random(0)
    edits = (judge.edited(certificate_of("123"), edit, random) for _ in range(30))
    assert any(data and not judge.is_true(data, 4) for data in edits)


def test_a_move_that_is_missing_only_for_long_runs():
    data = copy.deepcopy(certificate_of("1212", "rgf", "horizontal"))
    node = next(node for node in data["nodes"] if node["runs"] == ["a", 1])
    moves = data["states"][node["state"]]["moves"]
    at = next(at for at, move in enumerate(moves) if move["run"] == 2)
    moves[at : at + 1] = [{**moves[at], "when": {"a": value}} for value in range(1, 13)]
    node["next"][at : at + 1] = [node["next"][at]] * 12
    assert judge.is_true(data)
    status, reason = rejection(data)
    assert status == 1 and "a >= 13" in reason and "has no move" in reason


def test_a_function_that_is_wrong_only_beyond_the_stated_terms():
    data = copy.deepcopy(certificate_of(*CLASSES[0]))
    data["function"]["numerator"] += [0] * 40 + [1]
    assert "the function does not give" in rejection(data)[1]
    data["terms"], data["function"] = [1], {"numerator": [1, 1, 3], "denominator": [1]}
    assert "the function does not give" in rejection(data)[1]
    data["function"] = {"numerator": [], "denominator": [0]}
    assert rejection(data)[0] == 2
    assert "involve F" in rejection({**certificate_of("123"), "equation": [[0], [0]]})[1]


def test_the_number_of_states_decides_how_far_a_function_is_compared():
    doubling = {"numerator": [1, -1], "denominator": [1, -2]}
    data = certificate_of("11, 123, 321")
    assert data["terms"][:5] == [1, 1, 2, 4, 4]
    assert "does not give" in rejection({**data, "terms": [1], "function": doubling})[1]


def test_a_target_may_forbid_neither_more_nor_less():
    extra = {"pattern": [1] * 4, "runs": [[1]] * 4}
    for change in (list.clear, lambda rules: rules.append(extra)):
        data = copy.deepcopy(certificate_of(*CLASSES[0]))
        target = next(to for to in data["nodes"][0]["next"] if data["nodes"][to]["runs"])
        change(data["nodes"][target]["obstructions"])
        reason = rejection(data)[1]
        assert "in node 0 " in reason and f"obstructions of node {target} " in reason


def test_a_letter_is_not_dead_if_its_family_needs_more_points_than_slots():
    def is_dead(case, stretches, shapes):
        pieces = [checker.Piece(0, stretch, False) for stretch in stretches]
        return checker.is_dead(checker.read(certificate_of(*case)), pieces, shapes, set())

    assert not is_dead(("1122", "matching"), [""], frozenset())
    # The last three slots must fall, as in 12|3|2|1, so two values first occur in the first.
    partitions, slots = ("123", "rgf", "vertical"), [""] * 4
    falling = frozenset(((1, at, 0), (value, at + 1, 0)) for at in (1, 2) for value in (1, 2))
    falling |= {((0, at, 0),) for at in range(4)}
    assert not is_dead(partitions, slots, falling)
    # If one slot cannot hold both, a stretch still can.
    no_rise = falling | {((1, 0, 0), (2, 0, 0))}
    assert is_dead(partitions, slots, no_rise)
    assert not is_dead(partitions, ["a", *slots[1:]], no_rise)


def test_a_move_accounts_for_every_slot_and_leaves_no_run_empty():
    def fits(*constants):
        target = checker.Node("", ["a", "b"], frozenset(), [], [])
        move = checker.Move(0, "f", 0, {}, 0, [(constant, []) for constant in constants])
        return checker.regrouped([checker.Piece(0, "", False)] * 3, target, move, {}) is not None

    assert fits(1, 2) and not (fits(1, 1) or fits(2, 2) or fits(0, 3))


def test_live_moves_cannot_be_hidden_as_dead_ends():
    data = copy.deepcopy(certificate_of("1122", "matching"))
    assert any(node["state"] is None for node in data["nodes"])
    data["terms"], start = [1], data["nodes"][0]
    hidden = {**data["states"][0]["moves"].pop(), "to": start["next"].pop()}
    start["dead_ends"] = [*start.get("dead_ends", []), hidden]
    assert "wrong state" in rejection(data)[1]


def test_claims_about_slots_and_letters():
    def reason(case, change):
        data = copy.deepcopy(certificate_of(*case))
        data["terms"] = [1]
        data.pop("equation", None), data.pop("function", None)
        change(data)
        return rejection(data)[1]

    def ending(data):
        return next(node for node in data["nodes"] if not node["runs"])

    partitions, nothing = ("1212", "rgf", "horizontal"), {"pattern": [], "runs": []}
    stateless = {"state": None, "runs": [1], "obstructions": [], "next": []}
    unused = {"name": "Z", "runs": [1], "moves": []}
    assert "slots that its move" in reason(partitions, lambda d: d["nodes"][-1].pop("repeating"))
    assert "of new slots" in reason(partitions, lambda d: d["nodes"][0].update(repeating=[1]))
    assert "forbid nothing" in reason(
        partitions, lambda d: ending(d).update(obstructions=[nothing])
    )
    assert "belong to a state" in reason(partitions, lambda d: ending(d).update(state=None))
    assert "has no node" in reason(partitions, lambda d: d["states"].append(unused))
    assert "the runs of state" in reason(partitions, lambda d: d["states"][0].update(runs=["z"]))
    assert "to state 0" in reason(partitions, lambda d: d.update(nodes=[stateless]))
    assert '["identity"]' in reason(partitions, lambda d: d.update(symmetry="reverse"))
    assert '["horizontal"]' in reason(("1122", "matching"), lambda d: d.update(encoding="vertical"))
    assert "no repeating" in reason(CLASSES[0], lambda d: d["nodes"][0].update(repeating=[1]))
    assert "letter of the family" in reason(((), "cayley"), lambda d: d.update(family="rgf"))


def test_the_report_says_what_is_not_proved():
    def parts(basis):
        return checker.check(certificate_of(basis)).split("Not checked:")

    assert "function is (1 - 4x + 4x^2 - 2x^3)/(1 - 5x + 6x^2 - 4x^3)" in parts(HARE)[0]
    for basis in ("123", "132, 231"):
        proved, unproved = parts(basis)
        assert "function" not in proved and "function" in unproved and "not prove" in unproved
        assert proved.splitlines()[0].endswith("holds, but its formula is not proved.")
    assert all(parts(basis)[0].splitlines()[0].endswith("holds.") for basis in (HARE, "112"))
    proved, unproved = parts("112")
    assert "function" not in proved and "the file states none" in unproved and "names" in unproved


def places(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], (dict, list)):
            yield from places(data[key])


def test_any_json_gets_a_verdict():
    random, data = Random(2), copy.deepcopy(certificate_of("1122", "matching"))
    junk = [None, -1, 0, 2, 10**30, "", "a", "before", [], [[]], [0], {}, {"a": 1}]
    for holder, key in list(places(data)):
        kept = holder[key]
        for holder[key] in random.sample(junk, 2):
            with suppress(checker.Rejected):
                checker.check(data)
        # Python takes these for equal to whole numbers.
        for holder[key] in (float(kept), bool(kept)) if isinstance(kept, int) else (1.0,):
            assert rejection(data)[0] == 2, key
        holder[key] = kept
        if isinstance(kept, dict):
            kept["proved"] = True
            assert rejection(data)[0] == 2
            del kept["proved"]
    assert "unknown key 'growth'" in rejection({**data, "growth": 4})[1]


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("version", 2, "version must be 1, not 2"),
        ("version", 1.0, "version must be 1, not 1.0"),
        ("terms", [1, "1"], 'whole numbers, not "1"'),
        ("terms", [1, 1.2e21], "whole numbers, not 1.2e+21"),
        ("family", "Cayley", '"matching"], not "Cayley"'),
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


def test_the_checker_runs_by_itself(cli, tmp_path):
    source = cli("verify", "--checker")[1]
    assert source == Path(checker.__file__).read_text(encoding="ascii")
    for node in ast.walk(ast.parse(source, feature_version=(3, 8))):  # To say that it is too old.
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            name = getattr(node, "module", node.names[0].name)
            assert name.partition(".")[0] in sys.stdlib_module_names
    (tmp_path / "checker.py").write_text(source)
    (tmp_path / "false.json").write_text(SAMPLE.read_text().replace("1516", "1517"))
    for name, status, text in [
        (SAMPLE, 0, "holds"),
        ("false.json", 1, "does not hold: the term of size 6 is 1516"),
        ("absent.json", 2, "cannot read"),
        (".", 2, "cannot read"),
    ]:
        command = [sys.executable, "-I", "-S", "checker.py", name]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == status and text in done.stdout + done.stderr
        assert cli("verify", tmp_path / name)[0] == status


@pytest.mark.parametrize(
    ("basis", "family", "reason"),
    [
        ("1-23", "cayley", "vincular"),
        ("<12>", "rgf", "vincular"),
        ("231, 12@0:2", "cayley", "mesh"),
        ("123", "modified", "modified ascent sequences"),
        ("012", "inversion", "inversion sequences"),
        ("012", "ascent", "ascent sequences"),
    ],
)
def test_classes_that_are_not_covered(basis, family, reason):
    avoiders = Av(basis, family=family)
    assert not is_covered(avoiders.basis, family)
    with pytest.raises(NoAnswerError, match=reason):
        certificate(avoiders._counting())


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["1-23"], "vincular"),
        (["012", "--family", "ascent"], "ascent sequences"),
        (["14352", "--family", "rgf"], "no vertical or horizontal automaton"),
    ],
    ids=str,
)
def test_a_refusal_writes_no_file(arguments, reason, cli, tmp_path):
    status, out, err = cli("prove", *arguments, "--certificate", tmp_path / "c.json")
    assert (status, out) == (3, "") and reason in err and not list(tmp_path.iterdir())


def test_a_class_without_an_automaton():
    assert is_covered(Av("123").basis, "cayley")
    with pytest.raises(NoAnswerError, match="no vertical or horizontal automaton was found"):
        certificate_of("123", "cayley", "horizontal")
    with pytest.raises(NoAnswerError, match="does not cover the alphabet encoding"):
        certificate_of("123", "rgf", "alphabet")
