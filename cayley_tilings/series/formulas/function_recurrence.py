"""The recurrence of a rational or an algebraic function."""

from __future__ import annotations

from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.algebraic.holonomic import short_recurrence
from cayley_tilings.series.formulas import linear
from cayley_tilings.series.formulas.polynomial_recurrence import PolynomialRecurrence
from cayley_tilings.series.integers import printable
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Recurrent


def has_a_short_recurrence(function: RationalFunction | AlgebraicFunction) -> bool:
    """Beyond degree 4, the recurrence of an algebraic function fills pages."""
    return isinstance(function, RationalFunction) or len(function.polynomial) - 1 <= 4


def recurrence(
    function: RationalFunction | AlgebraicFunction,
) -> linear.Recurrence | PolynomialRecurrence:
    """Its coefficients are constants for a rational function, and otherwise polynomials."""
    if isinstance(function, RationalFunction):
        return linear.recurrence(function)
    return written_recurrence(short_recurrence(function.branch, function.differential_equation))


def written_recurrence(sequence: Recurrent) -> PolynomialRecurrence:
    polynomials = tuple(tuple(map(printable, weight.coeffs())) for weight in sequence.weights)
    return PolynomialRecurrence(polynomials, tuple(map(printable, sequence.first)))
