"""The article of a class: which sections it has, and what it says of its own checking."""

from __future__ import annotations

import math
import shlex
from collections.abc import Iterable, Iterator, Sequence

from cayley_tilings import __version__
from cayley_tilings.patterns.basis import written_basis
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.proving import of_recurrences, statement
from cayley_tilings.proving.document import Block, Document, Heading, Paragraph, in_place
from cayley_tilings.proving.theorem import Argument, Command, Theorem
from cayley_tilings.support.budget import seconds_left

AUTHOR = f"Written by cayley-tilings {__version__}"
CHECKING = Heading("Checking the computations")
ASSISTED = (
    "each step that is a machine computation is credited to *the program*, and the last section "
    "says how to repeat them."
)
REFERENCE = Paragraph(
    "[BBO] Christian Bean, Paul C. Bell and Abigail Ollson, *The insertion encoding of Cayley "
    "permutations*, arXiv:2505.08480.",
    "Reference",
)
_LONGEST_BASIS_IN_A_COMMAND = 200


def article(
    theorem: Theorem, argument: Argument, terms: Iterable[int], options: Sequence[str] = ()
) -> Document:
    """`options` are those with which `prove` chooses this proof."""
    basis, family = theorem.basis, theorem.family
    name = statement.name(basis, family)
    title = f"The enumeration of {f'${name}$' if name else 'a class'}"
    if not FAMILIES[family].is_unrestricted or not name:
        title += f" {'in' if name else 'of'} {FAMILIES[family].plural}"
    corollary = statement.corollary(theorem)
    blocks = [
        *statement.theorem(theorem, argument),
        *corollary,
        *statement.first_terms(terms),
        Paragraph(f"The proof uses {argument.description}. It is computer assisted: {ASSISTED}"),
        *statement.definitions(basis, family),
        *whole_proof(theorem, argument),
        *_checking(theorem, argument, bool(corollary), tuple(options)),
    ]
    return Document(title, AUTHOR, list(in_place(blocks)))


def whole_proof(theorem: Theorem, argument: Argument) -> list[Block]:
    """The argument, and any induction that it leaves to the article."""
    blocks = list(argument.blocks)
    if theorem.induction and not argument.induces:
        blocks += of_recurrences.sections(theorem, None, "parameters")
    return blocks


def verifying(command: Command, family: Family, strict: bool) -> Iterator[Paragraph]:
    """The two commands that write a certificate and check it."""
    writing = command._replace(options=(*command.options, "--certificate", "c.json"))
    yield Paragraph(typed(writing, family), ragged=True)
    yield Paragraph(f"`cayley-tilings verify {'--strict ' if strict else ''}c.json`", ragged=True)


def typed(command: Command, family: Family) -> str:
    name, basis, options = command
    patterns = ",".join(written_basis(basis, family)) or "Av()"
    shown = patterns if len(patterns) <= _LONGEST_BASIS_IN_A_COMMAND else "BASIS"
    chosen = ["--family", family] if not FAMILIES[family].is_unrestricted else []
    return f"`{shlex.join(['cayley-tilings', name, shown, *chosen, *options])}`"


def _checking(
    theorem: Theorem, argument: Argument, has_corollary: bool, options: tuple[str, ...]
) -> Iterator[Block]:
    family, command = theorem.family, Command("prove", theorem.basis, options)
    yield CHECKING
    text = f"The program is cayley-tilings, version {__version__}. It proved the theorem in exact "
    text += f"arithmetic, and wrote this article, by {typed(command, family)}"
    text += " with a time limit." if seconds_left() < math.inf else "."
    if "--specification" in options:
        text += " The file holds the rules, which came from a separate search. In Python they are "
        text += "passed as `proof(specification=rules)`."
    if has_corollary:
        text += f" It derived the corollary from the theorem, {statement.BY_ANALYSIS}."
    yield Paragraph(text)
    if argument.printout:
        what, printing = argument.printout
        yield Paragraph(f"This command prints {what}:")
        yield Paragraph(typed(printing, family), ragged=True)
    if argument.certified:
        unchecked = " It does not check the corollary." if has_corollary else ""
        yield Paragraph(argument.certified + unchecked)
        yield from verifying(command, family, strict=theorem.has_a_formula and not argument.cites)
    else:
        yield Paragraph(
            "The checker does not cover this proof, so its computations have not been "
            "checked by a second program."
        )
    yield REFERENCE
