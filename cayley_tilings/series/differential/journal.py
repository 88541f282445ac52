"""Notes on where the forms of an induction come from, and the derivation that they make.

A substitution turns a form F into G, where c F + (multiples of relations) = d G. If F is known to
be 0, that shows G. But a relation at the next length is a goal, which is turned into 0 step by
step, so there each G shows its F. Only what the goals and the recurrence need is written out.
"""

from __future__ import annotations

from typing import NamedTuple

from cayley_tilings.series.differential.derivation import Assumed, Combination, Line, Rule
from cayley_tilings.series.differential.forms import Form, Polynomial, Ring


class Substitution(NamedTuple):
    """`common` times `before`, plus the multiples of relations, is `divisor` times `after`."""

    before: Form
    common: Polynomial
    multiples: list[tuple[Polynomial, Form]]
    divisor: Polynomial
    after: Form


class Journal:
    """This one forgets, so that the forms between the steps take no memory."""

    def follows(self, form: Form, rule: Rule, *premises: Form) -> None:
        """A form is 0 by a rule."""

    def substituted(self, step: Substitution) -> None:
        """A form was turned into another."""

    def carries(self, flat: Form, later: Form) -> None:
        """A hypothesis that is used was flattened, and must be shown at the next length."""


class _Reason(NamedTuple):
    form: Form
    rule: Rule
    premises: tuple[Form, ...]


class KeptJournal(Journal):
    """Forms never change, and all are kept alive here, so they are known by their identities."""

    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self._reasons: dict[int, _Reason] = {}
        self._from: dict[int, Substitution] = {}
        self._to: dict[int, Substitution] = {}
        self._carried: list[tuple[Form, Form]] = []

    def follows(self, form: Form, rule: Rule, *premises: Form) -> None:
        self._reasons[id(form)] = _Reason(form, rule, premises)

    def substituted(self, step: Substitution) -> None:
        self._from[id(step.before)] = self._to[id(step.after)] = step
        self._combines(step.after, step.divisor, [(step.common, step.before), *step.multiples])

    def carries(self, flat: Form, later: Form) -> None:
        self._carried.append((flat, later))

    def lines(self, conclusion: Form) -> tuple[list[Line], list[int]]:
        """The lines that end in a conclusion, and the numbers of those that carry the relations."""
        for flat, _ in self._carried:
            self.follows(flat, Assumed())
            self._reverse(self._to[id(flat)])
        hypotheses = {id(self._to[id(flat)].before) for flat, _ in self._carried}
        for _, goal in self._carried:
            while goal and id(goal) not in hypotheses:
                self._reverse(step := self._from[id(goal)])
                goal = step.after
            if not goal:
                self._combines(goal, self._ring.one, [])
        lines: list[Line] = []
        numbers: dict[int, int] = {}
        for flat, _ in self._carried:
            self._write(flat, lines, numbers)
        carried = [self._write(goal, lines, numbers) for _, goal in self._carried]
        self._write(conclusion, lines, numbers)
        return lines, carried

    def _reverse(self, step: Substitution) -> None:
        multiples = [(-factor, relation) for factor, relation in step.multiples]
        self._combines(step.before, step.common, [(step.divisor, step.after), *multiples])

    def _combines(
        self, form: Form, multiplier: Polynomial, multiples: list[tuple[Polynomial, Form]]
    ) -> None:
        multiples = [(factor, premise) for factor, premise in multiples if premise]
        rule = Combination(multiplier, tuple(factor for factor, _ in multiples))
        self.follows(form, rule, *(premise for _, premise in multiples))

    def _write(self, wanted: Form, lines: list[Line], numbers: dict[int, int]) -> int:
        """Add a form after its premises. A loop, since chains of them outgrow Python's stack."""
        waiting = [wanted]
        while waiting:
            form, rule, premises = self._reasons[id(waiting[-1])]
            if missing := [premise for premise in premises if id(premise) not in numbers]:
                waiting += missing
                continue
            waiting.pop()
            if id(form) not in numbers:
                numbers[id(form)] = len(lines)
                lines.append(Line(form, rule, tuple(numbers[id(one)] for one in premises)))
        return numbers[id(wanted)]
