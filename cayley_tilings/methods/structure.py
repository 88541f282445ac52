"""What can be said of a class without counting it: its members, its subclasses and its size."""

from __future__ import annotations

from itertools import islice

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.automata import exploring
from cayley_tilings.insertion.encoding.evolution import encode
from cayley_tilings.insertion.encoding.letters import most_slots
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import all_encodings_of, encodings_of
from cayley_tilings.insertion.states import ranking
from cayley_tilings.insertion.states.graph import StateGraph, shared_step
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.decoding import member_of
from cayley_tilings.patterns.basis import (
    Basis,
    classical_part,
    forces,
    is_classical,
    title,
)
from cayley_tilings.patterns.family import FAMILIES, UNRESTRICTED, Family, in_family
from cayley_tilings.patterns.sequence import IntegerSequence, Member
from cayley_tilings.patterns.vincular import VincularPattern, word_of
from cayley_tilings.patterns.words import shading_of

_SHORT_WORD = 16
_FEW_PLACEMENTS = 10**6
_MOST_MEMBERS, _LONGEST_MEMBER = 20_000, 24
_LONGEST_PERIODIC_START = 5


def is_member(member: Member, basis: Basis, family: Family) -> bool:
    if not in_family(member, family):
        return False
    word = member.pattern if isinstance(member, IntegerSequence) else member
    if not FAMILIES[family].skips_values and word != member:
        return False
    if len(word) <= _SHORT_WORD:
        return word.avoids(*basis)
    # Searching a long word for k blocks takes up to n^k steps; following its letters, n.
    vincular = [pattern for pattern in basis if isinstance(pattern, VincularPattern)]
    blocks = max([len(pattern) - len(pattern.adjacent) for pattern in vincular], default=0)
    if len(word) ** blocks <= _FEW_PLACEMENTS:
        if not word.avoids(*vincular):
            return False
        basis = tuple(pattern for pattern in basis if not isinstance(pattern, VincularPattern))
    if not basis:
        return True
    words = {name: encode(word, name) for name in encodings_of(UNRESTRICTED, basis)}
    name = min(words, key=lambda name: most_slots(words[name], name))
    step = shared_step(name)
    return step.follow(step.start(basis, UNRESTRICTED), words[name]) is not None


def is_subclass_by_states(basis: Basis, family: Family, wider: Basis, wider_family: Family) -> bool:
    """Whether the first class lies in the second, for classes that tilings cannot express."""
    if () in basis or () in wider:
        return () in basis
    if wider_family in (family, *FAMILIES[family].inside):
        wider_family = family if FAMILIES[family].skips_values else UNRESTRICTED
        avoided = (*basis, *classical_part(basis))
        wider = tuple(p for p in wider if not any(forces(p, own) for own in avoided))
        if not wider:
            return True
    if any(is_member(word_of(pattern), basis, family) for pattern in wider):
        return False
    graph = _own_variant(basis, family).graph()
    if isinstance(graph, StateGraph) and graph.encoding in all_encodings_of(wider_family, wider):
        answer = exploring.has_only_words_of(graph, graph.step.start(wider, wider_family))
    else:
        answer = _has_no_short_outsider(basis, family, wider, wider_family)
    if answer is None:
        raise NoAnswerError(
            f"it is undecided whether {title(basis, family)} lies in {title(wider, wider_family)}: "
            "no short member is outside it, but the states do not run out"
        )
    return answer


def _has_no_short_outsider(
    basis: Basis, family: Family, wider: Basis, wider_family: Family
) -> bool | None:
    """Two alphabets close different slots, so their states cannot be followed together."""
    variant = _own_variant(basis, family)
    graph, left = variant.graph(), _MOST_MEMBERS
    for size in range(1, _LONGEST_MEMBER + 1):
        found = [member_of(x, variant) for x in islice(ranking.words(graph, size), left)]
        if not all(is_member(member, wider, wider_family) for member in found):
            return False
        if not found and _has_prefixes(basis, family):
            return True
        if not (left := left - len(found)):
            break
    return None


def _own_variant(basis: Basis, family: Family) -> Variant:
    """One that reads from left to right, if the family has any."""
    name = min(all_encodings_of(family, basis), key=lambda name: ENCODINGS[name].by_value)
    return Variant(name, "identity", basis, family)


def _has_prefixes(basis: Basis, family: Family) -> bool:
    """Whether deleting the last entry of a member always leaves a member, up to order."""
    return FAMILIES[family].has_prefixes and not any(shading_of(pattern)[-1] for pattern in basis)


def is_finite(basis: Basis, family: Family) -> bool:
    """A class lies between that of its classical part and that of its patterns' words. Where those
    two differ, the states must decide."""
    if theorem := FAMILIES[family].is_finite:
        if theorem(classical_part(basis)):
            return True
        if is_classical(basis) or not theorem(list(map(word_of, basis))):
            return False
    if FAMILIES[family].skips_values and _has_periodic_members(basis, family):
        return False
    graph = _own_variant(basis, family).graph()
    answer = exploring.has_finitely_many_words(graph, _has_prefixes(basis, family))
    if answer is None:
        raise NoAnswerError(
            f"it is undecided whether {title(basis, family)} is finite: its states neither run out "
            "nor repeat"
        )
    return answer


def _has_periodic_members(basis: Basis, family: Family) -> bool:
    """Whether a short member can repeat its end for ever. A growing alphabet never repeats a state.

    An occurrence of a pattern of size k meets at most k of the periods, and survives the deletion
    of the others. So it is enough to try up to k periods.
    """
    variant, most = _own_variant(basis, family), max(map(len, basis), default=1)
    graph = variant.graph()
    for size in range(1, _LONGEST_PERIODIC_START + 1):
        for letters in ranking.words(graph, size):
            word = tuple(member_of(letters, variant))
            for cut in range(size):
                longer = (IntegerSequence(word[:cut] + word[cut:] * j) for j in range(most + 1))
                if all(is_member(each, basis, family) for each in longer):
                    return True
    return False


def grows_factorially(basis: Basis, family: Family) -> bool:
    """Whether the class holds a copy of every permutation, so that its generating function is not
    algebraic. With adjacency a class can grow as fast without that, so False proves nothing."""
    permuted_part = FAMILIES[family].permuted_part
    if permuted_part is None:
        return False
    parts = [permuted_part(word_of(pattern)) for pattern in basis]
    return all(len(set(part)) < len(part) for part in parts)
