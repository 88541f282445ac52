"""Algebraic power series that are not rational."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from flint import fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.series.algebraic import holonomic
from cayley_tilings.series.algebraic.branch import Branch
from cayley_tilings.series.algebraic.sections import system_sections
from cayley_tilings.series.algebraic.singularity import Singularity, dominant_singularity
from cayley_tilings.series.algebraic.solver import MOST_WORK, minimal_polynomial
from cayley_tilings.series.algebraic.surd import Surd, surd, written_equation
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.algebraic.tower import Polynomials
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.integers import printable
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Recurrent
from cayley_tilings.series.roots import RealNumber
from cayley_tilings.support.arguments import whole_number

_FIRST_TERMS = 16


def solve(
    system: System, most_work: int = MOST_WORK, meter: Meter | None = None
) -> RationalFunction | AlgebraicFunction:
    """The solution for unknown 0, or a `NoAnswerError` if it takes more than so much work. That
    work is also charged to any `meter`.

    >>> from cayley_tilings.series.rational.function import ONE, X
    >>> print(solve(System([[(1,), (2, 0, 0)], ONE, X])).written("text"))
    (1 - sqrt(1 - 4x))/(2x)
    """
    if 0 in system.rational:
        return system.rational[0]
    polynomial = minimal_polynomial(system, Polynomials(), most_work, meter)
    if len(polynomial) == 2:
        return RationalFunction(-polynomial[0], polynomial[1])
    return AlgebraicFunction(polynomial, system)


class AlgebraicFunction:
    """The root of an irreducible polynomial P(x, F) that solves a system.

    `polynomial` lists the coefficients of 1, F, F^2, ..., and the system picks the branch.
    """

    def __init__(self, polynomial: Sequence[fmpz_poly | list[int]], system: System) -> None:
        coefficients = [fmpz_poly(coefficient) for coefficient in polynomial]
        self.branch = Branch(coefficients, lambda length: system.terms((0,), length))
        self.polynomial, self.system = self.branch.polynomial, system

    def __reduce__(self) -> tuple[Any, ...]:
        return AlgebraicFunction, ([[*map(int, c.coeffs())] for c in self.polynomial], self.system)

    def terms(self) -> Iterator[int]:
        """The coefficients, without end."""
        done = 0
        while done < self._terms_without_recurrence:
            length = max(2 * done, _FIRST_TERMS)
            yield from map(printable, self.branch.terms(length)[done:])
            done = length
        yield from islice(self._recurrent.terms(), done, None)

    def coefficient(self, size: int) -> int:
        size = whole_number(size, "the size, for a class with an algebraic generating function,")
        if size < self._terms_without_recurrence:
            return printable(self.branch.series(size + 1)[size])
        return self._recurrent.coefficient(size)

    def sections(self, period: int) -> list[RationalFunction | AlgebraicFunction]:
        """For each residue r, the series of a(r), a(r + period), ..."""
        return [*map(solve, system_sections(self.system, period))]

    def growth_rate(self) -> RealNumber:
        """The limit superior of the n-th root of the n-th term. No term may be negative."""
        return self.singularity.rate

    @cached_property
    def singularity(self) -> Singularity:
        return dominant_singularity(self.branch)

    @cached_property
    def differential_equation(self) -> list[fmpz_poly]:
        return holonomic.differential_equation(self.branch)

    def identifying_terms(self) -> list[int]:
        """Enough terms to tell this root of the polynomial from the others."""
        return list(self.branch.identifying_terms)

    def written_beginning(self, style: Style) -> str:
        return notation.polynomial(fmpz_poly(self.branch.beginning()), style)

    def written(self, style: Style) -> str | None:
        """The closed form, if the polynomial is quadratic in F or in F^2."""
        return None if self._surd is None else self._surd.written(style)

    def to_sympy(self) -> Any:
        """The closed form where `written` has one, and otherwise an `AlgebraicRoot`."""
        if self._surd is not None:
            return self._surd.to_sympy()
        from cayley_tilings.series.algebraic.root_expression import algebraic_root

        return algebraic_root(self.branch)

    @property
    def _terms_without_recurrence(self) -> int:
        """About where Newton's method has cost as much as the differential equation would."""
        return self.branch.degree**3 * max(map(len, self.polynomial)) // 2

    @cached_property
    def _recurrent(self) -> Recurrent:
        return holonomic.recurrence_of(self.branch, self.differential_equation)

    @cached_property
    def _surd(self) -> Surd | None:
        return surd(self.polynomial, self.branch.series)


def polynomial_of(function: RationalFunction | AlgebraicFunction) -> list[fmpz_poly]:
    """The minimal polynomial, as the coefficients of 1, F, F^2, ..."""
    if isinstance(function, RationalFunction):
        return [-function.numerator, function.denominator]
    return function.polynomial


def written_polynomial(function: RationalFunction | AlgebraicFunction, style: Style) -> str:
    return written_equation(polynomial_of(function), style)


def sympy_polynomial(function: RationalFunction | AlgebraicFunction) -> Any:
    from sympy import symbols

    return notation.sympy_equation(polynomial_of(function), *symbols("x F"))
