"""POLYNOMIALS with integer coefficients. The file has them as text, such as "2*x^3*u - u + 1".

The DIVIDED DIFFERENCE of f(z) at one NODE p is f[p] = f(p). At more nodes it is
f[p, q, ...] = (f[p, ...] - f[q, ...])/(p - q), and the order of the nodes does not matter. That of
z^e at k nodes is the sum of all the products of e + 1 - k of them, with repeats. So it makes sense
for equal nodes and for power series too: f[u, u] is f'(u), and f[0, 0, 0] is the coefficient of
z^2. A node is 0, 1 or a variable.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from cayley_tilings.checker.reading import expect, mistaken

MARKS = "uvwst"  # The variables that mark a state's counters, in order.
STAND_INS = "ABCDF"  # As many again, for use in between.
ROOTS = "pqr"
NAMES = "x" + MARKS + ROOTS + "EW" + STAND_INS  # The length n takes the place of x.
FIELD = 1 << 40  # Exponents in the file are below 10^4, and no check multiplies 10^8 of those.

Nodes = tuple[str, ...]
Terms = dict[int, int]
"""The coefficients. A monomial is one number, whose digits in the base FIELD are its exponents."""


def unit_of(name: str) -> int:
    return int(FIELD ** NAMES.index(name.replace("n", "x")))


class Poly:
    def __init__(self, terms: Terms) -> None:
        self.terms = {monomial: c for monomial, c in terms.items() if c}

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __add__(self, other: Poly) -> Poly:
        return sum_of([self, other])

    def __neg__(self) -> Poly:
        return Poly({monomial: -c for monomial, c in self.terms.items()})

    def __sub__(self, other: Poly) -> Poly:
        return sum_of([self, -other])

    def __mul__(self, other: Poly) -> Poly:
        if min(len(self.terms), len(other.terms)) < 8:
            return Poly(term_by_term(self.terms, other.terms))
        return Poly(row_by_row(self.terms, other.terms))

    def split(self, names: str) -> dict[tuple[int, ...], Poly]:
        """The coefficient of each monomial in some of the variables."""
        units = [unit_of(name) for name in names]
        parts: defaultdict[tuple[int, ...], Terms] = defaultdict(dict)
        for monomial, c in self.terms.items():
            powers = tuple([monomial // unit % FIELD for unit in units])
            own = sum([power * unit for power, unit in zip(powers, units, strict=True)])
            parts[powers][monomial - own] = c
        return {powers: Poly(part) for powers, part in parts.items()}

    def rows(self, name: str) -> list[Poly]:
        """The coefficients of 1, z, z^2, ..., for a variable z."""
        parts = self.split(name)
        return [parts.get((power,), Poly({})) for power in range(1 + max(parts, default=(0,))[0])]

    def dense(self) -> list[int]:
        """The coefficients, if x or n is the only variable."""
        return [self.terms.get(power, 0) for power in range(1 + max(self.terms, default=0))]

    def derivative(self, name: str) -> Poly:
        unit = unit_of(name)
        return Poly({m - unit: c * (m // unit % FIELD) for m, c in self.terms.items()})

    def divided(self, names: str, nodes: tuple[Nodes, ...]) -> Poly:
        """The divided difference in several variables at once, each with its nodes."""
        mask = sum((FIELD - 1) * unit_of(name) for name in names)
        total: Terms = defaultdict(int)
        for monomial, c in self.terms.items():
            own = monomial & mask
            for image, times in divided_monomial(own, names, nodes).terms.items():
                total[monomial - own + image] += c * times
        return Poly(total)

    def shifted(self, step: int) -> Poly:
        """With n + step in place of n."""
        return horner(self.rows("n"), Poly({0: step, 1: 1}))

    def __str__(self) -> str:
        text = ""
        for monomial, c in sorted(self.terms.items()):
            powers = [(name, monomial // unit_of(name) % FIELD) for name in NAMES]
            letters = " ".join(x if k == 1 else f"{x}^{k}" for x, k in powers if k)
            text += f" {'-' if c < 0 else '+'} {'' if abs(c) == 1 and letters else abs(c)}{letters}"
        return ("-" if text.startswith(" -") else "") + (text[3:] or "0")


def constant(value: int) -> Poly:
    return Poly({0: value})


def power_of(node: str, exponent: int = 1) -> Poly:
    if node in ("0", "1"):
        return constant(int(node) ** exponent)
    return Poly({exponent * unit_of(node): 1})


def in_x(coefficients: Iterable[int]) -> Poly:
    return Poly(dict(enumerate(coefficients)))


def sum_of(polynomials: Iterable[Poly]) -> Poly:
    total: Terms = defaultdict(int)
    for polynomial in polynomials:
        for monomial, c in polynomial.terms.items():
            total[monomial] += c
    return Poly(total)


def product_of(polynomials: Iterable[Poly]) -> Poly:
    total = constant(1)
    for polynomial in polynomials:
        total = total * polynomial
    return total


def horner(rows: list[Poly], value: Poly) -> Poly:
    total = constant(0)
    for row in reversed(rows):
        total = total * value + row
    return total


def term_by_term(first: Terms, second: Terms) -> Terms:
    total: Terms = defaultdict(int)
    for one, a in first.items():
        for other, b in second.items():
            total[one + other] += a * b
    return total


def row_by_row(first: Terms, second: Terms) -> Terms:
    """The same product, sooner. Put for x a power of 2 that is more than twice any coefficient of
    the product, multiply, and read the coefficients back as signed digits."""
    largest = max(map(abs, first.values())) * max(map(abs, second.values())) * len(first)
    bits = largest.bit_length() + 1
    half, packed = 1 << (bits - 1), []
    for terms in (first, second):
        rows: Terms = defaultdict(int)
        for monomial, c in terms.items():
            rows[monomial - monomial % FIELD] += c << (bits * (monomial % FIELD))
        packed.append(rows)
    total = {}
    for monomial, value in term_by_term(*packed).items():
        while value:
            value += half
            total[monomial] = (value & (2 * half - 1)) - half
            value, monomial = value >> bits, monomial + 1
    return total


@lru_cache(1 << 16)
def divided_power(exponent: int, nodes: Nodes) -> Poly:
    if len(nodes) == 1:
        return power_of(nodes[0], exponent)
    return sum_of(
        power_of(nodes[0], k) * divided_power(exponent - 1 - k, nodes[1:]) for k in range(exponent)
    )


@lru_cache(1 << 18)
def divided_monomial(monomial: int, names: str, nodes: tuple[Nodes, ...]) -> Poly:
    exponents = [monomial // unit_of(name) % FIELD for name in names]
    return product_of(map(divided_power, exponents, nodes))


def beyond_the_roots(polynomial: Poly, start: int) -> int:
    """The least length, from `start` on, such that no later n makes the polynomial the zero
    polynomial in its other variables. It must not be 0 itself."""
    parts = [part.dense() for part in polynomial.split(MARKS).values()]
    shortest = min(parts, key=len)
    watched, n = in_x(shortest), start
    while True:
        value, *higher = watched.shifted(n).dense()
        if value and all(value * c >= 0 for c in higher):
            return start
        if not any(value_at(part, n) for part in parts):
            start = n + 1
        step = 1  # The watched part has no root between n and n + step.
        while value_at([0, *map(abs, higher)], 2 * step) < abs(value):
            step *= 2
        n += step


def value_at(coefficients: list[int], n: int) -> int:
    return sum(c * n**power for power, c in enumerate(coefficients))


def read_polynomial(data: Any, what: str, names: str) -> Poly:
    """It may use only the named variables."""
    wanted = f"a polynomial in {', '.join(names)}" if names else "a whole number, as text"
    if type(data) is not str or not data:
        raise mistaken(data, what, wanted)
    total: Terms = defaultdict(int)
    for term in data.replace(" - ", " + -").split(" + "):
        monomial, c = 0, -1 if term.startswith("-") else 1
        for factor in term.removeprefix("-").split("*"):
            found = re.fullmatch(r"([0-9]{1,4000})|([A-Za-z])(?:\^([0-9]{1,4}))?", factor)
            if found is None or (found[2] and found[2] not in names):
                raise mistaken(data, what, wanted)
            if found[1]:
                c *= int(found[1])
            else:
                monomial += int(found[3] or 1) * unit_of(found[2])
        expect(term.count("*") <= len(names), f"a term of {what} has too many factors")
        total[monomial] += c
    return Poly(total)
