"""FROM ONE RECURRENCE TO OTHER FORMULAS. An OPERATOR is a list of polynomials c_i, and takes a
sequence a to the sum of c_i(n) a(n - i). Let the induction have proved that L a = 0.

To prove M a = 0, the file gives operators with A M = B L. Then b = M a satisfies A b = 0 for all
large n. Beyond the roots of A's first polynomial that gives each b(n) by those before it. So b is
0 for ever, if it is 0 far enough. For example, a(n) = n! has L a = a(n) - n(n - 1) a(n - 2). For
M a = a(n) - n a(n - 1), take A b = b(n) + n b(n - 1), and B = 1.

To prove P(x, F) = 0, the file gives a differential equation q + p_0 y + p_1 Dy + ... = 0, with D
for x d/dx. Let y be the root of P that begins as F does. Its derivatives are quotients, so the
equation can be checked. Its coefficient of x^n is a recurrence M for the coefficients of y. The
terms are shown to satisfy M too, so F = y if they agree beyond the roots of M's first polynomial.
For an exponential function, that coefficient of x^n is multiplied by n!.
"""

from __future__ import annotations

from fractions import Fraction
from math import factorial
from typing import Any

from cayley_tilings.checker.counting import Paths
from cayley_tilings.checker.induction import Recurrence
from cayley_tilings.checker.polynomials import (
    Poly,
    beyond_the_roots,
    constant,
    horner,
    in_x,
    power_of,
    product_of,
    read_polynomial,
    value_at,
)
from cayley_tilings.checker.reading import Rejected, expect, fields, items, require
from cayley_tilings.checker.series import Field, Quotient, Series, added

MOST_TERMS = 10**4


def read_operator(data: Any, what: str, name: str = "n") -> list[Poly]:
    operator = [read_polynomial(weight, what, name) for weight in items(data, what)]
    expect(operator, f"{what} must not be empty")
    return operator


def composed(outer: list[Poly], inner: list[Poly]) -> dict[int, Poly]:
    total: dict[int, Poly] = {}
    for i, a in enumerate(outer):
        for j, b in enumerate(inner):
            total[i + j] = total.get(i + j, constant(0)) + a * b.shifted(-i)
    return {lag: weight for lag, weight in total.items() if weight}


def applied(weights: list[Poly], terms: list[int], n: int) -> int:
    return sum(value_at(c.dense(), n) * terms[n - lag] for lag, c in enumerate(weights))


def check_on_terms(recurrence: Recurrence, terms: list[int]) -> None:
    for n in range(recurrence.start, len(terms)):
        require(applied(recurrence.weights, terms, n) == 0, f"a recurrence fails at size {n}")


def continued(paths: Paths, known: Recurrence, length: int) -> list[int]:
    """The first terms. They are counted until a proved recurrence determines them."""
    if length > MOST_TERMS:
        raise Rejected(3, f"a recurrence needs more than {MOST_TERMS} terms")
    terms = paths.terms(min(length, beyond_the_roots(known.weights[0], known.start)))
    for n in range(len(terms), length):
        terms.append(0)
        terms[n] = -applied(known.weights, terms, n) // value_at(known.weights[0].dense(), n)
    return terms


def check_consequence(data: Any, paths: Paths, known: Recurrence, wanted: Recurrence) -> None:
    left, right = (read_operator(x, "an operator") for x in fields(data, "a proof", "left right"))
    holds = left[0] and composed(left, wanted.weights) == composed(right, known.weights)
    require(holds, "a recurrence does not follow from that of the induction")
    start = max(known.start + len(right), wanted.start + len(left))
    check_on_terms(wanted, continued(paths, known, beyond_the_roots(left[0], start)))


def series_of(terms: list[int], exponential: bool) -> Series:
    return [Fraction(a, factorial(n)) for n, a in enumerate(terms)] if exponential else terms


def recurrence_of(inhomogeneous: Poly, operator: list[Poly], exponential: bool) -> Recurrence:
    """The coefficient of x^n in x^lag D^k y is (n - lag)^k times that of x^(n - lag) in y."""
    weights = []
    for lag in range(max(len(p.dense()) for p in operator)):
        weight = in_x(p.terms.get(lag, 0) for p in operator).shifted(-lag)
        falling = product_of(in_x([-k, 1]) for k in range(lag if exponential else 0))
        weights.append(weight * falling)
    require(weights[0], "the differential equation has the factor x")
    return Recurrence(weights, max(len(weights), len(inhomogeneous.dense())))


def check_by_differential_equation(
    data: Any, paths: Paths, known: Recurrence, rows: list[Poly], exponential: bool
) -> None:
    """That rows[0] + rows[1] F + ... is 0, where F is the ordinary or exponential function."""
    equation, consequence = fields(data, "the proof of an equation", "differential recurrence")
    inhomogeneous, *operator = read_operator(equation, "the differential equation", "x")
    expect(operator, "the differential equation must involve F")
    recurrence = recurrence_of(inhomogeneous, operator, exponential)
    check_consequence(consequence, paths, known, recurrence)

    length = max(len(paths.known), beyond_the_roots(recurrence.weights[0], recurrence.start))
    field = Field(length)
    beginning = series_of(continued(paths, known, length), exponential)
    field.add_root("p", horner(rows, power_of("p")), beginning)
    derivatives = [Quotient(power_of("p"))]
    while len(derivatives) < len(operator):
        paths.tick()
        derivatives.append(Quotient(power_of("x")).times(field.derivative(derivatives[-1])))
    terms = [Quotient(p).times(y) for p, y in zip(operator, derivatives, strict=True)]
    total = added([Quotient(inhomogeneous), *terms])
    require(field.is_zero(total), "the root does not satisfy the differential equation")
