"""Recurrences of an algebraic series, from the linear differential equations that it satisfies.

With D for x d/dx, an equation is a list of polynomials q, p_0, p_1, ... such that
q + p_0 F + p_1 D F + ... = 0.
"""

from __future__ import annotations

from itertools import chain, count
from math import prod

from flint import fmpz_poly

from cayley_tilings.series.algebraic.branch import Branch, Curve
from cayley_tilings.series.algebraic.field import dependence
from cayley_tilings.series.recurrent import Operator, Recurrent
from cayley_tilings.series.relations import relation

_MOST_FURTHER_DERIVATIVES = 10
_MOST_TERMS_TO_SHORTEN = 700
_SPARE_TERMS = 8


def differential_equation(curve: Curve) -> list[fmpz_poly]:
    """The equation of least order."""
    return dependence(chain([curve.field.element(1)], map(curve.derivative, count())))


def equation_of_the_roots(polynomial: list[fmpz_poly]) -> list[fmpz_poly]:
    """The same for an irreducible polynomial of any degree. One of degree 1 is its own."""
    return polynomial if len(polynomial) == 2 else differential_equation(Curve(polynomial))


def times_factorials(weights: Operator) -> Operator:
    """The operator for n! a(n). Times n!, the term a(n - i)/(n - i)! is a(n - i) n (n - 1) ..."""
    return [w * prod(fmpz_poly([-k, 1]) for k in range(i)) for i, w in enumerate(weights)]


def operator_of(equation: list[fmpz_poly]) -> tuple[Operator, int]:
    """An operator that takes the terms of every solution to 0, and from which size it does."""
    constant, *operator = equation
    # x^lag D^k F has (n - lag)^k a(n - lag) at x^n.
    rows = [fmpz_poly([p[lag] for p in operator]) for lag in range(max(map(len, operator)))]
    unused = next(lag for lag, row in enumerate(rows) if row)
    weights = [row(fmpz_poly([-lag, 1])) for lag, row in enumerate(rows[unused:])]
    return weights, len(constant) - unused


def recurrence_of(branch: Branch, equation: list[fmpz_poly]) -> Recurrent:
    return Recurrent.checked_down(*operator_of(equation), branch.terms)


def short_recurrence(branch: Branch, equation: list[fmpz_poly]) -> Recurrent:
    """A recurrence of low order, among those at most twice as long to write as the shortest.

    More derivatives allow lower degrees in x. Each such equation is guessed, then verified.
    """
    found = [recurrence_of(branch, equation)]
    excess = max(0, len(equation[0]) - len(found[0].weights))
    most_bits = 2 * max(p.height_bits() for p in equation) + 30
    for width in range(len(equation), len(equation) + _MOST_FURTHER_DERIVATIVES):
        order = min(
            len(found[-1].weights) - 2,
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


def _holds(branch: Branch, equation: list[fmpz_poly]) -> bool:
    constant, *operator = map(branch.field.element, equation)
    return not sum((p * branch.derivative(k) for k, p in enumerate(operator)), constant)
