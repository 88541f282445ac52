"""A sum over the roots of a polynomial, for closed forms."""

from __future__ import annotations

import warnings
from typing import Any

from flint import fmpz_poly

from cayley_tilings.series.rational.function import power_sums

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    from sympy import Add, RootSum


class PowerSum(RootSum):  # type: ignore[misc]
    """A `RootSum` that is evaluated by a recurrence. Sympy's own takes minutes at degree 6."""

    @classmethod
    def _rational_case(cls, poly: Any, func: Any) -> Any:
        (root,) = func.variables
        if not func.expr.is_polynomial(root) or poly.LC() != 1:
            return super()._rational_case(poly, func)
        sums = power_sums(fmpz_poly([int(c) for c in reversed(poly.all_coeffs())]))
        terms = (term.as_coeff_exponent(root) for term in Add.make_args(func.expr.expand()))
        return Add(*(weight * sums.coefficient(int(power)) for weight, power in terms))
