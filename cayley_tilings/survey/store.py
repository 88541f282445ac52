"""The results file of a running survey: locked, appended to line by line, and safe to resume."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from cayley_tilings.errors import InvalidInputError, LimitError
from cayley_tilings.patterns.basis import as_basis, write_class
from cayley_tilings.survey import records
from cayley_tilings.survey.files import real_path, replacing
from cayley_tilings.survey.records import Record

_SECONDS_BETWEEN_SYNCS = 2
_OPTION_NAMES = {"size": "n", "search_seconds": "search"}


class Store:
    """A retried class is appended like any other, and its old line is dropped on closing, so that
    a crash at any moment loses nothing. Readers take the last line for each class."""

    def __init__(self, path: Path, settings: Record, keys: Collection[str]) -> None:
        self._name, self._path = str(path), real_path(path)
        self.statuses: dict[str, str] = {}
        self._terms_of_failures: dict[str, list[int]] = {}
        self._superseded = False
        self._next_sync = 0.0
        self._descriptor = self._open_locked()
        try:
            self._resume(settings, keys)
        except BaseException:
            os.close(self._descriptor)
            raise

    def __enter__(self) -> Store:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            with suppress(OSError):  # The records are written; tidying can wait for the next run.
                os.fsync(self._descriptor)
                if self._superseded:
                    self._compact()
        finally:
            os.close(self._descriptor)

    def add(self, key: str, record: Record) -> None:
        record["terms"] = max(record["terms"], self._terms_of_failures.pop(key, []), key=len)
        self._append(records.as_line(record))
        self._note(key, record)

    def _note(self, key: str, record: Record) -> None:
        self._superseded |= key in self.statuses
        self.statuses[key] = sys.intern(record["status"])

    def _open_locked(self) -> int:
        if self._path.exists() and not self._path.is_file():
            raise InvalidInputError(f"{self._name} is not an ordinary file")
        flags = os.O_RDWR | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
        try:
            descriptor = os.open(self._path, flags, 0o666)
        except OSError as error:
            raise InvalidInputError(f"cannot write {self._name}: {error.strerror}") from None
        # A run that has just compacted the file leaves us holding one that is no longer there.
        if not _lock(descriptor) or not os.path.samestat(os.fstat(descriptor), self._path.stat()):
            os.close(descriptor)
            raise InvalidInputError(f"{self._name} is in use by another run")
        return descriptor

    def _resume(self, settings: Record, keys: Collection[str]) -> None:
        header = records.header_line(settings)
        with open(self._descriptor, "rb", closefd=False) as file:
            file.seek(0)
            start = file.read(len(header))
            if len(start) < len(header) and header.startswith(start):
                self._append(header[len(start) :])
                return
            file.seek(0)
            self._require_same(records.read_settings(file, self._name), settings)
            end = file.tell()
            for key, record, end in records.read_records(file, self._name):  # noqa: B007
                if key not in keys:
                    raise InvalidInputError(
                        f"{self._name} was made with other settings: it holds "
                        f"{write_class(as_basis(record['basis']))}, which is not in this survey"
                    )
                self._note(key, record)
                if record["status"] != "done":  # A retry may fail sooner.
                    self._terms_of_failures[key] = record["terms"]
            file.seek(end - 1)
            unterminated = file.read(1) != b"\n"
        if end < os.fstat(self._descriptor).st_size:
            os.ftruncate(self._descriptor, end)
        if unterminated:
            self._append(b"\n")

    def _require_same(self, stored: Record, settings: Record) -> None:
        changes = [
            f"{_OPTION_NAMES.get(name, name)} was {stored.get(name)!r} and is now {value!r}"
            for name, value in settings.items()
            if stored.get(name) != value
        ]
        if changes:
            raise InvalidInputError(
                f"{self._name} was made with other settings: {'; '.join(changes)}"
            )

    def _append(self, data: bytes) -> None:
        before = os.fstat(self._descriptor).st_size
        try:
            while data:
                data = data[os.write(self._descriptor, data) :]
            if time.monotonic() > self._next_sync:
                os.fsync(self._descriptor)
                self._next_sync = time.monotonic() + _SECONDS_BETWEEN_SYNCS
        except OSError as error:
            with suppress(OSError):
                os.ftruncate(self._descriptor, before)
            raise LimitError(
                f"cannot write {self._name}: {error.strerror}. The results so far are kept, and "
                "the same command resumes"
            ) from None

    def _compact(self) -> None:
        with replacing(self._path) as new, open(self._descriptor, "rb", closefd=False) as old:
            old.seek(0)
            new.write(old.readline())
            start = old.tell()
            last = {key: end for key, _, end in records.read_records(old, self._name)}
            old.seek(start)
            for key, record, end in records.read_records(old, self._name):
                if last[key] == end:
                    new.write(records.as_line(record))


def _lock(descriptor: int) -> bool:
    """Take a lock that the system lets go of when the process dies."""
    try:
        if sys.platform == "win32":
            import msvcrt

            os.lseek(descriptor, 2**30, os.SEEK_SET)  # Beyond the data, which stays readable.
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
