"""Proving relations among the unknowns for every length, and reading a recurrence off them.

For example, let f be 1 at length 0, and (1 + u) f at each next length. The relation
(1 + u) f' - n f = 0 is proposed from a few lengths. At length n + 1 it is (1 + u) times itself, so
it holds for ever. At u = 0 it says that the coefficient of u, which is the output, is n f(0):

>>> from cayley_tilings.series.differential.forms import ZERO, Ring
>>> from cayley_tilings.series.differential.recursion import Unknown
>>> ring = Ring(1)
>>> n, u = ring.generators
>>> recursion = Recursion(ring, [Unknown(1, 1, {plain(0, (1,)): 1 + u})], plain(0, (ZERO,), [1]))
>>> proved_recurrence(recursion, Meter(10**6))
Recurrent(weights=[x + (-1), (-1)*x], first=[0, 1])
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.series.differential.consequences import Consequences
from cayley_tilings.series.differential.derivation import (
    TERM,
    Definition,
    Derivation,
    Later,
    operator_of,
)
from cayley_tilings.series.differential.elimination import Elimination
from cayley_tilings.series.differential.forms import (
    Expansion,
    Form,
    Symbol,
    compositions,
    keeping,
    level,
    plain,
    rank,
    summed,
    variables_of,
)
from cayley_tilings.series.differential.journal import Journal, KeptJournal
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.differential.proposals import Proposals
from cayley_tilings.series.differential.recursion import Recursion, Unrolled
from cayley_tilings.series.recurrent import Recurrent

_FIRST_LENGTHS = 8
_J = TypeVar("_J", bound=Journal)


class FalseRelationError(NoAnswerError):
    """A relation that the induction needs is false at a length that was checked."""


class Conclusion(NamedTuple):
    relation: Form
    """Among the terms, for every length from `base` on."""
    base: int
    safe_from: int
    """No multiplier vanishes from this length on."""
    sequence: Recurrent


def proved_recurrence(recursion: Recursion, meter: Meter) -> Recurrent:
    """The output, with a recurrence. It goes on until it has one, or the meter stops it."""
    return _concluded(recursion, meter, Journal)[0].sequence


def derivation(recursion: Recursion, meter: Meter) -> Derivation:
    """The same proof for the same work, written out with its least base. That takes more memory.

    >>> from cayley_tilings.series.differential.forms import ZERO, Ring
    >>> from cayley_tilings.series.differential.recursion import Unknown
    >>> ring = Ring(1)
    >>> powers = Unknown(1, 1, {plain(0, (1,)): 1 + ring.node(1)})
    >>> written = derivation(Recursion(ring, [powers], plain(0, (ZERO,), [1])), Meter(10**6))
    >>> [list(relation.values()) for relation in written.relations]
    [[n, -u - 1]]
    """
    conclusion, journal = _concluded(recursion, meter, lambda: KeptJournal(recursion.ring))
    found = Derivation(conclusion.base, *journal.lines(conclusion.relation), conclusion.sequence)
    unrolled, base = Unrolled(recursion, Meter(math.inf)), max(1, conclusion.safe_from)
    while any(unrolled.layer(base).values(found.relations)):
        base += 1
    return found._replace(base=base)


def _concluded(
    recursion: Recursion, meter: Meter, new_journal: Callable[[], _J]
) -> tuple[Conclusion, _J]:
    unrolled, longest = Unrolled(recursion, meter), _FIRST_LENGTHS
    while True:
        journal = new_journal()
        try:
            return _guessed_system(unrolled, longest, journal).conclusion(), journal
        except FalseRelationError:
            longest = 2 * max(longest, unrolled.longest)


def _guessed_system(unrolled: Unrolled, longest: int, journal: Journal) -> Induction:
    induction = Induction(unrolled, journal)
    for variables in range(unrolled.ring.variables, 0, -1):
        sections = _sections(unrolled, variables)
        proposals, is_enough = Proposals(unrolled, sections, variables, longest), not sections
        while not is_enough:
            relations = proposals.more()
            for relation in relations:
                induction.known.allow(relation, variables)
            is_enough = bool(relations) and induction.known.span_is_finite(sections, variables)
    return induction


def _sections(unrolled: Unrolled, variables: int) -> list[Symbol]:
    """The unknowns on each face with so many variables, and their first derivatives across it.
    Those follow from the level above too, but only after much cancellation."""
    return [
        plain(section.unknown, section.places, orders)
        for total in (0, 1)
        for section in unrolled.sections
        if level(section) == variables and not unrolled.is_defined(section)
        for orders in compositions(total, len(section.places))
        if not any(orders[section.places.index(v)] for v in range(1, variables + 1))
    ]


class Induction:
    """Each hypothesis that is used is shown, at length n + 1, to follow from those at length n."""

    def __init__(self, unrolled: Unrolled, journal: Journal) -> None:
        self._unrolled, self._ring, self._journal = unrolled, unrolled.ring, journal
        self.known = Consequences(unrolled, journal)
        self._elimination = self.known.elimination
        self._carried: set[int] = set()

    def prove(self, relation: Form, variables: int) -> int:
        """A length from which a relation always holds, or a `NoAnswerError`."""
        self._make_zero([self._elimination.flattened(relation)], variables)
        return self._close()

    def conclusion(self) -> Conclusion:
        """The terms of lengths n, n + 1, ... lie in the finite space of the symbols without
        variables, so in the end one depends on those before it."""
        one, among_terms = self._ring.one, Elimination(self._unrolled, self._journal)
        term = {self._unrolled.recursion.output: one, Symbol(TERM): -one}
        self._journal.follows(term, Definition(Symbol(TERM)))
        term = self._elimination.flattened(term)
        while True:
            self.known.reduced([term], 0)
            self._close()  # What it finds can only make the space smaller.
            (term,) = self.known.reduced([term], 0)
            relation = among_terms.reduced(term, 0)
            if all(symbol.unknown <= TERM for symbol in relation):
                break
            among_terms.add(relation)
            later = self._at_next_length(term)
            self._journal.follows(later, Later(), term)
            term = self._elimination.flattened(later)
        base = max(self._close(), among_terms.safe_from)
        weights = operator_of(relation)
        sequence = Recurrent.checked_down(weights, base + len(weights) - 1, self._unrolled.terms)
        safe_from = max(self._elimination.safe_from, among_terms.safe_from)
        return Conclusion(relation, base, safe_from, sequence)

    def _close(self) -> int:
        """Carry every hypothesis in use to the next length, and check them all at a safe one."""
        known = self.known
        while waiting := [index for index in known.used if index not in self._carried]:
            variables = min(known.hypotheses[index].variables for index in waiting)
            batch = [index for index in waiting if known.hypotheses[index].variables == variables]
            self._carried.update(batch)
            self._make_zero([self._goal(known.hypotheses[i].form) for i in batch], variables)
        base = max(self._elimination.safe_from, self._unrolled.longest)
        self._require([known.hypotheses[index].form for index in known.used], base)
        return base

    def _goal(self, hypothesis: Form) -> Form:
        """A flat form that is 0 if and only if the hypothesis holds at the next length."""
        flat = self._elimination.flattened(hypothesis)
        later = self._at_next_length(flat)
        self._journal.carries(flat, later)
        return self._elimination.flattened(later)

    def _make_zero(self, forms: list[Form], variables: int) -> None:
        """What is left of a true relation is true as well, so it becomes a hypothesis."""
        while forms := [form for form in self.known.reduced(forms, variables) if form]:
            form = min(forms, key=lambda f: (max(map(rank, f))[:2], sum(map(len, f.values()))))
            highest = max(form, key=rank)
            if self.known.solve_for(highest):
                continue
            own = variables_of(highest)
            if own != tuple(range(1, variables + 1)):
                # Take the first Taylor coefficient, in the other variables, that keeps the symbol.
                orders = min(
                    tuple(0 if v in own else int(powers[v]) for v in range(1, variables + 1))
                    for powers in form[highest].monoms()
                )
                form = Expansion(self._ring, form, variables).at(keeping(own, variables), orders)
                (form,) = self.known.reduced([form], len(own))
            self._require([form], max(self._elimination.safe_from, self._unrolled.longest))
            if not form or len(variables_of(max(form, key=rank))) != len(own):
                raise NoAnswerError("the induction does not close")
            self.known.adopt(form, len(own))

    def _require(self, relations: list[Form], length: int) -> None:
        if any(self._unrolled.layer(length).values(relations)):
            raise FalseRelationError(f"a relation is false at length {length}")

    def _at_next_length(self, flat: Form) -> Form:
        n, *others = self._ring.generators
        terms = []
        for symbol, coefficient in flat.items():
            later = coefficient.compose(n + 1, *others)
            if symbol.unknown <= TERM:
                terms.append((Symbol(symbol.unknown - 1), later))
                continue
            image = self._unrolled.image(symbol)
            self._unrolled.meter.scale(later, image.values())
            terms += [(other, later * weight) for other, weight in image.items()]
        return summed(terms)
