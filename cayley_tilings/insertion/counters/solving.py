"""Solving a counter automaton outright: guess its function and a table, and prove both.

The terms suggest a function, which gives a field. The numbers of words that finish from small
configurations then suggest a function in that field for each state. `series/substitution/` proves
that table, and the guessed function is accepted only if the table gives it. Whenever a guess fails,
more is counted, until the meter runs out.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice, product
from math import factorial, inf, prod
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.guessing.evidence import Sample
from cayley_tilings.guessing.exponential import guess_exponential
from cayley_tilings.guessing.formulas import GuessedFunction
from cayley_tilings.guessing.functions import guess_function
from cayley_tilings.insertion.counters.counts import ADDITIONS_PER_MICROSECOND, Counts
from cayley_tilings.insertion.counters.departures import finishing_equations
from cayley_tilings.insertion.counters.table import CounterTable, Weights
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.series.algebraic.branch import Branch, in_two_variables
from cayley_tilings.series.differential.meter import Meter
from cayley_tilings.series.exponential.function import ExponentialFunction
from cayley_tilings.series.substitution.checking import function_of, is_solution
from cayley_tilings.series.substitution.equations import Equations
from cayley_tilings.series.substitution.fields import (
    ROOT_NAMES,
    AlgebraicField,
    Element,
    ExponentialField,
    Field,
)
from cayley_tilings.series.substitution.proposals import (
    Coefficients,
    TooFewPowersError,
    TooFewTermsError,
    proposed_table,
)
from cayley_tilings.series.substitution.table import Powers, Table
from cayley_tilings.support.progress import Progress

_FIRST_LENGTH, _FIRST_REACH = 24, 10
_MOST_REACH = {False: 40, True: 15}
_LONGEST = {False: 500, True: 60}
"""Both are for an ordinary function, and for an exponential one."""
_HIGHEST_POWER_OF_A_WEIGHT = 20
"""In a coefficient that is guessed. With huge weights, false guesses would take very long."""
_OTHER_FUNCTION = "its states are solved, but do not give the function that was guessed"


class Allowance(NamedTuple):
    """The nominal microseconds for guessing the function, and those for proving a table."""

    guess: float
    table: float

    def covers(self, other: Allowance) -> bool:
        return self.guess >= other.guess and self.table >= other.table


class Solution(NamedTuple):
    """A proved table. Its first entry gives the generating function of the class, which is
    either the root of `polynomial` that begins with `terms`, or the `exponential` function."""

    system: Equations
    table: Table
    spent: Allowance
    terms: list[int]
    polynomial: list[fmpz_poly] | None = None
    exponential: ExponentialFunction | None = None


def algebraic_solution(
    table: CounterTable,
    encoding: EncodingName,
    empty_words: int,
    allowance: Allowance,
    weights: Weights | None = None,
) -> Solution:
    """A solution, or a `NoAnswerError` that says why there is none. Any `weights` are integers.

    >>> from cayley_tilings import Av
    >>> table = Av("021", "inversion").counter_automaton()._table
    >>> algebraic_solution(table, "alphabet", 1, Allowance(10**6, 10**6)).polynomial
    [2, x + (-3), 1]
    """
    with Progress("Solving the equations", "steps") as progress:
        return _Solver(table, encoding, empty_words, allowance, progress, weights).algebraic()


def exponential_solution(
    table: CounterTable, encoding: EncodingName, empty_words: int, allowance: Allowance
) -> Solution:
    """The same for the exponential generating function."""
    with Progress("Solving the equations", "steps") as progress:
        return _Solver(table, encoding, empty_words, allowance, progress).exponential()


class _Solver:
    def __init__(
        self,
        table: CounterTable,
        encoding: EncodingName,
        empty_words: int,
        allowance: Allowance,
        progress: Progress,
        weights: Weights | None = None,
    ) -> None:
        self._table, self._encoding, self._weights = table, encoding, weights
        self._most_bits = inf
        if weights is not None:
            bits = max(weight.bit_length() for row in weights for weight in row)
            self._most_bits = _HIGHEST_POWER_OF_A_WEIGHT * max(bits, 64)
        self._meters = [Meter(most, progress) for most in allowance]
        self._meter = self._meters[0]
        self._empty_words, self._system = empty_words, finishing_equations(table, weights)
        self._terms: list[int] = []
        self._roots: list[Branch] = []
        """The generators of the algebraic field."""
        self._added: list[list[fmpz_poly]] = []

    def algebraic(self) -> Solution:
        length = _FIRST_LENGTH
        while (guessed := self._guess(terms := self._first_terms(length))) is None:
            length = self._longer(length, exponential=False)
        if self._table.is_sieved and not guessed.is_rational:
            raise NoAnswerError("the words over a fixed alphabet have only rational functions")
        polynomial = guessed.polynomials()
        self._roots = [] if guessed.is_rational else [_root(polynomial, terms)]
        table = self._proved_table(length, None)
        value = self._value(table, terms[0])
        if not table.field.is_root(value, polynomial):
            raise NoAnswerError(_OTHER_FUNCTION)
        return Solution(self._system, table, self._spent(), terms, polynomial)

    def exponential(self) -> Solution:
        length = _FIRST_LENGTH
        while True:
            terms = self._first_terms(length)
            self._meter.spend(30 * length**2)
            if (function := guess_exponential(Sample(terms))) is not None:
                break
            length = self._longer(length, exponential=True)
        if function.order and self._system.reads_the_start:
            raise NoAnswerError("only the derivative of its function has a known form")
        table = self._proved_table(length, function)
        top, bottom = self._value(table, terms[function.order])
        if top * function.bottom != function.top * bottom or function.coefficient(0) != terms[0]:
            raise NoAnswerError(_OTHER_FUNCTION)
        return Solution(self._system, table, self._spent(), terms, exponential=function)

    def _spent(self) -> Allowance:
        return Allowance(*(meter.spent for meter in self._meters))

    def _proved_table(self, length: int, exponential: ExponentialFunction | None) -> Table:
        reach, is_exponential = _FIRST_REACH, exponential is not None
        derivative = exponential is not None and exponential.order > 0
        self._meter, numbers = self._meters[1], None
        while reach <= _MOST_REACH[is_exponential]:
            numbers = numbers or self._numbers(length, reach)
            if exponential is None:
                field: Field = AlgebraicField(self._roots, numbers.length, self._most_bits)
                known = Coefficients(numbers.ordinary, reach)
            else:
                field = ExponentialField(exponential.exponent, numbers.length)
                known = Coefficients(numbers.exponential(derivative), reach)
            try:
                table = proposed_table(self._system, field, known, self._meter)
                table = table._replace(starts_with_derivative=derivative)
                if is_solution(table, self._system, self._meter):
                    return table
                length, reach = self._longer(length, is_exponential), reach * 3 // 2
            except TooFewTermsError as error:
                if not is_exponential and self._widen(error.terms):
                    continue
                length = self._longer(length, is_exponential)
            except TooFewPowersError:
                reach = reach * 3 // 2
            numbers = None
        raise NoAnswerError("its states do not seem to have functions of that kind")

    def _widen(self, series: Sequence[fmpq]) -> bool:
        """Add to the field a series that seems to be algebraic but outside it, if this is one. It
        takes the place of any generator that it gives."""
        terms = [int(term.p) for term in series]
        if len(self._roots) == len(ROOT_NAMES) or any(term.q != 1 for term in series):
            return False
        guessed = self._guess(terms) if terms else None
        if guessed is None or guessed.is_rational:
            return False
        root, degree = _root(guessed.polynomials(), terms), prod(r.degree for r in self._roots)
        # With fewer terms than this, a member of the field can be missed.
        if len(terms) * root.degree < 2 * guessed.fitted * degree or root.polynomial in self._added:
            return False
        self._added.append(root.polynomial)
        own, one = AlgebraicField([root], len(terms), self._most_bits), fmpq_poly([1])
        self._roots = [
            old
            for old in self._roots
            if own.guess(fmpq_poly(old.series(own.length)), one, own.length, self._meter) is None
        ]
        self._roots.append(root)
        return True

    def _value(self, table: Table, constant_term: int) -> Element:
        """The table does not know whether the empty word is a member."""
        value, field = function_of(table, self._system), table.field
        if value is None or not field.has_factor(value, 0):
            raise NoAnswerError("the functions of its states have no value for the whole class")
        return value.plus(field.constant(constant_term - field.expansion(value)[0][0]))

    def _guess(self, terms: Sequence[int]) -> GuessedFunction | None:
        """A root of an irreducible polynomial."""
        self._meter.spend(15 * len(terms) ** 2)
        guessed = guess_function(Sample(terms), most_bits=self._most_bits)
        if guessed is None:
            return None
        factors = in_two_variables(guessed.polynomials()).factor()[1]
        return guessed if [times for _, times in factors] == [1] else None

    def _first_terms(self, length: int) -> list[int]:
        if len(self._terms) < length:
            counts = self._counts(length, None)
            later = map(counts.members, islice(counts.layers(), 1, None))
            self._terms = [self._empty_words, *later]
        return self._terms[:length]

    def _numbers(self, length: int, reach: int) -> _Numbers:
        """Where each slot needs a point, the words are longer by as much."""
        slots = reach + max(map(len, self._table.runs))
        length += 1 if self._table.ends else slots
        return _Numbers(self._table, self._counts(length, slots), reach, self._meter)

    def _counts(self, length: int, slots: int | None) -> Counts:
        counts = Counts(
            self._table, self._encoding, length - 1, first_slots=slots, of_moves=self._weights
        )
        self._meter.spend(counts.additions() / ADDITIONS_PER_MICROSECOND)
        return counts

    def _longer(self, length: int, exponential: bool) -> int:
        if length >= _LONGEST[exponential]:
            kind = "exponential" if exponential else "algebraic"
            raise NoAnswerError(f"{length} terms suggest no {kind} function")
        return length * 7 // 5


def _root(polynomial: list[fmpz_poly], terms: list[int]) -> Branch:
    return Branch(polynomial, lambda length: terms[:length])


class _Numbers:
    """The numbers of words of each length that finish from the small configurations."""

    def __init__(self, table: CounterTable, counts: Counts, reach: int, meter: Meter) -> None:
        self._table = table
        self._rows: dict[tuple[int, Powers], list[list[int]]] = {}
        """For a state and all its counters but the last, each less one: a row for each length."""
        for state, runs in enumerate(table.runs):
            for outer in product(range(reach + 1), repeat=max(0, sum(runs) - 1)):
                if sum(outer) <= reach:
                    self._rows[state, outer] = []
        self.length = 0
        for layer in counts.layers():
            meter.spend(2 * len(self._rows))
            for (state, outer), rows in self._rows.items():
                runs = table.runs[state]
                if any(runs):
                    start = layer.place([*(power + 1 for power in outer), 1])
                    most = min(reach, counts.most_slots(self.length) - len(runs)) - sum(outer)
                    rows.append(layer.numbers[state][start : start + max(0, most + 1)])
                else:
                    rows.append(layer.numbers[state][:1])
            self.length += 1

    def words(self, state: int, powers: Powers) -> list[int]:
        """What a layer leaves out is 0, since it has more slots than points."""
        last = powers[-1] if powers else 0
        return [row[last] if last < len(row) else 0 for row in self._rows[state, powers[:-1]]]

    def ordinary(self, state: int, powers: Powers) -> fmpq_poly:
        return fmpq_poly(self.words(state, powers))

    def exponential(self, start_is_derivative: bool) -> Callable[[int, Powers], fmpq_poly]:
        whole = factorial(self.length)
        weights = [whole // factorial(size) for size in range(self.length)]

        def series(state: int, powers: Powers) -> fmpq_poly:
            words = self.words(state, powers)
            if state == 0 and start_is_derivative:
                del words[0]
            return fmpq_poly([a * b for a, b in zip(words, weights, strict=False)]) / whole

        return series
