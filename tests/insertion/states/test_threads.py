import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest

from cayley_tilings import Av
from cayley_tilings.insertion.bridges import grid_step
from cayley_tilings.insertion.states import graph
from cayley_tilings.insertion.states.variants import TermRace, Variant
from cayley_tilings.patterns.basis import as_basis
from tests import brute_force


@pytest.fixture
def in_threads(monkeypatch):
    """Four threads that switch often, on tables that start empty and are replaced on the way."""
    monkeypatch.setattr(graph, "_shared", {})
    monkeypatch.setattr(graph, "_MOST_SHARED_ENTRIES", 3000)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    with ThreadPoolExecutor(4) as pool:
        yield lambda work, items: list(pool.map(work, items))
    sys.setswitchinterval(interval)


@pytest.mark.parametrize("encoding", ["vertical", "horizontal"])
def test_threads_share_a_step(in_threads, encoding):
    def count(text):
        race = TermRace([Variant(encoding, "identity", as_basis(text), "cayley")])
        return list(islice(race, 6)), len(race.leader[1])

    texts = ["1324"] * 4 + ["1324_212", "2121", "2121", "1324"]
    found = in_threads(count, texts)
    assert found == list(map(count, texts))
    assert [terms for terms, _ in found] == [brute_force.terms(text, 6)[1:] for text in texts]


def test_threads_share_an_automaton_and_the_bridges(in_threads):
    automaton = Av("231, 312, 2121").automaton("vertical")
    names = [*"SABCDEFGH"] * 3
    tilings = in_threads(automaton.tiling, names)
    assert tilings == list(map(Av("231, 312, 2121").automaton("vertical").tiling, names))

    def children(tiling):
        return grid_step.children.__wrapped__(tiling._grid, "vertical")

    assert in_threads(children, tilings) == list(map(children, tilings))
