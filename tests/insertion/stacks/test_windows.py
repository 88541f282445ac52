"""Windows count every class rightly, and where they close they do so for all sizes."""

from collections import Counter
from functools import cache
from itertools import islice
from random import Random

import pytest
from flint import fmpq_poly, fmpz_poly

from cayley_tilings import Av, TimeLimitError
from cayley_tilings.insertion.counters.table import WAIT
from cayley_tilings.insertion.stacks.closure import StackClosure
from cayley_tilings.insertion.stacks.counts import StackCounts
from cayley_tilings.insertion.stacks.explorer import Explorer
from cayley_tilings.insertion.stacks.race import GrammarRace
from cayley_tilings.insertion.stacks.sampling import GrammarWords
from cayley_tilings.insertion.states.variants import TermRace, Variant, variants
from cayley_tilings.methods import by_merging
from cayley_tilings.methods.by_stacks import ByStacks
from cayley_tilings.methods.decoding import member_of
from cayley_tilings.methods.proofs.grammar import GrammarProof
from cayley_tilings.support.budget import limits
from tests import brute_force

WAYS = [
    *[
        (family, way)
        for family in ("cayley", "rgf", "modified")
        for way in ("vertical", "horizontal")
    ],
    ("matching", "horizontal"),
    ("inversion", "positions"),
]
CLOSING = [
    ("11, 1342", "cayley", "horizontal"),
    ("11, 4123", "cayley", "vertical"),
    ("211, 1312", "cayley", "vertical"),
    ("221, 3241", "cayley", "vertical"),
    ("11, 4123, 4213", "cayley", "vertical"),
    ("213", "cayley", "vertical"),
    ("1212", "rgf", "horizontal"),
    ("1212", "matching", "horizontal"),
    ("312", "modified", "vertical"),
    ("120", "inversion", "positions"),
]


def members(basis, size, family):
    if family == "inversion":
        return brute_force.vincular_members(tuple((word, ()) for word in basis), size, family)
    return brute_force.members(basis, size, family)


def variant_of(basis, family, encoding):
    return Variant(encoding, "identity", Av(basis, family).basis, family)


def closed(variant, work=10**7):
    closure = StackClosure(Explorer(variant))
    while not closure.is_closed and closure.work < work:
        closure.advance()
    return closure.table() if closure.is_closed else None


@cache
def table_of(*case):
    return closed(variant_of(*case))


def first_terms(rules, encoding, size):
    counts = StackCounts(rules, encoding)
    return [counts.next_term() for _ in range(size)]


@pytest.mark.parametrize(("family", "encoding"), WAYS)
def test_random_classes_agree_with_brute_force(family, encoding):
    random, with_calls = Random(family + encoding), 0
    size = {"matching": 8, "rgf": 7}.get(family, 6)
    for _ in range(6):
        lengths = random.choices([2, 3, 4, 5], [1, 8, 6, 1], k=random.randint(1, 3))
        basis = [brute_force.standard(random.choices(range(k + 1), k=k)) for k in lengths]
        explorer = Explorer(variant_of(basis, family, encoding))
        expected = [len(members(basis, n, family)) for n in range(1, size + 1)]
        assert first_terms(explorer, encoding, size) == expected, basis
        with_calls += any(explorer._calls.values())
    assert with_calls


@pytest.mark.parametrize(("basis", "flag"), [("3124", 1), ("3241", 1), ("1213", 0), ("2314", 0)])
def test_repeats_that_wait(basis, flag):
    explorer = Explorer(variant_of(basis, "cayley", "vertical"))
    assert first_terms(explorer, "vertical", 8) == Av(basis).enumeration(8)[1:]
    flags = {move.flag for row in explorer._moves.values() for move in row if move.kind == WAIT}
    assert flag in flags


@pytest.mark.parametrize("case", CLOSING, ids=str)
def test_a_grammar_agrees_with_merged_states(case):
    merged = list(islice(TermRace([variant_of(*case)]), 13))
    assert table_of(*case).has_calls and first_terms(table_of(*case), case[2], 13) == merged


@pytest.mark.parametrize("case", CLOSING, ids=str)
def test_the_paths_of_a_grammar_are_the_members(case):
    size = 8 if case[1] == "matching" else 6
    variant, words = variant_of(*case), GrammarWords(StackCounts(table_of(*case), case[2]), size)
    found = [member_of(words.letters(number), variant) for number in range(words.total)]
    basis = [tuple(pattern) for pattern in variant.basis]
    assert sorted(map(tuple, found)) == sorted(members(basis, size, case[1]))


@pytest.mark.parametrize("case", [CLOSING[2], CLOSING[5], CLOSING[-1]], ids=str)
def test_triangles_and_samples(case):
    av, variant = Av(*case[:2]), variant_of(*case)
    proof = GrammarProof(av._counting().subject, variant, table_of(*case))
    basis = [tuple(pattern) for pattern in av.basis]
    values = Counter(len(set(word)) for word in members(basis, 6, case[1]))
    assert list(proof.triangle_rows(6, None))[6] == [values[k] for k in range(7)]
    word = proof.sampler(18)(Random(1))
    assert len(word) == 18 and word in av


def test_bonas_function():
    """32x/(1 + 20x - 8x^2 - (1 - 8x)^(3/2)), with the root from its own square."""
    terms = [1, *first_terms(table_of(*CLOSING[0]), "horizontal", 45)]
    series, x = fmpq_poly(terms), fmpq_poly([0, 1])
    root_times_series = (1 + 20 * x - 8 * x**2) * series - 32 * x
    assert not (root_times_series**2 - fmpz_poly([1, -8]) ** 3 * series**2).truncate(46)
    assert terms[:8] == [1, 1, 2, 6, 23, 103, 512, 2740]


@pytest.mark.parametrize("basis", [[()], "1", "11, 12, 21", "12, 21"], ids=str)
@pytest.mark.parametrize("encoding", ["vertical", "horizontal"])
def test_the_smallest_classes(basis, encoding):
    table = closed(variant_of(basis, "cayley", encoding))
    assert first_terms(table, encoding, 4) == Av(basis).enumeration(4)[1:]


def test_the_race_is_the_same_however_it_is_sliced():
    def run(slices):
        race = GrammarRace(variants(Av("112, 2131").basis, "cayley", ["vertical"])[:2])
        while (winner := race.run(slices)) is None:
            pass
        return winner, race.work

    assert run(10**7) == run(1500)


def test_a_race_gives_up_on_runs_that_multiply(monkeypatch):
    monkeypatch.setattr("cayley_tilings.insertion.stacks.race._LONGEST_BACKLOG", 60)
    race = GrammarRace(variants(Av("1212").basis, "cayley", ["horizontal"])[:1])
    assert race.run(10**7) is None and race.exhausted


def test_windows_overtake_merged_states(monkeypatch):
    sizes, advance = [], TermRace.__next__
    monkeypatch.setattr(by_merging, "_STATES_PER_UNIT", 0.02)  # As if merging were very slow.
    monkeypatch.setattr(TermRace, "__next__", lambda race: sizes.append(1) or advance(race))
    merging = by_merging.ByMerging(Av("11, 1342")._counting("horizontal").subject)
    terms = list(islice(merging.terms(20), 21))
    assert terms[1:] == first_terms(table_of(*CLOSING[0]), "horizontal", 20) and len(sizes) < 15


def test_an_interrupted_search_starts_again():
    method = ByStacks(Av("211, 1312")._counting("vertical").subject)
    with pytest.raises(TimeLimitError), limits(timeout=1e-3):
        method.insist()
    assert list(islice(method.insist().terms(10), 11))[10] == 14171522


@pytest.mark.parametrize(
    ("basis", "family"), [("1-23", "cayley"), ("010", "ascent"), ("1234567", "cayley")]
)
def test_windows_need_short_classical_patterns_and_slots(basis, family):
    assert not ByStacks(Av(basis, family)._counting().subject).applies()
