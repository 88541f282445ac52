"""Runs whose slots are only exchangeable, against the plain step, brute force and theorems."""

import json
import math
from itertools import islice, pairwise, product
from random import Random

import pytest

from cayley_tilings import Av, CayleySpecification, CounterAutomaton
from cayley_tilings.insertion.counters.race import CounterRace, entrants, step_on_runs
from cayley_tilings.insertion.counters.runs import RunStep, Type
from cayley_tilings.insertion.encoding.letters import Letter
from cayley_tilings.insertion.states.variants import TermRace
from cayley_tilings.methods.decoding import member_of
from tests import brute_force
from tests.guessing.sequences import avoiding_1234
from tests.insertion.counters.test_counter_automaton import counted, words
from tests.reference import DATA

STAIRCASES = {
    ("cayley", "vertical"): ["2132", "111_2143", "121_2122", "11_3412_4123"],
    ("cayley", "horizontal"): ["11_3412_4123", "11_1342_2143", "11_1432_2413", "11_1324_2431"],
    ("rgf", "vertical"): ["12123", "12213", "12122"],
    ("rgf", "horizontal"): ["12132", "12213", "121_2143"],
    ("matching", "horizontal"): ["12132", "12213", "12133"],
    ("modified", "horizontal"): ["122", "1122", "1221"],
}
"""For each family and encoding, classes with long runs, often with a remainder for each gap."""


def random_pattern(source, sizes, dashes=False):
    size = source.choice(sizes)
    word = brute_force.standard([source.randrange(size) for _ in range(size)])
    gaps = ["", *["-" * (dashes and source.random() < 0.8) for _ in word[1:]]]
    return "".join(f"{gap}{value + 1}" for gap, value in zip(gaps, word, strict=True))


def variant_of(basis, family, encoding, source):
    variants = Av(basis, family)._counting().subject.variants()
    return source.choice([variant for variant in variants if variant.encoding == encoding])


def obstructions(state, lengths, single_valued):
    """Each form with one true slot for each part, when the runs have these lengths."""
    run_of = [run for run, length in enumerate(lengths) for _ in range(length)]
    for remainder in state[1:]:
        apart = getattr(remainder, "apart", 0)
        choices = [[i for i, r in enumerate(run_of) if s >> r & 1] for s in remainder.slots]
        for slots in product(*choices):
            if all(
                a < b or (a == b and not (apart >> j & 1 or single_valued >> a & 1))
                for j, (a, b) in enumerate(pairwise(slots))
            ):
                yield remainder.form, slots


def are_implied(these, those, step):
    forms = {form for form, _ in those}
    return all(
        any(
            (small, tuple(slots[part] for part in parts)) in those
            for small in forms
            for parts in step.embeddings(small, form)
        )
        for form, slots in these - those
    )


@pytest.mark.parametrize(("family", "encoding"), STAIRCASES)
def test_a_type_with_its_lengths_is_the_plain_state(family, encoding):
    """Along random words of any class, whether or not it closes."""
    source, longest, staircases = Random(0), 0, 0
    for _ in range(12):
        dashes = encoding == "horizontal" and source.random() < 0.2
        basis = [random_pattern(source, (4, 4, 5), dashes)]
        if source.random() < 0.6:
            basis += source.choice(STAIRCASES[family, encoding]).split("_")
        variant = variant_of(basis, family, encoding, source)
        plain, on_runs = variant.graph().step, step_on_runs(encoding)
        step, state = RunStep(on_runs, "exchangeable"), plain.start(variant.basis, family)
        reached, lengths = Type(on_runs.start(variant.basis, family)), [1]
        for _ in range(16):
            options = []
            for run in source.sample(range(len(lengths)), min(2, len(lengths))):
                before = source.randrange(lengths[run])
                sizes = (*lengths, 1, lengths[run] - 1 - before, before)
                known = [math.inf if source.random() < 0.1 else size for size in sizes]
                bounds, slot = step.bounds(reached, known), sum(lengths[:run]) + before + 1
                for outcome in step.outcomes(reached, run, before > 0, sizes[-2] > 0, bounds):
                    after = plain.follow(state, [Letter(outcome.kind, slot, outcome.flag)])
                    if after is not None and 0 < after[0].size <= 6:
                        sums = [sum(sizes[piece] for piece in x) for x in outcome.pieces]
                        options.append((after, outcome.target, sums))
            if not options:
                break
            state, reached, lengths = max(options, key=lambda x: x[0][0].size + 3 * source.random())
            old = state[0].layout.old if encoding == "horizontal" else 0
            true = set(obstructions(state, [1] * state[0].size, old))
            claimed = set(obstructions(reached.state, lengths, old))
            assert sum(lengths) == state[0].size
            assert are_implied(true, claimed, plain) and are_implied(claimed, true, plain), basis
            longest = max(longest, *lengths)
            staircases += max(lengths) > 1 and any(r.apart for r in reached.state[1:])
    assert longest > 2 and (staircases or family != "cayley")


@pytest.mark.parametrize(("family", "encoding"), STAIRCASES)
def test_random_subclasses_of_staircase_classes(family, encoding):
    source, closed = Random(0), 0
    for _ in range(7):
        basis = f"{source.choice(STAIRCASES[family, encoding])}_{random_pattern(source, (4, 5))}"
        variant = variant_of(basis, family, encoding, source)
        if found := CounterRace(entrants([variant]), may_be_a_walk=False).run(5000):
            closed += 1
            size = 5 if family in ("cayley", "modified") else 6
            members = [member_of(word, variant) for word in words(CounterAutomaton(*found), size)]
            assert sorted(members) == brute_force.members(basis, size, family), basis
            assert counted(*found, 11) == list(islice(TermRace([variant]), 11)), basis
    assert closed


@pytest.mark.parametrize(
    ("basis", "counters"),
    [
        ("2143", 3),
        ("2132", 2),
        ("111_2132", 2),
        ("111_2143", 2),
        ("112_2143", 2),
        ("112_3412", 2),
        ("121_2122", 2),
        ("121_2133", 3),
        ("121_2143", 2),
    ],
)
def test_classes_that_need_exchangeable_slots(basis, counters):
    automaton = Av(basis).counter_automaton()
    assert automaton.counters <= counters
    variant = automaton._variant
    assert counted(variant, automaton._table, 20) == list(islice(TermRace([variant]), 20))


def test_2143_is_wilf_equivalent_to_1234():
    """By the theorem of Jelínek and Mansour on words."""
    terms = Av("2143").enumeration(40)
    assert terms == Av("1234").enumeration(40) and terms[40] == avoiding_1234(40)


@pytest.mark.parametrize("basis", ["12123", "12132", "12213"])
def test_set_partitions_counted_by_a_transform_of_the_catalan_numbers(basis):
    """OEIS A007317."""
    automaton = Av(basis, "rgf").counter_automaton()
    assert counted(automaton._variant, automaton._table, 40) == [
        sum(math.comb(n, k) * math.comb(2 * k, k) // (k + 1) for k in range(n + 1))
        for n in range(40)
    ]


def test_a_specification_and_its_stored_form():
    stored = json.dumps(Av("111_2132").specification().to_jsonable())
    specification = CayleySpecification.from_dict(json.loads(stored))
    terms = map(specification.count_objects_of_size, range(7))
    assert list(terms) == brute_force.terms("111_2132", 6)
    assert specification.random_sample_object_of_size(15, seed=0) in specification.root


def test_the_stored_samples():
    """They are closed again on loading, so this fails if the closure changes its tables."""
    lines = (DATA / "stored" / "counter_automaton-1-exchangeable.jsonl").read_text().splitlines()
    for data in map(json.loads, lines):
        automaton, basis = CounterAutomaton.from_dict(data), "_".join(data["basis"])
        assert len(words(automaton, 5)) == len(brute_force.members(basis, 5, data["family"]))
