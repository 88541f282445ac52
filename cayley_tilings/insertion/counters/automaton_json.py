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
from cayley_tilings.insertion.encoding.regularity import encoding_for, is_regular
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import SYMMETRIES, as_basis
from cayley_tilings.patterns.family import checked_family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.support.arguments import one_of, whole_number
from cayley_tilings.support.stored import check_header, header, reading

_PIECES = {**dict(enumerate(COUNTER_NAMES)), BEFORE: "before", AFTER: "after"}
_NUMBERS = {name: piece for piece, name in _PIECES.items()}
_MOST_STATES = 100_000
"""More than any release has spent on an automaton that no theorem promises."""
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
        symmetries = list(SYMMETRIES) if family == "cayley" else ["identity"]
        symmetry = one_of(data["symmetry"], "symmetry", symmetries)
        variant = Variant(encoding, symmetry, basis, family)
        states = data["states"]
        table = CounterTable(
            tuple(tuple(run is True for run in state["runs"]) for state in states),
            tuple(tuple(_move(m, encoding, len(states)) for m in s["moves"]) for s in states),
        )
        if table not in _candidates(variant, table):
            raise InvalidInputError("it is not the automaton of its basis")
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


def _candidates(variant: Variant, stored: CounterTable) -> Iterator[CounterTable]:
    """Each table that can be the variant's, whichever would win a race."""
    regular = is_regular(variant.basis, variant.encoding, variant.family)
    if not stored.counters and regular is not False:
        built = AutomatonRace([variant]).run(None if regular else _MOST_STATES)
        yield from [without_counters(built[1], variant.encoding)] if built else []
    yield from tables_of(variant)
