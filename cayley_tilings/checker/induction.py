"""PROOFS BY INDUCTION. The file gives a BASE length, some flat forms that are its RELATIONS, and
LINES that follow from them. The relations are lines 0, 1, ..., and each further line is one of:

  {"taylor": i, "at": "0u", "orders": [1, 0]}   a Taylor coefficient of line i, at these places;
  {"form": F, "times": m, "is": [[c, i], ...]}  F, where m F is the sum of each c times line i;
  {"term": true}                                the form for a(n), less a(n);
  {"later": i}                                  line i at the next length.

For no n from the base on may a multiplier m be the zero polynomial. So if the relations are 0 at
such a length, then so is each line of the first three kinds.

For each relation, an entry of "carried" has the same "times" and "is". It shows in the same way
that the relation is 0 at the next length, and may use no line that rests on a "later". The
relations are evaluated at the base. By induction they are 0 from there on, and so is every line.
The last has only terms, and is a recurrence.

For example, let the one polynomial f be 1 at length 0, with the step (1 + u) f[u]. At the next
length the relation (1 + u) f[u, u] - n f[u] is 1 + u times itself. If a(n) were f[0, 0], then that
relation at u = 0 would give a(n) = n f[0], and at the next length a(n + 1) = (n + 1) f[0].
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.equations import Symbol
from cayley_tilings.checker.forms import TERM, Form, Recursion, is_identity, read_form, taylor
from cayley_tilings.checker.polynomials import (
    MARKS,
    Poly,
    beyond_the_roots,
    constant,
    read_polynomial,
)
from cayley_tilings.checker.reading import choice, expect, fields, items, number, require

LARGEST_BASE = 1000
LARGEST_ORDER = 100


class Recurrence(NamedTuple):
    """The sum of weights[i] a(n - i) is 0 for all n >= start."""

    weights: list[Poly]
    start: int


class Lines:
    def __init__(self, recursion: Recursion, base: int, relations: list[Form]) -> None:
        self.recursion, self.base, self.forms = recursion, base, list(relations)
        self.later: set[int] = set()  # The lines that rest on one at the next length.

    def earlier(self, data: Any, what: str) -> int:
        return number(data, f"a line that {what} uses", 0, len(self.forms) - 1)

    def check_combination(self, form: Form, times: Any, pairs: Any, what: str) -> list[int]:
        """It gives the lines that are used."""
        multiplier = read_polynomial(times, f"the multiplier of {what}", "n" + MARKS)
        is_safe = multiplier and beyond_the_roots(multiplier, self.base) == self.base
        require(is_safe, f"the multiplier of {what} is 0 at some length")
        multiples, used = [(-multiplier, form)], []
        for pair in items(pairs, f"the sum of {what}"):
            expect(type(pair) is list and len(pair) == 2, f"{what} must sum pairs")
            used.append(self.earlier(pair[1], what))
            cofactor = read_polynomial(pair[0], f"a cofactor of {what}", "n" + MARKS)
            multiples.append((cofactor, self.forms[used[-1]]))
        require(is_identity(multiples), f"{what} does not follow")
        return used

    def add(self, data: Any) -> None:
        what, recursion = f"line {len(self.forms)}", self.recursion
        expect(type(data) is dict, f"{what} must be an object")
        if "taylor" in data:
            line, places, orders = fields(data, what, "taylor at orders")
            used = [self.earlier(line, what)]
            are_nodes = type(places) is str and re.fullmatch(f"[01{MARKS}]*", places)
            expect(are_nodes and len(places) <= len(MARKS), f"the places of {what} must be nodes")
            orders = [number(k, "an order", 0, LARGEST_ORDER) for k in items(orders, "the orders")]
            expect(len(orders) == len(places), f"{what} must have an order for each place")
            form = taylor(self.forms[line], places, orders)
        elif "term" in data:
            expect(fields(data, what, "term")[0] is True, f"'term' of {what} must be true")
            used, form = [], {**recursion.term, Symbol(TERM, ()): constant(-1)}
        elif "later" in data:
            used = [self.earlier(fields(data, what, "later")[0], what)]
            form = recursion.later(self.forms[used[0]])
        else:
            written, times, pairs = fields(data, what, "form times is")
            form = read_form(written, what, recursion.paths, "n" + MARKS)
            used = self.check_combination(form, times, pairs, what)
        if "later" in data or self.later.intersection(used):
            self.later.add(len(self.forms))
        self.forms.append(form)


def check_induction(data: Any, paths: Paths) -> Recurrence:
    """The recurrence that it proves."""
    keys = "paths base relations lines carried"
    kind, base, relations, written, carried, steps = fields(data, "the induction", keys, steps=None)
    finishes = choice(kind, "the paths of the induction", ["finish", "reach"]) == "finish"
    recursion, base = Recursion(paths, finishes, steps), number(base, "the base", 1, LARGEST_BASE)
    relations = [
        read_form(form, f"line {at}", paths, "n" + MARKS)
        for at, form in enumerate(items(relations, "the relations"))
    ]
    expect(all(s.state > TERM for form in relations for s in form), "a relation may have no term")
    lines = Lines(recursion, base, relations)
    for line in items(written, "the lines"):
        paths.tick()
        lines.add(line)

    carried = items(carried, "'carried'")
    expect(len(carried) == len(relations), "each relation must be carried")
    for at, (relation, how) in enumerate(zip(relations, carried, strict=True)):
        paths.tick()
        what = f"line {at} at the next length"
        times, pairs = fields(how, what, "times is")
        used = lines.check_combination(recursion.later(relation), times, pairs, what)
        require(lines.later.isdisjoint(used), f"{what} rests on itself")
    require(recursion.all_vanish(relations, base), "a relation is not 0 at the base")

    last = lines.forms[-1] if lines.forms else {}
    has_marks = any(c.derivative(mark) for c in last.values() for mark in MARKS)
    only_terms = all(symbol.state <= TERM for symbol in last)
    require(last and only_terms and not has_marks, "the last line is not a recurrence")
    order = TERM - min(symbol.state for symbol in last)
    weights = [last.get(Symbol(TERM - order + lag, ()), constant(0)) for lag in range(order + 1)]
    return Recurrence([weight.shifted(-order) for weight in weights], base + order)
