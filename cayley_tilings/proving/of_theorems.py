"""The part of an article in which theorems lead from one class to another."""

from __future__ import annotations

from collections.abc import Iterator

from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.equivalences import (
    FLAT_STEPS,
    LONE_EXTREMES,
    MONOTONE_PREFIX,
    SYMMETRY,
    TWO_VALUED_PREFIX,
    Chain,
    Step,
)
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.notation import latex_pattern
from cayley_tilings.proving import statement
from cayley_tilings.proving.article import whole_proof
from cayley_tilings.proving.document import Background, Block, Heading, Paragraph
from cayley_tilings.proving.theorem import Argument, Theorem

_TOPIC = "Known equivalences"
_SYMMETRIES = {
    "reverse": "Reading each word backwards",
    "complement": "Turning the values of each word upside down",
    "reverse-complement": "Reading each word backwards and turning its values upside down",
}
_PREFIXES = (
    "Suppose that each pattern of a basis is either constant, or is one and the same prefix "
    "followed only by values that are larger than all of the prefix, if by any. Then the number of "
    "avoiders with any given multiset of values does not change if {}."
)
_LEMMAS = {
    MONOTONE_PREFIX: _PREFIXES.format(r"the prefix $12 \cdots k$ is exchanged with $k \cdots 21$"),
    TWO_VALUED_PREFIX: _PREFIXES.format(
        r"the prefix is $2 \cdots 212 \cdots 2$, and its 1 is moved to another place in it"
    ),
    LONE_EXTREMES: "Suppose that one pattern of a basis has one 1, one 3 and otherwise only 2s, "
    "and that any other is constant. Then the number of avoiders with any given multiset of values "
    "does not change if the entries of the first pattern are rearranged.",
}
_SEVERAL_PATTERNS = (
    " For one pattern this is a theorem of {}. It comes from a bijection between the fillings of "
    "any Ferrers board that avoid the two prefixes, which keeps every row sum. That serves for "
    "several patterns too: take the board of those cells of the plot that have the rest of some "
    "pattern above them and to their right. The entries outside it determine it, and stay as they "
    "are."
)
_CONSTANT_PATTERNS = " Whether a constant pattern occurs depends on the multiset alone."
_FLAT_STEPS = (
    "No pattern of {target} has two equal neighbours, so no occurrence uses two entries from one "
    "run of equal entries. Repeating an entry in place also keeps a word in its family, and so "
    "does undoing that. Hence each member of {target} comes from just one member of {source}, by "
    "repeating entries in place. If $G(x)$ is the generating function of the former and $H(x)$ "
    "that of the latter, then $G(x) = H(x/(1 - x))$, and so $H(x) = G(x/(1 + x))$."
)
_NOT_CHECKED = (
    " The certificate is for the related class, unless that is an equivalent one and an automaton "
    "of the class itself is found. It lists any steps that lead there, and says that they are not "
    "checked."
)


def argument(chain: Chain, lent: Theorem, original: Argument) -> Argument:
    """`lent` is the theorem of the class at the end of the chain, and `original` its proof."""
    name = named(lent.basis, lent.family)
    blocks = [
        Heading("A related class"),
        *steps(chain, lent.family),
        Paragraph(
            f"So it is enough to count {name}. In the rest of the proof, *the class*, its "
            "basis, its numbers $a_n$ and *the theorem* are those of the following statement."
        ),
        *enumeration(lent, original),
    ]
    return original._replace(
        description=f"the related class {name} and, for that, {original.description}",
        blocks=blocks,
        induces=True,
        cites=True,
        certified=original.certified and original.certified + _NOT_CHECKED,
    )


def enumeration(theorem: Theorem, proof: Argument) -> Iterator[Block]:
    """A theorem about one class with its proof, as a part of a longer article."""
    yield from statement.theorem(theorem, proof)
    yield from whole_proof(theorem, proof)


def steps(chain: Chain, family: Family) -> Iterator[Block]:
    """The published theorems that a chain uses, and then its steps."""
    for kind, citation in dict.fromkeys((step.kind, step.citation) for step in chain):
        if citation is not None:
            source = _SEVERAL_PATTERNS if kind != LONE_EXTREMES else " This is a theorem of {}."
            text = _LEMMAS[kind] + source.format(citation) + _CONSTANT_PATTERNS
            text += " The program relies on this, and does not prove it."
            yield Background(_TOPIC, [Paragraph(text, "Lemma")])
    for step in dict.fromkeys(chain):
        yield Paragraph(_worded(step, family))


def named(basis: Basis, family: Family) -> str:
    """A long basis is cut into several formulas, so that a line can end between them."""
    if written := statement.name(basis, family):
        return f"${written}$"
    return f"the class that avoids {statement.patterns(basis, family)}"


def _worded(step: Step, family: Family) -> str:
    source, target = named(step.source, family), named(step.basis, family)
    if step.kind == SYMMETRY:
        return f"{_SYMMETRIES[step.symmetry]} is a bijection from {source} to {target}."
    if step.kind == FLAT_STEPS:
        return _FLAT_STEPS.format(source=source, target=target)
    how = "By the lemma on patterns with one 1 and one 3"
    if step.kind != LONE_EXTREMES:
        old, new = map(latex_pattern, step.prefixes)
        how = f"By the lemma on prefixes, with ${old}$ made ${new}$"
    return f"{how}, {source} and {target} have equally many members with each multiset of values."
