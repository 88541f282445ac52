"""Classes with mesh patterns, in each family and encoding, against the definition."""

import json
import random
from collections import Counter
from itertools import islice

import permuta
import pytest
from permuta import BivincularPatt, MeshPatt, Perm

from cayley_tilings import Automaton, Av, CayleyError, CounterAutomaton, MeshPattern
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.encoding.letters import ALL_ENCODING_NAMES
from cayley_tilings.insertion.states.merging import TermCounter
from cayley_tilings.insertion.states.packed_graph import PackedGraph
from cayley_tilings.insertion.states.variants import TermRace, variants
from cayley_tilings.patterns.family import FAMILIES
from tests import brute_force
from tests.random_classes import random_mesh_class

HARE = ["2341", MeshPattern((2, 1, 3, 0), [(1, 7), (1, 8)])]


@pytest.mark.parametrize(
    ("basis", "terms"),
    [
        # The last four terms come from running the two stacks on every word.
        (HARE, [1, 1, 3, 13, 73, 483, 3547, 27939, 231395, 1990419, 17637779, 160093203]),
        (["11", BivincularPatt(Perm((1, 2, 0)), [1], [1])], [1, 1, 2, 5, 15, 53, 217, 1014]),
        (["11", "2341", MeshPatt(Perm((2, 1, 3, 0)), [(1, 4)])], [1, 1, 2, 6, 22, 91, 408, 1938]),
    ],
)
def test_sorting_machines_and_fishburn_permutations(basis, terms):
    assert Av(basis).enumeration(len(terms) - 1) == terms


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(6))
def test_random_meshes_agree_with_the_definition(seed, family):
    parts, basis = random_mesh_class(f"{seed} {family}")
    size = 6 if family in ("rgf", "matching", "modified") else 5
    members = [brute_force.mesh_members(parts, n, family) for n in range(1, size + 1)]
    expected = list(map(len, members))
    for variant in variants(basis, family, ALL_ENCODING_NAMES):
        terms = list(islice(TermRace([variant]), size + 1))
        assert terms[:size] == expected
        if closed := CounterRace(entrants([variant]), False).run(1500):
            counts = Counts(closed[1], variant.encoding, size + 1)
            assert list(map(counts.members, counts.layers()))[1:] == terms
        if variant.encoding == "horizontal" and (graph := variant.graph()).start >= 0:
            counter = TermCounter(PackedGraph(graph.step, graph.states[graph.start]))
            assert [counter.next_term() for _ in terms] == terms
            if built := AutomatonRace([variant]).run(40):
                assert list(islice(built[1].function().terms(), 1, size + 2)) == terms
    av = Av(basis, family)
    listed = list(av.of_length(size))
    assert sorted(map(tuple, listed)) == members[-1]
    for index in range(0, len(listed), 1 + len(listed) // 5):
        assert av.unrank(size, index) == listed[index] and av.rank(listed[index]) == index
    names = ["descents", "right_to_left_minima", "values"]
    tally = Counter(tuple(brute_force.statistic(x, word) for x in names) for word in members[-1])
    assert av.distribution(names, size) == tally


@pytest.mark.parametrize("seed", range(10))
def test_random_meshes_agree_with_permuta(seed):
    source = random.Random(seed)
    cells = [(x, y) for x in range(4) for y in range(4) if source.random() < 0.3]
    pattern = MeshPatt(Perm(source.sample(range(3), 3)), cells)
    expected = [sum(p.avoids(pattern) for p in permuta.Perm.of_length(n)) for n in range(7)]
    assert Av(["11", pattern]).enumeration(6) == expected


def test_long_words_are_members_as_defined():
    av = Av(HARE)
    for seed in range(20):
        word = Av("2341, 123").random(20, seed=seed)
        assert (word in av) == word.avoids(*HARE)


def test_finitely_many_states_give_an_automaton():
    av = Av(["123", "321", "12@2:"])
    automaton = av.automaton()
    assert Automaton.from_dict(json.loads(json.dumps(automaton.to_jsonable()))) == automaton
    parts = [(tuple(p.word), p.cells) if isinstance(p, MeshPattern) else (p, ()) for p in av.basis]
    series = av.generating_function().series(n=6).removeO().as_poly().all_coeffs()[::-1]
    assert series == [len(brute_force.mesh_members(tuple(parts), n, "cayley")) for n in range(6)]


def test_an_occurrence_may_be_spoilt_by_the_last_entry():
    """Each word must end with its largest value, so the class has no prefixes."""
    av = Av("21@2:4", "inversion")
    automaton = av.counter_automaton()
    assert 0 < len(automaton.final_states) < len(automaton)
    assert automaton.accepts("0102") and not automaton.accepts("010")
    assert CounterAutomaton.from_dict(automaton.to_jsonable()) == automaton


@pytest.mark.parametrize(
    "question",
    [
        lambda av: av.specification(),
        lambda av: av.count(5, encoding="vertical"),
        lambda av: av.counter_automaton("vertical"),
    ],
)
def test_what_does_not_apply_is_refused(question):
    with pytest.raises(CayleyError, match="which regions are empty"):
        question(Av(HARE))
