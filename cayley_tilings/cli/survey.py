"""The commands `survey` and `report`."""

from __future__ import annotations

import sys
from argparse import Namespace
from pathlib import Path

from cayley_tilings.errors import InvalidInputError, LimitError
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.survey.basis_file import read_bases
from cayley_tilings.survey.exports import OPENINGS
from cayley_tilings.survey.files import as_path, real_path, replacing
from cayley_tilings.survey.results import SurveyResults
from cayley_tilings.survey.running import run_survey


def run(options: Namespace) -> None:
    targets = _export_targets(options, options.output)
    results = run_survey(
        None if options.shape is not None else _read_file(options.file),
        options.output,
        shape=options.shape,
        family=options.family,
        n=options.n,
        regular_only=options.regular_only,
        search=options.search,
        timeout=options.class_timeout,
        memory=options.class_memory,
        retry=options.retry,
        workers=options.workers,
        scheduler=options.scheduler,
    )
    _publish(results, targets)
    if failures := results.failures():
        raise LimitError(
            f"{len(failures)} of {len(results)} classes failed; to run them again, add --retry "
            "and a higher --timeout or --memory"
        )


def report(options: Namespace) -> None:
    targets = _export_targets(options, options.results)
    _publish(SurveyResults.load(options.results), targets)


def _read_file(name: str | None) -> list[Basis]:
    if name in (None, "-") and (sys.stdin is None or (name is None and sys.stdin.isatty())):
        raise InvalidInputError("give a file of bases, or a shape such as --shape 4,4")
    from_stdin = name is None or name == "-"
    try:
        data = sys.stdin.buffer.read() if from_stdin else Path(str(name)).read_bytes()
    except OSError as error:
        raise InvalidInputError(f"cannot read {name}: {error.strerror}") from None
    return read_bases(
        data, "stdin" if from_stdin else str(name), lambda x: print(x, file=sys.stderr)
    )


def _export_targets(options: Namespace, results: str) -> dict[str, Path]:
    """The files to export to, checked before any work. Only an earlier export is replaced."""
    targets = {
        kind: as_path(name) for kind in OPENINGS if (name := getattr(options, kind)) is not None
    }
    if len(set(map(real_path, [*targets.values(), as_path(results)]))) <= len(targets):
        raise InvalidInputError("the results and each export need a file of their own")
    for kind, path in targets.items():
        if not real_path(path).parent.is_dir():
            raise InvalidInputError(f"cannot write {path}: its folder does not exist")
        if path.is_dir() or (path.is_file() and not _is_export(path, OPENINGS[kind].encode())):
            raise InvalidInputError(
                f"{path} exists and is not an earlier export; it is left as it is"
            )
    return targets


def _is_export(path: Path, opening: bytes) -> bool:
    with path.open("rb") as file:
        return file.read(len(opening)) in (opening, b"")


def _publish(results: SurveyResults, targets: dict[str, Path]) -> None:
    for kind, path in targets.items():
        is_stream = path.exists() and not path.is_file()
        try:
            with path.open("wb") if is_stream else replacing(path) as file:
                file.write(getattr(results, f"to_{kind}")().encode(errors="replace"))
        except OSError as error:
            raise LimitError(f"cannot write {path}: {error.strerror}") from None
    print(results, flush=True)
