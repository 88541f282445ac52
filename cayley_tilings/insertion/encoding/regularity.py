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
from typing import cast

from cayley_tilings.errors import InvalidInputError, NoAnswerError, NotRegularError
from cayley_tilings.insertion.encoding import positions
from cayley_tilings.insertion.encoding.juxtapositions import Juxtaposition
from cayley_tilings.insertion.encoding.records import ENCODINGS, EncodingName
from cayley_tilings.patterns.basis import classical_part, is_classical, require_classical, title
from cayley_tilings.patterns.cayley_perm import CayleyPerm, trusted
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family
from cayley_tilings.patterns.trends import has_trend, run_length
from cayley_tilings.patterns.vincular import Pattern, word_of
from cayley_tilings.patterns.words import contains, standardise
from cayley_tilings.support.arguments import one_of

_LONGEST_SEARCHED = 12


def all_encodings_of(family: Family, basis: Sequence[Pattern] = ()) -> tuple[EncodingName, ...]:
    """The encodings that can express a family, or a class of it."""
    names = cast("tuple[EncodingName, ...]", FAMILIES[family].encodings)
    is_shaded = not is_classical(basis)
    return tuple(name for name in names if ENCODINGS[name].reads_shading or not is_shaded)


def encodings_of(family: Family, basis: Sequence[Pattern] = ()) -> tuple[EncodingName, ...]:
    """The same, but only those of the paper."""
    return tuple(name for name in all_encodings_of(family, basis) if ENCODINGS[name].is_in_paper)


def any_encoding_for(family: Family, encoding: object, basis: Sequence[Pattern]) -> EncodingName:
    """Return an encoding, refusing one that is unknown or that cannot express the class."""
    name, record = one_of(encoding, "encoding", list(ENCODINGS)), FAMILIES[family]
    if name not in record.encodings:
        refusal = f"the {name} encoding cannot express {record.plural}"
        if record.skips_values or not ENCODINGS[name].is_in_paper:
            raise InvalidInputError(f"{refusal}, {ENCODINGS[name].lacks}")
        own = " and the ".join(record.encodings)
        raise InvalidInputError(f"{record.plural} have only the {own} insertion encoding")
    if not ENCODINGS[name].reads_shading:
        require_classical(basis, UNRESTRICTED, f"the {name} encoding")
    return name


def encoding_for(family: Family, encoding: object, basis: Sequence[Pattern] = ()) -> EncodingName:
    """The same, for an encoding that can have a finite automaton."""
    name = one_of(encoding, "encoding", list(ENCODINGS))
    if not ENCODINGS[name].fills_slots:
        raise InvalidInputError(
            f"the {name} encoding depends on the class, and has only terms and counter automata"
        )
    return any_encoding_for(family, name, basis)


def missed_juxtapositions(
    basis: Sequence[Pattern], encoding: EncodingName, family: Family = "cayley"
) -> tuple[Juxtaposition, ...]:
    """The juxtaposition classes whose witnesses all avoid the basis; none if it is regular."""
    classes = Juxtaposition.all(encoding)
    if not ENCODINGS[encoding].reads_shading:
        require_classical(basis, UNRESTRICTED, f"the {encoding} encoding")
    return tuple(
        juxtaposition
        for juxtaposition in classes
        if witness(juxtaposition, family, 1)
        and not any(_occurs_in_witness(pattern, juxtaposition, family) for pattern in basis)
    )


def is_regular(basis: Sequence[Pattern], encoding: EncodingName, family: Family) -> bool | None:
    """Whether an encoding of the class is regular, or None if no theorem says."""
    if not ENCODINGS[encoding].fills_slots:
        return False
    if not ENCODINGS[encoding].is_in_paper:
        return positions.has_bounded_slots(classical_part(basis))
    if missed_juxtapositions(basis, encoding, family):
        return False
    if is_classical(basis, family):
        return True
    wider = family if FAMILIES[family].is_classical else UNRESTRICTED
    return None if missed_juxtapositions(classical_part(basis), encoding, wider) else True


def regular_encodings(basis: Sequence[Pattern], family: Family) -> tuple[EncodingName, ...]:
    """The encodings that a theorem shows to be regular."""
    return tuple(x for x in all_encodings_of(family, basis) if is_regular(basis, x, family))


def undecided_encodings(basis: Sequence[Pattern], family: Family) -> tuple[EncodingName, ...]:
    """The encodings that only building their automaton could show to be regular."""
    if is_classical(basis, family):
        return ()
    return tuple(x for x in all_encodings_of(family, basis) if is_regular(basis, x, family) is None)


def why_not_regular(basis: Sequence[Pattern], encoding: EncodingName, family: Family) -> str:
    """Why an encoding is not regular, or is not known to be."""
    if not ENCODINGS[encoding].is_in_paper:
        return "its members can have any number of repeated entries, and each may need a slot"
    missed = ", ".join(map(str, missed_juxtapositions(basis, encoding, family)))
    if not missed:
        return "the classical patterns do not bound the slots, and the basis rules out each witness"
    if FAMILIES[family].is_unrestricted and is_classical(basis):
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
    """A word of the family whose evolution has at least `slots` slots; the empty word if the family
    has no witnesses of this kind."""
    record = FAMILIES[family]
    rule = record.vertical if ENCODINGS[juxtaposition.encoding].by_value else record.horizontal
    word = rule.witness(juxtaposition.first, juxtaposition.second, slots)
    return trusted(standardise(word or ()))


@lru_cache(maxsize=4096)
def _occurs_in_witness(pattern: Pattern, juxtaposition: Juxtaposition, family: Family) -> bool:
    """Exact, except that a long pattern may be presumed to occur where adjacency matters."""
    is_in_paper = FAMILIES[family].is_classical
    if is_in_paper and not _word_occurs(word_of(pattern), juxtaposition, family):
        return False
    if is_classical([pattern], family) or len(pattern) > _LONGEST_SEARCHED:
        return True
    # Deleting the pairs of a witness that an occurrence does not touch leaves a smaller witness.
    sizes = range(len(pattern) + 1)
    return any(contains(witness(juxtaposition, family, pairs), pattern) for pairs in sizes)


def _word_occurs(pattern: CayleyPerm, juxtaposition: Juxtaposition, family: Family) -> bool:
    """In a family of the paper. Unless that is unrestricted, its first occurrences increase."""
    if FAMILIES[family].is_unrestricted:
        return pattern in juxtaposition
    first, second = juxtaposition.first, juxtaposition.second
    rising = run_length(pattern, "I")
    if ENCODINGS[juxtaposition.encoding].from_the_left:
        return has_trend(pattern[rising:], second)
    # `lower` values come from the lower sequence. The prefix of first occurrences takes all it can.
    for lower in range(2 if first == "C" else len(pattern) + 1):
        prefix = rising if second == "D" else sum(value < lower for value in pattern[:rising])
        rest = pattern[prefix:]
        below, above = [v for v in rest if v < lower], [v for v in rest if v >= lower]
        if has_trend(below, first) and has_trend(above, second):
            return True
    return False
