"""The generating functions of grammars."""

from functools import cache
from itertools import islice

import pytest
from sympy import Rational, Symbol

from cayley_tilings import Av, NoAnswerError
from cayley_tilings.insertion.counters.table import BEFORE, Length, Move
from cayley_tilings.insertion.stacks.closure import StackClosure
from cayley_tilings.insertion.stacks.counts import StackCounts
from cayley_tilings.insertion.stacks.explorer import Explorer
from cayley_tilings.insertion.stacks.grammar import COUNTER, GrammarTable
from cayley_tilings.insertion.stacks.solving import algebraic_function
from cayley_tilings.insertion.states.variants import variants
from cayley_tilings.methods.proofs.grammar import GrammarProof
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.proving.document import Document
from cayley_tilings.proving.theorem import Theorem
from cayley_tilings.series.algebraic.function import polynomial_of
from tests import brute_force


@cache
def closed(basis, encoding, symmetry):
    (variant,) = (
        one for one in variants(as_basis(basis), "cayley", [encoding]) if one.symmetry == symmetry
    )
    closure = StackClosure(Explorer(variant))
    while not closure.is_closed:
        closure.advance()
    return variant, closure.table()


def proof_of(basis, *way):
    return GrammarProof(Av(basis)._counting().subject, *closed(basis, *way))


def article(proof, function):
    theorem = Theorem(proof.subject.basis, proof.subject.family, function, None, None)
    return Document("", "", proof.argument(theorem).blocks)


@pytest.mark.parametrize(
    ("basis", "encoding", "symmetry"),
    [
        ("11, 1342, 1432", "vertical", "complement"),
        ("11, 1342, 1432", "horizontal", "reverse"),
        ("11, 1342, 2314", "vertical", "complement"),
        ("11, 1342, 3241", "vertical", "complement"),
        ("111, 231", "vertical", "complement"),
        ("112, 231", "vertical", "complement"),
        ("112, 2314, 1324", "vertical", "complement"),
    ],
)
def test_a_function_has_the_terms_of_its_class(basis, encoding, symmetry):
    variant, table = closed(basis, encoding, symmetry)
    terms = list(islice(algebraic_function(variant, table, 1).terms(), 21))
    counts = StackCounts(table, encoding)
    assert terms[:7] == brute_force.terms(brute_force.patterns(basis), 6)
    assert terms[1:] == [counts.next_term() for _ in range(20)]


def test_bonas_function_needs_its_work_whatever_came_before(pdflatex):
    proof, x = proof_of("11, 1342", "horizontal", "identity"), Symbol("x")
    assert proof.function_within(20) is None
    function = proof.function_within(5000)
    bona = 32 * x / (1 + 20 * x - 8 * x**2 - (1 - 8 * x) ** Rational(3, 2))
    assert abs((function.to_sympy() - bona).subs(x, Rational(1, 11)).n(60)) < 1e-40
    assert proof.function_within(20) is None
    with pytest.raises(NoAnswerError, match="work allowed"):
        proof.function()
    written = article(proof, function)
    assert "layers need a root each" in written.latex()
    pdflatex(written.latex())


def test_the_cubic_of_112_and_2314():
    function = proof_of("112, 2314", "vertical", "complement").function_within(30_000)
    assert len(polynomial_of(function)) == 4
    assert list(islice(function.terms(), 11)) == Av("112, 2314").enumeration(10)


def test_without_counters_the_article_has_the_solution():
    proof = proof_of("11, 132", "vertical", "complement")
    assert proof.is_solvable()
    assert list(islice(proof.function().terms(), 7)) == [1, 1, 2, 5, 14, 42, 132]
    assert "Its entry for $F" in article(proof, proof.function()).latex()


@pytest.mark.parametrize(
    ("basis", "symmetry", "reason"),
    [("112, 2131", "reverse", "derivative"), ("11, 1432", "reverse-complement", "exit")],
)
def test_equations_of_another_kind_are_refused_with_the_reason(basis, symmetry, reason):
    proof = proof_of(basis, "vertical", symmetry)
    assert proof.function_within(30_000) is None
    with pytest.raises(NoAnswerError, match=reason):
        proof.function()


def test_a_table_that_loses_a_run_is_refused():
    variant, _ = closed("11, 132", "vertical", "complement")
    last = Move(0, 0, 0, (), "f", 1, 1, ())
    inner = Move(0, None, None, (), "f", 1, 0, (Length(0, (BEFORE,)),))
    table = GrammarTable(
        ((COUNTER,), ()), ((last, inner), ()), (None, None), ({}, {}), ((1,), (1,))
    )
    with pytest.raises(NoAnswerError, match="exactly one state"):
        algebraic_function(variant, table, 1)
