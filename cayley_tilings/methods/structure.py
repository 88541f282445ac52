"""What can be said of a class without counting it: its members, its subclasses and its size."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.automata import exploring
from cayley_tilings.insertion.encoding.evolution import encode
from cayley_tilings.insertion.encoding.juxtapositions import has_trend, run_length
from cayley_tilings.insertion.encoding.letters import most_slots
from cayley_tilings.insertion.encoding.regularity import encodings_of
from cayley_tilings.insertion.states import ranking
from cayley_tilings.insertion.states.graph import StateGraph, shared_step
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.decoding import member_of
from cayley_tilings.patterns.basis import (
    Basis,
    ClassicalBasis,
    classical_part,
    forces,
    is_classical,
    title,
)
from cayley_tilings.patterns.family import GROWING, Family, in_family
from cayley_tilings.patterns.sequence import IntegerSequence, Member
from cayley_tilings.patterns.vincular import VincularPattern, word_of
from cayley_tilings.patterns.words import shading_of

_SHORT_WORD = 16
_FEW_PLACEMENTS = 10**6
_MOST_MEMBERS, _LONGEST_MEMBER = 20_000, 24
_LONGEST_PERIODIC_START = 5
_WIDER_FAMILIES: dict[Family, tuple[Family, ...]] = {
    "matching": ("rgf", "cayley", "ascent", "inversion"),
    "rgf": ("cayley", "ascent", "inversion"),
    "modified": ("cayley",),
    "ascent": ("inversion",),
}


def is_member(member: Member, basis: Basis, family: Family) -> bool:
    if not in_family(member, family):
        return False
    word = member.pattern if isinstance(member, IntegerSequence) else member
    if family not in GROWING and word != member:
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
    words = {name: encode(word, name) for name in encodings_of("cayley", basis)}
    name = min(words, key=lambda name: most_slots(words[name], name))
    step = shared_step(name)
    return step.follow(step.start(basis, "cayley"), words[name]) is not None


def is_subclass_by_states(basis: Basis, family: Family, wider: Basis, wider_family: Family) -> bool:
    """Whether the first class lies in the second, for classes that tilings cannot express."""
    if () in basis or () in wider:
        return () in basis
    is_within = family == wider_family or wider_family in _WIDER_FAMILIES.get(family, ())
    if is_within:
        wider_family = family if family in GROWING else "cayley"
        avoided = (*basis, *classical_part(basis))
        wider = tuple(p for p in wider if not any(forces(p, own) for own in avoided))
        if not wider:
            return True
    if any(is_member(word_of(pattern), basis, family) for pattern in wider):
        return False
    if family in GROWING or wider_family in GROWING:
        answer = _has_no_short_outsider(basis, family, wider, wider_family)
    else:
        graph = StateGraph.of_class(basis, "horizontal", family)
        answer = exploring.has_only_words_of(graph, graph.step.start(wider, wider_family))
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
    return Variant("alphabet" if family in GROWING else "horizontal", "identity", basis, family)


def _has_prefixes(basis: Basis, family: Family) -> bool:
    """Whether deleting the last entry of a member always leaves a member, up to order."""
    return family != "matching" and not any(shading_of(pattern)[-1] for pattern in basis)


def is_finite(basis: Basis, family: Family) -> bool:
    """A class lies between that of its classical part and that of its patterns' words. Where those
    two differ, the states must decide."""
    if _is_finite(classical_part(basis), family):
        return True
    if is_classical(basis) or not _is_finite(tuple(map(word_of, basis)), family):
        return False
    if family in GROWING and _has_periodic_members(basis, family):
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
    variant, most = _own_variant(basis, family), max(map(len, basis))
    graph = variant.graph()
    for size in range(1, _LONGEST_PERIODIC_START + 1):
        for letters in ranking.words(graph, size):
            word = tuple(member_of(letters, variant))
            for cut in range(size):
                longer = (IntegerSequence(word[:cut] + word[cut:] * j) for j in range(most + 1))
                if all(is_member(each, basis, family) for each in longer):
                    return True
    return False


def _is_finite(basis: ClassicalBasis, family: Family) -> bool:
    """By Ramsey's theorem a long member contains a long word of one of a few kinds, each of which
    is in the family. The class is finite when the basis rules out every kind."""
    if family != "matching":
        # In a modified ascent sequence each value first follows a smaller one. That makes a tree of
        # the values, which is wide only if one repeats often, and deep only if the word rises far.
        # In the growing families a fall is no longer than the values that have joined by its start.
        trends = "IDC" if family == "cayley" else "IC"
        return all(any(has_trend(pattern, trend) for pattern in basis) for trend in trends)
    # The arcs of a matching are side by side (1122), crossing (1212) or nested (1221).
    side_by_side = any(list(p) == sorted(p) and p.avoids((0, 0, 0)) for p in basis)
    tails = [pattern[run_length(pattern, "I") :] for pattern in basis]
    return side_by_side and all(any(has_trend(tail, trend) for tail in tails) for trend in "ID")


def grows_factorially(basis: Basis, family: Family) -> bool:
    """Whether the class holds a copy of every permutation, so that its generating function is not
    algebraic. With adjacency a class can grow as fast without that, so False then proves nothing.

    The copy is the permutation itself; in a modified ascent sequence, its entries with a least
    value before each; and in the other families, it follows 12...n.
    """
    copied: list[Sequence[int]] = list(map(word_of, basis))
    if family == "modified":
        copied = [[value for value in word if value] for word in copied]
    elif family != "cayley":
        copied = [word[run_length(word, "I") :] for word in copied]
    return all(len(set(word)) < len(word) for word in copied)
