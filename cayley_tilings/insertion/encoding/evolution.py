"""The insertion encodings as bijections between Cayley permutations and words of letters."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.encoding.letters import (
    KINDS,
    EncodingName,
    Letter,
    kind_leaving,
    sides,
)
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.words import Word


def encode(word: Sequence[int], encoding: EncodingName) -> tuple[Letter, ...]:
    """The letters of a zero-based Cayley permutation.

    Both encodings cut a line into slots: vertically the positions, horizontally the values. A slot
    is held as the interval of the line that it will fill.
    """
    vertical = ENCODINGS[encoding].by_value
    line = sorted(range(len(word)), key=word.__getitem__) if vertical else word
    last_index = {value: index for index, value in enumerate(word)}
    starts, ends = [0], [max(line, default=0)]
    letters = []
    for turn, point in enumerate(line):
        slot = bisect_left(ends, point)
        before, after = starts[slot] < point, point < ends[slot]
        if vertical:
            flag = turn == 0 or word[point] != word[line[turn - 1]]
        else:
            flag = last_index[point] > turn
        pieces = []
        if before:
            pieces.append((starts[slot], point - 1))
        if flag and not vertical:
            pieces.append((point, point))
        if after:
            pieces.append((point + 1, ends[slot]))
        starts[slot : slot + 1] = [start for start, _ in pieces]
        ends[slot : slot + 1] = [end for _, end in pieces]
        letters.append(Letter(kind_leaving(before, after, encoding), slot + 1, int(flag)))
    return tuple(letters)


def decode(letters: Iterable[Letter], encoding: EncodingName) -> Word:
    """The zero-based Cayley permutation of a word of letters, which is checked.

    The line is a linked list of pieces, each a slot until it gets a point, so this is linear.
    """
    vertical = ENCODINGS[encoding].by_value
    following, slots, points = [0], [0], []  # The list is a ring, which starts at piece 0.
    value_at: dict[int, int] = {}  # Horizontally only its keys matter.
    maximum, first_repeating = -1, 1
    for number, letter in enumerate(letters, start=1):
        index = letter.slot - 1
        pieces = slots[index : index + 1]
        repeats = index >= first_repeating if vertical else bool(pieces) and pieces[0] in value_at
        if reason := fault(letter, encoding, len(slots), repeats):
            raise InvalidInputError(f"letter {number}, {letter}, is invalid: {reason}")
        before, after = sides(letter)
        for piece in range(len(following), len(following) + before + after):
            following.append(following[pieces[-1]])
            following[pieces[-1]] = piece
            pieces.append(piece)
        points.append(pieces[before] if letter.flag and not vertical else pieces.pop(before))
        slots[index : index + 1] = pieces
        value_at[points[-1]] = maximum = maximum + letter.flag
        first_repeating = index + before
    if not points:
        return ()
    if slots:
        raise InvalidInputError(
            f"the word is unfinished: its last letter, {letter}, leaves {_slots(len(slots))}"
        )
    line = [0]
    while following[line[-1]]:
        line.append(following[line[-1]])
    if vertical:
        return tuple([value_at[piece] for piece in line])
    height = {piece: value for value, piece in enumerate(line)}
    return tuple([height[piece] for piece in points])


def takes_old_value(encoding: EncodingName, word: Word, slot: int) -> bool:
    """Whether a slot of a `Configuration` may take a value that has been placed already."""
    if ENCODINGS[encoding].from_the_left:
        return slot % 2 == 1
    return bool(word) and max(word) not in word[slot:]


def fault(letter: Letter, encoding: EncodingName, slots: int, repeats: bool) -> str | None:
    """Why a letter cannot be used, if it cannot. `repeats` says whether its slot may take the
    current maximum again (vertical), or is a repeating slot (horizontal)."""
    if letter.kind not in KINDS[encoding]:
        return f"the {encoding} letters are {', '.join(KINDS[encoding])}"
    if letter.slot > slots:
        return f"the configuration has {_slots(slots)}"
    if ENCODINGS[encoding].by_value and not letter.flag and not repeats:
        return "only a slot to the right of the current maximum can repeat it"
    if ENCODINGS[encoding].from_the_left and repeats and letter.kind != "f":
        return "only f can insert into a repeating slot"
    return None


def _slots(count: int) -> str:
    return {0: "no slots", 1: "1 slot"}.get(count, f"{count} slots")
