"""The formulas of a theorem and their proofs from a recurrence, as the checker reads them."""

from __future__ import annotations

from typing import Any

from flint import fmpz_poly

from cayley_tilings.proving.certified_induction import in_n, in_x
from cayley_tilings.proving.certified_tables import whole
from cayley_tilings.proving.theorem import Function, Theorem
from cayley_tilings.series.algebraic import holonomic
from cayley_tilings.series.algebraic.function import polynomial_of
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.formulas.series_root import SeriesRoot
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.series.recurrent import Operator, Recurrent, common_multiple

Formula = Function | ExponentialFunction | SeriesRoot | Recurrent


def formulas_of(theorem: Theorem) -> list[Formula]:
    """Those that an article's theorem states. Beside a function, a recurrence is a corollary."""
    if theorem.function is not None:
        return [theorem.function]
    sequence = None if theorem.induction is None else theorem.induction.sequence
    return [formula for formula in (sequence, theorem.exponential_function) if formula is not None]


def statement(formula: Formula) -> tuple[str, Any]:
    """Its key in the file, and the value."""
    if isinstance(formula, Recurrent):
        weights = list(map(in_n, formula.weights))
        return "recurrence", {"weights": weights, "from": len(formula.first)}
    if isinstance(formula, ExponentialFunction):
        exponent, divisor = whole(formula.exponent)
        data: dict[str, Any] = {"numerator": str(formula.top), "denominator": str(formula.bottom)}
        if exponent:
            data |= {"exponent": str(exponent), "divisor": int(divisor)}
        if formula.order:
            data["order"] = formula.order
        return "exponential_function", data
    if isinstance(formula, SeriesRoot):
        return "exponential_equation", list(map(_coefficients, formula.polynomials()))
    if isinstance(formula, RationalFunction):
        top, bottom = map(_coefficients, (formula.numerator, formula.denominator))
        return "function", {"numerator": top, "denominator": bottom}
    return "equation", list(map(_coefficients, formula.polynomial))


def consequence(formula: Function | SeriesRoot | Recurrent, induced: Operator) -> dict[str, Any]:
    """Its proof from the recurrence in which an induction ends."""
    if isinstance(formula, Recurrent):
        return _operators(formula.weights, induced)
    polynomial = (
        formula.polynomials() if isinstance(formula, SeriesRoot) else polynomial_of(formula)
    )
    equation = holonomic.equation_of_the_roots(polynomial)
    weights, _ = holonomic.operator_of(equation)
    if isinstance(formula, SeriesRoot):
        weights = holonomic.times_factorials(weights)
    return {"differential": list(map(in_x, equation)), "recurrence": _operators(weights, induced)}


def _operators(wanted: Operator, induced: Operator) -> dict[str, list[str]]:
    left, right = common_multiple(wanted, induced)
    return {"left": list(map(in_n, left)), "right": list(map(in_n, right))}


def _coefficients(polynomial: fmpz_poly) -> list[int]:
    return list(map(int, polynomial.coeffs()))
