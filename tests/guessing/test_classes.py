from itertools import combinations
from math import factorial, log

import pytest
import sympy

from cayley_tilings import Av, NoAnswerError, guess
from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.recurrence_fit import guess_recurrence
from cayley_tilings.methods.by_merging import affordable_merged_terms
from cayley_tilings.methods.conjectures import USUAL_SIZE, of_terms
from cayley_tilings.patterns.basis import symmetric_bases
from cayley_tilings.survey.running import worker
from tests.guessing.sequences import bell, involutions


@pytest.mark.parametrize(
    "av",
    [
        Av("231, 312, 2121"),
        Av("123, 321"),
        Av("111, 123, 321"),
        Av("211, 312"),
        Av("1212", "rgf"),
        Av("1221", "matching"),
    ],
    ids=str,
)
def test_the_guess_equals_the_proof(av):
    found = av.guess()
    assert found.proved_function.growth_rate == pytest.approx(float(av.growth_rate()))
    difference = found.generating_function.to_sympy() - av.generating_function()
    assert sympy.simplify(difference) == 0
    if not av.is_finite():
        assert found.growth.rate.value == pytest.approx(found.proved_function.growth_rate)


def test_a_guess_that_the_proof_contradicts_is_left_out():
    av = Av(["21", "1" * 16])
    found = av.guess(14)
    assert guess(found.terms).found and not found.found
    assert "too long" in str(found)


def test_a_guess_does_not_become_a_result():
    av = Av("111", "rgf")
    found = av.guess(20)
    assert list(found.terms) == involutions(21) and found.recurrence and not found.proved_function
    with pytest.raises(NoAnswerError):
        av.generating_function()


def test_a_proved_recurrence_is_given_apart(overfull):
    found = Av("111").guess(3)
    assert not found.found and "no formula was found" not in str(found)
    assert "proved exponential generating function, so no guess is needed:\n  E(x) = 2/(" in str(
        found
    )
    assert "has a proved recurrence" in found.latex() and overfull(found.latex()) == []
    assert Av("112").guess(3).to_jsonable()["proved_recurrence"]["recurrence"] == ["1", "-n - 1"]
    assert Av("112, 122").guess(12).proved_recurrence is None


def test_adjacency_can_give_factorial_growth_without_every_permutation():
    found = Av("11, 1<23>").guess(16)
    assert list(found.terms) == bell(17) and found.growth.is_factorial


@pytest.mark.parametrize(
    "av, least, most",
    [
        (Av("112, 1233"), (1, 1), (1, 1 / log(2))),
        (Av("1122", "matching"), (0.5, 0.7), (0.5, 1)),
        (Av("1111", "rgf"), (0.5, 0.7), (1, 0)),
        (Av("1-23"), (0, 0), (1, 1 / log(2))),
    ],
    ids=str,
)
def test_the_growth_is_one_that_the_class_can_have(av, least, most):
    growths = [found.growth for found in map(av.guess, range(7, 15)) if found.growth]
    assert growths
    for growth in growths:
        power, rate = growth.factorial_power.value, growth.rate
        assert least[0] <= power <= most[0]
        if rate:
            assert least <= (power, rate.value + 1e-9) and (power, rate.value - 1e-9) <= most


def test_a_formula_that_grows_too_fast_for_the_class_is_left_out():
    counting = Av(["11", list(range(1, 17))])._counting()
    terms = list(map(factorial, range(15)))
    assert guess(terms).recurrence and not of_terms(counting, terms).found


def test_states_with_many_slots_count_as_more_work():
    baxter = Av("11, 2-41-3, 3-14-2")
    assert 35 < len(list(affordable_merged_terms(baxter._counting().subject, USUAL_SIZE))) < 50
    assert baxter.guess(40).growth.rate.value == 8


@pytest.mark.parametrize("basis", [["1122"], ["112", "2121"]])
@pytest.mark.usefixtures("without_grammars")
def test_a_survey_guesses_from_more_terms_if_there_is_a_proof(basis, monkeypatch):
    monkeypatch.setattr(worker, "_SIZE_FOR_GUESSING", 25)
    record = worker._solve(worker.Task(basis, "cayley", 6, 5, 600, None, guess=True))
    assert record["counters"] == 3 or record["method"] == "tracked specification"
    assert record["conjecture"]["size"] == 25


def test_without_a_size_there_are_hundreds_of_terms_if_they_are_cheap():
    found = Av("112").guess()
    assert len(found.terms) == 301 and found.terms[-1] == factorial(301) // 2


@pytest.mark.usefixtures("without_grammars")
def test_most_factorial_classes_of_size_3_patterns_get_a_recurrence():
    repeating = ["111", "112", "121", "122", "211", "212", "221"]
    classes = {}
    for count in range(1, 8):
        for basis in combinations(repeating, count):
            images = symmetric_bases(Av(basis).basis).values()
            classes.setdefault(min(images), Av(basis))
    assert len(classes) == 47
    found = 0
    for av in classes.values():
        terms = av.enumeration(50)
        if recurrence := guess_recurrence(Sample(terms[:46])):
            polynomials = enumerate(recurrence.polynomials())
            assert sum(p(50) * terms[50 - lag] for lag, p in polynomials) == 0
            found += 1
    assert found >= 35
