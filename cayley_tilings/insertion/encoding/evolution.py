"""The insertion encodings as bijections between Cayley permutations and words of letters."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Sequence

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.encoding.letters import KINDS, EncodingName, Letter, sides
from cayley_tilings.patterns.words import Word


def encode(word: Sequence[int], encoding: EncodingName) -> tuple[Letter, ...]:
    """The letters of a zero-based Cayley permutation.

    Both encodings cut a line into slots: vertically the positions, horizontally the values. A slot
    is held as the interval of the line that it will fill.
    """
    vertical = encoding == "vertical"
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
        pieces = [(starts[slot], point - 1)] * before
        pieces += [(point, point)] * (flag and not vertical) + [(point + 1, ends[slot])] * after
        starts[slot : slot + 1] = [start for start, _ in pieces]
        ends[slot : slot + 1] = [end for _, end in pieces]
        letters.append(Letter(KINDS[encoding][2 * before + after], slot + 1, int(flag)))
    return tuple(letters)


def decode(letters: Iterable[Letter], encoding: EncodingName) -> Word:
    """The zero-based Cayley permutation of a word of letters, which is checked."""
    line = _Line(encoding)
    letter = None
    for letter in letters:
        line.insert(letter)
    if letter is not None and line.slots:
        raise InvalidInputError(
            f"the word is unfinished: its last letter, {letter}, leaves {_slots(len(line.slots))}"
        )
    return line.word() if letter is not None else ()


def takes_old_value(encoding: EncodingName, word: Word, slot: int) -> bool:
    """Whether a slot of a `Configuration` may take a value that has been placed already."""
    if encoding == "horizontal":
        return slot % 2 == 1
    return bool(word) and max(word) not in word[slot:]


def fault(letter: Letter, encoding: EncodingName, slots: int, repeats: bool) -> str | None:
    """Why a letter cannot be used, if it cannot. `repeats` says whether its slot may take the
    current maximum again (vertical), or is a repeating slot (horizontal)."""
    if letter.kind not in KINDS[encoding]:
        return f"the {encoding} letters are {', '.join(KINDS[encoding])}"
    if letter.slot > slots:
        return f"the configuration has {_slots(slots)}"
    if encoding == "vertical" and not letter.flag and not repeats:
        return "only a slot to the right of the current maximum can repeat it"
    if encoding == "horizontal" and repeats and letter.kind != "f":
        return "only f can insert into a repeating slot"
    return None


def _slots(count: int) -> str:
    return {0: "no slots", 1: "1 slot"}.get(count, f"{count} slots")


class _Node:
    __slots__ = ("after", "before", "turns")

    def __init__(self) -> None:
        self.before: _Node | None = None
        self.after: _Node | None = None
        self.turns: list[int] = []


class _Line:
    """The line as a binary search tree whose empty nodes are slots, so decoding is linear."""

    def __init__(self, encoding: EncodingName) -> None:
        self._encoding = encoding
        self._root = _Node()
        self._values: list[int] = []
        self._first_repeating = 1
        self.slots = [self._root]

    def insert(self, letter: Letter) -> None:
        index, vertical = letter.slot - 1, self._encoding == "vertical"
        node = self.slots[index] if index < len(self.slots) else _Node()
        repeats = index >= self._first_repeating if vertical else bool(node.turns)
        reason = fault(letter, self._encoding, len(self.slots), repeats)
        if reason:
            number = len(self._values) + 1
            raise InvalidInputError(f"letter {number}, {letter}, is invalid: {reason}")
        before, after = sides(letter)
        pieces = [node] if letter.flag and not vertical else []
        if before:
            node.before = _Node()
            pieces.insert(0, node.before)
        if after:
            node.after = _Node()
            pieces.append(node.after)
        self.slots[index : index + 1] = pieces
        self._first_repeating = index + before
        node.turns.append(len(self._values))
        self._values.append(self._values[-1] + letter.flag if self._values else 0)

    def word(self) -> Word:
        in_order: list[_Node] = []
        path: list[_Node] = []
        node: _Node | None = self._root
        while node is not None or path:
            while node is not None:
                path.append(node)
                node = node.before
            in_order.append(path.pop())
            node = in_order[-1].after
        if self._encoding == "vertical":
            return tuple([self._values[placed.turns[0]] for placed in in_order])
        value_at = {turn: value for value, placed in enumerate(in_order) for turn in placed.turns}
        return tuple([value_at[turn] for turn in range(len(value_at))])
