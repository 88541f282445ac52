"""The encodings by value: positions for inversion sequences, and the vertical one for modified
ascent sequences. Both are compared with the definitions."""

import json
import pickle
import random
import subprocess
import sys
from collections import Counter
from itertools import combinations, islice, product
from math import comb

import pytest
from sympy import Symbol, expand, symbols

from cayley_tilings import (
    Automaton,
    Av,
    CayleyPerm,
    CounterAutomaton,
    InvalidInputError,
    NoAnswerError,
    NotRegularError,
)
from cayley_tilings.insertion.automata.minimise import AutomatonPaths
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.counters.recursion import recursion_of
from cayley_tilings.insertion.encoding import positions
from cayley_tilings.insertion.encoding.evolution import encode
from cayley_tilings.insertion.encoding.letters import most_slots
from cayley_tilings.insertion.encoding.regularity import is_regular
from cayley_tilings.insertion.states import ranking
from cayley_tilings.insertion.states.merging import TermCounter
from cayley_tilings.insertion.states.packed_graph import PackedGraph
from cayley_tilings.insertion.states.variants import TermRace, Variant
from cayley_tilings.methods.decoding import member_of
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Unrolled
from cayley_tilings.series.differential.sections import needed_sections
from tests import brute_force
from tests.reference import DATA

WAYS = [("inversion", "positions"), ("modified", "vertical")]
SIZE_3 = [str(word) for word in CayleyPerm.of_length(3)]
BELL = [1, 1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975]
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(11)]


def random_basis(seed, most=3):
    source = random.Random(seed)
    sizes = source.choices([2, 3, 3, 3, 3, 3, 4, 4, 4], k=source.randint(1, most))
    return [brute_force.standard(source.choices(range(size + 1), k=size)) for size in sizes]


def members(basis, size, family):
    return brute_force.vincular_members(tuple((word, ()) for word in basis), size, family)


def variant_of(basis, family, encoding):
    return Variant(encoding, "identity", as_basis(basis), family)


def letters_of(word, encoding):
    return positions.encode(word) if encoding == "positions" else encode(word, encoding)


def test_positions_are_a_bijection():
    for size in range(1, 7):
        words = members([], size, "inversion")
        encoded = list(map(positions.encode, words))
        assert list(map(positions.decode, encoded)) == words
        assert {len(letters) for letters in encoded} == {2 * size - 1}


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize(("family", "encoding"), WAYS)
def test_random_classes_agree_with_the_definition(family, encoding, seed):
    basis = random_basis(seed)
    variant = variant_of(basis, family, encoding)
    expected = [members(basis, size, family) for size in range(1, 7)]
    terms = list(islice(TermRace([variant]), 9))
    assert terms[:6] == list(map(len, expected))

    graph = variant.graph()
    paths = ranking.MergedPaths(graph)
    for size in (3, 5, 4):  # What is kept for one size must be right for the next.
        found = [ranking.unrank(paths, size, rank) for rank in range(paths.total(size))]
        assert sorted(member_of(letters, variant) for letters in found) == expected[size - 1]

    if graph.start >= 0:
        packed = TermCounter(PackedGraph(graph.step, graph.states[graph.start]), bits_per_value=16)
        for words in expected:
            assert packed.next_term() == sum(1 << 16 * len(set(word)) for word in words)


@pytest.mark.parametrize(("family", "encoding"), WAYS)
def test_random_counter_automata_accept_just_the_members(family, encoding):
    closed = 0
    for seed in range(15):
        basis = random_basis(seed)
        variant = variant_of(basis, family, encoding)
        if (found := CounterRace(entrants([variant]), False).run(3000)) is None:
            continue
        closed += 1
        automaton, counts = CounterAutomaton(*found), Counts(found[1], encoding, 11)
        counted = list(map(counts.members, islice(counts.layers(), 1, None)))
        assert counted == list(islice(TermRace([variant]), 11))
        accepted = [w for w in members([], 5, family) if automaton.accepts(letters_of(w, encoding))]
        assert accepted == members(basis, 5, family)
    assert closed >= 10


def test_positions_are_regular_just_when_the_repeats_are_bounded():
    regular = 0
    for others in list(combinations(SIZE_3[1:], 2))[::3]:
        av = Av(["000", *others], "inversion")
        repeats = [
            max(len(word) - len(set(word)) for word in av.up_to_length(size)) for size in (6, 8)
        ]
        if is_regular(av.basis, "positions", "inversion"):
            regular += 1
            automaton = av.automaton()
            assert (automaton.encoding, repeats[0]) == ("positions", repeats[1])
            needed = [most_slots(positions.encode(w), "positions") for w in av.up_to_length(8)]
            assert automaton.slot_bound() == max(needed)
            series = automaton.generating_function().series(Symbol("x"), 0, 9).removeO()
            terms = av.enumeration(8, encoding="alphabet")
            assert [series.coeff(Symbol("x"), size) for size in range(9)] == terms
        else:
            assert repeats[0] < repeats[1]
            with pytest.raises(NotRegularError, match="any number of repeated entries"):
                av.automaton()
    assert 3 < regular < 20


def test_a_finite_automaton_of_positions_gives_all_that_others_do():
    av = Av("000, 011, 101, 110", "inversion")
    automaton = av.automaton("positions")
    assert automaton.accepts("0023") and automaton.accepts(positions.encode((0, 0, 2, 3)))
    assert not automaton.accepts("0022") and not automaton.accepts("0300")
    with pytest.raises(InvalidInputError, match="cannot read letter 2"):
        automaton.accepts("s(1,0) f")
    counting = av._counting("positions")
    assert counting.first_terms(14) == av.enumeration(14, encoding="alphabet")
    assert list(counting.triangle_rows(14)) == av.triangle(14)
    paths, variant = AutomatonPaths(automaton._table), automaton._read
    found = [member_of(ranking.unrank(paths, 9, rank), variant) for rank in range(paths.total(9))]
    assert sorted(found) == list(av.of_length(9)) and counting.sampler(30)(random.Random(1)) in av
    assert av.regular_encodings() == ()
    with pytest.raises(NotRegularError, match="counts only by values"):
        av.mean("ascents")


@pytest.mark.parametrize("seed", range(12))
def test_no_modified_class_with_a_witness_has_bounded_slots(seed):
    av = Av(random_basis(seed, 1), "modified")
    if av.missed_juxtapositions("vertical"):
        witness = av.witness("vertical", 6)
        assert witness in av and most_slots(encode(witness, "vertical"), "vertical") >= 6
    else:
        built = AutomatonRace([variant_of(av.basis, "modified", "vertical")]).run(3000)
        assert list(islice(built[1].function().terms(), 1, 8)) == av.enumeration(7)[1:]


@pytest.mark.parametrize(
    ("basis", "family", "terms"),
    [
        ("111", "modified", [1, 1, 2, 4, 10, 29, 97, 367, 1550, 7228, 36886, 204473, 1223509]),
        (
            "4321",
            "modified",
            [1, 1, 2, 5, 15, 53, 217, 1008, 5188, 28949, 172091, 1075618, 7000548],
        ),
        ("221", "modified", [1, 1, 2, 5, 14, 44, 155, 607, 2617, 12306]),
        ("212", "modified", BELL),
        ("2321", "modified", BELL),
        ("213", "modified", CATALAN),
        ("231", "modified", CATALAN),
        ("000", "inversion", [1, 1, 2, 5, 16, 61, 272, 1385, 7936, 50521]),
    ],
)
def test_published_terms_come_from_a_proof(basis, family, terms):
    av = Av(basis, family)
    assert av.counter_automaton(dict(WAYS)[family]).counters
    assert av.enumeration(30)[: len(terms)] == terms


def test_inversion_102_has_its_cubic_and_101_is_as_110(without_substitution):
    x, f = symbols("x F")
    av = Av("102", "inversion")
    assert av._counting().induced(30_000).recursion.ring.variables == 2
    cubic = expand(1 + (x - x**2) * f**3 - f)
    assert expand(av.minimal_polynomial()) in (cubic, -cubic)
    assert Av("101", "inversion").enumeration(60) == Av("110", "inversion").enumeration(60)


@pytest.mark.parametrize("basis", ["000, 102", "101, 102", "102, 210", "000", "012, 201"])
def test_the_sections_of_a_recursion_have_its_terms(basis):
    table = Av(basis, "inversion").counter_automaton("positions")._table
    smaller = needed_sections(recursion_of(table, 1))
    terms = Unrolled(smaller, Meter(10**9)).terms(11)
    assert terms == Av(basis, "inversion").enumeration(10, encoding="alphabet")


@pytest.mark.parametrize("basis", ["112", "121", "123", "132", "213", "231", "321"])
def test_modified_functions(basis):
    av, x = Av(basis, "modified"), Symbol("x")
    f = sum(len(brute_force.members(basis, n, "modified")) * x**n for n in range(7))
    residue = expand(av.minimal_polynomial().subs(Symbol("F"), f))
    assert not any(residue.coeff(x, size) for size in range(7))
    if basis in ("112", "121"):
        assert av.automaton("vertical").encoding == "vertical" and av.count(200) == 2**199


@pytest.mark.parametrize(("basis", "family"), [("101", "inversion"), ("111", "modified")])
def test_triangles_samples_and_articles(basis, family):
    av = Av(basis, family)
    counted = Counter(len(set(word)) for word in av.of_length(7))
    assert av.triangle(25)[7] == [counted[values] for values in range(8)]
    assert sum(av.triangle(25)[25]) == av.count(25)
    assert all(len(word := av.random(40, seed=seed)) == 40 and word in av for seed in range(3))
    assert f"The {dict(WAYS)[family]} " in str(av.proof())
    with pytest.raises(NoAnswerError):
        av.specification()


def test_a_class_without_a_proof_is_sampled_uniformly_by_positions():
    variant = variant_of("120", "inversion", "positions")
    paths = ranking.MergedPaths(variant.graph())
    assert paths.total(11) == Av("120", "inversion").count(11, encoding="alphabet")
    assert Av("120", "inversion").random(14, seed=1) in Av("120", "inversion")


@pytest.mark.parametrize(
    ("name", "kind", "version"),
    [
        ("automaton-4-positions", Automaton, 4),
        ("automaton-4-modified", Automaton, 4),
        ("counter_automaton-3-positions", CounterAutomaton, 3),
        ("counter_automaton-3-modified", CounterAutomaton, 3),
    ],
)
def test_stored_samples_load_and_changed_ones_do_not(name, kind, version):
    data = json.loads((DATA / "stored" / f"{name}.json").read_text())
    machine = kind.from_dict(data)
    assert machine.to_jsonable() == data and data["version"] == version
    assert pickle.loads(pickle.dumps(machine)) == machine
    with pytest.raises(InvalidInputError, match="damaged"):
        kind.from_dict({**data, "basis": ["0000" if data["family"] == "inversion" else "1111"]})


def test_a_modified_class_keeps_its_horizontal_automata():
    assert Av("132, 221, 231", "modified").automaton().encoding == "horizontal"
    assert Av("111, 122", "modified").counter_automaton().encoding == "horizontal"
    assert Av("112", "modified").automaton().encoding == "vertical"
    assert "--counters --encoding vertical" in " ".join(str(Av("213", "modified").proof()).split())


def test_the_commands_know_positions():
    def run(*arguments):
        command = [sys.executable, "-m", "cayley_tilings", *arguments, "--family", "inversion"]
        return subprocess.run(command, capture_output=True, text=True)

    assert "positions: not regular" in run("check", "000").stdout
    assert "s(1,0)" in run("automaton", "000", "--counters").stdout
    refused = run("count", "000", "--by", "ascents", "--encoding", "positions")
    assert "counts only by values" in refused.stderr and "Traceback" not in refused.stderr


def test_positions_are_only_for_classical_inversion_classes():
    for family, basis in product(["cayley", "ascent", "modified"], ["123"]):
        with pytest.raises(InvalidInputError, match="positions encoding cannot express"):
            Av(basis, family).count(5, encoding="positions")
    with pytest.raises(InvalidInputError, match="cannot express the vincular"):
        Av("0-00", "inversion").counter_automaton("positions")
