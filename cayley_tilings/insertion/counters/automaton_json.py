"""The stored form of a counter automaton."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.counters.race import tables_of
from cayley_tilings.insertion.counters.table import (
    AFTER,
    BEFORE,
    CounterTable,
    Length,
    Move,
    without_counters,
)
from cayley_tilings.insertion.counters.writing import COUNTER_NAMES
from cayley_tilings.insertion.encoding.letters import KINDS, EncodingName
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import any_encoding_for, is_regular
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import SYMMETRIES, as_basis, written_basis
from cayley_tilings.patterns.family import FAMILIES, checked_family
from cayley_tilings.patterns.words import is_mesh
from cayley_tilings.support.arguments import one_of, whole_number
from cayley_tilings.support.stored import check_header, header, reading

_PIECES = {**dict(enumerate(COUNTER_NAMES)), BEFORE: "before", AFTER: "after"}
_NUMBERS = {name: piece for piece, name in _PIECES.items()}
_MOST_STATES = 100_000
"""More than any release has spent on an automaton that no theorem promises."""
_LARGEST_CONSTANT = 1000


def write(variant: Variant, table: CounterTable) -> dict[str, Any]:
    states: list[dict[str, Any]] = [
        {"runs": list(runs), "moves": [written_move(move, bool(table.ends)) for move in moves]}
        for runs, moves in zip(table.runs, table.moves, strict=True)
    ]
    for state, ends in zip(states, table.ends, strict=False):
        state["ends"] = ends
    return {
        **header("counter_automaton", _version(variant, table)),
        **written_variant(variant),
        "states": states,
    }


def read(data: Any) -> tuple[Variant, CounterTable]:
    check_header(data, "counter_automaton")
    with reading("counter automaton"):
        variant, states = read_variant(data), data["states"]
        encoding, family = variant.encoding, variant.family
        table = CounterTable(
            tuple(tuple(run is True for run in state["runs"]) for state in states),
            tuple(tuple(_move(m, encoding, len(states)) for m in s["moves"]) for s in states),
        )
        if not ENCODINGS[encoding].fills_slots:
            is_sieved = FAMILIES[family].alphabet is None and any(table.runs[0])
            ends = tuple(state["ends"] is True for state in states)
            table = table._replace(ends=ends, is_sieved=is_sieved)
        if table not in _candidates(variant, table):
            raise InvalidInputError("it is not the automaton of its basis")
        return variant, table


def written_variant(variant: Variant) -> dict[str, Any]:
    return {
        "basis": written_basis(variant.basis, variant.family),
        "family": variant.family,
        "encoding": variant.encoding,
        "symmetry": variant.symmetry,
    }


def read_variant(data: Any) -> Variant:
    family = checked_family(data["family"])
    basis = as_basis(data["basis"])
    encoding = any_encoding_for(family, data["encoding"], basis)
    symmetries = list(SYMMETRIES) if FAMILIES[family].is_unrestricted else ["identity"]
    return Variant(encoding, one_of(data["symmetry"], "symmetry", symmetries), basis, family)


def _version(variant: Variant, table: CounterTable) -> int:
    if ENCODINGS[variant.encoding].by_value and not FAMILIES[variant.family].is_classical:
        return 3
    return 2 if table.ends or any(map(is_mesh, variant.basis)) else 1


def written_move(move: Move, may_close: bool) -> dict[str, Any]:
    closed = [run if run >= 0 else _PIECES[run] for run in move.closed]
    return {
        **{key: value for key, value in move._asdict().items() if key != "closed"},
        "given": {_PIECES[counter]: value for counter, value in move.given},
        "lengths": [[constant, *map(_PIECES.get, pieces)] for constant, pieces in move.lengths],
        **({"closed": closed} if may_close else {}),
    }


def _move(data: Any, encoding: EncodingName, states: int) -> Move:
    def number(value: Any, least: int = 0) -> int:
        return whole_number(value, "a number in a move", least, _LARGEST_CONSTANT)

    before, after = (None if data[s] is None else number(data[s]) for s in ("before", "after"))
    closed = () if ENCODINGS[encoding].fills_slots else data["closed"]
    return Move(
        number(data["run"]),
        before,
        after,
        tuple(sorted((_NUMBERS[name], number(value, 1)) for name, value in data["given"].items())),
        one_of(data["kind"], "the kind of a letter", KINDS[encoding]),
        whole_number(data["flag"], "a flag", most=1),
        whole_number(data["target"], "a state", most=states - 1),
        tuple(Length(number(c), tuple(_NUMBERS[p] for p in ps)) for c, *ps in data["lengths"]),
        tuple(_NUMBERS[run] if run in ("before", "after") else number(run) for run in closed),
    )


def _candidates(variant: Variant, stored: CounterTable) -> Iterator[CounterTable]:
    """Each table that can be the variant's, whichever would win a race."""
    regular = not stored.ends and is_regular(variant.basis, variant.encoding, variant.family)
    if not stored.counters and regular is not False:
        built = AutomatonRace([variant]).run(None if regular else _MOST_STATES)
        yield from [without_counters(built[1], variant.encoding)] if built else []
    yield from tables_of(variant)
