import json
import pickle
import re
from collections import Counter
from functools import cache
from heapq import heappop, heappush
from itertools import islice
from math import comb, factorial
from random import Random

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from cayley_tilings import (
    Av,
    CayleyTiling,
    CounterAutomaton,
    InsertionEncoding,
    InvalidInputError,
    NoAnswerError,
    NotRegularError,
)
from cayley_tilings.insertion.counters import race, sampling
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.states.variants import TermRace
from cayley_tilings.methods.decoding import member_of
from tests import brute_force
from tests.guessing.sequences import avoiding_1234
from tests.insertion.counters.iterating import iterated_terms
from tests.reference import COUNTERS, DATA, HARE, same, x

# Between them: both encodings, every family, up to three counters, and moves with a given counter.
SHOWCASE = [
    ("123", "cayley"),
    ("112", "cayley"),
    ("111", "cayley"),
    ("1122", "cayley"),
    ("112_121", "cayley"),
    ("1112_213", "cayley"),
    ("123_2132", "cayley"),
    ("1221", "rgf"),
    ("1212", "matching"),
]


@cache
def automaton_of(basis, family):
    return Av(basis, family).counter_automaton()


def counted(variant, table, size):
    return [layer(table.start) for layer in Counts(table, variant.encoding, size).layers()][1:]


def words(automaton, size):
    def finishing(state, counters, left):
        if not left:
            yield from [()] * (state == automaton.accepting)
        elif sum(counters) <= left:
            for letter, target in automaton.transitions(state, counters).items():
                yield from ((letter, *rest) for rest in finishing(*target, left - 1))

    return list(finishing(*automaton._table.start, size))


@pytest.mark.parametrize(("basis", "counters"), COUNTERS)
def test_known_classes_close_and_count_as_merged_states_do(basis, counters):
    automaton = Av(basis).counter_automaton()
    assert 0 < automaton.counters <= counters
    variant = automaton._variant
    assert counted(variant, automaton._table, 14) == list(islice(TermRace([variant]), 14))


@settings(max_examples=60)
@given(brute_force.bases(3, 4, 3), st.sampled_from(["cayley", "rgf", "matching"]), st.randoms())
def test_any_variant_that_closes_accepts_exactly_the_members(basis, family, source):
    entrant = source.choice(entrants(Av(basis, family)._counting().subject.variants()))
    closed = CounterRace([entrant], may_be_a_walk=False).run(3000)
    assume(closed is not None)
    variant, table = closed
    size = {"cayley": 5, "rgf": 6, "matching": 6}[family]
    found = [member_of(word, variant) for word in words(CounterAutomaton(*closed), size)]
    assert sorted(found) == brute_force.members(basis, size, family)
    assert counted(variant, table, 10) == list(islice(TermRace([variant]), 10))


@pytest.mark.parametrize(("basis", "family"), SHOWCASE)
def test_long_walks_have_the_letters_of_the_plain_step(basis, family):
    """The moves were worked out on three slots of a run; here the runs grow to a dozen."""
    automaton = automaton_of(basis, family)
    graph, start = automaton._variant.graph(), automaton._table.start
    waiting, seen = [(-1, start, graph.start)], {start}
    while (slots := -waiting[0][0]) < 14:
        _, reached, state = heappop(waiting)
        options, live = automaton.transitions(*reached), dict(graph.edges(state, slots + 2))
        assert options.keys() == live.keys()
        for letter, target in options.items():
            if target not in seen:
                seen.add(target)
                heappush(waiting, (-graph.slots(live[letter]), target, live[letter]))


def test_set_partitions_with_one_counter():
    for basis in ("1221", "1123_1211"):
        av = Av(basis, "rgf")
        assert av.counter_automaton().counters == 1
        assert av.enumeration(30)[:9] == brute_force.terms(basis, 8, "rgf")


def test_large_sizes_match_formulas():
    assert Av("1234").count(60) == avoiding_1234(60)
    assert Av("112").enumeration(200)[1:] == [factorial(n + 1) // 2 for n in range(1, 201)]
    assert Av("123").count(2000) == Av("132").count(2000)


def test_proved_functions():
    assert Av("123").minimal_polynomial() == Av("132").minimal_polynomial()
    listed = (1 - sympy.sqrt(1 - 4 * x - 4 * x**2)) / (2 * x * (1 + x))
    assert same(Av("111_112_122_123").counter_automaton().generating_function(), listed)
    for basis in ("111_123", "123_2131", "1213_321"):
        av = Av(basis)
        function = av._counting().function(search=0)
        variant, table = av._counting().proof.variant, av._counting().proof.table
        assert list(islice(function.terms(), 1, 81)) == counted(variant, table, 80)
    with pytest.raises(NoAnswerError, match="2 counters"):
        Av("1234").counter_automaton().generating_function()


@pytest.mark.parametrize(("basis", "family"), SHOWCASE)
def test_iterating_the_equations_gives_the_terms(basis, family):
    equations = automaton_of(basis, family).equations()
    assert equations[0].lhs == sympy.Function("F")(x)
    assert iterated_terms(equations, 7)[:7] == brute_force.terms(basis, 6, family)


@pytest.mark.parametrize(("basis", "family"), SHOWCASE)
def test_the_written_moves_are_the_transitions(basis, family):
    automaton = automaton_of(basis, family)
    for state in range(len(automaton)):
        for values in ((1, 1, 1), (2, 1, 3), (5, 2, 1), (3, 4, 5)):
            values, found = values[: sum(automaton._table.runs[state])], {}
            for move in automaton.moves(state):
                for i in range(9) if "i" in move.condition else [0]:
                    names = {**dict(zip("abc", values, strict=False)), "i": i}
                    if eval(f"all([{move.condition.replace('=', '==')}])", names):
                        letter = move.kind, eval(move.slot, names), move.flag
                        found[letter] = move.target, tuple(eval(c, names) for c in move.counters)
            assert found == automaton.transitions(state, values)


@pytest.mark.parametrize(("basis", "family"), SHOWCASE)
def test_triangles_and_words_over_an_alphabet(basis, family):
    av = Av(basis, family)
    merged = list(av._counting()._merging.triangle_rows(14, None))
    assert av.triangle(14) == merged
    assert av.count_words(14, 3) == sum(comb(3, k) * n for k, n in enumerate(merged[14]))


@pytest.mark.parametrize("kept", [0, 2**30])
@pytest.mark.parametrize(("basis", "size"), [("123", 5), ("111", 4), ("1112_213", 5)])
def test_each_index_gives_its_own_member(basis, size, kept, monkeypatch):
    monkeypatch.setattr(sampling, "_MOST_BYTES_KEPT", kept)
    automaton = Av(basis).counter_automaton()
    found = sampling.Words(automaton._table, automaton.encoding, size)
    source, indices = Random(), iter(range(found.total))
    source.randrange = lambda total: next(indices)
    drawn = Counter(member_of(found.sample(source), automaton._variant) for _ in range(found.total))
    assert drawn == Counter(brute_force.members(basis, size))


@pytest.mark.parametrize(("basis", "size"), [("123", 400), ("112", 200), ("1234", 50)])
def test_large_samples(basis, size):
    word = Av(basis).random(size, seed=1)
    assert len(word) == size and word in Av(basis)


def test_accepting_and_the_named_symmetry():
    automaton = Av("123").counter_automaton()
    assert automaton.basis == Av("321").basis and automaton.symmetry == "reverse"
    encoding = InsertionEncoding(automaton.encoding)
    for word in brute_force.members("", 5):
        assert automaton.accepts(encoding.encode(word)) == (word in Av("321"))
    assert automaton.tiling("S") == automaton.tiling(0) and automaton.tiling(0).dimensions == (1, 1)
    with pytest.raises(InvalidInputError, match="the states are S, A"):
        automaton.moves("nowhere")


def test_regular_empty_and_hopeless_classes():
    assert Av(HARE).counter_automaton().counters == 0
    assert same(Av(HARE).counter_automaton().generating_function(), Av(HARE).generating_function())
    for basis in ("1", [()]):
        automaton = Av(basis).counter_automaton()
        assert automaton.accepting is None and automaton.equations()[0].rhs == (basis == "1")
        assert CounterAutomaton.from_dict(automaton.to_jsonable()) == automaton
    with pytest.raises(NoAnswerError, match="no counter automaton was found for Av"):
        Av("123123", "matching").counter_automaton()


@pytest.mark.parametrize(("basis", "family"), SHOWCASE)
def test_storing(basis, family):
    automaton = automaton_of(basis, family)
    loaded = CounterAutomaton.from_dict(json.loads(json.dumps(automaton.to_jsonable())))
    assert loaded == automaton == pickle.loads(pickle.dumps(automaton))
    assert (loaded.basis, loaded.symmetry) == (automaton.basis, automaton.symmetry)


def stored():
    return json.loads((DATA / "stored" / "counter_automaton-1.json").read_text())


def test_the_stored_sample():
    automaton = CounterAutomaton.from_dict(stored())
    assert automaton.to_jsonable() == stored()
    assert len(words(automaton, 5)) == len(brute_force.members("1112_213", 5))


@settings(max_examples=150)
@given(st.randoms(), st.sampled_from([None, -1, 0, 1, 2, 7, "a", "m", [], [[1]], {"b": 1}, True]))
def test_a_damaged_move_is_refused(source, value):
    data = stored()
    move = source.choice([move for state in data["states"] for move in state["moves"]])
    key = source.choice(sorted(move))
    assume(move[key] != value)
    move[key] = value
    with pytest.raises(InvalidInputError, match="damaged"):
        CounterAutomaton.from_dict(data)


def released():
    lines = (DATA / "released" / "counter-automata-0.2.0.jsonl").read_text().splitlines()
    return list(map(json.loads, lines))


def test_released_automata_load_from_json_and_from_pickles():
    pickled, _ = pickle.loads((DATA / "released" / "counters-0.2.0.pickle").read_bytes())
    for data, automaton in zip(released(), pickled, strict=True):
        assert CounterAutomaton.from_dict(data) == automaton and automaton.to_jsonable() == data
        terms = Av(data["basis"], data["family"])._counting()._merging.terms(6)
        assert counted(automaton._variant, automaton._table, 6) == list(islice(terms, 1, 7))


@pytest.mark.parametrize("index", [0, 5, 7, 10, 11, 13])
def test_a_missing_or_repeated_move_is_refused(index):
    for state, row in enumerate(released()[index]["states"]):
        for moves in (row["moves"][:-1], row["moves"] + row["moves"][-1:]):
            data = released()[index]
            data["states"][state]["moves"] = moves
            if moves != row["moves"]:
                with pytest.raises(InvalidInputError, match="not the automaton of its basis"):
                    CounterAutomaton.from_dict(data)


def test_a_basis_that_first_differs_at_size_9_is_refused():
    data = Av("21").counter_automaton().to_jsonable()
    with pytest.raises(InvalidInputError, match="not the automaton of its basis"):
        CounterAutomaton.from_dict({**data, "basis": ["21", "123456789"]})
    with pytest.raises(InvalidInputError, match="symmetry"):
        CounterAutomaton.from_dict({**released()[5], "symmetry": "reverse"})


@pytest.mark.parametrize(
    "options",
    [
        *([form] for form in ("--latex", "--dot", "--svg", "--tikz")),
        *(["--state", "A", *form] for form in ([], ["--json"], ["--svg"], ["--tikz"])),
        ["--accepts", "l(1,1) l(1,1) f(1,1)"],
        ["--accepts", "r(1,1) r(1,1) f(1,1)"],
    ],
    ids=" ".join,
)
def test_every_form_of_output_names_the_symmetry(cli, options):
    out = cli("automaton", 123, "--counters", *options).out
    visible = re.sub(r"(?m)^%.*|<title>.*?</title>", "", out)
    assert "Av(321), the reverse of Av(123)" in " ".join(visible.split())
    assert "reverse" not in cli("automaton", 321, "--counters", *options).out


def test_every_display_names_the_symmetry(cli):
    automaton = Av("123").counter_automaton()
    for shown in (str, repr, CounterAutomaton.grammar, CounterAutomaton._repr_html_):
        assert "Av(321), the reverse of Av(123)" in shown(automaton)
    large = Av("1234").counter_automaton()
    assert f"the {large.symmetry} of Av(1234)" in large.to_svg().partition("</title>")[2]
    state = json.loads(cli("automaton", 123, "--counters", "--state", "A", "--json").out)
    assert state["symmetry"] == "reverse"
    assert CayleyTiling.from_dict(state) == automaton.tiling("A")
    assert "try --counters" in cli("automaton", 123).err
    with pytest.raises(NotRegularError, match=r"try counter_automaton\(\)"):
        Av("123").automaton()


def test_the_command(cli, overfull):
    assert (
        "counter automaton of Av(321), the reverse of Av(123)"
        in cli("automaton", 123, "--counters").out
    )
    assert json.loads(cli("automaton", 112, "--counters", "--json").out)["version"] == 1
    assert cli("automaton", 123, "--counters", "--dot").out.startswith("digraph")
    assert cli("automaton", 123, "--counters", "--svg").out.startswith("<svg")
    assert "Av(321)" in cli("automaton", 123, "--counters", "--state", "A").out
    for basis, form in (("123", "--tikz"), ("123", "--latex"), ("1234", "--latex")):
        assert not overfull(cli("automaton", basis, "--counters", form).out)


def test_a_closure_that_never_ends_does_not_hold_up_loading(monkeypatch):
    steps, advance = [], race._advance
    monkeypatch.setattr(race, "_advance", lambda c: steps.append(advance(c)) or steps[-1])
    data = json.loads((DATA / "released" / "counter-automaton-lone-0.2.0.json").read_text())
    assert CounterAutomaton.from_dict(data).to_jsonable() == data
    assert sum(steps) < 10_000


def test_a_stored_automaton_with_exchangeable_slots_loads():
    data = json.loads((DATA / "stored" / "counter_automaton-1-exchangeable.json").read_text())
    automaton = CounterAutomaton.from_dict(data)
    assert automaton.to_jsonable() == data
    assert counted(automaton._variant, automaton._table, 6) == brute_force.terms("2132", 6)[1:]
