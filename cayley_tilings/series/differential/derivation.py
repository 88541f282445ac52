"""An induction written out as identities, which a checker expands with no elimination.

Each *line* is a form whose value is 0, with the rule that shows it. Let f be 1 at length 0, and
(1 + u) f at each next length, and let a(n) be its coefficient of u. Then a proof could be

    0.  (1 + u) f[u, u] - n f[u]                assumed
    1.  (1 + u)^2 f[u, u] - n (1 + u) f[u]      1 + u times line 0

Line 1 is what line 0 becomes at length n + 1. So if line 0 holds at the base, it holds for ever.
Further lines lead from it, and from the definition f[0, 0] - a(n), to (n + 1) a(n) - n a(n + 1).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpz_poly

from cayley_tilings.series.differential.forms import Form, Places, Polynomial, Symbol
from cayley_tilings.series.recurrent import Operator, Recurrent

TERM = -1
"""The unknown `TERM` - j stands for the term of length n + j."""


@dataclass(frozen=True)
class Assumed:
    """A relation of the induction. Its symbols are plain, and none of its unknowns is defined."""


@dataclass(frozen=True)
class Definition:
    """What a symbol S stands for. The line is A - B - (p - q) S if S is (A - B)/(p - q), and E - S
    if S is E, where S is the term of length n or a plain symbol of a defined unknown."""

    symbol: Symbol


@dataclass(frozen=True)
class Taylor:
    """The premise's derivative of these orders, divided by their factorials, at these places."""

    places: Places
    orders: tuple[int, ...]


@dataclass(frozen=True)
class Combination:
    """The multiplier times the line is the sum of the cofactors times the premises. For no n from
    the base on is the multiplier the zero polynomial in u, v, ..."""

    multiplier: Polynomial
    cofactors: tuple[Polynomial, ...]


@dataclass(frozen=True)
class Later:
    """The premise at length n + 1. This rule comes only after every relation has been carried."""


Rule = Assumed | Definition | Taylor | Combination | Later


class Line(NamedTuple):
    form: Form
    rule: Rule
    premises: tuple[int, ...]
    """The numbers of earlier lines."""


class Derivation(NamedTuple):
    """The first lines are the relations, which hold at length `base`. Line `carried[i]` is relation
    i at length n + 1. The last line has only terms, and is a recurrence for n >= `base`."""

    base: int
    lines: list[Line]
    carried: list[int]
    sequence: Recurrent

    @property
    def relations(self) -> list[Form]:
        return [line.form for line in self.lines[: len(self.carried)]]


def operator_of(relation: Form) -> Operator:
    """A relation among the terms, with n for the size of the latest."""
    order = TERM - min(symbol.unknown for symbol in relation)
    weights = [fmpz_poly()] * (order + 1)
    for symbol, coefficient in relation.items():
        for (power, *_), c in coefficient.terms():
            weights[order + symbol.unknown - TERM] += c * fmpz_poly([-order, 1]) ** int(power)
    return weights
