"""Taking the first point off a word whose points are gridded into slots, and putting it back.

Horizontally the cell of slot i is (0, i). Vertically it is (i, 0) for a repeat of the current
maximum and (i, 1) for a larger value.
"""

from __future__ import annotations

from cayley_tilings.gridded.patterns import Gridded
from cayley_tilings.insertion.encoding.letters import (
    EncodingName,
    Letter,
    growth,
    kind_leaving,
    sides,
)
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.words import standardise


def remove_first_point(word: Gridded, encoding: EncodingName) -> tuple[Letter, Gridded]:
    """The first letter, and the other points in the slots that it leaves."""
    values, cells = word
    vertical = ENCODINGS[encoding].by_value
    first = values.index(0) if vertical else 0
    slot = cells[first][not vertical]
    # Where each other point lies along the slots: before (-1), at (0) or after (1) the first.
    others = [
        (value, cell[not vertical], _sign(index - first if vertical else value - values[first]))
        for index, (value, cell) in enumerate(zip(values, cells, strict=True))
        if index != first
    ]
    pieces = sorted({side for _, at, side in others if at == slot})
    flag = cells[first][1] if vertical else int(0 in pieces)
    letter = Letter(kind_leaving(-1 in pieces, 1 in pieces, encoding), slot + 1, flag)
    moved = []
    for value, at, side in others:
        if at == slot:
            at += pieces.index(side)
        elif at > slot:
            at += len(pieces) - 1
        moved.append((at, int(value > 0)) if vertical else (0, at))
    return letter, (standardise(value for value, _, _ in others), tuple(moved))


def restore_first_point(letter: Letter, rest: Gridded, encoding: EncodingName) -> Gridded:
    """The inverse of `remove_first_point`."""
    values, cells = rest
    slot, before, change = letter.slot - 1, sides(letter)[0], growth(letter, encoding)

    def undivided(at: int) -> int:
        return at if at < slot else max(slot, at - change)

    if ENCODINGS[encoding].from_the_left:
        value = len({v for v, (_, row) in zip(values, cells, strict=True) if row < slot + before})
        lifted = values if letter.flag else [v + (v >= value) for v in values]
        return (value, *lifted), ((0, slot), *((0, undivided(row)) for _, row in cells))
    lifted = values if any(row == 0 for _, row in cells) else [v + 1 for v in values]
    moved = [(undivided(column), row or letter.flag) for column, row in cells]
    index = sum(column < slot + before for column, _ in cells)
    return (*lifted[:index], 0, *lifted[index:]), (
        *moved[:index],
        (slot, letter.flag),
        *moved[index:],
    )


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)
