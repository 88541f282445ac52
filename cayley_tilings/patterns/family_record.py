"""What can be said of a family of words. `family.py` says it of each family.

Only the first four fields of a record are needed, with the rule for each encoding that it names.
The others are theorems. Without one, its question is put to the states, or is left open.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cayley_tilings.patterns.words import Word

Kinds = tuple[str, str]
"""The kinds of letter allowed with flag 0, and those allowed with flag 1."""
Witness = Callable[[str, str, int], Sequence[int] | None]
"""From two trends and a number, a member that needs so many slots; None if those trends give none.
Deleting the pairs that a pattern does not touch must leave a smaller witness."""


def _no_witness(first: str, second: str, slots: int) -> None:
    return None


class HorizontalRule(NamedTuple):
    """Which horizontal letters keep a word in the family. By default all do."""

    top: Kinds = ("fdum", "fdum")
    """The letters of the top slot, if it takes new values."""
    new_values_rise: bool = False
    """Whether a new value must lie above the last entry, and an old one must not."""
    detour: str = ""
    """The kind of a letter with flag 1 in the top slot, if words may need one to finish."""
    witness: Witness = _no_witness


class VerticalRule(NamedTuple):
    """Which vertical letters keep a word in the family. By default all do."""

    first: str = "flrm"
    """The letters by which a new maximum may enter the first slot."""
    later: str = "flrm"
    """The same for the other slots."""
    repeats_never_rise: bool = False
    """Whether a repeat may not directly follow a smaller entry."""
    detour: str = ""
    """The kind of a letter with flag 1 in the first slot, if words may need one to finish."""
    witness: Witness = _no_witness


class AlphabetRule(NamedTuple):
    """How the alphabet grows: it gains a value after each entry that is not in an *idle* slot."""

    sentence: str
    """The rule in words, for an article."""
    idle: Callable[[int], int]
    """The bit set of the slots that are idle after an entry in a slot, which counts from 0."""
    stays_idle: bool = False
    """Whether those that were idle before the entry are so too."""


@dataclass(frozen=True, kw_only=True)
class FamilyRecord:
    """All that is particular to one family."""

    plural: str
    definition: str
    """For an article, with formulas between dollar signs and new terms between stars."""
    contains: Callable[[Sequence[int]], bool]
    """Whether a zero-based word belongs or, unless the family `skips_values`, its standard form."""
    encodings: tuple[str, ...]
    """The encodings that can read it. Outside the classical families the first gives the ranks."""

    horizontal: HorizontalRule = HorizontalRule()  # noqa: RUF009
    vertical: VerticalRule = VerticalRule()  # noqa: RUF009
    alphabet: AlphabetRule | None = None
    """None if the alphabet does not grow, so that the members are sieved from all words."""
    implied: tuple[Word, ...] = ()
    """Patterns that every member avoids, although the rules do not say so."""
    skips_values: bool = False
    """Whether members need not be Cayley permutations. They and their patterns start from 0."""
    nicknames: tuple[str, ...] = ()
    """Other words for one member, by which a file may name the family."""

    inside: tuple[str, ...] = ()
    """The other families that hold all its members."""
    is_unrestricted: bool = False
    """Whether it holds every Cayley permutation, so that symmetries and deletions keep it."""
    is_classical: bool = False
    """Whether it is one of the paper's, whose classes have tilings and are regular unless they
    hold the witnesses of some kind."""
    outsider: Word | None = None
    """In a classical family: a word that every classical class of a wider family holds, unless the
    class lies in this family."""
    first_occurrences_increase: bool = False
    pairs_values: bool = False
    """Whether each value occurs exactly twice."""
    has_prefixes: bool = False
    """Whether deleting the last entry of a member always leaves a member, up to order."""
    ignores_flat_steps: bool = False
    """Whether a word belongs just when it does with any one of its entries written twice."""
    is_finite: Callable[[Sequence[Word]], bool] | None = None
    """Whether only finitely many members avoid some classical patterns."""
    permuted_part: Callable[[Word], Sequence[int]] | None = None
    """The family holds a copy of each permutation, at most twice as long. A pattern occurs in no
    copy if this part of it repeats a value."""
    growth: tuple[float, float] = (math.inf, math.inf)
    """The k and r such that it has at most about n!^k r^n members of size n."""

    @property
    def base(self) -> int:
        """The least value in its patterns and members, as its literature writes them."""
        return 0 if self.skips_values else 1

    def may_have_size(self, size: int) -> bool:
        return not (self.pairs_values and size % 2)
