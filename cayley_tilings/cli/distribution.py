"""The command `count --by STATISTIC`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable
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
from cayley_tilings.methods.method import BRIEF_SEARCH, search_work
from cayley_tilings.patterns.basis import latex_class, title, written_basis
from cayley_tilings.patterns.family import FAMILIES, base_of
from cayley_tilings.patterns.statistics import as_statistics, name_of
from cayley_tilings.series.algebraic.marked import Marked, MarkedFunction
from cayley_tilings.series.moments.estimates import Estimates
from cayley_tilings.series.moments.leading import moments_of
from cayley_tilings.series.notation import Style, linear_combination, power

_Names = tuple[str, ...]
_NO_FUNCTION = "no generating function"


def run(av: Av, options: Namespace) -> None:
    require_format(options, "--by", "text", "json", "latex")
    names = tuple(map(name_of, as_statistics(",".join(options.by or ["values"]))))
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
    function = _function(counting, names)
    if isinstance(function, str):
        print(function)
        return
    print(f"generating function: {_written(function, 'text')}", flush=True)
    if isinstance(moments := _moments(function, names), str):
        print(f"no leading terms of the mean and the variance: {moments}")
    elif moments is not None:
        for name, estimate in moments._asdict().items():
            print(f"leading term of the {name}: {estimate.written('text')}")


def _print_json(counting: Counting, names: _Names, rows: Iterable[Any]) -> None:
    data: dict[str, Any] = {
        "basis": written_basis(counting.basis, counting.family),
        "family": counting.family,
        "statistics": list(names),
        "variables": list(VARIABLES[1 : len(names) + 1]),
        "generating_function": None,
        "triangle": [],
        "mean": None,
        "equation": None,
        "moments": None,
        "why_not": None,
    }
    try:
        for row in rows:
            joint = [[*values, times] for values, times in row.items()] if len(names) > 1 else row
            data["triangle"].append(joint)
        data["mean"] = None if (mean := _mean(row)) is None else _fraction(mean)
        if isinstance(function := _function(counting, names), str):
            data["why_not"] = function
            return
        data["generating_function"] = function.written("sympy")
        if isinstance(function, MarkedFunction):
            data["equation"] = {
                "polynomial": function.written_equation("sympy"),
                "beginning": function.written_beginning("sympy"),
            }
        if isinstance(moments := _moments(function, names), str):
            data["why_not"] = f"no leading terms of the mean and the variance: {moments}"
        elif moments is not None:
            data["moments"] = {name: e.written("sympy") for name, e in moments._asdict().items()}
    finally:
        print_json({**data, "theorems": counting.theorems() or None})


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
    if isinstance(function := _function(counting, names), str):
        print(latex.ragged("No generating function was found."))
        return
    if (formula := function.written("latex")) is None:
        print(latex.display(_written(function, "latex")))
    else:
        print(latex.display(f"F({', '.join(VARIABLES[: len(names) + 1])}) = {formula}"))
    if isinstance(moments := _moments(function, names), Estimates):
        for name, estimate in moments._asdict().items():
            relation = r"\sim" if estimate.top else r"\to"
            print(latex.display(rf"\text{{{name}}} {relation} {estimate.written('latex')}"))


def _function(counting: Counting, names: _Names) -> Marked | str:
    """The function, or else why there is none."""
    try:
        return distributions.function(counting, names, search_work(BRIEF_SEARCH))
    except NoAnswerError as error:
        said = str(error)
        return said if said.startswith(_NO_FUNCTION) else f"{_NO_FUNCTION} was found: {said}"


def _written(function: Marked, style: Style) -> str:
    if (formula := function.written(style)) is not None:
        return formula
    assert isinstance(function, MarkedFunction)
    equation, beginning = function.written_equation(style), function.written_beginning(style)
    if style == "latex":
        return rf"{equation} = 0,\ F = {beginning} + \cdots"
    return f"{equation} = 0, where F = {beginning} + ..."


def _moments(function: Marked, names: _Names) -> Estimates | str | None:
    """For one statistic, its leading terms or else why there are none."""
    try:
        return moments_of(function) if len(names) == 1 else None
    except NoAnswerError as error:
        return str(error)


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
