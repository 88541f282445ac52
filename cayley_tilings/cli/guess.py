"""The command `guess`."""

from __future__ import annotations

import os
import re
import sys
from argparse import Namespace
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from cayley_tilings.av import Av
from cayley_tilings.cli import DONE, NO_ANSWER
from cayley_tilings.cli.chart_file import ChartFile
from cayley_tilings.cli.common import notify, print_json, read_basis, read_input
from cayley_tilings.errors import InvalidInputError, LimitError, TimeLimitError
from cayley_tilings.guessing.conjecture import Conjecture, guess
from cayley_tilings.guessing.reading import Terms, read_terms
from cayley_tilings.methods.conjectures import conjecture, of_terms
from cayley_tilings.patterns.basis import written_basis
from cayley_tilings.patterns.class_names import read_name
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.notation import read_word
from cayley_tilings.support.arguments import shown, whole_number
from cayley_tilings.support.budget import limits
from cayley_tilings.survey.files import decoded

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FEWEST_BARE_TERMS = 4
_SHARE_FOR_COUNTING = 0.8
_MOST_SHOWN = 4000


def run(options: Namespace) -> int:
    size = None if options.n is None else whole_number(options.n, "-n")
    if options.compare and options.plot is None:
        raise InvalidInputError("--compare needs --plot")
    chart = None if options.plot is None else ChartFile(options.plot)
    given = options.family
    source = _source(options)
    others = [_compared(text, given, options.family) for text in options.compare]
    record: dict[str, object] = {"basis": None, "family": None}
    status = DONE
    if isinstance(source, Av):
        if options.offset is not None:
            raise InvalidInputError("--offset is for a list of terms, and not for a class")
        found, status = _from_class(source, size, options.timeout)
        record = {"basis": written_basis(source.basis, source.family), "family": source.family}
    else:
        found = _from_terms(source, options.offset, size)
    if options.format == "json":
        print_json({**record, **found.to_jsonable()})
    else:
        print(found.latex() if options.format == "latex" else found)
    if chart:
        sys.stdout.flush()
        curves = [found, *(conjecture(other._counting(), size) for other in others)]

        def draw(ax: Axes) -> None:
            for curve in curves:
                curve.plot(ax=ax)

        chart.save(draw)
    return status


def _compared(text: str, given: Family, of_first_class: Family) -> Av:
    """A class that names no family of its own has that of the first."""
    _, named = read_name(text)
    return Av(text, given if named else of_first_class)


def _from_class(av: Av, size: int | None, timeout: float | None) -> tuple[Conjecture, int]:
    """Some time is kept back, to guess from the terms that were reached if a limit stops them."""
    terms: list[int] = []
    try:
        with limits(timeout=timeout and max(timeout * _SHARE_FOR_COUNTING, timeout - 5)):
            return conjecture(av._counting(), size, terms), DONE
    except LimitError as error:
        cause = str(error)
        if isinstance(error, TimeLimitError):
            cause = f"the time limit of {timeout:g} s was reached"
        if not terms:
            raise LimitError(cause) from None
    notify(f"{cause}; the terms from n = 0 are {shown(terms, _MOST_SHOWN)}")
    counting = av._counting()
    proved = counting.known_function, counting.induction.found, counting.known_exponential_function
    found = of_terms(counting, terms, *proved)
    return replace(found, notes=(*found.notes, f"{cause} after size {len(terms) - 1}")), NO_ANSWER


def _from_terms(terms: Terms, offset: int | None, size: int | None) -> Conjecture:
    if offset is None:
        offset = terms.offset or 0
        if offset < 0:
            raise InvalidInputError(f"the sizes start at {offset}; renumber them with --offset 0")
    last = offset + len(terms.values) - 1
    if size is not None and not offset <= size <= last:
        raise InvalidInputError(
            f"-n is {size}, but the terms are those of sizes {offset} to {last}"
        )
    return guess(terms.values[: None if size is None else size - offset + 1], offset=offset)


def _source(options: Namespace) -> Av | Terms:
    if bool(options.basis) + (options.terms is not None) + (options.file is not None) > 1:
        raise InvalidInputError("give only one of a basis, --terms and --file")
    if options.terms is not None:
        return read_terms(" ".join(options.terms), "--terms", notify)
    if options.basis in ([], ["-"]):
        return _read_file("-" if options.basis else options.file)
    text = " ".join(options.basis)
    try:
        av = Av(read_basis(options), options.family)
    except InvalidInputError as error:
        if os.path.exists(text):
            return _read_file(text)
        if _are_surely_terms(text):
            return read_terms(text, "the terms", notify)
        raise InvalidInputError(f"{error} (for terms, use --terms or --file)") from None
    if len(numbers := re.findall("[0-9]+", text)) > 1 and "1" in numbers and av.basis == ((0,),):
        raise InvalidInputError(
            f"{shown(text)} could be terms or a basis; use --terms, or give the pattern 1 alone"
        )
    return av


def _are_surely_terms(text: str) -> bool:
    """Whether it is no basis with a slip in it: most of its numbers cannot be patterns."""
    if re.search(r"[0-9][\])]\s*,?\s*[\[(]|(?i:av)|I.*\(|@", text):
        return False
    numbers, patterns = re.findall("[0-9]+", text), 0
    for number in numbers:
        with suppress(InvalidInputError):
            patterns += len(read_word(number[:100])) > 1
    return len(numbers) >= _FEWEST_BARE_TERMS and 2 * patterns < len(numbers)


def _read_file(name: str | None) -> Terms:
    data, name = read_input(name, "give a basis, or terms by --terms, --file or stdin")
    return read_terms(decoded(data, name), name, notify)
