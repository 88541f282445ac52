"""From the letters that a variant reads to the member of the class itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from cayley_tilings.insertion.encoding import positions
from cayley_tilings.insertion.encoding.alphabet import spelt
from cayley_tilings.insertion.encoding.evolution import decode
from cayley_tilings.insertion.encoding.records import EncodingName
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import SYMMETRIES
from cayley_tilings.patterns.cayley_perm import trusted
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.patterns.sequence import IntegerSequence, Member
from cayley_tilings.patterns.words import Word

_DECODERS: dict[EncodingName, Callable[[Iterable[Any]], Word]] = {
    "vertical": partial(decode, encoding="vertical"),
    "horizontal": partial(decode, encoding="horizontal"),
    "alphabet": spelt,
    "positions": positions.decode,
}


def member_of(letters: Iterable[Any], variant: Variant) -> Member:
    return as_member_of(_DECODERS[variant.encoding](letters), variant)


def as_member_of(word: Iterable[int], variant: Variant) -> Member:
    """The member of the class itself, from one of the variant's."""
    if FAMILIES[variant.family].skips_values:
        return tuple.__new__(IntegerSequence, word)
    return SYMMETRIES[variant.symmetry](trusted(word))
