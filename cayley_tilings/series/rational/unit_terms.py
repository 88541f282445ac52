"""The terms of 1/q for q(0) = 1, in memory that is close to linear in the largest index."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from flint import fmpz, fmpz_poly

from cayley_tilings.support.budget import checkpoint
from cayley_tilings.support.locks import Lock

_MOST_TABLED_BITS = 2**28
_ZERO = fmpz()


class _Window(NamedTuple):
    latest: int
    terms: tuple[fmpz, ...]
    """The term of that index and those before it, latest first."""


class UnitTerms:
    """The early terms are kept in a table. Beyond it each thread slides a window along the terms,
    forwards or backwards by the recurrence, which is cheap for indices that come in order."""

    def __init__(self, denominator: fmpz_poly, width: int) -> None:
        self._coefficients = denominator.coeffs()
        self._forwards = [-coefficient for coefficient in self._coefficients[1:]]
        self._width = max(width, len(self._coefficients))
        self._table, self._tabled_bits = [fmpz(1)], 0
        self._highest = self._from_table(0)
        self._thread, self._lock = threading.local(), Lock()

    def reach(self, index: int) -> None:
        """Prepare for indices up to this one, which are cheapest in decreasing order."""
        table, order = self._table, len(self._forwards)
        with self._lock:
            while len(table) <= index and self._tabled_bits < _MOST_TABLED_BITS:
                checkpoint()
                table.append(_dot(self._forwards, table[: -order - 1 : -1]))
                self._tabled_bits += table[-1].bit_length()
            if index >= len(table):
                self._highest = self._window(index)

    def coefficient(self, numerator: fmpz_poly, index: int) -> Any:
        """A term of the numerator over q. The numerator has at most `width` coefficients."""
        weights = numerator.coeffs()
        if index >= len(self._table):
            return _long_dot(weights, self._window(index).terms)
        return _dot(weights, reversed(self._table[max(0, index + 1 - len(weights)) : index + 1]))

    def _from_table(self, index: int) -> _Window:
        terms = self._table[max(0, index + 1 - self._width) : index + 1][::-1]
        return _Window(index, (*terms, *[fmpz()] * (self._width - len(terms))))

    def _window(self, index: int) -> _Window:
        window: _Window = getattr(self._thread, "window", self._highest)
        if not 0 <= window.latest - index <= 1:
            known = window, self._highest, self._from_table(len(self._table) - 1)
            window = min(known, key=lambda near: abs(near.latest - index))
        at, terms = window
        *leading, last = self._coefficients
        for _ in range(at, index):
            checkpoint()
            terms = (_long_dot(self._forwards, terms), *terms[:-1])
        for earlier in range(at - self._width, index - self._width, -1):
            checkpoint()
            term = _long_dot(leading, terms[-len(leading) :]) // -last if earlier >= 0 else fmpz()
            terms = (*terms[1:], term)
        self._thread.window = window = _Window(index, terms)
        return window


def _dot(weights: Sequence[fmpz], terms: Iterable[fmpz]) -> Any:
    return sum(map(fmpz.__mul__, weights, terms), _ZERO)


def _long_dot(weights: Sequence[fmpz], terms: Sequence[fmpz]) -> fmpz:
    """For terms so long that even adding one to 0, or taking it once, shows."""
    pairs = zip(weights, terms, strict=False)
    products = [term if weight == 1 else weight * term for weight, term in pairs if weight]
    return sum(products[1:], products[0]) if products else fmpz()
