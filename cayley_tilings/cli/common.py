"""What several commands share."""

from __future__ import annotations

import json
from argparse import Namespace

from cayley_tilings.drawing.picture import Pictured
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import Basis, as_basis

PICTURES = ("svg", "tikz")


def read_basis(options: Namespace) -> Basis:
    if not all(argument.strip() for argument in options.basis):
        raise InvalidInputError("an argument is empty; give patterns such as 231,312")
    return as_basis(" ".join(options.basis))


def print_json(data: object) -> None:
    print(json.dumps(data))


def print_picture(thing: Pictured, form: str) -> None:
    print(thing.to_svg() if form == "svg" else thing.to_tikz())


def require_format(options: Namespace, flag: str, *allowed: str) -> None:
    if options.format not in allowed:
        choice = f"--{options.format}" if options.format != "text" else "plain text"
        raise InvalidInputError(f"{flag} does not go with {choice}")
