"""Exponential generating functions that are rational in x, sin x and cos x."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq_mpoly_ctx, fmpq_poly

from cayley_tilings.series import notation
from cayley_tilings.series.exponential.elementary import ElementaryFunction, Powers, with_terms
from cayley_tilings.series.notation import Style

CONTEXT = fmpq_mpoly_ctx.get(("cos", "sin", "x"), "lex")


@dataclass(frozen=True, eq=False, repr=False)
class TrigonometricFunction(ElementaryFunction):
    """Here `top` and `bottom` are polynomials in cos x, sin x and x.

    >>> cos, sin, x = CONTEXT.gens()
    >>> euler = TrigonometricFunction(1 + sin, cos)
    >>> euler, euler.beginning(7)
    (E(x) = (1 + sin(x))/cos(x), [1, 1, 1, 2, 5, 16, 61])
    """

    def _generators(self, length: int) -> tuple[fmpq_poly, fmpq_poly]:
        return generators(length)

    def _written_generators(self, powers: Powers, style: Style, variable: str) -> list[str]:
        named = [(name, power) for name, power in zip(("cos", "sin"), powers, strict=True) if power]
        if style == "latex":
            return [rf"\{notation.power(name, k, style)} {variable}" for name, k in named]
        return [notation.power(f"{name}({variable})", k, style) for name, k in named]


def generators(length: int) -> tuple[fmpq_poly, fmpq_poly]:
    """The first coefficients of cos x and of sin x."""
    derivatives = [(1, 0, -1, 0)[size % 4] for size in range(length)]
    return with_terms(derivatives), with_terms([0, *derivatives][:length])
