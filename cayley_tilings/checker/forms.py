"""FORMS. Now fix a length n. A state's function is then a polynomial in its marks: for reaching
paths always, and for finishing paths if the automaton fills its slots. A FORM is a sum of symbols,
and of terms a(n + j), whose coefficients are polynomials in n and the marks. In the file it is an
object from symbols to coefficients, such as {"3[0,u]": "n*u - 1", "a(n+1)": "2"}.

A form whose value is 0 stays so when it is differentiated, or when a mark is replaced by a node. A
symbol is PLAIN if each counter has only equal nodes, so that it is a Taylor coefficient. Any other
is (A - B)/(p - q) for two symbols with a node fewer. So each form, times some differences of nodes,
is FLAT: it has only plain symbols. If nothing is left of it then, its value is 0.

The equations give each state's STEP: its polynomial at length n + 1, as a form at length n. Taylor
coefficients of the steps then take any flat form to the NEXT LENGTH. With empty moves an equation
has both lengths on one side. The file then proposes the steps, and the polynomials that they define
must satisfy the equations. Those have only one solution in polynomials: two would differ in a
configuration with the most slots, but that one depends only on those with more.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.equations import Summand, Symbol, finishing, itself, marks_of, reaching
from cayley_tilings.checker.polynomials import (
    MARKS,
    Poly,
    constant,
    power_of,
    read_polynomial,
    sum_of,
)
from cayley_tilings.checker.reading import expect, items, mistaken, require

Form = dict[Symbol, Poly]
TERM = -1  # In a symbol, the state TERM - j stands for a(n + j).


def collected(terms: Iterable[tuple[Symbol, Poly]]) -> Form:
    parts = defaultdict(list)
    for symbol, coefficient in terms:
        parts[symbol].append(coefficient)
    return {symbol: total for symbol, own in parts.items() if (total := sum_of(own))}


def combined(multiples: Iterable[tuple[Poly, Form]]) -> Form:
    return collected((s, factor * c) for factor, form in multiples for s, c in form.items())


def with_nodes(symbol: Symbol, counter: int, nodes: Iterable[str]) -> Symbol:
    old = symbol.nodes
    return Symbol(symbol.state, (*old[:counter], tuple(sorted(nodes)), *old[counter + 1 :]))


def gaps_of(symbol: Symbol) -> dict[tuple[str, str], int]:
    """The first and last nodes of each counter where they differ, with that counter."""
    return {(own[0], own[-1]): at for at, own in enumerate(symbol.nodes) if own[0] != own[-1]}


def flattened(form: Form) -> tuple[Poly, Form]:
    """A polynomial in the marks that is not 0, and the form times that, which is flat."""
    multiplier = constant(1)
    while gaps := {gap for symbol in form for gap in gaps_of(symbol)}:
        p, q = gap = max(gaps)
        difference, terms = power_of(q) - power_of(p), []
        for symbol, coefficient in form.items():
            if (counter := gaps_of(symbol).get(gap)) is None:
                terms.append((symbol, coefficient * difference))
            else:
                nodes = symbol.nodes[counter]
                terms.append((with_nodes(symbol, counter, nodes[1:]), coefficient))
                terms.append((with_nodes(symbol, counter, nodes[:-1]), -coefficient))
        multiplier, form = multiplier * difference, collected(terms)
    return multiplier, form


def is_identity(multiples: Iterable[tuple[Poly, Form]]) -> bool:
    """Whether a combination of forms is 0 whatever the polynomials of the states are."""
    return not flattened(combined(multiples))[1]


def taylor(form: Form, places: str, orders: Iterable[int]) -> Form:
    """The derivative of these orders, over their factorials, with the marks put at these places.
    The derivative of f[u, ...] repeats each u in turn. Its k-th over k! has whole coefficients."""
    for mark, order in zip(MARKS, orders, strict=False):
        for k in range(1, order + 1):
            terms = [(symbol, c.derivative(mark)) for symbol, c in form.items()]
            for symbol, c in form.items():
                for counter, nodes in enumerate(symbol.nodes):
                    longer = with_nodes(symbol, counter, (*nodes, mark))
                    terms += [(longer, c)] * nodes.count(mark)
            total = collected(terms).items()
            form = {s: Poly({m: a // k for m, a in c.terms.items()}) for s, c in total}
    marks, terms = MARKS[: len(places)], []
    place_of = dict(zip(marks, places, strict=True))
    for symbol, c in form.items():
        moved = [tuple(sorted(place_of.get(node, node) for node in own)) for own in symbol.nodes]
        terms.append((Symbol(symbol.state, tuple(moved)), c.divided(marks, tuple(zip(places)))))
    return collected(terms)


def form_of(summands: list[Summand], points: int) -> Form:
    chosen = [term for term in summands if term.points == points]
    return collected((term.symbol, term.weight) for term in chosen if term.symbol is not None)


def read_form(data: Any, what: str, paths: Paths, names: str) -> Form:
    """Its coefficients and nodes may use the named variables. It has terms only if n is one."""
    expect(type(data) is dict, f"{what} must be an object")
    node = f"[01{names.replace('n', '')}]"
    nodes, terms = f"{node}(?:,{node}){{0,99}}", []
    for key, coefficient in data.items():
        if "n" in names and (found := re.fullmatch(r"a\(n\+([0-9]{1,3})\)", key)):
            symbol = Symbol(TERM - int(found[1]), ())
        elif found := re.fullmatch(rf"([0-9]{{1,9}})\[({nodes}(?:;{nodes})*)?\]", key):
            counters = found[2].split(";") if found[2] else []
            symbol = Symbol(int(found[1]), tuple(tuple(sorted(x.split(","))) for x in counters))
            fits = paths.arities[symbol.state :][:1] == [len(counters)]
            expect(fits, f"in {what}, {key} does not have the counters of a state")
            marks_of(paths, symbol.state)  # It gives up if there are too many.
        else:
            raise mistaken(key, f"each key of {what}", "a symbol")
        terms.append((symbol, read_polynomial(coefficient, what, names)))
    return collected(terms)


class Recursion:
    """The steps of an automaton, its polynomials at length 0, and the form `term` that is a(n)."""

    def __init__(self, paths: Paths, finishes: bool, proposed: Any) -> None:
        require(not paths.claim.is_sieved, "there is no induction for inclusion and exclusion")
        self.paths, states = paths, range(len(paths.states))
        if finishes:
            require(paths.fills_its_slots, "the paths that finish do not make polynomials")
            equations = [finishing(paths, state) for state in states]
            self.first = [constant(int(state.ends)) for state in paths.states]
            self.term = {Symbol(0, (("0",),) * paths.arities[0]): constant(1)}
        else:
            require(not paths.has_empty_moves, "with empty moves the paths must be finishing ones")
            equations = reaching(paths)
            self.first = [constant(int(state == 0)) for state in states]
            ends = [state for state in states if paths.states[state].ends]
            self.term = {Symbol(s, (("1",),) * paths.arities[s]): constant(1) for s in ends}
        self.steps = [form_of(summands, 1) for summands in equations]
        expect((proposed is not None) == paths.has_empty_moves, "steps go with empty moves")
        if proposed is not None:
            self.take_steps(items(proposed, "the steps"), equations)

    def take_steps(self, proposed: list[Any], equations: list[list[Summand]]) -> None:
        expect(len(proposed) == len(equations), "there must be a step for each state")
        self.steps = [
            read_form(step, f"the step of state {state}", self.paths, marks_of(self.paths, state))
            for state, step in enumerate(proposed)
        ]
        one = constant(1)
        for state, summands in enumerate(equations):
            own = {itself(self.paths, state): one}
            multiplier, flat = flattened(combined([(one, own), (-one, form_of(summands, 0))]))
            holds = is_identity([(one, self.later(flat)), (-multiplier, form_of(summands, 1))])
            require(holds, f"the steps do not satisfy the equation of state {state}")

    def later(self, form: Form) -> Form:
        """A flat form at the next length."""
        multiples = []
        for symbol, coefficient in form.items():
            require(not gaps_of(symbol), "only a flat form can be taken to the next length")
            if symbol.state <= TERM:
                image = {Symbol(symbol.state - 1, ()): constant(1)}
            else:
                places = "".join(nodes[0] for nodes in symbol.nodes)
                image = taylor(self.steps[symbol.state], places, [len(x) - 1 for x in symbol.nodes])
            multiples.append((coefficient.shifted(1), image))
        return combined(multiples)

    def values(self, forms: list[Form], polynomials: list[Poly], n: int) -> list[Poly]:
        """Of forms without terms, given the states' polynomials at length n."""
        known = {}
        for symbol in {symbol for form in forms for symbol in form}:
            self.paths.tick()
            marks = marks_of(self.paths, symbol.state)
            known[symbol] = polynomials[symbol.state].divided(marks, symbol.nodes)
        return [sum_of(at_length(c, n) * known[s] for s, c in form.items()) for form in forms]

    def all_vanish(self, forms: list[Form], length: int) -> bool:
        polynomials = self.first
        for n in range(length):
            polynomials = self.values(self.steps, polynomials, n)
        return not any(self.values(forms, polynomials, length))


def at_length(polynomial: Poly, n: int) -> Poly:
    return polynomial.shifted(n).rows("n")[0]
