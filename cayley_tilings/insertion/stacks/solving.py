"""The generating function of a grammar.

The paths from a state to one of its exits have a series. Without counters these satisfy polynomial
equations, so the function is algebraic.
"""

from __future__ import annotations

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.series.algebraic.function import AlgebraicFunction, solve
from cayley_tilings.series.algebraic.solver import MOST_WORK
from cayley_tilings.series.algebraic.system import Equation, System
from cayley_tilings.series.rational.function import ONE, RationalFunction, X

_ONE, _X, _EMPTY_WORDS, _FIRST_PAIR = 1, 2, 3, 4
"""The numbers of some unknowns. Number 0 is the function of the class."""


def algebraic_function(
    variant: Variant, table: GrammarTable, empty_words: int, most_work: int = MOST_WORK
) -> RationalFunction | AlgebraicFunction:
    """That of a grammar without counters, or a `NoAnswerError` that says why there is none."""
    if table.counters:
        raise NoAnswerError(
            f"its {variant.encoding} grammar has counters, "
            "and this program did not solve its equations"
        )
    if table.start is None:
        return RationalFunction(empty_words)
    return solve(_system(table, empty_words), most_work)


def _system(table: GrammarTable, empty_words: int) -> System:
    pairs = [(state, end) for state, ends in enumerate(table.exits) for end in ends]
    number = {pair: place for place, pair in enumerate(pairs, start=_FIRST_PAIR)}
    whole = [(_EMPTY_WORDS,), *((number[0, end],) for end in table.exits[0])]
    equations: list[Equation] = [whole, ONE, X, RationalFunction(empty_words)]
    for state, end in pairs:
        products: list[tuple[int, ...]] = [(_ONE,)] if state == end else []
        for move in table.moves[state]:
            if (move.target, end) in number:
                products.append((*[_X] * move.size, number[move.target, end]))
        if (call := table.calls[state]) is not None:
            for middle, back in table.returns[state].items():
                if (back.target, end) in number:
                    products.append((number[call.window.target, middle], number[back.target, end]))
        equations.append(products)
    return System(equations)
