"""From a table that is proved at the values of some `Marks`, to one with their variables.

The digits of each coefficient suggest a polynomial, and `is_solution` then checks the equations
with the variables. That the entries are power series is still checked only at the values, and
docs/solving.md says why that is enough.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import Any

from flint import fmpq_mpoly_ctx, fmpq_poly

from cayley_tilings.series.algebraic.marks import Marks
from cayley_tilings.series.substitution.fields import AlgebraicField, Element, Polynomial
from cayley_tilings.series.substitution.table import Entry, Table


class UnreadableError(Exception):
    """The digits of some number are no small coefficients. Larger values may help."""


class MarkedField(AlgebraicField):
    """A field with the variables of the marks before x. Its series are those at their values."""

    def __init__(self, field: AlgebraicField, marks: Marks) -> None:
        self._marks = marks
        *roots, x = field.context.names()
        context = fmpq_mpoly_ctx.get((*roots, *marks.names, x), "lex")
        series = [*field.generators, *(fmpq_poly([value]) for value in marks.values)]
        super(AlgebraicField, self).__init__(context, series, field.length)
        self._define(field.roots, [self.lifted_polynomial(root.polynomial) for root in field.roots])

    def lifted_polynomial(self, polynomial: Sequence[Any]) -> list[Any]:
        """In the ring of the marks."""
        if (lifted := self._marks.lift(polynomial)) is None:
            raise UnreadableError
        return lifted

    def lifted(self, element: Element) -> Element:
        terms = [(side, k, c) for side, part in enumerate(element) for k, c in part.terms()]
        scale = lcm(*(int(c.q) for *_, c in terms))
        if (digits := self._marks.lifted([int((c * scale).p) for *_, c in terms])) is None:
            raise UnreadableError
        sides: list[dict[tuple[int, ...], int]] = [{}, {}]
        for (side, (*roots, degree), _), own in zip(terms, digits, strict=True):
            sides[side].update(((*roots, *powers, degree), c) for powers, c in own.items())
        return Element(*map(self.context.from_dict, sides))

    def _in_x(self, polynomial: Any) -> Polynomial:
        """Here it is a polynomial in the ring of the marks."""
        zeros = (0,) * (self.context.nvars() - self._marks.ring.nvars())
        terms = {(*zeros, *powers, degree): c for (degree, *powers), c in polynomial.terms()}
        return self.context.from_dict(terms)


def lifted_table(table: Table, field: MarkedField) -> Table:
    """A guess."""
    factors = tuple(tuple(map(field.lifted, factor)) for factor in table.factors)
    entries = tuple(
        Entry({powers: field.lifted(c) for powers, c in numerator.items()}, denominator)
        for numerator, denominator in table.entries
    )
    return Table(field, factors, entries)
