"""The commands `survey` and `report`."""

from __future__ import annotations

import sys
from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from cayley_tilings.cli.common import read_input
from cayley_tilings.errors import InvalidInputError, LimitError
from cayley_tilings.patterns.family_choice import chosen_family
from cayley_tilings.survey.files import as_path, real_path, replacing
from cayley_tilings.survey.reading.basis_file import read_bases
from cayley_tilings.survey.reporting.exports import OPENINGS
from cayley_tilings.survey.reporting.results import SurveyResults
from cayley_tilings.survey.running.run import run_survey


def run(options: Namespace) -> None:
    if options.output is not None:
        _run(options, options.output)
    elif any(getattr(options, kind) is not None for kind in OPENINGS):
        print("without -o only the exports are kept, and nothing can be resumed", file=sys.stderr)
        with TemporaryDirectory() as folder:
            _run(options, f"{folder}/results.jsonl")
    else:
        raise InvalidInputError(
            "name a file for the results, with -o, --csv, --latex, --html or --article"
        )


def _run(options: Namespace, output: str) -> None:
    targets = _export_targets(options, output)
    bases = None
    if options.shape is None:
        given = read_input(options.file, "give a file of bases, or a shape such as --shape 4,4")
        bases = read_bases(
            *given, lambda notice: print(notice, file=sys.stderr), options.charset, options.family
        )
    family = chosen_family(options.family, bases.family if bases else None, "the file")
    if family != options.family:
        print(f"the family is {family}, as the file says", file=sys.stderr)
    results = run_survey(
        bases,
        output,
        shape=options.shape,
        family=family,
        n=options.n,
        regular_only=options.regular_only,
        search=options.search,
        timeout=options.class_timeout,
        memory=options.class_memory,
        retry=options.retry,
        workers=options.workers,
        scheduler=options.scheduler,
        guess=options.guess,
    )
    _publish(results, targets, options.fragment)
    if failures := results.failures():
        raise LimitError(
            f"{len(failures)} of {len(results)} classes failed; to run them again, add --retry "
            "and a higher --timeout or --memory"
        )


def report(options: Namespace) -> None:
    targets = _export_targets(options, options.results)
    results = SurveyResults.load(options.results)
    if results._header.classes is None:
        notice = "is from an earlier release, which did not record whether a survey was finished"
        print(f"{options.results} {notice}", file=sys.stderr)
    _publish(results, targets, options.fragment)


def _export_targets(options: Namespace, results: str) -> dict[str, Path]:
    """The files to export to, checked before any work. Only an earlier export is replaced."""
    if options.fragment and options.article is None:
        raise InvalidInputError("--fragment needs --article FILE")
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


def _publish(results: SurveyResults, targets: dict[str, Path], fragment: bool) -> None:
    for kind, path in targets.items():
        export = getattr(results, f"to_{kind}")
        text = export(fragment=fragment) if kind == "article" else export()
        is_stream = path.exists() and not path.is_file()
        try:
            with path.open("wb") if is_stream else replacing(path) as file:
                file.write(text.encode(errors="replace"))
        except OSError as error:
            raise LimitError(f"cannot write {path}: {error.strerror}") from None
    print(results, flush=True)
