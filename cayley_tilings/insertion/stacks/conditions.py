"""The classes and encodings for which a grammar can be sought."""

from __future__ import annotations

from collections.abc import Iterable

from cayley_tilings.insertion.encoding.records import ENCODINGS, EncodingName
from cayley_tilings.patterns.basis import Basis, is_classical

_LONGEST_PATTERN = 6
"""Windows list obstructions one by one, and longer patterns have too many."""


def why_no_grammar(basis: Basis, encodings: Iterable[EncodingName]) -> str | None:
    """None if one can be sought in some of the encodings."""
    if not is_classical(basis):
        return "a grammar needs classical patterns, with no adjacency or shading"
    if any(len(pattern) > _LONGEST_PATTERN for pattern in basis):
        return f"a grammar needs patterns of size at most {_LONGEST_PATTERN}"
    if not any(ENCODINGS[name].fills_slots for name in encodings):
        return "a grammar needs slots that must be filled, and the alphabet encoding has none"
    return None
