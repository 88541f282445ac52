"""The alphabet encoding and its two families, against the definitions and published terms."""

import json
import pickle
import random
from collections import Counter
from itertools import islice, product
from math import comb, factorial

import pytest
import sympy

from cayley_tilings import (
    Av,
    CayleyError,
    CayleyTiling,
    CounterAutomaton,
    IntegerSequence,
    InvalidInputError,
    run_survey,
)
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.lumping import lumped
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.counters.recursion import recursion_of
from cayley_tilings.insertion.counters.sampling import SievedWords
from cayley_tilings.insertion.states.variants import TermRace, variants
from cayley_tilings.patterns.statistics import STATISTICS
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Unrolled
from tests import brute_force
from tests.insertion.counters.iterating import iterated_terms
from tests.random_classes import random_class

FAMILIES = ["cayley", "rgf", "inversion", "ascent"]
x, u = sympy.symbols("x u")


@pytest.mark.quick
@pytest.mark.parametrize(
    ("basis", "family", "terms"),
    [
        ("<11>, <123>, <321>", "cayley", [1, 1, 2, 6, 22, 102, 562, 3618, 26586]),  # A344605
        ("2-13", "rgf", [1, 1, 2, 5, 14, 42, 132, 429, 1430]),
        ("000", "inversion", [1, 1, 2, 5, 16, 61, 272, 1385, 7936]),
        ("201", "inversion", [1, 1, 2, 6, 24, 118, 674, 4306, 29990]),  # A263777
        ("120, 210", "inversion", [1, 1, 2, 6, 23, 102, 499, 2625, 14601]),  # A279573
        ("100", "ascent", [1, 1, 2, 5, 14, 44, 153, 583, 2410]),  # A202059
        ("201", "ascent", [1, 1, 2, 5, 15, 52, 201, 843, 3764]),  # A202062
    ],
)
def test_published_terms(basis, family, terms):
    assert Av(basis, family).enumeration(8, encoding="alphabet") == terms
    if basis != "000":
        assert Av(basis, family).enumeration(25)[:9] == terms


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(12))
def test_random_classes_agree_with_the_definition(seed, family):
    parts, basis = random_class(f"{seed} {family}")
    size = 5 if family == "cayley" else 6
    members = [brute_force.vincular_members(parts, n, family) for n in range(1, size + 1)]
    variant = random.Random(seed).choice(variants(basis, family, ["alphabet"]))
    terms = list(islice(TermRace([variant]), size + 3))
    assert terms[:size] == list(map(len, members))
    names = random.Random(seed).sample(list(STATISTICS), 4)
    *_, last = islice(TermRace([variant], statistics=names), size)
    tally = Counter(tuple(brute_force.statistic(name, w) for name in names) for w in members[-1])
    assert ({tuple(powers[1:]): c for powers, c in last.terms()} if last else {}) == tally
    if closed := CounterRace(entrants([variant]), False).run(2000):
        counts = Counts(closed[1], "alphabet", size + 3)
        assert list(map(counts.members, counts.layers()))[1:] == terms
        if recursion := recursion_of(closed[1], 1):
            assert Unrolled(recursion, Meter(10**9)).terms(size + 4) == [1, *terms]
        automaton = CounterAutomaton(*closed)
        assert (
            CounterAutomaton.from_dict(json.loads(json.dumps(automaton.to_jsonable()))) == automaton
        )
        if variant.symmetry == "identity":
            words = brute_force.vincular_members((), 5, family)
            assert list(filter(automaton.accepts, words)) == members[4]


@pytest.mark.parametrize("family", FAMILIES[2:])
@pytest.mark.parametrize("seed", range(5))
def test_members_of_the_growing_families(seed, family):
    parts, basis = random_class(seed)
    av, expected = Av(basis, family), brute_force.vincular_members(parts, 5, family)
    assert list(av.of_length(5)) == expected
    assert [word for word in product(range(5), repeat=5) if word in av] == expected
    assert [av.rank(word) for word in expected] == list(range(len(expected)))
    assert av.triangle(5)[5] == [sum(len(set(w)) == k for w in expected) for k in range(6)]


@pytest.mark.parametrize(
    ("basis", "family"),
    [("<11>", "cayley"), ("2-13", "rgf"), ("201", "inversion"), ("102", "ascent")],
)
def test_large_sizes_agree_with_merged_states(basis, family):
    av = Av(basis, family)
    own = av._counting().subject.variants()[:1]
    *_, last = islice(TermRace(own, statistics=["values", "descents"]), 13)
    expected = {tuple(powers[1:]): c for powers, c in last.terms()}
    assert av.distribution(["values", "descents"], 13) == expected
    by_values = [sum(c for (m, _), c in expected.items() if m == k) for k in range(14)]
    assert av.triangle(13)[13] == by_values
    word = av.random(40, seed=1)
    assert len(word) == 40 and word in av and word == Av(basis, family).random(40, seed=1)


def test_closed_forms():
    fubini = Av().enumeration(59)
    assert Av("<11>").enumeration(60)[2:] == [
        sum(
            (-1) ** (m - k) * comb(m, k) * k * (k - 1) ** (n - 1)
            for m in range(n + 1)
            for k in range(m + 1)
        )
        for n in range(2, 61)
    ]
    assert Av().enumeration(30, encoding="alphabet") == fubini[:31]
    assert Av([], "inversion").count(30) == factorial(30)


def test_proved_formulas():
    catalan = Av("2-13", "rgf").minimal_polynomial()
    assert sympy.expand(catalan - sympy.sympify("x*F**2 - F + 1")) == 0
    assert Av("001", "inversion").generating_function().equals((1 - x) / (1 - 2 * x))
    schroder = Av("021", "inversion").generating_function()
    assert schroder.equals((3 - x - sympy.sqrt(1 - 6 * x + x**2)) / 2)


@pytest.mark.parametrize(
    ("basis", "family", "counters"),
    [("2-13", "rgf", (2, 1)), ("100, 102", "ascent", (2, 1)), ("201", "inversion", (2, 2))],
)
def test_counters_that_do_not_change_the_counts_are_dropped(basis, family, counters):
    av = Av(basis, family)
    table = av.counter_automaton("alphabet")._table
    small = lumped(table)
    assert tuple(max(map(sum, each.runs)) for each in (table, small)) == counters
    counts = Counts(small, "alphabet", 12)
    merged = TermRace(av._counting().subject.variants())
    assert list(map(counts.members, counts.layers()))[1:] == list(islice(merged, 12))


def test_sieved_samples_are_uniform():
    """Of the 44 members, the 24 with four values are the ones that the truncation weighs least."""
    words = SievedWords(Av("<11>").counter_automaton()._table, 4)
    source = random.Random(1)
    drawn = Counter(words.word(source) for _ in range(4400))
    assert sorted(drawn) == brute_force.vincular_members((((0, 0), (1,)),), 4)
    assert sum((times - 100) ** 2 / 100 for times in drawn.values()) < 75


@pytest.mark.parametrize(
    ("basis", "family", "size"),
    [("<11>", "cayley", 5), ("13-2", "cayley", 5), ("201", "ascent", 5)],
)
def test_the_equations_give_the_terms(basis, family, size):
    av = Av(basis, family)
    assert iterated_terms(av.counter_automaton().equations(), size + 1) == av.enumeration(size)


@pytest.mark.parametrize("basis", ["1324", "1-23, 111", "21@2:4", "1"])
def test_words_over_a_fixed_alphabet(basis):
    av = Av(basis)
    for letters in range(4):
        words = (product(range(letters), repeat=n) for n in range(6))
        expected = [sum(brute_force.standard(word) in av for word in some) for some in words]
        assert [av.count_words(n, letters) for n in range(6)] == expected
        series = av.generating_function(letters=letters).series(x, n=6).removeO()
        assert [series.coeff(x, n) for n in range(6)] == expected
    assert Av("1324").count_words(40, 3) == 3**40
    assert Av("<11>").count_words(5000, 3) == 3 * 2**4999
    assert Av("1324").count_words(8, 5) == sum(
        comb(5, m) * words for m, words in enumerate(Av("1324").triangle(8)[8])
    )


def test_sequences_are_read_as_they_stand():
    av = Av("021", "inversion")
    assert "0020" in av and "[0, 0, 2, 0]" in av and "1" not in av and "0021" not in av
    word = av.unrank(4, 7)
    assert isinstance(word, IntegerSequence) and pickle.loads(pickle.dumps(word)) == word
    assert IntegerSequence(str(long := av.random(30, seed=2))) == long
    assert IntegerSequence("11") not in Av() and IntegerSequence("010") in Av([], "rgf")
    assert Av().rank(IntegerSequence("010")) == Av().rank("121")
    assert ">0</text>" in av.heatmap(5, 3, seed=1).to_svg()
    with pytest.raises(InvalidInputError, match="is not a sequence"):
        av.rank("0-1")


def test_subclasses_and_finiteness():
    assert Av("1212", "rgf").is_subclass(Av("0101", "ascent"))
    assert Av("<10>", "inversion").is_subclass(Av("10", "inversion"))
    assert Av("021", "ascent").is_subclass(Av("0231", "inversion"))
    assert not Av("021", "inversion").is_subclass(Av([], "ascent"))
    assert not Av([], "ascent").is_subclass(Av()) and not Av().is_subclass(Av([], "inversion"))
    assert Av("000, 012", "inversion").is_finite() and not Av("000, 210", "ascent").is_finite()
    assert Av("000, 012", "inversion").enumeration(9)[-2:] == [0, 0]
    assert not Av("<00>, <012>, <210>", "ascent").is_finite()


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        (lambda: Av("021", "ascent").specification(), "bounded by their values"),
        (lambda: CayleyTiling.from_string("021", "inversion"), "bounded by their values"),
        (lambda: Av("021", "ascent").count(3, encoding="horizontal"), "bounded by their values"),
        (lambda: Av("021", "ascent").automaton(), "only automata with counters"),
        (lambda: Av("021", "ascent").count_words(3, 3), "not defined by the order"),
        (lambda: Av("12", "rgf").generating_function(letters=2), "family must be 'cayley'"),
        (lambda: Av("12", "matching").count(2, encoding="alphabet"), "which values have been used"),
        (lambda: Av("12").automaton("alphabet"), "only terms and counter automata"),
        (lambda: Av("12").counter_automaton("alphabet").tiling(0), "may stay unused"),
        (lambda: Av("<11>").recurrence(), "inclusion and exclusion"),
    ],
)
def test_what_does_not_apply_is_refused(question, cause):
    with pytest.raises(CayleyError, match=cause):
        question()


def test_surveys_are_written_from_zero(tmp_path, in_process):
    results = run_survey(["132", "001"], tmp_path / "r.jsonl", family="ascent", n=6, workers=1)
    assert [(r["basis"], r["terms"][6], r["proof"]) for r in results] == [
        (["001"], 32, "counter automaton"),
        (["021"], 132, "counter automaton"),
    ]
    assert "{}021 &" in results.to_latex() and "{}132 &" not in results.to_latex()
