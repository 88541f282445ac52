"""Configurations: the points placed so far, and slots for those to come."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress
from typing import TYPE_CHECKING, Literal

from cayley_tilings.drawing.picture import Picture, Pictured
from cayley_tilings.drawing.plots import configuration_picture
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.encoding.evolution import fault, takes_old_value
from cayley_tilings.insertion.encoding.letters import (
    KINDS,
    EncodingName,
    Letter,
    as_letters,
    checked_encoding,
    sides,
)
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.patterns.basis import BasisLike, as_basis, require_classical
from cayley_tilings.patterns.cayley_perm import CayleyPerm, trusted
from cayley_tilings.patterns.family import UNRESTRICTED
from cayley_tilings.patterns.notation import EMPTY_WORD, from_either_base, read_word, write_word
from cayley_tilings.patterns.words import Word
from cayley_tilings.support.arguments import one_of, shown, whole_number
from cayley_tilings.support.budget import checkpoint

if TYPE_CHECKING:
    from cayley_tilings.gridded.tiling import CayleyTiling

SLOT = "◇"
_STAGES = ("intermediate", "simplified", "factored")
_SLOT_SPELLINGS = re.compile(r"\\diamond|[◊⋄♢*_]")


@dataclass(frozen=True, repr=False)
class Configuration(Pictured):
    """A stage in the evolution of a Cayley permutation.

    `word` holds the points placed so far. Vertically, a slot `p` lies just before index `p` of the
    word. Horizontally, a slot `2v` is a new slot just below the value `v`, and `2v + 1` is the
    repeating slot of `v`. Make one with `InsertionEncoding.configuration`.

    >>> from cayley_tilings import InsertionEncoding
    >>> configuration = InsertionEncoding("vertical").configuration("◇ 1 ◇")
    >>> print(configuration.insert("l(2,1)"))
    ◇ 0 1 ◇
    >>> print(*configuration.derivations(3))
    100 101 102 201
    """

    encoding: EncodingName
    word: CayleyPerm
    slots: tuple[int, ...]

    def __post_init__(self) -> None:
        vertical = ENCODINGS[checked_encoding(self.encoding)].by_value
        object.__setattr__(self, "word", CayleyPerm(self.word))
        last = len(self.word) if vertical else 2 * self.word.number_of_values()
        slots = tuple(whole_number(slot, "a slot", most=last) for slot in self.slots)
        if list(slots) != sorted(set(slots)):
            raise InvalidInputError("the slots must be in order, with a point between new slots")
        object.__setattr__(self, "slots", slots)

    def letters(self) -> tuple[Letter, ...]:
        """The letters that can be inserted, in alphabetical order."""
        old = tuple([takes_old_value(self.encoding, self.word, slot) for slot in self.slots])
        return _letters(self.encoding, old)

    def insert(self, letter: Letter | str) -> Configuration:
        """The configuration after one more letter."""
        letters = as_letters([letter])
        if len(letters) != 1:
            raise InvalidInputError(f"{shown(letter)} is not one letter")
        chosen = self.slots[letters[0].slot - 1 : letters[0].slot]
        repeats = any(takes_old_value(self.encoding, self.word, slot) for slot in chosen)
        if reason := fault(letters[0], self.encoding, len(self.slots), repeats):
            raise InvalidInputError(f"the letter {letters[0]} is invalid here: {reason}")
        return after(self, letters[0])

    def derivations(self, size: int) -> Iterator[CayleyPerm]:
        """The Cayley permutations of a size whose evolutions pass through it, in order."""
        size = whole_number(size, "size")
        found, stack = [], [self]
        while stack:
            checkpoint()
            current = stack.pop()
            if len(current.word) + len(current.slots) <= size:
                if len(current.word) == size:
                    found.append(current.word)
                stack += (after(current, letter) for letter in current.letters())
        return iter(sorted(found))

    def tiling(
        self,
        basis: BasisLike = (),
        stage: Literal["intermediate", "simplified", "factored"] = "simplified",
    ) -> CayleyTiling:
        """The tiling of its derivations.

        The intermediate tiling ignores the basis. The simplified one has the derivations that
        avoid the basis. The factored one is that without the point cells: a state of the automaton.

        >>> from cayley_tilings import InsertionEncoding
        >>> configuration = InsertionEncoding("vertical").configuration("2 ◇ 2 1 ◇")
        >>> configuration.tiling(stage="intermediate").dimensions
        (5, 3)
        >>> configuration.tiling("123", "factored").dimensions
        (2, 2)
        """
        from cayley_tilings.gridded.tiling import tiling_of
        from cayley_tilings.insertion.encoding.configuration_grids import factored_grid, whole_grid

        patterns = () if one_of(stage, "stage", _STAGES) == "intermediate" else as_basis(basis)
        classical = require_classical(patterns, UNRESTRICTED, "a tiling")
        parts = self.encoding, self.word, self.slots, classical
        return tiling_of((factored_grid if stage == "factored" else whole_grid)(*parts).grid)

    def _picture(self) -> Picture:
        word, slots = self.word, self.slots
        if ENCODINGS[self.encoding].by_value:
            points = [(i + sum(slot <= i for slot in slots), value) for i, value in enumerate(word)]
            top = word.number_of_values()
            return configuration_picture(
                points, [((s + i, top), False) for i, s in enumerate(slots)]
            )
        heights = sorted({*slots, *(2 * value + 1 for value in word)})
        points = [(index, heights.index(2 * value + 1)) for index, value in enumerate(word)]
        marks = [((len(word), heights.index(slot)), slot % 2 == 1) for slot in slots]
        return configuration_picture(points, marks)

    def __repr__(self) -> str:
        return f"Configuration({self.encoding!r}, {self.word!r}, {self.slots})"

    def __str__(self) -> str:
        return write_configuration(self, base=0)


@lru_cache(maxsize=1024)
def _letters(encoding: EncodingName, old: tuple[bool, ...]) -> tuple[Letter, ...]:
    return tuple(
        letter
        for slot, repeats in enumerate(old, start=1)
        for flag in (1, 0)
        for kind in KINDS[encoding]
        if not fault(letter := Letter(kind, slot, flag), encoding, len(old), repeats)
    )


def start(encoding: EncodingName) -> Configuration:
    return Configuration(encoding, trusted(()), (0,))


def unchecked(encoding: EncodingName, word: Word, slots: tuple[int, ...]) -> Configuration:
    configuration = Configuration.__new__(Configuration)
    configuration.__dict__.update(encoding=encoding, word=trusted(word), slots=slots)
    return configuration


def after(configuration: Configuration, letter: Letter) -> Configuration:
    """The configuration after a letter that is known to be valid."""
    word, slots = configuration.word, configuration.slots
    index, (before, behind) = letter.slot - 1, sides(letter)
    at = slots[index]
    if ENCODINGS[configuration.encoding].by_value:
        values = (*word[:at], word.number_of_values() - 1 + letter.flag, *word[at:])
        pieces, shift = compress([at, at + 1], [before, behind]), 1
    elif at % 2:
        values, pieces, shift = (*word, at // 2), compress([at], [letter.flag]), 0
    else:
        values = (*(value + (2 * value >= at) for value in word), at // 2)
        pieces, shift = compress([at, at + 1, at + 2], [before, letter.flag, behind]), 2
    moved = (*slots[:index], *pieces, *(slot + shift for slot in slots[index + 1 :]))
    return unchecked(configuration.encoding, values, moved)


def write_configuration(configuration: Configuration, base: int) -> str:
    """Vertically as in the paper. Horizontally the prefix, a bar, and its values from bottom to top
    with the new slots among them; `2◇` is the value 2 with its repeating slot."""
    word, slots = configuration.word, configuration.slots
    if ENCODINGS[configuration.encoding].by_value:
        entries = [str(value + base) for value in word]
        for slot in reversed(slots):
            entries.insert(slot, SLOT)
        return " ".join(entries) or EMPTY_WORD
    if not word or not slots:
        return SLOT if slots else write_word(word, base)
    column = []
    for height in range(2 * word.number_of_values() + 1):
        value = str(height // 2 + base) if height % 2 else ""
        column.append(value + SLOT if height in slots else value)
    return f"{write_word(word, base)} | {' '.join(filter(None, column))}"


def read_configuration(text: str, encoding: EncodingName) -> Configuration:
    """The inverse of `write_configuration`, in either base. `*` and `_` also stand for a slot."""
    body = _SLOT_SPELLINGS.sub(SLOT, text.replace("~", " ").strip("$ "))
    if SLOT not in body and "|" not in body and " " not in body:
        return Configuration(encoding, trusted(read_word(body)), ())
    if ENCODINGS[encoding].by_value or body == SLOT:
        # Digits are separate values, unless gaps show where the values end and one is above 9.
        spaced = re.search(r"\b10\b", body) and re.search(r"\b9\b", body)
        entries = re.findall(r"[0-9]{1,9}|\S" if spaced else r"\S", body)
        if not entries or not all(
            entry == SLOT or (entry.isascii() and entry.isdigit()) for entry in entries
        ):
            raise InvalidInputError(f"{shown(text)} is not a configuration such as '2 ◇ 2 1 ◇'")
        word = from_either_base([int(entry) for entry in entries if entry != SLOT])
        places = [index for index, entry in enumerate(entries) if entry == SLOT]
        return Configuration(encoding, trusted(word), tuple(at - i for i, at in enumerate(places)))
    prefix, _, column = body.partition("|")
    word = read_word(prefix.replace(SLOT, "") or EMPTY_WORD)
    slots, height = [], 0
    for entry in column.split():
        if entry == SLOT:
            slots.append(height)
        else:
            if entry.endswith(SLOT):
                slots.append(height + 1)
            height += 2
    if height == 2 * len(set(word)):
        configuration = Configuration(encoding, trusted(word), tuple(slots))
        for base in (0, 1):
            if (
                slots
                and write_configuration(configuration, base).split()
                == body.replace("|", " | ").split()
            ):
                return configuration
    raise InvalidInputError(f"{shown(text)} is not a configuration such as '12 | ◇ 1 ◇ 2◇'")
