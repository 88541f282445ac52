"""The atlas: a survey as one page, whose script sorts, searches and opens the classes."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from html import escape
from importlib.resources import files
from itertools import islice

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.methods.method import BRIEF_SEARCH, FULL_SEARCH, WORK_PER_SECOND
from cayley_tilings.patterns.basis import SYMMETRIES
from cayley_tilings.patterns.equivalences import grounds
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.series.formulas.asymptotics import written_leading_terms
from cayley_tilings.series.formulas.linear import recurrence
from cayley_tilings.summary import command_line
from cayley_tilings.support.progress import Progress
from cayley_tilings.survey.records import Record, has_formula
from cayley_tilings.survey.reporting import formulas
from cayley_tilings.survey.reporting.rows import ANSWERS, Row, answer

_LONGEST_FORMULA_IN_A_ROW = 90
_LARGEST_ORDER = 300
_LEAST_SECONDS_TO_PROVE = 300
_ALLOWANCE_FOR_A_SLOW_MACHINE = 10
# Release 0.2.0 stored decimals with no dots after them, which are false if read as exact.
_ROUNDED = re.compile(r"[0-9]\.[0-9]+(?![0-9.])")


def page(rows: Sequence[Row], settings: Record, figures: Mapping[str, object], left: str) -> str:
    """Whatever the script sets as HTML is made here, and everything else it sets as text."""
    best: dict[int, Row] = {}
    reasons = {row.wilf_class: " ".join(row.reasons) for row in rows if row.reasons}
    classes = []
    with Progress("Writing the atlas", "classes", len(rows)) as progress:
        for row in progress.over(rows):
            if row.wilf_class and has_formula(row.record):
                best[row.wilf_class] = max(best.get(row.wilf_class, row), row, key=_fullness)
            classes.append(_class(row))
    with Progress("Writing the atlas", "formulas", len(best)) as progress:
        functions = {
            number: _function(row) if row.record["minimal_polynomial"] else _recurrence(row)
            for number, row in progress.over(best.items())
        }
    data = {
        "symmetric": FAMILIES[settings["family"]].is_unrestricted,
        "answers": ANSWERS,
        "functions": functions,
        "reasons": reasons,
        "classes": classes,
    }
    parts = {
        "TITLE": f"A survey of classes of {FAMILIES[settings['family']].plural}",
        "UNFINISHED": f'<p class="warning">This survey is unfinished: {left}.</p>' if left else "",
        "FIGURES": "".join(
            f"<dt>{escape(name)}</dt><dd>{escape(str(value))}</dd>"
            for name, value in figures.items()
        ),
        "DATA": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        "SCRIPT": _resource("page.js"),
    }
    pieces = _resource("page.html").split("@@")
    return "".join(parts[piece] if index % 2 else piece for index, piece in enumerate(pieces))


def html_table(rows: Sequence[Row]) -> str:
    """A plain table, for a notebook."""
    headings = "Basis", "Terms from n = 0", "Generating function", "Wilf class"
    lines = ["<tr>" + "".join(f"<th>{heading}</th>" for heading in headings) + "</tr>"]
    for row in rows:
        terms = ", ".join(map(str, row.record["terms"]))
        formula = _brief(row) or escape(_in_words(row))
        cells = escape(row.name), terms, formula, row.label
        lines.append("<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>")
    cited = dict.fromkeys(filter(None, (row.rests_on for row in rows)))
    return f"<table>{''.join(lines)}</table>" + "".join(f"<p>{escape(x)}</p>" for x in cited)


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _class(row: Row) -> Record:
    record = row.record
    rate = record["growth_rate"]
    entry = {
        "basis": record["basis"],
        "terms": ",".join(map(str, record["terms"])),
        "answer": answer(record),
        "growth": rate if rate is not None and abs(rate) < 1e300 else None,
        "wilf": row.wilf_class,
        "agreement": row.agreement,
        "instead": None if row.formula else row.instead_of_formula,
        "proof": _proof(record),
        "theorems": grounds(record["theorems"] or ()),
        "command": _command(record),
        "note": record["note"],
        "conjecture": row.conjecture,
        "guessed": row.conjectured if (record["conjecture"] or {}).get("found") is True else None,
        "given": row.given if row.given_as or any(cells for _, cells in row.given) else None,
    }
    return {key: value for key, value in entry.items() if value not in (None, "")}


def _fullness(row: Row) -> tuple[bool, ...]:
    """The fullest record of a Wilf class speaks for it."""
    extras = (row.record[key] for key in ("recurrence", "asymptotics", "closed_form"))
    return tuple(map(bool, (row.formula, row.exponential_formula, *extras)))


def _brief(row: Row) -> str:
    stored = row.formula or row.exponential_formula
    if stored is None or len(stored[0].replace("*", "")) > _LONGEST_FORMULA_IN_A_ROW:
        return ""
    text, is_polynomial = stored
    formula = formulas.to_mathml(text)
    if is_polynomial:
        return f"{formula} = 0"
    return formula if row.formula else f"<i>E</i> = {formula}"


def _in_words(row: Row) -> str:
    """For a class with no brief function."""
    if row.formula:
        return "long"
    text = str(row.recurrence or "")
    return text if 0 < len(text) <= _LONGEST_FORMULA_IN_A_ROW else row.instead_of_formula


def _recurrence(row: Row) -> Record:
    """What a Wilf class with no ordinary generating function shares."""
    entry = {"brief": _brief(row), "words": _in_words(row), **_continuation(row)}
    if row.exponential_formula:
        text, is_polynomial = row.exponential_formula
        formula = formulas.to_html(text)
        entry["exponential"] = f"{formula} = 0" if is_polynomial else f"<i>E</i> = {formula}"
        entry["text"] = text
    extras = {"asymptotics": row.record["asymptotics"], "closed": row.closed_form}
    return entry | {key: value for key, value in extras.items() if value}


def _continuation(row: Row) -> Record:
    """The recurrence by induction, with the numbers as text, which a script does not round."""
    if (found := row.recurrence) is None:
        return {}
    return {
        "recurrence": str(found),
        "weights": [list(map(str, polynomial)) for polynomial in found.polynomials],
        "start": list(map(str, found.initial_terms)),
    }


def _function(row: Row) -> Record:
    """What a Wilf class shares. For a rational function most of it is cheaper to work out here,
    once, than to store with each class."""
    record = row.record
    closed, polynomial = record["generating_function"], record["minimal_polynomial"]
    rate, growth = record["growth_rate_polynomial"] or "", record["asymptotics"] or ""
    if _ROUNDED.search(growth):
        growth += ", with the constants rounded"
    entry = {
        "brief": _brief(row),
        "formula": closed and formulas.to_html(closed),
        "polynomial": formulas.to_html(polynomial) if record["branch"] or not closed else None,
        "text": closed or polynomial,
        "branch": ", ".join(map(str, record["branch"] or ())),
        "rate": formulas.to_html(rate) if "**" in rate else None,
        "recurrence": record["recurrence"],
        "asymptotics": growth,
        "closed": row.closed_form,
        **_continuation(row),
    }
    function = formulas.rational_function(polynomial)
    terms = record["terms"]
    if function is not None and list(islice(function.terms(), len(terms))) == terms:
        found = recurrence(function)
        entry["recurrence"] = str(found)
        entry["weights"] = [["1"], *([str(-weight)] for weight in found.coefficients)]
        entry["start"] = list(map(str, found.initial_terms))
        if function.order <= _LARGEST_ORDER:
            with suppress(NoAnswerError, StopIteration):
                entry["asymptotics"] = written_leading_terms(function, "text")
    elif record["recurrence"] and not row.recurrence:  # A function of high degree has none stored.
        beginning = max(terms, record["branch"] or [], key=len)
        if (sequence := formulas.algebraic_terms(polynomial, beginning)) is not None:
            entry["weights"] = [[str(c) for c in weight.coeffs()] for weight in sequence.weights]
            entry["start"] = list(
                map(str, sequence.beginning(len(sequence.first) + len(sequence.weights)))
            )
            entry["hidden"] = True  # This need not be the recurrence that is shown.
    return {key: value for key, value in entry.items() if value}


def _proof(record: Record) -> str:
    """The proof in words. A record may name a method that this release does not know."""
    kind = record["proof"]
    if kind is None:
        return ""
    image = record["symmetry"] if record["symmetry"] in SYMMETRIES else "identity"
    whose = "the class" if image == "identity" else f"the {image} of the class"
    sizes = [_counted(record[f"{noun}s"], noun) for noun in ("state", "counter")]
    size = f", with {' and '.join(filter(None, sizes))}" if any(sizes) else ""
    if kind == "automaton":
        words = f"The minimal {record['method']} automaton of {whose}{size}."
    elif kind in ("counter automaton", "grammar"):
        words = f"A {kind} of {whose}{size}."
    else:
        words = f"{'An' if record['method'].startswith('a') else 'A'} {record['method']}."
    if record["induction"]:
        what = "recurrence is" if record["exponential_generating_function"] else "formulas are"
        words += f" The {what} proved by induction on it."
    elif record["exponential_generating_function"]:
        words += " The function is proved by substitution in its equations."
    return words


def _counted(number: int | None, noun: str) -> str:
    if number is None:
        return ""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def _command(record: Record) -> str:
    """The one that prints the proof, or else what to try next."""
    basis, family, search = record["basis"], record["family"], record["search_seconds"]
    if record["proof"] is None:
        return command_line("guess", basis, family)
    # Without a time limit `prove` makes a full search for a proof, but a brief one for a formula.
    usual_work = BRIEF_SEARCH if has_formula(record) else FULL_SEARCH
    if record["proof"] != "automaton" and search * WORK_PER_SECOND > usual_work:
        seconds = max(_LEAST_SECONDS_TO_PROVE, _ALLOWANCE_FOR_A_SLOW_MACHINE * search)
        return command_line("prove", basis, family, "--timeout", f"{seconds:.0f}")
    return command_line("prove", basis, family)
