"""Counting the work of a proof, so that it stops at the same place on every machine."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.support.budget import checkpoint, reserve
from cayley_tilings.support.progress import Progress


class OutOfWorkError(NoAnswerError):
    """The proof needs more work than it was given."""


class Meter:
    """`spent` is in nominal microseconds, from the sizes of the operands alone."""

    def __init__(self, most: float, progress: Progress | None = None) -> None:
        self.spent, self._most, self._progress = 0.0, most, progress

    def multiply(self, first: Any, second: Any) -> None:
        self._charge(6 + _weight(first) * (4 + _weight(second)) / 40)

    def scale(self, factor: Any, coefficients: Collection[Any]) -> None:
        """For multiplying a form by a polynomial, and adding it to another."""
        products = _weight(factor, 40) * sum(map(len, coefficients))
        self._charge(6 + 3 * len(coefficients) + products / 130)

    def scan(self, polynomial: Any) -> None:
        """For a derivative, a section or a divided difference of an unknown."""
        self._charge(15 + _weight(polynomial) / 7)

    def divide(self, polynomial: Any) -> None:
        """For a greatest common divisor and the division by it."""
        self._charge(18 + _weight(polynomial) * (0.6 + len(polynomial) / 5000))

    def handle(self, terms: int) -> None:
        """For the terms of a form that is differentiated or moved."""
        self._charge(14 * terms)

    def add_up(self, products: int) -> None:
        """For a sum of products of residues."""
        self._charge(2 + products / 6)

    def echelon(self, rows: int, columns: int, entries: int | None = None) -> None:
        """For reducing a matrix modulo a prime, and writing all its entries or only so many."""
        written = rows * columns if entries is None else entries
        self._charge(0.22 * written + rows * columns * (0.02 + min(rows, columns) / 4000))
        reserve(24 * rows * columns + 56 * written)

    def spend(self, microseconds: float) -> None:
        """For work that the caller has weighed."""
        self._charge(microseconds)

    def _charge(self, amount: float) -> None:
        self.spent += amount
        if self.spent > self._most:
            raise OutOfWorkError
        if self._progress is None:
            checkpoint()
        else:
            self._progress.advance()


def _weight(polynomial: Any, bits_for_a_term: int = 200) -> float:
    """Its terms, counted more than once if its coefficients are long."""
    bits = polynomial.coefficient(len(polynomial) // 2).bit_length() if polynomial else 0
    return float(len(polynomial) * (1 + bits / bits_for_a_term))
