"""The proofs of a class, as the objects that users get."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.counters.table import without_counters
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import BRIEF_SEARCH, search_work
from cayley_tilings.patterns.basis import require_classical

if TYPE_CHECKING:
    from comb_spec_searcher import StrategyPack

    from cayley_tilings.searching.result import CayleySpecification

_SEARCH_BESIDE_COUNTERS = 2000


def automaton(counting: Counting, encoding: EncodingName | None) -> Automaton:
    try:
        with counting.lock:
            variant, transitions = counting.automata.own(encoding)
    except NoAnswerError as error:
        advice = "for an automaton with counters, try counter_automaton()"
        raise type(error)(f"{error}; {advice}") from None
    return Automaton(variant.basis, variant.family, variant.encoding, transitions)


def counter_automaton(counting: Counting) -> CounterAutomaton:
    """Slots come before an alphabet, which gives fewer formulas and no tilings."""
    with counting.lock:
        if counting.automata.is_finite():
            variant, transitions = counting.automata.winner()
            return CounterAutomaton(variant, without_counters(transitions, variant.encoding))
        with counting.searching():
            for method in (counting.counters, counting.alphabet):
                if method.succeeds(method.work_for_proof(math.inf)) and method.proof:
                    return CounterAutomaton(*method.proof)
    raise NoAnswerError(
        f"no counter automaton was found for {counting.subject.title}: in each encoding and "
        "symmetry that was tried, new kinds of slot kept appearing"
    )


def with_fusion(counting: Counting) -> CayleySpecification:
    """From a fused insertion encoding if one ends soon, else from the schedule, which fuses too."""
    from cayley_tilings.methods.search import by_fused_slots

    require_classical(counting.basis, counting.family, "a specification", NoAnswerError)
    with counting.searching():
        found = by_fused_slots(counting.basis, counting.family, counting.subject.variants())
    return found or specification(counting, None)


def specification(counting: Counting, pack: StrategyPack | None) -> CayleySpecification:
    from cayley_tilings.methods.search import by_pack
    from cayley_tilings.strategies.insertion import insertion_pack

    require_classical(counting.basis, counting.family, "a specification", NoAnswerError)
    if pack is None and counting.automata.regular:
        pack = insertion_pack(automaton(counting, None).encoding)
    if pack is None:
        with counting.lock, counting.searching():
            return _searched(counting)
    work = search_work()
    ends = work == math.inf or not _may_never_end(pack)
    return by_pack(counting.basis, counting.family, pack, None if ends else int(work))


def _may_never_end(pack: StrategyPack) -> bool:
    unbounded = (getattr(each, "unbounded", False) for each in getattr(pack, "initial_strats", ()))
    return bool(getattr(pack, "expansion_strats", ())) or any(unbounded)


def _searched(counting: Counting) -> CayleySpecification:
    """A counter automaton always gives a specification, so then the search can be brief."""
    search, counters = counting.search, counting.counters
    has_counters = counters.succeeds(counters.work_for_proof(BRIEF_SEARCH))
    search.succeeds(_SEARCH_BESIDE_COUNTERS if has_counters else BRIEF_SEARCH)
    if search.proof is None and not counters.succeeds(counters.work_for_proof(math.inf)):
        search.succeeds(search_work())
    is_a_walk = counters.finds_a_walk()
    if search.proof is not None:
        found = search.proof if is_a_walk else search.specification()
        if found.has_generating_function() or not is_a_walk:
            return found
    from cayley_tilings.methods.search import by_counters

    spelt_out = counters.proof and by_counters(counting.basis, counting.family, counters.proof[0])
    if spelt_out is None:
        raise NoAnswerError(counting.failure())
    return spelt_out
