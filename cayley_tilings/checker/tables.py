"""PROOFS BY SUBSTITUTION. A TABLE gives each state a quotient, which is to be the generating
function of the paths that finish from it.

The equations have only one solution in power series, since they give the coefficients of x^n by
those of x^(n - 1). An empty move reads the same n at one more slot. So if there are any, only
series are admitted in which a configuration with k slots has the factor x^k, as the true ones are.
Then the coefficients of x^n follow from the most slots down. It is therefore enough that the
entries are such series, and that they satisfy the equations.

For example, let G count the walks from height k down to 0, so that G = 1 + xu G[u] + x G[0, u].
The table G = p/(1 - xpu) satisfies this if p = 1 + x^2 p^2, and one root p is a power series.

In an EXPONENTIAL table x^n stands over n!, so a factor x becomes the integral from 0. An equation
f = A + xB then says that A - f is 0 at x = 0, and has the derivative -B. If no move leads to state
0, its entry may be f' in place of f.

The function of the class is that of state 0 with its marks at 0, but for the constant term. If the
claim is sieved, it is S(1/2)/4, where S(u) is that of state 0. For a member with k values stands
for C(j, k) words over j letters, and the sum of C(j, k)/2^(j + 1) over j is 1. Each coefficient of
x^n in S converges at u = 1/2, as there are at most j^n words, so the quotient may be taken there.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.equations import Summand, Symbol, finishing, itself, marks_of
from cayley_tilings.checker.polynomials import (
    ROOTS,
    STAND_INS,
    Nodes,
    Poly,
    constant,
    horner,
    power_of,
    product_of,
    read_polynomial,
)
from cayley_tilings.checker.reading import expect, fields, integers, items, require
from cayley_tilings.checker.series import Field, Quotient, added


def read_roots(data: Any) -> Field:
    roots = [fields(root, "a root", "polynomial terms") for root in items(data, "the roots")]
    expect(len(roots) <= len(ROOTS), f"there may be at most {len(ROOTS)} roots")
    beginnings = [integers(terms, "the terms of a root") for _, terms in roots]
    field = Field(min(map(len, beginnings), default=10**4))
    for name, (text, _), terms in zip(ROOTS, roots, beginnings, strict=False):
        field.add_root(name, read_polynomial(text, f"the polynomial of {name}", "x" + name), terms)
    return field


def read_table(data: Any, paths: Paths, field: Field) -> list[Quotient]:
    """Each entry is a list: its top, and then the factors below."""
    entries, table = items(data, "the table"), []
    expect(len(entries) == len(paths.states), "the table must have an entry for each state")
    for state, entry in enumerate(entries):
        what, names = f"the entry of state {state}", "x" + "".join(field.series)
        parts = items(entry, what)
        expect(parts, f"{what} must not be empty")
        top, *bottom = [read_polynomial(x, what, names + marks_of(paths, state)) for x in parts]
        table.append(Quotient(top, tuple(bottom)))
    return table


def moved_to(quotient: Quotient, names: str, nodes: str) -> Quotient:
    places = tuple((node,) for node in nodes)
    top, *bottom = [part.divided(names, places) for part in (quotient.top, *quotient.bottom)]
    return Quotient(top, tuple(bottom))


def divided_quotient(quotient: Quotient, z: str, nodes: Nodes) -> Quotient:
    """(N/D)[z, p] is (N[z, p] D(p) - N(p) D[z, p])/(D(z) D(p))."""
    top, bottom = quotient
    factors = [factor for factor in bottom if factor.derivative(z)]
    below = product_of(factors)
    for node in nodes[:-1]:
        there, across = ((node,),), ((z, node),)
        first = top.divided(z, across) * below.divided(z, there)
        top = first - top.divided(z, there) * below.divided(z, across)
        bottom += tuple(factor.divided(z, there) for factor in factors)
    return moved_to(Quotient(top, bottom), z, nodes[-1])


def check_table(
    paths: Paths, field: Field, table: list[Quotient], exponential: bool, derivative: bool
) -> None:
    """`derivative` says that the entry of state 0 is the derivative of its function."""

    @lru_cache(None)
    def value_of(symbol: Symbol) -> Quotient:
        marks = marks_of(paths, symbol.state)
        value = moved_to(table[symbol.state], marks, STAND_INS[: len(marks)])
        for z, nodes in zip(STAND_INS, symbol.nodes, strict=False):
            value = divided_quotient(value, z, nodes)
        return value

    def without_x(term: Summand) -> Quotient:
        weight = Quotient(term.weight, tuple(constant(1) - power_of(mark) for mark in term.lost))
        return weight if term.symbol is None else weight.times(value_of(term.symbol))

    is_read = any(move.target == 0 for row in paths.transfers for move in row)
    require(not (derivative and is_read), "a move leads to the state whose derivative is given")
    for state, entry in enumerate(table):
        is_bounded = paths.has_empty_moves and not (derivative and state == 0)
        least, slope = (len(paths.states[state].runs), 1) if is_bounded else (0, 0)
        fits = field.has_factor(entry, least, slope)
        require(fits, f"the entry of state {state} is not a power series of the right kind")
    for state in range(len(table)):
        paths.tick()
        summands = finishing(paths, state)
        level = [without_x(term) for term in summands if term.points == 0]
        later = [without_x(term) for term in summands if term.points == 1]
        own = without_x(Summand(itself(paths, state), constant(-1), "", 0))
        if not exponential:
            total = added([own, *level, *(Quotient(power_of("x")).times(term) for term in later)])
        elif derivative and state == 0:
            total = added([own, field.derivative(added(level)), *later])
        else:
            difference = added([own, *level])
            require(field.has_factor(difference, 1, 0), f"state {state} is wrong at x = 0")
            total = added([field.derivative(difference), *later])
        require(field.is_zero(total), f"the table does not satisfy the equation of state {state}")


def function_of_table(paths: Paths, field: Field, start: Quotient, derivative: bool) -> Quotient:
    """That of the class, or its derivative, from the entry of state 0 in a table that holds."""
    ends = int(paths.states[0].ends)
    if paths.claim.is_sieved:
        degree = max(len(part.rows("u")) for part in (start.top, *start.bottom))

        def at_half(part: Poly) -> Poly:
            """Times 2^(degree - 1)."""
            return horner((part.rows("u") + [constant(0)] * degree)[:degree][::-1], constant(2))

        scale = constant(2 ** (degree - 1))
        top = product_of([at_half(start.top), *[scale] * len(start.bottom)])
        value = Quotient(top, (*map(at_half, start.bottom), scale, constant(4)))
        empty = Quotient(constant(2 * paths.claim.empty_words - ends), (constant(2),))
    else:
        marks = marks_of(paths, 0)
        value = moved_to(start, marks, "0" * len(marks))
        empty = Quotient(constant(paths.claim.empty_words - ends))
    for factor in value.bottom:
        field.start_of(factor)
    return value if derivative else added([value, empty])


def is_root_in(field: Field, value: Quotient, rows: list[Poly]) -> bool:
    """Whether rows[0] + rows[1] F + ... is 0 at F = value."""
    total = Quotient(constant(0))
    for row in reversed(rows):
        total = added([total.times(value), Quotient(row)])
    return field.is_zero(total)
