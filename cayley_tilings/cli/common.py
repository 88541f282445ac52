"""What several commands share."""

from __future__ import annotations

import json
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from cayley_tilings.drawing.picture import Pictured
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.class_names import read_class
from cayley_tilings.support.progress import paused

PICTURES = ("svg", "tikz")


def read_basis(options: Namespace) -> Basis:
    """This also settles `options.family`, since a basis such as I_n(000) names its own."""
    if not all(argument.strip() for argument in options.basis):
        raise InvalidInputError("an argument is empty; give patterns such as 231,312")
    basis, options.family = read_class(" ".join(options.basis), options.family)
    return basis


def read_input(name: str | None, advice: str) -> tuple[bytes, str]:
    """The content and name of a file, or of stdin for `-` or no name."""
    path = None if name == "-" else name
    if path is None and (sys.stdin is None or (name is None and sys.stdin.isatty())):
        raise InvalidInputError(advice)
    name = "stdin" if path is None else path
    try:
        with paused():
            return sys.stdin.buffer.read() if path is None else Path(path).read_bytes(), name
    except OSError as error:
        raise InvalidInputError(f"cannot read {name}: {error.strerror}") from None


def notify(message: str) -> None:
    print(f"cayley-tilings: {message}", file=sys.stderr)


def print_json(data: object) -> None:
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, 0)  # The time limit must not cut the answer short.
    sys.stdout.writelines(_json_pieces(data))
    print()


def _json_pieces(data: object) -> Iterator[str]:
    """What `json.dumps` writes, without its quadratic time on long integers."""
    if isinstance(data, dict):
        yield "{"
        for index, (key, value) in enumerate(data.items()):
            if index > 0:
                yield ", "
            yield f"{json.dumps(key)}: "
            yield from _json_pieces(value)
        yield "}"
    elif isinstance(data, list):
        yield "["
        for index, value in enumerate(data):
            if index > 0:
                yield ", "
            yield from _json_pieces(value)
        yield "]"
    elif isinstance(data, int) and not isinstance(data, bool):
        yield str(data)  # Our long counts print themselves quickly.
    else:
        yield json.dumps(data)


def print_picture(thing: Pictured, form: str) -> None:
    picture = thing._picture()
    for text in picture.left_out:
        notify(f"warning: {text}; the picture only says so")
    print(picture.to_svg() if form == "svg" else picture.to_tikz())


def require_format(options: Namespace, flag: str, *allowed: str) -> None:
    if options.format not in allowed:
        if options.format == "text":
            raise InvalidInputError(f"{flag} needs {' or '.join(f'--{name}' for name in allowed)}")
        raise InvalidInputError(f"{flag} does not go with --{options.format}")
