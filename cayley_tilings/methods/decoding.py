"""From the letters that a variant reads to the member of the class itself."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from cayley_tilings.insertion.encoding.alphabet import spelt
from cayley_tilings.insertion.encoding.evolution import decode
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import SYMMETRIES
from cayley_tilings.patterns.cayley_perm import trusted
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.patterns.sequence import IntegerSequence, Member


def member_of(letters: Iterable[Any], variant: Variant) -> Member:
    is_placed = variant.encoding == "alphabet"
    return as_member_of(spelt(letters) if is_placed else decode(letters, variant.encoding), variant)


def as_member_of(word: Iterable[int], variant: Variant) -> Member:
    """The member of the class itself, from one of the variant's."""
    if FAMILIES[variant.family].skips_values:
        return tuple.__new__(IntegerSequence, word)
    return SYMMETRIES[variant.symmetry](trusted(word))
