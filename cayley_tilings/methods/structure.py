"""What the basis alone says about the size of a class."""

from __future__ import annotations

from cayley_tilings.encoding.evolution import encode
from cayley_tilings.encoding.juxtapositions import has_trend, run_length
from cayley_tilings.encoding.letters import ENCODING_NAMES, most_slots
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.cayley_perm import CayleyPerm
from cayley_tilings.patterns.family import Family, in_family
from cayley_tilings.states.graph import shared_step

_SHORT_WORD = 16


def is_member(word: CayleyPerm, basis: Basis, family: Family) -> bool:
    if not in_family(word, family):
        return False
    if len(word) <= _SHORT_WORD:
        return word.avoids(*basis)
    # Searching a long word for a pattern of size k takes up to n^k steps; following its letters, n.
    words = {name: encode(word, name) for name in ENCODING_NAMES}
    name = min(words, key=lambda name: most_slots(words[name], name))
    step = shared_step(name)
    return step.follow(step.start(basis, "cayley"), words[name]) is not None


def is_finite(basis: Basis, family: Family) -> bool:
    """By Ramsey's theorem a long member contains a long word of one of a few kinds, each of which
    is in the family. The class is finite when the basis rules out every kind."""
    if family != "matching":
        trends = "IDC" if family == "cayley" else "IC"
        return all(any(has_trend(pattern, trend) for pattern in basis) for trend in trends)
    # The arcs of a matching are side by side (1122), crossing (1212) or nested (1221).
    side_by_side = any(list(p) == sorted(p) and p.avoids((0, 0, 0)) for p in basis)
    tails = [pattern[run_length(pattern, "I") :] for pattern in basis]
    return side_by_side and all(any(has_trend(tail, trend) for tail in tails) for trend in "ID")


def grows_factorially(basis: Basis, family: Family) -> bool:
    """Whether the class holds every permutation or, for the other families, 12...n followed by any
    permutation. Its generating function is then not algebraic."""
    tails = basis if family == "cayley" else [p[run_length(p, "I") :] for p in basis]
    return all(len(set(tail)) < len(tail) for tail in tails)
