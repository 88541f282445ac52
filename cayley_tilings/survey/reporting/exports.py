"""Survey results as CSV and LaTeX. Stored text is escaped wherever it goes."""

from __future__ import annotations

import csv
import io
import re
import textwrap
from collections.abc import Iterator, Sequence

from cayley_tilings.drawing import latex, tikz
from cayley_tilings.patterns.family import Family, base_of
from cayley_tilings.patterns.notation import latex_pattern
from cayley_tilings.patterns.vincular import Pattern
from cayley_tilings.patterns.words import is_mesh
from cayley_tilings.proving.document import OPENING
from cayley_tilings.survey.columns import CSV_COLUMNS, FIRST_COLUMNS, LAST_COLUMNS, OWN_COLUMNS
from cayley_tilings.survey.records import basis_of, is_only_exponential
from cayley_tilings.survey.reporting import formulas
from cayley_tilings.survey.reporting.rows import ANSWERS, Row, answer, headings

OPENINGS = {
    "csv": ",".join(FIRST_COLUMNS),
    "latex": "% A survey by cayley_tilings. It needs \\usepackage{longtable}.",
    "html": '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
    '<meta name="generator" content="cayley_tilings">',
    "article": OPENING,
}
"""How each export begins, which tells an earlier export from an unrelated file."""
_TERMS_IN_LATEX = 9
_FORMULA_COLUMN = 150
_BREAKS = re.compile(r"(?<=[^\sa-z]{9})(?=\S)|(?<=\S{20})(?=\S)")
_CHARACTERS_IN_A_ROW = 800


def to_csv(rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    theirs = headings(rows)
    renamed = [f"{name} (given)" if name in CSV_COLUMNS else name for name in theirs]
    writer.writerow([*OWN_COLUMNS, *map(_inert, renamed), *LAST_COLUMNS])
    for row in rows:
        cells = {
            **row.record,
            # "Av(...)" and the commas keep a spreadsheet from reading these as one number.
            "basis": row.name,
            "terms": ", ".join(map(str, row.record["terms"])),
            "wilf_class": row.wilf_class,
            "agrees_on_terms": row.agreement,
            "answer": ANSWERS[answer(row.record)],
            "conjecture": row.conjecture,
            "given_as": row.given_as,
            "closed_form": row.closed_form,
            "rests_on": row.rests_on,
            "recurrence_by_induction": (found := row.recurrence) and found._with_initial_terms(),
        }
        own, last = map(cells.get, OWN_COLUMNS), map(cells.get, LAST_COLUMNS)
        writer.writerow(map(_inert, [*own, *map(row.cell, theirs), *last]))
    return text.getvalue()


def to_latex(rows: Sequence[Row], family: Family, unfinished: str) -> str:
    """A row cannot run over a page, so a long formula stands after the table."""
    lines = [
        OPENINGS["latex"],
        f"% family: {family}",
        "% W marks a proved Wilf class, and T? a group that only agrees on the terms computed.",
    ]
    if unfinished:
        lines.append(latex.ragged(f"This survey is unfinished: {unfinished}."))
    lines += [
        r"\providecommand{\binom}[2]{{#1\choose#2}}",
        r"\begin{longtable}{@{}p{0.145\linewidth}p{0.215\linewidth}p{0.435\linewidth}"
        r"p{0.1\linewidth}@{}}",
        r"Basis & Terms from $a_0$ & Generating function & Class \\ \hline \endhead",
    ]
    long: dict[str, int] = {}
    for row in _by_wilf_class(rows):
        terms = ", ".join(latex.number(term, 60) for term in row.record["terms"][:_TERMS_IN_LATEX])
        cells = (
            ", ".join(_pattern(p, base_of(family)) for p in basis_of(row.record["basis"])),
            terms,
            _formula(row, long),
            row.label,
        )
        lines.append(r"\noalign{\nobreak\smallskip}")
        ragged = " & ".join(rf"\raggedright\footnotesize {{}}{cell}" for cell in cells)
        lines.append(rf"{ragged} \tabularnewline")
        proved = [*_recurrence(row, long), *_consequences(row)]
        for remark in [*proved, *_conjecture(row, long), *_remarks(row)]:
            spanning = r"\multicolumn{4}{@{}p{\linewidth}@{}}"
            lines.append(rf"{spanning}{{\raggedright\footnotesize {{}}{remark}}} \tabularnewline")
        lines.append(r"\noalign{\nobreak\smallskip}\hline")
    lines.append(r"\end{longtable}")
    lines += [latex.ragged(rf"\hangindent=2em ({n}) {formula}") for formula, n in long.items()]
    return "\n".join([*lines, ""])


def _by_wilf_class(rows: Sequence[Row]) -> list[Row]:
    """Each proved class stands where its first member did, and next to the others that agree with
    it on the terms."""
    agreements = {row.wilf_class: row.agreement for row in rows if row.wilf_class and row.agreement}
    groups: dict[object, dict[int | None, list[Row]]] = {}
    for row in rows:
        agreement = agreements.get(row.wilf_class or 0, row.agreement)
        key = ("T", agreement) if agreement else ("W", row.wilf_class or row.name)
        groups.setdefault(key, {}).setdefault(row.wilf_class, []).append(row)
    return [row for group in groups.values() for proved in group.values() for row in proved]


def _pattern(pattern: Pattern, base: int) -> str:
    text = latex_pattern(pattern, base)
    if is_mesh(pattern):  # Its cells are too wide for the column.
        text = text.replace(",", r",\allowbreak ")
    return f"${text}$" if "\\" in text else _text(text)


def _formula(row: Row, long: dict[str, int]) -> str:
    stored = row.formula or row.exponential_formula
    if stored is None:
        return _text(row.instead_of_formula)
    text, is_polynomial = stored
    if (formula := formulas.to_latex(text)) is None:
        return _text(text)
    if is_polynomial:
        formula += " = 0"
    elif row.formula is None:
        formula = f"E = {formula}"
    if 0.88 * latex.width(formula) <= _FORMULA_COLUMN:
        return rf"$\displaystyle {formula}$"
    if latex.width(formula) <= 4 * _FORMULA_COLUMN:
        return latex.inline(formula, _FORMULA_COLUMN)
    after = latex.inline(formula if "=" in formula else f"F = {formula}")
    return f"formula ({long.setdefault(after, len(long) + 1)}) below"


def _recurrence(row: Row, long: dict[str, int]) -> Iterator[str]:
    if row.formula or (found := row.recurrence) is None:
        return
    first = ", ".join(map(latex.number, found.initial_terms))
    statement = latex.inline(found.latex())
    if first:
        statement += f", after {first}"
    if len(statement) > _CHARACTERS_IN_A_ROW:
        statement = f"formula ({long.setdefault(statement, len(long) + 1)}) below"
    if row.exponential_formula:
        statement += r"; $E$ is $\sum a_n x^n/n!$"
    yield f"Proved by induction: {statement}"


def _consequences(row: Row) -> Iterator[str]:
    if is_only_exponential(row.record):
        yield r"Proved by substitution; $E$ is $\sum a_n x^n/n!$"
    if row.closed_form:
        form = row.record["closed_form"]
        if (formula := formulas.to_latex(form["expression"])) is None:
            yield f"Closed form: {_text(row.closed_form)}"
        else:
            yield rf"Closed form: {_inline(f'a_n = {formula}')} for $n \ge {form['start']}$"
    if row.exponential_formula and row.record["asymptotics"]:
        text = row.record["asymptotics"]
        formula = formulas.asymptotics_in_latex(text)
        yield f"Asymptotics: {_text(text) if formula is None else _inline(formula)}"


def _inline(formula: str) -> str:
    return latex.with_tall_brackets(latex.inline(formula))


def _conjecture(row: Row, long: dict[str, int]) -> Iterator[str]:
    if not row.conjecture:
        return
    stored, brief = row.record["conjecture"], row.conjecture.removeprefix("conjecture: ")
    closed = stored.get("generating_function") or stored.get("exponential_generating_function")
    is_function = brief.startswith(("F(x) = ", "E(x) = ", "E'(x) = "))
    if is_function and (formula := formulas.to_latex(str(closed))):
        statement = latex.inline(f"{brief[0]}(x) = {formula}")
    else:
        statement = "".join(
            latex.inline(formula) if formula else _text(words)
            for words, formula in formulas.formulas_in(brief)
        )
    if len(brief) > _CHARACTERS_IN_A_ROW:
        statement = f"formula ({long.setdefault(f'Conjecture: {statement}', len(long) + 1)}) below"
    yield f"{row.conjectured.capitalize()}: {statement}"


def _remarks(row: Row) -> Iterator[str]:
    yield from map(_text, textwrap.wrap(row.rests_on, _CHARACTERS_IN_A_ROW))
    for name, cells in row.given:
        parts = [f"{heading}: {cell}" for heading, cell in cells.items() if cell]
        if name != row.name:
            parts.insert(0, f"given as {name}")
        yield from map(_text, textwrap.wrap("; ".join(parts), _CHARACTERS_IN_A_ROW))


def _text(text: str) -> str:
    """Escaped, and able to break within a long word."""
    return r"\allowbreak{}".join(map(tikz.escape, _BREAKS.split(text)))


def _inert(value: object) -> object:
    """A spreadsheet runs text that starts like a formula."""
    if not isinstance(value, str):
        return value
    text = re.sub(r"\r\n?", "\n", value).replace("\0", "")  # Not every Python's csv quotes these.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
