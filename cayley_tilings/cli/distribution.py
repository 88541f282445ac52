"""The command `count --by STATISTIC`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import tee
from typing import Any

from flint import fmpq

from cayley_tilings.av import Av
from cayley_tilings.cli import count_latex
from cayley_tilings.cli.chart_file import ChartFile
from cayley_tilings.cli.common import print_json, require_format
from cayley_tilings.drawing import latex
from cayley_tilings.drawing.charts import plot_distribution
from cayley_tilings.errors import InvalidInputError, NoAnswerError
from cayley_tilings.insertion.states.letter_statistics import VARIABLES
from cayley_tilings.methods import distributions
from cayley_tilings.methods.counting import Counting
from cayley_tilings.patterns.basis import latex_class, title, written_basis
from cayley_tilings.patterns.family import FAMILIES, base_of
from cayley_tilings.patterns.statistics import as_statistics
from cayley_tilings.series.notation import Style, linear_combination, power

_Names = tuple[str, ...]


def run(av: Av, options: Namespace) -> None:
    require_format(options, "--by", "text", "json", "latex")
    names = as_statistics("values" if options.by is None else ",".join(options.by))
    if options.plot is not None and len(names) > 1:
        raise InvalidInputError("--plot draws one statistic at a time")
    chart = None if options.plot is None else ChartFile(options.plot)
    counting = av._counting(options.encoding)
    rows, drawn = tee(distributions.distributions(counting, names, options.n))
    printer = {"text": _print_text, "json": _print_json, "latex": _print_latex}[options.format]
    printer(counting, names, rows)
    if chart:
        known: list[Any] = list(drawn)
        name = title(av.basis, av.family)
        chart.save(lambda ax: plot_distribution(known, _spoken(names[0]), title=name, ax=ax))


def _print_text(counting: Counting, names: _Names, rows: Iterable[Any]) -> None:
    split = f"{_spoken(names[0])} from 0" if len(names) == 1 else _legend(names, "")
    print(f"{counting.subject.title}, by size and {split}")
    for size, row in enumerate(rows):
        counts = _polynomial(row, "text") if len(names) > 1 else ", ".join(map(str, row or [0]))
        print(f"{size}: {counts}", flush=True)
    if (mean := _mean(row)) is not None:
        about = f", about {float(mean):.6g}" if mean.denominator > 1 else ""
        print(f"mean at size {size}: {_fraction(mean)}{about}", flush=True)
    if formula := _formula(counting, names, "text"):
        print(f"generating function: {formula}")


def _print_json(counting: Counting, names: _Names, rows: Iterable[Any]) -> None:
    data: dict[str, Any] = {
        "basis": written_basis(counting.basis, counting.family),
        "family": counting.family,
        "statistics": list(names),
        "variables": list(VARIABLES[1 : len(names) + 1]),
        "generating_function": None,
        "triangle": [],
        "mean": None,
    }
    try:
        for row in rows:
            joint = [[*values, times] for values, times in row.items()] if len(names) > 1 else row
            data["triangle"].append(joint)
        data["mean"] = None if (mean := _mean(row)) is None else _fraction(mean)
        data["generating_function"] = _formula(counting, names, "sympy")
    finally:
        print_json(data)


def _print_latex(counting: Counting, names: _Names, rows: Iterable[Any]) -> None:
    name = latex.inline(latex_class(counting.basis, base_of(counting.family)))
    split = f"{_spoken(names[0])} ($k$)" if len(names) == 1 else _legend(names, "$")
    print(
        latex.ragged(
            f"The {FAMILIES[counting.family].plural} in {name}, by size ($n$) and {split}."
        )
    )
    if len(names) == 1:
        count_latex.print_triangle(row or [0] for row in rows)
    else:
        for size, row in enumerate(rows):
            print(latex.display(f"F_{{{size}}} = {_polynomial(row, 'latex')}"), flush=True)
    if formula := _formula(counting, names, "latex"):
        print(latex.display(f"F({', '.join(VARIABLES[: len(names) + 1])}) = {formula}"))


def _formula(counting: Counting, names: _Names, style: Style) -> str | None:
    with suppress(NoAnswerError):
        if distributions.has_function(counting):
            return str(distributions.function(counting, names).written(style))
        if names == ("values",):
            return str(counting.bivariate_function().written(style) or "") or None
    return None


def _mean(row: distributions.Distribution) -> Fraction | None:
    return distributions.mean_of(row) if row and isinstance(row, list) else None


def _fraction(number: Fraction) -> str:
    return str(fmpq(number.numerator, number.denominator))  # Python will not print long integers.


def _polynomial(row: dict[tuple[int, ...], int], style: Style) -> str:
    terms = (
        (times, "".join(power(VARIABLES[at], value, style) for at, value in enumerate(values, 1)))
        for values, times in row.items()
    )
    return linear_combination(terms, "")


def _legend(names: _Names, quote: str) -> str:
    marked = enumerate(names, start=1)
    return ", ".join(f"{_spoken(name)} ({quote}{VARIABLES[at]}{quote})" for at, name in marked)


def _spoken(name: str) -> str:
    return name.replace("_to_", "-to-").replace("_", " ")
