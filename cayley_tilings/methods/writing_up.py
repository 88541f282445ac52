"""Choosing the proof that an article prints: of those that give the best formulas, the shortest.

The usual search finds a first proof and its theorem. It chooses by the work of counting, and a
reader's work is another matter: Av(231) is counted by an automaton with 9 states, and its
reverse-complement has one with 6. So the smaller automata of other encodings and symmetries are
written up too. One replaces the first proof if it proves as much in fewer lines, and loses no
certificate. Lines and work are counted, so the choice is the same on every run.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from typing import Any, NamedTuple

from cayley_tilings.errors import NoAnswerError, TimeLimitError
from cayley_tilings.insertion.automata.automaton import Automaton
from cayley_tilings.insertion.counters.automaton import CounterAutomaton
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.findings import Findings
from cayley_tilings.methods.method import BRIEF_SEARCH, search_work
from cayley_tilings.methods.narrowed import Narrowed, narrowed
from cayley_tilings.methods.proofs.automaton import AutomatonProof
from cayley_tilings.methods.proofs.counters import CounterProof
from cayley_tilings.methods.proofs.proof import CountingProof
from cayley_tilings.proving import of_automata
from cayley_tilings.proving.article import whole_proof
from cayley_tilings.proving.document import Heading, Paragraph, lines_to_read
from cayley_tilings.proving.statement import TERMS
from cayley_tilings.proving.theorem import Argument, Theorem
from cayley_tilings.support.budget import limits, seconds_left

_SECONDS_FOR_WRITING = 10
"""Kept from a time limit, but at most half of it, and at least a fifth."""
_MOST_RIVALS = 2
_FOR_THE_TABLE_OF_A_WALK = 300


class WriteUp(NamedTuple):
    """A theorem and its proof in words. `options` are those with which `prove` writes it."""

    counting: Counting
    proof: CountingProof
    theorem: Theorem
    argument: Argument
    options: tuple[str, ...] = ()

    def terms(self) -> Iterator[int]:
        theorem = self.theorem
        if theorem.induction:
            return theorem.induction.sequence.terms()
        return theorem.function.terms() if theorem.function else self.proof.terms(TERMS - 1)

    def length(self) -> float:
        return lines_to_read(whole_proof(self.theorem, self.argument))


def write_up(whole: Counting, method: str | None = None, specification: Any = None) -> WriteUp:
    """With any formula that a brief attempt gives. With a time limit the attempt goes on for most
    of it."""
    counting = narrowed(whole, method, specification)
    found = Findings(counting, search_work())
    refusal = f"no proof was found for {counting.subject.title}"
    if counting.options:
        refusal += f" with {' '.join(counting.options).replace('--', 'the ')}"
    try:
        found.seek_a_proof()
    except TimeLimitError as error:
        raise type(error)(f"{refusal}: {error}") from None
    if found.proof is None:
        raise NoAnswerError(f"{refusal}: {counting.failure()}")
    left = seconds_left()
    with suppress(TimeLimitError), _leaving(max(left / 5, min(left / 2, _SECONDS_FOR_WRITING))):
        found.seek_a_formula(briefly=left == math.inf)
        found.seek_an_exponential_function()
    try:
        written = shortest(counting, found)._replace(options=counting.options)
    except TimeLimitError as error:
        raise unwritten(counting, error) from None
    if specification is not None or (method == "counters" and whole.has_an_automaton()):
        written = _without_printout(written)
    if method == "grammar" and counting._encoding is not None:
        written = _printed_in(counting._encoding, written)
    if isinstance(written.proof, AutomatonProof | CounterProof):
        return written
    return written._replace(counting=whole)  # A certificate needs the methods that find automata.


def shortest(counting: Narrowed, found: Findings) -> WriteUp:
    """Of the proof that was found and its rivals."""
    best = first = _of_findings(counting, found)
    with suppress(TimeLimitError), _leaving(seconds_left() / 2):
        for rival in _rivals(counting, first):
            keeps_the_check = rival.argument.certified or not best.argument.certified
            if keeps_the_check and rival.length() < best.length():
                best = rival
    return best


def unwritten(counting: Counting, error: TimeLimitError) -> TimeLimitError:
    done = f"a proof was found for {counting.subject.title}"
    return type(error)(f"{done}, but its article was not written: {error}")


def _of_findings(counting: Counting, found: Findings) -> WriteUp:
    """If the recurrence and the exponential function rest on different proofs, it has both."""
    proof, theorem, second = found.proof, found.theorem(), found.solved_exponentially
    assert proof is not None
    argument = proof.argument(theorem)
    if second is None or second is proof or theorem.exponential_function is not None:
        return WriteUp(counting, proof, theorem, argument)
    both = theorem._replace(exponential_function=found.exponential_function)
    other = second.argument(both._replace(induction=None))
    blocks = [
        *whole_proof(theorem, argument),
        Heading("A second proof"),
        Paragraph(
            "That proves the recurrence. For the exponential generating function we begin again "
            f"with the class of the theorem, and use {other.description}."
        ),
        *other.blocks,
    ]
    joined = Argument(
        f"{argument.description} for the recurrence, and {other.description} for the function",
        blocks,
        induces=True,
        certified=other.certified and argument.certified,
    )
    return WriteUp(counting, proof, both, joined)


def _rivals(counting: Narrowed, first: WriteUp) -> Iterator[WriteUp]:
    """Other ways to prove as much, by a table or by a smaller automaton."""
    yield from _by_a_table(first)
    if not first.theorem.has_a_formula and not isinstance(first.proof, CounterProof):
        return
    most_moves = math.inf
    if isinstance(first.proof, AutomatonProof | CounterProof):
        most_moves = of_automata.number_of_moves(_machine(first.proof))
    smaller = {}
    for proof in counting.small_automata():
        machine = _machine(proof)
        moves = of_automata.number_of_moves(machine)
        if moves < most_moves and of_automata.has_few_moves(machine):
            smaller[proof] = moves
    for proof in sorted(smaller, key=smaller.__getitem__)[:_MOST_RIVALS]:
        if (rival := _proving_as_much(counting, proof, first.theorem)) is not None:
            if isinstance(proof, CounterProof):
                rival = _without_printout(rival)
            yield rival
            yield from _by_a_table(rival)


def _proving_as_much(counting: Counting, proof: CountingProof, first: Theorem) -> WriteUp | None:
    alone = Narrowed(counting)
    alone.keep_only(proof)
    alone.may_induce = first.induction is not None  # It is never shorter than a solution.
    found = Findings(alone, BRIEF_SEARCH)
    if first.has_a_formula:
        found.seek_a_formula(briefly=True)
        found.seek_an_exponential_function()
    theorem = found.theorem()
    if first.function is not None:
        is_enough = theorem.function is not None
    else:
        is_enough = (theorem.induction is not None or first.induction is None) and (
            theorem.exponential_function is not None or first.exponential_function is None
        )
    return WriteUp(counting, proof, theorem, proof.argument(theorem)) if is_enough else None


def _by_a_table(written: WriteUp) -> Iterator[WriteUp]:
    """A walk is solved by its first descents, which can be far more than its states."""
    proof = written.proof
    if not (isinstance(proof, CounterProof) and proof.is_solvable() and written.theorem.is_solved):
        return
    if of_automata.is_short(_machine(proof)):
        function = proof.function_within(_FOR_THE_TABLE_OF_A_WALK)
        if function is not None:
            theorem = written.theorem._replace(function=function)
            argument = proof.argument(theorem)._replace(printout=written.argument.printout)
            yield written._replace(theorem=theorem, argument=argument)


def _without_printout(written: WriteUp) -> WriteUp:
    """For a proof that is not the one which `automaton` or `spec` would print."""
    return written._replace(argument=written.argument._replace(printout=None))


def _printed_in(encoding: str, written: WriteUp) -> WriteUp:
    """With the encoding added to the command that prints the proof."""
    assert written.argument.printout is not None
    what, command = written.argument.printout
    printout = what, command._replace(options=("--encoding", encoding))
    return written._replace(argument=written.argument._replace(printout=printout))


def _machine(proof: AutomatonProof | CounterProof) -> Automaton | CounterAutomaton:
    return proof.automaton() if isinstance(proof, AutomatonProof) else proof.counter_automaton()


def _leaving(seconds: float) -> AbstractContextManager[object]:
    """A time limit that ends so long before the present one, if there is any."""
    left = seconds_left()
    return limits(timeout=None if left == math.inf else max(1e-9, left - seconds))
