"""The certificate of a class: its automaton, with all that the checker needs to confirm it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

from cayley_tilings.checker import claim, classes, limits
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
from cayley_tilings.patterns.basis import Basis
from cayley_tilings.patterns.family import FAMILIES, Family
from cayley_tilings.patterns.words import Word, bits_of, is_mesh, parts_of
from cayley_tilings.proving import nodes
from cayley_tilings.support.progress import Progress

_VARIABLES = {**dict(enumerate(writing.COUNTER_NAMES)), BEFORE: "before", AFTER: "after"}


def why_not_covered(basis: Basis, family: Family) -> str | None:
    """None if the checker knows this kind of class. It must also have an automaton, with or without
    counters, which takes work to find."""
    if family not in classes.FAMILIES:
        return f"the checker does not cover {FAMILIES[family].plural}"
    if any(map(is_mesh, basis)):
        return "the checker does not cover mesh patterns"
    for word, bonds in map(parts_of, basis):
        most = limits.LONGEST_WITH_ADJACENCY if bonds else limits.LONGEST_PATTERN
        if len(word) > most:
            kind = "vincular patterns" if bonds else "patterns"
            return f"the checker covers {kind} up to size {most}, and one has size {len(word)}"
    return None


def is_covered(basis: Basis, family: Family, encoding: str) -> bool:
    return why_not_covered(basis, family) is None and family in claim.READS.get(encoding, ())


def of_automaton(basis: Basis, variant: Variant, transitions: Transitions) -> dict[str, Any]:
    """`basis` is that of the class itself, and the variant's may be an image of it."""
    table = without_counters(transitions, variant.encoding)
    names, found = grammar.state_names(transitions), nodes.nodes_of_automaton(variant, table)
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
    states = []
    for at, (name, runs, moves) in enumerate(zip(names, table.runs, table.moves, strict=True)):
        ends = {"ends": table.ends[at]} if table.ends else {}
        written = [_move(move, runs) for move in moves]
        states.append({"name": name, "runs": _runs(runs), **ends, "moves": written})
    with Progress("Writing the certificate", "nodes") as progress:
        evidence = [_node(each, variant) for each in progress.over(nodes.placed(found, table))]
    return {
        "basis": basis_data(basis),
        "family": variant.family,
        "symmetry": variant.symmetry,
        "encoding": variant.encoding,
        "states": states,
        "nodes": evidence or [_start_without_words(variant)],
    }


def basis_data(basis: Basis) -> list[Any]:
    return [_pattern(*parts_of(pattern)) for pattern in basis]


def _pattern(word: Word, bonds: int) -> list[int] | dict[str, list[int]]:
    entries = [value + 1 for value in word]
    return {"pattern": entries, "adjacent": _from_one(bonds)} if bonds else entries


def _from_one(bits: int) -> list[int]:
    return [at + 1 for at in bits_of(bits)]


def _runs(are_counters: Iterable[bool]) -> list[int | str]:
    names = iter(writing.COUNTER_NAMES)
    return [next(names) if is_counter else 1 for is_counter in are_counters]


def _move(move: Move, runs: Sequence[bool]) -> dict[str, Any]:
    sides = [(BEFORE, move.before), (AFTER, move.after)] if runs[move.run] else []
    when = {_VARIABLES[x]: value for x, value in (*sides, *move.given) if value is not None}
    lengths = [[constant, *map(_VARIABLES.get, pieces)] for constant, pieces in move.lengths]
    closes = [_VARIABLES[run] if run < 0 else run + 1 for run in move.closed]
    letter = {"run": move.run + 1, "kind": move.kind, "flag": move.flag}
    target = {"to": move.target, **_if_any(lengths=lengths)}
    return {**letter, **_if_any(when=when, closes=closes), **target}


def _start_without_words(variant: Variant) -> dict[str, Any]:
    """The step has no state for a class that plainly has none."""
    encoding, family = ENCODINGS[variant.encoding], FAMILIES[variant.family]
    from_the_largest = encoding.has_empty_moves
    grows = not encoding.fills_slots and family.alphabet is not None
    rules = [_rule([0], [[1]])] if encoding.by_value else []
    for word, bonds in map(parts_of, [*variant.basis, *family.implied]):
        pattern = [max(word) - value + 1 if from_the_largest else value + 1 for value in word]
        where = [[1, 2] if grows else [1] for _ in (word if encoding.by_value else set(word))]
        rules.append(_rule(pattern, where, bonds=0 if word in ((0, 1), (1, 0)) else bonds))
    supply = _if_any(supply=grows or from_the_largest)
    return {"state": 0, "runs": [1], **supply, "obstructions": rules, "next": []}


def _node(placed: nodes.Placed, variant: Variant) -> dict[str, Any]:
    encoding = ENCODINGS[variant.encoding]
    shape, *remainders = placed.node.state
    _, old, new, _, low = shape.layout
    widths = nodes.widths(placed.node)
    spans = [range(end - n + 1, end + 1) for n, end in zip(widths, accumulate(widths), strict=True)]
    runs = [n == math.inf for n, span in zip(placed.node.lengths, spans, strict=True) for _ in span]

    def listed(bits: int) -> list[int]:
        return [run for at, span in enumerate(spans) if bits >> at & 1 for run in span]

    rules = []
    for remainder in remainders:
        word, ties = remainder.form
        least, bonds = (int(not ties), 0) if encoding.by_value else (1, ties)
        pattern, where = [value + least for value in word], list(map(listed, remainder.slots))
        rules.append((pattern, where, getattr(remainder, "apart", 0), bonds))
    if encoding.by_value:  # The layout holds the obstructions of one point.
        closed = listed(~old), listed(~new)
        rules += [([value], [where], 0, 0) for value, where in enumerate(closed) if where]
        if FAMILIES[variant.family].vertical.repeats_never_rise and not new:
            low = old  # The step drops the family, and its mark, when only repeats are left.
    has_supply = bool(new) and not encoding.is_in_paper
    if has_supply and not encoding.fills_slots:
        runs.pop()  # It has no letters, so the table leaves it out.
    repeating = listed(old) if encoding.from_the_left and encoding.fills_slots else []
    return {
        "state": placed.owner,
        "runs": _runs(runs),
        **_if_any(supply=has_supply, repeating=repeating, marked=listed(low)),
        "obstructions": [_rule(*rule) for rule in sorted(rules, key=lambda r: (len(r[0]), r))],
        "next": placed.following,
        **_if_any(dead_ends=[_move(move, runs) for move in placed.dead_ends]),
    }


def _rule(
    pattern: list[int], where: list[list[int]], apart: int = 0, bonds: int = 0
) -> dict[str, Any]:
    marks = _if_any(apart=_from_one(apart), adjacent=_from_one(bonds))
    return {"pattern": pattern, "runs": where, **marks}


def _if_any(**optional: Any) -> dict[str, Any]:
    return {key: value for key, value in optional.items() if value}
