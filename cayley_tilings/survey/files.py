"""Naming and decoding files, and replacing them whole or not at all."""

from __future__ import annotations

import codecs
import os
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.support.arguments import shown

_STRAY = "[\udc80-\udcff]"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decoded(
    data: bytes, name: str, charset: str | None = None, warn: Callable[[str], None] | None = None
) -> str:
    """The text of a file as an editor or a spreadsheet saved it. A code page leaves no mark, so
    unless `charset` names it, it is a guess: harmless to numbers, but not to words."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InvalidInputError(f"{name} is a workbook or an archive; save it as CSV or text")
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), charset)
    if not encoding and 4 * data[:64].count(0) > len(data[:64]):  # UTF-16 without its mark.
        encoding = "utf-16-be" if data.index(b"\0") % 2 == 0 else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InvalidInputError(f"{shown(charset)} is not a charset, as cp1251 or gbk is") from None
    except UnicodeError:
        if encoding:
            raise InvalidInputError(f"{name} is not valid {encoding.upper()} text") from None
    # One stray byte must not garble the rest of a file that is UTF-8.
    marked = data.decode(errors="surrogateescape")
    text = re.sub(_STRAY, lambda x: bytes([ord(x[0]) & 255]).decode("cp1252", "replace"), marked)
    if warn:
        number = len(f"{re.split(_STRAY, marked)[0]}.".splitlines())
        warn(
            f"{name}, line {number}: warning: the file is not UTF-8, so this was read as cp1252: "
            f"{shown(text.splitlines()[number - 1])}; if it is garbled, add --charset, such as gbk"
        )
    return text


def as_path(name: object) -> Path:
    text = os.fspath(name) if isinstance(name, os.PathLike) else name
    if not isinstance(text, str) or text in ("", "-") or "\0" in text:
        raise InvalidInputError(f"{shown(name)} is not the name of a file")
    return Path(text)


def real_path(path: Path) -> Path:
    """Unlike `Path.resolve`, this leaves a loop of links for `open` to report."""
    return Path(os.path.realpath(path))


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` once all of it is written."""
    path = real_path(path)
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
