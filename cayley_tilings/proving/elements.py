"""The functions of `series/substitution/fields.py`, as an article prints them."""

from __future__ import annotations

from collections.abc import Iterator
from math import lcm
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly

from cayley_tilings.proving.document import Block, Formula, Paragraph
from cayley_tilings.series import notation
from cayley_tilings.series.algebraic.surd import written_equation
from cayley_tilings.series.notation import Style
from cayley_tilings.series.substitution.fields import ROOT_NAMES, AlgebraicField, Element

STYLES: tuple[Style, Style] = ("latex", "text")
_WIDEST_FRACTION = 110


def roots(field: AlgebraicField) -> Iterator[Block]:
    """The definitions of its generators."""
    for name, root in zip(ROOT_NAMES, field.roots, strict=False):
        start = notation.polynomial(fmpz_poly(root.beginning()), "latex")
        yield Paragraph(
            rf"Let ${name}$ be the only power series that begins ${start} + \cdots$ and satisfies"
        )
        sides = (written_equation(root.polynomial, style, name) for style in STYLES)
        yield Formula(*(f"{side} = 0" for side in sides))


def multiple(element: Element, monomial: str, style: Style) -> str:
    """With its sign in front; empty if it is 0."""
    if not element.top:
        return ""
    top, bottom = _in_integers(element)
    lead = "+" if notation.sign(top) == notation.sign(bottom) else "-"
    above = notation.product(top * notation.sign(top), style) or "1"
    below = notation.product(bottom * notation.sign(bottom), style)
    if not below and not monomial:  # Written out, so that p - 1 does not become -(1 - p).
        return f"{lead} {notation.polynomial(top * bottom, style).removeprefix('-')}"
    if not below:
        text = "" if above == "1" and monomial else above
    elif style == "latex" and max(len(above), len(below)) <= _WIDEST_FRACTION:
        is_one_sum = above.count("(") == 1 and above[0] + above[-1] == "()"
        text = notation.quotient(
            above[1:-1] if is_one_sum else above, bottom * notation.sign(bottom), style
        )
    else:
        is_one_factor = len(notation.factored(bottom)[1]) == 1 and not below[0].isdigit()
        text = f"{above}/{below}" if is_one_factor else f"{above}/({below})"
        if monomial:  # It must not seem to be part of the denominator.
            text = f"({text})"
    return f"{lead} {' '.join(filter(None, [text, monomial]))}"


def _in_integers(element: Element) -> tuple[Any, Any]:
    """In lowest terms, with x as the first variable, and h and g in place of E and W."""
    common = element.top.gcd(element.bottom)
    parts = [element.top / common, element.bottom / common]
    scale = lcm(*[int(c.q) for part in parts for c in part.coeffs()])
    names = [{"W": "g", "E": "h"}.get(name, name) for name in reversed(common.context().names())]
    context = fmpz_mpoly_ctx.get(tuple(names), "lex")
    top, bottom = (
        context.from_dict({powers[::-1]: (c * scale).p for powers, c in part.terms()})
        for part in parts
    )
    content = top.gcd(bottom)
    return top / content, bottom / content
