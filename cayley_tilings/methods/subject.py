"""The class that is to be counted, with what its basis shows at once."""

from __future__ import annotations

from typing import NamedTuple

from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import (
    all_encodings_of,
    is_regular,
)
from cayley_tilings.insertion.stacks.conditions import why_no_grammar
from cayley_tilings.insertion.states.variants import Variant, variants
from cayley_tilings.methods.structure import grows_factorially
from cayley_tilings.patterns.basis import Basis, title
from cayley_tilings.patterns.family import Family
from cayley_tilings.support.arguments import LONGEST_ORDINARY_PATTERN
from cayley_tilings.support.locks import Lock


class Subject(NamedTuple):
    """A class, the encodings that may be used for it, and the lock on all that is known of it."""

    basis: Basis
    family: Family
    encodings: tuple[EncodingName, ...]
    lock: Lock
    regular: tuple[EncodingName, ...] = ()
    """Those of the encodings that the paper's theorem shows to be regular."""

    @classmethod
    def of(
        cls,
        basis: Basis,
        family: Family,
        encoding: EncodingName | None = None,
        lock: Lock | None = None,
    ) -> Subject:
        encodings = (encoding,) if encoding else all_encodings_of(family, basis)
        in_paper = [name for name in encodings if ENCODINGS[name].is_in_paper]
        regular = tuple(name for name in in_paper if is_regular(basis, name, family))
        return cls(basis, family, encodings, lock or Lock(), regular)

    @property
    def title(self) -> str:
        return title(self.basis, self.family)

    @property
    def longest(self) -> int:
        return max(map(len, self.basis), default=0)

    @property
    def has_a_long_pattern(self) -> bool:
        return self.longest > LONGEST_ORDINARY_PATTERN

    @property
    def may_have_a_stack(self) -> bool:
        return why_no_grammar(self.basis, self.encodings) is None

    @property
    def empty_words(self) -> int:
        return int(() not in self.basis)

    @property
    def slot_encodings(self) -> tuple[EncodingName, ...]:
        return tuple(name for name in self.encodings if ENCODINGS[name].fills_slots)

    @property
    def has_every_encoding(self) -> bool:
        """Whether the user has ruled none out."""
        return self.encodings == all_encodings_of(self.family, self.basis)

    @property
    def hopeful(self) -> tuple[EncodingName, ...]:
        """The other encodings that may be regular. Those of the paper are undecided. Positions are
        sure to be, but their automaton can be far larger than that of an alphabet."""
        others = (name for name in self.encodings if name not in self.regular)
        return tuple(x for x in others if is_regular(self.basis, x, self.family) is not False)

    @property
    def prefers_an_alphabet(self) -> bool:
        return not ENCODINGS[self.encodings[0]].fills_slots

    @property
    def is_factorial(self) -> bool:
        return grows_factorially(self.basis, self.family)

    def variants(self) -> list[Variant]:
        """Those whose states are worth merging. Beside the paper's, an alphabet has too many."""
        names = self.encodings if self.prefers_an_alphabet else self.slot_encodings
        return variants(self.basis, self.family, names)
