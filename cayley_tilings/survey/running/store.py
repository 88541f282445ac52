"""The results file of a running survey: locked, appended to line by line, and safe to resume."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from io import FileIO
from pathlib import Path

from cayley_tilings.errors import InvalidInputError, LimitError
from cayley_tilings.survey import records
from cayley_tilings.survey.files import real_path, replacing
from cayley_tilings.survey.records import Header, Record

_SECONDS_BETWEEN_SYNCS = 2
_OTHER_FORMULAS = ("induction", "exponential_generating_function")
_FIXED_SETTINGS = {"family": "family", "size": "n"}


class Store:
    """A class that is run again is appended like any other, and its old line is dropped on closing,
    so that a crash at any moment loses nothing. Readers take the last line for each class."""

    def __init__(self, path: Path, header: Header, keys: Collection[str]) -> None:
        self._name, self._path, self._header = str(path), real_path(path), header
        self.keys: set[str] = set()
        self.unsettled: dict[str, Record] = {}
        """The records of earlier runs that failed or have no generating function."""
        self._superseded = False
        self._next_sync = 0.0
        if self._path.exists() and not self._path.is_file():
            raise InvalidInputError(f"{self._name} is not an ordinary file")
        with ExitStack() as stack:
            try:
                stack.enter_context(_locked(self._path, self._name))
                self._file = self._open()
            except OSError as error:
                raise InvalidInputError(f"cannot write {self._name}: {error.strerror}") from None
            stack.callback(lambda: self._file.close())
            self._resume(keys)
            self._close: Callable[[], None] = stack.pop_all().close

    def __enter__(self) -> Store:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            with suppress(OSError):  # The records are written; tidying can wait for the next run.
                os.fsync(self._file.fileno())
                if self._superseded:
                    self._rewrite()
        finally:
            self._close()

    def add(self, key: str, record: Record) -> None:
        """A second attempt that gets less far takes nothing away from the first."""
        if old := self.unsettled.pop(key, None):
            record["terms"] = max(record["terms"], old["terms"], key=len)
            is_news = record["minimal_polynomial"] or any(
                record[name] and not old[name] for name in _OTHER_FORMULAS
            )
            if not is_news:  # A conjecture gives way to a formula.
                record["conjecture"] = record["conjecture"] or old["conjecture"]
            if _reach(record) < _reach(old):
                stopped = record["status"] != "done" or record["cut_short"]
                tried = ["release", "search_seconds", "terms", "conjecture"]
                if stopped:
                    tried.append("note")
                record = {**old, **{name: record[name] for name in tried}, "cut_short": stopped}
        if (version := records.version_needed(record)) > self._header.version:
            self._header = self._header._replace(version=version)
            with self._writing():
                self._rewrite()
        self._append(records.as_line(record))
        self._note(key)

    def _note(self, key: str) -> None:
        self._superseded |= key in self.keys
        self.keys.add(key)

    def _open(self) -> FileIO:
        return open(self._path, "ab", buffering=0)

    def _resume(self, keys: Collection[str]) -> None:
        line = self._header.line()
        with self._path.open("rb") as file:
            start = file.read(len(line))
            if len(start) < len(line) and line.startswith(start):
                self._append(line[len(start) :])
                return
            file.seek(0)
            stored = records.read_header(file, self._name)
            self._require_same(stored.settings)
            end = file.tell()
            for key, record, end in records.read_records(file, self._name, stored):  # noqa: B007
                if key not in keys:
                    raise InvalidInputError(
                        f"{self._name} was made with other settings: it holds "
                        f"Av({', '.join(record['basis'])}), which is not in this survey"
                    )
                self._note(key)
                self.unsettled.pop(key, None)
                if record["status"] != "done" or record["minimal_polynomial"] is None:
                    self.unsettled[key] = record
            file.seek(end - 1)
            unterminated = file.read(1) != b"\n"
        if not any(cells for _, cells in self._header.given):  # A bare list erases no notes.
            known = {basis for basis, _ in stored.given}
            more = [row for row in self._header.given if row[0] not in known]
            self._header = self._header._replace(given=[*stored.given, *more])
        self._header = self._header._replace(version=max(stored.version, self._header.version))
        if stored != self._header:
            with self._writing():
                self._rewrite()
            return
        if end < self._path.stat().st_size:
            self._file.truncate(end)
        if unterminated:
            self._append(b"\n")

    def _require_same(self, stored: Record) -> None:
        changes = [
            f"{option} was {stored[name]!r} and is now {self._header.settings[name]!r}"
            for name, option in _FIXED_SETTINGS.items()
            if stored[name] != self._header.settings[name]
        ]
        if changes:
            raise InvalidInputError(
                f"{self._name} was made with other settings: {'; '.join(changes)}"
            )

    def _append(self, data: bytes) -> None:
        before = os.fstat(self._file.fileno()).st_size
        with self._writing():
            try:
                while data:
                    data = data[self._file.write(data) :]
                if time.monotonic() > self._next_sync:
                    os.fsync(self._file.fileno())
                    self._next_sync = time.monotonic() + _SECONDS_BETWEEN_SYNCS
            except OSError:
                with suppress(OSError):
                    self._file.truncate(before)
                raise

    def _rewrite(self) -> None:
        """Replace the file by one in today's format, with one line for each class."""
        self._file.close()  # Windows replaces no file that is open.
        with replacing(self._path) as new, self._path.open("rb") as old:
            stored = records.read_header(old, self._name)
            start = old.tell()
            last = {key: end for key, _, end in records.read_records(old, self._name, stored)}
            old.seek(start)
            new.write(self._header.line())
            for key, record, end in records.read_records(old, self._name, stored):
                if last[key] == end:
                    new.write(records.as_line(record))
        self._file, self._superseded = self._open(), False

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise LimitError(
                f"cannot write {self._name}: {error.strerror}. The results so far are kept, and "
                "the same command resumes"
            ) from None


def _reach(record: Record) -> tuple[bool, ...]:
    found = (record[key] is not None for key in ("minimal_polynomial", *_OTHER_FORMULAS, "proof"))
    return (*found, record["status"] == "done")


@contextmanager
def _locked(path: Path, name: str) -> Iterator[None]:
    """The lock is a file of its own, since the results are replaced. The system lets go of it when
    the process dies."""
    from filelock import FileLock, Timeout

    path.parent.stat()  # Or the lock would make a folder out of a slip in the name.
    lock = FileLock(path.with_name(f".{path.name}.lock"), blocking=False)
    try:
        lock.acquire()
    except Timeout:
        raise InvalidInputError(f"{name} is in use by another run") from None
    try:
        yield
    finally:
        with suppress(OSError):
            os.unlink(lock.lock_file)
        lock.release()
