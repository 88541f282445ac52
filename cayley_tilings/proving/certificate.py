"""The certificate of a class: its automaton, with all that `checker.py` needs to confirm it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

from cayley_tilings.checker import claim
from cayley_tilings.insertion.automata import grammar
from cayley_tilings.insertion.automata.minimise import Transitions
from cayley_tilings.insertion.counters import writing
from cayley_tilings.insertion.counters.table import (
    AFTER,
    BEFORE,
    CounterTable,
    Move,
    without_counters,
)
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import Basis, classical_part, is_classical
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.proving import nodes
from cayley_tilings.support.progress import Progress

_VARIABLES = {**dict(enumerate(writing.COUNTER_NAMES)), BEFORE: "before", AFTER: "after"}


def why_not_covered(basis: Basis, family: Family) -> str | None:
    """None if the checker knows this kind of class. It must also have a vertical or horizontal
    automaton, with or without counters, which takes work to find."""
    if family not in claim.FAMILIES:
        return f"the checker does not cover {FAMILIES[family].plural}"
    if not is_classical(basis, family):
        return "the checker does not cover vincular or mesh patterns"
    return None


def is_covered(basis: Basis, family: Family, encoding: str) -> bool:
    return why_not_covered(basis, family) is None and encoding in claim.KINDS


def of_automaton(basis: Basis, variant: Variant, transitions: Transitions) -> dict[str, Any]:
    """`basis` is that of the class itself, and the variant's may be an image of it."""
    table = without_counters(transitions, variant.encoding)
    names, found = grammar.state_names(transitions), nodes.nodes_of_automaton(variant)
    return _certificate(basis, variant, table, names, found)


def of_counter_automaton(basis: Basis, variant: Variant, table: CounterTable) -> dict[str, Any]:
    names, found = writing.state_names(table), nodes.nodes_of_counter_automaton(variant)
    return _certificate(basis, variant, table, names, found)


def _certificate(
    basis: Basis,
    variant: Variant,
    table: CounterTable,
    names: Sequence[str],
    found: Iterator[nodes.Node],
) -> dict[str, Any]:
    return {
        "basis": _patterns(basis),
        "family": variant.family,
        "symmetry": variant.symmetry,
        "encoding": variant.encoding,
        "states": [
            {"name": name, "runs": _runs(runs), "moves": [_move(move, runs) for move in moves]}
            for name, runs, moves in zip(names, table.runs, table.moves, strict=True)
        ],
        "nodes": _nodes(found, variant, table),
    }


def _patterns(basis: Basis) -> list[list[int]]:
    return [[value + 1 for value in pattern] for pattern in classical_part(basis)]


def _runs(are_counters: Iterable[bool]) -> list[int | str]:
    names = iter(writing.COUNTER_NAMES)
    return [next(names) if is_counter else 1 for is_counter in are_counters]


def _move(move: Move, runs: Sequence[bool]) -> dict[str, Any]:
    sides = [(BEFORE, move.before), (AFTER, move.after)] if runs[move.run] else []
    when = {_VARIABLES[x]: value for x, value in (*sides, *move.given) if value is not None}
    lengths = [[constant, *map(_VARIABLES.get, pieces)] for constant, pieces in move.lengths]
    letter = {"run": move.run + 1, "kind": move.kind, "flag": move.flag}
    return {**letter, **_if_any(when=when), "to": move.target, **_if_any(lengths=lengths)}


def _nodes(
    found: Iterator[nodes.Node], variant: Variant, table: CounterTable
) -> list[dict[str, Any]]:
    vertical = ENCODINGS[variant.encoding].by_value
    if table.accepting is None:  # The step has no state for a class without words.
        patterns = _patterns(variant.basis)
        if vertical:
            patterns.append([0])
        patterns += [[value + 1 for value in word] for word in FAMILIES[variant.family].implied]
        rules = [
            {"pattern": p, "runs": [[1] for _ in (p if vertical else set(p))]} for p in patterns
        ]
        return [{"state": 0, "runs": [1], "obstructions": rules, "next": []}]
    with Progress("Writing the certificate", "nodes") as progress:
        return [_node(each, vertical) for each in progress.over(nodes.placed(found, table))]


def _node(placed: nodes.Placed, vertical: bool) -> dict[str, Any]:
    shape, *remainders = placed.node.state
    widths = nodes.widths(placed.node)
    spans = [range(end - n + 1, end + 1) for n, end in zip(widths, accumulate(widths), strict=True)]
    runs = [n == math.inf for n, span in zip(placed.node.lengths, spans, strict=True) for _ in span]

    def listed(bits: int) -> list[int]:
        return [run for at, span in enumerate(spans) if bits >> at & 1 for run in span]

    rules = []
    for remainder in remainders:
        pattern, is_tied = remainder.form
        apart = getattr(remainder, "apart", 0)
        rules.append(
            (
                [value + (not is_tied) for value in pattern],
                list(map(listed, remainder.slots)),
                [gap + 1 for gap in range(apart.bit_length()) if apart >> gap & 1],
            )
        )
    if vertical:  # The layout holds the obstructions of one point.
        closed = listed(~shape.layout.old), listed(~shape.layout.new)
        rules += [([value], [where], []) for value, where in enumerate(closed) if where]
    return {
        "state": placed.owner,
        "runs": _runs(runs),
        **_if_any(repeating=[] if vertical else listed(shape.layout.old)),
        "obstructions": [
            {"pattern": pattern, "runs": where, **_if_any(apart=apart)}
            for pattern, where, apart in sorted(rules, key=lambda rule: (len(rule[0]), rule))
        ],
        "next": placed.following,
        **_if_any(dead_ends=[_move(move, runs) for move in placed.dead_ends]),
    }


def _if_any(**optional: Any) -> dict[str, Any]:
    return {key: value for key, value in optional.items() if value}
