"""The checker confirms every kind of automaton, and accepts nothing false about one."""

import copy
import json
from contextlib import suppress
from functools import cache
from random import Random

import pytest

from cayley_tilings import Av, NoAnswerError, checker
from cayley_tilings.checker import dead_letters, limits
from cayley_tilings.checker.alphabets import after_closing
from cayley_tilings.checker.claim import READS, SUPPLY, Move, Node, read_claim, title
from cayley_tilings.checker.dead_letters import is_dead
from cayley_tilings.checker.nodes import check_automaton, check_node, regrouped
from cayley_tilings.checker.obstructions import GHOST, Piece, lone_points, minimal
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.states.variants import variants
from cayley_tilings.methods.certifying import certificate, require_coverage
from cayley_tilings.methods.findings import find
from cayley_tilings.methods.method import BRIEF_SEARCH
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.proving.certificate import (
    is_covered,
    of_automaton,
    of_counter_automaton,
    why_not_covered,
)
from tests import brute_force
from tests.proving import judge
from tests.reference import HARE

PAIRS = [(family, encoding) for encoding in READS for family in READS[encoding]]
PLAIN = "without counters"
REGULAR = HARE, "cayley", "vertical", PLAIN
NONCROSSING = "1212", "rgf", "horizontal"
MATCHINGS = "1122", "matching", "horizontal"
ASCENTS = "021", "ascent", "alphabet"
FEW_REPEATS = "000, 011, 101, 110", "inversion", "positions", PLAIN
CLASSES = [
    *(REGULAR, NONCROSSING, MATCHINGS, ASCENTS, FEW_REPEATS),
    ("123, 321", "cayley", "horizontal", PLAIN),
    ("321", "cayley", "vertical"),
    ("132, 213", "cayley", "vertical"),
    ("112", "cayley", "vertical"),
    ("1212", "rgf", "vertical"),
    ("123", "rgf", "vertical"),
    ("221", "modified", "vertical"),
    ("112", "modified", "vertical", PLAIN),
    ("123", "modified", "horizontal"),
    ("213, 231", "cayley", "alphabet"),
    ("1213", "rgf", "alphabet"),
    ("102", "ascent", "alphabet"),
    ("001", "inversion", "alphabet"),
    ("201, 210", "inversion", "alphabet"),
    ("000", "inversion", "positions"),
    ("2-13", "rgf", "alphabet"),
    ("1-23", "cayley", "alphabet"),
    ("<11>, 12-3, 321", "modified", "horizontal"),
]


@cache
def automaton_of(basis, family, encoding, plain=None, work=50_000):
    """The part of a certificate that is about the automaton; None if that does not close."""
    basis = Av(basis, family=family).basis
    ways = variants(basis, family, [encoding])
    if plain:
        found = AutomatonRace(ways[:1]).run()
    else:
        found = CounterRace(entrants(ways), may_be_a_walk=False).run(work)
    write = of_automaton if plain else of_counter_automaton
    return found and json.loads(json.dumps(write(basis, *found)))


def check(data, version=2):
    return check_automaton(read_claim(data, version), lambda: None)


def rejection(data, version=2):
    with pytest.raises(checker.Rejected) as caught:
        check(data, version)
    return caught.value.status, str(caught.value)


def reason(case, change):
    data = copy.deepcopy(automaton_of(*case))
    change(data)
    return rejection(data)[1]


@pytest.mark.parametrize("case", [*CLASSES, ("11", "matching", "horizontal")], ids=str)
def test_automata_hold_and_are_true(case):
    data = automaton_of(*case)
    assert check(data).startswith(f"The {case[2]} ")
    assert judge.is_true(data, 4 if case[1:3] == ("cayley", "alphabet") else 5)


def test_those_classes_use_every_key():
    text = json.dumps([automaton_of(*case) for case in CLASSES])
    keys = "when lengths closes ends supply repeating marked dead_ends apart adjacent"
    assert all(f'"{key}"' in text for key in keys.split())
    assert {case[1:3] for case in CLASSES} == set(PAIRS)
    assert set(PAIRS) == {(name, x) for name in FAMILIES for x in FAMILIES[name].encodings}
    rules = [rule for x in automaton_of("102", *ASCENTS[1:])["nodes"] for rule in x["obstructions"]]
    assert any(len(rule["runs"]) > len(set(rule["pattern"])) for rule in rules)  # A ghost.


@pytest.mark.parametrize("pair", PAIRS, ids=str)
def test_a_sample_of_classes_and_the_smallest(pair):
    random, patterns = Random(str(pair)), brute_force.members((), 3)
    bases = [
        (*random.sample(patterns, 4), random.choice(brute_force.members((), 4))) for _ in "abc"
    ]
    sample = [automaton_of(basis, *pair, work=1000) for basis in [(), *bases]]
    assert any(sample)
    for data in [*filter(None, sample), *(automaton_of(b, *pair) for b in (((),), "1", "11, 21"))]:
        assert check(data) and judge.is_true(data, 4), data["basis"]


@pytest.mark.parametrize(
    "case", [("1234", "cayley", "vertical"), ("102", "inversion", "positions")], ids=str
)
def test_classes_with_several_counters(case):
    data = automaton_of(*case, work=10**6)
    assert max(len({*state["runs"]} - {1}) for state in data["states"]) > 1
    assert check(data) and judge.is_true(data)


def test_adjacent_entries_under_a_symmetry():
    data = automaton_of("1-23", "cayley", "alphabet")
    assert data["symmetry"] == "reverse" and "its reverse, Av(<32>1)" in check(data)
    turned = {**data, "basis": [{"pattern": [3, 2, 1], "adjacent": [2]}], "symmetry": "identity"}
    assert check(turned) and judge.is_true(turned, 3)


def test_a_rise_or_a_fall_is_always_found_between_neighbours():
    for case in [("<21>", "cayley", "horizontal"), ("<12>", "ascent", "alphabet")]:
        assert check(automaton_of(*case)) and judge.is_true(automaton_of(*case), 4)


@pytest.mark.parametrize(
    ("case", "name"),
    [
        (("201, 210", "inversion", "alphabet"), "Av(201, 210) in inversion sequences"),
        (ASCENTS, "Av(021) in ascent sequences"),
        (("2-13", "rgf", "alphabet"), "Av(2<13>) in set partitions"),
        ((((),), "modified", "vertical"), "Av([]) in modified ascent sequences"),
    ],
    ids=str,
)
def test_the_title(case, name):
    assert title(read_claim(automaton_of(*case), 2)) == name


def test_a_class_whose_first_proof_is_a_specification():
    counting = Av("211, 312")._counting()
    assert counting.proof_with(Gives.SPECIFICATION, BRIEF_SEARCH)
    assert counting.proof.name == "specification"
    assert "counter automaton" in checker.check(
        certificate(counting, find(counting, 0).theorem(), counting.proof), strict=True
    )


@pytest.mark.parametrize(
    ("basis", "family"), [("123", "cayley"), ("021", "ascent"), ("000", "inversion")]
)
def test_the_states_with_counters_are_those_that_users_see(basis, family):
    avoiders = Av(basis, family=family)
    automaton = avoiders.counter_automaton()
    states = avoiders._counting().proof.certificate()["states"]
    for number, state in enumerate(states):
        shown = automaton.moves(state["name"] or number)
        assert [(m.kind, m.flag, m.target) for m in shown] == [
            (m["kind"], m["flag"], m["to"]) for m in state["moves"]
        ]


@pytest.mark.parametrize("case", [REGULAR, FEW_REPEATS], ids=str)
def test_the_states_without_counters_are_those_that_users_see(case):
    automaton = Av(case[0], family=case[1]).automaton(case[2])
    for number, state in enumerate(automaton_of(*case)["states"]):
        moves = {(m["kind"], m["run"], m["flag"]): m["to"] for m in state["moves"]}
        assert automaton.transitions(state["name"] or number) == moves


@pytest.mark.parametrize("edit", judge.EDITS, ids=lambda edit: edit.__name__)
def test_no_false_edit_is_accepted(edit):
    rejected = 0
    for data in judge.edited_copies([automaton_of(*case) for case in CLASSES] * 2, edit):
        try:
            check(data)
        except checker.Rejected:
            rejected += 1
        else:
            assert judge.is_true(data, 4), data
    assert rejected >= 10


@pytest.mark.parametrize("edit", judge.EDITS, ids=lambda edit: edit.__name__)
def test_the_judge_sees_false_edits(edit):
    """It reads no marks, which only matter through the moves that they allow."""
    case = ("1212", "rgf", "vertical")
    if edit in (judge.change_closing, judge.change_ending, judge.change_node):
        case = ("010", "ascent", "alphabet")
    if edit is judge.change_adjacency:
        case = ("123, 321", "cayley", "horizontal", PLAIN)
    edits = judge.edited_copies([automaton_of(*case)] * 30, edit)
    assert any(not judge.is_true(data, 4) for data in edits)


@pytest.mark.parametrize("case", [c for c in CLASSES if c[1] in judge.FAMILIES[3:]], ids=str)
def test_no_move_can_be_left_out(case):
    """Each tries one of the arguments for dead letters on a letter that is alive."""
    whole = automaton_of(*case)
    for number, state in enumerate(whole["states"]):
        for at in range(len(state["moves"])):
            data = json.loads(json.dumps(whole))
            nodes = [node for node in data["nodes"] if node["state"] == number]
            for row in [data["states"][number]["moves"], *(node["next"] for node in nodes)]:
                del row[at]
            assert "has no move, but may lead" in rejection(data)[1]


def test_no_other_family_passes_for_the_one_that_is_read():
    for family, encoding in PAIRS:
        data = automaton_of("111" if family == "matching" else (), family, encoding, work=1000)
        for other in set(judge.FAMILIES) - {family} if data else ():
            assert rejection({**data, "family": other})


def test_a_move_that_is_missing_only_for_long_runs():
    data = copy.deepcopy(automaton_of(*NONCROSSING))
    node = next(node for node in data["nodes"] if node["runs"] == ["a", 1])
    moves = data["states"][node["state"]]["moves"]
    at = next(at for at, move in enumerate(moves) if move["run"] == 2)
    moves[at : at + 1] = [{**moves[at], "when": {"a": value}} for value in range(1, 13)]
    node["next"][at : at + 1] = [node["next"][at]] * 12
    assert judge.is_true(data)
    status, reason = rejection(data)
    assert status == 1 and "a >= 13" in reason and "has no move" in reason


def test_a_target_may_forbid_neither_more_nor_less():
    extra = {"pattern": [1] * 4, "runs": [[1]] * 4}
    for change in (list.clear, lambda rules: rules.append(extra)):
        data = copy.deepcopy(automaton_of(*REGULAR))
        target = next(to for to in data["nodes"][0]["next"] if data["nodes"][to]["runs"])
        change(data["nodes"][target]["obstructions"])
        reason = rejection(data)[1]
        assert "in node 0 " in reason and f"obstructions of node {target} " in reason


def test_the_order_of_shapes():
    def shape(*points):
        return tuple((value, 0, rank, bool(follows)) for value, rank, *follows in points)

    def implies(small, large):
        return minimal({small, large}) == {small}

    rise, adjacent_rise = shape((1, 0), (2, 1)), shape((1, 0), (2, 1, "adjacent"))
    jump = shape((1, 0), (2, 2), (GHOST, 1))
    assert implies(rise, jump) and implies(rise, adjacent_rise)
    assert implies(jump, shape((1, 0), (3, 2), (2, 1)))
    assert not implies(jump, shape((1, 0), (2, 1), (2, 1)))
    assert not implies(jump, shape((2, 1), (3, 2), (1, 0)))
    # An adjacent rise is in 1<12>, and need not be in 1<32>.
    assert implies(adjacent_rise, shape((1, 0), (1, 0), (2, 1, "adjacent")))
    assert not implies(adjacent_rise, shape((1, 0), (3, 2), (2, 1, "adjacent")))


def dead(case, stretches, shapes, narrow=False):
    pieces = tuple(Piece(0, stretch, narrow) for stretch in stretches)
    return is_dead(read_claim(automaton_of(*case), 2), (pieces, frozenset(shapes)), set(), int)


def test_a_letter_is_not_dead_if_its_family_needs_more_points_than_slots():
    assert not dead(MATCHINGS, [""], [])
    # The last three slots must fall, as in 12|3|2|1, so two values first occur in the first.
    partitions, slots = ("123", "rgf", "vertical"), [""] * 4
    falling = {((1, at, 0, False), (v, at + 1, 0, False)) for at in (1, 2) for v in (1, 2)}
    falling |= lone_points(0, range(4))
    assert not dead(partitions, slots, falling)
    # If one slot cannot hold both, a stretch still can.
    no_rise = falling | {((1, 0, 0, False), (2, 0, 0, False))}
    assert dead(partitions, slots, no_rise)
    assert not dead(partitions, ["a", *slots[1:]], no_rise)


def test_a_letter_is_not_dead_if_adjacency_needs_more_points_than_slots():
    # The completion may not begin with 2 or with 12. That rules out 12 and 21, but not 112.
    shapes = [((1, 1, 0, True),), ((1, 0, 0, True), (2, 1, 0, True))]
    assert not dead(("123, 321", "cayley", "horizontal", PLAIN), ["", ""], shapes)


def test_positions_are_bounded_only_by_states_without_counters():
    most = max(len(state["runs"]) for state in automaton_of(*FEW_REPEATS)["states"])
    assert dead(FEW_REPEATS, [SUPPLY, *[""] * (most + 1)], [], narrow=True)
    assert not dead(FEW_REPEATS, [SUPPLY, *[""] * most], [], narrow=True)
    assert not dead(("000", "inversion", "positions"), [SUPPLY, *[""] * 9], [], narrow=True)


def test_the_widths_of_inversion_sequences_have_no_gaps():
    def width(word):
        return max(slots for _, slots, _ in judge.evolution_by_positions(word))

    for word in brute_force.vincular_members((), 6, "inversion"):
        widths = {width(brute_force.standard(word[:size])) for size in range(1, 7)}
        assert widths >= set(range(2, width(word)))


def test_an_alphabet_drops_only_what_cannot_be_used():
    def may(family, closed, closes=(), flag=0, supply=True, joins=False, marked=True):
        pieces = [Piece(0, "", True, True), Piece(1, "", True, marked)]
        pieces += [*[Piece(2, "", True)] * joins, Piece(2, SUPPLY, True)]
        move, target = Move(0, "p", flag, {}, 0, [], closes), Node("", [SUPPLY] * supply, *[()] * 4)
        rest = tuple(pieces), frozenset(lone_points(1, closed))
        return after_closing(family, rest, 0, move, target) is not None

    assert may("ascent", [1], closes=[1]) and not may("ascent", [1], closes=[0])
    assert may("ascent", [], flag=1, joins=True) and not may("ascent", [], flag=1)
    assert may("ascent", [2], joins=True) and not may("ascent", [], joins=True)
    assert may("ascent", [2], supply=False) and not may("ascent", [], supply=False)
    assert may("ascent", [0, 1], closes=[0, 1], supply=False)
    assert may("rgf", [], supply=False) and not may("rgf", [], supply=False, marked=False)
    assert not may("rgf", [], flag=1, supply=False, joins=True)


def test_a_move_accounts_for_every_slot_and_leaves_no_run_empty():
    def fits(*constants):
        target = Node("", ["a", "b"], frozenset(), frozenset(), [], [])
        move = Move(0, "f", 0, {}, 0, [(constant, []) for constant in constants])
        return regrouped([Piece(0, "", False)] * 3, target, move, {}) is not None

    assert fits(1, 2) and not (fits(1, 1) or fits(2, 2) or fits(0, 3))


@pytest.mark.parametrize("case", [MATCHINGS, FEW_REPEATS], ids=str)
def test_live_moves_cannot_be_hidden_as_dead_ends(case):
    def hide(data):
        start = data["nodes"][0]
        hidden = {**data["states"][0]["moves"].pop(), "to": start["next"].pop()}
        start["dead_ends"] = [*start.get("dead_ends", []), hidden]

    assert any(node["state"] is None for node in automaton_of(*case)["nodes"])
    assert "wrong state" in reason(case, hide)


def test_claims_about_slots_and_letters():
    def ending(data):
        return next(node for node in data["nodes"] if not node["runs"])

    def start(**changes):
        return lambda data: data["nodes"][0].update(changes)

    nothing, stateless = (
        {"pattern": [], "runs": []},
        {"state": None, "obstructions": [], "next": []},
    )
    unused = {"name": "Z", "runs": [1], "moves": []}
    assert "slots that its move" in reason(NONCROSSING, lambda d: d["nodes"][-1].pop("repeating"))
    assert "of new slots" in reason(NONCROSSING, start(repeating=[1]))
    assert "forbid nothing" in reason(
        NONCROSSING, lambda d: ending(d).update(obstructions=[nothing])
    )
    assert "belong to a state" in reason(NONCROSSING, lambda d: ending(d).update(state=None))
    assert "has no node" in reason(NONCROSSING, lambda d: d["states"].append(unused))
    assert "the runs of state" in reason(NONCROSSING, lambda d: d["states"][0].update(runs=["z"]))
    assert "to state 0" in reason(
        NONCROSSING, lambda d: d.update(nodes=[{**stateless, "runs": [1]}])
    )
    assert '["identity"]' in reason(NONCROSSING, lambda d: d.update(symmetry="reverse"))
    assert '["horizontal"]' in reason(MATCHINGS, lambda d: d.update(encoding="vertical"))
    assert "no repeating" in reason(REGULAR, start(repeating=[1]))
    assert "letter of the family" in reason(((), *REGULAR[1:3]), lambda d: d.update(family="rgf"))
    assert "no marks" in reason(ASCENTS, start(marked=[1]))
    assert "a supply" in reason(FEW_REPEATS, start(supply=False))
    assert "may end" in reason(ASCENTS, lambda d: d["nodes"].append({**stateless, "runs": [1]}))
    assert "may end" in reason(ASCENTS, lambda d: d["states"][-1].update(ends=False))


def test_one_alphabet_does_not_stand_for_all():
    move = {"run": 1, "kind": "p", "flag": 0, "to": 0}
    data = {
        **automaton_of((), "cayley", "alphabet"),
        "states": [{"name": "", "runs": [1], "ends": True, "moves": [move]}],
        "nodes": [{"state": 0, "runs": [1], "obstructions": [], "next": [0]}],
    }
    assert "the alphabet's size" in rejection(data)[1]
    assert read_claim(automaton_of((), "cayley", "alphabet"), 2).is_sieved


def test_version_1_has_nothing_new():
    for case in CLASSES:
        data = automaton_of(*case)
        is_old = case[1] in judge.FAMILIES[:3] and case[2] in ("vertical", "horizontal")
        assert check(data, 1) if is_old else rejection(data, 1)[0] == 2
    assert rejection(automaton_of("<21>", "cayley", "horizontal"), 1)[0] == 2
    data = copy.deepcopy(automaton_of(*NONCROSSING))
    state, node = data["states"][0], data["nodes"][0]
    holders = [state, state["moves"][0], node, node, node["obstructions"][0]]
    for holder, key in zip(
        holders, ["ends", "closes", "marked", "supply", "adjacent"], strict=True
    ):
        holder[key] = False if key in ("ends", "supply") else []
        assert f"unknown key '{key}'" in rejection(data, 1)[1]
        assert key == "adjacent" or f"unknown key '{key}'" in rejection(data, 2)[1]
        del holder[key]


def bare(basis, runs=(1,), moves=(), rules=()):
    """A file whose node 1 is as given. Its other parts are read before any is found false."""
    start = {"state": 0, "runs": [1], "obstructions": [], "next": []}
    node = {"state": 1, "runs": [*runs], "obstructions": [*rules], "next": [1] * len(moves)}
    states = [
        {"name": "", "runs": [1], "moves": []},
        {"name": "", "runs": [*runs], "moves": [*moves]},
    ]
    kind = {"family": "cayley", "symmetry": "identity", "encoding": "horizontal"}
    return {"basis": basis, **kind, "states": states, "nodes": [start, node]}


LONG = [*range(1, 25, 2), *range(2, 25, 2)]
LETTER = {"run": 1, "kind": "f", "flag": 0, "to": 1}


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (bare([LONG]), "a pattern has size 24, which is above the limit of 12"),
        (bare([], rules=[{"pattern": LONG, "runs": [[1]] * 24}]), "size 24"),
        (bare([{"pattern": [1] * 9, "adjacent": [2]}]), "size 9, which is above the limit of 8"),
        (bare([], runs=[1] * 300), "number of runs"),
        (bare([], "abcd", [{**LETTER, "when": dict.fromkeys("bcd", 50)}]), "number of cases"),
        (bare([], [1] * 200 + ["a"], [{**LETTER, "when": {"a": 99}}]), "number of slots"),
    ],
    ids=range(6),
)
def test_a_file_beyond_a_limit_is_refused_before_any_work(data, said):
    status, reason = rejection(data)
    assert status == 3 and said in reason


def test_too_many_shapes_or_too_long_a_search(monkeypatch):
    rule = {"pattern": [*range(1, 13)], "runs": [[*range(1, 41)]] * 12}
    claim = read_claim(bare([], runs=[1] * 40, rules=[rule]), 2)
    with pytest.raises(checker.Rejected, match="weight of one obstruction is above the limit"):
        check_node(claim, claim.nodes[1], set(), int)
    # The last slot takes no point, which the search finds only after filling the others.
    search = ("123, 321", "cayley", "horizontal", PLAIN), [""] * 20, lone_points(1, [19])
    assert dead(*search)
    monkeypatch.setattr(dead_letters, "MOST_SEARCHING", 1000)
    with pytest.raises(checker.Rejected, match="did not finish: the search"):
        dead(*search)


def test_no_certificate_is_written_beyond_the_limit():
    def refusal(text):
        return why_not_covered(Av(text).basis, "cayley")

    longest = "1" * limits.LONGEST_PATTERN
    assert refusal(longest) is None and check(automaton_of(f"12, 21, {longest}", *REGULAR[1:]))
    assert refusal(f"{longest}1").endswith("patterns up to size 12, and one has size 13")
    assert refusal("<11>111111") is None and "up to size 8" in refusal("<11>1111111")


def places(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], (dict, list)):
            yield from places(data[key])


@pytest.mark.parametrize(
    "case", [MATCHINGS, ("0-10", "ascent", "alphabet"), ("00", "inversion", "positions")], ids=str
)
def test_any_json_gets_a_verdict(case):
    random, data = Random(2), copy.deepcopy(automaton_of(*case))
    junk = [None, -1, 0, 2, 10**30, "", "a", "before", "supply", [], [[]], [0], {}, {"a": 1}]
    for holder, key in list(places(data)):
        kept = holder[key]
        holder[key] = random.choice(junk)
        with suppress(checker.Rejected):
            check(data)
        # Python takes these for equal to whole numbers, or to truth values.
        twins = {int: (float, bool), bool: (float, int)}.get(type(kept), ())
        for holder[key] in [twin(kept) for twin in twins] or [1.0]:
            assert rejection(data)[0] == 2, key
        holder[key] = kept
        if isinstance(kept, dict):
            kept["proved"] = True
            assert rejection(data)[0] == 2
            del kept["proved"]
    assert "unknown key 'growth'" in rejection({**data, "growth": 4})[1]


@pytest.mark.parametrize(
    ("value", "said"),
    [("Cayley", '"ascent"], not "Cayley"'), ("\ud800" * 99, "\\ud800\\ud...")],
    ids=range(2),
)
def test_a_refusal_quotes_the_wrong_value(value, said):
    status, reason = rejection({**automaton_of(*ASCENTS), "family": value})
    assert status == 2 and reason.endswith(said)


def test_only_mesh_patterns_are_not_covered():
    avoiders = Av("231, 12@0:2")
    assert not is_covered(avoiders.basis, "cayley", "horizontal")
    with pytest.raises(NoAnswerError, match="mesh"):
        require_coverage(avoiders.basis, avoiders.family)
    assert all(is_covered(Av("1-23, 321").basis, *pair) for pair in PAIRS)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["231, 12@0:2"], "mesh"),
        ([f"12, 21, {'1' * 24}"], "up to size 12"),
        (["<11>, 111"], "automaton"),  # Every search for it soon gives up.
    ],
    ids=str,
)
def test_a_refusal_writes_no_file(arguments, reason, cli, tmp_path):
    status, out, err = cli("prove", *arguments, "--certificate", tmp_path / "c.json")
    assert (status, out) == (3, "") and reason in err and not list(tmp_path.iterdir())


@pytest.mark.usefixtures("without_grammars")
def test_a_class_without_an_automaton():
    with pytest.raises(NoAnswerError, match="automaton was found"):
        Av("132, 1221").proof().certificate()
