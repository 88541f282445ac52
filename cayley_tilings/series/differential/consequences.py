"""What follows at one length from some hypotheses: their Taylor coefficients on every face.

Few of these are needed. They are picked at a numerical point modulo a prime, and only those picked
are eliminated exactly. A bad pick could lose a proof, but never make one.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from random import Random

from cayley_tilings.series.differential.derivation import Taylor
from cayley_tilings.series.differential.echelon import SMALL_PRIME, Echelon, Vector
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
from cayley_tilings.series.differential.images import Germ, Images, Orders
from cayley_tilings.series.differential.journal import Journal
from cayley_tilings.series.differential.recursion import Unrolled

_SPARE_ORDERS, _SPARE_ORDERS_FOR_NUMBERS = 1, 3
"""Consequences of a higher order than is wanted can cancel to give one of that order."""
_MOST_SPARE_ORDERS = 5
"""For one symbol, before a further hypothesis is made for it."""


@dataclass
class _Row:
    """A Taylor coefficient of a hypothesis on a face. Its form is worked out if it is picked."""

    hypothesis: int
    places: Places
    orders: Orders
    image: Vector
    order: int
    length: int
    """The number of symbols in its form."""
    is_spent: bool = False
    """Whether it has been picked, or follows from rows that are picked or simpler."""


class Consequences:
    def __init__(self, unrolled: Unrolled, journal: Journal) -> None:
        self._unrolled, self._meter, self._journal = unrolled, unrolled.meter, journal
        self.elimination = Elimination(unrolled, journal)
        self.hypotheses: list[Expansion] = []
        self.used: list[int] = []
        """The hypotheses on which the elimination rests. The others need not even be true."""
        self._images = Images(unrolled)
        self._germs: dict[tuple[int, Places], Germ] = {}
        self._rows: dict[tuple[int, Places, int], list[_Row]] = {}
        self._delays: list[int] = []
        levels = range(unrolled.ring.variables + 1)
        self._taken: list[list[_Row]] = [[] for _ in levels]
        self._covered: list[set[Symbol]] = [set() for _ in levels]

    def allow(self, relation: Form, variables: int) -> None:
        """Offer a hypothesis, which is used only if it is needed."""
        self.hypotheses.append(Expansion(self._unrolled.ring, relation, variables))
        # A factor that vanishes on a face delays the consequences there.
        self._delays.append(max(coefficient.total_degree() for coefficient in relation.values()))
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

    def solve_for(self, symbol: Symbol) -> bool:
        """Look further than usual for consequences that solve for a symbol on a face.

        The relations of the level above determine the derivatives across a face, but tie them to
        much higher ones across the other faces. A hypothesis for one such derivative instead would
        need the next one at the next length, and so on.
        """
        variables, own_order, _ = rank(symbol)
        if 0 < variables < self._unrolled.ring.variables:
            for order in range(own_order + _SPARE_ORDERS + 1, own_order + _MOST_SPARE_ORDERS + 1):
                if needed := self._needed({standard(symbol)}, variables, order):
                    self._eliminate(needed, variables)
                    return standard(symbol) in self.elimination.solved
        return False

    def span_is_finite(self, sections: list[Symbol], variables: int) -> bool:
        """Whether, lower levels apart, the derivatives of the sections span a finite space."""
        images, places = self._images, tuple(range(1, variables + 1))
        own = (i for i, one in enumerate(self.hypotheses) if one.variables == variables)
        order = 1 + max([0, *(row.order for i in own for row in self._rows_of(i, places, 0))])
        columns = [row.image for row in self._candidates(variables, order + _SPARE_ORDERS)]
        for total in range(order + 1):
            before_the_highest = len(columns)
            for section, orders in product(sections, compositions(total, variables)):
                derivative = images.expanded(images.number(section), places, orders)
                columns.append(images.of(derivative, variables))
        return all(index < before_the_highest for index in self._echelon(columns).pivots)

    def _cover(self, forms: list[Form], variables: int) -> None:
        """Eliminate the consequences that solve for the symbols of a level in some forms."""
        wanted = {standard(s) for form in forms for s in form if level(s) == variables}
        wanted = {symbol for symbol in wanted - self._covered[variables] if symbol.unknown >= 0}
        if wanted:
            spare = _SPARE_ORDERS if variables else _SPARE_ORDERS_FOR_NUMBERS
            order = max(rank(symbol)[1] for symbol in wanted) + spare
            needed = self._needed(wanted, variables, order)
            self._covered[variables] |= wanted
            self._eliminate(needed, variables)

    def _eliminate(self, needed: list[_Row], variables: int) -> None:
        self._taken[variables] += needed
        for row in needed:
            row.is_spent = True
        self.used += [i for i in dict.fromkeys(r.hypothesis for r in needed) if i not in self.used]
        flat = [self.elimination.flattened(self._form(row)) for row in needed]
        if variables == 1:
            self._cover(flat, 0)
        for form in flat:
            relation = self.elimination.reduced(form, variables)
            if variables == 1:
                relation = self.elimination.reduced(relation, 0)
            if any(level(symbol) == variables for symbol in relation):
                self.elimination.add(relation)

    def _form(self, row: _Row) -> Form:
        hypothesis = self.hypotheses[row.hypothesis]
        form = hypothesis.at(row.places, row.orders)
        self._journal.follows(form, Taylor(row.places, row.orders), hypothesis.form)
        self._meter.handle(len(form) * (1 + sum(row.orders)) // 2)
        return form

    def _needed(self, wanted: set[Symbol], variables: int, order: int) -> list[_Row]:
        """The further rows that make up the reduced relations for some symbols."""
        taken, solved = self._taken[variables], self.elimination.solved
        reached = list(wanted)
        for symbol in reached:
            reached += {s for s in solved.get(symbol, ()) if level(s) == variables} - {*reached}
        unsolved = {self._images.number(symbol) for symbol in sorted(set(reached) - solved.keys())}
        rows = self._basis(variables, order)
        highest = self._highest(rows)
        if unsolved.isdisjoint(highest):
            return []
        # The rows that make a random sum of those relations are the rows that make any of them.
        weights = Random(0)
        target = {s: weights.randrange(1, SMALL_PRIME) for s in sorted(unsolved & highest)}
        columns = [{s: entry for s, entry in row.image.items() if s in highest} for row in rows]
        made_of = self._echelon([*columns, target]).combination(len(rows))
        return [rows[index] for index in made_of if index >= len(taken)]

    def _basis(self, variables: int, order: int) -> list[_Row]:
        """The rows that are picked, and the simplest that span the rest up to an order."""
        candidates = [row for row in self._candidates(variables, order) if not row.is_spent]
        rows = self._taken[variables] + candidates
        independent = set(self._echelon([row.image for row in rows]).pivots)
        for index, row in enumerate(rows):
            row.is_spent = row.is_spent or index not in independent
        return self._taken[variables] + [row for row in candidates if not row.is_spent]

    def _highest(self, rows: list[_Row]) -> set[int]:
        """The symbols for which the rows can be solved."""
        columns: dict[int, Vector] = defaultdict(dict)
        for index, row in enumerate(rows):
            for number, entry in row.image.items():
                columns[number][index] = entry
        numbers = sorted(columns, key=lambda one: rank(self._images.symbols[one]), reverse=True)
        return {numbers[i] for i in self._echelon([columns[one] for one in numbers]).pivots}

    def _echelon(self, columns: list[Vector]) -> Echelon:
        self._meter.echelon(len(set().union(*columns)), len(columns), sum(map(len, columns)))
        return Echelon.of_columns(columns)

    def _candidates(self, variables: int, order: int) -> list[_Row]:
        """The consequences of a level up to an order, simplest first."""
        rows = []
        for index, hypothesis in enumerate(self.hypotheses):
            for places in self._unrolled.faces(hypothesis.variables, variables):
                for total in range(order + self._delays[index] + 1):
                    found = self._rows_of(index, places, total)
                    rows += [row for row in found if row.order <= order]
                    if found and min(row.order for row in found) >= order:
                        break
        self._meter.add_up(20 * len(rows))
        return sorted(rows, key=lambda row: (row.order, row.length))

    def _rows_of(self, index: int, places: Places, total: int) -> list[_Row]:
        if (key := (index, places, total)) not in self._rows:
            images, rows = self._images, []
            if (index, places) not in self._germs:
                self._germs[index, places] = Germ(images, self.hypotheses[index].form, places)
            for orders in compositions(total, len(places)):
                terms = self._germs[index, places].coefficient(orders)
                if image := images.of(terms.items(), max([0, *places])):
                    order = max(images.orders[number] for number in image)
                    rows.append(_Row(index, places, orders, image, order, len(terms)))
            self._rows[key] = rows
        return self._rows[key]
