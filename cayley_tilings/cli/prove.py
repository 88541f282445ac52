"""The command `prove`."""

from __future__ import annotations

import io
import json
import sys
from argparse import Namespace
from pathlib import Path

from cayley_tilings.av import Av
from cayley_tilings.cli.common import read_basis, read_input
from cayley_tilings.cli.compare import compared
from cayley_tilings.errors import InvalidInputError, LimitError
from cayley_tilings.methods.certifying import require_coverage
from cayley_tilings.proving.document import OPENING
from cayley_tilings.support.stored import header
from cayley_tilings.survey.files import as_path, decoded, real_path, replacing

_STDOUT = "-"
_CERTIFICATE = json.dumps(header("certificate")).partition(",")[0]


def run(options: Namespace) -> None:
    if options.fragment and options.latex is None:
        raise InvalidInputError("--fragment needs --latex FILE")
    article = _target(options.latex, OPENING, "article")
    data = _target(options.certificate, _CERTIFICATE, "certificate")
    if None not in (options.latex, options.certificate) and article == data:
        raise InvalidInputError("the article and the certificate each need a file of their own")
    if options.equals is not None:
        _equality(options, article)
        return
    if options.by or options.other_family:
        raise InvalidInputError("--by and --other-family need --equals BASIS")
    av = Av(read_basis(options), options.family)
    if options.certificate is not None and options.latex is None:
        require_coverage(av.basis, av.family)
    rules = None if options.specification is None else _specification(options.specification)
    proof = av.proof(encoding=options.encoding, method=options.method, specification=rules)
    if options.latex is None and options.certificate is None:
        print(proof)
    if options.latex is not None:
        _write(article, proof.to_latex(fragment=options.fragment))
    if options.certificate is not None:
        _write(data, json.dumps(proof.certificate()))


def _equality(options: Namespace, article: Path | None) -> None:
    for flag in ("certificate", "encoding", "method", "specification"):
        if getattr(options, flag) is not None:
            raise InvalidInputError(f"--equals does not go with --{flag}")
    proof = compared(" ".join(options.basis), options.equals, options).proof()
    if options.latex is None:
        print(proof)
    else:
        _write(article, proof.to_latex(fragment=options.fragment))


def _specification(name: str) -> object:
    from cayley_tilings.searching.result import CayleySpecification

    content, name = read_input(name, "give a file of rules, as `spec --json` writes it")
    try:
        stored = json.loads(decoded(content, name))
    except (ValueError, RecursionError):
        raise InvalidInputError(f"{name} is not JSON, as `spec --json` writes it") from None
    try:
        return CayleySpecification.from_dict(stored)
    except InvalidInputError as error:
        reason = str(error).replace("strategies=", "Python, by Av.proof(specification=...)")
        raise InvalidInputError(f"{name}: {reason}") from None


def _target(name: str | None, opening: str, kind: str) -> Path | None:
    """None stands for stdout. It is checked before any work, and only an earlier file of the same
    kind is replaced."""
    if name is None or name == _STDOUT:
        return None
    path = as_path(name)
    try:
        if path.exists() and not (path.is_file() or path.is_dir()):
            return path  # A pipe or a device.
        if not real_path(path).parent.is_dir():
            raise InvalidInputError(f"cannot write {name}: its folder does not exist")
        if path.exists():
            with path.open("rb") as file:
                if file.read(len(opening)) not in (opening.encode(), b""):
                    raise InvalidInputError(
                        f"{name} exists and is not an earlier {kind}; it is left as it is"
                    )
    except OSError as error:
        raise InvalidInputError(f"cannot write {name}: {error.strerror}") from None
    return real_path(path)


def _write(path: Path | None, text: str) -> None:
    if path is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        print(text)
        return
    is_stream = path.exists() and not path.is_file()
    try:
        with path.open("wb") if is_stream else replacing(path) as file:
            file.write(f"{text}\n".encode())
    except OSError as error:
        raise LimitError(f"cannot write {path}: {error.strerror}") from None
