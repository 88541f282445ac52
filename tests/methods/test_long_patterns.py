"""A brief attempt is brief however long the patterns. The work is counted here, by a measure that
the package does not use."""

import random
from itertools import islice
from math import comb, factorial

import pytest

from cayley_tilings import Av, CounterAutomaton, MeshPattern, VincularPattern
from cayley_tilings.gridded import patterns
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.counters import race
from cayley_tilings.insertion.counters.race import CounterRace, closure_of, entrants
from cayley_tilings.insertion.states import graph, step, surcharge
from cayley_tilings.insertion.states.variants import variants
from cayley_tilings.patterns.basis import as_basis
from tests import brute_force


def rising(length):
    return tuple(range(length))


def shuffled(length):
    return tuple(random.Random(length).sample(range(length), length))


def shaded(length):
    return MeshPattern(shuffled(length), [(column, 4) for column in range(length + 1)])


def variant_of(basis, family, encoding):
    return variants(as_basis(basis), family, [encoding])[0]


@pytest.fixture
def allow(monkeypatch):
    """Fail as soon as so many entries and cells of patterns have been made or compared."""

    def allow(most):
        handled = 0
        intern, is_redundant, contains = step.Step.intern, step.Step.is_redundant, patterns.contains

        def handle(entries):
            nonlocal handled
            handled += entries
            assert handled <= most, "the work is not brief"

        def counted_intern(self, form, slots, single_valued=0, free=()):
            handle(len(slots) + sum(map(len, free)))
            return intern(self, form, slots, single_valued, free)

        def counted_is_redundant(self, remainder, others):
            handle(len(remainder.slots))
            return is_redundant(self, remainder, others)

        def counted_contains(word, pattern):
            handle(len(word[0]))
            return contains(word, pattern)

        monkeypatch.setattr(graph, "_shared", {})
        monkeypatch.setattr(step.Step, "intern", counted_intern)
        monkeypatch.setattr(step.Step, "is_redundant", counted_is_redundant)
        monkeypatch.setattr(patterns, "contains", counted_contains)

    return allow


@pytest.mark.parametrize(
    ("basis", "family"),
    [
        ([rising(20)], "inversion"),
        ([rising(64)], "inversion"),
        ([shuffled(64)], "ascent"),
        ([rising(64)], "cayley"),
        ([shuffled(40)], "matching"),
        ([rising(64), rising(64)[::-1]], "cayley"),
        ([VincularPattern(rising(64), range(1, 64))], "rgf"),
        ([shaded(20)], "cayley"),
        ([shaded(64)], "modified"),
    ],
)
def test_count_is_brief(cli, allow, basis, family):
    allow(12_000_000)
    text = ",".join(map(str, as_basis(basis)))
    lines = cli("count", text, "-n", 5, "--family", family).out.splitlines()
    terms = Av([], family).enumeration(5)
    assert lines[1] == f"terms from n = 0: {', '.join(map(str, terms))}"
    assert "method: merged states" in lines


def test_an_unfinished_automaton_is_said_to_be_finite(cli):
    out = cli("count", f"{list(rising(64))},{list(rising(64)[::-1])}", "-n", 3).out
    assert "its automaton is finite, but was not finished" in out and "--timeout" in out


def test_patterns_longer_than_the_size_cost_nothing(allow):
    allow(20_000)
    av = Av([shuffled(64), shaded(50)], "inversion")
    assert av.enumeration(40) == list(map(factorial, range(41)))
    assert av.count(49) == factorial(49)
    assert Av([(1, 0), shuffled(64), rising(64)]).triangle(20)[20][5] == comb(19, 4)


@pytest.mark.parametrize("size", [0, 6, 7, 8, 13])
def test_a_long_pattern_matters_from_its_own_length(size):
    """The members of Av(21) are the compositions, of which a rise of 7 bars those with 7 parts."""
    expected = [1, *(sum(comb(n - 1, parts) for parts in range(6)) for n in range(1, 15))]
    basis = ["21", rising(7)]
    assert list(islice(Av(basis)._counting().terms(size), 15)) == expected
    assert Av(basis).count(size) == sum(Av(basis).triangle(size)[size]) == expected[size]


def closed(closure):
    while not closure.is_closed:
        closure.advance()
    return closure


@pytest.mark.parametrize(("length", "is_long"), [(6, False), (7, True)])
def test_the_surcharge_is_only_for_long_patterns_and_changes_no_table(length, is_long):
    start = race._step_and_start(Av([(0,) * length]).counter_automaton()._variant)
    plain, charged = (closed(closure_of(*start, flag)) for flag in (False, True))
    assert plain.table() == charged.table()
    assert (charged.work > plain.work) == is_long


def test_the_surcharge_changes_no_automaton():
    ways = variants(as_basis([rising(20)]), "rgf", ["horizontal"])
    plain, charged = AutomatonRace(ways), AutomatonRace(ways, with_surcharge=True)
    assert plain.run() == charged.run() and plain.work < charged.work


def test_the_work_depends_on_neither_caches_nor_addresses(monkeypatch):
    def work():
        running = CounterRace(entrants([variant_of([shuffled(9)], "cayley", "vertical")]), True)
        running.run(5000)
        return running.work

    first = work()
    assert work() == first
    monkeypatch.setattr(graph, "_shared", {})
    monkeypatch.setattr(step, "id", lambda remainder: -id(remainder), raising=False)
    assert work() == first


def test_a_closure_with_an_unfinished_turn_never_wins_but_still_loads(monkeypatch):
    automaton = Av("1111111").counter_automaton()
    variant = automaton._variant
    assert automaton.counters and Av("1111111").enumeration(5) == brute_force.terms((), 5)
    monkeypatch.setattr(surcharge, "_DEAREST_TURN", 0)
    running = CounterRace(entrants([variant]), False)
    assert running.run(10_000) is None and running.exhausted
    assert CounterAutomaton.from_dict(automaton.to_jsonable()) == automaton
