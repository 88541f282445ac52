"""Terms and formulas that a theorem carries over from a related class."""

import json

import pytest
import sympy

from cayley_tilings import Av, NoAnswerError
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.by_search import BySearch
from cayley_tilings.methods.by_stacks import ByStacks
from cayley_tilings.methods.proofs.related import terms_without_flat_steps
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.patterns.equivalences import allowing_flat_steps
from tests import brute_force

FLAT = ((0, 0), (1,))


@pytest.fixture
def only_123_is_proved(monkeypatch):
    """So Av(132) has no proof of its own, and is as quick to ask as Av(123)."""
    applies = ByCounters.applies
    monkeypatch.setattr(BySearch, "applies", lambda method: False)
    monkeypatch.setattr(ByStacks, "applies", lambda method: False)
    monkeypatch.setattr(
        ByCounters, "applies", lambda m: applies(m) and m.subject.basis == as_basis("123")
    )


def test_a_class_with_no_proof_is_counted_by_its_equivalent():
    av, other = Av("1432"), Av("1234")
    assert av.count(22) == other.count(22) and av.triangle(13) == other.triangle(13)
    assert [step["basis"] for step in av._counting().theorems()] == [["3214"], ["1234"]]
    assert not other._counting().cited_steps() and not other._counting()._related


def test_the_theorem_is_cited_wherever_its_result_is_shown(only_123_is_proved, cli):
    for options in ([], ["--latex"], ["-n", 25, "--by-values"], ["-n", 25, "--by", "values"]):
        assert "Mansour" in cli("count", "132", *options).out, options
    assert "Mansour" in cli("prove", "132").out and "Mansour" in cli("guess", "132").out
    for flag in ("--only", "--bfile"):
        status, out, err = cli("count", "132", "-n", 25, flag)
        assert not status and "Mansour" in err and out.split()[-1] == str(Av("123").count(25))
    record = json.loads(cli("count", "132", "--json").out)
    assert record["proof"] == "related class" and "Mansour" in str(record["theorems"])
    assert json.loads(cli("count", "132", "-n", 25, "--only", "--json").out)["theorems"]
    assert json.loads(cli("count", "123", "--json").out)["theorems"] is None
    av = Av("132")
    assert av.generating_function() == Av("123").generating_function()
    assert "Mansour" in av._repr_html_()


def test_nothing_is_borrowed_that_the_theorem_does_not_carry(only_123_is_proved):
    av = Av("132")
    av.generating_function()
    assert all(av.random(13, seed=seed).avoids("132") for seed in range(5))
    assert av.distribution("descents", 3) == [4, 7, 1]
    for question in (av.counter_automaton, av.automaton, lambda: av.proof(method="counters")):
        with pytest.raises(NoAnswerError):
            question()
    with pytest.raises(NoAnswerError):
        av.multivariate_generating_function("descents")


def test_flat_steps_and_a_prefix_make_one_chain(only_123_is_proved):
    counting = Av("<11>, 132")._counting()
    counting.function()
    steps = counting.theorems()
    assert steps[0]["kind"] == "flat steps" and steps[-1]["basis"] == ["123"]
    data = Av("<11>, 132").proof().certificate()
    assert data["basis"] == [[1, 2, 3]]
    assert data["related"]["steps"] == [step["kind"] for step in steps]


def test_the_function_without_flat_steps():
    av, x = Av("<11>, 123"), sympy.Symbol("x")
    series = av.generating_function().series(x, 0, 6).removeO()
    assert [series.coeff(x, n) for n in range(6)] == [1, 1, 2, 7, 28, 121]
    assert sympy.degree(av.minimal_polynomial(), sympy.Symbol("F")) == 2
    assert av.enumeration(14) == av.enumeration(14, encoding="alphabet")


@pytest.mark.parametrize("family", ["cayley", "rgf", "matching", "modified", "inversion", "ascent"])
def test_the_families_in_which_flat_steps_are_free(family):
    basis = ((0, 1, 0, 1), ())
    with_them, without = (
        [len(brute_force.vincular_members(patterns, n, family)) for n in range(6)]
        for patterns in ((basis,), (basis, FLAT))
    )
    holds = list(terms_without_flat_steps(iter(with_them))) == without
    assert holds == (family not in ("matching", "inversion"))
    assert holds == (allowing_flat_steps(as_basis("<11>, 1212"), family) is not None)


@pytest.mark.parametrize("basis", ["<11>, 112", "<11>, 1<23>", "<111>, 123", "123"])
def test_other_bases_keep_their_flat_steps(basis):
    assert allowing_flat_steps(as_basis(basis), "cayley") is None
