"""An automaton with one counter as a walk on a half line, which has an algebraic function."""

from __future__ import annotations

from collections import Counter
from typing import Any

from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.counters.table import CounterTable, Weights
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.states.alphabet_graph import ending_anywhere
from cayley_tilings.series.algebraic import half_line
from cayley_tilings.series.algebraic.function import AlgebraicFunction
from cayley_tilings.series.algebraic.marked import Marked
from cayley_tilings.series.algebraic.marks import Marks
from cayley_tilings.series.algebraic.solver import MOST_WORK
from cayley_tilings.series.rational.function import RationalFunction

_START = -1


def function_of(
    table: CounterTable, empty_words: int, most_work: int = MOST_WORK
) -> RationalFunction | AlgebraicFunction:
    """The generating function of the words, plus a constant."""
    if table.ends and table.is_a_walk:
        return ending_anywhere([[move.target for move in row] for row in table.moves], table.ends)
    if table.accepting is None and not table.ends:
        return RationalFunction(empty_words)
    return half_line.walk_function(*_walk(table, empty_words, None), most_work)


def marked_function_of(table: CounterTable, empty_words: int, encoding: EncodingName) -> Marked:
    """The same, with y marking the distinct values."""
    gains = [[(int(move.counts_a_value(encoding)),) for move in row] for row in table.moves]
    return function_with_gains(table, gains, empty_words, Marks(1))


def function_with_gains(
    table: CounterTable, gains: Weights, empty_words: int, marks: Marks, most_work: int = MOST_WORK
) -> Marked:
    """The same, where each move has a power of each variable."""
    return half_line.marked_walk_function(*_walk(table, empty_words, gains), marks, most_work)


def _walk(
    table: CounterTable, empty_words: int, gains: Weights | None
) -> tuple[list[half_line.Move], Any, Any]:
    """The level is the counter less one, or 0 in a state that has none."""
    if not table.is_a_walk:
        raise NoAnswerError(why_not_solved(table))
    steps: Counter[half_line.Move] = Counter()
    for state, moves in enumerate(table.moves):
        for number, move in enumerate(moves):
            ((least, onwards),) = table.ranges(state, move) or [(1, False)]
            # At the least value of the counter, a piece that is one side of its run is one slot.
            reached = sum(constant + len(pieces) for constant, pieces in move.lengths) or 1
            marked = gains[state][number] if gains else False
            step = half_line.Move(state, move.target, reached - least, least - 1, onwards)
            steps[step._replace(marked=marked, size=move.size)] += 1
    walk = [step._replace(times=times) for step, times in steps.items()]
    walk.append(half_line.Move(_START, 0, 0, 0, False, size=0))
    if empty_words:
        walk.append(half_line.Move(_START, table.accepting, 0, 0, False, size=0))
    return walk, (_START, 0), (table.accepting, 0)


def why_not_solved(table: CounterTable) -> str:
    """The fault lies with our solvers: the class may well have a formula."""
    if table.is_sieved:
        fault = "counts by inclusion and exclusion over all alphabets"
    elif table.ends:
        fault = "reads an alphabet and has a counter"
    elif table.counters > 1:
        fault = f"has {table.counters} counters"
    else:
        fault = "has a move into every slot"
    return f"its counter automaton {fault}, and this program did not solve its equations"
