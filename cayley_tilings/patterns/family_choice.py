"""Which family is meant, when the caller may give one and the input may name one."""

from __future__ import annotations

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family, checked_family
from cayley_tilings.support.arguments import shown


class _Default(str):
    """Equal to a family's name, but not the same object as that name when a caller gives it."""


DEFAULT_FAMILY: Family = _Default(UNRESTRICTED)
"""It gives way to the family that the input names, which `"cayley"` written out does not."""


def chosen_family(given: Family, named: Family | None, source: str) -> Family:
    """The family that is given or that the source names. If both are there, they must agree.

    >>> chosen_family(DEFAULT_FAMILY, "rgf", "the file"), chosen_family("ascent", None, "the file")
    ('rgf', 'ascent')
    """
    if given is DEFAULT_FAMILY:
        return named or UNRESTRICTED
    given = checked_family(given)
    if named not in (None, given):
        raise InvalidInputError(
            f"{source} names the family {named}, but the family given is {given}; "
            "drop one of the two"
        )
    return given


def family_named(text: str) -> Family | None:
    """The family that some words name, such as `RGF`, `matchings` or `set partitions`."""
    for family, record in FAMILIES.items():
        names = (family, record.plural, *record.nicknames)
        if _singular(text) in map(_singular, names):
            return family
    return None


def read_family(text: str) -> Family:
    """As `family_named`, but words that name no family are an error."""
    family = family_named(text)
    if family is None:
        raise InvalidInputError(f"{shown(text)} is not a family; they are {', '.join(FAMILIES)}")
    return family


def _singular(name: str) -> str:
    return name.strip().lower().removesuffix("s")
