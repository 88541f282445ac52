"""What the stored formats share: a name and a version, and errors for damaged data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import shown

VERSIONS = {
    "tiling": 2,
    "automaton": 4,
    "counter_automaton": 3,
    "grammar": 1,
    "specification": 2,
    "survey": 4,
    "scope": 2,
    "certificate": 2,
}
"""The newest version of each format."""


def header(kind: str, version: int = 1) -> dict[str, Any]:
    """Data is written in the oldest version that holds it, so that more releases can read it."""
    return {"format": f"cayley_tilings.{kind}", "version": version}


def check_header(data: object, kind: str) -> None:
    if not isinstance(data, Mapping) or data.get("format") != header(kind)["format"]:
        raise InvalidInputError(f"this is not a stored {kind}: {shown(data)}")
    version = data.get("version")
    if type(version) is not int or not 1 <= version <= VERSIONS[kind]:
        raise InvalidInputError(
            f"the {kind} is stored in format version {shown(version)}, but this release reads "
            f"up to version {VERSIONS[kind]}; a newer release may read it"
        )


@contextmanager
def reading(kind: str) -> Iterator[None]:
    """Turn the errors that misshapen data causes into one that says so."""
    try:
        yield
    except InvalidInputError as error:
        prefix = f"the stored {kind} is damaged: "
        raise InvalidInputError(prefix + str(error).removeprefix(prefix)) from None
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InvalidInputError(f"the stored {kind} is damaged: {cause}") from error
