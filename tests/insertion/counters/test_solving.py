"""Counter automata solved by a table of functions, which is proved by substitution."""

import random
from itertools import islice

import pytest
from flint import fmpz_poly
from sympy import Rational, Symbol, diff, exp, expand, factorial, simplify, sqrt

from cayley_tilings import Av, MemoryLimitError, NoAnswerError, limits
from cayley_tilings.insertion.counters.race import CounterRace, entrants
from cayley_tilings.insertion.counters.solving import (
    Allowance,
    algebraic_solution,
    exponential_solution,
)
from cayley_tilings.insertion.counters.walks import function_of
from cayley_tilings.insertion.states.variants import TermRace, variants
from cayley_tilings.methods import by_induction
from cayley_tilings.methods.proofs.substitution import Attempts
from cayley_tilings.methods.recurrent_functions import root_of
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.function import polynomial_of
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.substitution.checking import is_solution
from cayley_tilings.series.substitution.fields import AlgebraicField, Element
from tests import brute_force

x, F = Symbol("x"), Symbol("F")
AMPLE = Allowance(10**7, 10**7)


def closed(basis, family, encoding):
    ways = variants(as_basis(basis), family, [encoding])
    return CounterRace(entrants(ways), True).run(20_000)


def solved(basis, family, encoding, solve=algebraic_solution):
    return solve(closed(basis, family, encoding)[1], encoding, 1, AMPLE)


def holds(table, solution):
    return is_solution(table, solution.system, Meter(10**8))


def merged_terms(av, size):
    return [1, *islice(TermRace(av._counting().subject.variants()), size)]


@pytest.fixture
def no_induction(monkeypatch):
    def refuse(*arguments):
        raise AssertionError("substitution must come first")

    monkeypatch.setattr(by_induction, "proved_recurrence", refuse)


def test_pantones_theorem(no_induction):
    function = Av("201, 210", "inversion").generating_function()
    assert simplify(function - (2 - x - x * sqrt(1 - 8 * x)) / (4 * x**2 - 4 * x + 2)) == 0


@pytest.mark.parametrize(
    ("basis", "family", "degree"),
    [
        ("102, 120", "inversion", 2),
        ("102, 201", "inversion", 2),
        ("010, 101, 120, 201, 210", "inversion", 4),
        ("110, 120, 201, 210", "inversion", 6),
        ("021, 120", "inversion", 2),
        ("312", "modified", 2),
        ("1123", "modified", 2),
        ("123, 1312", "cayley", 2),
        ("11, 3241, 4321", "cayley", 4),
        ("231", "cayley", 2),
    ],
)
def test_algebraic_functions_without_induction(no_induction, basis, family, degree):
    av = Av(basis, family)
    assert av.minimal_polynomial().as_poly(F).degree() == degree
    assert list(islice(av._counting().known_function.terms(), 14)) == merged_terms(av, 13)


@pytest.mark.parametrize(
    ("basis", "family", "derivative"),
    [
        ([], "cayley", diff(1 / (2 - exp(x)), x)),
        ([], "rgf", diff(exp(exp(x) - 1), x)),
        ([], "matching", diff(exp(x**2 / 2), x)),
        ("011", "inversion", diff(exp(exp(x) - 1), x)),
        ("010, 101", "inversion", diff(exp(exp(x) - 1), x)),
        ("<11>", "cayley", 1 / (2 - exp(x)) ** 2),
        ("112", "cayley", 1 / (1 - x) ** 3),
    ],
)
def test_exponential_functions(basis, family, derivative):
    function = Av(basis, family).exponential_generating_function()
    assert simplify(diff(function, x) - derivative) == 0
    assert function.subs(x, 0).doit() == 1


def test_the_cayley_permutations_have_their_asymptotics_and_an_article():
    n = Symbol("n")
    ratio = Av().asymptotics().subs(n, 30) / Av().count(30)
    assert abs(ratio.evalf(30) - 1) < Rational(1, 10**20) and Av().asymptotics().has(factorial)
    text = " ".join(str(Av().proof()).split())
    assert "d_1(u) S(u) = h" in text and "h = e^x" in text and "S(1/2)/4" in text


def test_walks_get_the_function_of_their_first_descents():
    for basis, family in [("123", "cayley"), ("321", "modified"), ("1212", "rgf")]:
        for encoding in ("vertical", "horizontal"):
            if (found := closed(basis, family, encoding)) and found[1].is_a_walk:
                by_descents = polynomial_of(function_of(found[1], 1))
                polynomial = solved(basis, family, encoding).polynomial
                assert polynomial in (by_descents, [-p for p in by_descents])
                break
        else:
            pytest.fail(f"{basis} is no walk")


def test_random_automata_with_one_counter_and_no_derivative_are_solved():
    source, count = random.Random(29), 0
    for _ in range(45):
        words = [source.choices(range(4), k=source.choice([3, 3, 4])) for _ in range(3)]
        basis = list(map(brute_force.standard, words))
        family = source.choice(["inversion", "ascent", "rgf"])
        found = closed(basis, family, "alphabet")
        if not found or found[1].counters != 1:
            continue
        splits = (p for row in found[1].moves for move in row for _, p in move.lengths)
        if any(sum(piece < 0 for piece in pieces) == 2 for pieces in splits):
            continue
        solution, count = algebraic_solution(found[1], "alphabet", 1, AMPLE), count + 1
        function = root_of(solution.polynomial, solution.terms)
        assert list(islice(function.terms(), 12)) == merged_terms(Av(basis, family), 11)
    assert count >= 8


@pytest.mark.parametrize(
    ("basis", "family", "encoding", "solve"),
    [
        ("201, 210", "inversion", "alphabet", algebraic_solution),
        ("102, 120", "inversion", "positions", algebraic_solution),
        ("231", "cayley", "vertical", algebraic_solution),
        ([], "rgf", "horizontal", exponential_solution),
        ("<11>", "cayley", "alphabet", exponential_solution),
    ],
)
def test_a_table_with_one_coefficient_changed_is_rejected(basis, family, encoding, solve):
    solution = solved(basis, family, encoding, solve)
    table = solution.table
    assert holds(table, solution)
    # So high a power leaves every element a power series, and every first term as it was.
    change = Element(table.field.x**15, table.field.one)
    for index, entry in enumerate(table.entries):
        for powers, coefficient in entry.numerator.items():
            changed = entry._replace(
                numerator={**entry.numerator, powers: coefficient.plus(change)}
            )
            entries = (*table.entries[:index], changed, *table.entries[index + 1 :])
            assert not holds(table._replace(entries=entries), solution)
    for index, (first, *rest) in enumerate(table.factors):
        factors = (*table.factors[:index], (first.plus(change), *rest), *table.factors[index + 1 :])
        assert not holds(table._replace(factors=factors), solution)


def test_an_exponential_table_must_start_rightly():
    """Twice the solution satisfies the same differential equations."""
    solution = solved([], "cayley", "alphabet", exponential_solution)
    (entry,), two = solution.table.entries, solution.table.field.constant(2)
    doubled = entry._replace(numerator={p: c.times(two) for p, c in entry.numerator.items()})
    assert not holds(solution.table._replace(entries=(doubled,)), solution)


def test_a_table_on_the_wrong_root_is_rejected():
    """Both roots of Pantone's quadratic are power series, and satisfy the same identities."""
    solution = solved("201, 210", "inversion", "alphabet")
    (root,) = solution.table.field.roots
    other = (2 - x + x * sqrt(1 - 8 * x)) / (4 * x**2 - 4 * x + 2)
    series = other.series(x, 0, 6).removeO()
    terms = [int(expand(series).coeff(x, size)) for size in range(6)]
    wrong = AlgebraicField([Branch(root.polynomial, lambda length: terms[:length])], 30)
    assert holds(solution.table._replace(field=AlgebraicField([root], 30)), solution)
    assert not holds(solution.table._replace(field=wrong), solution)


def test_a_field_refuses_terms_that_no_root_has():
    catalan = [fmpz_poly([1]), fmpz_poly([-1]), fmpz_poly([0, 1])]
    with pytest.raises(NoAnswerError, match="no root"):
        AlgebraicField([Branch(catalan, lambda length: [2])], 10)


def test_a_field_with_two_roots_knows_what_is_zero():
    catalan = Branch([fmpz_poly([1]), fmpz_poly([-1]), fmpz_poly([0, 1])], lambda length: [1])
    ternary = Branch([fmpz_poly(p) for p in ([1], [-1], [], [0, 1])], lambda length: [1])
    field = AlgebraicField([catalan, ternary], 20)
    p, q, t = field.context.gens()
    assert field.is_zero((p - 1) ** 2 * (q - 1) - t**3 * p**4 * q**3)
    assert not field.is_zero((p - 1) ** 2 * (q - 1) - t**3 * p**4 * q**2)


def test_nothing_is_invented():
    av = Av("112, 122")
    proof = av._counting().prove(5000)
    assert proof.name == "counter automaton"
    assert proof.function_within(5000) is None and proof.exponential_function(5000) is None
    assert "No closed form or recurrence is claimed" in " ".join(str(av.proof()).split())


def test_an_attempt_does_not_depend_on_those_before():
    table = closed("231", "cayley", "vertical")[1]
    attempts = Attempts(lambda allowance: algebraic_solution(table, "vertical", 1, allowance))
    little = Allowance(10**7, 1000)
    assert attempts.within(little) is None
    assert attempts.within(AMPLE) is not None
    assert attempts.within(little) is None


def test_a_lack_of_memory_is_not_remembered():
    av = Av("<11>")
    av.counter_automaton()
    with pytest.raises(MemoryLimitError), limits(memory=1):
        av.exponential_generating_function()
    assert diff(av.exponential_generating_function(), x) == 1 / (2 - exp(x)) ** 2


def test_articles_name_the_value_of_the_start():
    assert "the class is S(0)." in " ".join(str(Av("201, 210", "inversion").proof()).split())
    assert "g = exp(e^x - 1)" in " ".join(str(Av("011", "inversion").proof()).split())


def test_count_refers_to_the_article(cli):
    out = cli("count", "123,1132", "-n", "5").out
    assert "(3 - 21x + 12x^2 + sqrt(1 - 6x + x^2))/(4(1 - x)(1 - 6x))" in out
    assert "cayley-tilings prove 123,1132" in out and "proved by substitution in that" in out
