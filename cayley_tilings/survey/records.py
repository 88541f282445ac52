"""The lines of a results file: a header, then one record for each class."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import lru_cache
from typing import IO, Any

from cayley_tilings.arguments import one_of, shown
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.patterns.cayley_perm import as_cayley_perm
from cayley_tilings.patterns.family import checked_family
from cayley_tilings.stored import check_header, header, reading
from cayley_tilings.summary import STATUSES
from cayley_tilings.survey.bases import class_key

Record = dict[str, Any]

_NOTHING = type(None)
_KINDS: dict[str, tuple[type, ...]] = {
    "basis": (list,),
    "family": (str,),
    "vertical": (bool,),
    "horizontal": (bool,),
    "method": (str,),
    "symmetry": (str, _NOTHING),
    "states": (int, _NOTHING),
    "terms": (list,),
    "generating_function": (str, _NOTHING),
    "minimal_polynomial": (str, _NOTHING),
    "branch": (list, _NOTHING),
    "growth_rate": (int, float, _NOTHING),
    "growth_rate_polynomial": (str, _NOTHING),
    "seconds": (int, float),
    "status": (str,),
    "note": (str, _NOTHING),
}
_LONGEST_HEADER = 10_000
_read_pattern = lru_cache(maxsize=4096)(as_cayley_perm)


def as_line(data: Record) -> bytes:
    return json.dumps(data).encode() + b"\n"


def header_line(settings: Record) -> bytes:
    return as_line({**header("survey"), "settings": settings})


def key_of(record: Record) -> str:
    return class_key(as_basis(map(_read_pattern, record["basis"])), record["family"])


def read_settings(file: IO[bytes], name: str) -> Record:
    """Read the header, from the start of the file."""
    try:
        data = json.loads(file.readline(_LONGEST_HEADER))
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or data.get("format") != header("survey")["format"]:
        raise InvalidInputError(f"{name} is not the results of a survey, and is left as it is")
    check_header(data, "survey")
    with reading("survey"):
        settings = dict(data["settings"])
        checked_family(settings["family"])
        return settings


def read_records(file: IO[bytes], name: str) -> Iterator[tuple[str, Record, int]]:
    """The key, record and end offset of each line after the header. A torn last line is ignored."""
    end = file.tell()
    for number, line in enumerate(file, start=2):
        end += len(line)
        if not line.strip():
            continue
        try:
            record = json.loads(line)
        except (ValueError, RecursionError):
            if not line.endswith(b"\n") or not file.read(1):
                return
            raise InvalidInputError(
                f"{name}, line {number}, is damaged; delete the line to have its class run again"
            ) from None
        try:
            yield _checked_key(record), record, end
        except InvalidInputError as error:
            raise InvalidInputError(f"{name}, line {number}: {error}") from None


def _checked_key(record: Any) -> str:
    with reading("survey"):
        for key, kinds in _KINDS.items():
            if type(record[key]) not in kinds:
                raise InvalidInputError(f"{key} cannot be {shown(record[key])}")
        if not all(type(term) is int for term in (*record["terms"], *(record["branch"] or ()))):
            raise InvalidInputError("the terms are not all whole numbers")
        if not all(type(pattern) is str for pattern in record["basis"]):
            raise InvalidInputError("the patterns are not all text")
        checked_family(record["family"])
        one_of(record["status"], "status", STATUSES)
        return key_of(record)
