"""Algebraic functions in x and y.

The series are taken at one huge value of y, so that the coefficients of an equation's powers of y
can be read off as digits. The equations are then verified with y as a variable.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.solver import MOST_WORK, minimal_polynomial
from cayley_tilings.series.algebraic.surd import surd, written_equation
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.algebraic.tower import Polynomials
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.multivariate import MultivariateFunction, coefficients_in_first
from cayley_tilings.series.relations import small_fraction

MARK = 2**89 - 1
"""The value of y in a system that is to be solved in two variables. It is a prime."""

_RING = fmpz_mpoly_ctx.get(("x", "y"), "lex")


def solve_marked(system: System) -> MultivariateFunction | MarkedFunction:
    """The solution for unknown 0 when unknown 1, which is given as `MARK`, is y."""
    polynomial = minimal_polynomial(system, _TwoVariables(), MOST_WORK)
    if len(polynomial) == 2:
        return MultivariateFunction(-polynomial[0], polynomial[1])
    return MarkedFunction(polynomial, system)


class MarkedFunction:
    """The root of an irreducible polynomial P(x, y, F) that solves a system.

    `polynomial` lists the coefficients of 1, F, F^2, ...
    """

    def __init__(self, polynomial: Sequence[Any], system: System) -> None:
        self.polynomial = [notation.sign(polynomial[-1]) * c for c in polynomial]
        lowered = _TwoVariables().lower
        self._surd = surd(self.polynomial, lambda n: fmpz_poly(system.terms((0,), n)), lowered)

    def written(self, style: Style) -> str | None:
        """The closed form, if the polynomial is quadratic in F or in F^2."""
        return None if self._surd is None else self._surd.written(style)

    def to_sympy(self) -> Any:
        """The closed form, in `x` and `y`. Without one, the error gives the equation."""
        if self._surd is None:
            raise NoAnswerError(
                "the function in two variables has no closed form with one square root; it is "
                f"a root F of {written_equation(self.polynomial, 'text')}"
            )
        return self._surd.to_sympy()


class _TwoVariables(Polynomials):
    one = _RING.constant(1)
    cost = 10

    def known(self, system: System) -> dict[int, tuple[Any, Any]]:
        def raised(polynomial: fmpz_poly) -> Any:
            return _RING.from_dict({(i, 0): c for i, c in enumerate(polynomial.coeffs())})

        known = {i: (raised(f.numerator), raised(f.denominator)) for i, f in system.given.items()}
        return {**known, 1: (_RING.gen(1), self.one)}

    def lower(self, polynomial: Any) -> fmpz_poly:
        return fmpz_poly([row(MARK) for row in coefficients_in_first(polynomial)])

    def lift(self, polynomials: list[fmpz_poly]) -> list[Any] | None:
        """The values lost their common factor, so the digits are small fractions."""
        lifted: list[dict[tuple[int, int], Fraction]] = [{} for _ in polynomials]
        for digits, polynomial in zip(lifted, polynomials, strict=True):
            for i, coefficient in enumerate(polynomial.coeffs()):
                rest = Fraction(int(coefficient))
                for j in range(coefficient.bit_length() // (MARK.bit_length() - 1) + 2):
                    residue = rest.numerator * pow(rest.denominator, -1, MARK) % MARK
                    digits[i, j] = Fraction(*small_fraction(residue, MARK))
                    rest = (rest - digits[i, j]) / MARK
                if rest:
                    return None
        scale = lcm(*(digit.denominator for digits in lifted for digit in digits.values()))
        return [_RING.from_dict({k: int(c * scale) for k, c in d.items()}) for d in lifted]
