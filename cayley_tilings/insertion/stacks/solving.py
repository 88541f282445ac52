"""The generating function of a grammar.

The paths from a state to one of its exits have a series. Without counters these satisfy polynomial
equations. With counters, one catalytic variable may be enough, and that is then eliminated. In both
cases the function is algebraic, and `series/algebraic/` proves its equation.
"""

from __future__ import annotations

from math import inf
from typing import NamedTuple

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.counters.solving import Allowance
from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.stacks.one_variable import OneVariable, equations_in_one_variable
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.series.algebraic.catalytic import Elimination
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.layers import OtherKindError
from cayley_tilings.series.algebraic.system import System
from cayley_tilings.series.differential.meter import Meter, OutOfWorkError
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.progress import Progress

FOR_THE_KIND_OF_EQUATIONS, _MOST_MICROSECONDS = 100_000, 30_000_000
"""In nominal microseconds."""
TOO_LARGE = "the equations of its grammar were not solved with the work allowed"


class GrammarSolution(NamedTuple):
    """A proved function, with the equations that gave it."""

    function: RationalFunction | AlgebraicFunction
    in_one_variable: OneVariable
    elimination: Elimination
    spent: Allowance


def algebraic_function(
    variant: Variant, table: GrammarTable, empty_words: int
) -> RationalFunction | AlgebraicFunction:
    """The generating function, or a `NoAnswerError` that says why none was proved."""
    try:
        return grammar_solution(variant, table, empty_words).function
    except OutOfWorkError:
        raise NoAnswerError(TOO_LARGE) from None


def may_be_solved(table: GrammarTable) -> bool:
    """Whether its equations are soon seen to be of the kind that can be."""
    meter = Meter(FOR_THE_KIND_OF_EQUATIONS)
    try:
        Elimination(equations_in_one_variable(table, 1, meter).sides, meter)
    except (OtherKindError, OutOfWorkError):
        return False
    return True


def grammar_solution(
    variant: Variant, table: GrammarTable, empty_words: int, allowance: Allowance | None = None
) -> GrammarSolution:
    """Or an `OutOfWorkError`. Equations of another kind get their `NoAnswerError` at once, and as
    no terms are looked at first, only the allowance for a table is used."""
    most = min(allowance.table if allowance else inf, _MOST_MICROSECONDS)
    with Progress("Solving the equations", "steps") as progress:
        meter = Meter(most, progress)
        try:
            in_one_variable = equations_in_one_variable(table, empty_words, meter)
            elimination = Elimination(in_one_variable.sides, meter)
        except OtherKindError as error:
            raise NoAnswerError(
                f"its {variant.encoding} grammar has counters, and this program cannot solve its "
                f"equations, because {error}"
            ) from None
        function = solve(System(elimination.equations), meter=meter)
    return GrammarSolution(function, in_one_variable, elimination, Allowance(0, meter.spent))
