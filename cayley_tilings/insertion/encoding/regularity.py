"""Which insertion encodings of a class are regular, and a witness where one is not.

A class is regular exactly when its slots are bounded. Every word with many slots contains one of a
few witnesses, one for each juxtaposition class, so the slots are bounded exactly when each kind of
witness contains a basis pattern once it is long enough.

With adjacency or shading only two halves of that survive: a class is regular if its classical
part is, and is not if it holds all the witnesses of some kind. Between the two it is undecided.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from cayley_tilings.errors import InvalidInputError, NoAnswerError, NotRegularError
from cayley_tilings.insertion.encoding.juxtapositions import (
    Juxtaposition,
    has_trend,
    run_length,
    sequence,
)
from cayley_tilings.insertion.encoding.letters import (
    ALL_ENCODING_NAMES,
    ENCODING_NAMES,
    EncodingName,
    checked_encoding,
)
from cayley_tilings.patterns.basis import classical_part, is_classical, require_classical, title
from cayley_tilings.patterns.cayley_perm import CayleyPerm, trusted
from cayley_tilings.patterns.family import GROWING, PLURALS, Family
from cayley_tilings.patterns.vincular import Pattern, word_of
from cayley_tilings.patterns.words import contains, standardise
from cayley_tilings.support.arguments import one_of

_LONGEST_SEARCHED = 12


def encodings_of(family: Family, basis: Sequence[Pattern] = ()) -> tuple[EncodingName, ...]:
    """The encodings of the paper that can express a family, or a class of it."""
    if family in GROWING:
        return ()
    both = family != "matching" and is_classical(basis, family)
    return ENCODING_NAMES if both else ("horizontal",)


def all_encodings_of(family: Family, basis: Sequence[Pattern] = ()) -> tuple[EncodingName, ...]:
    """The same, with the alphabet encoding."""
    names = encodings_of(family, basis)
    return names if family in ("matching", "modified") else (*names, "alphabet")


def encoding_for(family: Family, encoding: object, basis: Sequence[Pattern] = ()) -> EncodingName:
    """Return an encoding of the paper, refusing one that is unknown or that the class lacks."""
    name = checked_encoding(encoding)
    if name == "vertical" or family in GROWING:
        require_classical(basis, family, f"the {name} encoding")
    if name not in encodings_of(family):
        raise InvalidInputError("matchings have only the horizontal insertion encoding")
    return name


def any_encoding_for(family: Family, encoding: object, basis: Sequence[Pattern]) -> EncodingName:
    """The same, with the alphabet encoding."""
    if one_of(encoding, "encoding", ALL_ENCODING_NAMES) != "alphabet":
        return encoding_for(family, encoding, basis)
    if "alphabet" not in all_encodings_of(family):
        raise InvalidInputError(
            f"the alphabet encoding cannot express {PLURALS[family]}, since it does not record "
            "which values have been used"
        )
    return "alphabet"


def missed_juxtapositions(
    basis: Sequence[Pattern], encoding: EncodingName, family: Family = "cayley"
) -> tuple[Juxtaposition, ...]:
    """The juxtaposition classes whose witnesses all avoid the basis; none if it is regular."""
    classes = Juxtaposition.all(encoding)
    if encoding == "vertical":
        require_classical(basis, family, "the vertical encoding")
    elif family in ("rgf", "matching"):  # First occurrences can only increase.
        classes = tuple(juxtaposition for juxtaposition in classes if juxtaposition.first == "I")
    return tuple(
        juxtaposition
        for juxtaposition in classes
        if not any(_occurs_in_witness(pattern, juxtaposition, family) for pattern in basis)
    )


def is_regular(basis: Sequence[Pattern], encoding: EncodingName, family: Family) -> bool | None:
    """Whether an encoding of the class is regular, or None if no theorem says."""
    if missed_juxtapositions(basis, encoding, family):
        return False
    if is_classical(basis, family):
        return True
    wider = "cayley" if family == "modified" else family
    return None if missed_juxtapositions(classical_part(basis), encoding, wider) else True


def regular_encodings(basis: Sequence[Pattern], family: Family) -> tuple[EncodingName, ...]:
    """The encodings that a theorem shows to be regular."""
    return tuple(name for name in encodings_of(family, basis) if is_regular(basis, name, family))


def is_undecided(basis: Sequence[Pattern], family: Family) -> bool:
    """Whether only building the horizontal automaton could show that the class is regular."""
    if family in GROWING:
        return False
    return not is_classical(basis, family) and is_regular(basis, "horizontal", family) is None


def why_not_regular(basis: Sequence[Pattern], encoding: EncodingName, family: Family) -> str:
    """Why an encoding is not regular, or is not known to be."""
    missed = ", ".join(map(str, missed_juxtapositions(basis, encoding, family)))
    if not missed:
        return "the classical patterns do not bound the slots, and the basis rules out each witness"
    if family == "cayley" and is_classical(basis):
        return f"the basis has no pattern in {missed}"
    return f"no basis pattern occurs in the witnesses of {missed}"


def require_regular(basis: Sequence[Pattern], encoding: EncodingName, family: Family) -> None:
    regular = is_regular(basis, encoding, family)
    if not regular:
        subject = f"the {encoding} insertion encoding of {title(basis, family)}"
        reason = why_not_regular(basis, encoding, family)
        if regular is None:
            raise NoAnswerError(f"it is undecided whether {subject} is regular: {reason}")
        raise NotRegularError(f"{subject} is not regular: {reason}")


def witness(juxtaposition: Juxtaposition, family: Family, slots: int) -> CayleyPerm:
    """A word of the family whose evolution has at least `slots` slots."""
    if juxtaposition.encoding == "horizontal":
        if family == "cayley":
            return juxtaposition.alternation(slots)
        if family == "modified" and (juxtaposition.first, juxtaposition.second) != ("I", "D"):
            # After a return to the least value, any new value tops an ascent.
            return trusted(v for top in juxtaposition.alternation(slots) for v in (0, top + 1))
        return trusted(sequence("I", slots) + sequence(juxtaposition.second, slots))
    lower = sequence(juxtaposition.first, slots)
    upper = [slots + value for value in sequence(juxtaposition.second, slots)]
    word = [value for pair in zip(upper, lower, strict=True) for value in pair]
    if family == "rgf":
        word[:0] = sorted({*lower, *(upper if juxtaposition.second == "D" else ())})
    return trusted(standardise(word))


@lru_cache(maxsize=4096)
def _occurs_in_witness(pattern: Pattern, juxtaposition: Juxtaposition, family: Family) -> bool:
    """Exact, except that a long pattern may be presumed to occur where adjacency matters."""
    if family != "modified" and not _word_occurs(word_of(pattern), juxtaposition, family):
        return False
    if is_classical([pattern], family) or len(pattern) > _LONGEST_SEARCHED:
        return True
    # Deleting the pairs of a witness that an occurrence does not touch leaves a smaller witness.
    sizes = range(len(pattern) + 1)
    return any(contains(witness(juxtaposition, family, pairs), pattern) for pairs in sizes)


def _word_occurs(pattern: CayleyPerm, juxtaposition: Juxtaposition, family: Family) -> bool:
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
