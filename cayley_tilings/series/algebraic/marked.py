"""Algebraic functions in x and y.

The series are taken at one huge value of y, so that the coefficients of an equation's powers of y
can be read off as digits. The equations are then verified with y as a variable.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm, prod
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.solver import minimal_polynomial
from cayley_tilings.series.algebraic.surd import SQUARE_ROOT, written_powers
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.algebraic.tower import Polynomials, valuation
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.bivariate import BivariateFunction, coefficients_in_first
from cayley_tilings.series.relations import small_fraction

MARK = 2**89 - 1
"""The value of y in a system that is to be solved in two variables. It is a prime."""

_RING = fmpz_mpoly_ctx.get(("x", "y"), "lex")


def solve_marked(system: System, mark: int, most_work: int) -> BivariateFunction | MarkedFunction:
    """The solution for unknown 0 when the unknown `mark`, which is given as `MARK`, is y."""
    polynomial = minimal_polynomial(system, _TwoVariables(mark), most_work)
    if len(polynomial) == 2:
        return BivariateFunction(-polynomial[0], polynomial[1])
    return MarkedFunction(polynomial, system)


class MarkedFunction:
    """The root of an irreducible polynomial P(x, y, F) that solves a system.

    `polynomial` lists the coefficients of 1, F, F^2, ...
    """

    def __init__(self, polynomial: Sequence[Any], system: System) -> None:
        self.polynomial = [_sign(polynomial[-1]) * coefficient for coefficient in polynomial]
        self._system = system

    def written(self, style: Style) -> str | None:
        """The closed form, if the polynomial is quadratic."""
        if self._surd is None:
            return None
        rational, scale, radicand, bottom = self._surd
        root = SQUARE_ROOT[style].format(_text(radicand, style))
        if not (size := _sign(scale) * scale).is_one():
            root = notation.grouped(_text(size, style)) + (notation.TIMES[style] or " ") + root
        terms = [(1, _text(rational, style))] if rational else []
        top = notation.linear_combination([*terms, (_sign(scale), root)], "")
        constant, factors = _factored(bottom)
        texts = [notation.power(notation.grouped(_text(f, style)), k, style) for f, k in factors]
        return notation.quotient(top, [str(constant)] * (constant != 1) + texts, style)

    def written_polynomial(self, style: Style) -> str:
        signs = [_sign(coefficient) if coefficient else 1 for coefficient in self.polynomial]
        texts = [_text(sign * c, style) for sign, c in zip(signs, self.polynomial, strict=True)]
        return written_powers(signs, texts, style, "F")

    def to_sympy(self) -> Any:
        """The closed form, in `x` and `y`. Without one, the error gives the equation."""
        from sympy import Mul, sqrt

        if self._surd is None:
            raise NoAnswerError(
                "the function in two variables has no closed form with one square root; it is "
                f"a root F of {self.written_polynomial('text')}"
            )
        rational, scale, radicand = map(_expression, self._surd[:3])
        constant, factors = _factored(self._surd[3])
        inverses = (_expression(factor) ** -times for factor, times in factors)
        return Mul(rational + scale * sqrt(radicand), *inverses) / constant

    @cached_property
    def _surd(self) -> tuple[Any, Any, Any, Any] | None:
        """A, B, D, C such that F is (A + B sqrt(D))/C, where D is a positive number at x = 0."""
        if len(self.polynomial) != 3:
            return None
        constant, linear, square = self.polynomial
        discriminant = linear * linear - 4 * square * constant
        radicand: Any = prod(factor for factor, times in _factored(discriminant)[1] if times % 2)
        below = radicand.subs({"x": 0})
        if not below.is_constant():
            return None
        above = (discriminant * below / radicand).sqrt()
        # 2 a F + b is the square root of the discriminant, and its first term gives the sign.
        order = valuation(_lowered(above))
        root = 2 * _lowered(square) * fmpz_poly(self._system.terms((0,), order + 1))
        if (root + _lowered(linear))[order] * _lowered(above)[order] < 0:
            above = -above
        parts = -linear * below, above, 2 * square * below
        common = parts[0].gcd(parts[1]).gcd(parts[2])
        common *= _sign(common)
        return parts[0] / common, parts[1] / common, radicand * below, parts[2] / common


class _TwoVariables(Polynomials):
    one = _RING.constant(1)
    cost = 10

    def __init__(self, mark: int) -> None:
        self._mark = mark

    def known(self, system: System) -> dict[int, tuple[Any, Any]]:
        def raised(polynomial: fmpz_poly) -> Any:
            return _RING.from_dict({(i, 0): c for i, c in enumerate(polynomial.coeffs())})

        known = {i: (raised(f.numerator), raised(f.denominator)) for i, f in system.given.items()}
        return {**known, self._mark: (_RING.gen(1), self.one)}

    def lower(self, polynomial: Any) -> fmpz_poly:
        return _lowered(polynomial)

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


def _lowered(polynomial: Any) -> fmpz_poly:
    return fmpz_poly([row(MARK) for row in coefficients_in_first(polynomial)])


def _sign(polynomial: Any) -> int:
    """The sign of the term that is written first."""
    return 1 if min(polynomial.terms())[1] > 0 else -1


def _factored(polynomial: Any) -> tuple[int, list[tuple[Any, int]]]:
    constant, found = polynomial.factor()
    factors = [(_sign(factor) * factor, int(times)) for factor, times in found]
    factors.sort(key=lambda pair: (len(pair[0]), pair[0].total_degree(), str(pair[0])))
    return _sign(polynomial) * abs(int(constant)), factors


def _text(polynomial: Any, style: Style) -> str:
    return BivariateFunction(polynomial, _RING.constant(1)).written(style)


def _expression(polynomial: Any) -> Any:
    return BivariateFunction(polynomial, _RING.constant(1)).to_sympy()
