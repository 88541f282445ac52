"""Reading the file. It is one JSON object, and a key that is not known is refused."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any


class Rejected(Exception):
    """Why the file is not accepted, with the exit status."""

    def __init__(self, status: int, reason: str) -> None:
        verdict = ("the certificate does not hold", "not a certificate", "the check did not finish")
        super().__init__(f"{verdict[status - 1]}: {reason}")
        self.status = status


def expect(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(2, reason)


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(1, reason)


def mistaken(data: Any, what: str, wanted: str) -> Rejected:
    found = "a list or an object" if type(data) in (list, dict) else json.dumps(data)
    if len(found) > 40:
        found = f"{found[:40]}..."
    return Rejected(2, f"{what} must be {wanted}, not {found}")


def fields(data: Any, what: str, needed: str, **optional: Any) -> list[Any]:
    """The values of an object. An unknown key could be taken for a claim that was checked."""
    expect(type(data) is dict, f"{what} must be an object")
    keys = [*needed.split(), *optional]
    for key in [*keys, *data]:
        if key not in keys or (key not in data and key not in optional):
            raise Rejected(2, f"{what} has {'the unknown' if key in data else 'no'} key {key!a}")
    return [data.get(key, optional.get(key)) for key in keys]


def items(data: Any, what: str) -> list[Any]:
    expect(type(data) is list, f"{what} must be a list")
    return list(data)


def number(data: Any, what: str, least: int, most: int) -> int:
    if type(data) is not int or not least <= data <= most:
        raise mistaken(data, what, f"a whole number from {least} to {most}")
    return data


def integers(data: Any, what: str) -> list[int]:
    for entry in items(data, what):
        if type(entry) is not int:
            raise mistaken(entry, what, "made of whole numbers")
    return list(data)


def choice(data: Any, what: str, among: Iterable[str]) -> str:
    if type(data) is not str or data not in among:
        raise mistaken(data, what, f"one of {json.dumps(list(among))}")
    return data


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise Rejected(2, f"an object has the key {key!a} twice")
    return found


def parsed(content: bytes) -> Any:
    expect(content.strip(), "the file is empty")
    try:
        return json.loads(content, object_pairs_hook=without_repeats)
    except RecursionError:
        raise Rejected(2, "its brackets are nested too deeply") from None
    except ValueError as error:
        raise Rejected(2, f"the file is not JSON ({error})") from None
