"""Counting on packed states, against brute force and against the plain graph."""

import random
from collections import Counter
from itertools import islice

import pytest

from cayley_tilings import Av, TimeLimitError, limits
from cayley_tilings.insertion.encoding.letters import ENCODING_NAMES
from cayley_tilings.insertion.states import variants as racing
from cayley_tilings.insertion.states import vertical_packing
from cayley_tilings.insertion.states.graph import DEAD, StateGraph
from cayley_tilings.insertion.states.merging import TermCounter
from cayley_tilings.insertion.states.packed_graph import PackedGraph
from cayley_tilings.insertion.states.variants import TermRace, Variant, variants
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.patterns.statistics import STATISTICS
from tests import brute_force
from tests.random_classes import SLOT_FAMILIES, random_class


@pytest.fixture
def packing_early(monkeypatch):
    """A race packs its states as soon as there are three."""
    monkeypatch.setattr(racing, "is_worth_packing", lambda graph: len(graph) > 2)
    monkeypatch.setattr(racing, "_MOST_PACKED_PER_STATE", 100)


def classical_class(seed, family):
    """Patterns that are long enough, and near enough to the family, to leave many states."""
    source, words = random.Random(seed), []
    for _ in range(source.randint(1, 3)):
        size = source.choice([3, 4, 4, 4, 5]) + (family in ("rgf", "matching"))
        words.append(brute_force.standard(source.choices(range(size), k=size)))
    return tuple((word, ()) for word in words), as_basis(words)


def packed(plain):
    return PackedGraph(plain.step, plain.states[plain.start])


def terms(graph, size):
    counter = TermCounter(graph)
    return [counter.next_term() for _ in range(size)]


@pytest.mark.parametrize("family", SLOT_FAMILIES)
@pytest.mark.parametrize("seed", range(12))
def test_terms(seed, family):
    parts, basis = classical_class(seed, family) if seed % 4 else random_class(seed + 100)
    expected = [len(brute_force.vincular_members(parts, size, family)) for size in range(1, 7)]
    ways = variants(basis, family, ENCODING_NAMES)
    size = {"cayley": 7, "matching": 12}.get(family, 9)
    longer = terms(ways[0].graph(), size)
    assert longer[:6] == expected
    for variant in ways:
        if (plain := variant.graph()).start != DEAD:
            assert terms(packed(plain), size) == longer, variant


@pytest.mark.parametrize("text", ["4231", "3124", "2121", "211, 1312", "111, 1342", "2413, 3142"])
def test_each_way_to_close_slots_and_to_merge(text, monkeypatch):
    monkeypatch.setattr(vertical_packing, "_MOST_SLOTS_FOR_PAIRS", 4)
    plain = Variant("vertical", "identity", as_basis(text), "cayley").graph()
    assert terms(packed(plain), 10) == terms(plain, 10)


@pytest.mark.parametrize(("text", "family"), [("123, 3321", "cayley"), ("1212, 1221", "rgf")])
@pytest.mark.parametrize("encoding", ENCODING_NAMES)
def test_no_state_is_empty(text, family, encoding):
    graph = packed(Variant(encoding, "identity", as_basis(text), family).graph())
    terms(graph, 8)

    def finishes(state, detours):
        ways = [(target, detours) for target in graph.targets(state, -1)]
        ways += [(target, detours - 1) for target in graph.targets(state, 0) if detours]
        return not graph.slots(state) or any(finishes(*way) for way in ways)

    assert all(finishes(state, 0 if family == "cayley" else 8) for state in range(len(graph)))


def test_equal_pairs_and_closing_leave_fewer_states_and_moves():
    plain = Variant("vertical", "identity", as_basis("2121"), "cayley").graph()
    graph = packed(plain)
    assert terms(graph, 12) == terms(plain, 12)
    fills = [sum(len(g.targets(state, -1)) for state in range(len(g))) for g in (graph, plain)]
    assert len(graph) < len(plain) and 3 * fills[0] < fills[1]


@pytest.mark.parametrize("family", SLOT_FAMILIES)
@pytest.mark.parametrize("seed", range(3))
def test_triangles_and_statistics(seed, family, packing_early):
    parts, basis = classical_class(seed, family) if seed else random_class(104)
    members = brute_force.vincular_members(parts, 6, family)
    names = random.Random(seed).sample(list(STATISTICS), 4)
    tally = Counter(tuple(brute_force.statistic(name, word) for name in names) for word in members)
    for variant in variants(basis, family, ENCODING_NAMES):
        race = TermRace([variant], bits_per_value=20)
        *_, row = islice(race, 6)
        assert row == sum(1 << 20 * len(set(word)) for word in members)
        assert isinstance(race.leader[1], PackedGraph)
        *_, polynomial = islice(TermRace([variant], statistics=names), 6)
        assert {powers[1:]: times for powers, times in polynomial.terms()} == tally


def test_a_race_packs_many_states_and_a_sampler_never_does():
    ways = variants(as_basis("11, 1324"), "cayley", ENCODING_NAMES)
    race = TermRace(ways[:1])
    assert list(islice(race, 14))[-3:] == [25431452, 173453058, 1209639642]  # A061552
    assert isinstance(race.leader[1], PackedGraph)
    assert isinstance(TermRace.winner(ways[:1], 14)[1], StateGraph)


def test_a_race_keeps_the_plain_graph_if_packing_multiplies_the_states(monkeypatch):
    monkeypatch.setattr(racing, "is_worth_packing", lambda graph: len(graph) > 200)
    ways = variants(as_basis("1122"), "cayley", ["vertical"])
    race = TermRace(ways)
    assert list(islice(race, 20)) == terms(race.leader[0].graph(), 20)
    assert not race._may_pack and isinstance(race.leader[1], StateGraph)


def test_an_interrupted_count_starts_again(packing_early):
    av = Av("1324")
    with pytest.raises(TimeLimitError), limits(timeout=0.1):
        list(av._counting()._merging.terms(60))
    assert av.enumeration(6) == brute_force.terms("1324", 6)


def test_the_work_does_not_depend_on_earlier_counts(monkeypatch):
    monkeypatch.setattr("cayley_tilings.insertion.states.graph._shared", {})

    def steps():
        graph = StateGraph.of_class([(0, 2, 3, 1)], "horizontal", "modified")
        counter = TermCounter(PackedGraph(graph.step, graph.states[graph.start]))
        return [counter.next_term() for _ in range(9)], counter.graph.steps

    assert steps() == steps()
