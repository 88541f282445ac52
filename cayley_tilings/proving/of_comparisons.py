"""The article which proves that two classes have the same terms, or the same distributions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cayley_tilings import __version__
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.states.letter_statistics import VARIABLES
from cayley_tilings.patterns.basis import Basis, written_basis
from cayley_tilings.patterns.equivalences import Chain, Names
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.proving import of_theorems, statement
from cayley_tilings.proving.article import AUTHOR, CHECKING, REFERENCE, typed
from cayley_tilings.proving.document import Block, Document, Formula, Heading, Paragraph, in_place
from cayley_tilings.proving.theorem import Argument, Command, Theorem
from cayley_tilings.series.algebraic.marked import Marked, MarkedFunction
from cayley_tilings.series.notation import Style

_ORDINALS = "first", "second"
_STYLES: tuple[Style, ...] = ("latex", "text")
_LONGEST_FUNCTION = 4000
_MOST_STATES_LISTED = 80
_SAME_FUNCTION = "The two theorems state the same {}, so the classes have the same terms."
_SAME_RECURRENCE = (
    "Each theorem gives a linear recurrence with polynomial coefficients; an algebraic function "
    "gives one through its differential equation. The program divided their operators with "
    "remainder, in exact arithmetic, and so showed that the terms of one class satisfy the "
    "recurrence of the other from some size on, beyond every root of its leading coefficient. It "
    "compared the terms before that size one by one. So the classes have the same terms."
)
_ALIKE = (
    "Forget the letters{}. The program put the states of both automata into blocks, and checked "
    "the following for any two states of a block. They have equally many counters, and both accept "
    "or neither does. For all values of the counters, they have equally many moves into each block "
    "with each tuple of new values, among the moves that insert a point and among any that do not. "
    "By induction on the number of moves, equally many words of each length finish from the two. "
    "The two starts are in one block, and the theorem follows."
)
_MARKED = (
    "Let {variables} mark the size and then {statistics}. For each class the program put these "
    "variables into the equations of an automaton of that class, and solved "
    "them in exact arithmetic. The result is the same for both"
)


class Party(NamedTuple):
    """One of the two classes, and the steps that lead from it to the one that is counted."""

    basis: Basis
    family: Family
    chain: Chain


Parties = tuple[Party, Party]


def article(parties: Parties, names: Names, proof: Sequence[Block], is_named: bool) -> Document:
    """`proof` shows that the classes at the ends of the two chains count alike."""
    one, other = parties
    sizes = [
        f"{FAMILIES[family].plural} of size $n$"
        + (f" that avoid {statement.patterns(basis, family)}" if basis else "")
        for basis, family, _ in parties
    ]
    claim = f"For every $n$, there are as many {sizes[0]} as {sizes[1]}"
    if names:
        joint = "each value of" if len(names) == 1 else "any given values of"
        claim += f", with {joint} {_listed(names) if is_named else 'any statistic'}"
    blocks = [
        Paragraph(f"{claim}.", "Theorem"),
        *statement.containment((*one.basis, *other.basis), one.family),
        *([Paragraph(FAMILIES[other.family].definition)] if other.family != one.family else []),
        Paragraph(
            "A list of patterns is a *basis*. The words of a family that avoid them all are the "
            "*members* of its *class*, and their numbers by size are its *terms*."
        ),
        *_steps(parties, names),
        *proof,
        *_checking(parties, names if is_named else ()),
    ]
    title = "An equidistribution" if names else "A Wilf equivalence"
    mine, theirs = (statement.name(basis, family) for basis, family, _ in parties)
    if mine and theirs and one.family == other.family:
        title += f" of ${mine}$ and ${theirs}$"
    return Document(title, AUTHOR, list(in_place(blocks)))


def by_identity() -> list[Block]:
    return [Paragraph("So both sides count one and the same class, and the theorem follows.")]


def by_formulas(parts: Sequence[tuple[Theorem, Argument]], shared: str | None) -> Iterator[Block]:
    """`shared` names the function that both have. Without one, their recurrences are compared."""
    yield from _enumerations(parts)
    yield Heading("The comparison")
    yield Paragraph(_SAME_RECURRENCE if shared is None else _SAME_FUNCTION.format(shared))


def by_automata(
    parts: Sequence[tuple[Theorem, Argument]],
    machines: Sequence[tuple[CounterAutomaton, Sequence[int]]],
    by_values: bool,
) -> Iterator[Block]:
    """Each automaton comes with the block of each of its states."""
    yield from _enumerations(parts)
    yield Heading("The automata count alike")
    but = ", except for whether each brings a new value, which the moves below must also match"
    yield Paragraph(_ALIKE.format(but if by_values else ""))
    if sum(len(machine) for machine, _ in machines) > _MOST_STATES_LISTED:
        yield Paragraph("The blocks are too many to print.")
        return
    blocks: dict[int, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, (machine, block_of) in enumerate(machines):
        for state, name in enumerate(machine._state_names("_{{{}}}")):
            blocks[block_of[state]][side].append(f"${name}$" if name else "the end")
    listed = (f"{', '.join(mine)} with {', '.join(theirs)}" for mine, theirs in blocks.values())
    yield Paragraph(
        "These are the blocks, each with its states of the first automaton and then of the second: "
        f"{'; '.join(listed)}.",
        ragged=True,
    )


def by_marked_function(
    function: Marked, classes: Sequence[tuple[Basis, Family]], names: Names
) -> Iterator[Block]:
    variables = VARIABLES[: len(names) + 1]
    yield Heading("The generating functions")
    words = _MARKED.format(variables=f"${', '.join(variables)}$", statistics=_listed(names))
    left, written = f"F({', '.join(variables)})", function.written("latex")
    if written is None and isinstance(function, MarkedFunction):
        words += ": each is a root of the following irreducible equation, and the program compared "
        words += "enough first coefficients to single out one root"
        formula = Formula(*(f"{function.written_equation(s)} = 0" for s in _STYLES))
    else:
        formula = Formula(f"{left} = {written}", f"{left} = {function.written('text')}")
    if len(formula.latex) > _LONGEST_FUNCTION:
        yield Paragraph(f"{words}. The formula is too long to print.")
    else:
        yield from (Paragraph(f"{words}."), formula)
    yield Paragraph("The equations are not printed. These commands solve them again:")
    for basis, family in classes:
        command = Command("count", basis, ("--by", ",".join(names)))
        yield Paragraph(typed(command, family), ragged=True)


def _enumerations(parts: Sequence[tuple[Theorem, Argument]]) -> Iterator[Block]:
    for ordinal, (theorem, argument) in zip(_ORDINALS, parts, strict=True):
        yield Heading(f"The {ordinal} class")
        yield Paragraph(
            "Until the next class is named, or the two are compared, *the class*, its basis, its "
            "numbers $a_n$ and *the theorem* are those of the following statement."
        )
        yield from of_theorems.enumeration(theorem, argument)


def _steps(parties: Parties, names: Names) -> Iterator[Block]:
    one, other = parties
    if not one.chain and not other.chain:
        return
    yield Heading("Steps between classes")
    if one.family == other.family:
        yield from of_theorems.steps((*one.chain, *other.chain), one.family)
    else:
        for party in parties:
            yield from of_theorems.steps(party.chain, party.family)
    if names:
        text = "A symmetry turns each statistic into its mirror image."
        if any(step.citation for party in parties for step in party.chain):
            text += " The other bijections keep whatever depends only on the multiset of values."
        if any(step.allows_flat_steps for step in one.chain):
            text += " Repeating an entry in place changes none of the statistics of the theorem."
        yield Paragraph(f"{text} Taken together, the steps keep {_listed(names)}.")


def _checking(parties: Parties, names: Names) -> Iterator[Block]:
    one, other = parties
    options = ["--equals", ",".join(written_basis(other.basis, other.family)) or "Av()"]
    if other.family != one.family:
        options += ["--other-family", other.family]
    if names:
        options += ["--by", ",".join(names)]
    command = typed(Command("prove", one.basis, tuple(options)), one.family)
    yield CHECKING
    yield Paragraph(
        f"Each step that is a machine computation is credited to *the program*, which is "
        f"cayley-tilings, version {__version__}. A comparison has no certificate, so no second "
        "program has checked it. This command writes the article, if need be with a time limit:"
    )
    yield Paragraph(command, ragged=True)
    yield REFERENCE


def _listed(names: Names) -> str:
    *others, last = (f"`{name}`" for name in names)
    return f"the statistics {', '.join(others)} and {last}" if others else f"the statistic {last}"
