"""The stored form of a grammar."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.counters.automaton_json import (
    read_variant,
    written_move,
    written_variant,
)
from cayley_tilings.insertion.stacks import writing
from cayley_tilings.insertion.stacks.conditions import why_no_grammar
from cayley_tilings.insertion.stacks.grammar import GrammarTable, Jump
from cayley_tilings.insertion.stacks.race import GrammarRace
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.support.stored import check_header, header, reading

_MOST_STEPS = 30_000_000
"""More than a class's race has given to one closure, in any release."""


def write(variant: Variant, table: GrammarTable) -> dict[str, Any]:
    return {**header("grammar"), **written_variant(variant), "states": _states(table)}


def read(data: Any) -> tuple[Variant, GrammarTable]:
    """The stored rules are only compared with those that the basis gives, and never run."""
    check_header(data, "grammar")
    with reading("grammar"):
        variant, states = read_variant(data), data["states"]
        if type(states) is not list or not states:
            raise InvalidInputError("it has no list of states")
        if reason := why_no_grammar(variant.basis, [variant.encoding]):
            raise InvalidInputError(reason)
        closed = GrammarRace([variant]).run(_MOST_STEPS)
        if closed is None or _states(writing.with_a_start(closed[1])) != states:
            raise InvalidInputError("it is not the grammar of its basis")
        return closed


def _states(table: GrammarTable) -> list[dict[str, Any]]:
    states: list[dict[str, Any]] = []
    for state, (runs, call) in enumerate(zip(table.runs, table.calls, strict=True)):
        rule: dict[str, Any]
        if table.is_exit(state):
            rule = {"exit": True}
        elif call is None:
            rule = {"moves": [written_move(move, may_close=False) for move in table.moves[state]]}
        else:
            own = writing.symbol(table, state).counters
            returns = []
            for _, end, _ in writing.returns(table, state):
                jump = table.returns[state][end.state]
                returns.append({"from": end.state, **_jump(jump, own + end.counters)})
            hidden = [list(some) for some in call.hidden]
            rule = {"window": _jump(call.window, own), "hidden": hidden, "returns": returns}
        states.append({"runs": list(runs), **rule})
    return states


def _jump(jump: Jump, names: Sequence[str]) -> dict[str, Any]:
    lengths = [[constant, *(names[p] for p in pieces)] for constant, pieces in jump.lengths]
    return {"target": jump.target, "lengths": lengths}
