"""A table of functions, as the checker reads it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from typing import Any

from flint import fmpq_mpoly_ctx, fmpz

from cayley_tilings.checker.polynomials import MARKS
from cayley_tilings.series.algebraic.branch import in_two_variables
from cayley_tilings.series.substitution.fields import ROOT_NAMES, AlgebraicField, Element
from cayley_tilings.series.substitution.table import Entry, Powers, Table

Polynomial = Any

_SPARE_TERMS = 2


def table_data(table: Table) -> dict[str, Any]:
    """Each entry is a polynomial over some factors, all with whole coefficients."""
    context = fmpq_mpoly_ctx.get((*MARKS, *table.field.context.names()), "lex")
    entries = [_quotient(table, entry, context) for entry in table.entries]
    data: dict[str, Any] = {"table": [list(map(str, entry)) for entry in entries]}
    if isinstance(table.field, AlgebraicField) and table.field.roots:
        length = table.field.length + _SPARE_TERMS
        data["roots"] = [
            {
                "polynomial": str(in_two_variables(root.polynomial)).replace("F", name),
                "terms": root.terms(length),
            }
            for name, root in zip(ROOT_NAMES, table.field.roots, strict=False)
        ]
    return data


def whole(polynomial: Polynomial) -> tuple[Polynomial, fmpz]:
    """The polynomial times the least number that makes its coefficients whole, and that number."""
    scale = reduce(fmpz.lcm, [c.q for c in polynomial.coeffs()], fmpz(1))
    return polynomial * scale, scale


def _quotient(table: Table, entry: Entry, context: Any) -> list[Polynomial]:
    """The top and the factors. They are irreducible where they have no mark, because the checker
    finds a common denominator only by comparing factors."""
    top, bottom = _over_one_bottom(entry.numerator, context)
    factors = []
    for variable, numbers in enumerate(entry.denominator):
        for number in numbers:
            coefficients = enumerate([table.field.constant(1), *table.factors[number]])
            factor, cleared = _over_one_bottom(
                {(*[0] * variable, k): c for k, c in coefficients}, context
            )
            factor, scale = whole(factor)
            factors.append(factor)
            top *= cleared * scale
    common = top.gcd(bottom)
    content, irreducible = (bottom / common).factor()
    top /= common * content
    for factor, times in irreducible:
        factor, scale = whole(factor)
        factors += [factor] * times
        top *= scale**times
    top, scale = whole(top)
    for prime, times in scale.factor():
        factors += [prime] * times
    return [top, *factors]


def _over_one_bottom(
    coefficients: Mapping[Powers, Element], context: Any
) -> tuple[Polynomial, Polynomial]:
    total = Element(context.constant(0), context.constant(1))
    for powers, element in coefficients.items():
        top, bottom = (side.project_to_context(context) for side in element)
        for variable, power in enumerate(powers):
            top *= context.gen(variable) ** power
        total = total.plus(Element(top, bottom))
    return total.top, total.bottom
