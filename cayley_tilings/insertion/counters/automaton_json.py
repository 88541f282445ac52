"""The stored form of a counter automaton."""

from __future__ import annotations

from itertools import islice
from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.counters.counts import Counts
from cayley_tilings.insertion.counters.table import (
    AFTER,
    BEFORE,
    CounterTable,
    Length,
    Move,
    smallest,
)
from cayley_tilings.insertion.counters.writing import COUNTER_NAMES
from cayley_tilings.insertion.encoding.letters import KINDS, EncodingName, Letter, growth
from cayley_tilings.insertion.encoding.regularity import encoding_for
from cayley_tilings.insertion.states.variants import TermRace, Variant
from cayley_tilings.patterns.basis import SYMMETRIES, as_basis
from cayley_tilings.patterns.family import checked_family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.support.arguments import one_of, whole_number
from cayley_tilings.support.stored import check_header, header, reading

_PIECES = {**dict(enumerate(COUNTER_NAMES)), BEFORE: "before", AFTER: "after"}
_NUMBERS = {name: piece for piece, name in _PIECES.items()}
_CHECKED_SIZE = 8
_LARGEST_CONSTANT = 1000


def write(variant: Variant, table: CounterTable) -> dict[str, Any]:
    return {
        **header("counter_automaton"),
        "basis": [write_word(pattern) for pattern in variant.basis],
        "family": variant.family,
        "encoding": variant.encoding,
        "symmetry": variant.symmetry,
        "states": [
            {"runs": list(runs), "moves": list(map(_written, moves))}
            for runs, moves in zip(*table, strict=True)
        ],
    }


def read(data: Any) -> tuple[Variant, CounterTable]:
    check_header(data, "counter_automaton")
    with reading("counter automaton"):
        family = checked_family(data["family"])
        basis = as_basis(data["basis"])
        encoding = encoding_for(family, data["encoding"], basis)
        symmetry = one_of(data["symmetry"], "symmetry", list(SYMMETRIES))
        variant = Variant(encoding, symmetry, basis, family)
        states = data["states"]
        table = CounterTable(
            tuple(tuple(run is True for run in state["runs"]) for state in states),
            tuple(tuple(_move(m, encoding, len(states)) for m in s["moves"]) for s in states),
        )
        if len(table.runs[0]) != 1 or table.counters > len(COUNTER_NAMES):
            raise InvalidInputError("the start is not one run, or there are too many counters")
        for state, moves in enumerate(table.moves):
            for move in moves:
                if not _keeps_the_slots(table, state, move, encoding):
                    raise InvalidInputError(f"a move of state {state} loses or invents slots")
        if smallest(*table) != table:
            raise InvalidInputError("it has needless states, or is not numbered from its start")
        layers = islice(Counts(table, encoding, _CHECKED_SIZE).layers(), 1, None)
        if any(a(table.start) != b for a, b in zip(layers, TermRace([variant]), strict=False)):
            raise InvalidInputError("it does not count the class of its basis")
        return variant, table


def _written(move: Move) -> dict[str, Any]:
    return {
        **move._asdict(),
        "given": {_PIECES[counter]: value for counter, value in move.given},
        "lengths": [[constant, *map(_PIECES.get, pieces)] for constant, pieces in move.lengths],
    }


def _move(data: Any, encoding: EncodingName, states: int) -> Move:
    def number(value: Any, least: int = 0) -> int:
        return whole_number(value, "a number in a move", least, _LARGEST_CONSTANT)

    before, after = (None if data[s] is None else number(data[s]) for s in ("before", "after"))
    return Move(
        number(data["run"]),
        before,
        after,
        tuple(sorted((_NUMBERS[name], number(value, 1)) for name, value in data["given"].items())),
        one_of(data["kind"], "the kind of a letter", KINDS[encoding]),
        whole_number(data["flag"], "a flag", most=1),
        whole_number(data["target"], "a state", most=states - 1),
        tuple(Length(number(c), tuple(_NUMBERS[p] for p in ps)) for c, *ps in data["lengths"]),
    )


def _keeps_the_slots(table: CounterTable, state: int, move: Move, encoding: EncodingName) -> bool:
    """Whether each piece joins one counter, and the target has the slots that the letter leaves."""
    runs, own, ranges = table.runs[state], table.counter_of(state, move), table.ranges(state, move)
    sides = {BEFORE: move.before, AFTER: move.after}
    if any(c < 0 or c == own for c, _ in move.given) or (own is None and {*sides.values()} != {0}):
        return False
    free = [counter for counter, (_, onwards) in enumerate(ranges) if onwards and counter != own]
    free += [side for side, slots in sides.items() if slots is None]
    least = [constant + len(pieces) for constant, pieces in move.lengths]
    slots = runs.count(False) + sum(value for value, _ in ranges)
    slots += growth(Letter(move.kind, 1, move.flag), encoding)
    target = table.runs[move.target]
    return (
        sorted(piece for _, pieces in move.lengths for piece in pieces) == sorted(free)
        and len(least) == sum(target)
        and all(least)
        and sum(least) + target.count(False) == slots
    )
