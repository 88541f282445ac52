"""What is made of a table with empty moves, on the tables of classes of inversion sequences."""

from collections import Counter
from functools import cache
from itertools import islice, product
from random import Random

import pytest
import sympy

from cayley_tilings import Av, CounterAutomaton
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.automata.minimise import AutomatonPaths, minimise, trimmed
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.counters.recursion import recursion_of
from cayley_tilings.insertion.counters.sampling import Words
from cayley_tilings.insertion.counters.table import without_counters
from cayley_tilings.insertion.counters.walks import function_of
from cayley_tilings.insertion.encoding import positions
from cayley_tilings.insertion.encoding.letters import most_slots
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.series.differential.induction import proved_recurrence
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Unrolled
from tests import brute_force

SIZE = 7


@cache
def closed(basis):
    variant = Variant("positions", "identity", Av(basis, family="inversion").basis, "inversion")
    return CounterRace(entrants([variant]), False).run(30_000)


@cache
def members(basis, size):
    patterns = [tuple(map(int, pattern)) for pattern in basis.split(",")]
    sequences = product(*[range(position + 1) for position in range(size)])
    return [w for w in sequences if not any(brute_force.contains(w, p) for p in patterns)]


def terms(basis):
    return [len(members(basis, size)) for size in range(SIZE + 1)]


@pytest.mark.parametrize("basis", ["000", "101", "102", "110", "000,210", "010,100"])
def test_terms_triangles_samples_and_recursions(basis):
    table, wanted = closed(basis)[1], members(basis, SIZE)
    counts = Counts(table, "positions", SIZE)
    assert [1, *map(counts.members, islice(counts.layers(), 1, None))] == terms(basis)
    assert Unrolled(recursion_of(table, 1), Meter(10**9)).terms(SIZE + 1) == terms(basis)
    *_, layer = Counts(table, "positions", SIZE, bits_per_value=16).layers()
    assert layer(table.start) == sum(1 << 16 * len(set(word)) for word in wanted)
    words = Words(table, "positions", 5)
    drawn = [positions.decode(words._letters(table.start, index)) for index in range(words.total)]
    assert sorted(drawn) == members(basis, 5)


def test_euler_numbers():
    counts = Counts(closed("000")[1], "positions", 60)
    *_, layer = counts.layers()
    assert counts.members(layer) == sympy.andre(61)


def test_a_large_sample_is_a_member():
    word = positions.decode(Words(closed("101")[1], "positions", 40).sample(Random(0)))
    assert len(word) == 40 and brute_force.in_family(word, "inversion")
    assert not brute_force.contains(word, (1, 0, 1))


def test_a_recurrence_is_proved():
    sequence = proved_recurrence(recursion_of(closed("010,021")[1], 1), Meter(10**7))
    assert sequence.beginning(30) == [sympy.catalan(n) for n in range(30)]


def test_a_walk_has_its_function():
    function = function_of(closed("000,021")[1], 1)
    assert list(islice(function.terms(), SIZE + 1)) == terms("000,021")


def test_the_automaton_reads_and_shows_its_empty_moves():
    automaton = CounterAutomaton(*closed("102"))
    for word in product(*[range(position + 1) for position in range(5)]):
        assert automaton.accepts(positions.encode(word)) == (word in members("102", 5))
    assert "s(1,0) A(a+1)" in automaton.grammar()
    assert "s_{1,0} A(a+1)" in automaton.grammar(latex=True)
    assert "s(1,0)" in automaton.to_dot() and "<svg" in automaton.to_svg()
    x, u = sympy.symbols("x u")
    start, opened = sympy.Function("S")(x), sympy.Function("A")(x, u)
    assert sympy.Eq(opened, start + u * opened) in automaton.equations()


def with_few_slots(basis, most):
    """The finite automaton of the members that need few slots, and those members by size."""
    table = closed(basis)[1]
    found, rows = [table.start], []
    for source in found:
        edges = [
            (x, to)
            for x, to in table.edges(source)
            if len(table.runs[to[0]]) + sum(to[1]) - len(to[1]) <= most
        ]
        found += [to for to in dict.fromkeys(to for _, to in edges) if to not in found]
        rows.append((tuple(x for x, _ in edges), tuple(found.index(to) for _, to in edges)))
    rows, _ = trimmed(rows, [found.index((table.accepting, ()))])
    by_size = Counter(
        size
        for size in range(1, SIZE + 1)
        for word in members(basis, size)
        if most_slots(positions.encode(word), "positions") <= most
    )
    return minimise(rows, 0), [by_size[size] for size in range(SIZE + 1)]


@pytest.mark.parametrize(("basis", "most"), [("000", 3), ("102", 4), ("110", 6)])
def test_finite_automata_with_empty_letters(basis, most):
    transitions, wanted = with_few_slots(basis, most)
    assert list(islice(transitions.function().terms(), SIZE + 1)) == wanted
    table = without_counters(transitions, "positions")
    assert [layer(table.start) for layer in Counts(table, "positions", SIZE).layers()] == wanted
    assert list(islice(function_of(table, 0).terms(), SIZE + 1)) == wanted
    paths = AutomatonPaths(transitions)
    assert [paths.total(size) for size in range(SIZE + 1)] == wanted
    for state in set(range(len(transitions.targets))) - {transitions.accepting}:
        edges = paths.edges(state, SIZE)
        after = [paths.count([to], SIZE if x.kind == "s" else SIZE - 1) for x, to in edges]
        assert paths.count([state], SIZE) == sum(after)


def test_the_equations_of_a_finite_automaton_give_an_empty_letter_no_x():
    transitions, _ = with_few_slots("000", 2)
    automaton = Automaton(closed("000")[0].basis, "inversion", "positions", transitions)
    assert automaton.equations().splitlines()[0] == "S = x + A"
    assert "marks the points" in automaton._legend_of_equations()
    assert automaton.accepts("s(1,0) f(2,1) f(1,1)") and automaton.slot_bound() == 2
