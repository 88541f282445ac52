"""Theorems that relate the numbers of members of two classes, as steps from one basis to another.

For example, 1432 reversed and complemented is 3214. That is the falling prefix 321 followed by a
larger value, and such a prefix may be made to rise:

>>> from cayley_tilings.patterns.basis import as_basis
>>> for step in chain_between(as_basis("1432"), as_basis("1234"), "cayley"):
...     print(step.kind, *step.to_jsonable("cayley")["basis"])
symmetry 3214
monotone prefix 1234

Why a prefix can change: let every pattern be one word P followed by larger values. In the plot of
a word, take the cells that have the rest of some pattern above them and to their right. They form a
Ferrers board, which the entries outside it determine, and the word avoids the basis just when P
does not occur within that board. Two prefixes can be exchanged if, on every board, as many fillings
avoid each, with one entry in each column and any given number in each row. So every value keeps its
number of occurrences, and a constant pattern such as 111 may stand beside the others. The argument
needs classical patterns, and a family that holds every rearrangement of a member.

A third theorem of the same paper rearranges a pattern such as 2132, with one 1, one 3 and otherwise
2s. It too keeps every multiset of values.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations
from typing import Any, NamedTuple

from cayley_tilings.patterns.basis import (
    SYMMETRIES,
    Basis,
    symmetric_bases,
    written_basis,
)
from cayley_tilings.patterns.cayley_perm import CayleyPerm, trusted
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.statistics import image_of
from cayley_tilings.patterns.vincular import VincularPattern
from cayley_tilings.patterns.words import Word
from cayley_tilings.support.budget import checkpoint

JELINEK_AND_MANSOUR = (
    "V. Jelínek and T. Mansour, Wilf-equivalence on k-ary words, compositions, and parking "
    "functions, Electronic Journal of Combinatorics 16 (2009)"
)
FLAT_STEP = VincularPattern((0, 0), (1,))
SYMMETRY, FLAT_STEPS = "symmetry", "flat steps"
MONOTONE_PREFIX, TWO_VALUED_PREFIX = "monotone prefix", "two-valued prefix"
LONE_EXTREMES = "lone extremes"
_MOST_ENTRIES = 200_000
"""A search of the chains stops when it has written bases with so many entries in all."""

Names = tuple[str, ...]
"""Statistics, by name."""
_OF_THE_MULTISET = ("values", "largest", "least_occurrences", "largest_occurrences")
_BLIND_TO_FLAT_STEPS = (
    *("values", "largest", "first", "last", "ascents", "descents"),
    *("left_to_right_maxima", "left_to_right_minima"),
    *("right_to_left_maxima", "right_to_left_minima"),
)


class Step(NamedTuple):
    """Why the class with the basis `source` is counted by that with the basis `basis`. The two
    have the same terms, unless the step `allows_flat_steps`."""

    kind: str
    source: Basis
    basis: Basis
    symmetry: str = "identity"
    prefixes: tuple[Word, Word] = ((), ())

    @property
    def allows_flat_steps(self) -> bool:
        return self.kind == FLAT_STEPS

    @property
    def citation(self) -> str | None:
        """None if its statement says all that there is to prove."""
        return None if self.kind in (SYMMETRY, FLAT_STEPS) else JELINEK_AND_MANSOUR

    def statement(self, family: Family) -> str:
        """One sentence of plain text."""
        source, target = (
            f"Av({', '.join(written_basis(basis, family))})" for basis in (self.source, self.basis)
        )
        if self.kind == SYMMETRY:
            return f"{target} is the {self.symmetry} of {source}."
        if self.kind == FLAT_STEPS:
            return (
                f"The members of {target} are those of {source} with entries repeated in place, so "
                "if the first has the function F(x) then the second has F(x/(1 + x))."
            )
        alike = f"{source} and {target} have equally many members with each multiset of values"
        if self.kind == LONE_EXTREMES:
            return f"{alike}, since the 1 and the 3 may stand anywhere in a pattern of 2s."
        old, new = map(write_word, self.prefixes)
        return f"{alike}, since a prefix {old} with only larger values after it may become {new}."

    def to_jsonable(self, family: Family) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "basis": written_basis(self.basis, family),
            "statement": self.statement(family),
            "citation": self.citation,
        }


Chain = tuple[Step, ...]


def grounds(steps: Sequence[Mapping[str, Any]]) -> str:
    """Steps, as `to_jsonable` gives them, in words and with their sources."""
    cited = "; ".join(dict.fromkeys(step["citation"] for step in steps if step["citation"]))
    return " ".join([*(step["statement"] for step in steps), *([f"See {cited}."] if cited else [])])


def allowing_flat_steps(basis: Basis, family: Family) -> Step | None:
    """The step that drops <11> from a basis, if the other patterns are classical and have no equal
    neighbours. Then no occurrence uses two entries of one run, so runs may have any lengths."""
    record, others = FAMILIES[family], tuple(p for p in basis if p != FLAT_STEP)
    if len(others) == len(basis) or not (record.is_unrestricted or record.ignores_flat_steps):
        return None
    for pattern in others:
        if not isinstance(pattern, CayleyPerm) or any(a == b for a, b in pairwise(pattern)):
            return None
    return Step(FLAT_STEPS, basis, others)


def carried(step: Step, names: Names) -> Names | None:
    """What a step turns some statistics into; None if it is not known to keep them all."""
    if step.kind == SYMMETRY:
        return tuple(image_of(name, step.symmetry) for name in names)
    kept = _BLIND_TO_FLAT_STEPS if step.allows_flat_steps else _OF_THE_MULTISET
    return names if all(name in kept for name in names) else None


def chain_between(basis: Basis, other: Basis, family: Family, names: Names = ()) -> Chain | None:
    """A shortest chain of steps that keep the terms, and that ends with the statistics with which
    it began."""
    names = tuple(image_of(name, "identity") for name in names)
    for reached, images, chain in _chains(basis, family, names):
        if (reached, images) == (other, names):
            return chain
    return None


def steps_between(
    basis: Basis, other: Basis, family: Family, names: Names = ()
) -> tuple[Chain, Chain] | None:
    """A chain from each basis to one and the same, which proves that their terms are equal. The
    second is empty, unless both chains begin by allowing flat steps."""
    if (chain := chain_between(basis, other, family, names)) is not None:
        return chain, ()
    mine, theirs = allowing_flat_steps(basis, family), allowing_flat_steps(other, family)
    if mine is None or theirs is None or carried(mine, names) is None:
        return None
    chain = chain_between(mine.basis, theirs.basis, family, names)
    return None if chain is None else ((mine, *chain), (theirs,))


def equivalents(basis: Basis, family: Family) -> dict[Basis, Chain]:
    """The classes that are proved to have the same terms, one for each set of symmetries other
    than the class's own. Each is keyed by its least image, and they are in that order."""
    found: dict[Basis, Chain] = {}
    for reached, _, chain in _chains(basis, family, ()):
        found.setdefault(least_image(reached, family), chain)
    del found[least_image(basis, family)]
    return dict(sorted(found.items()))


def least_image(basis: Basis, family: Family) -> Basis:
    return min(symmetric_bases(basis).values()) if FAMILIES[family].is_unrestricted else basis


def _chains(basis: Basis, family: Family, names: Names) -> Iterator[tuple[Basis, Names, Chain]]:
    """Breadth first from the empty chain, and by symmetries and prefixes as far as those go."""
    reached: list[tuple[Basis, Names, Chain]] = [(basis, names, ())]
    yield reached[0]
    if not FAMILIES[family].is_unrestricted:
        return
    seen, size, entries = {(basis, names)}, sum(map(len, basis)), 0
    for moves_the_extremes in (False, True):
        for source, own, chain in reached:
            for step in _steps_from(source, moves_the_extremes):
                checkpoint()
                images = carried(step, own)
                if images is not None and (step.basis, images) not in seen:
                    seen.add((step.basis, images))
                    reached.append((step.basis, images, (*chain, step)))
                    yield reached[-1]
                entries += size
                if entries > _MOST_ENTRIES and step.kind != SYMMETRY:
                    return
        if not any(_moved_extremes(basis)):
            return


def _steps_from(basis: Basis, moves_the_extremes: bool) -> Iterator[Step]:
    for name, symmetry in list(SYMMETRIES.items())[1:]:
        yield Step(SYMMETRY, basis, tuple(sorted(map(symmetry, basis))), name)
    words = _varying_words(basis)
    for old in _common_prefixes(words):
        for kind, new in _exchanges(old):
            changed = _with_words(basis, [new + word[len(old) :] for word in words])
            yield Step(kind, basis, changed, prefixes=(old, new))
    if moves_the_extremes:
        for word in _moved_extremes(basis):
            yield Step(LONE_EXTREMES, basis, _with_words(basis, [word]))


def _varying_words(basis: Basis) -> list[Word]:
    """The patterns that are not constant; none unless the whole basis is classical."""
    words = [tuple(pattern) for pattern in basis if isinstance(pattern, CayleyPerm)]
    return [word for word in words if any(word)] if len(words) == len(basis) else []


def _with_words(basis: Basis, words: Sequence[Word]) -> Basis:
    """The constant patterns of a basis, and other words for the rest. No step makes one pattern
    contain another."""
    constants = [p for p in basis if isinstance(p, CayleyPerm) and not any(p)]
    return tuple(sorted([*constants, *map(trusted, words)]))


def _common_prefixes(words: Sequence[Word]) -> Iterator[Word]:
    """Those with which every word begins, and after which it has only larger values."""
    for length in range(2, min(map(len, words), default=0) + 1):
        prefix = words[0][:length]
        if any(word[:length] != prefix for word in words):
            return
        top = max(prefix)
        if all(min(word[length:], default=top + 1) > top for word in words):
            yield prefix


def _exchanges(prefix: Word) -> Iterator[tuple[str, Word]]:
    """12...k and k...21 may replace each other, and so may 2...212...2 with its 1 anywhere."""
    rising = tuple(range(len(prefix)))
    if prefix in (rising, rising[::-1]):
        yield MONOTONE_PREFIX, prefix[::-1]
    elif max(prefix) == 1 and prefix.count(0) == 1:
        for place in rising:
            yield TWO_VALUED_PREFIX, tuple([int(index != place) for index in rising])


def _moved_extremes(basis: Basis) -> Iterator[Word]:
    """If just one pattern varies, and has one 1, one 3 and otherwise 2s: its rearrangements."""
    words = _varying_words(basis)
    if len(words) != 1 or max(words[0]) != 2 or (words[0].count(0), words[0].count(2)) != (1, 1):
        return
    for low, high in permutations(range(len(words[0])), 2):
        moved = [1] * len(words[0])
        moved[low], moved[high] = 0, 2
        yield tuple(moved)
