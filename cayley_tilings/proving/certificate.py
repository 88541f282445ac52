"""The certificate of a class: its automaton, with all that `checker.py` needs to confirm it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, islice
from typing import Any

from cayley_tilings import checker
from cayley_tilings.errors import NoAnswerError
from cayley_tilings.insertion.automata import grammar
from cayley_tilings.insertion.counters import writing
from cayley_tilings.insertion.counters.table import (
    AFTER,
    BEFORE,
    CounterTable,
    Move,
    without_counters,
)
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.method import Function, Method
from cayley_tilings.patterns.basis import Basis, classical_part, is_classical, title
from cayley_tilings.patterns.family import PLURALS, Family
from cayley_tilings.proving import nodes
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.support.progress import Progress
from cayley_tilings.support.stored import header

_LARGEST_SIZE = 20
_VARIABLES = {**dict(enumerate(writing.COUNTER_NAMES)), BEFORE: "before", AFTER: "after"}


def is_covered(basis: Basis, family: Family) -> bool:
    """Whether the checker knows this kind of class. It must also have a vertical or horizontal
    automaton, with or without counters, which takes work to find."""
    return family in checker.FAMILIES and is_classical(basis, family)


def certificate(counting: Counting) -> dict[str, Any]:
    """A dict that `json` can write and the checker reads, or a `NoAnswerError` with the reason.

    >>> from cayley_tilings import Av
    >>> certificate(Av("12")._counting())["function"]
    {'numerator': [1, -1], 'denominator': [1, -2]}
    """
    with counting.lock:
        method = _certifiable(counting)
        function: Function | None = None
        if method is counting.automata:
            variant, transitions = counting.automata.proof or counting.automata.winner()
            table = without_counters(transitions, variant.encoding)
            names = grammar.state_names(transitions)
            found, function = nodes.nodes_of_automaton(variant), method.function()
        else:
            assert method.proof is not None
            variant, table = method.proof
            names = writing.state_names(table)
            found = nodes.nodes_of_counter_automaton(variant)
            with suppress(NoAnswerError):
                function = method.function() if table.is_a_walk else None
        terms = list(map(int, islice(method.terms(_LARGEST_SIZE), _LARGEST_SIZE + 1)))
    return {
        **header("certificate"),
        "basis": _patterns(counting.basis),
        "family": counting.family,
        "symmetry": variant.symmetry,
        "encoding": variant.encoding,
        "terms": terms,
        **_formula(function),
        "states": [
            {"name": name, "runs": _runs(runs), "moves": [_move(move, runs) for move in moves]}
            for name, runs, moves in zip(names, table.runs, table.moves, strict=True)
        ],
        "nodes": _nodes(found, variant, table),
    }


def _certifiable(counting: Counting) -> Method[Any]:
    """The class's automaton or else its counter automaton, whatever other proof it has."""
    basis, family = counting.basis, counting.family
    refusal = f"there is no certificate for {title(basis, family)}"
    if family not in checker.FAMILIES:
        raise NoAnswerError(f"{refusal}: the checker does not cover {PLURALS[family]}")
    if not is_covered(basis, family):
        raise NoAnswerError(f"{refusal}: the checker does not cover vincular or mesh patterns")
    if not counting.subject.slot_encodings:
        raise NoAnswerError(f"{refusal}: the checker does not cover the alphabet encoding")
    if counting.automata.regular:
        return counting.automata
    with counting.searching():
        if counting.counters.succeeds(counting.counters.work_for_proof(math.inf)):
            return counting.counters
    raise NoAnswerError(
        f"{refusal}: no vertical or horizontal automaton was found, with or without counters, and "
        "the checker covers neither specifications nor the alphabet encoding"
    )


def _patterns(basis: Basis) -> list[list[int]]:
    return [[value + 1 for value in pattern] for pattern in classical_part(basis)]


def _formula(function: Function | None) -> dict[str, Any]:
    if function is None:
        return {}
    if isinstance(function, RationalFunction):
        top, bottom = map(_coefficients, (function.numerator, function.denominator))
        return {"function": {"numerator": top, "denominator": bottom}}
    return {"equation": list(map(_coefficients, function.polynomial))}


def _coefficients(polynomial: Any) -> list[int]:
    return list(map(int, polynomial.coeffs()))


def _runs(are_counters: Iterable[bool]) -> list[int | str]:
    names = iter(writing.COUNTER_NAMES)
    return [next(names) if is_counter else 1 for is_counter in are_counters]


def _move(move: Move, runs: Sequence[bool]) -> dict[str, Any]:
    sides = [(BEFORE, move.before), (AFTER, move.after)] * runs[move.run]
    when = {_VARIABLES[x]: value for x, value in (*sides, *move.given) if value is not None}
    lengths = [[constant, *map(_VARIABLES.get, pieces)] for constant, pieces in move.lengths]
    letter = {"run": move.run + 1, "kind": move.kind, "flag": move.flag}
    return {**letter, **_if_any(when=when), "to": move.target, **_if_any(lengths=lengths)}


def _nodes(
    found: Iterator[nodes.Node], variant: Variant, table: CounterTable
) -> list[dict[str, Any]]:
    vertical = variant.encoding == "vertical"
    if table.accepting is None:  # The step has no state for a class without words.
        patterns = _patterns(variant.basis) + [[0]] * vertical
        patterns += [[1, 1, 1]] * (variant.family == "matching")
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
