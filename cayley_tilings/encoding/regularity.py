"""Which insertion encodings of a class are regular, and a witness where one is not.

A class is regular exactly when its slots are bounded. Every word with many slots contains one of a
few witnesses, one for each juxtaposition class, so the slots are bounded exactly when each kind of
witness contains a basis pattern once it is long enough.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from cayley_tilings.encoding.juxtapositions import Juxtaposition, has_trend, run_length, sequence
from cayley_tilings.encoding.letters import ENCODING_NAMES, EncodingName, checked_encoding
from cayley_tilings.errors import InvalidInputError, NotRegularError
from cayley_tilings.patterns.basis import title
from cayley_tilings.patterns.cayley_perm import CayleyPerm, trusted
from cayley_tilings.patterns.family import Family
from cayley_tilings.patterns.words import standardise


def encodings_of(family: Family) -> tuple[EncodingName, ...]:
    return ("horizontal",) if family == "matching" else ENCODING_NAMES


def encoding_for(family: Family, encoding: object) -> EncodingName:
    """Return `encoding`, refusing one that is unknown or that the family does not have."""
    name = checked_encoding(encoding)
    if name not in encodings_of(family):
        raise InvalidInputError("matchings have only the horizontal insertion encoding")
    return name


def missed_juxtapositions(
    basis: Sequence[CayleyPerm], encoding: EncodingName, family: Family = "cayley"
) -> tuple[Juxtaposition, ...]:
    """The juxtaposition classes whose witnesses all avoid the basis; none if it is regular."""
    classes = Juxtaposition.all(encoding)
    if family != "cayley" and encoding == "horizontal":  # First occurrences can only increase.
        classes = tuple(juxtaposition for juxtaposition in classes if juxtaposition.first == "I")
    return tuple(
        juxtaposition
        for juxtaposition in classes
        if not any(_occurs_in_witness(pattern, juxtaposition, family) for pattern in basis)
    )


def regular_encodings(basis: Sequence[CayleyPerm], family: Family) -> tuple[EncodingName, ...]:
    names = encodings_of(family)
    return tuple(name for name in names if not missed_juxtapositions(basis, name, family))


def why_not_regular(basis: Sequence[CayleyPerm], encoding: EncodingName, family: Family) -> str:
    missed = ", ".join(map(str, missed_juxtapositions(basis, encoding, family)))
    if family == "cayley":
        return f"the basis has no pattern in {missed}"
    return f"no basis pattern occurs in the witnesses of {missed}"


def require_regular(basis: Sequence[CayleyPerm], encoding: EncodingName, family: Family) -> None:
    if missed_juxtapositions(basis, encoding, family):
        raise NotRegularError(
            f"the {encoding} insertion encoding of {title(basis, family)} is not regular: "
            + why_not_regular(basis, encoding, family)
        )


def witness(juxtaposition: Juxtaposition, family: Family, slots: int) -> CayleyPerm:
    """A word of the family whose evolution has at least `slots` slots."""
    if juxtaposition.encoding == "horizontal":
        if family == "cayley":
            return juxtaposition.alternation(slots)
        return trusted(sequence("I", slots) + sequence(juxtaposition.second, slots))
    lower = sequence(juxtaposition.first, slots)
    upper = [slots + value for value in sequence(juxtaposition.second, slots)]
    word = [value for pair in zip(upper, lower, strict=True) for value in pair]
    if family == "rgf":
        word[:0] = sorted({*lower, *(upper if juxtaposition.second == "D" else ())})
    return trusted(standardise(word))


@lru_cache(maxsize=4096)
def _occurs_in_witness(pattern: CayleyPerm, juxtaposition: Juxtaposition, family: Family) -> bool:
    if family == "cayley":
        return pattern in juxtaposition
    first, second = juxtaposition.first, juxtaposition.second
    rising = run_length(pattern, "I")
    if juxtaposition.encoding == "horizontal":
        return has_trend(pattern[rising:], second)
    # `lower` values come from the lower sequence. The prefix of first occurrences takes all it can.
    for lower in range(2 if first == "C" else len(pattern) + 1):
        prefix = rising if second == "D" else sum(value < lower for value in pattern[:rising])
        rest = pattern[prefix:]
        below, above = [v for v in rest if v < lower], [v for v in rest if v >= lower]
        if has_trend(below, first) and has_trend(above, second):
            return True
    return False
