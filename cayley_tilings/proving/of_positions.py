"""What an article says of the positions encoding."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cayley_tilings.drawing.picture import Picture
from cayley_tilings.drawing.plots import configuration_picture
from cayley_tilings.insertion.encoding import positions
from cayley_tilings.insertion.encoding.letters import Letter, latex_letter
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.proving.document import Block, Heading, Paragraph

_EXAMPLE = (0, 0, 2, 1)

TIES = "It also records which of them must have the current value. "
STEP = (
    " An empty move writes no point: it drops the obstructions that need the value before, and "
    "redraws the others with the supply in two pieces. Two points of an obstruction can share the "
    "supply, but no other slot."
)
SECTIONS = (
    "For the recurrence, count the ways to finish a word from each state, and sum over the "
    "repetitions of an empty move. That puts 1 for a variable. The numbers $a_n$ then depend on "
    "some variables only through the values 0 and 1, and the derivatives there. The program kept "
    "just those sections, which satisfy equations of their own in fewer variables."
)


def encoding() -> Iterator[Block]:
    letters = positions.encode(_EXAMPLE)
    stages = [configuration(letters[:length]) for length in range(1, len(letters))]
    yield Heading("The positions encoding")
    yield Paragraph(
        "Count the positions from 0, so that the value $v$ may stand at position $v$ and later. "
        f"{ENCODINGS['positions'].letters} We call $s_{{1,0}}$ an *empty move*. This adapts the "
        "vertical insertion encoding of [BBO]."
    )
    yield Paragraph(
        "We start with the supply alone, and every slot must get a point in the end. So each "
        "inversion sequence of size $n > 0$ has exactly one word that leaves no slot, with $n$ "
        "letters $f$ and $n - 1$ empty moves. From here on, a *word* is such a word of letters, or "
        "the beginning of one, and its *length* is its number of letters $f$. It leaves a "
        r"*configuration*: the entries so far, in their order of size, with $\cdots$ for the "
        r"supply and $\diamond$ for each other slot. For example, 0021 has the word "
        f"{' '.join(f'${latex_letter(letter)}$' for letter in letters)}, and on the way the "
        f"configurations {'; '.join(stages)}."
    )


def configuration(letters: Sequence[Letter]) -> str:
    """The values are numbered from 1, since smaller ones are still to come."""
    entries = [r"{\diamond}" if value is None else str(value) for value in _entries(letters)]
    if positions.FIRST_ZERO not in letters:
        entries[0] = r"{\cdots}"
    return "$" + r"\ ".join(entries) + "$"


def picture(letters: Sequence[Letter]) -> Picture:
    entries = list(enumerate(_entries(letters)))
    points = [(index, value) for index, value in entries if value is not None]
    slots = [((index, 0), False) for index, value in entries if value is None]
    return configuration_picture(points, slots)


def _entries(letters: Sequence[Letter]) -> list[int | None]:
    """None stands for a slot. The first entry is the supply, or the 0 that took it."""
    entries: list[int | None] = [None]
    for letter in letters:
        if letter == positions.NEXT_VALUE:
            entries.insert(1, None)
            continue
        if letter.flag and letter != positions.FIRST_ZERO:
            entries = [None if value is None else value + 1 for value in entries]
        slots = [index for index, value in enumerate(entries) if value is None]
        has_reached_zero = letter == positions.FIRST_ZERO or entries[0] is not None
        entries[slots[letter.slot - 1]] = 0 if has_reached_zero else 1
    return entries
