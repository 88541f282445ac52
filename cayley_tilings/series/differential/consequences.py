"""What follows at one length from some hypotheses: their Taylor coefficients on every face.

Few of these are needed. They are picked at a numerical point modulo a prime, and only those picked
are eliminated exactly. A bad pick could lose a proof, but never make one.
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from cayley_tilings.series.differential.echelon import Echelon
from cayley_tilings.series.differential.elimination import Elimination
from cayley_tilings.series.differential.forms import (
    Expansion,
    Form,
    Places,
    Symbol,
    compositions,
    level,
    rank,
    standard,
)
from cayley_tilings.series.differential.recursion import Unrolled
from cayley_tilings.series.relations import PRIME

_POINT = (1_000_003, 729_551, 512_927, 911_039, 333_433, 654_323)
_SPARE_ORDERS, _SPARE_ORDERS_FOR_NUMBERS = 1, 3
"""Consequences of a higher order than is wanted can cancel to give one of that order."""

_Image = dict[Symbol, int]
"""A form at the point, flattened, and only in the symbols of one level."""


class _Row(NamedTuple):
    hypothesis: int
    form: Form
    image: _Image
    order: int


class Consequences:
    def __init__(self, unrolled: Unrolled) -> None:
        self._unrolled, self._meter = unrolled, unrolled.meter
        self.elimination = Elimination(unrolled)
        self.hypotheses: list[Expansion] = []
        self.used: list[int] = []
        """The hypotheses on which the elimination rests. The others need not even be true."""
        self._point = _POINT[: unrolled.ring.variables + 1]
        self._rows: dict[tuple[int, Places, int], list[_Row]] = {}
        self._images: dict[Symbol, _Image] = {}
        self._taken: list[list[_Row]] = [[] for _ in self._point]
        self._covered: list[set[Symbol]] = [set() for _ in self._point]

    def allow(self, relation: Form, variables: int) -> None:
        """Offer a hypothesis, which is used only if it is needed."""
        self.hypotheses.append(Expansion(self._unrolled.ring, relation, variables))
        for covered in self._covered[: variables + 1]:
            covered.clear()

    def adopt(self, reduced: Form, variables: int) -> None:
        """Use a hypothesis that can be added to the elimination as it is."""
        self.used.append(len(self.hypotheses))
        self.allow(reduced, variables)
        self.elimination.add(reduced)

    def reduced(self, forms: list[Form], variables: int) -> list[Form]:
        """Flat forms in so many variables, reduced as far as the consequences allow."""
        for lower in range(variables, -1, -1):
            self._cover(forms, lower)
            forms = [self.elimination.reduced(form, lower) for form in forms]
        return forms

    def span_is_finite(self, sections: list[Symbol], variables: int) -> bool:
        """Whether, lower levels apart, the derivatives of the sections span a finite space."""
        ring, places = self._unrolled.ring, tuple(range(1, variables + 1))
        own = (i for i, one in enumerate(self.hypotheses) if one.variables == variables)
        order = 1 + max([0, *(row.order for i in own for row in self._rows_of(i, places, 0))])
        images = [row.image for row in self._candidates(variables, order + _SPARE_ORDERS)]
        expansions = [Expansion(ring, {section: ring.one}, variables) for section in sections]
        for total in range(order + 1):
            before_the_highest = len(images)
            for expansion, orders in product(expansions, compositions(total, variables)):
                images.append(self._image(expansion.at(places, orders), variables))
        return all(index < before_the_highest for index in self._independent(images))

    def _cover(self, forms: list[Form], variables: int) -> None:
        """Eliminate the consequences that solve for the symbols of a level in some forms."""
        wanted = {standard(s) for form in forms for s in form if level(s) == variables}
        wanted = {symbol for symbol in wanted - self._covered[variables] if symbol.unknown >= 0}
        needed = self._needed(wanted, variables) if wanted else []
        self._covered[variables] |= wanted
        self._taken[variables] += needed
        self.used += [i for i in dict.fromkeys(r.hypothesis for r in needed) if i not in self.used]
        flat = [self.elimination.flattened(row.form) for row in needed]
        if variables == 1:
            self._cover(flat, 0)
        for form in flat:
            relation = self.elimination.reduced(form, variables)
            if variables == 1:
                relation = self.elimination.reduced(relation, 0)
            if any(level(symbol) == variables for symbol in relation):
                self.elimination.add(relation)

    def _needed(self, wanted: set[Symbol], variables: int) -> list[_Row]:
        taken, solved = self._taken[variables], self.elimination.solved
        spare = _SPARE_ORDERS if variables else _SPARE_ORDERS_FOR_NUMBERS
        rows = taken + self._candidates(variables, max(rank(s)[1] for s in wanted) + spare)
        independent = self._independent([row.image for row in rows])
        symbols = sorted({s for i in independent for s in rows[i].image}, key=rank, reverse=True)
        # Beside each reduced row, the identity matrix turns into the rows that it is made of.
        self._meter.echelon(len(independent), len(symbols) + len(independent))
        matrix = [
            [rows[i].image.get(s, 0) for s in symbols] + [int(i == j) for j in independent]
            for i in independent
        ]
        echelon = Echelon(matrix, len(symbols) + len(independent))
        reached = list(wanted)
        for symbol in reached:
            reached += {s for s in solved.get(symbol, ()) if level(s) == variables} - {*reached}
        unsolved = set(reached) - solved.keys()
        lines = [line for line, column in enumerate(echelon.pivots) if symbols[column] in unsolved]
        return [
            rows[index]
            for column, index in enumerate(independent, start=len(symbols))
            if index >= len(taken) and any(echelon.entry(line, column) for line in lines)
        ]

    def _independent(self, images: list[_Image]) -> list[int]:
        symbols = dict.fromkeys(symbol for image in images for symbol in image)
        self._meter.echelon(len(symbols), len(images))
        return Echelon([[image.get(s, 0) for image in images] for s in symbols], len(images)).pivots

    def _candidates(self, variables: int, order: int) -> list[_Row]:
        """The consequences of a level up to an order, simplest first."""
        rows = []
        for index, hypothesis in enumerate(self.hypotheses):
            # A factor that vanishes on a face delays the consequences there.
            delay = max(coefficient.total_degree() for coefficient in hypothesis.form.values())
            for places in self._unrolled.faces(hypothesis.variables, variables):
                for total in range(order + delay + 1):
                    found = self._rows_of(index, places, total)
                    rows += [row for row in found if row.order <= order]
                    if found and min(row.order for row in found) >= order:
                        break
        return sorted(rows, key=lambda row: (row.order, len(row.form)))

    def _rows_of(self, index: int, places: Places, total: int) -> list[_Row]:
        if (key := (index, places, total)) not in self._rows:
            hypothesis, rows = self.hypotheses[index], []
            for orders in compositions(total, len(places)):
                form = hypothesis.at(places, orders)
                self._meter.handle(len(form) + len(hypothesis.form))
                if image := self._image(form, max([0, *places])):
                    rows.append(_Row(index, form, image, max(rank(s)[1] for s in image)))
            self._rows[key] = rows
        return self._rows[key]

    def _image(self, form: Form, variables: int) -> _Image:
        image: _Image = {}
        for symbol, coefficient in form.items():
            if level(symbol) == variables:
                value = int(coefficient(*self._point) % PRIME)
                for other, weight in self._image_of(symbol).items():
                    image[other] = (image.get(other, 0) + value * weight) % PRIME
        return {symbol: value for symbol, value in image.items() if value}

    def _image_of(self, symbol: Symbol) -> _Image:
        if symbol not in self._images:
            image, variables = {symbol: 1}, level(symbol)
            if (definition := self.elimination.definition(symbol)) is not None:
                values = {s: int(p(*self._point)) for s, p in definition.items()}
                scale = -pow(values.pop(symbol), -1, PRIME)
                image = {s: v * scale % PRIME for s, v in values.items() if level(s) == variables}
            self._images[symbol] = image
        return self._images[symbol]
