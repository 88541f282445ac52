"""The equations of a grammar, which have a series for each state, exit and values of the counters.

`[U, V]` counts the paths from U to the exit V, and x marks their points. If V is the only exit of U
and has no counters, the series is just called U. So a call whose window has two exits may give

    D(a, b) = [G(a), H] A(b) + [G(a), K] B(b).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cayley_tilings.insertion.counters.writing import written_move
from cayley_tilings.insertion.stacks import writing
from cayley_tilings.insertion.stacks.grammar import GrammarTable
from cayley_tilings.insertion.stacks.writing import Symbol
from cayley_tilings.support.budget import checkpoint

_OF_THE_LAST_EXIT = "pqrst"


class Series(NamedTuple):
    """That of the paths from a state to an exit. From an exit there is only the empty path."""

    source: Symbol
    end: Symbol


class Summand(NamedTuple):
    """A sum of products of series, times x if it `has_a_point`.

    Its `condition` is that of some moves: empty, `a = 1`, `a > 1`, or `1 < i < a` for a sum over i.
    It is summed over all positive values of the `free` counters.
    """

    products: Counter[tuple[Series, ...]]
    has_a_point: bool = False
    condition: str = ""
    free: tuple[str, ...] = ()

    @property
    def is_over_a_run(self) -> bool:
        return "i" in self.condition


class Equation(NamedTuple):
    left: Series
    summands: list[Summand]


def system(table: GrammarTable) -> Iterator[Equation]:
    """For each state that is no exit, and each of its exits."""
    for state, exits in enumerate(table.exits):
        checkpoint()
        for end in () if table.is_exit(state) else exits:
            last = writing.symbol(table, end, _OF_THE_LAST_EXIT)
            summands = _of_a_call if table.calls[state] else _of_moves
            yield Equation(
                Series(writing.symbol(table, state), last), list(summands(table, state, last))
            )


def of_the_start(table: GrammarTable) -> Series | None:
    """That of the non-empty members, if there are any."""
    start = Symbol(0, ("1",) * len(writing.symbol(table, 0).counters))
    return Series(start, Symbol(table.exits[0][0])) if table.exits[0] else None


def is_named_by_its_state(table: GrammarTable, series: Series) -> bool:
    return len(table.exits[series.source.state]) == 1 and not series.end.counters


def _of_moves(table: GrammarTable, state: int, end: Symbol) -> Iterator[Summand]:
    groups: defaultdict[tuple[bool, str], Counter[tuple[Series, ...]]] = defaultdict(Counter)
    automaton = writing.moves_only(table)
    for move in table.moves[state]:
        if end.state in table.exits[move.target]:
            written = written_move(automaton, state, move)
            rest = _factors(Symbol(move.target, written.counters), end)
            groups[move.size > 0, written.condition][rest] += 1
    for (has_a_point, condition), products in groups.items():
        yield Summand(products, has_a_point, condition)


def _of_a_call(table: GrammarTable, state: int, end: Symbol) -> Iterator[Summand]:
    for window, middle, target in writing.returns(table, state):
        if end.state in table.exits[target.state]:
            product = (Series(window, middle), *_factors(target, end))
            yield Summand(Counter([product]), free=middle.counters)


def _factors(source: Symbol, end: Symbol) -> tuple[Series, ...]:
    """A series that is plainly 1 is left out."""
    return () if source == end else (Series(source, end),)
