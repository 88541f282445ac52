"""Statistics that are any function of a word, counted by listing the members."""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from cayley_tilings.errors import InvalidInputError, LimitError
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.members import Members
from cayley_tilings.patterns.family import base_of
from cayley_tilings.patterns.sequence import Member
from cayley_tilings.patterns.statistics import Statistic, name_of, value_of
from cayley_tilings.support.arguments import shown
from cayley_tilings.support.progress import Progress

Value = int | Fraction | float
"""A whole number is always an `int`."""

_LARGEST_SIZE_WITH_A_TOTAL = 12
"""Beyond it, the number of members could take longer than the first of them do."""


def tally(
    counting: Counting, statistics: Sequence[Statistic], size: int
) -> Counter[tuple[Value, ...]]:
    """How many members of a size have each tuple of values."""
    total = counting.term(size) if size <= _LARGEST_SIZE_WITH_A_TOTAL else None
    base = base_of(counting.family)
    with Progress(f"Listing size {size}", "members", total) as progress:
        return Counter(
            tuple([_value(statistic, member, base) for statistic in statistics])
            for member in progress.over(Members(counting).of_length(size))
        )


def _value(statistic: Statistic, member: Member, base: int) -> Value:
    if isinstance(statistic, str):
        return value_of(statistic, member, base)
    try:
        value = statistic(member)
    except (LimitError, MemoryError):
        raise
    except Exception as error:
        if not member and isinstance(error, ValueError | IndexError | ZeroDivisionError):
            return 0  # As the named ones are, where there is no first entry or no largest.
        raise InvalidInputError(
            f"the statistic {name_of(statistic)} failed on the word {shown(tuple(member))}: "
            f"{type(error).__name__}: {error}"
        ) from error
    if (number := _as_number(value)) is None:
        advice = "; for several statistics, give a list of functions"
        raise InvalidInputError(
            f"the statistic {name_of(statistic)} must return a finite real number, but on the word "
            f"{shown(tuple(member))} it returned {shown(value)}"
            f"{advice if isinstance(value, tuple | list) else ''}"
        )
    return number


def _as_number(value: Any) -> Value | None:
    """True and False, also those of numpy, are 1 and 0."""
    if getattr(value, "shape", None) == ():
        value = value.item()
    with suppress(TypeError):
        return int(operator.index(value))
    number: Fraction | float
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, Decimal) and value.is_finite():
        number = Fraction(value)
    elif isinstance(value, Real) and math.isfinite(value):
        number = float(value)
    else:
        return None
    return int(number) if number == int(number) else number
