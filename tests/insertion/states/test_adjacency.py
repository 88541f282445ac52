"""The horizontal step on vincular patterns and modified ascent sequences, against brute force."""

import json
import random
from itertools import islice

import pytest

from cayley_tilings import (
    Automaton,
    CayleyPerm,
    InsertionEncoding,
    InvalidInputError,
    NoAnswerError,
)
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.encoding import regularity
from cayley_tilings.insertion.encoding.evolution import decode, encode
from cayley_tilings.insertion.encoding.letters import ENCODING_NAMES, most_slots
from cayley_tilings.insertion.states import ranking
from cayley_tilings.insertion.states.variants import TermRace, Variant, variants
from cayley_tilings.methods import structure
from cayley_tilings.patterns.basis import as_basis
from tests import brute_force
from tests.random_classes import SLOT_FAMILIES, random_class
from tests.reference import DATA


def own(basis, family):
    return Variant("horizontal", "identity", basis, family)


def automaton_of(text, family="cayley"):
    basis = as_basis(text)
    return Automaton(basis, family, "horizontal", AutomatonRace([own(basis, family)]).run()[1])


@pytest.mark.parametrize(
    ("basis", "family", "terms"),
    [
        ("<11>", "cayley", [1, 2, 8, 44, 308, 2612, 25988]),  # A005649
        ("<123>", "cayley", [1, 3, 12, 62, 388, 2878, 24636]),
        ("1-23", "cayley", [1, 3, 12, 58, 322, 2000]),
        ("1-32", "cayley", [1, 3, 12, 58, 322, 2000]),
        ("13-2", "cayley", [1, 3, 12, 57, 301, 1707]),
        ((), "modified", [1, 2, 5, 15, 53, 217, 1014]),  # A022493
        ("221", "modified", [1, 2, 5, 14, 44, 155, 607]),  # A368636
        ("212", "modified", [1, 2, 5, 15, 52, 203, 877, 4140, 21147]),  # The Bell numbers
    ],
)
def test_known_terms(basis, family, terms):
    race = TermRace(variants(as_basis(basis), family, ENCODING_NAMES))
    assert list(islice(race, len(terms))) == terms


@pytest.mark.parametrize("family", SLOT_FAMILIES)
@pytest.mark.parametrize("seed", range(10))
def test_terms_members_and_ranks(seed, family):
    parts, basis = random_class(seed)
    expected = [brute_force.vincular_members(parts, size, family) for size in range(1, 7)]
    for variant in variants(basis, family, ENCODING_NAMES):
        assert list(islice(TermRace([variant]), 6)) == list(map(len, expected))
    graph = own(basis, family).graph()
    listed = list(ranking.words(graph, 6))
    assert sorted(decode(letters, "horizontal") for letters in listed) == expected[-1]
    paths = ranking.MergedPaths(graph)
    assert paths.total(6) == len(listed)
    for index in range(0, len(listed), 1 + len(listed) // 20):
        assert ranking.unrank(paths, 6, index) == listed[index]
        assert ranking.rank(paths, listed[index]) == index


@pytest.mark.parametrize("family", SLOT_FAMILIES)
@pytest.mark.parametrize("seed", range(16))
def test_regularity_automata_and_finiteness(seed, family):
    parts, basis = random_class(seed, most_patterns=6, longest=3)
    verdict = regularity.is_regular(basis, "horizontal", family)
    built = AutomatonRace([own(basis, family)]).run(None if verdict else 80)
    for missed in regularity.missed_juxtapositions(basis, "horizontal", family):
        assert built is None
        for slots in (1, 2, 5, 9):
            word = regularity.witness(missed, family, slots)
            assert most_slots(encode(word, "horizontal"), "horizontal") >= slots
            assert brute_force.in_family(tuple(word), family)
            assert not any(brute_force.contains_vincular(word, *pattern) for pattern in parts)
    if built:
        automaton = Automaton(basis, family, "horizontal", built[1])
        function = built[1].function()
        terms = list(islice(function.terms(), 1, 10))
        assert terms[:6] == [
            len(brute_force.vincular_members(parts, n + 1, family)) for n in range(6)
        ]
        assert terms == list(islice(TermRace([own(basis, family)]), 9))
        # Reading checks that the automaton is minimal and has no dead state.
        again = Automaton.from_dict(json.loads(json.dumps(automaton.to_jsonable())))
        assert (again, again.basis) == (automaton, basis)
        assert structure.is_finite(basis, family) == (function.order == 0)


@pytest.mark.parametrize(
    ("basis", "family", "is_finite"),
    [
        ("<11>, <123>, <321>", "cayley", False),
        ("<11>, <123>, <321>, <121>, <132>, <231>", "cayley", True),
        ("111, <123>, <321>", "cayley", False),
        ("<11>, 1-23", "rgf", False),
        ("111, 123", "modified", True),
        ("111", "modified", False),
    ],
)
def test_finiteness(basis, family, is_finite):
    assert structure.is_finite(as_basis(basis), family) == is_finite


@pytest.mark.parametrize("seed", [*range(3, 23), *range(30, 40)])
def test_subclasses(seed):
    families = random.Random(seed).choices(SLOT_FAMILIES, k=2)
    (parts, basis), (wider_parts, wider) = random_class(seed, 5, 3), random_class(seed + 99, 1)
    expected = all(
        set(brute_force.vincular_members(parts, size, families[0]))
        <= set(brute_force.vincular_members(wider_parts, size, families[1]))
        for size in range(7)
    )
    assert structure.is_subclass_by_states(basis, families[0], wider, families[1]) == expected


def test_an_undecided_inclusion_is_refused():
    basis = as_basis("112, 1-21, 1-32, 212, 312")
    with pytest.raises(NoAnswerError, match="undecided whether"):
        structure.is_subclass_by_states(basis, "matching", as_basis("2-11-1"), "cayley")


@pytest.mark.parametrize("text", ["1-2-33", "<21>, 1-1-11", "1-32-1, 321", "<121>"])
def test_long_words_are_members_as_defined(text):
    basis, source = as_basis(text), random.Random(1)
    for changes in range(4):
        values = list(range(110))
        for _ in range(changes * 3):
            at = source.randrange(3, 109)
            values[at] = values[at - source.randint(1, 3)]
        word = CayleyPerm.to_standard(values)
        assert structure.is_member(word, basis, "cayley") == word.avoids(*basis)


def test_what_adjacency_rules_out_is_refused():
    with pytest.raises(InvalidInputError, match="vertical encoding cannot express the vincular"):
        regularity.encoding_for("cayley", "vertical", as_basis("1-23"))
    with pytest.raises(InvalidInputError, match="positions encoding cannot express the vincular"):
        Variant("positions", "identity", as_basis("0-00"), "inversion").graph()
    with pytest.raises(InvalidInputError, match="a tiling cannot express"):
        InsertionEncoding("horizontal").configuration().tiling("1-23")
    with pytest.raises(NoAnswerError, match="a tiling cannot express"):
        automaton_of("21, <11>").tiling(0)


def test_a_race_that_cannot_end_is_bounded_by_its_work():
    race = AutomatonRace([own(as_basis("<11>, 1221"), "rgf")])
    assert race.run(2000) is None
    assert len(race._explorations[0].graph) < 2000


def test_check_has_three_answers(cli):
    assert "horizontal: regular" in cli("check", "123,321,<11>")[1]
    assert "horizontal: not regular" in cli("check", "<11>")[1]
    assert "horizontal: undecided" in cli("check", "<123>,<321>")[1]
    assert json.loads(cli("check", "<123>,<321>", "--json")[1])["horizontal"] is None


def test_stored_automata_need_version_2_only_for_adjacency():
    path = DATA / "stored" / "automaton-2.json"
    data = json.loads(path.read_text(encoding="utf-8"))
    automaton = automaton_of("123, 1-22", "modified")
    assert Automaton.from_dict(data) == automaton
    assert automaton.to_jsonable() == data and data["version"] == 2
    assert automaton_of("21").to_jsonable()["version"] == 1
