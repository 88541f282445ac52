"""Real algebraic numbers, as roots of integer polynomials with proved enclosures."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeVar

from flint import acb, arb, ctx, fmpq, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series import notation
from cayley_tilings.support.locks import Lock

_FIRST_BITS = 256  # Enough for most questions, and hardly slower than fewer.
_MOST_BITS = 32_768  # A question that no precision decides has to end.
_PRECISION_LOCK = Lock()
_T = TypeVar("_T")


class ImpreciseError(Exception):
    """The working precision does not decide a question."""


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


def precisely(question: Callable[[], _T], bits: int = _FIRST_BITS) -> _T:
    """The answer, from a precision that is doubled while it raises `ImpreciseError`."""
    most = max(_MOST_BITS, 8 * bits)
    while bits <= most:
        with precision(bits), suppress(ImpreciseError):
            return question()
        bits *= 2
    raise NoAnswerError(f"the roots of an equation could not be separated with {most:,} bits")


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
        from sympy import CRootOf, Poly, Symbol

        polynomial = Poly([int(c) for c in reversed(self.polynomial.coeffs())], Symbol("x"))
        return CRootOf(polynomial, self.index, radicals=polynomial.degree() == 2)


def real_roots(poly: fmpz_poly) -> list[RealNumber]:
    """The distinct real roots in increasing order, in balls that do not overlap."""
    factors = [factor for factor, _ in poly.factor()[1]]

    def apart() -> list[RealNumber]:
        roots = [RealNumber(f, *root) for f in factors for root in enumerate(_real_balls(f))]
        roots.sort(key=lambda root: root.ball.mid())
        if not all(low.ball < high.ball for low, high in pairwise(roots)):
            raise ImpreciseError
        return roots

    return precisely(apart, 128)


def complex_roots(irreducible: Any) -> list[acb]:
    """Enclosures of the roots, at the working precision."""
    return [root for root, _ in irreducible.complex_roots()]


def _real_balls(irreducible: fmpz_poly) -> list[arb]:
    # FLINT proves which roots are real, and gives those an imaginary part of exactly zero.
    roots = [root.real for root in complex_roots(irreducible) if root.imag == 0]
    return sorted(roots, key=arb.mid)
