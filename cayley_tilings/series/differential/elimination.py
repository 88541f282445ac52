"""Exact elimination among relations, with a record of the lengths at which it may fail."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from flint import fmpz_poly
from flint.utils.flint_exceptions import DomainError

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.differential.derivation import Definition, Taylor
from cayley_tilings.series.differential.forms import (
    Form,
    Polynomial,
    Symbol,
    halves,
    level,
    rank,
    standard,
    variables_of,
)
from cayley_tilings.series.differential.journal import Journal, Substitution
from cayley_tilings.series.differential.recursion import Unrolled


class Elimination:
    """Relations, each solved for its highest symbol. A relation is a form whose value is 0.

    A form is only ever known up to a factor. A factor is harmless unless it is the zero polynomial
    in u, v, ..., since the values are polynomials. None is, for any n >= `safe_from`.
    """

    def __init__(self, unrolled: Unrolled, journal: Journal) -> None:
        self._journal = journal
        self._unrolled, self._ring, self._meter = unrolled, unrolled.ring, unrolled.meter
        self.solved: dict[Symbol, Form] = {}
        self.safe_from = 0
        self._definitions: dict[Symbol, Form] = {}
        self._renamed: dict[Symbol, tuple[Form, Form]] = {}

    def flattened(self, form: Form) -> Form:
        """A multiple of the form that has only plain symbols, and no defined unknown."""
        return self._substituted(form, form, self.definition)

    def reduced(self, form: Form, variables: int) -> Form:
        """A multiple of a flat form, less relations, without any solved symbol of a level."""
        # Variable by variable, since each brings denominators of its own.
        for own in sorted({variables_of(symbol) for symbol in form if level(symbol) == variables}):
            form = self._substituted(
                form, [s for s in form if variables_of(s) == own], self._solved
            )
        return form

    def add(self, relation: Form) -> None:
        """Add a reduced relation, whose highest symbol has as many variables as it has."""
        if (highest := max(relation, key=rank)) != standard(highest):
            raise NoAnswerError("a relation has an unknown with its variables out of order")
        self.solved[highest] = relation

    def definition(self, symbol: Symbol) -> Form | None:
        """The relation that gives a symbol by a flat form; None if it is flat itself."""
        if symbol not in self._definitions:
            ring = self._ring
            if (split := halves(symbol)) is not None:
                upper, lower, p, q = split
                relation = {symbol: ring.node(q) - ring.node(p), upper: ring.one, lower: -ring.one}
            elif self._unrolled.is_defined(symbol):
                relation = {symbol: -ring.one, **self._unrolled.image(symbol)}
            else:
                return None
            self._journal.follows(relation, Definition(symbol))
            others = [other for other in relation if other != symbol]
            self._definitions[symbol] = self._substituted(relation, others, self.definition)
        return self._definitions[symbol]

    def _solved(self, symbol: Symbol) -> Form | None:
        """The relation for a symbol, brought up to date. With several variables its lower levels
        are left alone, which is far cheaper than to carry their denominators."""
        relation = self.solved.get(name := standard(symbol))
        if relation is None:
            return None
        lowest = level(name) if level(name) > 1 else 0
        stale = [s for s in relation if s != name and s in self.solved and level(s) >= lowest]
        if stale:
            relation = self.solved[name] = self._substituted(relation, stale, self._solved)
        if symbol == name:
            return relation
        if symbol not in self._renamed or self._renamed[symbol][0] is not relation:
            places = variables_of(symbol)
            renamed = self._ring.moved(relation, places)
            self._meter.handle(len(relation) + sum(map(len, relation.values())) // 100)
            self._journal.follows(renamed, Taylor(places, (0,) * len(places)), relation)
            self._renamed[symbol] = relation, renamed
        return self._renamed[symbol][1]

    def _substituted(
        self, form: Form, symbols: Iterable[Symbol], relation_for: Callable[[Symbol], Form | None]
    ) -> Form:
        """Without those of the symbols that have a relation, and without a common factor."""
        relations = {s: found for s in symbols if (found := relation_for(s)) is not None}
        common = self._ring.one
        for symbol, relation in relations.items():
            self._meter.divide(common)
            common *= relation[symbol] / common.gcd(relation[symbol])
        self._note(common)
        kept = {symbol: p for symbol, p in form.items() if symbol not in relations}
        self._meter.scale(common, kept.values())
        total, multiples = {symbol: common * p for symbol, p in kept.items()}, []
        for symbol, relation in relations.items():
            factor = -form[symbol] * (common / relation[symbol])
            multiples.append((factor, relation))
            self._meter.scale(factor, relation.values())
            for other, weight in relation.items():
                if other != symbol:
                    term = factor * weight
                    total[other] = total[other] + term if other in total else term
        divisor, after = self._primitive({symbol: p for symbol, p in total.items() if p})
        self._note(divisor)
        self._journal.substituted(Substitution(form, common, multiples, divisor, after))
        return after

    def _primitive(self, form: Form) -> tuple[Polynomial, Form]:
        """The greatest common divisor of the coefficients, and the form divided by it."""
        divisor = self._ring.zero
        quotients: Form = {}
        for symbol in sorted(form, key=lambda one: len(form[one])):
            coefficient = form[symbol]
            # The divisor is mostly right after two coefficients, and dividing is the cheaper test.
            if (quotient := _quotient(coefficient, divisor)) is None:
                self._meter.divide(coefficient)
                if (smaller := divisor.gcd(coefficient)).is_one():
                    return smaller, form
                ratio, divisor = divisor / smaller, smaller
                quotients = {s: p * ratio for s, p in quotients.items()}
                quotient = coefficient / divisor
            quotients[symbol] = quotient
        self._meter.scale(divisor, quotients.values())
        return divisor, {symbol: quotients[symbol] for symbol in form}

    def _note(self, factor: Polynomial) -> None:
        """Move `safe_from` past each n at which the factor is the zero polynomial."""
        if (degree := factor.degrees()[0]) > 0:
            self._meter.handle(2 + len(factor) // 8)
            parts: dict[tuple[int, ...], list[int]] = {}
            for (power, *others), coefficient in factor.terms():
                parts.setdefault(tuple(others), [0] * (degree + 1))[power] = coefficient
            in_n = fmpz_poly()
            for part in parts.values():
                if (in_n := in_n.gcd(fmpz_poly(part))).degree() == 0:
                    return
            self.safe_from = max([self.safe_from, *(int(root) + 1 for root, _ in in_n.roots())])


def _quotient(dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """None if the division is not exact."""
    try:
        return dividend / divisor if divisor else None
    except DomainError:
        return None
