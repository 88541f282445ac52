"""The stated limits on input, and checks for plain arguments."""

from __future__ import annotations

import operator
import random
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, TypeVar

from cayley_tilings.errors import InvalidInputError

MAX_PATTERN_LENGTH = 64
LONGEST_ORDINARY_PATTERN = 6
"""Units of work were measured on patterns up to this length. Longer ones are charged more."""
MAX_BASIS_SIZE = 10_000
MAX_SIZE = 100_000
"""The largest size for a list of terms, a member or a sample."""
MAX_SINGLE_TERM_SIZE = 10**18

Seed = int | random.Random | None
_Choice = TypeVar("_Choice", bound=str)
_Item = TypeVar("_Item")


def shown(value: object, width: int = 60) -> str:
    """A short, printable quotation of a user's value, for an error message."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # Python refuses huge integers and deep nesting.
        return "a value too large to show"
    return text if len(text) <= width else text[: width - 3] + "..."


def whole_number(value: Any, name: str, least: int = 0, most: int | None = MAX_SIZE) -> int:
    """Return `value` as an int, refusing anything but a whole number in the given range."""
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool):
        raise InvalidInputError(f"{name} must be a whole number, not {shown(value)}")
    if number < least:
        bound = "must not be negative" if least == 0 else f"must be at least {least}"
        raise InvalidInputError(f"{name} {bound}, but it is {shown(number)}")
    if most is not None and number > most:
        raise InvalidInputError(f"{name} is {shown(number)}, above the limit of {most:,}")
    return number


def positive_number(value: object, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0:
        raise InvalidInputError(f"{name} must be a positive number, not {shown(value)}")
    return float(value)


def one_of(value: object, name: str, choices: Sequence[_Choice]) -> _Choice:
    """Return the choice that equals `value`, or refuse and list the choices."""
    for choice in choices:
        if isinstance(value, str) and value == choice:
            return choice
    allowed = ", ".join(map(repr, choices))
    raise InvalidInputError(f"{name} must be one of {allowed}, not {shown(value)}")


def listed(values: Iterable[_Item], name: str) -> list[_Item]:
    """The items of an argument that must be a collection, and not a single item."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InvalidInputError(f"{name} must be a list, not {shown(values)}")
    return list(values)


def random_source(seed: Seed) -> random.Random:
    """A generator for `seed=`: a new one for a number or None, and a given one as it is."""
    if isinstance(seed, random.Random):
        return seed
    return random.Random(None if seed is None else whole_number(seed, "seed", most=None))
