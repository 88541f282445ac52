"""Linear equations for power series in x and the catalytic variables u, v, ...

Each unknown is a constant plus divided differences of the unknowns, in the notation of
`differential/forms.py`. For example, let the coefficient of x^n u^k in G count the walks of n steps
up or down that go from height k to 0 and never below it. Then G = 1 + x u G[u] + x G[0, u]:

>>> down, up = Symbol(0, ((1,),)), Symbol(0, ((ZERO, 1),))
>>> dyck = Equation(1, {Term(None): 1, Term(down, 1, (1,)): 1, Term(up, 1): 1})
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from cayley_tilings.series.differential.forms import ZERO, Symbol

__all__ = ["ZERO", "Equation", "Equations", "Symbol", "Term"]


class Term(NamedTuple):
    """A divided difference, or 1 if `symbol` is None, times x^`size`, times these `powers` of the
    variables, and over 1 - u for each variable u, counted from 1, that is `free`."""

    symbol: Symbol | None
    size: int = 0
    powers: tuple[int, ...] = ()
    free: tuple[int, ...] = ()


class Equation(NamedTuple):
    """An unknown in the first `arity` variables is the sum of some terms, each so many times.
    With statistics, such a number is a polynomial in their variables."""

    arity: int
    terms: dict[Term, int]
    least_size: int | None = None
    """If this is given, the unknown's coefficient of a monomial of degree k in the variables has
    the factor x^(k + `least_size`)."""


class Equations(NamedTuple):
    """They must have only one solution in power series with the least sizes that are given. That is
    so if each divided difference has the factor x, or else reads only monomials of greater least
    sizes than those that it adds to.

    The function of interest is `scale` times unknown 0 with all its variables at `point`, but for
    its constant term. If the point is not 0, the coefficients of that unknown must grow only
    polynomially with the powers of the variables.
    """

    equations: tuple[Equation, ...]
    point: Fraction = Fraction(0)
    scale: Fraction = Fraction(1)

    @property
    def variables(self) -> int:
        return max(equation.arity for equation in self.equations)

    @property
    def reads_the_start(self) -> bool:
        terms = (term for equation in self.equations for term in equation.terms)
        return any(term.symbol and term.symbol.unknown == 0 for term in terms)
