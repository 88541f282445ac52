"""The recipe for a new method works, and its proof needs to give very little."""

import json
import pickle

import pytest

from cayley_tilings import Av, NoAnswerError
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.series.differential.forms import Ring, Symbol
from cayley_tilings.series.differential.recursion import Recursion, Unknown
from tests import brute_force
from tests import exercise as exercises
from tests.exercise import exercise
from tests.methods import toy_method
from tests.methods.toy_method import BASIS, ByLookingUp, SumProof

SETUP = "from tests.methods import toy_method; toy_method.install()"
NEED_MORE_THAN_TERMS = """generating_function minimal_polynomial recurrence closed_form growth_rate
    exponential_generating_function asymptotics bivariate_generating_function automaton slot_bound
    multivariate_generating_function counter_automaton grammar specification moments"""


def test_everything_works_on_a_class_that_only_a_new_method_proves(monkeypatch):
    toy_method.install(monkeypatch.setattr)
    done = exercise(BASIS, "cayley", SETUP)
    assert done.refused == {*NEED_MORE_THAN_TERMS.split(), "mean formula"}
    assert done.failed == {
        *("automaton", "automaton --counters", "grammar", "spec", "prove --certificate", "verify")
    }
    assert done.answers["enumeration"][:7] == brute_force.terms("11_1342", 6)
    assert Av(BASIS).count(200) == toy_method.bona(200)
    assert "its published sum gives no generating function" in str(done.answers["growth_rate"])

    proof = pickle.loads(pickle.dumps(done.answers["proof"]))
    text = " ".join(str(proof).split())
    assert "by its published sum" in repr(proof) and "sum of binomial coefficients" in text
    assert "determined by a published sum" in text and "polynomial" not in text
    assert "512, 2740, 15485" in text and "does not cover this proof" in text
    with pytest.raises(NoAnswerError, match="there is no certificate for"):
        proof.certificate()

    record = json.loads(done.outcomes["count --json"].out)
    assert record["proof"] == record["method"] == "published sum"
    assert "proof for all sizes: cayley-tilings prove " in done.outcomes["count"].out


def only(monkeypatch, proof):
    class ByAssertion(ByLookingUp):
        finds = proof

        def applies(self):
            return True

        def advance(self, work):
            self.proof = proof(self.subject)

    monkeypatch.setattr("cayley_tilings.methods.counting.METHODS", (ByAssertion,))


def test_a_proof_is_asked_for_what_it_says_that_it_gives(monkeypatch):
    asked = []

    class WithATriangle(SumProof):
        gives = Gives.TRIANGLE

        def triangle_rows(self, size, most_values):
            asked.append(size)
            return ([*[0] * n, toy_method.bona(n)] for n in range(size + 1))

    only(monkeypatch, WithATriangle)
    assert [row[-1] for row in Av(BASIS).triangle(60)[:7]] == brute_force.terms("11_1342", 6)
    assert asked == [60]


def test_a_proof_with_a_recursion_gets_formulas_and_an_article_by_induction(monkeypatch):
    class ByDoubling(SumProof):
        """Av(21), in which an entry after the first repeats the one before or exceeds it by 1."""

        def terms(self, size):
            return (2 ** max(n - 1, 0) for n in range(10**6))

        def recursion(self):
            ring, empty, others = Ring(0), Symbol(0), Symbol(1)
            longer = Unknown(0, 0, {empty: ring.one, others: 2 * ring.one})
            total = Unknown(0, None, {empty: ring.one, others: ring.one})
            return Recursion(ring, [Unknown(0, 1, {}), longer, total], Symbol(2))

    only(monkeypatch, ByDoubling)
    assert str(Av("21").generating_function()) == "(1 - x)/(1 - 2*x)"
    assert "The proof is by induction on n" in " ".join(str(Av("21").proof()).split())


@pytest.mark.parametrize("basis", ["123, 132", "123"])
def test_everything_works_with_the_usual_methods(basis):
    done = exercise(basis)
    assert done.failed <= {"automaton"} and not done.refused & {"generating_function", "proof"}


def test_the_exercise_notices_a_new_method_or_command(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Av, "sketch", lambda self: 0, raising=False)
        with pytest.raises(AssertionError, match=r"must also call \['sketch'\]"):
            exercise("21")
    names = exercises._command_names()
    monkeypatch.setattr(exercises, "_command_names", lambda: [*names, "sketch"])
    with pytest.raises(AssertionError, match=r"must also call \['sketch'\]"):
        exercise("21")
