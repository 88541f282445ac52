"""The article of a class: which sections it has, and what it says of its own checking."""

from __future__ import annotations

import math
import shlex
from collections.abc import Iterator
from typing import NamedTuple

from cayley_tilings import __version__, checker
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.patterns.basis import Basis, written_basis
from cayley_tilings.patterns.family import PLURALS, Family
from cayley_tilings.proving import of_automata, of_recurrences, statement
from cayley_tilings.proving.certificate import is_covered
from cayley_tilings.proving.document import Block, Document, Heading, Paragraph
from cayley_tilings.proving.findings import Findings
from cayley_tilings.support.budget import seconds_left

_LONGEST_BASIS_IN_A_COMMAND = 200
_PAPER = (
    "[1] Christian Bean, Paul C. Bell and Abigail Ollson, *The insertion encoding of Cayley "
    "permutations*, arXiv:2505.08480."
)


class _Argument(NamedTuple):
    """`listing` is the command that prints such a proof in full."""

    description: str
    blocks: list[Block]
    listing: str


def article(found: Findings) -> Document:
    basis, family = found.counting.basis, found.counting.family
    argument = _by_rules(found) if found.method is found.counting.search else _by_automaton(found)
    name = statement.name(basis, family)
    title = f"The enumeration of {f'${name}$' if name else 'a class'}"
    if family != "cayley" or not name:
        title += f" {'in' if name else 'of'} {PLURALS[family]}"
    corollary = statement.corollary(found.function) if found.function else []
    blocks = [
        *statement.theorem(found, argument.description),
        *corollary,
        Paragraph(
            f"The proof uses {argument.description}. It is computer assisted: each step that is a "
            "machine computation is credited to *the program*, and the last section says how to "
            "repeat them."
        ),
        *statement.definitions(basis, family),
        *argument.blocks,
        *statement.first_terms(found),
        *_checking(found, argument, bool(corollary)),
    ]
    return Document(title, f"Written by cayley-tilings {__version__}", blocks)


def _by_automaton(found: Findings) -> _Argument:
    assert found.method.proof is not None
    variant, table = found.method.proof
    machine: Automaton | CounterAutomaton
    if found.method is found.counting.automata:
        machine = Automaton(variant.basis, variant.family, variant.encoding, table)
        listing = _command(
            "automaton", variant.basis, variant.family, "--encoding", variant.encoding
        )
    else:
        machine = CounterAutomaton(variant, table)
        options = ["--counters", *["--encoding", "alphabet"] * (variant.encoding == "alphabet")]
        listing = _command("automaton", found.counting.basis, variant.family, *options)
    blocks, is_short = list(of_automata.sections(machine, variant)), of_automata.is_short(machine)
    if found.induced:
        named = machine if is_short and isinstance(machine, CounterAutomaton) else None
        blocks += of_recurrences.sections(found.induced, named)
    else:
        blocks += of_automata.equations_of(machine)
        blocks += of_automata.solution(machine) if found.function else ()
    return _Argument(of_automata.description(machine), blocks, listing)


def _by_rules(found: Findings) -> _Argument:
    from cayley_tilings.proving import of_specifications

    counting = found.counting
    is_solved = found.function is not None and not found.induced
    rules = counting.search.specification() if is_solved else counting.search.proof
    assert rules is not None
    blocks = list(of_specifications.sections(rules, counting.family))
    if found.induced:
        blocks += of_recurrences.sections(found.induced, None)
    elif is_solved:
        blocks += of_specifications.solution(rules)
    listing = _command("spec", counting.basis, counting.family)
    return _Argument(of_specifications.description(rules), blocks, listing)


def _checking(found: Findings, argument: _Argument, has_corollary: bool) -> Iterator[Block]:
    basis, family = found.counting.basis, found.counting.family
    yield Heading("Checking the computations")
    text = f"The program is cayley-tilings, version {__version__}. It proved the theorem in exact "
    text += f"arithmetic, and wrote this article, by {_command('prove', basis, family)}"
    text += " with a time limit." if seconds_left() < math.inf else "."
    if has_corollary:
        text += (
            " It derived the corollary from the function, by exact algebra and by singularity "
            "analysis with rigorous error bounds."
        )
    yield Paragraph(text)
    is_rules = found.method is found.counting.search
    what = "a specification of the class, with every tiling" if is_rules else "the whole automaton"
    yield Paragraph(f"This command prints {what}:")
    yield Paragraph(argument.listing, ragged=True)
    encoding = None if is_rules or not found.method.proof else found.method.proof[0].encoding
    if is_covered(basis, family) and encoding in checker.KINDS:
        yield Paragraph(
            "The first command below writes a *certificate*, with every state and move. The second "
            "checks it with a short program that shares no code with the one that found the "
            "proof. It shows from the definitions that the automaton is that of the class, for "
            "all sizes, and recomputes the first terms."
            + (
                " It also proves the generating function."
                if found.method is found.counting.automata
                else " It does not prove the formulas." * bool(found.function or found.induced)
            )
        )
        yield Paragraph(_command("prove", basis, family, "--certificate", "c.json"), ragged=True)
        yield Paragraph("`cayley-tilings verify c.json`", ragged=True)
    else:
        yield Paragraph(
            "There is no certificate for a proof of this kind, so its computations have not been "
            "checked by a second program."
        )
    yield Paragraph(_PAPER, "Reference")


def _command(name: str, basis: Basis, family: Family, *options: str) -> str:
    patterns = ",".join(written_basis(basis, family)) or "Av()"
    typed = patterns if len(patterns) <= _LONGEST_BASIS_IN_A_COMMAND else "BASIS"
    chosen = ["--family", family] * (family != "cayley")
    return f"`{shlex.join(['cayley-tilings', name, typed, *chosen, *options])}`"
