"""The lines of a results file: a header, then one record for each class."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator
from functools import lru_cache
from typing import IO, Any, NamedTuple

from flint import fmpz_poly

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import Basis, as_basis
from cayley_tilings.patterns.family import checked_family
from cayley_tilings.patterns.vincular import as_pattern
from cayley_tilings.series.recurrent import Recurrent, safe_start
from cayley_tilings.summary import INDUCTION_KEYS, STATUSES
from cayley_tilings.support.arguments import one_of, shown, whole_number
from cayley_tilings.support.stored import check_header, header, reading
from cayley_tilings.survey.bases import class_key

Record = dict[str, Any]

_NOTHING = type(None)
_KINDS: dict[str, tuple[type, ...]] = {
    "basis": (list,),
    "family": (str,),
    "vertical": (bool, _NOTHING),
    "horizontal": (bool, _NOTHING),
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
    "proof": (str, _NOTHING),
    "counters": (int, _NOTHING),
    "recurrence": (str, _NOTHING),
    "asymptotics": (str, _NOTHING),
    "conjecture": (dict, _NOTHING),
    "release": (str, _NOTHING),
    "search_seconds": (int, float),
    "cut_short": (bool,),
    "induction": (dict, _NOTHING),
    "exponential_generating_function": (str, _NOTHING),
    "exponential_minimal_polynomial": (str, _NOTHING),
    "closed_form": (dict, _NOTHING),
    "theorems": (list, _NOTHING),
    "automaton_shapes": (list, _NOTHING),
}
_PROOFS = {"vertical": "automaton", "horizontal": "automaton", "specification": "specification"}
_OPTIONAL_KEYS = ("closed_form", "theorems", "automaton_shapes")
"""A record of any version may lack these."""
_USUAL_VERSION = 3
"""A file stays in this version until it gets a record that needs a later one."""
_START_OF_A_HEADER = 10_000
_FURTHER_TERMS_CHECKED = 20
_read_pattern = lru_cache(maxsize=4096)(as_pattern)


class Header(NamedTuple):
    settings: Record
    classes: int | None
    """How many the survey was asked for, which version 1 does not say."""
    given: list[tuple[str, dict[str, str]]]
    """The bases that came with other cells or were merged by symmetry, as given."""
    version: int = _USUAL_VERSION

    def line(self) -> bytes:
        parts = {"settings": self.settings, "classes": self.classes, "given": self.given}
        return as_line({**header("survey", self.version), **parts})


def as_line(data: Record) -> bytes:
    return json.dumps(data).encode() + b"\n"


def basis_of(patterns: list[str]) -> Basis:
    return as_basis(map(_read_pattern, patterns))


def key_of(record: Record) -> str:
    return class_key(basis_of(record["basis"]), record["family"])


def survey_keys(search_seconds: float) -> Record:
    """What a survey's record has beyond that of `count`, before any work."""
    nothing = dict.fromkeys(("recurrence", "asymptotics", "conjecture", "automaton_shapes"))
    return {**nothing, "release": release(), "search_seconds": search_seconds, "cut_short": False}


def release() -> str:
    return str(sys.modules[__name__.partition(".")[0]].__version__)


def has_formula(record: Record) -> bool:
    """Whether it has a proved generating function of either kind, or a recurrence."""
    keys = "minimal_polynomial", "induction", "exponential_generating_function"
    return any(record[key] is not None for key in keys)


def is_only_exponential(record: Record) -> bool:
    """Whether its only formula is an exponential generating function."""
    return has_formula(record) and not (record["minimal_polynomial"] or record["induction"])


def version_needed(record: Record) -> int:
    """The oldest version that holds a record. Readers pass over the keys that they do not know,
    but none may show a result without the theorems that it rests on."""
    return 4 if is_only_exponential(record) or record["theorems"] else _USUAL_VERSION


def sequence_of(record: Record) -> Recurrent:
    """The terms of a class that has a recurrence by induction."""
    stored = record["induction"]
    return Recurrent(list(map(fmpz_poly, stored["polynomials"])), stored["initial_terms"])


def is_older(record: Record, than: str) -> bool:
    """Whether an earlier release made it."""
    return _numbered(record["release"] or "") < _numbered(than)


def is_outdated(record: Record, search_seconds: float) -> bool:
    """Whether it has no formula, and a longer search or this release might find one."""
    if has_formula(record) or (record["proof"] and record["status"] != "done"):
        return False
    return is_older(record, release()) or record["search_seconds"] < search_seconds


def only_the_search_was_stopped(record: Record, size: object) -> bool:
    is_regular = record["vertical"] or record["horizontal"]
    stopped = record["status"] in ("timeout", "memory") and len(record["terms"]) - 1 == size
    return stopped and not is_regular and record["minimal_polynomial"] is None


def read_header(file: IO[bytes], name: str) -> Header:
    """Read the first line."""
    line = file.readline(_START_OF_A_HEADER)
    if header("survey")["format"].encode() in line and not line.endswith(b"\n"):
        line += file.readline()
    try:
        data = json.loads(line)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict) or data.get("format") != header("survey")["format"]:
        raise InvalidInputError(f"{name} is not the results of a survey, and is left as it is")
    check_header(data, "survey")
    with reading("survey"):
        settings = dict(data["settings"])
        checked_family(settings["family"])
        whole_number(settings["size"], "the size")
        if type(settings["search_seconds"]) not in _KINDS["search_seconds"]:
            raise InvalidInputError("the search time is not a number")
        if data["version"] == 1:
            return Header(settings, None, [], 1)
        given = [(basis, dict(cells)) for basis, cells in data["given"]]
        if not all(
            type(text) is str for b, cells in given for text in (b, *cells, *cells.values())
        ):
            raise InvalidInputError("the given rows are not all text")
        classes = whole_number(data["classes"], "the number of classes")
        return Header(settings, classes, given, data["version"])


def read_records(file: IO[bytes], name: str, head: Header) -> Iterator[tuple[str, Record, int]]:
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
            with reading("survey"):
                record = migrated(record, head.version, head.settings)
                key = _checked_key(record, head.version)
        except InvalidInputError as error:
            raise InvalidInputError(f"{name}, line {number}: {error}") from None
        yield key, record, end


def migrated(record: Record, version: int, settings: Record) -> Record:
    """A record of any version, with the keys of the newest."""
    if version < 2:
        record = _from_version_1(record, settings)
    if version < 3:
        record = {**record, **dict.fromkeys(INDUCTION_KEYS)}
    return {**record, **{key: None for key in _OPTIONAL_KEYS if key not in record}}


def version_of(record: Record) -> int:
    return 3 if "induction" in record else 2 if "release" in record else 1


def _from_version_1(old: Record, settings: Record) -> Record:
    added = {"proof": _PROOFS.get(old["method"]), "counters": None}
    added |= survey_keys(settings.get("search_seconds", 0))
    record = {**added, **old, "release": None}
    if only_the_search_was_stopped(record, settings.get("size")):
        record["status"] = "done"
    return record


def _numbered(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"[0-9]{1,9}", version)[:3]]


def _checked_key(record: Any, version: int) -> str:
    for key, kinds in _KINDS.items():
        if type(record[key]) not in kinds:
            raise InvalidInputError(f"{key} cannot be {shown(record[key])}")
    if not all(type(term) is int for term in (*record["terms"], *(record["branch"] or ()))):
        raise InvalidInputError("the terms are not all whole numbers")
    if not all(type(pattern) is str for pattern in record["basis"]):
        raise InvalidInputError("the patterns are not all text")
    if record["conjecture"] is not None and type(record["conjecture"]["brief"]) is not str:
        raise InvalidInputError("the conjecture is not text")
    checked_family(record["family"])
    one_of(record["status"], "status", STATUSES)
    if record["induction"] is not None:
        _check_recurrence(record)
    elif any(record[key] is not None for key in INDUCTION_KEYS):
        if version < 4:
            raise InvalidInputError("it has an exponential generating function and no recurrence")
        if not is_only_exponential(record) or record["proof"] is None:
            raise InvalidInputError("the exponential generating function lacks its text or proof")
    form = record["closed_form"]
    if form is not None and (type(form["expression"]), type(form["start"])) != (str, int):
        raise InvalidInputError("the closed form lacks its text or its start")
    for step in record["theorems"] or ():
        if type(step["statement"]) is not str or type(step["citation"]) not in (str, _NOTHING):
            raise InvalidInputError("a theorem's statement or citation is not text")
    if not all(type(shape) is str for shape in record["automaton_shapes"] or ()):
        raise InvalidInputError("the shapes of the automata are not all text")
    return key_of(record)


def _check_recurrence(record: Record) -> None:
    stored, terms = record["induction"], record["terms"]
    polynomials, first = stored["polynomials"], stored["initial_terms"]
    if type(polynomials) is not list or not all(
        type(numbers) is list and all(type(number) is int for number in numbers)
        for numbers in (first, *polynomials)
    ):
        raise InvalidInputError("the recurrence is not made of lists of whole numbers")
    if type(stored["recurrence"]) is not str or record["proof"] is None:
        raise InvalidInputError("the recurrence lacks its text or its proof")
    if stored["start"] != len(first) or len(first) < len(polynomials) - 1:
        raise InvalidInputError("the recurrence has the wrong number of initial terms")
    sequence = sequence_of(record)
    weights = sequence.weights
    if not weights or not weights[0] or safe_start(weights, len(first)) > len(first):
        raise InvalidInputError("the leading coefficient of the recurrence vanishes")
    if not weights[-1]:
        raise InvalidInputError("the last coefficient of the recurrence is 0")
    found = sequence.beginning(max(len(terms), len(first)) + _FURTHER_TERMS_CHECKED)
    if found[: len(terms)] != terms or any(
        sum(weight(n) * found[n - lag] for lag, weight in enumerate(weights))
        for n in range(len(first), len(found))
    ):
        raise InvalidInputError("the recurrence contradicts the terms, or gives fractions")
