"""The stored form of an automaton."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.automata.minimise import Transitions
from cayley_tilings.insertion.automata.race import AutomatonRace
from cayley_tilings.insertion.encoding.letters import EncodingName
from cayley_tilings.insertion.encoding.regularity import encoding_for, is_regular
from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.patterns.basis import Basis, as_basis, is_classical, title
from cayley_tilings.patterns.family import Family, checked_family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.support.stored import check_header, header, reading

_WORK_IF_UNDECIDED = 60_000
"""Twice what is spent on finding an automaton that no theorem promises."""


def write(
    basis: Basis, family: Family, encoding: EncodingName, table: Transitions
) -> dict[str, Any]:
    return {
        # Version 2 only adds adjacency, so the first release can still read everything else.
        **header("automaton", 1 if is_classical(basis, family) else 2),
        "basis": [write_word(pattern) for pattern in basis],
        "family": family,
        "encoding": encoding,
        "accepting": table.accepting,
        "transitions": [
            dict(zip(map(str, letters), targets, strict=True))
            for letters, targets in zip(*table, strict=True)
        ],
    }


def read(data: Any) -> tuple[Basis, Family, EncodingName, Transitions]:
    check_header(data, "automaton")
    with reading("automaton"):
        family = checked_family(data["family"])
        basis = as_basis(data["basis"])
        encoding = encoding_for(family, data["encoding"], basis)
        name = f"{encoding} automaton of {title(basis, family)}"
        regular = is_regular(basis, encoding, family)
        race = AutomatonRace([Variant(encoding, "identity", basis, family)])
        built = regular is not False and race.run(None if regular else _WORK_IF_UNDECIDED)
        if not built:
            raise InvalidInputError(f"there is no {'known ' * (regular is None)}{name}")
        # Equal languages give equal tables.
        right = write(basis, family, encoding, built[1])
        for state, (row, stored) in enumerate(
            zip_longest(right["transitions"], data["transitions"])
        ):
            if row != stored or row is None:
                raise InvalidInputError(f"state {state} is not that of the {name}")
        if data["accepting"] != right["accepting"]:
            raise InvalidInputError("the accepting state is not the one without transitions")
        return basis, family, encoding, built[1]
