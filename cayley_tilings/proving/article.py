"""The article of a class: which sections it has, and what it says of its own checking."""

from __future__ import annotations

import math
import shlex
from collections.abc import Iterable, Iterator

from cayley_tilings import __version__
from cayley_tilings.patterns.basis import written_basis
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.proving import of_recurrences, statement
from cayley_tilings.proving.document import Block, Document, Heading, Paragraph
from cayley_tilings.proving.theorem import Argument, Command, Theorem
from cayley_tilings.support.budget import seconds_left

_LONGEST_BASIS_IN_A_COMMAND = 200
_PAPER = (
    "[1] Christian Bean, Paul C. Bell and Abigail Ollson, *The insertion encoding of Cayley "
    "permutations*, arXiv:2505.08480."
)


def article(theorem: Theorem, argument: Argument, terms: Iterable[int]) -> Document:
    basis, family = theorem.basis, theorem.family
    name = statement.name(basis, family)
    title = f"The enumeration of {f'${name}$' if name else 'a class'}"
    if not FAMILIES[family].is_unrestricted or not name:
        title += f" {'in' if name else 'of'} {FAMILIES[family].plural}"
    corollary = statement.corollary(theorem)
    proof = list(argument.blocks)
    if theorem.induction and not argument.induces:
        proof += of_recurrences.sections(theorem, None, "parameters")
    blocks = [
        *statement.theorem(theorem, argument),
        *corollary,
        Paragraph(
            f"The proof uses {argument.description}. It is computer assisted: each step that is a "
            "machine computation is credited to *the program*, and the last section says how to "
            "repeat them."
        ),
        *statement.definitions(basis, family),
        *proof,
        *statement.first_terms(terms),
        *_checking(theorem, argument, bool(corollary)),
    ]
    return Document(title, f"Written by cayley-tilings {__version__}", blocks)


def _checking(theorem: Theorem, argument: Argument, has_corollary: bool) -> Iterator[Block]:
    basis, family = theorem.basis, theorem.family
    yield Heading("Checking the computations")
    text = f"The program is cayley-tilings, version {__version__}. It proved the theorem in exact "
    text += f"arithmetic, and wrote this article, by {_typed(Command('prove', basis), family)}"
    text += " with a time limit." if seconds_left() < math.inf else "."
    if has_corollary:
        text += (
            " It derived the corollary from the theorem, by exact algebra and by singularity "
            "analysis with rigorous error bounds."
        )
    yield Paragraph(text)
    if argument.printout:
        what, command = argument.printout
        yield Paragraph(f"This command prints {what}:")
        yield Paragraph(_typed(command, family), ragged=True)
    if argument.certified:
        yield Paragraph(argument.certified)
        command = Command("prove", basis, ("--certificate", "c.json"))
        yield Paragraph(_typed(command, family), ragged=True)
        yield Paragraph("`cayley-tilings verify c.json`", ragged=True)
    else:
        yield Paragraph(
            "There is no certificate for a proof of this kind, so its computations have not been "
            "checked by a second program."
        )
    yield Paragraph(_PAPER, "Reference")


def _typed(command: Command, family: Family) -> str:
    name, basis, options = command
    patterns = ",".join(written_basis(basis, family)) or "Av()"
    typed = patterns if len(patterns) <= _LONGEST_BASIS_IN_A_COMMAND else "BASIS"
    chosen = ["--family", family] if not FAMILIES[family].is_unrestricted else []
    return f"`{shlex.join(['cayley-tilings', name, typed, *chosen, *options])}`"
