"""What can be said of a class without counting it: its members, its subclasses and its size."""

from __future__ import annotations

from collections.abc import Sequence

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.automata import exploring
from cayley_tilings.insertion.encoding.evolution import encode
from cayley_tilings.insertion.encoding.juxtapositions import has_trend, run_length
from cayley_tilings.insertion.encoding.letters import most_slots
from cayley_tilings.insertion.encoding.regularity import encodings_of
from cayley_tilings.insertion.states.graph import StateGraph, shared_step
from cayley_tilings.patterns.basis import (
    Basis,
    ClassicalBasis,
    classical_part,
    forces,
    is_classical,
    title,
)
from cayley_tilings.patterns.cayley_perm import CayleyPerm
from cayley_tilings.patterns.family import Family, in_family
from cayley_tilings.patterns.vincular import VincularPattern, word_of

_SHORT_WORD = 16
_FEW_PLACEMENTS = 10**6


def is_member(word: CayleyPerm, basis: Basis, family: Family) -> bool:
    if not in_family(word, family):
        return False
    if len(word) <= _SHORT_WORD:
        return word.avoids(*basis)
    # Searching a long word for k blocks takes up to n^k steps; following its letters, n.
    vincular = [pattern for pattern in basis if isinstance(pattern, VincularPattern)]
    blocks = max([len(pattern) - len(pattern.adjacent) for pattern in vincular], default=0)
    if len(word) ** blocks <= _FEW_PLACEMENTS:
        if not word.avoids(*vincular):
            return False
        basis = tuple(pattern for pattern in basis if isinstance(pattern, CayleyPerm))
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
    if wider_family in ("cayley", family) or (family, wider_family) == ("matching", "rgf"):
        wider_family = "cayley"
        wider = tuple(p for p in wider if not any(forces(p, own) for own in basis))
        if not wider:
            return True
    if any(is_member(word_of(pattern), basis, family) for pattern in wider):
        return False
    graph = StateGraph.of_class(basis, "horizontal", family)
    answer = exploring.has_only_words_of(graph, graph.step.start(wider, wider_family))
    if answer is None:
        raise NoAnswerError(
            f"it is undecided whether {title(basis, family)} lies in {title(wider, wider_family)}: "
            "no short member is outside it, but the states do not run out"
        )
    return answer


def is_finite(basis: Basis, family: Family) -> bool:
    """A class lies between that of its classical part and that of its patterns' words. Where those
    two differ, the states must decide."""
    if _is_finite(classical_part(basis), family):
        return True
    if is_classical(basis) or not _is_finite(tuple(map(word_of, basis)), family):
        return False
    graph = StateGraph.of_class(basis, "horizontal", family)
    answer = exploring.has_finitely_many_words(graph, has_prefixes=family != "matching")
    if answer is None:
        raise NoAnswerError(
            f"it is undecided whether {title(basis, family)} is finite: its states neither run out "
            "nor repeat"
        )
    return answer


def _is_finite(basis: ClassicalBasis, family: Family) -> bool:
    """By Ramsey's theorem a long member contains a long word of one of a few kinds, each of which
    is in the family. The class is finite when the basis rules out every kind."""
    if family != "matching":
        # In a modified ascent sequence each value first follows a smaller one. That makes a tree of
        # the values, which is wide only if one repeats often, and deep only if the word rises far.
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
