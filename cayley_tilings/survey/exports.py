"""Survey results as CSV, LaTeX and HTML. Stored text is escaped wherever it goes."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from typing import NamedTuple

from cayley_tilings.drawing import tikz
from cayley_tilings.patterns.basis import as_basis
from cayley_tilings.patterns.family import PLURALS, Family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.survey import formulas
from cayley_tilings.survey.records import Record

_COLUMNS = (
    *("basis", "family", "vertical", "horizontal", "method", "symmetry", "states", "terms"),
    *("generating_function", "minimal_polynomial", "growth_rate", "seconds", "status", "note"),
)
OPENINGS = {
    "csv": ",".join((*_COLUMNS, "wilf_class", "agrees_on_terms")),
    "latex": "% A survey by cayley_tilings. It needs \\usepackage{longtable}.",
    "html": '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
    '<meta name="generator" content="cayley_tilings">',
}
"""How each export begins, which tells an earlier export from an unrelated file."""
_HEADINGS = ("Basis", "Terms from n = 0", "Generating function", "Growth", "Method", "Wilf class")
_TERMS_IN_LATEX = 9


class Row(NamedTuple):
    record: Record
    wilf_class: int | None
    agreement: int | None

    @property
    def patterns(self) -> list[str]:
        return [write_word(pattern) for pattern in as_basis(self.record["basis"])]

    @property
    def formula(self) -> tuple[str, bool] | None:
        """The generating function, or else its minimal polynomial, and whether it is the latter."""
        closed, polynomial = self.record["generating_function"], self.record["minimal_polynomial"]
        return (closed or polynomial, not closed) if closed or polynomial else None

    @property
    def label(self) -> str:
        proved = [f"W{self.wilf_class}"] * bool(self.wilf_class)
        return " ".join(proved + [f"T{self.agreement}?"] * bool(self.agreement))


def to_csv(rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(OPENINGS["csv"].split(","))
    for row in rows:
        # "Av(...)" and the commas keep a spreadsheet from reading a basis or terms as one number.
        basis, terms = f"Av({', '.join(row.patterns)})", ", ".join(map(str, row.record["terms"]))
        cells = {**row.record, "basis": basis, "terms": terms}
        writer.writerow(
            [*(_inert(cells[name]) for name in _COLUMNS), row.wilf_class, row.agreement]
        )
    return text.getvalue()


def to_latex(rows: Sequence[Row]) -> str:
    lines = [
        OPENINGS["latex"],
        "% W marks a proved Wilf class, and T? a group that only agrees on the terms computed.",
        r"\begin{longtable}{@{}p{0.17\linewidth}p{0.24\linewidth}p{0.38\linewidth}"
        r"p{0.1\linewidth}@{}}",
        r"Basis & Terms from size 0 & Generating function & Class \\ \hline \\[-1ex] \endhead",
    ]
    for row in rows:
        terms = ", ".join(map(str, row.record["terms"][:_TERMS_IN_LATEX]))
        formula = "unknown" if row.record["status"] == "done" else row.record["status"]
        if row.formula:
            formula = formulas.to_latex(row.formula[0]) + " $= 0$" * row.formula[1]
        basis = tikz.escape(", ".join(row.patterns))
        cells = basis, terms, rf"\footnotesize {formula}", row.label
        ragged = (rf"\raggedright {{}}{cell}" for cell in cells)
        lines.append(rf"{' & '.join(ragged)} \tabularnewline[2ex]")
    return "\n".join([*lines, r"\end{longtable}", ""])


def to_html(rows: Sequence[Row], family: Family, summary: str) -> str:
    classes = [
        {
            "basis": [list(pattern) for pattern in as_basis(row.record["basis"])],
            "terms": ",".join(map(str, row.record["terms"])),
            "labels": row.label.split(),
            "cells": _html_cells(row),
        }
        for row in rows
    ]
    data = json.dumps({"symmetric": family == "cayley", "classes": classes})
    parts = {
        "TITLE": f"A survey of classes of {PLURALS[family]}",
        "SUMMARY": escape(summary.replace("\n", " · ")),
        "HEADINGS": _html_headings(),
        "DATA": data.replace("<", "\\u003c"),
    }
    pieces = files(__package__).joinpath("page.html").read_text(encoding="utf-8").split("@@")
    return "".join(parts[piece] if index % 2 else piece for index, piece in enumerate(pieces))


def html_table(rows: Sequence[Row]) -> str:
    body = "".join(f"<tr>{_html_cells(row)}</tr>" for row in rows)
    return f"<table><thead>{_html_headings()}</thead><tbody>{body}</tbody></table>"


def _html_headings() -> str:
    return "<tr>" + "".join(f'<th scope="col">{heading}</th>' for heading in _HEADINGS) + "</tr>"


def _html_cells(row: Row) -> str:
    record = row.record
    status = "none known" if record["status"] == "done" else record["status"]
    formula = f'<span title="{escape(record["note"] or "")}">{escape(status)}</span>'
    if row.formula:
        formula = formulas.to_mathml(row.formula[0]) + " = 0" * row.formula[1]
    states = "" if record["states"] is None else f", {record['states']:,} states"
    cells = (
        escape(f"Av({', '.join(row.patterns)})"),
        ", ".join(map(str, record["terms"])),
        f"<div>{formula}</div>",
        ""
        if record["growth_rate"] is None
        else escape(str(round(record["growth_rate"], 5))).removesuffix(".0"),
        escape(record["method"] + states),
        row.label,
    )
    return "".join(f"<td>{cell}</td>" for cell in cells)


def _inert(value: object) -> object:
    """A spreadsheet runs text that starts like a formula."""
    runs = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if runs else value
