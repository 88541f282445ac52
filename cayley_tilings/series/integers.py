"""Integers that print however long they are."""

from __future__ import annotations

from decimal import Decimal
from typing import SupportsInt

from flint import fmpz

_BITS_PYTHON_PRINTS = 2000  # Python's limit on digits can be set as low as 640.


class _LongInt(int):
    """Python refuses to print an int of more than 4300 digits, and is slow when allowed to."""

    def __repr__(self) -> str:
        return str(fmpz(int(self)))

    def __format__(self, spec: str) -> str:
        try:
            return super().__format__(spec)
        except ValueError:
            return format(Decimal(repr(self)), spec.removesuffix("d"))


def printable(number: SupportsInt) -> int:
    """The number as an int whose `str` and `repr` work at any length."""
    value = int(number)
    return value if value.bit_length() <= _BITS_PYTHON_PRINTS else _LongInt(value)
