import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cayley_tilings import (
    Automaton,
    Av,
    CayleyPerm,
    InsertionEncoding,
    InvalidInputError,
    NotRegularError,
)
from cayley_tilings.insertion.automata.minimise import minimise
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.encoding import vatter
from cayley_tilings.insertion.states import graph
from cayley_tilings.insertion.states.variants import variants
from tests import brute_force
from tests.reference import HARE, HARE_FUNCTION, REGULAR, same


@pytest.mark.parametrize(("basis", "states", "terms"), REGULAR, ids=[row[0] for row in REGULAR])
def test_size_3_classes(basis, states, terms):
    assert Av(basis).regular_encodings() == tuple(states)
    for encoding in states:
        av = Av(basis)
        automaton = av.automaton(encoding)
        assert len(automaton) == states[encoding]
        assert av.enumeration(9) == terms
        assert Automaton.from_dict(json.loads(json.dumps(automaton.to_jsonable()))) == automaton


def test_the_nine_rules_of_the_hare_pop_stack():
    automaton = Av(HARE).automaton("vertical")
    printed = """S: f11 l11A r11B m11C
        A: f11 l11A r11B m11C f10 l10A r10B m10C
        B: f11 l11D r11B m11E
        C: f20B l20C f11A l11F r11G m11H
        D: f10 l10D
        E: f20B l20E
        F: f10A l10F
        G: f11A l11F r11G m11H
        H: f20G l20H"""
    for line, rule in zip(printed.splitlines(), automaton.grammar().splitlines(), strict=True):
        name, *options = line.split()
        assert rule.startswith(f"{name[0]} -> ")
        written = {f"{o[0]}({o[1]},{o[2]}) {o[3:]}".strip() for o in options}
        assert set(rule[5:].split(" | ")) == written
    assert automaton.equations().splitlines()[-1] == "H = xG + xH"
    assert r"H &\to f_{2,0} G \mid \ell_{2,0} H" in automaton.grammar(latex=True)
    assert same(automaton.generating_function(), HARE_FUNCTION)


@pytest.mark.parametrize(
    ("basis", "family"), [(HARE, "cayley"), ("123_1212", "rgf"), ("1212_1221", "matching")]
)
def test_it_accepts_exactly_the_members_and_each_tiling_counts_its_state(basis, family):
    av = Av(basis, family)
    for name in av.regular_encodings():
        automaton, members = av.automaton(name), brute_force.members(basis, 4, family)
        dfa = automaton.to_dfa()
        assert len(dfa.minify().states) == len(automaton)
        for word in CayleyPerm.of_length(4):
            letters = InsertionEncoding(name).encode(word)
            assert automaton.accepts(letters) == (word in members)
            assert dfa.accepts_input(list(map(str, letters))) == (word in members)
        states = range(len(automaton))
        words = [int(state == automaton.accepting) for state in states]
        for size in range(5):
            assert [len(list(automaton.tiling(s).objects_of_size(size))) for s in states] == words
            words = [sum(words[t] for t in automaton.transitions(s).values()) for s in states]
        assert automaton.slot_bound() == max(
            InsertionEncoding(name).most_slots(word) for word in av.up_to_length(8)
        )


def assert_vatter_agrees(av):
    for encoding in av.regular_encodings():
        rows = vatter.automaton_rows(encoding, vatter.Rules(av.basis, av.family))
        assert minimise(rows, 0) == av.automaton(encoding)._table


@pytest.mark.parametrize("basis", [HARE, *(row[0] for row in REGULAR[25::2])])
def test_vatters_method_gives_the_same_automaton(basis):
    assert_vatter_agrees(Av(basis))


@settings(max_examples=40)
@given(brute_force.bases(3, 3, 4), st.sampled_from(["rgf", "matching"]))
def test_vatters_method_agrees_in_the_other_families(basis, family):
    assert_vatter_agrees(Av(basis, family))


def test_larger_automata():
    assert len(Av("1243_4321").automaton("horizontal")) == 4387
    assert len(Av("11_1324_4321").automaton("vertical")) == 78


def test_classes_without_words_and_without_an_automaton():
    for basis, function in (("1", 1), ([()], 0)):
        automaton = Av(basis).automaton()
        assert (len(automaton), automaton.accepting, automaton.slot_bound()) == (1, None, 0)
        assert not automaton.accepts("") and automaton.tiling(0).is_empty()
        assert automaton.generating_function() == function
        assert Automaton.from_dict(automaton.to_jsonable()) == automaton
        assert automaton.to_dfa().isempty()
    with pytest.raises(NotRegularError, match=r"V\(C, C\)"):
        Av("123_321").automaton("vertical")


def test_the_shared_tables_are_replaced_when_they_outgrow_their_bound(monkeypatch):
    monkeypatch.setattr(graph, "_MOST_SHARED_ENTRIES", 500)
    before = graph.shared_step("horizontal")
    assert Av("1234_2143").count(40) == Av("4321_3412").count(40)
    assert graph.shared_step("horizontal") is not before
    assert graph.shared_step("horizontal").entries <= 500


def test_a_state_may_be_given_by_name():
    automaton = Av("231, 312, 2121").automaton("vertical")
    for state in range(len(automaton)):
        name = automaton.name(state)
        assert automaton.name(name) == name
        assert automaton.transitions(name) == automaton.transitions(state)
        assert automaton.tiling(name) == automaton.tiling(state)
    with pytest.raises(InvalidInputError, match="no state 'Z'; the states are S, A"):
        automaton.tiling("Z")


def test_the_winner_of_a_race_does_not_depend_on_its_slices():
    entrants = variants(Av("123, 4321").basis, "cayley", ["horizontal"])
    whole, sliced = AutomatonRace(entrants), AutomatonRace(entrants)
    slices = 1
    while (winner := sliced.run(slices)) is None:
        slices += 1
    assert slices > 10 and winner == whole.run() and sliced.work == whole.work


@pytest.mark.parametrize(
    ("basis", "family"), [("21", "cayley"), ("12_111", "cayley"), ("21", "modified")]
)
def test_a_stored_automaton_that_loses_or_redirects_any_letter_is_refused(basis, family):
    data = Av(basis, family).automaton().to_jsonable()
    rows = data["transitions"]
    assert Automaton.from_dict(data) == Av(basis, family).automaton()
    for state, row in enumerate(rows):
        for letter, target in row.items():
            without = {other: to for other, to in row.items() if other != letter}
            for changed in (without, {**row, letter: (target + 1) % len(rows)}):
                with pytest.raises(InvalidInputError, match=f"state {state} is not that of"):
                    Automaton.from_dict(
                        {**data, "transitions": [*rows[:state], changed, *rows[state + 1 :]]}
                    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"basis": ["21", "1111111111"]}, r"is not that of the vertical automaton of Av\(21, 1"),
        ({"basis": ["123"]}, r"there is no vertical automaton of Av\(123\)"),
        ({"family": "matching"}, "damaged"),
        ({"transitions": []}, "state 0"),
        ({"accepting": 0}, "accepting"),
    ],
)
def test_a_stored_automaton_of_another_class_is_refused(change, message):
    with pytest.raises(InvalidInputError, match=message):
        Automaton.from_dict({**Av("21").automaton("vertical").to_jsonable(), **change})
