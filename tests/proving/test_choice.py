"""Which proof an article prints, and the options that choose another."""

import json
import pickle
import re
import shlex
from types import SimpleNamespace

import pytest
from comb_spec_searcher import (
    CombinatorialSpecification,
    CombinatorialSpecificationSearcher,
    VerificationStrategy,
)
from sympy import Symbol

from cayley_tilings import Av, CayleyPack, CayleyTiling, InvalidInputError, NoAnswerError
from cayley_tilings.methods import writing_up
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.findings import find
from cayley_tilings.methods.narrowed import Narrowed
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.proving.article import article
from cayley_tilings.strategies import Factoring, Reflection
from tests import brute_force


def words(text):
    return " ".join(str(text).split())


def test_a_smaller_automaton_is_preferred():
    text = words(Av("231").proof())
    assert len(Av("231").counter_automaton()) == 9 and "automaton with 6 states" in text
    assert "cayley-tilings automaton" not in text  # That would print the other one.


def test_no_formula_is_given_up(monkeypatch):
    solve = CounterProof.function_within

    def only_the_first(proof, work):
        return solve(proof, work) if proof.variant.symmetry == "identity" else None

    monkeypatch.setattr(CounterProof, "function_within", only_the_first)
    text = words(Av("231").proof())
    assert "automaton with 9 states" in text and "sqrt(1 - 8x + 8x^2)" in text


def test_formulas_from_two_proofs_are_both_proved():
    counting = Narrowed(Counting(Av("112").basis, "cayley"))
    found = find(counting, 5000)
    second = next(one for one in counting.small_automata() if one.variant.symmetry == "reverse")
    both = SimpleNamespace(
        proof=found.proof,
        theorem=lambda: found.theorem()._replace(exponential_function=None),
        solved_exponentially=second,
        exponential_function=second.exponential_function(800),
    )
    written = writing_up._of_findings(counting, both)
    text = words(article(written.theorem, written.argument, written.terms()).text())
    first, _, rest = text.partition("A second proof")
    assert "a(n) = (n + 1)a(n-1)" in first and "y(x) = " in first and "by induction on n" in first
    assert "with the basis 211" in rest and "h = e^x" in rest and "h = e^x" not in first


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        ("123,132 --encoding horizontal", "horizontal encoding gives a finite automaton"),
        ("123 --encoding vertical", "vertical encoding gives a counter automaton"),
        ("001,012 --family inversion --encoding positions", "positions encoding gives"),
        ("12 --method counters", "gives a counter automaton"),
        ("12 --method automaton", "gives a finite automaton"),
        ("211,312 --method specification", "The proof uses a specification"),
    ],
)
def test_a_chosen_proof_is_repeated_by_its_command(arguments, wanted, cli):
    text = cli("prove", *arguments.split()).out
    assert wanted in words(text) and "No closed form" not in text
    command = re.search(r"`cayley-tilings (prove[^`]*)`", words(text))[1]
    assert shlex.split(command) == ["prove", *arguments.split()]
    if "--certificate" in text:
        assert f"{command} --certificate c.json" in words(text)


def test_the_certificate_is_in_the_chosen_encoding(cli):
    for encoding in ("vertical", "horizontal"):
        out = cli("prove", "12", "--encoding", encoding, "--certificate", "-").out
        assert json.loads(out)["encoding"] == encoding
        unpickled = pickle.loads(pickle.dumps(Av("12").proof(encoding=encoding)))
        assert unpickled.certificate() == json.loads(out)


def test_bad_choices(cli, tmp_path):
    rules, junk = tmp_path / "rules.json", tmp_path / "junk"
    rules.write_text(cli("spec", "21", "--json").out)
    junk.write_text("[1")
    assert "--specification rules.json" in words(cli("prove", 21, "--specification", rules).out)
    for arguments, status, reason in [
        (["12", "--specification", rules], 2, "not that of Av(12)"),
        (["21", "--family", "rgf", "--specification", rules], 2, "not that of"),
        (["1-23", "--specification", rules], 2, "a specification"),
        (["21", "--specification", junk], 2, "is not JSON"),
        (["21", "--specification", tmp_path / "none"], 2, "cannot read"),
        (["21", "--specification", rules, "--method", "counters"], 2, "does not go with"),
        (["21", "--method", "specification", "--encoding", "vertical"], 2, "does not go with"),
        (["21", "--encoding", "positions"], 2, "positions"),
        (["21", "--fragment"], 2, "--fragment needs --latex"),
        (["123", "--method", "automaton"], 3, "no regular insertion encoding"),
        (["123", "--encoding", "horizontal"], 3, "no proof was found for Av(123) with the enc"),
    ]:
        outcome = cli("prove", *arguments)
        assert (outcome.status, outcome.out) == (status, "") and reason in outcome.err, outcome
    for choice in ({"method": "best"}, {"specification": {}}):
        with pytest.raises(InvalidInputError):
            Av("21").proof(**choice)


def test_a_specification_of_the_stock_searcher():
    root = CayleyTiling.from_string("211, 312")
    rules = CombinatorialSpecificationSearcher(root, CayleyPack.point_placements()).auto_search()
    proof = pickle.loads(pickle.dumps(Av("211, 312").proof(specification=rules)))
    text = words(proof)
    assert "sqrt(1 - 6x + x^2)" in text and "Assumption" not in text and "F0 = p" in text
    assert ", ".join(map(str, brute_force.terms("211_312", 5))) in text


def test_rules_that_prove_nothing_are_refused():
    root = CayleyTiling.from_string("12")
    there = Reflection("reverse")(root)
    back = Reflection("reverse")(there.children[0])
    with pytest.raises(NoAnswerError, match="not productive"):
        Av("12").proof(specification=CombinatorialSpecification(root, [there, back], False))


def test_a_step_of_ones_own_is_an_assumption(overfull):
    class Mine(Factoring):
        def formal_step(self):
            return r"50% of $x * `y` \input{z}"

    class Asserted(VerificationStrategy):
        def verified(self, tiling):
            return True

        def get_genf(self, tiling, funcs=None):
            return (1 - Symbol("x")) / (1 - 2 * Symbol("x"))

        def formal_step(self):
            return "is known"

        from_dict = None

    av = Av("211, 312")
    ours = av.specification(CayleyPack.point_placements())
    rules = [Mine()(r.comb_class) if type(r.strategy) is Factoring else r for r in ours]
    proof = av.proof(specification=CombinatorialSpecification(ours.root, rules))
    assert "Assumption. These steps" in words(proof) and r"\input{z}" in words(proof)
    assert overfull(proof.to_latex(fragment=True)) == []

    def asserted(basis):
        root = CayleyTiling.from_string(basis)
        return Av(basis).proof(specification=CombinatorialSpecification(root, [Asserted()(root)]))

    assert "F0 = (1 - x)/(1 - 2x) By the step `is known`" in words(asserted("12"))
    with pytest.raises(NoAnswerError, match="one of its strategies is wrong"):
        asserted("123")
