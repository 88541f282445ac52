"""The rules of a grammar as rows. Moves are written as those of a counter automaton are.

`[U, V]` stands for any path from U to the exit V. So the row `C(a, b) -> [E(a), H] A(b)` is a call:
its window is E(a), and from the exit H it returns to A(b).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cayley_tilings.drawing.graphs import Row
from cayley_tilings.insertion.counters import writing
from cayley_tilings.insertion.counters.table import WAIT, CounterTable
from cayley_tilings.insertion.counters.writing import COUNTER_NAMES, applied
from cayley_tilings.insertion.stacks.grammar import COUNTER, SLOT, STAND_IN, GrammarTable, Jump
from cayley_tilings.patterns.notation import EMPTY_WORD

_NO_WORDS = GrammarTable(((SLOT,),), ((),), (None,), ({},), ((),))
_OF_A_WINDOWS_EXIT = "jknoz"


class Symbol(NamedTuple):
    """A state, with a formula for each of its counters."""

    state: int
    counters: tuple[str, ...] = ()

    def written(self, names: Sequence[str]) -> str:
        return applied(names[self.state], self.counters)


def with_a_start(table: GrammarTable) -> GrammarTable:
    """A class with no non-empty member is shown as one state that has no moves."""
    return table if table.runs else _NO_WORDS


def moves_only(table: GrammarTable) -> CounterTable:
    """Each stand-in is one slot here, and calls and exits have no moves."""
    runs = tuple(tuple(run == COUNTER for run in runs) for runs in table.runs)
    return CounterTable(runs, table.moves)


def state_names(table: GrammarTable, subscript: str = "{}") -> list[str]:
    """The end has the empty name."""
    return writing.state_names(moves_only(table), subscript)


def symbol(table: GrammarTable, state: int, counters: str = COUNTER_NAMES) -> Symbol:
    return Symbol(state, tuple(counters[: table.runs[state].count(COUNTER)]))


def returns(table: GrammarTable, state: int) -> Iterator[tuple[Symbol, Symbol, Symbol]]:
    """For a call: its window, an exit of that, and the state to which it returns from there."""
    call, own = table.calls[state], symbol(table, state).counters
    assert call is not None
    for end, jump in table.returns[state].items():
        left_by = symbol(table, end, _OF_A_WINDOWS_EXIT)
        yield _reached(call.window, own), left_by, _reached(jump, own + left_by.counters)


def path(source: Symbol, end: Symbol, names: Sequence[str]) -> str:
    return f"[{source.written(names)}, {end.written(names)}]"


def rows(table: GrammarTable, state: int, subscripts: bool) -> list[Row]:
    if table.calls[state] is None and not table.is_exit(state):
        return writing.rows(moves_only(table), state, subscripts)
    names = state_names(table, "_{{{}}}" if subscripts else "{}")
    options = [EMPTY_WORD]
    if not table.is_exit(state):
        ways = returns(table, state)
        options = [f"{path(window, end, names)} {to.written(names)}" for window, end, to in ways]
    return [Row(symbol(table, state).written(names), "", options)]


def run_lengths(table: GrammarTable, state: int) -> str:
    """With a star for a stand-in, and brackets round the runs that each stand-in is to hide."""
    given = {SLOT: iter(()), STAND_IN: iter(()), COUNTER: iter(COUNTER_NAMES)}
    lengths = [next(given[run], "1" if run == SLOT else "*") for run in table.runs[state]]
    call = table.calls[state]
    for runs in call.hidden if call else ():
        lengths[runs[0]] = "[" + lengths[runs[0]]
        lengths[runs[-1]] += "]"
    return ", ".join(lengths)


def grammar(table: GrammarTable, latex: bool) -> str:
    return "\n".join(
        writing.rules(
            rows(table, state, latex),
            run_lengths(table, state).replace("*", "{*}" if latex else "*"),
            latex,
        )
        for state, runs in enumerate(table.runs)
        if runs
    )


def legend(table: GrammarTable) -> str:
    """How to read the calls, with formulas between dollar signs; empty if there are none."""
    if not table.has_calls:
        return ""
    text = (
        "A star is a *stand-in* for hidden slots. Letters are numbered here as if it were one "
        "slot; in a word, each slot that it hides is counted. A state with the row "
        r"$\varepsilon$ is an *exit*, and $[U, V]$ stands for any word that leads from $U$ to the "
        "exit $V$. A state with options $[U, V] R$ is a *call*. It hides each group of runs in "
        "square brackets behind one stand-in, which gives its *window* $U$. It reads a word of "
        "$[U, V]$, puts those runs back, and goes on from $R$."
    )
    if has_an_exit_with_counters(table):
        text += " The counters of $V$, such as $j$, may have any positive values."
    if has_waits(table):
        text += (
            " The move $w_{i,j}$ is a *wait*, and no part of the word. It says that the next "
            "letter has the flag $j$, and goes behind the stand-in that is slot $i$."
        )
    return text


def has_waits(table: GrammarTable) -> bool:
    return any(move.kind == WAIT for row in table.moves for move in row)


def has_an_exit_with_counters(table: GrammarTable) -> bool:
    return any(table.is_exit(state) and COUNTER in runs for state, runs in enumerate(table.runs))


def _reached(jump: Jump, names: Sequence[str]) -> Symbol:
    sums = []
    for constant, pieces in jump.lengths:
        parts = [names[piece] for piece in sorted(pieces)]
        sums.append("+".join([*parts, str(constant)] if constant else parts))
    return Symbol(jump.target, tuple(sums))
