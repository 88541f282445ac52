"""The function of a counter automaton whose moves are marked by the variables of statistics.

Without counters it is that of a weighted graph, and a walk has its first descents. Any other table
is solved by substitution at huge values of the variables. The digits of that solution suggest one
with the variables themselves, which is proved in its turn.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import add
from typing import Any

from flint import fmpq_mpoly_ctx

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.counters import walks
from cayley_tilings.insertion.counters.departures import finishing_equations
from cayley_tilings.insertion.counters.marking import MarkedTable, marked
from cayley_tilings.insertion.counters.solving import Allowance, Solution, algebraic_solution
from cayley_tilings.insertion.counters.table import CounterTable
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.states.letter_statistics import VARIABLES, Gains, Tracker, ring_of
from cayley_tilings.series.algebraic import marks as numbers
from cayley_tilings.series.algebraic.marked import Marked, marked_root_of
from cayley_tilings.series.algebraic.marks import Marks
from cayley_tilings.series.differential.meter import Meter, OutOfWorkError
from cayley_tilings.series.rational.graphs import grouped
from cayley_tilings.series.rational.multivariate import MultivariateFunction
from cayley_tilings.series.rational.walks import weighted_walk_function
from cayley_tilings.series.substitution.checking import function_of, is_solution
from cayley_tilings.series.substitution.fields import AlgebraicField
from cayley_tilings.series.substitution.lifting import MarkedField, UnreadableError, lifted_table
from cayley_tilings.support.progress import Progress

_BASES_AND_SPANS = ((2**31 - 1, 8), (2**61 - 1, 20))
"""Small numbers are far quicker, and nearly always large enough."""
_MOST_COUNTERS, _MOST_FOR_SUBSTITUTION = 4, 2
_WALK_STEPS_PER_MICROSECOND = 10
_BITS_PER_SLOWDOWN = 16
"""Numbers that are longer by so many bits for each point take the usual time once more."""


def marked_solution(
    table: CounterTable,
    encoding: EncodingName,
    empty_words: int,
    tracker: Tracker,
    allowance: Allowance,
) -> Marked:
    """The proved function with a variable for each reader of a bounded tracker, or a
    `NoAnswerError` that says why there is none."""
    count = len(tracker.readers)
    with Progress("Marking the automaton", "moves") as progress:
        meter = Meter(allowance.guess, progress)
        product = marked(table, encoding, tracker, meter)
    if not product.table.counters:
        return _rational(product, count).plus(empty_words)
    if count > len(numbers.NAMES):
        raise NoAnswerError(f"counters are solved with at most {len(numbers.NAMES)} statistics")
    if product.table.counters > _MOST_COUNTERS:
        raise NoAnswerError(f"their memory would need more than {_MOST_COUNTERS} counters")
    if product.table.is_a_walk:
        marks = Marks(1) if count == 1 else Marks(count, *_BASES_AND_SPANS[0])
        most_work = int(allowance.table * _WALK_STEPS_PER_MICROSECOND)
        try:
            return walks.function_with_gains(*product, empty_words, marks, most_work)
        except NoAnswerError:
            raise OutOfWorkError from None
    if count > _MOST_FOR_SUBSTITUTION:
        raise NoAnswerError(
            f"it is no walk, so it takes at most {_MOST_FOR_SUBSTITUTION} statistics"
        )
    for base, span in _BASES_AND_SPANS:
        marks = Marks(count, base, span)
        slowdown = 1 + marks.bits / _BITS_PER_SLOWDOWN
        own = Allowance(*(work / slowdown for work in allowance))
        weights = _weights(product, marks.monomial)
        solution = algebraic_solution(product.table, encoding, empty_words, own, weights)
        try:
            return _lifted(product, solution, marks, allowance.table)
        except UnreadableError:
            continue
    raise NoAnswerError("its table was found at numbers, but the variables could not be read off")


def _weights(product: MarkedTable, monomial: Callable[[Gains], Any]) -> list[list[Any]]:
    return [list(map(monomial, row)) for row in product.gains]


def _rational(product: MarkedTable, count: int) -> MultivariateFunction:
    """That of the words that are not empty. A last vertex is added, in which they all end."""
    (table, gains), end = product, len(product.gains)

    def edges(state: int) -> list[tuple[Gains, int]]:
        found = []
        for move, own in zip(table.moves[state], gains[state], strict=True):
            if move.is_empty:  # Each adds a slot, so without counters they make no cycle.
                found += [(tuple(map(add, own, later)), to) for later, to in edges(move.target)]
                continue
            if table.moves[move.target]:
                found.append((own, move.target))
            if table.accepts(move.target):
                found.append((own, end))
        return found

    rows, variables = [*map(grouped, map(edges, range(end))), ()], VARIABLES[: count + 1]
    if not rows[0]:
        ring = ring_of(variables[1:])
        return MultivariateFunction(ring.constant(0), ring.constant(1))
    return weighted_walk_function(rows, 0, end, variables)


def _lifted(product: MarkedTable, solution: Solution, marks: Marks, work: float) -> Marked:
    assert isinstance(solution.table.field, AlgebraicField) and solution.polynomial is not None
    field, ring = MarkedField(solution.table.field, marks), fmpq_mpoly_ctx.get(marks.names, "lex")
    table = lifted_table(solution.table, field)
    system = finishing_equations(product.table, _weights(product, lambda g: ring.from_dict({g: 1})))
    with Progress("Checking the equations", "steps") as progress:
        if not is_solution(table, system, Meter(work, progress)):
            raise UnreadableError
    value, polynomial = function_of(table, system), field.lifted_polynomial(solution.polynomial)
    assert value is not None, "it has a value at the marks"
    value = value.plus(field.constant(solution.terms[0] - field.expansion(value)[0][0]))
    if not field.is_root(value, polynomial):
        raise UnreadableError
    return marked_root_of(polynomial, marks, lambda length: solution.terms[:length])
