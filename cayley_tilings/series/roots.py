"""Real algebraic numbers, as roots of integer polynomials with proved enclosures."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpz_poly

from cayley_tilings.series import notation
from cayley_tilings.support.locks import Lock

_PRECISION_LOCK = Lock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set the working precision of ball arithmetic for a block. FLINT has one for the whole
    process, so threads take turns."""
    with _PRECISION_LOCK:
        before = ctx.prec
        try:
            ctx.prec = bits
            yield
        finally:
            ctx.prec = before


@dataclass(frozen=True)
class RealNumber:
    """The real root of an irreducible polynomial that has `index` real roots below it."""

    polynomial: fmpz_poly
    index: int
    ball: arb

    def __float__(self) -> float:
        return float(self.ball)

    def __str__(self) -> str:
        if self.polynomial.degree() == 1:
            return str(fmpq(-self.polynomial[0], self.polynomial[1]))
        if self.polynomial.degree() == 2:
            return f"{self.to_sympy()} = {self.decimals()}..."
        return f"{self.decimals()}..., a root of {self.written_polynomial('text')}"

    def decimals(self) -> str:
        """Ten decimals of a positive number, cut and not rounded, since dots follow them."""
        return f"{float(self):.14f}"[:-4]

    def refined(self) -> arb:
        """An enclosure at the working precision."""
        return _real_balls(self.polynomial)[self.index]

    def written_polynomial(self, style: notation.Style) -> str:
        return notation.polynomial(self.polynomial, style, descending=True)

    def to_sympy(self) -> Any:
        """A rational number, a surd or a `CRootOf`."""
        from sympy import CRootOf, Poly, Rational, Symbol, sqrt

        coefficients = [int(c) for c in reversed(self.polynomial.coeffs())]
        if len(coefficients) == 2:
            return Rational(-coefficients[1], coefficients[0])
        if len(coefficients) == 3:
            a, b, c = coefficients
            return (-b + (2 * self.index - 1) * sqrt(b * b - 4 * a * c)) / (2 * a)
        return CRootOf(Poly(coefficients, Symbol("x")), self.index)


def real_roots(poly: fmpz_poly) -> list[RealNumber]:
    """The distinct real roots in increasing order, in balls that do not overlap."""
    factors = [factor for factor, _ in poly.factor()[1]]
    bits = 128
    while True:
        with precision(bits):
            roots = [
                RealNumber(factor, index, ball)
                for factor in factors
                for index, ball in enumerate(_real_balls(factor))
            ]
            roots.sort(key=lambda root: root.ball.mid())
            if all(low.ball < high.ball for low, high in pairwise(roots)):
                return roots
        bits *= 2


def largest_real_root(poly: fmpz_poly) -> RealNumber:
    return real_roots(poly)[-1]


def complex_roots(irreducible: Any) -> list[acb]:
    """Enclosures of the roots, at the working precision."""
    return [root for root, _ in irreducible.complex_roots()]


def _real_balls(irreducible: fmpz_poly) -> list[arb]:
    # FLINT proves which roots are real, and gives those an imaginary part of exactly zero.
    roots = [root.real for root in complex_roots(irreducible) if root.imag == 0]
    return sorted(roots, key=arb.mid)
