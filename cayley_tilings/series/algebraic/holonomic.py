"""Recurrences of an algebraic series, from the linear differential equations that it satisfies.

With D for x d/dx, an equation is a list of polynomials q, p_0, p_1, ... such that
q + p_0 F + p_1 D F + ... = 0. A recurrence is a list of polynomials c_i such that the sum of
c_i(n) a(n - i) is 0, with the least n from which that holds and c_0(n) is not 0.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from functools import reduce
from itertools import chain, count

from flint import fmpz, fmpz_poly

from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.field import dependence
from cayley_tilings.series.relations import relation
from cayley_tilings.support.budget import checkpoint

_MOST_FURTHER_DERIVATIVES = 10
_MOST_TERMS_TO_SHORTEN = 700
_SPARE_TERMS = 8


def differential_equation(branch: Branch) -> list[fmpz_poly]:
    """The equation of least order."""
    return dependence(chain([branch.field.element(1)], map(branch.derivative, count())))


def recurrence_of(branch: Branch, equation: list[fmpz_poly]) -> tuple[list[fmpz_poly], int]:
    constant, *operator = equation
    # x^lag D^k F has (n - lag)^k a(n - lag) at x^n.
    rows = [fmpz_poly([p[lag] for p in operator]) for lag in range(max(map(len, operator)))]
    unused = next(lag for lag, row in enumerate(rows) if row)
    weights = [row(fmpz_poly([-lag, 1])) for lag, row in enumerate(rows[unused:])]
    order = len(weights) - 1
    start = max(order, len(constant) - unused, *(int(n) + 1 for n, _ in weights[0].roots()))
    common = reduce(fmpz_poly.gcd, weights)
    weights = [weight // common for weight in weights]
    weights = weights if weights[0].leading_coefficient() > 0 else [-w for w in weights]
    terms = branch.series(start)
    while (n := start - 1) >= order and weights[0](n):
        if sum(weight(n) * terms[n - lag] for lag, weight in enumerate(weights)):
            break
        start = n
    return weights, start


def short_recurrence(branch: Branch, equation: list[fmpz_poly]) -> tuple[list[fmpz_poly], int]:
    """A recurrence of low order, among those at most twice as long to write as the shortest.

    More derivatives allow lower degrees in x. Each such equation is guessed, then verified.
    """
    found = [recurrence_of(branch, equation)]
    excess = max(0, len(equation[0]) - len(found[0][0]))
    most_bits = 2 * max(p.height_bits() for p in equation) + 30
    for width in range(len(equation), len(equation) + _MOST_FURTHER_DERIVATIVES):
        order = min(
            len(found[-1][0]) - 2,
            2 * min(sum(map(len, weights)) for weights, _ in found) // width - 1,
            (_MOST_TERMS_TO_SHORTEN - excess) // (width + 1) - 1,
        )
        if order < 1:
            break
        length = (width + 1) * (order + 1) + excess + _SPARE_TERMS
        series = [fmpz_poly([1]), branch.series(length)]
        while len(series) <= width:
            series.append(series[-1].derivative().left_shift(1))
        guess = relation(series, length, [order + excess, *[order] * width], most_bits)
        if guess and any(guess[1:]) and _holds(branch, guess):
            found.append(recurrence_of(branch, guess))
    sizes = [sum(4 + c.bit_length() for w in weights for c in w.coeffs()) for weights, _ in found]
    return [one for one, size in zip(found, sizes, strict=True) if size <= 2 * min(sizes)][-1]


def terms_by_recurrence(branch: Branch, weights: list[fmpz_poly], start: int) -> Iterator[fmpz]:
    """All the coefficients, without end."""
    leading, *others = weights
    first = list(map(fmpz, branch.terms(start)))
    yield from first
    recent = deque(first[::-1][: len(others)], maxlen=len(others))
    for n in count(start):
        checkpoint()
        rest = sum(weight(n) * term for weight, term in zip(others, recent, strict=True))
        recent.appendleft(rest // -leading(n))
        yield recent[0]


def _holds(branch: Branch, equation: list[fmpz_poly]) -> bool:
    constant, *operator = map(branch.field.element, equation)
    return not sum((p * branch.derivative(k) for k, p in enumerate(operator)), constant)
