"""The class that is to be counted, with what its basis shows at once."""

from __future__ import annotations

from typing import NamedTuple

from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.regularity import (
    all_encodings_of,
    is_undecided,
    regular_encodings,
)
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
    """Those of the encodings that a theorem shows to be regular."""

    @classmethod
    def of(cls, basis: Basis, family: Family, encoding: EncodingName | None = None) -> Subject:
        encodings = (encoding,) if encoding else _usual_encodings(basis, family)
        regular = tuple(name for name in regular_encodings(basis, family) if name in encodings)
        return cls(basis, family, encodings, Lock(), regular)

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
    def empty_words(self) -> int:
        return int(() not in self.basis)

    @property
    def slot_encodings(self) -> tuple[EncodingName, ...]:
        return tuple(name for name in self.encodings if name != "alphabet")

    @property
    def has_every_encoding(self) -> bool:
        """Whether the user has ruled none out."""
        return self.encodings == _usual_encodings(self.basis, self.family)

    @property
    def is_undecided(self) -> bool:
        """Whether no theorem says if the horizontal encoding is regular."""
        return bool(self.slot_encodings) and is_undecided(self.basis, self.family)

    @property
    def is_factorial(self) -> bool:
        return grows_factorially(self.basis, self.family)

    def variants(self) -> list[Variant]:
        """Those whose states are worth merging: an alphabet has more, unless it closes."""
        return variants(self.basis, self.family, self.slot_encodings or self.encodings)


def _usual_encodings(basis: Basis, family: Family) -> tuple[EncodingName, ...]:
    encodings = all_encodings_of(family, basis)
    if family in ("modified", "inversion"):
        return encodings[:1]  # The encodings by value are not raced yet.
    return encodings
