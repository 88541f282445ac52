"""The induction accepts what is true for all lengths, and nothing else."""

from math import comb, factorial, prod

import pytest
from hypothesis import given, settings

from cayley_tilings import Av, NoAnswerError
from cayley_tilings.series.differential.forms import ONE, ZERO, Symbol, plain, summed
from cayley_tilings.series.differential.induction import (
    FalseRelationError,
    Induction,
    proved_recurrence,
)
from cayley_tilings.series.differential.journal import Journal
from cayley_tilings.series.differential.meter import Meter, OutOfWorkError
from cayley_tilings.series.differential.recursion import Recursion, Unknown, Unrolled
from tests.series.recursions import AT_ZERO, RING, N, U, recursions

F, SLOPE = plain(0, (1,)), plain(0, (1,), [1])


def unrolled(recursion):
    return Unrolled(recursion, Meter(5e6))


def proves(recursion, relations, length=0):
    """The length, at least the given one, from which the relations are proved. Each comes with its
    number of variables."""
    state = unrolled(recursion)
    state.layer(length)
    induction = Induction(state, Journal())
    for relation, variables in relations:
        induction.known.allow(relation, variables)
    return max(induction.prove(relation, variables) for relation, variables in relations)


def av_112():
    """The recursion, and the system of the manual."""
    av = Av("112")
    assert [av.counter_automaton().name(state) for state in (2, 3, 4)] == ["A", "B", "C"]
    b, c, one = plain(3, (1,)), plain(4, (1,)), RING.one
    slope, b_0, b_1 = plain(3, (1,), [1]), plain(3, (ZERO,)), plain(3, (ZERO,), [1])
    recursion = av._counting().prove(0).recursion()
    return recursion, [
        ({slope: 1 + U, b: 1 - N}, 1),
        ({c: U**2, b: -1 - 2 * U, b_0: 1 + 2 * U, b_1: U}, 1),
        ({Symbol(2): one, b_0: -N - 1}, 0),
    ]


def test_the_system_of_the_manual_is_proved():
    assert proves(*av_112(), 1) <= 3


def changed_systems():
    for index, (relation, _) in enumerate(av_112()[1]):
        for symbol, coefficient in relation.items():
            for powers in coefficient.monoms():
                yield index, symbol, RING.context.from_dict({powers: 1})


@pytest.mark.parametrize(("index", "symbol", "change"), list(changed_systems()), ids=str)
@pytest.mark.parametrize("length", [1, 5])
def test_a_system_with_one_coefficient_changed_is_rejected(index, symbol, change, length):
    recursion, relations = av_112()
    relation, variables = relations[index]
    relations[index] = summed([*relation.items(), (symbol, change)]), variables
    with pytest.raises(FalseRelationError):
        proves(recursion, relations, length)


def test_a_change_that_vanishes_at_the_base_is_rejected_by_the_step():
    recursion, relations = av_112()
    relations[0][0][plain(3, (1,))] += N - 5
    assert unrolled(recursion).holds(relations[0][0], 5)
    with pytest.raises(FalseRelationError):
        proves(recursion, relations, 5)


def test_a_relation_with_a_factor_that_vanishes_for_50_lengths_is_rejected():
    powers = Recursion(RING, [Unknown(1, 1, {F: 1 + U})], AT_ZERO)
    relation = {SLOPE: 1 + U, F: -N + prod(N - k for k in range(50))}
    assert [unrolled(powers).holds(relation, n) for n in (0, 49, 50)] == [True, True, False]
    with pytest.raises(FalseRelationError):
        proves(powers, [(relation, 1)])
    assert proves(powers, [({SLOPE: 1 + U, F: -N}, 1)]) == 0


def with_a_late_surprise(length):
    """(1 + u)^n, to which 1 is added when a second unknown, u^n, has reached u^(length - 1)."""
    late = plain(1, (ZERO,), [length - 1])
    unknowns = [Unknown(1, 1, {F: 1 + U, late: RING.one}), Unknown(1, 1, {plain(1, (1,)): U})]
    return Recursion(RING, unknowns, AT_ZERO)


def test_a_relation_that_holds_for_the_first_50_lengths_is_rejected():
    recursion, relation = with_a_late_surprise(50), {SLOPE: 1 + U, F: -N}
    holds = [unrolled(recursion).holds(relation, n) for n in range(52)]
    assert holds == [True] * 50 + [False] * 2
    monomial = {plain(1, (1,), [1]): U, plain(1, (1,)): -N}
    with pytest.raises(FalseRelationError, match="length 50"):
        proves(recursion, [(relation, 1), (monomial, 1)])
    with pytest.raises(NoAnswerError):
        proves(recursion, [(relation, 1)])


def test_a_recurrence_from_the_first_lengths_is_not_taken_for_the_truth():
    recursion = with_a_late_surprise(20)
    assert unrolled(recursion).terms(22) == [1] * 20 + [2] * 2
    assert proved_recurrence(recursion, Meter(5e6)).beginning(60) == [1] * 20 + [2] * 40


def test_known_sequences():
    down = Symbol(0, ((ZERO, 1),))
    motzkin = Recursion(RING, [Unknown(1, 1, {F: 1 + U, down: RING.one})], AT_ZERO)
    by_sum = [
        sum(comb(n, 2 * k) * comb(2 * k, k) // (k + 1) for k in range(n + 1)) for n in range(60)
    ]
    assert proved_recurrence(motzkin, Meter(1e6)).beginning(60) == by_sum
    hermite = Recursion(RING, [Unknown(1, 1, {F: U, SLOPE: RING.one})], plain(0, (ONE,)))
    involutions = [
        sum(factorial(n) // (factorial(k) * 2**k * factorial(n - 2 * k)) for k in range(n // 2 + 1))
        for n in range(60)
    ]
    assert proved_recurrence(hermite, Meter(1e6)).beginning(60) == involutions


def test_the_bell_numbers_get_no_recurrence():
    touchard = Recursion(RING, [Unknown(1, 1, {F: U, SLOPE: U})], plain(0, (ONE,)))
    assert unrolled(touchard).terms(7) == [1, 1, 2, 5, 15, 52, 203]
    with pytest.raises(OutOfWorkError):
        proved_recurrence(touchard, Meter(2e5))


def test_random_recursions_get_only_true_recurrences():
    proved = []

    @settings(max_examples=40)
    @given(recursions())
    def check(recursion):
        try:
            found = proved_recurrence(recursion, Meter(6e4))
        except NoAnswerError:
            return
        proved.append(found)
        assert found.beginning(70) == unrolled(recursion).terms(70)

    check()
    assert len(proved) >= 25
