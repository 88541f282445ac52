"""Recurrences and functions that are proved by induction, against independent counts."""

import json
import random
from collections import Counter
from itertools import islice
from math import comb, factorial

import pytest
import sympy
from flint import fmpz_poly

from cayley_tilings import (
    Av,
    CayleyPack,
    CayleyScope,
    CayleySpecification,
    MemoryLimitError,
    NoAnswerError,
)
from cayley_tilings.methods import recurrent_functions
from cayley_tilings.methods.by_counters import ByCounters
from cayley_tilings.methods.method import BRIEF_SEARCH, FULL_SEARCH
from cayley_tilings.series.differential.induction import proved_recurrence
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Unrolled
from cayley_tilings.series.formulas.asymptotics import leading_expression
from cayley_tilings.series.formulas.function_recurrence import written_recurrence
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.specifications.recursion import recursion_of
from tests import brute_force
from tests.reference import DATA, HARE

X, N = sympy.symbols("x n")
WITH_A_RECURRENCE = """
111 112 121 111_112 111_121 112_121 112_211 112_221 121_212 111_112_121 111_112_211 111_112_221
111_121_212 112_121_211 112_121_221 112_122_211 111_112_121_211 111_112_121_221 111_112_122_211
112_121_122_211 112_121_122_221 112_121_211_212 112_121_212_221 112_122_211_221 111_112_121_122_211
111_112_121_122_221 111_112_121_211_212 111_112_121_212_221 111_112_122_211_221 112_121_122_211_212
112_121_122_211_221 111_112_121_122_211_212 111_112_121_122_211_221 112_121_122_211_212_221
111_112_121_122_211_212_221 1111 112_1111 112_2111
"""
pytestmark = pytest.mark.usefixtures("without_substitution")


def merged_terms(av, size):
    return list(islice(Av(av.basis, av.family)._counting()._merging.terms(size), size + 1))


def continued(recurrence, length):
    terms = list(recurrence.initial_terms)
    for n in range(recurrence.start, length):
        leading, *others = (sum(c * n**k for k, c in enumerate(p)) for p in recurrence.polynomials)
        term, rest = divmod(-sum(w * terms[-lag] for lag, w in enumerate(others, 1)), leading)
        assert rest == 0
        terms.append(term)
    return terms


@pytest.mark.parametrize("basis", WITH_A_RECURRENCE.split())
def test_factorial_classes_within_the_brief_attempt(basis):
    av = Av(basis)
    terms = continued(written_recurrence(av._counting().induced(BRIEF_SEARCH).sequence), 71)
    assert terms[:13] == merged_terms(av, 12)
    assert terms == list(islice(av._counting().proof.terms(70), 71))


@pytest.mark.usefixtures("without_grammars")
def test_nothing_is_invented():
    av = Av("111_112_212")
    for question in (av.recurrence, av.exponential_generating_function):
        with pytest.raises(NoAnswerError, match="no differential system was found"):
            question()


@pytest.mark.usefixtures("without_grammars")
def test_gessels_recurrence():
    av = Av("11, 1234")
    assert str(written_recurrence(av._counting().induced(FULL_SEARCH).sequence)) == (
        "(n + 2)^2 a(n) = (10n^2 + 2n - 3)a(n-1) - 9(n - 1)^2 a(n-2) for n >= 2"
    )
    n = 300
    total = sum(comb(2 * k, k) * comb(n + 1, k + 1) * comb(n + 2, k + 1) for k in range(n + 1))
    assert av.count(n) * (n + 1) ** 2 * (n + 2) == total


def test_an_algebraic_function_has_all_its_formulas():
    av = Av("123, 1132")
    wanted = (3 - 21 * X + 12 * X**2 + sympy.sqrt(1 - 6 * X + X**2)) / (4 * (1 - X) * (1 - 6 * X))
    assert sympy.simplify(av.generating_function() - wanted) == 0
    assert sympy.simplify(av.minimal_polynomial().subs("F", wanted)) == 0
    assert av.growth_rate() == 3 + 2 * sympy.sqrt(2)
    assert continued(av.recurrence(), 13) == merged_terms(av, 12)
    ratios = [av.count(n) / av.asymptotics().subs(N, n).evalf(30) for n in (4000, 16000)]
    assert abs(ratios[1] - 1) < abs(ratios[0] - 1) / 3 < 0.01


def test_the_skew_merged_permutations():
    """Atkinson's function."""
    wanted = (1 - 3 * X) / ((1 - 2 * X) * sympy.sqrt(1 - 4 * X))
    found = Av("11, 2143, 3412").generating_function()
    assert sympy.simplify(found**2 - wanted**2) == 0 and found.subs(X, 0) == 1


@pytest.mark.parametrize(
    "basis", ["111", "1111", "112", "21", "123_321", "132_213", HARE, "111_123_321", "1"]
)
def test_exponential_functions(basis):
    function = Av(basis).exponential_generating_function()
    for size, term in enumerate(brute_force.terms(basis, 5)):
        assert abs(function.diff(X, size).subs(X, 0).evalf(20) - term) < 1e-9


@pytest.mark.parametrize("basis", ["112_1111", "123"])
def test_a_recurrence_without_an_exponential_function(basis):
    with pytest.raises(NoAnswerError, match="recurrence"):
        Av(basis).exponential_generating_function()


def test_large_terms_come_from_the_recurrence():
    assert Av("112").count(10_000) == factorial(10_001) // 2
    assert Av("121").enumeration(3000)[2:] == [factorial(n + 1) // 2 for n in range(2, 3001)]


def test_the_answer_does_not_depend_on_earlier_questions():
    counting = Av("111, 121")._counting()
    proof = counting.prove(BRIEF_SEARCH)
    assert counting.induction.attempt(proof, 1) is None
    assert Av("111, 121").recurrence() == written_recurrence(
        counting.induced(BRIEF_SEARCH).sequence
    )
    assert counting.induction.attempt(proof, 1) is None


def test_terms_go_on_when_the_attempt_runs_out_of_memory(monkeypatch):
    attempts = []

    def too_large(*_):
        attempts.append(1)
        raise MemoryLimitError("no room")

    monkeypatch.setattr("cayley_tilings.methods.by_induction.proved_recurrence", too_large)
    assert Av("112").count(700) == factorial(701) // 2 and len(attempts) == 1


@pytest.mark.parametrize("family", ["cayley", "rgf", "matching", "modified"])
@pytest.mark.usefixtures("without_grammars")
def test_random_classes(family):
    """Classes are drawn until enough of them have reached each comparison."""
    source, reached = random.Random(family), Counter()
    for _ in range(200):
        sizes = source.choices([3, 4], k=source.randint(1, 3))
        basis = tuple(brute_force.standard(source.choices(range(n), k=n)) for n in sizes)
        counting = Av(basis, family)._counting()
        if (proof := ByCounters(counting.subject).attempt(40)) is None:
            continue
        wanted = brute_force.terms(basis, 6, family)
        assert Unrolled(proof.recursion(), Meter(1e8)).terms(7) == wanted, basis
        if found := counting.induction.attempt(proof, 100):
            counted = list(islice(proof.terms(40), 41))
            assert found.sequence.beginning(41) == counted, basis
            reached["with counters"] += proof.table.counters > 0
            if found.function is not None:
                assert list(islice(found.function.terms(), 41)) == counted, basis
                reached["functions"] += 1
        if reached["with counters"] >= 3 and reached["functions"] >= 3:
            return
    pytest.fail(f"too few classes got a recurrence: {reached}")


def test_a_periodic_function_gets_its_asymptotics():
    aerated = Recurrent([fmpz_poly([2, 1]), fmpz_poly(), fmpz_poly([4, -4])], [1, 0])
    term = leading_expression(recurrent_functions.ordinary_function(aerated))
    assert term.subs(N, 2001) == 0
    assert abs(term.subs(N, 2000).evalf() * 1001 / comb(2000, 1000) - 1) < 0.002


def test_a_function_that_fits_only_the_first_terms_is_refused():
    late = Recurrent([fmpz_poly([1]), fmpz_poly([-2])], [2**n for n in range(90)] + [1])
    function = recurrent_functions.ordinary_function(late)
    assert function is None or list(islice(function.terms(), 100)) == late.beginning(100)
    assert recurrent_functions.exponential_function(late) is None


def stored(name):
    data = json.loads((DATA / "stored" / f"specification-{name}.json").read_text())
    return CayleySpecification.from_dict(data)


@pytest.mark.parametrize(("name", "basis"), [("2-fusion", "321"), ("2-slots", "11_321")])
def test_a_linear_specification_is_proved_in_the_same_way(name, basis):
    found = proved_recurrence(recursion_of(stored(name)._rules), Meter(2e6))
    assert found.beginning(100) == Av(basis).enumeration(99)


@pytest.mark.parametrize("basis", ["112", "11_1234", "112_122"])
def test_specifications_with_two_variables_as_recursions(basis):
    pack = CayleyPack.vertical_insertion_encoding().make_fusion()
    recursion = recursion_of(CayleyScope(basis, pack).auto_search()._rules)
    assert recursion.ring.variables == 2
    assert Unrolled(recursion, Meter(1e8)).terms(11) == merged_terms(Av(basis), 10)


def test_a_specification_that_is_not_linear():
    assert recursion_of(stored("1-placements")._rules) is None


def test_count_shows_a_function_that_is_proved_by_induction(cli):
    status, out, _ = cli("count", "123,1132", "-n", "5")
    assert status == 0 and "proved by induction on that counter automaton" in out
    assert "(3 - 21x + 12x^2 + sqrt(1 - 6x + x^2))/(4(1 - x)(1 - 6x))" in out
