"""The minimal polynomial of a system's solution, by resultants.

Every polynomial kept along the way vanishes at the solution. A factor is discarded only when its
expansion at the solution has a non-zero term, which proves that it does not vanish.
"""

from __future__ import annotations

from math import prod
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.budget import checkpoint
from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.algebraic.system import System

_FIRST_PRECISION = 40


def minimal_polynomial(system: System) -> list[fmpz_poly]:
    """The irreducible P(x, F) that vanishes at unknown 0, as the coefficients of 1, F, F^2, ..."""
    variables, order = _cut_cycles(system)
    ring = fmpz_mpoly_ctx.get(("x", *(f"u{node}" for node in variables)), "lex")
    point = _Point(system, variables)
    equations = [point.reduced(e) for e in _equations(system, variables, order, ring)]
    remaining = set(range(2, len(variables) + 1))  # Generator 0 is x, and 1 is the wanted unknown.
    while remaining := {v for v in remaining if any(e.degrees()[v] > 0 for e in equations)}:
        variable, pivot = _best_pivot(equations, remaining)
        others = [equation for equation in equations if equation is not pivot]
        equations = []
        for equation in others:
            checkpoint()
            if equation.degrees()[variable] > 0:
                equation = pivot.resultant(equation, variable)
                equation = point.reduced(equation) if equation != 0 else None
            if equation is not None:
                equations.append(equation)
    if not equations:
        raise NoAnswerError("the equations of the specification could not be solved by resultants")
    polynomial = point.only_factor(equations[0])
    coefficients = [fmpz_poly() for _ in range(int(polynomial.degrees()[1]) + 1)]
    for exponents, coefficient in polynomial.terms():
        coefficients[int(exponents[1])][int(exponents[0])] = coefficient
    return coefficients


def _cut_cycles(system: System) -> tuple[list[int], list[int]]:
    """Nodes, 0 first, that meet every cycle; and an order in which the rest follow from them."""
    variables, order, done = [0], [], set(system.rational)
    path = {0: iter(system.nodes[0].inputs)}
    while path:
        node = next(reversed(path))
        below = next(path[node], None)
        if below is None:
            del path[node]
            done.add(node)
            order.append(node)
        elif below in path:
            variables += [below] * (below not in variables)
        elif below not in done:
            path[below] = iter(system.nodes[below].inputs)
    return variables, order


def _equations(system: System, variables: list[int], order: list[int], ring: Any) -> list[Any]:
    x, *unknowns = ring.gens()
    one = x**0

    def lifted(poly: fmpz_poly) -> Any:
        return sum((c * x**degree for degree, c in enumerate(poly.coeffs())), 0 * one)

    fractions = {node: (unknown, one) for node, unknown in zip(variables, unknowns, strict=True)}
    equations = []
    for node in order:
        checkpoint()
        inputs, is_product = system.nodes[node]
        top, bottom = one * int(is_product), one
        for below in inputs:
            if below not in fractions:
                known = system.rational[below]
                fractions[below] = lifted(known.numerator), lifted(known.denominator)
            upper, lower = fractions[below]
            top, bottom = (
                top * upper if is_product else top * lower + upper * bottom,
                bottom * lower,
            )
        common = top.gcd(bottom)
        if node in variables:
            equations.append((top - fractions[node][0] * bottom) / common)
        else:
            fractions[node] = top / common, bottom / common
    return equations


def _best_pivot(equations: list[Any], variables: set[int]) -> tuple[int, Any]:
    """The variable and equation that promise the smallest resultants."""
    degrees = [equation.degrees() for equation in equations]
    *_, variable, index = min(
        (own[v], len(equations[i]) * (sum(other[v] for other in degrees) - own[v]), v, i)
        for i, own in enumerate(degrees)
        for v in variables
        if own[v] > 0
    )
    return variable, equations[index]


class _Point:
    """The solution, as truncated power series at which polynomials are tested."""

    def __init__(self, system: System, variables: list[int]) -> None:
        self._system, self._variables = system, variables

    def reduced(self, polynomial: Any) -> Any:
        """The product of the distinct factors that may vanish."""
        return prod(self._candidates(polynomial, _FIRST_PRECISION))

    def only_factor(self, polynomial: Any) -> Any:
        """The factor that vanishes. With one unknown left, two irreducible ones cannot."""
        length = _FIRST_PRECISION
        while len(factors := self._candidates(polynomial, length)) > 1:
            length *= 2
        return factors[0]

    def _candidates(self, polynomial: Any, length: int) -> list[Any]:
        factors = [factor for factor, _ in polynomial.factor()[1] if any(factor.degrees()[1:])]
        if len(factors) == 1:
            return factors
        return [factor for factor in factors if not self._expansion(factor, length)]

    def _expansion(self, polynomial: Any, length: int) -> fmpz_poly:
        series = [fmpz_poly(self._system.terms((node,), length)) for node in self._variables]
        coefficients: dict[tuple[int, ...], fmpz_poly] = {}
        for (degree, *powers), coefficient in polynomial.terms():
            coefficients.setdefault(tuple(map(int, powers)), fmpz_poly())[int(degree)] = coefficient
        total = fmpz_poly()
        for monomial, term in coefficients.items():
            checkpoint()
            for unknown, power in zip(series, monomial, strict=True):
                term = term.mul_low(unknown.pow_trunc(power, length), length)
            total += term
        return total
