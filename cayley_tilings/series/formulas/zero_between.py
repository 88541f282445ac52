"""A number that sympy has no name for: the zero of a transcendental function in an interval."""

from __future__ import annotations

import warnings
from functools import lru_cache
from typing import Any

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    from sympy import Expr, Float

_GUARD_BITS = 32


class ZeroBetween(Expr):  # type: ignore[misc]
    """The only zero of a `Lambda` between two rational numbers, at which it has opposite signs.

    >>> from sympy import Lambda, Symbol, exp, sympify
    >>> t = Symbol("t")
    >>> ZeroBetween(Lambda(t, t * exp(t) - 1), sympify("1/2"), sympify("3/5")).evalf(12)
    0.567143290410
    """

    is_number = True
    is_commutative = True
    is_positive = True

    def _eval_evalf(self, prec: int) -> Any:
        return _halved(*self.args, prec)


@lru_cache(maxsize=64)  # sympy asks again for each place where the number stands.
def _halved(function: Any, low: Any, high: Any, bits: int) -> Any:
    digits = bits // 3 + _GUARD_BITS
    rises = function(low).evalf(digits) < 0
    for _ in range(bits + _GUARD_BITS):
        middle = (low + high) / 2
        if (function(Float(middle, digits)).evalf(digits) < 0) == rises:
            low = middle
        else:
            high = middle
    return Float(low, precision=bits)
