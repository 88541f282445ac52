"""Counting the work of a proof, so that it stops at the same place on every machine."""

from __future__ import annotations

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
        self._charge(2 + len(first) * len(second) / 50)

    def scan(self, polynomial: Any) -> None:
        """For a derivative, a section or a divided difference of an unknown."""
        self._charge(10 + len(polynomial) / 4)

    def divide(self, polynomial: Any) -> None:
        """For a greatest common divisor and the division by it."""
        self._charge(10 + len(polynomial) * 2)

    def handle(self, terms: int) -> None:
        """For the terms of a form that is differentiated or moved."""
        self._charge(10 * terms)

    def echelon(self, rows: int, columns: int) -> None:
        """For building a matrix modulo a prime, and reducing it."""
        self._charge(rows * columns * (0.2 + min(rows, columns) / 2000))
        reserve(80 * rows * columns)

    def _charge(self, amount: float) -> None:
        self.spent += amount
        if self.spent > self._most:
            raise OutOfWorkError
        if self._progress is None:
            checkpoint()
        else:
            self._progress.advance()
