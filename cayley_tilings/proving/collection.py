"""One article for many classes: what they share is said once, and then each has its own theorem."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from cayley_tilings import __version__
from cayley_tilings.drawing import latex
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.family import FAMILIES, Family, base_of
from cayley_tilings.patterns.notation import latex_pattern
from cayley_tilings.proving import article, pictures, statement
from cayley_tilings.proving.document import (
    Background,
    Block,
    Cell,
    Document,
    Figure,
    Formula,
    Heading,
    Paragraph,
    Table,
)
from cayley_tilings.proving.theorem import Argument, Command, Theorem
from cayley_tilings.series.algebraic.function import written_polynomial
from cayley_tilings.series.rational.function import RationalFunction

_COLUMNS = (
    ("No.", 0.04),
    ("Basis", 0.12),
    ("Formula, and terms from $a_0$", 0.61),
    ("Growth", 0.12),
)
_TERMS_IN_THE_TABLE, _BASES_IN_A_ROW, _LONGEST_IN_THE_TABLE = 9, 8, 500
_BETWEEN_SENTENCES = re.compile(r"(?<=\.) (?=[A-Z])")


class Entry(NamedTuple):
    """A class with its first terms, and any theorem and proof. A `remark` says what it lacks."""

    basis: Basis
    terms: Sequence[int]
    proved: tuple[Theorem, Argument] | None = None
    remark: str = ""
    equivalent: Basis | None = None
    """Another class with the same terms, if that is proved but does not follow from formulas."""
    citation: str = ""
    """Of a theorem on which that rests."""


class Group(NamedTuple):
    """A proved Wilf class with its number, or else a single class."""

    number: int | None
    entries: Sequence[Entry]


def collection(groups: Sequence[Group], family: Family, notes: Sequence[str] = ()) -> Document:
    """`notes` are sentences on how the classes were searched."""
    entries = [entry for group in groups for entry in group.entries]
    plural = FAMILIES[family].plural
    topics: dict[str, list[Block]] = {}
    proofs = [block for entry in entries for block in _subsection(entry, family, topics)]
    if pictures.TOPIC in topics:
        topics[pictures.TOPIC] += pictures.signs(b for b in proofs if isinstance(b, Figure))
    patterns = tuple(dict.fromkeys(pattern for entry in entries for pattern in entry.basis))
    blocks: list[Block] = [
        Paragraph(" ".join([_abstract(groups, plural), *notes])),
        *statement.containment(patterns, family),
        Paragraph(
            f"A *basis* is a set of patterns. The {plural} that avoid them all are the *members* "
            r"of its *class*, which we write as $\mathrm{Av}$ of the basis. For each class, $a_n$ "
            "is its number of members of size $n$. Classes with the same numbers for all $n$ form "
            "a *Wilf class*."
        ),
        Heading("The results"),
        *_results(groups, family),
    ]
    if proofs:
        blocks.append(Heading("The methods"))
        for topic, shared in topics.items():
            blocks += [Heading(topic, 2), *shared]
        blocks += [Heading("The theorems"), *proofs, *_checking(entries, family)]
    title = f"The enumeration of {_counted(len(entries), 'class')} of {plural}"
    return Document(title, article.AUTHOR, blocks)


def _abstract(groups: Sequence[Group], plural: str) -> str:
    entries = [entry for group in groups for entry in group.entries]
    theorems = [entry.proved[0] for entry in entries if entry.proved]
    solved = sum(theorem.has_a_formula for theorem in theorems)
    text = f"We count the {plural} in {_counted(len(entries), 'class')}."
    if solved:
        text += f" We prove a formula for {'each' if solved == len(entries) else solved} of them."
    if wilf_classes := sum(group.number is not None for group in groups):
        text += f" That gives {_counted(wilf_classes, 'Wilf class')}."
    if len(theorems) > solved:
        text += f" For {len(theorems) - solved} we prove only a way to compute the numbers."
    if len(entries) > len(theorems):
        text += f" For {len(entries) - len(theorems)} we have no proof, and only list some terms."
    return f"{text} The proofs are computer assisted: {article.ASSISTED}" if theorems else text


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 'es'}"


def _results(groups: Sequence[Group], family: Family) -> Iterator[Block]:
    theorems = [entry.proved[0] for group in groups for entry in group.entries if entry.proved]
    text = r"In the table, $F$ is the generating function $\sum a_n x^n$."
    if any(theorem.exponential_function for theorem in theorems):
        text += r" The exponential one is $y = \sum a_n x^n/n!$."
    text += (
        " Where an equation or a recurrence stands for a formula, the theorem says which solution "
        "is meant. The *growth* is the limit superior of $a_n^{1/n}$, where we have proved it, and "
        "a decimal is rounded. Each number stands for a Wilf class: the theorems give its classes "
        "the same sequence, and classes with different numbers have different sequences."
    )
    if any(group.number is None for group in groups):
        text += " Nothing of the kind is claimed for a class without a number."
    yield Paragraph(text)
    rows: list[list[Cell]] = []
    for number, entries in groups:
        first, label = entries[0], [Paragraph(str(number or ""))]
        written = ";\n".join(_basis(entry.basis, family) for entry in entries)
        bases = list(map(Paragraph, written.splitlines()))
        terms = (f"${latex.number(term, 150)}$" for term in first.terms[:_TERMS_IN_THE_TABLE])
        formula = [*_formula(first), Paragraph(", ".join(terms))]
        if first.equivalent is not None:
            other = _name(first.equivalent, family)
            known = f"The survey proves, apart from this article, that {other} has the same terms."
            if first.citation:
                known += f" It uses {first.citation}."
            formula.append(Paragraph(known))
        rows.append([label, bases[:_BASES_IN_A_ROW], formula, [Paragraph(_growth(first))]])
        for at in range(_BASES_IN_A_ROW, len(bases), _BASES_IN_A_ROW):
            rows.append([label, bases[at : at + _BASES_IN_A_ROW], [Paragraph("The same.")], []])
    yield Table(_COLUMNS, rows)


def _basis(basis: Basis, family: Family) -> str:
    """A line may end between its patterns, and between the cells of a mesh pattern."""
    written = (latex_pattern(pattern, base_of(family)) for pattern in basis)
    breakable = (pattern.replace(",", r",\allowbreak ") for pattern in written)
    return ", ".join(f"${pattern}$" for pattern in breakable) or "empty"


def _formula(entry: Entry) -> Cell:
    if entry.proved is None:
        return [Paragraph(f"No proof: {entry.remark}.")]
    theorem, argument = entry.proved
    if function := theorem.function:
        closed = function.written("latex")
        written = f"F = {closed}" if closed else f"{written_polynomial(function, 'latex')} = 0"
    elif theorem.exponential_function:
        written = statement.in_y(theorem.exponential_function).latex
    elif recurrence := statement.induced_recurrence(theorem):
        written = recurrence.latex()
    else:
        return [Paragraph(f"No formula; counted by {argument.description}.")]
    if len(written) > _LONGEST_IN_THE_TABLE:
        return [Paragraph("The formula is long; see the theorem.")]
    factorial = _factorial_growth(theorem)
    return [Formula(written), factorial] if factorial else [Formula(written)]


def _factorial_growth(theorem: Theorem) -> Formula | None:
    """The leading term of a class that grows faster than any exponential, if it is short."""
    term = None if theorem.function else statement.growth(theorem)
    return term if term and "n!" in term.latex and len(term.latex) < _LONGEST_IN_THE_TABLE else None


def _growth(entry: Entry) -> str:
    if entry.proved is None:
        return ""
    theorem = entry.proved[0]
    if theorem.function is None:
        return r"$\infty$" if _factorial_growth(theorem) else ""
    if isinstance(theorem.function, RationalFunction) and not theorem.function.order:
        return "$0$"
    rate = theorem.function.growth_rate()
    return f"${float(rate):.0f}$" if rate.polynomial.degree() == 1 else f"${float(rate):.5f}$"


def _subsection(entry: Entry, family: Family, topics: dict[str, list[Block]]) -> list[Block]:
    """The theorem and proof of one class. Its backgrounds are added to `topics`."""
    if entry.proved is None:
        return []
    theorem, argument = entry.proved
    own: list[Block] = []
    used = []
    for block in article.whole_proof(theorem, argument):
        if isinstance(block, Background):
            used.append(f"*{block.topic}*")
            _add(block.blocks, topics.setdefault(block.topic, []))
        elif not isinstance(block, Heading):
            own.append(block)
    opening = f"We use {argument.description}."
    if used:
        opening = f"We use the methods under {_listed(list(dict.fromkeys(used)))}."
    return [
        Heading(_name(entry.basis, family), 2),
        *statement.theorem(theorem, argument),
        *([Paragraph(f"{entry.remark}.")] if entry.remark else []),
        *statement.corollary(theorem),
        Paragraph(opening, "Proof"),
        *own,
    ]


def _name(basis: Basis, family: Family) -> str:
    name = statement.name(basis, family)
    return f"${name}$" if name else f"$\\mathrm{{Av}}$({_basis(basis, family)})"


def _listed(items: Sequence[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _add(blocks: Iterable[Block], known: list[Block]) -> None:
    """Add to a section what it does not say yet. Paragraphs that begin with the same sentence are
    forms of one paragraph, and are joined. Legends are left out, as one is made for all."""
    at = 0
    for block in blocks:
        if isinstance(block, Figure):
            continue
        same = next((i for i, old in enumerate(known) if _opening(old) == _opening(block)), None)
        if same is None:
            at = at or len(known)
            known.insert(at, block)
        else:
            at, old = same, known[same]
            if isinstance(old, Paragraph) and isinstance(block, Paragraph):
                known[at] = old._replace(text=_joined(old.text, block.text))
        at += 1


def _opening(block: Block) -> object:
    return _BETWEEN_SENTENCES.split(block.text)[0] if isinstance(block, Paragraph) else block


def _joined(old: str, new: str) -> str:
    """Each new sentence goes after the one that it followed.

    >>> _joined("A. B. D.", "A. C. D. E.")
    'A. C. B. D. E.'
    """
    sentences, at = _BETWEEN_SENTENCES.split(old), 0
    for sentence in _BETWEEN_SENTENCES.split(new):
        if sentence not in sentences:
            sentences.insert(at, sentence)
        at = sentences.index(sentence) + 1
    return " ".join(sentences)


def _checking(entries: Sequence[Entry], family: Family) -> Iterator[Block]:
    proved = [entry.proved for entry in entries if entry.proved]
    certified = [pair for pair in proved if pair[1].certified]
    theorem, _ = max(certified or proved, key=lambda pair: pair[0].has_a_formula)
    command = Command("prove", theorem.basis)
    yield article.CHECKING
    yield Paragraph(
        f"The program is cayley-tilings, version {__version__}. It proved the theorems in exact "
        "arithmetic, and wrote this article from the results of a survey, by "
        "`cayley-tilings report RESULTS --article FILE`. It derived the corollaries and the growth "
        f"from the theorems, {statement.BY_ANALYSIS}. A command such as "
        f"{article.typed(command, family)} writes the article of one class, and says how to print "
        "what is too long for it.",
        ragged=True,
    )
    if certified:
        text = reduce(_joined, dict.fromkeys(str(argument.certified) for _, argument in certified))
        yield Paragraph(
            f"{text} Neither the corollaries nor the growth are checked. The same commands serve "
            "for the other bases."
        )
        is_strict = theorem.has_a_formula and not any(argument.cites for _, argument in certified)
        yield from article.verifying(command, family, strict=is_strict)
    if not certified:
        yield Paragraph(
            "There is no certificate for proofs of these kinds, so their computations have not "
            "been checked by a second program."
        )
    elif others := [one for one, its in proved if not its.certified]:
        names = [_name(one.basis, family) for one in others]
        yield Paragraph(f"There is no certificate for the proofs of {_listed(names)}.")
    yield article.REFERENCE
