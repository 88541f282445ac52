"""A derivation is checked by expanding its identities, with arithmetic on forms of our own."""

from dataclasses import replace
from functools import cache
from math import factorial, prod
from random import Random

import pytest
from flint import fmpz_poly
from hypothesis import given, settings

from cayley_tilings import Av, NoAnswerError
from cayley_tilings.series.differential.derivation import (
    TERM,
    Assumed,
    Combination,
    Definition,
    Later,
    Taylor,
)
from cayley_tilings.series.differential.forms import ONE, ZERO, Symbol, summed
from cayley_tilings.series.differential.induction import derivation, proved_recurrence
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.recursion import Unrolled
from tests import brute_force
from tests.series.recursions import recursions
from tests.series.test_induction import with_a_late_surprise


class RejectedError(Exception):
    pass


def require(condition, why):
    if not condition:
        raise RejectedError(why)


def with_argument(symbol, index, nodes):
    old = symbol.nodes
    return Symbol(symbol.unknown, (*old[:index], tuple(sorted(nodes)), *old[index + 1 :]))


def taylor(ring, form, places, orders):
    for variable, order in enumerate(orders, start=1):
        for _ in range(order):
            terms = [(symbol, p.derivative(variable)) for symbol, p in form.items()]
            for symbol, p in form.items():
                for index, nodes in enumerate(symbol.nodes):
                    longer = with_argument(symbol, index, (*nodes, variable))
                    terms.append((longer, p * nodes.count(variable)))
            form = summed(terms)
    where = {ZERO: ZERO, ONE: ONE, **dict(enumerate(places, start=1))}
    images = [ring.generators[0], *map(ring.node, places), *ring.generators[len(places) + 1 :]]
    return summed(
        (
            Symbol(s.unknown, tuple(tuple(sorted(map(where.get, nodes))) for nodes in s.nodes)),
            p.compose(*images) / prod(map(factorial, orders)),
        )
        for s, p in form.items()
    )


def equation_for(recursion, symbol):
    require(all(len(set(nodes)) == 1 for nodes in symbol.nodes), "a symbol is not plain")
    form = recursion.unknowns[symbol.unknown].form
    return taylor(recursion.ring, form, symbol.places, symbol.orders)


def definition(recursion, symbol):
    ring = recursion.ring
    if symbol == Symbol(TERM):
        return {recursion.output: ring.one, symbol: -ring.one}
    for index, nodes in enumerate(symbol.nodes):
        if nodes[0] != nodes[-1]:
            return {
                with_argument(symbol, index, nodes[1:]): ring.one,
                with_argument(symbol, index, nodes[:-1]): -ring.one,
                symbol: ring.node(nodes[0]) - ring.node(nodes[-1]),
            }
    require(recursion.unknowns[symbol.unknown].first is None, "an unknown is not defined")
    return {**equation_for(recursion, symbol), symbol: -ring.one}


def later(recursion, form):
    n, *others = recursion.ring.generators
    terms = []
    for symbol, coefficient in form.items():
        if symbol.unknown <= TERM:
            image = {Symbol(symbol.unknown - 1): 1}
        else:
            require(recursion.unknowns[symbol.unknown].first is not None, "an unknown is defined")
            image = equation_for(recursion, symbol)
        terms += [(s, p * coefficient.compose(n + 1, *others)) for s, p in image.items()]
    return summed(terms)


def never_vanishes(multiplier, base):
    parts = {}
    for (power, *others), coefficient in multiplier.terms():
        monomial = fmpz_poly([coefficient]).left_shift(int(power))
        parts[tuple(others)] = parts.get(tuple(others), 0) + monomial
    common = fmpz_poly()
    for part in parts.values():
        common = common.gcd(part)
    return common != 0 and all(root < base for root, _ in common.roots())


def check(recursion, written):
    base, lines, carried, _ = written
    for number, (form, rule, used) in enumerate(lines):
        require(all(earlier < number for earlier in used), "a premise comes later")
        premises = [lines[earlier].form for earlier in used]
        match rule:
            case Assumed():
                holds = number < len(carried)
            case Definition(symbol):
                holds = form == definition(recursion, symbol)
                holds &= symbol.unknown > TERM or number > max(carried, default=-1)
            case Taylor(places, orders):
                holds = form == taylor(recursion.ring, *premises, places, orders)
            case Later():
                holds = number > max(carried, default=-1) and form == later(recursion, *premises)
            case Combination(multiplier, cofactors):
                require(never_vanishes(multiplier, base), "a multiplier vanishes")
                pairs = [(-multiplier, form), *zip(cofactors, premises, strict=True)]
                holds = not summed((s, c * p) for c, one in pairs for s, p in one.items())
        require(holds, f"line {number} does not follow")
    for relation, number in zip(written.relations, carried, strict=True):
        require(lines[number].form == later(recursion, relation), "a relation is not carried")
    at_the_base = Unrolled(recursion, Meter(1e9)).layer(base).values(written.relations)
    require(not any(at_the_base), "a relation is false at the base")
    require(lines[-1].form and all(s.unknown <= TERM for s in lines[-1].form), "no recurrence")


def check_the_sequence(recursion, written):
    """The last line is the recurrence that is given out."""
    terms, rest = written.sequence.beginning(written.base + 60), [0] * recursion.ring.variables
    for n in range(written.base, written.base + 40):
        last = written.lines[-1].form.items()
        assert sum(p(n, *rest) * terms[n + TERM - s.unknown] for s, p in last) == 0


@cache
def proof_of(basis, family="cayley"):
    recursion = Av(basis, family)._counting().prove(0).recursion()
    return recursion, derivation(recursion, Meter(2e7))


@pytest.mark.parametrize("basis", ["112", "112_1111", "111", "1111", "123_1132"])
def test_the_identities_hold(basis):
    check(*proof_of(basis))
    check_the_sequence(*proof_of(basis))


def test_an_alphabet_with_derivatives_across_the_diagonal():
    """The relations of two variables give those, so the relations of one stay small."""
    recursion, written = proof_of("101_201", "inversion")
    check(recursion, written)
    check_the_sequence(recursion, written)
    basis = (((1, 0, 1), ()), ((2, 0, 1), ()))
    counted = [len(brute_force.vincular_members(basis, n, "inversion")) for n in range(7)]
    assert written.sequence.beginning(7) == counted
    assert max(p.degrees()[0] for relation in written.relations for p in relation.values()) <= 2


def test_writing_a_proof_out_changes_neither_it_nor_its_work():
    recursion, meters = proof_of("111")[0], [Meter(1e7), Meter(1e7)]
    assert derivation(recursion, meters[0]).sequence == proved_recurrence(recursion, meters[1])
    assert meters[0].spent == meters[1].spent


def test_only_the_last_attempt_is_written_out():
    recursion = with_a_late_surprise(20)
    written = derivation(recursion, Meter(5e6))
    check(recursion, written)
    assert written.base >= 20


def with_a_change(line, chance):
    def changed(polynomial):
        return polynomial + polynomial.context().from_dict({chance.choice(polynomial.monoms()): 1})

    if isinstance(line.rule, Combination) and line.form and chance.random() < 0.7:
        weights = [line.rule.multiplier, *line.rule.cofactors]
        index = chance.randrange(len(weights))
        weights[index] = changed(weights[index])
        return line._replace(rule=Combination(weights[0], tuple(weights[1:])))
    symbol = chance.choice(sorted(line.form))
    return line._replace(form={**line.form, symbol: changed(line.form[symbol])})


@pytest.mark.parametrize(("basis", "changes"), [("112", 150), ("111", 25)])
def test_a_changed_coefficient_breaks_an_identity(basis, changes):
    recursion, written = proof_of(basis)
    chance = Random(1)
    for _ in range(changes):
        lines = list(written.lines)
        number = chance.choice([number for number, line in enumerate(lines) if line.form])
        lines[number] = with_a_change(lines[number], chance)
        with pytest.raises(RejectedError):
            check(recursion, written._replace(lines=lines))


def test_a_multiplier_that_vanishes_after_the_base_is_noticed():
    recursion, written = proof_of("112")
    lines, factor = list(written.lines), recursion.ring.generators[0] - written.base - 50
    rule = lines[-1].rule
    cofactors = tuple(factor * cofactor for cofactor in rule.cofactors)
    rule = replace(rule, multiplier=factor * rule.multiplier, cofactors=cofactors)
    lines[-1] = lines[-1]._replace(rule=rule)
    with pytest.raises(RejectedError, match="vanishes"):
        check(recursion, written._replace(lines=lines))


def test_random_recursions():
    proved = []

    @settings(max_examples=40)
    @given(recursions())
    def written_out(recursion):
        try:
            written = derivation(recursion, Meter(6e4))
        except NoAnswerError:
            return
        proved.append(written)
        check(recursion, written)
        check_the_sequence(recursion, written)

    written_out()
    assert len(proved) >= 25
