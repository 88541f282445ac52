"""The parts of an article that do not depend on the method: its theorem, definitions and terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from cayley_tilings.drawing import latex
from cayley_tilings.errors import NoAnswerError
from cayley_tilings.patterns.basis import Basis, latex_class
from cayley_tilings.patterns.family import FAMILIES, Family, base_of
from cayley_tilings.patterns.mesh import MeshPattern
from cayley_tilings.patterns.notation import latex_pattern
from cayley_tilings.patterns.words import is_mesh
from cayley_tilings.proving.document import Block, Figure, Formula, Heading, Paragraph
from cayley_tilings.proving.pictures import for_print
from cayley_tilings.proving.theorem import Argument, Function, Theorem
from cayley_tilings.series.algebraic.function import written_polynomial
from cayley_tilings.series.formulas import function_recurrence, linear
from cayley_tilings.series.formulas.asymptotics import written_leading_terms
from cayley_tilings.series.formulas.factorial_asymptotics import (
    ExponentialFormula,
    written_factorial_terms,
)
from cayley_tilings.series.formulas.hypergeometric import hypergeometric_form
from cayley_tilings.series.formulas.polynomial_recurrence import PolynomialRecurrence
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction

TERMS = 16
BY_ANALYSIS = "by exact algebra and by singularity analysis with rigorous error bounds"
_WIDEST_NAME = 170
_LONGEST_CONSEQUENCE = 700
_LARGEST_ORDER_SOLVED = 8
_MOST_MESHES_DRAWN = 6
_STYLES: tuple[Style, ...] = ("latex", "text")
_EXPONENTIAL = r"exponential generating function $y(x) = \sum a_n x^n/n!$"
_SERIES = r"\sum_{n \ge 0} a_n x^n"

_CONTAINMENT = (
    "A *pattern* is a word, of which only the order of the entries matters. An *occurrence* of it "
    "in another word is a subsequence whose entries compare with each other as those of the "
    "pattern do, equal entries included. A word *avoids* a pattern that has no occurrence in it, "
    "and otherwise *contains* it."
)
_VINCULAR = (
    " In a pattern such as ${}$, the entries that are marked together must be neighbours in the "
    "word."
)
_MESH = (
    " A *mesh pattern* is a pattern with a set of shaded cells (column, row), in which no other "
    "entry of the word may lie. Column $j$ is the gap after the first $j$ entries of the "
    "occurrence. Row $2k - 1$ is its $k$-th least value, and the even rows, from 0, lie below, "
    "between and above those values. We write $i..j$ for all of $i$ to $j$."
)


def name(basis: Basis, family: Family) -> str | None:
    """The class in LaTeX, unless its basis is too long to stand in a sentence."""
    written = latex_class(basis, base_of(family))
    return written if latex.width(written) <= _WIDEST_NAME else None


def patterns(basis: Basis, family: Family) -> str:
    written = [f"${latex_pattern(pattern, base_of(family))}$" for pattern in basis]
    *others, last = written or ["no pattern"]
    return f"{', '.join(others)} and {last}" if others else last


def theorem(proved: Theorem, argument: Argument) -> Iterator[Block]:
    """With no formula to state, it says that the argument determines the terms."""
    basis, family, function = proved.basis, proved.family, proved.function
    avoiding = f" that avoid {patterns(basis, family)}" if basis else ""
    start = f"Let $a_n$ be the number of {FAMILIES[family].plural} of size $n${avoiding}."
    if function is not None:
        yield from _function(start, function)
        if recurrence := induced_recurrence(proved):
            yield from _recurrence("Moreover,", recurrence)
    elif recurrence := induced_recurrence(proved):
        yield from _recurrence(f"{start} Then", recurrence, "Theorem")
        if proved.exponential_function:
            yield Paragraph(f"The {_EXPONENTIAL} is given by")
            yield in_y(proved.exponential_function)
    elif proved.exponential_function:
        yield Paragraph(f"{start} Then the {_EXPONENTIAL} is given by", "Theorem")
        yield in_y(proved.exponential_function)
    else:
        claim = f"These numbers are determined by {argument.description}, described below."
        if argument.has_equations:
            claim = (
                "Their generating function is determined by the equations of "
                f"{argument.description}, described below, and $a_n$ can be computed in time "
                "polynomial in $n$."
            )
        yield Paragraph(f"{start} {claim}", "Theorem")
        yield Paragraph("No closed form or recurrence is claimed: the program proved none.")


def definitions(basis: Basis, family: Family) -> Iterator[Block]:
    yield from containment(basis, family)
    called = f" ${written}$" if (written := name(basis, family)) else ""
    yield Paragraph(
        f"The patterns of the theorem are the *basis*. The {FAMILIES[family].plural} that avoid "
        f"them all are the *members* of the *class*{called}."
    )


def containment(basis: Basis, family: Family) -> Iterator[Block]:
    """The definitions of the family, and of the kinds of pattern that a basis has."""
    shaded = [pattern for pattern in basis if isinstance(pattern, MeshPattern)]
    is_underlined = any("underline" in latex_pattern(pattern) for pattern in shaded)
    yield Heading("Definitions")
    yield Paragraph(f"{FAMILIES[family].definition} We think of entries as points in the plane.")
    vincular = _VINCULAR.format(
        r"0\underline{12}" if FAMILIES[family].skips_values else r"1\underline{23}"
    )
    meshes = list(filter(is_mesh, shaded))
    text = _CONTAINMENT
    if is_underlined:
        text += vincular
    if meshes:
        text += _MESH
    yield Paragraph(text)
    for mesh in meshes if len(meshes) <= _MOST_MESHES_DRAWN else ():
        if picture := for_print(mesh._picture(), len(mesh)):
            caption = f"The mesh pattern ${latex_pattern(mesh, base_of(family))}$."
            if any(row % 2 for _, row in mesh.cells):
                caption += " A dark band is a shaded cell in the row of a value."
            yield Figure([Paragraph(caption)], picture)


def first_terms(terms: Iterable[int]) -> Iterator[Block]:
    written = ", ".join(f"${latex.number(term)}$" for term in islice(terms, TERMS))
    yield Paragraph(f"From $n = 0$ to ${TERMS - 1}$, the numbers $a_n$ are {written}.", ragged=True)


def _function(start: str, function: Function) -> Iterator[Block]:
    written, text = function.written("latex"), function.written("text")
    if isinstance(function, RationalFunction):
        yield Paragraph(f"{start} Then", "Theorem")
        yield Formula(f"{_SERIES} = {written}", f"sum of a(n) x^n = {text}")
        return
    start += r" Then the generating function $F(x) = \sum a_n x^n$ is"
    if written:
        yield Paragraph(start, "Theorem")
        yield Formula(f"F(x) = {written}", f"F(x) = {text}")
        yield Paragraph("and is a root of the irreducible equation")
    else:
        beginning = function.written_beginning("latex")
        yield Paragraph(
            rf"{start} the only power series that begins ${beginning} + \cdots$ and is a root of "
            "the irreducible equation",
            "Theorem",
        )
    yield Formula(*(f"{written_polynomial(function, style)} = 0" for style in ("latex", "text")))


def in_y(function: ExponentialFormula) -> Formula:
    return Formula(*(function.statement(style).replace("E", "y") for style in _STYLES))


def induced_recurrence(proved: Theorem) -> PolynomialRecurrence | None:
    if proved.induction is None:
        return None
    return function_recurrence.written_recurrence(proved.induction.sequence)


def initial_values(terms: Sequence[int]) -> str:
    """Words that go before a recurrence."""
    values = [f"$a_{{{n}}} = {latex.number(term)}$" for n, term in enumerate(terms)]
    return f"{', '.join(values)}, and" if values else ""


def _recurrence(
    opening: str, recurrence: linear.Recurrence | PolynomialRecurrence, lead: str = ""
) -> list[Block]:
    text = f"{opening} {initial_values(recurrence.initial_terms)}".strip()
    return [Paragraph(text, lead), Formula(recurrence.latex(), str(recurrence))]


def corollary(proved: Theorem) -> list[Block]:
    """The consequences that are short enough to be of use in print."""
    function = proved.function
    blocks: list[Block] = []
    if function and function_recurrence.has_a_short_recurrence(function):
        recurrence = function_recurrence.recurrence(function)
        is_new = recurrence != induced_recurrence(proved)
        if is_new and len(recurrence.latex()) <= _LONGEST_CONSEQUENCE:
            blocks += _recurrence("It follows that", recurrence, "Corollary")
    closed = _closed_form(proved)
    exact = closed and Formula(closed.latex(), str(closed).replace("**", "^"))
    for opening, formula in ("In closed form,", exact), ("Asymptotically,", growth(proved)):
        if formula and len(formula.latex) <= _LONGEST_CONSEQUENCE:
            blocks += [Paragraph(opening, "" if blocks else "Corollary"), formula]
    return blocks


def growth(proved: Theorem) -> Formula | None:
    """The leading term of the numbers, if one is proved."""
    function = proved.function
    with suppress(NoAnswerError):
        if function and (not isinstance(function, RationalFunction) or function.order):
            return Formula(*(written_leading_terms(function, s) for s in _STYLES))
        if exponential := proved.exponential_function:
            return Formula(*(written_factorial_terms(exponential, s) for s in _STYLES))
    return None


def _closed_form(proved: Theorem) -> linear.ClosedForm | None:
    function = proved.function
    if isinstance(function, RationalFunction):
        return linear.closed_form(function) if 0 < function.order <= _LARGEST_ORDER_SOLVED else None
    sequence = proved.induction.sequence if proved.induction else function
    return None if sequence is None else hypergeometric_form(sequence)
