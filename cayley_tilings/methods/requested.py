"""The proofs that users ask for by kind: automata, grammars and specifications."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.stacks.conditions import why_no_grammar
from cayley_tilings.insertion.stacks.public import Grammar
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import BRIEF_SEARCH, Method, search_work
from cayley_tilings.methods.proofs.grammar import GrammarProof
from cayley_tilings.methods.proofs.proof import Gives
from cayley_tilings.patterns.basis import require_classical

if TYPE_CHECKING:
    from comb_spec_searcher import StrategyPack

    from cayley_tilings.searching.result import CayleySpecification

_SEARCH_BESIDE_ANOTHER_PROOF = 2000


def automaton(counting: Counting, encoding: EncodingName | None) -> Automaton:
    try:
        with counting.lock:
            return counting.own_automaton(encoding).automaton()
    except NoAnswerError as error:
        advice = "for an automaton with counters, try counter_automaton()"
        raise type(error)(f"{error}; {advice}") from None


def counter_automaton(counting: Counting) -> CounterAutomaton:
    """A finite automaton that is soon found serves as one. No long search is made for it."""
    with counting.lock, counting.searching():
        for method in counting.offering(Gives.COUNTER_AUTOMATON):
            search = 0 if Gives.AUTOMATON in method.finds.gives else math.inf
            if method.attempt(method.work_for_proof(search)):
                return method.standard_proof().counter_automaton()
    raise NoAnswerError(
        f"no counter automaton was found for {counting.subject.title}: in each encoding and "
        "symmetry that was tried, new kinds of slot kept appearing"
    )


def grammar(counting: Counting) -> Grammar:
    subject = counting.subject
    if reason := why_no_grammar(subject.basis, subject.encodings):
        raise NoAnswerError(f"there is no grammar for {subject.title}: {reason}")
    with counting.lock, counting.searching():
        proof = counting.proof_with(Gives.GRAMMAR, math.inf)
    if not isinstance(proof, GrammarProof):
        raise NoAnswerError(
            f"no grammar was found for {subject.title}: in each encoding and symmetry that was "
            "tried, new states kept appearing although the frozen slots were hidden"
        )
    return Grammar(proof.variant, proof.table)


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
    if pack is None and counting.subject.regular:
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
    """Beside a proof that can be translated into rules, the search can be brief."""
    other = counting.proof_with(Gives.TRANSLATION_TO_RULES, BRIEF_SEARCH)

    def search(work: float) -> Method | None:
        return next(counting.successes(Gives.SPECIFICATION, work), None)

    method = search(_SEARCH_BESIDE_ANOTHER_PROOF if other else BRIEF_SEARCH)
    if method is None:
        other = counting.proof_with(Gives.TRANSLATION_TO_RULES, math.inf)
        method = None if other else search(search_work())
    if method is None:
        best = other
    elif other is None or not other.is_solvable():
        best = method.proof_to_solve()
    else:  # The generating function must not be lost.
        found = method.insist()
        best = found if found.is_solvable() else other
    rules = None if best is None else best.specification()
    if rules is None:
        raise NoAnswerError(counting.failure())
    return rules
