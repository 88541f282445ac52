"""The stored form of an automaton."""

from __future__ import annotations

from typing import Any

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.automata.minimise import NO_WORDS, Transitions, minimise
from cayley_tilings.insertion.encoding.letters import (
    KINDS,
    EncodingName,
    Letter,
    Row,
    alphabetical,
    as_letters,
    growth,
)
from cayley_tilings.insertion.encoding.regularity import encoding_for
from cayley_tilings.insertion.states.step import Table
from cayley_tilings.patterns.basis import Basis, as_basis, is_classical
from cayley_tilings.patterns.family import Family, checked_family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.support.arguments import whole_number
from cayley_tilings.support.stored import check_header, header, reading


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
        letter_of: Table[str, Letter] = Table(_letter)
        last = len(data["transitions"]) - 1
        rows: list[Row] = []
        for row in data["transitions"]:
            edges = {
                letter_of[text]: whole_number(to, "a state", most=last) for text, to in row.items()
            }
            letters = tuple(sorted(edges, key=alphabetical))
            rows.append((letters, tuple(map(edges.__getitem__, letters))))
        table = Transitions([letters for letters, _ in rows], [targets for _, targets in rows])
        if table != NO_WORDS:
            _check_slots(rows, encoding)
            if minimise(rows, 0) != table:
                raise InvalidInputError("it is not minimal, or not numbered from its start")
        if data["accepting"] != table.accepting:
            raise InvalidInputError("the accepting state is not the one without transitions")
        return basis, family, encoding, table


def _letter(text: str) -> Letter:
    (letter,) = as_letters(text)
    return letter


def _check_slots(rows: list[Row], encoding: EncodingName) -> None:
    """Each state must have one number of slots, which is 0 exactly at the accepting state."""
    slots = {0: 1}
    for state, (letters, targets) in enumerate(rows):
        if state not in slots or bool(slots[state]) != bool(letters):
            raise InvalidInputError(f"state {state} is not on the way to a word")
        for letter, target in zip(letters, targets, strict=True):
            left = slots[state] + growth(letter, encoding)
            fits = letter.kind in KINDS[encoding] and letter.slot <= slots[state]
            if not fits or slots.setdefault(target, left) != left:
                raise InvalidInputError(f"the letter {letter} cannot leave state {state}")
